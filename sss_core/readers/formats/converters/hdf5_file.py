"""List an HDF5 file's members, or read parts of its datasets, without touching any other file.

HDF5 has four ways to reach another file: external links, external storage, virtual datasets and filter plugins.
"""

import io
import os
import posixpath
from collections.abc import Iterator
from typing import Any

os.environ["HDF5_PLUGIN_PRELOAD"] = "::"  # This turns plugins off. HDF5 reads it when it is loaded.

import h5py
import numpy as np

_ATTRIBUTES = ("MATLAB_class", "MATLAB_sparse", "MATLAB_empty", "axes", "units")
_PARTS_OF_COMPLEX = (("real", "imag"), ("re", "im"), ("r", "i"))
_MOST_LINKS = 16
_OUTSIDE = "refers to data outside the file, which is never read. Use the file that holds the values."


def main(content: bytes | str, request: list[tuple[str, Any]] | float) -> list[Any]:
    """Read each (path, index) of a list. Given a number instead, describe the members, and stop just past that many."""
    with h5py.File(io.BytesIO(content) if isinstance(content, bytes) else content, "r", locking=False) as file:
        if isinstance(request, list):
            return [_values(_find(file, path), index) for path, index in request]
        members = []
        for path, item in _walk(file):
            members.append({"path": path, **_described(item)})
            if len(members) > request:
                break
        return members


def _find(file: h5py.File, path: str) -> Any:
    """Return the member at `path`, or None if it or its data is not in this file.

    Soft links are followed here, a step at a time, because HDF5 itself would follow one through an external link.
    """
    item, steps, links = file, path.split("/"), 0
    while steps:
        step = steps.pop(0)
        if step in ("", "."):
            continue
        name = step.encode()
        if not isinstance(item, h5py.Group) or not item.id.links.exists(name):
            return None
        kind = item.id.links.get_info(name).type
        if kind == h5py.h5l.TYPE_HARD:
            item = item[step]
        elif kind == h5py.h5l.TYPE_SOFT and (links := links + 1) <= _MOST_LINKS:
            target = item.id.links.get_val(name).decode()
            item, steps = file if target.startswith("/") else item, target.split("/") + steps
        else:
            return None
    # Test this before the shape is asked for, since a virtual dataset may open its sources to find that.
    return None if isinstance(item, h5py.Dataset) and (item.is_virtual or item.external) else item


def _walk(file: h5py.File) -> Iterator[tuple[str, Any]]:
    groups, seen = [("", file)], {file["/"].id}
    for folder, group in groups:
        # MATLAB keeps the contents of cells and objects in groups whose names start with "#".
        for name in (name for name in group if isinstance(name, str) and not name.startswith("#")):
            path = posixpath.join(folder, name)
            yield path, (item := _find(file, path))
            is_own = isinstance(item, h5py.Group) and isinstance(group.get(name, getlink=True), h5py.HardLink)
            if is_own and item.id not in seen:
                seen.add(item.id)
                groups.append((path, item))


def _described(item: Any) -> dict[str, Any]:
    if item is None:
        return {"fault": _OUTSIDE}
    found = {name: np.ravel(item.attrs[name])[:8].tolist() for name in _ATTRIBUTES if name in item.attrs}
    texts = {name: ":".join(map(_text, values)) for name, values in found.items()}
    described = {"attributes": texts, "is_group": isinstance(item, h5py.Group)}
    if not isinstance(item, h5py.Dataset) or not (item.dtype.kind in "biufc" or _complex_parts(item.dtype)):
        return described
    settings = item.id.get_create_plist()
    for code, *_ in map(settings.get_filter, range(settings.get_nfilters())):
        if not h5py.h5z.filter_avail(code):
            described["fault"] = (
                f"is compressed with HDF5 filter {code}, which needs a plugin, and plugins are never loaded. "
                "Save it with gzip, or uncompressed."
            )
    return described | {"shape": item.shape}


def _text(value: Any) -> str:
    return (value.decode(errors="replace") if isinstance(value, bytes) else str(value))[:100]


def _complex_parts(dtype: np.dtype) -> tuple[str, ...] | None:
    names = dtype.names or ()
    is_complex = tuple(name.lower() for name in names) in _PARTS_OF_COMPLEX
    return names if is_complex and all(dtype[name].kind in "iuf" for name in names) else None


def _values(dataset: h5py.Dataset, index: Any) -> np.ndarray:
    values = np.asarray(dataset[index])
    if not (parts := _complex_parts(values.dtype)):
        return values
    joined = np.empty(values.shape, np.result_type(values.dtype[0], np.complex64))
    joined.real, joined.imag = values[parts[0]], values[parts[1]]
    return joined
