"""The views of the sample signals, without a browser."""

import pytest

from sss_app.server.jobs import Cost
from sss_app.server.progress import Progress
from sss_app.signals.sample_views import VIEWS, why_sss_loses
from sss_app.views import Request
from sss_core.experiments.signal_size import Controls

BLOCKS = VIEWS[1]


def scenes(**query):
    return BLOCKS.compute(Request(BLOCKS.parse(query)))


def test_the_default_method_comes_first_with_its_sentence_and_no_ranking():
    first = next(scenes())
    assert [panel.title for panel in first.panels] == ["**Adaptive (EM-VAMP): exact**"] and "**exact**" in first.finding
    pending = {panel.name for panel in first if panel.is_pending}
    assert pending == {"least_squares", "bp", "cosamp", "sss", "sss_refit", "ranking", "why"}


def test_a_wrong_basis_is_pointed_out():
    assert "for “Haar wavelets”" in next(scenes(basis_blocks="identity")).finding


@pytest.mark.slow
def test_the_ranking_waits_for_every_method_and_sss_is_explained():
    for scene in scenes():
        panels = {panel.name: panel for panel in scene}
        assert panels["ranking"].is_pending == panels["sss_refit"].is_pending
    assert scene.is_complete
    assert "SSS + our refit, exact; SSS as published, error" in panels["ranking"].markdown
    assert "swamps" in panels["why"].markdown and "cannot keep count" in panels["why"].markdown


@pytest.mark.parametrize(
    ("published", "runs", "push", "select"),
    [
        (0.5, Controls(50, 0.6, 0.05, 0.9, 1), True, True),
        (0.5, Controls(50, 0.6, 0.05, 0.06, 60), True, False),
        (0.9, Controls(50, 0.9, 0.8, 0.9, 1), False, False),
        (0.06, Controls(50, 0.6, 0.05, 0.9, 1), False, False),
    ],
)
def test_a_cause_is_named_only_if_its_control_bears_it_out(published, runs, push, select):
    said = why_sss_loses(published, runs)
    assert ("swamps" in said, "cannot keep count" in said) == (push, select)


@pytest.mark.parametrize(("m", "expected"), [("777", Cost.QUICK), ("21", Cost.NORMAL)])
def test_the_first_answer_is_a_quick_job_unless_measurements_are_short(m, expected):
    costs = []

    class Recording(Progress):
        def run(self, job, key=None, cost=Cost.NORMAL, *more):
            costs.append(cost)
            return super().run(job, key, cost, *more)

    next(BLOCKS.compute(Request(BLOCKS.parse({"m_blocks": m}), Recording())))
    assert costs == [expected]
