"""`show`: what a notebook's output holds."""

import json
import re
import threading
from functools import partial

import numpy as np
import pytest

from sss_app import show
from sss_app.playground.own_solver import process

SMALL = "/?n=60&k=2&m=40&epsilon=0.5"


def data_of(output):
    return json.loads(re.search('id="run">(.*?)</script>', output.page)[1])


def test_a_view_is_computed_for_each_value_that_its_link_lists():
    steps = data_of(show("http://localhost:8501/learn?step=geometry&a=0.5,2"))["steps"]
    assert len({step["panels"][0]["figure"] for step in steps}) == 2
    assert all(step["finding"] for step in steps)


def test_a_run_says_what_gave_way_and_keeps_to_its_lanes():
    data = data_of(show("/?n=60&k=2&epsilon=0.5&lanes=cosamp"))
    assert (data["run"]["lanes"], "M = 600 is above N" in data["notice"]) == (["cosamp"], True)


@pytest.mark.parametrize(
    ("link", "solver", "cause"),
    [
        ("/?k=abc", None, "In this link, `k` must be a whole number from 1 to 4000."),
        ("/ct?veiws=3", None, "Did you mean `views`?"),
        ("/nowhere", None, "and not /nowhere"),
        ("http://[", None, "In this link"),
        (3, None, "must be text"),
        ("/ct", print, "races in the playground"),
        ("/", iter([]), "without calling it"),
        ("/", partial(print, threading.Lock()), "cannot be copied"),
    ],
)
def test_a_mistake_in_the_call_is_named(link, solver, cause):
    with pytest.raises(ValueError, match=re.escape(cause)):
        show(link, solver=solver)


@pytest.mark.slow
def test_a_function_races_under_its_name_and_only_in_its_own_output():
    def told_k(A, b, k):
        yield np.arange(A.shape[1]) < k

    run = data_of(show(f"{SMALL}&lanes=cosamp", solver=told_k))["run"]
    assert (run["lanes"], run["looks"]["own"]["label"], run["faults"]) == (["cosamp", "own"], "told_k", {})
    assert "own" not in data_of(show(SMALL))["run"]["lanes"]


@pytest.mark.slow
def test_a_failing_function_gets_the_apps_message_in_its_lane(monkeypatch):
    def raises(A, b):
        yield b[999]

    def returns(A, b):
        return A.T @ b

    def loops(A, b):
        yield A.T @ b
        while True:
            pass

    monkeypatch.setattr(process, "MOST_SECONDS", 1)
    monkeypatch.setattr(process, "_GRACE_SECONDS", 60)
    line = raises.__code__.co_firstlineno + 1
    causes = {raises: f"raises, line {line}: IndexError", returns: "must yield", loops: "does the loop end?"}
    for solver, cause in causes.items():
        assert cause in data_of(show(SMALL, solver=solver))["run"]["faults"]["own"]
