"""What the figures of the three steps share. The guess c and Scale's push are blue; x and Solve's pull are brown."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from sss_core.linalg.arrays import Array

from ..colours import GUESS


def largest_first(values: Array) -> Array:
    """Return the positions of the non-zero entries, in order of size."""
    return np.argsort(-np.abs(values), kind="stable")[: np.count_nonzero(values)]


def dots(places: Array, values: Array, name: str) -> dict[str, Any]:
    marker = {"color": GUESS, "size": 11}
    return {"type": "scatter", "x": places, "y": values, "mode": "markers", "marker": marker, "name": name}


def arrows(places: Array, starts: Array, ends: Array, colour: str, name: str) -> dict[str, Any]:
    """Return upright arrows as one trace, which is drawn far faster than an annotation for each."""
    heads = np.repeat(np.where(ends > starts, "arrow-up", "arrow-down"), 3)
    return {
        "type": "scatter",
        "x": np.repeat(places, 3),
        "y": np.column_stack([starts, ends, np.full(len(places), np.nan)]).ravel(),
        "mode": "lines+markers",
        "line": {"color": colour, "width": 3},
        "marker": {"symbol": heads, "size": [0, 10, 0] * len(places), "opacity": 1, "line": {"width": 0}},
        "name": name,
        "hoverinfo": "skip",
    }


def in_tenths(amounts: Iterable[float]) -> list[str]:
    return [f"{amount:z.1f}".removesuffix(".0").replace("-", "−") for amount in amounts]
