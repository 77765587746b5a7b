"""What the server promises beyond Streamlit's defaults: one thread a solve, no outside request, no kept uploads."""

import ctypes
import os
import sys
from functools import cache
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from streamlit.runtime.app_session import AppSession
    from streamlit.runtime.session_manager import SessionManager

ONE_THREAD = dict.fromkeys(
    ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"), "1"
)
_SECONDS_BETWEEN_ROUNDS = 5


def use_one_thread() -> None:
    """Call before NumPy is imported: Accelerate, and MKL in new threads, heed only the environment."""
    os.environ.update(ONE_THREAD)


def forbid_address_look_up() -> None:
    """Streamlit asks an outside service for this machine's address when a WebSocket comes from another origin."""
    from streamlit import net_util

    net_util.get_external_ip = cache(lambda: None)


class SessionJanitor:
    """Streamlit hides a session once it has expired, but frees it only when another visitor leaves."""

    def __init__(self, manager: "SessionManager") -> None:
        self._manager = manager
        self._known: dict[str, AppSession] = {}

    def drop_expired(self) -> None:
        current = {info.session.id: info.session for info in self._manager.list_sessions()}
        for name in self._known.keys() - current.keys():
            self._known[name].shutdown()
            self._known[name].session_state.clear()
        self._known = current


def release_free_memory() -> None:
    """glibc gives threads heaps of their own and keeps what they free, so a server with many visitors would swell."""
    if sys.platform == "linux" and (trim := getattr(ctypes.CDLL(None), "malloc_trim", None)):
        trim(0)


def start_janitor() -> None:
    from streamlit import runtime

    # Streamlit has no public way to its sessions or their event loop, and its test harness has neither.
    server = runtime.get_instance() if runtime.exists() else None
    if server is None or getattr(server, "_async_objs", None) is None:
        return
    janitor, loop = SessionJanitor(server._session_mgr), server._get_async_objs().eventloop

    def make_round() -> None:
        loop.call_later(_SECONDS_BETWEEN_ROUNDS, make_round)
        janitor.drop_expired()
        loop.run_in_executor(None, release_free_memory)

    loop.call_soon_threadsafe(make_round)
