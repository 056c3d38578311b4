import os
import re
import shutil
import subprocess

from layers import PROGRAM, ROOT


def test_every_recipe_runs_and_prints_what_the_page_shows():
    shutil.copytree(ROOT / "samples/data", ".", dirs_exist_ok=True)
    blocks = re.findall(r"```console\n(.*?)```", (ROOT / "docs/recipes.md").read_text(), re.S)
    assert len(blocks) >= 6
    environment = os.environ | {"PATH": f"{PROGRAM.parent}:{os.environ['PATH']}"}
    for block in blocks:
        command, shown = re.fullmatch(r"\$ (.*?[^\\])\n(.*)", block, re.S).groups()
        done = subprocess.run(command, shell=True, env=environment, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        assert done.stdout == shown
