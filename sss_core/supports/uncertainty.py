"""How far a fit may be from the truth, supposing that its support is right as far as it goes."""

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
# Entries up to these many times their noise are faint and middling. Of both together, about this share is faint
# under a power law, and this share if heights are spread evenly.
_FAINT, _MIDDLING = 10.0, 30.0
_FAINT_SHARE_OF_A_LAW, _FAINT_SHARE_IF_EVEN = 0.65, 0.25
# What it costs a tail that no entry at all lies between it and the tall ones.
_GAP = 2 * DECISIVE


@dataclass(frozen=True)
class Uncertainty:
    noise_variance: float
    variances: Array  # of the fit's values, by least squares
    hidden: float = 0.0  # the energy of small entries off the support, if they and not noise made the residual
    compressible_score: float = 0.0  # in score, of that reading of the residual over white noise
    blind: float = 0.0  # in the caller's units, how large an entry could go unnoticed on the faintest tenth of columns


def uncertainty_of(problem: Normalised, fit: Fit) -> Uncertainty:
    k, sensing = len(fit.support), problem.sensing
    if problem.is_exact(fit):
        return Uncertainty(0.0, np.zeros(k))
    noise_variance = problem.noise_variance(fit)
    positions, rows, block = touched_block(problem, fit.support[:_MOST_ENTRIES])
    if len(positions) < k:
        # What a random matrix would give.
        inflation = problem.rows / max(problem.rows - k, 1)
        return Uncertainty(noise_variance, np.full(k, noise_variance * inflation), fit.rss * inflation)
    basis, factor = np.linalg.qr(block)
    variances = noise_variance * _inverse_gram_diagonal(factor)
    if k >= min(problem.n, problem.rank):
        return Uncertainty(noise_variance, variances, 0.0 if k == problem.n else math.inf)

    # What the support would leave of a dense x, even over the unit columns or over the caller's, and of white noise.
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
    lead = _residual_direction_score(problem, residual, tails, whites) + power_law_score(
        np.abs(fit.values) / np.sqrt(variances)
    )
    return Uncertainty(
        noise_variance,
        variances,
        hidden,
        lead,
        DETECTION * math.sqrt(noise_variance) * _weak_column_gain(problem, whites),
    )


def _inverse_gram_diagonal(factor: Array) -> Array:
    """Columns that depend on the others get a huge variance, rather than none."""
    square = np.zeros((factor.shape[1],) * 2, dtype=factor.dtype)
    square[: len(factor)] = factor
    np.fill_diagonal(square, np.where(np.abs(square.diagonal()) > 1e-12, square.diagonal(), 1e-12))
    with np.errstate(over="ignore", invalid="ignore"):
        return np.fmin(np.sum(np.abs(np.linalg.inv(square)) ** 2, axis=1), 1e24)


def _weak_column_gain(problem: Normalised, whites: Array) -> float:
    """A short column, or one that the support can nearly mimic, leaves little trace in the residual."""
    traces = np.mean([np.abs(problem.sensing.adjoint(white)) ** 2 for white in whites.T], axis=0)
    visible = traces > 1e-20
    return float(np.quantile(problem.to_caller[visible] / np.sqrt(traces[visible]), 0.9)) if visible.any() else 0.0


def _beyond_noise(problem: Normalised, fit: Fit) -> float:
    """No x reaches the spare rows of a tall A, so they measure the noise. Only an excess, with a margin, can be x's."""
    spare_rows, free = problem.rows - problem.rank, problem.rank - len(fit.support)
    if not problem.is_stored or spare_rows < 10:
        return fit.rss
    unreachable = problem.expanded_b.unreachable
    expected = unreachable / spare_rows * free
    return min(max(fit.rss - unreachable - expected, 0) + 2 * expected * math.sqrt(2 / free), fit.rss)


def power_law_score(heights: Array) -> float:
    """In score, of a power law over heights that are spread evenly. They are in units of their noise."""
    _, faint, middling, tall = np.histogram(heights, [0, DETECTION, _FAINT, _MIDDLING, np.inf])[0]
    law, even = _FAINT_SHARE_OF_A_LAW, _FAINT_SHARE_IF_EVEN
    lead = 2 * (faint * math.log(law / even) + middling * math.log((1 - law) / (1 - even)))
    if not tall:
        return min(lead, 0.0)  # the faint ones may be all there is
    return lead if faint + middling else -_GAP


def _residual_direction_score(problem: Normalised, residual: Array, tails: Array, whites: Array) -> float:
    """What came through A leans towards its strong directions, and white noise does not. Orthogonal rows have none."""

    if not isinstance(problem.sensing, DenseSensing):
        return 0.0
    matrix, lengths = problem.sensing.matrix, problem.to_caller.min() / problem.to_caller

    def lean(vectors: Array) -> Array:
        through, own = (
            np.sum(np.abs(v) ** 2, axis=1) + 1e-300 for v in (vectors.conj().T @ matrix * lengths, vectors.T)
        )
        return np.log(through / own)

    (seen,), of_tails, of_whites = lean(residual[:, None]), lean(tails), lean(whites)
    spread = (of_tails.var() + of_whites.var()) / 2 + 1e-4
    # Choosing the support whitens the residual further, but nothing is whiter than white.
    seen = np.clip(seen, *sorted((of_whites.mean(), of_tails.mean())))
    return float(((seen - of_whites.mean()) ** 2 - (seen - of_tails.mean()) ** 2) / spread)
