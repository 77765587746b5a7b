"""An offset, outliers and weights: for every method, and as causes that the grade names."""

import numpy as np
import pytest
from scipy.sparse.linalg import LinearOperator

from benchmarks.families import draw
from benchmarks.field_families import draw_case
from sss_core import make_problem, relative_error, solve
from sss_core.api import METHODS
from sss_core.signals.measuring import measure_signal
from sss_core.trust import RECOVERED, solve_and_assess

P = make_problem(150, 5, 80, sigma=0.01)
SPOILED = P.b + 40 * np.isin(np.arange(80), [7, 30]) * np.where(np.arange(80) > 9, -1, 1)


@pytest.mark.slow
@pytest.mark.parametrize("method", METHODS)
def test_every_method_takes_all_three_at_once(method):
    weights, options = np.where(np.arange(80) % 8, 1, 1e-4), METHODS[method].fair_options(5, 0.012)
    weights[3], steps = 0, []
    b = SPOILED + 5 + (np.arange(80) % 8 == 0) * np.random.default_rng(0).standard_normal(80) + 1e3 * (weights == 0)
    result = solve(P.A, b, method, offset=True, outliers=True, weights=weights, callback=steps.append, **options)
    assert relative_error(result.x, P.x) < 0.02
    assert result.offset == pytest.approx(5, abs=0.02)
    assert result.outliers.tolist() == [7, 30]
    assert result.iterations == sum(not step.is_prelude for step in steps) < len(steps)


def test_weights_are_inverse_variances():
    random = np.random.default_rng(0)
    A, b, weights = random.standard_normal((30, 2)), random.standard_normal(30), random.uniform(0.1, 9, 30)
    expected = np.linalg.lstsq(np.column_stack([A, np.ones(30)]) * weights[:, None] ** 0.5, b * weights**0.5)[0]
    result = solve(A, b, "omp", k=2, weights=weights, offset=True)
    assert [*result.x, result.offset] == pytest.approx(expected)


def test_clean_data_loses_no_row_and_gains_no_offset():
    result = solve(P.A, P.b, offset=True, outliers=True)
    assert (len(result.outliers), abs(result.offset) < 0.005) == (0, True)
    plain = solve(P.A, P.b)
    assert (plain.offset, plain.outliers) == (None, None)


def test_an_offset_takes_the_place_of_a_column_of_ones():
    result = solve(np.column_stack([P.A, np.ones(80)]), P.b + 3, offset=True)
    assert (result.x[-1], round(result.offset, 2)) == (0, 3)
    constant = solve(P.A, np.full(80, 2.5), offset=True)
    assert (constant.k_estimate, constant.offset) == (0, pytest.approx(2.5))


@pytest.mark.parametrize("kind", ["tall", "operator", "complex", "complex b of a real x", "non-negative"])
def test_outliers_and_an_offset_with_any_kind_of_a(kind):
    random, x = np.random.default_rng(0), np.abs(P.x)
    A = {"tall": random.standard_normal((2500, 150)), "non-negative": P.A}.get(kind, P.A + 1j * P.A[::-1, ::-1])
    if kind == "operator":
        x = make_problem(4096, 20, 1).x
        A = measure_signal(x, 600, "identity").A
    if kind == "complex b of a real x":
        matrix = A
        A = LinearOperator(A.shape, lambda v: matrix @ v, lambda y: (matrix.conj().T @ y).real, dtype=complex)
    offset = 2 - 1j if "complex" in kind else 2
    b = A @ x + offset + 1e-3 * random.standard_normal(A.shape[0])
    b[[4, 50]] += 30, -20
    result = solve(A, b, offset=True, outliers=True, nonnegative=kind == "non-negative")
    assert result.outliers.tolist() == [4, 50]
    assert result.offset == pytest.approx(offset, abs=0.01)
    assert relative_error(result.x, x) < 0.01


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"weights": np.ones(79)}, "each of the 80 rows"),
        ({"weights": -np.ones(80)}, "0 or more"),
        ({"weights": np.zeros(80)}, "not all 0"),
        ({"weights": np.full(80, np.nan)}, "NaN"),
        ({"weights": np.arange(80) == 0, "offset": True}, "at least two"),
        ({"offset": 3.0}, "True or False"),
        ({"outliers": np.array([3, 4])}, "True or False"),
    ],
)
def test_bad_options_are_named(options, message):
    with pytest.raises(ValueError, match=message):
        solve(P.A, P.b, **options)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("b", "kinds", "seen"),
    [
        (P.b + 5, ["offset"], "offset of about 5"),
        (SPOILED, ["outliers"], "rows 7, 30"),
        (SPOILED + 5, ["outliers", "offset"], "rows 7, 30"),
        (np.minimum(P.b, 1.5), ["clipping"], "clipped at 1.5"),
        (np.maximum(P.b, 0), ["clipping"], "clipped at 0"),
    ],
)
def test_the_grade_names_the_cause_and_its_cure_works(b, kinds, seen):
    assessment = solve_and_assess(P.A, b)
    assert [cause.kind for cause in assessment.causes] == kinds
    assert seen in assessment.reason
    assert assessment.grade != RECOVERED or relative_error(assessment.result.x, P.x) < 0.1
    cured = solve_and_assess(P.A, b, **{cause.option: True for cause in assessment.causes})
    assert (cured.grade, cured.causes) == (RECOVERED, ())
    assert relative_error(cured.result.x, P.x) < 0.02


@pytest.mark.slow
def test_no_cause_is_named_where_there_is_none():
    drawn = [draw(family, 0.003, 0) for family in ("pooling", "compressible", "hopeless")]
    drawn += [draw("pooling", 0.003, seed) for seed in (1008, 1009, 1011)]
    for A, b in [*((p.A, p.b) for p in drawn), draw_case("counts", 0)[:2]]:
        assert solve_and_assess(A, b).causes == ()
