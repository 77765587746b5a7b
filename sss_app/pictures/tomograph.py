"""The CT page's scans: its presets, the views that its controls choose, and their panels."""

from dataclasses import dataclass, replace
from functools import cache, partial
from typing import Any, NamedTuple

import numpy as np

from sss_core.imaging import MeasuredImage, baselines, from_sinogram
from sss_core.linalg.arrays import Array
from sss_core.signals import samples

from ..server.cache import SharedCache
from ..server.progress import Progress
from . import probes
from .gallery import SAMPLE_PANELS
from .panels import NOT_MEASURED, Panel, data_panel, empty_panel, frame_of, unscored_frame
from .scan_studio import ScanStudio

MOST_VIEWS = 181
METHODS = ("filtered_back_projection", "tv")
_SIDE = 224
_QUICK_PAIRS = 60 * _SIDE**2  # of a view and a pixel
_LEFT_OUT = np.array([0.1, 0.17, 0.36])
# The box that the tooth's right-hand crack crosses, and how many rows away its two banks are.
_CRACK_ROWS, _CRACK_COLUMNS, _BANK = slice(115, 128), np.arange(138, 160), 3


class CtSettings(NamedTuple):
    """The fields are the page's controls, by their names in a link."""

    picture: str = "tooth"
    views: int = 20
    span: int = 180


class Preset(NamedTuple):
    title: str
    question: str
    scan: CtSettings
    notice: str = ""
    zoom: tuple[int, int, int] = (1, 50, 50)

    @property
    def controls(self) -> dict[str, Any]:
        return self.scan._asdict() | dict(zip(("zoom", "x", "y"), self.zoom, strict=True))


# The tests check that each scan shows what there is to notice.
PRESETS = (
    Preset("A ninth of the views", "Each X-ray view adds to the dose. Can 20 views do the work of 181?", CtSettings()),
    Preset(
        "The crack goes missing",
        "From 12 views it still looks like a tooth, but where is the hairline crack on its right?",
        CtSettings(views=12),
        "A plausible picture is not always a true one.",
        (2, 62, 58),
    ),
    Preset(
        "Half the angles",
        "What is lost when 20 views come from a quarter of a turn, and not from half of one?",
        CtSettings(span=90),
        "Edges that no ray runs along are smeared.",
    ),
    Preset(
        "A flat phantom",
        "The phantom is flat but for its edges, as total variation assumes. How far do 20 views go?",
        CtSettings("phantom"),
    ),
)


@dataclass(frozen=True)
class CtScan:
    identity: str
    sinogram: Array  # at most MOST_VIEWS rows, by rising angle
    angles: Array
    axis: float  # found once from all views, so that it does not move with the sliders
    count: int  # of the views behind `from_all`
    from_all: Array  # by filtered back-projection
    white: float
    credit: str
    panels: SharedCache[Panel]
    reference: Array | None = None  # what decibels are against, from 0 to 1

    def chosen(self, views: int, span: int) -> Array:
        """Marks up to `views` rows, evenly spread over the first `span` degrees. Opposite views are alike."""
        directions = (self.angles - self.angles[0]) % 180
        inside = np.argsort(directions, kind="stable")[: np.count_nonzero(directions < span)]
        return np.isin(np.arange(len(self.angles)), _spread(inside, views))

    def measured(self, taken: Array) -> MeasuredImage:
        return from_sinogram(self.sinogram[taken], self.angles[taken], self.axis)


def prepared(
    identity: str, views: Array, angles: Array, credit: str, panels: SharedCache[Panel], axis: float | None = None
) -> CtScan:
    measured = from_sinogram(views, angles, axis)
    assert measured.axis is not None
    picture, rows = baselines.filtered_back_projection(measured), _spread(np.argsort(angles), MOST_VIEWS)
    white = max(1.1 * float(np.percentile(picture, 99.9)), float(np.abs(picture).max()) / 2)
    return CtScan(identity, views[rows], angles[rows], measured.axis, len(views), picture, white, credit, panels)


@cache
def built_in(name: str) -> CtScan:
    tooth = samples.tooth(_SIDE)
    if name == "tooth":
        scan = prepared(name, tooth.sinogram, tooth.angles, tooth.credit, SAMPLE_PANELS)
        return replace(scan, reference=np.clip(scan.from_all / scan.white, 0, 1))
    phantom = samples.phantom(_SIDE)
    views = baselines.project(phantom.values, tooth.angles)
    scan = prepared(name, views, tooth.angles, phantom.credit, SAMPLE_PANELS, _SIDE // 2)
    return replace(scan, white=1.0, reference=phantom.values)


def crack_share(picture: Array) -> float:
    """How much darker the tooth's crack is than its banks, as a share of that from all views."""
    whole = built_in("tooth").from_all
    rows = _CRACK_ROWS.start + whole[_CRACK_ROWS, _CRACK_COLUMNS].argmin(axis=0)

    def depth(values: Array) -> float:
        above, on, below = (values[rows + offset, _CRACK_COLUMNS].mean() for offset in (-_BANK, 0, _BANK))
        return float((above + below) / 2 - on)

    return depth(picture) / depth(whole)


def studio_for(scan: CtScan, taken: Array, progress: Progress) -> ScanStudio:
    return ScanStudio(
        f"ct {scan.identity} {np.packbits(taken).tobytes().hex()}",
        scan.from_all.shape,
        partial(scan.measured, taken),
        partial(_frame, scan),
        scan.panels,
        progress,
        is_heavy=taken.sum() * scan.from_all.size > _QUICK_PAIRS,
        iterations=40,
        note="",
    )


def sinogram_panel(scan: CtScan, taken: Array) -> Panel:
    """The views that are left out stay faintly visible, so that each point's sine can be followed."""
    levels = np.clip(scan.sinogram / np.abs(scan.sinogram).max(), 0, 1)
    greys = levels[..., None]
    shown = np.where(taken[:, None, None], 0.25 + 0.75 * greys, NOT_MEASURED + greys * _LEFT_OUT)
    score = f"{taken.sum()} of {scan.count:,} views"
    return data_panel("sinogram", "touch a row", shown, score, probes.rays(levels, scan.angles, taken, scan.axis))


def all_views_panel(scan: CtScan) -> Panel:
    frame = unscored_frame(scan.from_all, scan.white)
    if scan.identity == "phantom":
        frame["score"] = _frame(scan, scan.from_all)["score"]
    made = {"label": f"All {scan.count:,} views", "frames": [frame], "solved": True, "isFixed": True}
    return empty_panel("all_views", "filtered back-projection") | made | {"isReference": scan.reference is not None}


def _frame(scan: CtScan, estimate: Array, when: str = "", final: bool = True) -> dict[str, Any]:
    if scan.reference is None:
        return unscored_frame(estimate, scan.white, when, final)
    frame = frame_of(estimate / scan.white, scan.reference, when, final)
    if scan.identity != "tooth":
        return frame
    # The tooth has no truth, so nothing may be called exact.
    return frame | {"crack": crack_share(estimate)} | ({"score": "the reference itself"} if frame["exact"] else {})


def _spread(items: Array, most: int) -> Array:
    count = min(most, len(items))
    return items[np.arange(count) * len(items) // count]
