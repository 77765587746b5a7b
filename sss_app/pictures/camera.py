"""The Images page's sensors, and the simple method that each is compared with."""

from typing import NamedTuple

from sss_core.imaging import measure_image

from ..server.progress import Progress
from .gallery import Chosen
from .panels import final_psnr
from .studio import Studio

SENSORS = {"mixed": "Single-pixel camera", "pixels": "Missing pixels", "random_points": "Fourier samples"}
EXTRAS = {"adaptive": "Adaptive solver", "cosamp": "CoSaMP", "bp": "ℓ1 (slow)", "sss": "SSS as published (slow)"}


class CameraSettings(NamedTuple):
    """The fields are the page's controls, by their names in a link."""

    sensor: str = "mixed"
    share: int = 30
    noise: int = 0


def studio_for(chosen: Chosen, camera: CameraSettings, progress: Progress) -> Studio:
    measured = measure_image(chosen.picture, camera.sensor, camera.share / 100, sigma=camera.noise / 100)
    return Studio(chosen, measured, f"{chosen.identity} {camera}", progress)


def baseline_of(studio: Studio, sensor: str) -> str:
    """The best simple method for the same budget. Missing pixels leave no choice of what to measure."""
    if sensor != "random_points":
        return "interpolated" if sensor == "pixels" else "lowest_dct"
    return max(map(studio.panel, ("lowest_dct", "zero_filled")), key=final_psnr)["name"]
