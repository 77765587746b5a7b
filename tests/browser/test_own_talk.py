"""A speaker's own Markdown slides, on stage, exported and printed."""

import re

import pytest
from PIL import Image
from playwright.sync_api import expect

from sss_app import cli

pytestmark = pytest.mark.slow

SLIDE = '[data-testid="sss-slide"]'
POINTS = "\n".join(f"- Point {number}" for number in range(40))
TALK = f"""---
marp: true
---

## Too long

{POINTS}

```python
{"wide = 1; " * 40}
```

<!-- A secret. -->

---

## Live

/?n=100&k=3&m=50&epsilon=0.2&lanes=sss,cosamp

- Beside $x^2$ and ![w:100](a.png) ![](script.svg)

---

## A curve

/?n=100&k=3&m=50&epsilon=0.2&plot=rho
"""
# What each printed page holds, read just after the talk's own listener has drawn the pages.
WATCH_PRINTING = """addEventListener("beforeprint", () => {
  window.printed = [...document.querySelectorAll(".sss-printed-pages > div")].map((page) => {
    const curve = page.querySelector(".sss-enlarged .main-svg");
    return [page.innerText, curve && curve.getBoundingClientRect().height / curve.closest("figure > div").clientHeight];
  });
})"""


@pytest.fixture(scope="module")
def talk(tmp_path_factory):
    folder = tmp_path_factory.mktemp("own_talk")
    (folder / "mine.md").write_text(TALK)
    Image.new("L", (40, 40)).save(folder / "a.png")
    (folder / "script.svg").write_text(
        '<svg xmlns="http://www.w3.org/2000/svg" onload="top.ran=1" width="9" height="9"/>'
    )
    assert cli.main(["export", str(folder / "talk.html"), "--talk", str(folder / "mine.md")]) == 0
    return (folder / "talk.html").as_uri()


def test_long_text_shrinks_to_fit_and_words_stand_beside_a_run(visit, talk):
    page = visit(talk, offline=True)
    slide = page.locator(SLIDE).bounding_box()
    for part in (page.get_by_text("Point 39"), page.locator(f"{SLIDE} pre")):
        box = part.bounding_box()
        assert box["x"] + box["width"] <= slide["x"] + slide["width"] + 1
        assert box["y"] + box["height"] <= slide["y"] + slide["height"] + 1
    assert page.get_by_text("Point 39").bounding_box()["height"] > 6

    page.keyboard.press("PageDown")
    expect(page.locator(f"{SLIDE} msup")).to_be_visible()
    words, player = (page.locator(name).bounding_box() for name in (f"{SLIDE} li", '[data-testid="sss-player"]'))
    assert words["x"] + words["width"] < player["x"]
    page.wait_for_function("[...document.querySelectorAll('li img')].map((i) => i.naturalWidth).join() === '40,9'")
    assert page.evaluate("window.ran") is None


def test_printing_gives_a_page_for_each_slide_with_each_run_at_its_end(visit, talk):
    page = visit(talk, offline=True)
    expect(page.locator(SLIDE)).to_be_visible()
    page.evaluate(WATCH_PRINTING)
    assert len(re.findall(rb"/Type /Page\b", page.pdf(prefer_css_page_size=True))) == 3
    (first, _), (run, _), (_, curve_height) = page.evaluate("printed")
    assert ("Point 39" in first, "secret" in first) == (True, False)
    assert re.search(r"CoSaMP\s+exact.*As published, SSS", run, re.S)
    assert curve_height == pytest.approx(1, abs=0.01)
    expect(page.locator(SLIDE)).to_have_count(1)


def test_the_speakers_window_on_stage_survives_a_reload_of_either_window(visit, site):
    page = visit(f"{site.url}/?stage=1&slide=19")
    with page.expect_popup() as popup:
        page.get_by_role("button", name="Notes").click()
    notes = popup.value
    for window in (notes, page):
        window.reload()
        expect(page.locator(SLIDE)).to_be_visible()
        expect(notes.locator("main")).to_contain_text("Slide 19 of 19")
    notes.keyboard.press("PageUp")
    expect(notes.locator("main")).to_contain_text("Slide 18 of 19")
    notes.close()
