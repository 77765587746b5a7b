"""Open the app's pages without a browser, through Streamlit's AppTest."""

import json

from streamlit.testing.v1 import AppTest

from sss_app.locations import site_folder


def opened(page, /, **query):
    """Open `page` as a new visitor whose link holds `query`, and check that it raised nothing."""
    app = AppTest.from_file(site_folder() / "app.py", default_timeout=120).switch_page(f"pages/{page}.py")
    app.query_params.update(query)
    assert not app.run().exception
    return app


def words_of_view(app):
    """Return the HTML of the finding, texts and titles of the page's view, with the parts that came later."""
    parts = {}
    for sent in (json.loads(each.proto.json) for each in app.get("bidi_component") if each.proto.json):
        if "scene" in sent:
            parts["words"] = scene = sent["scene"]
            parts |= {f"panel_{panel['name']}": panel for panel in (*scene["panels"], *scene["details"])}
        elif "part" in sent.get("message", {}):
            parts[sent["topic"]] = sent["message"]["part"]
    return " ".join(part.get(field) or "" for part in parts.values() for field in ("finding", "html", "title"))
