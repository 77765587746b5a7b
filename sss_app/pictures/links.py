"""What the links of MRI, CT and Images hold: each control's name, default and range."""

from collections.abc import Mapping
from typing import Any, TypeVar

from ..views.parsing import Controls, Within, among
from .camera import EXTRAS, SENSORS, CameraSettings
from .coil_scan import CoilSettings
from .painting import checked_strokes
from .scanner import PATTERNS, MriSettings
from .tomograph import MOST_VIEWS, CtSettings

Values = Mapping[str, Any]
Settings = TypeVar("Settings", MriSettings, CoilSettings, CameraSettings)

MRI_PICTURES = {
    "brain": "Brain",
    "phantom": "Phantom",
    "head": "Real head",
    "own": "Your picture",
    "kspace": "Your k-space",
}
CT_PICTURES = {"tooth": "Real tooth", "phantom": "Phantom", "own": "Your sinogram"}
IMAGE_PICTURES = {"photograph": "Photograph", "phantom": "Head phantom", "own": "Your own"}
UPLOADS = ("own", "kspace")
PRIORS, SIDES = ("patches", "tv"), ("256", "512")
NOISE, SEED, FASTER, KEEP = Within(0, 20), Within(0, 20), Within(1, 20), Within(10, 100)
VIEW_COUNT, SPAN, SHARE = Within(4, MOST_VIEWS), Within(30, 180), Within(1, 90)

# The controls inside the viewer.
_SIDES_OF_THE_WIPE = among(("original", "baseline", "tv", "patches", *EXTRAS))
ZOOM: Controls = {"zoom": (1, Within(1, 8)), "x": (50, Within(0, 100)), "y": (50, Within(0, 100))}
WIPE: Controls = {
    "left": ("baseline", _SIDES_OF_THE_WIPE),
    "right": ("patches", _SIDES_OF_THE_WIPE),
    "wipe": (50, Within(0, 100)),
    "errors": (0, Within(0, 1)),
}
BRUSH: Controls = {"paint": ("", checked_strokes)}
# The measurement that is shown, in thousandths of the data's panel.
LOOK: Controls = {"look_x": (530, Within(0, 1000)), "look_y": (480, Within(0, 1000))}

_MRI, _CT, _CAMERA = MriSettings(), CtSettings(), CameraSettings()
MRI: Controls = {
    "picture": (_MRI.picture, among(MRI_PICTURES)),
    "pattern": (_MRI.pattern, among(PATTERNS)),
    "faster": (_MRI.faster, FASTER),
    "keep": (CoilSettings().keep, KEEP),
    "method": (_MRI.method, among(PRIORS)),
    "noise": (_MRI.noise, NOISE),
    "seed": (_MRI.seed, SEED),
    **BRUSH,
    **ZOOM,
    **LOOK,
}
CT: Controls = {
    "picture": (_CT.picture, among(CT_PICTURES)),
    "views": (_CT.views, VIEW_COUNT),
    "span": (_CT.span, SPAN),
    **ZOOM,
    **LOOK,
}
IMAGES: Controls = {
    "picture": ("photograph", among(IMAGE_PICTURES)),
    "side": (SIDES[0], among(SIDES)),
    "sensor": (_CAMERA.sensor, among(SENSORS)),
    "share": (_CAMERA.share, SHARE),
    "noise": (_CAMERA.noise, NOISE),
    **dict.fromkeys(EXTRAS, (0, Within(0, 1))),
    **ZOOM,
    **WIPE,
    **LOOK,
}


def settings_in(values: Values, kind: type[Settings]) -> Settings:
    return kind(*(values[name] for name in kind._fields))
