"""The player as one HTML file that needs no network and no Python."""

import base64
import gzip
import html
import json
from functools import cache
from string import Template
from typing import Any

from ..locations import app_font, plotly_js
from . import sources


def standalone_html(run: dict[str, Any], sweep: dict[str, Any] | None = None) -> str:
    return page_html(run["setting"], {"run": run, "sweep": sweep}, "player/exported_run.js", "save/menu")


def page_html(title: str, data: dict[str, Any], entry: str, *more_markup: str, plotly: str | None = None) -> str:
    """Return a page that runs the module `entry` on the `data`. `plotly` is a script to put in place of plotly.js."""
    markup = (*sources.PLAYER_MARKUP, *more_markup)
    imports = {
        name: _data_url("text/javascript", sources.with_bare_imports(name).encode()) for name in sources.modules(entry)
    }
    return Template(sources.read("export.html")).substitute(
        title=html.escape(title),
        font=_font_face(),
        css=sources.joined(("view/panels", *markup), ".css"),
        player=sources.joined(markup, ".html"),
        # With "<" escaped, no text in the data can close the script element.
        run=json.dumps(data).replace("<", "\\u003c"),
        plotly=plotly_js().read_text(encoding="utf-8") if plotly is None else plotly,
        import_map=json.dumps({"imports": imports}),
        entry=entry,
    )


@cache
def packed_plotly() -> str:
    """Return a script that unpacks plotly.js from less than half its size. Await `window.plotlyIsUnpacked`."""
    packed = base64.b64encode(gzip.compress(plotly_js().read_bytes(), mtime=0)).decode()
    return Template(sources.read("notebook/unpack_plotly.js")).substitute(packed=packed)


def _data_url(kind: str, content: bytes) -> str:
    return f"data:{kind};base64,{base64.b64encode(content).decode()}"


def _font_face() -> str:
    """The lanes' labels are laid out for the app's font, and a system's own can be much wider."""
    if (file := app_font()) is None:
        return ""
    source = f"url({_data_url('font/woff2', file.read_bytes())})"
    credit = "/* Source Sans, by Adobe, under the SIL Open Font License 1.1 */"
    return f'{credit} @font-face {{ font-family: "Source Sans"; font-weight: 200 900; src: {source}; }}'
