"""The photograph of the first two lessons, its measurements and estimates of it, as panels."""

from functools import cache

import numpy as np
from PIL import Image, ImageDraw, ImageFont

from sss_core import relative_error
from sss_core.imaging import psnr
from sss_core.linalg.arrays import Array
from sss_core.metrics import EXACT_ERROR
from sss_core.signals.samples import photograph

from ..pictures.panels import encoded
from ..ui.wording import error_text
from ..views import Frame, Picture

_SIDE, _ROWS, _COLUMNS = 480, 6, 3  # The list of measurements is a square picture of a table.


@cache
def truth_panel() -> Picture:
    truth = photograph().values
    return Picture("truth", "The truth", [Frame(encoded(truth, True), f"{truth.size:,} pixels")], is_fixed=True)


def measurements_panel(b: Array) -> Picture:
    """Print the first measurements as numbers, since a dot for each would be taken for a damaged photograph."""
    sheet, font = Image.new("L", (_SIDE, _SIDE), 255), ImageFont.load_default(_SIDE / 13)
    pen, line, shown = ImageDraw.Draw(sheet), _SIDE / (_ROWS + 2), b[: _ROWS * _COLUMNS]
    for (row, column), number in np.ndenumerate(shown.reshape(_ROWS, _COLUMNS)):
        pen.text(((column + 1) * _SIDE / (_COLUMNS + 0.35), (row + 1) * line), f"{number:z.2f}", 45, font, "rm")
    pen.text((_SIDE / 2, (_ROWS + 1) * line), f"... and {len(b) - len(shown):,} more", 45, font, "mm")
    frame = Frame(encoded(np.asarray(sheet), True), f"a list of {len(b):,} numbers")
    return Picture("recorded", "What was measured", [frame])


def estimate_panel(name: str, label: str, estimate: Array) -> Picture:
    truth = photograph().values
    error, quality = relative_error(estimate, truth), psnr(estimate, truth)
    score = "exact" if error < EXACT_ERROR else f"error {error_text(error)}, {quality:.1f} dB"
    return Picture(name, label, [Frame(encoded(estimate, True), score)], numbers={"error": error, "psnr_db": quality})
