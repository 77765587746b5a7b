"""A link sets exercises, an exercise's question goes along to its run, and its outcome is measured."""

import json
from urllib.parse import parse_qsl, urlsplit

import pytest

from sss_app.learn.exercises.outcomes import outcome
from sss_app.learn.exercises.questions import EXERCISES, link_to_run, numbers_in
from sss_app.playground.settings import from_query
from sss_app.server.progress import Progress
from sss_core import make_problem, relative_error, solve
from tests.app.visiting import opened


def sent(app, field):
    """Return the data of each component that is sent this field."""
    every = (json.loads(each.proto.json) for each in app.get("bidi_component") if each.proto.json)
    return [data for data in every if field in data]


def asks(app, name):
    return any(EXERCISES[name].question in each.value for each in app.markdown)


def press(app, label):
    assert not next(button for button in app.button if button.label == label).click().run().exception


@pytest.mark.parametrize("text", ["0", "9", "1,,2", "1,", "rho", "1;2", "-1", "1.0", "<b>", "9" * 5000])
def test_a_bad_set_is_refused_with_an_example(text):
    with pytest.raises(ValueError, match="such as 1,3,8"):
        numbers_in(text)


@pytest.mark.slow
@pytest.mark.parametrize(("chosen", "numbers"), [("8, 2,8", [8, 2]), ("5", [5])])
def test_a_link_sets_some_exercises_until_all_are_asked_for(chosen, numbers):
    app = opened("learn", step="exercises", set=chosen)
    for step in ("geometry", "exercises"):
        app.session_state.step = step
        app.run()
    assert [card["number"] for card in sent(app, "linkedPrediction")] == numbers
    assert [each["number"] for each in sent(app, "exercises")[0]["exercises"]] == numbers
    assert f"Exercise {numbers[0]} has" in sent(app, "scene")[0]["scene"]["finding"]
    press(app, "Show them all")
    assert len(sent(app, "linkedPrediction")) == len(EXERCISES)
    assert "set" not in app.query_params
    assert not app.warning


def test_a_link_gives_its_guesses_to_the_cards_and_the_files_links_reopen_the_runs():
    app = opened("learn", step="exercises", guess_rho="3")
    assert [card["linkedPrediction"] for card in sent(app, "linkedPrediction")] == [2] + [None] * 7
    *runs, scan = sent(app, "exercises")[0]["exercises"]
    assert scan["link"] == "mri?pattern=regular_lines&question=mri"
    for run in runs:
        query = dict(parse_qsl(urlsplit(run["link"]).query))
        assert (query["question"], from_query(query)) == (run["name"], (EXERCISES[run["name"]].settings, []))


@pytest.mark.slow
def test_the_question_stays_while_a_slider_moves_and_goes_with_a_preset():
    app = opened("playground", **link_to_run("hurry"))
    assert asks(app, "hurry")
    assert not sent(app, "isChanged")[0]["isChanged"]
    app.toggle(key="control_adaptive").set_value(False).run()
    assert asks(app, "hurry")
    assert sent(app, "isChanged")[0]["isChanged"]
    assert {"question", "adaptive"} <= set(app.query_params)
    press(app, "Paper's setting")
    assert not asks(app, "hurry")
    assert "question" not in app.query_params


@pytest.mark.slow
def test_back_brings_the_question_back_after_present():
    app = opened("playground", **link_to_run("hurry"))
    press(app, "Present")
    assert not asks(app, "hurry")
    assert "question" not in app.query_params
    app.query_params.clear()
    app.query_params.update(link_to_run("hurry"))
    assert asks(app.run(), "hurry")


@pytest.mark.slow
def test_the_scanner_asks_its_question_until_a_preset_is_pressed():
    app = opened("mri", **link_to_run("mri"))
    assert asks(app, "mri")
    assert not sent(app, "isChanged")[0]["isChanged"]
    press(app, "Regular lines fold")  # Its settings are the exercise's own.
    assert not asks(app, "mri")
    assert "question" not in app.query_params


@pytest.mark.slow
@pytest.mark.parametrize(
    ("page", "name", "run"),
    [
        ("playground", "**Free** text", {"n": "50"}),
        ("playground", "mri", {"n": "50"}),
        ("mri", "rho", {"pattern": "regular_lines"}),
    ],
)
def test_a_link_can_only_name_one_of_the_pages_own_questions(page, name, run):
    app = opened(page, question=name, **run)
    assert any("`question` must be one of" in warning.value for warning in app.warning)
    assert not sent(app, "isChanged")
    assert not any("Free" in each.value for each in (*app.markdown, *app.warning))
    assert "question" not in app.query_params


def test_an_outcome_has_the_figures_that_the_library_gives():
    problem = make_problem(n=1000, k=20, m=600, seed=0)
    error = relative_error(solve(problem.A, problem.b, "cosamp", k=15).x, problem.x)
    header, *rows = outcome({"question": "small_k"}, Progress())["table"]
    cosamp = next(dict(zip(header, row, strict=True)) for row in rows if row[0] == "CoSaMP")
    assert (cosamp["Was told"], cosamp["Error"]) == ("k = 15", f"{error:.0%}")


@pytest.mark.slow
def test_the_scanners_outcome_scores_every_option_and_the_right_one_best():
    captions = [picture["caption"] for picture in outcome({"question": "mri"}, Progress())["pictures"]]
    decibels = [float(caption.split()[-2]) for caption in captions]
    assert len(decibels) == len(EXERCISES["mri"].options)
    assert decibels.index(max(decibels)) == EXERCISES["mri"].right


@pytest.mark.parametrize("query", [{}, {"question": "none"}])
def test_an_outcome_needs_an_exercises_name(query):
    with pytest.raises(ValueError, match="`question` must be one of rho, "):
        outcome(query, Progress())
