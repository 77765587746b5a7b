"""ℓ1 by soft thresholding: FISTA, which minimises ½‖Ax − b‖² + λ‖x‖₁.

A. Beck and M. Teboulle, "A Fast Iterative Shrinkage-Thresholding Algorithm for Linear Inverse Problems", 2009,
with their backtracking. Momentum restarts as in O'Donoghue and Candès (2015). Given no λ, it follows λ's path
down to the noise level, or to where the answer is that of basis pursuit.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..linalg.arrays import Array, energy
from ..linalg.sensing import Product, Sensing
from ..result import Iterations, Result, Step
from ..supports.groups import Groups
from .options import Count, MethodOptions, NonNegative, Positive, Switch

_FALL = 0.7  # λ is multiplied by this each time that the iteration has converged for it.
_SMALLEST_LAMBDA = 1e-9  # as a share of the one that gives x = 0
# A λ is done when a step moves x by less than this share of the threshold. A λ that the caller gave gets the second.
_DONE_ON_THE_WAY, _SETTLED = 0.1, 1e-4


@dataclass(frozen=True)
class Options(MethodOptions):
    lam: Positive | None = None
    sigma: NonNegative | None = None
    max_iterations: Count = 10_000
    nonnegative: Switch = False

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.lam is not None and self.sigma is not None:
            raise ValueError("Give method 'fista' either lam or sigma, since sigma is only used to choose lam.")


def soft_threshold(z: Array, threshold: float) -> Array:
    """Move each entry towards zero by `threshold`, and stop there."""
    return np.sign(z) * np.maximum(np.abs(z) - threshold, 0)


def descend(
    forward: Product,
    adjoint: Product,
    b: Array,
    curvature: float,
    nonnegative: bool,
    given: float | None = None,
    most_steps: float = math.inf,
    groups: Groups | None = None,
) -> Iterator[tuple[Step, bool]]:
    """Yield each iteration, and whether it has converged for its λ.

    With a `given` λ it then ends. Otherwise λ is lowered step by step, until it is negligible. Each λ gets at
    most `most_steps` iterations. `curvature` is a first guess of 1 over the step's length, and may be too low.
    With `groups` it solves the group lasso (Yuan and Lin, 2006), which shrinks the RMS of each group instead.
    """
    match = adjoint(b)
    shrink = groups.soft_threshold if groups else soft_threshold
    largest_lambda = float((groups.rms(match) if groups else np.abs(match)).max())
    lam = given or _FALL * largest_lambda
    x = y = np.zeros_like(match)
    image_of_x = image_of_y = np.zeros_like(b)
    t, steps = 1.0, 0

    while True:
        gradient = adjoint(image_of_y - b)
        while True:
            z = y - gradient / curvature  # Gradient
            new = shrink(np.maximum(z, 0) if nonnegative else z, lam / curvature)  # Threshold
            image = forward(new)
            if energy(image - image_of_y) <= curvature * energy(new - y) + 1e-28 * energy(b):
                break
            curvature *= 1.5
        is_done = float(np.abs(new - y).max()) * curvature / lam < (_SETTLED if given else _DONE_ON_THE_WAY)
        is_done |= (steps := steps + 1) >= most_steps

        t = 1.0 if np.vdot(y - new, new - x).real > 0 else t
        next_t = (1 + math.sqrt(1 + 4 * t * t)) / 2
        push = (t - 1) / next_t
        ahead, image_of_y = new + push * (new - x), image + push * (image - image_of_x)  # Momentum
        detail = {"from": y, "z": z, "ahead": ahead, "threshold": np.array(lam / curvature), "push": np.array(push)}
        yield Step(new, energy(image - b), rho=len(np.flatnonzero(new)), detail=detail), is_done
        x, y, image_of_x, t = new, ahead, image, next_t

        if is_done and (given or lam < _SMALLEST_LAMBDA * largest_lambda):
            return
        if is_done:
            lam, steps = lam * _FALL, 0


def iterate(sensing: Sensing, b: Array, options: Options) -> Iterations:
    noise, curvature = len(b) * (options.sigma or 0.0) ** 2, float(sensing.column_norms.max() ** 2)
    steps = descend(sensing.forward, sensing.adjoint, b, curvature, options.nonnegative, options.lam)
    converged, reason = True, "it settled at the given λ" if options.lam else "λ fell to nothing"
    for count, (step, is_done) in enumerate(steps, 1):
        yield step
        if is_done and not options.lam and step.residual <= noise:
            reason = "the residual reached the noise level"
            break
        if count == options.max_iterations and not (is_done and options.lam):
            converged, reason = False, "it reached the iteration limit"
            break
    return Result(step.x, np.flatnonzero(step.x), converged, reason)
