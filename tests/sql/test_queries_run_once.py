"""Each of the caller's queries runs once, so it need not give the same rows twice."""

import pytest

A, B = "SELECT gid, geom, pop FROM a", "SELECT id, geom FROM b"
CALLS = {
    "SELECT * FROM acetate.overlay(%s, %s)": 2,
    "SELECT * FROM acetate.overlay(ARRAY[%s, %s])": 2,
    "SELECT * FROM acetate.borders(ARRAY[%s, %s])": 2,
    "SELECT * FROM acetate.polygonize(%s)": 1,
    "SELECT * FROM acetate.check_coverage(%s)": 1,
    "SELECT * FROM acetate.clean_coverage(%s)": 1,
    "SELECT * FROM acetate.interpolate(%s, %s)": 2,
    "SELECT acetate.create_overlay('o', %s, %s)": 2,
    "SELECT acetate.create_overlay('empty', %s, %s, 'difference')": 2,
}


@pytest.mark.parametrize("call, count", CALLS.items())
def test_a_sequence_counts_one_run(db, call, count):
    db("CREATE SEQUENCE runs_0; CREATE SEQUENCE runs_1")
    queries = [f"SELECT nextval('runs_{n}'), geom, 1 AS value FROM b" for n in range(count)]
    db(call, *queries)
    for n in range(count):
        assert db(f"SELECT nextval('runs_{n}')") == [(2,)]


def test_shuffled_ids_keep_their_own_attributes(db):
    db(
        "SET work_mem = 64; CREATE TABLE tracts AS SELECT i AS x, "
        "gis.ST_MakeEnvelope(i, 0, i + 1, 1) AS geom FROM generate_series(1, 2000) AS i"
    )
    shuffled = "SELECT row_number() OVER (ORDER BY random()), geom, x FROM tracts"
    db("SELECT acetate.create_overlay('o', %s, %s)", shuffled, shuffled)
    assert db("SELECT count(*) FROM o WHERE x_1 = gis.ST_XMin(geom) AND x_2 = x_1") == [(2000,)]
    assert db(
        "SELECT count(*) FROM acetate.interpolate(%s, 'TABLE tracts') WHERE value = target_id",
        shuffled,
    ) == [(2000,)]


def test_merge_is_called_once_for_each_row(db):
    db(
        "CREATE SEQUENCE calls; CREATE FUNCTION counted(a jsonb, b jsonb, OUT x int, OUT y int) "
        "LANGUAGE plpgsql AS $$ BEGIN x := nextval('calls'); y := x; END $$"
    )
    call = "SELECT acetate.create_overlay('o', %s, %s, merge => 'counted(jsonb, jsonb)')"
    assert db(call, A, B) == [(4,)]
    assert db("SELECT nextval('calls'), count(*) FROM o WHERE x = y") == [(5, 4)]


def test_calls_nest_in_queries_and_in_merge_even_when_they_fail(db):
    inner = f"acetate.interpolate('{A}', '{B}')"
    db(
        f"""CREATE FUNCTION nested(a jsonb, b jsonb) RETURNS float8 LANGUAGE plpgsql AS $$
        BEGIN
          PERFORM acetate.interpolate('{A}', 'SELECT 1, geom FROM a');
        EXCEPTION WHEN unique_violation THEN
          RETURN (SELECT value FROM {inner});
        END $$"""
    )
    db(
        "SELECT acetate.create_overlay('o', %s, %s, 'intersection', merge => %s)",
        A,
        f"SELECT id, geom, value FROM b, {inner}",
        "nested(jsonb, jsonb)",
    )
    assert db("SELECT fid_1, pop, value, nested FROM o") == [(10, 80, 20, 20), (20, None, 20, 20)]
    assert db.error("SELECT acetate.polygonize(%s)", 'TABLE "#input_1"')[0] == "42P01"


def test_interpolation_writes_nothing(db):
    db(
        f"CREATE ROLE {db.name}; GRANT SELECT ON a, b, gis.spatial_ref_sys TO {db.name}; "
        f"REVOKE TEMP ON DATABASE {db.name} FROM PUBLIC; SET ROLE {db.name}; "
        "SET default_transaction_read_only = on"
    )
    assert db("SELECT * FROM acetate.interpolate(%s, %s)", A, B) == [(7, 20)]


@pytest.mark.parametrize(
    "query, state",
    [
        ("DELETE FROM b RETURNING id, geom", "0A000"),
        ("DELETE FROM b", "42P11"),
        ("TABLE b; TABLE b", "42P11"),
        ("", "42P11"),
        ("SELECT id, name FROM b", "42804"),
    ],
)
def test_what_is_no_layer_is_refused(db, query, state):
    assert db.error("SELECT acetate.create_overlay('o', %s, %s)", A, query)[0] == state
    assert db.error("SELECT acetate.interpolate(%s, %s)", A, query)[0] == state
    assert db("SELECT count(*), to_regclass('o') FROM b") == [(1, None)]


def test_a_query_may_be_unsafe_in_parallel(db):
    db(
        "CREATE FUNCTION guarded(g gis.geometry) RETURNS gis.geometry LANGUAGE plpgsql STABLE AS "
        "$$ BEGIN RETURN g; EXCEPTION WHEN OTHERS THEN RETURN NULL; END $$; "
        "SET parallel_setup_cost = 0; SET parallel_tuple_cost = 0; "
        "SET min_parallel_table_scan_size = 0"
    )
    assert db(
        "SELECT (SELECT count(*) FROM a), count(*) FROM acetate.overlay(%s, %s)",
        A,
        "SELECT id, guarded(geom) FROM b",
    ) == [(2, 4)]
    assert db(
        "SELECT DISTINCT provolatile, proparallel FROM pg_proc "
        "WHERE pronamespace = 'acetate'::regnamespace AND proargnames::text ~ 'quer(y|ies)'"
    ) == [("v", "u")]
