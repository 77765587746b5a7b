"""A true hint must not make the answer worse."""

import numpy as np
import pytest

from benchmarks.hints import GROUPS, OTHER_HINTS, blocks
from sss_core import relative_error, solve
from sss_core.signals import samples
from sss_core.signals.measuring import measure_signal
from sss_core.trust import RECOVERED, solve_and_assess


def error_of(problem, **options):
    return relative_error(solve(problem.A, problem.b, **options).x, problem.x)


def error_on_the_true_support(problem):
    used = problem.x != 0
    return relative_error(np.linalg.lstsq(problem.A[:, used], problem.b)[0], problem.x[used])


def test_blocks_are_recovered_with_no_entry_outside_them():
    p = blocks(0, noise=0.001)
    assessment = solve_and_assess(p.A, p.b, **p.hint)
    assert np.flatnonzero(assessment.result.x).tolist() == np.flatnonzero(p.x).tolist()
    assert assessment.grade == RECOVERED
    assert relative_error(assessment.result.x, p.x) < assessment.error_bound < 0.01


@pytest.mark.parametrize(
    "family",
    ["M = 56", "10% noise", "unequal groups", "half-filled blocks", "complex", "sparse bands"],
)
def test_true_groups_come_close_to_knowing_the_support(family):
    problems = [GROUPS[family](seed) for seed in range(3)]
    assert np.mean([error_of(p, **p.hint) / error_on_the_true_support(p) for p in problems]) < 1.3


def test_groups_may_be_scattered_and_named_by_text():
    p, order = blocks(1, m=56), np.random.default_rng(0).permutation(256)
    names = [f"gene {number}" for number in p.hint["groups"][order]]
    assert relative_error(solve(p.A[:, order], p.b, groups=names).x, p.x[order]) < 0.02


@pytest.mark.parametrize("groups", [np.zeros(256), np.arange(256)])
def test_groups_that_say_nothing_change_nothing(groups):
    p = blocks(2)
    np.testing.assert_array_equal(solve(p.A, p.b, groups=groups).x, solve(p.A, p.b).x)


def test_wrong_groups_lose_to_the_candidates_that_ignore_them():
    p = blocks(3)
    assert error_of(p, groups=np.random.default_rng(0).permutation(256) // 8) < 1.1 * error_of(p)


def test_wavelet_bands_keep_an_exact_recovery():
    signal = samples.blocks().values
    measured = measure_signal(signal, 409, "db4")
    x = solve(measured.A, measured.b, groups=measured.basis.groups, max_iterations=120).x
    assert relative_error(measured.basis.synthesise(x), signal) < 1e-6


def test_groups_that_hold_one_entry_each_do_no_harm():
    for p in map(GROUPS["one entry a block"], range(3)):
        assert error_of(p, **p.hint) < 1.1 * error_of(p)


@pytest.mark.slow
def test_the_group_lasso_serves_where_no_support_can_be_found():
    p = GROUPS["blur"](0)
    assert error_of(p, **p.hint) < 0.95 * error_of(p)


@pytest.mark.slow
def test_enough_precise_rows_give_a_precise_answer():
    for p in map(OTHER_HINTS["weights, 20 precise rows"], range(4)):
        assert error_of(p, **p.hint) < 0.02 * error_of(p)


@pytest.mark.slow
@pytest.mark.parametrize("offset", [False, True])
def test_weights_that_mislead_the_strategies_are_left_out(offset):
    p = OTHER_HINTS["weights, compressible"](0)
    p = p._replace(b=p.b + 5 * offset)
    result = solve(p.A, p.b, offset=offset, **p.hint)
    assert relative_error(result.x, p.x) < 1.1 * error_of(p, offset=offset)
    assert "with equal weights" in result.stop_reason


@pytest.mark.slow
def test_weights_help_with_an_operator():
    p = OTHER_HINTS["weights, operator"](0)
    result = solve(p.A, p.b, **p.hint)
    assert result.converged
    assert relative_error(result.x, p.x) < 0.2 * error_of(p)


def test_the_iteration_cap_holds_with_weights():
    p = OTHER_HINTS["weights, compressible"](0)
    result = solve(p.A, p.b, max_iterations=5, **p.hint)
    assert (result.iterations, result.converged) == (5, False)


@pytest.mark.parametrize("family", ["x ≥ 0, no noise, M = 44", "x ≥ 0, 10% noise", "x ≥ 0, 0/1 matrix"])
def test_nonnegative_does_no_harm(family):
    p = OTHER_HINTS[family](0)
    assert error_of(p, **p.hint) < 1.1 * error_of(p) + 1e-9
