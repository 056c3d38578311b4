from pathlib import Path

import pytest
from layers import ROOT, box, overlay, refuse, run, succeed, write


def tree(origins):
    return {(o["layer"], o["fid"]): tree(o["origins"]) for o in origins}


def explain(*arguments):
    return [tree(face["origins"]) for face in succeed("explain", *arguments)["faces"]]


@pytest.mark.parametrize("output", ["out.gpkg", "out.shp", "out.fgb", "out.geojson"])
def test_a_face_by_id_or_by_point(pair, output):
    overlay("intersection", *pair, output=output)
    assert explain(output, "--face", 3) == [{("a", 1): {}, ("b", 2): {}}]
    assert explain(output, "--point", "4.5,1") == explain(output, "--face", 3)
    assert explain(output, "--point", "-4.5,1") == []


def test_what_became_of_a_feature(pair):
    overlay("intersection", *pair)
    assert run("explain", "out.gpkg", "--source", "b:2").stdout.splitlines() == [
        "face 2",
        "  input 2, b.gpkg (layer b), fid 2: area 4, 44.44% of that feature",
        "face 3",
        "  input 2, b.gpkg (layer b), fid 2: area 2, 22.22% of that feature",
    ]


@pytest.mark.parametrize("first, fid", [("first.gpkg", 3), ("first.shp", 2)])
def test_the_chain_is_followed_after_the_folder_has_moved(pair, first, fid):
    overlay("intersection", *pair, output=first)
    overlay("intersection", first, write("c.gpkg", [box(4, 0, 9, 1)]))
    Path("moved").mkdir()
    for file in list(Path().glob("*.*")):
        file.rename("moved" / file)
    assert explain("moved/out.gpkg", "--face", 1) == [
        {("first", fid): {("a", 1): {}, ("b", 2): {}}, ("c", 1): {}}
    ]
    assert explain("moved/out.gpkg", "--source", "a.shp:1") == [{("first", fid): {("a", 1): {}}}]


def test_the_chain_stops_at_an_input_that_has_changed(pair):
    overlay("intersection", *pair, output="first.gpkg")
    overlay("union", "first.gpkg")
    overlay("intersection", *reversed(pair), output="first.gpkg")
    assert "has changed" in succeed("explain", "out.gpkg", "--face", 1)["notices"][0]
    assert explain("out.gpkg", "--face", 1) == [{("first", 1): {}}]


def test_the_first_format_can_be_explained():
    assert explain(ROOT / "tests/formats/output-1.gpkg", "--point", "172.6,-43.5")[0].keys() >= {
        ("islands", 1)
    }


def test_mistakes(pair):
    assert "no history" in refuse("explain", pair[1], "--face", 1)
    overlay("union", *pair)
    assert "no face 99" in refuse("explain", "out.gpkg", "--face", 99)
    assert "a.shp, b.gpkg" in refuse("explain", "out.gpkg", "--source", "z.shp:1", status=2)


def test_each_file_keeps_its_own_tables(pair):
    succeed("union", *pair, "-o", "out.shp")
    succeed("intersection", *pair, "-o", "out.geojson")
    succeed("difference", *pair, "-o", "other.fgb", "--layer", "named")
    assert explain("out.shp", "--face", 2) == [{("a", 0): {}, ("b", 1): {}}]
    assert explain("out.geojson", "--face", 2) == [{("a", 0): {}, ("b", 2): {}}]
    assert explain("other.fgb", "--face", 2) == [{("a", 1): {}}]
