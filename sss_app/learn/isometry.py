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
from sss_core.problems import make_matrix, make_signal

from ..ui.charts import GUIDE_LINE, curve, figure
from ..ui.frame import ViewFrame
from ..ui.methods import LOOKS
from ..ui.wording import MATRIX_NAMES
from ..views import Chart, Choice, Request, Scene, Slider, Text, View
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
    """Return δ as estimated from random supports."""
    return float(np.abs(stretches(make_matrix(_N, m, 0, matrix), k, _SUPPORTS) - 1).max())


def show() -> None:
    st.write(
        "If two sparse signals give the same $b$, no solver can tell which was measured. **Gaussian** weights are "
        "drawn from the bell curve, and a **partial DCT** is a random choice of the DCT's waves. **Regular samples** "
        "are as in lesson 4, and a **blur** averages neighbouring entries. The plots are three ways to judge a matrix "
        "without solving."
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
            f"is the largest |cosine| between two columns, here {cosines.max():.3f}. At exactly 1 they are twins: a "
            "spike on one gives the same $b$ as a spike on the other, up to its size and sign. The diagonal, "
            "all ones, is hidden.",
        ),
        "Restricted isometry": (
            _histogram(extremes),
            f"asks that $A$, with columns of length 1, keep the squared length of every $x$ with {k} spikes within a "
            f"factor of 1 ± δ. These {_SUPPORTS} random supports reach δ = {np.abs(extremes - 1).max():.2f}. The true "
            "δ is the worst of all supports, so it is at least that.",
        ),
        "The rows needed": (
            _counts(k, m),
            f"by ℓ1 with a Gaussian matrix are about 2K·ln(N/K), here {rule_of_thumb(k):.0f}. That errs on the safe "
            "side of the measured curve, where ℓ1 recovers half of the signals. The rule is for random matrices.",
        ),
    }
    charts, explanations = [], []
    for title, (plot, words) in panels.items():
        name = title.lower().replace(" ", "_")
        charts.append(Chart(name, plot, title, title=f"**{title}**"))
        explanations.append(Text(f"{name}_explained", f"**{title}** {words}", width=4))
    return charts, explanations


def _does_delta_decide() -> str:
    loose, tight = (sampled_delta(matrix, 100, 20) for matrix in ("gaussian", "regular"))
    works, fails = (recovered(matrix, 100, 20) for matrix in ("gaussian", "regular"))
    return (
        "**Does δ decide? No.** A true δ below 0.41 for 2K spikes guarantees that ℓ1 recovers K (Candès, 2008), but a "
        f"large one does not rule it out. Take M = 100 and K = 20. The Gaussian matrix shows δ = {loose:.2f}, yet ℓ1 "
        f"recovers {works} of {_SIGNALS} signals. Regular samples show a smaller δ, {tight:.2f}, yet it recovers "
        f"{fails}, because their columns come in twins: the aliases of lesson 4."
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
    return plot.add_vline(1, line=GUIDE_LINE)


def _counts(k: int, m: int) -> go.Figure:
    ks = np.arange(1, 46)
    lines = (
        curve(ks, rule_of_thumb(ks), "truth", "2K·ln(N/K)", dash="dash"),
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
