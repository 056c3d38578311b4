import os
import signal
import socket
import subprocess
import sys
import time

import pytest
from layers import BUILD, PROGRAM, areas, box, overlay, read, refuse, run, succeed, write

TYPED = r"""
CREATE TYPE mood AS ENUM ('calm');
CREATE TABLE "odd ""name" (
  id serial PRIMARY KEY, "a;b" varchar(9), flag bool, money numeric(10, 2), exact numeric, day date,
  at timestamptz, local timestamp, raw bytea, tags text[], grid int[], doc jsonb, m mood, r real,
  geom gis.geometry);
INSERT INTO "odd ""name" VALUES
  (1, E'é\t\\N\n', true, 12.5, 0.123456789012345678901, '2024-02-29',
   '2024-01-01 01:02:03.000004+02',
   '2024-01-01 01:02', '\x00ff', ARRAY['x"\', NULL], '{{1,2},{3,4}}', '{"k": "\n"}', 'calm', 0.1,
   gis.ST_MakeEnvelope(0, 0, 1, 1, 2056));
INSERT INTO "odd ""name" (id, geom) VALUES (2, gis.ST_MakeEnvelope(2, 0, 3, 1, 2056));
"""
TABLES = "SELECT tablename FROM pg_tables WHERE schemaname = 'public' ORDER BY 1"


def test_tables_and_queries_in(db):
    rows = overlay(
        "intersection",
        db.table("public.a"),
        f"PG:dbname={db.name}|query=SELECT id + 1, geom, upper(name) AS loud FROM b;",
    )
    assert areas(rows, "fid_1", "fid_2", "name", "loud") == {
        (10, 8, "west", "WOOD"): 2,
        (20, 8, "east", "WOOD"): 4,
    }
    assert "public.a, public.b" in refuse("union", db.url, "-o", "x.gpkg")


def test_a_table_without_a_key_gets_a_notice(db):
    db("CREATE TABLE loose AS SELECT name, geom FROM a")
    (notice,) = succeed("union", db.table("loose"), "-o", "out.gpkg")["notices"]
    assert "no integer primary key" in notice


def test_tables_out_have_keys_an_index_and_statistics(db):
    file = write("c.gpkg", [box(1, 0, 5, 1)], {"xmin": [1.5]})
    succeed("intersection", db.table("a"), file, "-o", db.table("o"), "--verify")
    assert db("SELECT fid_1, fid_2, xmin_1, gis.ST_Area(geom), gis.ST_SRID(geom) FROM o") == [
        (10, 1, 1.5, 3, 32632),
        (20, 1, 1.5, 1, 32632),
    ]
    assert db("SELECT count(*), sum(share) FROM o_history WHERE input = 2") == [(2, 1)]
    assert db("SELECT count(*) FROM pg_indexes WHERE tablename LIKE 'o%'") == [(4,)]
    assert db("SELECT reltuples FROM pg_class WHERE relname = 'o'") == [(2,)]
    assert "add --overwrite" in refuse("union", file, "-o", db.url, "--layer", "o")
    succeed("union", file, "-o", db.url, "--layer", "public.o", "--overwrite", "--no-history")
    assert db(TABLES) == [("a",), ("b",), ("o",), ("o_inputs",)]


def test_types_and_values_survive(db):
    db(TYPED)
    succeed("union", db.table('odd "name'), "-o", db.table('public.o"; DROP TABLE a; --'))
    columns = (
        "SELECT attname, format_type(atttypid, atttypmod) FROM pg_attribute WHERE attrelid = "
        "%s::regclass AND attnum > 0 AND attname !~ 'id$|^fid|^count|^geom' ORDER BY attnum"
    )
    source, result = '"odd ""name"', '"o""; DROP TABLE a; --"'
    assert db(columns, source) == db(columns, result)
    values = (
        'SELECT ("a;b", flag, money, exact, day, at, local, raw, tags, grid, doc, m, r)::text FROM '
    )
    assert db(values + source) == db(values + result)


def test_geography_stays_geography(db):
    db(
        "CREATE TABLE g AS SELECT 1 AS id, "
        "'POLYGON((170 0, -170 0, 175 9, 170 0))'::gis.geography AS g"
    )
    succeed("union", db.table("g"), "-o", db.table("o"))
    assert db("SELECT pg_typeof(geom)::text, gis.ST_NumGeometries(geom::gis.geometry) FROM o") == [
        ("gis.geography", 2)
    ]


def test_passwords_are_never_shown(db):
    secret, user = os.environ["PGPASSWORD"], os.environ["PGUSER"]
    url = f"postgresql://{user}:{secret}@localhost:{os.environ['PGPORT']}/{db.name}"
    for arguments in (
        [url + "|layername=a", "-o", url + "|layername=o", "--json"],
        [url + "|layername=gone", "-o", "x.gpkg"],
        [f"PG:password={secret} {secret}", "-o", "x.gpkg"],
    ):
        done = run("union", *arguments)
        assert secret not in (done.stdout + done.stderr)
    assert secret not in str(db("TABLE o_inputs"))


@pytest.mark.parametrize(
    "trouble", ["RAISE 'refused'", "PERFORM pg_terminate_backend(pg_backend_pid())"]
)
def test_a_failed_write_leaves_the_database_as_it_was(db, trouble):
    succeed("union", db.table("a"), "-o", db.table("o"))
    before = db("TABLE o"), db(TABLES)
    db(
        f"""CREATE FUNCTION trouble() RETURNS event_trigger LANGUAGE plpgsql AS $$
           BEGIN {trouble}; PERFORM pg_sleep(1); END $$;
           CREATE EVENT TRIGGER late ON ddl_command_end WHEN TAG IN ('CREATE INDEX')
           EXECUTE FUNCTION trouble()"""
    )
    refuse("union", db.table("b"), "-o", db.table("o"), "--overwrite")
    assert (db("TABLE o"), db(TABLES)) == before


def test_a_connection_cut_amid_the_rows_leaves_nothing(db):
    strips = (
        "SELECT i, gis.ST_Rotate(gis.ST_MakeEnvelope(-9e3, i, 9e3, i + 0.5), i % 2) "
        "FROM generate_series(1, 600) AS i"
    )
    with subprocess.Popen(
        [PROGRAM, "union", db.table(strips), "-o", db.table("o")], stderr=subprocess.PIPE, text=True
    ) as process:
        while process.poll() is None and not db(
            "SELECT pg_terminate_backend(pid) FROM pg_stat_progress_copy WHERE command = "
            "'COPY FROM' AND tuples_processed > 0"
        ):
            time.sleep(0.005)
        assert process.wait() == 1 and "acetate: error" in process.stderr.read()
    assert db(TABLES) == [("a",), ("b",)]


def test_a_role_without_rights_is_told_so(db):
    db(f"CREATE ROLE {db.name} LOGIN PASSWORD 'open'")
    url = f"postgresql://{db.name}:open@/{db.name}|layername=a"
    assert "permission denied for table a" in refuse("union", url, "-o", "x.gpkg")


def test_far_dates_are_kept(db):
    db(
        "CREATE TABLE d AS SELECT id, geom, 'infinity'::date AS day, "
        "'0044-03-15 BC'::timestamp AS at FROM b"
    )
    succeed("union", db.table("d"), "-o", db.table("out"))
    assert db("SELECT day::text, at::text FROM out") == [("infinity", "0044-03-15 00:00:00 BC")]


def test_lines_and_arcs_go_to_tables_of_their_own(db):
    road = "SELECT 1, 'SRID=32632;CIRCULARSTRING M (0 1 0, 1 2 1, 2 1 2)'::gis.geometry"
    arguments = db.table("a"), f"{db.url}|query={road}", "-o", db.table("r"), "--arcs", "--borders"
    succeed("union", *arguments)
    assert db("SELECT gis.ST_AsText(geom) FROM r_lines LIMIT 1")[0][0].startswith(
        "MULTICURVE M (CIRC"
    )
    succeed("union", db.table("a"), "-o", db.table("r"), "--overwrite")
    assert db("SELECT to_regclass('r_lines'), to_regclass('r_borders')") == [(None, None)]


WAITING = (
    "SELECT count(*) FROM pg_stat_activity WHERE datname = current_database() "
    "AND wait_event_type IN ('Timeout', 'Lock')"
)
SLOW = "SELECT id, geom FROM b, pg_sleep(600)"


def interrupt_while_waiting(db, command):
    """Returns the last line of the command's errors, once its statement has ended too."""
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        while db(WAITING) == [(0,)]:
            assert process.poll() is None, process.stderr.read()
        process.send_signal(signal.SIGINT)
        errors = process.communicate(timeout=30)[1]
    deadline = time.monotonic() + 30
    while db(WAITING) != [(0,)]:
        assert time.monotonic() < deadline
    return errors.splitlines()[-1]


def test_ctrl_c_cancels_a_query(db):
    command = [PROGRAM, "union", db.table("a"), db.table(SLOW), "-o", "out.gpkg"]
    assert interrupt_while_waiting(db, command) == "acetate: error: cancelled"
    assert os.listdir() == []


def test_ctrl_c_cancels_a_query_from_python(db):
    inputs = [db.table("a"), db.table(SLOW)]
    script = f"import sys; sys.path.insert(0, {str(BUILD / 'python')!r}); import acetate\n"
    script += f"acetate.run('union', {inputs!r}, 'out.gpkg')"
    assert interrupt_while_waiting(db, [sys.executable, "-B", "-c", script]) == "KeyboardInterrupt"


def test_ctrl_c_ends_a_wait_for_a_locked_table(db):
    succeed("union", db.table("a"), "-o", db.table("o"))
    reader = db.another()
    reader("BEGIN; TABLE o")
    command = [PROGRAM, "union", db.table("b"), "-o", db.table("o"), "--overwrite"]
    assert interrupt_while_waiting(db, command) == "acetate: error: cancelled"
    assert db("SELECT count(*) FROM o") == [(2,)]


def test_ctrl_c_ends_a_wait_for_a_server_that_never_answers():
    with socket.create_server(("127.0.0.1", 0)) as mute:
        url = f"postgresql://127.0.0.1:{mute.getsockname()[1]}/db|layername=a"
        command = [PROGRAM, "union", url, "-o", "out.gpkg"]
        with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
            with mute.accept()[0]:
                process.send_signal(signal.SIGINT)
                assert process.communicate(timeout=30)[1] == "acetate: error: cancelled\n"


def test_a_small_clip_of_a_table_uses_its_index(db):
    db(
        "CREATE TABLE big AS SELECT i AS id, gis.ST_MakeEnvelope(i % 200, i / 200, i % 200 + 1, "
        "i / 200 + 1, 32632) AS geom FROM generate_series(0, 29999) AS i; "
        "ALTER TABLE big ADD PRIMARY KEY (id); CREATE INDEX ON big USING gist (geom); ANALYZE big"
    )
    site = write("site.gpkg", [box(50.5, 50.5, 51.5, 51.5)])
    assert succeed("clip", db.table("big"), site, "-o", "out.gpkg")["inputs"][0]["features"] == 5
    assert areas(read("out.gpkg"), "fid_1") == {(i,): 0.25 for i in (10050, 10051, 10250, 10251)}
