import math

import pytest
from layers import (
    box,
    overlay,
    polygon,
    query,
    read,
    refuse,
    rings,
    steradians,
    succeed,
    vertices,
    write,
)
from pyproj import Geod

WGS84 = Geod(ellps="WGS84")
ANTARCTICA = polygon((-180, -70), (-60, -65), (60, -67), (180, -70), (180, -90), (-180, -90))


def degrees(*geometries, name="a.gpkg"):
    return write(name, geometries, crs="EPSG:4326")


def test_polygons_are_cut_at_the_antimeridian():
    (row,) = overlay("union", degrees(box(170, -10, 190, 10)), "--sphere")
    assert row.shape.IsValid()
    assert sorted(part.GetEnvelope()[:2] for part in row.shape) == [(-180, -170), (170, 180)]


def test_parts_cut_at_the_antimeridian_are_one_valid_face():
    parts = (
        "MULTIPOLYGON (((170 1, 180.00000000000006 1, 180 9, 170 1)),"
        " ((-180 1, -170 1, -180 9, -180 1)))"
    )
    (row,) = overlay("union", degrees(parts), "--sphere", "--strict")
    assert vertices([row]) == {(170, 1), (180, 1), (180, 9), (-180, 1), (-170, 1), (-180, 9)}


@pytest.mark.parametrize("ring", [ANTARCTICA, polygon((-180, -70), (60, -67), (-60, -65))])
def test_a_cap_is_closed_along_its_pole(ring):
    (row,) = overlay("union", degrees(ring), "--sphere", "--strict", "--verify")
    assert row.shape.IsValid()
    assert vertices([row]) == vertices(read(degrees(ANTARCTICA, name="flat.gpkg")))


@pytest.mark.parametrize("name", ["a.gpkg", "a.shp"])
def test_oriented_rings_enclose_their_left(name):
    layer = degrees(polygon((0, 0), (90, 0), (0, 90)), name=name)
    assert steradians(overlay("union", layer, "--sphere", "--oriented")[0].shape) == pytest.approx(
        math.pi / 2
    )


def test_an_oriented_ring_may_be_larger_than_a_hemisphere():
    layer = degrees(polygon((10, 10), (10, 20), (20, 10)))
    (small,) = overlay("union", layer, "--sphere")
    (large,) = overlay("union", layer, "--sphere", "--oriented", "--verify")
    assert steradians(small.shape) + steradians(large.shape) == pytest.approx(4 * math.pi)


@pytest.mark.parametrize("options", [[], ["--densify", "1000km"]])
def test_the_frame_of_the_map_is_the_whole_globe(options):
    inputs = degrees(box(-180, -90, 180, 90)), degrees(box(0, 0, 9, 9), name="b.gpkg")
    rest, inside = overlay("union", *inputs, "--sphere", "--strict", *options)
    assert (rest["fid_2"], inside["fid_1"]) == (None, 1)
    assert steradians(rest.shape) + steradians(inside.shape) == pytest.approx(4 * math.pi)


def test_projected_inputs_come_out_in_degrees():
    layer = write("a.gpkg", [box(-1e5, -1e5, 1e5, 1e5)], crs="EPSG:3031")
    summary = succeed("union", layer, "-o", "out.gpkg", "--sphere")
    assert summary["crs"] == "EPSG:4326"
    assert (180, -90) in vertices(read("out.gpkg"))
    assert "degrees" in refuse(
        "union", layer, "-o", "x.gpkg", "--sphere", "--crs", "EPSG:3031", status=2
    )


@pytest.mark.parametrize(
    "ring, complaint",
    [
        (polygon((10, 20), (-170, -20), (50, 50)), "antipodal"),
        (polygon((0, 90), (0, -90), (50, 0)), "antipodal"),
        (polygon((0, 0), (10, 0), (5, 91)), "beyond 90"),
    ],
)
def test_edges_without_a_meaning_are_refused(ring, complaint):
    error = refuse("union", degrees(box(0, 0, 1, 1), ring), "-o", "x.gpkg", "--sphere")
    assert "a.gpkg (layer a), fid 2" in error and complaint in error


def test_a_flat_overlay_notices_long_edges():
    layer = degrees(ANTARCTICA, box(-170, 0, 170, 5))
    (notice,) = succeed("union", layer, "-o", "out.gpkg")["notices"]
    assert "(fid 2)" in notice and "--sphere" in notice


def test_densified_borders_match_and_follow_the_arcs():
    layer = degrees(polygon((-50, 40), (50, 40), (0, 10)), polygon((50, 40), (-50, 40), (0, 80)))
    plain = [steradians(row.shape) for row in overlay("union", layer, "--sphere")]
    south, north = overlay("union", layer, "--sphere", "--densify", "100km")
    assert [steradians(south.shape), steradians(north.shape)] == pytest.approx(plain, abs=1e-14)
    assert len(vertices([south]) & vertices([north])) == 81
    for _, ring in rings(north.shape):
        assert max(Geod(a=6371000, f=0).line_lengths(*zip(*ring))) <= 100000
    assert "needs --sphere" in refuse("union", layer, "-o", "x.gpkg", "--densify", "1km", status=2)


@pytest.mark.parametrize(
    "ring, tolerance",
    [
        (((0, 0), (90, 0), (0, 90)), 1e-12),  # Meridians and the equator are geodesics too.
        (((24.94, 60.17), (24.95, 60.17), (24.95, 60.18)), 1e-6),
    ],
)
def test_history_areas_are_on_the_ellipsoid(ring, tolerance):
    overlay("union", degrees(polygon(*ring)), "--sphere")
    ((area,),) = query("out.gpkg", "SELECT area FROM out_history")
    assert area == pytest.approx(WGS84.polygon_area_perimeter(*zip(*ring))[0], rel=tolerance)


@pytest.mark.parametrize("options", [[], ["--sphere"]])
def test_cutting_a_feature_changes_neither_its_area_nor_its_shares(options):
    a = degrees(polygon((-40, 10), (50, 30), (10, 75)))
    b = degrees(box(-60, 0, 5, 40), polygon((0, 0), (30, 80), (40, 5)), name="b.gpkg")
    totals = "SELECT sum(area), sum(share) FROM out_history WHERE input = 1"
    overlay("union", a, *options)
    whole = query("out.gpkg", totals)[0]
    overlay("union", a, b, "--rows", "faces", *options)
    assert query("out.gpkg", totals)[0] == pytest.approx((whole[0], 1), rel=1e-11)


def test_a_box_that_has_no_width_on_the_sphere_is_reported():
    (notice,) = succeed("union", degrees(box(-180, -60, 180, 60)), "-o", "out.gpkg", "--sphere")[
        "notices"
    ]
    assert "1 collapsed polygon (fid 1)" in notice


def test_shapefiles_in_several_parts_are_verified():
    layer = degrees(box(170, 0, 190, 9), box(172, 2, 174, 4))
    assert len(overlay("union", layer, "--sphere", "--verify", output="out.shp")) == 2
