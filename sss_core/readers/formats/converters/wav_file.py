"""Decode a WAV file with libsndfile, and return its first frames with full scale at 1."""

import io
import warnings

import numpy as np
import soundfile


def with_scipy(data: bytes, most_frames: int) -> tuple[np.ndarray, int, int]:
    from scipy.io import wavfile  # slow to load

    with warnings.catch_warnings():
        # SciPy warns of metadata chunks and of a file that ends early. Neither stops the reading.
        warnings.simplefilter("ignore", wavfile.WavFileWarning)
        rate, stored = wavfile.read(io.BytesIO(data))
    sound = stored.reshape(len(stored), -1)[:most_frames].astype(float)
    if stored.dtype.kind != "f":  # SciPy puts samples of any depth in the high bits, and 8-bit samples are unsigned.
        sound = sound / 2 ** (8 * stored.dtype.itemsize - 1) - (stored.dtype.kind == "u")
    return sound, rate, len(stored)


def main(data: bytes, most_frames: int) -> tuple[np.ndarray, int, int]:
    """Return the frames with a column for each channel, the rate, and the number of frames in the whole file."""
    try:
        with soundfile.SoundFile(io.BytesIO(data)) as file:
            return file.read(min(most_frames, file.frames), always_2d=True), file.samplerate, file.frames
    except soundfile.LibsndfileError as error:
        try:  # SciPy writes and reads integers of 64 bits, which libsndfile does not know.
            return with_scipy(data, most_frames)
        except Exception:
            raise ValueError(error.error_string) from None
