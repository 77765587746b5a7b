"""A phone's screen and a finger, in the tab that the tests share."""

from playwright.sync_api import expect

SCREEN = {"width": 390, "height": 844}
MAIN = "document.querySelector('[data-testid=stMain]')"
THUMB = "div:has(> div > input)"
# One of each kind of thing that takes drags.
DRAGGED = (
    ".js-plotly-plot",
    ".sss-lane-plot",
    '[data-plot="scan"]',
    ".wipe-handle",
    '[data-is-data="true"] .estimate',
    '[data-is-data="false"] .estimate',
    '[data-testid="stSlider"] [role="group"]',
    f'[data-testid="stSlider"] {THUMB}',
)
_FAULTS = """main => {
  const all = (selector) => [...main.querySelectorAll(selector)].filter((one) => one.checkVisibility());
  const box = (one) => one.getBoundingClientRect();
  const meet = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
  const sentences = all('[data-testid="sss-result"] :is([data-kind="text"], .sss-view-finding) p');
  const faults = {
    "wider than the screen": [main, ...all(".katex-display")].filter((one) => one.scrollWidth > one.clientWidth),
    "takes a swipe for itself": all("div").filter(
      (one) => one.scrollHeight > one.clientHeight && /auto|scroll/.test(getComputedStyle(one).overflowY),
    ),
    "under a toolbar": all(".legend").filter((one) => all(".modebar").some((bar) => meet(box(one), box(bar)))),
    "far from its sentence": all('[class*="st-key-lesson_"] [data-testid="stSlider"]').filter(
      (one) => box(sentences.find((p) => box(p).top > box(one).bottom)).bottom - box(one).top > innerHeight - 60,
    ),
  };
  return Object.entries(faults).flatMap(([fault, found]) => found.map((one) => `${fault}: ${one.textContent}`));
}"""
_CHARTS_FIT = """[...document.querySelectorAll(".js-plotly-plot")]
  .every((plot) => !plot.clientWidth || plot.layout.width == plot.clientWidth || plot.closest(".sss-slide-scene"))"""


class Finger:
    """Its touches come in through the browser's own input, so that they scroll as real ones do."""

    def __init__(self, page):
        self._page, self._session = page, page.context.new_cdp_session(page)
        self._session.send("Emulation.setTouchEmulationEnabled", {"enabled": True})

    def put_away(self):
        self._session.send("Emulation.setTouchEmulationEnabled", {"enabled": False})
        self._session.detach()

    def drag(self, target, dx, dy):
        """From the middle of `target`. The finger stays down."""
        box = target.bounding_box()
        for step in range(4):
            point = {
                "x": box["x"] + box["width"] / 2 + dx * step / 3,
                "y": box["y"] + box["height"] / 2 + dy * step / 3,
            }
            self._send("touchMove" if step else "touchStart", point)

    def lift(self):
        self._send("touchEnd")

    def bring_into_view(self, target):
        target.evaluate("one => one.scrollIntoView({block: 'center'})")
        self._page.evaluate("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))")
        return target

    def check_that_it_scrolls(self, target):
        self.bring_into_view(target)
        start = self._page.evaluate(f"{MAIN}.scrollTop")
        self.drag(target, 0, 60 if start > 60 else -60)
        self._page.wait_for_function(f"{MAIN}.scrollTop != {start}")
        self._send("touchCancel")  # Lifting it would fling the page.

    def _send(self, kind, *points):
        self._session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})


def check_on_a_phone(page, finger, dragged=DRAGGED):
    address, main = page.url, page.get_by_test_id("stMain")
    page.set_viewport_size(SCREEN)
    expect(page.get_by_test_id("stSidebarNav")).to_be_attached()
    expect(page.get_by_test_id("stSidebar")).to_be_hidden()
    page.wait_for_function(_CHARTS_FIT)
    assert main.evaluate(_FAULTS) == []
    if page.evaluate(f"{MAIN}.scrollHeight > innerHeight + 120"):
        for selector in dragged:
            for target in main.locator(f"{selector}:visible").all()[:1]:
                finger.check_that_it_scrolls(target)
    assert page.url == address
