"""Our refit, on the small run's answer."""

import streamlit as st

from sss_core import relative_error, spike_counts
from sss_core.metrics import EXACT_ERROR
from sss_core.plotting.charts import figure, markers, stems

from ...ui.frame import ViewFrame
from ...ui.wording import error_text
from ...views import Chart, Choice, Request, Scene, View
from ..stepper import explained
from .small_run import PROBLEM, K, whole_run


def show() -> None:
    st.write("**Can the false entries be cleared away?** Yes, by a step that we add. It is not in the paper.")
    ViewFrame(VIEW, has_title=False).show()
    st.write(
        "If its answer still does not fit the measurements, the refit runs Solve once more, to look for missing "
        "spikes. The playground says how many spikes it found that way."
    )


def compute(request: Request) -> Scene:
    answer, (result, steps) = request["answer"], whole_run()
    x = result.x if answer == "sss_refit" else steps[-1].x
    (found, _, false), error = spike_counts(x, PROBLEM.x), relative_error(x, PROBLEM.x)
    plot = figure("position", "value", *stems(PROBLEM.x), markers(x, answer), height=310, yaxis_range=[-1.3, 1.3])
    panels = explained(
        Chart("answer", plot, "The answer against the truth"),
        "The *refit* keeps SSS's positions and finds new values for them by least squares. Then it drops the "
        "entries that the fit hardly needs.\n\n"
        f"Why does that work? SSS has narrowed {len(x)} unknowns down to {steps[-1].rho}, and there are still "
        f"{len(PROBLEM.b)} equations. If every spike is among them and there is no noise, least squares gives each "
        "false entry the value zero.",
    )
    finding = (
        f"This answer has {found} of the {K} spikes and {false} false entries, and is "
        f"**{'exact' if error < EXACT_ERROR else error_text(error) + ' off'}**."
    )
    return Scene(panels, finding)


VIEW = View(
    "learn",
    "Our refit of SSS's answer",
    [Choice("answer", "Answer", {"sss": "SSS as published", "sss_refit": "With our refit"}, main=True)],
    compute,
    selector={"step": "sss", "run": "refit"},
)
