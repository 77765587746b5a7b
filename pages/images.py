"""A picture rebuilt from a share of its measurements, without ever forming a matrix."""

import streamlit as st

from sss_app.pictures import camera, captions, downloads, gallery, links, viewer
from sss_app.pictures.camera import EXTRAS, SENSORS, CameraSettings
from sss_app.pictures.panels import final_psnr, original_panel, recorded_panel
from sss_app.pictures.places import Places
from sss_app.ui import address
from sss_app.ui.progress_bar import ProgressBar
from sss_app.ui.shell import begin_page
from sss_app.ui.slide_button import copy_as_a_slide
from sss_app.ui.widgets import choice, linked_slider, linked_switch
from sss_app.ui.wording import ADAPTIVE_CREDIT, PICTURE_CREDIT

HOW = {
    "mixed": "Each measurement mixes every pixel: random signs, then one coefficient of a DCT.",
    "pixels": "The pixels that are kept are drawn at random.",
    "random_points": "The frequencies are drawn at random, more of them near the centre, as on the MRI page.",
}
CONTROLS = {**links.ZOOM, **links.WIPE, **links.LOOK}

begin_page(*links.IMAGES)
with address.one_step(), st.container():
    with st.sidebar:
        name = choice("Picture", links.IMAGE_PICTURES, "picture", pills=True)
        upload = gallery.upload_box(name)
        side = int(choice("Longer side, pixels", {side: side for side in links.SIDES}, "side"))
        noise = linked_slider("Noise σ", *links.NOISE.ends, "noise", 0, format="%d%%", help="Of the brightness range.")
        st.markdown("**Also try, on wavelets**")
        extras = [method for method, label in EXTRAS.items() if linked_switch(label, method)]
    with st.container(horizontal=True, gap="medium", vertical_alignment="center"):
        st.title("Images", anchor=False, width="content")
        sensor = choice("Sensor", SENSORS, "sensor")
        percent = linked_slider(
            "Share of measurements M/N", *links.SHARE.ends, "share", CameraSettings().share, format="%d%%"
        )
    viewer.linked_view(CONTROLS)
    progress = ProgressBar()
    if name == "own" and not upload:
        gallery.invite("a picture", "photograph")

places = Places(upload and upload.file_id, (name, side, sensor, percent, noise, extras))
chosen = gallery.choose(name, side, upload, "photograph", progress, places)
settings = CameraSettings(sensor, percent, noise)
studio = camera.studio_for(chosen, settings, progress)
recorded, baseline = recorded_panel(studio.measured), camera.baseline_of(studio, sensor)
lowest_terms = studio.panel("lowest_dct")
with places.pictures():
    panels = viewer.show(
        studio,
        [original_panel(chosen.picture), recorded],
        [baseline, "tv", "patches", *extras],
        CONTROLS,
        ["original", recorded["name"], baseline, "tv", "patches", *extras],
        viewer.Asked("images", {"picture": name, "side": side, **settings._asdict()}, baseline, upload is not None),
    )

solved = {method: panels[method] for method in ("patches", "tv")}
with places.words():
    outcome = captions.outcome(studio.measured, solved, panels[baseline])
    if sensor == "pixels":
        outcome += captions.sceptic(solved, lowest_terms)
    st.write(outcome)
    if extras and sensor == "pixels":
        st.write("The wavelet solvers do better when each measurement sees many wavelets. A pixel sees only a few.")
    if "sss" in panels:
        st.write(
            f"Published SSS reaches {final_psnr(panels['sss']):.1f} dB. It is made for a few spikes, "
            "and a picture has more coefficients than it can hold."
        )
    st.text(chosen.sample.credit)
    caption = f"{HOW[sensor]} PSNR rises by 6 dB each time the error halves. {PICTURE_CREDIT} "
    if "adaptive" in extras:
        caption += f"{ADAPTIVE_CREDIT} It learns one prior for each wavelet band."
    st.caption(caption)
    if upload:
        downloads.offer(panels["patches"])
    elif name != "own":
        copy_as_a_slide(f"A picture from {percent}% of the measurements")
