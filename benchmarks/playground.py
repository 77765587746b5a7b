"""The playground at its default setting: solver speed, frame rate, slider latency and bytes sent."""

from collections import deque

import numpy as np
from playwright.sync_api import Page
from threadpoolctl import threadpool_limits

from sss_core import make_problem, solve

from .harness import PLAYER, chromium, served
from .paper_form import paper_iterations
from .reporting import finish, side_by_side, table, verdict

# Both clocks run in the page, so that driving the browser costs nothing. A frame counts once it is painted.
_TIME_TO_NEW_RUN = """player => {
  window.latency = new Promise(done => document.addEventListener("keydown", () => {
    const pressed = performance.now();
    new MutationObserver(() => requestAnimationFrame(() => setTimeout(() => done(performance.now() - pressed))))
      .observe(player, {attributeFilter: ["data-run"]});
  }, {once: true, capture: true}));
}"""
_FRAME_TIMES = """player => new Promise(done => {
  const times = [];
  player.querySelector('[data-action="restart"]').click();
  const frame = now => {
    times.push(now);
    player.dataset.playing === "true" ? requestAnimationFrame(frame) : done(times);
  };
  requestAnimationFrame(frame);
})"""


def solver_row() -> list[object]:
    p = make_problem()
    with threadpool_limits(1):
        ours, papers = side_by_side(
            lambda: solve(p.A, p.b, "sss", refit=False), lambda: deque(paper_iterations(p.A, p.b), maxlen=1)
        )
    measured = f"{papers / ours:.1f}× ({ours:.2f} s against {papers:.2f} s)"
    return ["1,499 traced iterations against the paper's N×N form", measured, verdict("4×", papers >= 4 * ours)]


def slider_seconds(page: Page, label: str) -> float:
    page.get_by_role("slider", name=label).focus()
    page.wait_for_timeout(1500)
    page.locator(PLAYER).evaluate(_TIME_TO_NEW_RUN)
    page.keyboard.press("ArrowRight")
    return page.evaluate("window.latency") / 1000


def browser_rows(page: Page, url: str) -> list[list[object]]:
    received: list[int] = []
    page.on("websocket", lambda socket: socket.on("framereceived", lambda frame: received.append(len(frame))))
    page.goto(url)
    page.wait_for_selector(f"{PLAYER}[data-run]")
    times = np.array(page.locator(PLAYER).evaluate(_FRAME_TIMES)) / 1000
    mean_rate = (len(times) - 1) / np.ptp(times)
    slowest_rate = np.histogram(times, np.arange(times[0], times[-1]))[0].min()
    rate = f"{mean_rate:.0f} frames/s ({slowest_rate} in the slowest second)"
    rows: list[list[object]] = [["playback", rate, verdict("30", mean_rate >= 30)]]

    received.clear()
    moves = 9
    for label, what in (("Sparsity K", "K, same matrix"), ("Measurements M", "M, new matrix")):
        seconds = [slider_seconds(page, label) for _ in range(moves)]
        measured = f"median {np.median(seconds):.2f} s, worst {max(seconds):.2f} s"
        rows.append([f"slider to first frame ({what})", measured, verdict("0.7 s", bool(np.median(seconds) <= 0.7))])
    size = sum(received) / (2 * moves)
    return [*rows, ["sent for a run", f"{size / 1000:.0f} kB", verdict("1 MB", size < 1e6)]]


def main() -> None:
    rows = [solver_row()]
    with served() as server, chromium() as browser:
        rows += browser_rows(browser.new_page(viewport={"width": 1366, "height": 768}), server.url)
    table("Playground", ["what", "measured", "target"], rows)
    finish()


if __name__ == "__main__":
    main()
