"""What `print` shows of an object that holds arrays."""

from collections.abc import Mapping
from dataclasses import fields
from typing import Any


class Brief:
    """A mixin for a dataclass with `repr=False`, whose repr then gives arrays and long lists by their size alone."""

    def __repr__(self: Any) -> str:
        values = ((field.name, getattr(self, field.name)) for field in fields(self))
        shown = ", ".join(f"{name}={_brief(value)}" for name, value in values if value is not None)
        return f"{type(self).__name__}({shown})"


def _brief(value: Any) -> str:
    if shape := getattr(value, "shape", ()):
        return f"<{' × '.join(map(str, shape))} {getattr(value, 'dtype', type(value).__name__)}>"
    if isinstance(value, Mapping | list | tuple) and len(repr(value)) > 200:
        return f"<{len(value)} items>"
    return f"{value:.4g}" if isinstance(value, float) else repr(value)
