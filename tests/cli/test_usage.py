import os
import pty
import re
import subprocess

import pytest
from layers import PROGRAM, box, refuse, run, succeed, write

OPERATIONS = "union intersection identity symdiff difference clip update".split()
TOOLS = "dissolve interpolate check clean polygonize explain view".split()
GROUPS = {
    "Options": "--help",
    "Input": "--input-crs --encoding --strict",
    "Output": "--output --layer --overwrite --no-history --verify --rows --contacts --borders "
    "--colour --color",
    "Geometry": "--crs --grid --tolerance --arcs --sphere --oriented --densify",
    "Slivers": "--min-area --min-width --fill-gaps",
    "Gaps": "--max-gap",
    "Attributes": "--field --where --columns --prefix --merge --dissolve --by",
    "Values": "--extensive --intensive --categorical --divide-by --weights",
    "Question (give exactly one)": "--face --point --source",
    "Large jobs": "--max-memory --parts --work-dir",
    "Running": "--threads --json --progress",
}


def test_help_lists_the_commands_and_has_examples():
    done = run("--help")
    assert done.returncode == 0 and "acetate union parcels.shp zones.gpkg" in done.stdout
    assert re.findall(r"^  ([a-z]+)  +[A-Z]", done.stdout, re.M) == OPERATIONS + TOOLS


@pytest.mark.parametrize("command", OPERATIONS + TOOLS)
def test_a_commands_help_is_grouped_and_has_its_own_examples(command):
    sections = dict(re.findall(r"^(\S.*):\n((?:  .*\n)+)", run(command, "--help").stdout, re.M))
    examples = sections.pop("Examples").splitlines()
    assert {tuple(line.split()[:2]) for line in examples} == {("acetate", command)}
    del sections["Positionals"]
    listed = set()
    for heading, text in sections.items():
        options = set(re.findall(r"--[a-z-]+", " ".join(re.findall(r"^  (-\S+)", text, re.M))))
        assert options and options <= set(GROUPS[heading].split())
        listed |= options
    assert set(re.findall(r"--[a-z-]+", " ".join(examples))) <= listed
    assert ("Large jobs" in sections) == (command in OPERATIONS)


@pytest.mark.parametrize(
    "arguments, meant",
    [
        ("onion a.shp -o x.gpkg", "union"),
        ("intersect a.shp b.gpkg -o x.gpkg", "intersection"),
        ("disolve a.shp -o x.gpkg", "dissolve"),
        ("--verison", "--version"),
        ("union a.shp -o x.gpkg --tolerence 1", "--tolerance"),
        ("union a.shp -o x.gpkg --min_area=1", "--min-area"),
        ("union a.shp -o x.gpkg -layer x", "--layer"),
        ("union a.shp --ouput x.gpkg", "--output"),
        ("explain x.gpkg --pont -1,2", "--point"),
        ("union a.shp b.gpkg -o x.gpkg --columns a=tre", "tree"),
        ("union a.shp b.gpkg -o x.gpkg --dissolve rian", "rain"),
        ("interpolate b.gpkg a.shp -o x.gpkg --extensive rainn", "rain"),
        ("union a.shp b.gpkg -o x.gpkg --where b.rian>1", "b.rain"),
        ("union a.shp b.gpkg -o x.gpkg --field wet=rian>1", "rain"),
    ],
)
def test_a_mistyped_operation_option_or_column_gets_the_nearest_name(pair, arguments, meant):
    assert f"(did you mean '{meant}'?)" in refuse(*arguments.split(), status=2)


def test_a_mistyped_layer_gets_the_nearest_name():
    for layer in ("parcels", "zones"):
        write("city.gpkg", [box(0, 0, 1, 1)], layer=layer)
    assert "(did you mean 'zones'?)" in refuse("union", "city.gpkg|layername=zoens", "-o", "x.gpkg")
    assert "'FILE|layername=NAME'" in refuse("union", "city.gpkg|layer=zones", "-o", "x.gpkg")


@pytest.mark.parametrize(
    "arguments, line",
    [
        ("buffer a.shp", "'buffer' is not an operation; see 'acetate --help'"),
        ("view a.shp --sphere", "'--sphere' is not an option of view; see 'acetate view --help'"),
    ],
)
def test_a_name_that_is_like_no_other_gets_no_suggestion(arguments, line):
    assert refuse(*arguments.split(), status=2) == f"acetate: error: {line}"


@pytest.mark.parametrize(
    "arguments, complaint",
    [
        ("", "no operation"),
        ("onion a.shp -o x.gpkg", "'onion' is not an operation"),
        ("union a.shp", "--output is required"),
        ("-o x.gpkg union a.shp", "the operation must come first"),
        ("union a.shp -overwrite -o x.gpkg", "(did you mean '--overwrite'?)"),
        ("union a.shp -o x.gpkg --rows some", "--rows"),
        ("union a.shp -o x.gpkg --threads 0", "--threads"),
        ("union a.shp -o x.gpkg --crs nowhere", "not a known CRS"),
        ("union a.shp -o x.docx", "no format has this extension"),
        ("clip a.shp -o x.gpkg", "second input"),
        ("explain x.gpkg", "Exactly 1 option from"),
        ("explain x.gpkg --face 1 --point 1,2", "Exactly 1 option from"),
        ("check a.shp --parts 2", "across parts"),
        ("polygonize a.shp -o x.gpkg --min-area 1", "second run"),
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
