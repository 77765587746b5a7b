"""Any prior on a real scan, by plug-and-play ADMM (Venkatakrishnan, Bouman and Wohlberg, 2013).

A scanner's Solve is dear, so there are few steps, and each denoises in full. The noise that they assume falls to
what Solve lets through of the scan's own.
"""

from collections.abc import Callable, Iterator

import numpy as np

from ..linalg.arrays import Array
from .denoiser import hard_thresholded
from .measuring import MeasuredImage
from .solve import Solve
from .total_variation import Smoother

Denoiser = Callable[[Array, float, int], Array]

TV_ITERATIONS = 40
_PATCH_ITERATIONS, _FOR_EACH_HALVING = 12, 4  # of the noise
_FIRST_NOISE, _LEAST_NOISE = 0.25, 0.005  # shares of the picture's root mean square
_OF_THE_NOISE = 0.75
_OVERSHOOT = 1.5  # of each Solve, which speeds ADMM up
_SIZES = (8, 4, 6)


def by_total_variation(measured: MeasuredImage, start: Array, iterations: int) -> Iterator[Array]:
    smoother = Smoother(start)
    return iterate(measured, start, lambda noisy, noise, _: smoother(noisy, noise), iterations)


def by_patches(measured: MeasuredImage, start: Array) -> Iterator[Array]:
    """Averaging the last step of each size of patch hides their seams."""
    mean, halvings = start, np.log2(max(_FIRST_NOISE / _last_noise(measured), 1))
    iterations = _PATCH_ITERATIONS + round(_FOR_EACH_HALVING * halvings)
    for step, clean in enumerate(iterate(measured, start, _thresholded, iterations)):
        mean = mean + (clean - mean) / max(step - (iterations - len(_SIZES)) + 1, 1)
        yield mean


def iterate(measured: MeasuredImage, start: Array, denoised: Denoiser, iterations: int) -> Iterator[Array]:
    """Expects a picture with a root mean square of about 1."""
    sensor, solve, last_noise = measured.sensor, Solve(measured, start), _last_noise(measured)
    clean, debt = start, np.zeros_like(start)
    for step, noise in enumerate(np.geomspace(max(_FIRST_NOISE, last_noise), last_noise, iterations).tolist()):
        noisy = clean + _OVERSHOOT * (solve(clean - debt, sensor.rho) - clean) + debt
        clean = sensor.possible(denoised(noisy, noise, step))
        debt = noisy - clean
        yield clean


def _last_noise(measured: MeasuredImage) -> float:
    parts = 1 + measured.sensor.is_complex  # which share the noise
    return float(np.hypot(_LEAST_NOISE, _OF_THE_NOISE * measured.sigma / (parts * measured.sensor.rho) ** 0.5))


def _thresholded(noisy: Array, noise: float, step: int) -> Array:
    if np.iscomplexobj(noisy):
        return _thresholded(noisy.real, noise, step) + 1j * _thresholded(noisy.imag, noise, step)
    return hard_thresholded(noisy, noise, _SIZES[step % len(_SIZES)], step)
