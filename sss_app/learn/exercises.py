"""Predict, then try. The tests run each link and check it against its answer."""

from typing import NamedTuple

import streamlit as st

from ..pictures.scanner import MriSettings
from ..playground.links import playground_link
from ..playground.settings import Settings
from ..ui.parameters import Controls, Within
from ..ui.shell import page_file


class Exercise(NamedTuple):
    question: str
    options: tuple[str, ...]
    right: int
    answer: str
    settings: Settings | MriSettings


EXERCISES = {
    "rho": Exercise(
        "There are 10 spikes. Where does SSS's count ρ end?",
        ("Below 10", "At 10", "Far above 10"),
        2,
        "It ends at more than twice K. All 10 spikes are in, but so are many small false entries.",
        Settings(k=10),
    ),
    "small_k": Exercise(
        "There are 20 spikes of ±1, and CoSaMP is told 15. How far off is it?",
        ("Hardly at all", "About 25%", "About 50%"),
        2,
        "It must leave out a quarter of the energy, and the error is the square root of that: about 50%.",
        Settings(cosamp_k=15),
    ),
    "large_k": Exercise(
        "Now it is told 60, three times too many, with 600 measurements and no noise. What happens?",
        ("It is exact", "It invents 40 spikes"),
        0,
        "It is exact: least squares gives the spare entries the value zero. "
        "That needs k to be small beside M. Move M down to 120, and k = 60 fails where k = 20 is still exact.",
        Settings(cosamp_k=60),
    ),
    "longer": Exercise(
        "Keep 20 spikes and 200 measurements, and make the signal 3,000 long. Can it still be recovered?",
        ("Yes, exactly", "No, that is 15 unknowns an equation"),
        0,
        "The adaptive solver is exact. The measurements needed grow with K, but only with the logarithm of N.",
        Settings(n=3000, m=200),
    ),
    "hurry": Exercise(
        "Raise η by 100% each iteration rather than 1%. Does SSS still select all 20 spikes from 300 measurements?",
        ("Yes, and sooner", "No, it loses some"),
        1,
        "It loses some. A large η freezes the support, and here that happens before the spikes have been found.",
        Settings(m=300, epsilon=1.0),
    ),
    "crowded": Exercise(
        "There are 240 spikes of all sizes and 500 measurements. Who recovers them?",
        ("ℓ1", "CoSaMP, told K", "The adaptive solver", "Nobody"),
        2,
        "Only the adaptive solver. It learns how large the spikes tend to be, "
        "which takes it past ℓ1's limit of about 193.",
        Settings(k=240, m=500, amplitudes="gaussian", bp=True),
    ),
    "regular": Exercise(
        "300 random measurements recover 20 spikes exactly. Do 500 evenly spaced samples?",
        ("Yes, there are more", "No"),
        1,
        "No. Each column has a twin that gives the very same samples, so a spike cannot be told from its alias.",
        Settings(m=500, matrix="regular"),
    ),
    "mri": Exercise(
        "An MRI scan of a brain takes a quarter of the lines of k-space. Which give the best picture?",
        ("Every fourth line", "Lines by pure chance", "Random lines, most near the centre"),
        2,
        "Those near the centre, by over 10 dB, since a brain's energy lies there. Chance alone does little better than "
        "regular lines here. Now try the phantom with total variation: its edges are sparse, and chance is enough.",
        MriSettings(pattern="regular_lines"),
    ),
}

QUESTION = "Can you tell what will happen before you see it?"
CONTROLS: Controls = {f"guess_{key}": (None, Within(1, len(each.options))) for key, each in EXERCISES.items()}


def show() -> None:
    st.write("Commit to a guess, then watch it play out. Your guesses are still here when you come back.")
    numbered = list(enumerate(EXERCISES.items(), 1))
    for first in range(0, len(numbered), 2):
        for column, (number, (key, exercise)) in zip(
            st.columns(2, border=True), numbered[first : first + 2], strict=True
        ):
            with column:
                _ask(f"**{number}.** {exercise.question}", key, exercise)


def _ask(question: str, key: str, exercise: Exercise) -> None:
    st.write(question)
    guess = st.radio(
        question,
        exercise.options,
        None,
        key=f"guess_{key}",
        horizontal=True,
        label_visibility="collapsed",
        persist_state="session",
    )
    if isinstance(exercise.settings, MriSettings):
        link = {"pattern": exercise.settings.pattern}
        st.page_link(
            page_file("mri"), label="Try them in the scanner", icon=":material/play_circle:", query_params=link
        )
    else:
        playground_link("Try it in the playground", exercise.settings)
    if guess is not None:
        with st.expander("The answer"):
            st.write(f"**{'Right' if guess == exercise.options[exercise.right] else 'Not quite'}.** {exercise.answer}")
