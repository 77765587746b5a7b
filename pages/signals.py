"""Real one-dimensional signals, why the basis matters, and the gaps in a visitor's own."""

import streamlit as st

from sss_app.server.progress import Progress
from sss_app.signals import own_page, own_view, sample_views, sounds
from sss_app.signals.comparison import SIGNALS
from sss_app.ui.control_widgets import page_control
from sss_app.ui.frame import ViewFrame
from sss_app.ui.shell import begin_page
from sss_app.views import Choice, registry
from sss_core.signals.samples import CHORD_RATE

LABELS = {name: label for name, (label, _) in SIGNALS.items()} | {"own": "Your own"}

begin_page(*registry.parameters_of(own_view.VIEW))
with st.container(horizontal=True, vertical_alignment="center"):
    st.title("Signals", anchor=False, width="content")
    name = page_control(Choice("signal", "Signal", LABELS, main=True), label_visibility="collapsed")
if name == "own":
    own_page.show()
    st.stop()
frame = ViewFrame(registry.view_for("signals", {"signal": name}), has_title=False)
if name == "chord":
    # The sounds are drawn first, since they are ready long before the slowest method is.
    problem = sample_views.problem_of(name, frame.values)
    heard = {"Before: the truth": problem.signal}
    for label, method in (("After: adaptive", "adaptive"), ("After: least squares", "least_squares")):
        heard[label] = problem.rebuilt(method, Progress()).values
    with frame.after_result():
        sounds.play(heard, CHORD_RATE)
frame.show()
