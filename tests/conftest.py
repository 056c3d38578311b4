import sys

import pytest
from layers import BUILD, box, write

sys.path.insert(0, str(BUILD / "python"))


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def pair():
    """A shapefile and a GeoPackage. Fids count from 0 in the one and from 1 in the other."""
    return (
        write("a.shp", [box(0, 0, 4, 2), box(4, 0, 6, 2)], {"tree": ["pine", "oak"]}),
        write("b.gpkg", [box(1, 0, 2, 3), box(2, 0, 5, 3)], {"rain": [900.0, 1200.5]}),
    )
