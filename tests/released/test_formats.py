import hashlib
import json
import shutil
import subprocess
from pathlib import Path

import pytest
from records import HERE, assert_kept

EXPLAINED = json.loads((HERE / "explained.json").read_text())


def test_no_frozen_file_has_changed():
    sums = [line.split("  ") for line in (HERE / "SHA256SUMS").read_text().splitlines()]
    assert {"../../sql/acetate--1.sql", "../formats/output-1.gpkg"} <= {name for _, name in sums}
    now = {name: hashlib.sha256((HERE / name).read_bytes()).hexdigest() for _, name in sums}
    assert [name for digest, name in sums if now[name] != digest] == []


@pytest.mark.parametrize("result", EXPLAINED)
def test_a_stored_result_is_explained_and_drawn(program, result):
    shutil.copytree(HERE.parent / "formats", ".", dirs_exist_ok=True)
    for question, answer in EXPLAINED[result]["answers"].items():
        printed = subprocess.check_output([program, "explain", result, *question.split(), "--json"])
        assert_kept(json.loads(printed), answer)
    for picture in ("map.svg", "map.html"):
        printed = subprocess.check_output([program, "view", result, "-o", picture, "--json"])
        assert json.loads(printed)["rows"] == EXPLAINED[result]["rows"]
        assert EXPLAINED[result]["shows"] in Path(picture).read_text()
