"""How far a fit may be from the truth, supposing that its entries are real but that small ones may be missing."""

import math
from dataclasses import dataclass

import numpy as np

from ..linalg.arrays import Array, energy
from ..linalg.sensing import DenseSensing
from .problem import DECISIVE, Fit, Normalised
from .shortlist import touched_block

_MOST_ENTRIES = 4000
_PROBES, _PROBES_OF_AN_OPERATOR = 24, 6
# An entry is found once it stands about this many times above its noise.
DETECTION = 4.0
# A detected entry is faint up to the first multiple of its noise, middling up to the second, and tall above that.
_FAINT, _MIDDLING = 10.0, 30.0
# Of the faint and middling entries together, this share is faint under a power law, and this if heights are even.
_FAINT_SHARE_OF_A_LAW, _FAINT_SHARE_IF_EVEN = 0.65, 0.25
# A power law loses this much score if all entries are tall, since it would have given smaller ones too.
_GAP = 2 * DECISIVE


@dataclass(frozen=True)
class Uncertainty:
    noise_variance: float
    variances: Array  # of the fit's values, by least squares
    hidden: float = 0.0  # the energy of small entries off the support, if they and not noise made the residual
    compressible_score: float = 0.0  # by how much that model of the residual scores better than white noise
    undetectable: float = 0.0  # the largest entry that the weakest tenth of the columns could hide, in caller's units


def uncertainty_of(problem: Normalised, fit: Fit) -> Uncertainty:
    k, sensing = len(fit.support), problem.sensing
    if problem.is_exact(fit):
        return Uncertainty(0.0, np.zeros(k))
    noise_variance = problem.noise_variance(fit)
    positions, rows, block = touched_block(problem, fit.support[:_MOST_ENTRIES])
    if len(positions) < k:
        # The support is too large to factorise, so use the variances that a random matrix would give.
        inflation = problem.rows / max(problem.rows - k, 1)
        return Uncertainty(noise_variance, np.full(k, noise_variance * inflation), fit.rss * inflation)
    basis, factor = np.linalg.qr(block)
    variances = noise_variance * _inverse_gram_diagonal(factor)
    if k >= min(problem.n, problem.rank):
        return Uncertainty(noise_variance, variances, 0.0 if k == problem.n else math.inf)

    # Simulate the residuals that three causes would leave outside the support's span: small entries of equal size on
    # the unit columns (evens), the same in the caller's units (tails), and white noise (whites).
    random, count = np.random.default_rng(0), _PROBES if problem.is_stored else _PROBES_OF_AN_OPERATOR
    signs = random.choice([-1.0, 1.0], (problem.n, count))
    probes = (
        *map(sensing.forward_each, (signs, signs / problem.to_caller[:, None])),
        random.standard_normal((problem.m, count)),
    )
    evens, tails, whites = (probe.astype(problem.b.dtype) for probe in probes)
    for probe in (evens, tails, whites):
        probe[rows] -= basis @ (basis.conj().T @ probe[rows])
    hidden = _beyond_noise(problem, fit) * (problem.n - k) / max(energy(evens) / count, 1e-300)
    residual = problem.b - sensing.forward(fit.spread(problem.n))
    score = _residual_direction_score(problem, residual, tails, whites) + power_law_score(
        np.abs(fit.values) / np.sqrt(variances)
    )
    return Uncertainty(
        noise_variance,
        variances,
        hidden,
        score,
        DETECTION * math.sqrt(noise_variance) * _weak_column_gain(problem, whites),
    )


def _inverse_gram_diagonal(factor: Array) -> Array:
    """Return the diagonal of (RᴴR)⁻¹ for the factor R. A column that depends on the others gets a huge value."""
    square = np.zeros((factor.shape[1],) * 2, dtype=factor.dtype)
    square[: len(factor)] = factor
    np.fill_diagonal(square, np.where(np.abs(square.diagonal()) > 1e-12, square.diagonal(), 1e-12))
    with np.errstate(over="ignore", invalid="ignore"):
        return np.fmin(np.sum(np.abs(np.linalg.inv(square)) ** 2, axis=1), 1e24)


def _weak_column_gain(problem: Normalised, whites: Array) -> float:
    """Return how large an entry must be, on the weakest tenth of the columns, to show in the residual as unit noise.

    A column is weak if it is short, or lies nearly in the support's span.
    """
    traces = np.mean([np.abs(problem.sensing.adjoint(white)) ** 2 for white in whites.T], axis=0)
    visible = traces > 1e-20
    return float(np.quantile(problem.to_caller[visible] / np.sqrt(traces[visible]), 0.9)) if visible.any() else 0.0


def _beyond_noise(problem: Normalised, fit: Fit) -> float:
    """Return how much of the residual's energy could come from x rather than from noise.

    With a tall A, the part of b outside A's range measures the noise. Only the excess over that, plus a margin, counts.
    """
    spare_rows, free = problem.rows - problem.rank, problem.rank - len(fit.support)
    if not problem.is_stored or spare_rows < 10:
        return fit.rss
    unreachable = problem.expanded_b.unreachable
    expected = unreachable / spare_rows * free
    return min(max(fit.rss - unreachable - expected, 0) + 2 * expected * math.sqrt(2 / free), fit.rss)


def power_law_score(heights: Array) -> float:
    """Return by how much a power law scores better than an even spread, for `heights` in units of their noise."""
    _, faint, middling, tall = np.histogram(heights, [0, DETECTION, _FAINT, _MIDDLING, np.inf])[0]
    law, even = _FAINT_SHARE_OF_A_LAW, _FAINT_SHARE_IF_EVEN
    score = 2 * (faint * math.log(law / even) + middling * math.log((1 - law) / (1 - even)))
    if not tall:
        return min(score, 0.0)  # The entries may simply all be faint, which is no sign of a power law.
    return score if faint + middling else -_GAP


def _residual_direction_score(problem: Normalised, residual: Array, tails: Array, whites: Array) -> float:
    """Return by how much the residual scores better as small entries of x than as white noise.

    Anything that came through A is larger along A's strong directions, and white noise is not. With orthogonal rows
    all directions are equally strong, so the score is 0.
    """
    if not isinstance(problem.sensing, DenseSensing):
        return 0.0
    matrix, lengths = problem.sensing.matrix, problem.to_caller.min() / problem.to_caller

    def log_gain(vectors: Array) -> Array:
        through, own = (
            np.sum(np.abs(v) ** 2, axis=1) + 1e-300 for v in (vectors.conj().T @ matrix * lengths, vectors.T)
        )
        return np.log(through / own)

    (seen,), of_tails, of_whites = log_gain(residual[:, None]), log_gain(tails), log_gain(whites)
    spread = (of_tails.var() + of_whites.var()) / 2 + 1e-4
    # Clip to the range between the two models. Choosing the support can push the residual past white noise's value.
    seen = np.clip(seen, *sorted((of_whites.mean(), of_tails.mean())))
    return float(((seen - of_whites.mean()) ** 2 - (seen - of_tails.mean()) ** 2) / spread)
