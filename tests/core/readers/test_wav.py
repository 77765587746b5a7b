"""WAV files of every kind, whole or unfinished."""

import io
import wave

import numpy as np
import pytest
import soundfile
from scipy.io import wavfile

from sss_core.limits import Limits
from sss_core.readers import ReadError
from tests.core.readers.test_signal import read, saved

pytestmark = pytest.mark.slow  # Each file is decoded in a process of its own.

SOUND = np.sin(np.arange(100) / 3) / 2


def recorded(sound=SOUND, subtype="PCM_16", **kind):
    return saved(lambda file: soundfile.write(file, sound, 8000, subtype, **{"format": "WAV"} | kind))


@pytest.mark.parametrize(
    ("kind", "scale", "zero", "gains"),
    [("u1", 128, 128, [1]), ("i2", 2**15, 0, [1.5, 0.5]), ("i8", 2**63, 0, [1]), ("f4", 1, 0, [1, -0.99])],
)
def test_wav_of_every_type(kind, scale, zero, gains):
    signal = read(saved(lambda file: wavfile.write(file, 8000, (np.outer(SOUND, gains) * scale + zero).astype(kind))))
    assert signal.rate == 8000 and np.allclose(signal.values, SOUND, atol=0.01)


def test_24_bits_shortening_and_limits():
    file = io.BytesIO()
    with wave.open(file, "wb") as sound:
        sound.setparams((1, 3, 8000, 0, "NONE", ""))
        sound.writeframes(b"".join(int(value * 2**23).to_bytes(3, "little", signed=True) for value in SOUND))
    for content in (file.getvalue(), "\n".join(map(str, SOUND))):
        assert "Shortened" not in read(content).notes[-1]
        short = read(content, most=60)
        assert np.allclose(short.values, SOUND[:60], atol=1e-6) and "Shortened to the first 60" in short.notes[-1]
        with pytest.raises(ReadError, match="too large"):
            read(content, limits=Limits(upload_bytes=100))


@pytest.mark.parametrize(
    "kind", [{"subtype": "ULAW"}, {"subtype": "MS_ADPCM"}, {"format": "RF64"}, {"format": "WAVEX"}, {"endian": "BIG"}]
)
def test_variants(kind):
    assert np.allclose(read(recorded(**kind)).values[:100], SOUND, atol=0.03)


@pytest.mark.parametrize("length", [b"\0\0\0\0", b"\xff\xff\xff\xff"])
def test_a_stream_with_no_length_is_read_to_its_end(length):
    data = recorded()
    signal = read(data[:4] + length + data[8:40] + length + data[44:])
    assert np.allclose(signal.values, SOUND, atol=1e-4) and "gives no length" in signal.notes[1]


def test_a_file_cut_within_a_frame_gives_its_whole_frames():
    signal = read(recorded(np.c_[SOUND, SOUND])[:-2])
    assert np.allclose(signal.values, SOUND[:99], atol=1e-4) and "ends sooner" in signal.notes[1]


def test_a_file_with_no_sound_says_so():
    with pytest.raises(ReadError, match="holds no sound"):
        read(recorded(SOUND[:0]))
