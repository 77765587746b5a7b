"""Our refit, on the small run's answer."""

import streamlit as st

from sss_core import relative_error, spike_counts
from sss_core.metrics import EXACT_ERROR

from ...ui.charts import figure, markers, stems
from ...ui.widgets import choice
from ...ui.wording import error_text
from ...views.parsing import Controls, among
from ..stepper import Explained
from .small_run import PROBLEM, K, whole_run

_ANSWERS = {"sss": "SSS as published", "sss_refit": "With our refit"}
CONTROLS: Controls = {"answer": ("sss", among(_ANSWERS))}


def show() -> None:
    st.write("**Can the false entries be cleared away?** Yes, by a step that we add. It is not in the paper.")
    answer = choice("Answer", _ANSWERS, "answer", label_visibility="collapsed")
    result, steps = whole_run()
    x = result.x if answer == "sss_refit" else steps[-1].x
    (found, _, false), error = spike_counts(x, PROBLEM.x), relative_error(x, PROBLEM.x)
    Explained(
        figure("position", "value", *stems(PROBLEM.x), markers(x, answer), height=310, yaxis_range=[-1.3, 1.3]),
        f"This answer has {found} of the {K} spikes and {false} false entries, and is "
        f"**{'exact' if error < EXACT_ERROR else error_text(error) + ' off'}**.\n\n"
        "The *refit* keeps SSS's positions and finds new values for them by least squares. Then it drops the "
        "entries that the fit hardly needs.\n\n"
        f"SSS has turned {len(x)} unknowns into {steps[-1].rho}, for {len(PROBLEM.b)} equations. With every spike "
        "among them and no noise, least squares gives each false entry the value zero.",
    ).show("sss_refit", "The answer against the truth")
    st.write(
        "If $b$ is still not fitted, the refit takes one more Solve to look for missing spikes. "
        "The playground says how many it added."
    )
