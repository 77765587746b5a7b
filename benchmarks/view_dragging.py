"""New answers a second while the main slider of a lesson, of Signals or of an experiment is dragged, in Chromium."""

import sys
import time

from playwright.sync_api import Page

from sss_app.views import Slider, View, registry

from .dragging import hold
from .harness import IDLE, chromium, served
from .reporting import finish, table, verdict

_RESULT = '[data-testid="sss-result"]'
_PICTURE_PAGES = ("mri", "ct", "images")  # scan_pages.py measures these.
# These run a solver for each value, so their target is lower.
_SOLVING = ("signals", "learn-start", "learn-equations", "learn-random", "learn-isometry", "learn-sss-collapse")
_VALUES_A_SECOND, _SECONDS = 20, 3.0
# Counts how often the panels, and the sentence under them, come to show another value.
_COUNT_ANSWERS = """result => {
  window.counts = [0, 0];
  [result, result.querySelector(".sss-view-finding")].forEach((part, i) => {
    let shown = part.dataset.query;
    const count = () => (counts[i] += shown !== (shown = part.dataset.query));
    new MutationObserver(count).observe(part, {attributeFilter: ["data-query"]});
  });
}"""


def rates(page: Page, slider: Slider, stops: int) -> list[float]:
    """Return the new figures and the new sentences a second. A slider with few stops is dragged to and fro."""
    move_to = hold(page, page.locator(f".st-key-{slider.name}").get_by_role("slider"))
    move_to(0)
    page.wait_for_timeout(700)
    page.locator(_RESULT).evaluate(_COUNT_ANSWERS)
    one_pass, began = min(stops / _VALUES_A_SECOND, _SECONDS), time.monotonic()
    while (seconds := time.monotonic() - began) < _SECONDS:
        move_to(1 - abs(seconds / one_pass % 2 - 1))
        time.sleep(0.02)
    counts = page.evaluate("counts")
    page.mouse.up()
    return [count / seconds for count in counts]


def row(page: Page, url: str, view: View, slider: Slider) -> list[str]:
    values = view.parse({})
    page.goto(url + view.link(values))
    page.wait_for_selector(f'{IDLE} {_RESULT}[data-complete="true"]')
    page.wait_for_timeout(1000)
    page.locator(f".st-key-{slider.name}").scroll_into_view_if_needed()
    figures, sentences = rates(page, slider, len(slider.stops(values)))
    target = 4 if {view.name, view.path} & set(_SOLVING) else 10
    judged = verdict(f"{target}", min(figures, sentences) >= target) if view.path in ("learn", "signals") else ""
    return [view.name, slider.label, f"{figures:.1f}", f"{sentences:.1f}", judged]


def main() -> None:
    """Any arguments are the starts of the names of the views to measure."""
    wanted = tuple(sys.argv[1:]) or ""
    views = [view for view in registry.all_views().values() if view.name.startswith(wanted)]
    views = [view for view in views if view.path not in _PICTURE_PAGES]
    sliders = {view: view.main_slider(values) for view in views if not view.needs_upload(values := view.parse({}))}
    with served() as server, chromium() as browser:
        page = browser.new_page(viewport={"width": 1366, "height": 768})
        rows = (row(page, server.url, view, slider) for view, slider in sliders.items() if slider)
        table("A second of dragging", ["view", "slider", "new figures", "new sentences", "target"], rows)
    finish()


if __name__ == "__main__":
    main()
