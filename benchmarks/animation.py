"""Films a drag of M in Chromium, in real time, for the README. Writes docs/drag.gif."""

import base64
import io
import time
from pathlib import Path
from typing import Any

import numpy as np
from PIL import Image

from .dragging import hold
from .harness import IDLE, PLAYER, chromium, served

_FILE = Path(__file__).parents[1] / "docs" / "drag.gif"
_FRAME_SECONDS, _SHOWN = 0.125, (0, 0, 1366, 545)
# Seconds since the press, and where the thumb then is along its track.
_SECONDS, _SHARES = (0, 0.6, 2.2, 3.0, 4.4, 5.6, 7.4, 8.4), (0.47, 0.47, 0.13, 0.13, 0.05, 0.05, 0.47, 0.47)


def main() -> None:
    frames: list[tuple[float, str]] = []
    with served() as server, chromium() as browser:
        page = browser.new_page(viewport={"width": 1366, "height": 768})
        page.goto(server.url)
        page.wait_for_selector(f'{IDLE} {PLAYER}[data-solved="true"]')
        page.keyboard.press("End")
        page.wait_for_timeout(2000)
        move_to, session = (
            hold(page, page.get_by_role("slider", name="Measurements M")),
            page.context.new_cdp_session(page),
        )

        def keep(frame: dict[str, Any]) -> None:
            frames.append((time.monotonic(), frame["data"]))
            session.send("Page.screencastFrameAck", {"sessionId": frame["sessionId"]})

        session.on("Page.screencastFrame", keep)
        session.send("Page.startScreencast", {"format": "png", "everyNthFrame": 1})
        began = time.monotonic()
        while (now := time.monotonic() - began) < _SECONDS[-1]:
            move_to(float(np.interp(now, _SECONDS, _SHARES)))
            page.wait_for_timeout(30)
    times = [moment for moment, _ in frames]
    newest = np.searchsorted(times, np.arange(times[0], began + _SECONDS[-1], _FRAME_SECONDS), "right") - 1
    pictures = [Image.open(io.BytesIO(base64.b64decode(frames[i][1]))).convert("RGB").crop(_SHOWN) for i in newest]
    palette = Image.fromarray(np.vstack([np.asarray(picture) for picture in pictures[::8]])).quantize(
        96, Image.Quantize.FASTOCTREE
    )
    first, *rest = (picture.quantize(palette=palette, dither=Image.Dither.NONE) for picture in pictures)
    first.save(_FILE, save_all=True, append_images=rest, duration=1000 * _FRAME_SECONDS, loop=0, optimize=True)
    print(f"Wrote {_FILE.name}: {_FILE.stat().st_size / 1e6:.2f} MB (target: under 1 MB)")


if __name__ == "__main__":
    main()
