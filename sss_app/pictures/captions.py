"""The sentences under the pictures, computed from the scores of those shown."""

from collections.abc import Mapping, Sequence

from sss_core.imaging import MeasuredImage
from sss_core.readers.errors import count

from ..ui.wording import error_text
from ..views import Picture
from .panels import EXACT_PSNR, is_exact_on_screen

# Two pictures look alike if their PSNRs differ by less than this many decibels.
_TIE_DB = 0.1
# Two held-back errors count as equal if their ratio is below this.
_TIE_RATIO = 1.03
# Beyond this lead in decibels, the sentence gives the simple method's own score instead.
_LARGEST_LEAD = 60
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
    "sss_scale": "SSS's Scale step",
    "filtered_back_projection": "filtered back-projection",
}
# tests/app/test_scale_prior.py holds the experiments behind these words.
ABOUT_SSS = (
    "**This use of SSS is our adaptation.** It keeps the paper's Scale step and its growing coupling η. A threshold "
    "takes the place of Select, and Scale acts on wavelets at several shifts (Coifman and Donoho, 1995). Where it "
    "loses, the main cause is the wavelets and not Scale: a plain threshold in Scale's place does not close the "
    "gap, while a change of wavelets moves the score by decibels."
)


def psnr_of(picture: Picture) -> float:
    return picture.numbers["psnr_db"]


def outcome(measured: MeasuredImage, solved: Sequence[Picture], baseline: Picture) -> str:
    values = round(len(measured.b) / measured.share)
    scores = " and ".join(map(score_of, solved))
    lead = max(map(psnr_of, solved)) - psnr_of(baseline)
    opening = f"From {count(len(measured.b), 'measurement')} of {values:,} values, {scores}."
    simple = _NAMES[baseline.name]
    if is_exact_on_screen(baseline) or abs(lead) < _TIE_DB:
        return f"{opening} The simple way, {simple}, does as well: it {_reaches(baseline)}."
    if lead < 0:
        return f"{opening} **The simple way, {simple}, wins here:** it {_reaches(baseline)}."
    if lead < _LARGEST_LEAD:
        subject = "The better" if len(solved) > 1 else "That"
        return f"{opening} {subject} is {lead:.1f} dB above the simple way, {simple}."
    return f"{opening} The simple way, {simple}, {_reaches(baseline)}."


def if_better(other: Picture, solved: Sequence[Picture]) -> str:
    """Mention a simple method that needs another sensor, but only if it does better."""
    if psnr_of(other) < max(map(psnr_of, solved)) + _TIE_DB or all(map(is_exact_on_screen, solved)):
        return ""
    return f" With as many measurements, **{_NAMES[other.name]} beats this**: it {_reaches(other)}."


def against_sss(usual: Picture) -> str:
    """Give the score of the page's usual method, for comparison with SSS's."""
    return f" On the same data, {score_of(usual)}." if "psnr_db" in usual.numbers else ""


def from_views(views: int, wanted: int, simple: Picture, ours: Picture) -> str:
    opening = f"From {count(views, 'view')}"
    if views < wanted:
        opening += ", which is all that this range holds"
    if "psnr_db" not in ours.numbers:
        return f"{opening}."
    crack = ours.numbers.get("crack_contrast")
    if crack is not None and is_exact_on_screen(simple):
        text = f"{opening}, filtered back-projection is the reference itself, and {score_of(ours)}."
    else:
        text = f"{opening}, {score_of(ours)}, and back-projection {_in_figures(simple)}."
    if crack is not None:
        name = _NAMES[ours.name]
        text += f" {name[0].upper()}{name[1:]} keeps {max(crack, 0):.0%} of the right-hand crack's contrast."
    return text


def ranking(errors: Mapping[str, float], things: str) -> str:
    """Compare the methods' held-back errors. The last method is the one that the visitor chose."""
    *others, ours = errors
    rival = min(others, key=errors.__getitem__)
    scores = [f"{error_text(error)} for {_NAMES[name]}" for name, error in errors.items()]
    text = f"On held-back {things}, the error is {', '.join(scores[:-1])} and {scores[-1]}."
    named = _NAMES[rival].capitalize() if rival in ("tv", "patches") else f"The simple way, {_NAMES[rival]},"
    if min(errors.values()) >= 0.95:
        return f"{text} **None of them predicts much**: a black picture scores 100%."
    if errors[ours] > _TIE_RATIO * errors[rival]:
        return f"{text} **{named} wins here.**"
    if errors[rival] < _TIE_RATIO * errors[ours]:
        return f"{text} {named} does as well."
    return text


def score_of(picture: Picture) -> str:
    return f"{_NAMES[picture.name]} {_reaches(picture)}"


def _reaches(picture: Picture) -> str:
    return "is exact" if psnr_of(picture) > EXACT_PSNR else f"has an error of {_in_figures(picture)}"


def _in_figures(picture: Picture) -> str:
    return f"{error_text(picture.numbers['error'])} ({psnr_of(picture):.1f} dB)"
