import os
import shutil
from pathlib import Path
from xml.etree import ElementTree

import pytest
from layers import box, overlay, refuse, succeed, write
from selenium import webdriver
from selenium.webdriver import ActionChains
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.support.ui import Select, WebDriverWait

HOSTILE = "</script><script>document.title = 'run'</script><img src=x> & <!--"


@pytest.fixture(scope="module")
def browser():
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    for flag in (
        "headless",
        "disable-gpu",
        "disable-background-networking",
        "window-size=1000,700",
    ):
        options.add_argument(f"--{flag}")
    if os.geteuid() == 0:
        options.add_argument("--no-sandbox")
    with webdriver.Chrome(service=Service(shutil.which("chromedriver")), options=options) as driver:
        yield driver


class Page:
    def __init__(self, browser):
        self.browser = browser
        browser.get(Path("map.html").resolve().as_uri())
        self.settle()

    def __getitem__(self, name):
        return self.browser.find_element("id", name)

    def settle(self):
        WebDriverWait(self.browser, 60, 0.05).until(
            lambda _: self["map"].get_attribute("aria-busy") == "false"
        )

    def click(self, east):
        ActionChains(self.browser).move_to_element(self["map"]).move_by_offset(
            east, 0
        ).click().perform()
        return self["face"].text

    def colour(self, east):
        self.settle()
        return self.browser.execute_script(
            "const c = arguments[0], x = c.width / 2 + arguments[1];"
            "return [...c.getContext('2d').getImageData(x, c.height / 2, 1, 1).data]",
            self["map"],
            east,
        )


@pytest.fixture
def result():
    a = write(
        "a.gpkg", [box(0, 0, 4, 2), box(4, 0, 8, 2)], {"name": [HOSTILE, "east"], "<b>": [1, 1]}
    )
    overlay("intersection", a, write("b.gpkg", [box(0, 0, 8, 4)]))
    return "out.gpkg"


def test_a_click_shows_attributes_as_text_and_sources(browser, result):
    succeed("view", result, "-o", "map.html")
    page = Page(browser)
    shown = page.click(-100)
    assert HOSTILE in shown and "<b>" in shown
    assert "a fid 1, 100% of it" in shown and "b fid 1, 25% of it" in shown
    assert browser.title == "out" and not browser.find_elements("tag name", "img")
    assert browser.execute_script("return performance.getEntriesByType('resource')") == []
    assert browser.get_log("browser") == []


def test_colours_follow_the_chosen_column(browser, result):
    succeed("view", result, "-o", "map.html")
    page = Page(browser)
    assert page["legend"].text.splitlines()[1] == "east" and page.colour(-100) != page.colour(100)
    Select(page["column"]).select_by_visible_text("<b>")
    assert page["legend"].text == "1" and page.colour(-100) == page.colour(100)


def test_the_map_pans_and_zooms(browser, result):
    succeed("view", result, "-o", "map.html")
    page = Page(browser)
    ActionChains(browser).drag_and_drop_by_offset(page["map"], -200, 0).perform()
    assert "east" in page.click(-100) and page.click(200) == ""
    page["in"].click()
    assert "east" in page.click(200)


def test_the_picture_is_well_formed_and_has_a_legend(result):
    succeed("view", result, "-o", "map.svg", "--colour", "name")
    picture = ElementTree.parse("map.svg")
    assert len({path.get("fill") for path in picture.findall(".//{*}path")}) == 2
    assert [text.text for text in picture.findall(".//{*}text")] == ["name", HOSTILE[:60], "east"]


def test_mistakes_are_named(result):
    assert "nmae" in refuse("view", result, "-o", "map.svg", "--colour", "nmae", status=2)
    assert ".html" in refuse("view", result, "-o", "map.png", status=2)
    succeed("view", result, "-o", "map.svg")
    assert "--overwrite" in refuse("view", result, "-o", "map.svg")
