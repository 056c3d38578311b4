"""The bulk path, against OGR's own writing and reading."""
import math
import os
import random
import sqlite3
import subprocess
from contextlib import closing

import pytest
from layers import box, polygon, query, read, refuse, succeed, write
from osgeo import ogr
from osgeo_utils.samples import validate_gpkg


@pytest.fixture(scope="module")
def layer(tmp_path_factory):
    """Enough rows for three levels of pages and nodes, and values of every size about a page's."""
    chance = random.Random(1)
    cells = [box(x, y, x + 0.7, y + 0.7) for x in range(-30, 40) for y in range(-30, 30)]
    disc = polygon(*[(60 + 9 * math.cos(i / 500), 9 * math.sin(i / 500)) for i in range(3141)])
    count = len(cells) + 1
    return write(
        tmp_path_factory.mktemp("bulk") / "a.gpkg",
        cells + [disc],
        {
            "n": [
                chance.choice([1, -1]) * (chance.getrandbits(i % 64) - i % 2) for i in range(count)
            ],
            "x": [chance.choice([None, 0.0, math.inf, 1 / 3]) for _ in range(count)],
            "text": ["é" * i if i % 7 == 0 or 1950 < i < 2050 else None for i in range(count)],
        },
    )


def existing(path, setting):
    """A GeoPackage with a layer of its own, laid out by some setting."""
    write(path, [box(0, 0, 1, 1)], layer="old")
    with closing(sqlite3.connect(path)) as database:
        database.executescript(f"PRAGMA {setting}; VACUUM")


def existing_in_utf16(path):
    """The same in an encoding that the bulk path leaves to OGR. SQLite cannot convert in place."""
    write("utf8.gpkg", [box(0, 0, 1, 1)], layer="old")
    script = subprocess.run(["sqlite3", "utf8.gpkg", ".dump"], check=True, capture_output=True)
    head = b"PRAGMA encoding = 'UTF-16'; PRAGMA application_id = 0x47504B47;"
    version = query("utf8.gpkg", "PRAGMA user_version")[0][0]
    head += f"PRAGMA user_version = {version};".encode()
    subprocess.run(["sqlite3", path], input=head + script.stdout, check=True)


@pytest.mark.parametrize(
    "setting",
    ["page_size = 512", "page_size = 4096", "page_size = 65536"]
    + ["journal_mode = WAL", "auto_vacuum = FULL"],
)
def test_it_equals_the_plain_path_and_is_sound(layer, setting):
    existing("bulk.gpkg", setting)
    existing_in_utf16("plain.gpkg")
    for output in ("bulk.gpkg", "plain.gpkg"):
        succeed("union", layer, "-o", output, "--layer", "out")
    for sql in (
        "SELECT * FROM out",
        "SELECT * FROM out_history",
        "SELECT * FROM old",
        "SELECT * FROM gpkg_ogr_contents ORDER BY 1",
        "SELECT * FROM sqlite_sequence ORDER BY 1",
        "SELECT table_name, data_type, srs_id FROM gpkg_contents ORDER BY 1",
        "SELECT name, sql FROM sqlite_master WHERE name NOT LIKE 'sqlite_%' ORDER BY 1",
    ):
        assert query("bulk.gpkg", sql) == query("plain.gpkg", sql), sql
    # OGR sends its extent through SQL text, which loses the last bit, so the truth is the input's.
    west, east, south, north = zip(*(row.shape.GetEnvelope() for row in read(layer)))
    assert query(
        "bulk.gpkg", "SELECT min_x, max_x, min_y, max_y FROM gpkg_contents WHERE table_name = 'out'"
    ) == [(min(west), max(east), min(south), max(north))]
    assert query("bulk.gpkg", "PRAGMA integrity_check") == [("ok",)]
    assert query("bulk.gpkg", "SELECT rtreecheck('rtree_out_geom')") == [("ok",)]


def assert_filters_are_right(path):
    chance = random.Random(2)
    rows = read(path)
    dataset = ogr.Open(path)
    for _ in range(15):
        x, y = chance.uniform(-35, 70), chance.uniform(-35, 35)
        window = ogr.CreateGeometryFromWkt(box(x, y, x + 9, y + 9))
        dataset.GetLayer(0).SetSpatialFilter(window)
        assert {feature.GetFID() for feature in dataset.GetLayer(0)} == {
            row.fid for row in rows if row.shape.Intersects(window)
        }


def test_it_validates_filters_and_survives_editing(layer):
    succeed("union", layer, "-o", "out.gpkg")
    validate_gpkg.check("out.gpkg")
    assert_filters_are_right("out.gpkg")

    dataset = ogr.Open("out.gpkg", 1)
    edited = dataset.GetLayer(0)
    edited.StartTransaction()
    for fid in range(1, 4000, 3):
        edited.DeleteFeature(fid)
        feature = edited.GetFeature(fid + 1)
        feature.SetGeometry(ogr.CreateGeometryFromWkt(box(fid / 99, 0, fid / 99 + 1, 30)))
        edited.SetFeature(feature)
        feature.SetFID(-1)
        edited.CreateFeature(feature)
    edited.CommitTransaction()
    del edited, dataset
    assert query("out.gpkg", "PRAGMA integrity_check") == [("ok",)]
    assert query("out.gpkg", "SELECT rtreecheck('rtree_out_geom')") == [("ok",)]
    assert query(
        "out.gpkg", "SELECT feature_count FROM gpkg_ogr_contents WHERE table_name = 'out'"
    ) == [(4201,)]
    assert_filters_are_right("out.gpkg")


def test_rows_read_directly_are_those_that_ogr_reads(layer):
    """OGR reads a job in parts. The fingerprint covers every fid and value."""
    succeed("union", layer, "-o", "direct.gpkg", "--layer", "out")
    succeed("union", layer, "-o", "ogr.gpkg", "--layer", "out", "--parts", 1)
    for sql in ("SELECT * FROM out", "SELECT features, fingerprint FROM out_inputs"):
        assert query("direct.gpkg", sql) == query("ogr.gpkg", sql)


def with_blob(blob):
    """A GeoPackage whose one geometry is these bytes."""
    write("odd.gpkg", [box(0, 0, 1, 1)])
    with closing(sqlite3.connect("odd.gpkg")) as database, database:
        database.create_function("ST_IsEmpty", 1, lambda _: 1)
        for bound in ("MinX", "MaxX", "MinY", "MaxY"):
            database.create_function("ST_" + bound, 1, lambda _: 0)
        database.execute("UPDATE odd SET geom = ?", [blob])
    return "odd.gpkg"


def test_odd_geometries_are_read_as_ogr_reads_them():
    def wkb(text):
        return bytes(ogr.CreateGeometryFromWkt(text).ExportToIsoWkb(ogr.wkbNDR))

    plain, flagged_empty = b"GP\0\x01\0\0\0\0", b"GP\0\x11\0\0\0\0"
    multipolygon = plain + b"\x01\x06\0\0\0\x01\0\0\0"
    for number, (blob, rows) in enumerate(
        [
            (b"", None),
            (multipolygon + wkb("LINESTRING (0 0, 1 1)"), None),
            (flagged_empty + wkb(box(0, 0, 1, 1)), 1),
        ]
    ):
        job = ["union", with_blob(blob), "-o", f"out{number}.gpkg"]
        assert "odd.gpkg" in refuse(*job) if rows is None else succeed(*job)["rows"] == rows
        os.remove("odd.gpkg")
