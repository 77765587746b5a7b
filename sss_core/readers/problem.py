"""Read a whole problem, A, b and perhaps the true x, from one, two or three files."""

from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np
from scipy import sparse

from ..limits import Limits
from ..printing import Brief
from .errors import blaming, count, dimensions
from .guard import Guard
from .options import ReadOptions
from .parts import Part, Reading
from .picking.sizes import Candidate, choose
from .picking.variables import Variables
from .picking.vectors import pairs_within, truth_within, vector_file
from .source import Source

_DETECT_ALL = ReadOptions()


@dataclass(frozen=True, eq=False, repr=False)
class LoadedProblem(Brief):
    A: Any  # A float64 or complex128 array, or a SciPy CSR array from a sparse file.
    b: np.ndarray
    x: np.ndarray | None
    column_names: list[str] | None
    notes: list[str]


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

    `options` bind A's file. The files of b and x follow them too where they fit, unless
    `b_options` or `x_options` are given.
    """
    with blaming("a"):
        variables = Variables(a, options, limits)
        a_part = variables.matrix()
        matrices = [r.transposed() if options.transpose else r for r in variables.read(a_part, "A")]
        taken: tuple[Part, ...] = (a_part,)
        if b is None or b == a:
            pairs, taken = pairs_within(variables, a_part, matrices)
    files = {"a": "a", "b": "a", "x": "a" if x is None else "x"}
    if b is not None and b != a:
        files["b"] = "b"
        pairs = list(product(matrices, vector_file(b, "b", matrices, options, b_options, limits)))
    if x is None:
        with blaming("a"):
            truths, remarks = truth_within(variables, taken, [matrix for matrix, _ in pairs])
    else:
        truths, remarks = vector_file(x, "x", [m for m, _ in pairs], options, x_options, limits), []

    candidates = [Candidate(*pair, truth) for pair in pairs for truth in truths]
    candidates = candidates or [Candidate(*pair, None) for pair in pairs]
    matrix, measurements, truth = choose(candidates, files)
    values = matrix.values
    if not sparse.issparse(values):
        with blaming("a"):
            Guard(matrix.where, limits, holds_matrix=True).check_dense(values.shape)
    notes = [_note("A", matrix), _note("b", measurements), *([_note("x", truth)] if truth else []), *remarks]
    return LoadedProblem(
        A=sparse.csr_array(values) if sparse.issparse(values) else np.ascontiguousarray(values),
        b=_flat(measurements),
        x=_flat(truth) if truth else None,
        column_names=matrix.column_names,
        notes=notes,
    )


def _flat(reading: Reading) -> np.ndarray:
    values = reading.values
    return np.array(values.toarray() if sparse.issparse(values) else values).ravel()


def _note(role: str, reading: Reading) -> str:
    values = reading.values
    if role != "A":
        size = count(reading.length or 0, "value") + (" in a row" if values.shape[1] > 1 else "")
    else:
        size = dimensions(values.shape) + (f", sparse with {values.nnz:,} stored" if sparse.issparse(values) else "")
    kind = ", complex" if values.dtype.kind == "c" else ""
    return " ".join([f"{role} is from {reading.where}: {size}{kind}.", *reading.notes])
