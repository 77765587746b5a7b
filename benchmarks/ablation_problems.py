"""The problems of the ablation: every benchmark family, the phase boundary, and the inputs that those lack."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from sss_core import make_problem
from sss_core.linalg.arrays import Array
from sss_core.problems import make_signal
from sss_core.signals.measuring import measure_signal
from sss_core.signals.samples import photograph

from .families import FAMILIES, blur_matrix, draw, spikes
from .field_families import FIELD_FAMILIES, draw_case
from .large_problems import LARGE
from .real_matrices import NOISES


class Task(NamedTuple):
    family: str
    A: Any
    b: Array
    x: Array
    options: dict[str, Any]


Drawn = tuple[Any, Array, Array, dict[str, Any]]  # A, b, x and the options of `solve`


def _spikes(n: int, k: int, m: int, amplitudes: str, seed: int, sigma: float = 0.0) -> Drawn:
    p = make_problem(n, k, m, sigma, seed, amplitudes=amplitudes)
    return p.A, p.b, p.x, {}


def _nonnegative_boundary(seed: int) -> Drawn:
    p = make_problem(200, 70, 100, seed=seed, amplitudes="gaussian")
    return p.A, p.A @ np.abs(p.x), np.abs(p.x), {"nonnegative": True}


def _complex_boundary(seed: int) -> Drawn:
    random = np.random.default_rng(seed)
    A = random.standard_normal((60, 120)) + 1j * random.standard_normal((60, 120))
    x = spikes(random, 120, 38) * np.exp(2j * np.pi * random.random(120))
    return A, A @ x, x, {}


def _dense_and_determined(seed: int) -> Drawn:
    """A dense x, with a square or a tall A, and with or without noise."""
    return _spikes(60, 60, (60, 75, 120)[seed % 3], "gaussian", seed, sigma=(0.0, 0.3)[seed % 2])


def _dense_under_blur(seed: int) -> Drawn:
    A, x = blur_matrix(120, 5)[::2], np.random.default_rng(seed).standard_normal(120)
    return A, A @ x, x, {}


def _local_columns(seed: int) -> Drawn:
    """A is the identity, so that no row predicts another."""
    x = make_signal(100, 25, seed, "gaussian")
    return np.eye(100), x + 0.1 * np.random.default_rng(seed).standard_normal(100), x, {}


def _column_of_totals(seed: int) -> Drawn:
    """The last column is the sum of the first ten, so an exact fit can use those ten in its place."""
    p = make_problem(200, 8, 100, seed=seed, amplitudes="gaussian")
    A, x = np.column_stack([p.A, p.A[:, :10].sum(axis=1)]), np.append(p.x, 1.0)
    return A, A @ x, x, {}


def _dense_on_few_rows(seed: int) -> Drawn:
    """Nothing can be recovered, but with so few rows a sparse x may fit b by chance."""
    return _spikes(100, 100, (8, 12, 20)[seed % 3], "gaussian", seed)


def _wrongly_nonnegative(seed: int) -> Drawn:
    p = make_problem(200, 10, 80, 0.01, seed)
    return p.A, p.b, p.x, {"nonnegative": True}


def _operator(seed: int) -> Drawn:
    """Spikes through a fast transform, from easy to beyond the boundary."""
    x = make_signal(1024, (40, 90, 130)[seed % 3], seed, "gaussian")
    measured = measure_signal(x, 300, "identity", seed=seed)
    return measured.A, measured.b + (0.0, 0.02)[seed % 2] * np.random.default_rng(seed).standard_normal(300), x, {}


def _picture_rows(with_groups: bool, seed: int) -> Drawn:
    """The wavelet coefficients of two rows of a photograph, through a fast transform."""
    first = np.random.default_rng(seed).integers(60, 510)
    signal = photograph(512).values[first : first + 2].ravel()
    measured = measure_signal(signal, (100, 200, 400)[seed % 3], "db4", seed=seed)
    options = {"groups": measured.basis.groups} if with_groups else {}
    return measured.A, measured.b, measured.basis.analyse(signal), options


# These lie near the phase boundary, where the whole solver begins to fail.
BOUNDARY: dict[str, Callable[[int], Drawn]] = {
    "boundary, Gaussian, M = 50": partial(_spikes, 200, 21, 50, "gaussian"),
    "boundary, Gaussian, M = 100": partial(_spikes, 200, 56, 100, "gaussian"),
    "boundary, Gaussian, M = 150": partial(_spikes, 200, 108, 150, "gaussian"),
    "boundary, ±1, M = 50": partial(_spikes, 200, 14, 50, "sign"),
    "boundary, ±1, M = 100": partial(_spikes, 200, 44, 100, "sign"),
    "boundary, ±1, M = 150": partial(_spikes, 200, 105, 150, "sign"),
    "boundary, Gaussian, N = 1000": partial(_spikes, 1000, 280, 500, "gaussian"),
    "boundary, ±1, N = 1000": partial(_spikes, 1000, 210, 500, "sign"),
    "boundary, N = 12": partial(_spikes, 12, 3, 5, "gaussian"),
    "boundary, x ≥ 0": _nonnegative_boundary,
    "boundary, complex": _complex_boundary,
}
OTHERS: dict[str, Callable[[int], Drawn]] = {
    "noisy ±1": partial(_spikes, 1000, 20, 400, "sign", sigma=1.0),
    "noisy Gaussian": partial(_spikes, 1000, 20, 400, "gaussian", sigma=0.1),
    "dense, M ≥ N": _dense_and_determined,
    "dense, blurred": _dense_under_blur,
    "local columns": _local_columns,
    "column of totals": _column_of_totals,
    "dense, few rows": _dense_on_few_rows,
    "wrongly x ≥ 0": _wrongly_nonnegative,
    "operator": _operator,
    "picture rows": partial(_picture_rows, False),
    "picture rows, groups": partial(_picture_rows, True),
}


def family_tasks(seed: int) -> Iterator[Task]:
    """Yield one problem of each benchmark family."""
    for family in FAMILIES:
        p = draw(family, NOISES[seed % len(NOISES)], seed)
        yield Task(family, p.A, p.b, p.x, {})
    for family in FIELD_FAMILIES:
        A, b, x, nonnegative = draw_case(family, seed)
        yield Task(family, A, b, x, {"nonnegative": nonnegative})


def all_tasks(seeds: range) -> Iterator[Task]:
    # This problem spends the whole budget. It has no seed, so it is solved once.
    yield Task("tomography", *LARGE["tomography, 4,096"](), {})
    for seed in seeds:
        yield from family_tasks(seed)
        for family, make in (BOUNDARY | OTHERS).items():
            yield Task(family, *make(seed))
