"""`read_scan`: one slice of k-space, a sinogram or a picture with gaps, for both the pages and the command line."""

from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Literal

import numpy as np

from ... import checks
from ...limits import Limits
from ...printing import Brief
from ..array_file import ArrayFile, File, chosen_slice, head_of, located, name_of, open_arrays, without_table_options
from ..errors import ReadError, dimensions, listing, quote
from ..parts import Part
from ..picture import JPEG_MAGIC, PNG_MAGIC
from ..source import Source
from . import angles as angle_files
from . import flat_field, levels
from .axes import Axes, checked_axis, kspace_axes, picture_axes, sinogram_axes

Kind = Literal["kspace", "sinogram", "pixels"]

# In a file of several arrays, the first of these names picks the scan.
_USUAL_NAMES = {
    "kspace": ("kspace", "k_space", "ksp"),
    "sinogram": ("exchange/data", "sinogram", "sino", "projections", "data"),
    "pixels": ("picture", "image"),
}


@dataclass(frozen=True, eq=False, repr=False)
class LoadedScan(Brief):
    """One slice of a scan from a file, as `read_scan` returns it.

    Attributes
    ----------
    values : ndarray
        The slice, with NaN and infinity kept. In k-space, the coils come first.
    angles : ndarray or None
        A sinogram's angles, if any were found.
    mask : ndarray of bool or None
        For pixels that came with a mask, True where one was measured.
    bits : int or None
        16 if the file stores 16-bit levels, and 8 if it is an 8-bit picture file.
    white : float or None
        The value in `values` of the highest such level, if no level is negative. For a picture file it is 1.
    notes : list of str
        Sentences on which slice, axes and angles were chosen.

    Examples
    --------
    >>> import numpy as np
    >>> from sss_core.readers import read_scan
    >>> np.save("photo.npy", np.full((20, 30), 1000, dtype=np.uint16))
    >>> scan = read_scan("photo.npy", "pixels")
    >>> scan.values.shape, scan.bits, scan.white
    ((20, 30), 16, 65535.0)
    """

    values: np.ndarray
    angles: np.ndarray | None = None
    mask: np.ndarray | None = None
    bits: int | None = None
    white: float | None = None
    notes: list[str] = field(default_factory=list)


@without_table_options()
def read_scan(
    file: File,
    kind: Kind,
    limits: Limits | None = None,
    *,
    name: str | None = None,
    slice: int | None = None,
    slice_axis: int | None = None,
    coil_axis: int | None = None,
    angles: File | None = None,
    angles_name: str | None = None,
    mask: File | None = None,
    header: Source | None = None,
) -> LoadedScan:
    """Read one slice of k-space, of a sinogram, or of a picture with gaps.

    The slice is ready for `from_kspace`, `from_sinogram` or `from_pixels` of `sss_core.imaging`.

    Parameters
    ----------
    file : str, path-like or Source
        A file in any format that `read_problem` takes, or HDF5 (fastMRI and Data Exchange too), BART, TIFF, PNG or
        JPEG. DICOM, NIfTI and ISMRMRD are not read. docs/file-formats.md gives the details.
    kind : {"kspace", "sinogram", "pixels"}
        What the file holds.
    limits : sss_core.limits.Limits, optional
        Caps on the sizes. The cap on entries applies to the chosen slice. By default there are none.
    name : str, optional
        The array to read. The default is the one with a usual name, such as "kspace", "sinogram" or "image", or else
        the only one that is not a vector.
    slice : int, optional
        The slice of a stack, counted from 0. The default is the middle one, with a note.
    slice_axis : int, optional
        The axis of the stored array that holds the slices, counted from 0, or from −1 at the end. By default a
        sinogram's views lie along the axis that matches the angles, and its slices come before its columns. A picture's
        slices come first, or last in MATLAB. Three axes of k-space are taken to hold coils, unless a slice is asked
        for.
    coil_axis : int, optional
        For k-space, the axis that holds the coils. Of three axes, the default is the first, or a much shorter one.
        Among similar sizes it is the axis along which the power is not gathered in the middle. Of four axes, the
        largest two neighbours are the picture, and the later of the others holds the coils.
    angles : str, path-like or Source, optional
        For a sinogram, the file of its angles. By default they are looked for in `file`, and then in a file beside it,
        such as scan_angles.txt or scan.tlt beside scan.tif. They are returned as written, but converted to degrees if
        an HDF5 ``units`` attribute says radians.
    angles_name : str, optional
        The array that holds the angles. The default is one with a name like "angles" or "theta", in any case.
    mask : str, path-like or Source, optional
        For pixels, a file that is white, 1 or any one positive level where a pixel was measured, and 0 elsewhere. If it
        is `file` itself, the mask is its array "mask". Without a mask, NaN marks the missing pixels.
    header : Source, optional
        The .hdr, if `file` is the `Source` of a BART .cfl. With a path to either file, the other is found beside it.

    Returns
    -------
    LoadedScan
        The slice as `values`, with any `angles` or `mask`, and `notes` on what was chosen.

    Raises
    ------
    ReadError
        If a file is damaged or too large, the array, slice or axes cannot be chosen, or the mask does not fit or looks
        reversed. Its `option` is the argument that would settle the fault, if there is one.
    ValueError
        If `kind` is none of the three.

    Notes
    -----
    NaN and infinity are kept. The unsigned 8-bit and 16-bit levels of a TIFF, PNG or JPEG are put on a scale from 0 to
    1, and the counts of a Data Exchange file become attenuation. All other values keep their units.

    Only the chosen slice is loaded, except from MATLAB files before v7.3, text, gzip and a zip of one file.

    Examples
    --------
    >>> import numpy as np
    >>> from sss_core.readers import read_scan
    >>> np.savez("scan.npz", sinogram=np.ones((12, 5, 32)), theta=np.arange(0, 180, 15))
    >>> scan = read_scan("scan.npz", "sinogram", slice=3)
    >>> scan.values.shape, scan.angles.shape
    ((12, 32), (12,))
    """
    checks.one_of("kind", kind, tuple(_USUAL_NAMES))
    if coil_axis is not None and kind != "kspace":
        raise ReadError("Only k-space has a coil axis. Leave it out.")
    opened = _open(file, limits, header)
    has_own_mask = mask is not None and mask == file
    arrays = replace(opened, parts=[part for part in opened.parts if not (has_own_mask and part.name == "mask")])
    part = opened.with_shape(arrays.choose(name, _USUAL_NAMES[kind]))
    shape, where = part.shape or (), opened.guard_of(part).where
    given = Axes(
        checked_axis("slice_axis", slice_axis, shape, where), checked_axis("coil_axis", coil_axis, shape, where)
    )
    if given.slices is not None and given.slices == given.coils:
        raise ReadError(f"Axis {given.coils} of {where} cannot hold both the slices and the coils.", "coil_axis")

    if kind == "kspace":
        return _slice(opened, part, kspace_axes(opened, part, given, slice is not None), slice, kind)
    if kind == "pixels":
        scan = _slice(opened, part, picture_axes(opened, part, given), slice, kind)
        if mask is None:
            return scan
        masks = opened if has_own_mask else _open(mask, limits)
        return replace(scan, mask=_mask(masks, "mask" if has_own_mask else None, scan.values, slice, slice_axis))
    degrees, notes = _angles(file, opened, shape, angles, angles_name)
    if "colour" in part.attributes:
        axes = picture_axes(opened, part, given)
    else:
        axes = sinogram_axes(opened, part, given, None if degrees is None else len(degrees))
    scan = _slice(opened, part, axes, slice, kind)
    return replace(scan, angles=degrees, notes=scan.notes + notes)


def _open(given: File, limits: Limits | None, header: Source | None = None) -> ArrayFile:
    """Open a PNG or JPEG here, and leave any other file, or the stem of a BART pair, to `open_arrays`."""
    is_stem = not isinstance(given, Source) and not Path(given).exists()
    if header or is_stem or name_of(given).lower().endswith((".cfl", ".hdr")):
        return open_arrays(given, limits, header)
    file = located(given, limits)
    if head_of(file).startswith((PNG_MAGIC, JPEG_MAGIC)):
        return levels.open_picture(file, limits)
    return open_arrays(file, limits)


def _slice(file: ArrayFile, part: Part, axes: Axes, wanted: int | None, kind: Kind) -> LoadedScan:
    shape, where = part.shape or (), file.guard_of(part).where
    chosen, notes = chosen_slice(1 if axes.slices is None else shape[axes.slices], wanted, where)
    notes = [axes.note, *notes] if axes.note else notes
    places = {} if axes.slices is None else {axes.slices: chosen}
    stored, bits = file.load(part, places), int(part.attributes.get("bits", 0)) or None
    kept = [axis for axis in range(len(shape)) if axis not in places]
    if axes.coils is not None:
        stored = np.moveaxis(stored, kept.index(axes.coils), 0)
    if file.format == "picture" and not bits:
        stored, bits = levels.scaled(stored)
    white = 1.0 if bits else None
    if stored.dtype.kind in "iu" and stored.dtype.itemsize == 2:
        bits, white = 16, 65535.0 if stored.min() >= 0 else None
    values = file.as_numbers(stored)
    if axes.planes is not None:
        values = values.view(complex)[..., 0]
        notes.append("The last axis is taken as the real and imaginary parts.")
    if "colour" in part.attributes and white == 1 and values.ndim == 3 and (kind != "kspace" or values.shape[2] == 4):
        values = levels.without_alpha(values)
    if kind == "sinogram":
        values = _as_sinogram(values, where)
        values, corrections = flat_field.corrected(file, part, places, values)
        notes += corrections
    return LoadedScan(values, bits=bits, white=white, notes=notes)


def _as_sinogram(values: np.ndarray, where: str) -> np.ndarray:
    """Undo what a format forced on real values: three equal colours, or BART's complex type."""
    if values.ndim == 3:
        if (values != values[..., :1]).any():
            raise ReadError(f"{where} is in colour, so its levels are not measurements. Save the sinogram in grey.")
        values = values[..., 0]
    return values.real.copy() if np.iscomplexobj(values) and not values.imag.any() else values


def _angles(
    given: File, scan: ArrayFile, sides: tuple[int, ...], own_file: File | None, name: str | None
) -> tuple[np.ndarray | None, list[str]]:
    if own_file is not None and own_file != given:
        file = open_arrays(own_file, scan.guard.limits)
        named = None if name or len(file.parts) == 1 else angle_files.part_by_name(file, sides)
        return angle_files.read_angles(file, named or _chosen_angles(file, name), sides)
    if part := _chosen_angles(scan, name) if name else angle_files.part_by_name(scan, sides):
        angles, notes = angle_files.read_angles(scan, part, sides)
        is_plain = name or part.name == "angles"
        return angles, notes if is_plain else [f"The angles are the array {quote(part.name or '')}.", *notes]
    if not isinstance(given, Source) and (beside := angle_files.file_beside(Path(given))):
        found, notes = _angles(given, scan, sides, beside, None)
        return found, [f"The angles are from {beside}.", *notes]
    if names := angle_files.unnamed_candidates(scan, sides):
        return None, [f"No array is named as the angles. If they are {listing(names)}, give that as the angles' name."]
    return None, []


def _chosen_angles(file: ArrayFile, name: str | None) -> Part:
    try:
        return file.choose(name)
    except ReadError as error:
        raise ReadError(str(error), "angles_name") from None


def _mask(file: ArrayFile, name: str | None, picture: np.ndarray, slice: int | None, axis: int | None) -> np.ndarray:
    """Read a mask. A stack of masks gives the picture's slice, and a single mask serves for every slice."""
    part = file.with_shape(file.choose(name, ("mask",)))
    axes = picture_axes(file, part, Axes())
    if axes.slices is not None and axis is not None:
        axes = Axes(checked_axis("slice_axis", axis, part.shape or (), file.name))
    values = _slice(file, part, axes, None if axes.slices is None else slice, "pixels").values.real
    greys = values.mean(axis=2) if values.ndim == 3 else values
    if greys.shape != picture.shape[:2]:
        raise ReadError(
            f"The mask in {file.name} is {dimensions(greys.shape)} and the picture {dimensions(picture.shape[:2])}. "
            "They must match."
        )
    brightest = greys.max()
    if not np.isfinite(greys).all() or (file.format != "picture" and not np.isin(greys, (0, brightest)).all()):
        raise ReadError(f"The mask in {file.name} must hold only 1 where a pixel was measured, and 0 elsewhere.")
    # A dark picture is a mask of small levels, such as 0 and 1, so its brightest level stands for white.
    is_light = file.format == "picture" and 0.5 < brightest <= 1
    mask = greys > (0.5 if is_light else max(brightest / 2, 0))
    if not mask.any():
        raise ReadError(f"The mask in {file.name} is empty. It must be 1 or white where a pixel was measured.")
    marked, others = (np.nan_to_num(picture[where]) for where in (mask, ~mask))
    if len(marked) > 1 and (marked == marked[0]).all() and (others != others[:1]).any():
        raise ReadError(
            f"The mask in {file.name} looks reversed: the pixels that it marks as measured are all alike, and the "
            "others hold the picture. Invert it, so that it is 1 or white where a pixel was measured."
        )
    return mask
