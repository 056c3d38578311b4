"""Times Acetate beside its rivals. Trust only the ratios within one run."""
import argparse
import json
import math
import shutil
import sqlite3
import subprocess
import sys
import tempfile
from contextlib import closing
from pathlib import Path

import everyday as jobs
from harness import BIN, acetate, built, measure, table
from osgeo import ogr
from rivals import RIVALS
from workloads import CLIFFS, WORKLOADS, arguments, cliff

SUITES = {}


def suite(function):
    SUITES[function.__name__] = function
    return function


def sizes(path):
    """The length of each pair of features in a result."""
    dataset = ogr.Open(str(path))
    shapes = (
        (row["fid_1"], row["fid_2"], row.GetGeometryRef().Clone()) for row in dataset.GetLayer(0)
    )
    return {(a, b): shape.Length() if shape.GetDimension() else 0 for a, b, shape in shapes}


class Bench:
    def __init__(self, options, scratch):
        self.options, self.data, self.scratch = options, options.data, scratch
        self.output = scratch / "out.gpkg"

    def workloads(self, *among):
        return [name for name in self.options.workloads if not among or name in among]

    def ours(self, workload, *extra, extension=".gpkg", **options):
        return acetate(
            *arguments(self.data, workload, extension),
            *extra,
            output=self.output.with_suffix(extension),
            **options,
        )

    def rival(self, name, workload):
        output = self.scratch / "rival.gpkg"
        output.unlink(missing_ok=True)
        return RIVALS[name](self.data, workload, output, self.options.limit)

    def check(self, workload):
        if self.options.no_check:
            return "-"
        self.ours(workload, repeats=1)
        if workload in ("lines", "points"):
            ours, theirs = (sizes(path) for path in (self.output, self.scratch / "rival.gpkg"))
            same = ours.keys() == theirs.keys() and all(
                math.isclose(ours[k], theirs[k], abs_tol=1e-9) for k in ours
            )
            return "as GEOS" if same else "NOT AS GEOS"
        subprocess.run(
            [
                sys.executable,
                Path(__file__).with_name("check_overlay.py"),
                *arguments(self.data, workload),
                self.output,
            ],
            check=True,
            stdout=sys.stderr,
        )
        return "yes"


@suite
def files(bench):
    """Whole process, file to file, without history; seconds and MB"""
    others = bench.options.rivals
    yield [
        "workload",
        "read",
        "overlay",
        "write",
        "Acetate",
        "MB",
        "GEOS",
        "MB",
        "times faster",
        *others,
        "checked",
    ]
    for name in bench.workloads():
        ours, geos = bench.ours(name, "--no-history"), bench.rival("geos", name)
        rest = [bench.rival(rival, name) for rival in others]
        stages = ours.stages
        yield [
            name,
            stages["read"],
            stages["overlay"],
            stages["write"] + stages["commit"],
            ours,
            round(ours.megabytes),
            geos,
            round(geos.megabytes),
            geos.over(ours),
            *(f"{run} ({run.over(ours)}×)" for run in rest),
            bench.check(name),
        ]


@suite
def options(bench):
    """What options cost, as a multiple of a run on GeoPackages"""
    yield ["workload", "no history", "with history", "shapefiles", "two fields", "sphere"]
    for name in bench.workloads(*list(WORKLOADS)[:5]):
        bare, full = bench.ours(name, "--no-history"), bench.ours(name)
        fields = bench.ours(name, "--field", "x=fid_1 * share(a)", "--field", "y=area + b.fid")
        yield [
            name,
            bare,
            full.seconds / bare.seconds,
            bench.ours(name, extension=".shp").seconds / full.seconds,
            fields.seconds / full.seconds,
            bench.ours(name, "--sphere").seconds / full.seconds
            if name in ("grid", "world")
            else "-",
        ]


@suite
def everyday(bench):
    """Whole process, without history unless it says so; seconds and MB"""
    others = [rival for rival in bench.options.rivals if rival in jobs.FROM_PYPI]
    yield ["job", "Acetate", "MB", "with history", "baseline", "its time", "times faster", *others]
    output, limit = bench.scratch / "rival.gpkg", bench.options.limit
    for job in jobs.JOBS:
        command, theirs = jobs.our_arguments(bench.data, job), jobs.their_arguments(bench.data, job)
        ours = acetate(*command, "--no-history", output=bench.output)
        full = acetate(*command, output=bench.output)
        output.unlink(missing_ok=True)
        name, usual = jobs.baseline(*theirs, output=output, limit=limit)
        row = [job, ours, round(ours.megabytes), full, name, usual, usual.over(ours)]
        for rival in others:
            output.unlink(missing_ok=True)
            run = jobs.from_pypi(rival, bench.data, theirs, output, limit)
            row.append(f"{run} ({run.over(ours)}×)")
        yield row


@suite
def existing(bench):
    """Writing into a GeoPackage that holds a large layer, as a multiple of writing a new file"""
    yield ["workload", "new file, s", "add", "replace", "add, WAL", "replace, WAL"]
    for name in bench.workloads(*list(WORKLOADS)[:5]):
        new, ratios = bench.ours(name), []
        command = [BIN / "acetate", *arguments(bench.data, name), "-o", bench.output, "--overwrite"]
        for journal in ("DELETE", "WAL"):
            shutil.copy(arguments(bench.data, "world")[-1], bench.output)
            with closing(sqlite3.connect(bench.output)) as database:
                database.execute(f"PRAGMA journal_mode = {journal}")
            ratios += [measure(command).seconds / new.seconds for _ in ("add", "replace")]
        yield [name, new, *ratios]


@suite
def slivers(bench):
    """What each option costs on swiss, with a row for each face"""
    yield ["option", "rows", "seconds", "times a plain run"]
    for option in ("--grid=1", "--tolerance=10", "--min-area=5000", "--min-width=20"):
        plain, run = (bench.ours("swiss", "--rows=faces", *extra) for extra in ([], [option]))
        yield [option, json.loads(run.output)["rows"], run, run.seconds / plain.seconds]


@suite
def engine(bench):
    """Between reading and writing; seconds"""
    yield ["workload", "one thread", "all threads", "gain", "CGAL", "times faster"]
    for name in bench.workloads("swiss", "parcels", "world"):
        one, every = (
            bench.ours(name, "--no-history", *extra).stages["overlay"]
            for extra in (["--threads", 1], [])
        )
        cgal = bench.rival("cgal", name)
        theirs = cgal.stages.get("overlay", cgal.seconds)
        mark = ">" * cgal.stopped
        yield [name, one, every, one / every, f"{mark}{theirs:.1f}", f"{mark}{theirs / every:.1f}"]


@suite
def library(bench):
    """The C++ library beside CGAL's exact kernel, on one thread; seconds"""
    yield ["task", "Acetate", "CGAL", "times faster"]
    for line in measure([built("cgal_overlay")]).output.splitlines():
        task, ours, cgal = line.split(";")
        yield [task, ours, cgal, f"{float(cgal) / float(ours):.1f}"]


@suite
def sphere(bench):
    """On the sphere, beside pairwise S2BooleanOperation, which writes nothing; seconds"""
    yield ["workload", "Acetate", "S2", "times faster", "between reading and writing"]
    ours = bench.ours("grid", "--sphere", "--no-history")
    s2 = measure([built("s2_overlay"), *arguments(bench.data, "grid")[1:]])
    yield ["grid", ours, s2, s2.over(ours), s2.stages["overlay"] / ours.stages["overlay"]]


@suite
def sql(bench):
    """In PostGIS, to a table; seconds"""
    from in_postgis import race

    yield ["workload", "task", "Acetate", "PostGIS", "times faster"]
    for name in bench.workloads("swiss", "parcels"):
        for task, ours, theirs in race(arguments(bench.data, name)[1:]):
            yield [name, task, ours, theirs, f"{theirs / ours:.1f}"]


def within_host(bench, host, rival):
    yield ["workload", "Acetate", rival, "times faster"]
    ours, theirs = (
        measure(
            [
                sys.executable,
                "-B",
                Path(__file__).with_name("front_ends.py"),
                host,
                whose,
                *arguments(bench.data, "swiss")[1:],
                bench.output,
            ]
        ).stages["call"]
        for whose in ("acetate", rival)
    )
    yield ["swiss", ours, theirs, f"{theirs / ours:.1f}"]


@suite
def qgis(bench):
    """A union in QGIS, to a temporary layer; seconds"""
    return within_host(bench, "qgis", "native")


@suite
def python(bench):
    """A union of GeoDataFrames; seconds"""
    return within_host(bench, "python", "geopandas")


@suite
def scale(bench):
    """Ten times the parcels"""
    yield ["", "parcels", "parcels10", "ratio"]
    small, large = (
        bench.ours(name, "--no-history", repeats=1) for name in ("parcels", "parcels10")
    )
    yield ["seconds", small, large, large.over(small)]
    yield ["MB", round(small.megabytes), round(large.megabytes), large.megabytes / small.megabytes]


@suite
def parts(bench):
    """parcels10 with its history, in one piece and with --max-memory 1G; seconds"""
    yield ["", "read", "overlay", "join", "write", "in all", "MB", "parts", "rows"]
    runs = [bench.ours("parcels10", *more, repeats=1) for more in ([], ["--max-memory", "1G"])]
    for name, run in zip(("one piece", "in parts"), runs):
        summary = json.loads(run.output)
        stages = [run.stages.get(stage, "") for stage in ("read", "overlay", "join", "write")]
        yield [name, *stages, run, round(run.megabytes), summary["parts"]["count"], summary["rows"]]
    vertices = sum(layer["vertices"] for layer in summary["inputs"])
    moved = {key: summary["parts"][key] for key in summary["parts"] if key.endswith("bytes")}
    moved["output_bytes"] = bench.output.stat().st_size
    print(
        f"\n{vertices:,} vertices; for each:", {k: round(v / vertices, 2) for k, v in moved.items()}
    )


@suite
def cliffs(bench):
    """Shapes that hurt sweeps, each united with a small square or, the grid, with itself"""
    yield ["shape", "n", "rows", "seconds at n / 10", "at n", "ratio"]
    for name, (_, size) in CLIFFS.items():
        runs = []
        for layer in (cliff(bench.data, name, n) for n in (size // 10, size)):
            other = layer if name == "square grid" else cliff(bench.data, "nested squares", 1)
            runs.append(acetate("union", layer, other, output=bench.output, repeats=1))
        small, large = (run.stages["total"] for run in runs)
        yield [name, size, json.loads(runs[1].output)["rows"], small, large, large / small]


def main():
    def names(text):
        return text.split(",")

    parser = argparse.ArgumentParser(prog="scripts/bench", description=__doc__)
    parser.add_argument("suites", nargs="*", default=["files"], help=f"of: {' '.join(SUITES)}")
    parser.add_argument("--workloads", type=names, default=list(WORKLOADS)[:-1], metavar="A,B")
    parser.add_argument(
        "--rivals",
        type=names,
        default=[],
        metavar="A,B",
        help=f"beside GEOS, of: {' '.join(list(RIVALS)[1:])}",
    )
    parser.add_argument("--limit", type=float, default=300, help="seconds allowed to a rival")
    parser.add_argument("--no-check", action="store_true", help="skip checking our results")
    parser.add_argument(
        "--data",
        type=Path,
        default=Path.home() / ".cache/acetate-bench",
        help="where the layers are kept",
    )
    chosen = parser.parse_args()
    for given, known in (
        (chosen.suites, SUITES),
        (chosen.workloads, WORKLOADS),
        (chosen.rivals, RIVALS),
    ):
        if not set(given) <= set(known):
            parser.error(f"choose from {', '.join(known)}")
    chosen.data.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=chosen.data) as scratch:
        for name in chosen.suites:
            rows = SUITES[name](Bench(chosen, Path(scratch)))
            table(SUITES[name].__doc__, next(rows), rows)


if __name__ == "__main__":
    main()
