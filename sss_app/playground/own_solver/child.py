"""Runs a student's solver in a child process, so that nothing it does can hang or end the app.

To start quickly it imports nothing of the app.
"""

import inspect
import os
import pickle
import runpy
import sys
import threading
import time
import traceback
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any, NoReturn

import numpy as np

MOST_ESTIMATES = 5000
_ARGUMENTS = ("k", "sigma")


class _Fault(Exception):
    pass


class _Attempt:
    def __init__(self, name: str, source: Path | bytes, problem: dict[str, Any], deliver: Callable[..., None]) -> None:
        self._name, self._source, self._problem, self._deliver = name, source, problem, deliver
        self._began = time.perf_counter()
        self._file = str(source) if isinstance(source, Path) else ""  # Where the lines that a fault names are.
        self._estimates: list[np.ndarray] = []
        self._told: list[str] = []
        self._ending = threading.Lock()

    def run(self, most_seconds: float) -> NoReturn:
        watchdog = threading.Timer(most_seconds, self._time_out, [most_seconds])
        watchdog.start()
        try:
            self._collect()
        except _Fault as fault:
            self._end(str(fault))
        except SyntaxError as error:
            self._end(f"{Path(error.filename or self._name).name}, line {error.lineno}: SyntaxError: {error.msg}")
        except BaseException as error:
            self._end(f"{self._place(traceback.extract_tb(error.__traceback__))}: {type(error).__name__}: {error}")
        self._end("")

    def _collect(self) -> None:
        problem = self._problem
        solve, n = self._solver(), problem["A"].shape[1]
        self._told = [name for name in _ARGUMENTS if name in inspect.signature(solve).parameters]
        self._began = time.perf_counter()
        estimates = solve(problem["A"], problem["b"], **{name: problem[name] for name in self._told})
        if not inspect.isgenerator(estimates):
            raise _Fault(f"{self._name}: it must yield its estimates of x, and not return them")
        for count, estimate in enumerate(estimates, 1):
            frames = traceback.extract_stack(estimates.gi_frame)
            place = f"{self._place(frames)}: estimate {count:,}"
            try:
                x = np.array(estimate)
            except ValueError:
                x = np.array(None)
            if x.dtype.kind not in "biuf":
                raise _Fault(f"{place} must be an array of real numbers, not {type(estimate).__name__}")
            if x.shape != (n,):
                raise _Fault(f"{place} has shape {x.shape}, but x has shape ({n},)")
            if not (is_usable := np.abs(x) < 1e100).all():
                raise _Fault(
                    f"{place} has {x[is_usable.argmin()]:.3g} at position {is_usable.argmin()}; is the step too long?"
                )
            if count > MOST_ESTIMATES:
                raise _Fault(f"{self._place(frames)}: stopped after {MOST_ESTIMATES:,} estimates; does the loop end?")
            self._estimates.append(x.astype(float))
        if not self._estimates:
            raise _Fault(f"{self._name}: it ended without yielding an estimate")

    def _solver(self) -> Callable[..., Any]:
        if isinstance(self._source, bytes):
            function = pickle.loads(self._source)
            code = getattr(getattr(function, "func", function), "__code__", None)
            self._file = code.co_filename if code else ""
            return function
        sys.path.insert(0, str(self._source.parent))
        names = runpy.run_path(self._file, run_name="own_solver")
        own = [v for v in names.values() if inspect.isgeneratorfunction(v) and v.__module__ == "own_solver"]
        solve = own[0] if len(own) == 1 and "solve" not in names else names.get("solve")
        if not inspect.isgeneratorfunction(solve):
            raise _Fault(f"{self._name}: it needs a function solve(A, b) or solve(A, b, k) that yields estimates of x")
        return solve

    def _place(self, frames: Iterable[traceback.FrameSummary]) -> str:
        lines = [frame.lineno for frame in frames if frame.filename == self._file]
        return f"{self._name}, line {lines[-1]}" if lines else self._name

    def _time_out(self, most_seconds: float) -> NoReturn:
        frames = traceback.extract_stack(sys._current_frames()[threading.main_thread().ident or 0])
        self._end(f"{self._place(frames)}: stopped after {most_seconds:g} s; does the loop end?")

    def _end(self, fault: str) -> NoReturn:
        with self._ending:
            seconds = time.perf_counter() - self._began
            sys.stdout.flush()
            self._deliver(np.array(self._estimates[:]), tuple(self._told), fault[:300], seconds)
            os._exit(0)  # also from the watchdog's thread, while the loop goes on in the main one


def main(
    name: str, source: Path | bytes, problem: dict[str, Any], most_seconds: float, deliver: Callable[..., None]
) -> NoReturn:
    """`deliver` gets the estimates, the names of what the solver was told, any fault, and the seconds taken."""
    _Attempt(name, source, problem, deliver).run(most_seconds)
