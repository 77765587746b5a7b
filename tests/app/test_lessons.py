"""Every preset, exercise and lesson step shows what its text says."""

import math

import numpy as np
import pytest

from sss_app.learn import isometry, tones
from sss_app.learn.exercises import EXERCISES
from sss_app.playground.landmarks import teeth_window
from sss_app.playground.presets import PRESETS
from sss_app.playground.runs import compute_run
from sss_app.playground.scoreboard import scores
from sss_app.playground.settings import Settings, from_query
from sss_app.playground.verdict import verdict
from sss_core import make_problem, relative_error, solve


def has_teeth(cost):
    first, last = teeth_window(cost)
    return cost[-1] < cost[0] and np.mean(np.diff(cost[first - 1 : last]) > 0) > 0.25


LESSONS = {
    "Paper's setting": lambda s: s["sss"].spikes.missed == 0 and s["sss_refit"].exact,
    "Saw-tooth": lambda s: has_teeth(s["sss"].result.trace.cost),
    "Noise": lambda s: "noise" in s["sss"].result.stop_reason and not any(score.exact for score in s.values()),
    "Wrong k": lambda s: s["cosamp"].spikes.missed >= 10 and s["sss_refit"].exact and s["adaptive"].exact,
    "Too few measurements": lambda s: not any(score.success for score in s.values()),
    "Small spikes": lambda s: s["sss"].spikes.missed > 0 and s["sss_refit"].added > 0 and s["sss_refit"].exact,
    "Beyond ℓ1": lambda s: s["adaptive"].exact and not s["bp"].success,
    "Aliasing": lambda s: not any(score.success for score in s.values()),
}
ANSWERS = {
    "rho": ("Far above 10", lambda s: s["sss"].result.trace.rho[-1] > 20 and s["sss"].spikes.found == 10),
    "small_k": ("About 50%", lambda s: 0.45 < s["cosamp"].error < 0.55),
    "large_k": ("It is exact", lambda s: s["cosamp"].exact and s["cosamp"].spikes.false == 0),
    "longer": ("Yes, exactly", lambda s: s["adaptive"].exact),
    "hurry": ("No, it loses some", lambda s: s["sss"].spikes.missed > 0 and s["sss"].spikes.false > 200),
    "crowded": ("The adaptive solver", lambda s: [m for m in s if s[m].success] == ["adaptive"]),
    "regular": ("No", lambda s: not any(score.success for score in s.values())),
}


def scores_behind_link(settings):
    return scores(compute_run(from_query(settings.to_link())[0]))


@pytest.mark.slow
@pytest.mark.parametrize("preset", PRESETS, ids=lambda preset: preset.title)
def test_presets(preset):
    assert LESSONS[preset.title](scores_behind_link(preset.settings))


@pytest.mark.slow
@pytest.mark.parametrize("key", [key for key in EXERCISES if key != "mri"])  # test_scanner.py has that one
def test_exercises(key):
    exercise, (option, is_shown) = EXERCISES[key], ANSWERS[key]
    assert exercise.options[exercise.right] == option
    assert is_shown(scores_behind_link(exercise.settings))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("settings", "words"),
    [
        (Settings(), "selects all 20 spikes"),
        (Settings(cosamp_k=10), "Try telling CoSaMP the true K, 20"),
        (Settings(m=50), "No method recovers the signal. Try more measurements"),
        (Settings(n=50, k=50, m=50, sigma=0.005), "No method recovers the signal, though one comes within 1.2%"),
        (Settings(m=300, matrix="regular"), "entries, more than there are measurements"),
        (Settings(n=100, k=70, m=100, sigma=1.0), "Try fewer spikes or less noise"),
        (Settings(k=100), "all 100 spikes at iteration 328, then ρ collapsed. Exact: our refit, CoSaMP, adaptive."),
        (Settings(k=40, amplitudes="gaussian"), "our refit (which added"),
        (Settings(k=40, amplitudes="gaussian"), "lost spikes are small"),
        (Settings(m=300, epsilon=1.0), "sensitive to its schedule"),
        (Settings(sigma=3.0, noise_stop=False), "Try the noise stop"),
        (Settings(matrix="dct"), "try another seed"),
        (Settings(m=300, matrix="regular"), "Try a Gaussian matrix"),
        (Settings(m=300), "Exact: our refit, CoSaMP, adaptive"),
        (Settings(uniform=True, refit=False), "Compare the published Scale"),
        (Settings(refit=False), "Try the refit"),
    ],
)
def test_the_verdict_says_what_happened_and_what_to_try(settings, words):
    run = compute_run(settings)
    assert words in verdict(run, scores(run))


def test_too_large_a_k_fails_without_noise_once_m_is_small():
    p = make_problem(m=120)
    right, large = (relative_error(solve(p.A, p.b, "cosamp", k=k).x, p.x) for k in (20, 60))
    assert right < 1e-9 < 0.5 < large


def test_delta_does_not_decide_recovery():
    loose, tight = (isometry.sampled_delta(matrix, 100, 2 * 20) for matrix in ("gaussian", "regular"))
    works, fails = (isometry.recovered(matrix, 100, 20) for matrix in ("gaussian", "regular"))
    assert (math.sqrt(2) - 1 < tight < loose, works, fails) == (True, 5, 0)


def test_regular_samples_alias_and_as_many_random_ones_do_not():
    regular, random = (tones.sampled(400, at_random) for at_random in (False, True))
    assert np.sum(np.abs(regular.spectrum) > 0.99) == 60
    assert regular.peaks.tolist() == [24, 119, 123]
    assert random.peaks.tolist() == tones.TONES.tolist()
    assert relative_error(random.sound, tones.SOUND) < 0.2 < 1 < relative_error(regular.sound, tones.SOUND)


def test_the_rule_of_thumb_errs_on_the_safe_side_of_the_stored_map():
    k, m = (values[:6] for values in isometry.l1_breaking_points())
    assert (m < isometry.rule_of_thumb(k)).all()
    assert (isometry.rule_of_thumb(k) < 2 * m).all()


def test_aliases_are_not_said_to_sink_when_they_outgrow_a_tone():
    assert "above a true tone" in tones.finding(tones.sampled(25, True))
    assert "spread thinly" in tones.finding(tones.sampled(400, True))


@pytest.mark.slow
@pytest.mark.parametrize(("k", "is_better"), [(5, True), (60, True), (100, False), (150, False)])
def test_the_published_scale_does_better_with_few_spikes_and_worse_with_many(k, is_better):
    p = make_problem(k=k, seed=1)
    uniform, published = (solve(p.A, p.b, "sss", refit=False, scaling=name).x for name in ("uniform", "entrywise"))
    assert (relative_error(published, p.x) < relative_error(uniform, p.x)) == is_better
