"""What the server promises beyond Streamlit's defaults: one thread a solve, no outside request, no kept uploads."""

import asyncio
import ctypes
import gc
import os
import sys
from collections.abc import AsyncIterator, Callable, Mapping, Sequence
from contextlib import asynccontextmanager
from functools import cache
from typing import Any

from sss_core.host.processes import ONE_THREAD

from ..locations import site_folder
from .cache import empty_idle_caches

_SECONDS_BETWEEN_ROUNDS = 5
_is_keeping_house = False


def use_one_thread() -> None:
    """Call before NumPy is imported: Accelerate, and MKL in new threads, heed only the environment."""
    os.environ.update(ONE_THREAD)


def serve(config: Mapping[str, Any], when_ready: Callable[[], object], routes: Sequence[Any] = ()) -> None:
    """Serve app.py until the process is told to stop."""
    import streamlit as st
    from starlette.middleware import Middleware

    from . import internals
    from .static_files import CompressOnce

    @asynccontextmanager
    async def lifespan(_: st.App) -> AsyncIterator[None]:
        _keep_house(loop := asyncio.get_running_loop())
        loop.run_in_executor(None, when_ready)
        yield

    internals.forbid_address_look_up()
    internals.send_without_delay()
    # Streamlit reads its config from the working folder and beside the program, which must be no one else's.
    os.chdir(site_folder())
    sys.argv = [script := str(site_folder() / "app.py")]
    st.App(script, lifespan=lifespan, routes=routes, middleware=[Middleware(CompressOnce)]).run(config=config)


@cache
def prepare_for_pages() -> None:
    """On the first page view, because `streamlit run app.py` has no lifespan in which to do it."""
    import scipy.linalg  # noqa: F401  (it has a BLAS of its own, which must be loaded to be limited)
    from threadpoolctl import threadpool_limits

    from . import internals

    # Visitors share the cores between them; threads within each solve would only fight.
    threadpool_limits(1)
    if not _is_keeping_house:
        internals.forbid_address_look_up()
        if loop := internals.event_loop():
            _keep_house(loop)
    # This spares the garbage collector its walks through the loaded libraries.
    gc.freeze()


def _keep_house(loop: asyncio.AbstractEventLoop) -> None:
    from .internals import SessionJanitor

    global _is_keeping_house
    _is_keeping_house, janitor = True, SessionJanitor()

    def make_round() -> None:
        loop.call_later(_SECONDS_BETWEEN_ROUNDS, make_round)
        janitor.drop_expired()
        loop.run_in_executor(None, _release_memory)

    loop.call_soon_threadsafe(make_round)


def _release_memory() -> None:
    """glibc gives threads heaps of their own and keeps what they free, so a server with many visitors would swell."""
    empty_idle_caches()
    if sys.platform == "linux" and (trim := getattr(ctypes.CDLL(None), "malloc_trim", None)):
        trim(0)
