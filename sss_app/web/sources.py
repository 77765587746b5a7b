"""The browser's source files, and which modules import which. A file's name is its path from this folder."""

import hashlib
import posixpath
import re
from collections.abc import Iterable
from functools import cache

from ..locations import WEB

PLAYER_MARKUP = ("talk/slides", "talk/words", "player/player")
# Biome's formatting leaves every static import, and every export from another module, in this form.
_IMPORT = re.compile(r'^((?:import|(?:import|export) [\w\s{},*$]+ from) ")(\.[^"]+)(?=";)', re.MULTILINE)


@cache
def read(name: str) -> str:
    return (WEB / name).read_text(encoding="utf-8")


def joined(stems: Iterable[str], suffix: str) -> str:
    """Join the files with these stems and this suffix. A style sheet need not have an .html file beside it."""
    return "\n".join(read(stem + suffix) for stem in stems if suffix == ".css" or (WEB / (stem + suffix)).exists())


@cache
def modules(entry: str) -> tuple[str, ...]:
    """`entry`, and then every module that it reaches."""
    found = [entry]
    for name in found:
        imported = {_resolved(name, path) for _, path in _IMPORT.findall(read(name))}
        found.extend(sorted(imported.difference(found)))
    return tuple(found)


def with_bare_imports(name: str) -> str:
    """The module, importing others by name: a relative path leads nowhere from a data: URL."""
    return _IMPORT.sub(lambda match: match[1] + _resolved(name, match[2]), read(name))


@cache
def fingerprint() -> str:
    """Changes whenever a module does."""
    return hashlib.sha256(b"\0".join(file.read_bytes() for file in sorted(WEB.rglob("*.js")))).hexdigest()[:12]


def _resolved(importer: str, path: str) -> str:
    return posixpath.normpath(posixpath.join(posixpath.dirname(importer), path))
