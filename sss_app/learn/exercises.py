"""Predict, then try. The tests run each link and check it against its answer."""

from typing import NamedTuple

import numpy as np
import plotly.graph_objects as go
import streamlit as st

from sss_core.signals.samples import brain

from ..pictures.scanner import MriSettings
from ..playground.links import playground_link
from ..playground.player_data import in_words
from ..playground.runs import truth_of
from ..playground.settings import Settings
from ..ui.charts import figure, stems
from ..ui.frame import ViewFrame
from ..ui.methods import LOOKS
from ..ui.shell import page_file
from ..views import Chart, Parameter, Request, Scene, Slider, View
from ..views.parsing import Within


class Exercise(NamedTuple):
    question: str
    options: tuple[str, ...]
    right: int
    answer: str
    settings: Settings | MriSettings


EXERCISES = {
    "rho": Exercise(
        "There are K = 10 spikes. Where does ρ, the number of entries that SSS keeps, end?",
        ("Below 10", "At 10", "Far above 10"),
        2,
        "It ends at more than twice K. All 10 spikes are in, but so are many small false entries.",
        Settings(k=10),
    ),
    "small_k": Exercise(
        "There are 20 spikes of ±1, and CoSaMP is told to keep k = 15. How far off is it?",
        ("Hardly at all", "About 25%", "About 50%"),
        2,
        "It must leave out 5 of the 20 spikes, and that alone is an error of √(5/20) = 50%.",
        Settings(cosamp_k=15),
    ),
    "large_k": Exercise(
        "Now it is told 60, three times too many, with 600 measurements and no noise. What happens?",
        ("It is exact", "It invents 40 spikes"),
        0,
        "It is exact: least squares gives the spare entries the value zero. "
        "That takes enough measurements. Move M down to 120, and k = 60 fails where k = 20 is still exact.",
        Settings(cosamp_k=60),
    ),
    "longer": Exercise(
        "Keep 20 spikes and 200 measurements, and make the signal 3,000 long. Can it still be recovered?",
        ("Yes, exactly", "No, that is 15 unknowns an equation"),
        0,
        "The adaptive solver is exact. Length costs little: the measurements needed grow with the logarithm of N.",
        Settings(n=3000, m=200),
    ),
    "hurry": Exercise(
        "Raise SSS's coupling η by 100% an iteration rather than 1%. Does it still end with all 20 spikes, from 300 "
        "measurements?",
        ("Yes, and sooner", "No, it loses some"),
        1,
        "It ends with hundreds of entries, and still misses spikes. At 1%, on the same problem, it has all 20.",
        Settings(m=300, epsilon=1.0),
    ),
    "crowded": Exercise(
        "There are 240 spikes of all sizes and 500 measurements. Who recovers them?",
        ("ℓ1", "CoSaMP, told K", "The adaptive solver", "Nobody"),
        2,
        "Of these three, the adaptive solver alone. ℓ1's limit for this many measurements is about 193 spikes.",
        Settings(k=240, m=500, amplitudes="gaussian", bp=True),
    ),
    "regular": Exercise(
        "300 random measurements recover 20 spikes exactly. Do 500 evenly spaced samples?",
        ("Yes, there are more", "No"),
        1,
        "No. Nearly every column of A has a twin, the same up to its sign, so a spike cannot be told from its alias.",
        Settings(m=500, matrix="regular"),
    ),
    "mri": Exercise(
        "An MRI scanner measures a picture's frequencies, line by line, with the low ones at the centre. Which "
        "quarter of the lines gives the best picture of a brain?",
        ("Every fourth line", "Lines by pure chance", "Random lines, most near the centre"),
        2,
        "Those near the centre, since most of this picture is in its low frequencies. Chance alone does little better "
        "than regular lines here. Now try the phantom, a drawing with few edges, with the method “total variation”: "
        "there chance is enough.",
        MriSettings(pattern="regular_lines"),
    ),
}

GUESSES = [
    Parameter(f"guess_{key}", None, Within(1, len(exercise.options)), affects_result=False, is_lasting=True)
    for key, exercise in EXERCISES.items()
]
_MRI_PATTERNS = {"regular_lines": "every fourth", "chance_lines": "by chance", "random_lines": "near the centre"}


def show() -> None:
    st.write("Commit to a guess, then watch it play out. Reload and Back keep your guesses.")
    ViewFrame(VIEW, has_title=False).show()
    numbered = list(enumerate(EXERCISES.items(), 1))
    for first in range(0, len(numbered), 2):
        for column, (number, (key, exercise)) in zip(
            st.columns(2, border=True), numbered[first : first + 2], strict=True
        ):
            with column:
                _ask(f"**{number}.** {exercise.question}", key, exercise)


def compute(request: Request) -> Scene:
    """Show what an exercise starts from, and never its answer. A slide also asks its question."""
    number = request["exercise"]
    exercise = list(EXERCISES.values())[number - 1]
    if isinstance(settings := exercise.settings, MriSettings):
        plot, setting = _lines_figure(settings), "three ways to choose a quarter of an MRI scanner's lines"
    else:
        spikes = stems(truth_of(settings), size=7)
        axis = {"range": [0, settings.n], "exponentformat": "none"}
        plot, setting = figure("position", "value", *spikes, height=200, xaxis=axis), in_words(settings)
    finding = f"Exercise {number} has {setting}."
    if request.on_slide:
        options = (f"**({letter})** {option}" for letter, option in zip("abcd", exercise.options, strict=False))
        finding = f"{exercise.question}\n\n{' · '.join(options)}"
    return Scene([Chart("setting", plot, setting)], finding, label=f"Exercise {number}")


def _lines_figure(settings: MriSettings) -> go.Figure:
    shape, rows = brain().values.shape, []
    for pattern, name in _MRI_PATTERNS.items():
        lines = np.flatnonzero(settings._replace(pattern=pattern).mask(shape).any(axis=1)) - shape[0] // 2
        tick = {"symbol": "line-ns-open", "size": 16, "color": LOOKS["known"].colour}
        rows.append(go.Scatter(x=lines, y=[name] * len(lines), mode="markers", marker=tick, name=name))
    return figure("line's frequency", "lines measured", *rows, height=200, showlegend=False, yaxis_autorange="reversed")


def _ask(question: str, key: str, exercise: Exercise) -> None:
    st.write(question)
    guess = st.radio(
        question,
        range(1, len(exercise.options) + 1),
        None,
        format_func=lambda number: exercise.options[number - 1],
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
            st.write(f"**{'Right' if guess == exercise.right + 1 else 'Not quite'}.** {exercise.answer}")


VIEW = View(
    "learn",
    "Predict, then try",
    [Slider("exercise", "Exercise shown", 1, len(EXERCISES), default=1, main=True), *GUESSES],
    compute,
    question="Can you tell what will happen before you see it?",
    selector={"step": "exercises"},
)
