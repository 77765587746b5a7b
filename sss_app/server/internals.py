"""All use of Streamlit's internals. Where a release has changed one, the app warns of what is lost, and goes on."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

import streamlit as st


def forbid_address_look_up() -> None:
    """Stop Streamlit from asking an outside service for this machine's address, as it does for a foreign origin."""
    with _or_warn("it may ask an outside service for this machine's address"):
        from streamlit import net_util

        _ = net_util.get_external_ip  # This raises if Streamlit has renamed the function.
        net_util.get_external_ip = cache(lambda: None)


def always_run_the_main_script() -> None:
    """Stop a fresh server from opening a linked file in pages/ by itself, or saying that any other page is missing."""
    with _or_warn("the first visitor's link may open the wrong page"):
        from streamlit.runtime.pages_manager import PagesManager

        _ = PagesManager.uses_pages_directory  # This raises if Streamlit has renamed the attribute.
        PagesManager.uses_pages_directory = False


class SessionJanitor:
    """Frees expired sessions, with their uploads. Streamlit would keep them until another visitor leaves."""

    def __init__(self, manager: Any = None) -> None:
        self._manager = manager
        self._known: dict[str, Any] = {}

    def drop_expired(self) -> None:
        """Call in the server's event loop."""
        with _or_warn("a visitor's uploads may stay in memory after they leave"):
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
