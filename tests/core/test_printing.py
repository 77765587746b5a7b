import numpy as np
import pytest

from sss_core import Result, make_problem, solve
from sss_core.imaging import measure_image, reconstruct
from sss_core.preprocessing.real_form import Form
from sss_core.readers import Source, read_problem
from sss_core.trust import solve_and_assess


def test_a_problem_and_its_result_print_as_a_summary():
    problem = make_problem(n=200, k=3, m=60, sigma=0.01)
    assert str(problem) == "Problem: N = 200 entries, K = 3 spikes, M = 60 measurements, σ = 0.01 (SNR 44 dB)"
    heading, entries, ending = str(solve(problem.A, problem.b, "omp", k=3)).splitlines()
    assert heading == "Result of 'omp': 3 of 200 entries in use"
    assert all(f"x[{j}] = " in entries for j in np.flatnonzero(problem.x))
    assert ending.startswith("  converged after 3 iterations")


def test_nothing_that_the_library_returns_prints_its_arrays():
    problem, steps = make_problem(n=200, k=3, m=60), []
    assessment = solve_and_assess(problem.A, problem.b, callback=steps.append)
    measured = measure_image(np.eye(20))
    loaded = read_problem(Source("both.csv", b"1,0,3,2\n0,1,5,0\n"))
    for thing in (assessment, assessment.result.trace, steps[0], measured, reconstruct(measured, "tv"), loaded):
        assert "array(" not in repr(thing)
        assert len(repr(thing)) < 600


@pytest.mark.parametrize("refit", [False, True])
def test_only_a_refit_adds_entries_where_x_is_complex_and_b_real(refit):
    best, final = np.array([1.0, 0, 0, 0]), np.array([1.0, 0, 0, 2])
    x = 2 * final if refit else final
    in_parts = Result(x, np.flatnonzero(x), True, "", x_before_refit=final, x_best=best)
    assert list(Form(splits_x=True).result(in_parts).added_by_refit) == [1] * refit
