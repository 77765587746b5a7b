import numpy as np
import pytest

from sss_core import relative_error, solve
from sss_core.signals import samples
from sss_core.signals.bases import BASES
from sss_core.signals.measuring import measure_signal, psnr


@pytest.mark.parametrize("basis", BASES)
@pytest.mark.parametrize("shape", [(1000,), (64, 64), (37, 90, 3), (2, 100), (1, 1)])
def test_any_shape_gives_orthonormal_rows_and_a_faithful_basis(shape, basis):
    signal = np.random.default_rng(0).random(shape)
    measured = measure_signal(signal, max(1, signal.size // 3), basis)
    coefficients = measured.basis.analyse(signal)
    np.testing.assert_allclose(measured.basis.synthesise(coefficients), signal, atol=1e-9)
    np.testing.assert_allclose(measured.A @ coefficients, measured.b, atol=1e-9)
    np.testing.assert_allclose(measured.A @ measured.A.rmatvec(measured.b), measured.b, atol=1e-9)


def rebuilt(measured, method="adaptive", **told):
    told = told or ({"groups": measured.basis.groups} if method == "adaptive" else {})
    return measured.basis.synthesise(solve(measured.A, measured.b, method, **told).x)


def test_the_photograph_from_30_percent():
    picture = samples.photograph().values
    assert psnr(rebuilt(measure_signal(picture, int(0.3 * picture.size), "db4")), picture) >= 29.5


@pytest.mark.slow
def test_the_ecg_beats_l1_and_cosamp_at_any_k():
    ecg = samples.ecg().values
    measured = measure_signal(ecg, 400, "db4")
    rivals = [rebuilt(measured, "bp"), *(rebuilt(measured, "cosamp", k=k) for k in range(60, 141, 10))]
    assert relative_error(rebuilt(measured), ecg) < min(relative_error(rival, ecg) for rival in rivals)


@pytest.mark.slow
def test_the_wrong_basis_fails():
    chord = samples.chord().values
    assert relative_error(rebuilt(measure_signal(chord, 800, "dct")), chord) < 0.02
    assert relative_error(rebuilt(measure_signal(chord, 800, "haar")), chord) > 0.5
