"""Only leading columns can be an index, and only if a heading says so or they count in whole numbers."""

import numpy as np

from ..names import names_an_index, names_labels
from .cells import counts_up, is_number
from .layout import Layout

# How many leading rows or columns hold labels → whether that reading is a last resort, for the sizes to force.
Ways = dict[int, bool]
DATA: Ways = {0: False}
EITHER: Ways = {0: False, 1: False}
RATHER_DATA: Ways = {0: False, 1: True}
RATHER_LABELS: Ways = {0: True, 1: False}
LABELS: Ways = {1: False}


def first_column_ways(labels: list[str], layout: Layout, holds_matrix: bool, values: np.ndarray | None = None) -> Ways:
    """For a first column of numbers, as they were written."""
    name = layout.name(layout.heading.margin)
    is_numbered = all(map(str.isdecimal, labels)) and len(set(labels)) == len(labels)
    if layout.is_headed_as_index:
        # A header that is one name short may be a title over a matrix of whole numbers.
        return LABELS if counts_up(labels) or (is_numbered and not layout.is_short) else EITHER
    if is_numbered and names_an_index(name):
        return RATHER_LABELS
    if counts_up(labels) and (len(labels) > 1 or layout.names):
        # Two rows that begin with 1 and 2 are no sign of anything.
        return RATHER_DATA if len(labels) < 3 and holds_matrix else EITHER
    is_serial = values is not None and len(values) > 3 and _is_numbered(values[:, 0])
    return RATHER_DATA if holds_matrix and (names_labels(name) or is_serial) else DATA


def further_ways(values: np.ndarray, names: list[str]) -> Ways:
    """For the columns after an index, as pandas leaves them when it saves a table that it has loaded."""
    sure = possible = 0
    while possible < len(names) - 2 and names_labels(name := names[possible]):
        is_index = names_an_index(name) and _is_numbered(values[:, possible])
        # Beside columns that are only numbered, one named "time" is not of their kind.
        sure += sure == possible and (is_index or is_number(names[possible + 1]))
        possible += 1
    return dict.fromkeys((0, possible), True) | {int(sure): False}


def _is_numbered(column: np.ndarray) -> bool:
    return bool((column == np.abs(column).round()).all()) and len(np.unique(column)) == len(column)
