"""One method at work on the playground's problem, and the track that it leaves."""

import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from sss_core import Problem, Result, Step, Trace
from sss_core.linalg.sensing import DenseSensing
from sss_core.solvers.sss_pipeline import misses_the_start, without_refit
from sss_core.solving import start

from ..ui.methods import LOOKS
from .own_solver.process import OwnSolver, Running
from .recording import Recorder, Recording

Report = Callable[[str, float, bool], None]


@dataclass(frozen=True)
class Track:
    result: Result
    recording: Recording
    told: dict[str, Any]
    blind_start: bool = False  # SSS only: A cannot see the all-ones start
    fault: str = ""  # a student's solver only: what went wrong, and where

    @property
    def nbytes(self) -> int:
        return self.recording.nbytes + 32 * len(self.result.x)


@dataclass
class Matrix:
    sensing: DenseSensing
    factor_seconds: float = 0.0

    @property
    def nbytes(self) -> int:
        return bytes_when_factorised(*self.sensing.shape)


def bytes_when_factorised(m: int, n: int) -> int:
    return 8 * (2 * m * n + m * m)


class Tracker:
    def __init__(self, method: str, told: dict[str, Any], matrix: Matrix, problem: Problem, expected: int) -> None:
        self._method, self._told, self._matrix, self._expected = method, told, matrix, expected
        self.recorder = Recorder(problem.x, expected)
        # Only SSS reuses the kept factorisation, and it is charged for it, so the times compare fairly.
        self._solving = start(matrix.sensing if method == "sss" else problem.A, problem.b, method, **told)

    def advance(self, report: Report, is_last: bool) -> Track | None:
        """One iteration. Returns the track once there are no more."""
        matrix, is_sss = self._matrix, self._method == "sss"
        if is_sss and not matrix.factor_seconds:
            report("Factorising A, once for this matrix", 0.0, matrix.sensing.shape[0] > 1200)
            started = time.perf_counter()
            _ = matrix.sensing.eigenbasis
            matrix.factor_seconds = time.perf_counter() - started
        if step := self._solving.advance():
            self.recorder.add(step)
            count = self.recorder.count
            report(f"{LOOKS[self._method].label}: iteration {count:,}", count / (self._expected or count + 30), False)
            return None
        result = self._solving.finish()
        if not is_sss:
            return Track(result, self.recorder.finish(result), self._told)
        result = replace(result, seconds=result.seconds + matrix.factor_seconds)
        return Track(result, self.recorder.finish(without_refit(result)), self._told, misses_the_start(matrix.sensing))

    def so_far(self) -> Recording | None:
        return self.recorder.so_far(self._solving.trace) if self.recorder.count else None

    def close(self) -> None:
        self._solving.close()


class OwnTracker:
    """A student's solver works beside the others, and is recorded once it has ended, so it cannot hold them up."""

    def __init__(self, solver: OwnSolver, problem: Problem, k: int) -> None:
        self._problem, self._offered = problem, {"k": k, "sigma": problem.sigma}
        self._running = Running(solver, problem.A, problem.b, k, problem.sigma)

    def advance(self, report: Report, is_last: bool) -> Track | None:
        if not is_last:
            return None
        report("Waiting for your solver", 0.5, False)
        if (answer := self._running.answer(wait=0.03)) is None:
            return None
        problem, recorder = self._problem, Recorder(self._problem.x, 0)
        estimates = answer.estimates.reshape(-1, len(problem.x))
        residuals = np.sum((estimates @ problem.A.T - problem.b) ** 2, axis=1)
        for x, residual in zip(estimates, residuals, strict=True):
            recorder.add(Step(x, residual))
        x = estimates[-1].copy() if len(estimates) else np.zeros(len(problem.x))
        trace = Trace(residuals, rho=np.count_nonzero(estimates, axis=1))
        result = Result(
            x, np.flatnonzero(x), not answer.fault, answer.fault or "it ended", trace, "own", answer.seconds
        )
        told = {name: self._offered[name] for name in answer.told}
        return Track(result, recorder.finish(result), told, fault=answer.fault)

    def so_far(self) -> None:
        return None

    def close(self) -> None:
        self._running.close()
