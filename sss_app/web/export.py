"""The player as one HTML file that needs no network and no Python."""

import base64
import html
import json
from string import Template
from typing import Any

from ..locations import app_font, plotly_js
from . import assets


def standalone_html(run: dict[str, Any], scan: dict[str, Any] | None = None) -> str:
    return page_html(run["setting"], {"run": run, "scan": scan}, "export.js")


def page_html(title: str, data: dict[str, Any], entry: str) -> str:
    return Template(assets.read("export.html")).substitute(
        title=html.escape(title),
        font=_font_face(),
        css=assets.read("player.css"),
        player=assets.read("player.html"),
        # With "<" escaped, no text in the data can close the script element.
        run=json.dumps(data).replace("<", "\\u003c"),
        plotly=plotly_js().read_text(encoding="utf-8"),
        script=assets.script(entry),
    )


def _font_face() -> str:
    """The lanes' labels are laid out for the app's font, and a system's own can be much wider."""
    if (file := app_font()) is None:
        return ""
    source = f"url(data:font/woff2;base64,{base64.b64encode(file.read_bytes()).decode()})"
    credit = "/* Source Sans, by Adobe, under the SIL Open Font License 1.1 */"
    return f'{credit} @font-face {{ font-family: "Source Sans"; font-weight: 200 900; src: {source}; }}'
