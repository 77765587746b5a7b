"""Find a sinogram's angles: in a file of their own, or among the scan's arrays."""

import glob
import math
import re
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from ..array_file import ArrayFile, last_name
from ..errors import ReadError, listing, quote, shorten
from ..parts import Part

# The best names come first. "arr_1" is the second array of numpy.savez(file, sinogram, angles).
_NAMES = (
    "angles",
    "theta",
    "(?!.*(white|dark|flat)).*(angle|theta).*",
    "angs?|phi|omega|tilts?|deg(ree)?s?|θ",
    "arr_[01]",
)


def file_beside(path: Path) -> Path | None:
    """Return the one file that is named as the angles of `path`, such as scan_angles.txt beside scan.tif."""
    pattern = re.compile(rf"{re.escape(path.stem)}(?i:[._-](angles|theta)(\.\w+)?|\.(raw)?tlt)")
    found = [other for other in path.parent.glob(f"{glob.escape(path.stem)}*") if pattern.fullmatch(other.name)]
    return found[0] if len(found) == 1 else None


def part_by_name(file: ArrayFile, sides: Sequence[int]) -> Part | None:
    """Return the vector whose name says that it holds the angles. With a less usual name, its length must fit too."""
    for rank, pattern in enumerate(_NAMES):
        named = [part for part in file.parts if re.fullmatch(pattern, last_name(part))]
        found = [part for part in named if _length(part) in sides]
        if not found and rank < 2:
            found = [part for part in named if part.shape is None or _length(part) > 1]
        if len(found) > 1:
            found = [part for part in found if part.name in (pattern, f"exchange/{pattern}")] or found
        if len(found) > 1:
            names = listing([shorten(part.name or "") for part in found])
            raise ReadError(f"{file.name} holds several arrays of angles: {names}. Name one.", "angles_name")
        if found:
            return found[0]
    return None


def unnamed_candidates(file: ArrayFile, sides: Sequence[int]) -> list[str]:
    """Return the names of the vectors that are as long as a side of the scan."""
    return [quote(part.name) for part in file.parts if part.name and _length(part) > 1 and _length(part) in sides]


def _length(part: Part) -> int:
    """Return a vector's length, and 0 for any other part."""
    return max(part.shape) if part.shape and math.prod(part.shape) == max(part.shape) else 0


def read_angles(file: ArrayFile, part: Part, sides: Sequence[int]) -> tuple[np.ndarray, list[str]]:
    """Return the angles with notes on them. Where a table can be read in several ways, the scan's `sides` choose."""
    where = file.guard_of(part).where
    readings = part.read(file.guard_of(part))
    reading = min(readings, key=lambda each: (each.length not in sides, each.length is None, each.is_last_resort))
    if reading.length is None:
        raise ReadError(f"{where} has {reading.values.shape[1]:,} columns. The angles must be one column or one row.")
    angles, notes = reading.flat, []
    if np.iscomplexobj(angles) and not angles.imag.any():
        angles = angles.real
    if reading.is_table and len(angles) not in sides and len(angles) - 1 in sides and _starts_with_heading(angles):
        angles = angles[1:]
        notes.append(f"The first line of {where}, 0, is taken as the heading that pandas writes.")
    if part.attributes.get("units", "").lower().startswith("rad"):
        angles = np.degrees(angles)
        notes.append("The file gives its angles in radians.")
    return angles, notes


def _starts_with_heading(angles: np.ndarray) -> bool:
    """Whether a first 0 is out of step with what follows. In 0, 7.5, …, 180 it is an angle, and one is too many."""
    return len(angles) > 2 and angles[0] == 0 and not np.isclose(angles[1], angles[2] - angles[1], rtol=0.2)
