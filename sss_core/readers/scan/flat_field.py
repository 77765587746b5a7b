"""Turn a detector's counts into attenuation, with the flat and dark fields that Data Exchange stores beside them."""

import numpy as np

from ..array_file import ArrayFile
from ..errors import ReadError, dimensions, quote
from ..parts import Part


def corrected(file: ArrayFile, part: Part, places: dict[int, int], counts: np.ndarray) -> tuple[np.ndarray, list[str]]:
    """Return −log((counts − dark) / (flat − dark)) and a note, or the counts as they are if there is no flat field.

    The flat and dark fields of an array "data" are "data_white" and "data_dark". A reading at or below the dark
    level has no logarithm, so it becomes NaN.
    """
    named = {other.name: other for other in file.parts}
    white, dark = (named.get(f"{part.name}_{field}") for field in ("white", "dark"))
    if white is None or 0 in (white.shape or ()) or counts.ndim != 2 or np.iscomplexobj(counts):
        return counts, []
    if dark and 0 in (dark.shape or ()):
        dark = None
    labels = [label for label in part.attributes.get("axes", "").split(":") if label != "y"]
    counts = counts.T if labels == ["x", "theta"] else counts
    flat, floor = (_mean_frame(file, field, part, places, counts.shape[1]) if field else 0.0 for field in (white, dark))
    with np.errstate(all="ignore"):
        attenuation = np.where((counts > floor) & (flat > floor), -np.log((counts - floor) / (flat - floor)), np.nan)
    fields = " and ".join(quote(field.name or "") for field in (white, dark) if field)
    return attenuation, [f"The counts were corrected by the mean of {fields}, and turned into attenuation by −log."]


def _mean_frame(file: ArrayFile, field: Part, part: Part, places: dict[int, int], columns: int) -> np.ndarray:
    """Average a field's frames at the scan's slice. A field has the axes of the counts, or is a single frame."""
    field = file.with_shape(field)
    shape, scan = field.shape or (), part.shape or ()
    if "y" in (labels := field.attributes.get("axes", "").split(":")) and len(labels) == len(shape):
        own = {labels.index("y"): axis for axis in places}
    else:
        own = {max(axis - (len(scan) - len(shape)), 0): axis for axis in places} if len(shape) > 1 else {}
    if all(axis < len(shape) and shape[axis] == scan[of_scan] for axis, of_scan in own.items()):
        frames = np.atleast_2d(file.as_numbers(file.load(field, {axis: places[at] for axis, at in own.items()})).real)
        frames = frames.T if labels[0] == "x" else frames
        if frames.ndim == 2 and frames.shape[1] == columns:
            is_read = np.isfinite(frames)
            with np.errstate(all="ignore"):
                return np.where(is_read, frames, 0).sum(axis=0) / is_read.sum(axis=0)
    raise ReadError(
        f"{file.guard_of(field).where} is {dimensions(shape)}, which does not match the detector of the counts, "
        f"{dimensions(scan)}. Save flat and dark fields with the same rows and columns."
    )
