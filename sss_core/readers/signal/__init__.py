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
    """A signal from a file, as `read_signal` returns it.

    Attributes
    ----------
    values : ndarray
        The samples, with NaN where one is missing.
    times : ndarray or None
        A number or a ``datetime64`` for each sample, if the file has times.
    notes : tuple of str
        Sentences on how the file was read.
    rate : int or None
        For sound, the samples in a second.
    time_name, value_name : str
        The names that the file gives to the times and the values. They are empty if it gives none.

    Examples
    --------
    >>> from sss_core.readers import Source, read_signal
    >>> signal = read_signal(Source("log.csv", b"date,level\\n2024-03-01,1.5\\n2024-03-02,2.5"))
    >>> signal.time_name, signal.value_name, signal.times.dtype.kind
    ('date', 'level', 'M')
    """

    values: np.ndarray
    times: np.ndarray | None
    notes: tuple[str, ...]
    rate: int | None = None
    time_name: str = ""
    value_name: str = ""

    def first(self, most: int) -> "LoadedSignal":
        """Keep only the first samples.

        Parameters
        ----------
        most : int
            The largest number of samples to keep.

        Returns
        -------
        LoadedSignal
            A shorter copy with a note that says so, or this signal itself if it is short enough.

        Examples
        --------
        >>> from sss_core.readers import Source, read_signal
        >>> read_signal(Source("log.json", b"[1.5, 2.5, 0.5, 4.5]")).first(2).values.tolist()
        [1.5, 2.5]
        """
        if len(self.values) <= most:
            return self
        seconds = f", which is {most / self.rate:.1f} s" if self.rate else ""
        notes = (*self.notes, f"Shortened to the first {most:,} samples{seconds}.")
        times = None if self.times is None else self.times[:most].copy()
        return replace(self, values=self.values[:most].copy(), times=times, notes=notes)


def read_signal(
    source: Source, options: ReadOptions = _DETECT_ALL, limits: Limits | None = None, most: int = sys.maxsize // 2
) -> LoadedSignal:
    """Read one signal, with its gaps and its times, ready for `sss_core.signals.fill_in`.

    Parameters
    ----------
    source : Source
        A text table, a workbook, JSON, NumPy, MATLAB or WAV. It holds one column or row of values, or times and values.
        In a table, a row needs at least 8 values. Blank cells, NaN, NA and JSON's null are gaps. The channels of a WAV
        file are averaged. docs/file-formats.md lists the layouts, and the ways in which times may be written.
    options : ReadOptions, optional
        How to read the file. `b_name` picks the column or array of values, and `day_first` settles dates such as
        01/02/2024. By default everything is detected.
    limits : sss_core.limits.Limits, optional
        Caps on the sizes. By default there are none.
    most : int, optional
        Keep only this many samples from the start, with a note. By default all are kept.

    Returns
    -------
    LoadedSignal
        The `values` with NaN in the gaps, their `times`, the `rate` of a sound, and `notes`.

    Raises
    ------
    ReadError
        If the file is damaged or too large, or can be read in two ways. Its `option` names the setting that would
        settle that.

    Examples
    --------
    >>> from sss_core.readers import Source, read_signal
    >>> signal = read_signal(Source("log.csv", b"time,level\\n0,1.5\\n1,\\n2,2.5"))
    >>> signal.values.tolist()
    [1.5, nan, 2.5]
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
