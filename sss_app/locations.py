"""Where the app's files are, in a checkout and in an installed wheel."""

from importlib.util import find_spec
from pathlib import Path

PACKAGE = Path(__file__).resolve().parent
WEB = PACKAGE / "web"


def site_folder() -> Path:
    """The folder with app.py, pages/ and .streamlit/."""
    installed = PACKAGE / "site"
    return installed if installed.is_dir() else PACKAGE.parent


def plotly_js() -> Path:
    """The copy in the installed plotly package, so that no page needs a network."""
    return _folder_of("plotly") / "package_data" / "plotly.min.js"


def app_font() -> Path | None:
    return next((_folder_of("streamlit") / "static").glob("*/media/SourceSans*Upright*.woff2"), None)


def _folder_of(package: str) -> Path:
    spec = find_spec(package)
    assert spec is not None and spec.origin is not None
    return Path(spec.origin).parent
