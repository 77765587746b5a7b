"""Why SSS loses on real signals. Each comparison changes one thing."""

import pytest

from sss_core import relative_error
from sss_core.experiments.signal_size import run_controls, solve_at_size
from sss_core.signals import samples
from sss_core.signals.measuring import measure_signal


@pytest.mark.parametrize(("sample", "m", "rho"), [("ecg", 400, 83), ("blocks", 400, 55), ("chord", 800, 24)])
def test_the_push_swamps_a_small_signal_and_select_loses_count_of_a_large_one(sample, m, rho):
    sample = getattr(samples, sample)()
    measured = measure_signal(sample.values, m, sample.basis)
    runs = run_controls(measured, measured.basis.analyse(sample.values), rho)
    assert runs.held_large < 0.1
    assert runs.held_small > 0.5 and runs.blames_the_push
    assert runs.selected_large > 0.5 and runs.selected_rho < 10 and runs.blames_select


def test_no_cause_is_named_in_a_basis_in_which_the_signal_is_not_sparse():
    signal = samples.blocks().values
    runs = run_controls(measure_signal(signal, 400, "identity"), signal, 100)
    assert runs.held_large > 0.5 and not runs.blames_the_push and not runs.blames_select


@pytest.mark.slow
def test_the_refit_gains_from_a_larger_size():
    signal = samples.blocks().values
    measured = measure_signal(signal, 400, "haar")
    truth = measured.basis.analyse(signal)
    small, large = (relative_error(solve_at_size(measured, size)["sss_refit"], truth) for size in (1, 4))
    assert large < 1e-6 and small > 0.01
