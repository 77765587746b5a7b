"""A real server and a real Chromium, both on loopback, for the benchmarks and the browser tests."""

import os
import shutil
import socket
import subprocess
import sys
import tempfile
import time
import urllib.request
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import psutil
from playwright.sync_api import Browser, sync_playwright

PLAYER = '[data-testid="sss-player"]'
IDLE = '[data-test-script-state="notRunning"]'

_BROWSER_NAMES = ("chromium", "chromium-browser", "google-chrome", "chrome")
_NO_BACKGROUND_TRAFFIC = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]


@dataclass(frozen=True)
class Server:
    url: str
    process: psutil.Process

    def processor_seconds(self) -> float:
        """Used so far by the server and its workers."""
        total = 0.0
        for process in (self.process, *self.process.children(recursive=True)):
            with suppress(psutil.NoSuchProcess):
                total += sum(process.cpu_times()[:4])
        return total

    def memory_bytes(self) -> int:
        """Resident memory of the server and its workers."""
        total = 0
        for process in (self.process, *self.process.children(recursive=True)):
            with suppress(psutil.NoSuchProcess):
                total += process.memory_info().rss
        return total


def find_chromium() -> str | None:
    """$SSS_CHROMIUM, one on the PATH, or Playwright's own."""
    for name in filter(None, (os.environ.get("SSS_CHROMIUM"), *_BROWSER_NAMES)):
        if path := shutil.which(name):
            return path
    with sync_playwright() as playwright:
        path = playwright.chromium.executable_path
    return path if Path(path).exists() else None


@contextmanager
def chromium() -> Iterator[Browser]:
    path = find_chromium()
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=_NO_BACKGROUND_TRAFFIC)


@contextmanager
def served(*flags: str, **popen_options: Any) -> Iterator[Server]:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    url = f"http://localhost:{port}"
    command = [sys.executable, "-m", "sss_app", "--port", str(port), "--no-browser", *flags]
    with tempfile.TemporaryFile("w+", encoding="utf-8") as log:
        process = psutil.Popen(command, stdout=log, stderr=subprocess.STDOUT, **popen_options)
        try:
            if not _comes_up(url, process):
                log.seek(0)
                raise RuntimeError(f"The app did not start:\n{log.read()}")
            yield Server(url, process)
        finally:
            with suppress(psutil.NoSuchProcess):
                for started in (*process.children(recursive=True), process):
                    with suppress(psutil.NoSuchProcess):
                        started.kill()
            process.wait()


def _comes_up(url: str, process: psutil.Popen) -> bool:
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    deadline = time.monotonic() + 90
    while time.monotonic() < deadline and process.poll() is None:
        with suppress(OSError), direct.open(f"{url}/_stcore/health", timeout=2):
            return True
        time.sleep(0.2)
    return False
