"""Set up the server's process: one BLAS thread, no outside request, quick replies, and memory that is given back."""

import asyncio
import ctypes
import gc
import os
import socket
import sys
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress

from sss_core.host.processes import ONE_THREAD

_SECONDS_BETWEEN_CLEAN_UPS = 5
_M_ARENA_MAX = -8  # The number of this option in glibc's malloc.h.


def use_one_thread() -> None:
    """Limit BLAS to one thread, since visitors already share the cores. Call this before NumPy is imported."""
    os.environ.update(ONE_THREAD)


def use_one_heap() -> None:
    """Have all threads share one heap. Call this before many threads have started.

    glibc gives each new thread one of up to eight heaps for each core, and can hand back the free end of the first
    heap alone. Each run of a page is a thread, so a class would leave hundreds of megabytes unused in the others.
    """
    _call_glibc("mallopt", _M_ARENA_MAX, 1)


@asynccontextmanager
async def running() -> AsyncIterator[None]:
    """Prepare the process for visitors, and clean up after them for as long as the server runs."""
    import streamlit as st

    from . import internals, scheduler

    internals.forbid_address_look_up()
    internals.always_run_the_main_script()
    send_without_delay(st.get_option("server.port"))
    scheduler.SCHEDULER.use_workers()
    gc.freeze()  # The garbage collector no longer walks through the libraries that are loaded by now.
    cleaning = asyncio.create_task(_clean_up_regularly())
    try:
        yield
    finally:
        cleaning.cancel()
        scheduler.SCHEDULER.close()


def send_without_delay(port: int) -> None:
    """Switch off Nagle's algorithm for connections to this port. With it, a small reply waits 40 ms.

    Streamlit has opened its socket before it loads the app, and keeps it in a local variable. So the socket is looked
    for among the live objects. Connections inherit the option from it.
    """
    for candidate in gc.get_objects():
        if type(candidate) is socket.socket and candidate.family in (socket.AF_INET, socket.AF_INET6):
            with suppress(OSError):  # The socket may be closed.
                if candidate.getsockname()[1] == port:
                    candidate.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)


async def _clean_up_regularly() -> None:
    from .internals import SessionJanitor

    janitor = SessionJanitor()
    while True:
        janitor.drop_expired()
        await asyncio.to_thread(_call_glibc, "malloc_trim", 0)  # This hands freed memory back to the system.
        await asyncio.sleep(_SECONDS_BETWEEN_CLEAN_UPS)


def _call_glibc(name: str, *arguments: int) -> None:
    """Call this function of the C library, on systems that have it."""
    if sys.platform == "linux" and (function := getattr(ctypes.CDLL(None), name, None)):
        function(*arguments)
