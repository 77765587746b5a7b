"""The MRI page below its controls, for a scan that is simulated from a finished picture."""

import streamlit as st
from streamlit.typing import UploadedFile

from sss_core.imaging import measure_image

from ..server.progress import Progress
from ..ui.wording import PICTURE_CREDIT
from . import captions, downloads, gallery, viewer
from .panels import original_panel, recorded_panel
from .places import Places
from .scanner import MriSettings, for_scanning
from .studio import Studio

CONTROLS = {**viewer.ZOOM, **viewer.BRUSH, **viewer.LOOK}


def show(scan: MriSettings, upload: UploadedFile | None, progress: Progress) -> None:
    places = Places(upload and upload.file_id, scan)
    chosen = for_scanning(gallery.choose(scan.picture, 256, upload, "brain", progress, places), scan)
    mask = scan.mask(chosen.picture.shape)
    is_empty = not mask.any()
    mask[mask.shape[0] // 2, mask.shape[1] // 2] |= is_empty
    measured = measure_image(chosen.picture, "fourier", mask=mask, seed=scan.seed, sigma=scan.noise / 100)
    studio = Studio(chosen, measured, f"{chosen.identity} {scan}", progress)
    fixed = [
        recorded_panel(measured) | {"note": f"{1 / measured.share:,.1f}× faster"},
        studio.panel("zero_filled"),
        original_panel(chosen.picture) | {"note": "the scan is simulated from this"},
    ]
    with places.pictures():
        order = ["k_space", "zero_filled", scan.method, "original"]
        panels = viewer.show(studio, fixed, [scan.method], CONTROLS, order)

    solved = {scan.method: panels[scan.method]}
    is_centre = scan.pattern == "centre" and not scan.paint
    other = "" if is_centre else captions.sceptic(solved, studio.panel("centre_only"))
    with places.words():
        if is_empty:
            st.info(
                "Nothing is sampled, so this is the central point alone: the mean brightness. "
                "Paint on k-space to add more."
            )
        st.write(captions.outcome(measured, solved, panels["zero_filled"]) + other)
        st.caption(
            "**This scan is simulated from a finished image, with one coil.** A scanner measures k-space, the "
            "picture's Fourier transform, a line at a time, so fewer lines mean less time. Scattered points and the "
            "central disc usually score higher, but need a 3-D scan. A real scan has several coils and a complex "
            "picture. This one is real-valued, so its k-space is symmetric: each mask is mirrored, and both halves "
            f"are counted. {PICTURE_CREDIT}"
        )
        st.text(chosen.sample.credit)
        if upload:
            downloads.offer(panels[scan.method])
