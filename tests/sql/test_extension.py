import re
import subprocess
import threading
import time
from pathlib import Path

import pytest
from layers import ROOT, overlay

A, B = "SELECT gid, geom FROM a", "SELECT id, geom FROM b"
ROWS = "SELECT fid_1, fid_2, gis.ST_Area(geom) FROM acetate.overlay(%s, %s, %s) ORDER BY face_id"
# Long strips each way, whose crossings grow with the square of their number.
STRIPS = (
    "SELECT i, gis.ST_Rotate(gis.ST_MakeEnvelope(-9e3, i, 9e3, i + 0.5), i % 2) "
    "FROM generate_series(1, {}) AS i"
)
COUNT = "SELECT count(*) FROM acetate.overlay(ARRAY[%s])"


def test_two_queries(db):
    assert db(ROWS, A, B, "union") == [(10, None, 6), (10, 7, 2), (20, 7, 4), (None, 7, 4)]
    assert db(ROWS, A, B, "clip") == [(10, None, 2), (20, None, 4)]
    assert db("SELECT DISTINCT gis.ST_SRID(geom) FROM acetate.overlay(%s, %s)", A, B) == [(32632,)]
    assert db(
        "SELECT gis.ST_AsText(geom) FROM acetate.overlay(%s, %s, 'difference', grid => 4)", A, B
    ) == [("MULTIPOLYGON(((0 0,4 0,4 4,0 4,0 0)))",)]


def test_many_queries_give_each_face_its_sources(db):
    assert db(
        "SELECT inputs, fids, shares, area FROM acetate.overlay(ARRAY[%s, %s, %s], "
        "'intersection')",
        A,
        B,
        B,
    )[0] == ([1, 2, 3], [10, 7, 7], [0.25, 0.2, 0.2], 2)


def test_geography_is_on_the_sphere(db):
    shape = "'POLYGON((170 0, -170 0, -170 10, 170 10, 170 0))'::gis.geography"
    ((area, truth),) = db(
        f"SELECT area, gis.ST_Area({shape}) FROM acetate.overlay(ARRAY[%s])", f"SELECT 1, {shape}"
    )
    assert area == pytest.approx(truth, rel=1e-4)
    assert db(
        f"SELECT gis.ST_NumGeometries(acetate.union({shape}, {shape})::gis.geometry), "
        f"pg_typeof(acetate.union_agg({shape}))::text"
    ) == [(2, "gis.geography")]


@pytest.mark.parametrize(
    "function, area", [("intersection", 2), ("union", 16), ("difference", 6), ("symdiff", 14)]
)
def test_two_geometries(db, function, area):
    assert db(
        f"SELECT gis.ST_Area(acetate.{function}(a.geom, b.geom)) FROM a, b WHERE gid = 10"
    ) == [(area,)]


def test_the_aggregate(db):
    db("INSERT INTO a VALUES (30, NULL, NULL, NULL)")
    assert db(
        "SELECT gis.ST_Equals(acetate.union_agg(geom), gis.ST_Union(geom)), "
        "acetate.union_agg(geom) FILTER (WHERE gid = 30) FROM a"
    ) == [(True, None)]


def test_interpolation(db):
    db("INSERT INTO b VALUES (8, 'far', gis.ST_MakeEnvelope(30, 0, 38, 2, 32632))")
    call = "SELECT * FROM acetate.interpolate('SELECT gid, geom, pop FROM a;', %s, %s, %s)"
    assert db(call, B, "extensive", "whole") == [(7, 20), (8, None)]
    assert db(call, B, "extensive", "covered") == [(7, 80), (8, None)]
    assert db(call, B, "intensive", "whole") == [(7, 80), (8, None)]


@pytest.mark.parametrize(
    "definition, signature",
    [
        (
            "(a a, b b, area float8, s1 float8, s2 float8) RETURNS float8 RETURN (a).pop * s1",
            "people(a, b, float8, float8, float8)",
        ),
        (
            "(a jsonb, b jsonb, OUT people float8, OUT other text) LANGUAGE sql AS $$ SELECT "
            "(a->>'pop')::float8 * CASE WHEN b IS NULL THEN 0.75 ELSE 0.25 END, b->>'name' $$",
            "people(jsonb, jsonb)",
        ),
    ],
)
def test_one_call_creates_the_tables(db, definition, signature):
    db("CREATE FUNCTION people" + definition)
    assert db(
        "SELECT acetate.create_overlay(%s, 'SELECT * FROM a', 'SELECT * FROM b', 'identity', "
        "merge => %s)",
        'o"; --',
        signature,
    ) == [(3,)]
    assert db(
        'SELECT fid_1, fid_2, name_1, name_2, pop, people FROM "o""; --" ORDER BY face_id'
    ) == [
        (10, None, "west", None, 80, 60),
        (10, 7, "west", "wood", 80, 20),
        (20, 7, "east", "wood", None, None),
    ]
    assert db('SELECT * FROM "o""; --_history" WHERE face_id = 2') == [
        (2, 1, 10, 2, 0.25),
        (2, 2, 7, 2, 0.2),
    ]
    assert db("SELECT srid, type FROM gis.geometry_columns WHERE f_table_name LIKE 'o%'") == [
        (32632, "MULTIPOLYGON")
    ]
    assert db("SHOW search_path") == [('"$user", public',)]


@pytest.mark.parametrize(
    "query, state, words",
    [
        ("SELECT 1, gis.ST_SetSRID(geom, 4326) FROM b", "22023", "query 2, id 1 has SRID 4326"),
        ("SELECT name, geom FROM b", "42804", "integer id first"),
        ("SELECT id, name FROM b", "42804", "geometry or geography"),
        ("SELECT 1, geom FROM a", "23505", "id 1 twice"),
        ("SELECT NULL::int, geom FROM a", "22004", "NULL id"),
        (
            "SELECT id, gis.ST_Transform(geom, 4326)::gis.geography FROM b",
            "42804",
            "mixes geometry",
        ),
        ("SELECT 1 / 0, geom FROM b", "22012", "division by zero"),
        ("DELETE FROM b RETURNING id, geom", "0A000", "not allowed"),
    ],
)
def test_errors_are_specific(db, query, state, words):
    code, message = db.error(ROWS, A, query, "union")
    assert code == state and words in message


def test_it_has_only_the_callers_rights(db):
    db(
        f"CREATE ROLE {db.name}; GRANT SELECT ON a TO {db.name}; "
        "ALTER TABLE a ENABLE ROW LEVEL SECURITY; CREATE POLICY own ON a USING (gid = 10); "
        f"SET ROLE {db.name}"
    )
    assert db.error(ROWS, A, B, "union")[0] == "42501"
    assert db(ROWS, A, A, "union") == [(10, 10, 8)]
    assert db.error("SELECT acetate.create_overlay('o', %s, %s)", A, A)[0] == "42501"


@pytest.mark.parametrize("strips", [3000, 6000], ids=["own thread", "workers"])
def test_a_timeout_or_a_cancel_stops_it(db, strips):
    db("SET acetate.max_memory = '16GB'; SET statement_timeout = 300")
    assert "statement timeout" in db.error(COUNT, STRIPS.format(strips))[1]
    db("SET statement_timeout = 0")
    threading.Timer(0.3, db.connection.cancel).start()
    assert "user request" in db.error(COUNT, STRIPS.format(strips))[1]


def test_passing_the_memory_cap_is_an_error(db):
    db("SET acetate.max_memory = '20MB'")
    code, message = db.error(COUNT, STRIPS.format(6000))
    assert code == "53200" and "acetate.max_memory" in message
    assert db(COUNT, STRIPS.format(4)) == [(16,)]


def test_workers_take_no_signals_and_calls_do_not_grow_the_backend(db):
    process = Path(f"/proc/{db.connection.get_backend_pid()}")
    cells = (
        "SELECT i, gis.ST_Buffer(gis.ST_Point(i % 30, i / 30), 0.6) "
        "FROM generate_series(1, 700) AS i"
    )
    db(f"CREATE TABLE cells AS {cells}")

    def kilobytes_after(calls):
        for _ in range(calls):
            db(COUNT, "TABLE cells")
        return int(re.search(r"RssAnon:\s+(\d+)", (process / "status").read_text())[1])

    settled = kilobytes_after(20)
    assert kilobytes_after(100) < settled + 8000  # One call's result alone takes 1,000.
    time.sleep(0.1)
    for thread in (process / "task").iterdir():
        blocked = int(re.search(r"SigBlk:\s+(\w+)", (thread / "status").read_text())[1], 16)
        assert bool(blocked & 2) == (thread.name != process.name)  # SIGINT


def test_every_function_is_described(db):
    assert (
        db(
            "SELECT oid::regprocedure FROM pg_proc WHERE pronamespace = 'acetate'::regnamespace "
            "AND (obj_description(oid, 'pg_proc') IS NULL OR prosecdef)"
        )
        == []
    )


def test_dump_and_restore(db, new_database):
    db(f"CREATE VIEW pieces AS SELECT * FROM acetate.overlay('{A}', '{B}')")
    db("SELECT acetate.create_overlay('o', %s, %s)", A, B)
    copy = new_database("template0")
    dump = subprocess.run(["pg_dump", db.name], check=True, capture_output=True).stdout
    subprocess.run(["psql", "-q", "-v", "ON_ERROR_STOP=1", copy.name], input=dump, check=True)
    for table in ("pieces", "o", "o_history"):
        assert copy(f"TABLE {table}") == db(f"TABLE {table}")


def test_sql_and_files_give_the_same_rows(db):
    files = [ROOT / "samples/data" / name for name in ("regions.shp", "islands.gpkg")]
    for name, file in zip("rs", files):
        loader = [
            "ogr2ogr",
            "-f",
            "PGDUMP",
            "/vsistdout/",
            file,
            "-nln",
            name,
            "-preserve_fid",
            "-nlt",
            "MULTIPOLYGON",
            "-lco",
            "FID=id",
            "-lco",
            "GEOMETRY_NAME=geom",
        ]
        script = subprocess.run(loader, check=True, capture_output=True, text=True).stdout
        db("SET search_path = public, gis;" + script)
    rows = db(
        "SELECT fid_1, fid_2, ST_AsBinary(geom) FROM acetate.overlay('SELECT id, geom FROM r', "
        "'SELECT id, geom FROM s')"
    )
    assert [(a, b, bytes(shape)) for a, b, shape in rows] == [
        (row["fid_1"], row["fid_2"], row.shape.ExportToIsoWkb(1))
        for row in overlay("union", *files)
    ]


@pytest.mark.parametrize("name", ["source", "target", "piece", "o", "history", "q"])
def test_no_name_of_the_callers_is_hidden(db, name):
    db(f"CREATE TABLE {name} AS SELECT id, geom, 3 AS area, 4 AS whole, 5 AS q FROM b")
    query = f"SELECT * FROM {name}"
    assert db("SELECT * FROM acetate.interpolate(%s, %s)", query, query) == [(7, 3)]
    db("CREATE FUNCTION twice(a jsonb, b jsonb) RETURNS int RETURN 2 * (b->>'q')::int")
    db(
        "SELECT acetate.create_overlay('t', %s, %s, 'intersection', merge => %s)",
        A,
        query,
        "twice(jsonb, jsonb)",
    )
    assert db("SELECT q, twice FROM t") == [(5, 10)] * 2


def test_an_empty_table_keeps_the_srid_and_null_options_are_refused(db):
    assert db("SELECT acetate.create_overlay('t', %s, %s, 'difference')", B, B) == [(0,)]
    assert db("SELECT srid FROM gis.geometry_columns WHERE f_table_name = 't'") == [(32632,)]
    assert db.error("SELECT acetate.create_overlay('u', %s, %s, NULL)", A, B)[0] == "22004"


def test_slivers_and_coverages(db):
    queries = "SELECT gid, geom FROM a", "SELECT id, geom FROM b"
    areas = "SELECT gis.ST_Area(geom) FROM acetate.overlay(%s, %s, 'identity', {} => 2.5)"
    assert db(areas.format("min_area"), *queries) == [(8,), (4,)]
    db("SELECT acetate.create_overlay('r', %s, %s, 'identity', min_area => 2.5)", *queries)
    assert db("SELECT fid_1, fid_2 FROM r ORDER BY 1") == [(10, None), (20, 7)]
    assert db("SELECT input, area FROM r_history WHERE absorbed ORDER BY 1") == [(1, 2), (2, 2)]
    both = " UNION ALL ".join(queries)
    assert db("SELECT kind, fids, area FROM acetate.check_coverage(%s)", both) == [
        ("overlap", [10, 7], 2),
        ("overlap", [20, 7], 4),
    ]
    cleaned = "SELECT fid, gis.ST_Area(geom) FROM acetate.clean_coverage(%s)"
    assert sum(area for _, area in db(cleaned, both)) == 16
    for function in ("check_coverage", "clean_coverage"):
        with pytest.raises(Exception, match="id 4 has points or lines"):
            db(f"SELECT * FROM acetate.{function}(%s)", "SELECT 4, gis.ST_Point(0, 0)")
    with pytest.raises(Exception, match="fill_gaps needs"):
        db("SELECT * FROM acetate.overlay(%s, %s, 'union', fill_gaps => true)", *queries)


def test_lines_points_and_arcs(db):
    db("SET search_path = public, gis")
    road = "SELECT 1, 'SRID=32632;LINESTRING Z (6 1 0, 0 1 6)'::geometry AS g"
    parcels = "SELECT gid, geom FROM a"
    assert db(
        "SELECT fid_2, ST_AsText(geom) FROM acetate.overlay(%s, %s, 'intersection')", road, parcels
    ) == [(20, "MULTILINESTRING Z ((6 1 0,4 1 2))"), (10, "MULTILINESTRING Z ((4 1 2,0 1 6))")]
    db("SELECT acetate.create_overlay('r', %s, %s, 'identity')", road, parcels)
    assert db("SELECT length FROM r_history WHERE input = 1 ORDER BY 1") == [(2,), (4,)]
    assert db(
        "SELECT left_face, right_face, fids FROM acetate.borders(ARRAY[%s]) WHERE right_face > 0",
        parcels,
    ) == [(1, 2, [10, 20])]
    rims = "SELECT gid, ST_Boundary(geom) FROM a"
    assert db("SELECT ST_Area(geom) FROM acetate.polygonize(%s)", rims) == [(8,), (4,)]
    of_two = "SELECT ST_AsText(acetate.{}(%s::geometry, %s::geometry))"
    assert (
        db(of_two.format("intersection"), "LINESTRING (0 0, 2 2)", "LINESTRING (0 2, 2 0)")[0][0]
        .replace("((", "(")
        .replace("))", ")")
        == "MULTIPOINT(1 1)"
    )
    disc = "CURVEPOLYGON (CIRCULARSTRING (0 0, 2 0, 0 0))"
    assert db(of_two.format("union"), disc, "LINESTRING (1 0, 3 0)")[0][0].endswith(
        "MULTICURVE((2 0,3 0)))"
    )


def test_buffers_that_lie_deep(db):
    db(
        "SET search_path = public, gis; CREATE TABLE discs AS SELECT i, ST_Buffer(ST_SetSRID("
        "ST_Point(3 * sin(i), 3 * sin(i * i)), 32632), 1) AS geom FROM generate_series(1, 3000) i"
    )
    ((ours, theirs, less),) = db(
        "SELECT ST_Area(acetate.union_agg(geom)), ST_Area(ST_Union(geom)), "
        "ST_Area(ST_Difference((SELECT geom FROM b), ST_Union(geom))) FROM discs"
    )
    assert ours == pytest.approx(theirs)
    assert db(ROWS, B, "TABLE discs", "difference") == [(7, None, pytest.approx(less))]
