import threading

import numpy as np
import pytest
from scipy.optimize import linprog

from sss_core import make_problem, relative_error, soft_sparsity, solve
from sss_core.linalg.inputs import as_sensing
from sss_core.solvers.bp import _basic_solution
from sss_core.solvers.cosamp import as_published
from sss_core.solving import Solving


@pytest.mark.parametrize("k", [10, 40, 70, 100])
def test_cosamp_survives_a_k_that_is_too_large(k):
    p = make_problem(200, 10, 100)
    result = solve(p.A, p.b, "cosamp", k=k)
    assert np.isfinite(result.x).all()
    assert result.trace.residual[-1] < 1e-12


def test_cosamp_waits_out_a_worse_step_and_returns_its_best():
    recovered_after_a_rise = 0
    for seed in range(10):
        p = make_problem(200, 30, 100, seed=seed)
        result = solve(p.A, p.b, "cosamp", k=30)
        residuals = result.trace.residual
        assert np.sum((p.A @ result.x - p.b) ** 2) <= residuals.min() * (1 + 1e-9) + 1e-18
        recovered_after_a_rise += (np.diff(residuals) > 0).any() and relative_error(result.x, p.x) < 1e-9
    assert recovered_after_a_rise


def test_cosamp_told_too_few_does_not_claim_to_converge():
    p = make_problem(200, 10, 100)
    result = solve(p.A, p.b, "cosamp", k=4)
    assert (result.k_estimate, result.converged) == (4, False)


def test_omp_stops_at_k_or_at_the_noise():
    p = make_problem(200, 6, 100, sigma=0.01)
    for options in ({"k": 6}, {"sigma": 0.013}):
        np.testing.assert_array_equal(solve(p.A, p.b, "omp", **options).support, np.flatnonzero(p.x))


@pytest.mark.parametrize("k", [10, 22, 40])
def test_bp_finds_the_optimum_of_the_linear_programme(k):
    p = make_problem(100, k, 50, amplitudes="gaussian")
    optimum = linprog(np.ones(200), A_eq=np.hstack([p.A, -p.A]), b_eq=p.b).fun
    x = solve(p.A, p.b, "bp").x
    assert np.abs(x).sum() == pytest.approx(optimum, rel=1e-4)
    assert relative_error(p.A @ x, p.b) < 1e-4


def test_bp_with_noise_stops_at_the_noise_level():
    p = make_problem(200, 6, 100, sigma=0.1)
    x = solve(p.A, p.b, "bp", sigma=0.1).x
    assert np.sum((p.A @ x - p.b) ** 2) == pytest.approx(100 * 0.01, rel=1e-3)
    assert relative_error(x, p.x) < 0.1


def test_cosamp_merges_all_3k_columns_where_they_fit():
    p, steps = make_problem(1000, 56, 200, amplitudes="gaussian"), []
    solve(p.A, p.b, "cosamp", k=56, callback=steps.append)
    assert len(steps[0].detail["merged"]) == 112
    assert 160 < max(len(step.detail["merged"]) for step in steps if step.detail) <= 168


def test_published_cosamp_follows_the_authors_steps_and_spreads_out_when_k_is_far_too_large():
    p, k = make_problem(200, 4, 100, sigma=0.1), 80
    x = np.zeros(200)
    for _ in range(5):
        merged = np.union1d(np.flatnonzero(x), np.argsort(-np.abs(p.A.T @ (p.b - p.A @ x)))[: 2 * k])
        x = np.zeros(200)
        x[merged] = np.linalg.pinv(p.A[:, merged]) @ p.b
        x[np.argsort(-np.abs(x))[k:]] = 0
    np.testing.assert_allclose(Solving(as_published(p.A, p.b, k, 5)).finish().x, x, atol=1e-9)
    assert soft_sparsity(x) > 5 * soft_sparsity(p.x)


def test_l1_shows_each_iteration_and_its_thread_ends_with_the_solve():
    p, steps = make_problem(200, 6, 100, sigma=0.1), []
    result = solve(p.A, p.b, "bp", sigma=0.1, callback=steps.append)
    np.testing.assert_allclose([np.sum((p.A @ step.x - p.b) ** 2) for step in steps], result.trace.residual)
    before = set(threading.enumerate())
    with pytest.raises(ZeroDivisionError):
        solve(p.A, p.b, "bp", sigma=0.1, callback=lambda _: 1 / 0)
    for thread in set(threading.enumerate()) - before:
        thread.join(30)
        assert not thread.is_alive()


def test_fista_meets_the_conditions_for_the_minimum_at_a_given_lambda():
    p = make_problem(200, 6, 100, sigma=0.3)
    x = solve(p.A, p.b, "fista", lam=4).x
    pull = p.A.T @ (p.b - p.A @ x)
    np.testing.assert_allclose(pull[x != 0], 4 * np.sign(x[x != 0]), rtol=1e-3)
    assert np.abs(pull[x == 0]).max() < 4.004


def test_fista_without_a_lambda_follows_the_path_to_basis_pursuit_or_to_the_noise():
    p, noisy = make_problem(200, 25, 100), make_problem(200, 6, 100, sigma=0.1)
    assert relative_error(solve(p.A, p.b, "fista").x, p.x) < 1e-6
    result = solve(noisy.A, noisy.b, "fista", sigma=0.1)
    assert result.converged
    assert 0.5 < result.trace.residual[-1] <= 1
    with pytest.raises(ValueError, match="either lam or sigma"):
        solve(p.A, p.b, "fista", lam=1, sigma=1)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(8))
def test_l1_does_not_overshoot_the_smallest_norm_near_its_limit(seed):
    p = make_problem(200, 30, 100, 1e-3, seed)
    # Told the noise's very size, it may choose the true x, so its own can have no larger norm.
    result = solve(p.A, p.b, "bp", sigma=np.linalg.norm(p.b - p.A @ p.x) / 10)
    assert result.converged
    assert np.abs(result.x).sum() <= 1.002 * np.abs(p.x).sum()
    assert relative_error(result.x, p.x) < 0.01


@pytest.mark.slow
@pytest.mark.parametrize(("matrix", "nonnegative"), [("gaussian", False), ("gaussian", True), ("regular", False)])
def test_l1_past_its_limit_uses_no_more_entries_than_measurements(matrix, nonnegative, monkeypatch):
    p = make_problem(150, 45, 50, matrix=matrix)
    b = p.A @ np.abs(p.x)
    exact = solve(p.A, b, "bp", nonnegative=nonnegative).x
    monkeypatch.setattr("sss_core.solvers.bp._LINEAR_PROGRAMME_ENTRIES", 0)
    result = solve(p.A, b, "bp", nonnegative=nonnegative)
    assert result.converged and result.k_estimate <= 50
    assert np.abs(result.x).sum() == pytest.approx(np.abs(exact).sum(), rel=0.01)
    assert result.x.min() >= 0 or not nonnegative


@pytest.mark.parametrize("seed", range(4))
def test_a_corner_keeps_the_fit_when_twin_columns_reach_zero_together(seed):
    random = np.random.default_rng(seed)
    A, x = np.tile(random.choice([-1.0, 0, 1], (8, 12)), 4), np.tile(random.choice([-1.0, 1, 2], 12), 4)
    corner = _basic_solution(A, x)
    np.testing.assert_allclose(A @ corner, A @ x, atol=1e-9)
    assert np.count_nonzero(corner) <= 8 and np.abs(corner).sum() <= np.abs(x).sum() + 1e-9


@pytest.mark.parametrize("imaginary", [0, 1j])
def test_a_long_run_of_fits_gives_what_each_gives_alone(imaginary):
    random = np.random.default_rng(0)
    A = (random.standard_normal((30, 40)) + imaginary * random.standard_normal((30, 40))) * np.geomspace(0.1, 10, 40)
    b, supports = A @ random.standard_normal(40), [random.permutation(40)[:20] for _ in range(12)]
    fit_on = as_sensing(A).repeated_least_squares(b, steps=10)
    for support in supports * 2:
        x = fit_on(support, np.zeros(40))
        np.testing.assert_allclose(x[support], np.linalg.lstsq(A[:, support], b)[0], atol=1e-9)
        assert np.count_nonzero(x) == 20
