"""Matrices that people bring: columns that resemble each other, and operators that are real on one side."""

import tracemalloc

import numpy as np
import pylops
import pytest
from scipy import sparse
from scipy.sparse.linalg import LinearOperator

from benchmarks.families import blur_matrix, draw, spikes
from sss_core import make_problem, relative_error, solve
from sss_core.api import METHODS
from sss_core.linalg.inputs import as_sensing
from sss_core.supports.moves import Moves


@pytest.mark.parametrize("noise", [0, 1e-5, 0.01])
@pytest.mark.parametrize("family", ["blur", "spectra", "fourier grid", "pooling", "polynomials", "correlated"])
def test_columns_that_resemble_each_other(family, noise):
    for seed in range(3):
        p = draw(family, noise, seed)
        result = solve(p.A, p.b)
        told_the_support = as_sensing(p.A).least_squares(np.flatnonzero(p.x), p.b)
        assert result.converged
        assert relative_error(result.x, p.x) < 2 * relative_error(told_the_support, p.x) + 1e-9


def test_it_says_which_candidate_won():
    mixing, blurred = make_problem(200, 8, 100, sigma=0.1), draw("blur", 1e-3, 0)
    assert [solve(p.A, p.b).found_by for p in (mixing, blurred)] == ["VAMP", "search"]


@pytest.mark.parametrize("family", ["blur", "polynomials"])
def test_a_file_with_five_digits(family):
    p = draw(family, 0, 0)
    A, b = (np.vectorize(lambda value: float(f"{value:.5g}"))(array) for array in (p.A, p.b))
    assert relative_error(solve(A, b).x, p.x) < 1e-3


def test_each_move_changes_the_residual_as_predicted():
    random = np.random.default_rng(0)
    A, y = random.standard_normal((12, 9)) + 1j * random.standard_normal((12, 9)), random.standard_normal(12) + 0j
    A /= np.linalg.norm(A, axis=0)
    moves = Moves(A, y, np.array([1, 4, 6]), nonnegative=False)

    def change(support):
        return np.linalg.lstsq(A[:, support], y)[1][0] - np.linalg.lstsq(A[:, [1, 4, 6]], y)[1][0]

    predicted = [moves.added[2], moves.dropped[1], moves.swapped[1, 8]]
    assert predicted == pytest.approx([change([1, 2, 4, 6]), change([1, 6]), change([1, 6, 8])])


@pytest.mark.slow
@pytest.mark.parametrize("family", ["compressible", "real wavelets"])
def test_a_compressible_signal_without_groups_is_rebuilt_better_than_by_l1(family):
    problems = [draw(family, 0, seed) for seed in range(6)]
    ratios = [relative_error(solve(p.A, p.b).x, p.x) / relative_error(solve(p.A, p.b, "bp").x, p.x) for p in problems]
    assert np.median(ratios) < 0.9
    assert max(ratios) < 1.1


@pytest.mark.slow
@pytest.mark.parametrize("n", [1000, 1100, 30_000])
def test_a_banded_blur_on_both_sides_of_the_storage_threshold(n):
    offsets = np.arange(-10, 11)
    A = sparse.diags_array(list(np.exp(-(offsets**2) / 8)), offsets=offsets, shape=(n, n))
    x = spikes(np.random.default_rng(0), n, 20)
    assert relative_error(solve(A, A @ x).x, x) < 1e-9


@pytest.mark.slow
@pytest.mark.parametrize("method", ["adaptive", "bp"])
@pytest.mark.parametrize("sigma", [0, 1e-3])
def test_nonnegative_recovers_what_signed_l1_cannot(method, sigma):
    p = make_problem(200, 46, 100, sigma)
    x = np.abs(p.x) * np.random.default_rng(0).uniform(0.5, 2, 200)
    b, options = p.b + p.A @ (x - p.x), METHODS[method].fair_options(46, sigma)
    result = solve(p.A, b, method, nonnegative=True, **options)
    assert result.x.min() >= 0
    assert relative_error(result.x, x) < 1e-3 < 0.05 < relative_error(solve(p.A, b, "bp", sigma=sigma).x, x)


@pytest.mark.parametrize("method", ["adaptive", "bp"])
def test_nonnegative_holds_even_where_it_is_wrong_and_makes_x_real(method):
    A, x = blur_matrix(40, 1), -spikes(np.random.default_rng(0), 40, 3, signed=False)
    result = solve(A, A @ x, method, nonnegative=True)
    assert (result.x.min(), result.converged) == (0, False)
    tones = np.exp(2j * np.pi * np.outer(np.arange(8), np.arange(40)) / 40)
    found = solve(tones, tones @ -x, method, nonnegative=True).x
    assert found.dtype == float
    assert relative_error(found, -x) < 1e-6


def test_nonnegative_is_refused_where_it_would_be_ignored():
    p = make_problem(40, 2, 20)
    assert solve(p.A, p.b, "omp", k=2, nonnegative=False).converged
    with pytest.raises(ValueError, match="takes no nonnegative"):
        solve(p.A, p.b, "omp", k=2, nonnegative=True)
    with pytest.raises(ValueError, match="True or False"):
        solve(p.A, p.b, nonnegative="no")


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("n", [128, 2048])
def test_real_ffts_in_both_directions(method, n):
    random, options = (
        np.random.default_rng(0),
        METHODS[method].fair_options(3, 0) | ({"epsilon": 0.05} if method == "sss" else {}),
    )
    transform, half = pylops.signalprocessing.FFT(n, real=True), n // 2 + 1
    to_complex = pylops.Restriction(half, random.permutation(half)[: n // 3], dtype=complex) @ transform
    to_real = pylops.Restriction(n, random.permutation(n)[: 2 * n // 3]) @ transform.H
    spectrum = np.zeros(half, dtype=complex)
    spectrum[[5, 20, 41]] = 1j, 1 - 1j, -1
    for A, x in ((to_complex, spikes(random, n, 3)), (to_real, spectrum)):
        steps = []
        result = solve(A, A @ x, method, callback=steps.append, **options)
        assert (result.x.dtype, steps[-1].x.shape) == (x.dtype, x.shape)
        assert relative_error(result.x, x) < 1e-6
        np.testing.assert_array_equal(result.support, np.flatnonzero(x))


def test_a_complex_b_is_refused_where_the_operator_gives_real_values():
    A, x = pylops.signalprocessing.FFT(16, real=True).H, 1j * np.eye(9)[3]
    assert relative_error(solve(A, A @ x + 0j).x, x) < 1e-6
    with pytest.raises(ValueError, match="real values only"):
        solve(A, A @ x + 1j)


def test_the_noise_level_of_a_complex_b_keeps_its_meaning_with_a_real_x():
    random = np.random.default_rng(0)
    matrix, x = random.standard_normal((200, 300)) + 1j * random.standard_normal((200, 300)), spikes(random, 300, 5)
    A = LinearOperator(matrix.shape, lambda v: matrix @ v, lambda y: (matrix.conj().T @ y).real, dtype=complex)
    b = A @ x + 0.1 * (random.standard_normal(200) + 1j * random.standard_normal(200)) / np.sqrt(2)
    assert solve(A, b).sigma_estimate == pytest.approx(0.1, rel=0.1)
    assert solve(A, b, "bp", sigma=0.1).trace.residual[-1] == pytest.approx(200 * 0.01, rel=0.01)


@pytest.mark.parametrize("method", ["omp", "bp"])
def test_a_noise_level_that_cannot_be_reached_is_not_called_converged(method):
    p = make_problem(30, 3, 100, sigma=0.08)
    result = solve(p.A, p.b, method, sigma=0.001)
    assert not result.converged
    assert "times the given noise level" in result.stop_reason
    assert solve(p.A, p.b, method, sigma=0.09).converged


def test_omp_on_a_very_wide_matrix_needs_little_memory_and_can_be_interrupted():
    p, steps = make_problem(30_000, 3, 60), []
    tracemalloc.start()
    result = solve(p.A, p.b, "omp", sigma=1e-6)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert relative_error(result.x, p.x) < 1e-9
    assert peak < 2 * p.A.nbytes
    with pytest.raises(ZeroDivisionError):
        solve(p.A, p.b, "omp", k=50, callback=lambda step: steps.append(step) or 1 / 0)
    assert [step.rho for step in steps] == [1]
