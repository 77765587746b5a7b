"""A signal from a WAV file or a NumPy array."""

import io
import warnings

import numpy as np

from ...limits import Limits
from ..array import read_array
from ..errors import ReadError, decoding, dimensions
from ..guard import Guard
from ..source import Source
from .loaded import LoadedSignal

_FASTEST_RATE = 10_000_000


def is_wav(data: bytes) -> bool:
    return data[:4] in (b"RIFF", b"RIFX", b"RF64") and data[8:12] == b"WAVE"


def read_wav(data: bytes, guard: Guard, most: int) -> LoadedSignal:
    """Read a WAV file as one channel, scaled so that full scale is 1."""
    from scipy.io import wavfile  # slow to load

    with decoding(guard.where, "a WAV file", "Save it as uncompressed (PCM) WAV."), warnings.catch_warnings():
        # SciPy warns of metadata chunks and of a file that ends early. Neither stops the reading.
        warnings.simplefilter("ignore", wavfile.WavFileWarning)
        rate, stored = wavfile.read(io.BytesIO(data))
        if not 0 < rate <= _FASTEST_RATE:
            raise ValueError(f"its rate is {rate:,} Hz")
    if not stored.size:
        raise ReadError(f"{guard.where} holds no sound. Record it again.")
    channels = stored.reshape(len(stored), -1)[: most + 1]
    guard.check_entries(channels.size)
    notes = [f"WAV, {len(stored) / rate:.3g} s at {rate:,} Hz."]
    if data.startswith(b"RIFF") and len(data) + 1 < int.from_bytes(data[4:8], "little") + 8:
        notes.append("The file ends sooner than its header says.")
    with np.errstate(all="ignore"):
        sound = channels.astype(float)
        # Scale integers to ±1. SciPy puts samples of any depth in the high bits, and 8-bit samples are unsigned.
        if stored.dtype.kind != "f":
            sound = sound / 2 ** (8 * stored.dtype.itemsize - 1) - (stored.dtype.kind == "u")
        values, powers = sound.mean(axis=1), np.nansum(sound**2, axis=0)
        if len(powers) > 1 and np.nansum(values**2) < 0.01 * powers.mean():
            values = sound[:, powers.argmax()]
            notes.append(f"Its channels cancel, so channel {powers.argmax() + 1} was taken.")
        elif len(powers) > 1:
            notes.append(f"Its {len(powers)} channels were averaged.")
    return LoadedSignal(values, None, tuple(notes), rate)


def read_npy(source: Source, limits: Limits | None) -> LoadedSignal:
    array = read_array(source, limits)
    if np.iscomplexobj(array):
        raise ReadError(f"{source.name} holds complex numbers. Save the real and the imaginary part one at a time.")
    if array.ndim == 1:
        return LoadedSignal(array, None, ("NumPy .npy file.",))
    if array.ndim != 2 or 2 not in array.shape:
        raise ReadError(
            f"{source.name} is {dimensions(array.shape or (1, 1))}. Save one row or column of values, or two with the "
            "times first."
        )
    (times, values), noun = (array.T, "column") if array.shape[1] == 2 else (array, "row")
    return LoadedSignal(values, times, (f"NumPy .npy file: times in the first {noun}, values in the second.",))
