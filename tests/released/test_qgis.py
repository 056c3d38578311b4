import pytest
from osgeo import gdal
from records import assert_kept, assert_same_shapes, recorded_tables, tables_in

COMMON = "INPUT SPHERE ARCS OUTPUT"
SNAPS = f"{COMMON} GRID_SIZE TOLERANCE HISTORY"
RULES = f"{SNAPS} MIN_AREA MIN_WIDTH FILL_GAPS CONTACTS LINES POINTS BORDERS FIELDS WHERE MERGE"
OVERLAY = f"{RULES} ROWS INPUT_FIELDS DISSOLVE"
PARAMETERS = {
    name: f"{OVERLAY} OVERLAY OVERLAY_FIELDS OVERLAY_FIELDS_PREFIX"
    for name in ("union", "intersection", "identity", "symdiff", "update")
} | {
    "difference": f"{OVERLAY} OVERLAY",
    "clip": f"{OVERLAY} OVERLAY",
    "multiunion": f"{OVERLAY} OVERLAYS OVERLAY_FIELDS_PREFIX",
    "multiintersection": f"{OVERLAY} OVERLAYS OVERLAY_FIELDS_PREFIX",
    "selfoverlay": OVERLAY,
    "dissolve": f"{RULES} FIELD",
    "polygonize": f"{SNAPS} BORDERS",
    "check": f"{COMMON} MAX_GAP",
    "clean": f"{SNAPS} MAX_GAP MIN_AREA MIN_WIDTH",
    "interpolate": f"{SNAPS} OVERLAY EXTENSIVE INTENSIVE CATEGORICAL DIVIDE_BY",
}

OPERATIONS = "union intersection identity symdiff difference clip update".split()
AB = dict(INPUT="a.gpkg", OVERLAY="b.gpkg")
FAULTY = dict(INPUT="faulty.gpkg")
VALUES = dict(EXTENSIVE=["pop"], INTENSIVE=["year"], CATEGORICAL=["tree"], DIVIDE_BY=0)
PEOPLE = dict(FIELDS="people=a.pop * share(a)", WHERE="people > 10")
COLUMNS = dict(INPUT_FIELDS=["tree"], OVERLAY_FIELDS=["zone", "rain"], OVERLAY_FIELDS_PREFIX="b_")

# Each call, after the name of the recorded command that it stands for.
CALLS = [(name, name, AB) for name in OPERATIONS] + [
    ("three inputs", "multiunion", dict(INPUT="a.gpkg", OVERLAYS=["b.gpkg", "c.gpkg"])),
    ("intersection", "multiintersection", dict(INPUT="a.gpkg", OVERLAYS=["b.gpkg"])),
    ("faces", "union", dict(AB, ROWS=1)),
    ("grid", "union", dict(AB, GRID_SIZE=1)),
    ("tolerance", "union", dict(AB, TOLERANCE=0.3)),
    ("min-area", "union", dict(AB, MIN_AREA=0.3)),
    ("min-width", "union", dict(AB, MIN_WIDTH=0.3)),
    ("contacts", "intersection", dict(AB, CONTACTS=True)),
    ("arcs", "intersection", dict(AB, OVERLAY="disc.gpkg", ARCS=True)),
    ("field and where", "identity", AB | PEOPLE),
    ("columns and prefix", "union", AB | COLUMNS),
    ("dissolve option", "union", dict(AB, DISSOLVE="zone")),
    ("fill-gaps", "selfoverlay", dict(FAULTY, MIN_AREA=0.3, FILL_GAPS=True)),
    ("dissolve by", "dissolve", dict(FAULTY, FIELD=["owner"], MERGE="year=sum")),
    ("polygonize", "polygonize", dict(INPUT="lines.gpkg")),
    ("check with max-gap", "check", dict(FAULTY, MAX_GAP=0.1)),
    ("clean", "clean", FAULTY),
    ("interpolate", "interpolate", AB | VALUES),
]


@pytest.fixture
def run(qgis_application, tmp_path):
    """Runs an algorithm. Each GeoPackage that it is given is first made from the CSV file."""
    import processing

    def converted(value, crs):
        if isinstance(value, list):
            return [converted(item, crs) for item in value]
        if not str(value).endswith(".gpkg"):
            return value
        options = ["AUTODETECT_TYPE=YES", "KEEP_GEOM_COLUMNS=NO"]
        source = gdal.OpenEx(value.replace(".gpkg", ".csv"), open_options=options)
        kind = {"lines.gpkg": "LINESTRING", "disc.gpkg": "CURVEPOLYGON"}.get(value, "POLYGON")
        gdal.VectorTranslate(value, source, dstSRS=crs, reproject=False, geometryType=kind)
        return str(tmp_path / value)

    def call(algorithm, parameters, crs="EPSG:32632"):
        given = {name: converted(value, crs) for name, value in parameters.items()}
        return processing.run(f"acetate:{algorithm}", {"OUTPUT": f"{tmp_path}/out.gpkg"} | given)

    return call


@pytest.mark.parametrize("name", PARAMETERS)
def test_an_algorithm_has_its_parameters(qgis_application, name):
    algorithm = qgis_application.processingRegistry().algorithmById(f"acetate:{name}")
    assert {p.name() for p in algorithm.parameterDefinitions()} >= set(PARAMETERS[name].split())


@pytest.mark.parametrize("name, algorithm, parameters", CALLS, ids=[call[0] for call in CALLS])
def test_an_algorithm_writes_the_released_rows(run, name, algorithm, parameters):
    assert_kept(tables_in(run(algorithm, parameters)["OUTPUT"]), recorded_tables(name))


def test_the_sphere(run):
    results = run("intersection", dict(AB, SPHERE=True), "EPSG:4326")
    assert_kept(tables_in(results["OUTPUT"]), recorded_tables("sphere"))


def test_further_outputs(run):
    sinks = dict.fromkeys(["OUTPUT", "HISTORY", "LINES", "POINTS", "BORDERS"], "TEMPORARY_OUTPUT")
    results = run("union", AB | sinks)
    for sink, table in (("OUTPUT", "out"), ("BORDERS", "out_borders")):
        shapes = [feature.geometry().asWkt() for feature in results[sink].getFeatures()]
        assert_same_shapes(shapes, "borders", [table])
    counts = [results[sink].featureCount() for sink in ("HISTORY", "LINES", "POINTS")]
    assert counts == [len(recorded_tables("union")["out_history"]), 0, 0]
