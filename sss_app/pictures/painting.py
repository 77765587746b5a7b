"""A mask that the visitor paints, as strokes that fit in a link.

Strokes are separated by ".". Each is "a" to add or "e" to erase, the brush's radius, and then x and y of each point.
Every number is two hexadecimal digits, in 255ths of the picture's side.
"""

import re

import numpy as np
from PIL import Image, ImageDraw

from sss_core.imaging.masks import mirrored
from sss_core.linalg.arrays import Array

MOST_CHARACTERS = 6000
_STROKE = re.compile(r"[ae][0-9a-f]{2}(?:[0-9a-f]{4})+")


def checked_strokes(text: str) -> str:
    if len(text) > MOST_CHARACTERS or (text and not all(map(_STROKE.fullmatch, text.split(".")))):
        raise ValueError("strokes as this page writes them")
    return text


def painted(mask: Array, strokes: str) -> Array:
    """Each stroke is also made at −k, since a real picture's spectrum is symmetric."""
    height, width = mask.shape
    for stroke in filter(None, strokes.split(".")):
        radius, *numbers = bytes.fromhex(stroke[1:])
        points = [
            (x * (width - 1) / 255, y * (height - 1) / 255) for x, y in zip(numbers[::2], numbers[1::2], strict=True)
        ]
        reach = radius * min(height, width) / 255
        canvas = Image.new("1", (width, height))
        pen = ImageDraw.Draw(canvas)
        pen.line([*points, points[-1]], fill=1, width=max(round(2 * reach), 1))
        for point in points:
            pen.circle(point, reach, fill=1)
        touched = np.asarray(canvas) | mirrored(np.asarray(canvas))
        mask = mask | touched if stroke[0] == "a" else mask & ~touched
    return mask
