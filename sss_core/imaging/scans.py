"""Any prior on a real scan, by plug-and-play ADMM (Venkatakrishnan, Bouman and Wohlberg, 2013).

Solve is expensive for a scanner, so there are few steps, and each denoises in full. The noise level that the denoiser
assumes falls step by step, to the level of the scan's own noise that passes through Solve.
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
# The patch prior's iterations: so many, plus so many for each halving of the assumed noise.
_PATCH_ITERATIONS, _ITERATIONS_PER_HALVING = 12, 4
_FIRST_NOISE, _LEAST_NOISE = 0.25, 0.005  # shares of the picture's root mean square
_NOISE_FACTOR = 0.75
_OVER_RELAXATION = 1.5  # Each Solve's step is lengthened by this factor, which speeds ADMM up.
_SIZES = (8, 4, 6)


def by_total_variation(measured: MeasuredImage, start: Array, iterations: int) -> Iterator[Array]:
    smoother = Smoother(start)
    return iterate(measured, start, lambda noisy, noise, _: smoother(noisy, noise), iterations)


def by_patches(measured: MeasuredImage, start: Array) -> Iterator[Array]:
    """Yield the patch prior's estimates. The last step of each patch size is averaged in, which hides the seams."""
    mean, iterations = start, patch_iterations(measured)
    for step, clean in enumerate(iterate(measured, start, _thresholded, iterations)):
        mean = mean + (clean - mean) / max(step - (iterations - len(_SIZES)) + 1, 1)
        yield mean


def patch_iterations(measured: MeasuredImage) -> int:
    halvings = np.log2(max(_FIRST_NOISE / _last_noise(measured), 1))
    return _PATCH_ITERATIONS + round(_ITERATIONS_PER_HALVING * halvings)


def iterate(
    measured: MeasuredImage, start: Array, denoised: Denoiser, iterations: int, first_noise: float = _FIRST_NOISE
) -> Iterator[Array]:
    """Yield each step's estimate with this denoiser. Expects a picture with a root mean square of about 1."""
    sensor, solve, last_noise = measured.sensor, Solve(measured, start), _last_noise(measured)
    clean, dual = start, np.zeros_like(start)
    for step, noise in enumerate(np.geomspace(max(first_noise, last_noise), last_noise, iterations).tolist()):
        noisy = clean + _OVER_RELAXATION * (solve(clean - dual, sensor.rho) - clean) + dual
        clean = sensor.project_feasible(denoised(noisy, noise, step))
        dual = noisy - clean
        yield clean


def _last_noise(measured: MeasuredImage) -> float:
    parts = 1 + measured.sensor.is_complex  # Real and imaginary parts share the noise.
    return float(np.hypot(_LEAST_NOISE, _NOISE_FACTOR * measured.sigma / (parts * measured.sensor.rho) ** 0.5))


def _thresholded(noisy: Array, noise: float, step: int) -> Array:
    if np.iscomplexobj(noisy):
        return _thresholded(noisy.real, noise, step) + 1j * _thresholded(noisy.imag, noise, step)
    return hard_thresholded(noisy, noise, _SIZES[step % len(_SIZES)], step)
