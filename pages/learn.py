"""Compressed sensing in half an hour, for someone who knows linear algebra."""

import streamlit as st

from sss_app.learn import (
    adaptive_steps,
    choosing,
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
from sss_app.ui import address
from sss_app.ui.control_widgets import page_control
from sss_app.ui.shell import begin_page
from sss_app.views import Choice, registry
from sss_app.web import sources

STEPS = {
    "start": ("Start", opening),
    "photograph": ("Photographs", photograph),
    "equations": ("1 · b = Ax", equations),
    "geometry": ("2 · Geometry", geometry),
    "sparsity": ("3 · Sparsity", sparsity),
    "random": ("4 · Why random?", why_random),
    "isometry": ("5 · Good matrices", isometry),
    "fista": ("6 · ℓ1", fista_steps),
    "sss": ("7 · SSS", sss_steps),
    "cosamp": ("8 · CoSaMP", cosamp_steps),
    "adaptive": ("9 · Adaptive", adaptive_steps),
    "choose": ("10 · Which one?", choosing),
    "exercises": ("Exercises", exercises),
}
TABS = Choice("step", "Step", {name: tab for name, (tab, _) in STEPS.items()}, main=True)
PARAMETERS = set(registry.parameters_of(opening.VIEW))

begin_page(*PARAMETERS)
st.html(f"<style>{sources.read('lessons/lessons.css')}</style>")
with address.one_step():
    linked_step = address.read().get("step", TABS.default)
    # Keep the step for the whole session, so that a visit to the playground does not lose a student's place.
    step = page_control(TABS, lasting=True, label_visibility="collapsed")
    if step != linked_step:
        # Drop the last lesson's settings. They stay in that lesson's history entry, where Back finds them.
        address.reset(PARAMETERS - {"step", exercises.SET.name})
lesson = STEPS[step][1]
with st.container(key=f"lesson_{step}"):
    with st.container(gap=None):
        st.header(lesson.VIEW.title, anchor=False)
        st.markdown(f":primary[**{lesson.VIEW.question}**]")
    lesson.show()
view = st.session_state.run if lesson is sss_steps else ""
ahead = sss_steps.views_after(view) if view else []
ahead += [(STEPS[name][1].VIEW.title, {"step": name}) for name in list(STEPS)[list(STEPS).index(step) + 1 :]]
for following, setting in ahead[:1]:
    st.button(f"Next: {following}", on_click=st.session_state.update, args=(setting,))
# Scroll to the top. Streamlit keeps the scroll position, which would open the next step part of the way down.
main = "[data-testid=stMain]:not(:has([data-returned-to]))"  # A student who is back from a run stays at its exercise.
to_the_top = f"<script>/* {step} {view} */ document.querySelector('{main}')?.scrollTo(0, 0)</script>"
st.html(to_the_top, unsafe_allow_javascript=True)
