"""Whether a true hint ever makes the answer worse: `groups`, `nonnegative`, `weights` and `sigma`."""

import argparse
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from scipy.sparse.linalg import aslinearoperator
from threadpoolctl import threadpool_limits

from sss_core import relative_error, solve
from sss_core.linalg.arrays import Array
from sss_core.metrics import EXACT_ERROR
from sss_core.signals.measuring import measure_signal

from .families import blur_matrix
from .reporting import finish, table, verdict

# An error has changed if it has grown or shrunk by more than this factor.
_CHANGED = 1.1
# Above this error an answer is useless, and it does not matter by how much.
_USELESS = 0.7


class Hinted(NamedTuple):
    A: Any
    b: Array
    x: Array
    hint: dict[str, Any]


Family = Callable[[int], Hinted]


def _matrix(kind: str, m: int, n: int, random: np.random.Generator) -> Any:
    if kind == "operator":
        return measure_signal(np.zeros(n), m, "identity", seed=int(random.integers(2**31))).A
    if kind == "blur":
        return blur_matrix(n, 1.5)[:: n // m]
    A = random.standard_normal((m, n))
    if kind == "correlated":  # Each run of eight columns shares 70% of its variance.
        return 0.3**0.5 * A + 0.7**0.5 * np.repeat(random.standard_normal((m, n // 8)), 8, axis=1)
    return {"gaussian": A, "0/1": 1.0 * (A > 0), "complex": A + 1j * random.standard_normal((m, n))}[kind]


def _noisy(clean: Array, noise: float | Array, random: np.random.Generator) -> Array:
    return clean + noise * clean.std() * random.standard_normal(len(clean))


def blocks(
    seed: int,
    m: int = 100,
    noise: float = 0.01,
    *,
    n: int = 256,
    size: int | None = 8,
    used: int = 4,
    fill: float = 1.0,
    decades: float = 0.0,
    matrix: str = "gaussian",
) -> Hinted:
    """x is non-zero in the share `fill` of `used` groups, whose scales span `decades`. With no `size`, theirs vary."""
    random = np.random.default_rng(seed)
    groups = np.arange(n) // size if size else np.repeat(np.arange(n), random.integers(2, 17, n))[:n]
    x = np.zeros(n, complex if matrix == "complex" else float)
    for group, scale in zip(random.permutation(groups.max() + 1), np.logspace(0, -decades, used), strict=False):
        members = random.permutation(np.flatnonzero(groups == group))
        members = members[: max(round(fill * len(members)), 1)]
        x[members] = scale * random.standard_normal(len(members))
    if matrix == "complex":
        x *= np.exp(2j * np.pi * random.random(n))
    A = _matrix(matrix, m, n, random)
    return Hinted(A, _noisy(A @ x, noise, random), x, {"groups": groups})


def bands(seed: int, m: int, noise: float, n: int = 256, matrix: str = "gaussian", decay: float = 0.0) -> Hinted:
    """Each group is twice as large as the last, with smaller entries. With no `decay`, each has as many spikes."""
    random = np.random.default_rng(seed)
    groups = np.searchsorted(n // 2 ** np.arange(4, 0, -1), np.arange(n), side="right")
    x = np.zeros(n)
    for group in range(5):
        members = random.permutation(np.flatnonzero(groups == group))[: n if decay else n // 40]
        x[members] = 0.5**group * random.standard_normal(len(members)) * np.arange(1, len(members) + 1) ** -decay
    A = _matrix(matrix, m, n, random)
    return Hinted(A, _noisy(A @ x, noise, random), x, {"groups": groups})


def positive(seed: int, m: int, noise: float, k: int = 16, matrix: str = "gaussian", decay: float = 0.0) -> Hinted:
    random, n = np.random.default_rng(seed), 1024 if matrix == "operator" else 256
    x = np.zeros(n)
    x[random.permutation(n)[:k]] = np.arange(1, k + 1) ** -decay if decay else np.abs(random.standard_normal(k))
    A = _matrix(matrix, m, n, random)
    return Hinted(A, _noisy(A @ x, noise, random), x, {"nonnegative": True})


def uneven(seed: int, clean: Family, noise: float, decades: float, precise: int = 0) -> Hinted:
    """The rows' noise falls from `noise` by `decades`: evenly, or else on just the `precise` first rows."""
    A, b, x, _ = clean(seed)
    falls = np.arange(len(b)) < precise if precise else np.linspace(0, 1, len(b))
    levels = noise * 10.0 ** (-decades * falls)
    return Hinted(A, _noisy(b, levels, np.random.default_rng([seed, 1])), x, {"weights": levels**-2})


_SPIKES = partial(blocks, m=70, noise=0, size=1, used=16)
_COMPRESSIBLE = partial(positive, m=100, noise=0, k=256, decay=1.2)
_OPERATOR = partial(blocks, m=160, noise=0, n=512, size=1, used=25, matrix="operator")
GROUPS: dict[str, Family] = {
    "no noise": partial(blocks, noise=0),
    "no noise, M = 50": partial(blocks, m=50, noise=0),
    "0.1% noise": partial(blocks, noise=0.001),
    "M = 56": partial(blocks, m=56),
    "10% noise": partial(blocks, noise=0.1),
    "10% noise, M = 64": partial(blocks, m=64, noise=0.1),
    "50% noise, M = 160": partial(blocks, m=160, noise=0.5),
    "20% noise, M = 400": partial(blocks, m=400, noise=0.2),
    "half-filled blocks": partial(blocks, used=6, fill=0.5),
    "one entry a block": partial(blocks, used=12, fill=0.1, noise=0.05),
    "unequal groups": partial(blocks, size=None, m=80, noise=0.03),
    "pairs": partial(blocks, size=2, used=12, noise=0.05),
    "scales over two decades": partial(blocks, decades=2),
    "2 of 8 large groups": partial(blocks, size=32, used=2, m=128),
    "those, a decade apart": partial(blocks, size=32, used=2, m=128, decades=1),
    "spikes in all of 4 groups": partial(blocks, size=64, fill=0.05),
    "complex": partial(blocks, m=64, matrix="complex"),
    "0/1 matrix": partial(blocks, m=80, matrix="0/1"),
    "correlated columns, 5% noise": partial(blocks, noise=0.05, matrix="correlated"),
    "blur": partial(blocks, m=128, matrix="blur"),
    "operator": partial(blocks, m=256, n=1024, size=16, used=6, matrix="operator"),
    "sparse bands": partial(bands, m=100, noise=0.003),
    "those, with an operator": partial(bands, m=400, noise=0.003, n=1024, matrix="operator"),
    "compressible bands": partial(bands, m=100, noise=0.003, decay=0.7),
}
OTHER_HINTS: dict[str, Family] = {
    "x ≥ 0, no noise, M = 38": partial(positive, m=38, noise=0),
    "x ≥ 0, no noise, M = 44": partial(positive, m=44, noise=0),
    "x ≥ 0, 1% noise": partial(positive, m=80, noise=0.01),
    "x ≥ 0, 10% noise": partial(positive, m=80, noise=0.1),
    "x ≥ 0, 40% noise": partial(positive, m=128, noise=0.4),
    "x ≥ 0, compressible": partial(positive, m=100, noise=0.001, k=256, decay=1.2),
    "x ≥ 0, dense, tall": partial(positive, m=400, noise=0.05, k=256),
    "x ≥ 0, 0/1 matrix": partial(positive, m=80, noise=0.03, matrix="0/1"),
    "x ≥ 0, blur": partial(positive, m=128, noise=0.02, matrix="blur"),
    "x ≥ 0, operator": partial(positive, m=256, noise=0.05, k=40, matrix="operator"),
    "weights, noise over one decade": partial(uneven, clean=_SPIKES, noise=0.1, decades=1),
    "weights, over three decades": partial(uneven, clean=_SPIKES, noise=0.02, decades=3),
    "weights, 5 precise rows": partial(uneven, clean=_SPIKES, noise=0.02, decades=3, precise=5),
    "weights, 20 precise rows": partial(uneven, clean=_SPIKES, noise=0.02, decades=3, precise=20),
    "weights, compressible": partial(uneven, clean=_COMPRESSIBLE, noise=0.02, decades=3),
    "weights, operator": partial(uneven, clean=_OPERATOR, noise=0.1, decades=3),
}


def group_lasso_error(problem: Hinted) -> float:
    """Return the least error of the group lasso (Yuan and Lin, 2006), with λ chosen against the truth.

    At each λ the better of the answer and least squares on its groups counts.
    """
    groups, b = problem.hint["groups"], problem.b
    A = aslinearoperator(problem.A) @ np.eye(len(problem.x))
    if A.real.min() >= 0 and A.mean() > 0.25:  # A mean that all entries share would make the descent very slow.
        A, b = A - A.mean(axis=0), b - b.mean()
    step, weights, adjoint = np.linalg.norm(A, 2) ** -2, np.sqrt(np.bincount(groups)), A.conj().T

    def lengths(z: Array) -> Array:
        return np.sqrt(np.bincount(groups, np.abs(z) ** 2)) + 1e-300

    x, least = np.zeros_like(problem.x), 1.0
    for lam in np.max(lengths(adjoint @ b) / weights) * np.geomspace(0.7, 1e-5, 25):
        y, count = x, 0
        for _ in range(300):  # FISTA, with its momentum restarted when it points uphill.
            z = y - step * (adjoint @ (A @ y - b))
            new = z * np.maximum(1 - step * lam * weights / lengths(z), 0)[groups]
            count = 0 if np.vdot(y - new, new - x).real > 0 else count + 1
            is_done = np.abs(new - y).max() < 1e-3 * step * lam
            x, y = new, new + count / (count + 3) * (new - x)
            if is_done:
                break
        refit = x.copy()
        if 0 < np.count_nonzero(x) < len(b):
            refit[x != 0] = np.linalg.lstsq(A[:, x != 0], b)[0]
        least = min(least, relative_error(x, problem.x), relative_error(refit, problem.x))
    return least


def _typical(errors: Array) -> float:
    return float(np.exp(np.log(errors).mean()))


def _percent(error: float) -> str:
    if error < 1.01 * EXACT_ERROR:
        return "exact"
    return f"{100 * error:.2g}%" if error < 0.99 else f"{error:.0%}"


def row(name: str, hinted: list[float], *rivals: list[float]) -> list[object]:
    """Return the geometric mean of each list of errors, and how often the hint lost to and beat the first rival."""
    ours, *others = (np.maximum(errors, EXACT_ERROR) for errors in (hinted, *rivals))
    ratios = np.minimum(ours, _USELESS) / np.minimum(others[0], _USELESS)
    means = [_typical(errors) for errors in (ours, *others)]
    return [
        name,
        *map(_percent, means),
        f"{np.sum(ratios > _CHANGED)}, {np.sum(ratios < 1 / _CHANGED)}",
        verdict("no worse", min(means[0], _USELESS) <= _CHANGED * min(means[1:])),
    ]


def _error(problem: Hinted, method: str = "adaptive", **options: Any) -> float:
    return relative_error(solve(problem.A, problem.b, method, **options).x, problem.x)


def adaptive_rows(families: dict[str, Family], seeds: range) -> Iterator[list[object]]:
    for name, family in families.items():
        problems = [family(seed) for seed in seeds]
        lasso = [[group_lasso_error(p) for p in problems]] if "groups" in problems[0].hint else []
        yield row(name, [_error(p, **p.hint) for p in problems], [_error(p) for p in problems], *lasso)


def sigma_rows(seeds: range) -> Iterator[list[object]]:
    """The adaptive solver takes no `sigma`, so these are the methods that may be told it."""
    for method in ("bp", "fista", "sss"):
        for noise in (0.01, 0.2):
            problems = [blocks(seed, noise=noise, size=1, used=12) for seed in seeds]
            told = [_error(p, method, sigma=noise * float(np.std(p.A @ p.x))) for p in problems]
            yield row(f"sigma, {method}, {noise:.0%} noise", told, [_error(p, method) for p in problems])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--problems", type=int, default=5, help="problems a family")
    parser.add_argument("--first-seed", type=int, default=8000)
    options = parser.parse_args()
    seeds = range(options.first_seed, options.first_seed + options.problems)
    ends = ["worse, better", "target"]
    with threadpool_limits(1):
        table("True groups", ["problem", "with", "without", "group lasso", *ends], adaptive_rows(GROUPS, seeds))
        table(
            "Other true hints",
            ["problem", "with", "without", *ends],
            [*adaptive_rows(OTHER_HINTS, seeds), *sigma_rows(seeds)],
        )
    finish()


if __name__ == "__main__":
    main()
