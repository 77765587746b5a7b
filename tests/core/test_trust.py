import numpy as np
import pytest
from scipy import sparse

from sss_core import make_problem, soft_sparsity
from sss_core.api import METHODS
from sss_core.sparsity import lopes_estimate, noisy_example, sketch
from sss_core.trust import NOT_SPARSE, RECOVERED, solve_and_assess

A = make_problem(120, 1, 70).A
DENSE = np.random.default_rng(0).standard_normal(120)


def assess(A, b, method, k):
    return solve_and_assess(A, b, method, **({"k": k} if method in ("cosamp", "omp") else {}))


@pytest.mark.parametrize("method", METHODS)
def test_a_sparse_signal_is_reported_as_recovered(method):
    p = make_problem(200, 5, 120)
    assessment = assess(p.A, p.b, method, 5)
    assert assessment.grade == RECOVERED
    assert assessment.held_back_rows == 14


def test_noise_shows_in_the_held_back_error():
    p = make_problem(400, 10, 200, sigma=0.1)
    assessment = solve_and_assess(sparse.coo_array(p.A), p.b)
    assert assessment.grade == RECOVERED
    assert assessment.held_back_error == pytest.approx(0.1 / np.sqrt(10), rel=0.5)
    assert assessment.sigma_estimate == pytest.approx(0.1, rel=0.2)


NOT_SPARSE_PROBLEMS = {
    "dense": (A, DENSE),
    "a few spikes on a dense floor": (A, 0.15 * DENSE + 3 * (np.arange(120) % 30 == 0)),
    "positive under a 0/1 matrix": ((A > 0) * 1.0, 1 + 0.2 * DENSE),
    "repeated rows": (np.vstack([A[:30]] * 4), DENSE),
    "square": (make_problem(120, 1, 120).A, DENSE),
    "four rows": (A[:4], DENSE),
}


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("name", NOT_SPARSE_PROBLEMS)
def test_a_signal_that_is_not_sparse_is_never_reported_as_recovered(name, method):
    matrix, x = NOT_SPARSE_PROBLEMS[name]
    assert assess(matrix, matrix @ x, method, min(30, len(matrix))).grade != RECOVERED


def test_a_dense_signal_with_enough_measurements_is_called_what_it_is():
    tall = make_problem(120, 1, 300).A
    assert solve_and_assess(tall, tall @ DENSE).grade == NOT_SPARSE


def test_lopes_estimate_approaches_the_true_value():
    x = noisy_example(0.07)[1]
    assert lopes_estimate(*sketch(x, 5000)) == pytest.approx(soft_sparsity(x), rel=0.15)
