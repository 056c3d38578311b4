"""Checking, cleaning and building the polygons of one layer."""
from __future__ import annotations

import math
from typing import TYPE_CHECKING

from . import _core
from ._frames import from_wkb, geometries_of, setting_of

if TYPE_CHECKING:
    from geopandas import GeoDataFrame


def check(frame: GeoDataFrame, *, max_gap: float = math.inf, sphere: bool = False) -> GeoDataFrame:
    """Returns a row for each overlap, enclosed gap and invalid feature, as `acetate check` does.

    The columns are `kind`, `fids` (labels of the frame's index), `area`, and the place `x`, `y`.
    """
    from geopandas import GeoDataFrame

    setting = setting_of(frame, sphere, max_gap=max_gap)
    faults, shapes = _core.check(geometries_of([frame]), setting)
    rows = [(kind, list(frame.index[positions]), *rest) for kind, positions, *rest in faults]
    columns = ["kind", "fids", "area", "x", "y"]
    return GeoDataFrame(rows, columns=columns, geometry=from_wkb(shapes), crs=frame.crs)


def clean(
    frame: GeoDataFrame,
    *,
    max_gap: float = math.inf,
    sphere: bool = False,
    grid: float = 0,
    tolerance: float = 0,
    min_area: float = 0,
    min_width: float = 0,
) -> GeoDataFrame:
    """Returns the frame without its overlaps and gaps, as `acetate clean` does.

    A feature that is left with no ground has an empty geometry.
    """
    setting = setting_of(
        frame,
        sphere,
        clean=True,
        max_gap=max_gap,
        grid=grid,
        tolerance=tolerance,
        min_area=min_area,
        min_width=min_width,
    )
    result = frame.copy()
    result[frame.geometry.name] = from_wkb(_core.clean(geometries_of([frame]), setting))
    return result.set_crs(frame.crs, allow_override=True) if frame.crs else result


def polygonize(
    frame: GeoDataFrame, *, sphere: bool = False, grid: float = 0, tolerance: float = 0
) -> GeoDataFrame:
    """Returns the faces that a frame's lines enclose, with the labels of those round each."""
    import numpy
    from geopandas import GeoDataFrame

    setting = setting_of(
        frame, sphere, grid=grid, tolerance=tolerance, polygonize=True, needs_polygons=False
    )
    shapes, _, links, _ = _core.overlay(geometries_of([frame]), "union", "faces", setting)
    fids: list[list[object]] = [[] for _ in shapes]
    for face, _, position in numpy.frombuffer(links).reshape(-1, 7)[:, :3].astype(int):
        fids[face].append(frame.index[position])
    return GeoDataFrame({"fids": fids}, geometry=from_wkb(shapes), crs=frame.crs)
