import numpy as np
import pytest
from scipy import fft, ndimage

from sss_core.imaging import (
    baselines,
    from_kspace,
    from_pixels,
    from_sinogram,
    held_back_error,
    measure_image,
    psnr,
    reconstruct,
)
from sss_core.imaging.held_back import split
from sss_core.signals import samples

PHOTOGRAPH = samples.photograph(64).values
BRAIN = np.pad(samples.brain().values[::3, ::3], ((4, 5), (2, 2)))
PHANTOM = np.pad(ndimage.gaussian_filter(samples.phantom(45).values, 0.6), ((6, 14), (12, 8)))
HALF_A_TURN = np.arange(0, 180, 9.0)


def scanned(picture, coils, noise=0.01, share=0.3):
    random, (height, width) = np.random.default_rng(0), picture.shape
    y, x = np.meshgrid(np.linspace(-1, 1, height), np.linspace(-1, 1, width), indexing="ij")
    maps = 1 / (x + 1j * y - 1.5 * np.exp(2j * np.pi * np.arange(coils) / coils)[:, None, None])
    seen = picture * np.exp(1j * y) * maps / np.linalg.norm(maps, axis=0)
    kspace = fft.fftshift(fft.fft2(fft.ifftshift(seen, (1, 2)), norm="ortho"), (1, 2))
    kspace += noise * random.standard_normal((*kspace.shape, 2)) @ [1, 1j] / 2**0.5
    return kspace * ((random.random(height) < share) | (np.abs(np.arange(height) - height // 2) < 7))[:, None]


KSPACE, VIEWS = scanned(BRAIN, 4), baselines.project(PHANTOM, HALF_A_TURN)


@pytest.mark.parametrize("measured", [from_kspace(KSPACE), from_sinogram(VIEWS, HALF_A_TURN, 30.3)])
def test_a_scanners_adjoint_is_its_adjoint(measured):
    sensor, x = measured.sensor, np.random.default_rng(0).random(measured.shape)
    assert np.vdot(measured.b, sensor.forward(x)) == pytest.approx(np.vdot(sensor.adjoint(measured.b), x), rel=1e-5)
    np.testing.assert_allclose(sensor.normal_product(x), sensor.adjoint(sensor.forward(x)), rtol=1e-5, atol=1e-5)


@pytest.mark.parametrize(("picture", "coils"), [(BRAIN, 1), (BRAIN, 2), (BRAIN, 6), (PHOTOGRAPH, 6)])
def test_coils_beat_zero_filling_even_where_the_picture_wraps_round(picture, coils):
    measured = from_kspace(scanned(picture, coils))
    result = reconstruct(measured)
    assert result.method == "patches"
    np.testing.assert_array_equal(result.image, np.abs(result.complex_image))
    assert psnr(result.image, picture) > psnr(baselines.zero_filled(measured), picture) + 2
    assert baselines.coil_pictures(measured).shape == (coils, *picture.shape)


@pytest.mark.parametrize("unit", [1e-25, 1e25])
def test_units_and_nan_do_not_matter(unit):
    plain, scaled = from_kspace(KSPACE), from_kspace(np.where(KSPACE == 0, np.nan, KSPACE * unit))
    assert psnr(reconstruct(scaled).image / unit, reconstruct(plain).image.clip(0, 1)) > 45
    plain, scaled = (from_sinogram(VIEWS * by, HALF_A_TURN) for by in (1, unit))
    np.testing.assert_allclose(reconstruct(scaled).image / unit, reconstruct(plain).image, atol=1e-3)


def test_the_noise_is_read_from_the_data():
    random = np.random.default_rng(0)
    assert from_kspace(scanned(BRAIN, 6, noise=0.05)).sigma == pytest.approx(0.05, rel=0.25)
    assert from_sinogram(VIEWS + random.normal(0, 0.5, VIEWS.shape), HALF_A_TURN).sigma == pytest.approx(0.5, rel=0.25)
    assert from_pixels(PHOTOGRAPH + random.normal(0, 0.1, (64, 64))).sigma == pytest.approx(0.1, rel=0.25)
    assert from_pixels(PHOTOGRAPH).sigma == 0


@pytest.mark.parametrize("method", ["patches", "tv", "sss_scale", "adaptive", "cosamp", "bp", "sss"])
@pytest.mark.parametrize("kind", ["coils", "views"])
def test_any_prior_goes_with_either_scanner(kind, method):
    measured = from_kspace(KSPACE) if kind == "coils" else from_sinogram(VIEWS, HALF_A_TURN)
    truth, steps = BRAIN if kind == "coils" else PHANTOM, []
    result = reconstruct(measured, method, callback=steps.append)
    np.testing.assert_array_equal(steps[-1].image, result.image)
    assert [step.share_done for step in steps] == [(i + 1) / len(steps) for i in range(len(steps))]
    simple = baselines.zero_filled(measured) if kind == "coils" else baselines.filtered_back_projection(measured)
    assert psnr(result.image, truth) > (20 if method in ("sss", "cosamp") else psnr(simple, truth))


def test_the_geometry_is_that_of_iradon():
    point = np.zeros((33, 33))
    point[10, 20] = 1
    assert baselines.project(point, [0, 90, 180]).argmax(axis=1).tolist() == [20, 22, 12]
    angles = np.arange(180.0)
    whole = baselines.filtered_back_projection(from_sinogram(baselines.project(PHANTOM, angles), angles))
    assert psnr(whole, PHANTOM) > 30


@pytest.mark.parametrize(
    "angles",
    [HALF_A_TURN, np.arange(0, 360, 17.0), np.linspace(-60, 60, 20), np.random.default_rng(0).uniform(0, 180, 20)],
)
def test_an_axis_off_the_middle_is_found(angles):
    views = ndimage.shift(baselines.project(PHANTOM, angles), (0, -3.4))
    measured = from_sinogram(views + np.random.default_rng(0).normal(0, 0.05, views.shape), angles)
    result = reconstruct(measured)
    assert (measured.axis, result.method) == (pytest.approx(28.6, abs=0.2), "tv")
    ours, simple = (np.mean((x - PHANTOM) ** 2) for x in (result.image, baselines.filtered_back_projection(measured)))
    assert ours < simple / 2


def test_the_axis_of_an_object_wider_than_the_detector():
    angles = np.arange(0, 360, 10.0)
    assert from_sinogram(baselines.project(PHOTOGRAPH, angles)[:, 14:58], angles).axis == pytest.approx(18, abs=0.2)


@pytest.mark.slow
def test_the_head_on_held_back_samples():
    measured = from_kspace(samples.head_kspace().kspace)
    kept, held = split(measured)
    assert not (kept.mask & held.mask).any()
    np.testing.assert_array_equal(kept.mask | held.mask, measured.mask)
    plain, sense, ours = (held_back_error(measured, name) for name in ("zero_filled", "sense", "patches"))
    assert ours < 0.24 < sense < 0.32 < plain


def test_the_tooth_from_twenty_views():
    scan = samples.tooth(112)
    whole, few = from_sinogram(scan.sinogram, scan.angles), from_sinogram(scan.sinogram[:180:9], scan.angles[:180:9])
    reference = baselines.filtered_back_projection(whole)
    assert few.axis == pytest.approx(whole.axis, abs=0.1)
    assert psnr(reconstruct(few).image / reference.max(), reference / reference.max()) > 29
    assert held_back_error(few) < held_back_error(few, "filtered_back_projection") / 3


def test_few_pixels_and_a_large_hole_in_colour():
    y, x = np.mgrid[:50, :61] / 60
    smooth, few = (
        np.stack([x, 0.5 + 0.4 * np.sin(5 * x * y), y], axis=2),
        np.random.default_rng(0).random(x.shape) < 0.05,
    )
    for mask in (few, np.hypot(x - 0.5, y - 0.4) > 0.3):
        measured = from_pixels(np.where(mask[..., None], smooth, np.nan))
        np.testing.assert_array_equal(measured.b, from_pixels(smooth, mask).b)
        image = reconstruct(measured).image
        np.testing.assert_allclose(image[mask], smooth[mask], atol=1e-5)
        assert psnr(image, smooth) > psnr(baselines.interpolated(measured), smooth)


@pytest.mark.parametrize("sensor", ["mixed", "pixels", "random_points"])
def test_a_simulated_sensor_has_a_held_back_error_too(sensor):
    measured = measure_image(PHOTOGRAPH, sensor, 0.5)
    assert held_back_error(measured, "zero_filled") == pytest.approx(1)
    assert held_back_error(measured, "tv") < 0.9


@pytest.mark.parametrize(
    ("take", "arguments", "message"),
    [
        (from_kspace, [np.ones(9)], r"must be \(coils, h, w\)"),
        (from_kspace, [np.moveaxis(KSPACE, 0, -1)], "coils first"),
        (from_kspace, [KSPACE * np.nan], "is empty"),
        (from_kspace, [np.roll(KSPACE, 15, 1)], "off-centre"),
        (from_kspace, [KSPACE * (np.arange(58) % 2)], "no calibration region"),
        (from_kspace, [np.full((9, 9), np.inf)], "infinite"),
        (from_sinogram, [VIEWS[1:], HALF_A_TURN], "19 rows and there are 20 angles"),
        (from_sinogram, [0 * VIEWS, HALF_A_TURN], "is empty"),
        (from_sinogram, [1000 * np.exp(-VIEWS / 10), HALF_A_TURN], "beam that came through.*log"),
        (from_sinogram, [VIEWS, HALF_A_TURN, 65], "axis must be a column"),
        (from_pixels, [np.full((5, 5), np.nan)], "no measured pixel"),
        (from_pixels, [PHOTOGRAPH, np.ones((3, 3))], "must match"),
        (held_back_error, [from_pixels(PHOTOGRAPH), "sense"], "from_kspace"),
    ],
)
def test_faults_are_named(take, arguments, message):
    with pytest.raises(ValueError, match=message):
        take(*arguments)
