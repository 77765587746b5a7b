"""One-dimensional signals: their reconstructions and figures."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import plotly.graph_objects as go

from sss_core import Step, relative_error, solve
from sss_core.linalg.arrays import Array
from sss_core.signals import samples
from sss_core.signals.bases import make_basis
from sss_core.signals.measuring import fair_options, good_k, measure_signal

from ..server.cache import SharedCache
from ..ui.charts import curve, figure
from ..ui.methods import LOOKS

SIGNALS = {
    "ecg": ("ECG", samples.ecg),
    "blocks": ("Piecewise constant", samples.blocks),
    "chord": ("Chord", samples.chord),
}
BASIS_NAMES = {"db4": "Smooth wavelets", "haar": "Haar wavelets", "dct": "DCT", "identity": "Identity"}
METHODS = ("adaptive", "least_squares", "cosamp", "bp")


@dataclass(frozen=True)
class Rebuilt:
    values: Array
    error: float
    note: str = ""  # follows the error in the caption


CACHE: SharedCache[Rebuilt] = SharedCache(16, lambda rebuilt: rebuilt.values.nbytes)


def reconstruct(
    signal: Array, m: int, basis: str, method: str, callback: Callable[[Step], None] | None = None
) -> Rebuilt:
    measured = measure_signal(signal, m, basis)

    def scored(values: Array, note: str = "") -> Rebuilt:
        return Rebuilt(values, relative_error(values, signal), note)

    def solved(k: int = 0) -> Array:
        options = fair_options(measured, method, k)
        return measured.basis.synthesise(solve(measured.A, measured.b, method, callback=callback, **options).x)

    if method == "least_squares":
        return scored(measured.least_squares())
    if method != "cosamp":
        return scored(solved())
    centre = max(good_k(measured, signal), m // 20)
    ks = {int(np.clip(round(centre * factor), 1, m)) for factor in (0.5, 0.75, 0.9, 1, 1.25)}
    return min(
        (scored(solved(k), f", at its best k of {len(ks)} tried ({k})") for k in sorted(ks)),
        key=lambda r: r.error,
    )


def coefficients_needed(signal: Array, basis: str) -> int:
    """How many of the largest coefficients give the signal to within 5%."""
    squares = np.sort(make_basis(basis, signal.shape).analyse(signal) ** 2)
    return int(np.sum(np.cumsum(squares) > 0.05**2 * squares.sum()))


def sorted_coefficients(signal: Array, chosen: str) -> go.Figure:
    lines = []
    for (basis, name), dash in zip(BASIS_NAMES.items(), ("solid", "dash", "dashdot", "dot"), strict=True):
        size = np.sort(np.abs(make_basis(basis, signal.shape).analyse(signal)))[::-1]
        style: dict[str, Any] = {"width": 4, "color": "#d1495b"} if basis == chosen else {"width": 1.5, "dash": dash}
        lines.append(curve(np.arange(1, len(size) + 1), np.maximum(size / size[0], 1e-6), "truth", name, **style))
    axes: dict[str, Any] = {
        "xaxis": {"type": "log", "dtick": 1, "exponentformat": "none"},
        "yaxis": {"type": "log", "range": [-4.2, 0.1], "dtick": 1},
    }
    return figure("coefficients, largest first", "size ÷ the largest", *lines, height=330, **axes)


def beside_the_original(signal: Array, rebuilt: Rebuilt, method: str, height: int) -> go.Figure:
    positions = np.arange(len(signal))
    # A second of sound is a solid block when drawn whole, so start on a few periods.
    window = [3900, 4150] if len(signal) > 2000 else [0, len(signal)]
    margin = 0.15 * np.ptp(signal)
    return figure(
        "sample",
        "value",
        curve(positions, signal.astype(np.float32), "truth", "Original", width=3),
        curve(positions, rebuilt.values.astype(np.float32), method, LOOKS[method].label, width=1.5),
        height=height,
        xaxis={"range": window, "exponentformat": "none"},
        yaxis={"range": [signal.min() - margin, signal.max() + margin]},
    )
