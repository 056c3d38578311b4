import struct
from pathlib import Path

import pytest
from layers import (
    areas,
    box,
    overlay,
    polygon,
    query,
    read,
    reference,
    refuse,
    succeed,
    vertices,
    write,
)
from osgeo import ogr
from pyproj import Geod, Transformer

BOWTIE = polygon((0, 0), (2, 2), (2, 0), (0, 2))


def notices(*arguments):
    return "\n".join(succeed(*arguments, "-o", "out.gpkg", "--overwrite")["notices"])


def test_inputs_are_reprojected_longitude_first():
    utm = write("utm.gpkg", [box(400000, 5200000, 600000, 5400000)])
    degrees = write("degrees.gpkg", [box(9, 47.5, 9.5, 48)], crs="EPSG:4326")
    assert "reprojected from EPSG:4326 to EPSG:32632" in notices("intersection", utm, degrees)
    corner = Transformer.from_crs(4326, 32632, always_xy=True).transform(9.5, 48)
    assert max(vertices(read("out.gpkg"))) != corner  # The south-east corner is farther east.
    assert any(point == pytest.approx(corner, abs=1e-6) for point in vertices(read("out.gpkg")))

    assert (9.5, 48) in vertices(overlay("intersection", utm, degrees, "--crs", "EPSG:4326"))
    written = ogr.Open("out.gpkg")
    assert written.GetLayer(0).GetSpatialRef().IsSame(reference("EPSG:4326"))


def test_one_crs_in_two_spellings_is_not_reprojected(pair):
    assert notices("union", *pair) == ""


@pytest.mark.parametrize("name", ["bare.shp", "bare.gpkg"])
def test_a_missing_crs_gets_a_notice(pair, name):
    bare = write(name, [box(0, 0, 1, 1)], crs=None)
    assert "has no CRS; taken to be in EPSG:32632" in notices("union", bare, pair[1])
    assert "has no CRS" in notices("union", bare)
    assert query("out.gpkg", "SELECT area FROM out_history") == [(1,)]


def test_degrees_give_square_metres():
    overlay("union", write("a.gpkg", [box(9, 47, 9.001, 47.001)], crs="EPSG:4326"))
    truth, _ = Geod(ellps="WGS84").polygon_area_perimeter(
        [9, 9.001, 9.001, 9], [47, 47, 47.001, 47.001]
    )
    assert query("out.gpkg", "SELECT area FROM out_history")[0][0] == pytest.approx(truth, rel=1e-8)


def test_invalid_polygons_are_interpreted_or_refused():
    layer = write("a.gpkg", [box(5, 5, 6, 6), BOWTIE])
    assert "1 invalid polygon (fid 2)" in notices("union", layer, "--rows", "combinations")
    assert areas(read("out.gpkg"), "fid_1") == {(1,): 1, (2,): 2}
    assert "a.gpkg (layer a): 1 invalid polygon (fid 2)" in refuse(
        "union", layer, "-o", "strict.gpkg", "--strict"
    )


def test_shapefile_holes_and_islands():
    nested = (
        "MULTIPOLYGON (((0 0, 9 0, 9 9, 0 9, 0 0), (1 1, 8 1, 8 8, 1 8, 1 1)),"
        " ((2 2, 3 2, 3 3, 2 3, 2 2)))"
    )
    rows = overlay("union", write("a.shp", [nested]), "--strict", "--rows", "combinations")
    assert areas(rows, "fid_1") == {(0,): 33}


@pytest.mark.parametrize("output", ["out.gpkg", "out.shp", "out.geojson", "out.fgb"])
def test_nothing_in_gives_nothing_out(output):
    hollow = write("a.gpkg", [None, "POLYGON EMPTY"])
    assert overlay("union", hollow, write("b.gpkg", []), "--verify", output=output) == []


def test_heights_and_curves_get_notices():
    layer = write(
        "a.gpkg",
        [
            "POLYGON ZM ((5 0 1 1, 7 0 1 1, 5 1 1 1, 5 0 1 1))",
            "CURVEPOLYGON (CIRCULARSTRING (-1 0, 1 0, -1 0))",
            f"GEOMETRYCOLLECTION (POINT (0 0), {box(10, 0, 11, 2)})",
        ],
    )
    told = notices("union", layer)
    assert "Z and M values dropped in 1 feature (fid 1)" in told
    assert "curves linearised in 1 feature (fid 2)" in told
    assert [row["fid_1"] for row in read("out.gpkg", "out_points")] == [3]
    assert areas(read("out.gpkg"), "fid_1") == pytest.approx({(1,): 1, (2,): 3.14, (3,): 2}, 1e-3)


def test_a_layer_is_chosen_by_name():
    for name, size in (("soil", 1), ("rock", 2)):
        write("two.gpkg", [box(0, 0, size, size)], layer=name)
    assert "several layers (soil, rock)" in refuse("union", "two.gpkg", "-o", "x.gpkg")
    assert "no layer 'sand'" in refuse("union", "two.gpkg|layername=sand", "-o", "x.gpkg")
    assert overlay("union", "two.gpkg|layername=rock")[0].shape.Area() == 4


def test_a_missing_or_unreadable_file_is_named(pair):
    assert "gone.shp: no such file" in refuse("union", pair[0], "gone.shp", "-o", "x.gpkg")
    Path("junk.gpkg").write_text("junk")
    assert "junk.gpkg: cannot be opened" in refuse("union", "junk.gpkg", "-o", "x.gpkg")


@pytest.mark.parametrize("bad", [float("nan"), float("inf")])
def test_a_coordinate_that_is_not_finite_is_named(bad):
    wkb = struct.pack("<BIII8d", 1, 3, 1, 4, 0, 0, bad, 0, 0, 1, 0, 0).hex()
    layer = write("a.gpkg", [box(0, 0, 1, 1), wkb])
    assert "a.gpkg (layer a), fid 2: a coordinate is not" in refuse("union", layer, "-o", "x.gpkg")


def test_a_truncated_file_is_not_taken_for_a_short_one():
    layer = Path(write("a.shp", [box(i, 0, i + 1, 1) for i in range(50)]))
    layer.write_bytes(layer.read_bytes()[:3000])
    assert "reading failed after 21 features" in refuse("union", layer, "-o", "x.gpkg")
