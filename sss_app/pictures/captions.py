"""Sentences under the pictures, computed from the panels shown."""

from collections.abc import Mapping, Sequence

from sss_core.imaging import MeasuredImage
from sss_core.readers.errors import count

from ..ui.wording import error_text
from .panels import Panel, final_psnr
from .scan_studio import ScanStudio
from .scanner import MriSettings
from .studio import Studio

# Two pictures this close, in decibels, look alike.
_TIE = 0.1
# And two held-back errors, as a ratio.
_LEVEL = 1.03
_NAMES = {
    "patches": "the patch prior",
    "tv": "total variation",
    "zero_filled": "zero-filling",
    "interpolated": "linear interpolation",
    "lowest_dct": "keeping the lowest DCT terms",
    "centre_only": "scanning the centre alone",
    "sense": "SENSE",
    "adaptive": "the adaptive solver",
    "cosamp": "CoSaMP",
    "bp": "ℓ1",
    "sss": "SSS as published",
    "filtered_back_projection": "filtered back-projection",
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
    return f" With as many measurements, **{_NAMES[other['name']]} beats this**: it {_reaches(other)}."


def of_simulated_scan(studio: Studio, scan: MriSettings, ours: Panel) -> str:
    solved, is_centre = {scan.method: ours}, scan.pattern == "centre" and not scan.paint
    other = "" if is_centre else sceptic(solved, studio.panel("centre_only"))
    return outcome(studio.measured, solved, studio.panel("zero_filled")) + other


def from_views(views: int, wanted: int, simple: Panel, ours: Panel) -> str:
    opening = f"From {count(views, 'view')}"
    if views < wanted:
        opening += ", which is all that this range holds"
    theirs, frame = simple["frames"][-1], ours["frames"][-1]
    if "psnr" not in frame:
        return f"{opening}." if views < wanted else ""
    if "crack" in frame and theirs["exact"]:
        text = f"{opening}, filtered back-projection is the reference itself, and total variation {_reaches(ours)}."
    else:
        text = f"{opening}, total variation {_reaches(ours)}, and back-projection {final_psnr(simple):.1f} dB."
    if "crack" in frame:
        text += f" Total variation keeps {max(frame['crack'], 0):.0%} of the right-hand crack's contrast."
    return text


def held_back(studio: ScanStudio, names: Sequence[str], things: str) -> str:
    """Scores the methods, of which the last is ours."""
    try:
        return ranking(studio.send_held_back(names), things)
    except ValueError:
        return f"There are too few {things} to hold any back for a score."


def ranking(errors: Mapping[str, float], things: str) -> str:
    *others, ours = errors
    rival = min(others, key=errors.__getitem__)
    scores = [f"{error_text(error)} for {_NAMES[name]}" for name, error in errors.items()]
    text = f"On held-back {things}, the error is {', '.join(scores[:-1])} and {scores[-1]}"
    if min(errors.values()) >= 0.95:
        return f"{text}. **None of them predicts much**: a black picture scores 100%."
    if errors[ours] > _LEVEL * errors[rival]:
        return f"{text}. **The simple way, {_NAMES[rival]}, wins here.**"
    if errors[rival] < _LEVEL * errors[ours]:
        return f"{text}. The simple way, {_NAMES[rival]}, does as well."
    return f"{text}."


def _reaches(panel: Panel) -> str:
    quality = final_psnr(panel)
    return "is exact" if quality > 100 else f"reaches {quality:.1f} dB"
