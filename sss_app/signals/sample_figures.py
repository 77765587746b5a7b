"""A sample signal beside a method's answer, and its coefficients in each basis."""

from functools import cache
from typing import Any

import numpy as np

from sss_core.linalg.arrays import Array
from sss_core.plotting.charts import curve, figure

from .comparison import BASIS_NAMES, LONG, SIGNALS, sorted_sizes

# A second of sound is a solid block when drawn whole, so only a few periods of it are drawn.
_FEW_PERIODS = slice(3850, 4150)


@cache
def sorted_coefficients(name: str, chosen: str) -> dict[str, Any]:
    lines = []
    for (basis, label), dash in zip(BASIS_NAMES.items(), ("solid", "dash", "dashdot", "dot"), strict=True):
        sizes = sorted_sizes(name, basis)
        ranks = np.unique(np.geomspace(1, len(sizes), 300).round().astype(int))
        style: dict[str, Any] = {"width": 4, "color": "#d1495b"} if basis == chosen else {"width": 1.5, "dash": dash}
        lines.append(curve(ranks, np.maximum(sizes[ranks - 1] / sizes[0], 1e-6, dtype="f4"), "truth", label, **style))
    axes: dict[str, Any] = {
        "xaxis": {"type": "log", "dtick": 1, "exponentformat": "none"},
        "yaxis": {"type": "log", "range": [-4.2, 0.1], "dtick": 1},
    }
    return dict(figure("coefficients, largest first", "size ÷ the largest", *lines, height=250, **axes).to_dict())


def beside_the_truth(name: str, values: Array, method: str, height: int) -> dict[str, Any]:
    """Only the answer is filled in anew, since building a Plotly figure takes too long during a drag."""
    empty = _without_the_answer(name, method, height)
    truth, answer = empty["data"]
    return empty | {"data": [truth, answer | {"y": values[_shown(values)].astype(np.float32)}]}


def _shown(signal: Array) -> slice:
    return _FEW_PERIODS if len(signal) > LONG else slice(0, len(signal))


@cache
def _without_the_answer(name: str, method: str, height: int) -> dict[str, Any]:
    signal = SIGNALS[name][1]().values
    shown, margin = _shown(signal), 0.15 * np.ptp(signal)
    lines = curve([], signal[shown].astype(np.float32), "truth", width=3), curve([], [], method, width=1.5)
    made = figure(
        f"sample (a stretch of the {len(signal):,})" if len(signal) > LONG else "sample",
        "value",
        *(line.update(x=None, x0=shown.start) for line in lines),
        height=height,
        xaxis={"exponentformat": "none"},
        yaxis={"range": [signal.min() - margin, signal.max() + margin]},
    )
    return dict(made.to_dict())
