import numpy as np
import pytest

from sss_core import make_problem, relative_error, soft_sparsity, spike_counts
from sss_core.linalg.isometry import likeness, stretches
from sss_core.problems import AMPLITUDES, MATRICES


@pytest.mark.parametrize("matrix", MATRICES)
def test_every_matrix_family_has_unit_rms(matrix):
    A = make_problem(200, 5, 100, matrix=matrix).A
    assert np.sqrt(np.mean(A**2)) == pytest.approx(1, abs=0.02)


def test_dct_rows_are_orthogonal():
    A = make_problem(64, 5, 64, matrix="dct").A
    np.testing.assert_allclose(A @ A.T, 64 * np.eye(64), atol=1e-10)


@pytest.mark.parametrize("amplitudes", AMPLITUDES)
def test_more_spikes_keep_the_matrix_and_the_earlier_spikes(amplitudes):
    few, many = (make_problem(100, k, 50, amplitudes=amplitudes) for k in (5, 9))
    np.testing.assert_array_equal(few.A, many.A)
    np.testing.assert_array_equal(few.x[few.x != 0], many.x[few.x != 0])
    assert (np.count_nonzero(few.x), np.count_nonzero(many.x)) == (5, 9)


def test_noise_changes_only_b():
    clean, noisy = (make_problem(1000, 20, 600, sigma) for sigma in (0, 0.5))
    np.testing.assert_array_equal(clean.A, noisy.A)
    np.testing.assert_array_equal(clean.x, noisy.x)
    assert np.std(noisy.b - clean.b) == pytest.approx(0.5, rel=0.1)
    assert noisy.snr_db == pytest.approx(10 * np.log10(20 / 0.25), abs=1)


def test_a_seed_means_the_same_problem_in_every_release():
    """Saved links depend on it."""
    problem = make_problem(50, 3, 20, 0.1, seed=7, amplitudes="gaussian")
    assert np.flatnonzero(problem.x).tolist() == [16, 35, 43]
    assert problem.b[0] == pytest.approx(-1.9530000165, abs=1e-9)
    assert not np.array_equal(problem.A, make_problem(50, 3, 20, seed=8).A)


@pytest.mark.parametrize(
    ("arguments", "named"),
    [
        ({"n": 10, "k": 11}, "k = 11"),
        ({"n": 10.5}, "n must"),
        ({"sigma": -1}, "sigma"),
        ({"seed": -1}, "seed"),
        ({"matrix": "fourier"}, "matrix"),
        ({"n": 30, "m": 31, "matrix": "dct"}, "m = 31"),
    ],
)
def test_impossible_problems_are_refused(arguments, named):
    with pytest.raises(ValueError, match=named):
        make_problem(**arguments)


def test_metrics():
    assert relative_error([3, 0], [3, 4]) == pytest.approx(0.8)
    assert spike_counts([1, 0, 0, 1e-9, 2], [1, 1, 0, 0, 0]) == (1, 1, 2)
    assert soft_sparsity([1, -1, 1, 0]) == pytest.approx(3)
    assert soft_sparsity([3e200, 4e200]) == pytest.approx(49 / 25)
    assert soft_sparsity([0, 0]) == 0
    with pytest.raises(ValueError, match="shape"):
        relative_error([1, 2], [1, 2, 3])


@pytest.mark.parametrize(
    ("matrix", "least", "most"), [("gaussian", 0.2, 0.6), ("regular", 0.999, 1.001), ("blur", 0.97, 1)]
)
def test_coherence_and_the_sampled_isometry(matrix, least, most):
    A = make_problem(200, 1, 80, matrix=matrix).A
    coherence = likeness(A).max()
    assert least < coherence < most
    assert likeness(A, sample=50).max() <= coherence + 1e-12
    # Two unit columns stretch by at most 1 + their cosine.
    assert 1 < stretches(A, 2, 300).max() <= 1 + coherence + 1e-12
