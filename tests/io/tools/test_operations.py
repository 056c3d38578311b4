import random

import pytest
from layers import areas, box, overlay, polygon, query, rings, succeed, write

BOTH = {(0, 1): 2, (0, 2): 4, (1, 2): 2}
ONLY_A = {(0, None): 2, (1, None): 2}
ONLY_B = {(None, 1): 1, (None, 2): 3}


@pytest.mark.parametrize("rows", ["combinations", "faces"])
@pytest.mark.parametrize(
    "operation, expected",
    [
        ("union", BOTH | ONLY_A | ONLY_B),
        ("intersection", BOTH),
        ("identity", BOTH | ONLY_A),
        ("symdiff", ONLY_A | ONLY_B),
        ("difference", ONLY_A),
        ("clip", {(0, None): 6, (1, None): 2}),
        ("update", ONLY_A | {(None, 1): 3, (None, 2): 9}),
    ],
)
def test_two_inputs(pair, operation, expected, rows):
    result = overlay(operation, *pair, "--rows", rows, "--verify")
    assert areas(result, "fid_1", "fid_2") == expected
    assert [row.fid for row in result] == list(range(1, len(result) + 1))
    for row in result:
        assert row["tree"] == {0: "pine", 1: "oak", None: None}[row["fid_1"]]
        assert row.get("rain") == {1: 900, 2: 1200.5, None: None}[row["fid_2"]]
    assert ("rain" in result[0]) == (operation not in ("clip", "difference"))


@pytest.mark.parametrize(
    "operation, expected",
    [
        ("union", {"a": 1, "ab": 1, "abc": 1, "bc": 1, "c": 1}),
        ("intersection", {"abc": 1}),
        ("identity", {"a": 1, "ab": 1, "abc": 1}),
        ("symdiff", {"a": 1, "abc": 1, "c": 1}),
        ("difference", {"a": 1}),
        ("clip", {"a": 2}),
        ("update", {"a": 1, "b": 1, "c": 3}),
    ],
)
def test_three_inputs(operation, expected):
    inputs = [write(f"{name}.gpkg", [box(i, 0, i + 3, 1)]) for i, name in enumerate("abc")]
    found = areas(overlay(operation, *inputs), "fid_1", "fid_2", "fid_3")
    assert {
        "".join(n for n, fid in zip("abc", key) if fid): area for key, area in found.items()
    } == expected


def test_one_input_is_overlaid_with_itself():
    claims = write("claims.gpkg", [box(0, 0, 2, 1), box(1, 0, 4, 1)], {"owner": ["x", "y"]})
    assert areas(overlay("union", claims), "fid_1", "count_1", "owner") == {
        (1, 1, "x"): 1,
        (1, 2, "x"): 1,
        (2, 1, "y"): 2,
    }
    assert query("out.gpkg", "SELECT face_id, input, source_fid, area, share FROM out_history") == [
        (1, 1, 1, 1, 1 / 2),
        (2, 1, 1, 1, 1 / 2),
        (2, 1, 2, 1, 1 / 3),
        (3, 1, 2, 2, 2 / 3),
    ]


def test_combinations_gather_what_faces_keep_apart():
    inputs = write("a.gpkg", [box(0, 0, 3, 1)]), write("b.gpkg", [box(1, 0, 2, 1)])
    assert [row.shape.GetGeometryCount() for row in overlay("difference", *inputs)] == [2]
    faces = overlay("difference", *inputs, "--rows", "faces")
    assert [row.shape.GetGeometryName() for row in faces] == ["POLYGON", "POLYGON"]


def test_shells_run_anticlockwise():
    inputs = write("a.shp", [box(0, 0, 9, 9)]), write("b.shp", [box(1, 1, 2, 2)])
    for is_shell, ring in rings(overlay("difference", *inputs)[0].shape):
        assert (sum(p[0] * q[1] - q[0] * p[1] for p, q in zip(ring, ring[1:])) > 0) == is_shell


def test_rows_do_not_depend_on_threads():
    chance = random.Random(1)
    centres = [(chance.uniform(0, 150), chance.uniform(0, 150)) for _ in range(9000)]
    triangles = write(
        "a.gpkg",
        [
            polygon(*[(x + chance.uniform(-2, 2), y + chance.uniform(-2, 2)) for _ in range(3)])
            for x, y in centres
        ],
    )
    tables = []
    for threads in (1, 2):
        succeed("union", triangles, "-o", "out.gpkg", "--overwrite", "--threads", threads)
        tables.append(
            [
                query("out.gpkg", f"SELECT * FROM {name}")
                for name in ("out", "out_history", "out_inputs")
            ]
        )
    assert len(tables[0][0]) > 9000
    assert tables[0] == tables[1]
