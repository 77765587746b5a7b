"""New answers a second while the main slider of a lesson, of Signals or of an experiment is dragged, in Chromium."""

import time

from playwright.sync_api import Page

from sss_app.views import Slider, View, registry

from .dragging import hold
from .harness import IDLE, chromium, served
from .reporting import finish, table, verdict

_RESULT = '[data-testid="sss-result"]'
_PICTURE_PAGES = ("mri", "ct", "images")  # scan_pages.py measures these.
# These run a solver for each value, so their target is lower.
_SOLVING = ("signals", "learn-start", "learn-equations", "learn-random", "learn-sss-refit", "learn-sss-collapse")
_VALUES_A_SECOND, _MOST_SECONDS = 20, 3.0
_COUNT_ANSWERS = """result => {
  window.answers = new Set([result.dataset.query]);
  new MutationObserver(() => answers.add(result.dataset.query)).observe(result, {attributeFilter: ["data-query"]});
}"""


def rates(page: Page, slider: Slider, stops: int) -> tuple[float, float]:
    """Return the values passed and the answers shown, each a second. One pass meets no value twice."""
    move_to = hold(page, page.locator(f".st-key-{slider.name}").get_by_role("slider"))
    move_to(0)
    page.wait_for_timeout(700)
    page.locator(_RESULT).evaluate(_COUNT_ANSWERS)
    seconds, began = min(stops / _VALUES_A_SECOND, _MOST_SECONDS), time.monotonic()
    while (share := (time.monotonic() - began) / seconds) < 1:
        move_to(share)
        time.sleep(0.02)
    answers = page.evaluate("answers.size") - 1
    page.mouse.up()
    return (stops - 1) / seconds, answers / seconds


def row(page: Page, url: str, view: View, slider: Slider) -> list[str]:
    values = view.parse({})
    page.goto(url + view.link(values))
    page.wait_for_selector(f'{IDLE} {_RESULT}[data-complete="true"]')
    page.wait_for_timeout(1000)
    page.locator(f".st-key-{slider.name}").scroll_into_view_if_needed()
    passed, answered = rates(page, slider, len(slider.stops(values)))
    target = 4 if {view.name, view.path} & set(_SOLVING) else 10
    judged = verdict(f"{target}", answered >= target) if view.path in ("learn", "signals") else ""
    return [view.name, slider.label, f"{passed:.0f}", f"{answered:.1f}", judged]


def main() -> None:
    views = [view for view in registry.all_views().values() if view.path not in _PICTURE_PAGES]
    sliders = {view: view.main_slider(values) for view in views if not view.needs_upload(values := view.parse({}))}
    with served() as server, chromium() as browser:
        page = browser.new_page(viewport={"width": 1366, "height": 768})
        rows = (row(page, server.url, view, slider) for view, slider in sliders.items() if slider)
        table("A second of dragging", ["view", "slider", "new values", "new answers", "target"], rows)
    finish()


if __name__ == "__main__":
    main()
