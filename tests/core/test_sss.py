import gc
import weakref
from dataclasses import replace
from itertools import islice

import numpy as np
import pytest

from benchmarks.paper_form import paper_iterations
from sss_app.playground.landmarks import collapse_iteration
from sss_core import make_problem, relative_error, solve, spike_counts
from sss_core.experiments.teeth import count_teeth
from sss_core.linalg import working_set
from sss_core.linalg.inputs import as_sensing
from sss_core.linalg.sensing import DenseSensing
from sss_core.solvers import sss
from sss_core.solvers.refit import refit
from sss_core.solvers.sss_pipeline import misses_the_start
from sss_core.solving import start


def published(problem, **options):
    return solve(problem.A, problem.b, "sss", refit=False, normalize=False, **options)


@pytest.mark.parametrize(("n", "k", "m", "sigma"), [(300, 8, 180, 0), (200, 5, 90, 0.1), (60, 3, 80, 0.1)])
def test_it_agrees_with_the_papers_equations(n, k, m, sigma):
    p = make_problem(n, k, m, sigma, seed=1)
    steps = []
    published(p, callback=steps.append)
    for step, (x, rho, c, eta) in zip(steps, islice(paper_iterations(p.A, p.b), 60), strict=False):
        assert step.rho == rho
        np.testing.assert_allclose(step.x, c, atol=1e-8)
        f = -np.sum(np.log(c[c != 0] ** 2)) + np.log(c @ c)
        residual = np.sum((p.A @ c - p.b) ** 2)
        assert step.residual == pytest.approx(residual)
        assert step.solve_residual == pytest.approx(np.sum((p.A @ x - p.b) ** 2))
        assert step.cost == pytest.approx(f + eta * np.sum((c - x) ** 2) + residual)


def turned(A):
    return A * np.exp(2j * np.pi * np.random.default_rng(0).random(A.shape))


@pytest.mark.parametrize(
    ("settings", "changed", "options"),
    [
        ({}, np.array, {}),
        ({"k": 50, "sigma": 1}, np.array, {}),
        ({"m": 320}, np.array, {}),
        ({"k": 50}, np.array, {"scaling": "uniform"}),
        ({"matrix": "blur"}, np.array, {}),
        ({}, turned, {}),
        ({}, lambda A: 1e50 * A, {}),
        ({}, lambda A: A * np.geomspace(0.01, 10, 300), {}),
    ],
    ids=["easy", "collapsing", "tall", "uniform", "ill-conditioned", "complex", "huge", "uneven"],
)
def test_leaving_columns_out_changes_nothing(settings, changed, options, monkeypatch):
    p = make_problem(**{"n": 300, "k": 8, "m": 180} | settings)
    A = changed(p.A)
    p = replace(p, A=A, b=A @ p.x + (p.b - p.A @ p.x))
    lengths, plain_select = [], sss.select
    monkeypatch.setattr(sss, "select", lambda c, *given: lengths.append(len(c)) or plain_select(c, *given))
    few = published(p, epsilon=0.04, **options)
    assert np.median(lengths) < 150
    monkeypatch.setattr(working_set, "_WORTH_BOUNDING", np.inf)
    every = published(p, epsilon=0.04, **options)
    assert lengths[-1] == 300
    np.testing.assert_array_equal(few.trace.rho, every.trace.rho)
    np.testing.assert_allclose(few.trace.cost, every.trace.cost, rtol=1e-9)
    np.testing.assert_allclose(few.x, every.x, atol=1e-10)


def test_a_column_that_wins_by_less_than_single_precision_is_not_left_out():
    A = make_problem(300, 8, 180).A
    A[:, 200:] = A[:, [200]] * (1 + 1e-10 * np.random.default_rng(0).permutation(100))
    columns, c = working_set.working_set(as_sensing(A), A[:, 200]), np.zeros(300)
    columns.misfit(c, 1e4)
    x = columns.including_largest(1e-9 * (np.arange(300) < 20), 1)
    columns.misfit(0 * x, 1e4)
    x = columns.including_largest(x, 1)
    assert np.abs(columns.spread(x)).argmax() == np.linalg.norm(A, axis=0)[200:].argmax() + 200


@pytest.mark.slow
@pytest.mark.parametrize(("k", "m"), [(5, 600), (10, 900), (15, 800), (20, 700), (25, 600), (25, 900)])
def test_a_sample_of_the_papers_grid(k, m):
    p = make_problem(1000, k, m, seed=k + m)
    result = solve(p.A, p.b, "sss")
    assert spike_counts(result.x_before_refit, p.x).missed == 0
    assert relative_error(result.x, p.x) < 1e-9
    np.testing.assert_array_equal(result.support, np.flatnonzero(p.x))


def test_the_trace_has_one_value_an_iteration_and_the_cost_has_teeth():
    result = published(make_problem(300, 8, 180))
    trace = result.trace
    assert {len(curve) for curve in (trace.residual, trace.rho, trace.cost, trace.eta)} == {1499}
    np.testing.assert_allclose(trace.eta, 1.01 ** np.arange(1499))
    assert trace.cost[-1] < trace.cost[0]
    assert np.mean(np.diff(trace.cost) > 0) > 0.1


def test_the_noise_stop_fires_when_the_residual_of_c_first_reaches_the_noise():
    result = published(make_problem(1000, 20, 600, sigma=1.0), sigma=1.0)
    assert "noise" in result.stop_reason
    assert result.trace.residual[-1] <= 600 < result.trace.residual[:-1].min()


def test_foreign_scales_are_normalised_unless_the_caller_says_no():
    p = make_problem(300, 8, 180)
    A, x = p.A / np.sqrt(180), 1e-4 * p.x
    assert relative_error(solve(A, A @ x, "sss").x, x) < 1e-9
    assert relative_error(solve(A, A @ x, "sss", refit=False).x, x) > 1


def test_pruning_cannot_find_a_spike_that_was_not_selected():
    p = make_problem(200, 6, 100)
    lost = np.flatnonzero(p.x)[0]
    c = p.x + 0.01 * (np.arange(200) % 9 == 0)
    c[lost] = 0
    assert spike_counts(refit(as_sensing(p.A), p.b, c), p.x)[:2] == (5, 1)


def test_the_refit_prunes_a_large_support():
    p = make_problem(1200, 30, 1000)
    x = refit(as_sensing(p.A), p.b, p.x + 0.01)
    assert spike_counts(x, p.x) == (30, 0, 0)


def test_a_matrix_that_cannot_see_the_all_ones_start_defeats_it_unless_normalised():
    problems = [make_problem(256, 5, 128, seed=seed, matrix="dct") for seed in range(10)]
    blind = [p for p in problems if misses_the_start(as_sensing(p.A))]
    assert any(spike_counts(published(p).x, p.x).missed for p in blind)
    assert all(relative_error(solve(p.A, p.b, "sss").x, p.x) < 1e-9 for p in blind)


def test_the_refit_starts_from_the_best_iterate_which_had_every_spike_before_rho_collapsed():
    p = make_problem(1000, 100, 600)
    result = solve(p.A, p.b, "sss")
    best = result.trace.residual.argmin() + 1
    assert best < collapse_iteration(result.trace) < best + 10
    assert spike_counts(result.x_before_refit, p.x).found < 5
    assert spike_counts(result.x_best, p.x).found == 100
    assert relative_error(result.x, p.x) < 1e-9
    assert not len(result.added_by_refit)
    assert collapse_iteration(published(make_problem(300, 8, 180)).trace) is None


@pytest.mark.slow
def test_one_more_solve_adds_the_small_spikes_and_says_which():
    p = make_problem(1000, 40, 600, amplitudes="gaussian")
    result = solve(p.A, p.b, "sss")
    lost = np.flatnonzero((p.x != 0) & (result.x_best == 0))
    assert len(lost)
    np.testing.assert_array_equal(result.added_by_refit, lost)
    assert relative_error(result.x, p.x) < 1e-9
    assert not len(published(p).added_by_refit)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(2))
def test_the_teeth_survive_without_rounding_and_go_when_select_is_held(seed):
    teeth = count_teeth(make_problem(1000, 15, 500, seed=seed), sss.Schedule(eta_end=1e3))
    assert teeth.unrounded > 100
    assert teeth.held < 5


def test_the_uniform_scale_keeps_the_direction_and_meets_the_equation_for_rho():
    x = np.array([3.0, -0.1, 1, -2, 0.2])
    c = sss.scale_uniformly(x, 3, eta=0.7)
    assert c / c[0] == pytest.approx([1, 0, 1 / 3, -2 / 3, 0])
    assert 1 + 0.7 * c @ (c - x) == pytest.approx(3)
    p, steps = make_problem(60, 3, 40), []
    solve(p.A, p.b, "sss", scaling="uniform", refit=False, eta_end=1.005, callback=steps.append)
    first = np.linalg.solve(p.A.T @ p.A + 2 * np.eye(60), p.A.T @ p.b + 2)
    np.testing.assert_allclose(steps[0].x, sss.scale_uniformly(first, steps[0].rho, 1.0))
    with pytest.raises(ValueError, match="scaling must be one of"):
        solve(p.A, p.b, "sss", scaling="even")


def test_a_solve_frees_its_matrix_without_waiting_for_the_garbage_collector():
    problem = make_problem(n=400, k=5, m=200)
    sensing = DenseSensing(problem.A)
    basis = weakref.ref(sensing.eigenbasis)
    gc.disable()
    try:
        start(sensing, problem.b, "sss", epsilon=0.5, normalize=False).finish()
        del sensing
        assert basis() is None
    finally:
        gc.enable()
