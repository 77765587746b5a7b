"""The MRI page below its controls, for a scan that is simulated from a finished picture."""

import streamlit as st
from streamlit.typing import UploadedFile

from ..ui.progress_bar import ProgressBar
from ..ui.slide_button import copy_as_a_slide
from ..ui.wording import PICTURE_CREDIT
from . import captions, downloads, gallery, links, scanner, viewer
from .panels import original_panel
from .places import Places
from .scanner import MriSettings

CONTROLS = {**links.ZOOM, **links.BRUSH, **links.LOOK}


def show(scan: MriSettings, upload: UploadedFile | None, progress: ProgressBar) -> None:
    places = Places(upload and upload.file_id, scan)
    studio = scanner.studio_for(gallery.choose(scan.picture, 256, upload, "brain", progress, places), scan, progress)
    chosen = studio.chosen
    fixed = [
        scanner.k_space_panel(studio),
        studio.panel("zero_filled"),
        original_panel(chosen.picture) | {"note": "the scan is simulated from this"},
    ]
    with places.pictures():
        order = ["k_space", "zero_filled", scan.method, "original"]
        asked = viewer.Asked("mri", scan._asdict(), "zero_filled", upload is not None)
        panels = viewer.show(studio, fixed, [scan.method], CONTROLS, order, asked)

    finding = captions.of_simulated_scan(studio, scan, panels[scan.method])
    with places.words():
        if not scan.mask(studio.shape).any():
            st.info(
                "Nothing is sampled, so this is the central point alone: the mean brightness. "
                "Paint on k-space to add more."
            )
        st.write(finding)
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
        elif scan.picture != "own":
            copy_as_a_slide(f"An MRI scan, {1 / studio.measured.share:,.0f} times faster")
