"""Whatever a visitor does, the controls, the address and the run agree."""

import random
from urllib.parse import parse_qsl, urlsplit

import pytest
from playwright.sync_api import expect

from benchmarks.harness import IDLE, PLAYER
from sss_app.playground.player_data import identity
from sss_app.playground.presets import PRESETS
from sss_app.playground.settings import Settings, from_query

pytestmark = pytest.mark.slow

SLIDERS = {"n": "Length N", "k": "Sparsity K", "m": "Measurements M", "sigma": "Noise σ", "epsilon": "Growth ε"}
# While `held` is a list, what the server says waits there. It arrives just after the browser's second request.
SLOW_LINE = """window.WebSocket = class extends WebSocket {
  requests = 0;
  constructor(...options) {
    super(...options);
    this.addEventListener("message", (event) => window.held?.push(event.data) && event.stopImmediatePropagation());
  }
  send(request) {
    super.send(request);
    if (!window.held || ++this.requests < 2) return;
    const late = held;
    window.held = undefined;
    queueMicrotask(() => late.forEach((data) => this.dispatchEvent(new MessageEvent("message", { data }))));
  }
}"""


@pytest.fixture
def slow_line(tab):
    """Unlike one of `add_init_script`, this script ends with the test."""
    session = tab.context.new_cdp_session(tab)
    session.send("Page.enable")
    session.send("Page.addScriptToEvaluateOnNewDocument", {"source": SLOW_LINE})
    yield
    session.detach()


def in_address(page):
    settings, faults = from_query(dict(parse_qsl(urlsplit(page.url).query)))
    assert not faults
    return settings


def on_playground(page):
    return urlsplit(page.url).path == "/"


def control(page, label):
    """Finding by role works out the accessible name of every candidate, at each try."""
    return page.locator(f'input[aria-label="{label}"]')


def agree(page, settings):
    """The run, the address and the controls all come to show `settings`."""
    expect(page.locator(PLAYER)).to_have_attribute("data-run", identity(settings.runnable))
    expect(page.locator(PLAYER)).to_have_attribute("data-stage", str(settings.stage).lower())
    page.wait_for_url(lambda _: in_address(page) == settings)
    if not settings.stage:
        for name, label in SLIDERS.items():
            expect(control(page, label)).to_have_attribute("aria-valuetext", f"{getattr(settings, name):g}")
        expect(control(page, "Score ℓ1")).to_be_checked(checked=settings.bp)
        expect(control(page, "Tell CoSaMP the true K")).to_be_checked(checked=not settings.cosamp_k)


def nudge(page, settings, name, key="ArrowRight"):
    slider = page.get_by_role("slider", name=SLIDERS[name])
    slider.press(key)
    value = float(slider.get_attribute("aria-valuetext"))
    return Settings(**vars(settings) | {name: type(getattr(settings, name))(value)})


def test_leaving_the_stage_keeps_every_control(playground):
    page, _ = playground("k=40&stage=1")
    page.keyboard.press("Escape")
    agree(page, Settings(k=40))
    page.get_by_role("button", name="Present").click()
    agree(page, Settings(k=40, stage=True))
    page.keyboard.press("7")
    page.keyboard.press("Escape")
    agree(page, PRESETS[6].settings)
    agree(page, nudge(page, PRESETS[6].settings, "sigma"))


def test_a_move_that_crosses_with_a_preset_leaves_all_in_agreement(playground, slow_line):
    page, _ = playground("k=33&m=310")
    page.wait_for_selector(IDLE)
    page.evaluate("window.held = []")
    page.get_by_role("button", name="Saw-tooth").click()
    page.wait_for_function("held.some(data => new TextDecoder().decode(data).includes('k=15&m=500'))")
    page.get_by_role("slider", name="Noise σ").press("ArrowRight")
    page.wait_for_url(lambda _: in_address(page).sigma > 0)
    page.wait_for_selector(IDLE)
    assert (in_address(page).k, in_address(page).m) == (15, 500)
    agree(page, in_address(page))


@pytest.mark.parametrize("seed", range(2))
def test_a_random_walk(playground, seed):
    choices = random.Random(seed)
    page, _ = playground("k=12")
    settings = in_address(page)
    for _ in range(18):
        steps = ["reload", "page"] + ["back"] * 2 * page.evaluate("navigation.currentEntry.index > 0")
        if on_playground(page):
            steps = [
                *steps,
                "preset",
                "preset",
                *(["escape"] * 3 if settings.stage else ["slider"] * 3 + ["present"] * 2),
            ]
        step = choices.choice(
            [step for step in steps if step != "page" or not (on_playground(page) and settings.stage)]
        )
        print(step, page.url)
        if step == "slider":
            settings = nudge(page, settings, choices.choice(list(SLIDERS)))
        elif step == "preset":
            # Another one, or nothing would show that the server has had the click before the next step.
            preset = choices.choice(
                [preset for preset in PRESETS if preset.settings != settings.without_display_options]
            )
            page.locator(".st-key-presets").get_by_role("button", name=preset.title).click()
            settings = Settings(**vars(preset.settings) | {"stage": settings.stage})
        elif step in ("present", "escape"):
            page.get_by_role("button", name="Present").click() if step == "present" else page.keyboard.press("Escape")
            if step == "present" and settings == Settings():  # The talk opens, and the first preset leads on.
                page.wait_for_selector('[data-slide="1"]')
                page.wait_for_url(lambda _: in_address(page).slide == "1")
                page.keyboard.press("1")
            settings = Settings(**vars(settings) | {"stage": step == "present"})
        elif step == "page":
            was_on_playground = on_playground(page)
            page.get_by_role("link", name="Learn" if was_on_playground else "Playground", exact=True).click()
            page.wait_for_url(lambda _, was=was_on_playground: on_playground(page) != was)
        elif step == "back":
            came_from_another_page = not on_playground(page)
            target = page.evaluate("navigation.entries()[navigation.currentEntry.index - 1].url")
            page.go_back()
            if urlsplit(target).path == "/" and (urlsplit(target).query or not came_from_another_page):
                settings = from_query(dict(parse_qsl(urlsplit(target).query)))[0]
        else:
            page.reload()
            settings = settings if on_playground(page) else Settings()

        if on_playground(page):
            agree(page, settings)
        else:
            expect(page.get_by_text("What is compressed sensing?")).to_be_visible()
            page.wait_for_selector(IDLE)
            assert urlsplit(page.url).query == ""
