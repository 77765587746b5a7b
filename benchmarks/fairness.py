"""What our refit adds to SSS, beside a control without SSS; and our CoSaMP beside the published one."""

import argparse
from collections.abc import Iterator
from itertools import product

import numpy as np
from threadpoolctl import threadpool_limits

from sss_core import make_problem, relative_error, solve
from sss_core.linalg.inputs import as_sensing
from sss_core.metrics import EXACT_ERROR
from sss_core.solvers.cosamp import as_published
from sss_core.solvers.refit import refit, solve_and_refit
from sss_core.solving import Solving

from .reporting import finish, table, verdict

_GRID = [(m, k) for m, k in product((200, 400, 600, 800), (10, 20, 40, 60, 100)) if k <= m / 5]


def refits(seeds: range) -> Iterator[list[object]]:
    exact, spikes, added = [], 0, 0
    for (m, k), amplitudes, seed in product(_GRID, ("sign", "gaussian"), seeds):
        p = make_problem(1000, k, m, seed=seed + 1000 * (m + k), amplitudes=amplitudes)
        A = as_sensing(p.A)
        result = solve(A, p.b, "sss", normalize=False)
        assert result.x_before_refit is not None and result.x_best is not None
        control = solve_and_refit(A, p.b, solve_and_refit(A, p.b, np.zeros(1000)))
        answers = (refit(A, p.b, result.x_before_refit), refit(A, p.b, result.x_best), result.x, control)
        exact.append([relative_error(x, p.x) < EXACT_ERROR for x in answers])
        if exact[-1][2]:
            spikes, added = spikes + k, added + len(result.added_by_refit)
    last, best, ours, without_sss = np.mean(exact, axis=0)
    yield ["least squares on SSS's last iterate", f"{last:.0%}", ""]
    yield ["on its best iterate", f"{best:.0%}", ""]
    yield [f"our refit, which added {added / spikes:.1%} of the spikes", f"{ours:.0%}", verdict("75%", ours >= 0.75)]
    yield ["the control: two Solves and refits from zero, with no SSS", f"{without_sss:.0%}", ""]


def cosamps(seeds: range) -> Iterator[list[object]]:
    exact = []
    for p in (make_problem(1000, 56, 200, seed=seed, amplitudes="gaussian") for seed in seeds):
        results = (solve(p.A, p.b, "cosamp", k=56), Solving(as_published(p.A, p.b, 56, 200)).finish())
        exact.append([relative_error(result.x, p.x) < EXACT_ERROR for result in results])
    ours, published = np.mean(exact, axis=0)
    yield ["ours", f"{ours:.0%}", verdict("70%", ours >= 0.7)]
    yield ["as published", f"{published:.0%}", ""]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--problems", type=int, default=10, help="problems a cell of the grid")
    parser.add_argument("--first-seed", type=int, default=0)
    options = parser.parse_args()
    first, header = options.first_seed, ["answer", "exact", "target"]
    with threadpool_limits(1):
        table("The refit", header, refits(range(first, first + options.problems)))
        table("CoSaMP at M = 200, K = 56", header, cosamps(range(first, first + 200)))
    finish()


if __name__ == "__main__":
    main()
