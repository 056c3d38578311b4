"""Jobs for which the planner takes a short way, against GEOS and against the whole sweep."""
import math
import os
import random
import shutil
import sqlite3
from collections import defaultdict
from contextlib import closing

import pytest
from layers import areas, box, overlay, polygon, query, read, refuse, succeed, write
from osgeo import gdal, ogr


def disc(x, y, radius, corners=24):
    turns = [math.tau * i / corners for i in range(corners)]
    return polygon(*[(x + radius * math.cos(t), y + radius * math.sin(t)) for t in turns])


@pytest.fixture(scope="module")
def deep(tmp_path_factory):
    """Discs that lie a dozen deep, a bow tie, and a grid under them. All suit the sphere too."""
    folder, chance = tmp_path_factory.mktemp("deep"), random.Random(1)
    shapes = [disc(chance.gauss(5, 1.5), chance.gauss(5, 1.5), 1.5) for _ in range(90)]
    shapes += [polygon((4, 4), (6, 6), (6, 4), (4, 6)), None, disc(30, 30, 1)]
    values = {"kind": [i % 3 for i in range(93)], "n": list(range(93))}
    cells = [box(x, y, x + 3, y + 3) for x in range(0, 15, 3) for y in range(0, 15, 3)]
    return (
        write(folder / "discs.gpkg", shapes, values, crs="EPSG:4326"),
        write(folder / "cells.gpkg", cells, {"n": list(range(25))}, crs="EPSG:4326"),
    )


def assert_as_whole(arguments, way):
    """--borders needs the sources of every edge, so it makes the same rows from the whole sweep."""
    planned = succeed(*arguments, "-o", "planned.gpkg", "--layer", "out", "--verify")
    whole = succeed(*arguments, "-o", "whole.gpkg", "--layer", "out", "--borders")
    assert planned["plan"][way] > 0 == whole["plan"][way]
    assert planned["notices"] == whole["notices"]
    ours, theirs = rows_with_history("planned.gpkg"), rows_with_history("whole.gpkg")
    assert [row[:2] for row in ours] == [row[:2] for row in theirs]
    for (_, _, our_shares, our_area), (_, _, shares, area) in zip(ours, theirs):
        assert our_shares == pytest.approx(shares, abs=1e-9)
        assert "--sphere" in arguments or our_area == pytest.approx(area)


def rows_with_history(path):
    """Each row's sources, attributes, shares and area. Sheets may number the rows differently."""
    history = defaultdict(list)
    for entry in query(path, "SELECT face_id, input, source_fid, share FROM out_history"):
        history[entry[0]].append(entry[1:])
    return sorted(
        (
            [entry[:2] for entry in history[face]],
            repr(dict(row)),
            [entry[2] for entry in history[face]],
            row.shape.Area(),
        )
        for face, row in enumerate(read(path, "out"), 1)
    )


@pytest.mark.parametrize("surface", [[], ["--sphere"]])
@pytest.mark.parametrize("operation", ["intersection", "union", "symdiff", "update", "difference"])
def test_a_deep_layer_is_dealt_into_sheets(deep, operation, surface):
    assert_as_whole([operation, *deep, *surface], "sheets")


@pytest.mark.parametrize("surface", [[], ["--sphere"]])
@pytest.mark.parametrize("operation", ["clip", "difference"])
def test_deep_masks_are_united(deep, operation, surface):
    assert_as_whole([operation, *reversed(deep), *surface], "united_features")


@pytest.mark.parametrize("by", [[], ["--by", "kind"], ["--by", "n"], ["--by", "kind", "--sphere"]])
def test_a_dissolve_is_a_cascade(deep, by):
    merge = [] if "n" in by else ["--merge", "n=list"]
    assert_as_whole(["dissolve", deep[0], *by, *merge], "united_features")


def test_lines_are_clipped_by_the_union_of_deep_masks(deep):
    road = write("road.gpkg", ["LINESTRING (-5 5, 15 5.5, 30 30)"], crs="EPSG:4326")
    assert succeed("clip", road, deep[0], "-o", "out.gpkg")["plan"]["united_features"] == 92
    masks = ogr.Geometry(ogr.wkbMultiPolygon)
    for row in read(deep[0]):
        if row.shape and row.shape.IsValid():
            masks.AddGeometry(row.shape)
    expected = read(road)[0].shape.Intersection(masks.UnionCascaded())
    assert read("out.gpkg")[0].shape.Length() == pytest.approx(expected.Length())


def test_values_are_interpolated_onto_deep_targets(deep):
    plane = ["--input-crs", "a=EPSG:2056", "--input-crs", "b=EPSG:2056"]
    summary = succeed("interpolate", *reversed(deep), "--extensive", "n", *plane, "-o", "out.gpkg")
    assert summary["plan"]["sheets"] > 0
    assert any("features overlap" in notice for notice in summary["notices"])
    cells, rows = read(deep[1]), read("out.gpkg")[:90]
    for row, target in zip(rows, read(deep[0])):
        assert row.shape.Area() == pytest.approx(target.shape.Area())
        expected = sum(c["n"] * c.shape.Intersection(target.shape).Area() / 9 for c in cells)
        assert (row["n"] or 0) == pytest.approx(expected)


@pytest.fixture(scope="module")
def parcels(tmp_path_factory):
    """The last feature winds twice round the first site, and touches neither."""
    path = tmp_path_factory.mktemp("parcels") / "parcels.gpkg"
    cells = [(4e5 + 100 * x, 52e5 + 100 * y) for x in range(150) for y in range(150)]
    square = [(400500, 5200500), (401900, 5200500), (401900, 5201900), (400500, 5201900)]
    shapes = [box(x, y, x + 100, y + 100) for x, y in cells] + [polygon(*square, *square)]
    return write(path, shapes, {"n": list(range(len(shapes)))})


@pytest.mark.parametrize("extension", ["gpkg", "fgb", "shp"])
@pytest.mark.parametrize("crs", ["EPSG:32632", "EPSG:4326"])
def test_a_small_clip_reads_only_what_is_near(parcels, extension, crs):
    source = f"parcels.{extension}"
    gdal.VectorTranslate(source, parcels, geometryType="POLYGON")
    sites = write("s.gpkg", [disc(401200, 5201200, 150), disc(413000, 5213000, 150)])
    gdal.VectorTranslate("sites.gpkg", sites, dstSRS=crs)
    job = ["intersection", "sites.gpkg", source, "--crs", "EPSG:32632"]
    summary = succeed(*job, "-o", "near.gpkg")
    assert summary["plan"]["inputs_read_by_index"] == 1
    assert summary["inputs"][1]["features"] < 5000
    whole = succeed(*job, "-o", "whole.gpkg", "--parts", 1)
    assert whole["inputs"][1]["features"] == 22501
    near = areas(read("near.gpkg"), "fid_1", "fid_2", "n")
    assert near == areas(read("whole.gpkg"), "fid_1", "fid_2", "n")
    assert 22500 in {n for _, _, n in near}
    assert query("near.gpkg", "SELECT features, fingerprint FROM near_inputs")[1] == (22501, None)


def clip_of(source):
    site = write("site.gpkg", [box(410010, 5210010, 410190, 5210090)])
    summary = succeed("clip", source, site, "-o", "out.gpkg")
    return summary["plan"]["inputs_read_by_index"], summary["rows"]


@pytest.mark.parametrize(
    "damage, by_index",
    [
        ("SELECT 1", 1),
        ("DELETE FROM rtree_parcels_geom WHERE minx > 410050", 0),
        ("DROP TRIGGER rtree_parcels_geom_insert; UPDATE rtree_parcels_geom SET maxx = minx", 0),
    ],
)
def test_a_stale_rtree_is_not_believed(parcels, damage, by_index):
    with closing(sqlite3.connect(shutil.copy(parcels, "copy.gpkg"))) as database:
        database.executescript(damage)
    assert clip_of("copy.gpkg") == (by_index, 2)


@pytest.mark.parametrize("indexed, age, by_index", [("1=1", 0, 1), ("1=1", 60, 0), ("n<9", 0, 0)])
def test_a_stale_index_of_a_shapefile_is_not_believed(parcels, indexed, age, by_index):
    gdal.VectorTranslate("all.shp", parcels)
    with_index = {"layerCreationOptions": ["SPATIAL_INDEX=YES"]}
    gdal.VectorTranslate("b.shp", parcels, where=indexed, **with_index)
    os.rename("b.qix", "all.qix")
    os.utime("all.qix", (0, os.path.getmtime("all.shp") - age))
    assert clip_of("all.shp") == (by_index, 2)


def test_a_layer_that_is_reprojected_is_read_whole():
    """In Mercator, the polygon at 350 degrees east lies west of Greenwich."""
    shapes = [box(i / 200, 60, i / 200 + 0.005, 61) for i in range(20000)] + [box(350, 0, 351, 1)]
    wide = write("wide.gpkg", shapes, crs="EPSG:4326")
    sites = [box(-1.1e6, 1e4, -1.09e6, 2e4), box(100, 8.5e6, 200, 8.51e6)]
    assert len(overlay("intersection", write("s.gpkg", sites, crs="EPSG:3857"), wide)) == 2


def test_a_far_polygon_still_makes_the_result_a_layer_of_polygons():
    points = [f"POINT ({i % 200} {i // 200})" for i in range(20000)]
    mixed = write("mixed.gpkg", points + [box(300, 300, 301, 301)])
    succeed("clip", mixed, write("site.gpkg", [box(4.5, 4.5, 6.5, 5.5)]), "-o", "out.gpkg")
    assert (len(read("out.gpkg", "out")), len(read("out.gpkg", "out_points"))) == (0, 2)


def test_a_large_feature_is_not_swept_with_every_sheet():
    nested = write("nested.gpkg", [disc(0, 0, radius) for radius in range(1, 41)])
    county = write("county.gpkg", [disc(30, 0, 35, 20_000)])
    summary = succeed("intersection", nested, county, "-o", "out.gpkg")
    assert (summary["plan"]["sheets"], summary["rows"]) == (0, 40)


@pytest.mark.parametrize("x, told", [(5, True), (100, False)])
def test_targets_in_sheets_are_said_to_overlap_only_over_a_source(x, told):
    targets = write("t.gpkg", [disc(5 + i / 50, 5, 2) for i in range(100)] + [box(99, 4, 102, 7)])
    source = write("s.gpkg", [box(x, 5, x + 1, 6)], {"n": [1]})
    summary = succeed("interpolate", source, targets, "--extensive", "n", "-o", "out.gpkg")
    assert summary["plan"]["sheets"] > 0
    assert any("totals grow" in notice for notice in summary["notices"]) == told


def test_far_features_are_culled_unless_all_must_be_checked():
    near, bow_tie = disc(0, 0, 1, 60_000), polygon((9, 9), (11, 11), (11, 9), (9, 11))
    job = ["clip", write("a.gpkg", [near, bow_tie]), write("b.gpkg", [box(0, 0, 2, 2)])]
    assert succeed(*job, "-o", "out.gpkg")["plan"]["culled_features"] == 1
    assert overlay(*job)[0].shape.Area() == pytest.approx(math.pi / 4)
    assert "invalid polygon" in refuse(*job, "--strict", "-o", "x.gpkg")
