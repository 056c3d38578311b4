"""Inputs that other tools get wrong, with their true areas."""
import json
import math
from fractions import Fraction

import pytest
from layers import ROOT, overlay, parse, rings, steradians, write


def cases(*names):
    lines = [line for name in names for line in (ROOT / "tests/cases" / name).open()]
    return [pytest.param(case, id=case["name"]) for case in map(json.loads, lines)]


def exact_area(shape):
    return (
        sum(
            Fraction(p[0]) * Fraction(q[1]) - Fraction(q[0]) * Fraction(p[1])
            for _, ring in rings(shape)
            for p, q in zip(ring, ring[1:])
        )
        / 2
    )


def key_of(row):
    return f"{row['fid_1'] or ''},{row['fid_2'] or ''}"


@pytest.mark.parametrize("case", cases("plane.jsonl", "tight.jsonl"))
def test_plane(case):
    rows = overlay("union", write("a.gpkg", case["a"]), write("b.gpkg", case["b"]), "--verify")
    given = [ring for text in case["a"] + case["b"] for _, ring in rings(parse(text))]
    length = sum(math.dist(p, q) for ring in given for p, q in zip(ring, ring[1:]))
    ulp = math.ulp(max(abs(value) for ring in given for point in ring for value in point))
    written = {key_of(row): exact_area(row.shape) for row in rows}
    assert all(row.shape.IsValid() for row in rows)
    for key in written.keys() | case["areas"].keys():
        truth = case["areas"].get(key, 0)
        assert abs(written.get(key, 0) - truth) <= ulp * length + math.ulp(truth)


@pytest.mark.parametrize("case", cases("sphere.jsonl"))
def test_sphere(case):
    inputs = [write(f"{side}.gpkg", case[side], crs="EPSG:4326") for side in "ab"]
    rows = overlay("union", *inputs, "--sphere", "--verify")
    assert {key_of(row): steradians(row.shape) for row in rows} == pytest.approx(
        case["areas"], rel=1e-14, abs=4e-15
    )
