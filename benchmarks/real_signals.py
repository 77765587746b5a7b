"""The photograph and the ECG against the baselines, and how soon the photograph is on screen."""

from functools import partial

import numpy as np
from threadpoolctl import threadpool_limits

from sss_core import relative_error, solve
from sss_core.signals import samples
from sss_core.signals.measuring import measure_signal, psnr

from .harness import chromium, served
from .reporting import finish, seconds, table, verdict


def photograph_row() -> list[object]:
    picture = samples.photograph().values
    measured = measure_signal(picture, round(0.3 * picture.size), "db4")
    adaptive, bp = solve(measured.A, measured.b, groups=measured.basis.groups), solve(measured.A, measured.b, "bp")
    cosamps = [solve(measured.A, measured.b, "cosamp", k=k, max_iterations=15) for k in range(1500, 3001, 300)]
    ours, l1, *greedy = (psnr(measured.basis.synthesise(r.x), picture) for r in (adaptive, bp, *cosamps))
    return [
        "photograph, 256 × 256, 30%: PSNR",
        f"{ours:.2f} dB in {adaptive.seconds:.1f} s",
        f"{l1:.2f} dB in {bp.seconds:.0f} s",
        f"{max(greedy):.2f} dB",
        verdict("29.5 dB, and 2 dB above ℓ1", ours >= max(29.5, l1 + 2)),
    ]


def ecg_row() -> list[object]:
    ecg = samples.ecg().values
    measured = measure_signal(ecg, 400, "db4")
    results = [solve(measured.A, measured.b, groups=measured.basis.groups), solve(measured.A, measured.b, "bp")]
    results += [solve(measured.A, measured.b, "cosamp", k=k) for k in range(20, 201, 2)]
    ours, l1, *greedy = (relative_error(measured.basis.synthesise(r.x), ecg) for r in results)
    errors = (f"{error:.2%}" for error in (ours, l1, min(greedy)))
    return ["ECG, 400 of 1,024: error", *errors, verdict("the lowest", ours < min(l1, *greedy))]


def on_screen_row() -> list[object]:
    """From a move of the slider until the adaptive picture's last frame is shown."""
    with served() as server, chromium() as browser:
        page = browser.new_page(viewport={"width": 1366, "height": 768})
        page.goto(f"{server.url}/images?share=27")

        def move_to(percent: int) -> None:
            page.keyboard.press("ArrowRight")
            panel = f'[data-identity="photograph 256 {percent}"][data-label^="Adaptive"] .score'
            page.wait_for_selector(f'{panel}:has-text("iterations")')

        times = []
        for percent in range(28, 33):
            page.wait_for_selector('[data-label="CoSaMP"][data-solved="true"]')
            page.get_by_role("slider", name="Share of measurements").focus()
            times.append(seconds(partial(move_to, percent)))
    measured = f"median {np.median(times):.2f} s, worst {max(times):.2f} s"
    return ["photograph, 28% to 32%: slider to finished picture", measured, "", "", verdict("2 s", max(times) <= 2)]


def main() -> None:
    with threadpool_limits(1):
        rows = [photograph_row(), ecg_row(), on_screen_row()]
    table("Real signals", ["what", "adaptive", "ℓ1", "CoSaMP at its best k", "target"], rows)
    finish()


if __name__ == "__main__":
    main()
