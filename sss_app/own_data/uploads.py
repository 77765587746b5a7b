"""The upload boxes, the controls for how a file is read, and the example."""

from dataclasses import dataclass
from functools import cache
from typing import Any

import pandas as pd
import streamlit as st

from sss_core import make_problem
from sss_core.limits import APP_LIMITS
from sss_core.readers import LoadedProblem, ReadError, ReadOptions, Source, read_problem

_FILES = {"a": "A, or one file with A and b", "b": "b", "x": "True x (optional)"}
_TABS = {"a": "A's file", "b": "b's file", "x": "x's file"}
_LABELS = {
    "delimiter": "Separator",
    "decimal": "Decimal mark",
    "header": "Header row",
    "index": "Index column",
    "encoding": "Encoding",
    "skip_rows": "Lines to skip",
    "lines": "Lines to read",
    "leave_out": "Columns to leave out",
    "sheet": "Sheet",
    "a_name": "Name of A",
    "b_name": "Name of b",
    "x_name": "Name of x",
    "transpose": "Transpose A",
}
_CHOICES: dict[str, dict[str, Any]] = {
    "delimiter": {name: name for name in ("comma", "semicolon", "tab", "space", "|")},
    "decimal": {"point": ".", "comma": ","},
    "header": {"yes": True, "no": False},
    "index": {"yes": True, "no": False},
}
_NAMES = ("a_name", "b_name", "x_name")
_HINTS = {"lines": "all", "leave_out": "none"}
_PICKED_OPTIONS = "own_pointed"


@dataclass(frozen=True)
class Request:
    sources: dict[str, Source]
    options: dict[str, dict[str, Any]]
    identity: str  # changes whenever a file or an option does
    is_example: bool

    @property
    def size(self) -> int:
        return sum(len(source.data) for source in self.sources.values())

    def read(self) -> LoadedProblem:
        names: dict[str, Any] = {name: self.options["a"].get(name) for name in _NAMES}
        b_options, x_options = (ReadOptions(**self.options[f], **names) if self.options[f] else None for f in "bx")
        a, b, x = self.sources["a"], self.sources.get("b"), self.sources.get("x")
        return read_problem(
            a, b, x, ReadOptions(**self.options["a"]), APP_LIMITS, b_options=b_options, x_options=x_options
        )


@cache
def example_csv() -> bytes:
    problem = make_problem(n=200, k=8, m=80, sigma=0.02, seed=1, amplitudes="uniform")
    table = pd.DataFrame(problem.A, columns=[f"a{j + 1}" for j in range(200)]).assign(b=problem.b)
    return table.to_csv(index=False, float_format="%.5f").encode()


def ask() -> Request:
    """Show the upload boxes and the reading options. If nothing is uploaded, return a request for the example."""
    boxes = zip(st.columns(3), _FILES.items(), strict=True)
    uploads = {
        file: upload
        for column, (file, label) in boxes
        if (upload := column.file_uploader(label, key=f"upload_{file}", on_change=_clear_picked_options, args=(file,)))
    }
    with st.expander("Reading options, for a file that can be read in two ways"):
        options = {}
        for tab, file in zip(st.tabs(list(_TABS.values())), _TABS, strict=True):
            with tab, st.container(horizontal=True, vertical_alignment="bottom"):
                options[file] = {name: value for name, value in _options_of(file).items() if value not in (None, "")}
    if not uploads:
        return Request({"a": Source("example.csv", example_csv())}, {file: {} for file in _FILES}, "example", True)
    sources = {file: Source(upload.name, upload.getvalue()) for file, upload in uploads.items()}
    return Request(sources, options, repr(({file: u.file_id for file, u in uploads.items()}, options)), False)


def set_reading_option(file: str, option: str, value: str) -> None:
    """Set a reading option from a widget's callback. The option is cleared when the file that it is about changes."""
    st.session_state[f"{file}_{option}"] = int(value) if option == "skip_rows" else value
    st.session_state.setdefault(_PICKED_OPTIONS, set()).add((file, option))


def advice(error: ValueError) -> str:
    """Return a sentence that names the control that would fix this error, or an empty string if none would."""
    if not isinstance(error, ReadError) or error.option not in _LABELS:
        return ""
    if error.value:
        return "If your files are right, the button below settles it."
    if error.option == "b_name" and any("b" in preview.holds and preview.width > 1 for preview in error.previews):
        return "Choose a column in the **b is** box."
    control = f"**{_LABELS[error.option]}** under **{_TABS[_file_of(error)]}**"
    return f"If your files are right, open **Reading options** and set {control}."


def offer_fix(error: ReadError) -> None:
    """Show a button that sets the option to the value that the reader suggests.

    That value is made only of numbers, so it is safe in the button's label.
    """
    if error.option and error.value:
        verb = {"lines": "Read only lines", "leave_out": "Leave out column", "skip_rows": "Skip down to line"}
        plural = "s" if "," in error.value else ""
        label = f"{verb[error.option]}{plural} {error.value.replace(',', ', ')}"
        st.button(
            label,
            "own_cure",
            on_click=set_reading_option,
            args=(_file_of(error), error.option, error.value),
            type="primary",
        )


def _file_of(error: ReadError) -> str:
    return "a" if error.option in (*_NAMES, "transpose") else error.file or "a"


def _clear_picked_options(changed: str) -> None:
    """Clear the options that `set_reading_option` set for a file that has changed.

    A column's or a line's number means nothing in the next file.
    """
    picked_options, has_b = st.session_state.get(_PICKED_OPTIONS, set()), st.session_state.get("upload_b") is not None
    for file, option in list(picked_options):
        owner = "b" if option == "b_name" else file
        if changed == owner or (changed == "a" and not has_b):
            st.session_state[f"{file}_{option}"] = None if option == "skip_rows" else ""
            picked_options.remove((file, option))


def _options_of(file: str) -> dict[str, Any]:
    chosen: dict[str, Any] = {}
    for name, choices in _CHOICES.items():
        picked = st.selectbox(_LABELS[name], ["detect", *choices], key=f"{file}_{name}", width=140)
        chosen[name] = choices.get(picked)
    chosen["skip_rows"] = st.number_input(
        _LABELS["skip_rows"], 0, 10**6, None, placeholder="detect", key=f"{file}_skip_rows", width=160
    )
    for name in ("lines", "leave_out", "encoding", "sheet", *(_NAMES if file == "a" else ())):
        hint = _HINTS.get(name, "detect")
        chosen[name] = st.text_input(_LABELS[name], placeholder=hint, key=f"{file}_{name}", width=140).strip()
    if file == "a":
        chosen["transpose"] = st.toggle(_LABELS["transpose"], key="a_transpose")
    return chosen
