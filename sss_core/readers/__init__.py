"""Read A, b and pictures from files as people really save them. See docs/file-formats.md."""

from .errors import ReadError
from .options import ReadOptions
from .picture import Picture, read_picture
from .preview import Preview
from .problem import LoadedProblem, read_problem
from .source import Source
from .weights import read_weights

__all__ = [
    "LoadedProblem",
    "Picture",
    "Preview",
    "ReadError",
    "ReadOptions",
    "Source",
    "read_picture",
    "read_problem",
    "read_weights",
]
