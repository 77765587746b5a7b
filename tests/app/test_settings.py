from dataclasses import fields, replace

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from sss_app.playground.player_data import payload
from sss_app.playground.runs import compute_run
from sss_app.playground.settings import Settings, bounds, from_query
from sss_app.talk.talks import our_pictures
from sss_core.limits import APP_LIMITS


def any_settings(**narrowed):
    def values(field):
        if "range" in field.metadata:
            return (st.integers if field.type is int else st.floats)(*bounds(field.name))
        if field.name == "slide":
            return st.sampled_from(["off", "3", "mri_random"])
        return st.sampled_from(field.metadata.get("choices", (False, True)))

    return st.builds(Settings, **({field.name: values(field) for field in fields(Settings)} | narrowed))


@given(any_settings())
def test_a_link_keeps_every_setting(chosen):
    assert from_query(chosen.to_link()) == (chosen, [])


def test_a_saved_link_still_opens_whole():
    query = "n=400&k=7&m=90&sigma=0.1&eta_start=3&eta_end=1e5&epsilon=0.02&cosamp_k=9&seed=4&matrix=dct"
    query += "&amplitudes=uniform&noise_stop=0&refit=0&adaptive=0&omp=1&bp=1&stage=1&loop=1"
    expected = Settings(400, 7, 90, 0.1, 3, 1e5, 0.02, 9, 4, "dct", "uniform", False, False, True, True)
    expected = replace(expected, adaptive=False, omp=True, bp=True)
    assert from_query(dict(pair.split("=") for pair in query.split("&"))) == (expected, [])
    assert from_query({})[0] == Settings(1000, 20, 600, 0, 1, 3e6, 0.01, 0, 0, "gaussian", "sign")


def test_saved_links_to_scans_and_slides_still_open():
    for scan in ("m", "k", "sigma", "cosamp_k"):
        assert from_query({"scan": scan, "fista": "1"}) == (Settings(scan=scan, fista=True), [])
    for slide in ("aliases", "why_random", "mri_regular", "mri_random", "mri_phantom", "photograph"):
        assert from_query({"slide": slide}) == (Settings(slide=slide), [])
        assert slide in our_pictures()


@pytest.mark.parametrize(
    ("name", "text"),
    [("n", "9999999"), ("k", "2.5"), ("m", ""), ("sigma", "nan"), ("epsilon", "0"), ("matrix", "**x**"), ("bp", "?")],
)
def test_a_bad_value_falls_back_with_a_notice(name, text):
    parsed, (notice,) = from_query({name: text, "seed": "5"})
    assert parsed == Settings(seed=5)
    assert f"`{name}`" in notice
    assert "**x**" not in notice


@settings(max_examples=200)
@given(any_settings())
def test_any_settings_resolve_to_within_the_limits_and_say_so(chosen):
    usable, notices = chosen.resolved()
    assert max(usable.k, usable.m) <= usable.n
    assert usable.schedule.iterations <= APP_LIMITS.iterations
    assert notices or usable == chosen


@pytest.mark.slow
@settings(max_examples=40)
@example(Settings(n=50, k=1, m=1, sigma=1e-240, epsilon=1.0, matrix="regular", bp=True, fista=True))
@example(Settings(n=50, k=1, m=1, sigma=1e-29, epsilon=1.0, matrix="regular", bp=True, fista=True))
@given(any_settings(n=st.integers(50, 70), k=st.integers(1, 80), m=st.integers(1, 80), epsilon=st.floats(0.05, 1)))
def test_no_slider_position_yields_an_error(chosen):
    sent = payload(compute_run(chosen.runnable))
    assert len(sent["verdict"]) < 190
    assert "more measurements" not in sent["verdict"] or chosen.m < chosen.n
    assert "nan" not in str(sent["scores"]) + sent["verdict"]
