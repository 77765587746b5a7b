"""Turn arrays into a scene's pictures: the measurements, and each estimate with its error map and scores."""

import base64
import io
from typing import Any, NamedTuple

import numpy as np
from PIL import Image
from scipy import fft

from sss_core import relative_error
from sss_core.imaging import MeasuredImage, psnr
from sss_core.imaging.sensors import Fourier
from sss_core.linalg.arrays import Array
from sss_core.plotting.error_maps import FULL_ERROR, error_map
from sss_core.signals.sensors import Mixing

from ..ui.methods import LOOKS
from ..ui.wording import error_text
from ..views import Frame, Picture
from . import probes

NOT_MEASURED = np.array([0.05, 0.09, 0.2])
EXACT_PSNR = 100
# No pixel is then off by half a level of 255, so the picture on screen equals the truth.
_EXACT_WITHIN = 0.5 / 255


class Rendered(NamedTuple):
    """An estimate as it is shown, and its scores."""

    frame: Frame
    numbers: dict[str, float]


def picture_panel(name: str, shape: tuple[int, ...], *frames: Frame, **more: Any) -> Picture:
    """Return a picture with the label and colour that `name` has on every page. It is pending if it has no frames."""
    return Picture(name, LOOKS[name].label, frames, colour=LOOKS[name].colour, ratio=shape[1] / shape[0], **more)


def reference_panel(name: str, pixels: Array, score: str = "", note: str = "") -> Picture:
    """Return the picture that the others are scored against. The viewer draws the error maps' key beneath it."""
    frame, key = Frame(encoded(pixels, True), score), {"fullError": FULL_ERROR}
    return picture_panel(name, pixels.shape, frame, note=note, is_fixed=True, for_viewer=key)


def data_panel(name: str, note: str, shown: Array, score: str, probe: probes.Probe, **numbers: float) -> Picture:
    frame = Frame(encoded(shown, True), score)
    return picture_panel(
        name, shown.shape, frame, note=note, is_data=True, numbers=numbers, for_viewer={"probe": probe}
    )


def recorded_panel(measured: MeasuredImage) -> Picture:
    """Show what the sensor recorded, on dark blue where it recorded nothing."""
    (height, width), mask = measured.shape[:2], measured.mask
    if mask is None:
        assert isinstance(measured.sensor, Mixing)
        # Each number is one grey pixel, so together they fill their share of the frame.
        count = round(measured.share * height * width)
        mask, values = np.arange(height * width).reshape(height, width) < count, np.zeros((height, width))
        values[mask] = 0.5 + measured.b[:count] / (5 * np.sqrt(np.mean(measured.b**2)) + 1e-30)
        name, note, probe = "recorded", "each dot is one reading", probes.camera(measured.sensor, max(count, 1))
    elif isinstance(measured.sensor, Fourier):
        zero_filled = measured.zero_filled()
        sizes = np.abs(fft.fftshift(fft.fft2(zero_filled.mean(axis=2) if zero_filled.ndim == 3 else zero_filled)))
        values = log_levels(sizes)
        name, note, probe = "k_space", "low frequencies in the centre", probes.on_grid("k_space", mask)
    else:
        values, name, note = measured.zero_filled(), "recorded", "single pixels"
        probe = probes.on_grid("pixels", mask)
    score = f"{measured.share:.1%} measured"
    return data_panel(name, note, masked(values, mask), score, probe, share_measured=measured.share)


def masked(values: Array, mask: Array) -> Array:
    """Colour the unmeasured cells. This runs at every step of a drag, and working in bytes is several times quicker."""
    shown = np.tile(_bytes(NOT_MEASURED), (*mask.shape, 1))
    shown[mask] = _bytes(np.atleast_3d(values)[mask])
    return shown


def log_levels(sizes: Array) -> Array:
    """Return greys for k-space, on a log scale because its centre is ten thousand times as strong as its edge."""
    return 1 + 0.62 * np.log10(np.maximum(sizes / (sizes.max() or 1), 1e-4)) / 4


def scored(truth: Array, estimate: Array, is_final: bool = True) -> Rendered:
    """Render an estimate with its error map. It is scored as a screen shows it, clipped to the range from 0 to 1."""
    clipped = np.clip(estimate, 0, 1)
    errors, error, quality = np.abs(clipped - truth), relative_error(clipped, truth), psnr(estimate, truth)
    score = "exact" if quality > EXACT_PSNR else f"error {error_text(error)}, {quality:.1f} dB"
    numbers = {"error": error, "psnr_db": quality, "largest_pixel_error": float(errors.max())}
    return Rendered(Frame(encoded(estimate, is_final), score, encoded(error_map(errors), False)), numbers)


def unscored(white: float, estimate: Array, is_final: bool = True) -> Rendered:
    """Render an estimate that has no truth to be compared with. `white` is the value that is drawn brightest."""
    return Rendered(Frame(encoded(estimate / white, is_final)), {})


def is_exact_on_screen(picture: Picture) -> bool:
    return picture.numbers.get("largest_pixel_error", 1) < _EXACT_WITHIN


def encoded(pixels: Array, lossless: bool) -> str:
    """Return the pixels as a data: URL. Frames that only flash by need not be lossless, and are far smaller as JPEG."""
    image, file = Image.fromarray(_bytes(pixels)), io.BytesIO()
    if lossless:
        image.save(file, "png", compress_level=1)
    else:
        image.save(file, "jpeg", quality=85)
    return f"data:image/{'png' if lossless else 'jpeg'};base64,{base64.b64encode(file.getvalue()).decode()}"


def _bytes(pixels: Array) -> Array:
    return pixels if pixels.dtype == np.uint8 else np.round(255 * np.clip(pixels, 0, 1)).astype(np.uint8)
