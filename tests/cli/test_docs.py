"""The manual's examples run in a copy of the sample data, and print what their pages show."""
import doctest
import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest
from layers import PROGRAM, ROOT

DOCS = ROOT / "docs"
PAGES = """tutorial recipes installing command-line files attributes slivers lines sphere output
    viewing large-jobs""".split()


@pytest.fixture(autouse=True)
def beside_the_samples(in_scratch_folder):
    shutil.copytree(ROOT / "samples/data", ".", dirs_exist_ok=True)


def blocks_of(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (DOCS / f"{page}.md").read_text(), re.S)


def without_times(text):
    return re.sub(r" in \d+\.\d\d s", "", text)


def follow(page):
    """Runs each command of a page in turn, and compares all that it prints with the page."""
    transcript = "".join(blocks_of(page, "console"))
    examples = re.findall(r"^\$ (.*?[^\\])\n(.*?)(?=^\$ |\Z)", transcript, re.S | re.M)
    assert examples
    environment = os.environ | {"PATH": f"{PROGRAM.parent}:{os.environ['PATH']}"}
    for command, shown in examples:
        done = subprocess.run(
            f"exec 2>&1; {command}", shell=True, env=environment, capture_output=True, text=True
        )
        assert without_times(done.stdout) == without_times(shown), command
        assert (done.returncode != 0) == ("acetate: error:" in shown), command


@pytest.mark.parametrize("page", PAGES)
def test_every_command_prints_what_the_page_shows(page):
    follow(page)


def test_the_tutorials_pictures_are_those_that_it_draws():
    follow("tutorial")
    drawn = {path.name: path.read_text() for path in Path().glob("*.svg")}
    assert len(drawn) == 4
    stale = [n for n, svg in drawn.items() if svg != (DOCS / f"images/tutorial-{n}").read_text()]
    assert stale == [], "follow the tutorial, and copy its pictures to docs/images"


def test_the_python_example_prints_what_the_page_shows():
    example = doctest.DocTestParser().get_doctest(*blocks_of("python", "pycon"), {}, "", None, 0)
    failed, attempted = doctest.DocTestRunner().run(example)
    assert attempted > 0 and failed == 0


def test_every_link_leads_to_a_file_and_a_heading():
    def anchors(page):
        headings = re.findall(r"^#+ (.*)", page.read_text(), re.M)
        return [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings]

    broken = []
    for page in [*ROOT.glob("*.md"), *DOCS.glob("*.md")]:
        prose = re.sub(r"```.*?```|`[^`\n]*`", "", page.read_text(), flags=re.S)
        for name, anchor in re.findall(r'(?:\]\(|src=")(?!https?:)([^)"#]*)#?([^)"]*)', prose):
            target = page.parent / name if name else page
            if not target.exists() or (anchor and anchor not in anchors(target)):
                broken.append(f"{page.name}: {name}#{anchor}")
    assert broken == []
