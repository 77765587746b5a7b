"""Pictures as panels for the viewer: frames, error maps and PSNR."""

import base64
import io
from typing import Any

import numpy as np
from PIL import Image
from scipy import fft

from sss_core.imaging import MeasuredImage, psnr
from sss_core.imaging.sensors import Fourier
from sss_core.linalg.arrays import Array
from sss_core.signals.sensors import Mixing

from ..ui.methods import LOOKS
from . import probes

Panel = dict[str, Any]

# An error of this share of the brightness range is drawn at full strength.
FULL_ERROR = 0.25
# No pixel is then off by half a level of 255, so the picture on screen is the original.
_EXACT_WITHIN = 0.5 / 255
_RAMP = np.array([[0, 0, 4], [87, 16, 110], [188, 55, 84], [249, 142, 9], [252, 255, 164]])
_PALETTE = np.column_stack([np.interp(np.linspace(0, 4, 256), range(5), band) for band in _RAMP.T]).astype(np.uint8)
_BYTES_OF_AN_ENTRY = 1000
NOT_MEASURED = np.array([0.05, 0.09, 0.2])


def empty_panel(name: str, note: str = "") -> Panel:
    look = LOOKS[name]
    return {"name": name, "label": look.label, "colour": look.colour, "note": note, "frames": [], "solved": False}


def original_panel(picture: Array) -> Panel:
    return empty_panel("original") | {
        "frames": [{"picture": encoded(picture, True)}],
        "solved": True,
        "isReference": True,
        "isFixed": True,
    }


def recorded_panel(measured: MeasuredImage) -> Panel:
    """What the sensor recorded, on dark blue where it recorded nothing."""
    (height, width), zero_filled, mask = measured.shape[:2], measured.zero_filled(), measured.mask
    if mask is None:
        assert isinstance(measured.sensor, Mixing)
        # Each number is one grey pixel, so together they fill their share of the frame.
        count = round(measured.share * height * width)
        mask, values = np.arange(height * width).reshape(height, width) < count, np.zeros((height, width))
        values[mask] = 0.5 + measured.b[:count] / (5 * np.sqrt(np.mean(measured.b**2)) + 1e-30)
        name, note, probe = "recorded", "touch one to see its mask", probes.camera(measured.sensor, max(count, 1))
    elif isinstance(measured.sensor, Fourier):
        sizes = np.abs(fft.fftshift(fft.fft2(zero_filled.mean(axis=2) if zero_filled.ndim == 3 else zero_filled)))
        values = log_levels(sizes)
        name, note, probe = "k_space", "low frequencies in the centre", probes.on_grid("k_space", mask)
    else:
        values, name, note = zero_filled, "recorded", "single pixels"
        probe = probes.on_grid("pixels", mask)
    shown = masked(values, mask)
    return data_panel(name, note, shown, f"{measured.share:.1%} measured", probe)


def masked(values: Array, mask: Array) -> Array:
    """As bytes from the start, which is several times quicker, and this is done at every step of a drag."""
    shown = np.tile(_bytes(NOT_MEASURED), (*mask.shape, 1))
    shown[mask] = _bytes(np.atleast_3d(values)[mask])
    return shown


def data_panel(name: str, note: str, shown: Array, score: str, probe: probes.Probe) -> Panel:
    frame = {"picture": encoded(shown, True), "score": score}
    return empty_panel(name, note) | {"frames": [frame], "solved": True, "isData": True, "probe": probe}


def log_levels(sizes: Array) -> Array:
    """Greys for k-space, whose centre is ten thousand times as strong as its edge."""
    return 1 + 0.62 * np.log10(np.maximum(sizes / (sizes.max() or 1), 1e-4)) / 4


def frame_of(estimate: Array, picture: Array, when: str = "", final: bool = True) -> dict[str, Any]:
    error, quality = np.abs(np.clip(estimate, 0, 1) - picture), psnr(estimate, picture)
    levels = np.minimum((error.mean(axis=2) if error.ndim == 3 else error) / FULL_ERROR, 1)
    exact = bool(error.max() < _EXACT_WITHIN)
    return {
        "picture": encoded(estimate, final),
        "error": encoded(_PALETTE.take((255 * levels).astype(np.uint8), axis=0), False),
        "psnr": quality,
        "exact": exact,
        "score": "exact" if quality > 100 else f"{quality:.1f} dB" + (", exact on screen" if exact else ""),
        "when": when,
    }


def unscored_frame(estimate: Array, white: float, when: str = "", final: bool = True) -> dict[str, Any]:
    return {"picture": encoded(estimate / white, final), "when": when}


def final_psnr(panel: Panel) -> float:
    return float(panel["frames"][-1]["psnr"])


def panel_bytes(panel: Panel) -> int:
    frames = sum(len(frame["picture"]) + len(frame.get("error", "")) for frame in panel["frames"])
    coils = sum(map(len, panel["coils"]["pictures"])) if "coils" in panel else 0
    return _BYTES_OF_AN_ENTRY + frames + coils + len(panel.get("npy", b""))


def encoded(pixels: Array, lossless: bool) -> str:
    """Frames that only flash by are JPEG, to keep the page light."""
    image, file = Image.fromarray(_bytes(pixels)), io.BytesIO()
    if lossless:
        image.save(file, "png", compress_level=1)
    else:
        image.save(file, "jpeg", quality=85)
    return f"data:image/{'png' if lossless else 'jpeg'};base64,{base64.b64encode(file.getvalue()).decode()}"


def _bytes(pixels: Array) -> Array:
    return pixels if pixels.dtype == np.uint8 else np.round(255 * np.clip(pixels, 0, 1)).astype(np.uint8)
