"""A view says what can be set, and what those settings show. Nothing in this package uses Streamlit.

`ui/frame.py` turns any view into a page, with a link, previews during a drag and a Save menu. `talk/` turns it into a
slide. docs/development.md shows how to add one.
"""

from .controls import Button, Choice, Parameter, Slider, Switch, Values
from .scene import Chart, Download, Frame, Picture, Scene, Text
from .view import Preset, Request, View

__all__ = [
    "Button",
    "Chart",
    "Choice",
    "Download",
    "Frame",
    "Parameter",
    "Picture",
    "Preset",
    "Request",
    "Scene",
    "Slider",
    "Switch",
    "Text",
    "Values",
    "View",
]
