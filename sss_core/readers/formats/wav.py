"""WAV files: integers of any depth, floats, µ-law, A-law and ADPCM, read as one channel."""

from typing import Literal, NamedTuple

import numpy as np

from ..errors import ReadError, decoding
from ..guard import Guard
from .converters import convert

_FASTEST_RATE = 10_000_000
_FIRST_CHUNK, _CHUNK_HEADER, _MOST_CHUNKS = 12, 8, 1000
_UNKNOWN_SIZE = 0xFFFFFFFF


class Sound(NamedTuple):
    values: np.ndarray  # Full scale is 1.
    rate: int
    notes: tuple[str, ...]


def is_wav(data: bytes) -> bool:
    return data[:4] in (b"RIFF", b"RIFX", b"RF64") and data[8:12] == b"WAVE"


def read_wav(data: bytes, guard: Guard, most: int) -> Sound:
    """Read at most `most` samples."""
    data, remarks = (data, []) if data.startswith(b"RF64") else _with_true_length(data)
    with decoding(guard.where, "a WAV file", "Save it as uncompressed (PCM) WAV."):
        channels, rate, frames = convert("wav_file", data, guard, "Save fewer channels.", most)
        if not 0 < rate <= _FASTEST_RATE:
            raise ValueError(f"its rate is {rate:,} Hz")
    if not channels.size:
        raise ReadError(f"{guard.where} holds no sound. Record it again.")
    guard.check_entries(channels.size)
    notes = [f"WAV, {frames / rate:.3g} s at {rate:,} Hz.", *remarks]
    with np.errstate(all="ignore"):
        values, powers = channels.mean(axis=1), np.nansum(channels**2, axis=0)
        if len(powers) > 1 and np.nansum(values**2) < 0.01 * powers.mean():
            values = channels[:, powers.argmax()]
            notes.append(f"Its channels cancel, so channel {powers.argmax() + 1} was taken.")
        elif len(powers) > 1:
            notes.append(f"Its {len(powers)} channels were averaged.")
    return Sound(values, rate, tuple(notes))


def _with_true_length(data: bytes) -> tuple[bytes, list[str]]:
    """Compare the sound's declared length with the file's. Return the file, mended if need be, and any note.

    A recorder that writes to a pipe, or that is stopped early, never goes back to fill in the length.
    """
    order: Literal["big", "little"] = "big" if data.startswith(b"RIFX") else "little"
    start = _FIRST_CHUNK + _CHUNK_HEADER
    for _ in range(_MOST_CHUNKS):
        name, size = data[start - _CHUNK_HEADER : start - 4], int.from_bytes(data[start - 4 : start], order)
        if name == b"data":
            break
        start += size + size % 2 + _CHUNK_HEADER
    else:
        return data, []
    # If the whole file's length was filled in, an empty sound is really empty, and what follows it is metadata.
    is_finished = int.from_bytes(data[4:8], order) + _CHUNK_HEADER == len(data)
    if size == _UNKNOWN_SIZE or (size == 0 and not is_finished):
        whole, sound = (min(len(data) - before, _UNKNOWN_SIZE).to_bytes(4, order) for before in (_CHUNK_HEADER, start))
        mended = b"".join([data[:4], whole, data[_CHUNK_HEADER : start - 4], sound, data[start:]])
        return mended, ["Its header gives no length, so it was read to the end."]
    return data, ["The file ends sooner than its header says."] if start + size > len(data) else []
