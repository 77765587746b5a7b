"""Sparse recovery: seeded problems, six solvers behind `solve`, and metrics.

What is exported here is the public API. The modules behind it are private.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .api import solve
    from .metrics import relative_error, soft_sparsity, spike_counts
    from .problems import Problem, make_problem
    from .result import Result, Step, Trace

__all__ = [
    "Problem",
    "Result",
    "Step",
    "Trace",
    "make_problem",
    "relative_error",
    "soft_sparsity",
    "solve",
    "spike_counts",
]


def __getattr__(name: str) -> Any:
    """Loaded on first use, so that a program can ask `host` to limit the threads before NumPy starts them."""
    if name in __all__:
        for home in ("api", "metrics", "problems", "result"):
            if hasattr(module := import_module(f".{home}", __name__), name):
                return getattr(module, name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*globals(), *__all__]
