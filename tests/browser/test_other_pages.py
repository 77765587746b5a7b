import io
import re

import numpy as np
import pandas as pd
import pytest
from PIL import Image
from playwright.sync_api import expect

from benchmarks.harness import IDLE, PLAYER
from sss_core import make_problem
from tests.browser.following import RESULT, hold_slider
from tests.browser.saving import saved

pytestmark = pytest.mark.slow

# Keeps all that the page has said at one time, however briefly.
WATCH = """() => {
  const texts = (name) => [...document.querySelectorAll(`[data-testid=${name}]`)].map((node) => node.textContent);
  window.seen = [];
  const look = () => seen.push({ alerts: texts("stAlert"), notes: texts("stText").join() });
  new MutationObserver(look).observe(document.body, { childList: true, subtree: true, characterData: true });
}"""


def upload(page, position, name, data, area="stMain"):
    """At a person's pace: a box can miss a file that is set within milliseconds of the one before."""
    box = page.get_by_test_id(area).get_by_test_id("stFileUploader").nth(position)
    box.wait_for()
    page.wait_for_selector(IDLE)
    with page.expect_response(lambda response: "/upload_file/" in response.url):
        box.locator("input[type=file]").set_input_files({"name": name, "mimeType": "", "buffer": data})


def npy(array):
    file = io.BytesIO()
    np.save(file, array)
    return file.getvalue()


def test_signals_follows_a_drag_and_dims_the_answers_for_another_m(visit, site):
    page = visit(f"{site.url}/signals")
    least_squares, ranking = (page.locator(f'[data-name="{name}"]') for name in ("least_squares", "ranking"))
    expect(least_squares).to_contain_text("error")
    expect(ranking).to_contain_text("Best first")
    m = int(hold_slider(page, "m_ecg", 0.8))
    expect(page.locator(RESULT)).to_contain_text(f"With {m / 1024:.0%} measured")
    expect(page.locator(RESULT)).to_have_attribute("data-stale", "false")
    for old in (ranking, page.locator('[data-name="sss"]')):
        expect(old).to_have_attribute("data-behind", "true")
    page.mouse.up()


def test_a_cell_of_the_phase_map_opens_its_problem(visit, site):
    page = visit(f"{site.url}/phase?method=bp")
    page.wait_for_selector(".heatmaplayer image")
    area = page.locator(".nsewdrag").first
    box = area.bounding_box()
    spot = {"x": 0.5 * box["width"], "y": 0.8 * box["height"]}
    area.hover(position=spot, force=True)
    expect(page.locator(".hovertext")).to_contain_text("M = 100, K = 20")
    area.click(position=spot, force=True)
    expect(page.locator(PLAYER)).to_contain_text("N = 200 · K = 20 · M = 100")
    expect(page.locator(PLAYER)).to_contain_text(re.compile("Exact: .*ℓ1"))
    expect(page).to_have_url(re.compile(r"seed=\d{3,}"))
    page.go_back()
    page.wait_for_selector(".heatmaplayer image")
    expect(page).to_have_url(f"{site.url}/phase?method=bp")


def test_a_sweep_fills_in_and_stopping_keeps_what_is_done(visit, site):
    page = visit(f"{site.url}/paper?experiment=noisy")
    page.get_by_role("button", name="Run it yourself").click()
    expect(page.get_by_text(re.compile(r"of 40 trials, about .* left"))).to_be_visible()
    page.get_by_test_id("stMain").get_by_role("button", name="Stop").click()
    expect(page.get_by_role("button", name="Continue")).to_be_visible()
    page.wait_for_selector(IDLE)
    assert 0 < len(pd.read_csv(saved(page, "Every trial").path())) < 80


def test_an_upload_is_solved_stays_text_and_its_answer_goes_as_the_next_solve_begins(visit, site):
    problem, name = make_problem(60, 3, 40), "**mine** :red[x] $y$.csv"
    table = pd.DataFrame(problem.A, columns=[f"=<b>{j}</b>" for j in range(60)]).assign(b=problem.b)
    page = visit(f"{site.url}/your_data")
    upload(page, 0, name, table.to_csv(sep=";", decimal=",").encode("utf-16"))
    expect(page.get_by_text("3 of 60 entries fit")).to_be_visible()
    expect(page.get_by_test_id("stText").first).to_contain_text(name)
    page.wait_for_selector(IDLE)
    answer = pd.read_csv(saved(page, "x with column names").path())
    np.testing.assert_allclose(answer.x, problem.x, atol=1e-9)
    assert answer.column[0] == "'=<b>0</b>"
    assert "Recovered a sparse x" in saved(page, "SVG").path().read_text()

    hopeless = make_problem(300, 300, 150, amplitudes="gaussian")
    page.evaluate(WATCH)
    upload(page, 0, "slow.npy", npy(np.column_stack([hopeless.A, hopeless.b])))
    expect(page.get_by_test_id("stText").first).to_contain_text("slow.npy")
    assert {"Recovered" in str(at["alerts"]) for at in page.evaluate("seen") if "slow.npy" in at["notes"]} == {False}


def test_a_transposed_matrix_is_pointed_out_and_can_be_settled(visit, site):
    problem = make_problem(60, 3, 40)
    page = visit(f"{site.url}/your_data")
    upload(page, 0, "0.npy", npy(problem.A.T))
    expect(page.get_by_text("b was taken from the same file")).to_be_visible()
    page.evaluate(WATCH)
    upload(page, 1, "1.npy", npy(problem.b))
    expect(page.get_by_role("alert").filter(has_text="set Transpose A")).to_be_visible()
    page.get_by_text("Reading options, for").click()
    switch = page.get_by_role("switch", name="Transpose A")
    expect(switch).to_be_enabled()
    page.wait_for_function("document.getAnimations().length == 0")  # The switch moves while its panel unfolds.
    switch.press("Space")
    expect(switch).to_be_checked()
    expect(page.get_by_text("3 of 60 entries fit")).to_be_visible()
    assert {len(at["alerts"]) for at in page.evaluate("seen") if "set Transpose A" in str(at["alerts"])} == {1}


def test_a_visitors_own_picture_is_rebuilt(visit, site):
    file = io.BytesIO()
    Image.merge("RGB", [Image.radial_gradient("L").resize((90, 50))] * 2 + [Image.new("L", (90, 50))]).save(file, "png")
    page = visit(f"{site.url}/images?picture=own")
    upload(page, 0, "mine.png", file.getvalue(), area="stSidebar")
    expect(page.get_by_text("4,050 measurements of 13,500 values")).to_be_visible()
    expect(page.locator('[data-name="patches"] .score')).to_contain_text(re.compile(r"[3-9]\d\.\d dB"))
