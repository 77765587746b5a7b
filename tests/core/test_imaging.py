import pickle

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import fft
from scipy.interpolate import griddata

from sss_core.imaging import SENSORS, baselines, measure_image, psnr, reconstruct
from sss_core.imaging.denoiser import hard_thresholded, wiener_filtered
from sss_core.imaging.masks import MASKS
from sss_core.signals import samples

PHOTOGRAPH, SMALL = samples.photograph().values, samples.photograph(64).values
COLOUR = np.stack([SMALL, SMALL**1.5, 0.2 + 0.6 * SMALL], axis=2)[:, :51]
DRAWN = [sensor for sensor in SENSORS if sensor != "fourier"]


@pytest.mark.parametrize("sensor", DRAWN)
@given(height=st.integers(1, 21), width=st.integers(1, 21), colour=st.booleans(), share=st.floats(0.01, 1))
def test_any_shape_has_orthonormal_rows(sensor, height, width, colour, share):
    picture = np.random.default_rng(0).random((height, width, 3) if colour else (height, width))
    measured = measure_image(picture, sensor, share)
    np.testing.assert_allclose(measured.sensor.forward(measured.zero_filled()), measured.b, atol=1e-9)
    np.testing.assert_allclose(measured.sensor.normal_product(picture), measured.zero_filled(), atol=1e-9)
    assert np.vdot(measured.zero_filled(), picture) == pytest.approx(measured.b @ measured.b)


@pytest.mark.parametrize("shape", [(1, 1), (1, 9), (7, 2), (3, 5, 3)])
@pytest.mark.parametrize("sensor", ["mixed", "pixels", "radial_lines"])
def test_a_tiny_picture_is_rebuilt_to_fit_its_measurements(sensor, shape):
    measured = measure_image(np.random.default_rng(0).random(shape), sensor, 0.5)
    np.testing.assert_allclose(measured.sensor.forward(reconstruct(measured).image), measured.b, atol=1e-5)


@pytest.mark.parametrize("sensor", DRAWN)
def test_the_share_is_what_was_asked_and_no_copy_of_the_picture_is_kept(sensor):
    measured = measure_image(PHOTOGRAPH, sensor, 0.125)
    assert measured.share == pytest.approx(0.125, abs=0.004)
    assert len(pickle.dumps(measured)) < PHOTOGRAPH.nbytes


def test_a_given_mask_is_centred_and_made_symmetric():
    mask = np.zeros((64, 64), dtype=bool)
    mask[32, 32] = mask[35, 30] = True
    measured = measure_image(SMALL, "fourier", mask=mask)
    assert np.argwhere(measured.mask).tolist() == [[29, 34], [32, 32], [35, 30]]
    expected = fft.ifft2(fft.fft2(SMALL) * fft.ifftshift(measured.mask))
    np.testing.assert_allclose(measured.zero_filled(), expected, atol=1e-12)


@pytest.mark.parametrize("size", [4, 6, 8])
@pytest.mark.parametrize("shift", range(4))
def test_with_no_noise_the_denoiser_changes_nothing(size, shift):
    picture = COLOUR[:37].astype(np.float32)
    np.testing.assert_allclose(hard_thresholded(picture, 0, size, shift), picture, atol=1e-5)
    np.testing.assert_allclose(wiener_filtered(picture, picture, 0, size, shift), picture, atol=1e-5)


@pytest.mark.slow
def test_the_photograph_beats_the_sceptic():
    mixed, pixels = (measure_image(PHOTOGRAPH, sensor, 0.3) for sensor in ("mixed", "pixels"))
    smooth = reconstruct(mixed, "tv").image
    assert psnr(smooth, PHOTOGRAPH) > psnr(baselines.lowest_dct_terms(PHOTOGRAPH, 0.3), PHOTOGRAPH) > 31
    assert psnr(reconstruct(mixed, start=smooth).image, PHOTOGRAPH) > max(35, psnr(smooth, PHOTOGRAPH) + 1)
    assert psnr(reconstruct(pixels).image, PHOTOGRAPH) > psnr(baselines.interpolated(pixels), PHOTOGRAPH) + 1.5


def test_the_interpolation_is_as_good_as_scipys_on_all_pixels():
    measured = measure_image(SMALL, "pixels", 0.5)
    theirs = griddata(np.argwhere(measured.mask), measured.b, tuple(np.indices(SMALL.shape)))
    inside = ~np.isnan(theirs)
    assert psnr(baselines.interpolated(measured)[inside], SMALL[inside]) > psnr(theirs[inside], SMALL[inside]) - 0.3


def test_the_phantom_from_22_radial_lines():
    phantom = samples.phantom().values
    measured = measure_image(phantom, "radial_lines", lines=22)
    assert psnr(measured.zero_filled(), phantom) < 20
    assert psnr(reconstruct(measured, "tv").image, phantom) > 50


@pytest.mark.slow
@pytest.mark.parametrize("sensor", ["mixed", "pixels", "random_points"])
@pytest.mark.parametrize("sigma", [0, 0.05])
def test_colour_and_noise(sensor, sigma):
    measured = measure_image(COLOUR, sensor, 0.3, sigma=sigma)
    assert np.std(measured.b - measured.sensor.forward(COLOUR)) == pytest.approx(sigma, abs=0.003)
    plain, smooth, ours = (
        psnr(x, COLOUR) for x in (measured.zero_filled(), *(reconstruct(measured, m).image for m in ("tv", "patches")))
    )
    assert ours > smooth > plain


def test_the_pictures_scale_and_offset_do_not_matter():
    plain, scaled = (reconstruct(measure_image(picture)).image for picture in (SMALL, 4000 * SMALL - 1000))
    assert psnr((scaled + 1000) / 4000, np.clip(plain, 0, 1)) > 45
    np.testing.assert_allclose(reconstruct(measure_image(np.full((9, 9), 7), "pixels")).image, 7)
    np.testing.assert_allclose(reconstruct(measure_image(SMALL, "centre", 1)).image, SMALL, atol=1e-12)


@pytest.mark.slow
@pytest.mark.parametrize("method", ["patches", "tv", "sss_scale", "adaptive", "cosamp", "bp", "sss"])
def test_every_method_shows_its_steps_and_can_be_stopped(method):
    picture, steps = SMALL, []
    measured = measure_image(picture, share=0.6)
    result = reconstruct(measured, method, callback=steps.append)
    assert (len(steps), result.method) == (result.iterations, method)
    np.testing.assert_allclose(steps[-1].image, result.image, atol=1e-9)
    assert psnr(result.image, picture) > psnr(measured.zero_filled(), picture) or method == "sss"
    with pytest.raises(ZeroDivisionError):
        reconstruct(measured, method, callback=lambda _: 1 / 0)


def test_regular_and_random_lines_are_as_many():
    assert (
        len(
            {
                MASKS[name]((160, 160), 0.25, np.random.default_rng(0)).sum()
                for name in ("regular_lines", "random_lines")
            }
        )
        == 1
    )


@pytest.mark.parametrize(
    ("picture", "options", "message"),
    [
        (np.ones(5), {}, r"must be \(h, w\)"),
        (np.ones((0, 5)), {}, "not empty"),
        (np.ones((5, 5, 4)), {}, "alpha channel"),
        ([[1, np.nan]], {}, r"picture\[0, 1\] is NaN"),
        ("cat.png", {}, "numbers only"),
        (SMALL * 1j, {}, "is complex"),
        (SMALL, {"sensor": "x-ray"}, "sensor must be one of"),
        (SMALL, {"share": 30}, "30% is 0.3"),
        (SMALL, {"share": 0}, "share must be"),
        (SMALL, {"sigma": -1}, "sigma must be"),
        (SMALL, {"lines": 3}, "takes no lines"),
        (SMALL, {"sensor": "radial_lines", "lines": 3, "share": 0.1}, "only one of"),
        (SMALL, {"sensor": "fourier"}, "needs one"),
        (SMALL, {"sensor": "fourier", "mask": np.ones((3, 3))}, "must match"),
        (SMALL, {"sensor": "fourier", "mask": 0 * SMALL}, "mask is empty"),
        (SMALL, {"sensor": "pixels", "mask": SMALL}, "only True and False"),
    ],
)
def test_bad_pictures_and_masks_are_named(picture, options, message):
    with pytest.raises(ValueError, match=message):
        measure_image(picture, **options)


@pytest.mark.parametrize(
    ("options", "message"),
    [({"method": "bm3d"}, "method must be"), ({"k": 5}, "takes no k"), ({"start": np.ones(3)}, "must match")],
)
def test_bad_options_are_named(options, message):
    with pytest.raises(ValueError, match=message):
        reconstruct(measure_image(SMALL), **options)
