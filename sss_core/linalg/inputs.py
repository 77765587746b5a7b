"""Turn what a caller passes as A and b into checked, double-precision data. Nothing is changed in place."""

from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import aslinearoperator

from .arrays import Array
from .sensing import DenseSensing, OperatorSensing, Sensing
from .work import sparse_cost

# The largest entry must lie between these, or the solvers' sums of squares would overflow or underflow.
_SMALLEST, _LARGEST = 1e-60, 1e60


def as_sensing(A: Any) -> Sensing:
    if isinstance(A, Sensing):
        return A
    if sparse.issparse(A):
        return _from_sparse(A)
    if is_operator(A):
        return OperatorSensing(aslinearoperator(A)).dense_if_small()
    matrix = _as_numbers("A", A)
    _check_matrix_shape(matrix.shape)
    _check_values("A", matrix)
    return DenseSensing(matrix)


def as_finite_numbers(name: str, values: Any) -> Array:
    array = _as_numbers(name, values)
    _check_values(name, array)
    return array


def is_operator(A: Any) -> bool:
    if not (hasattr(A, "matvec") and hasattr(A, "shape")):
        return False
    _check_matrix_shape(A.shape)
    return True


def as_measurements(b: Any, shape: tuple[int, int]) -> Array:
    vector = _as_numbers("b", b.toarray() if sparse.issparse(b) else b)
    if vector.size == 0:
        raise ValueError("b is empty; it needs one measurement for each row of A.")
    if vector.ndim > 2 or (vector.ndim == 2 and 1 not in vector.shape):
        raise ValueError(f"b has shape {vector.shape}; it must be one vector. Solve its columns one by one.")
    vector = vector.ravel()
    rows, columns = shape
    if len(vector) != rows:
        hint = " A looks transposed: pass A.T." if len(vector) == columns else ""
        raise ValueError(f"b has {len(vector)} entries but A has {rows} rows; the sizes must match.{hint}")
    _check_values("b", vector)
    return vector


def _from_sparse(A: Any) -> Sensing:
    _check_matrix_shape(A.shape)
    matrix = sparse.csr_array(A, dtype=complex if A.dtype.kind == "c" else float, copy=True)
    matrix.sum_duplicates()
    if not np.isfinite(matrix.data).all():
        entries = matrix.tocoo()
        first = int(np.argmin(np.isfinite(entries.data)))
        raise _not_finite("A", (entries.row[first], entries.col[first]), entries.data[first])
    _check_values("A", matrix.data)
    norms = np.sqrt(abs(matrix).power(2).sum(axis=0))
    return OperatorSensing(aslinearoperator(matrix), norms, sparse_cost(matrix.shape, matrix.nnz)).dense_if_small()


def _as_numbers(name: str, values: Any) -> Array:
    if values is None:
        raise ValueError(f"{name} is None; pass an array of numbers.")
    if np.ma.is_masked(values):
        raise ValueError(f"{name} has masked entries; fill them in or remove their rows.")
    try:
        array = np.asarray(values)
    except ValueError:
        raise ValueError(f"{name} is ragged: its rows must all have the same length.") from None
    if array.dtype.kind in "biuf":
        return np.asarray(array, dtype=float, order="C")
    if array.dtype.kind in "cO":
        try:
            numbers = np.asarray(array, dtype=complex, order="C")
            return numbers if array.dtype.kind == "c" or numbers.imag.any() else numbers.real.copy()
        except (TypeError, ValueError):
            pass
    raise ValueError(f"{name} must hold numbers only, but it holds text or other objects ({array.dtype}).")


def _check_matrix_shape(shape: tuple[int, ...]) -> None:
    if 0 in shape:
        raise ValueError(f"A is empty (shape {shape}); it needs at least one row and one column.")
    if len(shape) != 2:
        raise ValueError(f"A has shape {shape}; it must be 2-D, with one row for each measurement.")


def _check_values(name: str, array: Array) -> None:
    if array.size == 0:
        return
    peak = np.abs(array).max() if np.iscomplexobj(array) else max(array.max(), -array.min())
    if not np.isfinite(peak):
        place = np.unravel_index(np.argmin(np.isfinite(array)), array.shape)
        raise _not_finite(name, place, array[place])
    if peak > _LARGEST or 0 < peak < _SMALLEST:
        raise ValueError(
            f"The largest entry of {name} is {peak:.3g}; rescale it to between {_SMALLEST} and {_LARGEST}."
        )


def _not_finite(name: str, place: tuple[Any, ...], value: Any) -> ValueError:
    kind = "NaN" if np.isnan(value) else "infinite"
    return ValueError(f"{name}[{', '.join(map(str, place))}] is {kind}; every entry must be a finite number.")
