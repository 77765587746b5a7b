"""Real measurements: the head against SigPy, the tooth and few pixels against scikit-image, and growth with size.

SigPy and scikit-image are needed only for benchmarks: pip install -e ".[benchmarks]".
"""

import argparse
import time
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
from scipy import fft, ndimage
from threadpoolctl import threadpool_limits

from sss_core.imaging import MeasuredImage, baselines, from_kspace, from_pixels, from_sinogram, psnr, reconstruct
from sss_core.imaging.coils import Coils
from sss_core.imaging.held_back import error_on, split
from sss_core.linalg.arrays import Array
from sss_core.signals import samples

from .adaptive import peak_bytes
from .reporting import finish, table, verdict

Row = list[object]

_LAMBDAS = (3e-4, 1e-3, 3e-3, 1e-2, 3e-2)
_PICTURES = ("camera", "astronaut", "brick", "cell", "coins", "grass", "moon", "text")


def least_seconds(*works: Callable[[], object], repeats: int = 3) -> Array:
    """Run the functions in turns, and return the least processor time of each."""
    seconds = np.empty((repeats, len(works)))
    for repeat, at in np.ndindex(seconds.shape):
        started = time.process_time()
        works[at]()
        seconds[repeat, at] = time.process_time() - started
    return seconds.min(axis=0)


def head(seed: int) -> Iterator[Row]:
    from sigpy.mri.app import EspiritCalib, L1WaveletRecon

    whole = samples.head_kspace().kspace
    kept, held = split(from_kspace(whole), seed)
    assert held.mask is not None
    kspace = whole * kept.mask

    def their_maps() -> Array:
        # SigPy calibrates on a centred block, and 19 is the widest that is fully sampled.
        return EspiritCalib(kspace, calib_width=19, show_pbar=False).run()

    def theirs(maps: Array, weight: float) -> Array:
        return L1WaveletRecon(kspace, maps, weight, show_pbar=False).run()

    maps = their_maps()
    through_theirs = MeasuredImage(Coils(maps, held.mask), held.b, 0.0)
    least, best = min((error_on(through_theirs, theirs(maps, weight)), weight) for weight in _LAMBDAS)
    slow, quick = least_seconds(lambda: theirs(their_maps(), best), lambda: reconstruct(from_kspace(kspace)), repeats=2)
    ours = reconstruct(kept).complex_image
    assert ours is not None
    error = error_on(held, ours)
    yield ["zero-filled", f"{error_on(held, kept.zero_filled()):.3f}", "", ""]
    yield ["SENSE", f"{error_on(held, baselines.complex_sense(kept)):.3f}", "", ""]
    yield [f"SigPy's ℓ1-wavelet, λ = {best:g}", f"{least:.3f}", f"{slow:.2f} s", ""]
    met = error < least and quick <= slow / 2
    yield ["patches", f"{error:.3f}", f"{quick:.2f} s, {quick / slow:.2f}×", verdict("lower, in half the time", met)]


def tooth() -> Iterator[Row]:
    from skimage.transform import iradon, iradon_sart

    scan = samples.tooth()
    axis, side = from_sinogram(scan.sinogram, scan.angles).axis, scan.sinogram.shape[1]
    assert axis is not None
    # Centre the views for scikit-image, which needs the axis in the middle. Our solver gets them unshifted, and finds
    # the axis from the few views that it is given.
    centred = ndimage.shift(scan.sinogram, (0, side // 2 - axis), mode="nearest")
    reference = iradon(centred.T, scan.angles)

    def decibels(picture: Array) -> float:
        return float(10 * np.log10(reference.max() ** 2 / np.mean((picture - reference) ** 2)))

    for count, margin in ((12, 3), (20, 2.5), (30, 1.5)):
        taken, sart = np.arange(count) * len(scan.angles) // count, None
        for _ in range(10):
            sart = iradon_sart(centred[taken].T, scan.angles[taken], sart, clip=(0, np.inf))
        assert sart is not None
        started, measured = time.process_time(), from_sinogram(scan.sinogram[taken], scan.angles[taken])
        ours, seconds = reconstruct(measured).image, time.process_time() - started
        pictures = (baselines.filtered_back_projection(measured), sart, reconstruct(measured, "patches").image, ours)
        gain = decibels(ours) - decibels(sart)
        scores = (f"{decibels(picture):.1f}" for picture in pictures)
        yield [count, *scores, f"{seconds:.2f} s", f"{gain:+.1f}", verdict(f"{margin:g} above", gain >= margin)]


def few_pixels(seed: int) -> Iterator[Row]:
    from skimage import color, data, restoration, transform

    for name in _PICTURES:
        whole = getattr(data, name)() / 255
        grey = color.rgb2gray(whole) if whole.ndim == 3 else whole
        picture, cells, gains = transform.rescale(grey, 256 / max(grey.shape)), [], []
        for share in (0.05, 0.1):
            mask = np.random.default_rng(seed).random(picture.shape) < share
            theirs = psnr(restoration.inpaint_biharmonic(picture * mask, ~mask), picture)
            gains.append(psnr(reconstruct(from_pixels(picture * mask, mask)).image, picture) - theirs)
            cells += [f"{theirs:.1f}", f"{gains[-1]:+.2f}"]
        yield [name, *cells, verdict("at most 0.3 below", min(gains) >= -0.3)]


def _kspace(side: int) -> Callable[[], MeasuredImage]:
    y, x = np.meshgrid(*[np.linspace(-1, 1, side)] * 2, indexing="ij")
    maps = 1 / (x + 1j * y - 1.5 * np.exp(2j * np.pi * np.arange(8) / 8)[:, None, None])
    kspace = fft.fftshift(fft.fft2(fft.ifftshift(maps * samples.phantom(side).values, (1, 2)), norm="ortho"), (1, 2))
    random = np.random.default_rng(0)
    taken = (random.random(x.shape) < 0.2) | (np.maximum(np.abs(x), np.abs(y)) * side < 24)
    return partial(from_kspace, (kspace + 0.02 * random.standard_normal(kspace.shape)) * taken)


def _sinogram(side: int) -> Callable[[], MeasuredImage]:
    scan = samples.tooth(side)
    return partial(from_sinogram, scan.sinogram[::9], scan.angles[::9])


def _pixels(side: int) -> Callable[[], MeasuredImage]:
    return partial(from_pixels, samples.photograph(side).values, np.random.default_rng(0).random((side, side)) < 0.1)


def growth() -> Iterator[Row]:
    def whole(measure: Callable[[], MeasuredImage]) -> None:
        reconstruct(measure())

    def products(measured: MeasuredImage, picture: Array, count: int = 50) -> None:
        for _ in range(count):
            measured.sensor.normal_product(picture)

    for name, scan, side in (("k-space", _kspace, 192), ("sinogram", _sinogram, 224), ("pixels", _pixels, 256)):
        measures = [scan(side), scan(2 * side)]
        works, own = [partial(whole, measure) for measure in measures], []
        for measured in (measure() for measure in measures):
            single = np.complex64 if measured.sensor.is_complex else np.float32
            own.append(partial(products, measured, measured.zero_filled().astype(single)))
        small, large, own_small, own_large = least_seconds(*works, *own)
        small_bytes, large_bytes = map(peak_bytes, works)
        # The sensor's product touches every pixel, so memory may grow fourfold when the side doubles.
        met = large / small <= own_large / own_small and large_bytes <= 4 * small_bytes
        ratios = (f"{ratio:.1f}×" for ratio in (own_large / own_small, large / small, large_bytes / small_bytes))
        yield [
            f"{name}, {side} to {2 * side}",
            *ratios,
            f"{large:.1f} s, {large_bytes / 1e6:.0f} MB",
            verdict("no faster", met),
        ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=0, help="of what is held back, and of the pixels")
    parser.add_argument("--only", choices=["head", "tooth", "pixels", "growth"])
    options = parser.parse_args()
    tables = {
        "head": ("The head", ["method", "held-back error", "time, with maps"], head(options.seed)),
        "tooth": ("The tooth, in dB", ["views", "FBP", "SART", "patches", "TV", "time", "over SART"], tooth()),
        "pixels": (
            "Few pixels, in dB",
            ["picture", "biharmonic, 5%", "ours", "biharmonic, 10%", "ours"],
            few_pixels(options.seed),
        ),
        "growth": ("Twice the side", ["scan", "the sensor's product", "time", "memory", "the larger"], growth()),
    }
    with threadpool_limits(1):
        for name, (title, header, rows) in tables.items():
            if options.only in (None, name):
                table(title, [*header, "target"], rows)
    finish()


if __name__ == "__main__":
    main()
