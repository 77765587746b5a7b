import numpy as np
import pytest
from scipy.optimize import linprog

from sss_core import make_problem, relative_error, solve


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
    for told in ({"k": 6}, {"sigma": 0.013}):
        np.testing.assert_array_equal(solve(p.A, p.b, "omp", **told).support, np.flatnonzero(p.x))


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
