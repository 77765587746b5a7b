"""A real MRI scan: its k-space, thinned further, and what each coil sees."""

from dataclasses import dataclass, replace
from functools import cache, partial
from typing import NamedTuple

import numpy as np

from sss_core.imaging import MeasuredImage, baselines, from_kspace
from sss_core.imaging.coils import Coils
from sss_core.linalg.arrays import Array
from sss_core.signals import samples

from ..server.cache import SharedCache
from ..server.progress import Progress
from . import probes
from .gallery import SAMPLE_PANELS
from .panels import Panel, data_panel, encoded, log_levels, masked, unscored_frame
from .scan_studio import ScanStudio

# The coils' maps are read from this many rows and columns at the centre, so thinning spares them.
CENTRE = 24
_COILS_SHOWN = 8
_QUICK_ENTRIES = 8 * 256**2


class CoilSettings(NamedTuple):
    """The fields are the page's controls, by their names in a link."""

    picture: str = "head"
    keep: int = 100
    method: str = "patches"
    seed: int = 0


@dataclass(frozen=True)
class CoilScan:
    identity: str
    kspace: Array  # (coils, h, w)
    taken: Array
    whole: MeasuredImage  # before the slider thins it
    levels: Array  # the greys of k-space
    white: float  # one brightness scale for every method and every thinning
    credit: str
    panels: SharedCache[Panel]

    def thinned(self, keep: int, seed: int) -> Array:
        """The mask with `keep` per cent of the samples outside the centre. A smaller one lies within a larger."""
        down, across = (
            (offsets >= -CENTRE // 2) & (offsets < CENTRE // 2)
            for offsets in (np.arange(side) - side // 2 for side in self.taken.shape)
        )
        outer, mask = np.flatnonzero(self.taken & ~np.outer(down, across)), self.taken.copy()
        mask.flat[np.random.default_rng(seed).permutation(outer)[round(keep / 100 * len(outer)) :]] = False
        return mask

    def measured(self, mask: Array) -> MeasuredImage:
        """The maps and the noise level are kept, since reading them again would double the wait for a picture."""
        assert isinstance(self.whole.sensor, Coils)
        return replace(self.whole, sensor=Coils(self.whole.sensor.maps, mask), b=self.kspace[:, mask].ravel())


def prepared(identity: str, kspace: Array, credit: str, panels: SharedCache[Panel]) -> CoilScan:
    measured = from_kspace(kspace)
    assert measured.mask is not None
    blurred = baselines.zero_filled(measured)
    # A sharp picture's highlights are brighter than this blurred one's.
    white = max(1.25 * float(np.percentile(blurred, 99.5)), float(blurred.max()) / 2)
    filled = np.where(measured.mask, kspace, 0j).reshape(-1, *measured.shape)
    levels = log_levels(np.linalg.norm(filled / white, axis=0))
    return CoilScan(identity, filled, measured.mask, measured, levels, white, credit, panels)


@cache
def head() -> CoilScan:
    scan = samples.head_kspace()
    return prepared("head", scan.kspace, scan.credit, SAMPLE_PANELS)


def studio_for(scan: CoilScan, settings: CoilSettings, progress: Progress) -> ScanStudio:
    return ScanStudio(
        f"{scan.identity} {settings.keep} {settings.seed if settings.keep < 100 else 0}",
        scan.taken.shape,
        lambda: scan.measured(scan.thinned(settings.keep, settings.seed)),
        partial(unscored_frame, white=scan.white),
        scan.panels,
        progress,
        is_heavy=scan.kspace.size > _QUICK_ENTRIES,
        iterations=20,
        note="the maps, and a prior" if len(scan.kspace) > 1 else "",
    )


def k_space_panel(scan: CoilScan, studio: ScanStudio) -> Panel:
    measured, mask = studio.measured, studio.measured.mask
    assert mask is not None
    shown = masked(scan.levels, mask)
    note, score = f"1 sample in {1 / mask.mean():,.1f}", f"{mask.mean():.1%} used"
    panel = data_panel("k_space", note, shown, score, probes.on_grid("k_space", mask)) | {"samples": int(mask.sum())}
    if len(scan.kspace) == 1:
        return panel
    views = baselines.coil_pictures(replace(measured, b=(measured.b / scan.white).astype(np.complex64)))
    pictures = [encoded(view / (np.percentile(view, 99.8) or 1), False) for view in views[:_COILS_SHOWN]]
    which = f"the first {_COILS_SHOWN} of {len(views)}, " if len(views) > _COILS_SHOWN else ""
    return panel | {"coils": {"pictures": pictures, "note": f"{which}zero-filled, each at its own brightness"}}
