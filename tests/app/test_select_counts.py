"""Lesson 7's account of why Select's formula gives a count holds, and its figures draw the run's own numbers."""

import math

import numpy as np
import pytest

from sss_app.learn.sss_views import phases
from sss_app.learn.sss_views.select_figure import select_figure, total_pull_text
from sss_app.learn.sss_views.small_run import SCHEDULE, replay
from sss_core import make_problem
from sss_core.linalg.inputs import as_sensing
from sss_core.linalg.systems import accurate_system
from sss_core.solvers import sss

NUMBERS = range(1, SCHEDULE.iterations + 1)


def pull_for_each_pushed_entry(seed, push=1.0, held=None):
    """Run SSS with pushes of `push` units, and ρ fixed at `held` if given. Return the mean after 30 iterations."""
    problem = make_problem(200, 5, 120, seed=seed)
    system, c, means = accurate_system(as_sensing(problem.A), problem.b), np.ones(200), []
    for eta in (1 + SCHEDULE.epsilon) ** np.arange(SCHEDULE.iterations):
        x = sss.solve(system.misfit(c, eta), c, eta)
        means.append(eta * c @ (c - x) / (np.count_nonzero(c) - 1))
        c = sss.scale(x, held or sss.select(c, x, eta), eta / push)
    return np.mean(means[30:])


def test_scale_pushes_each_kept_entry_but_the_largest_by_one_unit_and_small_ones_furthest():
    for step in map(replay, NUMBERS):
        order = np.argsort(-np.abs(step.x))
        np.testing.assert_allclose(step.pushes[order], [0] + [1] * (step.rho - 1) + [0] * (60 - step.rho), atol=1e-9)
        assert (np.diff(np.abs(step.after - step.x)[order[: step.rho]]) > 0).all()


@pytest.mark.parametrize("seed", range(10, 13))
@pytest.mark.parametrize("held", [None, 8, 30])
def test_solve_pulls_each_entry_back_by_about_one_unit_however_many_are_kept(seed, held):
    assert pull_for_each_pushed_entry(seed, held=held) == pytest.approx(1, abs=0.2)


@pytest.mark.parametrize("push", [1e-9, 0.5, 2])
def test_the_pull_is_about_one_because_the_push_is(push):
    assert pull_for_each_pushed_entry(10, push, held=16) == pytest.approx(push, rel=0.2, abs=0.01)


def test_the_total_shown_gives_rho_and_the_sentence_says_which_way_it_moves():
    said = set()
    for step in map(replay, NUMBERS[1:]):
        assert math.ceil(float(total_pull_text(step)) + 1) == step.rho
        surplus, words = step.pulls.sum() - replay(step.number - 1).pushes.sum(), phases._outcome(step)
        expected = "exceed" if surplus > 0 else "fall short" if surplus <= -1 else "match"
        assert expected in words
        said.add(expected)
    assert len(said) == 3


@pytest.mark.parametrize("number", [2, 60, 61, 200, SCHEDULE.iterations])
def test_the_pushes_end_at_the_number_of_entries_and_the_pulls_just_short_of_rho(number):
    step = replay(number)
    [blocks] = (trace for trace in select_figure(step).data if trace.type == "bar")
    rows = blocks.y < 0.5, blocks.y > 0.5
    for row in rows:
        np.testing.assert_allclose(np.array(blocks.base)[row], np.cumsum(blocks.x[row]) - blocks.x[row], atol=1e-9)
    pulls_end, pushes_end = (blocks.x[row].sum() for row in rows)
    assert pushes_end == pytest.approx(np.count_nonzero(step.before))
    assert math.ceil(pulls_end) == step.rho
