"""Pictures: measure one with a camera or a scanner, or take real measurements, and rebuild it."""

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
