"""Pictures and MRI: quality against the baselines, growth with size, and how soon they are on screen.

SigPy is needed only for benchmarks: pip install -e ".[benchmarks]".
"""

import argparse
from collections.abc import Iterator
from functools import partial
from itertools import product

import numpy as np
import pywt.data
from PIL import Image
from playwright.sync_api import Page
from scipy import fft
from threadpoolctl import threadpool_limits

from sss_core.imaging import MeasuredImage, baselines, measure_image, psnr, reconstruct
from sss_core.linalg.arrays import Array
from sss_core.signals import samples

from .adaptive import peak_bytes
from .harness import chromium, served
from .reporting import finish, side_by_side, table, verdict

Row = list[object]

_LAMBDAS = (3e-4, 1e-3, 3e-3, 1e-2, 3e-2)
# Times the first and the last picture, inside the page. The first is a solver's first frame, not the baseline.
_FIRST_AND_LAST = """viewer => {
  const before = viewer.dataset.run;
  window.timings = new Promise(done => {
    let pressed, first;
    const press = () => (pressed ??= performance.now());
    for (const name of ["keydown", "click"]) document.addEventListener(name, press, true);
    const solvers = ':is([data-name="tv"], [data-name="patches"])[data-waiting="false"]';
    const look = () => {
      const seconds = (performance.now() - pressed) / 1000;
      const isNew = viewer.dataset.run !== before;
      if (isNew && viewer.querySelector(solvers)) first ??= seconds;
      isNew && !viewer.querySelector('[data-solved="false"]') ? done([first, seconds]) : requestAnimationFrame(look);
    };
    look();
  });
}"""


def resized(picture: Array, side: int) -> Array:
    image = Image.fromarray(picture.astype(np.float32)).resize((side, side), Image.Resampling.LANCZOS)
    return np.clip(np.asarray(image, dtype=float), 0, 1)


def both_methods(measured: MeasuredImage, picture: Array) -> tuple[float, float]:
    smooth = reconstruct(measured, "tv").image
    return psnr(smooth, picture), psnr(reconstruct(measured).image, picture)


def photographs(seed: int) -> Iterator[Row]:
    others = {name: resized(getattr(pywt.data, name)() / 255, 256) for name in ("ascent", "aero")}
    for (name, picture), sensor in product(
        ({"photograph": samples.photograph().values} | others).items(), ("mixed", "pixels")
    ):
        measured = measure_image(picture, sensor, 0.3, seed)
        simple = baselines.lowest_dct_terms(picture, 0.3) if sensor == "mixed" else baselines.interpolated(measured)
        baseline, (tv, ours) = psnr(simple, picture), both_methods(measured, picture)
        target = (
            ("34.3, and 1 above TV", ours >= max(34.3, tv + 1))
            if sensor == "mixed"
            else ("1.5 above", ours >= baseline + 1.5)
        )
        yield [
            name,
            sensor,
            *(f"{score:.1f}" for score in (baseline, tv, ours)),
            "" if name in others else verdict(*target),
        ]


def sigpy_psnr(measured: MeasuredImage, picture: Array) -> float:
    """Return SigPy's best PSNR over several λ, taking its real part or its magnitude.

    This favours SigPy, since only the original picture can tell which choice is best.
    """
    from sigpy.mri.app import L1WaveletRecon

    assert measured.mask is not None
    k_space = fft.fftshift(fft.fft2(fft.ifftshift(measured.zero_filled()), norm="ortho"))[None] * measured.mask
    solver = partial(
        L1WaveletRecon, k_space, np.ones_like(k_space), weights=measured.mask * 1.0, max_iter=300, show_pbar=False
    )
    answers = (solver(lamda=weight).run() for weight in _LAMBDAS)
    return max(psnr(part(answer), picture) for answer in answers for part in (np.real, np.abs))


def scans(seed: int) -> Iterator[Row]:
    for side, sensor, faster in product((256, 160), ("random_lines", "random_points"), (4, 8)):
        brain = resized(samples.brain().values, side)
        measured = measure_image(brain, sensor, 1 / faster, seed)
        plain, sigpy, (tv, ours) = (
            psnr(measured.zero_filled(), brain),
            sigpy_psnr(measured, brain),
            both_methods(measured, brain),
        )
        scores = (
            f"{score:.1f}" for score in (plain, psnr(baselines.centre_only(brain, measured), brain), sigpy, tv, ours)
        )
        target = verdict("4 above zero-filled, 2 above SigPy", ours >= max(plain + 4, sigpy + 2)) if side == 256 else ""
        yield [side, sensor.replace("_", " "), f"{faster}×", *scores, target]


def growth() -> Iterator[Row]:
    works = [partial(reconstruct, measure_image(samples.photograph(side).values)) for side in (256, 512)]
    (small, large), (small_bytes, large_bytes) = side_by_side(*works, repeats=3), map(peak_bytes, works)
    yield [
        "512 × 512 against 256 × 256: time",
        f"{large / small:.1f}× ({large:.1f} s against {small:.2f} s)",
        verdict("5×", large <= 5 * small),
    ]
    yield [
        "the same: peak memory",
        f"{large_bytes / small_bytes:.1f}× ({large_bytes / 1e6:.0f} MB)",
        verdict("5×", large_bytes <= 5 * small_bytes),
    ]


def on_screen(page: Page, url: str) -> Iterator[Row]:
    viewer = page.get_by_test_id("sss-viewer")

    def settle() -> None:
        page.wait_for_selector('[data-name="patches"][data-solved="true"]')
        page.wait_for_timeout(1000)
        viewer.evaluate(_FIRST_AND_LAST)

    for path, slider in (("images", "Share"), ("images?sensor=pixels", "Share"), ("mri", "Times faster")):
        page.goto(f"{url}/{path}")
        timings = []
        for _ in range(5):
            settle()
            page.get_by_role("slider", name=slider).press("ArrowRight")
            timings.append(page.evaluate("window.timings"))
        first, last = np.median(timings, axis=0)
        yield [
            f"/{path}: slider to first picture, and to last",
            f"{first:.2f} s and {last:.2f} s",
            verdict("0.4 s and 1.5 s", first <= 0.4 and last <= 1.5),
        ]
    settle()
    page.get_by_role("button", name="Exact from 22 lines").click()
    last, score = page.evaluate("window.timings")[1], page.inner_text('[data-name="tv"] .score')
    met = last <= 3 and (score == "exact" or float(score.split()[-2]) >= 50)
    yield ["phantom, 22 radial lines", f"{score}, after {last:.1f} s", verdict("50 dB within 3 s", met)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=0, help="of the sensors")
    parser.add_argument("--only", choices=["quality", "speed"])
    options = parser.parse_args()
    with threadpool_limits(1):
        if options.only != "speed":
            table("30%, in dB", ["picture", "sensor", "baseline", "TV", "patches", "target"], photographs(options.seed))
            header = ["side", "mask", "faster", "zero-filled", "centre alone", "SigPy", "TV", "patches", "target"]
            table("The brain, in dB", header, scans(options.seed))
        if options.only != "quality":
            rows = list(growth())
            with served() as server, chromium() as browser:
                rows += on_screen(browser.new_page(viewport={"width": 1366, "height": 768}), server.url)
            table("Speed", ["what", "measured", "target"], rows)
    finish()


if __name__ == "__main__":
    main()
