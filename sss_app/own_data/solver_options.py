"""The controls for the method and its options."""

from typing import Any

import streamlit as st

from sss_core.limits import APP_LIMITS
from sss_core.methods import METHODS
from sss_core.readers import Source, read_weights

from ..ui.wording import ADAPTIVE_CREDIT
from .summary import method_label

_WEIGHTS_HELP = "One number for each measurement: 1/σ² if its noise is σ, or 0 to leave it out."


def ask() -> tuple[str, dict[str, Any]]:
    """Show the controls, and return the method and its options. The "weights" option is still an unread file."""
    method = st.selectbox("Method", list(METHODS), format_func=method_label, width=220, help=ADAPTIVE_CREDIT)
    takes, options = METHODS[method].takes, dict[str, Any]()
    if takes("k"):
        options["k"] = st.number_input("Non-zeros k", 1, value=10, width=160)
    elif takes("sigma"):
        options["sigma"] = st.number_input("Noise σ, if known", 0.0, value=None, format="%g", width=160)
    if takes("lam"):
        options["lam"] = st.number_input("Or λ", 0.0, value=None, format="%g", width=130, help="Of ½‖Ax − b‖² + λ‖x‖₁.")
    with st.sidebar:
        return method, options | _in_the_sidebar(takes("nonnegative"))


def _in_the_sidebar(takes_nonnegative: bool) -> dict[str, Any]:
    options = {}
    if takes_nonnegative:
        options["nonnegative"] = st.toggle("x is non-negative", help="For counts, concentrations and spectra.")
    options["offset"] = st.toggle("Offset", help="b is Ax plus a constant, which is found too.")
    options["outliers"] = st.toggle("Outliers", help="Leave out rows that are far off, or clipped.")
    upload = st.file_uploader("Weights", key="upload_weights", help=_WEIGHTS_HELP)
    return options | {"weights": upload and Source(upload.name, upload.getvalue())}


def with_weights_read(options: dict[str, Any], rows: int) -> dict[str, Any]:
    return options | {"weights": options["weights"] and read_weights(options["weights"], rows, APP_LIMITS)}


def identity(options: dict[str, Any]) -> dict[str, Any]:
    """Return the options in a short form that changes whenever one of them does."""
    return options | {"weights": options["weights"] and st.session_state.upload_weights.file_id}
