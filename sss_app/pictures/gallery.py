"""The pictures from which a scan or a camera's readings are simulated: built in, or uploaded."""

from dataclasses import dataclass, replace
from functools import cache, cached_property, partial

from sss_core.imaging import MeasuredImage
from sss_core.limits import APP_LIMITS
from sss_core.readers import Source, read_picture
from sss_core.signals import samples

from ..server.cache import SharedCache
from ..views import Picture, Request
from .panels import reference_panel, scored
from .reconstructor import SAMPLE_RESULTS, Reconstructor, Result, new_cache

_BRIGHTNESS = (0.299, 0.587, 0.114)
_QUICK_VALUES = 256**2


@dataclass(frozen=True)
class Truth:
    identity: str
    sample: samples.Sample
    results: SharedCache[Result]

    @cached_property
    def panel(self) -> Picture:
        return reference_panel("original", self.sample.values)

    @cached_property
    def in_grey(self) -> "Truth":
        sample = self.sample
        if sample.values.ndim == 2:
            return self
        grey = replace(sample, values=sample.values @ _BRIGHTNESS, credit=f"{sample.credit} Shown in grey.")
        return Truth(f"{self.identity} grey", grey, self.results)

    @property
    def is_large(self) -> bool:
        return self.sample.values.size > _QUICK_VALUES

    def reconstructor(self, request: Request, measured: MeasuredImage, settings: object) -> Reconstructor:
        """`settings` are whatever decided the measurements."""
        render = partial(scored, self.sample.values)
        identity = f"{self.identity} {settings}"
        return Reconstructor(request, measured, identity, self.results, render, is_heavy=self.is_large)


@cache
def built_in(name: str, side: int) -> Truth:
    if name == "brain":
        return Truth(name, samples.brain(), SAMPLE_RESULTS)
    sample = (samples.phantom if name == "phantom" else samples.photograph)(side)
    return Truth(f"{name} {side}", sample, SAMPLE_RESULTS)


def read(identity: str, source: Source, side: int, page: int | None = None) -> Truth:
    """Read an uploaded picture, with its longer side at most `side`. `page` picks a slice of a TIFF stack."""
    picture = read_picture(source, side, APP_LIMITS, slice=page)
    return Truth(identity, samples.Sample(picture.pixels, " ".join(picture.notes), "db4"), new_cache())
