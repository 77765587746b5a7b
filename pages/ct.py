"""A CT scanner in the browser: choose how many X-ray views to take, and from where, and see what comes back."""

import streamlit as st

from sss_app.pictures import captions, downloads, gallery, links, own_scans, tomograph, viewer
from sss_app.pictures.places import Places, steady_line
from sss_app.pictures.tomograph import METHODS, PRESETS, CtSettings
from sss_app.ui import address
from sss_app.ui.progress_bar import ProgressBar
from sss_app.ui.shell import begin_page
from sss_app.ui.slide_button import copy_as_a_slide
from sss_app.ui.widgets import choice, linked_slider, refuse

CONTROLS = {**links.ZOOM, **links.LOOK}
QUESTION = "How few X-ray views will do? Touch a row of the sinogram to see its rays and their shadow."
LAYOUT = "A row of attenuation for each view of a parallel beam. The file may also hold `angles`, in degrees."
WHAT_IS_REAL = {
    "tooth": "**These are real X-rays of a real tooth. All 181 views were taken, and the sliders leave some out "
    "afterwards.** Decibels and error maps are against the picture from all of them, which has noise of its own. ",
    "phantom": "**This scan is simulated**, with no noise, by the solver's own model of the rays. "
    "Decibels and error maps are against the phantom itself. ",
}
HOW = (
    "Filtered back-projection sharpens each view and smears it back along its rays. Total variation looks for a "
    "picture with few edges, and nothing negative, that fits the views. For the held-back error, each method is run "
    "again without a tenth of its views, and predicts them."
)

begin_page(*links.CT)
usual = CtSettings()
with address.one_step(), st.container(gap="xsmall"):
    with st.sidebar:
        name = choice("Picture", links.CT_PICTURES, "picture", pills=True)
        request = own_scans.ask("Sinogram", LAYOUT, with_angles=True) if name == "own" else None
    with st.container(horizontal=True, vertical_alignment="center", gap="small"):
        st.title("CT", anchor=False, width="content")
        presets = st.container(horizontal=True, gap="xxsmall", key="presets", width="content")
        views = linked_slider("Number of views", *links.VIEW_COUNT.ends, "views", usual.views)
        span = linked_slider("Range of angles", *links.SPAN.ends, "span", usual.span, format="%d°")
    settings = CtSettings(name, views, span)
    viewer.linked_view(CONTROLS)
    current = next((preset for preset in PRESETS if preset.scan == settings), None)
    for preset in PRESETS:
        kind = "primary" if preset == current else "secondary"
        presets.button(preset.title, type=kind, on_click=st.session_state.update, args=(preset.controls,))  # type: ignore[arg-type]
    steady_line(current.question if current else QUESTION, [QUESTION, *(preset.question for preset in PRESETS)])
    progress = ProgressBar()
    if name == "own" and not request:
        gallery.invite("your sinogram", "tooth")

places = Places(request and request.identity, settings)
try:
    if request:
        scan = own_scans.remembered(request, own_scans.read_sinogram, progress)
    else:
        scan = tomograph.built_in("tooth" if name == "own" else name)
    taken = scan.chosen(views, span)
    studio = tomograph.studio_for(scan, taken, progress)
    fixed = [tomograph.sinogram_panel(scan, taken), studio.panel(METHODS[0]), tomograph.all_views_panel(scan)]
    asked = viewer.Asked("ct", settings._asdict(), METHODS[0], request is not None)
    with places.pictures():
        panels = viewer.show(studio, fixed, ["tv"], CONTROLS, ["sinogram", *METHODS, "all_views"], asked)
except ValueError as error:
    with places.words():
        refuse("That scan could not be used, for the reason below.", error)

with places.words():
    verdict = st.container(gap="xxsmall")
    outcome = captions.from_views(int(taken.sum()), views, *(panels[method] for method in METHODS))
    verdict.write((f"**{current.notice}** " if current and current.notice else "") + outcome)
    st.caption(WHAT_IS_REAL.get(scan.identity, "") + HOW)
    st.text(scan.credit)
    downloads.offer(panels["tv"], studio.npy("tv"))
    if name != "own":
        copy_as_a_slide(f"A CT scan from {taken.sum()} views")
    caveat = " Those views lie in the same range, so this says nothing of the other angles." if span < 180 else ""
    verdict.write(captions.held_back(studio, METHODS, "views") + caveat)
