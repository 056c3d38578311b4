"""Each fault is caused for real. It must give a clear error or a whole result, and harm nothing."""
import os
import resource
import signal
import sqlite3
import struct
import subprocess
import time
from contextlib import closing
from pathlib import Path

import pytest
from layers import PROGRAM, box, overlay, query, read, refuse, run, snapshot, succeed, write

FORMATS = ["out.gpkg", "out.shp", "out.geojson", "out.fgb"]


def strips(count):
    """Two layers whose crossings grow with the square of their size."""
    return (
        write("rows.gpkg", [box(0, i, count, i + 0.5) for i in range(count)]),
        write("columns.gpkg", [box(i, 0, i + 0.5, count) for i in range(count)]),
    )


def start(*arguments):
    return subprocess.Popen([PROGRAM, *map(str, arguments)], stderr=subprocess.PIPE, text=True)


def wait_for(pattern, process):
    while not list(Path().glob(pattern)):
        assert process.poll() is None, process.stderr.read()


def count(path):
    return (
        query(path, "SELECT count(*) FROM out")[0][0]
        if path.endswith(".gpkg")
        else (os.path.getsize("out.shx") - 100) // 8
    )


@pytest.mark.parametrize("output", ["out.gpkg", "out.shp"])
def test_a_kill_at_any_moment_leaves_a_whole_result_and_no_lasting_litter(pair, output):
    inputs = strips(150)
    write("out.gpkg", [box(0, 0, 1, 1)], layer="other")
    began = time.monotonic()
    succeed("intersection", *inputs, "-o", output)
    seconds, files = time.monotonic() - began, sorted(os.listdir())
    killed = 0
    for moment in range(1, 13):
        succeed("union", *pair, "-o", output, "--overwrite")
        assert sorted(os.listdir()) == files
        process = start("intersection", *inputs, "-o", output, "--overwrite")
        time.sleep(seconds * moment / 12)
        process.kill()
        killed += process.wait() != 0
        assert count(output) in (7, 150**2)
        assert (
            query("out.gpkg", "PRAGMA integrity_check") == [("ok",)]
            and len(read("out.gpkg", "other")) == 1
        )
    assert killed


def test_the_next_run_finishes_the_renames_of_a_killed_one(pair):
    overlay("union", *pair, output="out.shp")
    inject = "strace -f -o /dev/null -e inject=rename,renameat,renameat2:signal=KILL:when=4".split()
    assert (
        subprocess.run([*inject, PROGRAM, "clip", *pair, "-o", "out.shp", "--overwrite"]).returncode
        != 0
    )
    assert "already exists" in run("union", *pair, "-o", "out.shp").stderr
    assert len(overlay("union", "out.shp", "--rows", "combinations")) == 2 and not list(
        Path().glob(".*")
    )


def test_ctrl_c_stops_a_run_that_a_second_may_not_join(pair):
    inputs = strips(700)
    overlay("union", *pair)
    before = snapshot()
    process = start("union", *inputs, "-o", "out.gpkg", "--overwrite")
    wait_for(".out-gpkg.acetate/draft", process)
    process.send_signal(signal.SIGSTOP)
    assert (
        "another run is writing it" in run("union", *pair, "-o", "out.gpkg", "--overwrite").stderr
    )
    process.send_signal(signal.SIGINT)
    process.send_signal(signal.SIGCONT)
    assert (process.wait(), process.stderr.read().splitlines()[-1]) == (
        1,
        "acetate: error: cancelled",
    )
    assert snapshot() == before


@pytest.mark.parametrize("output", [*FORMATS, "out.csv"])
def test_a_full_disk(pair, output):
    os.mkdir("small")
    script = f"""mount -t tmpfs -o size=600k tmpfs small && cd small &&
        "$0" union ../{pair[0]} -o {output} && before=$(ls -A; cat *|cksum) &&
        ! "$0" union ../$1 ../$2 -o {output} --overwrite &&
        [ "$before" = "$(ls -A; cat *|cksum)" ]"""
    done = subprocess.run(
        ["unshare", "-rm", "sh", "-c", script, PROGRAM, *strips(60)], capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    assert "space" in done.stderr.splitlines()[-1] or "full" in done.stderr.splitlines()[-1]


def test_a_read_only_folder(pair):
    os.chmod(".", 0o555)
    without_privilege = ["setpriv", "--bounding-set=-dac_override"] if os.geteuid() == 0 else []
    done = subprocess.run(
        [*without_privilege, PROGRAM, "union", *pair, "-o", "out.gpkg"],
        capture_output=True,
        text=True,
    )
    os.chmod(".", 0o755)
    assert done.returncode == 1 and "out.gpkg: cannot be written (Permission denied)" in done.stderr


@pytest.mark.parametrize("name", ["a.gpkg", "a.shp", "a.shx", "a.dbf", "a.geojson", "a.fgb"])
def test_a_truncated_input_is_never_a_shorter_layer(name):
    layer = name.replace("shx", "shp").replace("dbf", "shp")
    write(layer, [box(i, 0, i + 1, 1) for i in range(300)], {"n": list(range(300))})
    whole = Path(name).read_bytes()
    record = {"a.shx": 8, "a.shp": 136, "a.fgb": 0}.get(name, 4096 * (name == "a.gpkg"))
    for size in {len(whole) // 2, len(whole) * 9 // 10, len(whole) - (record or 9)}:
        Path(name).write_bytes(whole[:size])
        done = run("union", layer, "-o", "out.gpkg", "--overwrite")
        assert (done.returncode == 1 and layer in done.stderr) or len(read("out.gpkg")) == 300


@pytest.mark.parametrize("output", FORMATS)
def test_an_output_that_is_also_an_input(pair, output):
    overlay("union", *pair, output=output)
    assert "--overwrite" in refuse("clip", output, pair[0], "-o", output)
    assert sum(row.shape.Area() for row in overlay("clip", output, pair[0], output=output)) == 12


def test_an_input_that_another_program_has_locked(pair):
    other = sqlite3.connect(pair[1], isolation_level=None)
    other.execute("BEGIN EXCLUSIVE")
    done = run("union", *pair, "-o", "x.gpkg", env=os.environ | {"SQLITE_BUSY_TIMEOUT": "100"})
    assert done.returncode == 1 and "another program" in done.stderr

    # GDAL cannot be told to stop waiting, so this takes the forced exit.
    process = start("union", *pair, "-o", "x.gpkg")
    wait_for(".x-gpkg.acetate/draft", process)
    process.send_signal(signal.SIGINT)
    assert (process.wait(), process.stderr.read()) == (1, "acetate: error: cancelled\n")
    assert not list(Path().glob(".*"))


VRT_LAYER = '<OGRVRTLayer name="{}"><SrcDataSource>{}</SrcDataSource>{}</OGRVRTLayer>'


@pytest.mark.parametrize("declared", ["", "<GeometryType>wkbPolygon</GeometryType>"])
def test_a_layer_that_gdal_cannot_open_is_not_an_empty_one(pair, declared):
    layers = VRT_LAYER.format("gone", "gone.shp", declared), VRT_LAYER.format("a", pair[0], "")
    for name, held in (("one.vrt", layers[:1]), ("two.vrt", layers)):
        Path(name).write_text(f"<OGRVRTDataSource>{''.join(held)}</OGRVRTDataSource>")
    for source in ("one.vrt", "two.vrt|layername=gone"):
        assert "gone.shp" in refuse("union", source, "-o", "x.gpkg")
    refuse("union", "two.vrt", "-o", "x.gpkg")
    assert len(overlay("union", "two.vrt|layername=a")) == 2


@pytest.mark.parametrize(
    "name, part",
    [("a.gdb", "a.gdb/a00000009.gdbtablx"), ("a.gdb", "a.gdb/a00000009.gdbtable")]
    + [("a.tab", "a.dat"), ("a.tab", "a.map"), ("a.mif", "a.mid")]
    + [(name, name) for name in ("a.gml", "a.kml", "a.sqlite", "a.geojsonl", "a.jml")],
)
def test_no_other_format_is_read_short_in_silence(name, part):
    source = write("s.gpkg", [box(i, 0, i + 1, 1) for i in range(300)], {"n": ["x" * 30] * 300})
    subprocess.run(["ogr2ogr", "-nlt", "POLYGON", name, source], check=True)
    os.truncate(part, os.path.getsize(part) // 4 + 3)
    assert name in refuse("union", name, "-o", "out.gpkg")


def test_what_gdal_warns_of_on_opening_is_a_notice(pair):
    with closing(sqlite3.connect(pair[1])) as database:
        database.execute("ALTER TABLE b ADD odd NONSENSE")
    assert any("NONSENSE" in line for line in succeed("union", *pair, "-o", "x.gpkg")["notices"])


def capped():
    resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30))
    resource.setrlimit(resource.RLIMIT_CPU, (30, 30))


def test_quadratic_crossings_are_refused_under_a_cap():
    assert "out of memory" in refuse("union", *strips(20_000), "-o", "out.gpkg", preexec_fn=capped)


def test_combinations_past_the_limit_are_refused():
    layer = write("a.gpkg", [box(0, 0, 1, 1)] * 2000)
    assert "too many combinations" in refuse(
        "union", *[layer] * 3, "-o", "x.gpkg", preexec_fn=capped
    )


def test_the_limits_on_layers_and_nesting(pair):
    assert "at most 250 inputs" in refuse("union", *[pair[0]] * 251, "-o", "x.gpkg")
    assert len(overlay("union", *[pair[0]] * 250)) == 2
    nested = struct.pack("<BII", 1, 7, 1) * 10_000 + struct.pack("<BI2d", 1, 1, 0, 0)
    Path("a.csv").write_text(f"wkt\n{nested.hex()}\n")
    assert "a.csv, line 2" in refuse("union", "a.csv", "-o", "x.gpkg", preexec_fn=capped)
