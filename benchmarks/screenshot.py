"""Photographs the CT page in Chromium, for the README. Writes docs/ct.png."""

import io
from pathlib import Path

from PIL import Image

from .harness import IDLE, chromium, served

_FILE = Path(__file__).parents[1] / "docs" / "ct.png"


def main() -> None:
    with served() as server, chromium() as browser:
        page = browser.new_page(viewport={"width": 1366, "height": 768})
        page.goto(f"{server.url}/ct")
        page.wait_for_selector(f'{IDLE} [data-complete="true"]', timeout=300_000)
        page.wait_for_timeout(2000)
        screenshot = Image.open(io.BytesIO(page.screenshot())).convert("RGB")
    screenshot.save(_FILE, optimize=True)
    print(f"Wrote {_FILE.name}: {_FILE.stat().st_size / 1e6:.2f} MB")


if __name__ == "__main__":
    main()
