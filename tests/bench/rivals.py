"""How each rival is run, file to file unless it says otherwise."""
import subprocess
import sys
from functools import partial

import everyday
from harness import built, measure
from workloads import arguments

GEOPANDAS = """
import sys, geopandas
how, a, b, out = sys.argv[1:]
layers = [geopandas.read_file(path) for path in (a, b)]
geopandas.overlay(*layers, how=how, keep_geom_type=True).to_file(out)
"""


def geos(folder, workload, output, limit):
    return measure([built("geos_overlay"), *arguments(folder, workload), output], limit)


def cgal(folder, workload, output, limit):
    """Builds and overlays the two arrangements, with no labels and no output."""
    return measure([built("cgal_overlay"), *arguments(folder, workload)[1:]], limit)


def geopandas(folder, workload, output, limit):
    return measure([sys.executable, "-c", GEOPANDAS, *arguments(folder, workload), output], limit)


def qgis(folder, workload, output, limit):
    operation, a, b = arguments(folder, workload)
    return measure(
        [
            "qgis_process.bin",
            "run",
            f"native:{operation}",
            "--",
            f"INPUT={a}",
            f"OVERLAY={b}",
            f"OUTPUT={output}",
        ],
        limit,
        {"QT_QPA_PLATFORM": "offscreen"},
    )


def mapshaper(folder, workload, output, limit):
    """On shapefiles. It has no intersection that keeps all attributes, so it always unites."""
    program = folder / "node_modules/.bin/mapshaper"
    if not program.exists():
        subprocess.run(
            ["npm", "install", "--silent", "--ignore-scripts", "--prefix", folder, "mapshaper"],
            check=True,
        )
    _, a, b = arguments(folder, workload, ".shp")
    return measure(
        [program, "-i", a, b, "combine-files", "-union", "-o", output.with_suffix(".shp"), "force"],
        limit,
        {"NODE_OPTIONS": "--max-old-space-size=16000"},
    )


def from_pypi(name, folder, workload, output, limit):
    return everyday.from_pypi(name, folder, arguments(folder, workload), output, limit)


RIVALS = {rival.__name__: rival for rival in (geos, mapshaper, cgal, qgis, geopandas)}
RIVALS |= {name: partial(from_pypi, name) for name in everyday.FROM_PYPI}
