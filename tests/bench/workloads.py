"""The layers that are overlaid, made on first use and kept."""
import math
import subprocess
import sys
from pathlib import Path

import numpy as np
from make_workloads import write_rings
from osgeo import gdal, ogr, osr

WORKLOADS = {
    "swiss": ("union", "swiss2010", "swiss2026"),
    "parcels": ("union", "parcels_a", "parcels_b"),
    "grid": ("intersection", "provinces", "hexagons"),
    "discs": ("intersection", "discs", "parcels_a"),
    "world": ("union", "provinces", "land"),
    "lines": ("intersection", "provinces", "roads"),
    "points": ("intersection", "provinces", "wells"),
    "parcels10": ("union", "parcels10_a", "parcels10_b"),
}


def layer(folder, name, extension=".gpkg"):
    path = folder / (name + extension)
    if not path.exists() and extension == ".shp":
        with_rings_as_they_are = folder / f"{name}_clockwise.gpkg"
        write_clockwise(layer(folder, name), with_rings_as_they_are)
        gdal.SetConfigOption("SHAPE_REWIND_ON_WRITE", "NO")  # GDAL would take hours over `land`.
        gdal.VectorTranslate(str(path), str(with_rings_as_they_are))
        with_rings_as_they_are.unlink()
    elif not path.exists():
        maker = Path(__file__).with_name("make_workloads.py")
        subprocess.run([sys.executable, maker, folder, name], check=True, stdout=subprocess.DEVNULL)
    return path


def write_clockwise(source, target):
    """Copies a layer with its rings running as a shapefile's do."""
    dataset = gdal.VectorTranslate(str(target), str(source), geometryType="MULTIPOLYGON")
    copy = dataset.GetLayer(0)
    copy.StartTransaction()
    for feature in copy:
        wkb = bytearray(feature.GetGeometryRef().ExportToWkb(ogr.wkbNDR))
        words, at = lambda offset: int.from_bytes(wkb[offset : offset + 4], "little"), 9
        for _ in range(words(5)):
            rings, at = words(at + 5), at + 9
            for ring in range(rings):
                points = np.frombuffer(wkb, "<f8", 2 * words(at), at + 4).reshape(-1, 2)
                x, y = (points - points[0]).T
                if (x[:-1] @ y[1:] > x[1:] @ y[:-1]) == (ring == 0):
                    points[:] = points[::-1].copy()
                at += 4 + points.nbytes
        feature.SetGeometryDirectly(ogr.CreateGeometryFromWkb(bytes(wkb)))
        copy.SetFeature(feature)
    copy.CommitTransaction()


def arguments(folder, workload, extension=".gpkg"):
    operation, *names = WORKLOADS[workload]
    return [operation, *(layer(folder, name, extension) for name in names)]


def box(west, south, east, north):
    return np.array([(west, south), (east, south), (east, north), (west, north)], float)


def cells(count, size=1.0):
    side = math.isqrt(count)
    return [box(i, j, i + size, j + size) for i in range(side) for j in range(side)]


def fan(count):
    angles = np.linspace(0, math.tau, count + 1)
    rim = np.column_stack([np.cos(angles), np.sin(angles)])
    rim[-1] = rim[0]
    return [np.array([(0, 0), rim[i], rim[i + 1]]) for i in range(count)]


def disc(sides=1000):
    angles = np.arange(sides) * math.tau / sides
    return np.column_stack([np.cos(angles), np.sin(angles)])


# Shapes that hurt sweeps, at a size n: (features, the largest n). A list within is one polygon.
CLIFFS = {
    "holes in one polygon": (lambda n: [[box(-1, -1, n, n), *cells(n, 0.5)]], 100_000),
    "nested rings": (
        lambda n: [
            [box(-i, -i, i, i), box(0.5 - i, 0.5 - i, i - 0.5, i - 0.5)]
            for i in range(1, n // 2 + 1)
        ],
        10_000,
    ),
    "nested squares": (lambda n: [box(-i, -i, i, i) for i in range(1, n + 1)], 10_000),
    "horizontal strips": (lambda n: [box(i / n, i, n + i / n, i + 0.5) for i in range(n)], 100_000),
    "vertical strips": (lambda n: [box(i, i / n, i + 0.5, n + i / n) for i in range(n)], 100_000),
    "square grid": (cells, 100_000),
    "fan": (fan, 100_000),
    "copies of one polygon": (lambda n: [disc()] * n, 1000),
    "one corner": (lambda n: [*cells(n, 1.5), box(1e9, 1e9, 1e9 + 1, 1e9 + 1)], 100_000),
}


def cliff(folder, name, size):
    path = folder / f"{name.replace(' ', '_')}_{size}.gpkg"
    if not path.exists():
        features = CLIFFS[name][0](size)
        if isinstance(features[0], list):
            write_polygons(path, features)
        else:
            write_rings(path, 32632, features)
    return path


def write_polygons(path, polygons):
    srs = osr.SpatialReference()
    srs.ImportFromEPSG(32632)
    dataset = ogr.GetDriverByName("GPKG").CreateDataSource(str(path))
    target = dataset.CreateLayer(path.stem, srs, ogr.wkbPolygon)
    target.StartTransaction()
    for rings in polygons:
        wkb = (
            b"\x01"
            + np.array([3, len(rings)], "<u4").tobytes()
            + b"".join(
                np.array(len(r) + 1, "<u4").tobytes() + np.vstack([r, r[:1]]).tobytes()
                for r in rings
            )
        )
        feature = ogr.Feature(target.GetLayerDefn())
        feature.SetGeometryDirectly(ogr.CreateGeometryFromWkb(wkb))
        target.CreateFeature(feature)
    target.CommitTransaction()
