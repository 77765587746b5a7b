"""Describe a TIFF file's pages as one array, or read a part of that array.

This reads pages and not tifffile's series, because a series may go on in other files, as in OME-TIFF.
"""

import io
import logging
import math
from typing import Any

import numpy as np
import tifffile
from tifffile import PHOTOMETRIC


class _Raise(logging.Handler):
    """Turn the errors that tifffile only logs into exceptions, or a stack that is cut short would lose its end."""

    def emit(self, record: logging.LogRecord) -> None:
        raise ValueError(record.getMessage().rpartition("> ")[2])


def main(content: bytes | str, index: tuple[Any, ...] | None) -> Any:
    """Return the values at `index`. With no index, return their shape, attributes and any fault."""
    logging.getLogger("tifffile").addHandler(_Raise(logging.ERROR))
    stream = io.BytesIO(content) if isinstance(content, bytes) else content
    with tifffile.TiffFile(stream, is_ome=False) as file:
        with_thumbnails: list[Any] = list(file.pages)
        pages = [page for page in with_thumbnails if not page.keyframe.is_reduced] or with_thumbnails[:1]
        first = pages[0].keyframe
        is_palette = first.photometric == PHOTOMETRIC.PALETTE and np.ptp(first.colormap, axis=0).any()
        shape = (*first.shape, 3) if is_palette else first.shape
        # Unless told otherwise, tifffile saves any stack of 3 or 4 slices as the planes of one colour picture.
        may_be_stack = bool(file.shaped_metadata) and first.dtype != np.uint8
        has_colour_planes = first.photometric == PHOTOMETRIC.RGB and first.axes == "SYX" and not may_be_stack
        shape = (*shape[1:], shape[0]) if has_colour_planes else shape
        stack = _stack_shape(file, len(pages), first.shape)
        if index is None:
            attributes = {"orientation": str(int(first.tags.valueof("Orientation", 1)))}
            if is_palette or has_colour_planes or first.axes.endswith("S"):
                attributes["colour"] = "last"
            return {"shape": (*stack, *shape), "attributes": attributes, "fault": _fault(file, pages)}
        numbers, within = np.arange(len(pages)).reshape(stack)[index[: len(stack)]], index[len(stack) :]
        chosen = (_values(pages[number], is_palette) for number in np.ravel(numbers))
        values = np.stack([(np.moveaxis(page, 0, -1) if has_colour_planes else page)[within].copy() for page in chosen])
        return values.reshape(np.shape(numbers) + values.shape[1:])


def _stack_shape(file: tifffile.TiffFile, pages: int, page_shape: tuple[int, ...]) -> tuple[int, ...]:
    """Return how the pages are arranged. tifffile records that when it saves an array."""
    saved = tuple(file.shaped_metadata[0].get("shape", ())) if file.shaped_metadata else ()
    outer = saved[: -len(page_shape)]
    if saved[-len(page_shape) :] == page_shape and math.prod(outer) == pages:
        return outer
    return (pages,) if pages > 1 else ()


def _fault(file: tifffile.TiffFile, pages: list[Any]) -> str | None:
    first = pages[0].keyframe
    is_jpeg = first.photometric == PHOTOMETRIC.YCBCR and first.compression == tifffile.COMPRESSION.JPEG
    if first.photometric > PHOTOMETRIC.PALETTE and not is_jpeg:
        return "is in a colour space other than grey or RGB, such as CMYK. Convert it to one of those."
    if any((page.shape, page.dtype) != (first.shape, first.dtype) for page in pages):
        return "has pages of different sizes or types. Save the page that you want in a file of its own."
    if (file.imagej_metadata or {}).get("images", 1) > len(pages) * first.samplesperpixel:
        return "is an ImageJ stack that lists only some of its pages. Save it as BigTIFF, or save one slice."
    return None


def _values(page: Any, is_palette: bool) -> np.ndarray:
    values, tags = page.asarray(maxworkers=1), page.keyframe
    if tags.photometric == PHOTOMETRIC.PALETTE:
        colours = tags.colormap.T
        return (colours if is_palette else colours[:, 0])[values.astype(np.intp)]
    return ~values if tags.photometric == PHOTOMETRIC.MINISWHITE and values.dtype.kind == "u" else values
