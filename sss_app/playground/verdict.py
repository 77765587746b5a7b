"""One sentence on what happened in a run and, after a failure, what to try. All of it is read off the run."""

import numpy as np

from ..methods import error_text
from .runs import Run
from .scoreboard import Score
from .settings import Settings


def verdict(run: Run, scores: dict[str, Score]) -> str:
    settings, sss = run.settings, scores["sss"]
    if not any(score.success for score in scores.values()) and sss.spikes.missed:
        best = min(score.error for score in scores.values())
        return f"No method here recovers the signal (the best error is {error_text(best)}); {_general_advice(run)}."
    clauses = [_sss_clause(scores), f"CoSaMP, told k = {settings.told_k}, {_outcome(scores['cosamp'])}"]
    if "adaptive" in scores:
        clauses.append(f"the adaptive solver, told nothing, {_outcome(scores['adaptive'])}")
    if "bp" in scores:
        clauses.append(f"ℓ1 {_outcome(scores['bp'])}")
    if advice := _advice(run, scores):
        return f"{'; '.join(clauses)}. {advice}."
    return f"{'; '.join(clauses)}."


def _outcome(score: Score) -> str:
    if score.exact:
        return "is exact"
    return f"{'comes within' if score.success else 'is off by'} {error_text(score.error)}"


def _sss_clause(scores: dict[str, Score]) -> str:
    sss = scores["sss"]
    found, missed, false = sss.spikes
    extras = f"{false} false {'entry' if false == 1 else 'entries'} (error {error_text(sss.error)})"
    if missed:
        lost = f"{missed} of the {found + missed} spikes" if found + missed > 1 else "the spike"
        return f"SSS loses {lost} and keeps {extras}"
    clause = f"SSS selects {f'all {found} spikes' if found > 1 else 'the spike'} and {extras}"
    return f"{clause}, and our refit {_outcome(scores['sss_refit'])}" if "sss_refit" in scores else clause


def _advice(run: Run, scores: dict[str, Score]) -> str:
    settings, sss = run.settings, scores["sss"]
    if sss.spikes.missed or ("sss_refit" in scores and not scores["sss_refit"].success):
        return _sss_advice(run, sss)
    if not scores["cosamp"].success and settings.told_k != settings.k:
        return f"Try telling CoSaMP the true K, {settings.k}"
    if not all(score.success for method, score in scores.items() if method != "sss"):
        return _general_advice(run).replace("try", "Try", 1)
    return "" if settings.refit or sss.success else "Try the refit, which removes false entries"


def _sss_advice(run: Run, sss: Score) -> str:
    settings, usual = run.settings, Settings()
    lost = np.abs(run.truth[(run.truth != 0) & (sss.x == 0)])
    if run.tracks["sss"].blind_start:
        return "SSS starts from all ones, which this A measures as zero: try another seed, for other rows"
    if settings.sigma and not settings.noise_stop:
        return "SSS went on into the noise: try the noise stop"
    if settings.schedule != usual.schedule:
        return "SSS is sensitive to its schedule: try η from 1 to 3e6 with ε = 0.01"
    if 0 < len(lost) < settings.k / 2 and lost.max() < 0.4 * np.abs(run.truth).max():
        return f"The lost spikes are small (at most {lost.max():.2g}): try ±1 amplitudes"
    if not settings.sigma and sss.spikes.found + sss.spikes.false < settings.k:
        return "SSS's ρ ended below K, and nothing pulls it up: try fewer spikes or more measurements"
    return _general_advice(run).replace("try", "Try", 1)


def _general_advice(run: Run) -> str:
    settings = run.settings
    options = ["more measurements"] * (settings.m < settings.n) + ["fewer spikes"] * (settings.k > 1)
    options += ["less noise"] * (settings.sigma > 0)
    return f"try {' or '.join(options) or 'another seed'}"
