"""Sample signals, pictures and scans that need no network."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pywt.data
from PIL import Image

from .. import checks
from ..linalg.arrays import Array

CHORD_RATE = 8000
_DATA = Path(__file__).parent / "data"

# Centre x, centre y, half-axes, tilt in degrees and added brightness of the phantom's ten ellipses.
_ELLIPSES = (
    (0, 0, 0.69, 0.92, 0, 1.0),
    (0, -0.0184, 0.6624, 0.874, 0, -0.8),
    (0.22, 0, 0.11, 0.31, -18, -0.2),
    (-0.22, 0, 0.16, 0.41, 18, -0.2),
    (0, 0.35, 0.21, 0.25, 0, 0.1),
    (0, 0.1, 0.046, 0.046, 0, 0.1),
    (0, -0.1, 0.046, 0.046, 0, 0.1),
    (-0.08, -0.605, 0.046, 0.023, 0, 0.1),
    (0, -0.606, 0.023, 0.023, 0, 0.1),
    (0.06, -0.605, 0.023, 0.046, 0, 0.1),
)


@dataclass(frozen=True)
class Sample:
    values: Array
    credit: str
    basis: str  # the basis that suits the values


@dataclass(frozen=True)
class MriScan:
    """A real MRI scan of one slice, as `head_kspace` returns it.

    Attributes
    ----------
    kspace : ndarray, shape (coils, h, w)
        Complex samples, with the zero frequency at (h // 2, w // 2), and 0 where nothing was measured.
    credit : str
        The scan's source and licence, to show beside it.

    Examples
    --------
    >>> from sss_core.signals.samples import head_kspace
    >>> print(f"{(head_kspace().kspace != 0).mean():.0%} measured")
    12% measured
    """

    kspace: Array
    credit: str


@dataclass(frozen=True)
class CtScan:
    """A real CT scan of one slice, as `tooth` returns it.

    Attributes
    ----------
    sinogram : ndarray, shape (views, columns)
        Attenuation, with a row for each angle.
    angles : ndarray, shape (views,)
        The angle of each view, in degrees.
    credit : str
        The scan's source and licence, to show beside it.

    Examples
    --------
    >>> from sss_core.signals.samples import tooth
    >>> scan = tooth()
    >>> scan.sinogram.shape, scan.angles.shape
    ((181, 224), (181,))
    """

    sinogram: Array
    angles: Array
    credit: str


def ecg() -> Sample:
    values = pywt.data.ecg().astype(float)
    return Sample(values, "An electrocardiogram of 1,024 samples, from PyWavelets' sample data.", "db4")


def blocks() -> Sample:
    credit = "Donoho and Johnstone's test signal “Blocks”, as PyWavelets computes it."
    return Sample(pywt.data.demo_signal("Blocks", 1024), credit, "haar")


def chord() -> Sample:
    seconds = np.arange(CHORD_RATE) / CHORD_RATE
    tones = sum(np.sin(2 * np.pi * 440 * 2 ** (semitones / 12) * seconds) for semitones in (-9, -5, -2, 3))
    credit = "One second of a C major chord: four equal-tempered sine tones, computed here."
    return Sample(tones * np.sin(np.pi * seconds) / 4, credit, "dct")


def photograph(side: int = 256) -> Sample:
    """Return a photograph of `side` × `side` pixels. `side` must divide 512."""
    block = 512 // side
    values = pywt.data.camera().reshape(side, block, side, block).mean(axis=(1, 3)) / 255
    return Sample(values, "Photograph by Lav Varshney (CC0), from PyWavelets' sample data.", "db4")


def brain() -> Sample:
    """Return a brain slice of 160 × 160, cropped of most of its black surround, which would flatter every score."""
    with Image.open(_DATA / "brain.png") as image:
        values = np.asarray(image) / 65535
    return Sample(values, "A T1-weighted coronal slice from DIPY, © the DIPY developers (BSD licence), cropped.", "db4")


def phantom(side: int = 256) -> Sample:
    y, x = np.meshgrid(np.linspace(1, -1, side), np.linspace(-1, 1, side), indexing="ij")
    values = np.zeros((side, side))
    for centre_x, centre_y, width, height, tilt, brightness in _ELLIPSES:
        turned = (x - centre_x + 1j * (y - centre_y)) * np.exp(-1j * np.radians(tilt))
        values += brightness * ((turned.real / width) ** 2 + (turned.imag / height) ** 2 <= 1)
    credit = "Shepp and Logan's phantom (1974), with Toft's higher contrast, drawn from its ellipses."
    return Sample(np.clip(values, 0, 1), credit, "haar")


def head_kspace() -> MriScan:
    """Load a real MRI scan of a head, from eight coils.

    It is from SigPy's MRI tutorial, and comes with this package. It was thinned after the scan to 12% of k-space, and
    its central 20 × 20 block is whole.

    Returns
    -------
    MriScan
        The `kspace`, ready for `sss_core.imaging.from_kspace`, and its `credit`.

    Examples
    --------
    >>> from sss_core.signals.samples import head_kspace
    >>> head_kspace().kspace.shape
    (8, 230, 180)
    """
    with np.load(_DATA / "head_kspace.npz") as stored:
        mask, taken = stored["mask"], stored["samples"]
    kspace = np.zeros((len(taken), *mask.shape), dtype=taken.dtype)
    kspace[:, mask] = taken
    return MriScan(kspace, "A head from eight coils, from SigPy's MRI tutorial (BSD licence), thinned after the scan.")


def tooth(side: int = 224) -> CtScan:
    """Load a real parallel-beam CT scan of a tooth, with 181 views over half a turn.

    It is from TomoPy (Argonne National Laboratory), and comes with this package.

    Parameters
    ----------
    side : int, default 224
        The number of columns, from 8 to 448, into which the detector's 448 are averaged. It is also the side of the
        rebuilt picture.

    Returns
    -------
    CtScan
        The `sinogram` and `angles`, ready for `sss_core.imaging.from_sinogram`, and their `credit`.

    Raises
    ------
    ValueError
        If `side` is not a whole number from 8 to 448.

    Examples
    --------
    >>> from sss_core.imaging import from_sinogram, reconstruct
    >>> from sss_core.signals.samples import tooth
    >>> scan = tooth(side=64)
    >>> reconstruct(from_sinogram(scan.sinogram[::9], scan.angles[::9])).image.shape
    (64, 64)
    """
    with np.load(_DATA / "tooth.npz") as stored:
        views, angles = stored["sinogram"] / 10_000, stored["angles"]
    columns = views.shape[1]
    if checks.whole_number("side", side, 8) > columns:
        raise ValueError(f"side must be at most the scan's {columns} columns, not {side}.")
    edges, totals = np.linspace(0, columns, side + 1), np.pad(views.cumsum(axis=1), ((0, 0), (1, 0)))
    binned = np.diff([np.interp(edges, np.arange(columns + 1), total) for total in totals]) * side / columns
    credit = "A tooth in a parallel X-ray beam, from TomoPy (Argonne National Laboratory, BSD-style licence)."
    return CtScan(binned, angles, credit)
