import os
import re
import warnings
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

from benchmarks import harness

PATIENCE_MS = int(os.environ.get("SSS_PATIENCE_MS", 60_000))
# Opened below its root, Streamlit looks for its server there first, and logs the two 404s.
STREAMLITS_OWN_PROBE = re.compile(r"/\w+/_stcore/(health|host-config)$")


@pytest.fixture(scope="session")
def require():
    """A missing browser fails in CI, and elsewhere is skipped with a warning."""

    def require(is_there, message):
        if not is_there:
            if os.environ.get("CI"):
                pytest.fail(message)
            warnings.warn(message, stacklevel=1)
            pytest.skip(message)

    return require


@pytest.fixture(scope="session")
def browser(require):
    require(harness.find_chromium(), "NO BROWSER TESTS RAN: install Chromium, or set SSS_CHROMIUM to its path.")
    expect.set_options(timeout=PATIENCE_MS)
    with harness.chromium() as browser:
        yield browser


@pytest.fixture(scope="session")
def site(browser):
    with harness.served() as server:
        yield server


@pytest.fixture(scope="session")
def tab(browser):
    """A tab that has compiled the app's scripts before loads it in half the time. Each load is a new session."""
    tab = browser.new_page()
    tab.set_default_timeout(PATIENCE_MS)
    return tab


def wipe(tab):
    if tab.url.startswith("http"):
        tab.evaluate("localStorage.clear(), sessionStorage.clear()")
    tab.goto("about:blank")
    tab.emulate_media(color_scheme="light")
    tab.mouse.move(0, 0)
    tab.context.new_cdp_session(tab).send("Page.resetNavigationHistory")


@pytest.fixture
def visit(tab):
    """Opens a URL as a new visitor. The test fails on any console error, or any request off localhost."""
    complaints = []

    def on_console(message):
        if message.type == "error" and not STREAMLITS_OWN_PROBE.search(message.location["url"]):
            complaints.append(message.text)

    def on_request(request):
        if (
            urlsplit(request.url).scheme not in ("data", "blob", "file")
            and urlsplit(request.url).hostname != "localhost"
        ):
            complaints.append(request.url)

    def on_error(error):
        complaints.append(str(error))

    def open_page(url, width=1366, height=768, offline=False):
        if tab.url != "about:blank":
            wipe(tab)
        tab.set_viewport_size({"width": width, "height": height})
        tab.context.set_offline(offline)
        tab.goto(url)
        return tab

    listeners = {"console": on_console, "pageerror": on_error, "request": on_request, "websocket": on_request}
    for event, listener in listeners.items():
        tab.on(event, listener)
    yield open_page
    for event, listener in listeners.items():
        tab.remove_listener(event, listener)
    wipe(tab)
    tab.context.set_offline(False)
    assert complaints == []


@pytest.fixture
def playground(visit, site):
    def open_playground(query=""):
        page = visit(f"{site.url}/?{query}")
        page.wait_for_selector(f'{harness.PLAYER}[data-solved="true"]')
        return page, page.locator(harness.PLAYER)

    return open_playground
