"""Compute a lesson's scene from its link, without a page."""

from sss_app.views import Request, registry
from sss_app.views.computing import last_scene


def lesson_scene(on_slide=False, **query):
    query = {name: str(value) for name, value in query.items()}
    view = registry.view_for("learn", query)
    return last_scene(view, Request(view.parse(query), on_slide=on_slide)).scene
