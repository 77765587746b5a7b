"""The view itself: its controls, and the function that turns their values into scenes."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from functools import cached_property
from typing import Any, NamedTuple
from urllib.parse import urlencode

from ..server.progress import Progress
from .controls import Button, Choice, Control, Parameter, Slider, Values, Widget
from .parsing import as_text, values_of
from .scene import Panel, Scene


@dataclass(frozen=True)
class Request:
    """What a view's `compute` is given. `request["name"]` is the value of the control with that name."""

    values: Values
    progress: Progress = field(default_factory=Progress)  # Give it any work that takes over about 50 ms, as a job.
    upload: Any = None  # Data that belongs to one visitor. What is computed from it is never cached or previewed.
    on_slide: bool = False
    show: Callable[[Panel], None] = lambda _: None  # Shows an unfinished panel at once, while a job is running.

    def __getitem__(self, name: str) -> Any:
        return self.values[name]


class Preset(NamedTuple):
    title: str
    question: str  # It replaces the view's question while these values are set.
    values: Values


@dataclass(frozen=True, eq=False)
class View:
    """Assign one to `VIEW`, or several to `VIEWS`, in any module of the app's pages, and `registry` finds it."""

    path: str  # The page's URL, such as "ct".
    title: str
    controls: Sequence[Control | Button]
    # It returns a scene, or yields several with the same panels, the quick part first. See `Scene` for what is pending.
    compute: Callable[[Request], Scene | Iterator[Scene]]
    _: KW_ONLY
    question: str = ""
    presets: Sequence[Preset] = ()
    # On a page with several views, the link's parameters that select this one, such as {"step": "geometry"}.
    selector: Mapping[str, str] = field(default_factory=dict)
    implied: Sequence[str] = ()  # Those parameters of `selector` that are the page's defaults, so a link may omit them.
    needs_upload: Callable[[Values], bool] = lambda _: False  # Whether these values ask for the visitor's own data.

    @property
    def name(self) -> str:
        """A name that is unique in the app, such as "learn-geometry"."""
        return "-".join((self.path, *self.selector.values()))

    @cached_property
    def parameters(self) -> dict[str, Control]:
        return {control.name: control for control in self.controls if not isinstance(control, Button)}

    def parse(self, query: Mapping[str, str]) -> dict[str, Any]:
        """Return every control's value for a link. A bad value raises a ValueError that names its parameter."""
        values = values_of({name: (each.default, each.parse) for name, each in self.parameters.items()}, query)
        for name, control in self.parameters.items():
            if isinstance(control, Slider) and control.limit:
                values[name] = min(values[name], control.limit(values))
        return values

    def widgets(self, values: Values) -> list[Widget]:
        """Return the controls that are on screen for these values."""
        return [each for each in self.parameters.values() if not isinstance(each, Parameter) and each.shown_if(values)]

    def main_slider(self, values: Values) -> Slider | None:
        sliders = (each for each in self.widgets(values) if isinstance(each, Slider) and each.main)
        return next((slider for slider in sliders if slider.enabled_if(values)), None)

    def swept_control(self, values: Values) -> Slider | Choice | None:
        """Return what a video sweeps: the main slider, or else the first main choice."""
        choices = (each for each in self.widgets(values) if isinstance(each, Choice) and each.main)
        return self.main_slider(values) or next(choices, None)

    def settings(self, values: Values) -> dict[str, str]:
        """Return the values on which the result depends, as a link would hold them."""
        ignored = {
            name for name, each in self.parameters.items() if isinstance(each, Parameter) and not each.affects_result
        }
        kept = {name: values[name] for name in self.parameters if name not in ignored}
        # A whole number is written as the browser writes it, so that equal values give equal text.
        return {name: f"{value:.12g}" if isinstance(value, float) else as_text(value) for name, value in kept.items()}

    def link(self, values: Values) -> str:
        changed = {
            name: as_text(values[name]) for name, each in self.parameters.items() if values[name] != each.default
        }
        query = urlencode({**self.selector, **changed}, safe=",")
        return f"/{self.path}?{query}" if query else f"/{self.path}"

    def describe(self, values: Values, main_only: bool = False) -> str:
        """Return the settings in words, for a saved figure or a slide. A switch that is off is left out."""
        widgets = [each for each in self.widgets(values) if each.main or not main_only]
        return " · ".join(_in_words(each, values[each.name]) for each in widgets if values[each.name] is not False)


def _in_words(widget: Widget, value: Any) -> str:
    separator = " " if widget.label.endswith(("=", ":")) else ": "
    return f"{widget.label}{separator}{widget.describe(value)}"
