import os
import signal
import subprocess
import sys
import threading

import acetate
import geopandas
import pytest
from frames import assert_same_as_geopandas
from layers import ROOT, read
from shapely.geometry import Point, Polygon, box

DATA = ROOT / "samples/data"


def frame(*shapes, crs=32632, **columns):
    return geopandas.GeoDataFrame(columns, geometry=list(shapes), crs=crs)


@pytest.fixture
def pair():
    a = frame(box(0, 0, 4, 1), box(4, 0, 6, 1), name=["w", "e"], pop=[80, 10]).set_axis(["x", "y"])
    return a, frame(box(3, 0, 8, 1), name=["wood"]).rename_geometry("shape")


@pytest.mark.parametrize(
    "how", ["intersection", "union", "identity", "symmetric_difference", "difference"]
)
def test_it_is_a_drop_in(pair, how):
    assert_same_as_geopandas(*pair, how)
    assert_same_as_geopandas(*reversed(pair), how)
    assert_same_as_geopandas(
        *(geopandas.read_file(DATA / name) for name in ("regions.shp", "islands.gpkg")), how
    )


def test_more_layers_and_the_history(pair):
    result, history = acetate.overlay(
        pair[0], [pair[1], frame(box(5, 0, 9, 1), name=["c"])], history=True
    )
    assert result[["name_1", "name_2", "name_3"]].values.tolist() == [["e", "wood", "c"]]
    assert history.values.tolist() == [[0, 1, "y", 1, 0.5], [0, 2, 0, 1, 0.2], [0, 3, 0, 1, 0.25]]


def test_a_callable_merges(pair):
    result = acetate.overlay(
        *pair, how="union", merge=lambda a, b: {"label": f"{a and a['name']}/{b and b['name']}"}
    )
    assert list(result.columns) == ["label", "geometry"]
    assert list(result.label) == ["w/wood", "e/wood", "w/None", "None/wood"]
    with pytest.raises(ZeroDivisionError):
        acetate.overlay(*pair, merge=lambda a, b: 1 / 0)


def test_the_sphere():
    east, west = frame(box(170, 0, 190, 9), crs=4326), frame(box(-175, 0, -160, 9), crs=4326)
    assert acetate.overlay(east, west).empty
    assert list(acetate.overlay(east, west, sphere=True).total_bounds[::2]) == [-175, -170]


def test_interpolation(pair):
    target = frame(box(3, 0, 8, 1), box(20, 0, 21, 1), name=["near", "far"])
    result = acetate.interpolate(pair[0], target, extensive="pop", categorical="name")
    assert result.drop(columns="geometry").fillna(-1).to_dict("list") == {
        "name_2": ["near", "far"],
        "pop": [30, -1],
        "name": ["e", -1],
        "name_e": [0.4, -1],
        "name_w": [0.2, -1],
    }
    assert result.attrs["outside"] == {"pop": 60}


def test_errors_are_exceptions(pair):
    bowtie = frame(Polygon([(0, 0), (2, 2), (2, 0), (0, 2)]))
    assert acetate.overlay(bowtie, how="union").area.sum() == 2
    with pytest.raises(ValueError, match="invalid input geometries"):
        acetate.overlay(bowtie, pair[0], make_valid=False)
    with pytest.raises(ValueError, match="`how` was"):
        acetate.overlay(*pair, how="onion")
    with pytest.raises(acetate.InputError, match="input 1.*fid 0: it has points"):
        acetate.check(frame(Point(0, 0)))
    with pytest.raises(OSError, match="folder does not exist"):
        acetate.run("union", DATA / "regions.shp", "no/such.gpkg")


def test_ctrl_c_stops_it_while_other_threads_run():
    """The timer's thread could not send the signal if the GIL were held."""
    strips = frame(
        *[box(0, i, 4000, i + 0.5) for i in range(2000)],
        *[box(i, 0, i + 0.5, 4000) for i in range(2000)],
    )
    strips.to_file("strips.gpkg")
    threading.Timer(0.5, os.kill, (os.getpid(), signal.SIGINT)).start()
    with pytest.raises(KeyboardInterrupt):
        acetate.run("union", "strips.gpkg", "out.gpkg")
    assert os.listdir() == ["strips.gpkg"]


def test_pip_installs_it_and_files_need_no_geopandas(tmp_path):
    subprocess.run(
        [
            sys.executable,
            "-m",
            "pip",
            "install",
            "--quiet",
            "--no-build-isolation",
            "--no-deps",
            "--no-index",
            "--target",
            tmp_path / "site",
            ROOT,
        ],
        check=True,
    )
    script = (
        "import sys; sys.modules['geopandas'] = sys.modules['numpy'] = None; import acetate;"
        "assert 'site' in acetate.__file__;"
        "acetate.run('intersection', sys.argv[1:], 'out.gpkg', fields={'km2': 'area / 1e6'},"
        " dissolve='island', merge={'km2': 'sum'})"
    )
    subprocess.run(
        [sys.executable, "-c", script, DATA / "regions.shp", DATA / "islands.gpkg"],
        env=os.environ | {"PYTHONPATH": str(tmp_path / "site")},
        check=True,
    )
    assert {row["island"]: round(row["km2"], -4) for row in read("out.gpkg")} == {
        "South Island": 150000,
        "North Island": 110000,
        "Stewart Island": 0,
    }


def test_clashing_names_lose_no_column():
    frame = geopandas.GeoDataFrame(
        {"geometry": ["text"], "n": [4], "n_2": [5], "shape": [box(0, 0, 1, 1)]}, geometry="shape"
    )
    assert acetate.overlay(frame, how="union")["geometry_1"].tolist() == ["text"]
    moved = acetate.interpolate(frame.assign(n=8), frame, extensive="n")
    assert moved[["n", "n_2", "n_2_2"]].values.tolist() == [[8, 5, 4]]


def test_slivers_and_coverages():
    a = frame(box(0, 0, 5, 9), box(5, 0, 9, 9))
    b = frame(box(0, 0, 5.125, 9), box(5, 0, 9, 9), name=["w", "e"]).set_axis(["x", "y"])
    assert list(acetate.overlay(a, b, tolerance=0.2).area) == [45, 36]
    merged, history = acetate.overlay(a, b, rows="faces", min_width=0.2, history=True)
    assert (list(merged.area), list(merged.name)) == ([45, 36], ["w", "e"])
    assert set(history[history.absorbed].source_fid) == {1, "x", "y"}
    assert acetate.check(b)[["kind", "fids", "area"]].values.tolist() == [
        ["overlap", ["x", "y"], 1.125]
    ]
    cleaned = acetate.clean(b)
    assert (cleaned.area.sum(), list(cleaned.index), cleaned.crs) == (81, ["x", "y"], b.crs)
    assert acetate.check(cleaned).empty


def test_lines_points_and_contacts(pair):
    wells = frame(Point(1, 0.5), Point(4, 0.5), depth=[7, 9])
    found, history = acetate.overlay(wells, pair[0], history=True)
    assert (
        sorted(zip(found.depth, found.name)) == [(7, "w"), (9, "e"), (9, "w")] and len(history) == 6
    )
    with pytest.warns(UserWarning, match="3 dropped"):
        assert len(acetate.overlay(pair[0], wells, how="union")) == 2
    hook = frame(Polygon([(1, 0.5), (2, 2), (3, 1), (3, 3), (0, 3)]))
    (both,) = acetate.overlay(pair[0], hook, keep_geom_type=False).geometry
    assert [part.geom_type for part in both.geoms] == ["Polygon", "Point"]
    faces = acetate.polygonize(pair[0].set_geometry(pair[0].boundary))
    assert (list(faces.area), list(faces.fids)) == ([4, 2], [["x", "y"], ["x", "y"]])
