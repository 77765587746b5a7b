"""Read a PNG, JPEG or TIFF picture, scaled down, as grey or colour values from 0 to 1."""

import io
import math
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from ..limits import Limits
from ..printing import Brief
from .array_file import chosen_slice
from .errors import ReadError, decoding, dimensions
from .formats.tiff import TIFF_MAGIC, tiff_part
from .guard import Guard
from .source import Source

if TYPE_CHECKING:
    from PIL.Image import Image

PNG_MAGIC, JPEG_MAGIC = b"\x89PNG\r\n\x1a\n", b"\xff\xd8\xff"
_PNG_DEPTH, _PNG_COLOUR_TYPE, _PNG_GREY_TYPES = 24, 25, (0, 4)
_ORIENTATION_TAG = 0x0112
# EXIF orientation: whether to mirror left to right, then how many quarter turns anticlockwise.
_UPRIGHT = {
    2: (True, 0),
    3: (False, 2),
    4: (True, 2),
    5: (True, 1),
    6: (False, 3),
    7: (True, 3),
    8: (False, 1),
}
_TILE = 1024


@dataclass(frozen=True, eq=False, repr=False)
class Picture(Brief):
    """A picture from a file, as `read_picture` returns it.

    Attributes
    ----------
    pixels : ndarray, shape (h, w) or (h, w, 3)
        Grey or RGB values from 0 to 1.
    notes : list of str
        Sentences on the file's format and size, and on each conversion.

    Examples
    --------
    >>> from PIL import Image
    >>> from sss_core.readers import Source, read_picture
    >>> Image.new("L", (4, 2), "white").save("white.png")
    >>> picture = read_picture(Source.from_path("white.png"), max_side=256)
    >>> picture.pixels.shape, picture.notes
    ((2, 4), ['white.png: PNG, 4 × 2 pixels, grey.'])
    """

    pixels: np.ndarray
    notes: list[str]


def read_picture(source: Source, max_side: int, limits: Limits | None = None, *, slice: int | None = None) -> Picture:
    """Read a PNG, JPEG or TIFF picture, scaled down, as grey or RGB values from 0 to 1.

    Parameters
    ----------
    source : Source
        The picture's file.
    max_side : int
        A larger picture is scaled down until its longer side has this many pixels.
    limits : sss_core.limits.Limits, optional
        Caps on the sizes. By default there are none.
    slice : int, optional
        The page of a TIFF stack, counted from 0. The default is the middle one.

    Returns
    -------
    Picture
        The `pixels`, and `notes` on what was converted.

    Raises
    ------
    ReadError
        If the file is damaged, too large or of another format, or has no such page.
    ValueError
        If `max_side` is below 1.

    See Also
    --------
    read_scan : Read a picture at full size and depth, as measurements.

    Notes
    -----
    The orientation tag is applied, transparency is laid on white, and palettes and a JPEG's CMYK are converted. Colour
    profiles are ignored. 16-bit grey keeps its depth, while 16-bit colour, or grey with alpha, is read at 8 bits. A
    TIFF of more than 8 bits is scaled so that its largest value is white, unless it holds floats from 0 to 1.

    Examples
    --------
    >>> from PIL import Image
    >>> from sss_core.readers import Source, read_picture
    >>> Image.new("RGB", (400, 300), "orange").save("photo.jpg")
    >>> read_picture(Source.from_path("photo.jpg"), max_side=100).pixels.shape
    (75, 100, 3)
    """
    if max_side < 1:
        raise ValueError(f"max_side must be at least 1, not {max_side}")
    guard = Guard(source.name, limits)
    guard.check_bytes(len(source.data))
    with decoding(source.name, "a picture"):
        image, remarks = _open_tiff(source, guard, slice) if source.data.startswith(TIFF_MAGIC) else (_open(source), [])
        width, height = image.size
        _check_size(width, height, guard)
        is_png = image.format == "PNG"
        if is_png:
            _open(source).verify()  # Verify the checksums, which decoding skips.
        is_grey = source.data[_PNG_COLOUR_TYPE] in _PNG_GREY_TYPES if is_png else image.mode in ("L", "LA", "I;16")
        scale = min(1.0, max_side / max(width, height))
        size = (max(1, round(width * scale)), max(1, round(height * scale)))
        # Decode a JPEG at a fraction of its size, which saves memory.
        draft = image.draft(None, (2 * size[0], 2 * size[1]))
        image.load()
        pixels = _scaled(image, draft[1][2:] if draft else image.size, size, is_grey)
        if image.mode == "P" and (pixels == pixels[..., :1]).all():
            is_grey = True
        kind = "grey" if is_grey else "colour"
        notes = [f"{source.name}: {image.format or 'TIFF'}, {dimensions((width, height))} pixels, {kind}.", *remarks]
        notes += _conversions(image, png_depth(source.data) == 16)
    pixels = pixels[..., 0] if is_grey else pixels
    if turn := _upright(image):
        pixels = np.rot90(pixels[:, ::-1] if turn[0] else pixels, turn[1])
        notes.append("Turned upright, as its EXIF orientation says.")
    if scale < 1:
        notes.append(f"Scaled down to {dimensions(pixels.shape[1::-1])} pixels.")
    return Picture(np.ascontiguousarray(pixels), notes)


def png_depth(data: bytes) -> int | None:
    """Return the bits of each channel of a PNG, and None for any other file."""
    return data[_PNG_DEPTH] if data.startswith(PNG_MAGIC) else None


def _check_size(width: int, height: int, guard: Guard) -> None:
    # Limit each side too: the decoder keeps buffers for each row and column, so a long, thin picture is costly.
    limits = guard.limits
    if limits and (width * height > limits.pixels or max(width, height) > max(limits.pixels // 50, 2**16)):
        raise ReadError(
            f"{guard.where} is too large: it is {dimensions((width, height))} pixels, and the limit is "
            f"{limits.pixels / 1e6:g} megapixels. Scale it down first."
        )


def _open_tiff(source: Source, guard: Guard, wanted: int | None) -> tuple["Image", list[str]]:
    """Return one page of a TIFF file, in 16-bit grey or 8-bit colour, with notes on it."""
    from PIL import Image

    part = tiff_part(source.data, guard)
    assert part.shape and part.load
    within = 3 if "colour" in part.attributes else 2
    stack, (height, width, *channels) = part.shape[:-within], part.shape[-within:]
    _check_size(width, height, guard)
    if channels and channels[0] > 4:
        raise ReadError(f"{source.name} has {channels[0]:,} channels. Save it in grey or RGB.")
    chosen, notes = chosen_slice(math.prod(stack), wanted, source.name)
    levels = part.load((*map(int, np.unravel_index(chosen, stack) if stack else ()), *(np.s_[:],) * within))
    if levels.dtype.kind == "c" or not np.isfinite(levels).all():
        raise ReadError(
            f"{source.name} has complex, infinite or missing values. Use a picture with a level for each pixel."
        )
    if levels.dtype != np.uint8:
        low, high = float(levels.min()), float(levels.max())
        if levels.dtype.kind in "bf" and low >= 0 and high <= 1:
            low, high = 0, 1
        else:  # Instruments seldom use all of their range, so a picture on the type's own scale would be nearly black.
            low = min(low, 0)
            notes.append(f"Its values from {low:g} to {high:g} were scaled to the range 0 to 1.")
        depth = np.uint8 if channels else np.uint16
        step = np.iinfo(depth).max / (high - low or 1)
        levels = np.stack([np.round((row.astype(float) - low) * step).astype(depth) for row in levels])
    image = Image.fromarray(levels)
    image.getexif()[_ORIENTATION_TAG] = int(part.attributes["orientation"])
    return image, notes


def _open(source: Source) -> "Image":
    # Use the format's class directly. Image.open would apply Pillow's process-wide pixel limit instead of ours.
    from PIL.JpegImagePlugin import JpegImageFile
    from PIL.PngImagePlugin import PngImageFile

    if source.data.startswith(PNG_MAGIC):
        return PngImageFile(io.BytesIO(source.data))
    if source.data.startswith(JPEG_MAGIC):
        return JpegImageFile(io.BytesIO(source.data))
    problem = "is not a PNG or JPEG picture, nor a TIFF" if source.data else "is empty"
    raise ReadError(f"{source.name} {problem}. Save or export it as PNG, JPEG or TIFF.")


def _conversions(image: "Image", is_deep: bool) -> list[str]:
    remarks = {
        "Its 16 bits a channel were scaled to the range 0 to 1.": is_deep,
        "Converted from CMYK.": image.mode == "CMYK",
        "Transparent parts were laid on white.": image.has_transparency_data,
    }
    return [remark for remark, applies in remarks.items() if applies]


def _upright(image: "Image") -> tuple[bool, int] | None:
    try:
        return _UPRIGHT.get(image.getexif().get(_ORIENTATION_TAG, 1))
    except Exception:  # Damaged EXIF data is no reason to refuse the picture.
        return None


def _scaled(image: "Image", extent: tuple[float, ...], size: tuple[int, int], is_grey: bool) -> np.ndarray:
    """Average blocks of pixels a tile at a time, so that the full picture is never held as floats."""
    from PIL import Image

    if image.size == size:
        return _on_white(image, is_grey)
    factor = min(max(1, max(image.size) // (3 * max(size))), _TILE)
    step = _TILE // factor * factor
    reduced = (-(-image.width // factor), -(-image.height // factor))
    channels = [Image.new("F", reduced) for _ in range(1 if is_grey else 3)]
    for top in range(0, image.height, step):
        for left in range(0, image.width, step):
            box = (left, top, min(left + step, image.width), min(top + step, image.height))
            tile = _on_white(image.crop(box), is_grey, np.float32)
            for index, channel in enumerate(channels):
                channel.paste(Image.fromarray(tile[..., index]).reduce(factor), (left // factor, top // factor))
    region = (0, 0, extent[0] / factor, extent[1] / factor)
    resized = [np.asarray(channel.resize(size, Image.Resampling.LANCZOS, region)) for channel in channels]
    return np.stack(resized, axis=-1, dtype=np.float64).clip(0, 1)  # Lanczos overshoots at edges.


def _on_white(image: "Image", is_grey: bool, dtype: type = np.float64) -> np.ndarray:
    """Return (height, width, channels) values from 0 to 1."""
    if image.mode.startswith("I"):  # Scale 16-bit values here, since Pillow's conversion would clip them at 255.
        levels = np.asarray(image)
        levels = np.where(levels == image.info.get("transparency", -1), 65535, levels)
        return levels.astype(dtype)[..., None] / 65535
    transparent = image.has_transparency_data
    values = np.asarray(image.convert("RGBA" if transparent else "RGB"))
    colour: np.ndarray = values[..., : 1 if is_grey else 3].astype(dtype) / 255
    if transparent:
        opacity: np.ndarray = values[..., 3:].astype(dtype) / 255
        return (colour * opacity + (1 - opacity)).clip(0, 1)
    return colour
