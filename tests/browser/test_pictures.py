import re

import pytest
from playwright.sync_api import expect

from benchmarks.harness import IDLE
from tests.browser.following import current_result

pytestmark = pytest.mark.slow

SOLVED = '[data-name="patches"][data-solved="true"]'


def drag(page, box, *points):
    places = [(box["x"] + x * box["width"], box["y"] + y * box["height"]) for x, y in points]
    page.mouse.move(*places[0])
    page.mouse.down()
    for place in places[1:]:
        page.mouse.move(*place, steps=4)
    page.mouse.up()


def tap(page, x, y):
    """A context of its own with a touch screen would have to compile the app afresh."""
    screen = page.context.new_cdp_session(page)
    screen.send("Input.dispatchTouchEvent", {"type": "touchStart", "touchPoints": [{"x": x, "y": y}]})
    screen.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    screen.detach()


def test_a_mask_is_painted_by_mouse_and_by_touch_and_kept_in_the_link(visit, site):
    page = visit(f"{site.url}/mri?pattern=none")
    expect(page.get_by_text("Nothing is sampled")).to_be_visible()
    page.wait_for_selector(SOLVED)
    share, mask = page.locator('[data-name="k_space"] .score'), page.get_by_test_id("sss-mask")
    drag(page, mask.bounding_box(), (0.5, 0.1), (0.5, 0.5))
    expect(page.get_by_test_id("sss-viewer")).to_have_attribute("data-behind", "false")  # the whole stroke
    expect(share).to_have_text(re.compile(r"^[3-6]\.\d% measured"))
    one_stroke = share.inner_text()
    box = mask.bounding_box()
    tap(page, box["x"] + 30, box["y"] + 30)
    expect(share).not_to_have_text(one_stroke)
    expect(page).to_have_url(re.compile(r"paint=a06\w+\.a06\w{4}$"))
    page.reload()
    page.get_by_role("button", name="Undo").click()
    expect(share).to_have_text(one_stroke)

    page.get_by_role("button", name="Exact from 22 lines").click()
    expect(page.locator('[data-name="tv"] figcaption')).to_contain_text("exact")
    expect(page).not_to_have_url(re.compile("paint"))
    page.go_back()
    expect(share).to_have_text(one_stroke)


def test_the_simple_picture_follows_a_drag_and_a_stroke_and_the_mask_holds_still(visit, site):
    page = visit(f"{site.url}/mri")
    viewer, mask = page.get_by_test_id("sss-viewer"), page.get_by_test_id("sss-mask")
    simple, prior = page.locator('[data-name="zero_filled"]'), page.locator('[data-name="patches"]')

    def hold_and_release(start, end, link, last_value):
        before = simple.locator(".estimate img").get_attribute("src")
        page.mouse.move(*start)
        page.mouse.down()
        page.mouse.move(*end, steps=3)
        expect(prior).to_have_attribute("data-behind", "true")
        expect(viewer).to_have_attribute("data-run", re.compile(last_value))
        expect(simple).to_have_attribute("data-behind", "false")
        expect(page.locator(".sss-view-finding")).to_have_css("opacity", "0.4")
        assert link not in page.url
        previewed = simple.locator(".estimate img").get_attribute("src")
        page.mouse.up()
        page.wait_for_selector(f'{SOLVED}[data-behind="false"]')
        page.wait_for_selector(IDLE)
        assert link in page.url
        assert simple.locator(".estimate img").get_attribute("src") == previewed != before

    page.wait_for_selector(SOLVED)
    page.wait_for_selector(IDLE)
    # A thumb that rests has the prior solved too. Refuse that here, so that it stays behind on any machine.
    page.route("**/sss-preview/last?*", lambda route: route.fulfill(json={"declined": "failed"}))
    # Scrolled to its end, a page moves if anything on it grows shorter.
    page.get_by_test_id("stMain").evaluate("main => (main.scrollTop = main.scrollHeight)")
    mask.evaluate("""mask => {
      window.places = new Set();
      (function look() { places.add(mask.getBoundingClientRect().y); requestAnimationFrame(look); })();
    }""")
    box = mask.bounding_box()
    x, y = box["x"] + 20, box["y"] + box["height"] - 10
    hold_and_release((x, y), (x + 90, y - 20), "paint=", r"paint=a06\w{16}$")
    box = page.locator(".st-key-noise [role=group]").bounding_box()
    x, y = box["x"] + 20, box["y"] + box["height"] / 2
    hold_and_release((x, y), (x + box["width"], y), "noise=20", "noise=20")
    assert page.evaluate("places.size") == 1
    page.unroute("**/sss-preview/last?*")


def test_the_wipe_the_zoom_and_every_other_control_are_in_the_link(visit, site):
    page = visit(f"{site.url}/images?share=1&picture=phantom")
    expect(page.get_by_text(re.compile("655 measurements.*lowest DCT terms"))).to_be_visible()
    page.get_by_text("Missing pixels").click()
    expect(page.locator('[data-name="interpolated"]')).to_have_attribute("data-solved", "true")
    drag(page, page.locator(".wipe .picture").bounding_box(), (0.5, 0.5), (0.2, 0.5))
    page.get_by_label("Left picture").select_option("original")
    page.locator('[data-name="tv"] .estimate').dblclick()
    page.get_by_label("Error maps").check()
    expect(page).to_have_url(re.compile("errors=1"))
    assert all(part in page.url for part in ("sensor=pixels", "wipe=20", "left=original", "zoom=4", "share=1"))

    page.reload()
    page.wait_for_selector(SOLVED)
    expect(page.get_by_label("Left picture")).to_have_value("original")
    expect(page.get_by_role("slider", name="Wipe")).to_have_value("20")
    for image in (".wipe-right img", '[data-name="original"] .estimate img', f"{SOLVED} .error img"):
        expect(page.locator(image)).to_have_css("transform", "matrix(4, 0, 0, 4, 0, 0)")


def test_one_measurement_is_chosen_by_touch_and_by_key_without_painting(visit, site):
    page = visit(f"{site.url}/mri?zoom=2")
    page.wait_for_selector(SOLVED)
    probe, k_space = page.get_by_test_id("sss-probe"), page.locator('[data-name="k_space"] .estimate')
    page.get_by_role("radio", name="Look").check()
    box = k_space.bounding_box()
    tap(page, box["x"] + box["width"] * 90.5 / 160, box["y"] + box["height"] * 80.5 / 160)
    expect(probe).to_contain_text("10 across, 0 down. Measured.")
    k_space.press("Shift+ArrowRight")
    expect(probe).to_contain_text("20 across")
    expect(page).to_have_url(re.compile(r"mri\?zoom=2&(look_y=503&?|look_x=628&?){2}$"))
    page.get_by_role("button", name="A real head").click()
    expect(page.get_by_role("img", name="Coil 8")).to_be_visible()
    expect(page.get_by_role("radio", name="Paint")).to_have_count(0)


@pytest.mark.parametrize(
    ("path", "slider", "result"),
    [
        ("mri", "faster", '[data-name="patches"] .estimate'),
        ("mri?picture=head", "keep", '[data-name="patches"] .estimate'),
        ("ct", "views", '[data-name="tv"] .estimate'),
        ("images?share=1&picture=phantom", "share", ".wipe .picture"),
    ],
)
def test_a_phone_shows_the_solvers_picture_with_the_main_slider(visit, site, path, slider, result):
    page = visit(f"{site.url}/{path}", width=390, height=844)
    current_result(page)
    for part in (f".st-key-{slider}", result):
        expect(page.locator(part)).to_be_in_viewport(ratio=0.99)
