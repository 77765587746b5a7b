"""A real MRI scan: its k-space, thinned further, and what each coil sees."""

from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from sss_core.imaging import MeasuredImage, baselines, from_kspace
from sss_core.imaging.coils import Coils
from sss_core.linalg.arrays import Array
from sss_core.signals import samples

from ..server.cache import SharedCache
from ..views import Picture
from . import probes
from .panels import data_panel, encoded, log_levels, masked
from .reconstructor import SAMPLE_RESULTS, Result

# The coils' maps are read from this many rows and columns at the centre, so thinning spares them.
CENTRE = 24
_COILS_SHOWN = 8


@dataclass(frozen=True)
class CoilScan:
    identity: str
    kspace: Array  # (coils, h, w)
    taken: Array
    whole: MeasuredImage  # The scan before the slider thins it.
    levels: Array  # The greys in which k-space is drawn.
    white: float  # The value that is drawn brightest, for every method and thinning.
    credit: str
    results: SharedCache[Result]

    def thinned(self, keep: int, seed: int) -> Array:
        """Return the mask with `keep` per cent of the outer samples. A smaller mask lies within a larger one."""
        down, across = (
            (offsets >= -CENTRE // 2) & (offsets < CENTRE // 2)
            for offsets in (np.arange(side) - side // 2 for side in self.taken.shape)
        )
        outer, mask = np.flatnonzero(self.taken & ~np.outer(down, across)), self.taken.copy()
        mask.flat[np.random.default_rng(seed).permutation(outer)[round(keep / 100 * len(outer)) :]] = False
        return mask

    def measured(self, mask: Array) -> MeasuredImage:
        """Keep the samples in `mask`. The maps and the noise level are reused, which halves the wait for a picture."""
        assert isinstance(self.whole.sensor, Coils)
        return replace(self.whole, sensor=Coils(self.whole.sensor.maps, mask), b=self.kspace[:, mask].ravel())


def prepared(identity: str, kspace: Array, credit: str, results: SharedCache[Result]) -> CoilScan:
    measured = from_kspace(kspace)
    assert measured.mask is not None
    blurred = baselines.zero_filled(measured)
    # A sharp picture's highlights are brighter than this blurred one's.
    white = max(1.25 * float(np.percentile(blurred, 99.5)), float(blurred.max()) / 2)
    by_coil = measured.b.reshape(-1, np.count_nonzero(measured.mask))
    filled = np.zeros((len(by_coil), *measured.shape), dtype=np.result_type(kspace, np.complex64))
    filled[:, measured.mask] = by_coil
    levels = log_levels(np.linalg.norm(filled / white, axis=0))
    return CoilScan(identity, filled, measured.mask, measured, levels, white, credit, results)


@cache
def head() -> CoilScan:
    scan = samples.head_kspace()
    return prepared("head", scan.kspace, scan.credit, SAMPLE_RESULTS)


def k_space_panel(scan: CoilScan, measured: MeasuredImage) -> Picture:
    """Show the samples that are used and, for the viewer, what each coil sees with them."""
    mask = measured.mask
    assert mask is not None
    shown = masked(scan.levels, mask)
    note, score = f"1 sample in {1 / mask.mean():,.1f}", f"{mask.mean():.1%} used"
    panel = data_panel("k_space", note, shown, score, probes.on_grid("k_space", mask), samples=int(mask.sum()))
    if len(scan.kspace) == 1:
        return panel
    views = baselines.coil_pictures(replace(measured, b=(measured.b / scan.white).astype(np.complex64)))
    pictures = [encoded(view / (np.percentile(view, 99.8) or 1), False) for view in views[:_COILS_SHOWN]]
    which = f"the first {_COILS_SHOWN} of {len(views)}, " if len(views) > _COILS_SHOWN else ""
    coils = {"pictures": pictures, "note": f"{which}zero-filled, each at its own brightness"}
    return replace(panel, for_viewer={**panel.for_viewer, "coils": coils})
