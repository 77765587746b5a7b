"""A signal as its file holds it."""

from dataclasses import dataclass, replace

import numpy as np

from ...printing import Brief

KINDS = "Use CSV or plain text, a workbook, .npy or WAV."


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
