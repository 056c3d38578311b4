"""The extension beside PostGIS's own functions, in the server that PG* variables name."""
import subprocess
import time

import psycopg2

OURS = (
    "SELECT fid_1, fid_2, geom FROM acetate.overlay('SELECT fid, geom FROM a', "
    "'SELECT fid, geom FROM b', 'intersection')"
)
JOIN = (
    "SELECT a.fid AS fid_1, b.fid AS fid_2, ST_Intersection(a.geom, b.geom) FROM valid_a AS a "
    "JOIN valid_b AS b ON ST_Intersects(a.geom, b.geom)"
)


def race(layers):
    """Yields a task, our seconds and PostGIS's. It gets valid copies, with indexes, beforehand."""
    connection = psycopg2.connect("")
    connection.autocommit = True
    cursor = connection.cursor()
    cursor.execute(
        "CREATE EXTENSION IF NOT EXISTS acetate CASCADE; SET client_min_messages = error"
    )
    for name, path in zip("ab", layers):
        subprocess.run(
            ["ogr2ogr", "-overwrite", "-nln", name, "-lco", "FID=fid", "PG:", path], check=True
        )
        cursor.execute(
            f"DROP TABLE IF EXISTS valid_{name}; CREATE TABLE valid_{name} AS SELECT fid, "
            f"ST_CollectionExtract(ST_MakeValid(geom), 3) AS geom FROM {name}; "
            f"CREATE INDEX ON valid_{name} USING gist (geom); ANALYZE"
        )

    def seconds(query):
        start = time.perf_counter()
        cursor.execute(f"CREATE UNLOGGED TABLE result AS {query}; DROP TABLE result")
        return time.perf_counter() - start

    yield "overlay, ST_Intersection join", seconds(OURS), seconds(JOIN)
    yield (
        "union_agg, ST_Union",
        seconds("SELECT acetate.union_agg(geom) FROM valid_a"),
        seconds("SELECT ST_Union(geom) FROM valid_a"),
    )
