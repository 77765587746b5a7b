"""One pass through the app, which is the only browser test among the quick tests."""

import re

from playwright.sync_api import expect

from benchmarks.harness import IDLE

CHART = ".js-plotly-plot .main-svg"
# Each stop is a menu in the navigation bar (or None), a link, and something that the page shows once it has answered.
STOPS = [
    (None, "Learn", "text=What is compressed sensing?"),
    (None, "Your data", CHART),
    ("Real signals", "MRI", '[data-name="patches"][data-solved="true"]'),
    ("Experiments", "When K is unknown", CHART),
]


def test_a_visitor_moves_a_slider_opens_a_page_of_each_kind_and_comes_back(playground):
    page, player = playground("n=300&m=200&epsilon=0.05")
    page.get_by_role("slider", name="Sparsity K").press("ArrowRight")
    expect(page).to_have_url(re.compile("k=21"))
    expect(player).to_contain_text("21 of 21 found")

    for menu, link, answer in STOPS:
        if menu:
            page.get_by_role("button", name=menu).click()
        page.get_by_role("menuitem" if menu else "link", name=link, exact=True).click()
        expect(page).to_have_title(re.compile(link))
        page.wait_for_selector(answer)
        page.wait_for_selector(IDLE)
        expect(page.get_by_test_id("stException")).to_have_count(0)

    page.get_by_role("link", name="Playground", exact=True).click()
    expect(player).to_contain_text("N = 300 · K = 21")
