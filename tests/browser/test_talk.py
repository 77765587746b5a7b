"""The demo in docs/teaching.md, key by key: on stage, and from the exported file. Then both in other browsers."""

import re
import time
from pathlib import Path

import numpy as np
import pytest
from playwright.sync_api import expect

from benchmarks.harness import PLAYER
from tests.browser import engines

GUIDE = (Path(__file__).parents[2] / "docs" / "teaching.md").read_text(encoding="utf-8")
DEMO = [(re.findall("`(.+?)`", keys), say) for keys, say in re.findall(r"^\| (`.+?) \| .+? \| (.+) \|$", GUIDE, re.M)]


def lanes_say(**words):
    def check(page):
        for method, text in words.items():
            expect(page.locator(f'[data-testid="sss-lane"][data-method="{method}"]')).to_contain_text(re.compile(text))

    return check


def slide_says(name, pattern):
    return lambda page: expect(page.locator(f'[data-slide="{name}"]')).to_contain_text(re.compile(pattern))


def teeth_follow_rho(page):
    plot = '[data-plot="zoom"].sss-enlarged > div'
    page.wait_for_function(f"document.querySelector('{plot}')?.data?.[1]?.x0 > 1")
    cost, rho = (np.diff(y) for y in page.locator(plot).evaluate("plot => plot.data.map(trace => trace.y)"))
    assert cost.sum() < 0 < np.mean(cost > 0) - 0.3
    assert np.mean(rho[1:] * rho[:-1] < 0) > 0.7
    assert np.median(np.abs(rho)) > 5


def fails_all_at_once(page):
    handle, exact = page.get_by_test_id("sss-scan"), []
    # Each step has the usual patience: a busy machine may be slow, but the scan must not stand still.
    for count in range(1, 26):
        page.wait_for_function(f"document.querySelector('[data-plot=scan] > div').data?.[0].x.length >= {count}")
    expect(handle).to_have_attribute("data-ready", "true")
    for step in range(25):
        handle.fill(str(step))
        words = page.locator('[data-method="adaptive"] .sss-lane-error').inner_text()
        assert re.search(r"exact|error ([5-9]\d|\d{3})%", words)
        exact += [int(handle.get_attribute("aria-valuetext"))] * ("exact" in words)
    expect(page.locator(PLAYER)).to_contain_text("M ≈ 104")
    assert 80 < exact[0] < 130


# The first words of each line, and what the screen must show for it. test_lessons.py has CoSaMP told too many.
CLAIMS = {
    "A thousand unknowns": lanes_say(sss="20 of 20 found, [1-9]", sss_refit="exact ✓ 20 of 20 found, 0 false 20 SSS's"),
    "Its cost falls": teeth_follow_rho,
    "CoSaMP must be told": lanes_say(cosamp="10 of 20 found", adaptive="exact"),
    "Let the three steps": lanes_say(adaptive="exact ✓ 250 of 250", bp=r"error \d\d%"),
    "Regular samples give": lambda page: expect(page.locator(PLAYER)).to_contain_text(
        re.compile("coherence 1.00.*No method", re.S)
    ),
    "Drag along M": fails_all_at_once,
    "Below the Nyquist rate": slide_says("aliases", "60 frequencies match"),
    "As many samples": slide_says("why_random", r"at most 0\.[0-3]\d.*strongest peaks: 3"),
    "The same in a scanner": slide_says("mri_regular", r"25.0% measured.*Patch prior 1[0-4]\.\d dB"),
    "As many lines, most": slide_says("mri_random", r"25.0% measured.*Patch prior 3\d\.\d dB"),
    "Candès": slide_says("mri_phantom", "exact on screen"),
    "From 30%": slide_says("photograph", "30.0% measured(.|\n)*dB above the simple way, keeping the lowest DCT terms"),
    "At 1%": slide_says("photograph", "1.0% measured(.|\n)*DCT terms, wins here"),
}


def follow_the_demo(page):
    page.wait_for_selector(f'{PLAYER}[data-solved="true"]')
    for (keys, say), (opening, check) in zip(DEMO, CLAIMS.items(), strict=True):
        assert say.startswith(opening)
        for key in keys:
            page.keyboard.press(key)
        check(page)
        shown = page.locator(f"{PLAYER} .sss-verdict, .sss-slide-credit").filter(visible=True).bounding_box()
        assert 980 < shown["y"] + shown["height"] <= 1080


@pytest.fixture(scope="module")
def talk(tab, site, tmp_path_factory):
    file = tmp_path_factory.mktemp("talk") / "talk.html"
    tab.goto(site.url)
    with tab.expect_download(timeout=240_000) as download:
        tab.get_by_role("button", name="Export the talk").click()
    download.value.save_as(file)
    tab.goto("about:blank")
    return file


def test_the_demo_on_stage(visit, site):
    page = visit(site.url, 1920, 1080)
    page.wait_for_selector(f'{PLAYER}[data-solved="true"]')
    page.get_by_role("button", name="Present").click()
    expect(page.locator(PLAYER)).to_have_attribute("data-stage", "true")
    follow_the_demo(page)
    expect(page).to_have_url(re.compile("slide=photograph"))
    page.keyboard.press("Escape")
    expect(page.get_by_test_id("sss-lane").first).to_be_visible()


def test_the_demo_from_the_file_whose_slides_can_be_linked(visit, talk):
    assert talk.stat().st_size < 25e6
    page = visit(talk.as_uri(), 1920, 1080, offline=True)
    follow_the_demo(page)
    assert page.url.endswith("#photograph")
    page = visit(f"{talk.as_uri()}#mri_random", offline=True)
    expect(page.get_by_role("heading", name="most near the centre")).to_be_visible()


@pytest.mark.parametrize("engine", ["firefox", "webkit"])
def test_the_app_and_the_file_in_other_browsers(engine, require, site, talk, tmp_path):
    require(getattr(engines, f"find_{engine}")(), f"NO {engine.upper()} TEST RAN: .ci/run names the packages it needs.")
    with getattr(engines, engine)(tmp_path) as (go, run):

        def until(condition):
            deadline = time.monotonic() + 60
            while not run(f"const $ = (s) => document.querySelector(s); return Boolean({condition})"):
                assert time.monotonic() < deadline, condition
                time.sleep(0.2)

        def press(key):
            run(f"document.body.dispatchEvent(new KeyboardEvent('keydown', {{key: '{key}', bubbles: true}}))")

        for url in (f"{site.url}/?stage=1", talk.as_uri()):
            go(url)
            until("$('[data-solved=true]')?.dataset.iteration > 1")
            press("End")
            until("$('[data-method=sss_refit]').textContent.includes('exact')")
            until("$('[data-method=cosamp] [data-mark=found]').getBoundingClientRect().width > 200")
            press("2")
            until("$('[data-plot=zoom].sss-enlarged .scatterlayer .point')")
            for key in ("1", "PageUp"):
                press(key)
            until("$('[data-slide=photograph] img')?.naturalWidth == 256")
