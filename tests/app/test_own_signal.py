"""“Your own” on the Signals page, without a browser."""

import io

import numpy as np
import pytest
from scipy.io import wavfile

from sss_app.signals import own_figures, own_files, own_run, own_view
from sss_app.views import Request
from sss_core.readers import LoadedSignal
from tests.app.visiting import opened, words_of_view

T = np.arange(200)
TONE, NOISE = np.sin(0.9 * T) / 2, np.random.default_rng(0).normal(size=200)


def upload(app, name, data):
    assert not app.file_uploader(key="signal_file").set_value((name, data, "")).run().exception


@pytest.mark.slow
def test_sound_is_thinned_heard_by_its_owner_only_and_gone_after_a_refusal():
    app = opened("signals", signal="own")
    assert "with steady tones" in words_of_view(app) and not app.slider
    upload(app, "mine.wav", own_files.as_wav(TONE, 8000))
    assert "✓ <strong>Filled in 100 of 200" in words_of_view(app) and "true error" in words_of_view(app)
    assert len(app.get("audio")) == 4 and "mine.wav" in app.text[0].value
    assert "Filled in 40 of 200" in words_of_view(app.slider(key="signal_percent").set_value(80).run())
    assert "example.csv" in opened("signals", signal="own").text[0].value

    upload(app, "bad.csv", b"t,*a*,b\n1,2,3\n2,3,4")
    assert "**Column of values**" in app.error[0].value and "*a*" in app.text[0].value
    assert not (words_of_view(app) or app.download_button or app.slider)
    assert "could not be filled" in app.text_input(key="signal_b_name").set_value("b").run().error[0].value

    upload(app, "dates.csv", "".join(f"{day}/1/2024,{TONE[day]}\n" for day in range(1, 13)).encode())
    assert "**Order of dates**" in app.error[0].value
    assert "to 2024-12-01" in app.selectbox(key="signal_day_first").set_value("month first").run().text[0].value

    app.audio_input(key="signal_microphone").set_value(("a.wav", own_files.as_wav(TONE, 16000), "audio/wav")).run()
    assert "Your recording" in app.text[0].value and "✓" in words_of_view(app)


@pytest.mark.parametrize(
    ("values", "percent", "tone", "words"),
    [
        (TONE, 50, "success", "with steady tones"),
        (NOISE.cumsum(), 50, "info", "by linear interpolation.** No basis"),
        (NOISE, 50, "warning", "Do not rely on it"),
        (np.where(T % 2, np.nan, TONE), None, "warning", "every 2 steps"),
        (np.zeros(9), 95, "info", "rough guide"),
    ],
)
def test_the_verdict_follows_the_run(values, percent, tone, words):
    said = own_run.verdict(own_run.run(values, percent))
    assert said[0] == tone and words in said[1]


def test_downloads_keep_known_samples_and_headings_stay_text():
    run = own_run.run(TONE, 50)
    signal = LoadedSignal(TONE, T, (), None, "=1+1", "<b>v")
    heading, *lines = own_files.as_csv(signal, run.result).decode("utf-8-sig").splitlines()
    assert heading == "'=1+1,<b>v,filled"
    assert np.array_equal(np.loadtxt(lines, delimiter=",").T, [T, run.result.values, run.result.filled])
    assert own_figures.filled_signal(signal, run, slice(None)).layout.yaxis.title.text == "&lt;b&gt;v"
    assert own_files.needs_floats(TONE) and not own_files.needs_floats(np.round(TONE * 2**15) / 2**15)
    assert np.allclose(wavfile.read(io.BytesIO(own_files.as_wav(TONE * 3, 8000, exact=True)))[1], TONE * 3)


def test_a_long_signal_opens_at_its_gap_and_its_slider_moves_the_stretch_shown():
    values = np.sin(0.2 * np.arange(900))
    values[600:610] = np.nan
    signal = LoadedSignal(values, None, (), None, "", "")
    view, filled = own_view.view_of(signal), own_view.FilledSignal(signal, own_run.run(values, None))
    assert list(view.parameters) == ["signal_start"]
    for query, first in (({}, 486), ({"signal_start": "661"}, 661)):
        times = view.compute(Request(view.parse(query), upload=filled)).panels[0].figure.data[0].x
        assert (times[0], len(times)) == (first, 240)
