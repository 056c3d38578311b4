"""What users have made survives an upgrade of the extension, and a dump and restore."""

import subprocess

import pytest

A, B = "SELECT gid, geom, pop FROM public.a", "SELECT id, geom FROM public.b"
MEMBERS = """
SELECT pg_describe_object(classid, objid, 0), obj_description(objid), proacl::text,
       CASE WHEN prokind = 'f' THEN pg_get_functiondef(objid) END
FROM pg_depend JOIN pg_extension AS e ON e.oid = refobjid LEFT JOIN pg_proc AS p ON p.oid = objid
WHERE extname = 'acetate' AND deptype = 'e' ORDER BY 1
"""
VERSION = "SELECT extversion FROM pg_extension WHERE extname = 'acetate'"


@pytest.fixture
def restored(new_database):
    def restore(db):
        copy = new_database("template0")
        dump = subprocess.run(["pg_dump", db.name], check=True, capture_output=True).stdout
        subprocess.run(["psql", "-q", "-v", "ON_ERROR_STOP=1", copy.name], input=dump, check=True)
        return copy

    return restore


def test_version_1_works_and_upgrades_to_a_fresh_version_2(db, new_database, restored):
    db("DROP EXTENSION acetate; CREATE EXTENSION acetate VERSION '1'")
    db("CREATE VIEW pieces AS SELECT * FROM acetate.overlay(%s, %s)", A, B)
    db("CREATE VIEW people AS SELECT * FROM acetate.interpolate(%s, %s)", A, B)
    db("CREATE MATERIALIZED VIEW lines AS SELECT * FROM acetate.borders(ARRAY[%s])", A)
    db("CREATE VIEW whole AS SELECT acetate.union_agg(geom) FROM a")
    db("SELECT acetate.create_overlay('o', %s, %s)", A, B)
    names = ("pieces", "people", "lines", "whole", "o", "o_history")
    before = {name: db(f"TABLE {name}") for name in names}
    assert db(VERSION) == [("1",)] and before["people"] == [(7, 20)] and len(before["o"]) == 4

    db("ALTER EXTENSION acetate UPDATE; REFRESH MATERIALIZED VIEW lines")
    assert db(VERSION) == [("2",)]
    assert db(MEMBERS) == new_database()(MEMBERS)
    db("SELECT acetate.create_overlay('again', %s, %s)", A, B)
    assert db("TABLE again") == before["o"] and db("TABLE again_history") == before["o_history"]
    for database in (db, restored(db)):
        assert {name: database(f"TABLE {name}") for name in names} == before


def test_a_domain_that_rejects_the_nulls_it_would_hold_becomes_its_base_type(db, restored):
    db(
        """CREATE DOMAIN code AS varchar(5) COLLATE "POSIX" NOT NULL;
        CREATE DOMAIN subcode AS code;
        CREATE DOMAIN amount AS numeric(4, 1) CHECK (VALUE IS NOT NULL);
        CREATE DOMAIN positive AS int CHECK (VALUE > 0);
        CREATE FUNCTION label(a jsonb, b jsonb) RETURNS code STRICT LANGUAGE plpgsql
          AS $$ BEGIN RETURN 'both'; END $$"""
    )
    db(
        "SELECT acetate.create_overlay('o', %s, %s, 'identity', merge => 'label(jsonb, jsonb)')",
        "SELECT gid, geom, name::code AS everywhere FROM a",
        "SELECT id, geom, name::subcode, 1::amount, 1::positive FROM b",
    )
    assert db(
        "SELECT attname, format_type(atttypid, atttypmod), attcollation::regcollation::text "
        "FROM pg_attribute WHERE attrelid = 'o'::regclass AND attnum BETWEEN 4 AND 8 "
        "ORDER BY attnum"
    ) == [
        ("everywhere", "code", '"POSIX"'),
        ("name", "character varying(5)", '"POSIX"'),
        ("amount", "numeric(4,1)", "-"),
        ("positive", "positive", "-"),
        ("label", "character varying(5)", '"POSIX"'),
    ]
    assert restored(db)("TABLE o ORDER BY 1") == db("TABLE o ORDER BY 1")


@pytest.mark.parametrize("column", ["t AS extra", "ARRAY[t] AS extra", "'x'::pg_temp.mood"])
def test_a_column_of_a_temporary_type_is_refused(db, column):
    db("CREATE TEMP TABLE t AS TABLE b; CREATE TYPE pg_temp.mood AS ENUM ('x')")
    call = "SELECT acetate.create_overlay('o', %s, %s, in_schema => %s)"
    query = f"SELECT id, geom, {column} FROM t"
    code, message = db.error(call, A, query, "public")
    assert code == "42P16" and "temporary" in message
    assert db(call, A, query, "pg_temp") == [(4,)]
