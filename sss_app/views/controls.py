"""The things that a visitor can set. Each gives a parameter of the link its name, default and allowed values."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any

from .parsing import Within, among

Values = Mapping[str, Any]  # The value of each control, by its name.


def _always(_: Values) -> bool:
    return True


@dataclass(frozen=True)
class _Widget:
    name: str  # In the link, and as the key of its Streamlit widget.
    label: str
    _: KW_ONLY
    main: bool = False  # Main controls stand directly above the result, and all others in the sidebar.
    help: str | None = None
    shown_if: Callable[[Values], bool] = _always  # It is given the values of the controls before this one.


@dataclass(frozen=True)
class Slider(_Widget):
    """A number from `least` to `most` in equal steps. The first main slider is the one that a video sweeps."""

    least: float
    most: float
    _: KW_ONLY
    default: float
    step: float = 1
    unit: str = ""  # Written straight after the number, such as "%".
    listed: Sequence[float] = ()  # Unequal steps, which `Slider.over` fills in.
    limit: Callable[[Values], float] | None = None  # A lower `most` that depends on the other controls.
    enabled_if: Callable[[Values], bool] = _always

    @classmethod
    def over(cls, name: str, label: str, stops: Sequence[float], **more: Any) -> "Slider":
        """Return a slider that moves between the listed numbers."""
        return cls(name, label, stops[0], stops[-1], listed=tuple(stops), **more)

    def stops(self, values: Values | None = None) -> list[float]:
        """Return every number that the slider can stand on, given the other controls' `values`."""
        count = round((self.most - self.least) / self.step) + 1
        stops = self.listed or [round(self.least + i * self.step, 9) for i in range(count)]
        most = self.limit(values) if self.limit and values is not None else self.most
        return [stop for stop in stops if stop <= most]

    def parse(self, text: str) -> float:
        if not self.listed and isinstance(self.step, int):
            return Within(int(self.least), int(self.most))(text)  # A link may hold a whole number between the steps.
        stops = self.stops()
        try:
            return stops[stops.index(round(float(text), 9))]
        except ValueError:
            in_steps = f"a number from {self.least:g} to {self.most:g}, in steps of {self.step:g}"
            raise ValueError(f"one of {', '.join(f'{n:g}' for n in stops)}" if self.listed else in_steps) from None

    def describe(self, value: float) -> str:
        return f"{value:g}{self.unit}"


@dataclass(frozen=True)
class Choice(_Widget):
    options: Mapping[str, str]  # From each name in a link to its label.
    _: KW_ONLY
    first: str = ""  # The default, if that is not the first option.

    @property
    def default(self) -> str:
        return self.first or next(iter(self.options))

    def parse(self, text: str) -> str:
        return among(self.options)(text)

    def describe(self, value: str) -> str:
        return self.options[value]


@dataclass(frozen=True)
class Switch(_Widget):
    _: KW_ONLY
    default: bool = False

    def parse(self, text: str) -> bool:
        return bool(Within(0, 1)(text))

    def describe(self, value: bool) -> str:
        return "on" if value else "off"


@dataclass(frozen=True)
class Parameter:
    """A part of the link that has no widget of the frame's, such as a zoom. A panel or the page sets it."""

    name: str
    default: Any
    parse: Callable[[str], Any]  # It raises a ValueError that says what the text must be.
    affects_result: bool = True  # If not, the browser alone uses it, and changing it computes nothing.
    is_lasting: bool = False  # Its value survives a visit to another page.


@dataclass(frozen=True)
class Button:
    """A button among the main controls. `changes` returns the values that it sets, or None to disable it."""

    label: str
    changes: Callable[[Values], Values | None]
    icon: str | None = None
    is_primary: bool = False


Widget = Slider | Choice | Switch
Control = Widget | Parameter
