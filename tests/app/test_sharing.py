"""Many visitors on one server: the queues, the caches and the live sweeps."""

import threading
from dataclasses import replace
from unittest.mock import Mock

import numpy as np
import psutil
import pytest

from sss_app.experiments.live_sweep import LiveSweep
from sss_app.playground.round_robin import matrix_of
from sss_app.playground.runs import cached_run, compute_run, is_heavy, solver_arguments
from sss_app.playground.scan import Scan
from sss_app.playground.settings import Settings
from sss_app.server import queues
from sss_app.server.cache import SharedCache, empty_idle_caches
from sss_app.server.queues import Queue
from sss_core import make_problem, solve
from sss_core.experiments.sweeps import Cell, Sweep, phase_sweep
from sss_core.experiments.trials import Contender


def test_a_queue_serves_in_order_of_arrival():
    queue, served, threads = Queue(1), [], []

    def visit(number, queued):
        with queue.turn(lambda _: queued.set()):
            served.append(number)

    with queue.turn(pytest.fail):
        for number in range(4):
            queued = threading.Event()
            threads.append(threading.Thread(target=visit, args=(number, queued)))
            threads[-1].start()
            assert queued.wait(30)
        assert served == []
    for thread in threads:
        thread.join()
    assert served == [0, 1, 2, 3]


def test_a_visitor_who_leaves_gives_up_their_place():
    def leave(ahead):
        raise InterruptedError(ahead)

    queue = Queue(1)
    with queue.turn(leave):
        for _ in range(2):
            with pytest.raises(InterruptedError, match="1"), queue.turn(leave):
                pass


def test_large_runs_take_the_heavy_queue():
    assert [is_heavy(s) for s in (Settings(), Settings(n=4000, m=2000), Settings(epsilon=0.001))] == [False, True, True]


def test_the_cache_is_bounded():
    cache = SharedCache(1, len)
    for key in range(5):
        cache.get(key, lambda: bytes(400_000))
    assert [key for key in range(5) if cache.peek(key)] == [3, 4]
    assert len(cache.get("huge", lambda: bytes(1_000_001))) == 1_000_001
    assert [key for key in (3, 4, "huge") if cache.peek(key)] == [3, 4]


def test_only_an_idle_cache_with_a_time_limit_is_emptied():
    caches = [SharedCache(1, len, idle_seconds) for idle_seconds in (0, 3600, None)]
    for cache in caches:
        cache.get("key", lambda: b"value")
    empty_idle_caches()
    assert [cache.peek("key") for cache in caches] == [None, b"value", b"value"]


def test_a_matrix_is_kept_only_by_a_cache_that_it_fits():
    small, large = (SharedCache(megabytes, lambda matrix: matrix.nbytes) for megabytes in (1, 16))
    assert matrix_of(Settings(), True, [small]) is not matrix_of(Settings(), True, [small])
    assert matrix_of(Settings(), True, [small, large]) is matrix_of(Settings(), True, [large])


def test_only_what_a_slider_changes_is_solved_again():
    settings = Settings(n=100, k=4, m=60, seed=99)
    before, after = compute_run(settings), compute_run(replace(settings, cosamp_k=7))
    assert [method for method in before.tracks if before.tracks[method] is not after.tracks[method]] == ["cosamp"]


def test_a_superseded_run_leaves_nothing_behind():
    def supersede(text, *_):
        if "iteration 50" in text:
            raise InterruptedError

    settings = Settings(n=100, k=4, m=60, seed=98)
    with pytest.raises(InterruptedError):
        compute_run(settings, supersede)
    assert cached_run(settings) is None
    assert compute_run(settings).tracks["sss"].result.iterations == 1499


def test_a_worker_gives_the_same_run():
    settings = Settings(n=100, k=4, m=60, sigma=0.1, seed=97)
    run = compute_run(settings, workers=queues.WORKERS)
    problem = make_problem(n=100, k=4, m=60, sigma=0.1, seed=97)
    for method, told in solver_arguments(settings).items():
        np.testing.assert_allclose(
            run.tracks[method].result.x, solve(problem.A, problem.b, method, **told).x, atol=1e-9
        )
    assert cached_run(settings).tracks["sss"] is run.tracks["sss"]


def test_a_superseded_worker_stops_and_serves_the_next_visitor():
    def supersede(*_):
        raise KeyboardInterrupt  # Like Streamlit's own, this is no Exception.

    settings = Settings(n=100, k=4, m=60, seed=96, epsilon=0.001)
    with pytest.raises(KeyboardInterrupt):
        compute_run(settings, supersede, workers=queues.WORKERS)
    before = set(psutil.Process().children())
    assert cached_run(settings) is None
    assert compute_run(replace(settings, epsilon=0.01), workers=queues.WORKERS).tracks["sss"].result.iterations == 1499
    assert set(psutil.Process().children()) <= before


def test_a_scan_gives_way_to_sliders_unless_it_is_on_stage_and_never_to_other_programs(monkeypatch):
    class Waited(Exception):
        pass

    monkeypatch.setattr(queues, "time", Mock(monotonic=lambda: 0, sleep=Mock(side_effect=Waited)))
    settings = Settings(n=80, k=4, m=40, seed=95, scan="m", epsilon=0.2)
    with queues.QUICK.turn(pytest.fail):
        with pytest.raises(Waited):
            list(Scan(settings).fill(lambda: None))
        on_stage = Scan(replace(settings, stage=True))
        list(on_stage.fill(lambda: None))
    assert all(on_stage.payload()["steps"])
    assert {child.nice() for child in psutil.Process().children()} == {psutil.Process().nice()}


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
