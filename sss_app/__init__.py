"""The Streamlit app and the `sss` command. Its one public function is `show`, which puts any view in a notebook."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .notebook import show

__all__ = ["show"]


def __getattr__(name: str) -> Any:
    """Import `show` on first use, so that the command and the workers do not wait for Streamlit to load."""
    if name in __all__:
        return import_module(".notebook", __name__).show
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*globals(), *__all__]
