"""Check the truth that a result is plotted against, and say how far off the result is."""

import numpy as np
from numpy.typing import ArrayLike

from ..linalg.arrays import Array
from ..metrics import relative_error


def checked_truth(truth: ArrayLike | None, answer: Array) -> Array | None:
    """Return the truth in the answer's shape. A row or a column will do for a vector."""
    if truth is None:
        return None
    values = np.asarray(truth)
    if values.dtype.kind not in "biufc":
        raise ValueError(f"truth must hold numbers, but it holds {values.dtype}.")
    if values.squeeze().shape != answer.squeeze().shape:
        raise ValueError(f"truth has shape {values.shape}, but the answer has shape {answer.shape}.")
    return values.astype(complex if values.dtype.kind == "c" else float).reshape(answer.shape)


def error_in_words(answer: Array, truth: Array | None) -> str:
    """Return the end of a title, which gives the relative error wherever the truth is known."""
    if truth is None or not truth[known := np.isfinite(truth)].any():
        return ""
    error = relative_error(answer[known], truth[known])
    return ", exact" if error < 1e-6 else f", error {100 * error:.3g}%"
