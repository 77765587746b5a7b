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
    """A problem from files, as `read_problem` returns it.

    Attributes
    ----------
    A : ndarray or scipy.sparse.csr_array, shape (M, N)
        The matrix, as float64 or complex128. It is sparse if the file is.
    b : ndarray, shape (M,)
        The measurements.
    x : ndarray or None
        The true signal, if the files hold one.
    column_names : list of str or None
        The headings of A's columns, if it has any.
    notes : list of str
        Sentences on where A, b and x were found, and on what was skipped or assumed.
    previews : tuple of Preview
        The first rows of A's and b's tables, as they were parsed.
    needs_basis : bool
        True if A is just one column of times. Such a file is a signal for `read_signal`, and the last note says what to
        do.

    Examples
    --------
    >>> from sss_core.readers import Source, read_problem
    >>> problem = read_problem(Source("data.csv", b"p,q,y\\n1,0,2.5\\n0,1,3.5"))
    >>> problem.A.shape, problem.column_names, problem.x
    ((2, 2), ['p', 'q'], None)
    """

    A: Any
    b: np.ndarray
    x: np.ndarray | None
    column_names: list[str] | None
    notes: list[str]
    previews: tuple[Preview, ...] = ()
    needs_basis: bool = False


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
    """Read A, b and perhaps the true x, from one, two or three files.

    The files may be text tables, workbooks, NumPy, MATLAB, Octave, JSON or Matrix Market, and may be gzipped or zipped.
    docs/file-formats.md gives the details, and the names by which A, b and x are found within one file.

    Parameters
    ----------
    a : Source
        The file of A, with a row for each measurement.
    b : Source, optional
        The file of b, as a row or a column. Without it, the first file must hold b too.
    x : Source, optional
        The file of the true x. Without it, x is looked for in the first file.
    options : ReadOptions, optional
        How to read A's file. The files of b and x follow these options if the sizes then fit, and are detected
        otherwise. By default everything is detected.
    limits : sss_core.limits.Limits, optional
        Caps on the sizes. By default there are none.
    b_options, x_options : ReadOptions, optional
        How to read b and x, in place of `options`. The fields `lines` and `leave_out` hold for one table only, so those
        for b go in `b_options` even if b is a sheet in A's file.

    Returns
    -------
    LoadedProblem
        `A`, `b` and `x`, with `notes` on how they were read.

    Raises
    ------
    ReadError
        If a file is damaged or too large, holds NaN, infinity, empty cells or ragged rows, has sizes that do not match,
        or can be read in two ways. Its `option`, `value` and `file` say which setting would settle that.

    Examples
    --------
    >>> import numpy as np
    >>> from sss_core import make_problem, solve
    >>> from sss_core.readers import Source, read_problem
    >>> p = make_problem(n=60, k=3, m=30)
    >>> np.savetxt("A.csv", p.A, delimiter=",")
    >>> np.save("b.npy", p.b)
    >>> problem = read_problem(Source.from_path("A.csv"), Source.from_path("b.npy"))
    >>> solve(problem.A, problem.b).k_estimate
    3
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
