"""What happened to SSS, who recovered the signal and, after a failure, what to try. All is read off the run."""

import numpy as np

from sss_core.problems import COHERENT_MATRICES

from ..ui.methods import METHOD_ROWS
from .landmarks import best_iteration, collapse_iteration
from .runs import Run
from .scoreboard import Score
from .settings import Settings

_OTHER_NAMES = {"sss_refit": "our refit", "own": "your solver"}
# Their failure alone prompts no advice: published SSS always keeps false entries, and we cannot know a student's code.
_UNADVISED = ("sss", "own")


def verdict(run: Run, scores: dict[str, Score]) -> str:
    sentences = (about_sss(run, scores["sss"]), _winners(scores), _advice(run, scores))
    return " ".join(f"{sentence}." for sentence in sentences if sentence)


def about_sss(run: Run, sss: Score) -> str:
    k, trace = run.settings.k, sss.result.trace
    found, _, false = sss.spikes

    def spikes(count: int) -> str:
        if k == 1:
            return "the spike" if count else "no spike"
        return f"all {k} spikes" if count == k else f"{count} of {k} spikes"

    at_best = int(run.method_runs["sss"].recording.curves["found"][best_iteration(trace) - 1])
    if at_best > found and collapse_iteration(trace):
        return f"SSS had {spikes(at_best)} at iteration {best_iteration(trace):,}, then ρ collapsed"
    if found + false > run.settings.m:
        return f"SSS selects {found + false:,} entries, more than there are measurements"
    return f"SSS selects {spikes(found)} and {false} false {'entry' if false == 1 else 'entries'}"


def _winners(scores: dict[str, Score]) -> str:
    winners = {name: score for name, score in scores.items() if score.success}
    if not winners:
        nearest = min(score.error for score in scores.values())
        return "No method recovers the signal" + (f", though one comes within {nearest:.1%}" if nearest < 0.1 else "")
    label = "Exact" if all(score.exact for score in winners.values()) else "Recovered"
    short = _OTHER_NAMES | {name: row.short for name, row in METHOD_ROWS.items()}
    names = (short[name] + (f" (which added {score.added})" if score.added else "") for name, score in winners.items())
    return f"{label}: {', '.join(names)}"


def _advice(run: Run, scores: dict[str, Score]) -> str:
    settings, sss = run.settings, scores["sss"]
    if settings.matrix in COHERENT_MATRICES and not all(
        s.success for name, s in scores.items() if name not in _UNADVISED
    ):
        return "Try a Gaussian matrix, whose columns are not alike"
    failed = sss.spikes.missed or not scores.get("sss_refit", sss).success
    if failed and (advice := _sss_advice(run, sss)):
        return advice
    if not scores["cosamp"].success and settings.k_for_cosamp != settings.k <= settings.m:
        return f"Try telling CoSaMP the true K, {settings.k}"
    if all(score.success for name, score in scores.items() if name not in _UNADVISED):
        return ""
    cures = {"more measurements": settings.m < settings.n, "fewer spikes": settings.k > 1, "less noise": settings.sigma}
    options = [cure for cure, is_possible in cures.items() if is_possible]
    return f"Try {' or '.join(options) or 'another seed'}"


def _sss_advice(run: Run, sss: Score) -> str:
    settings = run.settings
    lost = np.abs(run.truth[(run.truth != 0) & (sss.x == 0)])
    if settings.uniform:
        return "Compare the published Scale, which tends to do better with few spikes and worse with many"
    if not settings.refit and not sss.spikes.missed:
        return "Try the refit"
    if run.method_runs["sss"].blind_start:
        return "This A measures SSS's all-ones start as zero: try another seed"
    if settings.sigma and not settings.noise_stop:
        return "Try the noise stop"
    if settings.schedule != Settings().schedule:
        return "SSS is sensitive to its schedule: try the default η and ε"
    if 0 < len(lost) < settings.k / 2 and lost.max() < 0.4 * np.abs(run.truth).max():
        return "The lost spikes are small: try ±1 amplitudes"
    return ""
