"""Sparse recovery: seeded problems, six solvers behind `solve`, and metrics.

Start with `make_problem` and `solve`. The rest of the public API is in `sss_core.trust` (how far to trust an answer),
`sss_core.signals` (filling in a signal), `sss_core.imaging` (pictures, MRI and CT) and `sss_core.readers` (files).
docs/library.md is the guide. Whatever these packages do not export, and the docs do not name, is private.

Importing the library loads neither Streamlit nor Plotly.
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
