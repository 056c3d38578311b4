"""editor.py FILE LAYER: edits a GeoPackage through GDAL, as a GIS would, until its input closes.

It prints the number of each feature that it has saved, and fails if it ever reads a result that is
not whole.
"""
import random
import select
import sqlite3
import sys
import time

from layers import box
from osgeo import ogr


def save(dataset, name, number):
    layer = dataset.GetLayerByName(name)
    feature = ogr.Feature(layer.GetLayerDefn())
    feature["number"] = number
    feature.SetGeometry(ogr.CreateGeometryFromWkt(box(number, 0, number + 1, 1)))
    return layer.CreateFeature(feature) == 0


def main(path, name):
    chance = random.Random(name)
    dataset = ogr.Open(path, 1)
    reader = sqlite3.connect(path, timeout=60)
    number = 0
    while not select.select([sys.stdin], [], [], 0)[0]:
        number += 1
        try:
            if save(dataset, name, number):
                print(number, flush=True)
        except RuntimeError as error:
            assert "locked" in str(error), error
        ((faces, linked),) = reader.execute(
            "SELECT count(*), (SELECT count(DISTINCT face_id) FROM out_history) FROM out"
        )
        assert faces == linked
        time.sleep(chance.uniform(0, 0.02))


if __name__ == "__main__":
    main(*sys.argv[1:])
