"""Reads what the released program did, and compares today's results with it."""
import json
import re
import subprocess
from pathlib import Path

from osgeo import ogr
from pytest import approx

HERE = Path(__file__).parent
RECORDS = json.loads((HERE / "commands.json").read_text())
NUMBER = r"-?\d+(?:\.\d+)?(?:e[-+]?\d+)?"


def tables_in(path):
    """Returns the rows of each table in a file, apart from the table that describes the run."""

    def row(feature):
        shape = feature.GetGeometryRef()
        return {"#fid": feature.GetFID(), **feature.items(), "#wkt": shape and shape.ExportToWkt()}

    dataset = ogr.Open(str(path))
    layers = [layer for layer in dataset if not layer.GetName().endswith("_inputs")]
    return {layer.GetName(): [row(feature) for feature in layer] for layer in layers}


def observe(program, arguments):
    """Runs the program, and returns its exit status, what it printed and the tables it wrote."""
    done = subprocess.run([program, *arguments], capture_output=True, text=True)
    printed = json.loads(done.stdout) if "--json" in arguments and done.stdout else done.stdout
    tables = {path.name: tables_in(path) for path in Path().glob("out*.*") if is_table(path)}
    return {"status": done.returncode, "printed": printed, "files": tables}


def is_table(path):
    is_data = path.suffix in (".gpkg", ".shp", ".fgb", ".geojson", ".csv", ".sqlite", ".gdb")
    return is_data and not path.stem.endswith("_inputs")


def assert_kept(now, released, where="result"):
    """Dictionaries may have gained keys, and numbers may differ in their last digits."""
    if isinstance(released, dict):
        assert now.keys() >= released.keys(), where
        for key, value in released.items():
            assert_kept(now[key], value, f"{where}/{key}")
    elif isinstance(released, list):
        assert len(now) == len(released), where
        for index, value in enumerate(released):
            assert_kept(now[index], value, f"{where}/{index}")
    elif isinstance(released, float):
        assert now == approx(released, rel=1e-12, abs=1e-12), where
    elif isinstance(released, str) and where.endswith("#wkt"):
        assert re.sub(NUMBER, "0", now) == re.sub(NUMBER, "0", released), where
        assert_kept(*([*map(float, re.findall(NUMBER, text))] for text in (now, released)), where)
    else:
        assert now == released, where


def recorded_tables(name):
    return RECORDS[name]["files"]["out.gpkg"]


def assert_same_shapes(wkts, name, tables=("out",)):
    """Compares shapes with those of a recorded command, in any order, as single or multi-part."""

    def outline(wkt):
        shape = ogr.CreateGeometryFromWkt(wkt)
        size = (lambda: 0.0, shape.Length, shape.Area)[shape.GetDimension()]()
        return [round(float(value), 9) for value in (size, *shape.GetEnvelope())]

    released = [row["#wkt"] for table in tables for row in recorded_tables(name).get(table, [])]
    assert released
    assert sorted(map(outline, wkts)) == sorted(map(outline, released))
