"""The default solver and its grade on many families of problems, against OMP told K and ℓ1 told σ."""

import argparse
from itertools import product
from typing import Any

import numpy as np
import pandas as pd

from sss_core import relative_error, solve
from sss_core.experiments.engine import process_pool
from sss_core.host.workers import core_count
from sss_core.solving import start
from sss_core.trust import RECOVERED, UNRELIABLE, solve_and_assess

from .families import FAMILIES, draw
from .reporting import finish, table, verdict

NOISES = (1e-5, 3e-3, 3e-2)
_SUCCESS = 0.1


def trial(family: str, noise: float, seed: int) -> dict[str, Any]:
    p = draw(family, noise, seed)
    m, k = len(p.b), len(np.flatnonzero(p.x))
    assessment = solve_and_assess(p.A, p.b)
    # A signal that is not sparse has no K, so OMP gets the best of several.
    ks = [k] if k < m else [m // 8, m // 5, m // 3]
    omp = min(relative_error(solve(p.A, p.b, "omp", k=k).x, p.x) for k in ks)
    l1 = relative_error(solve(p.A, p.b, "bp", sigma=p.sigma).x, p.x)

    # Split the time by the kind of step: only VAMP's steps have details, and the others count as the search's.
    solving, spent = start(p.A, p.b, "adaptive"), {True: 0.0, False: 0.0}
    before = 0.0
    while step := solving.advance():
        spent[bool(step.detail)] += solving.seconds - before
        before = solving.seconds
    ours, grade = relative_error(assessment.result.x, p.x), assessment.grade
    errors = {"ours": ours, "omp": omp, "l1": l1}
    return errors | {"family": family, "grade": grade, "vamp": spent[True], "search": spent[False]}


def family_row(family: str, runs: pd.DataFrame) -> list[object]:
    ours, omp, l1 = (np.mean(runs[name] < _SUCCESS) for name in ("ours", "omp", "l1"))
    total = runs.vamp + runs.search
    return [
        family,
        *(f"{share:.0%}" for share in (ours, omp, l1, np.mean(runs.grade == RECOVERED))),
        f"{np.median(runs.ours / runs.l1):.2f}",
        f"{1e3 * total.median():.0f} ms",
        f"{runs.search.sum() / total.sum():.0%}",
        verdict("within 5 points", ours >= max(omp, l1) - 0.05),
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--problems", type=int, default=30, help="problems a cell")
    parser.add_argument("--first-seed", type=int, default=1000)
    options = parser.parse_args()
    cells = list(product(FAMILIES, enumerate(NOISES), range(options.problems)))
    trials = [(family, noise, options.first_seed + level * options.problems + i) for family, (level, noise), i in cells]
    with process_pool(core_count()) as pool:
        runs = pd.DataFrame(pool.map(trial, *zip(*trials, strict=True)))

    header = [
        "family",
        "adaptive",
        "OMP",
        "ℓ1",
        "graded Recovered",
        "error ÷ ℓ1's",
        "time",
        "of it, not VAMP",
        "target",
    ]
    table("Within 10%", header, (family_row(str(name), rows) for name, rows in runs.groupby("family", sort=False)))
    wrong, distrusted = runs.ours[runs.grade == RECOVERED] > _SUCCESS, runs.grade[runs.ours < 0.01] == UNRELIABLE
    rows = [
        [what, f"{outcomes.sum()} of {len(outcomes):,}", verdict(f"under {most:.0%}", outcomes.mean() < most)]
        for what, outcomes, most in (
            ("graded Recovered, but over 10% off", wrong, 0.01),
            ("within 1%, but graded Do not trust", distrusted, 0.05),
        )
    ]
    table("The grade", ["answers", "measured", "target"], rows)
    finish()


if __name__ == "__main__":
    main()
