"""What a page's link may hold. One table serves the page's controls, a slide of it, and a preview."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from typing import Any

# Maps each parameter of a link to its default and its parser. A parser raises a ValueError saying what the text must
# be.
Controls = Mapping[str, tuple[Any, Callable[[str], Any]]]


@dataclass(frozen=True)
class Within:
    least: int
    most: int

    @property
    def ends(self) -> tuple[int, int]:
        return self.least, self.most

    def __call__(self, text: str) -> int:
        if not (text.isdecimal() and len(text) < 10 and self.least <= int(text) <= self.most):
            raise ValueError(f"a whole number from {self.least} to {self.most}")
        return int(text)


def among(names: Collection[str]) -> Callable[[str], str]:
    def parse(text: str) -> str:
        if text not in names:
            raise ValueError(f"one of {', '.join(names)}")
        return text

    return parse


def values_of(controls: Controls, query: Mapping[str, str]) -> dict[str, Any]:
    """Parse every control's value from a query. A bad value raises ValueError, where a page would use the default."""
    values = {}
    for name, (default, parse) in controls.items():
        try:
            values[name] = parse(query[name]) if name in query else default
        except ValueError as error:
            raise ValueError(f"`{name}` must be {error}") from None
    return values


def as_text(value: object) -> str:
    """Return a value as a link holds it."""
    return str(int(value) if isinstance(value, bool) else value)
