"""Hold and drag a view's slider, and see what its result shows meanwhile."""

from playwright.sync_api import expect

RESULT = '[data-testid="sss-result"]'


def current_result(page):
    """Wait until the result is complete and belongs to the values that the controls show, and return it."""
    page.wait_for_selector(f'{RESULT}[data-stale="false"][data-complete="true"]')
    return page.locator(RESULT)


def hold_slider(page, name, share):
    """Drag the slider's thumb to this share of its track, keep the button down, and return the value shown."""
    slider = page.locator(f'.st-key-{name} [data-testid="stSlider"]')
    thumb = slider.locator("div:has(> div > input)")
    before = slider.locator("input").get_attribute("aria-valuetext")
    thumb.hover()
    track, at = slider.locator('[role="group"] > div').first.bounding_box(), thumb.bounding_box()
    page.mouse.down()
    page.mouse.move(track["x"] + share * track["width"], at["y"] + at["height"] / 2, steps=4)
    expect(slider.locator("input")).not_to_have_attribute("aria-valuetext", before)
    return slider.locator("input").get_attribute("aria-valuetext")
