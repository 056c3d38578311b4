import re
import shlex
import subprocess
from pathlib import Path

import pytest
from records import RECORDS, assert_kept, observe


@pytest.mark.parametrize("name", RECORDS)
def test_a_command_does_what_it_did(program, name):
    released = dict(RECORDS[name])
    for command in released.pop("commands"):
        now = observe(program, shlex.split(command))
    assert_kept(now, released)


def test_progress_comes_as_lines(program):
    command = [program, "union", "a.csv", "b.csv", "-o", "out.gpkg", "--progress"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    assert re.search(r"^acetate: progress: [01]\.\d+ \w+", done.stderr, re.M)


def test_no_history_leaves_that_table_out(program):
    now = observe(program, "union a.csv b.csv -o out.gpkg --no-history".split())
    assert now["status"] == 0 and "out_history" not in now["files"]["out.gpkg"]


@pytest.mark.parametrize("option", ["--colour", "--color"])
def test_view_colours_by_a_column(program, option):
    Path("map.svg").write_text("old")
    command = [program, "view", "a.csv", "--output", "map.svg", option, "year", "--overwrite"]
    subprocess.run(command + ["--json", "--progress"], check=True)
    assert ">2010<" in Path("map.svg").read_text()


def test_help_and_version(program):
    assert re.match(r"acetate \d+\.\d+", subprocess.check_output([program, "--version"], text=True))
    for option in ("-h", "--help"):
        assert "intersection" in subprocess.check_output([program, option], text=True)
        assert "--min-area" in subprocess.check_output([program, "union", option], text=True)
