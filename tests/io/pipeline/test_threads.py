"""Layers large enough for every stage to use threads.

scripts/races runs this under ThreadSanitizer.
"""
import math
import random

import pytest
from layers import polygon, query, succeed, write


@pytest.fixture(scope="module")
def inputs(tmp_path_factory):
    folder, dice = tmp_path_factory.mktemp("threads"), random.Random(1)

    def star(x, y):
        return [(x + math.cos(k) * dice.uniform(0.1, 0.3), y + math.sin(k) * 0.2) for k in range(6)]

    def scatter(count):
        return [star(dice.uniform(0, 30), dice.uniform(0, 30)) for _ in range(count)]

    lines = ["LINESTRING" + polygon(*ring)[9:-1] for ring in scatter(3000)]
    shapes = {
        "a": [polygon(*r) for r in scatter(4000)],
        "b": [polygon(*r) for r in scatter(4000)],
        "c": lines,
    }
    return {
        name: write(folder / f"{name}.gpkg", each, {"n": list(range(len(each)))}, "EPSG:4326")
        for name, each in shapes.items()
    }


@pytest.mark.parametrize(
    "layers, options",
    [
        ("ab", "--field x=a.n*share(a) --borders"),
        ("ab", "--sphere --grid 0.001"),
        ("ab", "--tolerance 500m --min-width 1km --rows faces"),
        ("ab", "--parts 3 --field x=a.n*share(a)"),
        ("ca", ""),
        ("ca", "--contacts"),
    ],
)
def test_the_rows_do_not_depend_on_the_threads(inputs, layers, options):
    arguments = ["union", *(inputs[name] for name in layers), *options.split(), "--layer", "out"]
    for output, threads in (("one.gpkg", 1), ("many.gpkg", 8), ("many.shp", 8)):
        succeed(*arguments, "-o", output, "--threads", threads)
    for table in ("out", "out_history"):
        assert query("one.gpkg", f"SELECT * FROM {table}") == query(
            "many.gpkg", f"SELECT * FROM {table}"
        )
