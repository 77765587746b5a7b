"""Our adaptation of SSS to pictures: the paper's Scale step as the denoiser in plug-and-play ADMM.

As in the paper, Solve and Scale take turns while the coupling η grows. The rest is ours. A threshold takes the place
of Select, which falls to one entry on a scan. Scale acts on two kinds of wavelet at several shifts, and the results
are averaged, which is Coifman and Donoho's cycle spinning ("Translation-invariant de-noising", 1995).
"""

from collections.abc import Iterator, Sequence

import numpy as np

from ..linalg.arrays import Array
from ..signals.bases import make_basis
from ..solvers import sss
from . import scans
from .measuring import MeasuredImage
from .solve import Solve

# A simulated scan's steps are cheap, so it gets as many as the patch prior makes there, and starts from more noise.
SIMULATED_ITERATIONS, _SIMULATED_FIRST_NOISE = 294, 1.0
_WAVELETS = ("haar", "haar", "db4", "db4")
_SHIFTS = 16  # Each side is shifted by fewer pixels than this.
_THRESHOLD = 3.5  # Scale keeps the coefficients that are this many times the assumed noise.
_COUPLING = 16  # η is this number divided by the variance of the assumed noise.
_AVERAGED = 8  # The last few estimates are averaged, since each was made with other shifts.


def iterate(
    measured: MeasuredImage,
    start: Array,
    scale: sss.Scale = sss.scale,
    wavelets: Sequence[str] = _WAVELETS,
    shifts: int = _SHIFTS,
) -> Iterator[Array]:
    """Yield each step's estimate. The last three arguments let an experiment change one thing at a time."""
    bases, random = [make_basis(name, measured.sensor.shape) for name in wavelets], np.random.default_rng(0)

    def denoised(noisy: Array, noise: float, _: int) -> Array:
        total = np.zeros_like(noisy)
        for basis in bases:
            shift = random.integers(shifts, size=2)
            x = basis.analyse(np.roll(noisy, shift, (0, 1)))
            kept = max(int(np.count_nonzero(np.abs(x) > _THRESHOLD * noise)), 1)
            total += np.roll(basis.synthesise(scale(x, kept, _COUPLING / noise**2)), -shift, (0, 1))
        return total / len(bases)

    is_simulated = measured.sensor.is_orthonormal
    # Where Solve has a closed form and there is no noise, each estimate is made to fit the measurements exactly.
    fit = Solve(measured) if is_simulated and not measured.sigma else None
    schedule = (SIMULATED_ITERATIONS, _SIMULATED_FIRST_NOISE) if is_simulated else (scans.TV_ITERATIONS,)
    mean, first_averaged = start, schedule[0] - _AVERAGED
    for step, clean in enumerate(scans.iterate(measured, start, denoised, *schedule)):
        mean = mean + (clean - mean) / max(step - first_averaged + 1, 1)
        yield fit(mean, 0) if fit else mean
