import io

import numpy as np
import pytest
from PIL import Image, ImageOps

from sss_core.limits import Limits
from sss_core.readers import ReadError, Source, read_picture
from tests.core.readers.samples import written

COLOURS = np.random.default_rng(0).integers(256, size=(6, 9, 3), dtype=np.uint8)


def saved(image, kind="PNG", **options):
    return Source("picture", written(lambda stream: image.save(stream, kind, **options)))


def pixels(image, kind="PNG", max_side=64, **options):
    return read_picture(saved(image, kind, **options), max_side).pixels


@pytest.mark.parametrize("levels", [COLOURS, COLOURS[..., 0], COLOURS[..., 0].astype(np.uint16) * 251])
def test_a_small_picture_keeps_its_values(levels):
    expected = levels / np.iinfo(levels.dtype).max
    np.testing.assert_array_equal(pixels(Image.fromarray(levels)), expected, strict=True)


@pytest.mark.parametrize(
    ("mode", "colour", "kind", "expected"),
    [
        ("1", 1, "PNG", 1.0),
        ("I;16", 13107, "PNG", 0.2),
        ("LA", (0, 51), "PNG", 0.8),
        ("RGBA", (255, 0, 0, 102), "PNG", [1, 0.6, 0.6]),
        ("P", (255, 0, 51), "PNG", [1, 0, 0.2]),
        ("P", (51, 51, 51), "PNG", 0.2),
        ("L", 51, "JPEG", 0.2),
        ("CMYK", (255, 0, 0, 0), "JPEG", [0, 1, 1]),
    ],
)
@pytest.mark.parametrize("max_side", [4, 40])
def test_every_mode_becomes_grey_or_colour_on_white(mode, colour, kind, expected, max_side):
    result = pixels(Image.new(mode, (40, 40), colour), kind, max_side)
    assert result.shape == (max_side, max_side, *np.shape(expected))
    np.testing.assert_allclose(result, np.broadcast_to(expected, result.shape), atol=0.005)


@pytest.mark.parametrize("mode", ["P", "L", "I;16"])
def test_a_transparent_colour_becomes_white(mode):
    assert (pixels(Image.new(mode, (8, 8), 0), max_side=4, transparency=0) == 1).all()


@pytest.mark.parametrize("orientation", range(1, 9))
def test_exif_orientation_is_applied(orientation):
    exif = Image.Exif()
    exif[0x0112] = orientation
    source = saved(Image.fromarray(COLOURS), "JPEG", exif=exif)
    expected = np.asarray(ImageOps.exif_transpose(Image.open(io.BytesIO(source.data)))) / 255
    np.testing.assert_array_equal(read_picture(source, 64).pixels, expected)


@pytest.mark.parametrize(("size", "shape"), [((300, 200), (43, 64)), ((1, 3000), (64, 1)), ((3000, 2), (1, 64))])
def test_scaling_keeps_the_aspect_ratio(size, shape):
    assert pixels(Image.new("L", size)).shape == shape


@pytest.mark.parametrize("kind", ["PNG", "JPEG"])
def test_scaling_in_tiles_matches_scaling_at_once(kind):
    image = Image.radial_gradient("L").resize((2101, 1303))
    expected = np.asarray(image.resize((64, 40), Image.Resampling.LANCZOS)) / 255
    np.testing.assert_allclose(pixels(image, kind), expected, atol=0.01)


@pytest.mark.parametrize("kind", ["PNG", "JPEG"])
def test_a_truncated_or_oversized_picture_is_refused(kind):
    whole = saved(Image.fromarray(np.tile(COLOURS, (9, 9, 1))), kind)
    for length in (12, len(whole.data) * 3 // 4):
        with pytest.raises(ReadError, match="damaged or cut short"):
            read_picture(Source("picture", whole.data[:length]), 64)
    assert read_picture(whole, 81, Limits(pixels=54 * 81)).pixels.shape == (54, 81, 3)
    with pytest.raises(ReadError, match="81 × 54 pixels"):
        read_picture(whole, 64, Limits(pixels=54 * 81 - 1))


def test_other_formats_are_refused():
    with pytest.raises(ReadError, match="not a PNG or JPEG"):
        read_picture(saved(Image.new("L", (4, 4)), "GIF"), 64)
