"""What a view shows for one set of values: its panels, and a sentence that says what to notice."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

if TYPE_CHECKING:
    import plotly.graph_objects as go


@dataclass(frozen=True)
class _Panel:
    name: str  # It is unique within the scene, and stays the same when the values change.
    _: KW_ONLY
    width: float | None = None  # In twelfths of a row. By default, the panels share one row equally.
    phone_width: float | None = None  # By default a picture takes half a phone's row, and anything else all of it.
    is_fixed: bool = False  # No slider changes it, so it is not dimmed during a drag.


@dataclass(frozen=True)
class Chart(_Panel):
    figure: "go.Figure | dict[str, Any] | None"  # None until it is computed. A dict spares Plotly's slow checks.
    alt: str  # What it shows, for a screen reader.
    _: KW_ONLY
    title: str = ""  # Markdown, above the plot.
    least_height: int = 190  # In pixels. On a phone the main charts shrink to share the screen, but no further.
    is_clickable: bool = False  # If so, the frame tells the page the `customdata` of a point that is clicked.

    @property
    def is_pending(self) -> bool:
        return self.figure is None


@dataclass(frozen=True)
class Text(_Panel):
    markdown: str | None  # None until it is computed. It may hold $maths$ and $$equations$$.

    @property
    def is_pending(self) -> bool:
        return self.markdown is None


class Frame(NamedTuple):
    """One image of a picture, such as one iteration of a solver."""

    picture: str  # A data: URL.
    score: str = ""
    error: str = ""  # The error map, as a data: URL.
    when: str = ""  # Such as "iteration 12".


@dataclass(frozen=True)
class Picture(_Panel):
    label: str
    frames: Sequence[Frame] = ()  # The last is the result. There are none until it is computed.
    _: KW_ONLY
    note: str = ""  # A later scene may give a finished picture a note and more numbers, such as a slow score.
    colour: str = ""
    ratio: float = 1.0  # Its width divided by its height.
    is_data: bool = False  # Measurements, which are never zoomed.
    is_solving: bool = False  # Its last frame is not yet the result.
    numbers: Mapping[str, float] = field(default_factory=dict)  # Its scores, for sentences and for the CSV.
    for_viewer: Mapping[str, Any] = field(default_factory=dict)  # What only web/viewer/ reads, such as a probe.

    @property
    def is_pending(self) -> bool:
        return not self.frames


Panel = Chart | Text | Picture


class Download(NamedTuple):
    """An item of the Save menu. `make` is called when it is chosen."""

    label: str
    file_name: str
    mime: str
    make: Callable[[], bytes | str]


@dataclass(frozen=True)
class Scene:
    """While a panel or the finding is still to be computed, the browser goes on showing the last one, dimmed."""

    panels: Sequence[Panel]  # The main result. It should fit a phone's screen, and it is what a slide shows.
    finding: str | None  # Markdown that is computed from the panels, and never holds a visitor's own text.
    _: KW_ONLY
    details: Sequence[Panel] = ()  # Further panels, below the finding.
    credit: str = ""  # Plain text.
    warning: str = ""  # Plain text above the panels, which says why they may be wrong.
    label: str = ""  # The setting in a few plain words, for a slide.
    downloads: Sequence[Download] = ()
    # With "row" or "wipe", the panels are pictures in the viewer, which adds a zoom, error maps and a replay.
    layout: Literal["grid", "row", "wipe"] = "grid"
    # What is pending is previewed once the thumb rests. With this, it is previewed while the thumb moves too.
    previews_all: bool = False
    previews_next: bool = False  # The same, for the next scene alone. Set it on the first scene.

    def __iter__(self) -> Iterator[Panel]:
        yield from (*self.panels, *self.details)

    @property
    def has_main_result(self) -> bool:
        return self.finding is not None and not any(panel.is_pending for panel in self.panels)

    @property
    def is_complete(self) -> bool:
        return self.finding is not None and not any(panel.is_pending for panel in self)
