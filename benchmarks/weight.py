"""What Chromium fetches for each page: every byte that the server sends, headers and WebSocket included."""

import socket
import threading
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from urllib.parse import urlsplit

from playwright.sync_api import Browser, BrowserContext

from .harness import IDLE, PLAYER, chromium, served
from .reporting import finish, table, verdict

_CHART = ".js-plotly-plot .main-svg"
_RUN = f'{PLAYER}[data-solved="true"] {_CHART}'
_PICTURES = '[data-testid="sss-viewer"] [data-solved="true"]'
# In the order of one visitor's visits: what, its address, what shows that it is there, and the target in MB.
_VISITS = (
    ("The playground, a first visit", "", _RUN, 3),
    ("The playground again", "", _RUN, 0.1),
    ("Then a lesson with a chart", "learn?step=equations", _CHART, 1.8),
    ("Then the first lesson", "learn", "h2", None),
    ("Then Your data", "your_data", _CHART, None),
    ("Then Signals", "signals", _CHART, None),
    ("Then Images", "images", _PICTURES, None),
    ("Then MRI", "mri", _PICTURES, None),
    ("Then CT", "ct", _PICTURES, None),
    ("Then The paper, checked", "paper", _CHART, None),
    ("Then When K is unknown", "unknown_k", _CHART, None),
    ("Then Phase transition", "phase", _CHART, None),
)


class Meter:
    """A relay in front of the server, which counts what comes back."""

    def __init__(self, url: str, takes_brotli: bool = True) -> None:
        self._takes_brotli = takes_brotli
        self._port = urlsplit(url).port
        self._listener = socket.create_server(("127.0.0.1", 0))
        self.url = f"http://localhost:{self._listener.getsockname()[1]}"
        self.files: list[int] = []
        self.websocket: list[int] = []
        threading.Thread(target=self._accept, daemon=True).start()

    def _accept(self) -> None:
        while True:
            browser, server = self._listener.accept()[0], socket.create_connection(("localhost", self._port))
            threading.Thread(target=self._relay, args=(browser, server, []), daemon=True).start()
            threading.Thread(target=self._relay, args=(server, browser, self.files), daemon=True).start()

    def _relay(self, source: socket.socket, sink: socket.socket, sizes: list[int]) -> None:
        with suppress(OSError):
            while chunk := source.recv(1 << 16):
                if chunk.startswith(b"HTTP/1.1 101"):
                    sizes = self.websocket
                sizes.append(len(chunk))
                sink.sendall(chunk if self._takes_brotli else chunk.replace(b"deflate, br", b"deflate    "))
            sink.shutdown(socket.SHUT_WR)


def fetched(context: BrowserContext, meter: Meter, path: str, shown: str) -> tuple[float, float]:
    """MB of files and on the WebSocket, in a new tab, until nothing more comes."""
    meter.files.clear()
    meter.websocket.clear()
    with context.new_page() as page:
        page.goto(f"{meter.url}/{path}")
        page.wait_for_selector(shown)
        before = None
        while before != (before := (sum(meter.files), sum(meter.websocket))):
            page.wait_for_selector(IDLE)
            page.wait_for_timeout(1000)
    return sum(meter.files) / 1e6, sum(meter.websocket) / 1e6


def visits(browser: Browser, meter: Meter) -> Iterator[list[str]]:
    context = browser.new_context(viewport={"width": 1366, "height": 768})
    context.set_default_timeout(120_000)
    for what, path, shown, most in _VISITS:
        files, websocket = fetched(context, meter, path, shown)
        target = verdict(f"{most} MB", files + websocket <= most) if most else ""
        yield [what, *(f"{size:.2f} MB" for size in (files, websocket, files + websocket)), target]


def main() -> None:
    with served() as server, chromium() as browser:
        header = ["visit", "files", "WebSocket", "in all", "target"]
        table("Fetched", header, visits(browser, Meter(server.url)))
        table(
            "With gzip, as over plain HTTP on a network", header, islice(visits(browser, Meter(server.url, False)), 3)
        )
    finish()


if __name__ == "__main__":
    main()
