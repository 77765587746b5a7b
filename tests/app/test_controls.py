"""What the app says of itself, each beside a control that changes one thing."""

import numpy as np

from sss_app.pictures.scanner import MriSettings
from sss_app.playground.runs import compute_run
from sss_app.playground.settings import Settings
from sss_app.playground.slider_sweep import SliderSweep
from sss_app.server.progress import Progress
from sss_core import make_problem, relative_error, solve
from sss_core.experiments.trials import Contender, Trial, run_trial


def test_the_playground_and_the_experiments_do_not_normalise_where_the_library_does():
    p = make_problem(60, 3, 20, seed=1, matrix="blur")
    by_default, published = (solve(p.A, p.b, "sss", normalize=normalize) for normalize in (None, False))
    assert "normalised" in by_default.stop_reason
    run = compute_run(Settings(n=60, k=3, m=20, seed=1, matrix="blur"))
    np.testing.assert_array_equal(run.method_runs["sss"].result.trace.rho, published.trace.rho)
    (row,) = run_trial(Trial(60, 3, 20, 0.0, "blur", "sign", 0, 1, (Contender("sss"),)))
    assert row["error"] == relative_error(published.x_before_refit, p.x)
    assert row["error"] != relative_error(by_default.x_before_refit, p.x)


def test_a_scan_advances_only_while_it_is_read():
    scan = SliderSweep(Settings(n=40, k=2, m=20, seed=94, scan="m", epsilon=1.0, adaptive=False))
    filling = scan.fill(Progress())
    next(filling)
    assert not all(scan.payload()["steps"])
    list(filling)
    assert all(scan.payload()["steps"])


def test_a_pattern_that_says_only_holds_nothing_else():
    blank, stroke, centre = (
        MriSettings(pattern=pattern, paint=paint).mask((64, 64))
        for pattern, paint in (("none", ""), ("none", "a0440404080"), ("centre", ""))
    )
    assert not blank.any()
    assert stroke.any()
    radius = np.hypot(*(np.indices((64, 64)) - 32))
    assert radius[centre].max() <= radius[~centre].min()
