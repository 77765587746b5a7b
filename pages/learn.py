"""Compressed sensing in half an hour, for someone who knows linear algebra."""

import streamlit as st

from sss_app.learn import (
    adaptive_steps,
    cosamp_steps,
    equations,
    exercises,
    fista_steps,
    geometry,
    isometry,
    opening,
    photograph,
    sparsity,
    sss_steps,
    why_random,
)
from sss_app.learn.stills import STILLS
from sss_app.ui import address
from sss_app.ui.shell import begin_page
from sss_app.ui.slide_button import copy_as_a_slide
from sss_app.ui.widgets import choice

STEPS = {
    "start": ("Start", "What is compressed sensing?", opening),
    "photograph": ("Photographs", "Why a photograph is sparse", photograph),
    "equations": ("1 · b = Ax", "Too few equations", equations),
    "geometry": ("2 · Geometry", "Why corners find sparse answers", geometry),
    "sparsity": ("3 · Sparsity", "Counting against measuring", sparsity),
    "random": ("4 · Why random?", "Why random?", why_random),
    "isometry": ("5 · Good matrices", "What makes a matrix good", isometry),
    "fista": ("6 · ℓ1", "ℓ1 by soft thresholding", fista_steps),
    "sss": ("7 · SSS", "Solve, Select, Scale in slow motion", sss_steps),
    "cosamp": ("8 · CoSaMP", "CoSaMP in slow motion", cosamp_steps),
    "adaptive": ("9 · Adaptive", "Three steps that learn", adaptive_steps),
    "exercises": ("Exercises", "Predict, then try", exercises),
}

FIRST = next(iter(STEPS))
PARAMETERS = {name for *_, lesson in STEPS.values() for name in lesson.CONTROLS}

begin_page("step", *PARAMETERS)
with address.one_step():
    linked_step = address.read().get("step", FIRST)
    # Keep the step for the whole session, so that a visit to the playground does not lose a student's place.
    step = choice(
        "Step",
        {key: tab for key, (tab, _, _) in STEPS.items()},
        "step",
        label_visibility="collapsed",
        persist_state="session",
    )
    if step != linked_step:
        # Drop the last lesson's settings. They stay in that lesson's history entry, where Back finds them.
        address.reset(PARAMETERS - set(exercises.CONTROLS))
_, title, lesson = STEPS[step]
with st.container(key=f"lesson_{step}"):
    with st.container(gap=None):
        st.header(title, anchor=False)
        st.markdown(f":primary[**{lesson.QUESTION}**]")
    lesson.show()
if step in STILLS and address.read().keys() <= {"step", *STILLS[step].controls}:
    copy_as_a_slide(title)
view = st.session_state.run if lesson is sss_steps else ""
ahead = sss_steps.views_after(view) if view else []
ahead += [(STEPS[name][1], {"step": name}) for name in list(STEPS)[list(STEPS).index(step) + 1 :]]
for following, setting in ahead[:1]:
    st.button(f"Next: {following}", on_click=st.session_state.update, args=(setting,))
# Scroll to the top. Streamlit keeps the scroll position, which would open the next step part of the way down.
to_the_top = f"<script>/* {step} {view} */ document.querySelector('[data-testid=stMain]').scrollTo(0, 0)</script>"
st.html(to_the_top, unsafe_allow_javascript=True)
