"""What lessons 6 to 9 and the exercises say is true at every position of their controls, and each cause has a check."""

import math

import numpy as np
import pytest
from scipy import optimize

from sss_app.learn import adaptive_steps, cosamp_steps, fista_steps
from sss_app.learn.sss_views import collapse, count, derivation, small_run, teeth
from sss_app.learn.sss_views.push import run_pushing
from sss_app.learn.sss_views.small_run import PROBLEM, SCHEDULE, replay
from sss_app.views import Chart
from sss_core import make_problem, relative_error, solve, spike_counts
from sss_core.linalg.inputs import as_sensing
from sss_core.linalg.systems import accurate_system
from sss_core.signals import samples
from sss_core.solvers import sss
from tests.app.lesson_scenes import lesson_scene

NUMBERS = range(1, SCHEDULE.iterations + 1)


@pytest.fixture(scope="module")
def iterations():
    return [replay(number) for number in NUMBERS]


def test_a_large_lambda_shrinks_the_spikes_and_a_small_one_lets_the_noise_in():
    p, path = fista_steps.PROBLEM, fista_steps.path()
    errors, heights = [relative_error(x, p.x) for x in path], np.abs(path[:, p.x != 0]).sum(axis=1)
    assert min(errors) < 0.7 * min(errors[0], errors[-1])
    assert (np.diff(heights[np.argmin(errors) :]) < 0).all()
    without_noise = solve(p.A, p.A @ p.x, "fista", lam=fista_steps.LAMBDAS[0]).x
    assert relative_error(without_noise, p.x) < 0.01 < 0.3 < errors[0]


def test_fistas_gradient_leaves_no_zero_and_its_momentum_starts_at_zero():
    for lam in fista_steps.LAMBDAS:
        steps = fista_steps.steps_at(lam)
        assert all(step.detail["z"].all() for step in steps)
        assert steps[0].detail["push"] == 0


def test_the_slow_motion_is_the_real_run(iterations):
    for replayed, step in zip(iterations, small_run.whole_run()[1], strict=True):
        np.testing.assert_allclose(replayed.after, step.x, atol=1e-10)


def test_each_step_does_what_its_sentence_says_in_every_iteration(iterations):
    for step in iterations:
        assert relative_error(PROBLEM.A @ step.x, PROBLEM.b) < relative_error(PROBLEM.A @ step.before, PROBLEM.b)
        assert step.x.all()
        assert np.count_nonzero(step.after) == step.rho
        assert np.sum(np.abs(step.after) > np.abs(step.x)) == step.rho - 1


def test_the_slide_opens_on_an_iteration_whose_largest_entries_are_the_spikes():
    step = replay(small_run.CLEAREST_ITERATION)
    assert set(np.argsort(-np.abs(step.x))[: small_run.K]) == set(np.flatnonzero(PROBLEM.x))
    for phase in ("solve", "select", "scale"):
        made = lesson_scene(on_slide=True, step="sss", phase=phase)
        assert made.label.startswith(phase.title())
        assert all(isinstance(panel, Chart) for panel in made.panels)
        assert len(made.finding.split()) < 50
    with pytest.raises(ValueError, match="`run` must be"):
        lesson_scene(step="sss", run="collapses")


def test_the_penalty_bounds_log_s_while_no_entry_is_above_one():
    def slack(x):
        return math.log(np.abs(x).sum() ** 2 / (x @ x)) + sss.penalty(x)

    random = np.random.default_rng(0)
    assert min(slack(random.uniform(-1, 1, size)) for size in range(1, 200)) > -1e-12
    assert slack(np.full(3, 3.0)) < 0


def test_solve_is_where_the_fit_and_the_tie_are_least(iterations):
    for step in iterations:
        slope = PROBLEM.A.T @ (PROBLEM.A @ step.x - PROBLEM.b) + 2 * step.eta * (step.x - step.before)
        np.testing.assert_allclose(slope, 0, atol=1e-8)


def test_selects_formula_holds_for_the_best_c_and_scale_is_near_that_c_but_not_it():
    x, eta = np.array([1.0, 0.4, 0.2, 0.1]), 4.0
    c = optimize.minimize(lambda c: eta * np.sum((c - x) ** 2) + sss.penalty(c), x + 0.3).x
    np.testing.assert_allclose(eta * c * (c - x), 1 - c**2 / (c @ c), atol=1e-4)
    assert eta * c @ (c - x) == pytest.approx(len(x) - 1, abs=1e-3)
    assert 0.01 < np.abs(sss.scale(x, len(x), eta) - c).max() < 0.2


def test_scale_lands_where_the_tug_is_least():
    c = np.linspace(0.01, 2, 2000)
    for entry in derivation.ENTRY.stops():
        least = c[np.argmin(derivation.ETA * (c - entry) ** 2 - np.log(c**2))]
        assert derivation.scaled(entry) == pytest.approx(least, abs=1e-3)
        assert least > derivation.ETA**-0.5


def test_the_teeth_come_from_rhos_swings_and_not_from_rounding():
    counted, cost = teeth.counted_teeth(), small_run.whole_run()[0].trace.cost
    assert counted.unrounded > counted.published / 2 > 10 * counted.held
    assert cost[-1] < cost[0] / 10


def test_early_teeth_come_as_rho_falls_and_most_late_ones_as_it_rises():
    trace = small_run.whole_run()[0].trace
    is_tooth = np.diff(trace.cost) > 0.01 * np.abs(trace.cost[:-1])
    early, late = np.array_split(np.diff(trace.rho)[is_tooth], 2)
    assert (early < 0).all()
    assert np.mean(late > 0) > 0.75


def test_select_returns_whatever_rho_scale_was_given(iterations):
    for step in iterations[::20]:
        for rho in range(1, len(step.x) + 1):
            assert sss.select(sss.scale(step.x, rho, step.eta), step.x, step.eta) == rho


@pytest.mark.parametrize("seed", range(5))
def test_false_entries_stay_because_they_are_pushed(seed):
    problem = make_problem(len(count.PROBLEM.x), count.K, len(count.PROBLEM.b), seed=seed)
    published, spikes, none = (run_pushing(which, problem, SCHEDULE) for which in ("all", "spikes", "none"))
    assert published.rho[-1] > 3 * count.K
    assert spikes.rho[-1] <= count.K + 1
    assert spike_counts(published.c, problem.x).missed == spike_counts(spikes.c, problem.x).missed == 0
    assert spike_counts(none.c, problem.x).found < count.K / 2


def test_pushing_all_is_the_published_run():
    p = count.PROBLEM
    real = solve(p.A, p.b, "sss", refit=False, eta_end=SCHEDULE.eta_end, epsilon=SCHEDULE.epsilon)
    np.testing.assert_array_equal(count.pushed("all").rho, real.trace.rho)
    assert all(-0.5 < pull < 1.5 for which in ("all", "spikes", "none") for pull in count.pushed(which).pulls)


def test_least_squares_zeroes_the_false_entries_given_every_spike_and_no_noise():
    result, steps = small_run.whole_run()
    kept = np.flatnonzero(steps[-1].x)

    def largest_false(support, b):
        return np.abs(np.linalg.lstsq(PROBLEM.A[:, support], b)[0][PROBLEM.x[support] == 0]).max()

    noisy = PROBLEM.b + 0.1 * np.random.default_rng(0).standard_normal(len(PROBLEM.b))
    short_of_a_spike = np.setdiff1d(kept, np.flatnonzero(PROBLEM.x)[:1])
    assert largest_false(kept, PROBLEM.b) < 1e-12
    assert min(largest_false(kept, noisy), largest_false(short_of_a_spike, PROBLEM.b)) > 1e-3
    assert relative_error(result.x, PROBLEM.x) < 1e-12


def test_the_collapse_follows_an_iterate_with_every_spike():
    truth, result, iterates, error_from_the_last = collapse.collapse()
    best = result.trace.residual.argmin() + 1
    assert spike_counts(iterates[best], truth).missed == 0
    assert result.trace.rho[best:].max() < 60
    assert relative_error(result.x, truth) < 1e-9 < 0.9 < error_from_the_last


def test_missing_spikes_lower_the_count_and_one_entry_stays_alone_for_want_of_a_push():
    truth, result, iterates, _ = collapse.collapse()
    A, cut = make_problem(k=collapse.SETTINGS.k, m=collapse.SETTINGS.m).A, result.trace.residual.argmin() + 2

    def next_count(c, signal, number):
        eta = 1.01**number
        return sss.select(c, sss.solve(accurate_system(as_sensing(A), A @ signal).misfit(c, eta), c, eta), eta)

    c = iterates[cut]
    assert next_count(c, truth, cut) == result.trace.rho[cut] < np.count_nonzero(c) / 2
    assert next_count(c, truth * (c != 0), cut) >= np.count_nonzero(c)
    last = max(iterates)
    alone = iterates[last]
    pushed = np.sign(alone) * (np.abs(alone) + np.sqrt(alone**2 + 4 / 1.01**last)) / 2
    assert next_count(alone, truth, last) == np.count_nonzero(alone) == 1 < next_count(pushed, truth, last)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("failure", "control"),
    list(zip(collapse.FAILURES.values(), [{"amplitudes": "sign"}, {"epsilon": 0.01}, {"m": 600}], strict=True)),
)
def test_sss_loses_spikes_for_the_reason_given(failure, control):
    def missed(k, m, amplitudes, epsilon):
        p = make_problem(k=k, m=m, amplitudes=amplitudes)
        return spike_counts(solve(p.A, p.b, "sss", refit=False, epsilon=epsilon).x, p.x).missed

    failing = {name: getattr(failure, name) for name in ("k", "m", "amplitudes", "epsilon")}
    assert missed(**failing) > 0 == missed(**failing | control)


def test_spare_entries_fit_the_noise_and_far_too_many_fail_without_any():
    noisy, clean = np.array(cosamp_steps.error_for_each_k()), np.array(cosamp_steps.error_for_each_k(noisy=False))
    assert noisy.argmin() + 1 == np.count_nonzero(cosamp_steps.PROBLEM.x) == 6
    assert clean[5:18].max() < 1e-9 < noisy[5:18].min()
    assert min(noisy[-1], clean[-1], *clean[:5]) > 0.5


def test_cosamp_shortlists_fewer_than_its_equations_and_keeps_k():
    for k in range(1, 21):
        for step in cosamp_steps.steps_with_k(k):
            assert step.rho == k < len(step.detail["merged"]) < len(cosamp_steps.PROBLEM.b)


def test_r_is_the_truth_plus_dying_noise_and_doubtful_entries_shrink():
    truth, steps = adaptive_steps.PROBLEM.x, adaptive_steps.steps()
    for step in steps:
        r, doubtful = step.detail["r"], step.detail["probability"] < 0.9
        assert r @ truth / (truth @ truth) == pytest.approx(1, abs=0.1)
        assert (np.abs(step.x) <= np.abs(r))[doubtful].all()
    first, last = (np.std(step.detail["r"] - truth) for step in (steps[0], steps[-1]))
    assert last < first / 10


def test_solve_goes_part_of_the_way_unless_it_is_lengthened():
    p, first, zero = adaptive_steps.PROBLEM, adaptive_steps.steps()[0], np.zeros(len(adaptive_steps.PROBLEM.x))
    plain = sss.solve(accurate_system(as_sensing(p.A), p.b).misfit(zero, first.eta), zero, first.eta)
    assert plain @ p.x / (p.x @ p.x) < 0.5 < 0.9 < first.detail["r"] @ p.x / (p.x @ p.x)


def test_the_adaptive_cut_sharpens_and_its_flat_part_narrows():
    early, last = adaptive_steps.steps()[1], adaptive_steps.steps()[-1]

    def widest(step, chance):
        return np.abs(step.detail["r"])[step.detail["probability"] < chance].max()

    assert widest(last, 0.1) < widest(last, 0.9) + 1e-9 < widest(early, 0.1) < widest(early, 0.9)


def test_evenly_spaced_samples_give_columns_twins_and_random_ones_do_not():
    def twins(matrix):
        A = make_problem(m=500, matrix=matrix).A
        overlaps = np.abs(A.T @ A)
        return np.sum(np.isclose(overlaps, overlaps.diagonal()).sum(axis=0) == 2)

    assert twins("regular") > 990
    assert twins("dct") == 0


def test_most_of_the_brain_is_in_the_lines_near_the_centre():
    """test_scanner.py has the scans, which differ in their lines' places alone."""
    brain = samples.brain().values
    lines = np.sum(np.abs(np.fft.fft2(brain - brain.mean())) ** 2, axis=1)
    assert lines[np.abs(np.fft.fftfreq(len(lines))) < 1 / 8].sum() > 0.9 * lines.sum()
