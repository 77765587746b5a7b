"""An MRI scanner in the browser: choose which frequencies to sample, or take a real scan, and see what comes back."""

import streamlit as st

from sss_app.pictures import gallery, links, mri_real, mri_simulated, own_scans, viewer
from sss_app.pictures.coil_scan import CoilSettings
from sss_app.pictures.places import steady_line
from sss_app.pictures.scanner import PATTERNS, PRESETS, REAL_HEAD, MriSettings
from sss_app.ui import address
from sss_app.ui.methods import LOOKS
from sss_app.ui.progress_bar import ProgressBar
from sss_app.ui.shell import begin_page
from sss_app.ui.widgets import choice, linked_slider

INVITATION = "A scanner samples k-space, on the left. Choose a pattern, paint on it, or look at one point's stripes."
REAL_INVITATION = "How few of the scan's samples will do? Touch k-space to see the stripes that one stands for."
LAYOUT = "Coils × rows × columns, or rows × columns; centred; 0 or NaN where nothing was measured."

begin_page(*links.MRI)
usual = MriSettings()
scan: MriSettings | CoilSettings
with address.one_step(), st.container(gap="xsmall"):
    with st.sidebar:
        name = choice("Picture", links.MRI_PICTURES, "picture", pills=True)
        is_real, upload = name in ("head", "kspace"), gallery.upload_box(name)
        request = own_scans.ask("k-space", LAYOUT) if name == "kspace" else None
        if not is_real:
            pattern = choice("Sampling pattern", PATTERNS, "pattern", usual.pattern, pills=True)
        method = choice("Reconstruction", {name: LOOKS[name].label for name in links.PRIORS}, "method", pills=True)
        if not is_real:
            noise = linked_slider(
                "Noise σ", *links.NOISE.ends, "noise", 0, format="%d%%", help="Of the brightness range."
            )
        seed = linked_slider(
            "Seed", *links.SEED.ends, "seed", usual.seed, help="Another seed draws other lines or points."
        )
    with st.container(horizontal=True, vertical_alignment="center", gap="small"):
        st.title("MRI", anchor=False, width="content")
        presets = st.container(horizontal=True, gap="xxsmall", key="presets", width="content")
        if is_real:
            scan = CoilSettings(
                name, linked_slider("Outer samples kept", *links.KEEP.ends, "keep", 100, format="%d%%"), method, seed
            )
            viewer.linked_view(mri_real.CONTROLS)
        else:
            label, is_fixed = "Times faster than a full scan", pattern == "none"
            faster = linked_slider(label, *links.FASTER.ends, "faster", usual.faster, format="%d×", disabled=is_fixed)
    if not is_real:
        paint = viewer.linked_view(mri_simulated.CONTROLS)["paint"]
        scan = MriSettings(name, pattern, faster, method, noise, seed, paint)
    lesson = REAL_INVITATION if is_real else INVITATION
    for preset in (*PRESETS, REAL_HEAD):
        kind, lesson = ("primary", preset.lesson) if preset.scan == scan else ("secondary", lesson)
        presets.button(preset.title, type=kind, on_click=st.session_state.update, args=(preset.scan._asdict(),))  # type: ignore[arg-type]
    steady_line(lesson, [INVITATION, REAL_INVITATION, *(preset.lesson for preset in (*PRESETS, REAL_HEAD))])
    progress = ProgressBar()
    if name == "own" and not upload:
        gallery.invite("a picture", "brain")
    if name == "kspace" and not request:
        gallery.invite("your k-space", "real head")

if isinstance(scan, CoilSettings):
    mri_real.show(scan, request, progress)
else:
    mri_simulated.show(scan, upload, progress)
