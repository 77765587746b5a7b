"""Locate b and x: beside A in its file, or in files of their own."""

import re
from contextlib import nullcontext, suppress
from dataclasses import replace
from itertools import product

from scipy import sparse

from ...limits import Limits
from ..errors import ReadError, listing, quote, tagging_errors
from ..names import MEASUREMENT_NAMES, is_one_of
from ..options import ReadOptions
from ..parts import Part, Reading
from ..preview import Grid
from ..source import Source
from .columns import pick_vector, readings_with_column, split_table
from .variables import Variables


def find_a_and_b(
    variables: Variables, a_part: Part, matrices: list[Reading]
) -> tuple[list[tuple[Reading, Reading]], tuple[Part, ...]]:
    """Return each possible pair of A and b in one file, and the parts that they came from."""
    (given, b_name), lengths = variables.given("b"), {matrix.values.shape[0] for matrix in matrices}
    names = matrices[0].column_names or []
    b_part = None
    if len(variables.parts) > 1 and (given or b_name not in names):
        b_part = variables.by_name("b", (a_part,), lengths)
        if b_part and b_name and not given and a_part.is_sheet and variables.read(b_part, "b")[0].length:
            b_part = None  # That sheet has no columns to choose from, so `b_name` means a column of A's sheet.
    has_b_column = any(is_one_of(name, MEASUREMENT_NAMES) for name in names)
    if b_part is None and len(variables.parts) > 1 and not has_b_column and not (b_name and a_part.is_sheet):
        taken = (a_part, *variables.usual("x", (a_part,)))
        found = variables.vectors(lengths, taken) or variables.vectors(None, taken)
        if len(found) == 1 and b_name is None:
            b_part = found[0]
        elif found or not variables.is_workbook:
            raise variables.ambiguity_error("b", found)
    if b_part is not None:
        vectors = [
            pick_vector(reading, "b", b_name) for reading in readings_with_column(variables.read(b_part, "b"), b_name)
        ]
        return list(product(matrices, vectors)), (a_part, b_part)
    if not (matrices[0].is_table or names) and b_name is None and (a_part.name or sparse.issparse(matrices[0].values)):
        raise ReadError(f"{matrices[0].where} is the only array in its file. Give b in a file of its own.")
    # Drop the readings with a single column, which cannot hold both A and b, unless there are no others.
    tables = [matrix for matrix in matrices if matrix.values.shape[1] > 1] or matrices
    pairs: list[tuple[Reading, Reading]] = []
    for table in sorted(readings_with_column(tables, b_name), key=lambda table: table.is_last_resort):
        with suppress(ReadError) if table.is_last_resort and pairs else nullcontext():
            pairs.append(split_table(table, b_name))
    return pairs, (a_part,)


def find_true_x(
    variables: Variables, taken: tuple[Part, ...], matrices: list[Reading]
) -> tuple[list[Reading], list[str]]:
    """Return the readings of the true x if A's file holds one, and otherwise a remark on what was not used."""
    name, widths = variables.options.x_name, {matrix.values.shape[1] for matrix in matrices}
    part, column = variables.given("x") if len(variables.parts) > 1 else (None, None)
    found = variables.usual("x", taken, widths) if name is None else []
    if len(found) > 1:
        rivals = listing([quote(p.name or "") for p in found])
        return [], [f"No true x is used, since it could be any of {rivals}. Name one to score the answer."]
    part = part or next(iter(found), None)
    if name is not None and part is None:
        raise ReadError(
            f"{matrices[0].where} comes with no variable or sheet of that name for the true x. "
            "Give x in a file of its own.",
            "x_name",
        )
    if part is None and len(taken) > 1 and all(re.fullmatch(r"arr_\d+", p.name or "") for p in variables.parts):
        # Pick x by its length only for numpy.savez(file, A, b, x), which names nothing. In other files, a vector of the
        # right length could be anything.
        found = variables.vectors(widths, taken)
        part = found[0] if len(found) == 1 else None
    if part is None:
        unused = [quote(p.name) for p in variables.parts if p.name and p not in taken]
        return [], [f"Not used: {listing(unused)}."] if unused and len(taken) > 1 else []
    if name is None and not part.is_sheet and part not in variables.vectors(widths):
        return [], [f"{quote(part.name or '')} was not used as the true x: it is not one value a column of A."]
    return [pick_vector(reading, "x", column) for reading in variables.read(part, "x")], []


def read_vector_file(
    source: Source,
    role: str,
    matrices: list[Reading],
    shared: ReadOptions,
    own: ReadOptions | None,
    limits: Limits | None,
    seen: dict[str, Grid],
) -> list[Reading]:
    """Read b or x from its own file, with its `own` options if there are any, and otherwise with A's `shared` ones."""

    def read(options: ReadOptions) -> list[Reading]:
        return _read_vector(Variables(source, {role: options}, limits, seen), role, lengths)

    lengths = {matrix.values.shape[0 if role == "b" else 1] for matrix in matrices}
    names = ReadOptions(b_name=shared.b_name, x_name=shared.x_name)
    with tagging_errors(role):
        if own is not None:
            own = replace(own, b_name=own.b_name or shared.b_name, x_name=own.x_name or shared.x_name)
            return read(own)
        inherited = replace(shared, a_name=None, transpose=False, lines=None, leave_out=())
        if inherited == names:
            return read(names)
        # Also try without A's options, since what was said about A, such as that it has a header, need not hold here.
        try:
            readings = read(inherited)
        except ReadError:
            return read(names)
        with suppress(ReadError):
            detected = read(names)
            readings += [replace(reading, is_last_resort=True) for reading in detected]
        return readings


def _read_vector(variables: Variables, role: str, lengths: set[int]) -> list[Reading]:
    part, column = variables.by_name(role, (), lengths), variables.given(role)[1]
    if part is None and len(variables.parts) == 1:
        part = variables.parts[0]
    if part is None:
        found = variables.vectors(lengths) or variables.vectors(None)
        if len(found) != 1 or column is not None:
            raise variables.ambiguity_error(role, found)
        part = found[0]
    return [pick_vector(reading, role, column) for reading in readings_with_column(variables.read(part, role), column)]
