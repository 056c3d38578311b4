"""Connects the frozen tests to today's build. Unlike them, this file may be edited."""
import shutil
import sys
from pathlib import Path

import headless_qgis
import layers
import psycopg2
import pytest

sys.path.insert(0, str(Path(__file__).parent))
pytest.register_assert_rewrite("records")


@pytest.fixture(autouse=True)
def beside_the_data(in_scratch_folder):
    shutil.copytree(Path(__file__).parent / "data", ".", dirs_exist_ok=True)


@pytest.fixture
def build():
    return layers.BUILD


@pytest.fixture
def program():
    return layers.PROGRAM


@pytest.fixture(scope="session")
def qgis_application(tmp_path_factory):
    return headless_qgis.start(tmp_path_factory.mktemp("qgis"))


@pytest.fixture(scope="session", params=["VERSION '1'", ""], ids=["version 1", "newest"])
def database(request):
    """Yields a cursor on a database that has PostGIS and the extension. Nothing is committed."""
    connection = psycopg2.connect(dbname="postgres")
    cursor = connection.cursor()
    cursor.execute(f"CREATE EXTENSION acetate {request.param} CASCADE")
    yield cursor
    connection.close()
