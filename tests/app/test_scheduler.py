"""The scheduler's rules, each on a scheduler of its own with two slots for normal jobs."""

import os
import threading
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import psutil
import pytest

from sss_app.server.jobs import Cost, Declined, Priority, Update, without_updates
from sss_app.server.scheduler import Scheduler
from sss_app.server.throttle import Throttle

PATIENCE = 60


class Waited(Exception):
    pass


def refuse_to_wait(update):
    raise Waited(update.text)


class Caller:
    """Asks from a thread for a job that runs until it is let go. It is running or waiting once it has been made."""

    def __init__(self, scheduler, name, started, **how):
        self.name, self.started, self.partial_results = name, started, []
        self.is_heard, self.may_end, self.gives_up = threading.Event(), threading.Event(), False
        self.future = ThreadPoolExecutor(1).submit(scheduler.run, self.job, on_update=self.on_update, **how)
        assert self.is_heard.wait(PATIENCE)

    def job(self, report):
        self.started.append(self.name)
        report(Update(partial_result=f"half of {self.name}"))
        while not self.may_end.wait(0.01):
            report(Update("working"))
        return self.name

    def on_update(self, update):
        if update.partial_result:
            self.partial_results.append(update.partial_result)
        self.is_heard.set()
        if self.gives_up:
            raise InterruptedError

    def result(self):
        self.may_end.set()
        return self.future.result(PATIENCE)


@pytest.fixture
def scheduler():
    scheduler = Scheduler(normal_slots=2)
    yield scheduler
    scheduler.close()


@pytest.fixture
def started():
    return []


@pytest.fixture
def ask(scheduler, started):
    callers = []

    def ask(name, **how):
        callers.append(Caller(scheduler, name, started, **how))
        return callers[-1]

    yield ask
    for caller in callers:
        caller.may_end.set()


def test_jobs_start_by_priority_and_then_by_arrival(ask, started):
    first = ask("first", cost=Cost.HEAVY)
    waiting = [ask("background", cost=Cost.HEAVY, priority=Priority.BACKGROUND)]
    waiting += [ask(number, cost=Cost.HEAVY) for number in range(3)]
    assert started == ["first"]
    for caller in waiting:
        caller.may_end.set()
    assert [caller.result() for caller in (first, *waiting)] == ["first", "background", 0, 1, 2]
    assert started == ["first", 0, 1, 2, "background"]


@pytest.mark.parametrize("cost", Cost)
def test_a_job_never_waits_for_jobs_of_another_cost(scheduler, ask, cost):
    for other in set(Cost) - {cost}:
        for _ in range(scheduler.slots[other] + 1):
            ask("other", cost=other)
    assert scheduler.run(lambda _: "done", cost=cost, on_update=refuse_to_wait) == "done"


def test_a_visitor_who_leaves_gives_up_their_place(scheduler, ask):
    ask("running", cost=Cost.HEAVY)
    for _ in range(2):
        with pytest.raises(Waited, match="1 ahead of you"):
            scheduler.run(pytest.fail, cost=Cost.HEAVY, on_update=refuse_to_wait)


def test_two_who_give_one_key_share_the_job_and_its_partial_results(ask, started):
    first, second = ask("first", key="same"), ask("second", key="same")
    assert (first.result(), second.result(), started) == ("first", "first", ["first"])
    assert first.partial_results == second.partial_results == ["half of first"]


def test_a_shared_job_that_is_cancelled_is_done_by_the_other_caller(ask):
    first, second = ask("first", key="same"), ask("second", key="same")
    first.gives_up = True
    assert isinstance(first.future.exception(PATIENCE), InterruptedError)
    assert second.result() == "second"


def test_an_answer_does_not_wait_behind_a_background_job_with_its_key(ask, started):
    ask("busy")
    background = ask("background", key="same", priority=Priority.BACKGROUND)
    assert (ask("answer", key="same").result(), background.result()) == ("answer", "answer")
    assert started == ["busy", "answer"]


def test_background_work_leaves_a_slot_free(scheduler, ask):
    answer = ask("answer")
    with pytest.raises(Waited):
        scheduler.run(pytest.fail, priority=Priority.BACKGROUND, on_update=refuse_to_wait)
    answer.result()
    assert scheduler.run(lambda _: "done", priority=Priority.BACKGROUND, on_update=refuse_to_wait) == "done"


def test_a_slow_preview_yields_to_any_answer_and_a_quick_one_to_a_full_server(scheduler, ask):
    preview = partial(scheduler.run, lambda _: "shown", priority=Priority.PREVIEW)
    assert preview() == "shown"
    ask("one")
    with pytest.raises(Declined, match="busy"):
        preview()
    assert preview(cost=Cost.QUICK) == "shown"
    ask("two")
    with pytest.raises(Declined, match="busy"):
        preview(cost=Cost.QUICK)


def test_a_preview_is_stopped_for_an_answer_unless_an_answer_wants_its_result(ask):
    wanted, unwanted = ask("wanted", key="same", priority=Priority.PREVIEW), ask("other", priority=Priority.PREVIEW)
    release, answer = ask("release", key="same"), ask("answer")
    assert isinstance(unwanted.future.exception(PATIENCE), Declined)
    assert (answer.result(), wanted.result(), release.result()) == ("answer", "wanted", "wanted")


def test_only_portable_jobs_go_to_workers_and_heavy_ones_have_their_own(scheduler):
    def process_of(cost, portable=True):
        return scheduler.run(partial(without_updates, os.getpid), cost=cost, portable=portable)

    assert process_of(Cost.NORMAL) == os.getpid()
    scheduler.use_workers()
    assert process_of(Cost.QUICK) == process_of(Cost.NORMAL, portable=False) == os.getpid()
    normal, heavy = process_of(Cost.NORMAL), process_of(Cost.HEAVY)
    assert len({os.getpid(), normal, heavy}) == 3
    assert (process_of(Cost.NORMAL), process_of(Cost.HEAVY)) == (normal, heavy)
    # A low priority in the system would starve the app while a speaker shares their screen.
    assert psutil.Process(normal).nice() == psutil.Process().nice()


def test_a_worker_that_dies_fails_its_own_job_alone(scheduler):
    scheduler.use_workers()
    with pytest.raises(ChildProcessError):
        scheduler.run(partial(without_updates, partial(os._exit, 1)), portable=True)
    assert scheduler.run(partial(without_updates, os.getppid), portable=True) == os.getpid()


@pytest.mark.parametrize(
    ("arguments", "due"),
    [({}, [0, 2, 4, 6, 8, 10, 12, 14]), ({"delay": 5}, [5, 7, 9, 11, 13]), ({"longest": 5}, [0, 2, 6, 11])],
)
def test_a_throttle_is_due_once_an_interval(arguments, due):
    now = [0]
    throttle = Throttle(2, clock=lambda: now[0], **arguments)
    assert [now[0] for now[0] in range(15) if throttle.is_due()] == due


def test_a_job_that_asks_for_another_gives_up_its_slot(scheduler):
    def outer(_):
        return scheduler.run(lambda _: "inner", cost=Cost.QUICK, on_update=refuse_to_wait)

    assert scheduler.run(outer, cost=Cost.QUICK) == "inner"
