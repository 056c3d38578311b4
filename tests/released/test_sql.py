import csv

import pytest
from records import HERE, assert_kept, assert_same_shapes, recorded_tables

A, B, C, FAULTY, LINES = (f"'SELECT * FROM {name}'" for name in ("a", "b", "c", "faulty", "lines"))
PAIR, ARRAY = f"query_1 => {A}, query_2 => {B}", f"queries => ARRAY[{A}, {B}]"
OPTIONS = {
    "faces": "rows => 'faces'",
    "grid": "grid => 1",
    "tolerance": "tolerance => 0.3",
    "min-area": "min_area => 0.3",
    "min-width": "min_width => 0.3",
}
EVERY_OPTION = """operation => 'union', rows => 'combinations', grid => 0, tolerance => 0,
    min_area => 0, min_width => 0, fill_gaps => false, contacts => false"""


@pytest.fixture
def sql(database):
    """Runs a statement, among tables that have an id, a geometry and a file's second column."""

    def execute(statement):
        database.execute(statement)
        names = [column.name for column in database.description or ()]
        return [dict(zip(names, row)) for row in database.fetchall()] if names else None

    execute("SAVEPOINT test")
    for name in ("a", "b", "c", "faulty", "lines"):
        execute(f"CREATE TABLE {name} (id serial, geom geometry, {name}_name text)")
        rows = list(csv.reader((HERE / f"data/{name}.csv").read_text().splitlines()))[1:]
        database.executemany(f"INSERT INTO {name} VALUES (DEFAULT, %s, %s)", [r[:2] for r in rows])
    yield execute
    execute("ROLLBACK TO test")


def shapes(sql, source):
    return [row["wkt"] for row in sql(f"SELECT ST_AsText(geom, 17) AS wkt FROM {source}")]


@pytest.mark.parametrize(
    "name, call",
    [
        (name, f"overlay({PAIR}, operation => '{name}')")
        for name in "union intersection identity symdiff difference clip update".split()
    ]
    + [(name, f"overlay({PAIR}, {option})") for name, option in OPTIONS.items()]
    + [
        ("union", f"overlay({PAIR}, {EVERY_OPTION})"),
        ("union", f"overlay({ARRAY}, {EVERY_OPTION})"),
        ("three inputs", f"overlay(ARRAY[{A}, {B}, {C}], 'union', 'combinations')"),
        ("fill-gaps", f"overlay(ARRAY[{FAULTY}], min_area => 0.3, fill_gaps => true)"),
        ("polygonize", f"polygonize(query => {LINES}, grid => 0)"),
        ("polygonize with tolerance", f"polygonize({LINES}, tolerance => 0.2)"),
        ("check", f"check_coverage(query => {FAULTY})"),
        ("check with max-gap", f"check_coverage({FAULTY}, max_gap => 0.1)"),
        ("clean with max-gap", f"clean_coverage(query => {FAULTY}, max_gap => 0.1)"),
        (
            "clean",
            f"clean_coverage({FAULTY}, grid => 0, tolerance => 0, min_area => 0, min_width => 0)",
        ),
    ],
)
def test_a_function_gives_the_released_shapes(sql, name, call):
    assert_same_shapes(shapes(sql, f"acetate.{call}"), name)


def test_contacts_and_borders(sql):
    touching = shapes(sql, f"acetate.overlay({A}, {B}, 'intersection', contacts => true)")
    assert_same_shapes(touching, "contacts", ("out", "out_lines", "out_points"))
    borders = shapes(sql, f"acetate.borders({ARRAY}, {EVERY_OPTION})")
    assert_same_shapes(borders, "borders", ("out_borders",))


@pytest.mark.parametrize(
    "call, columns",
    [
        (f"overlay({PAIR})", "face_id fid_1 fid_2 geom"),
        (f"overlay({ARRAY})", "face_id inputs fids shares areas lengths absorbed area geom"),
        (f"borders({ARRAY})", "left_face right_face inputs fids geom"),
        (f"polygonize({LINES})", "face_id fids geom"),
        (f"check_coverage({FAULTY})", "kind fids area x y geom"),
        (f"clean_coverage({FAULTY})", "face_id fid geom"),
    ],
)
def test_a_function_returns_its_columns(sql, call, columns):
    assert list(sql(f"SELECT * FROM acetate.{call}")[0]) == columns.split()


def test_create_overlay(sql):
    sql("CREATE SCHEMA results")
    sql(
        """CREATE FUNCTION label(jsonb, jsonb) RETURNS text
        RETURN concat($1->>'a_name', '/', $2->>'b_name')"""
    )
    made = sql(
        f"""SELECT acetate.create_overlay(name => 'pieces', {PAIR}, {EVERY_OPTION},
        merge => 'label(jsonb, jsonb)', in_schema => 'results', caller_path => 'public') AS rows"""
    )
    released = recorded_tables("union")
    assert made == [{"rows": len(released["out"])}]
    rows = [
        {"face_id": row["#fid"], "fid_1": row["fid_1"], "fid_2": row["fid_2"]}
        | {"label": f"{row['tree'] or ''}/{row['zone'] or ''}"}
        for row in released["out"]
    ]
    assert_kept(sql("SELECT * FROM results.pieces ORDER BY face_id"), rows)
    columns = "face_id", "input", "source_fid", "area", "share"
    history = [{name: row[name] for name in columns} for row in released["out_history"]]
    assert_kept(sql("SELECT * FROM results.pieces_history ORDER BY face_id, input"), history)
    assert_same_shapes(shapes(sql, "results.pieces"), "union")


@pytest.mark.parametrize(
    "kind, part, value",
    [("extensive", "whole", 22.5), ("extensive", "covered", 120), ("intensive", "whole", 400 / 9)],
)
def test_interpolate(sql, kind, part, value):
    rows = sql(
        f"""SELECT * FROM acetate.interpolate(source_query => 'SELECT id, geom, 80 / id FROM a',
        target_query => {B}, kind => '{kind}', divide_by => '{part}', caller_path => 'public')
        ORDER BY target_id"""
    )
    assert_kept(rows, [{"target_id": 1, "value": float(value)}, {"target_id": 2, "value": None}])


@pytest.mark.parametrize("kind", ["geometry", "geography"])
def test_functions_of_values(sql, kind):
    one, other = (f"ST_MakeEnvelope({w}, 0, {w + 2}, 1, 4326)::{kind}" for w in (0, 1))
    areas = {"intersection": 1, "union": 3, "difference": 1, "symdiff": 2}
    calls = {f"acetate.{name}({one}, {other})": area for name, area in areas.items()}
    calls[f"(SELECT acetate.union_agg(g) FROM (VALUES ({one}), ({other})) AS v (g))"] = 3
    for call, area in calls.items():
        rows = sql(f"SELECT pg_typeof({call})::text AS kind, ST_Area({call}::geometry) AS area")
        assert rows == [{"kind": kind, "area": pytest.approx(area, abs=0.01)}]


def test_settings(sql):
    sql("SET LOCAL acetate.max_threads = 1; SET LOCAL acetate.max_memory = '1GB'")
    assert_same_shapes(shapes(sql, f"acetate.overlay({PAIR})"), "union")
    known = sql("SELECT name FROM pg_settings WHERE name LIKE 'acetate.%'")
    assert {row["name"] for row in known} >= {"acetate.max_threads", "acetate.max_memory"}
