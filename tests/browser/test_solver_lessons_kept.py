import pytest
from playwright.sync_api import expect

pytestmark = pytest.mark.slow


def test_back_and_reload_keep_a_step_of_sss_and_a_guess(visit, site):
    page = visit(f"{site.url}/learn?step=sss&phase=scale")
    page.get_by_role("button", name="Forward").click()
    expect(page).to_have_url(f"{site.url}/learn?step=sss&iteration=61")
    expect(page.get_by_text("in round 61, nudges")).to_be_visible()
    page.go_back()  # once, though both the iteration and the phase had changed
    expect(page.get_by_text("sets the 50 dropped entries")).to_be_visible()

    page.get_by_text("Exercises", exact=True).click()
    page.get_by_text("Far above 10").click()
    expect(page).to_have_url(f"{site.url}/learn?step=exercises&guess_rho=3")
    page.reload()
    expect(page.get_by_role("radio", name="Far above 10")).to_be_checked()
    page.go_back()
    expect(page.get_by_role("radio", name="Far above 10")).not_to_be_checked()
