"""The advice on which method to use holds in the stored runs, and on problems that are not among them."""

import pytest

from sss_app.learn import choosing
from sss_core import make_problem, relative_error, solve
from sss_core.experiments.store import stored_table
from tests.app.lesson_scenes import lesson_scene

SIZES = ("sign", "gaussian")
MS = choosing.VIEW.parameters["m"].stops()


@pytest.mark.parametrize("sizes", SIZES)
def test_the_adaptive_solver_recovers_the_most_and_sss_the_least_at_every_m(sizes):
    assert set(stored_table(f"phase_{sizes}").n) == {choosing.N}
    for m in MS:
        solved = choosing.recovery_rates(sizes).loc[m].rate.groupby("method").sum()[list(choosing.METHODS)]
        assert (solved.idxmax(), solved.idxmin()) == ("adaptive", "sss_refit")


def test_sss_is_surer_of_a_few_spikes_of_like_size_than_of_mixed_ones():
    alike, mixed = (choosing.recovery_rates(sizes).rate.xs("sss_refit", level="method") for sizes in SIZES)
    is_few = [m >= 100 and k <= m / 10 for m, k in alike.index]
    assert alike[is_few].min() == 1 > mixed[is_few].min()
    assert alike.sum() > mixed.sum()


@pytest.mark.parametrize("sizes", SIZES)
def test_cosamp_was_the_fastest_on_the_stored_problems_that_all_four_solved(sizes):
    runs = stored_table(f"phase_{sizes}").query("success").pivot_table("seconds", ["m", "k", "trial"], "method")
    assert runs[list(choosing.METHODS)].dropna().median().idxmin() == "cosamp"


@pytest.mark.slow
@pytest.mark.parametrize(("k", "failing"), [(8, set()), (28, {"sss"})])
def test_sss_is_the_first_to_fail_on_new_problems(k, failing):
    problems = [make_problem(choosing.N, k, 100, seed=seed) for seed in range(5)]

    def mostly_fails(method):
        told = {"k": k} if method == "cosamp" else {}
        return sum(relative_error(solve(p.A, p.b, method, **told).x, p.x) > 1e-6 for p in problems) > 2

    assert set(filter(mostly_fails, ("adaptive", "bp", "cosamp", "sss"))) == failing


@pytest.mark.parametrize("sizes", SIZES)
def test_the_finding_names_a_limit_for_each_method_at_every_m(sizes):
    for m in MS:
        assert lesson_scene(step="choose", m=m, sizes=sizes).finding.count("**") == 2 * len(choosing.METHODS)
