"""The paper's two figures of one run each."""

import numpy as np
import pandas as pd

from ..api import solve
from ..problems import make_problem
from .sweeps import Cell

SINGLE_RUNS = {"reconstruction": Cell(1000, 20, 600), "sawtooth": Cell(1000, 15, 500)}


def single_run_tables(seed: int = 0) -> dict[str, pd.DataFrame]:
    """For each run, its signal (NAME_signal) and its curves (NAME_trace)."""
    tables = {}
    for name, cell in SINGLE_RUNS.items():
        problem = make_problem(cell.n, cell.k, cell.m, seed=seed)
        result = solve(problem.A, problem.b, "sss", normalize=False)
        signal = {"truth": problem.x, "sss": result.x_before_refit, "sss_refit": result.x}
        tables[f"{name}_signal"] = pd.DataFrame({"index": np.arange(cell.n), **signal})
        tables[f"{name}_trace"] = pd.DataFrame({"iteration": np.arange(1, result.iterations + 1), **vars(result.trace)})
    return tables
