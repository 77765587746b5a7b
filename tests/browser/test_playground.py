import re

import pytest
from playwright.sync_api import expect

from benchmarks.harness import PLAYER


@pytest.fixture
def playground(visit, site):
    def open_playground(query=""):
        page = visit(f"{site.url}/?{query}")
        page.wait_for_selector(f"{PLAYER}[data-run]")
        return page, page.locator(PLAYER)

    return open_playground


def test_it_opens_playing_with_every_plot_on_screen(playground):
    page, player = playground()
    expect(player).to_contain_text("N = 1,000 · K = 20 · M = 600")
    expect(player).not_to_have_attribute("data-iteration", "1")
    boxes = [plot.bounding_box() for plot in player.locator(".js-plotly-plot").all()]
    assert len(boxes) == 6
    assert all(box["height"] > 150 and box["y"] + box["height"] <= 768 for box in boxes)
    assert page.evaluate("document.querySelector('[data-testid=stMain]').scrollTop") == 0


def test_pause_scrub_step_hover_and_zoom(playground):
    page, player = playground()
    page.get_by_role("button", name="Pause").click()
    expect(player).to_have_attribute("data-playing", "false")
    player.get_by_role("slider", name="Iteration").fill("700")
    expect(player).to_have_attribute("data-iteration", "700")
    page.get_by_role("button", name="Step forward").click()
    page.keyboard.press("Shift+ArrowLeft")
    expect(player).to_have_attribute("data-iteration", "691")
    page.keyboard.press("End")
    expect(player.locator('[data-plot="signal"] .scatterlayer .trace').last.locator(".point")).to_have_count(20)

    player.locator('[data-plot="zoom"] .point').nth(9).hover(force=True)
    expect(player.locator(".hovertext")).to_contain_text("J = ")
    box = player.locator('[data-plot="rho"] .nsewdrag').bounding_box()
    page.mouse.move(box["x"] + box["width"] / 2, box["y"] + 10)
    page.mouse.down()
    page.mouse.move(box["x"] + box["width"] - 10, box["y"] + 100, steps=4)
    page.mouse.up()
    page.wait_for_function("document.querySelector('[data-plot=cost] > div').layout.xaxis.range[0] > 1")
    page.keyboard.press("Home")
    expect(player).to_have_attribute("data-playing", "true")


def test_a_slider_brings_a_new_run_that_survives_a_reload_and_a_page_change(playground):
    page, player = playground("n=300&m=200")
    first = player.get_attribute("data-run")
    player.evaluate("element => element.wasKept = true")
    page.get_by_role("slider", name="Sparsity K").press("ArrowRight")
    expect(player).not_to_have_attribute("data-run", first)
    assert player.evaluate("element => element.wasKept"), "the player was rebuilt, which flickers"
    expect(page).to_have_url(re.compile("k=21"))
    page.reload()
    expect(player).to_contain_text("N = 300 · K = 21")
    page.get_by_role("link", name="Learn").click()
    expect(page.get_by_text("Too few equations")).to_be_visible()
    page.get_by_role("link", name="Playground").click()
    expect(player).to_contain_text("N = 300 · K = 21")
    expect(page).to_have_url(re.compile("k=21"))


def test_quick_moves_change_nothing_but_their_own_slider(playground):
    page, player = playground()
    slider = page.get_by_role("slider", name="Sparsity K")
    for pause in range(150, 450, 25):
        slider.press("ArrowRight")
        page.wait_for_timeout(pause)
    expect(player).to_contain_text("K = 32")
    expect(page).to_have_url(re.compile(r"\?k=32$"))


def test_a_long_solve_shows_progress_and_is_superseded(visit, site):
    page = visit(f"{site.url}/?n=4000&m=1000&epsilon=0.001")
    expect(page.get_by_text("SSS as published: iteration")).to_be_visible()
    page.get_by_text("Wrong k").click()
    expect(page.locator(PLAYER)).to_contain_text("Try telling CoSaMP the true K")


def test_a_bad_link_falls_back_with_a_notice(playground):
    page, player = playground("n=1e9&k=7")
    expect(page.get_by_role("alert")).to_contain_text("n must be a whole number from 50 to 4000")
    expect(player).to_contain_text("N = 1,000 · K = 7")


def test_presenter_keys_and_the_loop(playground):
    page, player = playground("stage=1")
    expect(page.get_by_test_id("stSidebar")).to_have_count(0)
    page.keyboard.press("3")
    expect(player).to_contain_text("σ = 1")
    page.keyboard.press("End")
    page.keyboard.press("l")
    expect(player).to_contain_text("CoSaMP is told to find 10")
    expect(page).to_have_url(re.compile("stage=1.*loop=1"))
    page.keyboard.press("Escape")
    expect(page.get_by_role("slider", name="Sparsity K")).to_be_visible()


@pytest.mark.parametrize(("kind", "start"), [("SVG", b"<svg"), ("PNG", b"\x89PNG")])
def test_plots_download(playground, kind, start):
    page, player = playground()
    plot = player.locator('[data-plot="cost"]')
    plot.hover()
    with page.expect_download() as download:
        plot.get_by_label(f"Download as {kind}").click()
    assert download.value.path().read_bytes().startswith(start)
