"""The pictures of Markdown slides, which come from the talk's own folder and are embedded in the slide."""

import base64
import html
import io
import re
from pathlib import Path
from urllib.parse import unquote

from PIL import Image

from ..slides import Script
from .directives import remark_ignored

_MOST_BYTES = 50_000_000  # For all of a talk's pictures together.
_BROWSER_FORMATS = {"PNG": "png", "JPEG": "jpeg", "MPO": "jpeg", "GIF": "gif", "WEBP": "webp", "AVIF": "avif"}
_MARP_FONT_PIXELS = 29  # Sizes are given to the browser in units of the type, so that they shrink along with it.
_SIZE = re.compile(r"(w|width|h|height):(\d{1,5}(?:\.\d+)?)(?:px)?")
_UNSUPPORTED_KEYWORD = re.compile(
    r"bg$|(w|width|h|height|blur|brightness|contrast|drop-shadow|grayscale|hue-rotate|invert|opacity|saturate|sepia)"
    r"(?=:\S)"
)


class Pictures:
    def __init__(self, script: Script, folder: Path | None) -> None:
        self._script, self._folder, self._bytes = script, folder and folder.resolve(), 0

    def as_html(self, address: str, description: str, line: int) -> str:
        """Return the picture's element. Marp's keywords in the `description`, such as w:300, give its size."""
        name = unquote(address)
        content = self._read(name)
        kind, width = _kind_and_width(content, name)
        sizes, alt = {}, []
        for word in description.split():
            if size := _SIZE.fullmatch(word):
                sizes["width" if word.startswith("w") else "height"] = float(size[2])
            elif keyword := _UNSUPPORTED_KEYWORD.match(word):
                remark_ignored(keyword[0] if word == "bg" else word, self._script, line)
            else:
                alt.append(word)
        style = "".join(
            f"{side}:{pixels / _MARP_FONT_PIXELS:.2f}em;"
            for side, pixels in (sizes or {"width": width}).items()
            if pixels
        )
        if sizes:
            style += "max-height:none"
        source = f"data:image/{kind};base64,{base64.b64encode(content).decode()}"
        return f'<img src="{source}" alt="{html.escape(" ".join(alt))}" style="{style}">'

    def _read(self, name: str) -> bytes:
        outside = f'the picture "{name[:200]}" is not in the talk\'s own folder. Put it there, and give its file name'
        if self._folder is None or re.match(r"[a-zA-Z][\w+.-]*:|//", name):
            raise ValueError(outside)
        try:
            file = (self._folder / name.replace("\\", "/")).resolve()
            if not file.is_relative_to(self._folder):
                raise ValueError(outside)
            if not file.is_file():
                raise ValueError(f'the picture "{name}" is missing from the talk\'s folder')
            self._bytes += file.stat().st_size
            if self._bytes > _MOST_BYTES:
                raise ValueError(f'with "{name}", the pictures come to over {_MOST_BYTES / 1e6:.0f} MB. Shrink some')
            self._script.pictures.append(file)
            return file.read_bytes()
        except (OSError, RuntimeError) as error:  # A loop of symbolic links raises the second.
            cause = getattr(error, "strerror", None) or "it is a link that leads back to itself"
            raise ValueError(f'the picture "{name[:200]}" cannot be read: {cause}') from None


def _kind_and_width(content: bytes, name: str) -> tuple[str, float]:
    """Return the picture's media subtype and its width in pixels, which is 0 for a drawing."""
    # A browser runs no script of an SVG file that is shown by an <img>, and fetches nothing for it.
    if name.lower().endswith(".svg") and b"<svg" in content:
        return "svg+xml", 0
    try:
        with Image.open(io.BytesIO(content), formats=["PNG", "JPEG", "GIF", "WEBP", "AVIF"]) as picture:
            picture.verify()
            return _BROWSER_FORMATS[picture.format or ""], picture.width
    except Exception:  # Pillow's decoders raise many kinds of error.
        raise ValueError(f'"{name}" is not a whole PNG, JPEG, GIF, WebP, AVIF or SVG picture') from None
