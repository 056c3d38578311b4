"""pypi_rivals.py RIVAL OPERATION LAYER... OUTPUT: one job, as that rival's documentation has it."""
import sys
from pathlib import Path


def geopandas1(operation, layers, output):
    import geopandas

    last = geopandas.read_file(layers[-1])
    if operation == "dissolve":
        is_coverage = "parcels" in Path(layers[0]).stem
        result = last.dissolve(method="coverage" if is_coverage else "unary")
    elif operation == "clip":
        result = geopandas.read_file(layers[0], bbox=tuple(last.total_bounds)).clip(last)
    else:
        result = geopandas.read_file(layers[0]).overlay(last, operation, keep_geom_type=True)
    result.to_file(output)


def geofileops(operation, layers, output):
    import geofileops

    geofileops.options.set_sliver_tolerance(0)  # Slivers are kept, as all the others keep them.
    more = {"explodecollections": False} if operation == "dissolve" else {}
    getattr(geofileops, operation)(*layers, output, **more)


def query(operation, union):
    """Over the tables a and b, whose geometry is called geom."""
    if operation == "dissolve":
        return f"SELECT {union}(geom) AS geom FROM a"
    if operation == "difference":
        return f"""SELECT a.code, coalesce(ST_Difference(a.geom, mask), a.geom) AS geom FROM a
            LEFT JOIN (SELECT a.id, {union}(b.geom) AS mask FROM a
                       JOIN b ON ST_Intersects(a.geom, b.geom) GROUP BY a.id) AS m ON a.id = m.id"""
    if operation == "union":
        sys.exit("SQL has no union of two layers")
    return """SELECT a.code, b.code AS code_2, ST_Intersection(a.geom, b.geom) AS geom
        FROM a JOIN b ON ST_Intersects(a.geom, b.geom)"""


def duckdb(operation, layers, output):
    import duckdb

    database = duckdb.connect()
    extension = next(Path(sys.prefix).rglob("spatial.duckdb_extension"))
    database.execute(f"LOAD '{extension}'")
    for name, path in zip("ab", layers):
        sql = f"CREATE TABLE {name} AS SELECT row_number() OVER () AS id, * FROM ST_Read(?)"
        database.execute(sql, [path])
    sql = query(operation, "ST_Union_Agg")
    database.execute(f"COPY ({sql}) TO '{output}' (FORMAT GDAL, DRIVER GPKG)")


def sedonadb(operation, layers, output):
    import sedona.db

    database = sedona.db.connect()
    for name, path in zip("ab", layers):
        database.read_pyogrio(path).to_view("raw_" + name)
        numbered = f"SELECT row_number() OVER () AS id, * FROM raw_{name}"
        database.sql(numbered).to_memtable().to_view(name)
    database.sql(query(operation, "ST_Union_Agg")).to_pandas().to_file(output)


if __name__ == "__main__":
    globals()[sys.argv[1]](sys.argv[2], sys.argv[3:-1], sys.argv[-1])
