"""MRI, CT and Images while a slider is held, and while the server is busy."""

import io
import json

import numpy as np
import pytest
import streamlit as st
from PIL import Image
from streamlit.testing.v1 import AppTest

from sss_app.locations import site_folder
from sss_app.pictures import coil_scan, gallery, scanner, solving, tomograph, viewer
from sss_app.pictures.panels import panel_bytes
from sss_app.pictures.previews import PREVIEWS
from sss_app.server import scheduler
from sss_app.server.cache import SharedCache
from sss_app.server.jobs import Declined, Priority
from sss_app.server.progress import Progress
from sss_core.signals import samples


def preview(name, **query):
    return PREVIEWS[name]({name: str(value) for name, value in query.items()}, Progress(priority=Priority.PREVIEW))


def opened(page, **query):
    app = AppTest.from_file(site_folder() / "app.py", default_timeout=120).switch_page(f"pages/{page}.py")
    app.query_params.update(query)
    assert not app.run().exception
    return app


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
    shown = {}

    def show(studio, fixed, names, controls, order, asked):
        data = next(panel for panel in fixed if panel.get("isData"))
        shown.update(asked=asked, identity=studio.identity, data=data, simple=studio.panel(asked.simple))
        st.stop()

    monkeypatch.setattr(viewer, "show", show)
    opened(page, **query)
    asked = shown.pop("asked")
    monkeypatch.setattr(gallery.SAMPLE_PANELS, "peek", lambda _: pytest.fail("the shared cache was used"))
    answer = preview(asked.page, **asked.settings)
    if answer.pop("hasMore", False):
        answer |= preview(f"{asked.page}-more", **asked.settings)
    assert json.loads(json.dumps(answer, allow_nan=False)) == shown


@pytest.mark.parametrize(
    ("name", "parameter", "text"),
    [
        ("mri", "faster", "0"),
        ("mri", "paint", "a04" + "4040" * 2000),
        ("mri", "picture", "<b>"),
        ("ct", "views", "182"),
        ("images", "side", "4096"),
        ("images-more", "share", "nan"),
    ],
    ids=lambda text: text[:12],
)
def test_a_preview_refuses_what_a_link_does(name, parameter, text):
    with pytest.raises(ValueError, match=f"`{parameter}` must be"):
        preview(name, **{parameter: text})


@pytest.mark.parametrize("name", PREVIEWS)
def test_previews_give_way_to_releases(name, monkeypatch):
    monkeypatch.setattr(scheduler.SCHEDULER, "_has_time_for_preview", lambda cost: False)
    with pytest.raises(Declined, match="busy"):
        preview(name, sensor="pixels")


def test_a_large_interpolation_waits_for_the_release():
    answer = preview("images", sensor="pixels", side=512)
    assert (answer["data"]["name"], answer["hasMore"], "simple" in answer) == ("recorded", False, False)
    with pytest.raises(Declined, match="large"):
        preview("images-more", sensor="pixels", side=512)


def test_no_preview_is_asked_for_of_an_upload():
    def offered(app):
        return json.loads(app.get("bidi_component")[0].proto.json)["previews"]

    app = opened("mri", picture="own", method="tv")
    assert offered(app) == "mri"
    Image.fromarray(np.eye(32, dtype=np.uint8) * 255).save(file := io.BytesIO(), "png")
    assert offered(app.file_uploader[0].set_value(("mine.png", file.getvalue(), "image/png")).run()) is None


def test_the_simple_pictures_do_not_wait_for_a_turn():
    class NoTurn(Progress):
        def run(self, *_, **__):
            pytest.fail("it waited")

    tooth = tomograph.built_in("tooth")
    for studio, name in (
        (tomograph.studio_for(tooth, tooth.chosen(99, 170), NoTurn()), "filtered_back_projection"),
        (coil_scan.studio_for(coil_scan.head(), coil_scan.CoilSettings(keep=11), NoTurn()), "zero_filled"),
        (scanner.studio_for(gallery.built_in("brain", 256), scanner.MriSettings(), NoTurn()), "zero_filled"),
    ):
        assert studio.panel(name)["solved"]


def small_panel():
    chosen, sent = gallery.Chosen("small", samples.phantom(32), SharedCache(8, panel_bytes)), []
    return scanner.studio_for(chosen, scanner.MriSettings(method="tv"), Progress()).panel("tv", sent.append), sent


@pytest.mark.slow
def test_a_worker_makes_the_same_frames(monkeypatch):
    here, sent = small_panel()
    assert len(here["frames"]) > 5
    assert sent
    monkeypatch.setattr(scheduler, "SCHEDULER", scheduler.Scheduler(2))
    scheduler.SCHEDULER.use_workers()
    monkeypatch.setattr(solving, "reconstruct", lambda *_, **__: pytest.fail("it ran in this process"))
    assert small_panel()[0] == here
    scheduler.SCHEDULER.close()
