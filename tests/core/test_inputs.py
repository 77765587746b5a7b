import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import sparse

from sss_core import make_problem, relative_error, solve
from sss_core.api import METHODS

K = 3
P = make_problem(80, K, 50, seed=2)
every_method = pytest.mark.parametrize("method", METHODS)


def run(method, A, b, k=K):
    return solve(A, b, method, **({"k": k} if method in ("cosamp", "omp") else {}))


def read_only(array):
    array = array.copy()
    array.flags.writeable = False
    return array


def forms(p):
    signs, bits, x = np.sign(p.A).astype(np.int8), p.A > 0, p.x.astype(int)
    turned = p.x * np.exp(1j * np.arange(len(x)))
    complex_A = p.A + 1j * p.A[::-1, ::-1]
    holed = p.A * (np.arange(len(x)) != np.flatnonzero(x == 0)[0])
    return {
        "lists": (p.A.tolist(), p.b.tolist(), p.x),
        "integers": (signs, signs @ x, p.x),
        "booleans": (bits, bits @ x, p.x),
        "float32": (p.A.astype(np.float32), p.b.astype(np.float32), p.x),
        "read-only": (read_only(p.A), read_only(p.b), p.x),
        "Fortran order": (np.asfortranarray(p.A), p.b, p.x),
        "b as a column": (p.A, p.b[:, None], p.x),
        "sparse": (sparse.coo_matrix(p.A), p.b, p.x),
        "zero column": (holed, p.b, p.x),
        "complex b": (p.A, p.A @ turned, turned),
        "complex A": (complex_A, complex_A @ turned, turned),
    }


@every_method
@pytest.mark.parametrize("form", forms(P))
def test_each_form_of_input_is_solved(method, form):
    A, b, x = forms(P)[form]
    result = run(method, A, b)
    assert relative_error(result.x, x) < 1e-5
    assert result.converged


@every_method
@settings(max_examples=8)
@given(seed=st.integers(0, 10**6), a_power=st.integers(-12, 12), b_power=st.integers(-12, 12))
def test_any_magnitude_is_solved_and_the_inputs_stay_as_they_were(method, seed, a_power, b_power):
    p = make_problem(80, K, 50, seed=seed)
    A, b = read_only(p.A * 10.0**a_power), read_only(p.b * 10.0**b_power)
    assert relative_error(run(method, A, b).x, p.x * 10.0 ** (b_power - a_power)) < 1e-6


@pytest.mark.slow
@every_method
@settings(max_examples=20)
@given(seed=st.integers(0, 10**6), m=st.integers(1, 7), n=st.integers(1, 7), imaginary=st.booleans())
def test_any_small_system_gives_a_finite_answer(method, seed, m, n, imaginary):
    random = np.random.default_rng(seed)
    A, b = random.integers(-1, 2, (m, n)), random.integers(-2, 3, m) * (1j if imaginary else 1)
    result = run(method, A, b, k=1)
    assert result.x.shape == (n,)
    assert np.isfinite(result.x).all()
    assert np.linalg.norm(A @ result.x - b) <= 1.01 * np.linalg.norm(b)


@every_method
def test_zero_b_gives_zero_x(method):
    result = run(method, P.A, np.zeros(50))
    assert result.converged
    assert not result.x.any()


@every_method
def test_a_repeated_column_shares_its_spike(method):
    spike = np.flatnonzero(P.x)[0]
    x = run(method, np.column_stack([P.A, P.A[:, spike]]), P.b).x
    x[spike] += x[-1]
    assert relative_error(x[:-1], P.x) < 1e-6


@every_method
def test_one_row(method):
    assert np.dot([1, -2, 4], run(method, [[1, -2, 4]], [8], k=1).x) == pytest.approx(8)


def with_entry(array, place, value):
    array = array.copy()
    array[place] = value
    return array


@every_method
@pytest.mark.parametrize(
    ("A", "b", "message"),
    [
        (with_entry(P.A, (3, 4), np.nan), P.b, r"A\[3, 4\] is NaN"),
        (sparse.csr_array(with_entry(P.A, (3, 4), np.nan)), P.b, r"A\[3, 4\] is NaN"),
        (P.A, with_entry(P.b, 7, -np.inf), r"b\[7\] is infinite"),
        (np.zeros((0, 5)), [], "A is empty"),
        (P.A, [], "b is empty"),
        (P.A, P.b[:-1], "49 entries but A has 50 rows"),
        (P.A.T, P.b, "transposed"),
        (P.b, P.b, "2-D"),
        (P.A, np.ones((25, 2)), "one vector"),
        ([[1, 2], [3]], [1, 2], "ragged"),
        ([["1", "two"]], [1], "numbers only"),
        (None, P.b, "A is None"),
    ],
)
def test_bad_arrays_are_named(method, A, b, message):
    with pytest.raises(ValueError, match=message):
        run(method, A, b)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"method": "lasso"}, "method must be one of"),
        ({"method": "cosamp"}, "needs k"),
        ({"method": "omp"}, "needs k"),
        ({"method": "cosamp", "k": 0}, "k must be"),
        ({"method": "cosamp", "k": 2.5}, "k must be"),
        ({"method": "omp", "k": 51}, "k = 51 is impossible"),
        ({"k": 3}, "takes no k"),
        ({"method": "bp", "sigma": -1}, "sigma must be"),
        ({"method": "sss", "eta_start": 0}, "eta_start must be"),
        ({"method": "sss", "eta_start": 5, "eta_end": 5}, "must be above eta_start"),
        ({"method": "sss", "eta_end": np.inf}, "eta_end must be"),
        ({"method": "sss", "epsilon": 1e-20}, "raise epsilon"),
        ({"groups": [1, 2]}, "one label for each"),
    ],
)
def test_bad_options_are_named(options, message):
    with pytest.raises(ValueError, match=message):
        solve(P.A, P.b, **options)


def test_importing_the_library_loads_no_app_and_no_baseline():
    code = "import sys, sss_core; print({'streamlit', 'plotly', 'sklearn', 'spgl1'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


def test_a_very_tall_sparse_matrix():
    A = sparse.random_array((200_000, 4), density=0.01, rng=0)
    assert solve(A, A @ np.array([0, 2.0, 0, 0])).x == pytest.approx([0, 2, 0, 0])
