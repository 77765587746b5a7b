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
    sparsity,
    sss_steps,
    why_random,
)
from sss_app.ui.shell import begin_page
from sss_app.ui.widgets import choice

STEPS = {
    "equations": ("1 · b = Ax", "Too few equations", equations.show),
    "geometry": ("2 · Geometry", "Why corners find sparse answers", geometry.show),
    "sparsity": ("3 · Sparsity", "Counting against measuring", sparsity.show),
    "random": ("4 · Why random?", "Why random?", why_random.show),
    "isometry": ("5 · Good matrices", "What makes a matrix good", isometry.show),
    "fista": ("6 · ℓ1", "ℓ1 by soft thresholding", fista_steps.show),
    "sss": ("7 · SSS", "Solve, Select, Scale in slow motion", sss_steps.show),
    "cosamp": ("8 · CoSaMP", "CoSaMP in slow motion", cosamp_steps.show),
    "adaptive": ("9 · Adaptive", "Three steps that learn", adaptive_steps.show),
    "exercises": ("Exercises", "Predict, then try", exercises.show),
}

begin_page("step", "matrix", "signal", "run")
# A visit to the playground should not lose a student's place.
step = choice(
    "Step",
    {key: tab for key, (tab, _, _) in STEPS.items()},
    "step",
    label_visibility="collapsed",
    persist_state="session",
)
_, title, show = STEPS[step]
with st.container(key=f"lesson_{step}"):
    st.header(title, anchor=False)
    show()
for following in list(STEPS)[list(STEPS).index(step) + 1 :][:1]:
    st.button(f"Next: {STEPS[following][1]}", on_click=st.session_state.update, args=({"step": following},))
# Streamlit keeps the scroll position, which would open the next step part of the way down.
to_the_top = f"<script>/* {step} */ document.querySelector('[data-testid=stMain]').scrollTo(0, 0)</script>"
st.html(to_the_top, unsafe_allow_javascript=True)
