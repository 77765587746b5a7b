"""Find the rows, such as "Total" or "Mean", that sum up a table at its foot."""

import re
from collections.abc import Iterable, Iterator

import numpy as np

from ..errors import listing, quote
from ..parts import Reading
from .cells import Notation
from .rows import Places, Row

_LABEL = re.compile(
    r"(?:grand |column )?(?:total[se]?|sum(?:s|me|a)?|somme|gesamt(?:summe|ergebnis)?|ergebnis|all|Σ|mean|average|avg"
    r"|mittelwert|moyenne|median|min(?:imum)?|max(?:imum)?|std|st\.? ?dev|sd|count)[.:]?",
    re.IGNORECASE,
)
_MOST_ROWS, _CELLS_TO_SEARCH = 8, 9
_STATISTICS = (np.sum, np.mean, np.median, np.min, np.max, np.std)


class SummaryFilter:
    """Passes a table's rows on, but holds back the last ones if their labels name a statistic."""

    def __init__(self) -> None:
        self.held: list[Row] = []

    def __call__(self, rows: Iterable[Row]) -> Iterator[Row]:
        waiting: list[Row] = []
        for at, row in enumerate(rows):
            if waiting and not row.width:
                continue
            if at > 1 and len(waiting) < _MOST_ROWS and _LABEL.fullmatch(_label(row)):
                waiting.append(row)
                continue
            if waiting:
                yield from waiting
                waiting = []
            yield row
        self.held = waiting

    def note(self, places: Places) -> str:
        rows = listing([f"{places.row(row.number)} ({quote(_label(row))})" for row in self.held])
        return f"Left out, as a summary of the {places.noun}s above: {rows}."

    def sums_up(self, table: Reading, notation: Notation) -> bool:
        """Whether each row that was held back is a statistic of the table, since a measurement may be named "Total"."""
        return all(_is_statistic(row, table, notation) for row in self.held)


def _label(row: Row) -> str:
    for cell in row.cells[:_CELLS_TO_SEARCH]:
        if label := cell.strip():
            return label
    return ""


def _is_statistic(row: Row, table: Reading, notation: Notation) -> bool:
    cells = ["".join(row.cells[place - 1 : place]).strip() for place in table.column_numbers]
    given = {at: number for at, cell in enumerate(cells) if (number := notation.parse(cell)) is not None}
    if not given:
        return False
    written, values = np.array(list(given.values())), table.values[:, list(given)]
    decimals = max(len(re.split("[eE]", cells[at])[0].partition(notation.decimal)[2]) for at in given)
    with np.errstate(all="ignore"):
        # Allow for the rounding of each cell, to a number of decimals or to a few significant digits.
        rounding = 10.0**-decimals * np.sqrt(len(values)) if decimals else 0
        tolerance = rounding + 1e-3 * np.linalg.norm(values, axis=0)
        statistics = [statistic(values, axis=0) for statistic in _STATISTICS]
        statistics += [len(values), values.std(axis=0, ddof=len(values) > 1)]
        return any((np.abs(written - statistic) <= tolerance).all() for statistic in statistics)
