"""The text format that Octave's `save` writes unless told otherwise."""

import io
import math
import re
from dataclasses import replace
from functools import partial
from itertools import islice

import numpy as np
from scipy import sparse

from ..errors import ReadError, decoding
from ..guard import MOST_VARIABLES, Guard
from ..names import MEASUREMENT_NAMES, is_one_of
from ..options import ReadOptions
from ..parts import Part, Reading, array_reading
from .matlab import needs_structs

_VARIABLE = re.compile(rb"# name: (?<![^\n]# name: )(.*)\n# type: (?:global )?(.*)\n((?:# (?!name: ).*\n)*+)")
_NUMERIC = re.compile(r"(?:sparse |float |u?int\d+ )?(?:complex |bool )?(?:diagonal )?(?:matrix|scalar)|bool")
_RANGES = ("range", "double_range")
_PAIRS = bytes.maketrans(b"(,)", b"   ")
_KIND = "Octave's text format"


def is_octave_text(data: bytes) -> bool:
    return re.match(rb"(?:# Created by .*\n)?# name: .*\n# type: ", data[:2000]) is not None


def octave_parts(data: bytes, options: ReadOptions, guard: Guard) -> list[Part]:
    with decoding(guard.where, _KIND):
        parts = _variables(data.replace(b"\r\n", b"\n") if b"\r" in data else data, guard)
    if len(parts) == 1:  # Treat a file of one variable as a table with a comment on top, which may hold b beside A.
        read = parts[0].read
        return [replace(parts[0], read=lambda within: [replace(r, is_table=bool(r.grid.rows)) for r in read(within)])]
    top_level = {part.name: part.shape for part in parts if part.name and part.shape and "." not in part.name}
    sides = {side for shape in top_level.values() if min(shape) > 1 for side in shape[:1]}
    has_b = any(is_one_of(name, MEASUREMENT_NAMES) or math.prod(shape) in sides for name, shape in top_level.items())
    # The user may also name a field without its struct, as "A" for "Problem.A".
    names = (options.a_name, options.b_name, options.x_name)
    given = {(name or "").partition(":")[0] for name in names} - set(top_level)
    is_asked = any((part.name or "").rpartition(".")[2] in given for part in parts)
    if is_asked or not has_b or needs_structs(list(top_level.values()), options):
        return parts
    return [part for part in parts if part.name in top_level]


def _variables(data: bytes, guard: Guard) -> list[Part]:
    """List the numeric variables, including those inside structs and cell arrays.

    A struct or a cell array states how many members it has, and the members follow it like ordinary variables.
    """
    heads = list(islice(_VARIABLE.finditer(data), MOST_VARIABLES + 1 if guard.limits else None))
    guard.check_variables(len(heads))
    parts: list[Part] = []
    # For each container that is still open: its name, the members seen, and the members in all.
    containers: list[tuple[str, int, int]] = []
    for head, end in zip(heads, [*(head.start() for head in heads[1:]), len(data)], strict=True):
        name, kind, body = head[1].decode(), head[2].decode(), data[head.end() : end]
        if containers:
            owner, seen, members = containers.pop()
            name = f"{owner}.{seen + 1 if name == '<cell-element>' else name}"
            if seen + 1 < members:
                containers.append((owner, seen + 1, members))
        sizes = {key.decode(): int(size) for key, size in re.findall(rb"# (\w+): (\d+)", head[3])}
        shape: tuple[int, ...] = (sizes.get("rows", 1), sizes.get("columns", 1))
        is_numeric = _NUMERIC.fullmatch(kind) or kind in _RANGES
        if "ndims" in sizes and (is_numeric or kind == "cell"):
            sides, _, body = body.partition(b"\n")
            shape = tuple(map(int, sides.split()))
        elif kind in _RANGES:
            first, limit, step = map(float, body.split()[:3])
            shape = (1, max(math.floor((limit - first) / step + 1e-9) + 1, 0) if step else 0)
        if is_numeric:
            parts.append(Part(name, partial(_read, body, kind, shape, sizes), shape))
        elif kind == "cell" and math.prod(shape):
            containers.append((name, 0, math.prod(shape)))
        elif kind.endswith("struct") and (length := re.search(rb"# length: ([1-9]\d*)", head[3] + body)):
            containers.append((name, 0, int(length[1])))
    # Keep the last variable of each name, as Octave does. Appending to a file can repeat a name.
    return list({part.name: part for part in parts}.values())


def _read(body: bytes, kind: str, shape: tuple[int, ...], sizes: dict[str, int], guard: Guard) -> list[Reading]:
    is_sparse, is_complex = "sparse" in kind, "complex" in kind
    stored = sizes.get("nnz", 0) if is_sparse else min(shape) if "diagonal" in kind else math.prod(shape)
    if is_sparse or "diagonal" in kind:
        guard.check_sparse(shape, stored)
    else:
        guard.check_dense(shape)
    if not stored:
        raise ReadError(f"{guard.where} holds no values. Save it again with them.")
    width = (2 if is_sparse else 0) + (2 if is_complex else 1)
    with decoding(guard.where, _KIND):
        if len(body) > 40 * width * stored + 1000:
            raise ValueError("a variable is longer than its shape allows")
        numbers = np.loadtxt(io.BytesIO(body.translate(_PAIRS).replace(b"NA", b"nan")), comments=None).ravel()
        if kind in _RANGES:
            numbers = numbers[0] + numbers[2] * np.arange(stored)
        entries = numbers.reshape(stored, width)
        values = entries[:, -2] + 1j * entries[:, -1] if is_complex else entries[:, -1]
        if is_sparse:
            matrix = sparse.coo_array((values, tuple(entries[:, :2].T.astype(int) - 1)), shape)
        elif "diagonal" in kind:
            matrix = sparse.diags_array(values, shape=shape)
        else:
            matrix = values.reshape(shape, order="F" if "ndims" in sizes else "C")
        return array_reading(matrix, guard, "Octave text file.")
