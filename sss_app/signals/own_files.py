"""The filled signal as CSV and as WAV."""

import io

import numpy as np
import pandas as pd
from scipy.io import wavfile

from sss_core.linalg.arrays import Array
from sss_core.readers import LoadedSignal
from sss_core.signals import Filled

from ..ui.tables import csv_text
from .own_figures import axis_of


def as_csv(signal: LoadedSignal, result: Filled) -> bytes:
    times, time_name = axis_of(signal)
    table = pd.DataFrame({0: times, 1: result.values, 2: result.filled.astype(int)})
    header = csv_text([(time_name, signal.value_name or "value", "filled")], "\n")
    return (header + table.to_csv(index=False, header=False, lineterminator="\n")).encode()


def as_wav(values: Array, rate: int, exact: bool = False) -> bytes:
    """Return a WAV file of 16-bit samples, which every browser plays, or of floats if `exact` is set."""
    file = io.BytesIO()
    with np.errstate(over="ignore"):
        stored = values.astype(np.float32) if exact else np.clip(np.round(values * 2**15), -(2**15), 2**15 - 1)
    wavfile.write(file, rate, stored if exact else stored.astype(np.int16))
    return file.getvalue()


def needs_floats(known: Array) -> bool:
    """Whether 16 bits would round or clip a known sample."""
    return bool(np.abs(known).max() > 1 or known.max() == 1 or (known * 2**15 % 1).any())
