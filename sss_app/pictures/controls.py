"""The controls that the picture pages share."""

from ..views import Parameter, Slider
from ..views.parsing import Within


def in_viewer(name: str, default: int, least: int, most: int) -> Parameter:
    """Return a number that the viewer sets and uses by itself, and that the link keeps."""
    return Parameter(name, default, Within(least, most), affects_result=False)


# The magnification, and its centre in per cent of the picture.
ZOOM = (in_viewer("zoom", 1, 1, 8), in_viewer("x", 50, 0, 100), in_viewer("y", 50, 0, 100))
# The one measurement that is drawn by itself, in thousandths of the data's panel.
PROBE = (in_viewer("look_x", 530, 0, 1000), in_viewer("look_y", 480, 0, 1000))
NOISE = Slider("noise", "Noise σ", 0, 20, default=0, unit="%", help="Of the brightness range.")
