"""Every page in both themes under axe-core, and on a phone; and what must work from the keyboard."""

import re

import pytest
from axe_playwright_python.base import AXE_SCRIPT
from playwright.sync_api import expect

from benchmarks.harness import IDLE, PLAYER
from tests.browser.phone import SCREEN, THUMB, Finger, check_on_a_phone

pytestmark = pytest.mark.slow

CHART = ".js-plotly-plot .main-svg"
PAGES = {
    "?n=200&m=100&epsilon=0.2&adaptive=0&scan=sigma": '[data-ready="true"]',
    "?slide=aliases": CHART,
    "your_data": CHART,
    "signals?signal=chord": "audio",
    "images?share=20&picture=phantom&side=256&cosamp=1": '[data-label="CoSaMP"][data-solved="true"]',
    "mri": '[data-name="patches"][data-solved="true"]',
    "ct?views=12": "text=On held-back views",
    "paper": CHART,
    "unknown_k": CHART,
}
BACKGROUNDS = {"light": "rgb(255, 255, 255)", "dark": "rgb(16, 20, 27)"}
CHARTS_FOLLOW_THE_THEME = """[...document.querySelectorAll(":is(.sss-chart, .sss-slide-scene) .xtick text")]
  .filter((tick) => !tick.closest("details:not([open])"))
  .every((tick) => tick.style.fill == getComputedStyle(tick.closest(".js-plotly-plot")).color)"""
# Streamlit gives its upload box a role that conflicts with its label, and no option changes either.
STREAMLITS_OWN = re.compile('data-testid="stFileUploaderDropzone"')


def check_with_axe(page):
    page.wait_for_selector(IDLE)
    expect(page.get_by_test_id("stException")).to_have_count(0)
    if not page.evaluate("'axe' in window"):
        page.evaluate(AXE_SCRIPT)
    # A change of theme draws the whole page again, so begin with the one that is on.
    is_dark = page.evaluate("matchMedia('(prefers-color-scheme: dark)').matches")
    for theme in ("dark", "light") if is_dark else ("light", "dark"):
        page.emulate_media(color_scheme=theme)
        expect(page.get_by_test_id("stApp")).to_have_css("background-color", BACKGROUNDS[theme])
        # In a closed expander, a finished transition stays on the list.
        page.wait_for_function("document.getAnimations().every(each => each.playState == 'finished')")
        page.wait_for_function(CHARTS_FOLLOW_THE_THEME)
        # Only colours differ between the themes.
        options = {"resultTypes": ["violations"]} | ({"runOnly": ["color-contrast"]} if theme == "dark" else {})
        found = page.evaluate("async options => (await axe.run(options)).violations", options)
        nodes = [(theme, rule["id"], node["html"], node["failureSummary"]) for rule in found for node in rule["nodes"]]
        assert [node for node in nodes if not STREAMLITS_OWN.search(node[2])] == []


@pytest.fixture
def finger(tab):
    yield (finger := Finger(tab))
    finger.put_away()


@pytest.mark.parametrize("path", PAGES)
def test_a_page(visit, site, finger, path):
    page = visit(f"{site.url}/{path}")
    page.wait_for_selector(PAGES[path])
    page.keyboard.press("End")
    check_with_axe(page)
    check_on_a_phone(page, finger)
    if "scan" in path:
        check_that_the_lanes_answer_above_the_sheet(page, finger)
    if path == "mri":
        check_that_a_finger_paints_once_asked(page, finger)


def check_that_the_lanes_answer_above_the_sheet(page, finger):
    page.get_by_test_id("stExpandSidebarButton").click()
    sheet, lanes = page.get_by_test_id("stSidebar"), page.locator(".sss-lanes")
    for part in (sheet, lanes):
        expect(part).to_be_in_viewport(ratio=0.99)
    page.wait_for_function("document.getAnimations().length == 0")
    assert sheet.bounding_box()["y"] > SCREEN["height"] / 2
    before = page.locator(PLAYER).get_attribute("data-run")
    finger.drag(page.locator(f".st-key-control_k {THUMB}"), 60, 0)
    expect(page.locator(PLAYER)).not_to_have_attribute("data-run", before)
    finger.lift()
    expect(page).to_have_url(re.compile("k="))
    sheet.get_by_role("link", name="CT", exact=True).click()
    expect(sheet).to_be_hidden()
    assert page.get_by_test_id("stMain").bounding_box()["height"] == SCREEN["height"]


def check_that_a_finger_paints_once_asked(page, finger):
    page.get_by_role("radio", name="Paint", exact=True).check()
    finger.drag(finger.bring_into_view(page.get_by_test_id("sss-mask")), 0, 60)
    finger.lift()
    expect(page).to_have_url(re.compile("paint=a"))


def test_the_navigation_and_the_save_menu_stay_where_they_are(visit, site):
    page = visit(f"{site.url}/?n=100&k=3&m=50&epsilon=0.5")
    expect(page.get_by_test_id("stSidebar")).to_be_in_viewport(ratio=1)
    parts = (page.get_by_role("link", name="Learn", exact=True), page.get_by_test_id("sss-save"))
    before = [round(part.bounding_box()["x"]) for part in parts]
    parts[0].click()
    expect(page.get_by_role("heading", name="What is compressed sensing?")).to_be_visible()
    assert [round(part.bounding_box()["x"]) for part in parts] == before


def test_every_lesson(visit, site, finger):
    page = visit(f"{site.url}/learn", **SCREEN)
    expect(page.get_by_role("heading", name="What is compressed sensing?")).to_be_visible()
    for _ in range(15):
        check_with_axe(page)
        check_on_a_phone(page, finger, dragged=())
        following = page.get_by_role("button", name="Next: ")
        title = following.inner_text().removeprefix("Next: ")
        following.click()
        expect(following.filter(has_text=title)).to_have_count(0)
        page.wait_for_selector(IDLE)
    expect(page.get_by_role("heading", name="Predict, then try")).to_be_visible()
    check_with_axe(page)
    check_on_a_phone(page, finger)


@pytest.mark.parametrize("query", ["phase=select", "run=cost", "run=teeth"])
def test_the_parts_of_the_lesson_on_sss_that_next_does_not_visit(visit, site, finger, query):
    page = visit(f"{site.url}/learn?step=sss&{query}", **SCREEN)
    expect(page.get_by_role("button", name="Next: Why ρ stays high")).to_be_visible()
    check_with_axe(page)
    check_on_a_phone(page, finger, dragged=())


def test_reload_and_back_keep_the_clicked_spikes(visit, site):
    page = visit(f"{site.url}/learn?step=equations&spikes=none")
    spikes = page.get_by_role("button", name=re.compile("Entry .* one"))
    for position in range(0, 24, 2):
        page.get_by_role("button", name=f"Entry {position}:").click()
    expect(page).to_have_url(re.compile("spikes=0%2C2%2C4%2C6%2C8%2C10%2C12%2C14%2C16%2C18%2C20%2C22$"))
    page.reload()
    expect(spikes).to_have_count(12)
    page.get_by_role("button", name="Entry 1:").click()
    expect(page).to_have_url(re.compile("spikes=0%2C1%2C"))
    page.get_by_role("button", name="Next: ").click()
    expect(page).to_have_url(re.compile(r"\?step=geometry$"))
    for count in (13, 12):
        page.wait_for_selector(IDLE)
        page.go_back()
        expect(spikes).to_have_count(count)


def test_the_phase_map_whose_cells_are_reached_by_keyboard(visit, site, finger):
    page = visit(f"{site.url}/phase")
    expect(page.locator(".js-plotly-plot")).to_have_count(2)
    page.wait_for_selector(CHART)
    check_with_axe(page)
    check_on_a_phone(page, finger)
    page.set_viewport_size({"width": 1366, "height": 768})
    link, box = page.get_by_role("link", name="Open this cell"), page.get_by_role("combobox", name="Cell's K")
    expect(link).to_have_attribute("href", re.compile("k=5&"))
    # Scrolling closes a list of options, so the box must be in view before it is opened.
    box.evaluate("box => (box.scrollIntoView({block: 'center', behavior: 'instant'}), box.focus())")
    page.evaluate("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))")
    page.keyboard.press("ControlOrMeta+a")
    page.keyboard.type("35")
    expect(page.get_by_role("option")).to_have_text(["35"])
    page.keyboard.press("Enter")
    expect(link).to_have_attribute("href", re.compile("k=35"))
    link.press("Enter")
    expect(page.locator(PLAYER)).to_contain_text("N = 200 · K = 35 · M = 100")
