"""The exercises' tab in Learn: what each exercise starts from, a card for each, and the button that saves them."""

from dataclasses import replace
from urllib.parse import urlencode

import numpy as np
import plotly.graph_objects as go
import streamlit as st

from sss_core.plotting.charts import figure, stems
from sss_core.signals.samples import brain

from ...pictures.scanner import MriSettings
from ...playground.player_data import in_words
from ...playground.runs import truth_of
from ...ui.control_widgets import linked_value
from ...ui.frame import ViewFrame
from ...ui.methods import LOOKS
from ...ui.shell import page_file
from ...views import Chart, Parameter, Request, Scene, Slider, View
from ...views.parsing import Within
from ...web import sources
from ...web.components import component
from .questions import EXERCISES, MRI_PATTERNS, NUMBERS, SET, link_to_run, numbers_in

_SHOWN = Slider("exercise", "Exercise shown", 1, len(EXERCISES), default=1, main=True)
# A link may hold predictions. Each is used unless the student has made one already.
_GUESSES = [
    Parameter(f"guess_{name}", None, Within(1, len(exercise.options)), affects_result=False)
    for name, exercise in EXERCISES.items()
]
_LINK_LABELS = {"playground": "Try it in the playground", "mri": "Try them in the scanner"}


def show() -> None:
    st.write("Choose a prediction, say why in a line, and then try it. At the end, save your answers as one file.")
    chosen = linked_value(SET, {})
    numbers = numbers_in(chosen)
    frame = ViewFrame(_view_of(numbers), has_title=False)
    if len(numbers) < len(EXERCISES):
        with frame.notices, st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(f"Your link sets {len(numbers)} of the {len(EXERCISES)} exercises.", width="content")
            st.button("Show them all", on_click=st.session_state.update, args=({SET.name: SET.default},))
    frame.show()
    names = [list(EXERCISES)[number - 1] for number in numbers]
    for first in range(0, len(names), 2):
        pair = names[first : first + 2]
        for column, name in zip(st.columns(len(pair), border=True), pair, strict=True):
            with column:
                _draw_card(name, frame.values[f"guess_{name}"])
    _draw_hand_in(names, chosen)


def _view_of(numbers: list[int]) -> View:
    """Return the view with a slider that stops only at these exercises."""
    if len(numbers) == len(EXERCISES):
        return VIEW
    slider = Slider.over(
        _SHOWN.name, _SHOWN.label, sorted(numbers), default=numbers[0], main=True, shown_if=lambda _: len(numbers) > 1
    )
    return replace(VIEW, controls=[slider, *VIEW.controls[1:]])


def _draw_card(name: str, linked_guess: int | None) -> None:
    exercise = EXERCISES[name]
    st.write(f"**{NUMBERS[name]}.** {exercise.question}")
    data = {
        "name": name,
        "number": NUMBERS[name],
        "options": exercise.options,
        "right": exercise.right,
        "answer": exercise.answer,
        "linkedPrediction": None if linked_guess is None else linked_guess - 1,
    }
    component("exercises/card.js", "exercises/card")(key=f"card_{name}", data=data)
    label = _LINK_LABELS[exercise.page]
    st.page_link(page_file(exercise.page), label=label, icon=":material/play_circle:", query_params=link_to_run(name))


def _draw_hand_in(names: list[str], chosen: str) -> None:
    exercises = [
        {
            "name": name,
            "number": NUMBERS[name],
            **{field: getattr(EXERCISES[name], field) for field in ("question", "options", "right", "answer")},
            "link": f"{EXERCISES[name].page.removeprefix('playground')}?{urlencode(link_to_run(name))}",
        }
        for name in names
    ]
    data = {"exercises": exercises, "set": chosen, "fileStyle": sources.read("exercises/answers_file.css")}
    component("exercises/hand_in.js", "exercises/hand_in")(key="hand_in", data=data)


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
    for pattern, name in MRI_PATTERNS.items():
        lines = np.flatnonzero(settings._replace(pattern=pattern).mask(shape).any(axis=1)) - shape[0] // 2
        tick = {"symbol": "line-ns-open", "size": 16, "color": LOOKS["known"].colour}
        rows.append(go.Scatter(x=lines, y=[name] * len(lines), mode="markers", marker=tick, name=name))
    return figure("line's frequency", "lines measured", *rows, height=200, showlegend=False, yaxis_autorange="reversed")


VIEW = View(
    "learn",
    "Predict, then try",
    [_SHOWN, SET, *_GUESSES],
    compute,
    question="Can you tell what will happen before you see it?",
    selector={"step": "exercises"},
)
