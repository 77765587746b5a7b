"""What the browser needs to draw any one measurement by itself. web/viewer/measurements.js reads it."""

import base64
from typing import Any

import numpy as np

from sss_core.linalg.arrays import Array
from sss_core.signals.sensors import Mixing

Probe = dict[str, Any]


def on_grid(kind: str, taken: Array) -> Probe:
    """For "k_space" and "pixels", where each cell of the panel is one measurement."""
    return {"kind": kind, "rows": taken.shape[0], "columns": taken.shape[1], "taken": _bits(taken)}


def camera(sensor: Mixing, readings: int) -> Probe:
    """A mask is the signs times one term of the DCT, so two bits a value describe them all."""
    terms = np.zeros(sensor.shape, dtype=bool)
    terms.flat[sensor.kept] = True
    channels = int(np.prod(sensor.shape[2:]))
    return on_grid("camera", terms) | {"signs": _bits(sensor.signs > 0), "channels": channels, "readings": readings}


def rays(levels: Array, angles: Array, taken: Array, axis: float, side: int) -> Probe:
    """`levels` is the whole sinogram, from 0 to 1, and `taken` marks its rows. The picture is `side` pixels wide."""
    shadows = np.round(255 * levels[taken]).astype(np.uint8)
    return {
        "kind": "rays",
        "rows": levels.shape[0],
        "columns": levels.shape[1],
        "taken": _bits(taken),
        "angles": angles[taken].tolist(),
        "shadows": base64.b64encode(shadows.tobytes()).decode(),
        "axis": axis,
        "side": side,
    }


def _bits(flags: Array) -> str:
    return base64.b64encode(np.packbits(flags).tobytes()).decode()
