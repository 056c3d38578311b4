from __future__ import annotations

import warnings
from collections import Counter
from typing import TYPE_CHECKING, Any, Callable, Mapping, Sequence

from . import _core
from ._errors import InputError, UsageError
from ._frames import from_wkb, geometries_of, setting_of

if TYPE_CHECKING:
    from geopandas import GeoDataFrame
    from pandas import DataFrame

OPERATIONS = {
    name: name
    for name in ("intersection", "union", "identity", "difference", "symdiff", "clip", "update")
} | {"symmetric_difference": "symdiff"}


def overlay(
    df1: GeoDataFrame,
    df2: GeoDataFrame | Sequence[GeoDataFrame] | None = None,
    how: str = "intersection",
    keep_geom_type: bool | None = None,
    make_valid: bool = True,
    *,
    rows: str | None = None,
    sphere: bool = False,
    oriented: bool = False,
    grid: float = 0,
    tolerance: float = 0,
    min_area: float = 0,
    min_width: float = 0,
    fill_gaps: bool = False,
    history: bool = False,
    merge: Callable[..., Any] | None = None,
) -> Any:
    """Overlays layers, with the rows and columns that `geopandas.overlay` gives.

    `df2` may also be a list of layers, or None to overlay `df1` with itself, and `how` may also be
    "clip" or "update". The options from `rows` to `fill_gaps` are as on the command line.

    `merge` is called for each row with one argument for each layer: a dict of the source feature's
    attributes, or None. The dict that it returns becomes the row's attributes; any other value goes
    in a column called "value".

    With `history=True`, returns the result and a DataFrame that links its index, as `face_id`, to
    each `input` (from 1) and `source_fid` (that layer's index), with the `area` and the `share`.
    """
    import numpy
    from geopandas import GeoDataFrame, GeoSeries
    from pandas import DataFrame

    if how not in OPERATIONS:
        raise UsageError(f"`how` was '{how}' but is expected to be in {list(OPERATIONS)}")
    others = [] if df2 is None else list(df2) if isinstance(df2, (list, tuple)) else [df2]
    frames = [df1, *others]
    layers = geometries_of(frames)
    shapes, dimensions, packed, invalid = _core.overlay(
        layers,
        OPERATIONS[how],
        rows or ("combinations" if others else "faces"),
        setting_of(
            df1,
            sphere,
            oriented=oriented,
            grid=grid,
            tolerance=tolerance,
            min_area=min_area,
            min_width=min_width,
            fill_gaps=fill_gaps,
            contacts=keep_geom_type is False,
            needs_polygons=False,
        ),
    )
    if invalid and not make_valid:
        layer, position = invalid[0]
        raise InputError(
            f"{len(invalid)} invalid input geometries, the first at index "
            f"{frames[layer].index[position]!r} of input {layer + 1}, with "
            "make_valid=False; make_valid=True reads them by the winding rule"
        )

    links = DataFrame(
        numpy.frombuffer(packed).reshape(-1, 7),
        columns=["face_id", "input", "source_fid", "area", "length", "share", "absorbed"],
    ).astype({"face_id": int, "input": int, "source_fid": int, "absorbed": bool})
    leads = numpy.full((len(frames), len(shapes)), -1)
    first = links[~links["absorbed"]].drop_duplicates(["face_id", "input"])
    leads[first["input"], first["face_id"]] = first["source_fid"]
    dimension_of = numpy.array(dimensions, int)
    if keep_geom_type is False:
        head = _collect(shapes, leads, dimension_of, rows == "faces" or not (rows or others))
    else:
        head = _of_first_type(df1, dimension_of, keep_geom_type is None)
    kept = numpy.flatnonzero(head == numpy.arange(len(head)))
    order = kept[_order(leads[:, kept])]
    leads = leads[:, order]

    only_first = how in ("difference", "clip")
    table = (
        _merged(frames, leads, merge)
        if merge
        else _joined(frames[:1] if only_first else frames, leads)
    )
    name = df1.geometry.name if only_first else "geometry"
    spare = f"{name}_1"
    while spare in table.columns:
        spare += "_1"
    table = table.rename(columns={name: spare})
    place = df1.columns.get_loc(name) if only_first and not merge else len(table.columns)
    table.insert(place, name, GeoSeries(from_wkb([shapes[i] for i in order]), index=table.index))
    result = GeoDataFrame(table, geometry=name, crs=df1.crs)
    unused = ([] if 1 in dimensions else ["length"]) + (
        [] if min_area or min_width else ["absorbed"]
    )
    return (
        (result, _history(links.drop(columns=unused), order, head, frames)) if history else result
    )


def _of_first_type(frame: GeoDataFrame, dimensions: Any, warn: bool) -> Any:
    """Returns each row's own number if it has the frame's dimension, and otherwise -1."""
    import numpy

    first = next(iter(frame.geom_type.dropna()), "Polygon")
    wanted = 0 if "Point" in first else 1 if "Line" in first else dimensions.max(initial=0)
    dropped = dimensions != (2 if "Polygon" in first else wanted)
    if warn and dropped.any():
        warnings.warn(
            f"`keep_geom_type=True` in overlay resulted in {dropped.sum()} dropped geometries of "
            "different geometry types than df1 has. Set `keep_geom_type=False` to retain them",
            stacklevel=3,
        )
    return numpy.where(dropped, -1, numpy.arange(len(dimensions)))


def _collect(shapes: list[bytes], leads: Any, dimensions: Any, by_face: bool) -> Any:
    """Makes one collection of a combination's rows of several dimensions, in the place of the
    first. Returns that place for each row."""
    import numpy
    from shapely import wkb
    from shapely.geometry import GeometryCollection

    head = numpy.arange(len(shapes))
    groups: dict[tuple[int, ...], list[int]] = {}
    for row in [] if by_face or len(set(dimensions)) < 2 else head:
        groups.setdefault(tuple(leads[:, row]), []).append(row)
    for members in groups.values():
        if len(members) > 1:
            parts = [wkb.loads(shapes[row]) for row in members]
            singles = [single for part in parts for single in getattr(part, "geoms", [part])]
            shapes[members[0]], head[members] = GeometryCollection(singles).wkb, members[0]
    return head


def _order(leads: Any) -> Any:
    """As in GeoPandas: what all layers cover comes first, and then by position in each."""
    import numpy
    from pandas import DataFrame

    order = numpy.lexsort((*leads[::-1], *(leads < 0)[::-1]))
    if len(leads) == 2:
        # It joins the second layer with a merge, which before pandas 2.2 groups the rows.
        pairs = DataFrame({"row": order, "second": leads[1, order]})[(leads[:, order] >= 0).all(0)]
        seconds = DataFrame(index=range(leads.max(initial=0) + 1))
        order[: len(pairs)] = pairs.merge(seconds, left_on="second", right_index=True)["row"]
    return order


def _attributes(frame: GeoDataFrame) -> DataFrame:
    from pandas import DataFrame

    return DataFrame(frame.drop(columns=frame.geometry.name)).reset_index(drop=True)


def _joined(frames: Sequence[GeoDataFrame], leads: Any) -> DataFrame:
    from pandas import concat

    tables = [
        _attributes(frame).reindex(positions).reset_index(drop=True)
        for frame, positions in zip(frames, leads)
    ]
    uses = Counter(name for table in tables for name in table.columns)
    return concat(
        [
            table.rename(columns={name: f"{name}_{number}" for name in table if uses[name] > 1})
            for number, table in enumerate(tables, 1)
        ],
        axis=1,
    )


def _merged(frames: Sequence[GeoDataFrame], leads: Any, merge: Callable[..., Any]) -> DataFrame:
    from pandas import DataFrame, RangeIndex

    # Position -1, for no feature, finds the None at the end.
    records = [
        (_attributes(frame).to_dict("records") or [{}] * len(frame)) + [None] for frame in frames
    ]
    values = [merge(*(layer[at] for layer, at in zip(records, row))) for row in leads.T]
    return DataFrame(
        [dict(value) if isinstance(value, Mapping) else {"value": value} for value in values],
        index=RangeIndex(len(values)),
    )


def _history(links: DataFrame, order: Any, head: Any, frames: Sequence[GeoDataFrame]) -> DataFrame:
    import numpy

    place = numpy.full(len(head) + 1, -1)  # The last is for the rows that were dropped.
    place[order] = numpy.arange(len(order))
    labels = [list(frame.index) for frame in frames]
    return (
        links.assign(
            face_id=place[head[links["face_id"]]],
            input=links["input"] + 1,
            source_fid=[labels[i][at] for i, at in zip(links["input"], links["source_fid"])],
        )
        .query("face_id >= 0")
        .sort_values(["face_id", "input"], kind="stable", ignore_index=True)
    )
