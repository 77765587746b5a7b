"""Run one method on the playground's problem, an iteration at a time, and record what it does."""

import time
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from sss_core import Problem, Result, Step, Trace
from sss_core.linalg.sensing import DenseSensing
from sss_core.solvers.sss_pipeline import misses_the_start, without_refit
from sss_core.solving import start

from ..server.jobs import OnUpdate, Update
from ..ui.methods import LOOKS
from .own_solver.process import OwnSolver, Running
from .recording import Recorder, Recording


@dataclass(frozen=True)
class MethodRun:
    """One method's result on one problem, with the recording that the player shows."""

    result: Result
    recording: Recording
    options: dict[str, Any]
    blind_start: bool = False  # For SSS: whether A maps its all-ones starting point to zero.
    fault: str = ""  # For a student's solver: what went wrong, and where.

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


class MethodRunner:
    def __init__(self, method: str, options: dict[str, Any], matrix: Matrix, problem: Problem, expected: int) -> None:
        self._method, self._options, self._matrix, self._expected = method, options, matrix, expected
        self.recorder = Recorder(problem.x, expected)
        # Only SSS reuses the cached factorisation. Its time includes making that, so the times compare fairly.
        self._solving = start(matrix.sensing if method == "sss" else problem.A, problem.b, method, **options)

    def advance(self, report: OnUpdate, is_last: bool) -> MethodRun | None:
        """Do one iteration and return None, or return the finished run if no iteration is left."""
        matrix, is_sss = self._matrix, self._method == "sss"
        if is_sss and not matrix.factor_seconds:
            report(Update("Factorising A, once for this matrix", precedes_long_step=matrix.sensing.shape[0] > 1200))
            started = time.perf_counter()
            _ = matrix.sensing.eigenbasis
            matrix.factor_seconds = time.perf_counter() - started
        if step := self._solving.advance():
            self.recorder.add(step)
            count = self.recorder.count
            report(Update(f"{LOOKS[self._method].label}: iteration {count:,}", count / (self._expected or count + 30)))
            return None
        result = self._solving.finish()
        if not is_sss:
            return MethodRun(result, self.recorder.finish(result), self._options)
        result = replace(result, seconds=result.seconds + matrix.factor_seconds)
        return MethodRun(
            result, self.recorder.finish(without_refit(result)), self._options, misses_the_start(matrix.sensing)
        )

    def so_far(self) -> Recording | None:
        return self.recorder.so_far(self._solving.trace) if self.recorder.count else None

    def close(self) -> None:
        self._solving.close()


class OwnSolverRunner:
    """Runs a student's solver in its own process. It is waited for only after the other methods have finished."""

    def __init__(self, solver: OwnSolver, problem: Problem, k: int) -> None:
        self._problem, self._offered = problem, {"k": k, "sigma": problem.sigma}
        self._running = Running(solver, problem.A, problem.b, k, problem.sigma)

    def advance(self, report: OnUpdate, is_last: bool) -> MethodRun | None:
        if not is_last:
            return None
        report(Update("Waiting for your solver", 0.5))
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
        options = {name: self._offered[name] for name in answer.options}
        return MethodRun(result, recorder.finish(result), options, fault=answer.fault)

    def so_far(self) -> None:
        return None

    def close(self) -> None:
        self._running.close()
