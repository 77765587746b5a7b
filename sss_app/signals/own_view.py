"""The view of a visitor's own signal, with its gaps filled in."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from sss_core.readers import LoadedSignal

from ..views import Chart, Download, Request, Scene, Slider, View
from . import own_figures, own_files, own_run

_MARKS = {"success": "✓ ", "info": "", "warning": "⚠ "}
_HOW_IT_IS_SCORED = (
    "Known samples were hidden, singly or in runs like the real gaps, and each method predicted them from the "
    "rest. An error is the RMS miss as a share of the signal's standard deviation. Each basis is fitted by "
    "iterative thresholding; short tones last the number of samples shown, and can follow a changing pitch."
)
_PERCENT = Slider("signal_percent", "Share kept", 5, 95, step=5, default=50, unit="%", main=True)
_START = Slider("signal_start", "First sample shown", 1, 2**18, default=1, main=True)


class FilledSignal(NamedTuple):
    """What the view takes as its upload."""

    signal: LoadedSignal
    run: own_run.Run


def compute(request: Request) -> Scene:
    signal, run = request.upload
    tone, finding = own_run.verdict(run)
    if shortened := next((note for note in reversed(signal.notes) if note.startswith("Shortened")), None):
        finding += f" {shortened}"
    start, width = request.values.get(_START.name, 1) - 1, own_figures.first_window(signal)[1]
    filled = own_figures.filled_signal(signal, run, slice(start, start + width))
    errors = own_figures.held_back_errors(run)
    panels = [
        Chart("filled", filled, "The known samples, and those that were filled in", width=8),
        Chart("held_back", errors, "The error of each basis and of interpolation", width=4),
    ]
    return Scene(panels, _MARKS[tone] + finding, credit=_HOW_IT_IS_SCORED, downloads=_downloads(signal, run))


def view_of(signal: LoadedSignal) -> View:
    """Return the view with the sliders that this signal needs: one if it is long, and one if it has no gaps."""
    controls, count = [], len(signal.values)
    if not np.isnan(signal.values).any():
        controls.append(replace(_PERCENT, label=f"Nothing is missing, so keep this share of the {count:,} samples"))
    start, width = own_figures.first_window(signal)
    if width < count:
        label, last = f"Show {width:,} samples, starting at", count - width + 1
        controls.append(replace(_START, label=label, most=last, default=start + 1))
    return replace(VIEW, controls=controls)


def _downloads(signal: LoadedSignal, run: own_run.Run) -> list[Download]:
    result = run.result
    downloads = [Download("The signal as CSV", "filled.csv", "text/csv", lambda: own_files.as_csv(signal, result))]
    if rate := signal.rate:
        exact = own_files.needs_floats(result.values[~result.filled])
        downloads.append(
            Download(
                "The signal as WAV", "filled.wav", "audio/wav", lambda: own_files.as_wav(result.values, rate, exact)
            )
        )
    return downloads


VIEW = View(
    "signals",
    "Signals: your own",
    [_PERCENT, _START],
    compute,
    selector={"signal": "own"},
    needs_upload=lambda _: True,
)
