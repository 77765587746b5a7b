"""Ways to take a run with you: one HTML file, the trace as CSV, and the Python that reproduces it."""

from collections.abc import Sequence
from typing import Any

import streamlit as st

from ..ui import save_menu
from ..ui.tables import trace_csv
from ..ui.widgets import when_opened
from ..views import Download
from ..web.export import standalone_html
from .player_data import payload
from .runs import Run, problem_arguments, solver_options
from .slider_sweep import SliderSweep

_HOW_TO_READ = r"""
SSS keeps a dense estimate $x$ and a sparse one $c$, starting from all ones. Each iteration does this,
then multiplies $\eta$ by $1+\epsilon$:

- **Solve:** $x = (A^\top A + 2\eta I)^{-1}(A^\top b + 2\eta c)$
- **Select:** $\rho = \lceil 1 + \eta\, c^\top (c - x) \rceil$
- **Scale:** keep the $\rho$ largest entries, as
  $c_i = \operatorname{sign}(x_i)\,(|x_i| + \sqrt{x_i^2 + 4/\eta})/2$; the very largest is copied as it is.

The cost is $J = -\sum \log c_i^2 + \log\|c\|^2 + \eta\|c - x\|^2 + \|Ac - b\|^2$, summed over the support.
The solid SSS residual is that of $c$, the one to compare with the other methods. The dashed one is that of
$x$, which fits $b$ almost perfectly while $\eta$ is small. Iterations are on a log scale, so that methods
that need five stay readable beside one that takes 1,500.

**Keys:** Space plays and pauses, ← and → step (Shift: ten), Home restarts, End skips to the
result, + and − change the speed, and E enlarges a plot. Drag on a plot to zoom, and double-click to zoom out.
**Save** gives the whole figure, or the one plot that is enlarged.
"""


def python_snippet(run: Run) -> str:
    def listed(arguments: dict[str, Any]) -> list[str]:
        return [f"{name}={value!r}" for name, value in arguments.items()]

    lines = [
        "from sss_core import make_problem, relative_error, solve",
        "",
        f"p = make_problem({', '.join(listed(problem_arguments(run.settings)))})",
    ]
    for method, options in solver_options(run.settings).items():
        lines += ["", f"r = solve({', '.join(['p.A', 'p.b', f'method={method!r}', *listed(options)])})"]
        answers = {method: "r.x"}
        if options.get("refit"):
            answers = {"sss": "r.x_before_refit", "sss_refit": "r.x"}
        lines += [f"print({name!r}, relative_error({x}, p.x), r.iterations)" for name, x in answers.items()]
    return "\n".join(lines) + "\n"


def show(run: Run, sweep: SliderSweep | None, more: Sequence[Download]) -> None:
    def as_html() -> str:
        return standalone_html(payload(run), sweep.payload() if sweep else None)

    def as_csv() -> str:
        return trace_csv({method: method_run.result for method, method_run in run.method_runs.items()})

    save_menu.offer(
        [
            Download("Numbers as CSV", "sss-trace.csv", "text/csv", as_csv),
            Download("Export this run, to play offline", "sss-run.html", "text/html", as_html),
            *more,
        ]
    )
    with when_opened("Python for this run") as is_open:
        if is_open:
            st.code(python_snippet(run), wrap_lines=True)
    with when_opened("The equations, the plots and the keys") as is_open:
        if is_open:
            st.markdown(_HOW_TO_READ)
