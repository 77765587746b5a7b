"""Scans as scanners deliver them: CT with readings missing or cut off, and false alarms on sound scans.

The sinograms are made by scikit-image, which is needed only for benchmarks: pip install -e ".[benchmarks]".
"""

import argparse
import warnings
from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby, product

import numpy as np
from skimage.transform import iradon, radon
from threadpoolctl import threadpool_limits

from sss_app.pictures import coil_scan, ct_scan
from sss_app.pictures.reconstructor import new_cache
from sss_core.imaging import MeasuredImage, from_sinogram, misfit, reconstruct
from sss_core.imaging.results import Doubt
from sss_core.linalg.arrays import Array
from sss_core.signals import samples

from .reporting import finish, table, verdict

Row = list[object]

_SIDE, _NOISES = 128, (0, 0.01)


def _circle(side: int, radius: float) -> Array:
    return np.hypot(*np.mgrid[:side, :side] - side // 2) < radius


def _objects() -> dict[str, Array]:
    brain, circle = samples.brain().values[16:-16, 16:-16], _circle(_SIDE, 60)
    photograph = samples.photograph(_SIDE).values
    return {"phantom": samples.phantom(_SIDE).values, "brain": brain * circle, "photograph": photograph * circle}


def _views(picture: Array, angles: Array, noise: float, random: np.random.Generator) -> Array:
    """The noise is a share of the deepest shadow."""
    views = radon(picture, angles).T
    return views + noise * views.max() * random.standard_normal(views.shape)


def _middle(picture: Array, side: int) -> Array:
    first = len(picture) // 2 + side - side // 2
    return np.pad(picture, side)[first : first + side, first : first + side]


def _error(picture: Array, truth: Array) -> float:
    return float(np.linalg.norm(picture - truth) / np.linalg.norm(truth))


def missing(seed: int) -> Iterator[Row]:
    """A half detector is compared with the whole one over the same 120 views, and dead readings over the first 60."""
    for (name, truth), noise in product(_objects().items(), _NOISES):
        random, turn = np.random.default_rng(seed), np.arange(0, 360, 3.0)
        views, half_turn = _views(truth, turn, noise, random), turn[:60]
        scattered = np.where(random.random((60, _SIDE)) < 0.02, np.inf, views[:60])
        columns = np.where(np.isin(np.arange(_SIDE), random.choice(_SIDE, 4, replace=False)), np.nan, views[:60])
        scans = [
            (views, turn),
            (views[:, 56:], turn),
            *((each, half_turn) for each in (views[:60], scattered, columns)),
        ]
        whole, half, clean, *dead = (_error(_middle(reconstruct(from_sinogram(*s)).image, _SIDE), truth) for s in scans)
        ratios = [half / whole, *(each / clean for each in dead)]
        cells = [f"{whole:.1%}", f"{ratios[0]:.2f}×", f"{clean:.1%}", *(f"{ratio:.2f}×" for ratio in ratios[1:])]
        yield [name, f"{noise:.0%}", *cells, verdict("within 1.25×", max(ratios) <= 1.25)]


def too_wide(seed: int) -> Iterator[Row]:
    """Errors are within the circle that every view sees."""
    for (name, truth), noise in product(_objects().items(), _NOISES):
        angles, cells, met = np.arange(0, 180, 3.0), [], True
        views = _views(truth, angles, noise, np.random.default_rng(seed))
        for width in (100, 80, 50):
            cut, inside = (_SIDE - width) // 2, _circle(width, width / 2)
            seen = views[:, cut:-cut]
            # Back-projection gets the best of three paddings, of which the first is the object's true overhang.
            padded = (iradon(np.pad(seen, ((0, 0), (by, by)), "edge").T, angles) for by in (cut, width // 2, width))
            ours, *theirs = (
                _error(_middle(picture, width)[inside], _middle(truth, width)[inside])
                for picture in (reconstruct(from_sinogram(seen, angles)).image, *padded)
            )
            cells.append(f"{ours:.1%} against {min(theirs):.1%}")
            met &= ours < min(theirs)
        yield [name, f"{noise:.0%}", *cells, verdict("lower", met)]


def _page_settings(seed: int) -> Iterator[tuple[str, MeasuredImage]]:
    head, random = coil_scan.head(), np.random.default_rng(seed)
    for keep in (10, 20, 40, 70, 100):
        yield "the head", head.measured(head.thinned(keep, seed))
    tooth, phantom = ct_scan.built_in("tooth"), ct_scan.built_in("phantom")
    scans = {"the tooth": tooth, "the phantom": phantom}
    for noise in (0.01, 0.1):
        views = _views(samples.phantom(_SIDE).values, tooth.angles, noise, random)
        scans[f"a phantom with {noise:.0%} noise"] = ct_scan.prepared("own", views, tooth.angles, "", new_cache())
    for (name, scan), count, span in product(scans.items(), (4, 7, 20, 60, 181), (30, 90, 180)):
        yield name, replace(scan.measured(scan.chosen(count, span)), notes=scan.notes)


def false_alarms(seed: int) -> Iterator[Row]:
    """Total variation is the only method tried, since an alarm needs it to fail too."""
    for name, scans in groupby(_page_settings(seed), key=lambda pair: pair[0]):
        shares, alarms = [], 0
        for _, measured in scans:
            result = reconstruct(measured, "tv")
            shares.append(misfit.unexplained(measured, result.solution))
            alarms += any(isinstance(note, Doubt) for note in result.notes)
        yield [name, len(shares), alarms, f"{max(shares):.1%}", verdict("no alarm", not alarms)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=0, help="of the noise and the dead readings")
    parser.add_argument("--only", choices=["missing", "wide", "alarms"])
    options = parser.parse_args()
    tables = {
        "missing": (
            "Readings that are missing",
            ["object", "noise", "360°, clean", "half detector", "180°, clean", "2% dead", "4 dead columns"],
            missing(options.seed),
        ),
        "wide": (
            "An object wider than the detector, against edge-padded iradon",
            ["object", "noise", "100 of 128 columns", "80", "50"],
            too_wide(options.seed),
        ),
        "alarms": ("False alarms", ["scan", "settings", "alarms", "most unexplained"], false_alarms(options.seed)),
    }
    with threadpool_limits(1), warnings.catch_warnings(action="ignore", category=UserWarning):
        for name, (title, header, rows) in tables.items():
            if options.only in (None, name):
                table(title, [*header, "target"], rows)
    finish()


if __name__ == "__main__":
    main()
