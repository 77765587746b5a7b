"""VAMP's prior: an entry of x is either exactly zero, or drawn from a mixture of a few Gaussians."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum, auto
from functools import reduce

import numpy as np

from ...linalg.arrays import Array


class Shape(Enum):
    """What the Gaussians may learn."""

    FREE = auto()  # each its own mean and variance
    CENTRED = auto()  # variances only
    COMPRESSIBLE = auto()  # variances only, and they may be smaller than the noise
    POSITIVE = auto()  # as FREE, but starting above zero
    TWO_LEVEL = auto()  # two narrow ones at ±μ: spikes of one height


_PIECE = 3000
_SHAPES_THAT_LEARN_MEANS = (Shape.FREE, Shape.POSITIVE, Shape.TWO_LEVEL)


@dataclass(frozen=True)
class Prior:
    """A Gaussian mixture whose first component is the spike at zero (mean 0, variance 0)."""

    shape: Shape
    weights: Array
    means: Array
    variances: Array

    @classmethod
    def initial(cls, shape: Shape, share: float, power: float) -> "Prior":
        """A guess for a signal of mean square `power` that is non-zero in this `share` of its entries."""
        means, variances = {
            Shape.FREE: ([-0.9, 0.9, 0.0], [0.2, 0.2, 1.0]),
            Shape.CENTRED: ([0.0, 0.0, 0.0], [0.1, 0.6, 2.3]),
            Shape.COMPRESSIBLE: ([0.0, 0.0, 0.0], [0.1, 0.6, 2.3]),
            Shape.POSITIVE: ([0.3, 0.8, 1.5], [0.03, 0.1, 0.5]),
            Shape.TWO_LEVEL: ([-1.0, 1.0], [0.002, 0.002]),
        }[shape]
        size = power / share
        weights = np.array([1 - share] + [share / len(means)] * len(means))
        return cls(shape, weights, np.sqrt(size) * np.array([0, *means]), size * np.array([0, *variances]))

    def without(self, component: int) -> "Prior":
        weights, means, variances = (np.delete(v, component) for v in (self.weights, self.means, self.variances))
        return Prior(self.shape, weights / weights.sum(), means, variances)

    def learn(self, r: Array, t: float) -> tuple["Prior", float]:
        """Make one EM update. Return the new prior, and the expected energy of the noise in r, which updates t."""
        return self.updated(reduce(np.add, (Posterior(self, piece, t).sums() for piece in _pieces(r))), t)

    def updated(self, sums: Array, t: float) -> tuple["Prior", float]:
        """The second half of `learn`, from the `sums` of a posterior."""
        counts, offsets, squares = sums
        counts = counts.real + 1e-12
        squares = squares.real / counts
        noise_share = t / (self.variances + t)
        noise = float(counts @ (noise_share**2 * squares + (1 - noise_share) * t))

        weights = (counts + 0.1) / (counts + 0.1).sum()
        shift = offsets / counts if self.shape in _SHAPES_THAT_LEARN_MEANS else np.zeros(len(counts))
        if self.shape == Shape.TWO_LEVEL:
            signs = np.array([0.0, -1.0, 1.0])
            height = (signs * counts) @ (self.means + shift) / counts[1:].sum()
            return Prior(self.shape, weights, height * signs, 0.002 * (height * signs) ** 2), noise

        # A component with almost no entries is hardly updated, so that it can still take entries that appear later.
        pull = counts / (counts + 0.1)
        means = self.means + pull * shift
        spread = np.maximum(squares - _squared(shift) - t, 0.1 * self.variances)
        variances = pull * spread + (1 - pull) * self.variances
        # Keep each component wider than the noise, or it would become a second spike at zero.
        narrowest = t * (0.03 if self.shape == Shape.COMPRESSIBLE else 1.0)
        variances = np.maximum(variances, narrowest - _squared(means))
        means[0] = variances[0] = 0.0
        return Prior(self.shape, weights, means, variances), noise

    def infer(self, r: Array, t: float) -> tuple[Array, Array, Array]:
        """Select and Scale: each entry's chance of being non-zero, its mean and its variance."""
        posteriors = (Posterior(self, piece, t) for piece in _pieces(r))
        parts = [(posterior.probability, *posterior.moments()) for posterior in posteriors]
        probability, mean, variance = map(np.concatenate, zip(*parts, strict=True))
        return probability, mean, variance

    def simplified(self, r: Array, t: float) -> "Prior":
        return simplest(Posterior(self, r, t))

    def log_likelihood(self, r: Array, t: float) -> float:
        return sum(Posterior(self, piece, t).log_likelihood for piece in _pieces(r))


class Posterior:
    """What r = x + noise of variance t says about each entry of x."""

    def __init__(self, prior: Prior, r: Array, t: float) -> None:
        self.prior, self.r, self.t = prior, r, t
        self._half_dimensions = 1.0 if np.iscomplexobj(r) else 0.5
        self._spread = prior.variances + t
        self._offsets = r - prior.means[:, None]
        self._squares = _squared(self._offsets)
        logs = self._squares * (-self._half_dimensions / self._spread)[:, None]
        logs += (np.log(prior.weights) - self._half_dimensions * np.log(self._spread))[:, None]
        self._peak = logs.max(axis=0)
        logs -= self._peak
        # Clip the logs, so that exp gives no denormal numbers, which are very slow.
        self.shares = np.exp(np.maximum(logs, -300.0, out=logs), out=logs)
        self._total = self.shares.sum(axis=0)
        self.shares /= self._total

    @property
    def log_likelihood(self) -> float:
        return float(np.sum(self.log_likelihoods))

    @property
    def log_likelihoods(self) -> Array:
        return self._peak + np.log(self._total)

    @property
    def log_likelihoods_if_zero(self) -> Array:
        return -self._half_dimensions * (self._squares[0] / self.t + np.log(self.t))

    @property
    def probability(self) -> Array:
        return np.minimum(self.shares[1:].sum(axis=0), 1.0)

    def moments(self) -> tuple[Array, Array]:
        shrinkage = self.prior.variances / self._spread
        guesses = self.prior.means[:, None] + shrinkage[:, None] * self._offsets
        mean = np.einsum("ij,ij->j", self.shares, guesses)
        variance = np.einsum("ij,ij->j", self.shares, _squared(guesses - mean))
        return mean, variance + (shrinkage * self.t) @ self.shares

    def sums(self, weights: Array | None = None) -> Array:
        """For each component: its members, and their summed offsets and squared offsets from its mean."""
        shares = self.shares if weights is None else self.shares * weights
        weighted = (np.einsum("ij,ij->i", shares, values) for values in (self._offsets, self._squares))
        return np.array([shares.sum(axis=1), *weighted])


def simplest(posterior: Posterior, learns_noise: bool = True) -> Prior:
    """Drop components for as long as the BIC improves. Needless ones would count noise as spikes."""
    price = 1.5 * np.log(len(posterior.r))

    def score(candidate: Posterior) -> float:
        return candidate.log_likelihood - price * len(candidate.prior.weights)

    def fitted(prior: Prior) -> Posterior:
        return _refined(prior, posterior.r, posterior.t, learns_noise)

    best = fitted(posterior.prior)
    while len(best.prior.weights) > 2:
        rival = max((fitted(best.prior.without(c)) for c in range(1, len(best.prior.weights))), key=score)
        if score(rival) < score(best):
            break
        best = rival
    clusters = _one_for_each_sign(posterior)
    return max([best, fitted(clusters)], key=score).prior if clusters else best.prior


def _one_for_each_sign(posterior: Posterior) -> Prior | None:
    """Build a prior with one Gaussian for the spikes of each sign. EM is slow to split a wide Gaussian by itself."""
    spikes = posterior.r[posterior.probability > 0.5]
    if posterior.prior.shape not in (Shape.FREE, Shape.POSITIVE) or not 4 <= len(spikes) < len(posterior.r):
        return None
    sides = [side for side in (spikes[spikes < 0], spikes[spikes > 0]) if len(side)]
    counts = np.array([len(posterior.r) - len(spikes), *map(len, sides)])
    means = [0.0, *(np.median(side) for side in sides)]
    variances = [0.0, *(np.median((side - np.median(side)) ** 2) + posterior.t for side in sides)]
    return Prior(Shape.FREE, counts / counts.sum(), np.array(means), np.array(variances))


def _refined(prior: Prior, r: Array, t: float, learns_noise: bool) -> Posterior:
    for _ in range(8):
        prior, noise = prior.learn(r, t)
        t = noise / len(r) if learns_noise else t
    return Posterior(prior, r, t)


def _squared(values: Array) -> Array:
    return values.real**2 + values.imag**2 if values.dtype.kind == "c" else values * values


def _pieces(r: Array) -> Iterator[Array]:
    """Cut r into pieces that are small enough for the working arrays to stay in the processor's cache."""
    return (r[start : start + _PIECE] for start in range(0, len(r), _PIECE))
