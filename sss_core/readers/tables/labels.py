"""Decide whether a table's leading columns are an index: only if a heading says so, or they hold whole numbers."""

import numpy as np

from ..names import names_an_index, names_labels
from .cells import counts_up, is_number
from .layout import Layout

# The possible readings of a table. Each key is a number of leading rows or columns that hold labels. Its value says
# whether that reading is a last resort, which is used only if the sizes of A and b fit no other.
Interpretations = dict[int, bool]
DATA: Interpretations = {0: False}
EITHER: Interpretations = {0: False, 1: False}
PROBABLY_DATA: Interpretations = {0: False, 1: True}
PROBABLY_LABELS: Interpretations = {0: True, 1: False}
LABELS: Interpretations = {1: False}


def interpret_first_column(
    labels: list[str], layout: Layout, holds_matrix: bool, values: np.ndarray | None = None
) -> Interpretations:
    """Return the possible readings of a first column of numbers. `labels` are its cells as they were written."""
    name = layout.name(layout.heading.margin)
    is_numbered = all(map(str.isdecimal, labels)) and len(set(labels)) == len(labels)
    if layout.is_headed_as_index:
        # A header that is one name short may be a title over a matrix of whole numbers.
        return LABELS if counts_up(labels) or (is_numbered and not layout.is_short) else EITHER
    if is_numbered and names_an_index(name):
        return PROBABLY_LABELS
    if counts_up(labels) and (len(labels) > 1 or layout.names):
        # In a matrix of only two rows, a first column of 1 and 2 is no sign of an index.
        return PROBABLY_DATA if len(labels) < 3 and holds_matrix else EITHER
    is_serial = values is not None and len(values) > 3 and _is_numbered(values[:, 0])
    return PROBABLY_DATA if holds_matrix and (names_labels(name) or is_serial) else DATA


def interpret_further_columns(values: np.ndarray, names: list[str]) -> Interpretations:
    """Return how many of the columns after an index may be labels too.

    pandas adds such a column each time it saves a table that it has loaded.
    """
    sure = possible = 0
    while possible < len(names) - 2 and names_labels(name := names[possible]):
        is_index = names_an_index(name) and _is_numbered(values[:, possible])
        # A column named "time" is surely a label if the next column is headed by a mere number.
        sure += sure == possible and (is_index or is_number(names[possible + 1]))
        possible += 1
    return dict.fromkeys((0, possible), True) | {int(sure): False}


def _is_numbered(column: np.ndarray) -> bool:
    return bool((column == np.abs(column).round()).all()) and len(np.unique(column)) == len(column)
