"""How often the grade names a fault that was planted in b, and how often it names one in data that has none."""

import argparse
from collections.abc import Callable, Iterator

import numpy as np
from numpy.random import Generator
from threadpoolctl import threadpool_limits

from sss_core.linalg.arrays import Array
from sss_core.trust import solve_and_assess
from sss_core.trust.causes import CLIPPING, OFFSET, OUTLIERS

from .ablation_problems import Task, family_tasks
from .reporting import finish, table

# Faults are planted in these families, whose x is sparse and whose A has no constant column to absorb an offset.
_PLANTED_IN = ("gaussian", "masks", "blur", "correlated", "wavelets", "plain regression", "breast cancer", "genes")
# These families have real outliers or clipping of their own.
_NOT_CLEAN = ("heavy tails", "clipped")


def _with_offset(random: Generator, b: Array) -> Array:
    return b + random.uniform(0.3, 3) * b.std()


def _with_outliers(random: Generator, b: Array) -> Array:
    rows = random.permutation(len(b))[: random.integers(1, 5)]
    spoiled = b.copy()
    spoiled[rows] += random.choice([-1, 1], len(rows)) * random.uniform(2, 10, len(rows)) * b.std()
    return spoiled


def _clipped(random: Generator, b: Array) -> Array:
    return np.minimum(b, np.quantile(b, random.uniform(0.75, 0.93)))


FAULTS: dict[str, Callable[[Generator, Array], Array]] = {
    OFFSET: _with_offset,
    OUTLIERS: _with_outliers,
    CLIPPING: _clipped,
}


def cases(seeds: range) -> Iterator[tuple[str, Task]]:
    """Yield each problem with the fault that was planted in it, or with "none"."""
    for seed in seeds:
        random = np.random.default_rng(seed)
        for task in family_tasks(seed):
            if task.family not in _NOT_CLEAN:
                yield "none", task
            if task.family in _PLANTED_IN:
                for fault, plant in FAULTS.items():
                    yield fault, task._replace(b=plant(random, task.b))


def rows(seeds: range) -> Iterator[list[object]]:
    named: dict[str, list[set[str]]] = {fault: [] for fault in (*FAULTS, "none")}
    for fault, task in cases(seeds):
        named[fault].append({cause.kind for cause in solve_and_assess(task.A, task.b, **task.options).causes})
    for fault, answers in named.items():
        right, nothing = answers.count({fault}), answers.count(set())
        yield [fault, len(answers), right, nothing, len(answers) - right - nothing]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--problems", type=int, default=6, help="problems a family")
    parser.add_argument("--first-seed", type=int, default=1000)
    options = parser.parse_args()
    header = ["planted", "problems", "named it", "named nothing", "named something else"]
    with threadpool_limits(1):
        table("Causes", header, rows(range(options.first_seed, options.first_seed + options.problems)))
    finish()


if __name__ == "__main__":
    main()
