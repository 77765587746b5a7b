"""Pictures: measure one with a camera or a scanner, or take real measurements, and rebuild it.

`measure_image` simulates one of the sensors whose names are in `SENSORS`. `from_kspace`, `from_sinogram` and
`from_pixels` take real measurements. All four return a `MeasuredImage` for `reconstruct`. `psnr` scores the picture
against the truth, and `held_back_error` scores a method without one. `sss_core.imaging.baselines` has the simple
methods to compare with.

A picture has shape (h, w) or (h, w, 3), and may be on any scale.
"""

from ..signals.measuring import psnr
from .held_back import held_back_error
from .kspace import from_kspace
from .measuring import SENSORS, MeasuredImage, measure_image
from .pixels import from_pixels
from .reconstruction import reconstruct
from .results import ImageStep, Reconstruction
from .sinogram import from_sinogram

__all__ = [
    "SENSORS",
    "ImageStep",
    "MeasuredImage",
    "Reconstruction",
    "from_kspace",
    "from_pixels",
    "from_sinogram",
    "held_back_error",
    "measure_image",
    "psnr",
    "reconstruct",
]
