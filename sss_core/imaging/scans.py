"""Plug-and-play ADMM for sensors whose rows are not orthonormal."""

from collections.abc import Iterator

import numpy as np

from ..linalg.arrays import Array
from .denoiser import hard_thresholded
from .measuring import MeasuredImage
from .solve import Solve


def iterate(measured: MeasuredImage, method: str, start: Array) -> Iterator[Array]:
    is_complex = measured.sensor.is_complex
    solve, clean, debt = Solve(measured, start), start, np.zeros_like(start)
    rho = 0.15 if is_complex else 2.0 * len(measured.b) / measured.shape[0]
    dual = np.zeros((2, *start.shape), start.dtype)
    for step, noise in enumerate(np.geomspace(0.2, 0.05, 20 if is_complex else 40).tolist()):
        noisy = solve(clean - debt, rho) + debt
        if method == "tv":
            clean = noisy
            for _ in range(6):
                dual[0, :-1] += np.diff(clean, axis=0) / (4 * noise)
                dual[1, :, :-1] += np.diff(clean, axis=1) / (4 * noise)
                dual /= np.maximum(np.linalg.norm(dual, axis=0), 1)
                clean = noisy + noise / 2 * (dual.sum(0) - np.roll(dual[0], 1, 0) - np.roll(dual[1], 1, 1))
        elif is_complex:
            real, imaginary = (hard_thresholded(p, noise, (8, 4, 6)[step % 3], step) for p in (noisy.real, noisy.imag))
            clean = real + 1j * imaginary
        else:
            clean = hard_thresholded(noisy, noise, (8, 4, 6)[step % 3], step)
        clean = clean if is_complex else np.maximum(clean, 0)
        debt = noisy - clean
        yield clean
