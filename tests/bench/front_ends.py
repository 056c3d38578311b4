"""Times one call within its host, and prints the seconds:  front_ends.py HOST WHOSE A B OUTPUT"""
import os
import sys
import tempfile
import time
from pathlib import Path

from harness import ROOT

sys.path += [str(ROOT / "tests/support"), str(ROOT / "build/python")]


def in_python(whose, a, b, output):
    import geopandas

    layers = [geopandas.read_file(path) for path in (a, b)]
    return lambda: __import__(whose).overlay(*layers, how="union")


def in_qgis(whose, a, b, output):
    import headless_qgis

    application = headless_qgis.start(Path(tempfile.mkdtemp(dir=Path(output).parent)))
    import processing
    from qgis.core import QgsFeatureRequest, QgsProcessingContext

    context = QgsProcessingContext()
    context.setInvalidGeometryCheck(QgsFeatureRequest.GeometryNoCheck)
    parameters = {"INPUT": a, "OVERLAY": b, "OUTPUT": "TEMPORARY_OUTPUT"}
    return lambda: application and processing.run(f"{whose}:union", parameters, context=context)


if __name__ == "__main__":
    call = {"python": in_python, "qgis": in_qgis}[sys.argv[1]](*sys.argv[2:])
    start = time.perf_counter()
    call()
    print(f"call {time.perf_counter() - start:.3f} s", flush=True)
    os._exit(0)  # QGIS's teardown is slow, and not what is measured.
