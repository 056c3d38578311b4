"""Seeded layers that are awkward to cut into parts, and a comparison of two results."""
import math
import random

import pytest
from layers import box, query, write


def ring(points):
    return "(" + ", ".join(f"{x!r} {y!r}" for x, y in points + points[:1]) + ")"


def blob(dice, x, y, radius, corners):
    turns = sorted(dice.uniform(0, 2 * math.pi) for _ in range(corners))
    reach = [radius * dice.uniform(0.4, 1) for _ in turns]
    return [(x + r * math.cos(t), y + r * math.sin(t)) for r, t in zip(reach, turns)]


def flat_shape(dice):
    def anywhere(count, place):
        return [(place(), place()) for _ in range(count)]

    def somewhere(radius, corners):
        return ring(blob(dice, dice.uniform(0, 12), dice.uniform(0, 12), radius, corners))

    def on_lattice():
        return dice.randrange(13)

    def all_but_on_lattice():
        return dice.randrange(4) * 10 / 3 + dice.randrange(-2, 3) * 2**-49

    return dice.choice(
        [
            lambda: f"POLYGON ({somewhere(1, 5)})",
            lambda: f"POLYGON ({somewhere(0.5, 9)})",
            lambda: f"POLYGON ({somewhere(9, 60)}, {somewhere(1, 6)}, {somewhere(1, 6)})",
            lambda: f"MULTIPOLYGON (({somewhere(1, 4)}), ({somewhere(2, 7)}))",
            lambda: f"POLYGON ({ring(anywhere(dice.randrange(3, 6), on_lattice))})",
            lambda: f"POLYGON ({ring(anywhere(3, all_but_on_lattice))})",
            lambda: box(*[on_lattice() for _ in range(4)]),
        ]
    )()


def round_shape(dice):
    def somewhere(longitude, radius, corners):
        points = blob(dice, longitude, dice.uniform(-40, 40), radius, corners)
        return f"POLYGON ({ring([(math.remainder(x, 360), y) for x, y in points])})"

    def cap():
        pole, start = dice.choice([-1, 1]), dice.uniform(-180, -150)
        rim = [(start + 40 * i, pole * dice.uniform(50, 80)) for i in range(9)]
        return f"POLYGON ({ring(rim)})"

    def cell():
        west, south = dice.randrange(-6, 6) * 30, dice.randrange(-3, 3) * 30
        return box(west, south, west + 30, south + 30)

    return dice.choice(
        [
            lambda: somewhere(dice.uniform(-180, 180), 10, 6),
            lambda: somewhere(dice.uniform(-180, 180), 45, 40),
            lambda: somewhere(dice.uniform(170, 190), 20, 8),
            cap,
            cell,
            cell,
        ]
    )()


def patchwork(seed, count=2, sphere=False, features=14):
    dice = random.Random(seed)
    shape = round_shape if sphere else flat_shape
    return [
        write(
            f"{seed}-{n}.gpkg",
            [shape(dice) for _ in range(features)] + [None],
            {
                "pop": [dice.randrange(100) for _ in range(features + 1)],
                "name": [dice.choice(["Zürich", "", "b", "c"]) for _ in range(features)] + [None],
            },
            "EPSG:4326" if sphere else "EPSG:32632",
        )
        for n in range(count)
    ]


def assert_same_result(found, expected, layer="out"):
    """Ids, attributes and geometry are the same to the bit. Areas are summed in another order."""
    schema = f"SELECT sql FROM sqlite_master WHERE name = '{layer}'"
    assert query(found, schema) == query(expected, schema)
    for select in (
        f"SELECT * FROM {layer}",
        f"SELECT face_id, input, source_fid FROM {layer}_history",
        f"SELECT features, fingerprint, options FROM {layer}_inputs",
    ):
        assert query(found, select) == query(expected, select)
    sizes = f"SELECT area, coalesce(area / share, 0) FROM {layer}_history"
    ours, theirs = query(found, sizes), query(expected, sizes)
    scale = max((area for area, _ in theirs), default=0)
    for (area, whole), (true_area, true_whole) in zip(ours, theirs):
        assert area == pytest.approx(true_area, abs=scale * 1e-12)
        if true_area > scale * 1e-12:
            assert whole == pytest.approx(true_whole, abs=scale * 1e-12)
