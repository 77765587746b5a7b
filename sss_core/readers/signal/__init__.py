"""Read one signal, with its gaps and times, from a table, an array or a WAV file."""

import sys
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from ...limits import Limits
from ...printing import Brief
from ..errors import ReadError, listing, quote
from ..formats import open_parts
from ..formats.wav import is_wav, read_wav
from ..guard import Guard
from ..options import ReadOptions
from ..parts import Part, Reading
from ..source import Source
from ..tables.rows import NoNumbersError
from .arrays import read_arrays
from .summer_time import through_clock_changes

__all__ = ["LoadedSignal", "read_signal"]

_DETECT_ALL = ReadOptions()
_OTHER_SOUND = (b"ID3", b"\xff\xfb", b"\xff\xf3", b"OggS", b"fLaC\0", b"FORM\0", b"\x1aE\xdf\xa3")


@dataclass(frozen=True, eq=False, repr=False)
class LoadedSignal(Brief):
    values: np.ndarray
    times: np.ndarray | None  # numbers or dates
    notes: tuple[str, ...]
    rate: int | None = None  # samples a second, for sound
    time_name: str = ""
    value_name: str = ""

    def first(self, most: int) -> "LoadedSignal":
        if len(self.values) <= most:
            return self
        seconds = f", which is {most / self.rate:.1f} s" if self.rate else ""
        notes = (*self.notes, f"Shortened to the first {most:,} samples{seconds}.")
        times = None if self.times is None else self.times[:most].copy()
        return replace(self, values=self.values[:most].copy(), times=times, notes=notes)


def read_signal(
    source: Source, options: ReadOptions = _DETECT_ALL, limits: Limits | None = None, most: int = sys.maxsize // 2
) -> LoadedSignal:
    """Read the first `most` samples of a signal, with NaN where one is missing. Raises only `ReadError`.

    Among the `options`, `b_name` is the column or the array of values, and `day_first` settles dates like 01/02/2024.
    """
    data, guard = source.data, Guard(source.name, limits, allows_gaps=True, most_samples=most)
    guard.check_bytes(len(data))
    if is_wav(data):
        sound = read_wav(data, guard, most + 1)
        return LoadedSignal(sound.values, None, sound.notes, sound.rate).first(most)
    if data.startswith(_OTHER_SOUND) or data[4:9] == b"ftypM":
        raise ReadError(f"{source.name} is sound, but not a kind that is read. Save it as WAV.")
    # A name with a dot in it makes the MATLAB and Octave readers open structs, whatever else the file holds.
    parts = open_parts(source, replace(options, a_name="."), guard)
    if parts and parts[0].is_sheet:
        reading = _read_sheet(parts, options.sheet, guard)
    elif parts and parts[0].is_text:
        reading = _one_reading(parts[0].read(guard))
    else:
        reading = read_arrays(parts, options.b_name, guard)
    values, times, notes = reading.flat, reading.times, reading.notes
    if times is not None and not any("turned to UTC" in note for note in notes):
        times, changes = through_clock_changes(times, values)
        notes += tuple(changes)
    return LoadedSignal(values, times, notes, None, reading.time_name, "".join(reading.column_names or [])).first(most)


def _read_sheet(sheets: list[Part], wanted: str | None, guard: Guard) -> Reading:
    """Read the sheet that is `wanted`, or else the first that holds numbers."""
    names = listing([quote(sheet.name or "") for sheet in sheets])
    chosen = [sheet for sheet in sheets if wanted in (None, "", sheet.name)]
    if not chosen:
        raise ReadError(f"{guard.where} has nothing in a sheet {quote(wanted or '')}. Give one of {names}.", "sheet")

    def read(sheet: Part) -> Reading:
        name = quote(sheet.name or "")
        return sheet.read(guard.within(f"sheet {name}"))[0].with_notes(f"The sheet is {name}, of {names}.")

    for sheet in chosen[:-1]:
        with suppress(NoNumbersError):
            return read(sheet)
    return read(chosen[-1]) if len(sheets) > 1 else chosen[0].read(guard)[0]


def _one_reading(readings: list[Reading]) -> Reading:
    """Choose between a comma as the separator and as the decimal mark, if the text can be read with both."""
    if len(readings) == 1:
        return readings[0]
    pairs, single = sorted(readings, key=lambda reading: "commas" not in reading.choices["delimiter"])
    if single.times is not None:  # Spaces separate the times from the values, unless the spaces are within dates.
        return pairs if pairs.times is not None else single
    if pairs.times is not None and pairs.times.dtype.kind == "M":
        return pairs
    if pairs.times is not None and 2 * len(np.unique(pairs.times)) <= len(pairs.times):  # Times would not repeat so.
        return single
    example = quote(f"{single.flat[~np.isnan(single.flat)][0]:.15g}".replace(".", ","))
    raise ReadError(
        f"{single.where}: {example} may be one number with a decimal comma, or a time and a value. "
        "Set the decimal mark: a comma for the first, a point for the second.",
        "decimal",
    )
