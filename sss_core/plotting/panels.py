"""Put several figures into one, as a notebook shows it."""

from collections.abc import Sequence
from typing import Any

import plotly.graph_objects as go
from plotly.subplots import make_subplots

_ROW_HEIGHT = 290


def in_rows(rows: Sequence[Sequence[go.Figure]], title: str) -> go.Figure:
    """Return one figure with these rows of panels. A row has either one panel, or as many as the longest row."""
    columns = max(map(len, rows))
    specs: list[Any] = [
        [{"colspan": columns}, *[None] * (columns - 1)] if len(row) == 1 else [{}] * columns for row in rows
    ]
    whole = make_subplots(len(rows), columns, specs=specs, horizontal_spacing=0.13, vertical_spacing=0.32 / len(rows))
    for number, row in enumerate(rows, 1):
        for column, panel in enumerate(row, 1):
            for trace in panel.data:
                # The first panel's legend names the method, which is the same in every panel.
                whole.add_trace(trace if number == 1 else trace.update(showlegend=False), number, column)
            whole.update_xaxes(panel.layout.xaxis, row=number, col=column)
            whole.update_yaxes(panel.layout.yaxis, row=number, col=column)
    return whole.update_layout(
        title={"text": title, "x": 0, "xref": "paper", "y": 0.99, "yanchor": "top", "pad": {"t": 10}},
        template="plotly_white",
        height=_ROW_HEIGHT * len(rows) + 110,
        margin={"l": 70, "r": 20, "t": 85, "b": 55},
        font=rows[0][0].layout.font,
        legend=rows[0][0].layout.legend,
        showlegend=True,
    )
