"""Every lesson is a view, which can be a slide and has a figure to save."""

import pytest

from sss_app.learn.exercises import EXERCISES
from sss_app.server.progress import Progress
from sss_app.talk.contents import content_of
from sss_app.talk.links import shown_by
from sss_app.talk.script import Slide
from sss_app.views import registry
from tests.app.lesson_scenes import lesson_scene
from tests.app.visiting import opened

LESSONS = [view for view in registry.all_views().values() if view.path == "learn"]


@pytest.mark.parametrize("view", LESSONS, ids=lambda view: view.name)
def test_a_lessons_link_is_a_slide_with_a_figure_and_a_finding(view):
    shown = shown_by("learn", view.selector | {"guess_rho": "3"})  # Any lesson's link may hold a guess.
    assert shown.view is view
    [step] = content_of(Slide("1", view.title, shown), Progress())["steps"]
    assert step["panels"][0]["kind"] in ("chart", "picture")
    assert step["finding"]


def test_a_link_may_leave_out_the_first_lesson_and_the_first_tab():
    assert [shown_by("learn", query).view.name for query in ({}, {"step": "sss"})] == ["learn-start", "learn-sss-steps"]


def test_an_exercises_slide_asks_its_question_and_keeps_the_answer_back():
    for number, exercise in enumerate(EXERCISES.values(), 1):
        finding = lesson_scene(on_slide=True, step="exercises", exercise=number).finding
        assert all(words in finding for words in (exercise.question, *exercise.options))
        assert exercise.answer not in finding


@pytest.mark.parametrize(
    ("query", "disabled"),
    [({"adaptive_iteration": "1"}, "Back"), ({"adaptive_iteration": "200", "adaptive_phase": "scale"}, "Forward")],
)
def test_the_stepper_stops_at_each_end_of_the_run(query, disabled):
    app = opened("learn", step="adaptive", **query)
    assert [button.label for button in app.button if button.disabled] == [disabled]
