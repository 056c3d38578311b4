import json

import pytest
from layers import areas, box, overlay, query, refuse, schema, write
from osgeo import ogr


@pytest.fixture
def census():
    return (
        write(
            "a.gpkg",
            [box(0, 0, 4, 1), box(4, 0, 6, 1)],
            {"pop": [100, None], "area": ["north", "south"], 'the "côte" d\'or': [1.5, 2.5]},
        ),
        write("b.gpkg", [box(3, 0, 8, 1)], {"tree": ["pine"]}),
    )


@pytest.fixture
def stack():
    """Four features over the square at x = 0, the last a duplicate; only the first goes on."""
    return write(
        "a.gpkg",
        [box(0, 0, 2, 1)] + [box(0, 0, 1, 1)] * 3,
        {"n": [None, 5, 2, 2], "rank": [2, None, 9, 1], "name": ["w", "x", "é", "z"]},
    )


def column(rows, name):
    return [row[name] for row in rows]


def test_fields_see_inputs_area_and_share(census):
    rows = overlay(
        "union",
        *census,
        "--field",
        "people=a.pop * share(a)",
        "--field",
        "m2=area",
        "--field",
        "side=a.area",
        "--field",
        "double=people * 2 -- a comment",
        "--field",
        '"a=b"=a."the ""côte"" d\'or" + b.fid',
    )
    assert column(rows, "people") == [75, 25, None, None]
    assert column(rows, "double") == [150, 50, None, None]
    assert column(rows, "m2") == [3, 1, 2, 2]
    assert column(rows, "side") == ["north", "north", "south", None]
    assert column(rows, "a=b") == [None, 2.5, 3.5, None]


@pytest.mark.parametrize(
    "field, kind, first",
    [
        ("x=a.pop + 1", ogr.OFTInteger64, 101),
        ("x=iif(fid_2, 0.5, 1)", ogr.OFTReal, 1),
        ("x=iif(fid_2, 'some', 1)", ogr.OFTString, "1"),
        ("x=b.tree || NULL", ogr.OFTReal, None),
        ("x:integer=area + 0.9", ogr.OFTInteger64, 3),
        ("x:text=a.pop", ogr.OFTString, "100"),
        ("x:boolean=area", ogr.OFTInteger, True),
        ("x:date='2024-02-29'", ogr.OFTDate, "2024/02/29"),
    ],
)
def test_types_are_inferred_or_given(census, field, kind, first):
    assert overlay("union", *census, "--field", field)[0]["x"] == first
    assert schema("out.gpkg")["x"][0] == kind


def test_where_keeps_rows_and_their_history(census):
    rows = overlay(
        "union", *census, "--field", "part=share(b)", "--where", "b.tree = 'pine' AND part > 0.3"
    )
    assert areas(rows, "fid_1", "part") == {(2, 0.4): 2, (None, 0.4): 2}
    assert query("out.gpkg", "SELECT face_id, input FROM out_history") == [(1, 1), (1, 2), (2, 2)]


@pytest.mark.parametrize(
    "expression, complaint",
    [
        ("a.popp", "no such column: a.popp"),
        ('"popp"', "no such column: popp"),
        ("c.pop", "no such column"),
        ("a.pop +", "syntax error"),
        ("share(a.pop)", "share() takes an input"),
        ("sum(a.pop)", "misuse of aggregate"),
        ("1); ATTACH 'x.db' AS x; --", "syntax error"),
        ("(SELECT count(*) FROM sqlite_master)", "not authorized"),
        ("(SELECT file FROM pragma_database_list)", "cannot be evaluated"),
        ("load_extension('x')", "not authorized"),
        ("random()", "not authorized"),
    ],
)
def test_a_wrong_expression_lists_the_columns(census, expression, complaint):
    error = refuse("union", *census, "-o", "x.gpkg", "--field", f"x={expression}", status=2)
    assert complaint in error and "a.pop, a.area" in error and "b.tree" in error


@pytest.mark.parametrize(
    "rule",
    [["--where", "popp"], ["--columns", "a=popp"], ["--merge", "popp=sum"], ["--dissolve", "popp"]],
)
def test_mistakes_show_before_any_geometry_is_read(rule):
    layer = write("a.gpkg", ["POLYGON ((0 0, 1e999 0, 0 1, 0 0))"], {"pop": [1]})
    error = refuse("union", layer, "-o", "x.gpkg", *rule, status=2)
    assert "popp" in error and error.endswith("pop")


def test_columns_are_chosen_and_prefixed(census):
    overlay(
        "union",
        *census,
        "--columns",
        'a="the ""côte"" d\'or", POP',
        "--prefix",
        "a=old ",
        "--columns",
        "2=",
    )
    assert list(schema("out.gpkg")) == ["fid_1", "fid_2", 'old the "côte" d\'or', "old pop"]


@pytest.mark.parametrize(
    "rule, stacked, alone",
    [
        ("sum", 9, None),
        ("min", 2, None),
        ("max", 5, None),
        ("mean", 3, None),
        ("first", None, None),
        ("last", 2, None),
        ("list", "[5,2,2]", None),
        ("priority:name", 2, None),
        ("priority:-name", None, None),
    ],
)
def test_merge_rules(stack, rule, stacked, alone):
    overlay("union", stack, "--merge", f"a.n={rule}")
    assert query("out.gpkg", "SELECT n, name, count_1 FROM out") == [
        (stacked, "w", 4),
        (alone, "w", 1),
    ]


@pytest.mark.parametrize("rule, fid", [("priority:rank", 3), ("priority:-rank", 4), ("last", 4)])
def test_a_rule_can_choose_the_whole_feature(stack, rule, fid):
    row = overlay("union", stack, "--merge", f"a.*={rule}", "--field", "seen=a.name")[0]
    assert (row["fid_1"], row["name"], row["seen"]) == (fid, "wxéz"[fid - 1], "wxéz"[fid - 1])


def test_rules_that_cannot_apply_are_refused(stack):
    def error(*options):
        return refuse("union", stack, "-o", "x.gpkg", *options, status=2)

    assert "does not hold numbers" in error("--merge", "name=sum")
    assert "not a rule" in error("--merge", "n=median")
    assert "--rows faces" in error("--merge", "n=sum", "--rows", "combinations")
    assert "is taken" in error("--field", "FID_1=1")


def test_dissolving_an_overlay_keeps_the_history_true(census):
    rows = overlay(
        "identity",
        *census,
        "--field",
        "people=a.pop * share(a)",
        "--dissolve",
        "tree",
        "--merge",
        "people=sum",
        "--verify",
    )
    assert areas(rows, "tree", "people", "count_1") == {(None, 75, 1): 3, ("pine", 25, 2): 3}
    assert rows[1].shape.GetGeometryCount() == 1
    assert query(
        "out.gpkg", "SELECT input, source_fid, area, share FROM out_history " "WHERE face_id = 2"
    ) == [(1, 1, 1, 0.25), (1, 2, 2, 1), (2, 1, 3, 0.6)]


def test_dissolving_one_layer(stack):
    assert areas(overlay("dissolve", stack), "count_1") == {(4,): 2}
    assert query("out.gpkg", "SELECT share FROM out_history") == [(1,)] * 4
    overlay("dissolve", stack, "--by", "n", "--merge", "name=list", "--merge", "rank=sum")
    assert [
        (n, json.loads(names), rank)
        for n, names, rank in query("out.gpkg", "SELECT n, name, rank FROM out")
    ] == [(None, ["w"], 2), (5, ["x"], None), (2, ["é", "z"], 10)]


def test_a_feature_counts_once_however_many_pieces_are_dissolved(census):
    overlay("union", *census, "--dissolve", "", "--merge", "pop=sum", "--merge", "tree=list")
    assert query("out.gpkg", "SELECT pop, tree FROM out") == [(100, '["pine"]')]


def test_a_column_may_have_the_name_of_an_input():
    layer = write("a.gpkg", [box(0, 0, 1, 1)], {"A": [7]})
    assert overlay("union", layer, "--field", "x=(A * SHARE( a )) || ' share(a)'")[0]["x"] == (
        "7.0 share(a)"
    )


def test_a_mask_has_no_columns(census):
    assert "b.tree" in refuse("clip", *census, "-o", "x.gpkg", "--where", "b.tree", status=2)
