"""The real head and the CT page: from a slider to the first picture, to the last, and to the held-back scores."""

from collections.abc import Iterator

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
        if (last && viewer.querySelector(".held-back:not(:empty)")) return done([first, last, seconds]);
      }
      requestAnimationFrame(look);
    };
    look();
  });
}"""


def on_screen(page: Page, url: str) -> Iterator[list[object]]:
    for path, slider, key in _MOVES:
        page.goto(f"{url}/{path}")
        timings = []
        for _ in range(5):
            page.wait_for_selector(".held-back:not(:empty)")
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
        rows = on_screen(browser.new_page(viewport={"width": 1366, "height": 768}), server.url)
        table("Real scans on screen", ["page", "slider", "first picture", "last", "held-back scores", "target"], rows)
    finish()


if __name__ == "__main__":
    main()
