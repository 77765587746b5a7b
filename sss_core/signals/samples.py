"""Signals and pictures that are there with no network."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pywt.data
from PIL import Image

from ..linalg.arrays import Array

CHORD_RATE = 8000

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
    basis: str  # the one that suits it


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
    """`side` must divide 512."""
    block = 512 // side
    values = pywt.data.camera().reshape(side, block, side, block).mean(axis=(1, 3)) / 255
    return Sample(values, "Photograph by Lav Varshney (CC0), from PyWavelets' sample data.", "db4")


def brain() -> Sample:
    """160 × 160: the slice without most of its black surround, which would flatter every score."""
    with Image.open(Path(__file__).parent / "data" / "brain.png") as image:
        values = np.asarray(image) / 65535
    return Sample(values, "A T1-weighted coronal slice from DIPY, © the DIPY developers (BSD licence), cropped.", "db4")


def phantom(side: int = 256) -> Sample:
    y, x = np.meshgrid(np.linspace(1, -1, side), np.linspace(-1, 1, side), indexing="ij")
    values = np.zeros((side, side))
    for centre_x, centre_y, width, height, tilt, brightness in _ELLIPSES:
        turned = (x - centre_x + 1j * (y - centre_y)) * np.exp(-1j * np.radians(tilt))
        values += brightness * ((turned.real / width) ** 2 + (turned.imag / height) ** 2 <= 1)
    credit = "Shepp and Logan's head phantom (1974), with Toft's higher contrast, drawn from its ellipses."
    return Sample(np.clip(values, 0, 1), credit, "haar")
