import json
import os
import threading
from pathlib import Path

import headless_qgis
import pytest
from layers import ROOT, box, polygon, read, write
from qgis.core import (
    NULL,
    QgsFeature,
    QgsGeometry,
    QgsProcessingException,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingFeedback,
    QgsProject,
    QgsVectorLayer,
)

REGIONS, ISLANDS = (str(ROOT / "samples/data" / name) for name in ("regions.shp", "islands.gpkg"))


@pytest.fixture(scope="session")
def application(tmp_path_factory):
    return headless_qgis.start(tmp_path_factory.mktemp("qgis"))


@pytest.fixture
def run(application):
    import processing

    def call(name, feedback=None, **parameters):
        return processing.run(name, {"OUTPUT": "TEMPORARY_OUTPUT"} | parameters, feedback=feedback)

    yield call
    QgsProject.instance().clear()


class Log(QgsProcessingFeedback):
    def __init__(self):
        super().__init__()
        self.lines = []

    def pushInfo(self, line):
        self.lines.append(line)

    pushWarning = pushInfo


def areas(layer, *columns):
    found = {}
    for feature in layer.getFeatures():
        key = tuple(None if feature[name] == NULL else feature[name] for name in columns)
        found[key] = found.get(key, 0) + feature.geometry().area()
    return found


def add_features(target, fields, *shapes):
    for shape in shapes:
        feature = QgsFeature(fields)
        feature.setGeometry(QgsGeometry.fromWkt(shape))
        target.addFeature(feature)


@pytest.mark.parametrize(
    "ours, theirs, columns",
    [
        ("union", "union", ["name", "island"]),
        ("intersection", "intersection", ["name", "island"]),
        ("symdiff", "symmetricaldifference", ["name", "island"]),
        ("difference", "difference", ["name"]),
        ("clip", "clip", ["name"]),
    ],
)
def test_it_agrees_with_qgis(run, ours, theirs, columns):
    log = Log()
    results = [
        run(name, log, INPUT=REGIONS, OVERLAY=ISLANDS)["OUTPUT"]
        for name in (f"acetate:{ours}", f"native:{theirs}")
    ]
    assert areas(results[0], *columns) == pytest.approx(areas(results[1], *columns), rel=1e-9)
    assert not any("Copying" in line for line in log.lines)


def test_every_algorithm_and_parameter_has_help(application):
    algorithms = application.processingRegistry().providerById("acetate").algorithms()
    assert len(algorithms) == 15
    assert all(parameter.help() for one in algorithms for parameter in one.parameterDefinitions())


def test_selections_filters_and_edits_keep_the_ids_that_qgis_shows(run):
    layer = QgsVectorLayer(
        write("a.gpkg", [box(i, 0, i + 1, 1) for i in range(3)], {"n": [5, 6, 7]})
    )
    QgsProject.instance().addMapLayer(layer)

    def ids(value):
        history = run("acetate:selfoverlay", INPUT=value, HISTORY="TEMPORARY_OUTPUT")["HISTORY"]
        return sorted(row["source_fid"] for row in history.getFeatures())

    layer.selectByIds([3])
    assert ids(QgsProcessingFeatureSourceDefinition(layer.id(), True)) == [3]
    layer.setSubsetString("n > 5")
    assert ids(layer) == [2, 3]
    layer.startEditing()
    layer.deleteFeature(2)
    add_features(layer, layer.fields(), box(7, 0, 8, 1))
    assert ids(layer) == sorted(layer.allFeatureIds()) and min(ids(layer)) < 0
    layer.rollBack()


def test_memory_layers_keep_their_invalid_polygons(run):
    layer = QgsVectorLayer("Polygon?crs=EPSG:32632&field=fid:integer", "sketch", "memory")
    add_features(layer.dataProvider(), layer.fields(), polygon((0, 0), (2, 2), (2, 0), (0, 2)))
    log = Log()
    result = run("acetate:multiunion", log, INPUT=layer, OVERLAYS=[layer, layer])["OUTPUT"]
    assert areas(result, "fid_1", "fid_2", "fid_3") == {(1, 1, 1): 2}
    assert any("1 invalid polygon" in line for line in log.lines)


def test_rules_dissolving_and_interpolating(run):
    a = write("a.gpkg", [box(0, 0, 4, 1), box(4, 0, 6, 1)], {"pop": [80, 10], "kind": ["x", "x"]})
    b = write("b; $(x).shp", [box(3, 0, 8, 1)], {"tree": ["pine"]})
    a, b = map(os.path.abspath, (a, b))
    result = run(
        "acetate:identity",
        INPUT=a,
        OVERLAY=b,
        FIELDS="people=a.pop * share(a)\n",
        WHERE="b.tree = 'pine'",
        OVERLAY_FIELDS_PREFIX="b_",
        INPUT_FIELDS=["kind"],
    )["OUTPUT"]
    assert areas(result, "people", "b_tree") == {(20, "pine"): 1, (10, "pine"): 2}
    result = run("acetate:dissolve", INPUT=a, FIELD=["kind"], MERGE="pop=sum")["OUTPUT"]
    assert areas(result, "kind", "pop") == {("x", 90): 6}
    result = run("acetate:interpolate", INPUT=a, OVERLAY=b, EXTENSIVE=["pop"])["OUTPUT"]
    assert areas(result, "pop") == {(30,): 5}
    with pytest.raises(QgsProcessingException, match="no such column"):
        run("acetate:union", INPUT=a, WHERE="a.popp")


@pytest.mark.parametrize("name", ["out.gpkg", "out.shp", "out.geojson"])
def test_files_as_destinations(run, name):
    for _ in range(2):
        result = run(
            "acetate:intersection",
            INPUT=REGIONS,
            OVERLAY=ISLANDS,
            SPHERE=True,
            OUTPUT=os.path.abspath(name),
        )["OUTPUT"]
        assert len(read(result)) == 17


def test_the_history_is_related_in_the_project(run):
    import processing

    processing.runAndLoadResults(
        "acetate:intersection",
        {
            "INPUT": REGIONS,
            "OVERLAY": ISLANDS,
            "OUTPUT": "TEMPORARY_OUTPUT",
            "HISTORY": "TEMPORARY_OUTPUT",
        },
    )
    (relation,) = QgsProject.instance().relationManager().relations().values()
    face = next(relation.referencedLayer().getFeatures())
    assert [row["source_fid"] for row in relation.getRelatedFeatures(face)] == [
        face["fid_1"],
        face["fid_2"],
    ]


def test_cancel_stops_the_program(run):
    strips = write(
        "a.gpkg",
        [box(0, i, 4000, i + 0.5) for i in range(1500)]
        + [box(i, 0, i + 0.5, 4000) for i in range(1500)],
    )
    log = Log()
    threading.Timer(0.5, log.cancel).start()
    assert (
        run("acetate:union", log, INPUT=os.path.abspath(strips), OUTPUT=os.path.abspath("o.gpkg"))
        == {}
    )
    assert not Path("o.gpkg").exists()


def test_a_missing_program_is_explained(run, monkeypatch):
    monkeypatch.setenv("PATH", "/nowhere")
    with pytest.raises(QgsProcessingException, match="Providers > Acetate"):
        run("acetate:union", INPUT=REGIONS)


@pytest.mark.parametrize("subset", ["", "last = 7"])
def test_nested_values_travel_as_json(run, subset):
    properties = {"doc": {"k": [1, "é"]}, "tags": ["x", "y"], "last": 7}
    shape = json.loads(QgsGeometry.fromWkt(box(0, 0, 1, 1)).asJson())
    feature = {"type": "Feature", "properties": properties, "geometry": shape}
    Path("a.geojson").write_text(json.dumps({"type": "FeatureCollection", "features": [feature]}))
    layer = QgsVectorLayer(os.path.abspath("a.geojson"))
    layer.setSubsetString(subset)
    (row,) = run("acetate:union", INPUT=layer)["OUTPUT"].getFeatures()
    assert {name: json.loads(str(row[name])) for name in properties} == properties


def test_the_history_never_replaces_the_result(run):
    path = os.path.abspath("out.gpkg")
    with pytest.raises(QgsProcessingException, match="both the result and the history"):
        run("acetate:union", INPUT=REGIONS, OUTPUT=path, HISTORY=path)


def test_slivers_and_coverages(run):
    a = write("a.gpkg", [box(0, 0, 5, 8), box(5, 0, 9, 8)])
    b = write("b.gpkg", [box(0, 0, 5.125, 8), box(5, 0, 9, 8)])
    for option in ("TOLERANCE", "MIN_WIDTH"):
        result = run("acetate:union", INPUT=a, OVERLAY=b, ROWS=1, **{option: 0.2})["OUTPUT"]
        assert areas(result, "fid_1", "fid_2") == {(1, 1): 40, (2, 2): 32}
    assert areas(run("acetate:check", INPUT=b)["OUTPUT"], "kind") == {("overlap",): 1}
    assert sum(areas(run("acetate:clean", INPUT=b)["OUTPUT"], "fid_1").values()) == 72


def test_lines_and_further_outputs(run):
    zones = write("a.gpkg", [box(0, 0, 4, 4), box(4, 0, 8, 4)])
    roads = write("b.gpkg", ["LINESTRING (1 1, 9 1)"])
    pieces = run("acetate:intersection", INPUT=roads, OVERLAY=zones)["OUTPUT"]
    assert [piece.geometry().length() for piece in pieces.getFeatures()] == [3, 4]
    both = run("acetate:union", INPUT=zones, OVERLAY=roads, LINES="memory:", BORDERS="memory:")
    assert [both[name].featureCount() for name in ("OUTPUT", "LINES", "BORDERS")] == [2, 3, 3]
    assert run("acetate:polygonize", INPUT=both["BORDERS"])["OUTPUT"].featureCount() == 2


@pytest.mark.parametrize("name", ["LINES", "POINTS"])
def test_an_output_that_was_asked_for_is_written_even_if_empty(run, name):
    zones = write("a.gpkg", [box(0, 0, 4, 4)])
    mixed = write("b.gpkg", ["LINESTRING (1 1, 2 1)", "POINT (3 3)"])
    path = os.path.abspath("further.gpkg")
    run("acetate:union", INPUT=zones, OVERLAY=mixed, **{name: path})
    assert len(read(path)) == 1
    assert run("acetate:union", INPUT=zones, OVERLAY=zones, **{name: path})[name] == path
    assert read(path) == []
