"""The choice of method on the MRI and CT pages, where "sss" in a link stands for our adaptation of SSS."""

from ..ui.methods import LOOKS
from ..views import Choice, Request, Text
from .captions import ABOUT_SSS


def choice(*methods: str) -> Choice:
    labels = {name: LOOKS[name].label for name in methods}
    return Choice("method", "Reconstruction", labels | {"sss": LOOKS["sss_scale"].label})


def method_of(request: Request) -> str:
    """Return the chosen method's name in `reconstruct`."""
    return "sss_scale" if request["method"] == "sss" else str(request["method"])


def remarks(request: Request) -> list[Text]:
    return [Text("about_sss", ABOUT_SSS, width=12, is_fixed=True)] if request["method"] == "sss" else []
