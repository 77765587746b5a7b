"""An MRI scanner in the browser. sss_app/pictures/mri.py holds its view."""

from sss_app.pictures import mri_simulated, own_scans, uploads
from sss_app.pictures.mri import VIEW
from sss_app.ui.frame import ViewFrame
from sss_app.ui.shell import begin_page

LAYOUT = "Rows × columns, with any coils first or last; centred; 0 or NaN where nothing was measured."

begin_page(*VIEW.parameters)
frame, upload = ViewFrame(VIEW), None
if frame.values["picture"] == "own":
    upload = uploads.ask_for_picture(frame, mri_simulated.SIDE, "brain")
elif frame.values["picture"] == "kspace":
    upload = uploads.ask_for_scan(frame, "k-space", LAYOUT, own_scans.read_kspace, "real head")
frame.show(upload)
