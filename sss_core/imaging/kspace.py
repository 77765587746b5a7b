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
    """Take a Cartesian MRI scan of one slice, and estimate its noise and its coils' maps.

    The maps are found by ESPIRiT [1]_, also where the body wraps round the field of view. Radial and spiral scans are
    not supported.

    Parameters
    ----------
    samples : array_like, shape (coils, h, w) or (h, w)
        Complex k-space, with 0 or NaN where nothing was measured. It may have up to 64 coils, and its sides must be at
        least 8. The zero frequency must be measured. With several coils a block around it must be whole: at least 6 ×
        6, and better 20 × 20.

    Returns
    -------
    MeasuredImage
        The measurements, for `reconstruct`. Its `notes` say if the scan was not read in the usual way.

    Raises
    ------
    ValueError
        If `samples` has another shape, has its coils last, is empty or lacks the centre. The message says how to fix
        it.

    See Also
    --------
    sss_core.readers.read_scan : Read `samples` from a file.

    Notes
    -----
    The zero frequency is at (h // 2, w // 2), and the picture has its origin there too. So k-space is
    ``fftshift(fft2(ifftshift(picture), norm="ortho"))``. These other conventions are recognised, each with a note:

    - The zero frequency in the corner, which shows in where k-space is strongest.
    - The picture's origin in the corner, which shows in a dark surround, or a jump between edges, that runs through the
      picture's middle. If that is unclear there is a warning.
    - Two real planes, which are one coil's real and imaginary parts, or its magnitude and phase.
    - Round-off, or one repeated value, in the gaps, if it stands apart from all other samples.

    Slices that were taken for coils, and k-space with no imaginary part, get a warning in `notes`, which `reconstruct`
    gives as a `UserWarning`.

    References
    ----------
    .. [1] M. Uecker and others, "ESPIRiT—An Eigenvalue Approach to Autocalibrating Parallel MRI: Where SENSE Meets
           GRAPPA", Magnetic Resonance in Medicine 71(3), 2014.

    Examples
    --------
    >>> import numpy as np
    >>> from numpy.fft import fft2, fftshift, ifftshift
    >>> from sss_core.imaging import from_kspace, psnr, reconstruct
    >>> picture = np.pad(np.ones((13, 11)), ((8, 11), (9, 12)))
    >>> samples = fftshift(fft2(ifftshift(picture), norm="ortho"))
    >>> samples[[1, 2, 4, 7, 9, 22, 25, 27, 28, 30]] = 0
    >>> psnr(reconstruct(from_kspace(samples), "tv").image, picture) > 30
    True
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
