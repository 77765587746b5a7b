import base64
import json
import re

import pytest

from sss_app.locations import WEB
from sss_app.web import sources
from sss_app.web.export import page_html

EXPORTS = ("player/exported_run.js", "talk/exported_talk.js", "notebook/run.js", "notebook/view.js")
COMPONENTS = (
    "player/player_component.js",
    "viewer/viewer_component.js",
    "shared/feed.js",
    "view/view_component.js",
    "site/shell_component.js",
    "save/page_items.js",
    "lessons/spikes.js",
    "exercises/card.js",
    "exercises/banner.js",
    "exercises/hand_in.js",
)


def script_data(page, kind):
    return json.loads(re.search(f'<script type="{kind}"[^>]*>(.*?)</script>', page)[1])


@pytest.mark.parametrize("entry", EXPORTS)
def test_an_export_holds_exactly_the_modules_that_its_entry_reaches(entry):
    page = page_html("", {}, entry)
    held = script_data(page, "importmap")["imports"]
    reached = re.findall(r'<script type="module">import "(.+?)";', page)
    assert reached == [entry]
    for name in reached:
        code = base64.b64decode(held[name].removeprefix("data:text/javascript;base64,")).decode()
        reached.extend(set(re.findall(r'(?:from|import)[ (]"(.+?)"', code)).difference(reached))
    assert set(reached) == set(held) > {entry, "shared/dom.js"}


def test_every_module_is_reached_from_an_entry():
    reached = {
        name
        for entry in (*EXPORTS, *COMPONENTS, "loader.js", "notebook/unpack_plotly.js")
        for name in sources.modules(entry)
    }
    assert reached == {file.relative_to(WEB).as_posix() for file in WEB.rglob("*.js")}


def test_text_in_the_data_cannot_close_a_script_element():
    text = "</script><!--<script> $entry"
    page = page_html(text, {text: text}, EXPORTS[0])
    assert text not in page
    assert script_data(page, "application/json") == {text: text}


def test_changed_code_is_served_from_a_new_address(tmp_path, monkeypatch):
    monkeypatch.setattr(sources, "WEB", tmp_path)
    (tmp_path / "player").mkdir()
    seen = set()
    for code in ("old", "new", "old"):
        (tmp_path / "player" / "run.js").write_text(code)
        seen.add(sources.fingerprint.__wrapped__())
    assert len(seen) == 2
