"""A view that is added in one file gets everything from the frame: previews, the Save menu, a phone, a slide."""

import csv
import os
import re
import shutil
from xml.etree import ElementTree

import pytest
from PIL import Image
from playwright.sync_api import expect

from benchmarks import harness
from sss_app.locations import site_folder
from tests.browser.following import RESULT, current_result, hold_slider
from tests.browser.phone import SCREEN
from tests.browser.saving import choose, played, saved

pytestmark = pytest.mark.slow

# The manual's own example, so that it cannot go out of date.
MANUAL = (site_folder() / "docs" / "development.md").read_text(encoding="utf-8")
EXAMPLE = re.search(r"```python\n(.*?VIEW = .*?)```", MANUAL, re.DOTALL)[1]


@pytest.fixture(scope="module")
def app(browser, tmp_path_factory):
    folder = tmp_path_factory.mktemp("app")
    for name in ("sss_app", "pages", ".streamlit"):
        shutil.copytree(site_folder() / name, folder / name)
    shutil.copy(site_folder() / "app.py", folder)
    (folder / "sss_app" / "experiments" / "decay.py").write_text(EXAMPLE, encoding="utf-8")
    (folder / "talk.md").write_text("# Faster and faster\n/decay?power=1,3\n")
    environment = os.environ | {"PYTHONPATH": str(site_folder())}
    with harness.served("--talk", "talk.md", cwd=folder, env=environment) as server:
        yield server.url


def test_it_follows_a_held_slider_and_is_dimmed_while_it_cannot(visit, app):
    page = visit(f"{app}/decay")
    expect(current_result(page)).to_contain_text("is 20.0% of the first")
    assert hold_slider(page, "power", 1) == "4"
    expect(current_result(page)).to_contain_text("is 0.2% of the first")
    assert "power" not in page.url
    page.mouse.up()
    expect(page).to_have_url(f"{app}/decay?power=4")

    held_up = []
    page.route("**/sss-preview/**", lambda route: held_up.append(route))
    assert hold_slider(page, "power", 0.33) == "2"
    expect(page.locator(RESULT)).to_have_attribute("data-stale", "true")
    for part in (".sss-panel", ".sss-view-finding"):
        expect(page.locator(part)).to_have_css("opacity", "0.4")
    page.mouse.up()
    expect(current_result(page)).to_contain_text("is 4.0% of the first")
    page.unroute("**/sss-preview/**")


def test_its_figure_numbers_and_link_are_saved(visit, app):
    page = visit(f"{app}/decay?power=2")
    page.emulate_media(color_scheme="dark")
    svg = saved(page, "SVG")
    assert svg.suggested_filename == "sss-power-law-decay-power-2.svg"
    words = " ".join(ElementTree.parse(svg.path()).getroot().itertext())
    for expected in ("Power-law decay", "Power: 2", "rank", "size", "Truth", "4.0% of the first", "Computed exactly"):
        assert expected in words
    picture = Image.open(saved(page, "PNG").path()).convert("RGBA")
    assert picture.width >= 1600
    assert picture.getpixel((0, 0)) == (255, 255, 255, 255)
    assert picture.convert("L").getextrema()[0] < 60
    rows = list(csv.DictReader(saved(page, "Numbers").path().read_text(encoding="utf-8-sig").splitlines()))
    assert [float(row["y"]) for row in rows] == pytest.approx([1 / rank**2 for rank in range(1, 6)])
    choose(page, "Copy the link")
    expect(page.get_by_label("The text to copy")).to_have_value(f"{app}/decay?power=2")
    page.keyboard.press("Escape")
    choose(page, "Copy as a slide")
    expect(page.get_by_label("The text to copy")).to_have_value(re.compile(r"^## Power-law decay\n\n/decay\?power=2\n"))


def test_its_video_waits_for_every_frame_and_can_be_cancelled(visit, app):
    page = visit(f"{app}/decay")
    current_result(page)
    held_up = []
    page.route("**/sss-result/**power=3*", lambda route: held_up.append(route))
    choose(page, "Video")
    expect(page.locator(".sss-save progress")).to_have_attribute("value", "0.5")
    page.get_by_role("button", name="Cancel").click()
    expect(page.locator(".sss-save-popup")).to_be_hidden()
    page.unroute("**/sss-result/**power=3*")

    asked = []
    page.route("**/sss-result/**", lambda route: (asked.append(route.request.url), route.continue_()))
    video = saved(page, "Video")
    page.unroute("**/sss-result/**")
    assert [re.search(r"power=(\d)", url)[1] for url in asked] == ["1", "2", "3", "4"]
    width, height, seconds = played(page, video)
    assert (width, height) == (1920, 1080)
    # Each of the four values shows for 1.5 s, and the last for 2 s more.
    if video.suggested_filename.endswith(".mp4"):
        assert seconds == pytest.approx(8)
    assert seconds > 7.5


def test_its_video_is_recorded_where_the_browser_has_no_encoder(visit, app):
    page = visit(f"{app}/decay")
    current_result(page)
    page.evaluate("delete window.VideoEncoder")
    width, height, seconds = played(page, saved(page, "Video", timeout=180_000))
    assert (width, height, seconds > 7.5) == (1920, 1080, True)


def test_it_fits_a_phone_and_is_a_slide(visit, app):
    page = visit(f"{app}/decay", **SCREEN)
    for part in (current_result(page), page.locator(".st-key-power"), page.get_by_test_id("sss-save")):
        expect(part).to_be_in_viewport(ratio=1)
    page = visit(f"{app}/?stage=1&slide=1")
    slide = page.get_by_test_id("sss-slide")
    expect(slide.locator(".js-plotly-plot")).to_be_visible()
    expect(slide).to_contain_text("is 20.0% of the first")
    page.keyboard.press("PageDown")
    expect(slide).to_contain_text("is 0.8% of the first")
