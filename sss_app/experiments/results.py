"""The table of trials that an experiment's view shows: the stored one, or a visitor's own run."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache
from typing import Any

import pandas as pd
import plotly.graph_objects as go

from sss_core.experiments.store import as_csv, stored_table
from sss_core.experiments.sweeps import all_sweeps

from ..views import Download, Parameter, Request
from ..views.parsing import Within
from .captions import settings_of

TRIALS, SEEDS = Within(1, 200), Within(0, 10**6)


@dataclass(frozen=True, eq=False)
class Results:
    table: pd.DataFrame
    credit: str
    name: str  # It names the CSV file.
    _made: dict[Any, Any] = field(default_factory=dict)

    def once(self, request: Request, make: Callable[..., Any], *args: Any) -> Any:
        """Return `make(table, *args)`, with a figure as its dict. It is kept, so a drag only moves a cursor."""

        def job(_: object) -> Any:
            made = make(self.table, *args)
            return made.to_dict() if isinstance(made, go.Figure) else made

        if (key := (make, *args)) not in self._made:
            self._made[key] = request.progress.run(job)
        return self._made[key]

    def download(self, label: str = "Every trial as CSV") -> Download:
        return Download(label, f"{self.name}.csv", "text/csv", lambda: as_csv(self.table))


@cache
def stored(name: str) -> Results:
    credit = f"Stored results from sss reproduce: {settings_of(all_sweeps()[name])}. The CSV has every seed."
    return Results(stored_table(name), credit, name)


def results_for(request: Request, name: str) -> Results:
    """Return the visitor's own run, which is the request's upload, or else the stored results with this name."""
    return request.upload or stored(name)


def run_parameters(trials: int) -> list[Parameter]:
    """Return the parts of the link that only a visitor's own run uses."""
    return [
        Parameter("trials", trials, TRIALS, affects_result=False),
        Parameter("seed", 1, SEEDS, affects_result=False),
    ]
