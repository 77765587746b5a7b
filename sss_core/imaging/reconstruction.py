"""`reconstruct`: one entry to every method for pictures."""

import warnings
from collections.abc import Callable, Generator, Iterator
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .. import checks
from ..linalg.arrays import Array, energy
from ..linalg.inputs import as_finite_numbers
from ..solvers.stepping import Stepper
from . import inpainting, misfit, patches, scale_prior, scans, thin_plate, total_variation, wavelet_priors, wavelets
from .measuring import MeasuredImage
from .projector import Projector
from .results import Doubt, ImageStep, Reconstruction
from .sensors import Pixels
from .solve import Solve

PICTURE_METHODS = ("patches", "tv", "sss_scale")
WAVELET_METHODS = ("adaptive", "cosamp", "bp", "sss")
_ROUGH_STEPS = 4

Prior = Callable[[MeasuredImage, Array], Iterator[Array]]


def reconstruct(
    measured: MeasuredImage,
    method: str | None = None,
    *,
    callback: Callable[[ImageStep], None] | None = None,
    start: ArrayLike | None = None,
    max_iterations: int | None = None,
    k: int | None = None,
    wavelet: str | None = None,
) -> Reconstruction:
    """Rebuild a picture from its measurements.

    Parameters
    ----------
    measured : MeasuredImage
        What `measure_image`, `from_kspace`, `from_sinogram` or `from_pixels` returns.
    method : {"patches", "tv", "sss_scale", "adaptive", "cosamp", "bp", "sss"}, optional
        The prior. The default is "tv" for a sinogram, and otherwise "patches". docs/pictures.md compares them.

        - "patches": plug-and-play ADMM [1]_ around DCT denoising of overlapping patches [2]_.
        - "tv": the least total variation that fits the measurements, by Chambolle and Pock's iteration [3]_. It is
          better than "patches" on flat pictures such as the phantom.
        - "sss_scale": our adaptation of Solve-Select-Scale [4]_, with its Scale step as the prior on shifted wavelets.
        - "adaptive", "cosamp", "bp", "sss": that method of `sss_core.solve` on wavelet coefficients, with "sss" as
          published. They do poorly on missing pixels.
    callback : callable, optional
        Called with each iteration's `ImageStep`. An exception from it ends the work.
    start : array_like, optional
        For "patches", a first estimate of the picture. The default is the answer of "tv". For pixels it is instead the
        surface that bends least through them, and for k-space or a sinogram it is damped least squares.
    max_iterations : int, optional
        For "tv", the number of iterations. The default is 250, or 40 for a scan from `from_kspace` or `from_sinogram`.
    k : int, optional
        For "cosamp", the number of coefficients to keep. The default is an eighth of the measurements.
    wavelet : {"db4", "haar"}, optional
        The wavelet for "adaptive", "cosamp", "bp" and "sss". The default is "db4".

    Returns
    -------
    Reconstruction
        The picture as `image`, with `notes` on the scan.

    Raises
    ------
    ValueError
        If an argument is impossible, or is not one that the method takes. The message says how to fix it.

    Warns
    -----
    UserWarning
        If a real scan looks misread, or if the picture misses its measurements by more than 3% beyond their noise and
        total variation does too. The warning names the likely causes, and is also among the result's `notes`.

    See Also
    --------
    held_back_error : Compare methods on a scan that has no truth.

    Notes
    -----
    On simulated measurements "patches" makes 44 steps from its start, while the noise that it assumes falls from 22% to
    5% of the contrast. "sss_scale" makes 294 steps there.

    On a scan from `from_kspace` or `from_sinogram`, every method is a denoiser within one ADMM loop, whose data step
    takes three steps of conjugate gradients. The assumed noise falls to a level set by the scan's `sigma`, in 12 to 35
    steps for "patches" and 40 for the rest. The wavelet methods only lend their priors there: "bp" shrinks, "cosamp"
    keeps `k` coefficients, "adaptive" learns each band, and "sss" applies the paper's Scale to what stands above the
    noise.

    The absence of a warning is no proof. Angles that all have the wrong sign or offset give a mirrored or turned
    picture that fits as well. Some picture also explains a very few views, any samples from one coil, and k-space whose
    gaps hold noise.

    References
    ----------
    .. [1] S. V. Venkatakrishnan, C. A. Bouman and B. Wohlberg, "Plug-and-Play Priors for Model Based Reconstruction",
           IEEE Global Conference on Signal and Information Processing, 2013.
    .. [2] G. Yu and G. Sapiro, "DCT Image Denoising: a Simple and Effective Image Denoising Algorithm", Image
           Processing On Line 1, 2011.
    .. [3] A. Chambolle and T. Pock, "A First-Order Primal-Dual Algorithm for Convex Problems with Applications to
           Imaging", Journal of Mathematical Imaging and Vision 40(1), 2011.
    .. [4] M. Das Gupta, "Solve-Select-Scale: A Three Step Process For Sparse Signal Estimation", arXiv:1605.04657,
           2016.

    Examples
    --------
    >>> import numpy as np
    >>> from sss_core.imaging import measure_image, psnr, reconstruct
    >>> square = np.pad(np.ones((16, 16)), 8)
    >>> measured = measure_image(square, share=0.3)
    >>> psnr(measured.zero_filled(), square) < 10, psnr(reconstruct(measured, "tv").image, square) > 40
    (True, True)
    """
    options: dict[str, Any] = {"start": start, "max_iterations": max_iterations, "k": k, "wavelet": wavelet}
    result = checked(measured, rebuild(measured, method, callback=callback, **options))
    for note in result.notes:
        if isinstance(note, Doubt):
            warnings.warn(str(note), UserWarning, stacklevel=2)
    return result


def checked(measured: MeasuredImage, result: Reconstruction) -> Reconstruction:
    """Add a warning to the result's notes if its picture does not explain the scan."""
    alarm = misfit.alarm(measured, result.solution)
    # A poor method or too few iterations also leave a misfit, so blame the scan only if total variation fails too.
    if alarm and (result.method != "tv" or result.iterations < scans.TV_ITERATIONS):
        alarm = misfit.alarm(measured, rebuild(measured, "tv").solution) and alarm
    return replace(result, notes=(*result.notes, alarm)) if alarm else result


def rebuild(
    measured: MeasuredImage,
    method: str | None = None,
    *,
    callback: Callable[[ImageStep], None] | None = None,
    start: ArrayLike | None = None,
    max_iterations: int | None = None,
    k: int | None = None,
    wavelet: str | None = None,
) -> Reconstruction:
    """Do the work of `reconstruct`, without checking that the picture explains the scan."""
    if not isinstance(measured, MeasuredImage):
        raise ValueError(
            f"reconstruct takes what measure_image, from_kspace, from_sinogram or from_pixels returns, "
            f"not {type(measured).__name__}."
        )
    if method is None:
        method = "tv" if isinstance(measured.sensor, Projector) else "patches"
    checks.one_of("method", method, (*PICTURE_METHODS, *WAVELET_METHODS))
    for name, value, methods in (
        ("start", start, ("patches",)),
        ("max_iterations", max_iterations, ("tv",)),
        ("k", k, ("cosamp",)),
        ("wavelet", wavelet, WAVELET_METHODS),
    ):
        if value is not None and method not in methods:
            raise ValueError(f"method {method!r} takes no {name}; leave it out, or use method {methods[0]!r}.")
    sensor, first = measured.sensor, None if start is None else as_finite_numbers("start", start)
    if first is not None and first.shape != measured.shape:
        raise ValueError(f"start has shape {first.shape} and the picture {measured.shape}; they must match.")
    first = first if first is None or sensor.is_complex else first.real
    if first is not None and sensor.shape != measured.shape:
        first = np.pad(first, (sensor.shape[0] - measured.shape[0]) // 2, "edge")
    usual = total_variation.ITERATIONS if sensor.is_orthonormal else scans.TV_ITERATIONS
    iterations = checks.whole_number("max_iterations", usual if max_iterations is None else max_iterations, 1)
    basis = checks.one_of("wavelet", wavelet or "db4", ("db4", "haar"))
    k = None if k is None else checks.whole_number("k", k, 1)

    if method == "sss_scale":
        count = scale_prior.SIMULATED_ITERATIONS if sensor.is_orthonormal else scans.TV_ITERATIONS
        steps = _iterate_on_scan(measured, scale_prior.iterate, None, lambda _: count)
    elif not sensor.is_orthonormal:
        priors: dict[str, Prior] = {
            "patches": scans.by_patches,
            "tv": partial(scans.by_total_variation, iterations=iterations),
        }
        prior = priors.get(method) or partial(wavelet_priors.iterate, method=method, wavelet=basis, k=k)
        steps = _iterate_on_scan(
            measured, prior, first, scans.patch_iterations if method == "patches" else lambda _: iterations
        )
    elif method in WAVELET_METHODS:
        steps = wavelets.iterate(measured, method, basis, k)
    else:
        steps = _iterate_on_picture(measured, method, first, iterations)
    stepper = Stepper(steps)
    shown = np.abs if sensor.is_complex else measured.cropped
    solution = stepper.finish(callback and (lambda step: callback(replace(step, make_image=lambda: shown(step.image)))))
    result = Reconstruction(shown(solution), method, stepper.count, stepper.seconds, notes=measured.notes)
    if sensor.is_complex:
        return replace(result, complex_image=solution)
    return result if sensor.shape == measured.shape else replace(result, wide_image=solution)


def _iterate_on_scan(
    measured: MeasuredImage, prior: Prior, start: Array | None, iterations: Callable[[MeasuredImage], int]
) -> Generator[ImageStep, None, Array]:
    """Run a prior on a normalised scan, and yield its steps in the scan's own units.

    The methods work in single precision, on a picture with a root mean square of 1. The mean is not removed, since a
    scan's zero has a meaning.
    """
    sensor, peak = measured.sensor, float(np.abs(measured.b).max())
    single = np.complex64 if sensor.is_complex else np.float32
    b = (measured.b / (peak or 1)).astype(single)
    rough = Solve(replace(measured, b=b), steps=_ROUGH_STEPS)(np.zeros(sensor.shape, single), sensor.rho / 3)
    size = (energy(rough) / rough.size) ** 0.5
    scale = peak * size

    def restored(estimate: Array) -> Array:
        return scale * estimate.astype(measured.b.dtype)

    if not scale:
        return restored(rough)
    unit = replace(measured, b=b / size, sigma=measured.sigma / scale)
    estimates = prior(unit, rough / size if start is None else (start / scale).astype(single))
    for count, estimate in enumerate(estimates, 1):
        yield ImageStep(partial(restored, estimate), count / iterations(unit))
    return restored(estimate)


def _iterate_on_picture(
    measured: MeasuredImage, method: str, start: Array | None, iterations: int
) -> Generator[ImageStep, None, Array]:
    """Run a method on a normalised picture, and yield its steps in the picture's own units.

    The methods work in single precision, on a picture of zero mean and unit contrast.
    """
    sensor = measured.sensor
    flat = sensor.forward(np.ones(measured.shape))
    # Estimate the mean from b. Use 0 if the mask lacks the zero frequency, since b then says nothing of the mean.
    mean = float(flat @ measured.b / energy(flat)) if energy(flat) > 1e-12 else 0.0
    b = measured.b - mean * flat
    contrast = (energy(b) / (len(b) if sensor.samples_evenly else np.prod(measured.shape))) ** 0.5
    if contrast <= 1e-12 * abs(mean) or (measured.share == 1 and not measured.sigma):
        return mean + sensor.adjoint(b)
    unit = replace(measured, b=(b / contrast).astype(np.float32), sigma=measured.sigma / contrast)

    def restored(estimate: Array) -> Array:
        return mean + contrast * estimate.astype(float)

    is_inpainting = start is None and method == "patches" and isinstance(sensor, Pixels)
    first_steps = thin_plate.ITERATIONS if is_inpainting else iterations if start is None else 0
    most = first_steps + (patches.ITERATIONS if method == "patches" else 0)

    def estimates() -> Iterator[Array]:
        if is_inpainting:
            yield from inpainting.iterate(unit)
            return
        if start is None:
            for smooth in total_variation.iterate(unit, iterations):
                yield smooth
        if method == "patches":
            yield from patches.iterate(
                unit, smooth if start is None else ((start - mean) / contrast).astype(np.float32)
            )

    for count, estimate in enumerate(estimates(), 1):
        yield ImageStep(partial(restored, estimate), count / most)
    return restored(estimate)
