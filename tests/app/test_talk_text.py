"""A talk's file in the headline form, its links, and how a mistake is named."""

import json
import re

import pytest
from streamlit.testing.v1 import AppTest

from sss_app import cli
from sss_app.locations import site_folder
from sss_app.playground.presets import PRESETS
from sss_app.playground.settings import Settings
from sss_app.server import network
from sss_app.server.progress import Progress
from sss_app.talk import script, talks
from sss_app.talk.contents import content_of
from sss_app.talk.export import _preset_slides

EXAMPLE = """# Twelve spikes from 120 measurements

/?n=300&k=12&m=120

What the speaker says. The audience does not see it.

# The next headline

/mri?faster=6
"""
RELEASED_PRESETS = "papers_setting saw_tooth noise wrong_k too_few_measurements small_spikes beyond_l1 aliasing"
RELEASED_OTHERS = "breaking_point aliases why_random mri_regular mri_random mri_phantom photograph"


def slides_in(text):
    return script.parse(text, "mine.md", talks.our_pictures()).slides


def shown(link):
    return slides_in(f"# A\n\n{link}\n")[0].shown


@pytest.mark.parametrize(("encoding", "ending"), [("utf-8", "\n"), ("utf-8-sig", "\r\n"), ("utf-16", "\r")])
def test_a_slide_is_a_headline_a_link_and_notes(encoding, ending, tmp_path):
    (file := tmp_path / "mine.md").write_bytes(EXAMPLE.replace("\n", ending).encode(encoding))
    first, second = talks.from_file(file).slides
    assert (first.headline, first.shown.settings) == ("Twelve spikes from 120 measurements", Settings(300, 12, 120))
    assert first.notes == "What the speaker says. The audience does not see it."
    assert (second.name, second.shown.steps[0]["faster"], second.notes) == ("2", 6, "")


@pytest.mark.parametrize(
    "link",
    [
        "?k=7",
        "/playground?k=7&question=rho",
        "localhost:8501/?k=7",
        "http://192.168.0.4:8501/?k=7&stage=1&loop=1",
        "https://example.org/sss/?k=7&embed=true",
        "<http://localhost:8501/?k=7>",
        "  `/?k=7`  ",
        "[my run](/?k=7)",
    ],
)
def test_a_link_is_read_however_it_was_pasted(link):
    assert shown(link).settings == Settings(k=7)


def test_notes_may_hold_anything_but_a_second_picture():
    notes = "Thanks, and/or questions?\n\n## Later\n#1 point\nhttps://arxiv.org/abs/1?a=b\n```\n# no slide\n/?k=3\n```"
    (slide,) = slides_in(f"# <b>C#</b> & *co*\n{notes}\n")
    assert (slide.headline, slide.shown, slide.notes) == ("<b>C#</b> & *co*", None, notes)


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("", 1, "there is no slide"),
        ("#A\n\nPrivate notes", 1, "needs a space"),
        ("# A\n\n#B", 3, "needs a space"),
        ("# A\n#\n", 2, "empty"),
        ("# " + "long " * 100, 1, "fill a slide"),
        ("# A\n" * 201, 201, "at most 200 slides"),
        ("# A\n\n/mir?faster=2", 3, "not /mir"),
        ("# A\n\nhttp://localhost:8501/your_data", 3, "not /your_data"),
        ("# A\n/?k=abc", 2, "`k` must be a whole number from 1 to 4000"),
        ("# A\n/?sigam=1", 2, "Did you mean `sigma`?"),
        ("# A\n/?k=1&k=2", 2, "twice"),
        ("# A\n/?k=1 & m=2", 2, "no spaces"),
        ("# A\n/?lanes=sss,bp", 2, "`lanes` must list"),
        ("# A\n/?k=10,20", 2, "a run has no steps"),
        ("# A\n/?start=middle", 2, "`start` must be"),
        ("# A\n/ct?arrows=50,120", 2, "`arrows` must list"),
        ("# A\n/?plot=scan", 2, "`plot` must be"),
        ("# A\n/?slide=mine", 2, "`slide` must be"),
        ("# A\n/mri?faster=4,99", 2, "`faster` must be"),
        ("# A\n/mri?faster=2,4&seed=1,2", 2, "both list steps"),
        ("# A\n/ct?picture=own", 2, "your upload"),
        ("# A\n/learn?step=exercise", 2, "`step` must be one of"),
        ("# A\n/?k=1\n\n/?k=2", 4, "one link"),
        ("# A\nNotes\n/mri", 3, "straight after its headline"),
        ("# A\n/#a\n# B\n/ct#a", 4, "named #a already"),
        ("# A\n/#2", 2, "names the slide"),
        ("# A\n```\n# B", 2, "not closed"),
    ],
)
def test_a_mistake_is_named_with_its_line(text, line, cause):
    with pytest.raises(ValueError, match=f"^mine.md, line {line}: .*{re.escape(cause)}"):
        slides_in(text)


@pytest.mark.parametrize("line", ["## B", "- a point", "---", "![](a.png)", "$$x$$", "<!-- said -->", "Note: said"])
def test_a_file_that_looks_like_slides_keeps_its_notes_private_and_is_told_once_how_to_switch(line):
    read = script.parse(f"# A\n\nWords.\n{line}\n{line}", "mine.md", {})
    (slide,), (remark,) = read.slides, read.remarks
    assert (slide.words, slide.notes) == (None, f"Words.\n{line}\n{line}")
    assert re.match('mine.md, line 4: this is read as notes.*"marp: true"', remark)


def test_windows_1252_is_read(tmp_path):
    (file := tmp_path / "mine.md").write_bytes("# Café – “5 €”".encode("cp1252"))
    assert talks.from_file(file).slides[0].headline == "Café – “5 €”"


def test_both_commands_refuse_a_bad_file_before_they_do_anything(tmp_path, capsys):
    (file := tmp_path / "mine.md").write_bytes(b"# A\n\nCaf\x81")
    for arguments in (["--talk", file], ["export", tmp_path / "out.html", "--talk", file]):
        assert cli.main(list(map(str, arguments))) == 2
        assert "mine.md, line 3: this is neither UTF-8" in capsys.readouterr().err
    assert not (tmp_path / "out.html").exists()


def test_a_speakers_export_holds_their_slides_as_text_and_says_what_gave_way(tmp_path, capsys):
    (file := tmp_path / "mine.md").write_text("# </title><i>\n\n</script>\n# B\n/?n=60&k=2&epsilon=0.5")
    assert cli.main(["export", str(tmp_path / "out.html"), "--talk", str(file)]) == 0
    assert "mine.md, line 5: M = 600 is above N" in capsys.readouterr().err
    page = (tmp_path / "out.html").read_text(encoding="utf-8")
    data = json.loads(re.search('id="run">(.*?)</script>', page)[1])
    assert ("</title><i>" in page, data["talk"]["slides"][0]["notes"]) == (False, "</script>")
    assert (list(data["contents"]), data["presets"]) == (["1", "2"], [])
    assert "M = 60 " in data["contents"]["2"]["run"]["setting"]


def test_a_saved_file_is_read_again_and_a_mistake_in_it_is_shown(tmp_path, monkeypatch):
    (file := tmp_path / "mine.md").write_text("# A\n/?n=60&k=2&m=40&epsilon=0.5")
    monkeypatch.setenv(talks.VARIABLE, str(file))
    app = AppTest.from_file(str(site_folder() / "app.py"), default_timeout=120)
    app.query_params["slide"] = "1"
    assert app.run().session_state.playground.settings == Settings(60, 2, 40, epsilon=0.5, stage=True, slide="1")
    file.write_text("# A\n/?n=6")
    assert app.run().text[0].value.startswith("mine.md, line 2: `n` must be")
    assert not app.exception


@pytest.mark.parametrize(
    ("link", "roles"),
    [
        ("/images?picture=phantom&sensor=pixels&left=original&right=tv&zoom=2", ["Compressed sensing", "The truth"]),
        ("/mri?pattern=none&method=tv&paint=a208080", ["The simple way", "Compressed sensing", "The truth"]),
        ("/ct?picture=phantom&views=4&span=90&look_x=3", ["The simple way", "Compressed sensing", "The full scan"]),
    ],
)
def test_a_picture_pages_link_shows_the_truth_beside_the_reconstruction(link, roles):
    (step,) = content_of(slides_in(f"# A\n{link}")[0], Progress())["steps"]
    assert [picture["label"] for picture in step["panels"]] == ["The data", *roles]
    assert step["zoom"][0] == 1 + ("zoom" in link)


def test_the_steps_of_a_slide_may_differ_in_what_a_page_leaves_to_the_browser():
    (slide,) = slides_in("# A\n/images?picture=phantom&share=1&left=original&right=baseline,original")
    assert [len(step["panels"]) for step in content_of(slide, Progress())["steps"]] == [3, 2]


def test_a_list_makes_steps_unless_the_control_takes_a_list():
    assert [values["views"] for values in shown("/ct?views=20,8,12").steps] == [20, 8, 12]
    assert len(shown("/learn?step=equations&spikes=3,7,12").steps) == 1


def test_released_anchors_name_what_they_did():
    pictures = talks.our_pictures()
    assert [pictures[name].shown.settings for name in RELEASED_PRESETS.split()] == [p.settings for p in PRESETS]
    assert _preset_slides(talks.ours()) == RELEASED_PRESETS.split()
    assert set(RELEASED_OTHERS.split()) < set(pictures)
    assert pictures["breaking_point"].shown.settings == Settings(scan="m")
    assert sorted(values["share"] for values in shown("/?stage=1&slide=photograph").steps) == [1, 5, 15, 30, 50]


@pytest.mark.parametrize(
    ("host", "page", "address"),
    [
        ("localhost", "http://localhost:8501", ""),
        ("::1", None, ""),
        ("0.0.0.0", "http://localhost:8501", "http://192.0.2.7:8501"),
        ("192.0.2.9", None, "http://192.0.2.9:8501"),
        ("127.0.0.1", "https://example.org/sss", "https://example.org/sss"),
    ],
)
def test_others_are_given_an_address_just_when_they_can_reach_it(host, page, address, monkeypatch):
    options = {"server.address": host, "server.port": 8501, "server.baseUrlPath": ""}
    monkeypatch.setattr("streamlit.get_option", options.get)
    monkeypatch.setattr(network, "_own_addresses", lambda: ["192.0.2.7"])
    assert network.address_for_others(page) == address
