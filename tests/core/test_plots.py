"""Results draw themselves."""

import sys

import numpy as np
import pandas as pd
import pytest

from sss_core import Result, make_problem, solve
from sss_core.host.processes import Child
from sss_core.imaging import Reconstruction
from sss_core.plotting.looks import LOOKS
from sss_core.signals import Filled, fill_in

PROBLEM = make_problem(n=60, k=3, m=40)
TITLES = ["‖Ax − b‖²", "entries selected, ρ", "cost", "coupling η"]


def named(figure, name):
    return next(trace for trace in figure.data if trace.name == name)


def result_with(x):
    return Result(x, np.flatnonzero(x), True, "", method="adaptive")


@pytest.mark.parametrize(
    ("options", "look"),
    [
        ({"method": "sss", "epsilon": 0.1}, "sss_refit"),
        ({"method": "sss", "epsilon": 0.1, "refit": False}, "sss"),
        ({"method": "cosamp", "k": 3}, "cosamp"),
        ({"method": "bp"}, "bp"),
        ({}, "adaptive"),
    ],
)
def test_a_solution_shows_its_answer_the_truth_and_the_curves_that_it_has(options, look):
    result = solve(PROBLEM.A, PROBLEM.b, **options)
    figure = result.plot(truth=PROBLEM.x.reshape(-1, 1).tolist())
    answer, truth = named(figure, LOOKS[look].label), named(figure, "Truth")
    assert answer.marker.color == LOOKS[look].colour
    assert np.array_equal(answer.y, result.x[result.x != 0])
    assert np.array_equal(truth.x, np.flatnonzero(PROBLEM.x))
    curves = [getattr(result.trace, name) for name in ("residual", "rho", "cost", "eta")]
    had = {title: curve for title, curve in zip(TITLES, curves, strict=True) if curve is not None}
    drawn = {figure.layout[f"yaxis{trace.yaxis[1:]}"].title.text: trace.y for trace in figure.data[3:]}
    np.testing.assert_equal(drawn, had)
    assert "Truth" not in [trace.name for trace in result.plot().data]


def test_a_complex_answer_is_drawn_by_its_magnitudes():
    figure = result_with(np.array([0, 3 + 4j, -1j])).plot()
    assert (list(figure.data[1].y), figure.layout.yaxis.title.text) == ([5, 1], "|x|")


def test_a_million_entries_make_a_small_figure_that_keeps_the_largest():
    values = np.random.default_rng(0).standard_normal(1_000_000)
    values[777_777] = 9
    filled = Filled(values, np.arange(len(values)), values > 1, None, "linear", {}, 0, 1, ())
    for figure in (result_with(values).plot(values), filled.plot(values)):
        assert len(figure.to_json()) < 500_000
        assert any(9 in trace.y and trace.x[list(trace.y).index(9)] == 777_777 for trace in figure.data)
    picture = Reconstruction(values.reshape(1000, 1000), "tv", 1, 0.0).plot().data[0]
    assert (picture.z.shape, picture.dx) == ((500, 500), 2)
    assert picture.z[0, 0] == pytest.approx(values.reshape(1000, 1000)[:2, :2].mean())


@pytest.mark.parametrize("shape", [(6, 9), (6, 9, 3)])
def test_a_picture_stands_beside_the_truth_and_its_errors(shape):
    truth = np.linspace(0, 1, np.prod(shape)).reshape(shape)
    image = truth.copy()
    image[2, 5] += 0.3
    answer, true, errors = Reconstruction(image, "tv", 1, 0.0).plot(truth).data
    assert np.argwhere(np.any(errors.z != errors.z[0, 0], axis=2)).tolist() == [[2, 5]]
    assert np.allclose(true.z, truth if len(shape) == 2 else 255 * truth, atol=0.5 if len(shape) == 3 else 1e-6)
    assert answer.name.startswith("Total variation, error")


def test_a_filled_signal_is_drawn_against_its_dates():
    values = pd.Series(np.sin(0.7 * np.arange(40)), pd.date_range("2026-01-01", periods=40))
    values.iloc[10] = np.nan
    filled = fill_in(values).plot().data[-2]
    assert [pd.Timestamp(time) for time in filled.x] == [pd.Timestamp("2026-01-11")]
    assert filled.y[0] == pytest.approx(np.sin(7), abs=0.02)


@pytest.mark.parametrize(
    ("truth", "cause"), [(np.ones(4), r"shape \(4,\).*shape \(3,\)"), ("abc", "must hold numbers")]
)
def test_a_truth_that_does_not_fit_is_refused(truth, cause):
    with pytest.raises(ValueError, match=cause):
        result_with(np.ones(3)).plot(truth)


@pytest.mark.slow
def test_plotly_is_loaded_only_to_plot_and_streamlit_never():
    def loaded():
        import sss_core.imaging
        import sss_core.readers
        import sss_core.signals.filling
        import sss_core.trust

        result = sss_core.solve(np.eye(3), np.ones(3))
        before = {"plotly", "streamlit"} & set(sys.modules)
        result.plot()
        return before, {"plotly", "streamlit"} & set(sys.modules)

    child = Child()
    try:
        assert child.run(loaded) == (set(), {"plotly"})
    finally:
        child.close()
