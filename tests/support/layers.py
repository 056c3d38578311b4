"""Makes layers, runs the program, and reads back what it wrote, all through GDAL."""
import json
import math
import os
import sqlite3
import subprocess
from contextlib import closing
from pathlib import Path

from osgeo import gdal, ogr, osr
from pyproj import Geod

gdal.UseExceptions()
gdal.PushErrorHandler("CPLQuietErrorHandler")
gdal.SetConfigOption("OGR_SQLITE_SYNCHRONOUS", "OFF")

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("ACETATE_BUILD", ROOT / "build"))
PROGRAM = BUILD / "bin" / "acetate"
DRIVERS = {".gpkg": "GPKG", ".shp": "ESRI Shapefile", ".geojson": "GeoJSON", ".fgb": "FlatGeobuf"}
TYPES = {int: ogr.OFTInteger64, float: ogr.OFTReal, str: ogr.OFTString}


def polygon(*points):
    ring = ", ".join(f"{x!r} {y!r}" for x, y in points + points[:1])
    return f"POLYGON (({ring}))"


def box(west, south, east, north):
    return polygon((west, south), (east, south), (east, north), (west, north))


def parse(text):
    if text[0] == "0":
        return ogr.CreateGeometryFromWkb(bytes.fromhex(text))
    return ogr.CreateGeometryFromWkt(text)


def reference(crs):
    srs = osr.SpatialReference()
    srs.SetFromUserInput(crs)
    srs.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return srs


def write(path, geometries, columns=None, crs="EPSG:32632", layer=None, types=None):
    """Adds a layer to a file. `columns` maps names to values, `types` to (type, subtype)."""
    path, columns = Path(path), columns or {}
    driver = ogr.GetDriverByName(DRIVERS[path.suffix])
    dataset = ogr.Open(str(path), 1) if path.exists() else driver.CreateDataSource(str(path))
    options = {".gpkg": ["FID=key"], ".shp": ["ENCODING=UTF-8"], ".fgb": ["SPATIAL_INDEX=NO"]}
    target = dataset.CreateLayer(
        layer or path.stem, crs and reference(crs), ogr.wkbUnknown, options.get(path.suffix, [])
    )
    for name, values in columns.items():
        kind = (types or {}).get(name) or (TYPES[type(next(v for v in values if v is not None))], 0)
        field = ogr.FieldDefn(name, kind[0])
        field.SetSubType(kind[1])
        target.CreateField(field)
    target.StartTransaction()
    for row, text in enumerate(geometries):
        feature = ogr.Feature(target.GetLayerDefn())
        feature.SetGeometry(text and parse(text))
        for index, values in enumerate(columns.values()):
            if isinstance(values[row], bytes):
                feature.SetFieldBinaryFromHexString(index, values[row].hex())
            elif values[row] is not None:
                feature.SetField(index, values[row])
        target.CreateFeature(feature)
    target.CommitTransaction()
    return str(path)


class Row(dict):
    """A feature's attributes, with its `fid` and `shape`."""

    def __init__(self, feature):
        super().__init__(feature.items())
        geometry = feature.GetGeometryRef()
        self.fid, self.shape = feature.GetFID(), geometry and geometry.Clone()


def read(path, layer=None):
    dataset = ogr.Open(str(path))
    return [Row(f) for f in (dataset.GetLayerByName(layer) if layer else dataset.GetLayer(0))]


def schema(path):
    dataset = ogr.Open(str(path))
    return {field.name: (field.type, field.GetSubType()) for field in dataset.GetLayer(0).schema}


def query(path, sql):
    with closing(sqlite3.connect(path)) as database:
        return database.execute(sql).fetchall()


def rings(geometry):
    """Yields (is_shell, points) for each ring."""
    for index, part in enumerate(geometry):
        if part.GetGeometryName() == "LINEARRING":
            yield index == 0, [point[:2] for point in part.GetPoints()]
        else:
            yield from rings(part)


def steradians(shape):
    """The area on the unit sphere to the left of the rings."""
    globe = Geod(a=1, f=0)
    total = sum(globe.polygon_area_perimeter(*zip(*ring))[0] for _, ring in rings(shape))
    return total if total > -1e-9 else total % (4 * math.pi)


def vertices(rows):
    return {point for row in rows for _, ring in rings(row.shape) for point in ring}


def areas(rows, *columns):
    """The area of each row by its values in some columns, which must tell the rows apart."""
    found = {tuple(row[name] for name in columns): row.shape.Area() for row in rows}
    assert len(found) == len(rows)
    return found


def run(*arguments, **options):
    return subprocess.run(
        [PROGRAM, *map(str, arguments)], capture_output=True, text=True, timeout=120, **options
    )


def succeed(*arguments):
    """Runs the program and returns its summary."""
    done = run(*arguments, "--json")
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def overlay(*arguments, output="out.gpkg"):
    """Runs the program and returns the rows it wrote."""
    succeed(*arguments, "-o", output, "--overwrite")
    return read(output)


def refuse(*arguments, status=1, **options):
    """Runs the program, which must fail with one line and change no file. Returns that line."""
    before = snapshot()
    done = run(*arguments, **options)
    errors = [line for line in done.stderr.splitlines() if not line.startswith("acetate: notice: ")]
    assert (done.returncode, done.stdout, len(errors)) == (status, "", 1), done.stderr
    assert snapshot() == before
    return errors[0]


def snapshot():
    return {path: path.is_file() and path.read_bytes() for path in Path().rglob("*")}
