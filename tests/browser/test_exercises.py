import re

import pytest
from playwright.sync_api import expect

from sss_app.learn.exercises import EXERCISES

pytestmark = pytest.mark.slow

TYPED = "</dd><script>alert(1)</script> **η** costs $5 & $6\nلأن 稀疏 🙂"


def test_a_student_predicts_tries_comes_back_and_hands_in(visit, site, tmp_path):
    page = visit(f"{site.url}/learn?step=exercises&set=1,2,5&guess_small_k=1", height=600)
    prediction, explanation = (
        page.get_by_role("radio", name="No, it loses some"),
        page.get_by_label("for exercise 5").last,
    )
    expect(page.get_by_role("radio", name="Hardly at all")).to_be_checked()
    prediction.check()
    explanation.fill(TYPED)

    def is_back():
        expect(explanation).to_be_in_viewport()
        expect(explanation).to_have_value(TYPED)
        expect(prediction).to_be_checked()
        expect(page.get_by_role("link", name="Try it in the playground")).to_have_count(3)
        assert page.get_by_test_id("stMain").bounding_box()["x"] == 0  # No sidebar is left behind.

    page.get_by_role("link", name="Try it in the playground").last.click()
    expect(page.get_by_text("Your prediction: No, it loses some.")).to_be_visible()
    run = page.url
    page.go_back()
    is_back()
    page.go_forward()
    page.reload()
    way_back = page.get_by_role("link", name="Back to the exercise")
    expect(way_back).to_have_attribute("href", re.compile("set="))
    way_back.click()
    is_back()

    page.get_by_label("Your name").fill("</title>Zoë")
    with page.expect_download() as download:
        page.get_by_role("button", name="Save my answers").click()
    download.value.save_as(file := tmp_path / "answers.html")
    page.once("dialog", lambda dialog: dialog.accept())
    page.get_by_role("button", name="Clear my answers").click()
    expect(explanation).to_have_value("")
    page.reload()
    expect(prediction).not_to_be_checked()

    page = visit(file.as_uri(), offline=True)
    expect(page.get_by_text("Name: </title>Zoë")).to_be_visible()
    expect(page.get_by_text("Answered: 2 of 3. Right: 1.")).to_be_visible()
    unanswered, wrong, right = page.locator("section").all()
    expect(unanswered).to_contain_text("Not answered yet")
    assert not any(words in unanswered.text_content() for words in ("Outcome", "right", EXERCISES["rho"].answer))
    expect(wrong).to_contain_text("Hardly at all. This was not right.")
    expect(wrong.get_by_role("row", name="CoSaMP")).to_contain_text("15 of 20")
    assert right.locator(".typed").text_content() == TYPED
    expect(right.get_by_role("link")).to_have_attribute("href", run)
