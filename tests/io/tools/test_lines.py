import math
from pathlib import Path

import pytest
from layers import box, overlay, query, read, refuse, run, succeed, write
from osgeo import ogr
from pyproj import Geod


@pytest.fixture
def districts():
    return write("d.gpkg", [box(0, 0, 4, 4), box(4, 0, 8, 4)], {"name": ["west", "east"]})


def texts(rows):
    return [row.shape.ExportToIsoWkt() for row in rows]


def test_a_road_is_cut_by_districts_and_keeps_its_direction(districts):
    roads = write(
        "r.gpkg", ["LINESTRING (10 1, 6 1, 0 1)", "LINESTRING (7 0.5, 7 2)"], {"cost": [50, 1]}
    )
    rows = overlay(
        "identity",
        roads,
        districts,
        "--verify",
        "--field",
        "part=cost * share(a)",
        "--field",
        "m=length",
    )
    assert [(row["name"], row["part"], row["m"]) for row in rows] == [
        (None, 10, 2),
        ("east", 20, 4),
        ("west", 20, 4),
        ("east", 1, 1.5),
    ]
    assert texts(rows)[1] == "MULTILINESTRING ((8 1,6 1,4 1))"
    history = "SELECT input, length, share FROM out_history WHERE face_id = 2"
    assert query("out.gpkg", history) == [(1, 4, 0.4), (2, 4, 0)]
    assert "length 4, 40%" in run("explain", "out.gpkg", "--face", 2).stdout


def test_what_lies_on_a_border_knows_both_sides(districts):
    rows = overlay("intersection", write("r.gpkg", ["LINESTRING (4 4, 4 0, 0 0)"]), districts)
    assert [(row["left_2"], row["right_2"], row.shape.Length()) for row in rows] == [
        (2, 1, 4),
        (None, 1, 4),
    ]
    (well,) = overlay("intersection", write("w.gpkg", ["POINT (4 2)", "POINT (9 9)"]), districts)
    assert texts([well]) == ["POINT (4 2)"]
    assert query("out.gpkg", "SELECT input, source_fid, share FROM out_history") == [
        (1, 1, 1),
        (2, 1, 0),
        (2, 2, 0),
    ]


@pytest.mark.parametrize("output", ["out.gpkg", "out.shp", "out.fgb", "out.csv", "out.geojson"])
@pytest.mark.parametrize(
    "given, expected",
    [
        ("LINESTRING ZM (-4 1 0 10, 4 1 8 30)", [(0, 1, 4, 20), (4, 1, 8, 30)]),
        ("LINESTRING M (-4 1 10, 4 1 30)", [(0, 1, 0, 20), (4, 1, 0, 30)]),
        ("POINT ZM (1 1 5 6)", [(1, 1, 5, 6)]),
        ("MULTIPOINT Z (1 1 5, 9 9 6, 2 2 7)", [(1, 1, 5, 0), (2, 2, 7, 0)]),
    ],
)
def test_heights_and_measures_are_interpolated(districts, output, given, expected):
    def vertices(shape):
        own = [
            shape.GetPointZM(i)
            for i in range(0 if shape.GetGeometryCount() else shape.GetPointCount())
        ]
        return own + [vertex for part in shape for vertex in vertices(part)]

    (row,) = overlay("clip", write("a.gpkg", [given]), districts, output=output)
    assert vertices(row.shape) == [
        (*v[:3], 0 if output == "out.geojson" else v[3]) for v in expected
    ]


@pytest.mark.parametrize("output", ["out.gpkg", "out.shp"])
def test_each_dimension_gets_a_layer_that_goes_with_the_result(districts, output):
    mixed = write("m.gpkg", ["GEOMETRYCOLLECTION (POINT (9 9), LINESTRING (7 1, 9 1))"])
    summary = succeed("union", districts, mixed, "-o", output)
    assert (summary["rows"], summary["further_layers"]) == (2, {"out_lines": 2, "out_points": 1})
    points = "out.gpkg|layername=out_points" if output == "out.gpkg" else "out_points.shp"
    assert "face 5" in run("explain", points, "--point", "9,9").stdout
    assert len(overlay("union", districts, output=output)) == 2
    assert (
        not list(Path().glob("out_[lp]*")) and ogr.Open(output).GetLayerByName("out_lines") is None
    )


@pytest.mark.parametrize(
    "output, stranger", [("out.gpkg", "out.gpkg"), ("out.shp", "out_lines.shp")]
)
def test_a_strangers_layer_is_never_taken_for_a_companion(districts, output, stranger):
    write(stranger, [box(0, 0, 1, 1)], layer="out_lines")
    for _ in range(2):
        succeed("union", districts, "-o", output, "--overwrite")
    roads = write("r.gpkg", ["LINESTRING (0 1, 9 1)"])
    assert "name is taken" in refuse("union", districts, roads, "-o", output, "--overwrite")


def test_contacts_are_kept_on_request(districts):
    others = write("o.gpkg", [box(0, 4, 2, 6), box(8, 4, 9, 5)])
    assert overlay("intersection", districts, others) == []
    assert overlay("intersection", districts, others, "--contacts") == []
    assert texts(read("out.gpkg", "out_lines") + read("out.gpkg", "out_points")) == [
        "MULTILINESTRING ((2 4,0 4))",
        "POINT (8 4)",
    ]
    roads = [
        write(f"{n}.gpkg", [line])
        for n, line in enumerate(["LINESTRING (0 0, 2 2)", "LINESTRING (0 2, 2 0)"])
    ]
    assert "--contacts" in succeed("intersection", *roads, "-o", "x.gpkg")["notices"][0]


@pytest.mark.parametrize("surface", [[], ["--sphere"]])
def test_borders_make_the_polygons_again(surface):
    layer = write("d.gpkg", [box(170, 0, 179, 4), box(179, 0, 185, 4)], crs="EPSG:4326")
    faces = overlay("union", layer, "--borders", *surface)
    west = next(row.fid for row in faces if row["fid_1"] == 1)
    (shared,) = [row for row in read("out.gpkg", "out_borders") if row["right_face"]]
    northward = shared.shape.GetGeometryRef(0).GetY(0) == 0
    assert (shared["fids_1"], shared["left_face" if northward else "right_face"]) == (
        "[1, 2]",
        west,
    )
    again = overlay(
        "polygonize", "out.gpkg|layername=out_borders", "--verify", *surface, output="p.gpkg"
    )
    assert sorted(row.shape.Area() for row in again) == pytest.approx(
        sorted(row.shape.Area() for row in faces)
    )


def test_polygonize_nodes_lines_and_a_tolerance_closes_undershoots():
    lines = write(
        "l.gpkg",
        ["LINESTRING (-1 0, 5 0)", "LINESTRING (0 -1, 0 4, 4 4, 4 0.1)", "LINESTRING (0 2, 1 2)"],
    )
    assert overlay("polygonize", lines) == []
    (face,) = overlay("polygonize", lines, "--tolerance", 0.2)
    assert (face["count_1"], round(face.shape.Area())) == (2, 16)


def test_a_line_on_the_sphere_crosses_the_antimeridian():
    line = write("l.gpkg", ["LINESTRING (170 0, -170 0)"], crs="EPSG:4326")
    zone = write("z.gpkg", [box(175, -1, 185, 1)], crs="EPSG:4326")
    (row,) = overlay("clip", line, zone, "--sphere")
    assert texts([row]) == ["MULTILINESTRING ((175 0,180 0),(-180 0,-175 0))"]
    length = Geod(ellps="WGS84").line_length([175, 185], [0, 0])
    assert query("out.gpkg", "SELECT length, share FROM out_history") == [
        pytest.approx((length, 0.5))
    ]


def test_lines_dissolve_and_snap(districts):
    roads = write("r.gpkg", ["LINESTRING (0 1.2, 8 1.2)"])
    assert texts(overlay("identity", roads, districts, "--dissolve", "fid_1")) == [
        "MULTILINESTRING ((0.0 1.2,8.0 1.2))"
    ]
    assert texts(overlay("clip", roads, districts, "--grid", 1)) == [
        "MULTILINESTRING ((0 1,4 1,8 1))"
    ]
    assert [
        row["left_1"] for row in overlay("intersection", districts, roads, "--tolerance", 1.5)
    ] == [1, 2]


DISC = "CURVEPOLYGON (CIRCULARSTRING (0 -1, 0 1, 0 -1))"


@pytest.mark.parametrize("output", ["out.gpkg", "out.fgb", "out.csv"])
def test_arcs_come_back_as_they_were(output):
    ring = "COMPOUNDCURVE (CIRCULARSTRING (0 0,3 5,4 0),(4 0,2 -1,0 0))"
    (row,) = overlay(
        "union", write("a.gpkg", [f"CURVEPOLYGON ({ring})"]), "--arcs", "--verify", output=output
    )
    assert "CIRCULARSTRING (4 0,3 5,0 0)" in row.shape.ExportToWkt()


def test_arcs_have_true_areas_and_lengths():
    disc, quadrant = write("a.gpkg", [DISC]), write("b.gpkg", [box(0, 0, 2, 2)])
    assert "--arcs" in succeed("intersection", disc, quadrant, "-o", "x.gpkg")["notices"][0]
    (row,) = overlay("intersection", disc, quadrant, "--arcs", "--field", "a=area")
    assert (row["a"], row.shape.Area()) == pytest.approx((math.pi / 4, math.pi / 4), 1e-3)
    assert row["a"] == pytest.approx(math.pi / 4, 1e-15)
    bend = write("c.gpkg", ["CIRCULARSTRING Z (-1 0 0, 0 1 2, 1 0 6)"])
    (row,) = overlay("clip", bend, quadrant, "--arcs", "--field", "m=length")
    assert row["m"] == pytest.approx(math.pi / 2, 1e-15)
    assert row.shape.GetGeometryRef(0).GetPoint(1) == pytest.approx((0.5**0.5, 0.5**0.5, 4))
    assert "no arcs" in refuse("union", disc, "-o", "x.shp", "--arcs", status=2)


@pytest.mark.parametrize("options", [[], ["--rows", "faces"], ["--tolerance", 0.1]])
def test_a_line_that_stays_in_one_place_keeps_its_heights(districts, options):
    pipe = write(
        "p.gpkg", ["LINESTRING Z (1 1 0, 1 1 1, 2 1 1, 2 1 5, 4 1 5, 4 1 6, 6 1 6, 6 1 9)"]
    )
    assert texts(overlay("identity", pipe, districts, *options)) == [
        "MULTILINESTRING Z ((1 1 0,1 1 1,2 1 1,2 1 5,4 1 5))",
        "MULTILINESTRING Z ((4 1 5,4 1 6,6 1 6,6 1 9))",
    ]


def test_a_face_that_rounding_flattens_has_no_row():
    disc = "CURVEPOLYGON (CIRCULARSTRING (3.0999999999999996 5.3, 5.1 5.3, 3.0999999999999996 5.3))"
    layer = write("a.gpkg", [box(1.7, 3.1, 4.7, 6.1), disc])
    assert all(row.shape for row in overlay("union", layer, "--arcs", "--verify"))
    assert run("check", "out.gpkg", "--arcs").returncode in (0, 3)
