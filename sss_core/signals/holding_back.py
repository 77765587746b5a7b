"""Choose known samples to hide, so that predicting them is about as hard as filling the real gaps."""

import math

import numpy as np

from ..linalg.arrays import Array

_SHARE = 0.1  # of the known samples, in one round


def gaps_of(missing: Array) -> tuple[Array, Array]:
    """Where each run of missing samples starts, and its length."""
    edges = np.flatnonzero(np.diff(missing, prepend=False, append=False))
    return edges[::2], edges[1::2] - edges[::2]


def are_long(missing: Array) -> Array:
    """For each gap, whether it is longer than samples lost one by one would leave by chance."""
    lengths, spacings = gaps_of(missing)[1], np.diff(np.flatnonzero(~missing))
    lost = 1 - 1 / np.minimum(spacings, 4 * np.median(spacings)).mean()
    return (lengths > 1) & (len(lengths) * lost ** (lengths - 1.0) < 0.02)


def hold_back(missing: Array, rng: np.random.Generator) -> Array:
    """Choose samples to hold back: single ones to mimic the scattered gaps, and stretches to mimic the long gaps.

    Return a weight for each sample, which is 0 unless the sample is held back. The weights make each of the two kinds
    count as much as it does among the missing samples.
    """
    n, known = len(missing), np.flatnonzero(~missing)
    starts, lengths = gaps_of(missing)
    long = are_long(missing)
    budget = max(2, round(_SHARE * len(known)))
    long_share = lengths[long].sum() / max(lengths.sum(), 1)
    in_stretches = math.ceil(budget * long_share)
    held = np.zeros(n, bool)

    # Place stretches in the segments between long gaps, with known samples on both sides, so that no gap is lengthened.
    segments = np.column_stack([[0, *(starts + lengths)[long]], [*starts[long], n]])
    segment_sizes = segments[:, 1] - segments[:, 0]
    taken = 0
    for gap in rng.choice(np.flatnonzero(long), in_stretches) if in_stretches else ():
        length = max(1, min(lengths[gap], segment_sizes.max() // 3))
        margin = max(1, length // 2)
        if starts[gap] == 0:  # A gap at an end has samples on one side only, so mimic it at that same end.
            first = known[0]
        elif starts[gap] + lengths[gap] == n:
            first = known[-1] + 1 - length
        else:
            places = np.maximum(segment_sizes - length - 2 * margin + 1, 0)
            if not places.any():
                break
            segment = rng.choice(len(segments), p=places / places.sum())
            first = segments[segment, 0] + margin + rng.integers(places[segment])
            if held[first - margin : first + length + margin].any():
                continue
        stretch = slice(first, first + length)
        taken += int(np.sum(~missing[stretch] & ~held[stretch]))
        held[stretch] = ~missing[stretch]
        if taken >= in_stretches:
            break
    if not 0 < taken <= len(known) // 2:
        held[:], long_share = False, 0.0
    weights = held * long_share / max(taken, 1)
    if singles := math.ceil(budget * (1 - long_share)):
        weights[rng.choice(known[~held[known]][1:-1], singles, replace=False)] = (1 - long_share) / singles
    return weights


def regular_spacing(missing: Array) -> int:
    """Return k if nearly all known samples fall on every k-th place, and otherwise 1."""
    known = np.flatnonzero(~missing)
    usual = int(np.bincount(np.diff(known)).argmax())
    divisors = (k for k in range(usual, 1, -1) if usual % k == 0)
    strays = max(1, 0.03 * len(known))
    return next((k for k in divisors if len(known) - np.bincount(known % k).max() <= strays), 1)
