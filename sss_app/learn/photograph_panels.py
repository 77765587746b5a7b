"""The photograph of the first two lessons, and estimates of it, as panels."""

from functools import cache

from sss_core import relative_error
from sss_core.imaging import psnr
from sss_core.linalg.arrays import Array
from sss_core.metrics import EXACT_ERROR
from sss_core.signals.samples import photograph

from ..pictures.panels import encoded
from ..ui.wording import error_text
from ..views import Frame, Picture


@cache
def truth_panel() -> Picture:
    truth = photograph().values
    return Picture("truth", "The truth", [Frame(encoded(truth, True), f"{truth.size:,} pixels")], is_fixed=True)


def estimate_panel(name: str, label: str, estimate: Array) -> Picture:
    truth = photograph().values
    error, quality = relative_error(estimate, truth), psnr(estimate, truth)
    score = "exact" if error < EXACT_ERROR else f"error {error_text(error)}, {quality:.1f} dB"
    return Picture(name, label, [Frame(encoded(estimate, True), score)], numbers={"error": error, "psnr_db": quality})
