"""MRI, CT and Images while a slider is held, and while the server is busy."""

import io
import json

import numpy as np
import pytest
import streamlit as st
from PIL import Image

from sss_app.pictures import gallery, solving
from sss_app.pictures.reconstructor import SAMPLE_RESULTS, Reconstructor, new_cache
from sss_app.server import scheduler
from sss_app.server.jobs import Declined, Priority
from sss_app.server.progress import Progress
from sss_app.views import Request, computing
from sss_app.views.computing import first_preview, last_scene, second_preview
from sss_app.views.registry import all_views
from sss_core.imaging import measure_image
from sss_core.signals import samples
from tests.app.visiting import opened, words_of_view


def preview(view, ask=first_preview, **query):
    query = {name: str(value) for name, value in query.items()}
    return ask({"view": view, **query}, Progress(priority=Priority.PREVIEW))


def scenes_of(page, progress=None, **query):
    view = all_views()[page]
    return view.compute(Request(view.parse(query), progress or Progress()))


def result_in(app):
    sent = (json.loads(each.proto.json) for each in app.get("bidi_component") if each.proto.json)
    return next(each for each in sent if "scene" in each)


@pytest.mark.parametrize(
    ("page", "query"),
    [
        ("mri", {"faster": "7", "noise": "3", "seed": "2", "paint": "a0a2040e0c0.e0680208060"}),
        ("mri", {"picture": "own", "pattern": "none"}),
        ("mri", {"picture": "head", "keep": "40", "seed": "3"}),
        ("ct", {"views": "33", "span": "120"}),
        ("images", {"share": "12", "noise": "4"}),
        ("images", {"sensor": "random_points", "picture": "phantom"}),
        ("images", {"sensor": "pixels", "share": "2"}),
    ],
)
def test_a_preview_is_what_the_release_shows_and_stays_out_of_the_shared_cache(page, query, monkeypatch):
    monkeypatch.setattr(Reconstructor, "solve", lambda *_, **__: st.stop())  # Only the quick part is compared.
    monkeypatch.setattr(computing._COMPLETE, "peek", lambda _: None)
    shown = result_in(opened(page, **query))
    monkeypatch.setattr(SAMPLE_RESULTS, "peek", lambda _: pytest.fail("the shared cache was used"))
    answer = json.loads(json.dumps(preview(page, **shown["settings"]), allow_nan=False))
    following = [panel for panel in shown["scene"]["panels"] if panel["frames"] and not panel["isFixed"]]
    assert len(following) == (1 if answer["previewsNext"] else 2)
    assert [panel for panel in answer["panels"] if panel["frames"]] == following


@pytest.mark.parametrize(
    ("name", "parameter", "text"),
    [
        ("mri", "faster", "0"),
        ("mri", "paint", "a04" + "4040" * 2000),
        ("mri", "picture", "<b>"),
        ("ct", "views", "182"),
        ("images", "side", "4096"),
        ("images", "share", "nan"),
    ],
    ids=lambda text: text[:12],
)
def test_a_preview_refuses_what_a_link_does(name, parameter, text):
    with pytest.raises(ValueError, match=f"`{parameter}` must be"):
        preview(name, **{parameter: text})


@pytest.mark.parametrize("name", ["mri", "ct", "images"])
def test_previews_give_way_to_releases(name, monkeypatch):
    # A scene that an earlier test left in the cache would need no work, and so be given.
    monkeypatch.setattr(computing._COMPLETE, "peek", lambda key: None)
    monkeypatch.setattr(scheduler.SCHEDULER, "_has_time_for_preview", lambda cost: False)
    with pytest.raises(Declined, match="busy"):
        preview(name, sensor="pixels")


@pytest.mark.parametrize(("side", "follows"), [(256, True), (512, False)])
def test_interpolation_trails_the_data_unless_the_picture_is_large(side, follows):
    answer = preview("images", sensor="pixels", side=side, share=3)
    assert [panel["name"] for panel in answer["panels"] if panel["frames"]] == ["recorded"]
    assert answer["previewsNext"] == follows
    if follows:
        second = preview("images", second_preview, sensor="pixels", side=side, share=3)
        assert [panel["name"] for panel in second["panels"] if panel["frames"]] == ["recorded", "interpolated"]


def test_no_preview_is_asked_for_of_an_upload():
    """The browser asks for none while the result names an `upload`, which tests/web/view.test.js checks."""
    app = opened("mri", picture="own", method="tv")
    assert not result_in(app)["upload"]
    Image.fromarray(np.eye(32, dtype=np.uint8) * 255).save(file := io.BytesIO(), "png")
    assert result_in(app.file_uploader[0].set_value(("mine.png", file.getvalue(), "image/png")).run())["upload"]


@pytest.mark.parametrize(
    ("page", "query"), [("ct", {"views": "99", "span": "170"}), ("mri", {"picture": "head", "keep": "11"}), ("mri", {})]
)
def test_the_simple_pictures_do_not_wait_for_a_turn(page, query):
    class NoTurn(Progress):
        def run(self, *_, **__):
            pytest.fail("it waited")

    data, simple, *_ = next(scenes_of(page, NoTurn(), **query)).panels
    assert not data.is_pending
    assert not simple.is_pending


def test_a_held_back_score_reaches_the_page_without_the_frames_again():
    app = opened("ct", views="5", span="171")
    sent = [json.loads(each.proto.json) for each in app.get("bidi_component") if each.proto.json]
    parts = {each["topic"]: each["message"]["part"] for each in sent if "topic" in each}
    note = parts["note_tv"]
    assert ("frames" in note, len(parts["panel_tv"]["frames"]) > 3) == (False, True)
    assert f"{note['note'].removeprefix('held-back error ')} for total variation" in words_of_view(app)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("page", "query", "rival"),
    [("ct", {"views": "8"}, "total variation has"), ("mri", {}, "the patch prior has")],
)
def test_sss_is_offered_as_our_adaptation_and_scored_beside_the_usual_method(page, query, rival):
    view = all_views()[page]
    scene = last_scene(view, Request(view.parse({"method": "sss", **query}))).scene
    ours = scene.panels[2]
    assert (ours.name, ours.label) == ("sss_scale", "SSS, adapted by us")
    assert f"({ours.numbers['psnr_db']:.1f} dB)" in scene.finding
    assert f"On the same data, {rival}" in scene.finding
    assert any("our adaptation" in text.markdown for text in scene.details)


def small_panel():
    truth, sent = gallery.Truth("small", samples.phantom(32), new_cache()), []
    measured = measure_image(truth.sample.values, "random_lines", 0.25)
    return truth.reconstructor(Request({}, show=sent.append), measured, "").solve("tv", 250).picture, sent


@pytest.mark.slow
def test_a_worker_makes_the_same_frames(monkeypatch):
    here, sent = small_panel()
    assert len(here.frames) > 5
    assert sent
    monkeypatch.setattr(scheduler, "SCHEDULER", scheduler.Scheduler(2))
    scheduler.SCHEDULER.use_workers()
    monkeypatch.setattr(solving, "rebuild", lambda *_, **__: pytest.fail("it ran in this process"))
    assert small_panel()[0] == here
    scheduler.SCHEDULER.close()
