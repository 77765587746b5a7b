"""HDF5 files. A child process lists the datasets, and reads only the parts that are asked for."""

import math
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import numpy as np

from ..errors import ReadError, decoding, quote
from ..guard import MOST_VARIABLES, Guard
from ..parts import Index, Part, stored_part
from .converters import convert

_MAGIC = b"\x89HDF\r\n\x1a\n"


@dataclass(frozen=True)
class Member:
    path: str
    shape: tuple[int, ...] | None = None  # None unless it is a dataset of numbers.
    is_group: bool = False
    attributes: dict[str, str] = field(default_factory=dict)
    fault: str | None = None  # Why it cannot be read.


@dataclass(frozen=True)
class Hdf5File:
    content: bytes | str  # The file's bytes, or its path.
    guard: Guard
    kind: str = "an HDF5 file"
    advice: str = "Save only what is needed in a new file."

    def members(self) -> list[Member]:
        found = self._ask(MOST_VARIABLES if self.guard.limits else math.inf)
        self.guard.check_variables(len(found))
        return [Member(**member) for member in found]

    def read(self, members: list[Member], index: Index = ()) -> list[np.ndarray]:
        for member in members:
            if member.fault:
                raise ReadError(f"{self.guard.where}, {quote(member.path)} {member.fault}")
        return self._ask([(member.path, index) for member in members])

    def _ask(self, request: Any) -> list[Any]:
        with decoding(self.guard.where, self.kind, self.advice):
            return convert("hdf5_file", self.content, self.guard, self.advice, request)


def is_hdf5(head: bytes) -> bool:
    """The signature may follow a block of the writer's own, of 512 bytes or a power of two more."""
    return any(head.startswith(_MAGIC, start) for start in (0, 512, 1024, 2048))


def hdf5_parts(content: bytes | str, guard: Guard) -> list[Part]:
    file = Hdf5File(content, guard)

    def load(member: Member, index: Index) -> np.ndarray:
        if member.shape is None and not member.fault:
            raise ReadError(f"{guard.where}, {quote(member.path)} is not an array of numbers. Choose another one.")
        return file.read([member], index)[0]

    return [
        stored_part(member.path, member.shape, partial(load, member), "HDF5 file.", member.attributes)
        for member in file.members()
        if not member.is_group
    ]
