"""The player's source files, joined so that the page and the exported file run the same code."""

from functools import cache
from pathlib import Path

_FOLDER = Path(__file__).parent / "player"
_SCRIPTS = (
    *("dom.js", "run.js", "lanes.js", "lane_pointer.js", "lane_picture.js", "figures.js", "charts.js"),
    *("scan.js", "../talk/slides.js", "clock.js", "keys.js", "player.js"),
)


@cache
def read(name: str) -> str:
    return (_FOLDER / name).read_text(encoding="utf-8")


def script(entry: str) -> str:
    return "\n".join(map(read, (*_SCRIPTS, entry)))
