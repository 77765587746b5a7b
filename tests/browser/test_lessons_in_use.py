import pytest
from playwright.sync_api import expect

from tests.browser.following import RESULT, current_result, hold_slider

pytestmark = pytest.mark.slow


def test_back_keeps_a_step_of_sss(visit, site):
    page = visit(f"{site.url}/learn?step=sss&phase=scale")
    page.get_by_role("button", name="Forward").click()
    expect(page).to_have_url(f"{site.url}/learn?step=sss&iteration=61")
    expect(page.get_by_text("In iteration 61, the guess misses")).to_be_visible()
    page.go_back()  # once, though both the iteration and the phase had changed
    expect(page.get_by_text("Iteration 60 ends with a guess")).to_be_visible()


@pytest.mark.parametrize(
    ("step", "slider", "words"),
    [
        ("geometry", "diamond", "Diamond: Past it."),
        ("isometry", "k", "signals of {} spikes"),  # Its finding comes after its charts.
        ("cosamp", "cosamp_k", "Told {}, CoSaMP ends"),  # This slider also changes another's range.
    ],
)
def test_a_lessons_words_follow_a_slider_that_is_still_held(visit, site, step, slider, words):
    page = visit(f"{site.url}/learn?step={step}")
    current_result(page)
    held = hold_slider(page, slider, 0.9)
    expect(page.locator(".sss-view")).to_contain_text(words.format(held))
    current_result(page)
    assert page.url == f"{site.url}/learn?step={step}"
    page.mouse.up()


def test_a_click_on_a_spike_marks_the_old_answer_at_once(visit, site):
    page = visit(f"{site.url}/learn?step=equations&spikes=none")
    expect(current_result(page)).to_contain_text("all zero")
    click = f"entry => (entry.click(), document.querySelector('{RESULT}').dataset.stale)"
    assert page.get_by_role("button", name="Entry 3:").evaluate(click) == "true"
    expect(current_result(page)).to_contain_text("is exact")
