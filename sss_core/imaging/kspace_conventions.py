"""Recognise k-space that was saved in a neighbouring convention, and bring it to ours.

A picture explains most of these readings as well as the right one, so its misfit cannot choose between them. Each
function takes an array of shape (coils, h, w), and returns it with the notes that say what was changed.
"""

from itertools import permutations

import numpy as np
from scipy import fft, ndimage

from ..linalg.arrays import Array
from .results import Doubt

Noted = tuple[Array, tuple[str, ...]]

_ROUND_OFF = 3 * float(np.finfo(np.float32).eps)  # of the strongest sample
_OFF_CENTRE = 0.125  # of a side
# How many times darker the lines through a picture's middle are than its edges, or how many times more it jumps across
# them. Above the first there is a warning, and above the second the picture is shifted.
_DOUBTFUL, _CLEAR = 1.6, 3.0


def in_our_convention(kspace: Array) -> Noted:
    notes: tuple[str, ...] = ()
    for step in (_join_planes, _clear_fill_value, _clear_round_off, _centre_zero_frequency, _centre_origin):
        kspace, said = step(kspace)
        notes += said
    return kspace, notes


def _join_planes(kspace: Array) -> Noted:
    """A coil's samples are complex, so two real planes are the two parts of one coil."""
    if kspace.imag.any():
        return kspace, ()
    if len(kspace) != 2:
        doubt = Doubt(
            "The samples have no imaginary part, which is right only for a symmetric picture. If they are magnitudes, "
            "or real and imaginary parts stored apart, the picture is wrong: give complex samples."
        )
        return kspace, (doubt,)
    first, second = kspace.real
    if first.min() >= 0 and np.pi / 2 < np.abs(second).max() <= 2 * np.pi + 1e-3:
        return (first * np.exp(1j * second))[None], ("The two planes were joined as magnitude and phase.",)
    return (first + 1j * second)[None], ("The two planes were joined as the real and imaginary parts of one coil.",)


def _clear_fill_value(kspace: Array) -> Noted:
    """If nothing is 0, a value that fills much of every coil, but not the middle, marks the gaps."""
    if not kspace.all():
        return kspace, ()
    values, counts = np.unique(kspace[0], return_counts=True)
    filled = (kspace == values[counts.argmax()]).all(axis=0)
    if filled.mean() < 0.1 or filled[tuple(side // 2 for side in filled.shape)]:
        return kspace, ()
    return kspace * ~filled, (f"{filled.sum():,} places in k-space hold the same value, so they were taken as gaps.",)


def _clear_round_off(kspace: Array) -> Noted:
    """Samples are gaps if they are as small as round-off, and stand well apart from all the others."""
    sizes = np.abs(kspace).max(axis=0)
    limit = _ROUND_OFF * sizes.max()
    tiny, others = (sizes > 0) & (sizes < limit), sizes[sizes >= limit]
    if tiny.mean() < 0.01 or np.quantile(others, 0.05) < 10 * limit:
        return kspace, ()
    return kspace * ~tiny, (f"{tiny.sum():,} places in k-space hold only round-off, so they were taken as gaps.",)


def _centre_zero_frequency(kspace: Array) -> Noted:
    """Move the strongest samples from the corners to the middle. Refuse a scan that has them anywhere else."""
    sizes = np.linalg.norm(kspace / np.abs(kspace).max(), axis=0)
    for peaks, across in permutations([sizes.max(axis=0), sizes.max(axis=1)]):
        # Every spoke of a radial scan passes through the zero frequency, and every arm of a spiral starts there.
        if np.quantile(peaks[peaks > 0], 0.25) > 0.5 * sizes.max() > 2 * np.median(across) and (peaks > 0).mean() > 0.2:
            raise ValueError(
                "samples is about equally strong in every line, as the spokes of a radial scan or the arms of a spiral "
                "are. Radial and spiral scans are not supported: only Cartesian k-space is."
            )
    power, shape = ndimage.uniform_filter(sizes**2, 3, mode="wrap"), np.array(sizes.shape)
    peak, allowed = np.array(np.unravel_index(power.argmax(), power.shape)), np.maximum(_OFF_CENTRE * shape, 2)
    if (np.abs(peak - shape // 2) <= allowed).all():
        return kspace, ()
    corners = [sizes[rows, columns].max() for rows in (np.s_[:2], np.s_[-2:]) for columns in (np.s_[:2], np.s_[-2:])]
    if (np.minimum(peak, shape - peak) <= allowed).all() and min(corners) > 10 * np.median(sizes):
        return fft.fftshift(kspace, axes=(1, 2)), (
            "The zero frequency was in the corner, and was moved to the middle.",
        )
    raise ValueError(
        f"samples is off-centre: k-space is strongest at ({peak[0]}, {peak[1]}), and the zero frequency belongs at "
        f"({shape[0] // 2}, {shape[1] // 2}). If one side was not scanned, pad it with zeros. A picture is not "
        "k-space, and radial and spiral scans are not supported."
    )


def _centre_origin(kspace: Array) -> Noted:
    """Swap the picture's quadrants if its edges seem to run through its middle.

    A body ends in the dark, and a picture that fills its frame jumps from one edge to the other.
    """
    unit = (kspace / np.abs(kspace).max()).astype(np.complex64)
    picture = fft.fftshift(np.linalg.norm(fft.ifft2(unit, overwrite_x=True), axis=0))
    floor, darker, sharper = 0.1 * picture.mean(), [], []
    for lines in (picture, picture.T):
        edge, middle = lines[[-1, 0]], lines[len(lines) // 2 - 1 :][:2]
        darker.append((edge.mean() + floor) / (middle.mean() + floor))
        jumps = [np.abs(np.diff(pair, axis=0)).mean() + floor / 10 for pair in (middle, edge)]
        sharper.append(jumps[0] / jumps[1])
    # The darkness decides if it agrees in both directions, and the jumps decide if neither pair of lines is dark.
    darkness = float(np.sqrt(np.prod(darker)))
    evidence = max(darkness if min(darker) > 1.2 else 0, min(sharper) if darkness > 1 / _DOUBTFUL else 0)
    if evidence > _CLEAR:
        down, across = (np.exp(2j * np.pi * (np.arange(n) - n // 2) * (n // 2) / n) for n in picture.shape)
        note = "The picture's origin was in its corner, so its quadrants were swapped to put that in the middle."
        return kspace * np.outer(down, across), (note,)
    if evidence > _DOUBTFUL or max(darker) > _CLEAR:
        doubt = Doubt(
            "The picture's edges seem to run through its middle. If its halves are swapped, the scan has the picture's "
            "origin at an edge: change the sign of every second row or column of k-space, or of both."
        )
        return kspace, (doubt,)
    return kspace, ()
