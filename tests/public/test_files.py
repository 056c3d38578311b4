"""Real files, each of which must give a valid result with its text intact."""
import os
from pathlib import Path

import pytest
from layers import read, succeed

FILES = Path(os.environ["ACETATE_PUBLIC_DATA"]) / "files"
LAYERS = {"gpkg-arcs": "curvedpolygon", "zip-two-layers": "blockgroups"}
TEXTS = {
    "cpg-1252": "Lantmäteriet",
    "cpg-iso8859-1": "Côte d'Ivoire",
    "cpg-utf8": "Гренада",
    "no-shx-latin1": "Ñandú",
    "nocpg-gb18030": "黑龙江省",
    "nocpg-latin1": "Südliche Weinstraße",
    "nocpg-ldid57": "Águas Compridas",
    "nocpg-utf8": "Südliche Weinstraße",
    "points-cpg-1251": "Кириллица",
    "polygon-zm": "ABCąbć",
}


@pytest.mark.parametrize("name", sorted(os.listdir(FILES)))
def test_it_gives_a_valid_result(name):
    (file,) = (
        f for f in (FILES / name).iterdir() if f.suffix.lower() in (".shp", ".zip", ".gpkg", ".fgb")
    )
    source = f"{file}|layername={LAYERS[name]}" if name in LAYERS else file
    arguments = [
        "union",
        source,
        "-o",
        "out.gpkg",
        "--overwrite",
        "--verify",
        "--rows",
        "combinations",
    ]
    summary = succeed(*arguments)
    if name == "nocpg-gb18030":
        assert "--encoding" in "".join(summary["notices"])
        succeed(*arguments, "--encoding", "GB18030")
    values = [value for row in read("out.gpkg") for value in row.values()]
    assert summary["rows"] > 0 and TEXTS.get(name, values[0]) in values
