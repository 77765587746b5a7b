"""Fill in a picture page's scene a part at a time, and reword it for a slide."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from sss_core.imaging.results import Doubt

from ..views import Picture, Request, Scene
from ..views.scene import Panel
from .panels import is_exact_on_screen

Compute = Callable[[Request], Iterator[Scene]]

# An audience does not know the methods by name, so a slide labels each picture by its role.
_ROLES = dict.fromkeys(("zero_filled", "filtered_back_projection", "interpolated", "lowest_dct"), "The simple way") | {
    "sense": "Least squares",
    "original": "The truth",
    "all_views": "The full scan",
}
# A slide explains each of these methods before its sentence names them.
_METHODS = {
    "sense": "SENSE combines the scanner's receivers by least squares.",
    "tv": "Total variation seeks a picture with few edges.",
    "patches": "The patch prior seeks a picture whose small patches are simple.",
    "bp": "ℓ1 seeks the terms with the least total size.",
}
_DATA = {
    "k_space": "k-space is the scanner's raw numbers; the dark ones were not measured.",
    "sinogram": "A sinogram has a row for each X-ray view.",
}


def with_panels(scene: Scene, *panels: Panel) -> Scene:
    """Return the scene with these panels in place of those of the same names."""
    new = {panel.name: panel for panel in panels}
    main, details = ([new.get(panel.name, panel) for panel in row] for row in (scene.panels, scene.details))
    return replace(scene, panels=main, details=details, previews_next=False)


def with_notes(scene: Scene, notes: Sequence[str]) -> Scene:
    """Put the notes that doubt the picture above it, and add the others to the credit."""
    doubts = [note for note in notes if isinstance(note, Doubt)]
    others = [note for note in notes if note not in doubts and note not in scene.credit]
    return replace(scene, warning=" ".join(doubts), credit=" ".join([scene.credit, *others]))


def also_on_slides(compute: Compute) -> Compute:
    """Wrap a view's `compute`, so that a slide gets the last scene alone, in words for an audience."""

    def compute_either(request: Request) -> Iterator[Scene]:
        if not request.on_slide:
            yield from compute(request)
            return
        *_, scene = compute(request)
        yield _for_slide(scene, request["zoom"])

    return compute_either


def _for_slide(scene: Scene, zoom: int) -> Scene:
    finding, names = (scene.finding or "").replace("**", ""), [panel.name for panel in scene.panels]
    finding = " ".join([*(_METHODS[name] for name in names if name in _METHODS), finding])
    if " dB" in finding:
        finding += " More decibels (dB) is closer to the truth."
    notes = [f"Zoomed {zoom}×."] if zoom > 1 else []
    notes.append(_DATA.get(names[0], ""))
    if "sss_scale" in names:
        notes.append("Rebuilt by our adaptation of SSS, with its Scale step as the prior.")
    elif "sss" not in names:
        notes.append("Rebuilt by a solver for pictures, not by SSS.")
    pictures = [_labelled_by_role(panel) for panel in scene.panels if isinstance(panel, Picture)]
    return Scene(pictures, finding, credit=" ".join(filter(None, [*notes, scene.credit])), label=scene.label)


def _labelled_by_role(picture: Picture) -> Picture:
    role = "The data" if picture.is_data else _ROLES.get(picture.name, "Compressed sensing")
    notes = [] if picture.name == "original" else [picture.label.split(",")[0]]
    if "held_back_error" in picture.numbers or is_exact_on_screen(picture):
        notes.append(picture.note)
    last = picture.frames[-1]._replace(error="")
    return replace(picture, label=role, note=", ".join(filter(None, notes)), frames=[last], for_viewer={})
