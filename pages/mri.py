"""An MRI scanner in the browser. sss_app/pictures/mri.py holds its view."""

from sss_app.learn.exercises import banner
from sss_app.pictures import mri_simulated, own_scans, uploads
from sss_app.pictures.mri import VIEW
from sss_app.ui.frame import ViewFrame
from sss_app.ui.shell import begin_page

LAYOUT = "Rows × columns, with any coils first or last; centred; 0 or NaN where nothing was measured."
QUESTION = banner.question_parameter("mri")

begin_page(*VIEW.parameters, QUESTION.name)
frame, upload = ViewFrame(VIEW, page_parameters=[QUESTION]), None
with frame.notices:
    banner.show_in_scanner(frame.page_values[QUESTION.name], frame.values)
if frame.values["picture"] == "own":
    upload = uploads.ask_for_picture(frame, mri_simulated.SIDE, "brain")
elif frame.values["picture"] == "kspace":
    upload = uploads.ask_for_scan(frame, "k-space", LAYOUT, own_scans.read_kspace, "real head")
frame.show(upload)
