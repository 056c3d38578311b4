import json

import pytest
from layers import (
    areas,
    box,
    overlay,
    parse,
    polygon,
    query,
    read,
    refuse,
    run,
    succeed,
    vertices,
    write,
)
from pyproj import Geod


@pytest.fixture
def surveys():
    """Two surveys that put one border a tenth apart."""
    return (
        write("a.gpkg", [box(0, 0, 5, 10), box(5, 0, 9, 10)], {"pop": [50, 40]}),
        write("b.gpkg", [box(0, 0, 5.1, 10), box(5.1, 0, 9, 10)]),
    )


@pytest.mark.parametrize("option", [("--min-area", "2m2"), ("--min-width", "20cm")])
def test_a_sliver_stays_in_its_feature_of_the_first_input(surveys, option):
    summary = succeed(
        "union", *surveys, "-o", "out.gpkg", "--verify", "--field", "p=a.pop * share(a)", *option
    )
    rows = read("out.gpkg")
    assert summary["merged_faces"] == 1
    assert areas(rows, "fid_1", "fid_2", "p") == {(1, 1, 50): 50, (2, 2, 40): 40}
    assert query(
        "out.gpkg",
        "SELECT face_id, input, source_fid, round(area, 9) FROM out_history WHERE absorbed",
    ) == [(2, 1, 2, 1), (2, 2, 1, 1)]
    totals = "SELECT DISTINCT round(sum(share), 12) FROM out_history GROUP BY input, source_fid"
    assert query("out.gpkg", totals) == [(1,)]
    assert "absorbed" in run("explain", "out.gpkg", "--face", 2).stdout


def test_islands_and_last_faces_stay():
    islands = f"MULTI{box(0, 0, 9, 9)[:-1]}), ((20 0, 21 0, 21 1, 20 0)))".replace("((0", "(((0")
    layer = write("a.gpkg", [islands, box(9, 0, 9.1, 1)])
    assert len(overlay("union", layer, "--min-area", 5)) == 3


def test_gaps_are_filled_only_on_request():
    holed = (
        "POLYGON ((0 0, 9 0, 9 9, 0 9, 0 0), (1 1, 2 1, 2 2, 1 2, 1 1), (3 3, 8 3, 8 8, 3 8, 3 3))"
    )
    layer = write("a.gpkg", [holed])
    assert overlay("union", layer, "--min-area", 2)[0].shape.Area() == 55
    assert overlay("union", layer, "--min-area", 2, "--fill-gaps")[0].shape.Area() == 56
    assert "needs --min-area" in refuse("union", layer, "-o", "x.gpkg", "--fill-gaps", status=2)


def test_the_earlier_input_holds_still(surveys):
    for first, second in (surveys, surveys[::-1]):
        summary = succeed(
            "union", first, second, "-o", "out.gpkg", "--overwrite", "--tolerance", "15cm"
        )
        assert vertices(read("out.gpkg")) == vertices(read(first))
        assert summary["largest_move"] == pytest.approx(0.1)


@pytest.mark.parametrize("surface", [[], ["--sphere"]])
@pytest.mark.parametrize("option", ["--tolerance", "--min-width"])
@pytest.mark.parametrize("bearing", [0, 90])
def test_metres_are_metres_in_either_direction_far_north(surface, option, bearing):
    x, y, _ = Geod(ellps="WGS84").fwd(10.001, 70.001, bearing, 2)
    a = write("a.gpkg", [box(10, 70, 10.001, 70.001)], crs="EPSG:4326")
    b = write(
        "b.gpkg", [box(10, 70, x if bearing else 10.001, 70.001 if bearing else y)], crs="EPSG:4326"
    )
    for distance, rows in (("1.99m", 2), ("2.01m", 1)):
        assert len(overlay("identity", b, a, option, distance, *surface)) == rows


@pytest.mark.parametrize("surface", [[], ["--sphere"]])
def test_a_second_run_on_a_grid_changes_nothing(surface):
    shapes = [
        polygon((0.03, 0.11), (2.96, 0.52), (1.4, 2.77)),
        polygon((1.11, -1), (3.3, 1.9), (0, 2)),
    ]
    first = overlay("union", write("a.gpkg", shapes, crs="EPSG:4326"), "--grid", 0.25, *surface)
    second = overlay("union", "out.gpkg", "--grid", 0.25, *surface, output="again.gpkg")
    assert [row.shape.ExportToWkb() for row in second] == [row.shape.ExportToWkb() for row in first]
    assert {value % 0.25 for point in vertices(first) for value in point} == {0}


def test_a_feature_that_snapping_collapses_is_named():
    layer = write("a.gpkg", [box(0, 0, 9, 9), box(20, 0, 20.1, 9)])
    (notice,) = succeed("union", layer, "-o", "out.gpkg", "--tolerance", 1)["notices"]
    assert "1 collapsed polygon (fid 2)" in notice


def test_many_slivers_get_a_notice():
    a, b = (
        write(f"{n}.gpkg", [box(i + d, 0, i + 1 + d, 1) for i in range(200)])
        for n, d in (("a", 0), ("b", 1e-3))
    )
    (notice,) = succeed("union", a, b, "-o", "out.gpkg")["notices"]
    assert all(
        option in notice for option in ("--tolerance", "--min-area", "--min-width", "--grid")
    )


@pytest.fixture
def untidy():
    """Four features round a gap, two of which overlap, and a bow tie."""
    shapes = [box(0, 0, 6, 2), box(0, 2, 2, 3), box(4, 1, 6, 3), box(0, 3, 6, 5)]
    return write(
        "a.gpkg", [*shapes, polygon((10, 0), (12, 2), (12, 0), (10, 2))], {"n": [1, 2, 3, 4, 5]}
    )


def test_check_lists_the_faults_and_says_so_by_its_status(untidy):
    done = run("check", untidy, "-o", "faults.gpkg")
    assert done.returncode == 3
    assert done.stdout.splitlines() == [
        "gap at 3,2.5: fids 1, 2, 3, 4; area 2",
        "overlap at 5,1.5: fids 1, 3; area 2",
        "invalid at 11,1: fid 5; area 2",
    ]
    gap = read("faults.gpkg")[0]
    assert json.loads(gap["fids"]) == [1, 2, 3, 4]
    assert gap.shape.SymDifference(parse(box(2, 2, 4, 3))).IsEmpty()
    assert len(json.loads(run("check", untidy, "--max-gap", 1, "--json").stdout)["faults"]) == 2


@pytest.mark.parametrize("surface", [[], ["--sphere"]])
def test_a_cleaned_layer_passes_the_check(surface):
    shapes = [
        box(0, 0, 6, 2),
        box(0, 1.9, 2, 3.1),
        box(4, 1, 6, 3.1),
        box(0, 3, 6, 5),
        box(1, 4, 2, 4.5),
    ]
    layer = write("a.gpkg", shapes, {"n": [1, 2, 3, 4, 5]}, crs="EPSG:4326")
    assert sorted(row["n"] for row in overlay("clean", layer, "--verify", *surface)) == [
        1,
        2,
        3,
        4,
        5,
    ]
    assert (
        run("check", layer, *surface).returncode,
        run("check", "out.gpkg", *surface).returncode,
    ) == (3, 0)


def test_clean_gives_ground_to_the_longest_border_and_names_what_it_drops(untidy):
    assert areas(overlay("clean", untidy, "--max-gap", 1), "n") == {
        (1,): 12,
        (2,): 2,
        (3,): 2,
        (4,): 12,
        (5,): 2,
    }
    twins = write("twins.gpkg", [box(0, 0, 1, 1)] * 2)
    assert "1 feature (fid 2) left out" in succeed("clean", twins, "-o", "x.gpkg")["notices"][0]


def test_of_a_parent_and_its_children_the_children_stay():
    family = write("a.gpkg", [box(0, 0, 10, 10), box(0, 0, 10, 6), box(0, 6, 10, 10)])
    assert areas(overlay("clean", family), "fid_1") == {(2,): 60, (3,): 40}


def test_a_grid_keeps_to_the_frame_of_the_world():
    world = write("a.gpkg", [box(-180, -90, 180, 90)], crs="EPSG:4326")
    assert vertices(overlay("union", world, "--grid", "10m")) == vertices(read(world))
