"""A link of MRI, CT or Images as a slide shows it: the data, a simple method, ours and, if there is one, the truth."""

from collections.abc import Sequence

from ..server.progress import Progress
from ..ui.stills import Picture, Still
from . import camera, captions, coil_scan, gallery, scanner, tomograph
from .links import Values, settings_in
from .panels import Panel, original_panel, recorded_panel

# An audience does not know the methods by name.
_ROLES = dict.fromkeys(("zero_filled", "filtered_back_projection", "interpolated", "lowest_dct"), "The simple way") | {
    "sense": "Least squares",
    "original": "The original",
    "all_views": "The full scan",
}
_DATA = {
    "k_space": "k-space is the scanner's raw numbers; the dark ones were not measured.",
    "sinogram": "A sinogram has a row for each X-ray view.",
}


def of_mri(values: Values, progress: Progress) -> Still:
    if values["picture"] == "head":
        return _of_real_head(values, progress)
    scan = settings_in(values, scanner.MriSettings)
    studio = scanner.studio_for(gallery.built_in(scan.picture, 256), scan, progress)
    ours = studio.panel(scan.method)
    return _still(
        values,
        [scanner.k_space_panel(studio), studio.panel("zero_filled"), ours, original_panel(studio.chosen.picture)],
        captions.of_simulated_scan(studio, scan, ours),
        f"Simulated from a finished image, with one coil. {studio.chosen.sample.credit}",
        f"{scanner.PATTERNS[scan.pattern]}, {1 / studio.measured.share:.0f}× faster",
    )


def _of_real_head(values: Values, progress: Progress) -> Still:
    scan, settings = coil_scan.head(), settings_in(values, coil_scan.CoilSettings)
    studio, names = coil_scan.studio_for(scan, settings, progress), ["zero_filled", "sense", settings.method]
    return _still(
        values,
        [coil_scan.k_space_panel(scan, studio), *map(studio.panel, names)],
        captions.ranking(studio.held_back(names), "samples"),
        f"There is no full scan to compare with, so a tenth of the samples is held back, and predicted. {scan.credit}",
        f"{settings.keep}% of the outer samples",
    )


def of_ct(values: Values, progress: Progress) -> Still:
    scan = tomograph.built_in(values["picture"])
    taken = scan.chosen(values["views"], values["span"])
    simple, ours = map(tomograph.studio_for(scan, taken, progress).panel, tomograph.METHODS)
    return _still(
        values,
        [tomograph.sinogram_panel(scan, taken), simple, ours, tomograph.all_views_panel(scan)],
        captions.from_views(int(taken.sum()), values["views"], simple, ours),
        scan.credit,
        f"{taken.sum()} views over {values['span']}°",
    )


def of_images(values: Values, progress: Progress) -> Still:
    """The two pictures that the page wipes between stand side by side."""
    settings, chosen = (
        settings_in(values, camera.CameraSettings),
        gallery.built_in(values["picture"], int(values["side"])),
    )
    studio = camera.studio_for(chosen, settings, progress)
    baseline = camera.baseline_of(studio, settings.sensor)
    sides = dict.fromkeys(baseline if name == "baseline" else name for name in (values["left"], values["right"]))
    shown = {name: studio.panel(name) for name in sides if name != "original"}
    solved = {name: panel for name, panel in shown.items() if name != baseline}
    return _still(
        values,
        [recorded_panel(studio.measured), *shown.values(), original_panel(chosen.picture)],
        captions.outcome(studio.measured, solved, studio.panel(baseline)) if solved else "",
        chosen.sample.credit,
        f"{settings.share}% of the measurements",
    )


def _still(values: Values, panels: Sequence[Panel], finding: str, credit: str, label: str) -> Still:
    def picture(panel: Panel) -> Picture:
        frame = panel["frames"][-1]
        role = "The data" if panel.get("isData") else _ROLES.get(panel["name"], "Compressed sensing")
        label = "" if panel["name"] == "original" else panel["label"].split(",")[0]
        details = ", ".join(filter(None, [label, frame.get("score")]))
        return Picture(role, frame["picture"], details, panel.get("isData", False))

    zoom = (values["zoom"], values["x"], values["y"])
    pictures, finding = list(map(picture, panels)), finding.replace("**", "")
    if " dB" in finding:
        finding += " More decibels (dB) is closer to the truth."
    notes = [f"Zoomed {zoom[0]}×."] if zoom[0] > 1 else []
    notes.append(_DATA.get(panels[0]["name"], ""))
    if "sss" not in (values.get("left"), values.get("right")):
        notes.append("Rebuilt by a solver for pictures, not by SSS.")
    return Still(finding, pictures, credit=" ".join(filter(None, [*notes, credit])), label=label, zoom=zoom)
