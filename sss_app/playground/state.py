"""The one owner of a visitor's settings. The controls, the address and the run are all drawn from it.

The browser and the server talk at the same time, so each request is compared with what was last shown:
a control that differs was moved, and an address that differs with no control moved is Back or Forward.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import streamlit as st

from ..ui import address
from . import controls, orders
from .settings import PARAMETERS, Settings, from_query

Settle = Callable[[Settings], tuple[Settings, list[str]]]


@dataclass(frozen=True)
class View:
    settings: Settings
    notices: tuple[str, ...] = ()  # about the link that brought the settings
    brisk: bool = False  # whether the visitor is exploring, and so wants a short replay
    controls_open: bool = False  # on stage
    obeyed: int = 0  # the number of the player's last order
    has_arrived: bool = False  # whether this is the page's first run
    is_shown: bool = False  # whether the browser's controls hold these settings already
    overwritten: Settings | None = None  # what the controls showed before the last run set them

    @property
    def has_controls(self) -> bool:
        return self.controls_open or not self.settings.stage


def current(arrived: bool, settle: Settle) -> View:
    """Call before any control is drawn. `arrived` says that the last run was of another page.

    `settle` gives the settings that a slide stands for, and any notice.
    """
    before: View | None = st.session_state.get("playground")
    query = address.read()
    linked, notices = from_query(query)
    linked, about_the_slide = settle(linked)
    from_link = View(linked, (*notices, *about_the_slide), obeyed=before.obeyed if before else 0)
    if before is None or arrived:
        view = replace(before if before and not query else from_link, is_shown=False, has_arrived=True)
    else:
        view = _after_request(before, from_link, settle)
    # One assignment, because Streamlit may end this run at any access to the session.
    st.session_state.playground = view
    st.session_state.orders = []
    controls.set_values(view.settings, only_missing=view.is_shown)
    return view


def write_address(view: View) -> None:
    """Call once the browser has been sent the controls: a request with this address then also holds their values."""
    linked, notices = from_query(address.read())
    if linked != view.settings or notices:
        address.write(view.settings.to_query())


def give_order(order: str) -> None:
    """A button's callback."""
    st.session_state.setdefault("orders", []).append((0, order))


def receive(numbered: list[tuple[int, str]]) -> None:
    """The player repeats each order until it has been obeyed, so none is lost with a superseded run."""
    st.session_state.setdefault("orders", []).extend(numbered)


def _after_request(before: View, from_link: View, settle: Settle) -> View:
    sent = controls.read(before.settings) if before.has_controls else before.settings
    lagging = from_link.settings != before.settings
    # A request that crossed with our setting the controls still holds their old values, which are not moves.
    stale = before.overwritten if lagging else None
    moves: dict[str, Any] = {
        name: value
        for name in PARAMETERS
        if (value := getattr(sent, name)) not in (getattr(before.settings, name), getattr(stale, name, None))
    }
    view = (
        replace(before, settings=replace(before.settings, slide="off", **moves), brisk=True, notices=())
        if moves
        else before
    )
    given = [(n, order) for n, order in st.session_state.get("orders", []) if not 0 < n <= before.obeyed]
    for number, order in given:
        view = replace(_obey(view, order, settle), obeyed=max(view.obeyed, number))
    if lagging and not moves and not given:
        view = replace(from_link, brisk=True)
    is_shown = view.settings == sent and not stale and before.has_controls
    return replace(view, has_arrived=False, is_shown=is_shown, overwritten=None if is_shown else sent)


def _obey(view: View, order: str, settle: Settle) -> View:
    if order == "controls":
        return replace(view, controls_open=not view.controls_open)
    settings = settle(orders.apply(view.settings, order))[0]
    return replace(
        view,
        settings=settings,
        notices=(),
        brisk=view.brisk if settings.solved == view.settings.solved else settings.is_scanning,
        controls_open=view.controls_open and settings.stage,
    )
