"""A job in parts gives what it gives in one piece."""
import json
import os
import resource
import subprocess
from pathlib import Path

import pytest
from layers import PROGRAM, box, query, read, refuse, run, succeed, write
from patchwork import assert_same_result, patchwork

OPERATIONS = ["union", "intersection", "identity", "symdiff", "difference", "clip", "update"]
SEEDS = int(os.environ.get("ACETATE_SEEDS", 14))


def compare(*arguments, parts):
    def make(name, *more):
        return succeed(*arguments, "-o", name, "--layer", "out", "--overwrite", *more)

    whole = make("whole.gpkg")
    for count in parts:
        summary = make("parts.gpkg", "--parts", count)
        assert summary["parts"]["count"] == count
        assert_same_result("parts.gpkg", "whole.gpkg")
        assert summary["inputs"] == whole["inputs"]
    assert not list(Path().glob(".*"))


@pytest.mark.parametrize("seed", range(SEEDS))
@pytest.mark.parametrize("surface", ["plane", "grid", "sphere"])
def test_any_number_of_parts_gives_the_same_rows(surface, seed):
    options = {
        "plane": [],
        "grid": ["--grid", ["0.25", "0.01"][seed // 2 % 2]],
        "sphere": ["--sphere", *[[], ["--densify", "900km"], ["--oriented"]][seed % 3]],
    }
    compare(
        OPERATIONS[seed % 7],
        *patchwork(seed, 2 + seed // 3 % 2, surface == "sphere"),
        *["--rows", ["combinations", "faces"][seed % 2], *options[surface]],
        parts=[1 + seed % 5, 11 + seed % 20],
    )


def test_rules_apply_across_parts():
    compare(
        *["union", *patchwork(1), "--rows", "faces", "--merge", "a.pop=sum"],
        *["--merge", "b.*=priority:pop", "--where", "area > 0.01", "--prefix", "b=other_"],
        *["--field", "tenths:integer=share(a) * 10 + 0.3"],
        # Only the rows of some parts show that this is text.
        *["--field", "mixed=CASE WHEN area > 3 THEN 'large' ELSE 1 END"],
        parts=[9],
    )


@pytest.mark.parametrize("suffix", [".shp", ".geojson", ".fgb", ".csv"])
def test_every_format_is_streamed(suffix):
    inputs = patchwork(2)
    succeed("union", *inputs, "-o", "whole" + suffix)
    succeed("union", *inputs, "-o", "parts" + suffix, "--parts", 6)
    whole, parts = (
        [(dict(row), row.shape.ExportToWkb()) for row in read(name + suffix)]
        for name in ("whole", "parts")
    )
    assert parts == whole and len(whole) > 50


def test_empty_inputs_give_an_empty_result():
    empty = write("a.gpkg", [None])
    assert succeed("union", empty, empty, "-o", "out.gpkg", "--max-memory", "1G")["rows"] == 0


@pytest.mark.parametrize(
    "options",
    [
        ["--dissolve", "tree"],
        ["--tolerance", "1"],
        ["--min-area", "1"],
        ["--min-width", "1"],
        ["--grid", "1", "--sphere"],
        ["--contacts"],
        ["--borders"],
        ["--arcs"],
        ["--verify"],
    ],
)
def test_what_cannot_be_honoured_is_refused_by_name(pair, options):
    error = refuse("union", *pair, "-o", "x.gpkg", "--max-memory", "1G", *options, status=2)
    assert options[0] in error and "across parts" in error


def test_other_mistakes(pair):
    job = ["union", *pair, "-o", "x.gpkg"]
    assert "takes a size" in refuse(*job, "--max-memory", "lots", status=2)
    assert "no such folder" in refuse(*job, "--parts", 2, "--work-dir", "nowhere")
    line = write("line.gpkg", ["LINESTRING (0 0, 1 1)"])
    assert "fid 1: has points or lines" in refuse("union", line, "-o", "x.gpkg", "--parts", 2)
    bowtie = write("bowtie.gpkg", ["POLYGON ((0 0, 9 1, 9 0, 0 1, 0 0))"])
    assert "1 invalid polygon" in refuse("union", bowtie, "-o", "x.gpkg", "--parts", 2, "--strict")


def kill_after_some_parts(*arguments):
    process = subprocess.Popen([PROGRAM, *map(str, arguments)], stderr=subprocess.DEVNULL)
    while not list(Path().glob(".*.parts/*/3")):
        assert process.poll() is None
    process.kill()
    process.wait()


def test_a_killed_job_resumes_only_on_the_same_data():
    inputs = patchwork(3, features=40)
    job = ["union", *inputs, "-o", "out.gpkg", "--parts", 60, "--overwrite"]
    succeed("union", *inputs, "-o", "whole.gpkg", "--layer", "out")
    kill_after_some_parts(*job)
    assert succeed(*job)["parts"]["resumed"] >= 4
    assert_same_result("out.gpkg", "whole.gpkg")

    kill_after_some_parts(*job)
    os.replace(patchwork(4, 1, features=40)[0], inputs[0])
    assert succeed(*job)["parts"]["resumed"] == 0

    kill_after_some_parts(*job)
    succeed("union", *inputs, "-o", "out.gpkg", "--overwrite")
    assert not list(Path().glob(".*"))


CROSSINGS = 30 * 160**2


@pytest.fixture
def weave():
    """Small inputs with so many crossings that an ordinary run takes over 300 MB."""
    strips = [(200 * patch, i) for patch in range(30) for i in range(160)]
    return (
        write("rows.gpkg", [box(x, i, x + 160, i + 0.5) for x, i in strips]),
        write("columns.gpkg", [box(x + i, 0, x + i + 0.5, 160) for x, i in strips]),
    )


def test_memory_stays_within_the_limit(weave):
    job = [PROGRAM, "intersection", *weave, "-o", "out.gpkg", "--max-memory", "250M"]
    # A child counts the memory of the process that it was forked from, so that must be small.
    done = subprocess.run(["/usr/bin/time", "-f", "%M", *job], capture_output=True, text=True)
    assert done.returncode == 0 and int(done.stderr.split()[-1]) < 250 << 10
    assert query("out.gpkg", "SELECT count(*), sum(area) FROM out_history") == [
        (2 * CROSSINGS, CROSSINGS / 2)
    ]
    assert query(
        "out.gpkg", "SELECT rtreecheck('rtree_out_geom'), count(*) FROM rtree_out_geom"
    ) == [("ok", CROSSINGS)]


def test_a_job_that_does_not_fit_turns_to_parts(weave):
    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (550 << 20, 550 << 20))

    job = ["intersection", *weave, "-o", "out.gpkg", "--threads", 1]
    assert "--dissolve cannot" in refuse(*job, "--dissolve", "fid_1", preexec_fn=cap)
    done = run(*job, "--json", preexec_fn=cap)
    assert "so it runs in parts" in done.stderr
    assert json.loads(done.stdout)["rows"] == CROSSINGS
