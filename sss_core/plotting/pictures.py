"""A reconstructed picture, beside the truth and the map of its errors."""

import math

import numpy as np
import plotly.graph_objects as go
from numpy.typing import ArrayLike
from plotly.subplots import make_subplots

from ..linalg.arrays import Array
from .error_maps import FULL_ERROR, error_map
from .looks import LOOKS, look_of
from .truth import checked_truth, error_in_words

_LONGEST_SIDE = 512


def picture_figure(image: Array, method: str, truth: ArrayLike | None) -> go.Figure:
    true_image = checked_truth(truth, image)
    if true_image is not None and np.iscomplexobj(true_image):
        true_image = np.abs(true_image)
    # The picture and the truth share one scale of brightness. Without a truth, a few outlying pixels do not set it.
    black, white = np.quantile(image, [0.001, 0.999]) if true_image is None else _range_of(true_image)
    span = (white - black) or 1.0
    panels = {f"{look_of(method).label}{error_in_words(image, true_image)}": _trace(image, black, span)}
    if true_image is not None:
        errors = np.nan_to_num(np.abs(image - true_image)) / span
        panels[LOOKS["truth"].label] = _trace(true_image, black, span)
        panels[f"Error, brightest at {FULL_ERROR * span:.3g}"] = _trace(error_map(errors), 0, 255)
    whole = make_subplots(1, len(panels), subplot_titles=list(panels), horizontal_spacing=0.02)
    for column, (name, trace) in enumerate(panels.items(), 1):
        whole.add_trace(trace.update(name=name), 1, column)
        x_axis = "x" if column == 1 else f"x{column}"
        whole.update_xaxes(visible=False, constrain="domain", matches=None if column == 1 else "x", col=column)
        whole.update_yaxes(visible=False, constrain="domain", constraintoward="top", col=column)
        whole.update_yaxes(autorange="reversed", scaleanchor=x_axis, matches=None if column == 1 else "y", col=column)
    return whole.update_layout(template="plotly_white", height=380, margin={"l": 10, "r": 10, "t": 40, "b": 10})


def _range_of(image: Array) -> tuple[float, float]:
    known = image[np.isfinite(image)]
    return (known.min(), known.max()) if known.size else (0.0, 1.0)


def _trace(image: Array, black: float, span: float) -> go.Heatmap | go.Image:
    """Return a grey picture as a heat map, which shows its values under the pointer, and a colour one as bytes."""
    # A large picture is shown by the means of square blocks of pixels. The axes still count the original ones.
    step = math.ceil(max(image.shape[:2]) / _LONGEST_SIDE)
    for axis in (0, 1):
        starts = np.arange(0, image.shape[axis], step)
        sizes = np.diff(starts, append=image.shape[axis]).reshape(-1, *[1] * (image.ndim - axis - 1))
        image = np.add.reduceat(image, starts, axis, dtype=float) / sizes
    if image.ndim == 2:
        greys = {"colorscale": "gray", "zmin": black, "zmax": black + span, "showscale": False}
        return go.Heatmap(z=image.astype(np.float32), dx=step, dy=step, **greys)
    levels = np.clip(np.nan_to_num(image - black) / span, 0, 1)
    return go.Image(z=np.round(255 * levels).astype(np.uint8), dx=step, dy=step)
