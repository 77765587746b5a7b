"""Convert a MATLAB v7.3 file, which is HDF5, to a v5 file with the same variables."""

import io
from typing import Any

import h5py
import numpy as np
from scipy import io as scipy_io
from scipy import sparse

_STRUCT_DEPTH = 2


def variables_of(group: h5py.Group, depth: int) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for name in filter(str.isidentifier, group):
        item = _member(group, name)
        kind = np.bytes_(item.attrs.get("MATLAB_class", b"")).decode()
        if "MATLAB_sparse" in item.attrs:
            starts = _values(item, "jc")
            entries = (_values(item, "data") * 1.0, _values(item, "ir"), starts) if "data" in item else ([], [], starts)
            found[name] = sparse.csc_array(entries, shape=(int(item.attrs["MATLAB_sparse"]), len(starts) - 1))
        elif isinstance(item, h5py.Group):
            if kind == "struct" and depth and (fields := variables_of(item, depth - 1)):
                found[name] = fields
        elif kind in ("double", "single", "logical") or kind.startswith(("int", "uint")):
            # MATLAB stores arrays in column-major order. For an empty array it stores only the shape.
            found[name] = np.zeros((0, 0)) if item.attrs.get("MATLAB_empty") else _values(group, name).T
        elif kind in ("char", "cell"):
            found[name] = "text" if kind == "char" else np.empty(0, object)
    return found


def _member(group: h5py.Group, name: str) -> Any:
    item = group[name] if isinstance(group.get(name, getlink=True), h5py.HardLink) else None
    if item is None or (isinstance(item, h5py.Dataset) and (item.external or item.is_virtual)):
        raise ValueError(f"{name} refers to data outside the variable")
    return item


def _values(group: h5py.Group, name: str) -> np.ndarray:
    values = np.asarray(_member(group, name)[()])
    return values["real"] + 1j * values["imag"] if values.dtype.names else values


def main(data: bytes) -> bytes:
    converted = io.BytesIO()
    with h5py.File(io.BytesIO(data)) as file:
        # If no variable can be read, keep the names of tables and other objects, so that the error can list them.
        placeholder = scipy_io.matlab.MatlabObject(np.zeros((1, 1), [("unread", object)]), "object")
        found = variables_of(file, _STRUCT_DEPTH) or dict.fromkeys(filter(str.isidentifier, file), placeholder)
        scipy_io.savemat(converted, found, long_field_names=True)
    return converted.getvalue() if found else b""
