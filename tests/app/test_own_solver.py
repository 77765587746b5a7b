from pathlib import Path

import pytest

from sss_app.playground.own_solver import process
from sss_app.playground.player_data import identity, payload
from sss_app.playground.runs import compute_run
from sss_app.playground.scoreboard import scores
from sss_app.playground.settings import Settings, from_query

SETTINGS = Settings(n=100, k=3, m=60, epsilon=0.1)
EXAMPLE = Path(__file__).parents[2] / "examples" / "my_iht.py"


@pytest.fixture
def race(tmp_path, monkeypatch):
    def race(*lines):
        (tmp_path / "mine.py").write_text("\n".join(["import numpy as np", *lines]), encoding="utf-8")
        monkeypatch.setenv(process.VARIABLE, str(tmp_path / "mine.py"))
        return compute_run(SETTINGS)

    return race


def test_the_example_is_exact_and_was_told_k(monkeypatch):
    monkeypatch.setenv(process.VARIABLE, str(EXAMPLE))
    run = compute_run(SETTINGS)
    assert (scores(run)["own"].exact, scores(run)["own"].options_text) == (True, "k = 3")
    assert payload(run)["lanes"][-1] == "own"
    # It yields one array over and over, changed in place.
    assert len(set(run.method_runs["own"].recording.curves["error"][:10])) == 10


def test_a_saved_file_runs_again_and_one_without_k_is_told_nothing(race):
    first, before = race("def anything(A, b): yield A.T @ b"), identity(SETTINGS)
    second = race("def solve(A, b): yield np.zeros(100)")
    assert identity(SETTINGS) != before
    assert (scores(first)["own"].options_text, scores(second)["own"].error) == ("nothing", 1)


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        (["def solve(A, b:"], "mine.py, line 2: SyntaxError"),
        (["import nowhere"], "line 2: ModuleNotFoundError"),
        (["def solve(A, b):", "    yield A.T @ b", "    yield A @ b"], "line 4: ValueError: matmul"),
        (["def solve(A, b):", "    yield b"], "line 3: estimate 1 has shape (60,), but x has shape (100,)"),
        (["def solve(A, b):", "    yield np.full(100, np.nan)"], "line 3: estimate 1 has nan at position 0"),
        (["def solve(A, b):", "    yield"], "line 3: estimate 1 must be an array of real numbers"),
        (["def solve(A, b):", "    return A.T @ b"], "needs a function solve(A, b)"),
        (["def solve(A, b):", "    while True:", "        yield A.T @ b"], "line 4: stopped after 5,000 estimates"),
        (["import os", "os._exit(3)"], "it ended its process"),
    ],
)
def test_a_fault_is_named_with_its_place_and_the_other_lanes_are_unharmed(race, lines, message):
    run = race(*lines)
    assert message in payload(run)["faults"]["own"]
    assert scores(run)["cosamp"].exact


def test_an_endless_loop_is_stopped_at_the_time_limit_and_the_other_lanes_are_unharmed(race, monkeypatch):
    monkeypatch.setattr(process, "MOST_SECONDS", 1)
    run = race("def solve(A, b):", "    yield A.T @ b", "    while True: pass")
    assert "line 4: stopped after 1 s" in payload(run)["faults"]["own"]
    assert scores(run)["cosamp"].exact


def test_a_link_cannot_name_a_solver():
    settings, _ = from_query({"solver": str(EXAMPLE), "own": "1", "n": "100", "m": "60"})
    assert "own" not in compute_run(settings).method_runs
