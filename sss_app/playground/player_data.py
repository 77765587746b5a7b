"""A run as the player reads it: JSON, with its arrays in base64."""

import base64
import hashlib
from functools import lru_cache
from typing import Any

import numpy as np

from sss_core.linalg.arrays import Array
from sss_core.linalg.isometry import likeness
from sss_core.metrics import EXACT_ERROR, success_bar
from sss_core.problems import COHERENT_MATRICES, make_matrix
from sss_core.readers.errors import count

from ..ui.methods import LOOKS
from ..ui.wording import ADAPTIVE_CREDIT, AMPLITUDE_NAMES, MATRIX_NAMES
from . import scoreboard
from .landmarks import best_iteration, collapse_iteration, teeth_window
from .own_solver import process as own_solver
from .presets import PRESETS, position_of
from .recording import Frame, Recording, frame_of
from .runs import Run, lanes_of, methods_of, truth_of
from .settings import Settings
from .verdict import about_sss, verdict


def identity(settings: Settings) -> str:
    """Return a short name that changes whenever the run does."""
    return hashlib.sha256(repr((settings.without_display_options, own_solver.current())).encode()).hexdigest()[:12]


def partial_payload(settings: Settings, recordings: dict[str, Recording]) -> dict[str, Any]:
    """Return what the player needs to play an unfinished run as far as it has been solved."""
    position = position_of(settings)
    preset = None if position is None else PRESETS[position]
    return _problem(settings) | {
        "lesson": preset.lesson if preset else "",
        "focus": preset.plot if preset else "",
        "noiseLevel": settings.m * settings.sigma**2,
        "looks": _looks(),
        "lanes": lanes_of(settings),
        "scheduled": settings.schedule.iterations,
        "methodRuns": {
            method: _recording(recordings[method]) for method in methods_of(settings) if method in recordings
        },
        "done": False,
    }


def payload(run: Run) -> dict[str, Any]:
    """Return a complete run, with its scores and its verdict."""
    scores, trace = scoreboard.scores(run), run.method_runs["sss"].result.trace
    collapse = collapse_iteration(trace)
    return partial_payload(
        run.settings, {method: method_run.recording for method, method_run in run.method_runs.items()}
    ) | {
        "done": True,
        "faults": _faults(run),
        "refit": _answer(scores["sss_refit"]) if "sss_refit" in scores else None,
        "marks": {"best": best_iteration(trace), "collapse": collapse},
        "zoom": teeth_window(None if trace.cost is None else trace.cost[:collapse]),
        "verdict": verdict(run, scores),
        "account": f"As published, {about_sss(run, scores['sss'])}.",
        "header": scoreboard.HEADER,
        "scores": [[method, *score.cells()] for method, score in scores.items()],
        "footnote": _footnote(run),
        "otherSettings": _other_settings(run.settings),
        "credit": _credit(run),
    }


def outcome(run: Run) -> dict[str, Any]:
    """Return only each method's final answer, for a preview or a step of a sweep. A complete run has a verdict."""
    scores = scoreboard.scores(run)
    answers = {name: _answer(score) for name, score in scores.items()}
    said = verdict(run, scores) if run.is_complete else ""
    return _problem(run.settings) | {"answers": answers, "faults": _faults(run), "verdict": said}


def in_words(settings: Settings) -> str:
    """Describe the setting for an audience that does not know the symbols."""
    noise = f", with noise of σ = {settings.sigma:g}" if settings.sigma else ""
    return f"{count(settings.k, 'spike')} among {settings.n:,} entries, from {count(settings.m, 'measurement')}{noise}"


def _looks() -> dict[str, dict[str, str]]:
    looks = {name: {"label": look.label, "colour": look.colour, "symbol": look.symbol} for name, look in LOOKS.items()}
    if (solver := own_solver.current()) and isinstance(solver.source, bytes):
        looks["own"]["label"] = solver.name
    return looks


def _problem(settings: Settings) -> dict[str, Any]:
    truth = truth_of(settings)
    extras = f" · CoSaMP's k = {settings.k_for_cosamp:,}" if settings.cosamp_k else ""
    if settings.uniform:
        extras += " · uniform Scale"
    if settings.matrix in COHERENT_MATRICES:
        extras += f" · coherence {_coherence(settings.n, settings.m, settings.matrix):.2f}"
    return {
        "id": identity(settings),
        "setting": f"N = {settings.n:,} · K = {settings.k:,} · M = {settings.m:,} · σ = {settings.sigma:g}{extras}",
        "inWords": in_words(settings),
        "n": settings.n,
        "k": settings.k,
        "truth": _entries(frame_of(truth)),
        "exactBelow": EXACT_ERROR,
        "successBelow": success_bar(truth, settings.sigma),
    }


def _faults(run: Run) -> dict[str, str]:
    return {method: method_run.fault for method, method_run in run.method_runs.items() if method_run.fault}


@lru_cache(maxsize=256)
def _coherence(n: int, m: int, matrix: str) -> float:
    """Return the largest correlation between two columns. These matrices are so regular that a sample suffices."""
    return float(likeness(make_matrix(n, m, 0, matrix), sample=100).max())


def _other_settings(settings: Settings) -> str:
    """Return the settings that the player's heading leaves out, for a saved figure."""
    schedule = f"η from {settings.eta_start:,.10g} to {settings.eta_end:,.10g}, ε = {settings.epsilon:g}"
    matrix, amplitudes = MATRIX_NAMES[settings.matrix], AMPLITUDE_NAMES[settings.amplitudes]
    parts = [f"{matrix} matrix", f"{amplitudes} spikes", f"seed {settings.seed}", schedule]
    return " · ".join([*parts, "noise stop"] if settings.noise_stop and settings.sigma else parts)


def _credit(run: Run) -> str:
    credit = "Simulated data. Error is ‖x̂ − x‖/‖x‖. SSS is by Das Gupta, and CoSaMP by Needell and Tropp."
    return f"{credit} {ADAPTIVE_CREDIT}" if "adaptive" in run.method_runs else credit


def _footnote(run: Run) -> str:
    note = "Error is ‖x̂ − x‖/‖x‖, and ✓ means as good as the noise allows. "
    note += "ŝ/s compares s(x) = ‖x‖₁²/‖x‖₂² of the estimate and the truth; 1 is ideal."
    if run.settings.refit:
        note += " Our refit starts from SSS's best iterate, and may add spikes with one more Solve."
    if "bp" in run.method_runs and (entries := run.method_runs["bp"].result.k_estimate) > run.settings.m:
        note += f" ℓ1's solver stopped with {entries:,} entries in use; an exact minimiser needs at most M."
    if "adaptive" not in run.method_runs:
        return note
    result = run.method_runs["adaptive"].result
    doubt = "" if result.converged else ", and it reports that it did not converge"
    estimates = f"K = {result.k_estimate} and σ = {result.sigma_estimate:.2g}"
    return f"{note} {ADAPTIVE_CREDIT} Its answer here is from {result.found_by or 'none'}, with {estimates}{doubt}."


def _recording(recording: Recording) -> dict[str, Any]:
    positions, values = zip(*recording.frames.values(), strict=True)
    return _entries(Frame(np.concatenate(positions), np.concatenate(values))) | {
        "curves": {name: _packed(np.clip(curve * 1.0, -1e38, 1e38), "<f4") for name, curve in recording.curves.items()},
        "iterations": list(recording.frames),
        "ends": np.cumsum([len(frame) for frame in positions]).tolist(),
        "finished": recording.finished,
    }


def _answer(score: scoreboard.Score) -> dict[str, Any]:
    found, _, false = score.spikes
    return _entries(frame_of(score.x)) | {"error": score.error, "found": found, "false": false, "note": score.credit}


def _entries(frame: Frame) -> dict[str, Any]:
    return {"positions": _packed(frame.positions, "<u2"), "values": _packed(frame.values, "<f4")}


def _packed(values: Array, dtype: str) -> str:
    """Encode the values in base64: all their first bytes, then all second bytes, and so on, which compresses well."""
    planes = values.astype(dtype).view(np.uint8).reshape(-1, np.dtype(dtype).itemsize).T
    return base64.b64encode(planes.tobytes()).decode()
