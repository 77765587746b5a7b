import numpy as np
import pylops
import pytest
from scipy import fft, sparse
from scipy.sparse.linalg import LinearOperator

from sss_core import relative_error, solve
from sss_core.linalg.sensing import OperatorSensing
from sss_core.problems import make_signal

N, M, K = 2048, 800, 12
X = make_signal(N, K, seed=0)
ROWS = np.sort(np.random.default_rng(0).permutation(N)[:M])
METHODS = {"adaptive": {}, "cosamp": {"k": K}, "sss": {"epsilon": 0.04}, "bp": {}}


def partial_dct(row_gains=1.0, column_gains=1.0):
    def adjoint(y):
        full = np.zeros(N)
        full[ROWS] = y * row_gains
        return fft.idct(full, norm="ortho") * column_gains

    return LinearOperator((M, N), lambda x: fft.dct(x * column_gains, norm="ortho")[ROWS] * row_gains, adjoint)


OPERATORS = {
    "orthonormal rows": partial_dct(),
    "uneven rows": partial_dct(np.linspace(0.5, 2, M)),
    "sparse": sparse.random_array((M, N), density=0.05, rng=0, data_sampler=np.random.default_rng(1).normal),
    "pylops": pylops.Restriction(N, ROWS) @ pylops.signalprocessing.DCT(N),
    "complex": pylops.Restriction(N, ROWS, dtype=complex) @ pylops.signalprocessing.FFT(N, dtype=complex),
}


@pytest.fixture(autouse=True)
def never_dense(monkeypatch):
    monkeypatch.setattr(OperatorSensing, "to_dense", lambda _: pytest.fail("the operator was made dense"))


@pytest.mark.slow
@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("name", OPERATORS)
def test_operators_are_solved_without_being_stored(name, method):
    A = OPERATORS[name]
    assert relative_error(solve(A, A @ X, method, **METHODS[method]).x, X) < 1e-6


def test_orthonormal_rows_cost_a_few_products_an_iteration():
    A, products = partial_dct(), []
    counted = LinearOperator(A.shape, lambda x: products.append(1) or A @ x, A.rmatvec, dtype=float)
    result = solve(counted, A @ X + 1e-3 * np.random.default_rng(1).standard_normal(M))
    assert len(products) < 3 * result.iterations + 30
    assert result.sigma_estimate == pytest.approx(1e-3, rel=0.2)


def test_an_operator_with_wildly_scaled_columns():
    gains = 10 ** np.random.default_rng(0).uniform(-3, 3, N)
    assert relative_error(solve(partial_dct(column_gains=gains), partial_dct() @ X).x * gains, X) < 1e-6


def test_a_real_operator_keeps_the_imaginary_part_of_b():
    A = partial_dct()
    assert relative_error(solve(A, (1 + 2j) * (A @ X)).x, (1 + 2j) * X) < 1e-6


def test_broken_operators_are_named():
    A = partial_dct()
    with pytest.raises(ValueError, match="rmatvec"):
        solve(LinearOperator(A.shape, A.matvec), A @ X)
    with pytest.raises(ValueError, match="not the adjoint"):
        solve(LinearOperator(A.shape, A.matvec, lambda y: 2 * A.rmatvec(y)), A @ X)
