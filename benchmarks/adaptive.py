"""The adaptive solver against the baselines: recovery, noise, speed and growth."""

import argparse
import tracemalloc
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

import numpy as np
from spgl1 import spgl1
from threadpoolctl import threadpool_limits

from sss_core import Problem, make_problem, relative_error, solve
from sss_core.linalg.eigenbasis import factorise
from sss_core.linalg.inputs import as_sensing
from sss_core.metrics import EXACT_ERROR
from sss_core.problems import make_signal
from sss_core.signals.measuring import measure_signal

from .reporting import finish, side_by_side, table, verdict

Row = list[object]


def correlated_problem(seed: int) -> Problem:
    problem = make_problem(500, 20, 200, seed=seed, amplitudes="gaussian")
    A = problem.A.copy()
    for j in range(1, A.shape[1]):
        A[:, j] = 0.9 * A[:, j - 1] + np.sqrt(1 - 0.9**2) * A[:, j]
    return replace(problem, A=A, b=A @ problem.x)


def recovery(seeds: range) -> Iterator[Row]:
    cases: dict[str, Callable[..., Problem]] = {
        "M = 500, K = 280, Gaussian": partial(make_problem, 1000, 280, 500, amplitudes="gaussian"),
        "M = 500, K = 210, ±1": partial(make_problem, 1000, 210, 500),
        "M = 250, K = 100, Gaussian": partial(make_problem, 1000, 100, 250, amplitudes="gaussian"),
        "N = 500, M = 200, K = 20, columns correlated 0.9": correlated_problem,
    }
    for name, make in cases.items():
        exact = np.zeros(4, dtype=int)
        for p in (make(seed=seed) for seed in seeds):
            k = len(np.flatnonzero(p.x))
            results = [solve(p.A, p.b), solve(p.A, p.b, "cosamp", k=k), solve(p.A, p.b, "omp", k=k)]
            exact += [relative_error(r.x, p.x) < EXACT_ERROR for r in (*results, solve(p.A, p.b, "bp"))]
        yield [
            name,
            *(f"{count}/{len(seeds)}" for count in exact),
            verdict("90%", exact[0] >= 0.9 * len(seeds)),
        ]


def noise(seeds: range) -> Iterator[Row]:
    for amplitudes in ("sign", "gaussian"):
        for sigma in (0.1, 1.0):
            over_cosamp, over_oracle = [], []
            for m in range(300, 701, 100):
                errors = []
                for p in (make_problem(1000, 20, m, sigma, seed + 1000 * m, amplitudes=amplitudes) for seed in seeds):
                    oracle = as_sensing(p.A).least_squares(np.flatnonzero(p.x), p.b)
                    estimates = (solve(p.A, p.b).x, solve(p.A, p.b, "cosamp", k=20).x, oracle)
                    errors.append([relative_error(x, p.x) for x in estimates])
                adaptive, cosamp, best = np.median(errors, axis=0)
                over_cosamp.append(adaptive / cosamp)
                over_oracle.append(adaptive / best)
            met = max(over_cosamp) <= 1 + 1e-9 and (amplitudes != "sign" or max(over_oracle) <= 1.1)
            ratios = (" ".join(f"{ratio:.3f}" for ratio in row) for row in (over_cosamp, over_oracle))
            target = "≤ 1 and ≤ 1.1" if amplitudes == "sign" else "≤ 1"
            yield ["±1" if amplitudes == "sign" else "Gaussian", sigma, *ratios, verdict(target, met)]


def quickest_spgl1(p: Problem) -> Callable[[], object]:
    """SPGL1 stopped at the first iteration that is within 1e-3, which only the truth can tell it."""

    def run(iterations: int) -> np.ndarray:
        return spgl1(p.A, p.b, iter_lim=iterations, opt_tol=1e-9, bp_tol=1e-9)[0]

    too_few, enough = 1, 1024
    while enough - too_few > 1:
        middle = (too_few + enough) // 2
        too_few, enough = (too_few, middle) if relative_error(run(middle), p.x) < 1e-3 else (middle, enough)
    return partial(run, enough)


def speed(seeds: range) -> Iterator[Row]:
    for amplitudes in ("gaussian", "sign"):
        times = []
        for p in (make_problem(1000, 100, 500, seed=seed, amplitudes=amplitudes) for seed in seeds):
            k_for_cosamp = (partial(solve, p.A, p.b, method, k=100) for method in ("cosamp", "omp"))
            times.append(side_by_side(partial(solve, p.A, p.b), quickest_spgl1(p), *k_for_cosamp, repeats=3))
        adaptive, *others = np.median(times, axis=0)
        ratios = (f"{other / adaptive:.2f}×" for other in others)
        name = "±1" if amplitudes == "sign" else "Gaussian"
        yield [name, f"{1e3 * adaptive:.0f} ms", *ratios, verdict("2×", others[0] >= 2 * adaptive)]


def peak_bytes(work: Callable[[], object]) -> int:
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


Pair = tuple[Callable[[], object], Callable[[], object]]


def dense_pair(n: int) -> Pair:
    p = make_problem(n, n // 10, n // 2, amplitudes="gaussian")
    return partial(solve, p.A, p.b), partial(factorise, p.A)


def operator_pair(n: int) -> Pair:
    measured = measure_signal(make_signal(n, n // 20, 0, "gaussian"), n // 4, "identity")

    def transforms() -> None:
        for _ in range(10):
            measured.A @ measured.A.rmatvec(measured.b)

    return partial(solve, measured.A, measured.b), transforms


def growth() -> Iterator[Row]:
    for name, small, large in [
        ("dense, 500 × 1,000 → 1,581 × 3,162, against the factorisation", dense_pair(1000), dense_pair(3162)),
        (
            "operator, N = 65,536 → 655,360, against the transform",
            operator_pair(65_536),
            operator_pair(655_360),
        ),
    ]:
        times = side_by_side(*small, *large)
        memory = [peak_bytes(work) for work in (*small, *large)]
        for what, (solver, reference, solver_large, reference_large) in (("time", times), ("memory", memory)):
            ours, theirs = solver_large / solver, reference_large / reference
            yield [name, what, f"{ours:.2f}×", f"{theirs:.2f}×", verdict("no faster", ours <= theirs)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--problems", type=int, default=50, help="problems a cell")
    parser.add_argument("--first-seed", type=int, default=50_000)
    parser.add_argument("--only", choices=["recovery", "noise", "speed", "growth"])
    arguments = parser.parse_args()
    seeds = range(arguments.first_seed, arguments.first_seed + arguments.problems)
    sections = {
        "recovery": (["case", "adaptive", "CoSaMP (told K)", "OMP (told K)", "ℓ1"], recovery(seeds)),
        "noise": (
            ["amplitudes", "σ", "÷ CoSaMP, M = 300…700", "÷ least squares on the support"],
            noise(seeds),
        ),
        "speed": (["amplitudes", "adaptive", "SPGL1 to 1e-3", "CoSaMP", "OMP"], speed(seeds)),
        "growth": (["case", "of", "adaptive grows", "reference grows"], growth()),
    }
    with threadpool_limits(1):
        for name, (header, rows) in sections.items():
            if arguments.only in (None, name):
                table(name.capitalize(), [*header, "target"], rows)
    finish()


if __name__ == "__main__":
    main()
