import numpy as np
import pytest
from scipy import sparse

from benchmarks.families import FAMILIES, blur_matrix, draw
from sss_core import make_problem, relative_error, soft_sparsity
from sss_core.api import METHODS
from sss_core.signals.measuring import measure_signal
from sss_core.signals.sparsity import lopes_estimate, noisy_example, sketch
from sss_core.trust import APPROXIMATE, NOT_SPARSE, RECOVERED, UNRELIABLE, solve_and_assess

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


@pytest.mark.slow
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


@pytest.mark.slow
@pytest.mark.parametrize("family", FAMILIES)
def test_the_grade_is_about_x(family):
    for seed, noise in enumerate((1e-5, 1e-3, 0.03)):
        p = draw(family, noise, seed)
        assessment = solve_and_assess(p.A, p.b)
        error = relative_error(assessment.result.x, p.x)
        assert assessment.grade != RECOVERED or error < 0.1
        assert assessment.grade != UNRELIABLE or error > 0.01


@pytest.mark.slow
@pytest.mark.parametrize("method", ["omp", "bp"])
def test_a_wrong_answer_that_predicts_b_well_is_not_recovered(method):
    matrix, x = blur_matrix(60, 3), np.zeros(60)
    x[[20, 23, 40]] = 1, -0.8, 0.5
    b = matrix @ x + 1e-3 * np.random.default_rng(0).standard_normal(60)
    assessment = solve_and_assess(matrix, b, method, sigma=1.2e-3)
    assert assessment.held_back_error < 0.1 < relative_error(assessment.result.x, x)
    assert assessment.grade != RECOVERED
    assert solve_and_assess(matrix, b).grade == RECOVERED


@pytest.mark.parametrize("sigma", [0, 0.01])
@pytest.mark.parametrize("rows", [15, 200])
def test_parallel_columns_give_a_fit_and_are_named(rows, sigma):
    random = np.random.default_rng(0)
    matrix = random.standard_normal((rows, 20))
    matrix[:, 11], matrix[:, 17] = -3 * matrix[:, 2], 0.5 * matrix[:, 2]
    b = 2 * matrix[:, 2] + matrix[:, 5] + sigma * random.standard_normal(rows)
    assessment = solve_and_assess(matrix, b)
    assert relative_error(matrix @ assessment.result.x, b) < 0.01
    assert assessment.grade == APPROXIMATE
    assert "not unique" in assessment.reason
    assert {j for rival in assessment.rivals for j in rival.columns + rival.instead} == {2, 11, 17}


@pytest.mark.slow
def test_a_spike_between_two_columns_has_an_uncertain_position():
    matrix = blur_matrix(200, 8)
    b = (matrix[:, 80] + matrix[:, 81]) / 2 + 0.01 * np.random.default_rng(0).standard_normal(200)
    assessment = solve_and_assess(matrix, b)
    assert assessment.grade == APPROXIMATE
    assert "position is uncertain" in assessment.reason
    assert {80, 81} <= {j for rival in assessment.rivals for j in rival.columns + rival.instead} | set(
        assessment.result.support
    )


@pytest.mark.slow
def test_error_bars_match_the_scatter_of_the_entries():
    matrix, x = blur_matrix(50, 1.5) * np.geomspace(1, 5, 50), np.zeros(50)
    x[[10, 13, 40]] = 1, 2, -1
    noises = 0.01 * np.random.default_rng(0).standard_normal((15, 50))
    results = [solve_and_assess(matrix, matrix @ x + noise).result for noise in noises]
    assert all(not result.error_bars[result.x == 0].any() for result in results)
    assert np.std([(r.x - x)[x != 0] / r.error_bars[x != 0] for r in results]) == pytest.approx(1, abs=0.25)


def test_an_exact_fit_to_few_non_zero_rows_is_no_proof():
    # Three pools are positive. One sample is in all three, and three others are in one each.
    matrix = np.zeros((12, 24))
    matrix[:3, :4] = np.column_stack([np.ones(3), np.eye(3)])
    matrix[3:, 4:] = np.random.default_rng(0).random((9, 20)) < 0.4
    assert solve_and_assess(matrix, matrix[:, :3] @ [1.0, 0.7, 1.9]).grade != RECOVERED


def test_a_mean_that_all_rows_share_does_not_flatter_the_held_back_error():
    masks = (A > 0) * 1.0
    b = masks @ (1 + 0.2 * DENSE)
    assessment = solve_and_assess(masks, b, "omp", k=10)
    assert relative_error(masks @ assessment.result.x, b) < 0.3 < 0.5 < assessment.held_back_error


@pytest.mark.parametrize("sigma", [0, 1e-3])
def test_a_right_answer_with_local_columns_is_trusted(sigma):
    p = make_problem(100, 8, 100, sigma)
    assessment = solve_and_assess(np.eye(100), p.x + p.b - p.A @ p.x)
    assert assessment.grade == RECOVERED
    assert assessment.held_back_error < 0.01


@pytest.mark.slow
@pytest.mark.parametrize("m", [10, 14, 20])
def test_few_measurements(m):
    easy, hopeless = (make_problem(50, k, m, sigma=1e-3, amplitudes="gaussian") for k in (2, m))
    assert [solve_and_assess(p.A, p.b).grade for p in (easy, hopeless)] == [RECOVERED, UNRELIABLE]


def test_an_operator_is_graded():
    measured = measure_signal(make_problem(4096, 20, 1).x, 600, "identity")
    b = measured.b + 1e-3 * np.random.default_rng(0).standard_normal(600)
    assessment = solve_and_assess(measured.A, b)
    assert (assessment.grade, assessment.held_back_rows) == (RECOVERED, 72)
    assert assessment.result.error_bars.max() == pytest.approx(1e-3 * (4096 / 600) ** 0.5, rel=0.2)


def test_a_wrong_promise_of_no_negative_entries_is_named_as_the_cause():
    p = make_problem(200, 10, 80, sigma=0.01, seed=3)
    assessment = solve_and_assess(p.A, p.b, nonnegative=True)
    assert assessment.grade == UNRELIABLE
    assert f"{np.sum(p.x < 0)} of its entries below zero" in assessment.reason
    assert assessment.sigma_estimate > 10 * 0.01
