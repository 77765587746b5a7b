"""What makes a matrix good: coherence, the restricted isometry, and how many rows it needs."""

from collections.abc import Iterator
from functools import cache

import numpy as np
import plotly.graph_objects as go
import streamlit as st

from sss_core import relative_error, solve
from sss_core.experiments.phase import contour
from sss_core.experiments.store import stored_table
from sss_core.linalg.arrays import Array
from sss_core.linalg.isometry import likeness, stretches
from sss_core.metrics import EXACT_ERROR
from sss_core.plotting.charts import curve, figure
from sss_core.problems import make_matrix, make_signal

from ..ui.frame import ViewFrame
from ..ui.methods import LOOKS
from ..ui.wording import MATRIX_NAMES
from ..views import Chart, Choice, Request, Scene, Slider, Text, View
from .colours import MARK
from .slow_parts import cached_job, is_cached

_N, _SUPPORTS, _SIGNALS = 200, 500, 5
_MATRICES = {name: MATRIX_NAMES[name] for name in ("gaussian", "dct", "regular", "blur")}


def rule_of_thumb(k: Array | int) -> Array:
    return 2 * k * np.log(_N / k)


@cache
def l1_breaking_points() -> tuple[Array, Array]:
    """Return the values of K and M at which ℓ1 recovers half of the signals, in the stored phase map."""
    points = contour(stored_table("phase_gaussian"), "bp")
    m = _N * points.m_over_n.to_numpy()
    return m * points.k_over_m.to_numpy(), m


def recovered(matrix: str, m: int, k: int) -> int:
    """Return how many of a few signals ℓ1 recovers."""
    A = make_matrix(_N, m, 0, matrix)
    signals = (make_signal(_N, k, seed) for seed in range(_SIGNALS))
    return sum(relative_error(solve(A, A @ x, "bp").x, x) < EXACT_ERROR for x in signals)


def sampled_delta(matrix: str, m: int, k: int) -> float:
    """Return δ for k spikes as estimated from random supports, which is a lower bound on the true δ."""
    return float(np.abs(stretches(make_matrix(_N, m, 0, matrix), k, _SUPPORTS) - 1).max())


def show() -> None:
    st.write(
        "If two sparse signals give the same $b$, no solver can tell which was measured. The plots show three ways to "
        "judge a matrix before solving anything. Try them on four matrices. A **Gaussian** matrix draws its weights "
        "from the bell curve. A **partial DCT** measures a random choice of the DCT's waves. **Regular samples** are "
        "evenly spaced, as in lesson 4. A **blur** averages neighbouring entries."
    )
    ViewFrame(VIEW, has_title=False).show()


def compute(request: Request) -> Iterator[Scene]:
    matrix, m, k = setting = request["matrix"], request["m"], request["k"]
    charts, explanations = _three_ways_to_judge(*setting)

    def scene(finding: str | None, conclusion: str | None) -> Scene:
        details = [*explanations, Text("conclusion", conclusion, width=12, is_fixed=True)]
        label = f"{_MATRICES[matrix]} · N = {_N} · K = {k} · M = {m}"
        return Scene(charts, finding, details=details, label=label, previews_all=True)

    if not is_cached(recovered, *setting):
        yield scene(None, None)
    finding = (
        f"With this matrix and no noise, ℓ1 recovers **{cached_job(request, recovered, *setting)} of {_SIGNALS}** "
        f"signals of {k} spikes exactly."
    )
    yield scene(finding, cached_job(request, _does_delta_decide))


def _three_ways_to_judge(matrix: str, m: int, k: int) -> tuple[list[Chart], list[Text]]:
    A = make_matrix(_N, m, 0, matrix)
    cosines, extremes = likeness(A), stretches(A, k, _SUPPORTS)
    panels = {
        "Coherence": (
            _heat_map(cosines),
            f"says how alike the two most similar columns are. It is the |cosine| of their angle, here "
            f"{cosines.max():.3f}. At 1 they are *twins*: a spike on one looks just like a spike on the other. The "
            "plot shows every pair of different columns.",
        ),
        "Restricted isometry": (
            _histogram(extremes),
            "means that $A$ hardly stretches or shrinks a sparse $x$. Scale its columns to length 1. Then "
            rf"$\delta_K$ (delta) is the furthest that the plotted ratio can get from 1, for any $x$ with K spikes. "
            rf"We tried {_SUPPORTS} random supports, which show that $\delta_{{{k}}}$ is at least "
            f"{np.abs(extremes - 1).max():.2f}.",
        ),
        "The measurements needed": (
            _counts(k, m),
            f"by ℓ1 are about 2K·ln(N/K), here {rule_of_thumb(k):.0f}, if the matrix is Gaussian. The solid curve "
            "shows where ℓ1 recovered half of the signals in our trials. The rule asks for more, to be safe.",
        ),
    }
    charts, explanations = [], []
    for title, (plot, words) in panels.items():
        name = title.lower().replace(" ", "_")
        charts.append(Chart(name, plot, title, title=f"**{title}**"))
        explanations.append(Text(f"{name}_explained", f"**{title}** {words}", width=4))
    return charts, explanations


def _does_delta_decide() -> str:
    loose, tight = (sampled_delta(matrix, 100, 2 * 20) for matrix in ("gaussian", "regular"))
    works, fails = (recovered(matrix, 100, 20) for matrix in ("gaussian", "regular"))
    return (
        r"**A small δ is a guarantee.** If $\delta_{2K} < \sqrt{2} - 1 \approx 0.41$ and there is no noise, ℓ1 "
        "recovers every signal with K spikes exactly. The condition is on 2K spikes, twice as many as the plot uses, "
        "because two such signals can differ in 2K places. Emmanuel Candès proved this in *The restricted isometry "
        "property and its implications for compressed sensing* (2008).\n\n"
        r"**A large δ settles nothing.** Take M = 100 and K = 20. For the Gaussian matrix, our random supports give "
        rf"$\delta_{{40}}$ of at least {loose:.2f}, yet ℓ1 recovers {works} of {_SIGNALS} signals. For regular samples "
        f"they give less, {tight:.2f}, yet ℓ1 recovers {fails}. That matrix fails because its columns come in twins, "
        "which are the aliases of lesson 4."
    )


def _heat_map(cosines: Array) -> go.Figure:
    """Whole per cents take a quarter of the bytes of floats, which matters at each step of a drag."""
    bar = {"title": "|cos|", "thickness": 12, "ticksuffix": "%"}
    cells = go.Heatmap(
        z=np.round(100 * cosines).astype(np.uint8),
        zmin=0,
        zmax=100,
        colorscale=[[0, "#f2f5f9"], [0.4, "#e06a10"], [1, "#3a0a45"]],
        colorbar=bar,
    )
    return figure("column", "column", cells, height=300, yaxis_autorange="reversed")


def _histogram(extremes: Array) -> go.Figure:
    bars = (
        go.Histogram(
            x=values, name=name, opacity=0.75, marker_color=LOOKS[look].colour, xbins={"start": 0, "size": 0.04}
        )
        for values, name, look in zip(extremes.T, ("most shrunk", "most stretched"), ("sss", "cosamp"), strict=True)
    )
    span = [0, max(2.1, 1.05 * extremes.max())]
    plot = figure("‖Ax‖² ÷ ‖x‖²: near 1 is good", "supports", *bars, height=300, barmode="overlay", xaxis_range=span)
    return plot.add_vline(1, line=MARK)


def _counts(k: int, m: int) -> go.Figure:
    ks = np.arange(1, 46)
    lines = (
        curve(ks, rule_of_thumb(ks), "bp", "2K·ln(N/K)", dash="dash"),
        curve(*l1_breaking_points(), "bp", "ℓ1, measured", dots=True),
        curve([k], [m], "adaptive", "your K and M", dots=True).update(
            mode="markers", marker={"size": 14, "line_width": 3}
        ),
    )
    return figure("spikes K", "measurements M", *lines, height=300, xaxis_range=[0, 45], yaxis_range=[0, 190])


VIEW = View(
    "learn",
    "What makes a matrix good",
    [
        Choice("matrix", "Matrix A", _MATRICES, main=True),
        Slider("m", f"Measurements M, of N = {_N}", 20, 180, default=100, main=True),
        Slider("k", "Spikes K", 2, 40, default=4, main=True),
    ],
    compute,
    question="Which measurements tell one sparse signal from another?",
    selector={"step": "isometry"},
)
