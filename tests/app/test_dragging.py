"""Previews of the playground: what they answer, what they refuse, and whom they yield to."""

import threading

import pytest

from sss_app.playground import previews, runs
from sss_app.playground.player_data import outcome, payload
from sss_app.playground.settings import Settings
from sss_app.server import scheduler
from sss_app.server.jobs import Cost, Declined, Priority
from sss_app.server.progress import Progress
from sss_core import make_problem, relative_error, solve


def small(seed, **more):
    return Settings(n=100, k=4, m=60, sigma=0.1, epsilon=0.05, seed=seed, **more)


go_on = Progress(priority=Priority.PREVIEW)


@pytest.fixture(autouse=True)
def no_time_limit(monkeypatch):
    monkeypatch.setattr(runs, "_QUICK_JOB_SECONDS", 600)


def test_the_quick_methods_come_first_and_the_release_finds_the_last_preview():
    settings = small(801)
    first = previews.fast_preview(settings.to_query(), go_on)
    assert (list(first["answers"]), first["verdict"]) == (["cosamp", "adaptive"], "")
    last = previews.full_preview(settings.to_query(), go_on)
    released = runs.cached_run(settings)
    assert (last, last["id"]) == (outcome(released), payload(released)["id"])
    p = make_problem(100, 4, 60, sigma=0.1, seed=801)
    x = solve(p.A, p.b, "sss", **runs.solver_options(settings)["sss"]).x
    assert last["answers"]["sss_refit"]["error"] == pytest.approx(relative_error(x, p.x))


def test_a_fast_preview_leaves_what_takes_long_to_a_worker(monkeypatch):
    monkeypatch.setattr(runs, "_QUICK_JOB_SECONDS", -1)
    query = small(802).to_query()
    assert previews.fast_preview(query, go_on)["answers"] == {}
    assert list(previews.full_preview(query | {"methods": "adaptive"}, go_on)["answers"]) == ["adaptive"]


@pytest.mark.parametrize("preview", [previews.fast_preview, previews.full_preview])
def test_a_preview_is_checked_and_limited_as_a_link_is(preview):
    with pytest.raises(ValueError, match="`n` must be a whole number from 50 to 4000"):
        preview({"n": "4001"}, go_on)
    with pytest.raises(Declined, match="large"):
        preview({"n": "4000", "m": "4000"}, go_on)
    assert "K = 50 · M = 50" in preview({"n": "50", "k": "4000", "epsilon": "1", "adaptive": "0"}, go_on)["setting"]


def test_a_method_that_is_switched_off_is_not_previewed():
    with pytest.raises(ValueError, match="`methods` must list some of sss,cosamp,adaptive"):
        previews.full_preview({"methods": "own"}, go_on)


def test_the_quick_methods_are_a_quick_job_and_sss_a_normal_one(monkeypatch):
    asked = []
    monkeypatch.setattr(scheduler.SCHEDULER, "run", lambda job, key, priority, cost, *_: asked.append((priority, cost)))
    for preview in (previews.fast_preview, previews.full_preview):
        preview(small(803).to_query(), go_on)
    assert asked == [(Priority.PREVIEW, Cost.QUICK), (Priority.PREVIEW, Cost.NORMAL)]


def test_a_preview_that_nobody_waits_for_is_dropped():
    def leave(_):
        raise Declined("left")

    settings = Settings(n=100, k=4, m=60, epsilon=0.001, seed=804)
    with pytest.raises(Declined, match="left"):
        previews.full_preview(settings.to_query(), Progress(leave, Priority.PREVIEW))
    assert runs.cached_run(settings).method_runs == {}


def test_two_who_ask_at_once_share_one_solve():
    settings, is_waiting, words, got = small(805), threading.Event(), set(), []

    def second(update):
        words.add(update.text)
        is_waiting.set()

    other = threading.Thread(target=lambda: got.append(runs.compute_run(settings, Progress(second))))

    def first(*_):
        if not is_waiting.is_set():
            other.start()
            assert is_waiting.wait(60)

    run = runs.compute_run(settings, Progress(first))
    other.join()
    assert (words - {""}, got[0].method_runs["sss"] is run.method_runs["sss"]) == ({"Solving"}, True)
