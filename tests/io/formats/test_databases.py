"""Writing into a GeoPackage, SQLite database or File Geodatabase that others also use."""
import os
import signal
import sqlite3
import subprocess
import time
from contextlib import closing
from pathlib import Path

import pytest
from layers import PROGRAM, ROOT, box, overlay, query, read, reference, refuse, run, succeed, write
from osgeo import gdal, ogr
from osgeo_utils.samples import validate_gpkg

OPTIONS = {
    "db.gpkg": [],
    "plain.sqlite": [],
    "spatialite.sqlite": ["-dsco", "SPATIALITE=YES"],
    "db.gdb": ["-f", "OpenFileGDB"],
}
IN_SQLITE = list(OPTIONS)[:3]
IMPATIENT = os.environ | {"SQLITE_BUSY_TIMEOUT": "200"}


def database(name):
    """Has the layers `one` and `two`, which share a third of their areas."""
    for layer, west in (("one", 0), ("two", 2)):
        source = write(f"{layer}.geojson", [box(west, 0, west + 3, 1)], {"k": [1]})
        extra = ["-update"] if os.path.exists(name) else OPTIONS[name]
        gdal.VectorTranslate(name, source, options=[*extra, "-nln", layer, "-nlt", "POLYGON"])
    return [f"{name}|layername=one", f"{name}|layername=two"]


def area(path, layer):
    return sum(row.shape.Area() for row in read(path, layer))


def connect(path, *statements):
    connection = sqlite3.connect(path, isolation_level=None)
    for statement in statements:
        connection.execute(statement).fetchall()
    return connection


@pytest.mark.parametrize("name", OPTIONS)
def test_layers_are_added_and_replaced_and_the_others_kept(name):
    inputs = database(name)
    succeed("intersection", *inputs, "-o", name, "--layer", "both", "--verify")
    succeed("union", *inputs, "-o", name, "--layer", "cut", "--borders")
    assert "add --overwrite" in refuse("difference", *inputs, "-o", name, "--layer", "cut")
    succeed("difference", *inputs, "-o", name, "--layer", "cut", "--overwrite")
    areas = [area(name, layer) for layer in ("one", "two", "both", "cut")]
    assert areas == pytest.approx([3, 3, 1, 2])
    assert ogr.Open(name).GetLayerByName("cut_borders") is None
    for layer, sources in (("both", 2), ("cut", 1)):
        told = run("explain", f"{name}|layername={layer}", "--face", 1)
        assert told.returncode == 0 and told.stdout.count("fid ") == sources, told
    assert sorted(os.listdir()) == sorted([name, "one.geojson", "two.geojson"])


@pytest.mark.parametrize("name", ["My-Out.sqlite", "My-Out.gdb"])
def test_a_name_that_the_driver_changes_is_still_replaced(pair, name):
    assert any("is called" in notice for notice in succeed("union", *pair, "-o", name)["notices"])
    succeed("intersection", *pair, "-o", name, "--overwrite")
    assert len(read(name)) == 3


@pytest.mark.parametrize("name", IN_SQLITE)
@pytest.mark.parametrize("journal", ["DELETE", "WAL"])
def test_an_open_connection_sees_the_result_and_can_still_save(name, journal):
    inputs = database(name)
    os.link(name, "link")
    os.chmod(name, 0o640)
    before = os.stat(name)
    with closing(connect(name, f"PRAGMA journal_mode = {journal}", "CREATE TABLE notes (n)")) as db:
        succeed("union", *inputs, "-o", name, "--layer", "out")
        assert db.execute("SELECT count(*) FROM out").fetchall() == [(3,)]
        db.execute("INSERT INTO notes VALUES (1)")
    assert query(name, "SELECT n FROM notes") == [(1,)]
    assert query(name, "PRAGMA journal_mode") == [(journal.lower(),)]
    assert os.stat(name)[:6] == before[:6]  # Mode, inode, device, links, owner and group.


@pytest.mark.parametrize("name", IN_SQLITE)
@pytest.mark.parametrize("holding", [["BEGIN IMMEDIATE"], ["BEGIN", "SELECT * FROM one"]])
def test_a_lock_is_waited_for_but_not_for_ever(pair, name, holding):
    database(name)
    arguments = [PROGRAM, "union", *pair, "-o", name, "--layer", "out"]
    with closing(connect(name, *holding)):
        done = run(*arguments[1:], env=IMPATIENT)
        assert done.returncode == 1 and "in use by another program" in done.stderr
        cancelled = subprocess.Popen(arguments, stderr=subprocess.PIPE, text=True)
        time.sleep(0.5)
        cancelled.send_signal(signal.SIGINT)
        assert cancelled.wait(5) == 1 and cancelled.stderr.read().endswith("error: cancelled\n")
        patient = subprocess.Popen(arguments)
        time.sleep(0.5)
    assert patient.wait() == 0 and len(read(name, "out")) == 7


def test_replacing_a_layer_reuses_its_pages():
    cells = write("a.gpkg", [box(i, 0, i + 1, 1) for i in range(2000)])
    database("db.gpkg")
    sizes = []
    for _ in range(3):
        succeed("union", cells, "-o", "db.gpkg", "--overwrite")
        sizes.append(os.path.getsize("db.gpkg"))
    assert max(sizes) <= sizes[0] + 4096
    validate_gpkg.check("db.gpkg")


def test_each_crs_keeps_its_meaning():
    crss = [f"+proj=tmerc +lon_0={n} +ellps=GRS80" for n in (1, 2)] + ["EPSG:2056", "EPSG:4979"]
    old = "+proj=tmerc +lon_0=3 +ellps=GRS80"  # It has the number that a new file would give.
    write("db.gpkg", [box(0, 0, 1, 1)], crs=old, layer="old")
    for n, crs in enumerate(crss):
        source = write(f"{n}.gpkg", [box(0, 0, 1, 1)], crs=crs)
        succeed("union", source, "-o", "db.gpkg", "--layer", f"out{n}")
    written = ogr.Open("db.gpkg")
    for n in range(len(crss)):
        source = ogr.Open(f"{n}.gpkg")
        assert written.GetLayerByName(f"out{n}").GetSpatialRef().IsSame(source[0].GetSpatialRef())
        ((blob, srs),) = query(
            "db.gpkg",
            f"SELECT geom, srs_id FROM out{n}, gpkg_geometry_columns WHERE table_name = 'out{n}'",
        )
        assert int.from_bytes(blob[4:8], "little") == srs
    assert written.GetLayerByName("old").GetSpatialRef().IsSame(reference(old))


def test_nothing_describes_a_replaced_layer_any_more(pair):
    dataset = ogr.GetDriverByName("GPKG").CreateDataSource("db.gpkg")
    layer = dataset.CreateLayer("out", options=["GEOMETRY_NAME=shape"])
    layer.SetMetadataItem("AUTHOR", "someone")
    dataset.CreateLayer("other", options=["IDENTIFIER=out_history"]).SetMetadataItem("KEPT", "yes")
    del layer, dataset
    succeed("union", *pair, "-o", "db.gpkg", "--layer", "out", "--overwrite")
    assert query("db.gpkg", "SELECT name FROM sqlite_master WHERE name LIKE '%out_shape%'") == []
    assert query("db.gpkg", "SELECT table_name FROM gpkg_metadata_reference") == [("other",)]
    assert query("db.gpkg", "SELECT metadata LIKE '%KEPT%' FROM gpkg_metadata") == [(1,)]
    validate_gpkg.check("db.gpkg")


def test_tiles_are_never_replaced(pair):
    raster = gdal.GetDriverByName("GPKG").Create("out.gpkg", 1, 1)
    raster.SetGeoTransform([0, 1, 0, 0, 0, -1])
    del raster
    assert "holds tiles" in refuse("union", *pair, "-o", "out.gpkg", "--overwrite")
    succeed("union", *pair, "-o", "out.gpkg", "--layer", "faces")
    assert len(read("out.gpkg", "faces")) == 7 and gdal.Open("out.gpkg").RasterXSize == 1


@pytest.mark.parametrize("name", ["out.gpkg", "out.sqlite"])
def test_an_empty_file_is_an_empty_database(pair, name):
    with closing(connect(name, "SELECT * FROM sqlite_master")) as db:
        succeed("union", *pair, "-o", name)
        assert db.execute("SELECT count(*) FROM out").fetchall() == [(7,)]
    dataset = ogr.Open(name)
    assert dataset[0].GetSpatialRef().GetAuthorityCode(None) == "32632"


def test_a_result_of_the_first_release_is_replaced(pair):
    Path("old.gpkg").write_bytes((ROOT / "tests/formats/output-1.gpkg").read_bytes())
    succeed("union", *pair, "-o", "old.gpkg", "--layer", "result", "--overwrite")
    assert len(read("old.gpkg")) == 7
    validate_gpkg.check("old.gpkg")


def test_a_column_called_rowid_does_not_move_the_next_key():
    succeed("union", write("a.gpkg", [box(0, 0, 1, 1)], {"Rowid": [5000]}), "-o", "out.gpkg")
    assert query("out.gpkg", "SELECT seq FROM sqlite_sequence WHERE name = 'out'") == [(1,)]


def test_the_journal_of_a_killed_writer_is_rolled_back_for_reading():
    inputs = database("db.gpkg")
    script = """import os, sqlite3
db = sqlite3.connect('db.gpkg', isolation_level=None)
db.executescript('PRAGMA cache_size = 1; BEGIN; DROP TABLE one; '
                 'CREATE TABLE big AS SELECT zeroblob(1000000)')
os._exit(0)"""
    subprocess.run(["/usr/bin/python3", "-c", script], check=True)
    assert os.path.getsize("db.gpkg-journal") > 0
    assert succeed("union", *inputs, "-o", "out.gpkg")["rows"] == 3


@pytest.mark.parametrize("trace", ["one.host.1.2.sr.lock", ".ogrtransaction_backup"])
def test_a_geodatabase_in_use_is_left_alone(pair, trace):
    database("db.gdb")
    Path("db.gdb", trace).touch()
    assert trace in refuse("union", *pair, "-o", "db.gdb")


@pytest.mark.parametrize("name, driver", [("db.kml", "LIBKML"), ("db.xlsx", "XLSX")])
def test_other_layers_that_cannot_be_kept_are_not_deleted(pair, name, driver):
    database("db.gpkg")
    gdal.VectorTranslate(name, "db.gpkg", format=driver)
    assert "other layers (two)" in refuse(
        "union", *pair, "-o", name, "--layer", "one", "--overwrite"
    )


def test_a_lone_layer_is_replaced_whatever_its_name(pair):
    gdal.VectorTranslate("out.kml", pair[0], format="LIBKML")
    assert len(overlay("union", *pair, output="out.kml")) == 7


@pytest.mark.parametrize(
    "name, layer",
    [("db.gpkg", "rtree_one_geom"), ("db.gpkg", "rtree_one_geom_node")]
    + [("spatialite.sqlite", "idx_one_geometry"), ("spatialite.sqlite", "idx_one_geometry_node")],
)
def test_an_index_is_never_replaced(pair, name, layer):
    database(name)
    assert "index" in refuse("union", *pair, "-o", name, "--layer", layer, "--overwrite")


def test_a_database_without_layers_gets_one(pair):
    connect("out.db", "CREATE TABLE notes (n)").close()
    assert "geometry_columns" in succeed("union", *pair, "-o", "out.db")["notices"][0]
    assert area("out.db", "out") == 16


def test_a_table_that_was_dropped_by_hand_is_in_nobodys_way(pair):
    database("plain.sqlite")
    connect("plain.sqlite", "DROP TABLE two").close()
    assert "two" in succeed("union", "plain.sqlite", "-o", "x.gpkg")["notices"][0]
    succeed("union", *pair, "-o", "plain.sqlite", "--layer", "two", "--overwrite")
    assert area("plain.sqlite", "two") == 16


def test_a_new_layer_of_spatialite_has_its_index(pair):
    name = "spatialite.sqlite"
    database(name)
    succeed("union", *pair, "-o", name, "--layer", "out")
    assert query(name, "SELECT count(*) FROM idx_out_geometry") == [(7,)]


def test_names_as_a_shell_leaves_them(pair):
    os.symlink("real.gpkg", "link.gpkg")
    succeed("union", *pair, "-o", "link.gpkg")
    database("db.gdb")
    succeed("union", *pair, "-o", "db.gdb/")
    assert os.path.islink("link.gpkg") and len(read("real.gpkg")) == len(read("db.gdb", "db")) == 7


@pytest.mark.parametrize("name", ["out.sqlite", "out.gdb"])
def test_a_new_database_also_has_its_tables_beside_it(pair, name):
    for operation, links in (("union", 10), ("intersection", 6)):
        succeed(operation, *pair, "-o", name, "--overwrite")
        assert len(read("out_history.csv")) == len(read(name, "out_history")) == links
    succeed("union", *pair, "-o", name, "--overwrite", "--no-history")
    assert not Path("out_history.csv").exists()
