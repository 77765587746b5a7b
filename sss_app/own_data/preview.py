"""The first rows of each table as they were parsed, and pickers that fill in the reading options."""

from collections.abc import Sequence

import pandas as pd
import streamlit as st

from sss_core.readers import Preview
from sss_core.readers.preview import Column

from ..ui.widgets import when_opened
from .uploads import Request, set_reading_option

_SHADES = {"b": "background-color: rgba(85, 163, 227, 0.25)", "A": "", "a row of A": "", "": ""}
_FADED = "color: rgba(128, 128, 128, 0.8)"
_COLUMNS_IN_VIEW, _ROW_HEIGHT = 10, 28


def show(previews: Sequence[Preview], request: Request) -> None:
    if request.is_example:  # Fold the example's preview away, so that its answer stays in view.
        with when_opened("Its first rows") as is_open:
            if is_open:
                _table(previews[0])
    elif previews:
        st.space("xsmall")
        for place, preview in zip(st.columns(len(previews)), previews, strict=True):
            with place, st.container(gap="xsmall"):
                st.text(f"The first rows of {preview.where}")
                _pickers(preview, request)
                _table(preview)


def _label(column: Column) -> str:
    return f"{column.number}: {column.name}" if column.name else f"column {column.number}"


def _table(preview: Preview) -> None:
    """Show the rows as a dataframe, which draws its headings and cells as plain text whatever they hold."""
    cells = {_label(column): [column.role or "?", *column.cells] for column in preview.columns}
    frame = pd.DataFrame(cells, index=["used as", *(f"{preview.noun} {row}" for row in preview.rows)])
    styles = {_label(column): _SHADES.get(column.role, _FADED) for column in preview.columns}
    is_wide = len(preview.columns) > _COLUMNS_IN_VIEW
    st.dataframe(
        frame.style.apply(lambda column: [styles[column.name]] * len(column)),
        column_config={_label(c): {"pinned": True} for c in preview.columns if is_wide and c.role == "b"},
        row_height=_ROW_HEIGHT,
        width="stretch" if is_wide else "content",
        key=f"preview_{preview.file}",
        alt=f"The first rows of the table with {' and '.join(preview.holds)}, and what each column is used as",
    )
    if len(preview.columns) < preview.width:
        st.caption(f"{len(preview.columns)} of {preview.width:,} columns. Name any other under Reading options.")


def _pickers(preview: Preview, request: Request) -> None:
    """Show the pickers for b's column, the columns to leave out and the lines to read.

    They mirror the reading options, so their keys include `request.identity`, which resets them when an option changes.
    """
    file, columns = preview.file, {column.number: column for column in preview.columns}
    b_key, out_key, lines_key = (f"pick_{name}_{file}_{request.identity}" for name in ("b", "out", "lines"))

    def pick_b() -> None:
        number = st.session_state[b_key]
        set_reading_option("a", "b_name", columns[number].b_name if number else "")

    def leave_out() -> None:
        unseen = [str(number) for number in preview.left_out if number not in columns]
        set_reading_option(
            file, "leave_out", ",".join([*(columns[number].key for number in st.session_state[out_key]), *unseen])
        )

    def label(number: int) -> str:
        return _label(columns[number])

    with st.container(horizontal=True, vertical_alignment="bottom"):
        if "b" in preview.holds and preview.width > 1:
            now = next((at for at, column in enumerate(preview.columns) if column.role == "b"), None)
            st.selectbox("b is", list(columns), now, label, b_key, on_change=pick_b, placeholder="Pick one", width=170)
        if preview.width > 1:
            left_out = [number for number in preview.left_out if number in columns]
            st.multiselect(
                "Leave out",
                list(columns),
                left_out,
                label,
                out_key,
                on_change=leave_out,
                placeholder="No column",
                width=220,
            )
        if preview.has_lines:
            st.text_input(
                f"{preview.noun.capitalize()}s to read",
                request.options[file].get("lines", ""),
                key=lines_key,
                on_change=lambda: set_reading_option(file, "lines", st.session_state[lines_key]),
                placeholder="All, or 5-120",
                width=130,
            )
