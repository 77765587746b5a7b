"""How much the app accepts from one visitor, which is `APP_LIMITS`. `solve` itself has no limits."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Limits:
    """Caps on the size of a file, for the `limits` argument of the readers.

    The defaults are the app's own, `APP_LIMITS`. docs/file-formats.md lists the further caps that follow from them.

    Parameters
    ----------
    upload_bytes : int, default 200 MiB
        The size of a file, and of what an archive or a workbook unpacks to.
    matrix_entries : int, default 40 million
        The entries of an array. For a sparse matrix they are the stored entries, and for a scan those of the chosen
        slice.
    dense_rows : int, default 4,000
        The rows of a dense A.
    pixels : int, default 50 million
        The pixels of a picture.
    iterations : int, default 20,000
        The iterations of SSS in the app's playground. The readers do not use it.
    sweep_trials : int, default 20,000
        The trials of a sweep in the app. The readers do not use it.

    Examples
    --------
    >>> from sss_core.limits import Limits
    >>> from sss_core.readers import ReadError, Source, read_array
    >>> try:
    ...     read_array(Source("big.txt", b"1 " * 1000), Limits(upload_bytes=100))
    ... except ReadError as error:
    ...     print("too large" in str(error))
    True
    """

    upload_bytes: int = 200 * 1024 * 1024
    matrix_entries: int = 40_000_000
    dense_rows: int = 4_000
    pixels: int = 50_000_000
    iterations: int = 20_000
    sweep_trials: int = 20_000


APP_LIMITS = Limits()
