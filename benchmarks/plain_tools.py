"""The default solver against the plain tools: scikit-learn's LassoCV, SciPy's NNLS, and SPGL1's time."""

import argparse
import logging
import time
import warnings
from collections.abc import Callable, Iterator
from itertools import product
from typing import Any

import numpy as np
import pandas as pd
from scipy.optimize import nnls
from scipy.sparse.linalg import LinearOperator
from spgl1 import spgl1
from threadpoolctl import threadpool_limits

from sss_core import relative_error, solve
from sss_core.experiments.engine import process_pool
from sss_core.host.workers import core_count
from sss_core.linalg.arrays import Array
from sss_core.solvers.spgl1_driver import for_spgl1
from sss_core.trust import RECOVERED, solve_and_assess

from .families import FAMILIES, draw
from .field_families import FIELD_FAMILIES, Case, draw_case
from .large_problems import LARGE
from .real_matrices import NOISES
from .reporting import finish, table, verdict

_RIVALS = ["lasso", "lasso on unit columns", "nnls"]


def lasso(A: Array, b: Array, nonnegative: bool) -> Array:
    from sklearn.linear_model import LassoCV

    if np.iscomplexobj(b):
        parts = lasso(np.block([[A.real, -A.imag], [A.imag, A.real]]), np.concatenate([b.real, b.imag]), False)
        return parts.reshape(2, -1).T @ [1, 1j]
    with warnings.catch_warnings(action="ignore"):
        return LassoCV(fit_intercept=False, positive=nonnegative).fit(A, b).coef_


def trial(family: str, seed: int) -> dict[str, Any]:
    if family in FAMILIES:
        p = draw(family, NOISES[seed % len(NOISES)], seed)
        (A, b, x, nonnegative), grade = Case(p.A, p.b, p.x), None  # Their grades are in `real_matrices`.
        answers = {"ours": solve(A, b).x}
    else:
        A, b, x, nonnegative = draw_case(family, seed)
        assessment = solve_and_assess(A, b, nonnegative=nonnegative)
        answers, grade = {"ours": assessment.result.x}, assessment.grade
    lengths = np.linalg.norm(A, axis=0).clip(1e-300)
    answers["lasso"] = lasso(A, b, nonnegative)
    if lengths.max() > 2 * lengths.min():
        answers["lasso on unit columns"] = lasso(A / lengths, b, nonnegative) / lengths
    if nonnegative:
        answers["nnls"] = nnls(A, b, maxiter=100 * len(x))[0]
    return {"family": family, "grade": grade} | {name: relative_error(found, x) for name, found in answers.items()}


def accuracy(seeds: range) -> None:
    with process_pool(core_count()) as pool:
        runs = pd.DataFrame(pool.map(trial, *zip(*product([*FIELD_FAMILIES, *FAMILIES], seeds), strict=True)))
    runs["lasso on unit columns"] = runs["lasso on unit columns"].fillna(runs.lasso)
    medians = runs.groupby("family", sort=False)[["ours", *_RIVALS]].median()
    rows = (
        [name, f"{ours:.2g}", f"{rival:.2g}", f"{ours / rival:.2f}", verdict("1.2", ours <= 1.2 * rival)]
        for name, ours, rival in zip(medians.index, medians.ours, medians[_RIVALS].min(axis=1), strict=True)
    )
    table("Median error", ["family", "adaptive", "the better plain tool", "ratio", "target"], rows)
    wrong = runs.ours[runs.grade == RECOVERED] > 0.1
    row = ["Recovered, but over 10% off", f"{wrong.sum()} of {len(wrong)}", verdict("under 1%", wrong.mean() < 0.01)]
    table("The grade", ["answers", "measured", "target"], [row])


def timed(work: Callable[[], Any]) -> tuple[Any, float]:
    started = time.process_time()
    return work(), time.process_time() - started


def speed() -> Iterator[list[object]]:
    logging.getLogger("spgl1.spgl1").setLevel(logging.ERROR)
    for name, make in LARGE.items():
        A, b, x = make()
        A = for_spgl1(A) if isinstance(A, LinearOperator) else A
        (plain, _, _, info), seconds = timed(lambda: spgl1(A, b, iter_lim=1000, opt_tol=0, bp_tol=0, ls_tol=0))  # noqa: B023
        result, ours = timed(lambda: solve(A, b))  # noqa: B023
        ratio = ours / (1000 * seconds / info["niters"])
        errors = (f"{relative_error(found, x):.2g}" for found in (result.x, plain))
        yield [name, *errors, f"{ours:.1f} s", f"{ratio:.1f}×", verdict("5×", ratio <= 5)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--problems", type=int, default=15, help="problems a family")
    parser.add_argument("--first-seed", type=int, default=1000)
    parser.add_argument("--only", choices=["accuracy", "speed"])
    options = parser.parse_args()
    if options.only != "speed":
        accuracy(range(options.first_seed, options.first_seed + options.problems))
    if options.only != "accuracy":
        with threadpool_limits(1):
            header = ["A and N", "error", "SPGL1's", "time", "÷ SPGL1's 1,000 iterations", "target"]
            table("Operators and sparse matrices", header, speed())
    finish()


if __name__ == "__main__":
    main()
