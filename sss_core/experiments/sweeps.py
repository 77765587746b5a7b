"""The sweeps: the paper's at its stated sizes, and ours."""

from dataclasses import dataclass, replace
from itertools import product
from typing import NamedTuple

from .trials import Contender, Trial, trial_seed

PAPER_TRIALS = 50
NOISY_SIGMA = 0.1  # the paper's σ² = 0.01
TOLD_KS = (5, 10, 15, 20, 30, 50, 100, 200, 300, 400)
PHASE_METHODS = ("adaptive", "bp", "cosamp", "omp", "sss_refit")

_SSS = (Contender("sss"), Contender("sss_refit"))


class Cell(NamedTuple):
    n: int
    k: int
    m: int
    sigma: float = 0.0
    matrix: str = "gaussian"
    amplitudes: str = "sign"


@dataclass(frozen=True)
class Sweep:
    name: str
    cells: tuple[Cell, ...]
    contenders: tuple[Contender, ...]
    repeats: int
    base_seed: int = 0

    def __len__(self) -> int:
        return len(self.cells) * self.repeats

    def trials(self) -> list[Trial]:
        """List every cell once before any is repeated, so that a sweep stopped early still covers its grid."""
        return [
            Trial(*cell, repeat, trial_seed(self.base_seed, cell.n, cell.k, cell.m, repeat), self.contenders)
            for repeat, cell in product(range(self.repeats), self.cells)
        ]


def phase_sweep(
    n: int = 200,
    repeats: int = 20,
    matrix: str = "gaussian",
    amplitudes: str = "gaussian",
    sigma: float = 0.0,
    coarse: bool = False,
    methods: tuple[str, ...] = PHASE_METHODS,
) -> Sweep:
    """A grid over M/N and K/M, each rounded to whole M and K."""
    measured_shares = (0.2, 0.35, 0.5, 0.65, 0.8) if coarse else [tenths / 10 for tenths in range(1, 10)]
    loads = [(step + 0.5) / 7 for step in range(7)] if coarse else [step / 20 for step in range(1, 20)]
    ms = [round(share * n) for share in measured_shares]
    cells = (Cell(n, max(1, round(load * m)), m, sigma, matrix, amplitudes) for m, load in product(ms, loads))
    return Sweep(f"phase_{amplitudes}", tuple(dict.fromkeys(cells)), tuple(map(Contender, methods)), repeats)


def all_sweeps(quick: bool = False) -> dict[str, Sweep]:
    grid = (Cell(1000, k, m) for k, m in product(range(5, 26, 5), range(600, 901, 100)))
    beyond = (
        Cell(1000, 20, 600, amplitudes="gaussian"),
        Cell(1000, 100, 500),
        Cell(1000, 20, 600, matrix="dct"),
    )
    cosamps = (Contender(name, k) for name, k in product(("cosamp", "cosamp_published"), TOLD_KS))
    unknown_k = (*cosamps, *_SSS, Contender("adaptive"))
    paper = [
        Sweep("grid", tuple(grid), _SSS, PAPER_TRIALS),
        Sweep("noiseless", tuple(Cell(1000, 20, m) for m in range(500, 901, 100)), _SSS, PAPER_TRIALS),
        Sweep("noisy", tuple(Cell(1000, 20, m, NOISY_SIGMA) for m in range(300, 701, 100)), _SSS, PAPER_TRIALS),
        Sweep("beyond", beyond, (*_SSS, Contender("cosamp"), Contender("adaptive")), PAPER_TRIALS),
        Sweep("unknown_k", (Cell(1000, 20, 500, NOISY_SIGMA),), unknown_k, PAPER_TRIALS),
    ]
    if quick:
        sweeps = [replace(sweep, repeats=1 if sweep.name == "grid" else 2) for sweep in paper]
        sweeps += [phase_sweep(60, 1, amplitudes=kind, coarse=True) for kind in ("gaussian", "sign")]
    else:
        sweeps = [*paper, phase_sweep(), phase_sweep(amplitudes="sign")]
    return {sweep.name: sweep for sweep in sweeps}
