"""The playground at its default setting: solver speed, frame rate, slider latency and bytes sent."""

from collections import deque
from collections.abc import Iterator
from functools import partial
from urllib.parse import urlencode

import numpy as np
from playwright.sync_api import Page
from threadpoolctl import threadpool_limits

from sss_core import make_problem, solve

from .harness import PLAYER, chromium, served
from .paper_form import paper_iterations
from .reporting import finish, seconds, side_by_side, table, verdict

# Both clocks run in the page, so that driving the browser costs nothing. A frame counts once it is painted.
_TIME_TO_NEW_RUN = """player => {
  window.latency = new Promise(done => document.addEventListener("keydown", () => {
    const pressed = performance.now();
    new MutationObserver(() => requestAnimationFrame(() => setTimeout(() => done(performance.now() - pressed))))
      .observe(player, {attributeFilter: ["data-run"]});
  }, {once: true, capture: true}));
}"""
_REPLAY_SECONDS = """player => new Promise(done => {
  const began = performance.now();
  const look = () =>
    player.dataset.playing === "true" ? setTimeout(look, 20) : done((performance.now() - began) / 1000);
  look();
})"""
_DRAG_SECONDS = """async input => {
  const seconds = [];
  for (let step = 0; step <= input.max; step++) {
    const began = performance.now();
    input.value = step;
    input.dispatchEvent(new Event("input", {bubbles: true}));
    await new Promise(painted => requestAnimationFrame(() => setTimeout(painted)));
    seconds.push((performance.now() - began) / 1000);
  }
  return seconds;
}"""
_SECONDS_TO_QUICK_ANSWERS = """(player, query) => new Promise(done => {
  const began = performance.now(), seconds = {};
  history.pushState({}, "", query);
  dispatchEvent(new PopStateEvent("popstate"));
  const look = () => {
    const lanes = [...player.querySelectorAll('[data-testid="sss-lane"]')].map(lane => lane.textContent);
    const hasAnswer = name => lanes.some(text => text.includes(name) && !text.includes("solving"));
    if (player.textContent.includes("N = 4,000")) {
      seconds.player ??= (performance.now() - began) / 1000;
      if (hasAnswer("CoSaMP") && hasAnswer("Adaptive"))
        return done([seconds.player, (performance.now() - began) / 1000]);
    }
    setTimeout(look, 10);
  };
  look();
})"""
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
    return ["1,499 traced iterations against the paper's N×N form", measured, verdict("5×", papers >= 5 * ours)]


def slider_seconds(page: Page, label: str) -> float:
    page.get_by_role("slider", name=label).focus()
    page.wait_for_timeout(1200)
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
    waits = {label: [slider_seconds(page, label) for _ in range(moves)] for label in ("Sparsity K", "Measurements M")}
    for (label, moved), target in zip(waits.items(), (0.2, 0.7), strict=True):
        measured = f"median {np.median(moved):.2f} s, worst {max(moved):.2f} s"
        rows.append([f"{label} to first frame", measured, verdict(f"{target} s", bool(np.median(moved) <= target))])
    replay = page.locator(PLAYER).evaluate(_REPLAY_SECONDS)
    rows.append(["replay after a move", f"{replay:.1f} s", verdict("about 3 s", 2.5 < replay < 3.6)])
    size = sum(received) / (2 * moves)
    return [*rows, ["sent for a run", f"{size / 1000:.0f} kB", verdict("1 MB", size < 1e6)]]


def large_row(page: Page, url: str) -> list[object]:
    """Open a large run with ℓ1 on. The quick methods should appear about as soon as they could be solved alone."""
    large = {"n": 4000, "m": 1000}

    def quick_methods() -> None:
        p = make_problem(large["n"], 20, large["m"])
        solve(p.A, p.b, "cosamp", k=20)
        solve(p.A, p.b)

    with threadpool_limits(1):
        (alone,) = side_by_side(quick_methods, repeats=3)
    page.goto(f"{url}/?epsilon=1")
    page.wait_for_selector(f'{PLAYER}[data-solved="true"]')
    query = f"?{urlencode(large)}&bp=1"
    player, answers = page.locator(PLAYER).evaluate(_SECONDS_TO_QUICK_ANSWERS, query)
    measured = f"the player in {player:.1f} s, the quick methods in {answers:.1f} s ({alone:.1f} s by themselves)"
    return ["N = 4,000, M = 1,000 with ℓ1", measured, verdict("1 s more", answers <= alone + 1)]


def scan_rows(page: Page, url: str) -> Iterator[list[object]]:
    for name in ("m", "k"):
        page.goto(f"{url}/?scan={name}")
        handle = page.locator('[data-testid="sss-scan"][data-ready="true"]')
        filling = seconds(partial(handle.wait_for, timeout=180_000))
        page.wait_for_timeout(500)
        times = 1000 * np.array(handle.evaluate(_DRAG_SECONDS))
        measured = f"median {np.median(times):.0f} ms, worst {times.max():.0f} ms (filled in {filling:.0f} s)"
        yield [f"redraw along the scan of {name.upper()}", measured, verdict("50 ms", times.max() <= 50)]


def main() -> None:
    rows = [solver_row()]
    with served() as server, chromium() as browser:
        page = browser.new_page(viewport={"width": 1366, "height": 768})
        rows += [*browser_rows(page, server.url), *scan_rows(page, server.url), large_row(page, server.url)]
    table("Playground", ["what", "measured", "target"], rows)
    finish()


if __name__ == "__main__":
    main()
