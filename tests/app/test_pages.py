"""The pages' scripts, driven through every choice without a browser."""

import re

import pytest

from tests.app.visiting import opened, words_of_view

NOT_A_NUMBER = re.compile(r"\b(nan|inf)\b", re.IGNORECASE)


def text_of(app):
    assert not app.exception
    return " ".join([*(element.value for element in app.markdown), words_of_view(app)])


def button(app, label):
    return next(button for button in app.button if button.label == label)


@pytest.mark.parametrize(
    ("step", "phases"),
    [("sss", "Solve Select Scale"), ("cosamp", "Identify Estimate Prune"), ("fista", "Gradient Threshold Momentum")],
)
def test_the_slow_motion_goes_forward_and_back(step, phases):
    app = opened("learn", step=step, iteration="1")
    for phase in phases.split():
        assert f"<strong>{phase}</strong>" in text_of(app)
        button(app, "Forward").click().run()
    assert app.slider[0].value == 2
    assert f"<strong>{phase}</strong>" in text_of(button(app, "Back").click().run())


@pytest.mark.parametrize(
    "step", ["equations", "geometry", "sparsity", "isometry", "fista", "sss", "cosamp", "adaptive"]
)
def test_every_slider_of_the_lesson_works_at_both_ends(step):
    app = opened("learn", step=step)
    for position in range(len(app.slider)):
        for end in ("max", "min"):
            slider = app.slider[position]
            slider.set_value(type(slider.value)(getattr(slider, end))).run()
            assert not NOT_A_NUMBER.search(text_of(app))


@pytest.mark.parametrize(
    ("experiment", "words"),
    [("sawtooth", "rises on"), ("grid", "of 1,000 runs"), ("noiseless", "median"), ("noisy", "median")],
)
def test_each_experiment_opens_on_stored_results(experiment, words):
    app = opened("paper", experiment=experiment)
    assert words in words_of_view(app)
    assert any("Stored result" in each.proto.json for each in app.get("bidi_component"))


def test_next_goes_through_the_views_of_sss_before_the_next_lesson():
    app = opened("learn", step="sss", run="refit")
    button(app, "Next: Where it fails").click().run()
    assert "<strong>The collapse.</strong>" in text_of(app)
    button(app, "Next: CoSaMP in slow motion").click().run()
    assert "run" not in app.query_params
    assert "CoSaMP (Needell and Tropp)" in text_of(app)


@pytest.mark.parametrize("run", ["steps", "cost", "teeth"])
def test_next_skips_the_optional_views_of_sss_and_leads_back_from_them(run):
    app = opened("learn", step="sss", run=run)
    assert any("This tab is optional" in each.value for each in app.markdown) == (run != "steps")
    button(app, "Next: Why ρ stays high").click().run()
    assert app.session_state.run == "count"


@pytest.mark.parametrize(("page", "query"), [("unknown_k", {}), ("paper", {"experiment": "grid"})])
def test_an_experiment_keeps_its_trials_and_seed_in_its_address(page, query):
    app = opened(page, trials="3", **query)
    assert app.number_input(key="trials").value == 3
    app.number_input(key="seed").set_value(7).run()
    assert {"trials", "seed"} <= app.query_params.keys()


def test_another_experiment_starts_from_its_own_number_of_trials():
    app = opened("paper", experiment="grid", trials="3")
    app.button_group(key="experiment").set_value("noisy").run()
    assert app.number_input(key="trials").value == 8
    assert "trials" not in app.query_params


def test_k_above_n_is_resolved_visibly():
    app = opened("playground", n="50", k="80", adaptive="0", epsilon="0.5")
    assert "K = 80 is above N, so K = 50 is used" in app.warning[0].value


def test_a_bad_picture_link_falls_back_with_notices():
    app = opened("mri", faster="0", pattern="**x**", paint="zz", zoom="99")
    assert [warning.value.split("`")[1] for warning in app.main.warning] == ["pattern", "faster", "zoom", "paint"]
    assert "`pattern` must be one of" in app.main.warning[0].value
    assert "From 6,400 measurements" in words_of_view(app)
