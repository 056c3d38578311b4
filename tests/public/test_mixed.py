"""Lines and points, against the results of the GEOS, JTS and GeoPandas suites."""
import json
import os
from pathlib import Path

import acetate
import geopandas
import pytest
from geopandas.testing import assert_geodataframe_equal
from layers import overlay, query, read, succeed, write
from shapely import ops, wkb, wkt

DATA = Path(os.environ["ACETATE_PUBLIC_DATA"])
STRICT = DATA / "geopandas-overlay/strict"
PAIRS = [json.loads(line) for line in (DATA / "mixed-pairs.jsonl").open()]


def parts(shapes):
    for shape in shapes:
        yield from parts(shape.geoms) if hasattr(shape, "geoms") else [shape][: not shape.is_empty]


def covers(these, those):
    """As point sets, allowing for the digits to which the suites give their crossings."""
    reach = 1e-9 * max((abs(bound) for part in these + those for bound in part.bounds), default=1)
    region = ops.unary_union([part.buffer(reach or 1e-9, 1) for part in these])
    return all(region.covers(part) for part in those)


@pytest.mark.parametrize("pair", PAIRS, ids=lambda pair: pair["name"])
def test_mixed_pairs(pair):
    inputs = [write(f"{name}.gpkg", [pair[name]]) for name in "ab"]
    for name in {"intersection", "union", "difference", "symdifference"} & pair.keys():
        summary = succeed(
            name.replace("symdifference", "symdiff"), *inputs, "-o", f"{name}.gpkg", "--contacts"
        )
        rows = [
            row
            for layer in [name, *summary["further_layers"]]
            for row in read(f"{name}.gpkg", layer)
        ]
        ours = list(parts(wkb.loads(bytes(row.shape.ExportToWkb())) for row in rows))
        theirs = list(parts([wkt.loads(pair[name])]))
        assert covers(ours, theirs) and covers(theirs, ours), name


@pytest.mark.parametrize("keep", [True, False])
@pytest.mark.parametrize(
    "how", ["intersection", "union", "identity", "symmetric_difference", "difference"]
)
@pytest.mark.parametrize(
    "kind, numbers",
    {
        "polys": "12",
        "poly_line": "13",
        "poly_point": "14",
        "line_poly": "31",
        "point_poly": "41",
    }.items(),
)
def test_geopandas_strict(kind, numbers, how, keep):
    frames = [geopandas.read_file(STRICT / f"inputs/df{n}.geojson") for n in numbers]
    ours = acetate.overlay(*frames, how=how, keep_geom_type=keep)
    file = STRICT / f"{kind}_{how}_{keep}.geojson"
    if not file.exists():
        assert ours.empty
        return
    theirs = geopandas.read_file(file)
    assert list(ours.columns) == list(theirs.columns)
    ours, theirs = (
        frame.sort_values(list(ours.columns[:-1]), ignore_index=True) for frame in (ours, theirs)
    )
    assert_geodataframe_equal(ours, theirs, check_dtype=False, check_crs=False)


def arcs_of(shape):
    if shape.GetGeometryName() != "CIRCULARSTRING":
        return {arc for part in shape for arc in arcs_of(part)}
    points = shape.GetPoints()
    return {frozenset(points[i : i + 3]) for i in range(0, len(points) - 2, 2)}


def test_real_arcs_come_back():
    file = DATA / "files/gpkg-arcs/curved-geometry.gpkg"
    names = [name for (name,) in query(file, "SELECT table_name FROM gpkg_geometry_columns")]
    assert len(names) == 3
    for name in names:
        (ours,) = overlay("union", f"{file}|layername={name}", "--arcs", "--rows", "combinations")
        assert arcs_of(ours.shape) == arcs_of(read(file, name)[0].shape) != set()
