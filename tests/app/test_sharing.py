"""Many visitors on one server: the cost of a run, the workers, the caches and the live sweeps."""

from dataclasses import replace
from unittest.mock import Mock

import numpy as np
import psutil
import pytest
from streamlit.testing.v1 import AppTest

from sss_app.experiments.live_sweep import LiveSweep
from sss_app.locations import site_folder
from sss_app.playground.runs import cached_run, compute_run, cost_of, quick_methods, solver_options
from sss_app.playground.settings import Settings
from sss_app.playground.slider_sweep import SliderSweep
from sss_app.playground.solving import matrix_of, solve_methods
from sss_app.server import scheduler
from sss_app.server.cache import SharedCache
from sss_app.server.jobs import Cost, Priority
from sss_app.server.progress import Progress
from sss_core import make_problem, solve
from sss_core.experiments.sweeps import Cell, Sweep, phase_sweep
from sss_core.experiments.trials import Contender


def test_large_runs_are_heavy_jobs_but_their_quick_methods_are_not():
    large = Settings(n=4000, m=1000, bp=True)
    runs = (Settings(), Settings(n=4000, m=2000), Settings(epsilon=0.001), large)
    assert [cost_of(settings) for settings in runs] == [Cost.NORMAL, Cost.HEAVY, Cost.HEAVY, Cost.HEAVY]
    assert cost_of(large, quick_methods(large)) is Cost.NORMAL


def test_the_quick_methods_finish_before_any_other_begins():
    texts, settings = [], Settings(n=100, k=4, m=60, seed=93, epsilon=0.2, bp=True)
    solve_methods(settings, solver_options(settings), lambda update: texts.append(update.text))
    first_slow = next(i for i, text in enumerate(texts) if text.startswith(("Factorising", "SSS", "ℓ1")))
    assert {text.split(":")[0] for text in texts[:first_slow]} == {"", "CoSaMP", "Adaptive (EM-VAMP)"}
    assert not any(text.startswith(("CoSaMP", "Adaptive")) for text in texts[first_slow:])


def test_the_cache_is_bounded():
    cache = SharedCache(1, len)
    for key in range(5):
        cache.get(key, lambda: bytes(400_000))
    assert [key for key in range(5) if cache.peek(key)] == [3, 4]
    assert len(cache.get("huge", lambda: bytes(1_000_001))) == 1_000_001
    assert [key for key in (3, 4, "huge") if cache.peek(key)] == [3, 4]


def test_a_matrix_is_kept_only_by_a_cache_that_it_fits():
    small, large = (SharedCache(megabytes, lambda matrix: matrix.nbytes) for megabytes in (1, 16))
    assert matrix_of(Settings(), [small]) is not matrix_of(Settings(), [small])
    assert matrix_of(Settings(), [small, large]) is matrix_of(Settings(), [large])


def test_only_what_a_slider_changes_is_solved_again():
    settings = Settings(n=100, k=4, m=60, seed=99)
    before, after = compute_run(settings), compute_run(replace(settings, cosamp_k=7))
    assert [method for method in before.method_runs if before.method_runs[method] is not after.method_runs[method]] == [
        "cosamp"
    ]


def supersede_during_sss(update):
    if update.text.startswith("SSS"):
        raise KeyboardInterrupt  # Like Streamlit's own way to end a run, this is no Exception.


@pytest.fixture
def workers(monkeypatch):
    monkeypatch.setattr(scheduler, "SCHEDULER", scheduler.Scheduler(2))
    scheduler.SCHEDULER.use_workers()
    yield
    scheduler.SCHEDULER.close()


def test_a_superseded_run_leaves_nothing_behind(monkeypatch):
    monkeypatch.setattr(scheduler, "_SECONDS_BETWEEN_UPDATES", 0)
    settings = Settings(n=100, k=4, m=60, seed=98)
    with pytest.raises(KeyboardInterrupt):
        compute_run(settings, Progress(supersede_during_sss))
    assert "sss" not in cached_run(settings).method_runs
    assert compute_run(settings).method_runs["sss"].result.iterations == 1499


def test_a_worker_gives_the_same_run_and_serves_the_next_visitor_after_one_who_left(workers):
    left = Settings(n=100, k=4, m=60, seed=96, epsilon=0.001)
    with pytest.raises(KeyboardInterrupt):
        compute_run(left, Progress(supersede_during_sss), cost=Cost.NORMAL)
    assert "sss" not in cached_run(left).method_runs
    before = set(psutil.Process().children())
    settings = Settings(n=100, k=4, m=60, sigma=0.1, seed=97)
    run, problem = compute_run(settings), make_problem(n=100, k=4, m=60, sigma=0.1, seed=97)
    for method, options in solver_options(settings).items():
        expected = solve(problem.A, problem.b, method, **options).x
        np.testing.assert_allclose(run.method_runs[method].result.x, expected, atol=1e-9)
    assert cached_run(settings).method_runs["sss"] is run.method_runs["sss"]
    assert before and set(psutil.Process().children()) <= before


@pytest.mark.parametrize(("stage", "priority"), [("0", Priority.BACKGROUND), ("1", Priority.INTERACTIVE)])
def test_a_slider_sweep_gives_way_to_other_visitors_unless_it_is_on_stage(stage, priority, monkeypatch):
    priorities = []
    monkeypatch.setattr(SliderSweep, "fill", lambda _, progress: priorities.append(progress.priority) or [])
    app = AppTest.from_file(site_folder() / "app.py", default_timeout=120)
    app.query_params.update(n="80", k="4", m="40", epsilon="0.2", scan="m", stage=stage)
    assert not app.run().exception
    assert priorities == [priority]


def test_a_worker_that_dies_is_a_message_on_the_page(monkeypatch):
    monkeypatch.setattr(scheduler.SCHEDULER, "run", Mock(side_effect=ChildProcessError))
    app = AppTest.from_file(site_folder() / "app.py", default_timeout=120)
    app.query_params.update(seed="92")
    assert not app.run().exception
    assert "lack of memory" in app.error[0].value


@pytest.mark.slow
def test_a_stopped_sweep_keeps_its_trials_and_continues_without_repeating_them():
    live = LiveSweep(Sweep("test", (Cell(60, 3, 30),), (Contender("sss"),), 60))
    while not live.rows:
        live.advance()
    live.stop()
    kept = list(live.rows)
    live.advance()
    assert live.rows == kept
    live.resume()
    while live.running:
        live.advance()
    assert sorted(row["trial"] for row in live.rows) == list(range(60))


def test_an_oversized_sweep_is_refused():
    with pytest.raises(ValueError, match="limit is 20,000"):
        LiveSweep(phase_sweep(repeats=200))
