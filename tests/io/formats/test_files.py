"""Files as people really have them."""
import json
import shutil
import struct
import zipfile
from pathlib import Path

import pytest
from layers import areas, box, overlay, read, reference, refuse, snapshot, succeed, write
from osgeo import gdal, ogr


def notices(*arguments, output="out.gpkg"):
    return "\n".join(succeed(*arguments, "-o", output, "--overwrite")["notices"])


def shapefile(text, encoding, cpg=None, language=0):
    """Its one column is named after the start of its one value."""
    write("a.shp", [box(0, 0, 1, 1)], {"n" * 10: ["v" * 40]})
    table = bytearray(Path("a.dbf").read_bytes())
    table[29] = language
    table = table.replace(b"n" * 10, text[:2].encode(encoding).ljust(10, b"\0"))
    Path("a.dbf").write_bytes(table.replace(b"v" * 40, text.encode(encoding).ljust(40)))
    Path("a.cpg").write_bytes(cpg) if cpg else Path("a.cpg").unlink()
    return "a.shp"


@pytest.mark.parametrize(
    "text, encoding, cpg, language",
    [
        *(
            ("Łódź", "utf8", cpg, 87)
            for cpg in (b"UTF-8\r\n", b"utf8", b"65001", b"\xef\xbb\xbfUTF-8", None)
        ),
        *(
            ("Київ", "cp1251", cpg, 0)
            for cpg in (b"1251", b"ANSI 1251", b"Windows-1251\n", b"cp1251")
        ),
        *(
            ("Łódź", "iso8859-2", cpg, 0)
            for cpg in (b"88592", b"8859-2", b"ISO 88592", b"iso8859_2", b"28592")
        ),
        ("東京都", "cp932", b"SJIS", 0),
        ("Köln €", "cp1252", b"ISO-8859-1", 0),
        ("Köln", "cp850", b"OEM 850", 0),
        ("Łódź", "cp1250", None, 0xC8),
        ("Köln", "latin1", None, 87),
    ],
)
def test_a_shapefiles_text_is_decoded(text, encoding, cpg, language):
    assert notices("union", shapefile(text, encoding, cpg, language)) == ""
    assert read("out.gpkg")[0][text[:2]] == text


@pytest.mark.parametrize("cpg", [None, b"UTF-8", b"System"])
def test_undeclared_latin_1_is_read_and_said_to_be(cpg):
    assert "read as Windows-1252" in notices("union", shapefile("Zürich", "latin1", cpg))
    assert read("out.gpkg")[0]["Zü"] == "Zürich"


@pytest.mark.parametrize("language", [0, 87])
def test_another_undeclared_encoding_needs_the_option(language):
    layer = shapefile("黑龙江省", "gb18030", language=language)
    assert "--encoding" in notices("union", layer)
    other = write("b.shp", [box(0, 0, 1, 1)], {"town": ["Zürich"]})
    (row,) = overlay("union", layer, other, "--encoding", "GBK")
    assert (row["黑龙"], row["town"]) == ("黑龙江省", "Zürich")
    assert "not known" in refuse("union", layer, "-o", "x.gpkg", "--encoding", "elvish", status=2)


def test_upper_case_files_without_an_index_are_read_in_place():
    write("a.shp", [box(0, 0, 1, 1), None, box(2, 0, 4, 1)], {"n": [1, 2, 3]})
    folder = Path("Données brutes")
    folder.mkdir()
    for extension in ("shp", "dbf", "prj"):
        shutil.copy(f"a.{extension}", folder / f"A B.{extension.upper()}")
    assert areas(overlay("union", folder / "A B.SHP"), "n") == {(1,): 1, (3,): 2}
    assert len(list(folder.iterdir())) == 3
    (folder / "A B.SHP").write_bytes(Path("a.shp").read_bytes()[:236])
    assert "cut short" in refuse("union", folder / "A B.SHP", "-o", "x.gpkg")


def test_deleted_rows_are_skipped_and_stray_tables_refused():
    write("a.shp", [box(i, 0, i + 1, 1) for i in range(3)], {"n": ["p", "q", "r"]})
    Path("a.dbf").write_bytes(Path("a.dbf").read_bytes().replace(b" q ", b"*q "))
    assert [(row["fid_1"], row["n"]) for row in overlay("union", "a.shp")] == [(0, "p"), (2, "r")]
    write("b.shp", [box(0, 0, 1, 1)], {"n": ["p"]})
    shutil.copy("b.dbf", "a.dbf")
    assert "3 shapes but 1 row" in refuse("union", "a.shp", "-o", "x.gpkg")


def test_reversed_rings_and_multipatches():
    write("a.shp", [box(0, 0, 3, 1)])
    shapes = Path("a.shp").read_bytes()
    points = [shapes[at : at + 16] for at in range(156, 236, 16)]
    Path("a.shp").write_bytes(shapes[:156] + b"".join(reversed(points)))
    assert (
        struct.unpack("<2d", points[0]) == (0, 0) and overlay("union", "a.shp")[0].shape.Area() == 3
    )
    tent = write(
        "t.gpkg", ["TIN Z (((0 0 0, 2 0 0, 0 2 5, 0 0 0)), ((2 0 0, 2 2 5, 0 2 5, 2 0 0)))"]
    )
    gdal.VectorTranslate("t.shp", tent, layerCreationOptions=["SHPT=MULTIPATCH"])
    assert overlay("union", "t.shp")[0].shape.Area() == 4


@pytest.mark.parametrize("folder", ["", "my data/été/"])
def test_zips(folder):
    def pack(*names):
        with zipfile.ZipFile("all é.zip", "w") as archive:
            archive.writestr("__MACOSX/._a.shp", "junk")
            for file in (file for name in names for file in Path().glob(f"{name}.*")):
                archive.write(file, folder + file.name.replace(".dbf", ".DBF"))
        return "all é.zip"

    for size, name in enumerate("ab", 1):
        write(f"{name}.shp", [box(0, 0, size, 1)], {"town": ["Zürich"]})
    assert overlay("union", pack("a"))[0]["town"] == "Zürich"
    assert "several layers" in refuse("union", pack("a", "b"), "-o", "x.gpkg")
    for name in ("b", f"{folder}b.shp"):
        assert overlay("union", f"all é.zip|layername={name}")[0].shape.Area() == 2


def test_a_crs_can_be_assigned(pair):
    bare = write("bare.shp", [box(9, 47, 10, 48)], crs=None)
    assert "--input-crs" in notices("union", pair[1], bare)
    assert "reprojected from EPSG:4326" in notices(
        "union", pair[1], bare, "--input-crs", "EPSG:4326"
    )
    assert notices("union", *pair, "--input-crs", "1=EPSG:2056", "--input-crs", "b=EPSG:2056") == ""
    written = ogr.Open("out.gpkg")
    assert written.GetLayer(0).GetSpatialRef().IsSame(reference("EPSG:2056"))


def test_doubtful_crss_get_notices(pair):
    assert "CRS is wrong" in notices(
        "intersection", pair[0], write("far.gpkg", [box(50, 50, 51, 51)])
    )
    unrelated = write("u.gpkg", [box(9, 47, 10, 48)], crs="+proj=longlat +ellps=bessel")
    assert "ballpark" in notices("union", unrelated, "--crs", "EPSG:32632")
    known = write("k.gpkg", [box(7, 46.5, 8, 47)], crs="EPSG:4150")
    assert "ballpark" not in notices("union", known, "--crs", "EPSG:32632")


@pytest.mark.parametrize("code", [2056, 31467, 3035, 4326, 2263])
def test_a_crs_without_its_code_is_the_same_crs(code):
    a = write("a.gpkg", [box(0, 0, 1, 1)], crs=f"EPSG:{code}")
    b = write(
        "b.gpkg", [box(0, 0, 1, 1)], crs=reference(f"EPSG:{code}").ExportToWkt(["FORMAT=WKT1_ESRI"])
    )
    assert notices("union", a, b) == ""


PLAIN = 'name,zip,depth,x,y\nZürich,007,1.25,8.5,47.25\n"Bern, BE",12,,7.5,46.75\n'


@pytest.mark.parametrize(
    "text, encoding",
    [
        *((PLAIN, encoding) for encoding in ("utf8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252")),
        (PLAIN.replace(",", ";").replace(".", ",").replace('"Bern; BE"', "Bern, BE"), "utf8"),
        (
            PLAIN.replace(",", "\t").replace('"Bern\t BE"', "Bern, BE").replace("\n", "\r\n"),
            "utf-16",
        ),
        ("Wells, 2024\n\n" + PLAIN.replace("\n", ",\n,,,,,\n"), "utf8"),
        ("sep=,\r" + PLAIN.replace("\n", "\r").replace(",x,y", ", X , Y"), "utf8"),
    ],
)
def test_csv_with_coordinates(text, encoding):
    Path("a.csv").write_bytes(text.encode(encoding))
    rows = overlay("union", "a.csv")
    assert [
        (r["fid_1"], r["name"], r["zip"], r["depth"], *r.shape.GetPoint_2D()) for r in rows
    ] == [(1, "Zürich", "007", 1.25, 8.5, 47.25), (2, "Bern, BE", "12", None, 7.5, 46.75)]


def test_csv_with_wkt_goes_round():
    Path("a.csv").write_text(f'Parcels;\nid;outline\n7;"SRID=2056;{box(0, 0, 2, 1)}"\n')
    overlay("union", "a.csv", output="b.csv")
    summary = succeed("union", "b.csv", "-o", "out.gpkg")
    assert areas(read("out.gpkg"), "id") == {(7,): 2} and "LV95" in summary["crs"].replace(
        "EPSG:2056", "LV95"
    )


@pytest.mark.parametrize(
    "text, complaint",
    [
        ('id,wkt\n1,"POLYGON ((0 0, 1 0, 1"\n', "line 2: 'POLYGON"),
        ("id,wkt\n1,LINESTRING (0 0, 1 0)\n", "line 2: has more values"),
        ('id,wkt\n1,"LINESTRING (0 0, 1', "line 2: a quote is never closed"),
        ("x,y,id\n1,2,3\n\n4,5", "line 4: has fewer values"),
        ("x;y\n1.234,5;2\n", "'1.234,5' is not a plain number"),
        ('x,y\n"2,683",5\n', "may part either thousands or decimals"),
        ("id,name\n1,a\n", "no header that names a geometry"),
    ],
)
def test_a_csv_that_is_wrong_says_where(text, complaint):
    Path("a.csv").write_text(text)
    assert complaint in refuse("union", "a.csv", "-o", "x.gpkg")


def test_a_doubtful_number_stays_text():
    Path("a.csv").write_text('lon,lat,pop\n8.5,47,"1,234"\n')
    assert "column 'pop' is read as text" in notices("union", "a.csv")
    assert read("out.gpkg")[0]["pop"] == "1,234"


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_geojson_with_mixed_types(encoding):
    shapes = [box(0, 0, 1, 1), "LINESTRING (5 5, 6 6)"]
    features = [
        {
            "type": "Feature",
            "properties": {"v": v},
            "geometry": json.loads(ogr.CreateGeometryFromWkt(shape).ExportToJson()),
        }
        for v, shape in zip([7, "Zürich"], shapes)
    ]
    text = json.dumps({"type": "FeatureCollection", "features": features}, ensure_ascii=False)
    Path("a.geojson").write_bytes(text.encode(encoding))
    assert [row["v"] for row in overlay("union", "a.geojson") + read("out.gpkg", "out_lines")] == [
        "7",
        "Zürich",
    ]


@pytest.mark.parametrize("wrapping", ["%s", '{"type": "FeatureCollection", "features": [%s]}'])
def test_a_geojson_ring_with_a_null_coordinate_is_not_dropped(wrapping):
    rings = [[[0, 0], [9, 0], [0, 9], [0, 0]], [[1, 1], [2, 1], [None, 2], [1, 1]]]
    feature = {"type": "Feature", "geometry": {"type": "Polygon", "coordinates": rings}}
    Path("a.geojson").write_text(wrapping % json.dumps(feature))
    assert "a coordinate is not a number" in refuse("union", "a.geojson", "-o", "x.gpkg")


def test_a_stray_zero_byte_does_not_make_utf16():
    Path("a.csv").write_bytes(b"x,y,name\n1,2,a\0b\n3,4,c\n")
    assert [row.shape.GetX() for row in overlay("union", "a.csv")] == [1, 3]


def test_a_huge_geojson_feature_passes_gdals_limit(monkeypatch):
    ring = [[i, i * i % 7] for i in range(50_000)] + [[50_000, 9], [0, 9], [0, 0]]
    feature = {
        "type": "Feature",
        "properties": {},
        "geometry": {"type": "Polygon", "coordinates": [ring]},
    }
    Path("a.geojson").write_text(json.dumps({"type": "FeatureCollection", "features": [feature]}))
    monkeypatch.setenv("OGR_GEOJSON_MAX_OBJ_SIZE", "1")  # A megabyte, rather than its usual 200.
    assert len(overlay("union", "a.geojson")) == 1


@pytest.mark.parametrize("name, driver", [("a.kml", "KML"), ("a.gdb", "OpenFileGDB")])
def test_kml_and_file_geodatabases(name, driver):
    plain = write("p.gpkg", [box(8, 47, 9, 48)], {"Name": ["Zürich"]}, crs="EPSG:4326")
    gdal.VectorTranslate(name, plain, format=driver, geometryType="POLYGON")
    (row,) = overlay("union", name)
    assert (row["Name"], row.shape.Area()) == ("Zürich", pytest.approx(1))


def test_composed_text_is_no_formula():
    layer = write("=a.geojson", [box(0, 0, 1, 1)], {"=name": ["@own"], "n": [-1]})
    assert "'=name'" in notices(
        "union", layer, "--field", "f='=' || n", "--field", "g:text=n", output="out.csv"
    )
    header, row = Path("out.csv").read_text().splitlines()
    assert header.endswith(",'=name,n,f,g") and row.endswith(",@own,-1,'=-1,-1")
    assert ",=a" not in Path("out_inputs.csv").read_text()
    before = snapshot()
    assert (
        succeed("explain", "out.csv", "--face", 1)["faces"][0]["origins"][0]["source"]
        == "=a.geojson"
    )
    assert snapshot() == before


@pytest.mark.parametrize("output", ["out.geojson", "out.gpkg"])
def test_time_zones_booleans_and_lists_survive(output):
    values = {
        "at": "2024-02-29T13:14:15.250+05:45",
        "yes": True,
        "list": [1, 2],
        "names": ["a", "é"],
    }
    feature = {
        "type": "Feature",
        "properties": values,
        "geometry": {"type": "Point", "coordinates": [0, 0]},
    }
    Path("a.geojson").write_text(json.dumps({"type": "FeatureCollection", "features": [feature]}))
    succeed("union", "a.geojson", "-o", output)
    succeed("union", output, "-o", "back.geojson")
    assert (
        values.items()
        <= json.loads(Path("back.geojson").read_text())["features"][0]["properties"].items()
    )
