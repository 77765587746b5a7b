"""What the app adds to a plain Streamlit server. app.py passes these to `st.App`, however it was started."""

import asyncio
import os
import sys
import threading
import webbrowser
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager

import streamlit as st
from starlette.middleware import Middleware

from .learn.exercises.outcomes import outcome
from .playground.previews import fast_preview, full_preview, warm_up
from .server import hosting, network, previews
from .server.static_files import CompressOnce
from .talk import talks
from .views import registry
from .views.computing import first_preview, last_preview, second_preview, video_frame

ROUTES = previews.routes(
    {
        "fast": fast_preview,
        "full": full_preview,
        "first": first_preview,
        "second": second_preview,
        "last": last_preview,
        "frame": video_frame,
        "exercise": outcome,
    }
)
MIDDLEWARE = [Middleware(CompressOnce)]
# These functions are called once the server's settings are final. The `sss` command prints the address in one.
ON_START: list[Callable[[], None]] = []


@asynccontextmanager
async def lifespan(_: st.App) -> AsyncIterator[None]:
    registry.all_views()  # Load every view now, so that no visitor waits for the imports.
    async with hosting.running():
        for hook in ON_START:
            hook()
        if not st.get_option("server.headless"):
            open_browser()  # Streamlit does this for a plain script, but not for an `st.App`.
        asyncio.get_running_loop().run_in_executor(None, warm_up)
        yield


def first_page() -> str:
    """Return the address that a browser should open: the speaker's own talk if there is one, or else the app."""
    return f"{network.own_url()}/?stage=1&slide=1" if os.environ.get(talks.VARIABLE) else network.own_url()


def open_browser() -> None:
    # Without a screen, `webbrowser` would start a text browser that takes over the terminal.
    if sys.platform != "linux" or os.environ.keys() & {"DISPLAY", "WAYLAND_DISPLAY", "BROWSER"}:
        threading.Thread(target=webbrowser.open, args=[first_page()], daemon=True).start()
