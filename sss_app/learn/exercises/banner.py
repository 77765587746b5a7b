"""An exercise's question above its run in the playground or the MRI scanner, with the prediction and a way back."""

from contextlib import suppress

import streamlit as st

from ...pictures.scanner import MriSettings
from ...playground.settings import Settings
from ...ui.shell import page_file
from ...views import Parameter, Values
from ...views.parsing import among
from ...web.components import component
from .questions import EXERCISES, MRI_PATTERNS, NUMBERS, SET, numbers_in


def question_parameter(page: str) -> Parameter:
    """Return the parameter by which a link to this page names one of the exercises that are tried there."""
    return Parameter("question", "", among([name for name, each in EXERCISES.items() if each.page == page]))


def show_in_playground(name: str, settings: Settings) -> None:
    _show(name, is_changed=bool(name) and settings.without_display_options != EXERCISES[name].settings)


def show_in_scanner(name: str, values: Values) -> None:
    """The exercise compares three patterns, so choosing another of them does not count as a change."""
    scan = MriSettings(*(values[field] for field in MriSettings._fields))
    _show(name, is_changed=scan not in (MriSettings(pattern=pattern) for pattern in MRI_PATTERNS))


def _show(name: str, is_changed: bool) -> None:
    was_shown, st.session_state.shows_question = st.session_state.get("shows_question"), bool(name)
    if not name:
        if was_shown:
            st.empty()  # Without this, the last question would stay until the new run is solved.
        return
    exercise, number, chosen = EXERCISES[name], NUMBERS[name], st.session_state.get(SET.name, SET.default)
    back = {"step": "exercises", "exercise": str(number)}
    if chosen:
        back[SET.name] = chosen if number in numbers_in(chosen) else SET.default
    with st.container(border=True, gap=None, key="exercise_banner"):
        st.markdown(f"**Exercise {number}.** {exercise.question}")
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
            data = {"name": name, "options": exercise.options, "isChanged": is_changed, "set": chosen}
            component("exercises/banner.js")(key="prediction", data=data, on_set_change=_adopt_set)
            st.page_link(page_file("learn"), label="Back to the exercise", icon=":material/undo:", query_params=back)


def _adopt_set() -> None:
    """A reload starts a new session, so the browser tells it which exercises were set."""
    with suppress(ValueError):
        st.session_state[SET.name] = SET.parse(str(st.session_state.prediction.get("set") or ""))
