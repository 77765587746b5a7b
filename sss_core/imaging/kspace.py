"""`from_kspace`: check an MRI scan, and read its coils' maps and its noise from it."""

import numpy as np
from numpy.typing import ArrayLike
from scipy import fft

from ..linalg.arrays import Array
from . import coil_maps, misfit, noise
from .coils import Coils
from .gaps import with_gaps
from .kspace_conventions import in_our_convention
from .measuring import MeasuredImage
from .overlap import merge_maps

_SMALLEST_SIDE, _MOST_COILS = 8, 64
_LEAST_CENTRE, _MOST_CENTRE = 6, 24


def from_kspace(samples: ArrayLike) -> MeasuredImage:
    """Take a Cartesian MRI scan of one slice. The result's `notes` say where it was not read in the usual way.

    Parameters
    ----------
    samples : of shape (coils, h, w) or (h, w), with the zero frequency at (h // 2, w // 2), and 0 or NaN where
        nothing was measured. With several coils, a block at the centre must be whole: at least 6 × 6, better 20 × 20.
        The picture's origin is at (h // 2, w // 2) too. Either origin in the corner is recognised, and so are two real
        planes, and round-off in the gaps.

    Raises
    ------
    ValueError : with a message that names the fault and says how to fix it.
    """
    kspace, notes = in_our_convention(_checked(samples))
    return calibrated(kspace, notes)


def calibrated(kspace: Array, notes: tuple[str, ...] = ()) -> MeasuredImage:
    """Read the coils' maps and the noise from k-space that is in our convention, with 0 in its gaps."""
    mask = np.asarray(kspace.any(axis=0))
    block = calibration_region(mask)
    centre = kspace[:, block[0], block[1]]
    if not centre.size and len(kspace) == 1:
        raise ValueError(
            "samples has no calibration region: even the zero frequency, at (h // 2, w // 2), is missing, so the "
            "picture's brightness is unknown. Keep the centre when thinning a scan."
        )
    if len(kspace) > 1 and min(centre.shape[1:]) < _LEAST_CENTRE:
        raise ValueError(
            f"samples has no calibration region: the whole block at the centre of k-space is {centre.shape[1]} × "
            f"{centre.shape[2]}, and the coils' maps need {_LEAST_CENTRE} × {_LEAST_CENTRE}. Keep the centre when "
            "thinning a scan, 20 × 20 if you can."
        )
    windows = coil_maps.windows(centre)
    sigma = noise.in_kspace(kspace, mask, windows)
    scale = np.abs(kspace).max()  # Normalise, so that the squares fit in single precision whatever the units.
    blurred = _blurred(kspace / scale, block)
    maps, second = coil_maps.estimate(windows / scale, blurred, sigma / scale)
    b = kspace[:, mask].ravel()
    if second.any():
        maps = merge_maps(maps, second, mask, b / scale)
        notes += misfit.between_coils(blurred, second)
    return MeasuredImage(Coils(maps, mask), b, sigma, notes)


def calibration_region(mask: Array) -> tuple[slice, slice]:
    """Return the calibration region: a block with no gap, grown from the zero frequency one side at a time.

    The block is empty if the zero frequency is missing.
    """
    row, column = (side // 2 for side in mask.shape)
    edges = [row, row + 1, column, column + 1] if mask[row, column] else [row, row, column, column]
    for _ in range(_MOST_CENTRE if mask[row, column] else 0):
        for edge, outwards in enumerate((-1, 1, -1, 1)):
            top, bottom, left, right = wider = [at + outwards if i == edge else at for i, at in enumerate(edges)]
            fits = min(wider) >= 0 and bottom <= mask.shape[0] and right <= mask.shape[1]
            if fits and max(bottom - top, right - left) <= _MOST_CENTRE and mask[top:bottom, left:right].all():
                edges = wider
    return slice(*edges[:2]), slice(*edges[2:])


def _blurred(kspace: Array, block: tuple[slice, slice]) -> Array:
    """Return each coil's picture from the centre alone. A triangular window keeps a positive picture positive."""
    tapers = []
    for side, at in zip(kspace.shape[1:], block, strict=True):
        reach = min(side // 2 - at.start + 1, at.stop - side // 2)
        tapers.append(np.maximum(1 - np.abs(np.arange(side) - side // 2) / reach, 0))
    windowed = (kspace * np.outer(*tapers)).astype(np.complex64)
    return fft.fftshift(fft.ifft2(fft.ifftshift(windowed, axes=(1, 2)), norm="ortho"), axes=(1, 2))


def _checked(samples: ArrayLike) -> Array:
    values, gaps = with_gaps("samples", samples)
    if values.ndim == 3 and values.shape[2] == 2 and not np.iscomplexobj(values):  # These are two planes.
        values, gaps = np.moveaxis(values, 2, 0), np.moveaxis(gaps, 2, 0)
    if values.ndim not in (2, 3) or values.size == 0:
        raise ValueError(
            f"samples has shape {values.shape}; it must be (coils, h, w) or (h, w), and not empty. "
            "Pass one slice at a time."
        )
    kspace = values.reshape(-1, *values.shape[-2:]).astype(complex)
    coils, height, width = kspace.shape
    if values.ndim == 3 and width < min(coils, height) and (coils > _MOST_COILS or coils >= 2 * width):
        raise ValueError(
            f"samples has shape {values.shape}, which looks like (h, w, coils). Put the coils first, or for a file "
            "give their axis. Real and imaginary parts must be joined into complex numbers."
        )
    if min(height, width) < _SMALLEST_SIDE or coils > _MOST_COILS:
        raise ValueError(
            f"samples has shape {values.shape}; it must be (coils, h, w) or (h, w), with at most {_MOST_COILS} coils "
            f"and sides of at least {_SMALLEST_SIDE}."
        )
    mask = np.asarray(kspace.any(axis=0) & ~gaps.reshape(kspace.shape).any(axis=0))
    if not mask.any():
        raise ValueError(
            "samples is empty: every place in k-space is 0, or NaN in some coil. Pass the measured values, and leave "
            "out a coil that has none."
        )
    return kspace * mask
