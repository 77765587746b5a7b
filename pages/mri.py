"""An MRI scanner in the browser: choose which frequencies to sample, and see what comes back."""

import streamlit as st

from sss_app.pictures import captions, gallery, viewer
from sss_app.pictures.panels import original_panel, recorded_panel
from sss_app.pictures.scanner import PATTERNS, PRESETS, MriSettings, for_scanning
from sss_app.pictures.studio import Studio
from sss_app.server.progress import Progress
from sss_app.ui import address
from sss_app.ui.methods import LOOKS
from sss_app.ui.shell import begin_page
from sss_app.ui.widgets import choice, linked_slider
from sss_app.ui.wording import PICTURE_CREDIT
from sss_core.imaging import measure_image

PICTURES = {"brain": "Brain", "phantom": "Phantom", "own": "Your own"}
CONTROLS = {**viewer.ZOOM, **viewer.BRUSH}
INVITATION = "A scanner samples k-space, on the left. Choose a pattern, or paint on it."

begin_page(*MriSettings._fields, *CONTROLS)
usual = MriSettings()
with address.one_step(), st.container(gap="xsmall"):
    with st.sidebar:
        name = choice("Picture", PICTURES, "picture", pills=True)
        upload = gallery.upload_box(name)
        pattern = choice("Sampling pattern", PATTERNS, "pattern", usual.pattern, pills=True)
        method = choice("Reconstruction", {name: LOOKS[name].label for name in ("patches", "tv")}, "method", pills=True)
        noise = linked_slider("Noise σ", 0, 20, "noise", usual.noise, format="%d%%", help="Of the brightness range.")
        seed = linked_slider("Seed", 0, 20, "seed", usual.seed, help="Another seed draws other lines or points.")
    with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
        st.title("MRI", anchor=False, width="content")
        presets = st.container(horizontal=True, gap="xxsmall", key="presets", width="content")
        label, is_fixed = "Times faster than a full scan", pattern == "none"
        faster = linked_slider(label, 1, 20, "faster", usual.faster, format="%d×", disabled=is_fixed)
    scan = MriSettings(name, pattern, faster, method, noise, seed, viewer.linked_view(CONTROLS)["paint"])
    for preset in PRESETS:
        kind = "primary" if preset.scan == scan else "secondary"
        presets.button(preset.title, type=kind, on_click=st.session_state.update, args=(preset.scan._asdict(),))  # type: ignore[arg-type]
    st.write(next((preset.lesson for preset in PRESETS if preset.scan == scan), INVITATION))
    progress = Progress()
    chosen = for_scanning(gallery.choose(name, 256, upload, "brain", progress), scan)
    mask = scan.mask(chosen.picture.shape)
    if not mask.any():
        st.info(
            "Nothing is sampled, so this is the central point alone: the mean brightness. Paint on k-space to add more."
        )
        mask[mask.shape[0] // 2, mask.shape[1] // 2] = True

measured = measure_image(chosen.picture, "fourier", mask=mask, seed=seed, sigma=noise / 100)
studio = Studio(chosen, measured, f"{chosen.identity} {scan}", progress)
recorded = recorded_panel(measured) | {"note": f"{1 / measured.share:,.1f}× faster"}
fixed = [
    recorded,
    studio.panel("zero_filled"),
    original_panel(chosen.picture) | {"note": "the scan is simulated from this"},
]
panels = viewer.show(studio, fixed, [method], CONTROLS, ["k_space", "zero_filled", method, "original"])

solved = {method: panels[method]}
other = "" if pattern == "centre" and not scan.paint else captions.sceptic(solved, studio.panel("centre_only"))
st.write(captions.outcome(measured, solved, panels["zero_filled"]) + other)
st.caption(
    "**This scan is simulated from a finished image, with one coil.** A scanner measures k-space, the picture's "
    "Fourier transform, a line at a time, so fewer lines mean less time. Scattered points and the central disc "
    "usually score higher, but need a 3-D scan. A real scan has several coils and a complex picture. This one "
    "is real, so its k-space is symmetric: each mask is mirrored, and both halves are counted. "
    f"{PICTURE_CREDIT}"
)
st.text(chosen.sample.credit)
