"""New answers a second while a slider of the playground is dragged, with a real mouse in Chromium."""

import time
from collections.abc import Callable

from playwright.sync_api import Locator, Page

from .harness import IDLE, PLAYER, chromium, served
from .reporting import finish, table, verdict

# Each slider, the stretch of its track that is swept, and the targets for CoSaMP and the adaptive solver, and for SSS.
_DRAGS = (
    ("Sparsity K", 0.02, 0.52, 10, 4),
    ("Noise σ", 0.0, 1.0, 10, 4),
    ("Measurements M", 0.12, 0.72, 5, 0),
    ("Length N", 0.15, 0.4, 0, 0),
    ("η at the end", 0.2, 1.0, 0, 0),
)
_COUNTED = ("thumb", "cosamp", "adaptive", "sss")
_COUNT_ANSWERS = """body => {
  window.answers = {};
  new MutationObserver(changes => {
    for (const {target, attributeName} of changes)
      (answers[target.dataset.method ?? "thumb"] ??= new Set()).add(target.getAttribute(attributeName));
  }).observe(body, {subtree: true, attributeFilter: ["data-answers", "aria-valuetext"]});
}"""


def hold(page: Page, slider: Locator) -> Callable[[float], None]:
    """Press a slider's thumb. Returns what moves it to a share of its track."""
    thumb = slider.locator("xpath=../..")
    track, held = thumb.locator("xpath=..").bounding_box(), thumb.bounding_box()
    assert track and held
    y = held["y"] + held["height"] / 2
    page.mouse.move(held["x"] + held["width"] / 2, y)
    page.mouse.down()
    return lambda share: page.mouse.move(track["x"] + share * track["width"], y)


def rates(page: Page, label: str, start: float, end: float) -> list[float]:
    """New values a second under the thumb, and new answers in each lane. One sweep meets no value twice."""
    move_to = hold(page, page.get_by_role("slider", name=label))
    move_to(start)
    page.wait_for_timeout(1000)
    page.locator("body").evaluate(_COUNT_ANSWERS)
    # The sliders with few stops are swept faster, or they would offer fewer new values than the target.
    seconds, began = 1.2 if label in ("Noise σ", "η at the end") else 3.0, time.monotonic()
    while (share := (time.monotonic() - began) / seconds) < 1:
        move_to(start + share * (end - start))
        time.sleep(0.03)
    counts = page.evaluate("lanes => lanes.map(lane => answers[lane]?.size ?? 0)", _COUNTED)
    page.mouse.up()
    return [count / seconds for count in counts]


def main() -> None:
    rows = []
    with served() as server, chromium() as browser:
        page = browser.new_page(viewport={"width": 1366, "height": 768})
        for seed, (label, start, end, quick, slow) in enumerate(_DRAGS, 1):
            page.goto(f"{server.url}/?seed={seed}")
            page.wait_for_selector(f'{IDLE} {PLAYER}[data-solved="true"]')
            page.wait_for_timeout(1500)
            values, cosamp, adaptive, sss = rates(page, label, start, end)
            target = f"{quick}, and {slow} for SSS" if slow else f"{quick}"
            judged = verdict(target, min(cosamp, adaptive) >= quick and sss >= slow) if quick else ""
            rows.append([label, *(f"{rate:.1f}" for rate in (values, cosamp, adaptive, sss)), judged])
    table("A second of dragging", ["slider", "new values", "CoSaMP", "adaptive", "SSS", "target"], rows)
    finish()


if __name__ == "__main__":
    main()
