"""Controls that step through the phases of a solver's iterations, and a plot with its explanation beside it."""

from collections.abc import Sequence
from typing import NamedTuple

import plotly.graph_objects as go
import streamlit as st

from ..ui import address
from ..ui.widgets import chart
from ..views.parsing import Controls, Within, among


class Explained(NamedTuple):
    plot: go.Figure
    words: str
    equations: Sequence[str] = ()  # a line each, short enough for a phone

    def show(self, key: str, alt: str) -> None:
        picture, beside = st.columns([3, 2], gap="medium")
        with picture:
            chart(self.plot, key, alt)
        beside.write(self.words)
        if self.equations:
            beside.latex(latex_lines(*self.equations))


def latex_lines(*lines: str) -> str:
    """Stack lines of LaTeX. A closing space absorbs KaTeX's two-pixel overhang, which would bring a scroll bar."""
    return r"\begin{gathered}" + r"\\[4pt]".join(lines) + r"\end{gathered}\;"


class Stepper(NamedTuple):
    prefix: str  # of the iteration's and the phase's names in a link
    phases: Sequence[str]
    first: int = 1

    def controls(self, iterations: int) -> Controls:
        return {
            f"{self.prefix}iteration": (self.first, Within(1, iterations)),
            f"{self.prefix}phase": (self.phases[0], among(self.phases)),
        }

    def show(self, iterations: int) -> tuple[int, str]:
        """Show the controls, and return the iteration, counted from 1, and the phase.

        One press can change both, so call this inside `address.one_step`.
        """
        state, phases, controls = st.session_state, self.phases, self.controls(iterations)
        iteration_key, phase_key = controls
        if state.get(iteration_key, 1) > iterations:  # another control has shortened the run
            state[iteration_key] = iterations
        number, phase = (address.linked(key, *control) for key, control in controls.items())
        last = iterations * len(phases) - 1

        def place() -> int:
            return (state[iteration_key] - 1) * len(phases) + phases.index(state[phase_key])

        def move(by: int) -> None:
            done, index = divmod(min(max(place() + by, 0), last), len(phases))
            state[iteration_key], state[phase_key] = done + 1, phases[index]

        with st.container(horizontal=True, vertical_alignment="bottom", key="stepper"):
            st.button("Back", icon=":material/arrow_back:", on_click=move, args=(-1,), disabled=place() == 0)
            st.segmented_control(
                "Phase", phases, format_func=str.title, key=phase_key, required=True, label_visibility="collapsed"
            )
            st.button(
                "Forward",
                icon=":material/arrow_forward:",
                type="primary",
                on_click=move,
                args=(1,),
                disabled=place() == last,
            )
            st.slider("Iteration", 1, max(iterations, 2), key=iteration_key, disabled=iterations == 1)
        return number, phase
