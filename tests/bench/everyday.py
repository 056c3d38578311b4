"""The jobs whose answer is far smaller than their arrangement, and the rivals for each."""
import subprocess
import sys
from pathlib import Path

import osgeo
from harness import built, measure
from workloads import layer

JOBS = {
    "window": ("clip", "parcels_a", "town"),
    "window10": ("clip", "parcels10_a", "town"),
    "dissolve buffers": ("dissolve", "buffers"),
    "catchments": ("intersection", "buffers", "cells"),
    "ranges × cells": ("intersection", "ranges", "cells"),
    "dissolve ranges": ("dissolve", "ranges"),
    "ranges less town": ("difference", "ranges", "town"),
    "erase": ("difference", "parcels_a", "buffers"),
    "interpolate": ("interpolate", "parcels_a", "buffers"),
    "dissolve parcels": ("dissolve", "parcels_a"),
}
PACKAGES = "geopandas>=1 pyogrio duckdb duckdb-ext-spatial apache-sedona[db]".split()
FOR_GEOFILEOPS = "cloudpickle psutil pygeoops".split()
FROM_PYPI = ("geopandas1", "geofileops", "duckdb", "sedonadb")


def our_arguments(folder, job):
    operation, *names = JOBS[job]
    more = ["--extensive", "code"] if operation == "interpolate" else []
    return [operation, *(layer(folder, name) for name in names), *more]


def their_arguments(folder, job):
    """No rival interpolates, so they do the intersection that it rests on."""
    operation, *names = JOBS[job]
    operation = operation.replace("interpolate", "intersection")
    return [operation, *(layer(folder, name) for name in names)]


def baseline(operation, *layers, output, limit):
    """Returns the name of the usual tool for a job, and its run."""
    if operation == "clip":
        window = "-spat 418000 5218000 422000 5222000".split()
        command = ["ogr2ogr", *window, "-clipsrc", layers[1], output, layers[0]]
        return "ogr2ogr", measure(command, limit)
    if operation == "dissolve":
        sql = f"SELECT ST_Union(geom) FROM {layers[0].stem}"
        command = ["ogr2ogr", "-dialect", "sqlite", "-sql", sql, output, layers[0]]
        return "ST_Union", measure(command, limit)
    return "GEOS", measure([built("geos_overlay"), operation, *layers, output], limit)


def install_rivals(venv):
    """Of Debian's packages they see only GDAL's bindings, which geofileops needs and pip cannot
    build for Debian's GDAL."""
    subprocess.run([sys.executable, "-m", "venv", venv], check=True)
    install = [venv / "bin/python", "-m", "pip", "install", "-q"]
    subprocess.run([*install, *PACKAGES, *FOR_GEOFILEOPS], check=True)
    subprocess.run([*install, "--no-deps", "geofileops"], check=True)
    ours, debians = next(venv.glob("lib/*/site-packages")), Path(osgeo.__file__).parents[1]
    for package in ("osgeo", "osgeo_utils"):
        (ours / package).symlink_to(debians / package)


def from_pypi(rival, folder, arguments, output, limit):
    python = folder / "rivals/bin/python"
    if not python.exists():
        install_rivals(folder / "rivals")
    script = Path(__file__).with_name("pypi_rivals.py")
    return measure([python, script, rival, *arguments, output], limit)
