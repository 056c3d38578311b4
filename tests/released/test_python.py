import os
import subprocess
import sys
from pathlib import Path

import acetate
import geopandas
import pandas
import pytest
from distributed import Client
from records import RECORDS, assert_kept, assert_same_shapes, recorded_tables, tables_in

AB = ["a.csv", "b.csv"]
OPERATIONS = "union intersection identity symdiff difference clip update".split()
SLIVERS = {
    "faces": dict(rows="faces"),
    "grid": dict(grid=1),
    "tolerance": dict(tolerance=0.3),
    "min-area": dict(min_area=0.3),
    "min-width": dict(min_width=0.3),
}
GLOBE = dict(sphere=True, input_crs="EPSG:4326")
VALUES = dict(extensive="pop", intensive=["year"], categorical="tree")
RULES = dict(fields={"people": "a.pop * share(a)"}, where="people > 10")

# Each call of acetate.run, under the name of the recorded command that it stands for.
RUNS = {name: (name, AB, {}) for name in OPERATIONS}
RUNS |= {name: ("union", AB, keywords) for name, keywords in SLIVERS.items()}
RUNS |= {
    "layer": ("union", AB, dict(layer="pieces", overwrite=True, threads=1, verify=True)),
    "no-history": ("union", AB, dict(history=False, strict=True)),
    "crs": ("intersection", AB, dict(input_crs=["EPSG:4326"], crs="EPSG:4087", grid="1m")),
    "encoding": ("union", "cp1250.csv", dict(encoding="CP1250")),
    "densify": ("intersection", AB, dict(GLOBE, densify="100km")),
    "oriented": ("intersection", ["a.csv", "clockwise.csv"], dict(GLOBE, oriented=True)),
    "fill-gaps": ("union", "faulty.csv", dict(min_area=0.3, fill_gaps=True)),
    "contacts": ("intersection", AB, dict(contacts=True)),
    "borders": ("union", AB, dict(borders=True)),
    "arcs": ("intersection", ["a.csv", "disc.csv"], dict(arcs=True)),
    "field and where": ("identity", AB, RULES),
    "columns and prefix": ("union", AB, dict(columns={"a": ["tree"]}, prefixes={"b": "b_"})),
    "merge by priority": ("union", "faulty.csv", dict(merge={"a.*": "priority:year"})),
    "dissolve by": ("dissolve", "faulty.csv", dict(dissolve="owner", merge={"year": "sum"})),
    "parts": ("union", AB, dict(parts=2, max_memory="1G", work_dir=Path("."))),
    "interpolate": ("interpolate", AB, VALUES),
    "weights": ("interpolate", AB, dict(weights=True, divide_by="covered")),
    "check with max-gap": ("check", "faulty.csv", dict(max_gap=0.1)),
    "clean": ("clean", Path("faulty.csv"), {}),
    "polygonize": ("polygonize", "lines.csv", {}),
}


def frame(name, crs=None):
    table = pandas.read_csv(f"{name}.csv")
    shapes = geopandas.GeoSeries.from_wkt(table.pop("WKT"))
    return geopandas.GeoDataFrame(table, geometry=shapes, crs=crs)


def assert_shapes(result, name, *tables):
    assert_same_shapes([shape.wkt for shape in result.geometry], name, tables or ["out"])


@pytest.mark.parametrize("name", RUNS)
def test_run_writes_the_released_rows(name):
    operation, inputs, keywords = RUNS[name]
    summary = acetate.run(operation=operation, inputs=inputs, output="out.gpkg", **keywords)
    assert_kept(tables_in("out.gpkg"), recorded_tables(name))
    assert summary["rows"] == len(recorded_tables(name)[summary["layer"]])


def test_run_takes_a_scheduler():
    loopback = dict(protocol="tcp://", host="127.0.0.1", dashboard_address=None)
    with Client(processes=False, n_workers=1, **loopback) as client:
        summary = acetate.run("union", AB, "out.gpkg", scheduler=client)
    assert_kept(tables_in("out.gpkg"), recorded_tables("union"))
    assert summary.keys() >= RECORDS["json"]["printed"].keys()


def test_the_module_is_a_command():
    command = [sys.executable, "-Bm", "acetate", "--scheduler", "local", "union", *AB]
    path = {"PYTHONPATH": str(Path(acetate.__file__).parents[1])}
    subprocess.run(command + ["-o", "out.gpkg"], env=os.environ | path, check=True)
    assert_kept(tables_in("out.gpkg"), recorded_tables("union"))


@pytest.mark.parametrize("name", OPERATIONS + list(SLIVERS))
def test_overlay(name):
    how = "union" if name in SLIVERS else name.replace("symdiff", "symmetric_difference")
    keywords = dict(how=how, keep_geom_type=True, make_valid=True) | SLIVERS.get(name, {})
    assert_shapes(acetate.overlay(df1=frame("a"), df2=frame("b"), **keywords), name)


def test_overlay_of_one_layer_of_three_and_on_the_sphere():
    alone = acetate.overlay(frame("faulty"), how="union", min_area=0.3, fill_gaps=True)
    assert_shapes(alone, "fill-gaps")
    assert_shapes(acetate.overlay(frame("a"), [frame("b"), frame("c")], "union"), "three inputs")
    layers = frame("a", "EPSG:4326"), frame("clockwise", "EPSG:4326")
    assert_shapes(acetate.overlay(*layers, sphere=True, oriented=True), "oriented")


def test_overlay_merges_and_has_a_history():
    pieces, history = acetate.overlay(
        frame("a"), frame("b"), history=True, merge=lambda a, b: f"{a['tree']}/{b['zone']}"
    )
    assert list(pieces["value"]) == ["pine/wet", "oak/wet"]
    first = {"face_id": 0, "input": 1, "source_fid": 0, "area": 0.25, "share": 1 / 32}
    assert_kept(history.to_dict("records")[0], first)


def test_interpolate():
    keywords = VALUES | dict(divide_by="whole", sphere=False)
    moved = acetate.interpolate(source=frame("a"), target=frame("b"), **keywords)
    released = next(row for row in recorded_tables("interpolate")["out"] if row["zone"] == "wet")
    assert_kept(dict(moved.iloc[0]), {name: released[name] for name in ("pop", "year", "tree")})
    assert moved.attrs["outside"] == {"pop": 97.5}


def test_check_clean_and_polygonize():
    faults = acetate.check(frame=frame("faulty"), max_gap=0.1, sphere=False)
    assert_shapes(faults, "check with max-gap")
    assert_kept(faults.to_dict("records"), [{"kind": "overlap", "fids": [0, 4], "area": 0.375}])
    off = dict(sphere=False, grid=0, tolerance=0, min_area=0, min_width=0)
    assert_shapes(acetate.clean(frame=frame("faulty"), max_gap=0.1, **off), "clean with max-gap")
    faces = acetate.polygonize(frame=frame("lines"), sphere=False, grid=0, tolerance=0.2)
    assert_shapes(faces, "polygonize with tolerance")


def test_view():
    Path("map.svg").write_text("old")
    acetate.view(layer="a.csv", output="map.svg", colour="year", overwrite=True)
    assert ">2010<" in Path("map.svg").read_text()


def test_errors_and_version():
    for kind, inputs, output in (
        (acetate.UsageError, AB, "out.docx"),
        (acetate.InputError, "missing.csv", "out.gpkg"),
        (acetate.OutputError, AB, "missing/out.gpkg"),
        (acetate.LimitError, ["a.csv"] * 100_000, "out.gpkg"),
    ):
        with pytest.raises(kind) as raised:
            acetate.run("union", inputs, output)
        assert isinstance(raised.value, acetate.Error)
    assert issubclass(acetate.UsageError, ValueError) and issubclass(acetate.InputError, ValueError)
    assert issubclass(acetate.OutputError, OSError)
    assert acetate.__version__[0].isdigit()
