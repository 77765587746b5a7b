"""Timing and table printing that the benchmarks share."""

import os
import platform
import time
from collections.abc import Callable, Iterable, Sequence

import numpy as np

_missed: list[str] = []


def seconds(work: Callable[[], object]) -> float:
    started = time.perf_counter()
    work()
    return time.perf_counter() - started


def side_by_side(*works: Callable[[], object], repeats: int = 5) -> list[float]:
    """Return each function's median seconds. They run in turns, so that drift in the machine affects all alike."""
    for work in works:
        work()
    return np.median([[seconds(work) for work in works] for _ in range(repeats)], axis=0).tolist()


def verdict(target: str, met: bool) -> str:
    if not met:
        _missed.append(target)
    return f"{target}: {'met' if met else 'MISSED'}"


def table(title: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    print(f"\n### {title}\n\n| {' | '.join(header)} |\n|{'---|' * len(header)}", flush=True)
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)


def finish() -> None:
    """Print the hardware, and exit, with status 1 if a target was missed."""
    print(f"\n{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}")
    raise SystemExit(f"Missed: {'; '.join(_missed)}" if _missed else 0)
