"""A talk's file as Markdown slides."""

import html
import re
from html.parser import HTMLParser

import pytest
from PIL import Image

from sss_app.playground.settings import Settings
from sss_app.talk import script, talks
from sss_app.talk.links import Arrow


def read(text, folder=None):
    return script.parse(text, "mine.md", talks.our_pictures(), folder)


def slide_of(text, folder=None):
    (slide,) = read(f"## A\n\n{text}\n", folder).slides
    return slide


def text_of(slide):
    return " ".join(html.unescape(re.sub("<[^>]*>", "", slide.words.body)).split())


@pytest.fixture
def folder(tmp_path):
    (inner := tmp_path / "talk" / "my pictures").mkdir(parents=True)
    for file in (inner / "é.png", inner.parent / "a.png", tmp_path / "outside.png"):
        Image.new("L", (58, 29)).save(file)
    (inner.parent / "link.png").symlink_to(tmp_path / "outside.png")
    (inner.parent / "text.png").write_text("private")
    return inner.parent


@pytest.mark.parametrize(
    "start", ["---\nmarp: true\n---\n", "\n---\n# a comment\nmarp: true\n---\n", "---\n", "---\n---\n"]
)
def test_rulers_divide_slides_and_a_first_ruler_is_no_front_matter(start):
    talk = read(f"{start}# One\n\n***\n\n## Two\n```\n---\n```\n___\nThree\n\n---\n")
    assert [slide.headline for slide in talk.slides] == ["One", "Two", "Three"]
    assert [slide.words.is_title for slide in talk.slides] == [True, False, False]
    assert (text_of(talk.slides[1]), talk.remarks) == ("---", [])


@pytest.mark.parametrize(
    ("markdown", "markup"),
    [
        ("- *a*\n  1. **b**", "<ol>\n<li><strong>b</strong>"),
        ("| a |\n|--:|\n| ~~b~~ |", '<td style="text-align:right"><s>b</s>'),
        ("See https://example.org/a.", '<a href="https://example.org/a" target="_blank"'),
        ("[a][b]\n\n[b]: https://example.org", '<a href="https://example.org"'),
        ("Run solver.py", "<p>Run solver.py</p>"),
        ("From $5 to $10", "<p>From $5 to $10</p>"),
        ("$a_1 * b_1 * c$", "<msub><mi>b</mi><mn>1</mn></msub>"),
        ("So\n$$\n\\arg\\min_x a\n- b\n$$", '<math display="block">'),
        ("$$a$$ and more", "</math><p>and more</p>"),
        ("$$\\begin{aligned} a &= b \\\\ c &= d \\end{aligned}$$", "</mtr><mtr>"),
        ("```python\nif a: b\n```", '<span class="sss-code-k">if</span>'),
        ("```unheard-of\n<b>\n```", "<code>&lt;b&gt;\n</code>"),
    ],
)
def test_markdown_shows(markdown, markup):
    talk = read(f"## A\n\n{markdown}")
    assert markup in talk.slides[0].words.body
    assert not talk.remarks


@pytest.mark.parametrize(
    "markdown",
    [
        "shown\n\n<!-- secret -->",
        "shown <!-- secret -->",
        "<!-- secret --> shown",
        "shown\n<!--\n\n---\n\nsecret\n/?k=3\n-->",
        "- shown\n  <!-- secret -->",
        "shown\nNote: secret",
        "- shown\nNotes:\n\n- secret\n\n/?k=3",
        "- shown\n  Note: and\n\nsecret",
        "shown\n\nNote:\n```\n---\n```\nsecret",
        "shown\n\nNote: a\n<!--\n---\nsecret -->",
        "shown\n\n<!-- _class: lead\nsecret -->",
    ],
)
def test_comments_and_what_follows_note_are_private(markdown):
    first, second = read(f"## A\n\n{markdown}\n\n---\n\n## B").slides
    assert (text_of(first), first.shown, "secret" in first.notes, second.notes) == ("shown", None, True, "")


def test_code_and_lists_keep_what_only_looks_like_a_note():
    slide = slide_of("`<!-- a -->`\n\n- Note: b\n\n```\nNote: c\n<!-- d -->\n/?k=3\n```")
    assert (text_of(slide), slide.notes, slide.shown) == ("<!-- a --> Note: b Note: c <!-- d --> /?k=3", "", None)


@pytest.mark.parametrize(
    "link",
    [
        "/?k=7",
        "?k=7",
        "localhost:8501/?k=7",
        "<http://10.0.0.4:8501/?k=7>",
        "[](/?k=7)",
        "https://example.org/sss/?k=7",
    ],
)
def test_a_link_to_the_app_on_a_line_of_its_own_is_live(link):
    slide, _ = read(f"## A\nbefore\n{link}\nafter\n\n---\n## B").slides
    assert (slide.shown.settings, text_of(slide)) == (Settings(k=7), "before after")


@pytest.mark.parametrize(
    "line",
    [
        "https://example.org/",
        "https://example.org/learn",
        "https://example.org/?q=sparse",
        "http://localhost:8888/lab?token=1",
        "Try [this](/?k=7) later",
        "- [this](/?k=7)",
        "[this](/?k=7) and [that](/?k=8)",
    ],
)
def test_other_links_are_links(line):
    slide = slide_of(line)
    assert (slide.shown, "<a href=" in slide.words.body) == (None, True)


def test_a_links_words_are_its_caption_and_it_may_name_the_slide_and_point():
    slide = slide_of("[The *tooth*](/ct?arrows=10,20.5,a+crack;30,40#tooth)")
    assert (slide.name, slide.words.caption) == ("tooth", "The <em>tooth</em>")
    assert slide.shown.arrows == (Arrow(10, 20.5, "a crack"), Arrow(30, 40, ""))


def test_each_directive_is_named_once_with_its_first_line(folder):
    text = "---\nmarp: true\ntheme: gaia\nstyle: |\n  a: b\n---\n<!-- _class: lead -->\n# <!-- fit --> A\n\n---\n"
    talk = read(f"{text}<!-- class: a -->\n<style scoped>\na {{}}\n</style>\n\n![bg](a.png)", folder)
    named = [re.match(r"mine.md, line (\d+): the directive `(\w+)`", remark).groups() for remark in talk.remarks]
    assert named == [("3", "theme"), ("4", "style"), ("7", "class"), ("8", "fit"), ("16", "bg")]
    assert [(slide.headline, slide.notes) for slide in talk.slides] == [("A", ""), ("Slide 2", "")]


@pytest.mark.parametrize(
    "markdown",
    [
        "<script>alert(1)</script>",
        "<img src=x onerror=alert(1)>",
        "$\\text{<img src=x onerror=alert(1)>}$",
        "$\\text{&#x3c;script&#x3e;alert(1)}$",
        "$$\\href{javascript:alert(1)}{alert}\\style{position:fixed}{x}$$",
        '$\\color{red" onclick="alert(1)}{x}$',
        "$\\unknown{<script>alert(1)}$",
        "[a](javascript:alert(1)) [b](JaVa&#x53;cript:alert(1)) <javascript:alert(1)> [c](data:text/html,alert)",
        '[a](https://example.org "\\" onclick=\\"alert(1)")',
        '![" onerror="alert(1)](a.png)',
        '```"><script>alert(1)\n</code><script>alert(1)\n```',
    ],
)
def test_html_stays_text_and_nothing_can_run(markdown, folder):
    found = []
    parser = HTMLParser()
    parser.handle_starttag = lambda tag, attributes: found.append((tag, dict(attributes)))
    parser.feed(slide_of(markdown, folder).words.body)
    assert found
    for tag, attributes in found:
        assert tag in ("p", "a", "br", "pre", "code", "img") or tag.startswith("m")
        assert not [name for name in attributes if name.startswith("on") or (name == "style" and tag != "img")]
        assert attributes.get("href", "https:").startswith("https:")
        assert attributes.get("src", "data:image/png").startswith("data:image/png")


def test_pictures_are_embedded_at_their_size(folder):
    body = slide_of("![w:290 the phantom](a.png) ![](<my pictures/é.png>)", folder).words.body
    pictures = re.findall(r'<img src="data:image/png;base64,[^"]+" alt="(.*?)" style="width:([\d.]+)em', body)
    assert pictures == [("the phantom", "10.00"), ("", "2.00")]


def test_a_saved_picture_is_read_again(folder, monkeypatch):
    (folder / "mine.md").write_text("![](a.png)")
    monkeypatch.setenv(talks.VARIABLE, str(folder / "mine.md"))
    before = talks.current()
    assert talks.current() is before
    Image.new("L", (290, 29)).save(folder / "a.png")
    assert "width:10.00em" in talks.current().slides[0].words.body


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("a\nb\n![](gone.png)", 3, '"gone.png" is missing'),
        ("a\n\n![](../outside.png)", 3, "not in the talk's own folder"),
        ("![](%2e%2e/outside.png)", 1, "not in the talk's own folder"),
        ("![](link.png)", 1, "not in the talk's own folder"),
        ("![](https://example.org/a.png)", 1, "not in the talk's own folder"),
        ("![](text.png)", 1, "is not a whole PNG"),
        ("---\nmarp: true\n\n# A", 1, "front matter is not closed"),
        ("---\nmarp: true\n\nWords of a slide\n\n---", 4, "inside the front matter"),
        ("---\nmarp: true\n---\n", 1, "there is no slide"),
        ("a\n\n<!-- secret\n\n---\nb", 3, "not closed"),
        ("a\nb <!-- secret\n\nmore -->", 2, "does not end within its paragraph"),
        ("a\n\n```\nb\n\n---\nc", 3, "not closed"),
        ("a\n\nNote:\n```\n---\nc", 4, "rest of the talk would be notes"),
        ("a\n\n/?k=1\n/ct", 4, "one view"),
        ("---\nmarp: true\n---\n\n/?sigam=1", 5, "Did you mean `sigma`?"),
        ("a\n\n/mir?faster=2", 3, "not /mir"),
        ("| a |\n|---|\n| $|x|$ |", 3, "more cells"),
        (">" * 100 + " a", 1, "nested too deeply"),
        ("a\n\n---\n" * 201, 600, "at most 200 slides"),
        ("a\0b", 1, "not plain text"),
    ],
)
def test_a_mistake_is_named_with_its_line(text, line, cause, folder):
    with pytest.raises(ValueError, match=f"^mine.md, line {line}: .*{re.escape(cause)}"):
        read(text, folder)


@pytest.mark.parametrize(
    ("text", "shown", "remark"),
    [
        ("$\\frac{$", "\\frac{", "shown as text"),
        ("$\\nonesuch x$", "\\nonesuch x", "\\nonesuch is not a command"),
        ("$\\def\\a{b}\\a$", "\\def\\a{b}\\a", "defines a command"),
        ("<b>a</b>", "<b>a</b>", "HTML is shown as text"),
        ("b\n---\nc", "b c", "Put a blank line before it"),
        ("/your_data", "/your_data", "not a view of the app"),
        ("# B\n# C", "B C", "starts no new slide"),
        ("*a* " * 2000 + "<!-- secret -->", "*a* " * 1999 + "*a*", "shown as plain text"),
    ],
    ids=lambda value: value[:20],
)
def test_what_cannot_be_shown_as_meant_is_shown_as_written_with_a_remark(text, shown, remark):
    talk = read(f"## A\n\n{text}")
    assert (text_of(talk.slides[0]), len(talk.remarks), remark in talk.remarks[0]) == (shown, 1, True)


def test_our_talk_is_an_example_to_copy():
    ours = talks.ours()
    assert all(slide.words and len(slide.headline.split()) <= 12 for slide in (*ours.slides, *ours.spares))
    assert not ours.remarks
    assert ours.find("refit").shown.settings == ours.find("race").shown.settings
    assert (ours.find("race").shown.plays, ours.find("refit").shown.plays) == (True, False)
