"""The paper's claims, in our words, each beside a measurement and a verdict computed from it."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

import numpy as np
import pandas as pd

from ..metrics import soft_sparsity
from ..problems import make_signal
from ..signals.sparsity import noisy_example
from ..solvers import sss
from . import variations
from .phase import wilson_interval

HOLDS, IN_PART, FAILS = "holds", "holds in part", "does not hold"

OUR_CHOICES = (
    "The paper does not state the η schedule, the scale of A, the heights of the spikes or how ρ is rounded, "
    "and SSS is sensitive to all four. We use η from 1 to 3e6 with ε = 0.01, N(0, 1) entries, spikes of ±1, "
    "and ρ rounded up. With noise we stop at ‖Ac − b‖² ≤ Mσ², and the comparison with CoSaMP uses σ² = 0.01. "
    "The cost is taken over the support of c. Other choices, the author's among them, may give other figures."
)

Tables = Mapping[str, pd.DataFrame]


class Claim(NamedTuple):
    claim: str
    measured: str
    verdict: str


def check_claims(tables: Tables) -> list[Claim]:
    checks: tuple[Callable[[Tables], Claim], ...] = (
        _finds_every_spike,
        _ratio_in_range,
        _works_with_noise,
        _saw_tooth,
        _cost_never_rises,
        _rho_counts_the_support,
        _needs_no_assumptions,
        _cosamp_needs_k,
        _cosamp_ratio_above_ten,
        _sparsity_is_robust,
        _hessian_is_positive,
        _own_scale_is_better,
        _zeros_come_back,
    )
    return [check(tables) for check in checks]


def refit_shares(refits: pd.DataFrame) -> str:
    """Say how many of the spikes in these rows SSS found, and how many our refit added."""
    found, added = refits.found.sum(), refits.added.sum()
    return f"of the {found:,} spikes that the refit found, {found - added:,} were SSS's and it added {added:,}"


def _grade(share: float, in_part_from: float = 0.5) -> str:
    """A claim holds when it is true in 97% of the cases."""
    return HOLDS if share >= 0.97 else IN_PART if share >= in_part_from else FAILS


def _count(outcomes: pd.Series) -> str:
    low, high = wilson_interval(outcomes.sum(), len(outcomes))
    return f"{outcomes.sum():,} of {len(outcomes):,} runs (95% interval {low:.1%} to {high:.1%})"


def _rows(tables: Tables, name: str, method: str = "sss") -> pd.DataFrame:
    return tables[name][tables[name].method == method]


def _finds_every_spike(tables: Tables) -> Claim:
    runs = _rows(tables, "grid")
    refits = _rows(tables, "grid", "sss_refit")
    return Claim(
        "Without noise, every spike is identified (K = 5…25, M = 600…900).",
        f"Every spike was selected in {_count(runs.missed == 0)}, along with a median of "
        f"{runs['false'].median():.0f} false entries. After our refit, {(refits.error < 1e-9).sum():,} were exact "
        f"to 1e-9; {refit_shares(refits)}.",
        _grade((runs.missed == 0).mean()),
    )


def _ratio_in_range(tables: Tables) -> Claim:
    medians = _rows(tables, "noiseless").groupby("m").s_ratio.median()
    return Claim(
        "Without noise, the median ŝ/s lies between 1.5 and 3 (K = 20, M = 500…900).",
        f"The medians run from {medians.min():.2f} to {medians.max():.2f}.",
        _grade(medians.between(1.5, 3).mean(), 0.2),
    )


def _works_with_noise(tables: Tables) -> Claim:
    runs = _rows(tables, "noisy")
    rates = (runs.missed == 0).groupby(runs.m).mean()
    return Claim(
        "SSS also reconstructs from noisy measurements (σ² = 0.01, M = 300…700).",
        f"Every spike was selected in {_count(runs.missed == 0)}; the lowest rate was {rates.min():.0%}, at "
        f"M = {rates.idxmin()}. The median error before any refit was {runs.error.median():.0%}.",
        _grade((runs.missed == 0).mean()),
    )


def _saw_tooth(tables: Tables) -> Claim:
    runs, cost = _rows(tables, "grid"), tables["sawtooth_trace"].cost
    toothed = (runs.cost_fall > 0) & (runs.cost_rises > 0.02)
    return Claim(
        "The cost falls overall, in a saw-tooth.",
        f"It ended below its start, with rises on over 2% of steps, in {_count(toothed)}. "
        f"At K = 15, M = 500 it went from {cost.iloc[0]:,.0f} to {cost.iloc[-1]:,.0f}.",
        _grade(toothed.mean()),
    )


def _cost_never_rises(tables: Tables) -> Claim:
    rises = _rows(tables, "grid").cost_rises
    return Claim(
        "The costs of successive iterates form a decreasing sequence.",
        f"The cost rose on a median of {rises.median():.0%} of steps, and at least once in {(rises > 0).sum():,} "
        f"of {len(rises):,} runs. The paper's argument fixes η and minimises "
        "exactly; the algorithm raises η and changes ρ.",
        _grade((rises == 0).mean()),
    )


def _rho_counts_the_support(tables: Tables) -> Claim:
    runs = _rows(tables, "grid")
    rho = runs.found + runs["false"]
    x, eta = make_signal(200, 200, 0, "gaussian"), 10.0
    gap = max(abs(1 + eta * (c := sss.scale(x, size, eta)) @ (c - x) - size) for size in range(1, 201))
    return Claim(
        "The equation for ρ identifies the size of the support.",
        f"The final ρ was a median {(rho / runs.k).median():.1f} times K. After Scale the equation was met by "
        f"each ρ from 1 to 200 that we tried (to {gap:.0e}), so it does not single out K.",
        _grade((rho / runs.k).between(0.5, 2).mean()),
    )


def _needs_no_assumptions(tables: Tables) -> Claim:
    runs, grid = _rows(tables, "beyond"), _rows(tables, "grid")
    cases = {
        "on the paper's grid": grid,
        "with Gaussian heights": runs[runs.amplitudes == "gaussian"],
        "at K = 100, M = 500": runs[runs.k == 100],
    }
    rates = {name: (case.missed == 0).mean() for name, case in cases.items()}
    listed = ", ".join(f"{rate:.1%} of runs {name}" for name, rate in rates.items())
    return Claim(
        "SSS needs neither K nor any other assumption about a bounded sparse signal.",
        f"It is never told K. It selected every spike in {listed}.",
        _grade(float(np.mean([rate >= 0.9 for rate in rates.values()])), 0.01),
    )


def _cosamp_needs_k(tables: Tables) -> Claim:
    errors = _rows(tables, "unknown_k", "cosamp_published").groupby("told_k").error.median()
    right, ends = errors[20], errors.iloc[[0, -1]]
    return Claim(
        "CoSaMP depends heavily on the k that it is told.",
        f"As published, its median error was {right:.2%} at the true k, {ends.iloc[0]:.0%} at k = {ends.index[0]} and "
        f"{ends.iloc[1]:.1%} at k = {ends.index[1]}. For comparison, published SSS had "
        f"{_rows(tables, 'unknown_k').error.median():.0%}.",
        _grade((ends > 3 * right).mean()),
    )


def _cosamp_ratio_above_ten(tables: Tables) -> Claim:
    ratios, ours = (
        _rows(tables, "unknown_k", name).groupby("told_k").s_ratio.median() for name in ("cosamp_published", "cosamp")
    )
    far = ratios[ratios.index >= 100]
    listed = ", ".join(f"{ratio:.1f} at k = {k}" for k, ratio in far.items())
    return Claim(
        "With k far from the truth, CoSaMP's ŝ/s is consistently above 10.",
        f"For CoSaMP as Needell and Tropp published it, the median was {listed}. Our version, which merges "
        f"fewer than 3k columns where they exceed M, reached at most {ours.max():.1f}.",
        _grade((far > 10).mean(), 0.01),
    )


def _sparsity_is_robust(_: Tables) -> Claim:
    pairs = [noisy_example(0.07, seed) for seed in range(50)]
    before, after = np.array([[soft_sparsity(x) for x in pair] for pair in pairs]).T
    counts = np.median([[np.count_nonzero(x) for x in pair] for pair in pairs], axis=0)
    return Claim(
        "A little noise makes ‖x‖₀ jump from 300 to 500, while s(x) only moves from 190 to 210.",
        f"With Gaussian heights and σ = 0.07 (our choices), ‖x‖₀ went from {counts[0]:.0f} to {counts[1]:.0f} "
        f"and the median s(x) of 50 signals from {np.median(before):.0f} to {np.median(after):.0f}.",
        _grade(float(np.mean(after < 1.15 * before))),
    )


def _hessian_is_positive(_: Tables) -> Claim:
    def is_positive(x: np.ndarray) -> bool:
        hessian = np.diag(2 / x**2 + 2 / (x @ x)) - 4 * np.outer(x, x) / (x @ x) ** 2
        return bool(np.linalg.eigvalsh(hessian * np.outer(x, x))[0] > 1e-12)

    random = np.random.default_rng(0)
    shares = {n: np.mean([is_positive(random.uniform(0.01, 1, n)) for _ in range(100)]) for n in range(1, 11)}
    return Claim(
        "The Hessian of f is positive definite at every positive x.",
        f"It was at {np.mean([shares[n] for n in range(2, 11)]):.0%} of 900 random points with n = 2…10, and at "
        f"{shares[1]:.0%} of 100 with n = 1, where f is constant.",
        _grade(float(np.mean(list(shares.values())))),
    )


def _own_scale_is_better(tables: Tables) -> Claim:
    errors = tables["variations"].pivot(index=["k", "seed"], columns="variation", values="error")
    own, uniform = errors[variations.PUBLISHED], errors[variations.UNIFORM]
    few, many = variations.SPIKES
    return Claim(
        "Scaling each entry by itself works better than scaling all of them alike.",
        f"At the paper's K = {few}, M = {variations.M}, it had the smaller error in {_count(own[few] < uniform[few])}: "
        f"a median of {own[few].median():.0%} against {uniform[few].median():.0%}. Beyond the paper's range, at "
        f"K = {many}, the medians were {own[many].median():.0%} and {uniform[many].median():.0%}.",
        _grade((own[few] < uniform[few]).mean()),
    )


def _zeros_come_back(tables: Tables) -> Claim:
    table = tables["variations"]
    hidden, blank = (table[table.variation == name] for name in (variations.ZERO_ON_THE_SPIKES, variations.ALL_ZERO))
    return Claim(
        "Unlike with Frank–Wolfe, an entry that starts at zero can come back.",
        f"Started at zero on every spike and at one elsewhere, SSS selected all {hidden.k.max()} spikes in "
        f"{_count(hidden.missed == 0)}. Not every start will do: from zero everywhere it ended with a median of "
        f"{(blank.found + blank['false']).median():.0f} entries.",
        _grade((hidden.missed == 0).mean()),
    )
