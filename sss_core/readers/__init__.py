"""Read problems, signals, pictures and scans from files as people really save them.

The readers take a `Source`, which is a file's name and bytes, and `read_scan` also takes a path. The format is told
from the content, except that MATLAB v4 must end in ``.mat`` and BART's pair in ``.cfl`` and ``.hdr``. Nothing is ever
unpickled. A file that cannot be read raises `ReadError`. docs/file-formats.md gives the formats and the rules for
detecting a table's layout.
"""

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
