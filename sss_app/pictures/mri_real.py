"""The MRI page below its controls, for a real scan."""

import streamlit as st

from sss_core.readers.errors import count

from ..ui.progress_bar import ProgressBar
from ..ui.slide_button import copy_as_a_slide
from ..ui.widgets import refuse
from . import captions, coil_scan, downloads, links, own_scans, viewer
from .coil_scan import CENTRE, CoilSettings
from .places import Places

CONTROLS = {**links.ZOOM, **links.LOOK}
_REAL = (
    "**These are a real scanner's measurements, noise and all. The scan was thinned afterwards**, to 12% of k-space, "
    "so no time was really saved, and we have no full scan to compare with. "
)
_HOW = (
    f"The slider drops more samples at random, and spares the central {CENTRE} × {CENTRE}. For the held-back error, "
    "each method is run again without a tenth of the outer samples, and predicts them. That error includes their "
    "noise, so it compares methods and is no distance from the truth. "
)
_COILS = (
    "Each coil's map, of where it sees well, is read from the scan once, before the slider thins it. SENSE "
    "(Pruessmann and others, 1999) is least squares through those maps."
)


def show(settings: CoilSettings, request: own_scans.Request | None, progress: ProgressBar) -> None:
    places = Places(request and request.identity, settings)
    try:
        scan = own_scans.remembered(request, own_scans.read_kspace, progress) if request else coil_scan.head()
        studio = coil_scan.studio_for(scan, settings, progress)
        fixed = [studio.cached("k_space", lambda: coil_scan.k_space_panel(scan, studio)), studio.panel("zero_filled")]
        has_coils = len(scan.kspace) > 1
        names = ["zero_filled", "sense", settings.method] if has_coils else ["zero_filled", settings.method]
        asked = viewer.Asked("mri", settings._asdict(), "zero_filled", request is not None)
        with places.pictures():
            panels = viewer.show(studio, fixed, names[:0:-1], CONTROLS, ["k_space", *names], asked)
    except ValueError as error:
        with places.words():
            refuse("That scan could not be used, for the reason below.", error)
    with places.words():
        verdict = st.container()
        st.caption((_REAL if request is None else "") + _HOW + (_COILS if has_coils else ""))
        st.text(scan.credit)
        downloads.offer(panels[settings.method], studio.npy(settings.method))
        if settings.picture == "head":
            copy_as_a_slide("A real head, from a fraction of its scan")
        opening = f"That is {count(fixed[0]['samples'], 'sample')}"
        if has_coils:
            opening += f" in each of {len(scan.kspace)} coils"
        verdict.write(f"{opening}. {captions.held_back(studio, names, 'samples')}")
