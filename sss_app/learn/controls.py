"""A lesson's sliders, drawn from its table of controls, so that each range is written once."""

from dataclasses import dataclass
from typing import Any

import streamlit as st

from ..ui import address
from ..views.parsing import Controls, Within, among


@dataclass(frozen=True)
class Stepped:
    """Parses a link's text as a number from `least` to `most`, in steps of `step`."""

    least: float
    most: float
    step: float

    def __call__(self, text: str) -> float:
        stops = [round(self.least + n * self.step, 9) for n in range(round((self.most - self.least) / self.step) + 1)]
        try:
            return stops[stops.index(round(float(text), 9))]
        except ValueError:
            raise ValueError(f"a number from {self.least:g} to {self.most:g}, in steps of {self.step:g}") from None


@dataclass(frozen=True)
class Listed:
    """Parses a link's text as one of a list of whole numbers."""

    stops: tuple[int, ...]

    def __call__(self, text: str) -> int:
        return int(among([str(stop) for stop in self.stops])(text))


def slider(label: str, controls: Controls, key: str, **more: Any) -> Any:
    default, span = controls[key]
    value = address.linked(key, default, span)
    if isinstance(span, Listed):
        st.select_slider(label, span.stops, key=key, **more)
    else:
        assert isinstance(span, Within | Stepped)
        st.slider(label, span.least, span.most, step=getattr(span, "step", 1), key=key, **more)
    return value


def control_and_sentence() -> list[Any]:
    """Return two columns, for a control and its sentence. A phone shows them one under the other."""
    return st.columns([1, 2], gap="medium", vertical_alignment="center")
