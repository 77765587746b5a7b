"""Read a whole problem, A, b and perhaps the true x, from one, two or three files."""

from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np
from scipy import sparse

from ..limits import Limits
from ..printing import Brief
from .errors import ReadError, count, dimensions, tagging_errors
from .guard import Guard
from .options import ReadOptions
from .parts import Part, Reading
from .picking.columns import NEEDS_A_BASIS, holds_times, remarks_on
from .picking.sizes import Candidate, choose
from .picking.variables import Variables
from .picking.vectors import find_a_and_b, find_true_x, read_vector_file
from .preview import Grid, Preview
from .previewing import make_preview
from .source import Source

_DETECT_ALL = ReadOptions()


@dataclass(frozen=True, eq=False, repr=False)
class LoadedProblem(Brief):
    A: Any  # A float64 or complex128 array, or a SciPy CSR array from a sparse file.
    b: np.ndarray
    x: np.ndarray | None
    column_names: list[str] | None
    notes: list[str]
    previews: tuple[Preview, ...] = ()
    needs_basis: bool = False  # A is one column of times. The last note says what to do.


def read_problem(
    a: Source,
    b: Source | None = None,
    x: Source | None = None,
    options: ReadOptions = _DETECT_ALL,
    limits: Limits | None = None,
    *,
    b_options: ReadOptions | None = None,
    x_options: ReadOptions | None = None,
) -> LoadedProblem:
    """Read A, b and x. Without `b`, the first file holds both. Raises only `ReadError`.

    `options` apply to A's file. They also apply to the files of b and x where they fit, unless `b_options` or
    `x_options` are given. `lines` and `leave_out` apply to one table only: those in `b_options` apply to b's table,
    even if that is a sheet in A's file.
    """
    seen: dict[str, Grid] = {}
    files = {"a": "a", "b": "a" if b is None or b == a else "b", "x": "a" if x is None else "x"}
    try:
        with tagging_errors("a"):
            within = {role: own for role, own in (("b", b_options), ("x", x_options)) if own and files[role] == "a"}
            variables = Variables(a, {"A": options, **within}, limits, seen)
            a_part = variables.matrix()
            matrices = [r.transposed() if options.transpose else r for r in variables.read(a_part, "A")]
            taken: tuple[Part, ...] = (a_part,)
            if files["b"] == "a":
                pairs, taken = find_a_and_b(variables, a_part, matrices)
        if b is not None and files["b"] == "b":
            pairs = list(product(matrices, read_vector_file(b, "b", matrices, options, b_options, limits, seen)))
        if x is None:
            with tagging_errors("a"):
                truths, remarks = find_true_x(variables, taken, [matrix for matrix, _ in pairs])
        else:
            truths, remarks = read_vector_file(x, "x", [m for m, _ in pairs], options, x_options, limits, seen), []
        candidates = [Candidate(*pair, truth) for pair in pairs for truth in truths or (None,)]
        matrix, measurements, truth = choose(candidates, files)
    except ReadError as error:
        error.previews, error.grid = _previews(seen, files["b"], None, options), None
        raise
    values = matrix.values
    if not sparse.issparse(values):
        with tagging_errors("a"):
            Guard(matrix.where, limits, holds_matrix=True).check_dense(values.shape)
    needs_basis = holds_times(matrix)
    notes = [_note("A", matrix.with_notes(*remarks_on(matrix))), _note("b", measurements)]
    if truth:
        notes.append(_note("x", truth))
    notes += remarks
    if needs_basis:
        notes.append(NEEDS_A_BASIS)
    grids = {"A": matrix.grid} | ({"b": measurements.grid} if "b" in seen else {})
    return LoadedProblem(
        A=sparse.csr_array(values) if sparse.issparse(values) else np.ascontiguousarray(values),
        b=measurements.flat,
        x=truth.flat if truth else None,
        column_names=matrix.column_names,
        notes=notes,
        previews=_previews(grids, files["b"], measurements, options),
        needs_basis=needs_basis,
    )


def _previews(grids: dict[str, Grid], b_file: str, b: Reading | None, options: ReadOptions) -> tuple[Preview, ...]:
    """Make the previews of A's and b's tables. `b` is None if reading stopped at an error."""
    column = b.column_numbers[0] if b and len(b.column_numbers) == 1 else None
    found = []
    if "A" in grids and grids["A"].rows:
        holds_b = b_file == "a" and "b" not in grids
        if options.transpose:  # The table's columns are then measurements, and b may be one of its rows.
            found.append(make_preview(grids["A"], "a", "A", None, "a row of A" if b else ""))
        else:
            role = "A" if b or not holds_b else ""
            found.append(make_preview(grids["A"], "a", "Ab" if holds_b else "A", column if holds_b else None, role))
    if "b" in grids and grids["b"].rows:
        found.append(make_preview(grids["b"], "b", "b", column, "not used" if column else "b" if b else ""))
    return tuple(found)


def _note(role: str, reading: Reading) -> str:
    values = reading.values
    if role != "A":
        size = count(reading.length or 0, "value") + (" in a row" if values.shape[1] > 1 else "")
    else:
        size = dimensions(values.shape) + (f", sparse with {values.nnz:,} stored" if sparse.issparse(values) else "")
    kind = ", complex" if values.dtype.kind == "c" else ""
    return " ".join([f"{role} is from {reading.where}: {size}{kind}.", *reading.notes])
