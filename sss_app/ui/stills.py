"""A page's picture apart from the page, as a slide shows it."""

from collections.abc import Sequence
from typing import NamedTuple

import plotly.graph_objects as go


class Picture(NamedTuple):
    label: str
    source: str  # a data: URL
    score: str = ""
    is_data: bool = False  # measurements, which are drawn smaller and never zoomed


class Still(NamedTuple):
    """Pictures or figures, side by side. Its words are plain text."""

    finding: str  # computed from what is shown
    pictures: Sequence[Picture] = ()
    figures: Sequence[go.Figure] = ()
    credit: str = ""
    label: str = ""  # the setting, in a few words
    zoom: tuple[int, int, int] = (1, 50, 50)  # of the pictures: how many times, and about which x and y, in per cent
