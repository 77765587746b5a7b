"""Published SSS with one thing changed at a time: its Scale, or its start."""

from itertools import product

import numpy as np
import pandas as pd

from ..linalg.arrays import Array
from ..linalg.sensing import DenseSensing
from ..metrics import relative_error, spike_counts
from ..problems import make_problem
from ..solvers import sss
from ..solving import Solving

N, M, SPIKES, PROBLEMS = 1000, 600, (20, 100), 10
PUBLISHED, UNIFORM, ZERO_ON_THE_SPIKES, ALL_ZERO = range(4)


def variations_table(problems: int = PROBLEMS) -> pd.DataFrame:
    rows = []
    for seed, k in product(range(problems), SPIKES):
        problem = make_problem(N, k, M, seed=seed)
        sensing = DenseSensing(problem.A)
        changes: dict[int, tuple[str, Array | None]] = {PUBLISHED: ("entrywise", None), UNIFORM: ("uniform", None)}
        if k == SPIKES[0]:
            # The worst possible start is zero on every spike. Only this experiment looks at the truth, not the solver.
            starts = {ZERO_ON_THE_SPIKES: 1.0 * (problem.x == 0), ALL_ZERO: np.zeros(N)}
            changes |= {name: ("entrywise", start) for name, start in starts.items()}
        for variation, (scaling, start) in changes.items():
            x = Solving(sss.iterate(sensing, problem.b, sss.Schedule(), None, scaling, start)).finish().x
            scores = {"error": relative_error(x, problem.x), **spike_counts(x, problem.x)._asdict()}
            rows.append({"seed": seed, "k": k, "variation": variation, **scores})
    return pd.DataFrame(rows)
