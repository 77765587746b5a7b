"""A picture and its reconstructions as panels for the flip-book: frames, error maps and PSNR."""

import base64
import io
from collections.abc import Callable
from typing import Any

import numpy as np
from PIL import Image

from sss_core import Step
from sss_core.arrays import Array
from sss_core.signals.measuring import Measured, measure_signal, psnr

from ..methods import LOOKS
from .rebuild import good_k, rebuild

Panel = dict[str, Any]

# An error of this share of the brightness range is drawn at full strength.
FULL_ERROR = 0.25
_RAMP = np.array([[0, 0, 4], [87, 16, 110], [188, 55, 84], [249, 142, 9], [252, 255, 164]])
_PALETTE = np.column_stack([np.interp(np.linspace(0, 4, 256), range(5), band) for band in _RAMP.T]).astype(np.uint8)


def measure_picture(picture: Array, percent: int, basis: str) -> Measured:
    return measure_signal(picture, max(1, round(percent / 100 * picture.size)), basis)


def original_panel(picture: Array) -> Panel:
    return {
        "label": "Original",
        "colour": LOOKS["truth"].colour,
        "frames": [{"picture": _encoded(picture, True)}],
    }


def pending_panel(method: str) -> Panel:
    return {"label": LOOKS[method].label, "colour": LOOKS[method].colour, "frames": []}


def solved_panel(picture: Array, measured: Measured, method: str, report: Callable[[str, float], None]) -> Panel:
    panel = pending_panel(method)
    if method == "least_squares":
        return panel | {
            "frames": [_frame(measured.least_squares(), picture, "in one step", True)],
            "note": "assumes nothing",
        }
    frames, count, next_kept = [], 0, 1
    # SPGL1 shows each point that it tries, which is a little more than one an iteration.
    unit, growth, expected = {"bp": ("step", 2, 400), "sss": ("iteration", 2.2, 1499)}.get(
        method, ("iteration", 1.3, 16)
    )

    def watch(step: Step) -> None:
        nonlocal count, next_kept
        count += 1
        report(f"{panel['label']}: {unit} {count}", min(count / expected, 0.95))
        if count >= next_kept:
            frames.append(_frame(measured.basis.synthesise(step.x), picture, f"{unit} {count}", False))
            next_kept = max(count + 1, round(count * growth))

    k = good_k(measured, picture) if method == "cosamp" else 0
    result = rebuild(measured, method, k, watch)
    frames.append(_frame(measured.basis.synthesise(result.x), picture, f"{result.iterations:,} iterations", True))
    notes = {"cosamp": f"told k = {k:,}, from the original", "sss": "told its η schedule"}
    return panel | {"frames": frames, "note": notes.get(method, "told nothing")}


def panel_bytes(panel: Panel) -> int:
    return sum(len(frame["picture"]) + len(frame.get("error", "")) for frame in panel["frames"])


def _frame(estimate: Array, picture: Array, when: str, final: bool) -> dict[str, Any]:
    error = np.abs(np.clip(estimate, 0, 1) - picture)
    levels = np.minimum((error.mean(axis=2) if error.ndim == 3 else error) / FULL_ERROR, 1)
    return {
        "picture": _encoded(estimate, final),
        "error": _encoded(_PALETTE[(255 * levels).astype(np.uint8)] / 255, False),
        "psnr": psnr(estimate, picture),
        "when": when,
    }


def _encoded(pixels: Array, lossless: bool) -> str:
    """Frames that only flash by are JPEG, to keep the page light."""
    image, file = Image.fromarray(np.round(255 * np.clip(pixels, 0, 1)).astype(np.uint8)), io.BytesIO()
    if lossless:
        image.save(file, "png", compress_level=2)
    else:
        image.save(file, "jpeg", quality=85)
    return f"data:image/{'png' if lossless else 'jpeg'};base64,{base64.b64encode(file.getvalue()).decode()}"
