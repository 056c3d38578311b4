import json
from pathlib import Path

import pytest
from layers import (
    ROOT,
    box,
    overlay,
    polygon,
    query,
    read,
    refuse,
    schema,
    succeed,
    vertices,
    write,
)
from osgeo import ogr

FORMATS = ["out.gpkg", "out.shp", "out.geojson", "out.fgb"]


@pytest.mark.parametrize("output", FORMATS + ["out.csv"])
def test_coordinates_survive_bit_for_bit(output):
    points = [(0.1 + 0.2, 1e-20), (75.99999999999999, 2.0000000000000004), (1 / 3, 1e22)]
    rows = overlay("union", write("a.gpkg", [polygon(*points)]), "--verify", output=output)
    assert vertices(rows) == set(points)


@pytest.mark.parametrize("output", FORMATS)
def test_attributes_survive(output):
    columns = {
        "big": [2**53 + 1, None],
        "real": [0.25, 3.0],
        "text": ["Zürich 'x' \"y\"", None],
        "day": ["2024/02/29", None],
        "flag": [1, 0],
    }
    types = {"day": (ogr.OFTDate, 0), "flag": (ogr.OFTInteger, ogr.OFSTBoolean)}
    layer = write("a.gpkg", [box(0, 0, 1, 1), box(2, 0, 3, 1)], columns, types=types)
    rows = sorted(overlay("union", layer, output=output), key=lambda row: row["fid_1"])
    kinds = {name: kind for name, (kind, _) in schema(layer).items()}
    if output.endswith(".fgb"):  # The format has one type for dates and times.
        columns["day"][0] += " 00:00:00"
        kinds["day"] = ogr.OFTDateTime
    assert {name: [row[name] for row in rows] for name in columns} == columns
    assert {name: schema(output)[name][0] for name in columns} == kinds


def test_a_geopackage_keeps_every_type():
    columns = {
        "when": ["2024/02/29 13:14:15.250+00"],
        "bytes": [b"\0\xff"],
        "small": [-3],
        "single": [0.5],
        "least": [-(2**63)],
        "empty": [""],
    }
    types = {
        "when": (ogr.OFTDateTime, 0),
        "bytes": (ogr.OFTBinary, 0),
        "small": (ogr.OFTInteger, ogr.OFSTInt16),
        "single": (ogr.OFTReal, ogr.OFSTFloat32),
    }
    layer = write("a.gpkg", [box(0, 0, 1, 1)], columns, types=types)
    overlay("union", layer)
    assert schema(layer).items() <= schema("out.gpkg").items()
    names = ", ".join(f'"{name}"' for name in columns)
    assert query("out.gpkg", f"SELECT {names} FROM out") == query(layer, f"SELECT {names} FROM a")


@pytest.mark.parametrize("output", FORMATS)
def test_columns_named_like_ours_do_no_harm(output):
    a = write("a.gpkg", [box(0, 0, 2, 1)], {"fid": [7], "face_id": ["x"], "Name": ["p"]})
    b = write("b.shp", [box(1, 0, 3, 1)], {"NAME": ["q"], "geom": ["g"], "FID_1": [9]})
    (row,) = overlay("intersection", a, b, output=output)
    row.setdefault("face_id", row.fid)
    assert row == {
        "face_id": 1,
        "fid_1": 1,
        "fid_2": 0,
        "fid": 7,
        "face_id_1": "x",
        "Name_1": "p",
        "NAME_2": "q",
        "geom_2": "g",
        "FID_1_2": 9,
    }


def test_the_inputs_table_says_what_was_done(pair):
    version = succeed("clip", *pair, "-o", "out.gpkg")["version"]
    first, second = read("out.gpkg", "out_inputs")
    assert json.loads(first.pop("options")) == {"rows": "combinations"}
    assert first.pop("fingerprint") != second["fingerprint"]
    assert first == {
        "input": 1,
        "source": "a.shp",
        "path": "a.shp",
        "layer": "a",
        "crs": "EPSG:32632",
        "features": 2,
        "operation": "clip",
        "version": version,
        "output": "out.gpkg",
        "format": 1,
        "output_crs": "EPSG:32632",
    }
    assert second["source"] == "b.gpkg"


def test_single_layer_formats_get_csv_tables(pair):
    overlay("intersection", *pair, output="out.shp")
    assert Path("out_history.csv").read_text().splitlines()[:3] == [
        "face_id,input,source_fid,area,share",
        "1,1,0,2,0.25",
        "1,2,1,2,0.6666666666666666",
    ]
    assert [row["source"] for row in read("out_inputs.csv")] == list(pair)
    overlay("intersection", *pair, "--no-history", output="out.shp")
    assert not Path("out_history.csv").exists()


@pytest.mark.parametrize("output", FORMATS)
def test_an_existing_output_is_replaced_only_on_request(pair, output):
    overlay("union", *pair, output=output)
    assert "add --overwrite" in refuse("intersection", *pair, "-o", output)
    assert len(overlay("intersection", *pair, output=output)) == 3


def test_other_layers_of_a_geopackage_are_kept(pair):
    name = 'my "layer"; --'
    before = query("b.gpkg", "SELECT * FROM b")
    succeed("union", *pair, "-o", "b.gpkg", "--layer", name)
    succeed(
        "clip",
        pair[0],
        "b.gpkg|layername=b",
        "-o",
        "b.gpkg",
        "--layer",
        name,
        "--overwrite",
        "--no-history",
    )
    assert query("b.gpkg", "SELECT * FROM b") == before
    assert len(read("b.gpkg", name)) == 2
    assert {row[0] for row in query("b.gpkg", "SELECT table_name FROM gpkg_contents")} == {
        "b",
        name,
        name + "_inputs",
    }


def test_a_strangers_table_is_never_taken_for_our_history(pair):
    write("out.gpkg", [box(0, 0, 1, 1)], {"input": [1]}, layer="out_history")
    assert "not Acetate's" in refuse("union", *pair, "-o", "out.gpkg", "--overwrite")


def test_the_first_format_still_has_todays_layout():
    sample = ROOT / "tests/formats/output-1.gpkg"
    data = ROOT / "samples/data"
    succeed(
        "intersection",
        data / "regions.shp",
        data / "islands.gpkg",
        "-o",
        "now.gpkg",
        "--layer",
        "result",
    )
    for table in ("result", "result_history", "result_inputs"):
        layout = f"SELECT name, type FROM pragma_table_info('{table}')"
        assert set(query(sample, layout)) <= set(query("now.gpkg", layout))
    assert [row.shape.ExportToWkb() for row in read(sample)] == [
        row.shape.ExportToWkb() for row in read("now.gpkg")
    ]


def test_a_shapefile_keeps_every_digit_and_says_what_it_changes():
    columns = {"temperature_min": [1e-20], "temperature_max": [-1 / 3], "températures": ["é" * 127]}
    summary = succeed("union", write("a.gpkg", [box(0, 0, 1, 1)], columns), "-o", "OUT.SHP")
    assert list(read("OUT.SHP")[0].items())[3:] == [
        ("temperatur", 1e-20),
        ("temperat_1", -1 / 3),
        ("températu", "é" * 127),
    ]
    assert "'temperature_max' as 'temperat_1'" in summary["notices"][0]


@pytest.mark.parametrize(
    "columns, complaint",
    [
        ({"story": ["x" * 255]}, "column 'story' has a value of 255 bytes"),
        ({f"c{i}": [i] for i in range(253)}, "at most 255 columns"),
    ],
)
def test_what_a_shapefile_cannot_hold_is_refused(columns, complaint):
    assert complaint in refuse("union", write("a.gpkg", [box(0, 0, 1, 1)], columns), "-o", "x.shp")


def test_rows_that_a_format_drops_are_not_lost_silently(pair):
    target = write("t.gpkg", [box(0, 0, 1, 1), None])
    assert "kept 1 of 2 rows" in refuse(
        "interpolate", pair[1], target, "--extensive", "rain", "-o", "x.fgb"
    )
