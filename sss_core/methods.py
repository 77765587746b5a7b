"""The table of methods. A new method is one module in solvers/ and one row here."""

from collections.abc import Callable
from dataclasses import dataclass, fields
from typing import Any

from .linalg.arrays import Array
from .linalg.sensing import Sensing
from .result import Iterations
from .solvers import adaptive, bp, cosamp, fista, omp, sss_pipeline
from .solvers.options import MethodOptions


@dataclass(frozen=True)
class Method:
    options: type[MethodOptions]  # its fields are the arguments of `solve` that the method takes
    iterate: Callable[[Sensing, Array, Any], Iterations]
    reports: tuple[str, ...] = ()  # the optional fields of `Result` that it fills
    judges_itself: bool = False  # whether its `converged` already allows for b left unexplained
    promises_the_noise: bool = False  # whether, told sigma, it has converged only with the residual at that level
    libraries: tuple[str, ...] = ()  # slow to import, so loaded on first use, before the clock starts

    def takes(self, option: str) -> bool:
        return any(field.name == option for field in fields(self.options))

    def fair_options(self, k: int, sigma: float) -> dict[str, Any]:
        """Return what a fair comparison tells the method: k if it takes one, or else the noise level."""
        if self.takes("k"):
            return {"k": k}
        return {"sigma": sigma} if sigma and self.takes("sigma") else {}


METHODS = {
    "adaptive": Method(
        adaptive.Options, adaptive.iterate, reports=("probability", "sigma_estimate"), judges_itself=True
    ),
    "sss": Method(sss_pipeline.Options, sss_pipeline.iterate, reports=("x_before_refit", "x_best")),
    "cosamp": Method(cosamp.Options, cosamp.iterate),
    "omp": Method(omp.Options, omp.iterate, promises_the_noise=True),
    "bp": Method(bp.Options, bp.iterate, promises_the_noise=True, libraries=("scipy.optimize", "spgl1")),
    "fista": Method(fista.Options, fista.iterate, promises_the_noise=True),
}
