"""Turn one of the ES modules in this folder into a Streamlit component."""

import hashlib
import json
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import streamlit as st
from streamlit.components.v1 import declare_component

from ..locations import WEB
from . import sources


def component(entry: str, *markup: str, isolate_styles: bool = False, **scripts: Path) -> Callable[..., Any]:
    """`entry` is the module whose default export draws it. Each of `markup` names an .html and a .css file.

    `scripts` are files of other packages. They start to download at once, and the entry gets their URLs as its second
    argument. Call this in every run: registering again is free, and a registration does not outlive a runtime.
    """
    # Browsers keep what is served (server/static_files.py), so new code gets a new address.
    folder = _served(f"web_{sources.fingerprint()}", WEB)
    paths = {
        "modules": [f"{folder}/{name}" for name in sources.modules(entry)],
        "scripts": {name: _served_file(name, file) for name, file in scripts.items()},
    }
    return st.components.v2.component(
        "_".join(("sss", Path(entry).stem, *scripts)),  # Streamlit keeps one definition for each name.
        html=sources.joined(markup, ".html") or None,
        css=sources.joined(markup, ".css") or None,
        js=f"{sources.read('loader.js')}\nexport default loader({json.dumps(paths)});",
        isolate_styles=isolate_styles,
    )


def _served(name: str, folder: Path) -> str:
    # This declares no widget. It is Streamlit's one public way to serve any folder, and it gives .js the right type.
    return f"component/{declare_component(name, path=folder).name}"


def _served_file(name: str, file: Path) -> str:
    folder = _served(f"{name}_{_digest(file)}", file.parent)
    return f"{folder}/{file.name}"


@cache
def _digest(file: Path) -> str:
    return hashlib.sha256(file.read_bytes()).hexdigest()[:12]
