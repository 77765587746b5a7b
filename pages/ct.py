"""A CT scanner in the browser. sss_app/pictures/ct.py holds its view."""

from sss_app.pictures import own_scans, uploads
from sss_app.pictures.ct import VIEW
from sss_app.ui.frame import ViewFrame
from sss_app.ui.shell import begin_page

LAYOUT = "A row of attenuation for each view of a parallel beam. The file may also hold `angles` or `theta`."

begin_page(*VIEW.parameters)
frame, upload = ViewFrame(VIEW), None
if frame.values["picture"] == "own":
    upload = uploads.ask_for_scan(frame, "sinogram", LAYOUT, own_scans.read_sinogram, "tooth", has_angles=True)
frame.show(upload)
