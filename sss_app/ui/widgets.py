"""Small pieces that several pages show."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NoReturn

import streamlit as st


@contextmanager
def when_opened(label: str) -> Iterator[bool]:
    """Show an expander, and yield whether it is open, so that the caller can fill it only then.

    Code or equations in a closed expander would still make the browser fetch the libraries that render them.
    """
    with (expander := st.expander(label, on_change="rerun")):
        yield bool(expander.open)


def click_once(selector: str) -> None:
    """Have the browser click this element, if it appears within the next second or two."""
    script = f"""<script>(function look(frames) {{
      const target = document.querySelector({json.dumps(selector)});
      if (target) target.click(); else if (frames) requestAnimationFrame(() => look(frames - 1));
    }})(60)</script>"""
    st.html(script, unsafe_allow_javascript=True)


def refuse(heading: str, error: Exception, advice: str = "") -> NoReturn:
    """End the page with an error. Its message may quote the visitor's file, so it is shown as plain text."""
    st.error(f"{heading} {advice}")
    st.text(str(error))
    st.stop()
