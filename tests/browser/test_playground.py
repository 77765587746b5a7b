import re

import pytest
from PIL import Image
from playwright.sync_api import expect

from benchmarks.harness import PLAYER
from sss_core import make_problem, relative_error, solve, spike_counts
from tests.browser.following import RESULT, hold_slider
from tests.browser.saving import played, saved

pytestmark = pytest.mark.slow


def lane(player, method):
    return player.locator(f'[data-testid="sss-lane"][data-method="{method}"]')


def marks(lane, kind):
    return lane.locator(f'[data-mark="{kind}"]').get_attribute("d").count("M")


def test_it_opens_playing_with_everything_on_screen_and_any_plot_enlarges_and_downloads(playground):
    page, player = playground()
    expect(player).to_contain_text("N = 1,000 · K = 20 · M = 600")
    expect(player).not_to_have_attribute("data-iteration", "1")
    expect(player.get_by_test_id("sss-lane")).to_have_count(4)
    expect(player.locator(".js-plotly-plot")).to_have_count(5)
    lanes, *curves = (
        player.locator(f'[data-plot="{p}"]').bounding_box() for p in ("signal", "residual", "rho", "cost", "zoom")
    )
    assert lanes["width"] > 1000
    assert all(150 < box["height"] < lanes["height"] for box in curves)
    verdict = player.get_by_role("status").bounding_box()
    assert max(box["y"] + box["height"] for box in (*curves, verdict)) <= 768
    assert page.evaluate("document.querySelector('[data-testid=stMain]').scrollTop") == 0

    page.keyboard.press("End")
    for name in ("signal", "residual", "rho", "cost", "zoom", "eta"):
        figure = player.locator(f'[data-plot="{name}"]')
        figure.get_by_role("button", name="Enlarge").click()
        box = figure.bounding_box()
        assert (box["width"] > 1000, box["height"] > 500) == (True, True)
        page.keyboard.press("Escape")
        expect(player).to_have_attribute("data-enlarged", "")
    whole = saved(page, "SVG").path().read_text(encoding="utf-8")
    for words in ("SSS as published", "CoSaMP", "missed spike", "position", "Residual", "cost J", "seed 0", "Needell"):
        assert words in whole
    assert Image.open(saved(page, "PNG").path()).width >= 1600
    player.locator('[data-plot="cost"]').get_by_role("button", name="Enlarge").click()
    enlarged = saved(page, "SVG").path().read_text(encoding="utf-8")
    assert ("cost J" in enlarged, "Residual" in enlarged) == (True, False)
    assert saved(page, "PNG").path().read_bytes().startswith(b"\x89PNG")


def test_a_run_is_filmed_and_is_marked_stale_while_a_slider_is_ahead_of_it(playground):
    page, _ = playground("n=100&k=3&m=50&epsilon=0.5&adaptive=0")
    width, height, seconds = played(page, saved(page, "Video"))
    assert (width, height, seconds > 5) == (1920, 1080, True)
    expect(page.locator(RESULT)).to_have_attribute("data-stale", "false")
    page.route("**/sss-preview/**", lambda route: None)
    hold_slider(page, "control_m", 0.07)
    expect(page.locator(RESULT)).to_have_attribute("data-stale", "true")
    page.mouse.up()
    expect(page.locator(RESULT)).to_have_attribute("data-stale", "false")
    page.unroute("**/sss-preview/**")


def test_each_lane_shows_the_iteration_on_screen_and_the_collapse_is_marked(playground):
    p, steps = make_problem(1000, 100, 600), []
    solve(p.A, p.b, "sss", refit=False, callback=steps.append)
    page, player = playground("k=100&omp=1&bp=1")
    expect(player.get_by_test_id("sss-lane")).to_have_count(6)
    sss = lane(player, "sss")
    for iteration in (3, 217, 331):
        player.get_by_role("slider", name="Iteration").fill(str(iteration))
        x = steps[iteration - 1].x
        found, missed, false = spike_counts(x, p.x)
        expect(sss).to_contain_text(f"error {relative_error(x, p.x):.0%} {found} of 100 found, {false} false")
    assert [marks(sss, kind) for kind in ("found", "lost", "false")] == [found, missed, false]
    assert marks(sss, "clipped") == sum(abs(x) > 1.2) > 0

    expect(player).not_to_contain_text("then ρ collapsed")
    expect(player.locator('[data-action="collapse"]')).to_be_hidden()
    page.keyboard.press("End")
    page.get_by_role("button", name="SSS's best, at 328").click()
    expect(sss).to_contain_text("100 of 100 found")
    expect(player).to_contain_text("SSS had all 100 spikes at iteration 328, then ρ collapsed")
    page.keyboard.press("End")
    expect(lane(player, "sss_refit")).to_contain_text("exact ✓ 100 of 100 found, 0 false 100 by SSS, 0 added")
    expect(lane(player, "bp")).to_contain_text("exact")


def test_a_scan_is_dragged_in_the_browser_and_a_click_opens_its_run(playground):
    page, player = playground("n=200&k=6&m=103&epsilon=0.05")
    page.get_by_role("button", name="Find the breaking point").click()
    page.get_by_role("menuitem", name="Measurements M").click()
    handle = page.get_by_test_id("sss-scan")
    expect(handle).to_have_attribute("data-ready", "true")
    expect(page).to_have_url(re.compile("scan=m"))
    expect(player.locator('[data-plot="scan"]')).to_contain_text("ℓ1's limit in theory, M ≈ 28")
    page.wait_for_function("document.querySelector('[data-plot=scan] > div').data[0].x.length == 26")  # and M = 103
    handle.fill("0")
    expect(player).to_contain_text("M = 6 ·")
    expect(lane(player, "adaptive")).to_contain_text("error")
    handle.fill("24")
    expect(lane(player, "adaptive")).to_contain_text("exact")
    expect(page).to_have_url(re.compile("m=103"))

    cover = player.locator('[data-plot="scan"] .sss-cover')
    cover.click(position={"x": 3, "y": 20})
    expect(page).to_have_url(re.compile("m=6&"))
    expect(player).to_have_attribute("data-previewing", "false")
    expect(handle).to_have_attribute("data-ready", "true")


def test_pause_scrub_step_hover_and_zoom_and_only_a_preset_ends_a_pause(playground):
    page, player = playground()
    page.get_by_role("button", name="Pause").click()
    expect(player).to_have_attribute("data-playing", "false")
    player.get_by_role("slider", name="Iteration").fill("700")
    expect(player).to_have_attribute("data-iteration", "700")
    page.get_by_role("button", name="Step forward").click()
    page.keyboard.press("Shift+ArrowLeft")
    expect(player).to_have_attribute("data-iteration", "691")
    page.keyboard.press("End")
    cosamp = lane(player, "cosamp")
    assert marks(cosamp, "dots") == 20
    box = cosamp.locator("svg").bounding_box()
    first_spike = box["x"] + float(cosamp.locator('[data-mark="dots"]').get_attribute("d")[1:].split()[0])
    page.mouse.move(first_spike, box["y"] + 20)
    expect(player.locator(".sss-tip")).to_contain_text("= 1, truly 1")
    page.mouse.down()
    page.mouse.move(box["x"] + box["width"] / 2, box["y"] + 20, steps=3)
    page.mouse.up()
    assert 0 < marks(cosamp, "dots") < 10
    cosamp.locator("svg").dblclick()
    assert marks(cosamp, "dots") == 20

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

    player.get_by_role("slider", name="Iteration").fill("700")
    page.get_by_role("slider", name="Sparsity K").press("ArrowRight")
    expect(player).to_contain_text("K = 21")
    expect(player).to_have_attribute("data-iteration", "700")
    expect(player).to_have_attribute("data-playing", "false")
    page.get_by_role("button", name="Wrong k").click()
    expect(player).to_have_attribute("data-playing", "true")
    page.keyboard.press("Space")
    expect(player).to_contain_text("CoSaMP's k = 10")
    expect(player).to_have_attribute("data-playing", "false")


def test_a_slider_brings_a_new_run_that_survives_a_reload_and_a_page_change(playground):
    page, player = playground("n=300&m=200&epsilon=0.1")
    first = player.get_attribute("data-run")
    player.evaluate("element => element.wasKept = true")
    page.get_by_role("slider", name="Sparsity K").press("ArrowRight")
    expect(player).not_to_have_attribute("data-run", first)
    assert player.evaluate("element => element.wasKept"), "the player was rebuilt, which flickers"
    expect(page).to_have_url(re.compile("k=21"))
    page.reload()
    expect(player).to_contain_text("N = 300 · K = 21")
    page.get_by_role("link", name="Learn").click()
    expect(page.get_by_text("What is compressed sensing?")).to_be_visible()
    page.get_by_role("link", name="Playground").click()
    expect(player).to_contain_text("N = 300 · K = 21")
    expect(page).to_have_url(re.compile("k=21"))


def test_the_lanes_answer_during_a_drag_and_the_release_agrees(playground):
    page, player = playground("n=300&k=5&m=150&epsilon=0.05")
    slider, lanes = page.get_by_role("slider", name="Sparsity K"), player.get_by_test_id("sss-lane")
    thumb, first = slider.locator("xpath=../..").bounding_box(), player.get_attribute("data-run")
    x, y = thumb["x"] + thumb["width"] / 2, thumb["y"] + thumb["height"] / 2
    page.route("**/sss-preview/full*", lambda route: route.fulfill(json={"declined": "busy"}))
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + 20, y)
    expect(slider).not_to_have_attribute("aria-valuetext", "5")
    k = slider.get_attribute("aria-valuetext")
    expect(player).to_contain_text(f"K = {k} ·")
    expect(lane(player, "sss")).to_have_attribute("data-current", "false")
    expect(lane(player, "sss")).to_contain_text("of 5 found")
    page.unroute("**/sss-preview/full*")
    expect(player.locator('[data-current="true"]')).to_have_count(4)
    previewed = lanes.all_inner_texts()
    assert all(f"of {k} found" in text for text in previewed)
    assert ("k=5&" in page.url, player.get_attribute("data-run") != first) == (True, True)

    page.mouse.up()
    expect(page).to_have_url(re.compile(f"k={k}&"))
    expect(player).to_have_attribute("data-previewing", "false")
    page.evaluate("document.activeElement.blur()")
    page.keyboard.press("End")
    expect(lanes).to_have_text([re.compile(r"\s*".join(map(re.escape, text.split()))) for text in previewed])


def test_a_bad_link_falls_back_and_quick_moves_change_nothing_but_their_own_slider(playground):
    page, player = playground("n=1e9&k=19")
    expect(page.get_by_role("alert")).to_contain_text("n must be a whole number from 50 to 4000")
    expect(player).to_contain_text("N = 1,000 · K = 19")
    slider = page.get_by_role("slider", name="Sparsity K")
    for pause in range(150, 450, 25):
        slider.press("ArrowRight")
        page.wait_for_timeout(pause)
    expect(player).to_contain_text("K = 31")
    expect(page).to_have_url(re.compile(r"\?k=31$"))


def test_a_long_solve_plays_while_it_is_solved_and_is_superseded(playground):
    # The player is up before the long solve begins, which could otherwise end while the page still loads.
    page, _ = playground("n=4000&m=1500&eta_end=1e8&epsilon=1")
    page.get_by_role("slider", name="Growth ε").press("Home")
    page.wait_for_selector(f'{PLAYER}[data-solved="false"]:not([data-iteration="1"])')
    expect(page.get_by_text("SSS as published: iteration")).to_be_visible()
    page.get_by_text("Wrong k").click()
    expect(page.locator(f'{PLAYER}[data-solved="true"]')).to_contain_text("CoSaMP's k = 10")


def test_presenter_keys_and_the_loop(playground):
    page, player = playground("stage=1")
    expect(page.get_by_test_id("stSidebar")).to_have_count(0)
    page.keyboard.press("3")
    expect(player).to_contain_text("σ = 1")
    expect(player).to_have_attribute("data-enlarged", "residual")
    page.keyboard.press("End")
    page.keyboard.press("l")
    expect(player).to_contain_text("CoSaMP is told to find 10")
    expect(page).to_have_url(re.compile("stage=1.*loop=1"))
    page.keyboard.press("Escape")
    expect(page.get_by_role("slider", name="Sparsity K")).to_be_visible()


def test_the_stages_controls_open_on_a_phone(visit, site):
    page = visit(f"{site.url}/?stage=1&n=100&m=60", width=390)
    page.get_by_role("button", name="Controls").click()
    page.get_by_role("button", name="Leave presenter mode").click()
    expect(page.locator(PLAYER)).to_have_attribute("data-stage", "false")
