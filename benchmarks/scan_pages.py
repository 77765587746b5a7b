"""MRI, CT and Images: how often the pictures follow a drag or the brush, and how soon a real scan answers a slider."""

import time
from collections.abc import Callable, Iterator

import numpy as np
from playwright.sync_api import Page

from .harness import IDLE, chromium, served
from .reporting import finish, table, verdict

_MOVES = (
    ("mri?picture=head", "Outer samples", "ArrowLeft"),
    ("ct", "Number of views", "ArrowRight"),
    ("ct?span=120", "Range of angles", "ArrowRight"),
    ("ct?picture=phantom&views=40", "Number of views", "ArrowRight"),
)
# The clocks run in the page. The first picture is the first frame of a solver, not the baseline.
_CLOCKS = """viewer => {
  const before = viewer.dataset.run;
  window.timings = new Promise(done => {
    let pressed, first, last;
    const solver = ':is([data-name="tv"], [data-name="patches"])[data-waiting="false"]';
    document.addEventListener("keydown", () => (pressed ??= performance.now()), true);
    const look = () => {
      const seconds = (performance.now() - pressed) / 1000;
      if (viewer.dataset.run !== before) {
        if (viewer.querySelector(solver)) first ??= seconds;
        if (!viewer.querySelector('[data-solved="false"]')) last ??= seconds;
        if (last && viewer.closest('[data-complete="true"]')) return done([first, last, seconds]);
      }
      requestAnimationFrame(look);
    };
    look();
  });
}"""
_DRAGS = (
    ("mri", "faster"),
    ("mri", "noise"),
    ("mri", "seed"),
    ("mri", "brush"),
    ("mri?picture=phantom&method=tv&pattern=radial_lines", "faster"),
    ("mri?picture=head", "keep"),
    ("ct", "views"),
    ("ct", "span"),
    ("images", "share"),
    ("images", "noise"),
    ("images?sensor=random_points", "share"),
    ("images?sensor=pixels", "share"),
)
_DRAG_SECONDS, _MOVES_A_SECOND = 4, 60
# Counts the frames of the screen in which the data, and the simple picture beside it, are of a new value.
_COUNTERS = """viewer => {
  const simple = ["zero_filled", "filtered_back_projection", "lowest_dct", "interpolated"];
  const figures = ['figure[data-is-data="true"]', simple.map(name => `[data-name="${name}"]`).join()];
  const shown = () => figures.map(figure => viewer.querySelector(figure).dataset.query);
  let before = shown();
  window.counts = [0, 0];
  (function look() {
    const now = shown();
    now.forEach((query, i) => (window.counts[i] += query !== before[i]));
    before = now;
    requestAnimationFrame(look);
  })();
}"""

Path = Callable[[float], tuple[float, float]]  # from seconds to a place on the screen


def _path_of(page: Page, control: str) -> Path:
    """A spiral over k-space, or from end to end of a slider and back, once a second."""
    is_brush = control == "brush"
    box = page.locator('[data-testid="sss-mask"]' if is_brush else f".st-key-{control} [role=group]").bounding_box()
    assert box

    def place(seconds: float) -> tuple[float, float]:
        turn = (0.1 + 0.08 * seconds) * np.exp(4j * seconds)
        x, y = (0.5 + turn.real, 0.5 + turn.imag) if is_brush else (0.95 - 0.9 * abs(2 * (seconds % 1) - 1), 0.5)
        return box["x"] + x * box["width"], box["y"] + y * box["height"]

    return place


def while_dragging(page: Page, url: str) -> Iterator[list[object]]:
    for path, control in _DRAGS:
        page.goto(f"{url}/{path}")
        page.wait_for_selector('[data-testid="sss-viewer"][data-run]')
        page.wait_for_selector(IDLE)
        page.get_by_test_id("sss-viewer").evaluate(_COUNTERS)
        place = _path_of(page, control)
        page.mouse.move(*place(0))
        page.mouse.down()
        began = time.monotonic()
        while (seconds := time.monotonic() - began) < _DRAG_SECONDS:
            page.mouse.move(*place(seconds))
            time.sleep(max(began + seconds + 1 / _MOVES_A_SECOND - time.monotonic(), 0))
        data, simple = np.array(page.evaluate("window.counts")) / (time.monotonic() - began)
        page.mouse.up()
        target = verdict("15 a second", min(data, simple) >= 15) if path.startswith("mri") else ""
        yield [f"/{path}", control, f"{data:.0f}", f"{simple:.0f}", target]


def on_screen(page: Page, url: str) -> Iterator[list[object]]:
    for path, slider, key in _MOVES:
        page.goto(f"{url}/{path}")
        timings = []
        for _ in range(5):
            page.wait_for_selector('[data-testid="sss-result"][data-complete="true"]')
            page.wait_for_selector(IDLE)
            page.wait_for_timeout(500)
            page.get_by_test_id("sss-viewer").evaluate(_CLOCKS)
            page.get_by_role("slider", name=slider).press(key)
            timings.append(page.evaluate("window.timings"))
        first, last, scored = np.median(timings, axis=0)
        target = verdict("0.4 s and 2 s", first <= 0.4 and last <= 2)
        yield [f"/{path}", slider, *(f"{seconds:.2f} s" for seconds in (first, last, scored)), target]


def main() -> None:
    with served() as server, chromium() as browser:
        page = browser.new_page(viewport={"width": 1366, "height": 768})
        rows = while_dragging(page, server.url)
        table("New pictures a second, while dragging", ["page", "control", "data", "simple picture", "target"], rows)
        rows = on_screen(page, server.url)
        table("Real scans on screen", ["page", "slider", "first picture", "last", "held-back scores", "target"], rows)
    finish()


if __name__ == "__main__":
    main()
