"""Cancels, terminations and lost clients end one query or session, and never the server.

ACETATE_ROUNDS is how many times each function is interrupted, and ACETATE_SEED picks the moments.
"""

import collections
import os
import random
import select
import time
from pathlib import Path

import psycopg2
import psycopg2.extensions
import pytest

ROUNDS = int(os.environ.get("ACETATE_ROUNDS", 4))
SEED = os.environ.get("ACETATE_SEED", "1")
PATIENCE = 60  # Seconds after which something is taken to hang.

# Each table has enough vertices for threads to be used.
LAYERS = """
CREATE TABLE discs AS SELECT i AS id, gis.ST_Buffer(gis.ST_Point(i % 26, i / 26), 0.6) AS geom,
  i AS value FROM generate_series(1, 650) AS i;
CREATE TABLE moved AS SELECT id, gis.ST_Translate(geom, 0.3, 0.2) AS geom FROM discs;
CREATE TABLE pair AS SELECT (SELECT gis.ST_Multi(gis.ST_Collect(geom)) FROM discs) AS one,
                            (SELECT gis.ST_Multi(gis.ST_Collect(geom)) FROM moved) AS other;
"""
CALLS = {
    "overlay": "count(*) FROM acetate.overlay('TABLE discs', 'TABLE moved')",
    "overlay_many": "count(*) FROM acetate.overlay('{TABLE discs, TABLE moved}'::text[], "
    "tolerance => 0.001, min_area => 0.001)",
    "borders": "count(*) FROM acetate.borders(ARRAY['TABLE discs'], grid => 0.001)",
    "polygonize": "count(*) FROM acetate.polygonize('SELECT id, gis.ST_Boundary(geom) FROM discs')",
    "check_coverage": "count(*) FROM acetate.check_coverage('TABLE discs')",
    "clean_coverage": "count(*) FROM acetate.clean_coverage('TABLE discs')",
    "interpolate": "count(*) FROM acetate.interpolate('TABLE discs', 'TABLE moved')",
    "create_overlay": "acetate.create_overlay('o', 'TABLE discs', 'TABLE discs')",
    "intersection": "acetate.intersection(one, other) IS NULL FROM pair",
    "union": "acetate.union(one, other) IS NULL FROM pair",
    "difference": "acetate.difference(one, other) IS NULL FROM pair",
    "symdiff": "acetate.symdiff(one, other) IS NULL FROM pair",
    "union_agg": "acetate.union_agg(geom::gis.geography) IS NULL FROM discs",
}

# Half a billion crossings, so the sweep goes on until it is stopped or runs out of memory.
ENDLESS = (
    "SELECT count(*) FROM acetate.overlay(ARRAY['SELECT i, "
    "gis.ST_Rotate(gis.ST_MakeEnvelope(-9e4, i, 9e4, i + 0.5), i % 2) "
    "FROM generate_series(1, 24000) AS i'])"
)


class Victim:
    """A session whose queries run while the test goes on."""

    def __init__(self, db, threads):
        self.connection = psycopg2.connect(dbname=db.name, async_=True)
        self.finish()
        self.pid = self.connection.get_backend_pid()
        self.cursor = self.connection.cursor()
        self.run(f"SET acetate.max_threads = {threads}; SELECT gis.ST_Point(0, 0)")

    def start(self, sql):
        self.cursor.execute(sql)

    def finish(self):
        while (state := self.connection.poll()) != psycopg2.extensions.POLL_OK:
            files = [self.connection]
            waits = ([], files) if state == psycopg2.extensions.POLL_WRITE else (files, [])
            assert any(select.select(*waits, [], PATIENCE)), "the backend hangs"

    def run(self, sql):
        self.start(sql)
        self.finish()

    def outcome(self):
        try:
            self.finish()
        except psycopg2.errors.QueryCanceled:
            return "cancelled"
        except (psycopg2.OperationalError, psycopg2.InterfaceError):
            return "terminated"
        return "finished"

    def wait_for_exit(self):
        """The process is gone only once the postmaster has seen how it ended."""
        wait_until(lambda: not Path(f"/proc/{self.pid}").exists())


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline, "the backend hangs"
        time.sleep(0.002)


def kilobytes_of(pid):
    return int(Path(f"/proc/{pid}/statm").read_text().split()[1]) * os.sysconf("SC_PAGESIZE") >> 10


def sweeping(db, threads, setting="client_connection_check_interval = 20"):
    """A session that is in the engine: nothing else makes it grow by so much."""
    victim = Victim(db, threads)
    victim.run(f"SET {setting}")
    before = kilobytes_of(victim.pid)
    victim.start(ENDLESS)
    wait_until(lambda: kilobytes_of(victim.pid) > before + 100_000)
    return victim


@pytest.mark.parametrize("function", CALLS)
def test_interrupts_at_random_moments_never_restart_the_server(db, function):
    db(LAYERS)
    call = f"BEGIN; SELECT {CALLS[function]}; ROLLBACK"
    db(call)
    began = time.monotonic()
    db(call)
    duration = time.monotonic() - began
    chance, outcomes = random.Random(SEED + function), collections.Counter()
    for number in range(ROUNDS):
        victim = Victim(db, threads=1 if number % 8 in (2, 3) else 2)
        victim.start(call)
        time.sleep(chance.uniform(0, duration))
        db(f"SELECT pg_{'terminate' if number % 2 else 'cancel'}_backend(%s)", victim.pid)
        outcome = victim.outcome()
        outcomes[outcome] += 1
        assert outcome in ("finished", "terminated" if number % 2 else "cancelled")
        if outcome == "cancelled":
            victim.run("ROLLBACK")
            victim.run("SELECT acetate.union_agg(geom) FROM a")
        victim.connection.close()
        victim.wait_for_exit()
        # A restart ends every session, so this one would be gone.
        assert db("SELECT to_regclass('o')") == [(None,)]
    print(function, dict(outcomes))


@pytest.mark.parametrize("threads", [1, 2])
def test_a_lost_client_stops_the_engine(db, threads):
    victim = sweeping(db, threads)
    victim.connection.close()
    sizes = []

    def has_ended():
        try:
            sizes.append(kilobytes_of(victim.pid))
        except (FileNotFoundError, ProcessLookupError):
            return True
        return False

    wait_until(has_ended)
    assert max(sizes, default=0) < 1_000_000  # Left alone, it grows to the cap of 2 GB.
    assert db("SELECT 1") == [(1,)]


@pytest.mark.parametrize("threads", [1, 2])
def test_drop_database_elsewhere_does_not_wait_for_the_engine(db, threads):
    db(f"CREATE DATABASE {db.name}_doomed TEMPLATE template0")
    db("CHECKPOINT")
    victim = sweeping(db, threads)
    db(f"DROP DATABASE {db.name}_doomed")
    db("SELECT pg_cancel_backend(%s)", victim.pid)
    assert victim.outcome() == "cancelled"


@pytest.mark.parametrize("threads", [1, 2])
def test_a_fatal_error_amid_the_work_ends_only_its_session(db, threads):
    # This setting makes the cancel a FATAL error, which exits without unwinding the stack.
    victim = sweeping(db, threads, "exit_on_error = on")
    db("SELECT pg_cancel_backend(%s)", victim.pid)
    assert victim.outcome() != "finished"
    victim.wait_for_exit()
    assert db.another()("SELECT 1") == db("SELECT 1")


def test_a_long_message_is_clipped_between_characters(db):
    db.connection.set_client_encoding("LATIN1")
    for start in ("", "x"):
        code, message = db.error("SELECT acetate.overlay('', '', %s)", start + "é" * 600)
        assert code == "22023" and "éé" in message
