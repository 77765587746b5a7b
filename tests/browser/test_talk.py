"""Our talk on stage and in its exported file, in Chromium and briefly in other browsers."""

import re
import time

import numpy as np
import pytest
from playwright.sync_api import expect

from benchmarks.harness import IDLE, PLAYER
from sss_app.talk import talks
from sss_app.talk.links import RunShown
from tests.browser import engines
from tests.browser.saving import choose, saved

pytestmark = pytest.mark.slow

SLIDE = '[data-testid="sss-slide"]'
AS_IF_ON_THE_NETWORK = """{
  const send = WebSocket.prototype.send;
  WebSocket.prototype.send = function (bytes) {
    const text = String.fromCharCode(...bytes).replaceAll("localhost", "lectern.x");
    send.call(this, Uint8Array.from(text, (letter) => letter.charCodeAt(0)));
  };
}"""


def lanes_say(**words):
    def check(page):
        expect(page.get_by_test_id("sss-lane")).to_have_count(len(words))
        for method, text in words.items():
            expect(page.locator(f'[data-testid="sss-lane"][data-method="{method}"]')).to_contain_text(re.compile(text))

    return check


def says(*patterns):
    """One pattern for each step of the slide."""

    def check(page):
        for step, pattern in enumerate(patterns):
            if step:
                page.keyboard.press("PageDown")
            expect(page.locator(SLIDE)).to_contain_text(re.compile(pattern, re.S))

    return check


def teeth_follow_rho(page):
    plot = '[data-plot="zoom"].sss-enlarged > div'
    page.wait_for_function(f"document.querySelector('{plot}')?.data?.[1]?.x0 > 1")
    cost, rho = (np.diff(y) for y in page.locator(plot).evaluate("plot => plot.data.map(trace => trace.y)"))
    assert cost.sum() < 0 < np.mean(cost > 0) - 0.3
    assert np.mean(rho[1:] * rho[:-1] < 0) > 0.7
    assert np.median(np.abs(rho)) > 5


def exact_recovery_ends_abruptly(page):
    # Each step has the usual patience: a busy machine may be slow, but the scan must not stand still.
    plot = "document.querySelector('[data-plot=scan].sss-enlarged > div')"
    for count in range(1, 27):
        page.wait_for_function(f"{plot}?.data?.[0].x.length >= {count}")
    (refit, cosamp), exact_below = page.evaluate(f"{plot}.data.map(trace => trace.y)"), -2
    assert not any(exact_below < power < np.log10(0.2) for power in (*refit, *cosamp))
    assert 0 < sum(power > exact_below for power in cosamp) < sum(power > exact_below for power in refit) < 20
    expect(page.locator(PLAYER)).to_contain_text("M ≈ 104")


def collapses(page):
    page.wait_for_function("document.querySelector('[data-plot=rho].sss-enlarged > div')?.data?.[0].y.at(-1) < 5")
    expect(page.locator(PLAYER)).to_contain_text("SSS had all 100 spikes at iteration 328, then ρ collapsed")


# For each slide, words of its headline or notes, and what the screen must show for them.
CLAIMS = {
    "1": ("Compressed sensing", says("whole signal")),
    "head": ("predicts best", says(r"12\.4% used.*7\d% for zero-filling, 3\d% for SENSE and 2\d% for the patch")),
    "tooth": ("all streaks", says(r"20 of 181 views.*variation has an error of \S+ \(3\d.*back-projection \S+ \(1\d")),
    "sparse": ("largest 5%", says(r"pixels error 9\d%.*DCT terms error \d\.\d%.*wavelets error \d\.\d%")),
    "equations": ("fewer equations", says("14 equations for 30 unknowns.*exactly")),
    "solve": ("fits b better", says(r"falls from [5-9]\d% to [12]?\d%")),
    "select": ("errs on the high side", says("Only 3 here.*adding up the pulls counts the entries")),
    "scale": ("pushed away from zero", says("pushes all but the first away from zero")),
    "race": ("finds every spike", lanes_say(sss="20 of 20 found, [1-9]", cosamp="exact")),
    "refit": ("The answer is exact", lanes_say(sss="[1-9]. false", sss_refit="exact ✓ 20 of 20 found, 0 false 20 by")),
    "told_too_few": ("loses half", lanes_say(sss_refit="exact", cosamp="10 of 20 found")),
    "saw_tooth": ("swings up and down", teeth_follow_rho),
    "breaking_point": ("SSS needs more measurements", exact_recovery_ends_abruptly),
    "collapse": ("iteration 328", collapses),
    "mri_chance": (
        "pure chance",
        says(r"25.0%.*variation, error \S+, 1\d\.\d dB", r"25.0%.*variation, error \S+, [4-9]\d\.\d dB"),
    ),
    "mri_centre": (
        "near the centre",
        says(r"25.0%.*prior, error \S+, 1[0-4]\.\d dB", r"25.0%.*prior, error \S+, 3\d\.\d dB"),
    ),
    "crack": ("all but vanishes", says(r"Real crackNo crack here.*keeps 1?\d% of the right-hand crack")),
    "choose": ("first of the four to fail", says("Not SSS")),
    "19": ("What to remember", says("every method fails")),
}
SPARES = {
    "beyond_l1": lanes_say(sss="error", sss_refit=".", cosamp=".", adaptive="exact ✓ 250 of", bp=r"error \d\d%"),
    "aliases": says("60 frequencies match"),
    "why_random": says(r"at most 0\.[0-3]\d.*all are true tones"),
    "mri_regular": says(r"25.0% measured.*prior, error \S+, 1[0-4]\.\d dB"),
    "mri_random": says(r"25.0% measured.*prior, error \S+, 3\d\.\d dB"),
    "mri_phantom": says("exact on screen"),
    "photograph": says("30.0% measured.*dB above the simple way", "50.0%", "15.0%", "5.0%", " 1.0%.*terms, wins here"),
}


def check_slide(page, slide):
    """Check the slide that is up, and press the clicker through its steps."""
    player = page.locator(PLAYER)
    expect(page.locator(SLIDE).get_by_role("heading").first).to_have_text(slide.headline)
    if isinstance(slide.shown, RunShown) and slide.shown.plays:
        expect(player).to_have_attribute("data-waiting", "true")
        expect(player).to_have_attribute("data-playing", "false")
        page.evaluate("document.querySelector('.sss-speed').value = 0.1")
        page.keyboard.press("PageDown")
        expect(player).to_have_attribute("data-playing", "true")
        # A click in the middle of a run takes it to its end, and stays on the slide.
        page.keyboard.press("PageDown")
    if isinstance(slide.shown, RunShown):
        expect(player).to_have_attribute("data-end-known", "true")
        expect(page.locator(SLIDE)).to_have_attribute("data-slide", slide.name)
    words, check = CLAIMS[slide.name]
    assert words in f"{slide.headline} {slide.notes}"
    check(page)
    assert slide.notes[:30] not in page.locator("body").inner_text()
    lowest = page.locator(".sss-around-slide").bounding_box()
    assert 700 < lowest["y"] + lowest["height"] <= 768 - 25


def click_through(page, slides):
    for slide in slides:
        check_slide(page, slide)
        page.keyboard.press("PageDown")


def check_that_the_last_slide_did_not_wrap(page):
    page.keyboard.press("PageUp")
    expect(page.locator(SLIDE)).to_have_attribute("data-slide", "choose")


def go_to_anchor(page, name):
    page.evaluate(f"location.hash = '{name}'")
    expect(page.locator(SLIDE)).to_have_attribute("data-slide", name)


@pytest.fixture(scope="module")
def talk(tab, site, tmp_path_factory):
    file = tmp_path_factory.mktemp("talk") / "talk.html"
    tab.goto(site.url)
    saved(tab, "Export the talk", timeout=300_000).save_as(file)
    tab.goto("about:blank")
    return file


def test_the_talk_on_stage(visit, site):
    page = visit(site.url)
    page.get_by_role("button", name="Present").click()
    expect(page.locator(SLIDE)).to_be_visible()
    expect(page.get_by_test_id("sss-qr")).to_be_hidden()
    assert [slide.name for slide in talks.ours().slides] == list(CLAIMS)
    click_through(page, talks.ours().slides)
    check_that_the_last_slide_did_not_wrap(page)
    expect(page).to_have_url(re.compile("slide=choose"))
    page.keyboard.press("Escape")
    expect(page.get_by_test_id("sss-lane").first).to_be_visible()


def test_the_talk_from_the_file_whose_slides_can_be_linked(visit, talk):
    """The test on stage walks the whole talk. The file draws with the same code, so one slide of each kind will do."""
    assert talk.stat().st_size < 25e6
    page, slides = visit(talk.as_uri(), offline=True), {slide.name: slide for slide in talks.ours().slides}
    headlines = page.evaluate("""() => {
      const { talk, contents } = JSON.parse(document.getElementById("run").textContent);
      return talk.slides.map(({ name }) => contents[name].slide.headline);
    }""")
    assert headlines == [slide.headline for slide in slides.values()]
    for neighbours in (("1", "head"), ("scale", "race"), ("breaking_point",), ("mri_centre", "crack", "choose", "19")):
        go_to_anchor(page, neighbours[0])
        click_through(page, [slides[name] for name in neighbours])
    check_that_the_last_slide_did_not_wrap(page)
    assert page.url.endswith("#choose")
    for name, check in SPARES.items():
        go_to_anchor(page, name)
        page.keyboard.press("End")
        check(page)


def test_the_speakers_window_follows_the_talk_and_takes_the_clicker(visit, talk):
    page, (title, head, tooth, *_) = visit(talk.as_uri(), offline=True), talks.ours().slides
    with page.expect_popup() as popup:
        page.get_by_role("button", name="Notes").click()
    notes = popup.value
    expect(notes.locator("main")).to_contain_text(title.notes)
    expect(notes.locator("aside")).to_contain_text(head.headline)
    expect(notes.locator("aside img")).to_have_count(4)
    expect(notes.locator("#elapsed")).to_have_text(re.compile(r"0:(?!00)\d\d"))
    notes.keyboard.press("PageDown")
    expect(page.locator(SLIDE)).to_have_attribute("data-slide", "head")
    expect(notes.locator("aside")).to_contain_text(tooth.headline)
    notes.reload()
    expect(notes.locator("main")).to_contain_text(head.notes)
    expect(notes.locator("aside img")).to_have_count(4)
    page.reload()
    expect(page.locator(SLIDE)).to_have_attribute("data-slide", "head")
    notes.get_by_role("button", name="Next").click()
    expect(page.locator(SLIDE)).to_have_attribute("data-slide", "tooth")
    expect(notes.locator("main")).to_contain_text(tooth.notes)
    notes.close()


def test_a_slide_is_copied_from_the_page_and_the_network_gets_a_code(visit, site):
    page = visit(f"{site.url}/?n=100&k=3&m=50&epsilon=0.2")
    page.locator('[data-plot="rho"]').get_by_role("button", name="Enlarge").click()
    choose(page, "Copy as a slide")
    (slide,) = talks.script.parse(page.get_by_label("The text to copy").input_value(), "", {}).slides
    assert (slide.shown.settings.k, slide.shown.plot) == (3, "rho")
    assert slide.headline == "3 spikes among 100 entries, from 50 measurements"

    # The server is told that the page came by a name on the network. Nothing is asked of that name.
    session = page.context.new_cdp_session(page)
    session.send("Page.enable")
    session.send("Page.addScriptToEvaluateOnNewDocument", {"source": AS_IF_ON_THE_NETWORK})
    page.goto(f"{site.url}/?stage=1&slide=19")
    expect(page.get_by_test_id("sss-qr")).to_have_text(site.url.replace("localhost", "lectern.x"))
    assert page.get_by_role("img", name="QR code").bounding_box()["width"] > 200
    session.detach()
    page.wait_for_selector(IDLE)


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

        for url in (f"{site.url}/?stage=1&slide=race", f"{talk.as_uri()}#race"):
            go(url)
            until("$('[data-solved=true][data-waiting=true]')")
            press("PageDown")
            until("$('.sss-player').dataset.iteration > 1")
            press("End")
            until("$('[data-method=cosamp]').textContent.includes('exact')")
            until("$('[data-method=cosamp] [data-mark=found]').getBoundingClientRect().width > 200")
            press("2")
            until("$('[data-plot=zoom].sss-enlarged .scatterlayer .point')")
            run("const s = document.querySelector('.sss-talk select'); s.value = 'sparse'; s.onchange()")
            until("$('[data-slide=sparse] .sss-slide-scene img')?.naturalWidth == 256")
