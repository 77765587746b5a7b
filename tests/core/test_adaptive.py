import numpy as np
import pytest

from sss_core import make_problem, relative_error, solve

BASE = make_problem(300, 15, 120, seed=3, amplitudes="gaussian")


def correlated(A):
    A = A.copy()
    for j in range(1, A.shape[1]):
        A[:, j] = 0.9 * A[:, j - 1] + np.sqrt(0.19) * A[:, j]
    return A


def ill_conditioned(A):
    left, singular, right = np.linalg.svd(A, full_matrices=False)
    return left * np.geomspace(1, 1e-7, len(singular)) @ right


MATRICES = {
    "0/1": (BASE.A > 0) * 1.0,
    "correlated": correlated(BASE.A),
    "ill-conditioned": ill_conditioned(BASE.A),
    "dct": make_problem(300, 1, 120, matrix="dct").A,
    "repeated rows": np.vstack([BASE.A, BASE.A]),
    "square": make_problem(300, 1, 300).A,
    "tall": make_problem(300, 1, 450).A,
}


@pytest.mark.parametrize("name", MATRICES)
def test_awkward_matrices(name):
    A = MATRICES[name]
    result = solve(A, A @ BASE.x)
    assert result.converged
    assert relative_error(result.x, BASE.x) < 1e-9
    assert (result.k_estimate, result.sigma_estimate) == (15, 0)


@pytest.mark.parametrize("name", ["0/1", "correlated", "dct", "repeated rows", "square", "tall"])
def test_it_estimates_the_noise(name):
    A = MATRICES[name]
    result = solve(A, A @ BASE.x + 0.02 * np.random.default_rng(0).standard_normal(len(A)))
    assert result.converged
    assert result.sigma_estimate == pytest.approx(0.02, rel=0.25)
    assert relative_error(result.x, BASE.x) < 0.02


@pytest.mark.parametrize(("k", "m", "amplitudes"), [(250, 500, "gaussian"), (190, 500, "sign"), (85, 250, "gaussian")])
def test_it_recovers_signals_at_and_beyond_the_l1_limit(k, m, amplitudes):
    for seed in range(3):
        p = make_problem(1000, k, m, seed=seed, amplitudes=amplitudes)
        assert relative_error(solve(p.A, p.b).x, p.x) < 1e-6


def test_non_negative_wide_range_and_compressible_signals():
    wide = np.sign(BASE.x) * 10 ** np.random.default_rng(0).uniform(-6, 0, 300)
    compressible = np.random.default_rng(0).permutation(np.arange(1.0, 301) ** -1.5)
    for x, bar in [(np.abs(BASE.x), 1e-9), (wide, 1e-9), (compressible, 0.05)]:
        result = solve(BASE.A, BASE.A @ x)
        assert result.converged
        assert relative_error(result.x, x) < bar


@pytest.mark.parametrize(("n", "k", "m"), [(1, 1, 1), (2, 1, 2), (5, 1, 3), (10, 2, 6), (20, 3, 10)])
def test_tiny_problems(n, k, m):
    p = make_problem(n, k, m, amplitudes="gaussian")
    result = solve(p.A, p.b)
    assert result.converged
    assert relative_error(result.x, p.x) < 1e-9


@pytest.mark.parametrize("sigma", [0, 0.3])
def test_rescaling_only_rescales_the_answer(sigma):
    p = make_problem(300, 15, 120, sigma)
    scales = 10 ** np.random.default_rng(0).uniform(-5, 5, 300)
    plain, scaled = solve(p.A, p.b), solve(p.A * scales, 1e7 * p.b)
    np.testing.assert_allclose(scaled.x * scales / 1e7, plain.x, atol=1e-7)
    assert scaled.sigma_estimate == pytest.approx(1e7 * plain.sigma_estimate, rel=1e-6)


@pytest.mark.slow
@pytest.mark.parametrize(("k", "m"), [(60, 100), (300, 150), (30, 50)])
def test_a_failure_is_not_called_converged(k, m):
    p = make_problem(300, k, m, amplitudes="gaussian")
    result = solve(p.A, p.b)
    assert np.isfinite(result.x).all()
    assert result.converged == (relative_error(result.x, p.x) < 1e-6)


def test_probabilities_and_trace():
    p = make_problem(1000, 20, 500, sigma=0.5)
    result = solve(p.A, p.b)
    assert result.probability[p.x != 0].min() > 0.99
    assert result.probability[p.x == 0].max() < 0.5
    assert result.trace.rho[-1] == pytest.approx(20, abs=1)
    assert len(result.trace.eta) == len(result.trace.rho) == result.iterations
    assert result.trace.residual[-1] == pytest.approx(np.sum((p.A @ result.x - p.b) ** 2))


def test_the_iteration_cap():
    p = make_problem(1000, 250, 500, amplitudes="gaussian")
    result = solve(p.A, p.b, max_iterations=5)
    assert (result.iterations, result.converged) == (5, False)


@pytest.mark.slow
def test_groups_learn_their_own_prior():
    x = np.zeros(400)
    x[:85] = np.random.default_rng(0).standard_normal(85)
    A = make_problem(400, 1, 115).A
    assert relative_error(solve(A, A @ x).x, x) > 0.1
    assert relative_error(solve(A, A @ x, groups=np.arange(400) < 90).x, x) < 1e-6


@pytest.mark.slow
def test_a_few_repeated_rows_do_not_pass_off_a_dense_fit_as_exact():
    p = make_problem(600, 600, 300, amplitudes="gaussian")
    A = np.vstack([p.A, p.A[:8]])
    assert not solve(A, A @ p.x).converged
