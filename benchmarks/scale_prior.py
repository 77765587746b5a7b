"""Our adaptation of SSS against the other priors for pictures, and with one thing changed at a time."""

from collections.abc import Callable
from functools import partial
from typing import Any
from unittest.mock import patch

import numpy as np

from sss_app.pictures import ct_scan
from sss_app.pictures.scanner import MriSettings
from sss_core.imaging import from_kspace, held_back_error, measure_image, psnr, reconstruct, scale_prior
from sss_core.linalg.arrays import Array, indicator, largest
from sss_core.signals import samples

from .reporting import finish, table


def threshold(x: Array, kept: int, _: float) -> Array:
    """Keep the entries that Scale keeps, and leave their sizes as they are."""
    return x * indicator(largest(np.abs(x), kept), len(x))


# Each row's method, and the arguments of `scale_prior.iterate` that it changes.
ROWS: dict[str, tuple[str, dict[str, Any]]] = {
    "Total variation": ("tv", {}),
    "Patch prior": ("patches", {}),
    "SSS, adapted": ("sss_scale", {}),
    "with a plain threshold for Scale": ("sss_scale", {"scale": threshold}),
    "with one fixed grid of db4 wavelets": ("sss_scale", {"wavelets": ["db4"], "shifts": 1}),
}


def score_of(row: str, score: Callable[[str], float]) -> float:
    """Call `score` with the row's method, while the row's change is in force."""
    method, changes = ROWS[row]
    with patch.object(scale_prior, "iterate", partial(scale_prior.iterate, **changes)):
        return score(method)


def ct_psnr(name: str, method: str) -> float:
    """Score the CT page's scan from 20 views."""
    scan = ct_scan.built_in(name)
    return scan.render(reconstruct(scan.measured(scan.chosen(20, 180)), method).image).numbers["psnr_db"]


def _mri_psnr(truth: Array, scan: MriSettings, method: str) -> float:
    return psnr(reconstruct(measure_image(truth, "fourier", mask=scan.mask(truth.shape)), method).image, truth)


def main() -> None:
    head, radial = from_kspace(samples.head_kspace().kspace), MriSettings(pattern="radial_lines", faster=12)
    scores: dict[str, Callable[[str], float]] = {
        "head, held-back error in %": lambda method: 100 * held_back_error(head, method),
        "brain, 4× faster, dB": partial(_mri_psnr, samples.brain().values, MriSettings()),
        "phantom, 22 lines, dB": partial(_mri_psnr, samples.phantom().values, radial),
        "tooth, 20 views, dB": partial(ct_psnr, "tooth"),
        "phantom, 20 views, dB": partial(ct_psnr, "phantom"),
    }
    rows = ([row, *(f"{score_of(row, score):.1f}" for score in scores.values())] for row in ROWS)
    table("SSS on pictures", ["method", *scores], rows)
    finish()


if __name__ == "__main__":
    main()
