"""Find A, b and x among the variables or sheets of one file."""

import math
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace

from ...limits import Limits
from ..errors import ReadError, dimensions, listing, quote
from ..formats import open_parts
from ..guard import Guard
from ..names import MATRIX_NAMES, MEASUREMENT_NAMES, TRUTH_NAMES, is_one_of
from ..options import ReadOptions
from ..parts import Part, Reading
from ..preview import Grid
from ..source import Source
from ..tables.rows import CellError, NoNumbersError
from .columns import without_columns

_USUAL_NAMES = {"A": MATRIX_NAMES, "b": MEASUREMENT_NAMES, "x": TRUTH_NAMES}
_MOST_SHEETS_TO_MEASURE = 8


class Variables:
    def __init__(
        self, source: Source, options: dict[str, ReadOptions], limits: Limits | None, seen: dict[str, Grid]
    ) -> None:
        """Open the file and list its parts.

        `options` maps roles ("A", "b" or "x") to options. The first entry is the role that the file was given for, and
        applies to the whole file. The others give only the lines and columns of their own tables. Each role's table is
        stored in `seen` as it is read, for the previews.
        """
        self._role, self.options = next(iter(options.items()))
        self._options_of, self._seen = options, seen
        self._guard = Guard(source.name, limits)
        self.parts = open_parts(source, self.options, self._guard)
        if not self.parts:
            raise ReadError(f"{source.name} holds no variables or sheets. Save it again with A and b.")
        self.is_workbook = self.parts[0].is_sheet
        self._noun = "sheet" if self.is_workbook else "variable"
        self._read: dict[tuple[str | None, str], list[Reading]] = {}
        if self.is_workbook and (sheet := self.options.sheet) is not None:
            self.parts = [self._find(sheet) or self._missing(sheet, "sheet")]

    def read(self, part: Part, role: str) -> list[Reading]:
        with self._recording_failure(part, role):
            readings = self._readings(part, role)
        self._seen[role] = min(readings, key=lambda reading: reading.is_last_resort).grid
        return readings

    @contextmanager
    def _recording_failure(self, part: Part, role: str) -> Iterator[None]:
        """If reading fails, store the table so far for the preview, and record whose options the error is about."""
        try:
            yield
        except ReadError as error:
            if error.grid:
                self._seen[role] = replace(error.grid, part=part.name)
            if error.option in ("lines", "leave_out"):
                error.file = role.lower()
            raise

    def _readings(self, part: Part, role: str) -> list[Reading]:
        if (part.name, role) not in self._read:
            guard = replace(self._guard, holds_matrix=role == "A", transpose=self.options.transpose)
            guard = guard if part.name is None else guard.within(f"{self._noun} {quote(part.name)}")
            own = self._options_of.get(role, ReadOptions())
            options = replace(self.options, lines=own.lines, leave_out=own.leave_out)
            readings = part.read_with(options, guard) if part.read_with else part.read(guard)
            if own.lines and not readings[0].is_table:
                raise ReadError(f"{guard.where} is an array, with no lines to choose from. Give no range.", "lines")
            readings = [without_columns(reading, own.leave_out) for reading in readings]
            self._read[part.name, role] = [replace(r, grid=replace(r.grid, part=part.name)) for r in readings]
        return self._read[part.name, role]

    def _read_for_any_role(self, part: Part) -> list[Reading]:
        """Read a sheet whose role is not known yet, trying the lines and columns that were chosen for each role."""
        for role in [role for role, options in self._options_of.items() if options.lines or options.leave_out]:
            with suppress(CellError):
                return self._readings(part, role)
        try:
            return self._readings(part, "any")
        except NoNumbersError:
            raise
        except ReadError:
            with self._recording_failure(part, "b" if self._role == "A" and "A" in self._seen else self._role):
                raise

    def given(self, role: str) -> tuple[Part | None, str | None]:
        """Return the part and the column that the user named for this role, as "Y", "2" or "Y:2"."""
        name = {"A": self.options.a_name, "b": self.options.b_name, "x": self.options.x_name}[role]
        if name is None or self.parts[0].name is None:
            return None, name
        if part := self._find(name):
            return part, None
        before, colon, column = name.rpartition(":")
        if role != "A" and colon and (part := self._find(before)):
            return part, column
        if role == "A" or not (self.is_workbook or name.isdecimal()):
            self._missing(name, _option(role))
        return None, name

    def usual(self, role: str, taken: tuple[Part, ...] = (), lengths: Collection[int] = ()) -> list[Part]:
        """Return the parts with a usual name for this role. Each rule narrows the list, unless it would leave none."""
        found = [p for p in self.parts if p not in taken and is_one_of(_field(p), _USUAL_NAMES[role])]
        # A single number named a or b is a parameter, unless there is nothing else.
        found = [part for part in found if not self._is_scalar(part)] or (found if len(self.parts) < 4 else [])
        rules: list[Callable[[Part], bool]] = [
            lambda p: p.shape is None or any(side in lengths for side in p.shape),
            lambda p: p.shape is None or (role == "A") == (math.prod(p.shape) > max(p.shape, default=1)),
            lambda p: p.name == _field(p),
            lambda p: _field(p) == "A" or "tru" in _field(p).lower(),
        ]
        for rule in rules:
            found = list(filter(rule, found)) or found
        return found

    def by_name(self, role: str, taken: tuple[Part, ...] = (), lengths: Collection[int] = ()) -> Part | None:
        """Return the part that the user named, or else the one with a usual name for this role."""
        if part := self.given(role)[0]:
            return part
        found = self.usual(role, taken, lengths)
        if len(found) > 1:
            raise self.ambiguity_error(role, found)
        return found[0] if found else None

    def matrix(self) -> Part:
        if part := self.by_name("A"):
            return part
        if len(self.parts) == 1:
            return self.parts[0]
        found = [part for part in self.parts if sum(side > 1 for side in self._shape(part) or ()) == 2]
        if len(found) != 1:
            raise self.ambiguity_error("A", found)
        return found[0]

    def vectors(self, lengths: set[int] | None, taken: tuple[Part, ...] = ()) -> list[Part]:
        """Return the parts that are one row or column with one of these lengths. With None, any length will do."""
        shapes = [(part, self._shape(part)) for part in self.parts if part not in taken]
        return [
            part
            for part, shape in shapes
            if shape and math.prod(shape) == max(shape) and (lengths is None or self._fits(part, lengths))
        ]

    def ambiguity_error(self, role: str, found: list[Part]) -> ReadError:
        if found:
            problem = f"more than one {self._noun} could be {role}: {self._describe(found)}"
        else:
            problem = f"no {self._noun} looks like {role}. It holds {self._describe(self.parts)}"
        advice = f"Say which is {role}"
        if not self.is_workbook and not found:
            advice += ", or save A and b as numeric variables of their own, outside any table or cell array"
        return ReadError(f"{self._guard.where}: {problem}. {advice}.", _option(role))

    def _fits(self, part: Part, lengths: set[int]) -> bool:
        if part.is_sheet:
            return any(reading.length in lengths for reading in self._read_for_any_role(part))
        return math.prod(part.shape or ()) in lengths

    def _is_scalar(self, part: Part) -> bool:
        return part.shape is not None and math.prod(part.shape) == 1

    def _shape(self, part: Part) -> tuple[int, ...] | None:
        if not part.is_sheet or len(self.parts) > _MOST_SHEETS_TO_MEASURE:
            return part.shape
        try:
            shapes = [reading.values.shape for reading in self._read_for_any_role(part)]
        except NoNumbersError:
            return None  # Skip a sheet of remarks. A table with a bad cell still raises its error.
        return tuple(min(shapes, key=math.prod))

    def _find(self, name: str) -> Part | None:
        exact = [part for part in self.parts if part.name == name]
        loose = [part for part in self.parts if (part.name or "").strip().lower() == name.strip().lower()]
        fields = [part for part in self.parts if _field(part) == name and not name.isdecimal()]
        only_field = fields if len(fields) == 1 else []
        return next(iter(exact or loose or only_field), None)

    def _missing(self, name: str, option: str) -> Part:
        known = self._describe(self.parts)
        raise ReadError(f"{self._guard.where} has no {self._noun} {quote(name)}. Choose from {known}.", option)

    def _describe(self, parts: list[Part]) -> str:
        return listing([quote(p.name or "") + (f" ({dimensions(p.shape)})" if p.shape else "") for p in parts])


def _field(part: Part) -> str:
    """Return a part's name without its struct: "A" for "Problem.A"."""
    return (part.name or "") if part.is_sheet else (part.name or "").rpartition(".")[2]


def _option(role: str) -> str:
    return f"{role.lower()}_name"
