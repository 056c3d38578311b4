import uuid

import psycopg2
import pytest

TABLES = """
CREATE SCHEMA gis;
CREATE EXTENSION postgis SCHEMA gis;
CREATE EXTENSION acetate;
GRANT USAGE ON SCHEMA gis TO PUBLIC;
CREATE TABLE a (gid int PRIMARY KEY, name text, pop int, geom gis.geometry(Polygon, 32632));
CREATE TABLE b (id bigint PRIMARY KEY, name text, geom gis.geometry(Polygon, 32632));
INSERT INTO a VALUES (10, 'west', 80, gis.ST_MakeEnvelope(0, 0, 4, 2, 32632)),
                     (20, 'east', NULL, gis.ST_MakeEnvelope(4, 0, 6, 2, 32632));
INSERT INTO b VALUES (7, 'wood', gis.ST_MakeEnvelope(3, 0, 8, 2, 32632));
"""


class Session:
    """Call it with SQL to get the rows. PostGIS is in a schema that is not on its search path."""

    def __init__(self, name):
        self.name, self.url = name, f"postgresql:///{name}"
        self.connection = psycopg2.connect(dbname=name)
        self.connection.autocommit = True

    def __call__(self, sql, *parameters):
        with self.connection.cursor() as cursor:
            cursor.execute(sql, parameters or None)
            return cursor.description and cursor.fetchall()

    def error(self, sql, *parameters):
        with pytest.raises(psycopg2.Error) as raised:
            self(sql, *parameters)
        assert self("SELECT 1") == [(1,)]
        return raised.value.pgcode, str(raised.value)

    def table(self, name):
        return f"{self.url}|layername={name}"

    def another(self):
        return Session(self.name)


@pytest.fixture(scope="session")
def server():
    admin = Session("postgres")
    admin("CREATE DATABASE model")
    model = Session("model")
    model(TABLES)
    model.connection.close()
    return admin


@pytest.fixture
def new_database(server):
    def make(template="model"):
        name = "test_" + uuid.uuid4().hex
        server(f"CREATE DATABASE {name} TEMPLATE {template}")
        return Session(name)

    return make


@pytest.fixture
def db(new_database):
    return new_database()
