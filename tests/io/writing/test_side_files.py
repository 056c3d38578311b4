"""Datasets of several files: what is replaced, what is removed, and how they reach their place."""
import os
import re
import subprocess
from pathlib import Path

import pytest
from layers import PROGRAM, overlay, read, refuse, run, snapshot, succeed

SIDE_FILES = {
    "out.shp": "qix sbn idm ind ain tree.atx shp.aux.xml QPJ",
    "out.tab": "ind",
    "out.gml": "gfs",
    "out.csv": "csvt prj",
}


def traced(fault, *arguments):
    """Runs the program with a fault injected into its system calls."""
    command = ["strace", "-f", "-o", "/dev/null", "-e", "inject=" + fault, PROGRAM, *arguments]
    return subprocess.run(command, capture_output=True, text=True)


@pytest.mark.parametrize(
    "output, stray",
    [("a1.shp", "a1.dbf"), ("a.tab", "a.dat"), ("a.mif", "a.mid"), ("a.gml", "a.xsd")]
    + [("c.csv", "c.csvt"), ("c.dbf", "c.shp"), ("c.fgb", "c_history.csv")],
)
def test_no_file_is_replaced_unasked(pair, output, stray):
    Path(stray).write_text("field notes\n")
    assert stray in refuse("union", *pair, "-o", output)


def test_a_strangers_table_is_not_replaced_even_on_request(pair):
    Path("out_history.csv").write_text("year,event\n1291,founded\n")
    assert "not Acetate's" in refuse("union", *pair, "-o", "out.shp", "--overwrite")


@pytest.mark.parametrize("output", SIDE_FILES)
def test_nothing_of_the_old_dataset_stays(pair, output):
    succeed("union", *pair, "-o", output)
    for bystander in ("out.qml", "out.v2.tree.atx", "output.prj"):
        Path(bystander).touch()
    files = sorted(os.listdir())
    for extension in SIDE_FILES[output].split():
        Path("out." + extension).touch()
    succeed("clip", *pair, "-o", output, "--overwrite")
    assert sorted(os.listdir()) == files


@pytest.mark.parametrize(
    "output, others", [("o.csv", "o.shp o.prj"), ("o.csv", "o.asc o.prj"), ("o.xml", "o.gml o.xsd")]
)
def test_another_dataset_keeps_its_side_files(pair, output, others):
    for name in others.split():
        Path(name).touch()
    succeed("union", *pair, "-o", output, "--overwrite")
    assert set(others.split()) <= set(os.listdir())


@pytest.mark.parametrize("extension", "gpkg shp fgb geojson csv sqlite gdb gml kml tab".split())
def test_an_empty_result_takes_the_place_of_the_old_one(pair, extension):
    assert len(overlay("union", *pair, output="out." + extension)) == 7
    assert overlay("union", *pair, "--where", "0", output="out." + extension) == []


@pytest.mark.parametrize("links", ["", "link,linkat:error=EPERM"])
def test_a_failed_rename_is_undone(pair, links):
    overlay("union", *pair, output="out.shp")
    Path("out.qix").touch()
    before = snapshot()
    more = ["-e", "inject=" + links] if links else []
    for step in range(1, 10):
        fault = ["-e", f"inject=rename:error=EIO:when={step}", *more]
        arguments = [PROGRAM, "clip", *pair, "-o", "out.shp", "--overwrite"]
        assert subprocess.run(["strace", "-f", "-o", "/dev/null", *fault, *arguments]).returncode
        assert snapshot() == before


def test_the_draft_of_a_killed_run_never_replaces_newer_edits(pair):
    overlay("union", *pair, output="out.shp")
    killed = traced("rename:signal=KILL:when=4", "clip", *pair, "-o", "out.shp", "--overwrite")
    assert killed.returncode != 0
    Path("out.shp").write_text("edited since")
    assert run("union", "missing.shp", "-o", "out.shp", "--overwrite").returncode == 1
    assert Path("out.shp").read_text() == "edited since" and not list(Path().glob(".*"))


@pytest.mark.parametrize("output", ["out.fgb", "out.shp", "out.gdb"])
@pytest.mark.parametrize(
    "lack",
    [
        "flock:error=ENOSYS",
        "chmod,fchmodat,chown,fchownat:error=EPERM",
        "link,linkat:error=EPERM",
        "renameat2:error=EINVAL",
    ],
)
def test_a_file_system_that_lacks_a_call(pair, output, lack):
    for rows, condition in ((2, "1"), (1, "tree = 'oak'")):
        done = traced(lack, "union", pair[0], "--where", condition, "-o", output, "--overwrite")
        assert done.returncode == 0, done.stderr
        assert len(read(output)) == rows and not list(Path().glob(".*"))


def test_a_file_system_without_any_lock(pair, tmp_path_factory):
    mock = tmp_path_factory.mktemp("mock") / "no_locks.so"
    source = "".join(f"int {f}() {{ errno = ENOLCK; return -1; }}" for f in ("flock", "fcntl"))
    compiler = ["cc", "-include", "errno.h", "-shared", "-fPIC", "-xc", "-", "-o", mock]
    subprocess.run(compiler, input=source.encode(), check=True)
    done = run("union", pair[0], "-o", "out.shp", env=os.environ | {"LD_PRELOAD": str(mock)})
    assert done.returncode == 0, done.stderr
    assert len(read("out.shp")) == 2 and not list(Path().glob(".*"))


@pytest.mark.parametrize("output", ["out.gpkg", "out.shp"])
def test_the_folder_is_synced_after_the_last_rename(pair, output):
    trace = ["strace", "-fy", "-o", "calls", "-e", "trace=fsync,rename,renameat,renameat2"]
    subprocess.run([*trace, PROGRAM, "union", *pair, "-o", output], check=True)
    *_, renamed, synced = re.findall(r"(\w+)\((.*)\) += 0", Path("calls").read_text())
    assert renamed[0].startswith("rename") and output in renamed[1]
    assert synced[0] == "fsync" and synced[1].endswith(f"<{Path.cwd()}>")
