"""A few pictures in a row, or two by two on a phone."""

from collections.abc import Sequence
from html import escape

import streamlit as st

from ..ui.stills import Picture
from ..web import sources


def picture_row(pictures: Sequence[Picture]) -> None:
    figures = "".join(
        f'<figure><img src="{picture.source}" alt=""><figcaption><b>{escape(picture.label)}</b> '
        f"{escape(picture.score)}</figcaption></figure>"
        for picture in pictures
    )
    st.html(f'<div class="picture-row">{figures}</div><style>{sources.read("lessons/picture_row.css")}</style>')
