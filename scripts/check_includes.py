"""Fails on an #include that points the wrong way. Run it from the top of the checkout."""
from __future__ import annotations

import re
import sys
from pathlib import Path
from typing import Iterator

# A folder may include only itself and those before it.
LAYERS = """
    engine engine/support engine/numeric engine/geometry engine/topology engine/sweep
    engine/layers engine/labels engine/rounding engine/snapping engine/shapes engine/planning
    engine/overlay engine/parts engine/query engine/editing engine/sets
    io io/system io/text io/gdal io/model io/sqlite io/reading io/writing
    io/formats/csv io/formats/ogr io/formats/* io/formats
    io/attributes io/history io/tools io/parts io/pipeline io/view
    cli plugins
""".split()

# Headers that gather the public names of all the engine's folders.
UMBRELLAS = ("engine/acetate.hpp", "engine/model.hpp")

# Outside headers, and the only places that may include them.
CONFINED = {
    r"unistd\.h|fcntl\.h|poll\.h|malloc\.h|sys/.*|csignal|windows\.h": (
        "engine/support/system.cpp",
        "io/system/",
        "sql/",
    ),
    r"ogrsf_frmts\.h|gdal_priv\.h|ogr_(geometry|feature|spatialref|p)\.h": (
        "io/gdal/adapters.cpp",
    ),
    r"(gdal|ogr|cpl|geos|proj|sqlite3|libpq-).*": ("io/",),
}


def folder_of(path: str) -> str:
    parts = path.split("/")[:-1]
    depth = 3 if path.startswith("io/formats/") else 2 if parts[0] in ("engine", "io") else 1
    return "/".join(parts[:depth])


def rank_of(folder: str) -> int:
    if folder not in LAYERS and folder.startswith("io/formats/"):
        folder = "io/formats/*"  # These formats may not include each other.
    if folder not in LAYERS:
        sys.exit(f"{folder} has no place in LAYERS, in {__file__}")
    return LAYERS.index(folder)


def may_include(path: str, header: str) -> bool:
    own, other = folder_of(path), folder_of(header)
    if own == "sql":
        return other.startswith("engine")
    return own == other or path in UMBRELLAS or rank_of(other) < rank_of(own)


def faults_in(path: str, text: str, public: list[str]) -> Iterator[str]:
    for name in re.findall(r'^#include [<"](.*?)[>"]', text, re.M):
        for pattern, places in CONFINED.items():
            if re.fullmatch(pattern, name) and not path.startswith(places):
                yield f"<{name}> belongs only in {' or '.join(places)}"
        if not name.startswith("acetate/"):
            continue
        _, root, rest = name.split("/", 2)
        if root != "io" and (root == "engine") != (rest.removesuffix(".hpp") in public):
            yield f"{name}: public headers, and only those, are included as acetate/engine/..."
        if not may_include(path, ("io/" if root == "io" else "engine/") + rest):
            yield f"{name} is not in a layer below this file's"


def main() -> int:
    listing = re.findall(r"PUBLIC_HEADERS\s(.*?)\)", Path("cmake/headers.cmake").read_text(), re.S)
    faults = [
        f"{path}: {fault}"
        for top in ("engine", "io", "cli", "plugins", "sql")
        for path in sorted(Path(top).rglob("*.[ch]pp"))
        for fault in faults_in(path.as_posix(), path.read_text(), listing[0].split())
    ]
    print(*faults, sep="\n", end="\n" if faults else "")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
