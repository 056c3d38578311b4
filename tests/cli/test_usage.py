import os
import pty
import re
import subprocess

import pytest
from layers import PROGRAM, refuse, run, succeed


def test_help_has_examples():
    for arguments in (["--help"], ["union", "--help"]):
        done = run(*arguments)
        assert done.returncode == 0 and "acetate union parcels.shp zones.gpkg" in done.stdout


@pytest.mark.parametrize(
    "arguments, complaint",
    [
        ("", "no operation"),
        ("onion a.shp -o x.gpkg", "'onion' is not an operation"),
        ("union a.shp", "--output is required"),
        ("union a.shp -o x.gpkg --rows some", "--rows"),
        ("union a.shp -o x.gpkg --threads 0", "--threads"),
        ("union a.shp -o x.gpkg --crs nowhere", "not a known CRS"),
        ("union a.shp -o x.docx", "no format has this extension"),
        ("clip a.shp -o x.gpkg", "second input"),
    ],
)
def test_wrong_usage_has_status_2(pair, arguments, complaint):
    assert complaint in refuse(*arguments.split(), status=2)


def test_a_run_ends_with_one_line(pair):
    done = run("union", *pair, "-o", "out.gpkg")
    assert done.stdout == ""
    assert re.fullmatch(
        r"acetate: wrote 7 rows from 4 features to out.gpkg \(layer out\) in .* s\n", done.stderr
    )


def test_json_has_counts_and_seconds(pair):
    summary = succeed("union", *pair, "-o", "out.gpkg")
    assert (summary["rows"], summary["history_rows"]) == (7, 10)
    assert summary["arrangement"] == {"vertices": 15, "edges": 21, "faces": 8}
    assert {"read", "overlay", "write", "total"} <= summary["seconds"].keys()


def test_a_terminal_gets_a_progress_bar(pair):
    ours, theirs = pty.openpty()
    subprocess.run([PROGRAM, "union", *pair, "-o", "out.gpkg"], stderr=theirs, check=True)
    assert re.search(r"\rread +\[[#.]{30}\] +\d+%", os.read(ours, 65536).decode())
