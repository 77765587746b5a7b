"""Real signals: `fill_in` restores the missing samples of one.

`sss_core.signals.samples` has two real scans, `tooth` and `head_kspace`. The other modules here are private.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .filling import Filled, fill_in

__all__ = ["Filled", "fill_in"]


def __getattr__(name: str) -> Any:
    """Import `filling` on first use, so that the other modules here do not wait for SciPy's splines to load."""
    if name in __all__:
        return getattr(import_module(".filling", __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*globals(), *__all__]
