"""The default solver on data that it was not made for: how it compares with the lasso, and its budget."""

import numpy as np
import pytest
from scipy.optimize import nnls
from scipy.sparse.linalg import LinearOperator

from benchmarks.field_families import draw_case
from benchmarks.large_problems import banded_blur, tomography
from sss_core import make_problem, relative_error, solve
from sss_core.imaging import measure_image, reconstruct
from sss_core.linalg.work import Budget
from sss_core.signals.samples import photograph
from sss_core.solvers.adaptive import vamp
from sss_core.trust import APPROXIMATE, UNRELIABLE, solve_and_assess


@pytest.mark.parametrize("family", ["counts", "rounded"])
def test_exact_zeros_in_b_do_not_hide_the_spikes(family):
    for seed in range(3):
        A, b, x, _ = draw_case(family, seed)
        result = solve(A, b, nonnegative=True)
        assert result.converged
        assert relative_error(result.x, x) <= relative_error(nnls(A, b, maxiter=10**5)[0], x)


@pytest.mark.parametrize("mean", [150, 1e9])
def test_a_column_of_ones_does_not_hide_the_other_effects(mean):
    random = np.random.default_rng(0)
    A = np.column_stack([random.standard_normal((300, 10)), np.ones(300)])
    x = np.array([0, -10, 25, 15, 0, 0, -12, 0, 25, 0, mean])
    assert solve(A, A @ x + 40 * random.standard_normal(300)).support.tolist() == np.flatnonzero(x).tolist()


def test_a_tall_table_with_ordinary_noise_is_not_distrusted():
    for seed in range(3):
        A, b, x, _ = draw_case("plain regression", seed)
        assessment = solve_and_assess(A, b)
        assert assessment.grade != UNRELIABLE
        assert relative_error(assessment.result.x, x) < assessment.error_bound < 0.5


@pytest.mark.slow
def test_the_lasso_wins_where_x_is_bumps_and_not_where_it_is_spikes():
    results = [(solve(A, b, nonnegative=True), x) for A, b, x, _ in (draw_case("broad lines", s) for s in range(5))]
    assert np.median([relative_error(result.x, x) for result, x in results]) < 0.3
    assert sum(result.found_by == "ℓ1" for result, _ in results) >= 3
    assert solve(*draw_case("counts", 0)[:2], nonnegative=True).found_by == "search"


@pytest.mark.slow
def test_a_square_a_is_inverted_only_where_b_shows_no_noise():
    A, b, x, _ = draw_case("change points", 0)
    assert relative_error(solve(A, b).x, x) < relative_error(np.linalg.solve(A, b), x) / 2
    dense = np.random.default_rng(0).standard_normal(150)
    assert relative_error(solve(A, A @ dense).x, dense) < 1e-9


def test_the_lasso_still_helps_where_the_largest_rows_cannot_be_predicted():
    picture = photograph(128).values
    measured = measure_image(picture, "random_points", 0.2)
    assert relative_error(reconstruct(measured, "adaptive").image, picture) < 0.2


def test_a_diverged_run_is_never_returned(monkeypatch):
    sound = vamp.solve
    monkeypatch.setattr(vamp, "solve", lambda *given: (1e6 * sound(*given)[0], sound(*given)[1]))
    p = make_problem(200, 5, 100, sigma=0.01)
    assert relative_error(solve(p.A, p.b, groups=np.arange(200) % 2).x, p.x) < 0.02


@pytest.mark.parametrize("options", [{"max_iterations": 1}, {"max_iterations": 3}, {"budget": 1e-9}, {"budget": 1e-3}])
def test_the_answer_never_fits_worse_than_zero(options):
    for family in ("decays", "genes", "noisy blur"):
        A, b, *_ = draw_case(family, 0)
        assert np.linalg.norm(A @ solve(A, b, **options).x - b) <= np.linalg.norm(b)


def test_a_spent_budget_is_said_repeats_exactly_and_bounds_the_products():
    A, b, x = tomography(48, 12)
    products = []
    counted = LinearOperator(A.shape, lambda v: products.append(1) or A @ v, lambda y: A.T @ y, dtype=float)
    first, count = solve(counted, b, budget=0.2), len(products)
    assert "budget of work was spent" in first.stop_reason
    assert not first.converged
    assert count < 0.2 * 10_000
    assert relative_error(first.x, x) < 0.5
    np.testing.assert_array_equal(solve(counted, b, budget=0.2).x, first.x)


def test_rounding_does_not_change_what_a_small_budget_achieves():
    A, b, x = tomography(48, 12)
    operator = LinearOperator(A.shape, lambda v: A @ v, lambda y: A.T @ y, dtype=float)
    roundings = 1 + 1e-14 * np.random.default_rng(0).standard_normal((4, len(b)))
    errors = [relative_error(solve(operator, same_b, budget=0.2).x, x) for same_b in (b, *(b * roundings))]
    assert max(errors) < 1.05 * min(errors)


def test_more_budget_brings_a_sparse_x_closer():
    A, b, x = banded_blur(500, 8)
    assert relative_error(solve(A, b, budget=0.1).x, x) < 0.01 < 0.5 < relative_error(solve(A, b, budget=0.003).x, x)


def test_the_budget_leaves_room_for_a_search_on_a_sparse_matrix():
    A, b, x = banded_blur(2000, 30)
    assert relative_error(solve(A, b).x, x) < 0.02


def test_a_block_ends_before_it_overspends_and_the_rest_goes_on():
    budget, done = Budget(100), []
    with budget.allowing(0.5):
        for step in range(10):
            budget.spend(20)
            done.append(step)
    assert (done, budget.left, budget.cut_something_short) == ([0, 1], 60, True)


@pytest.mark.slow
def test_many_small_entries_are_graded_approximate():
    A, b, *_ = draw_case("gap", 11)
    assessment = solve_and_assess(A, b)
    assert (assessment.grade, assessment.causes) == (APPROXIMATE, ())


def test_fista_survives_a_zero_column_at_any_scale():
    p = make_problem(100, 5, 50)
    A = 1e-4 * p.A * (np.arange(100) != np.flatnonzero(p.x == 0)[0])
    assert relative_error(solve(A, A @ p.x, "fista").x, p.x) < 1e-6
