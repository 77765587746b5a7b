"""Back and forward through the phases of a solver's iterations."""

from collections.abc import Sequence

import streamlit as st


def stepper(key: str, iterations: int, phases: Sequence[str], first: int = 1) -> tuple[int, str]:
    """Returns the iteration, counted from 1, and the phase."""
    state, iteration_key, phase_key = st.session_state, f"{key}_iteration", f"{key}_phase"
    state[iteration_key] = min(state.get(iteration_key, first), iterations)
    state.setdefault(phase_key, phases[0])
    last = iterations * len(phases) - 1

    def place() -> int:
        return (state[iteration_key] - 1) * len(phases) + phases.index(state[phase_key])

    def move(by: int) -> None:
        done, phase = divmod(min(max(place() + by, 0), last), len(phases))
        state[iteration_key], state[phase_key] = done + 1, phases[phase]

    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.button("Back", icon=":material/arrow_back:", on_click=move, args=(-1,), disabled=place() == 0)
        st.segmented_control("Phase", phases, key=phase_key, required=True, label_visibility="collapsed")
        st.button(
            "Forward",
            icon=":material/arrow_forward:",
            type="primary",
            on_click=move,
            args=(1,),
            disabled=place() == last,
        )
        st.slider("Iteration", 1, max(iterations, 2), key=iteration_key, disabled=iterations == 1)
    return state[iteration_key], state[phase_key]
