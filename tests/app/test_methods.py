"""A new method is its module, its row in the library, and one row in the app."""

import subprocess
import sys

import pytest

from sss_app.locations import site_folder

# The rows are added before the app is loaded, as real ones are, so this has a process of its own.
WITH_A_TOY_METHOD = """
import sys
from dataclasses import dataclass

import numpy as np
import pytest

from sss_app.ui.methods import METHOD_ROWS, MethodRow
from sss_core import Result, Step, make_problem, solve
from sss_core.methods import METHODS, Method
from sss_core.solvers.options import Count, OptionsWithK


@dataclass(frozen=True)
class Options(OptionsWithK):
    rounds: Count = 1


def iterate(sensing, b, options):
    x = sensing.least_squares(np.argsort(-np.abs(sensing.adjoint(b)))[: options.k], b)
    for _ in range(options.rounds):
        yield Step(x, sensing.residual(x, b))
    return Result(x, np.flatnonzero(x), True, "it looked once")


METHODS["toy"] = Method(Options, iterate)
METHOD_ROWS["toy"] = MethodRow("One look", "#123456", "star", "the toy", "Score the toy")

problem = make_problem(n=60, k=1, m=40)
result = solve(problem.A, problem.b, "toy", k=1, rounds=3)
assert np.allclose(result.x, problem.x) and result.iterations == 3
with pytest.raises(ValueError, match="rounds must be a whole number of at least 1"):
    solve(problem.A, problem.b, "toy", k=1, rounds=0)

from sss_app.cli import main

np.savez(sys.argv[1], A=problem.A, b=problem.b)
assert main(["solve", sys.argv[1], "--method", "toy", "--k", "1"]) == 0

from streamlit.testing.v1 import AppTest

from sss_app.playground.player_data import payload
from sss_app.playground.runs import cached_run

app = AppTest.from_file(sys.argv[2], default_timeout=120)
app.query_params.update(n="60", k="1", m="40", epsilon="0.5", toy="1")
app.run()
assert not app.exception
assert [switch.value for switch in app.toggle if switch.label == "Score the toy"] == [True]
sent = payload(cached_run(app.session_state.playground.settings))
assert sent["lanes"][-1] == "toy" and sent["looks"]["toy"]["colour"] == "#123456"
print(sent["verdict"])
"""


@pytest.mark.slow
def test_a_toy_method_reaches_the_library_the_command_and_the_playground(tmp_path):
    command = [sys.executable, "-X", "utf8", "-c", WITH_A_TOY_METHOD, tmp_path / "toy.npz", site_folder() / "app.py"]
    done = subprocess.run(command, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stderr
    assert "Method: One look" in done.stderr
    assert "the toy" in done.stdout
