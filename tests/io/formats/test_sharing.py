"""Acetate is killed at random moments while two other programs edit the same GeoPackage.

ACETATE_ROUNDS sets how often, in each journal mode.
"""
import os
import random
import sqlite3
import subprocess
import sys
import time
from contextlib import closing
from pathlib import Path

import pytest
from layers import PROGRAM, ROOT, box, succeed, write

ROUNDS = int(os.environ.get("ACETATE_ROUNDS", 15))
EDITORS = ("first", "second")


def start_editor(name):
    with open(name + ".log", "w") as log:
        script = ROOT / "tests/support/editor.py"
        return subprocess.Popen(
            [sys.executable, "-B", script, "db.gpkg", name], stdin=subprocess.PIPE, stdout=log
        )


def check(db, possible_rounds):
    """Returns the round whose result the file has."""
    reported = {name: Path(name + ".log").read_text().split("\n")[:-1] for name in EDITORS}
    db.execute("BEGIN")
    assert db.execute("PRAGMA integrity_check").fetchall() == [("ok",)]
    for name in ("out", *EDITORS):
        assert db.execute(f"SELECT rtreecheck('rtree_{name}_geom')").fetchall() == [("ok",)]
        assert db.execute(f"SELECT count(*) FROM {name}").fetchall() == (
            db.execute(f"SELECT count(*) FROM rtree_{name}_geom").fetchall()
        )
    for name, numbers in reported.items():
        assert set(numbers) <= {str(n) for (n,) in db.execute(f"SELECT number FROM {name}")}
    ((found, count),) = db.execute("SELECT turn, count(*) FROM out GROUP BY 1")
    db.execute("COMMIT")
    assert found in possible_rounds and count == 120**2
    return found


@pytest.mark.parametrize("journal", ["DELETE", "WAL"])
def test_the_file_stays_sound_and_has_every_reported_write(journal):
    rows = write("rows.gpkg", [box(0, i, 120, i + 0.5) for i in range(120)])
    columns = write("columns.gpkg", [box(i, 0, i + 0.5, 120) for i in range(120)])
    job = ["intersection", rows, columns, "-o", "db.gpkg", "--layer", "out", "--overwrite"]
    for name in EDITORS:
        write("db.gpkg", [box(0, 0, 1, 1)], {"number": [0]}, layer=name)
    began = time.monotonic()
    succeed(*job, "--field", "turn=0")
    seconds = time.monotonic() - began

    chance, stored, killed = random.Random(journal), 0, 0
    with closing(sqlite3.connect("db.gpkg", isolation_level=None, timeout=60)) as db:
        db.execute(f"PRAGMA journal_mode = {journal}")
        editors = [start_editor(name) for name in EDITORS]
        try:
            while not all(Path(name + ".log").read_text() for name in EDITORS):
                assert all(editor.poll() is None for editor in editors)
                time.sleep(0.02)
            for turn in range(1, ROUNDS + 1):
                process = subprocess.Popen([PROGRAM, *job, "--field", f"turn={turn}"])
                try:
                    process.wait(seconds * chance.uniform(0.3, 1.5))
                    seconds *= 0.95  # The moments follow the length of a run as the load changes.
                except subprocess.TimeoutExpired:
                    process.kill()
                    seconds *= 1.03
                assert process.wait() in (0, -9)
                killed += process.returncode != 0
                stored = check(db, {turn} if process.returncode == 0 else {turn, stored})
        finally:
            for editor in editors:
                editor.stdin.close()
        assert [editor.wait() for editor in editors] == [0, 0]
        check(db, {stored})
    print(f"{journal}: {killed} of {ROUNDS} runs were killed")
    assert killed > 0
