import pytest
from layers import ROOT, box, overlay, query, read, refuse, succeed, vertices, write


@pytest.fixture
def layers():
    """The first source is half outside the targets, and the last wholly so."""
    return (
        write(
            "s.gpkg",
            [box(-2, 0, 2, 1), box(2, 0, 5, 1), box(5, 0, 6, 1), box(20, 0, 21, 1)],
            {
                "pop": [40, 30, None, 7],
                "mean age": [20.0, 50.0, None, 1.0],
                "use": ["café", "farm", None, "farm"],
            },
        ),
        write(
            "t.gpkg",
            [box(0, 0, 3, 1), box(3, 0, 7, 1), box(5, 0, 6, 1), box(9, 0, 10, 1), None],
            {"pop": list("vwxyz")},
        ),
    )


def test_values_move_by_area(layers):
    summary = succeed(
        "interpolate",
        *layers,
        "-o",
        "out.gpkg",
        "--extensive",
        "pop",
        "--verify",
        "--intensive",
        "mean age",
        "--categorical",
        "use",
    )
    nothing = (None,) * 5
    assert query(
        "out.gpkg", 'SELECT fid_2, pop_2, pop, "mean age", use, use_café, use_farm FROM out'
    ) == [
        (1, "v", 30, 30, "café", 2 / 3, 1 / 3),
        (2, "w", 20, 50, "farm", 0, 0.5),
        (3, "x", *nothing),
        (4, "y", *nothing),
        (5, "z", *nothing),
    ]
    assert summary["totals"] == {"pop": {"total": 77, "outside": 27}}
    assert vertices(read("out.gpkg")[:1]) == {(0, 0), (3, 0), (3, 1), (0, 1)}


def test_weights_can_divide_by_the_covered_part(layers):
    summary = succeed(
        "interpolate", *layers, "-o", "out.gpkg", "--extensive", "pop", "--divide-by", "covered"
    )
    assert query("out.gpkg", "SELECT pop FROM out LIMIT 2") == [(50,), (20,)]
    assert summary["totals"]["pop"]["outside"] == 7


def test_duplicate_sources_add_up_but_cover_once():
    source = write("s.gpkg", [box(0, 0, 2, 1)] * 2, {"n": [2, 4], "r": [2, 4], "k": ["x", "x"]})
    (row,) = overlay(
        "interpolate",
        source,
        write("t.gpkg", [box(0, 0, 1, 1)]),
        "--extensive",
        "n",
        "--intensive",
        "r",
        "--categorical",
        "k",
    )
    assert (row["n"], row["r"], row["k_x"]) == (3, 3, 1)


@pytest.mark.parametrize("output", ["weights.gpkg", "weights.csv"])
def test_the_weights_alone(layers, output):
    assert succeed("interpolate", *layers, "-o", output, "--weights")["rows"] == 5
    assert [float(value) for value in read(output, "weights")[0].values()] == [1, 1, 2, 0.5, 2 / 3]


@pytest.mark.parametrize("options", [[], ["--sphere"]])
def test_totals_are_conserved_on_real_data(options):
    data = ROOT / "samples/data"
    succeed("union", data / "regions.shp", "-o", "s.gpkg", "--field", "n=area / 7")
    total = succeed(
        "interpolate",
        "s.gpkg",
        data / "islands.gpkg",
        "-o",
        "out.gpkg",
        "--extensive",
        "n",
        *options,
    )["totals"]["n"]
    assert 0 < total["outside"] < total["total"] / 10
    assert sum(row["n"] for row in read("out.gpkg")) == pytest.approx(
        total["total"] - total["outside"], rel=1e-13
    )


@pytest.mark.parametrize(
    "options, complaint",
    [
        (["--extensive", "popp"], 'its columns are: pop, "mean age", use'),
        (["--intensive", "use"], "does not hold numbers"),
        ([], "--weights"),
    ],
)
def test_mistakes(layers, options, complaint):
    assert complaint in refuse("interpolate", *layers, "-o", "x.gpkg", *options, status=2)
