"""Score a real scan's methods on measurements that were held back, since it has no truth to compare with."""

from collections.abc import Sequence

from ..views import Picture
from . import captions
from .reconstructor import Reconstructor


def compare(
    reconstructor: Reconstructor, baselines: Sequence[Picture], solved: Sequence[Picture], iterations: int, things: str
) -> tuple[list[Picture], str]:
    """Return the pictures with their held-back errors, and a sentence on who wins. `things` names what is held back."""
    try:
        scored = [reconstructor.with_held_back_error(picture) for picture in baselines]
        scored += [reconstructor.with_held_back_error(picture, iterations) for picture in solved]
    except ValueError:
        return [], f"There are too few {things} to hold any back for a score."
    return scored, captions.ranking({picture.name: picture.numbers["held_back_error"] for picture in scored}, things)
