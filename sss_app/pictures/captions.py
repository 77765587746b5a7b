"""Sentences under the pictures, computed from the panels shown."""

from collections.abc import Mapping

from sss_core.imaging import MeasuredImage
from sss_core.readers.errors import count

from .panels import Panel, final_psnr

# Two pictures this close, in decibels, look alike.
_TIE = 0.1
_NAMES = {
    "patches": "the patch prior",
    "tv": "total variation",
    "zero_filled": "zero-filling",
    "interpolated": "linear interpolation",
    "lowest_dct": "keeping the lowest DCT terms",
    "centre_only": "scanning the centre alone",
}


def outcome(measured: MeasuredImage, solved: Mapping[str, Panel], baseline: Panel) -> str:
    values = round(len(measured.b) / measured.share)
    scores = " and ".join(f"{_NAMES[name]} {_reaches(panel)}" for name, panel in solved.items())
    lead = max(map(final_psnr, solved.values())) - final_psnr(baseline)
    opening = f"From {count(len(measured.b), 'measurement')} of {values:,} values, {scores}."
    simple = _NAMES[baseline["name"]]
    if baseline["frames"][-1]["exact"] or abs(lead) < _TIE:
        return f"{opening} The simple way, {simple}, does as well: it {_reaches(baseline)}."
    if lead < 0:
        return f"{opening} **The simple way, {simple}, wins here:** it {_reaches(baseline)}."
    if lead < 60:
        return (
            f"{opening} {'The better' if len(solved) > 1 else 'That'} is {lead:.1f} dB above the simple way, {simple}."
        )
    return f"{opening} The simple way, {simple}, {_reaches(baseline)}."


def sceptic(solved: Mapping[str, Panel], other: Panel) -> str:
    """A simple method that needs another sensor, mentioned only if it does better."""
    if final_psnr(other) < max(map(final_psnr, solved.values())) + _TIE or all(
        p["frames"][-1]["exact"] for p in solved.values()
    ):
        return ""
    return f" With a free choice of what to measure, **{_NAMES[other['name']]} wins**: it {_reaches(other)}."


def _reaches(panel: Panel) -> str:
    quality = final_psnr(panel)
    return "is exact" if quality > 100 else f"reaches {quality:.1f} dB"
