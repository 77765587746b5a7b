"""A run as the player reads it: JSON, with its arrays in base64."""

import base64
import hashlib
from dataclasses import replace
from typing import Any

import numpy as np

from sss_core.arrays import Array

from ..methods import ADAPTIVE_CREDIT, LOOKS
from . import scoreboard
from .presets import PRESETS, position_of
from .runs import PLAYED, Run, Track
from .verdict import verdict

_ZOOM_ITERATIONS = 40
_CURVES = ("residual", "solve_residual", "rho", "cost", "eta")


def payload(run: Run) -> dict[str, Any]:
    settings, scores = run.settings, scoreboard.scores(run)
    position = position_of(settings)
    preset = None if position is None else PRESETS[position]
    identity = repr(replace(settings, stage=False, loop=False))
    return {
        "id": hashlib.sha256(identity.encode()).hexdigest()[:12],
        "setting": f"N = {settings.n:,} · K = {settings.k:,} · M = {settings.m:,} · σ = {settings.sigma:g}",
        "lesson": preset.lesson if preset else "",
        "focus": preset.plot if preset else "",
        "n": settings.n,
        "k": settings.k,
        "noiseLevel": settings.m * settings.sigma**2,
        "looks": {name: look._asdict() for name, look in LOOKS.items()},
        "truth": _spikes(run.truth),
        "refit": _spikes(scores["sss_refit"].x) if "sss_refit" in scores else None,
        "lost": _spikes(run.truth * (scores["sss"].x == 0)) if scores["sss"].spikes.missed else None,
        "tracks": {method: _track(track) for method, track in run.tracks.items() if method in PLAYED},
        "zoom": teeth_window(run.tracks["sss"].result.trace.cost),
        "verdict": verdict(run, scores),
        "header": scoreboard.HEADER,
        "scores": [[method, *score.cells()] for method, score in scores.items()],
        "footnote": _footnote(run),
    }


def teeth_window(cost: Array | None) -> list[int]:
    """The first and last iteration of the stretch where the cost both rises often and trends down."""
    if cost is None or len(cost) <= _ZOOM_ITERATIONS + 1:
        return [1, max(0 if cost is None else len(cost), 2)]
    windows = np.lib.stride_tricks.sliding_window_view(cost, _ZOOM_ITERATIONS + 1)
    height = np.maximum(np.ptp(windows, axis=1), 1e-300)
    # The upper quartile of the rises is large only when there are many teeth, not one jump.
    teeth = np.quantile(np.maximum(np.diff(windows), 0), 0.75, axis=1) / height
    fall = np.clip((windows[:, :10].mean(axis=1) - windows[:, -10:].mean(axis=1)) / height, 0.01, 0.4)
    first = int(np.argmax(teeth * fall)) + 1
    return [first, first + _ZOOM_ITERATIONS]


def _footnote(run: Run) -> str:
    note = "Error is ‖x̂ − x‖/‖x‖. ŝ/s compares s(x) = ‖x‖₁²/‖x‖₂² of the estimate and the truth; 1 is ideal."
    if "adaptive" not in run.tracks:
        return note
    result = run.tracks["adaptive"].result
    doubt = "" if result.converged else ", and reports that it did not converge"
    return f"{note} {ADAPTIVE_CREDIT} It estimates K = {result.k_estimate} and σ = {result.sigma_estimate:.2g}{doubt}."


def _track(track: Track) -> dict[str, Any]:
    trace, frames = track.result.trace, track.frames
    return {
        "curves": {name: _packed(curve, "<f4") for name in _CURVES if (curve := getattr(trace, name)) is not None},
        "iterations": frames.iterations.tolist(),
        "ends": frames.ends.tolist(),
        "positions": _packed(frames.positions, "<u2"),
        "values": _packed(frames.values, "<f4"),
    }


def _spikes(x: Array) -> dict[str, str]:
    positions = np.flatnonzero(x)
    return {"positions": _packed(positions, "<u2"), "values": _packed(x[positions], "<f4")}


def _packed(values: Array, dtype: str) -> str:
    return base64.b64encode(np.clip(values * 1.0, -1e38, 1e38).astype(dtype).tobytes()).decode()
