"""A picture rebuilt from a share of its measurements. sss_app/pictures/images.py holds its view."""

from sss_app.pictures import uploads
from sss_app.pictures.images import VIEW
from sss_app.ui.frame import ViewFrame
from sss_app.ui.shell import begin_page

begin_page(*VIEW.parameters)
frame, upload = ViewFrame(VIEW), None
if frame.values["picture"] == "own":
    upload = uploads.ask_for_picture(frame, int(frame.values["side"]), "photograph")
frame.show(upload)
