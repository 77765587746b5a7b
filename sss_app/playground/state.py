"""The one owner of a visitor's settings. The controls, the address and the run are all drawn from its `PageState`.

The browser and the server talk at the same time, so each request is compared with what was last shown. A control
whose value differs was moved. If the address differs and no control was moved, the visitor went Back or Forward.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import streamlit as st

from ..ui import address
from . import commands, controls
from .settings import PARAMETERS, Settings, from_query

# Given settings that name a slide, it returns the settings which that slide shows, and any notices for the visitor.
ResolveSlide = Callable[[Settings], tuple[Settings, list[str]]]


@dataclass(frozen=True)
class PageState:
    settings: Settings
    notices: tuple[str, ...] = ()  # What was wrong with the link that brought these settings.
    question: str = ""  # The name of the exercise that the visitor is trying, if any.
    has_short_replay: bool = False  # A visitor who is moving controls gets a faster replay.
    controls_open: bool = False  # Whether the speaker has opened the controls on stage.
    last_command: int = 0  # The number of the player's last command that was carried out.
    has_just_arrived: bool = False  # Whether this is the first run of the page.
    controls_are_current: bool = False  # Whether the browser's controls already hold these settings.
    overwritten: Settings | None = None  # What the controls showed before the last run changed them.

    @property
    def has_controls(self) -> bool:
        return self.controls_open or not self.settings.stage


def current(arrived: bool, resolve_slide: ResolveSlide, parse_question: Callable[[str], str]) -> PageState:
    """Work out the state from this request, and set the controls to it. Call this before any control is drawn.

    `arrived` says that the session's last run was of another page. `parse_question` checks an exercise's name.
    """
    before: PageState | None = st.session_state.get("playground")
    query = address.read()
    linked, notices = from_query(query)
    linked, slide_notices = resolve_slide(linked)
    question = ""
    if "question" in query and not linked.stage and linked.slide == "off":
        try:
            question = parse_question(query["question"])
        except ValueError as error:
            notices.append(f"In this link, `question` must be {error}, so none is shown.")
    from_link = PageState(
        linked, (*notices, *slide_notices), question, last_command=before.last_command if before else 0
    )
    if before is None or arrived:
        page = replace(before, question="") if before and not query else from_link
        page = replace(page, controls_are_current=False, has_just_arrived=True)
    else:
        page = _after_request(before, from_link, resolve_slide)
    # The whole state is stored in one assignment, because Streamlit may end this run at any access to the session.
    st.session_state.playground = page
    st.session_state.commands = []
    controls.set_values(page.settings, only_missing=page.controls_are_current)
    return page


def write_address(page: PageState) -> None:
    """Put the settings in the address.

    Call this after the controls are sent, so that any request with the new address also has the new control values.
    """
    query = address.read()
    linked, notices = from_query(query)
    if linked != page.settings or notices or query.get("question", "") != page.question:
        address.write(page.settings.to_query() | ({"question": page.question} if page.question else {}))


def send_command(command: str) -> None:
    """Queue a command for `current` to carry out. This is the callback of every button."""
    st.session_state.setdefault("commands", []).append((0, command))


def receive_player_commands() -> None:
    """Queue the numbered commands that keys and clicks in the player have sent.

    The player repeats a command until `last_command` confirms it, so none is lost when a run is superseded.
    """
    numbered = st.session_state.player.get("commands") or []
    st.session_state.setdefault("commands", []).extend(map(tuple, numbered))


def _after_request(before: PageState, from_link: PageState, resolve_slide: ResolveSlide) -> PageState:
    sent = controls.read(before.settings) if before.has_controls else before.settings
    address_differs = (from_link.settings, from_link.question) != (before.settings, before.question)
    # A request that was sent before our new control values arrived still holds the old ones. Those are not moves.
    stale = before.overwritten if address_differs else None
    moves: dict[str, Any] = {
        name: value
        for name in PARAMETERS
        if (value := getattr(sent, name)) not in (getattr(before.settings, name), getattr(stale, name, None))
    }
    page = before
    if moves:
        moved = replace(before.settings, slide="off", **moves)
        page = replace(before, settings=moved, has_short_replay=True, notices=())
    queued = st.session_state.get("commands", [])
    new_commands = [(number, command) for number, command in queued if not 0 < number <= before.last_command]
    for number, command in new_commands:
        page = replace(_carry_out(page, command, resolve_slide), last_command=max(page.last_command, number))
    if address_differs and not moves and not new_commands:
        page = replace(from_link, has_short_replay=True)
    are_current = page.settings == sent and not stale and before.has_controls
    return replace(
        page, has_just_arrived=False, controls_are_current=are_current, overwritten=None if are_current else sent
    )


def _carry_out(page: PageState, command: str, resolve_slide: ResolveSlide) -> PageState:
    if command == "controls":
        return replace(page, controls_open=not page.controls_open)
    settings = resolve_slide(commands.apply(page.settings, command))[0]
    is_same_run = settings.without_display_options == page.settings.without_display_options
    return replace(
        page,
        settings=settings,
        notices=(),
        question=page.question if commands.keeps_the_question(command) else "",
        has_short_replay=page.has_short_replay if is_same_run else settings.has_sweep,
        controls_open=page.controls_open and settings.stage,
    )
