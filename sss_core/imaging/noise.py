"""Estimate the noise on real measurements, from where their signal is weakest."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import fft

from ..linalg.arrays import Array
from .axis import opposite_views

_MEDIAN_OF_NORMAL = 0.6745  # The median absolute value of a standard normal variable.
_COILS_READ = 8
# The estimate from the views' disagreement needs this many views, and this margin, since each gives only two numbers.
_FEWEST_VIEWS, _MARGIN = 8, 1.5
_MOST_HARMONICS, _FEWEST_RAYS = 24, 100
_FEWEST_PAIRS = 1000
_LEAST_NOISE = 0.01  # of a picture's range: less noise than this is part of the picture


def in_kspace(kspace: Array, mask: Array, windows: Array) -> float:
    """Estimate the root mean square of the complex noise, from the outermost samples and from the centre's windows.

    Signal can only raise either estimate, so the lower is taken.
    """
    radii = np.hypot(*((places - side // 2) / side for places, side in zip(np.nonzero(mask), mask.shape, strict=True)))
    outer = mask.copy()
    outer[mask] = radii >= np.quantile(radii, 0.9)
    # Take the median of the outermost samples' picture. There the signal gathers at edges, and the noise does not.
    fine = np.abs(fft.ifft2(kspace[:_COILS_READ] * outer, norm="ortho", overwrite_x=True))
    outermost = float(np.median(fine) / (np.log(2) * outer.mean()) ** 0.5)
    return min(outermost, _in_low_rank(windows.reshape(len(windows), -1))) if len(windows) >= 50 else outermost


def _in_low_rank(matrix: Array) -> float:
    """Estimate the noise in a matrix of low rank.

    The lower quartile of its squared singular values is compared with that of pure noise (Marchenko and Pastur, 1967).
    """
    short, long = sorted(matrix.shape)
    wide = matrix if len(matrix) == short else matrix.T
    found = np.quantile(np.linalg.eigvalsh(wide @ wide.conj().T), 0.25) / long
    turns = np.pi * (np.arange(200) + 0.5) / 200
    values = 1 + short / long - 2 * (short / long) ** 0.5 * np.cos(turns)
    shares = np.cumsum(np.sin(turns) ** 2 / values)
    return float(max(found, 0) / np.interp(0.25, shares / shares[-1], values)) ** 0.5


def in_views(views: Array, angles: Array, seen: Array) -> float:
    """Estimate a sinogram's noise, as the lower of the views' roughness and their disagreement.

    Fine detail can raise the roughness, and a drifting beam can raise the disagreement.
    """
    if len(views) < _FEWEST_VIEWS:
        return roughness(views, seen)
    # Whatever the object, each view has the same sum, and a first moment that swings as a sine.
    turns, places = np.radians(angles), np.arange(views.shape[1]) - views.shape[1] // 2
    waves, moments = np.stack([turns**0, np.cos(turns), np.sin(turns)], axis=1), views @ places / np.linalg.norm(places)
    left = moments - waves @ np.linalg.lstsq(waves, moments)[0]
    disagreement = max(np.var(views.sum(axis=1), ddof=1) / len(places), left @ left / (len(views) - 3)) ** 0.5
    if not seen.all():  # A gap on a sharp edge is filled badly, which spoils that view's sum. Medians ignore those.
        sums = (views.sum(axis=1) / len(places) ** 0.5, left)
        disagreement = max(np.median(np.abs(each - np.median(each))) for each in sums) / _MEDIAN_OF_NORMAL
    return min(roughness(views, seen), _MARGIN * float(disagreement))


def in_cut_off_views(views: Array, angles: Array) -> float:
    """Estimate the noise where the detector cuts the shadow off, so that the views' sums differ.

    A sum whose weights fade towards the detector's ends changes slowly with the angle, and the rest is noise.
    """
    if len(views) < 2 * _FEWEST_VIEWS:
        return np.inf
    weights = np.hanning(views.shape[1] + 2)[1:-1] ** 2
    turns = np.outer(np.radians(angles), np.arange(min(len(views) // 4, _MOST_HARMONICS) + 1))
    waves, sums = np.hstack([np.cos(turns), np.sin(turns)]), views @ weights / np.linalg.norm(weights)
    fitted, _, rank, _ = np.linalg.lstsq(waves, sums, rcond=1e-6)
    return _MARGIN * float(np.linalg.norm(sums - waves @ fitted) / (len(views) - rank) ** 0.5)


def between_opposite_views(views: Array, angles: Array, axis: float) -> float:
    """Estimate a sinogram's noise from the rays that were measured from both sides. It is infinite if few were."""
    (opposite, has_opposite), mirrored = opposite_views(views, angles), 2 * axis - np.arange(views.shape[1])
    shared = (mirrored >= 0) & (mirrored <= views.shape[1] - 1)
    if has_opposite.sum() * shared.sum() < _FEWEST_RAYS:
        return np.inf
    again = [np.interp(mirrored[shared], np.arange(len(view)), view) for view in opposite[has_opposite]]
    return _MARGIN * float(np.median(np.abs(views[has_opposite][:, shared] - again))) / _MEDIAN_OF_NORMAL / 2**0.5


def roughness(views: Array, seen: Array | None = None) -> float:
    """Estimate the noise from fourth differences along the detector, which are tiny for a smooth shadow.

    Exact zeros are left out, and so are readings that were not `seen`.
    """
    counted = views[:, 2:-2] != 0
    if seen is not None and (whole := counted & sliding_window_view(seen, 5, axis=1).all(axis=2)).any():
        counted = whole
    differences = np.abs(np.diff(views, 4, axis=1))[counted]
    return float(np.median(differences) / _MEDIAN_OF_NORMAL / 70**0.5) if differences.size else 0.0


def in_pixels(picture: Array, mask: Array) -> float:
    """Estimate the noise on a picture's measured pixels. Return 0 if it cannot be told from detail.

    Noise makes neighbours differ as much as pixels two apart, and detail does not.
    """

    def spread(gap: int) -> float:
        pairs = ((picture, mask), (picture.swapaxes(0, 1), mask.T))
        steps = np.concatenate([(p[gap:] - p[:-gap])[m[gap:] & m[:-gap]] for p, m in pairs])
        return float(np.median(np.abs(steps))) / _MEDIAN_OF_NORMAL / 2**0.5 if len(steps) >= _FEWEST_PAIRS else 0.0

    near, far = spread(1), spread(2)
    if not far or far > 1.15 * near:
        return 0.0
    sigma = min(2 * near**2 - far**2, near**2) ** 0.5
    return sigma if sigma > _LEAST_NOISE * np.ptp(picture[mask]) else 0.0
