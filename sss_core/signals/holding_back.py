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
    """Single samples for the scattered gaps and stretches for the long ones.

    Returns a weight for each sample, 0 unless it is held back, by which each kind counts as it does among the missing.
    """
    n, known = len(missing), np.flatnonzero(~missing)
    starts, lengths = gaps_of(missing)
    long = are_long(missing)
    budget = max(2, round(_SHARE * len(known)))
    long_share = lengths[long].sum() / max(lengths.sum(), 1)
    in_stretches = math.ceil(budget * long_share)
    held = np.zeros(n, bool)

    # Stretches lie between the long gaps, with known samples on both sides, or they would join into longer ones.
    rooms = np.column_stack([[0, *(starts + lengths)[long]], [*starts[long], n]])
    room_sizes = rooms[:, 1] - rooms[:, 0]
    taken = 0
    for gap in rng.choice(np.flatnonzero(long), in_stretches) if in_stretches else ():
        length = max(1, min(lengths[gap], room_sizes.max() // 3))
        margin = max(1, length // 2)
        if starts[gap] == 0:  # A gap at an end has samples on one side alone, and so has its stand-in.
            first = known[0]
        elif starts[gap] + lengths[gap] == n:
            first = known[-1] + 1 - length
        else:
            places = np.maximum(room_sizes - length - 2 * margin + 1, 0)
            if not places.any():
                break
            room = rng.choice(len(rooms), p=places / places.sum())
            first = rooms[room, 0] + margin + rng.integers(places[room])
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
    """k, if nearly all known samples fall on every k-th place; otherwise 1."""
    known = np.flatnonzero(~missing)
    usual = int(np.bincount(np.diff(known)).argmax())
    divisors = (k for k in range(usual, 1, -1) if usual % k == 0)
    strays = max(1, 0.03 * len(known))
    return next((k for k in divisors if len(known) - np.bincount(known % k).max() <= strays), 1)
