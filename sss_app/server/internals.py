"""All use of Streamlit's internals. Where a release has changed one, the app warns of what is lost, and goes on."""

import logging
import socket
from asyncio import AbstractEventLoop
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

import streamlit as st

_UPLOADS_STAY = "a visitor's uploads may stay in memory after they leave"


def forbid_address_look_up() -> None:
    """Streamlit asks an outside service for this machine's address when a WebSocket comes from another origin."""
    with _or_warn("it may ask an outside service for this machine's address"):
        from streamlit import net_util

        _ = net_util.get_external_ip  # Setting a name that it no longer uses would fail in silence.
        net_util.get_external_ip = cache(lambda: None)


def send_without_delay() -> None:
    """Streamlit's socket leaves Nagle's algorithm on, so a small answer waits 40 ms for its headers to be confirmed."""
    with _or_warn("previews may be slow"):
        from streamlit.web.server.starlette import starlette_server

        bind = starlette_server._bind_socket

        def bound(*arguments: Any, **named: Any) -> socket.socket:
            listener = bind(*arguments, **named)
            listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)  # Connections inherit it.
            return listener

        starlette_server._bind_socket = bound


def event_loop() -> AbstractEventLoop | None:
    """The server's; None where there is no server, as in a test."""
    with _or_warn(_UPLOADS_STAY):
        if st.runtime.exists():
            return st.runtime.get_instance()._get_async_objs().eventloop
    return None


class SessionJanitor:
    """Streamlit hides a session once it has expired, but frees it only when another visitor leaves."""

    def __init__(self, manager: Any = None) -> None:
        self._manager = manager
        self._known: dict[str, Any] = {}

    def drop_expired(self) -> None:
        """Call in the server's event loop."""
        with _or_warn(_UPLOADS_STAY):
            manager = self._manager or st.runtime.get_instance()._session_mgr
            before, self._known = self._known, {info.session.id: info.session for info in manager.list_sessions()}
            for name in before.keys() - self._known.keys():
                before[name].shutdown()
                before[name].session_state.clear()


@contextmanager
def _or_warn(loss: str) -> Iterator[None]:
    try:
        yield
    except Exception as error:
        _warn_once(f"Streamlit {st.__version__} is not as this app expects ({error!r}), so {loss}.")


@cache
def _warn_once(text: str) -> None:
    logging.getLogger("sss").warning("%s Install the version that pyproject.toml names.", text)
