"""Read A, b and pictures from files as people really save them. See docs/file-formats.md."""

from .array import read_array
from .errors import ReadError
from .options import ReadOptions
from .picture import Picture, read_picture
from .preview import Preview
from .problem import LoadedProblem, read_problem
from .scan import LoadedScan, read_scan
from .signal import LoadedSignal, read_signal
from .source import Source
from .weights import read_weights

__all__ = [
    "LoadedProblem",
    "LoadedScan",
    "LoadedSignal",
    "Picture",
    "Preview",
    "ReadError",
    "ReadOptions",
    "Source",
    "read_array",
    "read_picture",
    "read_problem",
    "read_scan",
    "read_signal",
    "read_weights",
]
