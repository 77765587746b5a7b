"""A CT scan: its views, those that the sliders choose among them, and the picture from all of them."""

from dataclasses import dataclass, replace
from functools import cache, cached_property

import numpy as np

from sss_core.imaging import MeasuredImage, baselines, from_sinogram
from sss_core.imaging.projector import Projector
from sss_core.imaging.reconstruction import checked, rebuild
from sss_core.imaging.sinogram import with_own_noise
from sss_core.imaging.trials import small_copy
from sss_core.linalg.arrays import Array
from sss_core.signals import samples

from ..server.cache import SharedCache
from ..views import Picture
from . import probes
from .panels import EXACT_PSNR, NOT_MEASURED, Rendered, data_panel, reference_panel, scored, unscored
from .reconstructor import SAMPLE_RESULTS, Result

MOST_VIEWS = 181
SIDE = 224
_LEFT_OUT = np.array([0.1, 0.17, 0.36])
# The box that the tooth's right-hand crack crosses, and how many rows away its two banks are.
_CRACK_ROWS, _CRACK_COLUMNS, _BANK = slice(115, 128), np.arange(138, 160), 3


@dataclass(frozen=True)
class CtScan:
    identity: str
    whole: MeasuredImage  # How to read it is decided once from all views, so that the sliders do not change that.
    rows: Array  # The views of `whole` that the sliders choose among: at most MOST_VIEWS, in order of angle.
    sinogram: Array  # Those views, with 0 where nothing was measured.
    angles: Array
    axis: float
    notes: tuple[str, ...]  # They hold a warning if no picture explains the whole scan.
    count: int  # How many views the whole scan has.
    from_all: Array  # The filtered back-projection of all of them.
    white: float
    credit: str
    results: SharedCache[Result]
    reference: Array | None = None  # What estimates are scored against, with values from 0 to 1.

    def chosen(self, views: int, span: int) -> Array:
        """Mark up to `views` rows, evenly spread over the first `span` degrees. Opposite views are alike."""
        directions = (self.angles - self.angles[0]) % 180
        inside = np.argsort(directions, kind="stable")[: np.count_nonzero(directions < span)]
        if len(self.from_all) > self.sinogram.shape[1]:  # With a half detector, opposite views see different halves.
            inside = np.sort(inside)
        return np.isin(np.arange(len(self.angles)), _spread(inside, views))

    def measured(self, taken: Array) -> MeasuredImage:
        return with_own_noise(self.whole.of_views(self.rows[taken]))

    def render(self, estimate: Array, is_final: bool = True) -> Rendered:
        if self.reference is None:
            return unscored(self.white, estimate, is_final)
        frame, numbers = scored(self.reference, estimate / self.white, is_final)
        if self.identity != "tooth":
            return Rendered(frame, numbers)
        if numbers["psnr_db"] > EXACT_PSNR:  # The tooth has no truth, so nothing may be called exact.
            frame = frame._replace(score="the reference itself")
        return Rendered(frame, numbers | {"crack_contrast": crack_share(estimate)})

    @cached_property
    def all_views_panel(self) -> Picture:
        score = self.render(self.from_all).frame.score if self.identity == "phantom" else ""
        panel = reference_panel("all_views", self.from_all / self.white, score, "filtered back-projection")
        error_key = {} if self.reference is None else panel.for_viewer
        return replace(panel, label=f"All {self.count:,} views", for_viewer=error_key)


def prepared(
    identity: str, views: Array, angles: Array, credit: str, results: SharedCache[Result], axis: float | None = None
) -> CtScan:
    whole = from_sinogram(views, angles, axis)
    sensor, small = whole.sensor, small_copy(whole)
    assert isinstance(sensor, Projector)
    picture, rows = baselines.filtered_back_projection(whole), _spread(np.argsort(sensor.angles), MOST_VIEWS)
    return CtScan(
        identity,
        whole,
        rows,
        sinogram=sensor.table(whole.b)[rows],
        angles=sensor.angles[rows],
        axis=sensor.axis,
        # Some picture explains almost any few views, so the check of those that the sliders choose is not enough.
        notes=checked(small, rebuild(small)).notes,
        count=len(sensor.angles),
        from_all=picture,
        white=max(1.1 * float(np.percentile(picture, 99.9)), float(np.abs(picture).max()) / 2),
        credit=credit,
        results=results,
    )


@cache
def built_in(name: str) -> CtScan:
    tooth = samples.tooth(SIDE)
    if name == "tooth":
        scan = prepared(name, tooth.sinogram, tooth.angles, tooth.credit, SAMPLE_RESULTS)
        return replace(scan, reference=np.clip(scan.from_all / scan.white, 0, 1))
    phantom = samples.phantom(SIDE)
    views = baselines.project(phantom.values, tooth.angles)
    scan = prepared(name, views, tooth.angles, phantom.credit, SAMPLE_RESULTS, SIDE // 2)
    return replace(scan, white=1.0, reference=phantom.values)


def crack_share(picture: Array) -> float:
    """Return how much darker the tooth's crack is than its banks, as a share of that from all views."""
    whole = built_in("tooth").from_all
    rows = _CRACK_ROWS.start + whole[_CRACK_ROWS, _CRACK_COLUMNS].argmin(axis=0)

    def depth(values: Array) -> float:
        above, on, below = (values[rows + offset, _CRACK_COLUMNS].mean() for offset in (-_BANK, 0, _BANK))
        return float((above + below) / 2 - on)

    return depth(picture) / depth(whole)


def sinogram_panel(scan: CtScan, taken: Array) -> Picture:
    """Show the views that are taken. The others stay faintly visible, so that each point's sine can be followed."""
    levels = np.clip(scan.sinogram / np.abs(scan.sinogram).max(), 0, 1)
    greys = levels[..., None]
    shown = np.where(taken[:, None, None], 0.25 + 0.75 * greys, NOT_MEASURED + greys * _LEFT_OUT)
    score = f"{taken.sum()} of {scan.count:,} views"
    probe = probes.rays(levels, scan.angles, taken, scan.axis, len(scan.from_all))
    panel = data_panel("sinogram", "a row for each view", shown, score, probe, views=int(taken.sum()))
    return replace(panel, ratio=1.0)  # It is stretched to the shape of the pictures beside it.


def _spread(items: Array, most: int) -> Array:
    count = min(most, len(items))
    return items[np.arange(count) * len(items) // count]
