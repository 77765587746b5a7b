"""Scans as scanners save them. Each comes out right, is refused with its cause, or is warned of."""

import re

import numpy as np
import pytest
from scipy import fft, ndimage

from sss_core.imaging import baselines, from_kspace, from_pixels, from_sinogram, held_back_error, reconstruct
from sss_core.signals import samples
from tests.core.test_real_scans import BRAIN, KSPACE, PHOTOGRAPH, scanned

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

PHANTOM = ndimage.gaussian_filter(samples.phantom(48).values, 0.5)
ANGLES = np.arange(0, 180, 5.0)
RADII = np.hypot(*np.mgrid[-24:24, -24:24])


def views_of(picture, angles=ANGLES, noise=0.005):
    views = baselines.project(picture, angles)
    return views + noise * views.max() * np.random.default_rng(0).standard_normal(views.shape)


def error(picture, truth):
    return np.linalg.norm(picture - truth) / np.linalg.norm(truth)


def said(result):
    return " ".join(result.notes)


VIEWS = views_of(PHANTOM)


@pytest.mark.parametrize(
    ("angles", "is_turned", "in_radians"),
    [
        (np.arange(48) * 3.75, False, False),
        pytest.param(np.arange(48) * 3.75, True, False, marks=pytest.mark.slow),
        (ANGLES, True, True),
        (np.arange(30) * 111.246, False, True),
        (np.linspace(-3, 3, 13), False, False),
    ],
)
def test_a_sinogram_is_read_in_the_way_that_explains_it(angles, is_turned, in_radians):
    views = views_of(PHANTOM, angles)
    measured = from_sinogram(views.T if is_turned else views, np.radians(angles) if in_radians else angles)
    np.testing.assert_array_equal(measured.b, views.ravel())
    np.testing.assert_allclose(measured.sensor.angles, angles)
    assert ("turned" in said(measured), "radians" in said(measured)) == (is_turned, in_radians)


def test_dead_readings_are_left_out():
    dead = np.ma.masked_array(VIEWS.copy(), np.zeros(VIEWS.shape, dtype=bool))
    dead[:, 17], dead[3], dead[9, 30], dead[20, 22] = np.nan, np.nan, np.inf, np.ma.masked
    measured = from_sinogram(dead, ANGLES)
    result = reconstruct(measured)
    assert "85 were left out" in said(result)
    assert error(result.image, PHANTOM) < 1.25 * error(reconstruct(from_sinogram(VIEWS, ANGLES)).image, PHANTOM)
    assert held_back_error(measured) < held_back_error(measured, "filtered_back_projection")


@pytest.mark.parametrize(("count", "columns", "in_clean_scan"), [(72, np.s_[19:], 72), (61, np.s_[:30], 39)])
def test_a_whole_turn_with_the_axis_near_one_end_gives_the_whole_picture(count, columns, in_clean_scan):
    """An even number of views loses no ray with half the detector. An odd one is compared with as many readings."""
    angles, clean = (np.arange(each) * 360 / each for each in (count, in_clean_scan))
    half = reconstruct(from_sinogram(views_of(PHANTOM, angles)[:, columns], angles)).image
    whole = reconstruct(from_sinogram(views_of(PHANTOM, clean), clean)).image
    assert error(half, PHANTOM) < 1.25 * error(whole, PHANTOM)


@pytest.mark.slow
@pytest.mark.parametrize("first", [9, 11])
def test_an_object_wider_than_the_detector_beats_padded_back_projection(first):
    measured = from_sinogram(VIEWS[:, first : first + 30], ANGLES)
    result, inside = reconstruct(measured), RADII[9:39, 9:39] < 13
    assert (measured.axis, result.image.shape) == (pytest.approx(24 - first, abs=0.3), (30, 30))
    assert "reaches beyond the detector" in said(result)
    padded = np.pad(VIEWS[:, first : first + 30], ((0, 0), (first, 18 - first)), "edge")
    simple = baselines.filtered_back_projection(from_sinogram(padded, ANGLES, 24))[9:39, 9:39]
    truth = PHANTOM[9:39, 9:39][inside]
    assert error(result.image[inside], truth) < 0.7 * error(simple[inside], truth)
    np.testing.assert_array_equal(measured.cropped(result.wide_image), result.image)


def test_an_object_that_just_fills_the_detector_keeps_its_grid():
    measured = from_sinogram(views_of(PHOTOGRAPH[8:56, 8:56]), ANGLES)
    assert (measured.sensor.shape, measured.notes) == ((48, 48), ())


@pytest.mark.parametrize(
    ("views", "angles", "words"),
    [
        (np.random.default_rng(0).permutation(VIEWS), ANGLES, "does not explain.*another order"),
        (views_of(PHANTOM, 2 * ANGLES), ANGLES, "does not explain"),
        (VIEWS * (np.arange(48) != 17), ANGLES, "does not explain.*dead readings"),
        (-VIEWS, ANGLES, "minus sign"),
        (VIEWS + 0.2 * VIEWS.max(), ANGLES, "white field"),
        (views_of(1.0 * (RADII > 19))[:, 8:-8], ANGLES, "wide pipe"),
    ],
)
def test_a_doubtful_sinogram_is_warned_of(views, angles, words):
    with pytest.warns(UserWarning, match=words) as caught:
        result = reconstruct(from_sinogram(views, angles, views.shape[1] // 2))
    assert str(caught[0].message) in result.notes


@pytest.mark.parametrize("options", [{}, {"max_iterations": 1}, {"method": "cosamp", "k": 5}])
@pytest.mark.parametrize("photons", [200, 100_000])
def test_neither_noise_nor_a_poor_method_is_blamed_on_the_scan(photons, options):
    counts = np.random.default_rng(0).poisson(photons * np.exp(-baselines.project(PHANTOM, ANGLES) / 5))
    assert reconstruct(from_sinogram(-np.log(counts / photons), ANGLES), **options).notes == ()


ONE_COIL = scanned(BRAIN[:-1], 1)[0]  # It has an odd number of rows.


def with_origin_in_corner(kspace):
    return fft.fftshift(fft.fft2(fft.fftshift(fft.ifft2(fft.ifftshift(kspace)))))


@pytest.mark.parametrize(
    ("saved", "right", "words"),
    [
        (np.stack([ONE_COIL.real, ONE_COIL.imag]), ONE_COIL, "real and imaginary"),
        (np.dstack([ONE_COIL.real, ONE_COIL.imag]), ONE_COIL, "real and imaginary"),
        (np.stack([np.abs(ONE_COIL), np.angle(ONE_COIL)]), ONE_COIL, "magnitude and phase"),
        (fft.fft2(fft.ifft2(KSPACE)), KSPACE, "round-off"),
        (fft.fft2(fft.ifft2(KSPACE.astype(np.complex64))), KSPACE, "round-off"),
        (np.where(KSPACE == 0, -1, KSPACE), KSPACE, "same value"),
        (fft.ifftshift(KSPACE, (1, 2)), KSPACE, "zero frequency was in the corner"),
        (with_origin_in_corner(ONE_COIL), ONE_COIL, "quadrants"),
        (fft.ifftshift(with_origin_in_corner(ONE_COIL)), ONE_COIL, "zero frequency.*quadrants"),
    ],
)
def test_kspace_in_a_neighbouring_convention_is_read_as_ours(saved, right, words):
    measured, plain = from_kspace(saved), from_kspace(right)
    np.testing.assert_allclose(measured.b, plain.b, atol=1e-5)
    assert plain.notes == ()
    assert re.search(words, said(measured))


@pytest.mark.parametrize(
    ("samples", "words"),
    [
        (np.concatenate([scanned(each, 1) for each in (BRAIN, BRAIN[::-1], BRAIN[:, ::-1] ** 2)]), "slices"),
        (np.abs(ONE_COIL), "no imaginary part"),
        (scanned(np.roll(BRAIN, 29, axis=1), 4), "halves are swapped"),
        (fft.fftshift(fft.fft2(PHOTOGRAPH)), "halves are swapped"),
    ],
)
def test_doubtful_kspace_is_warned_of(samples, words):
    with pytest.warns(UserWarning, match=words):
        reconstruct(from_kspace(samples), "tv")


@pytest.mark.parametrize("picture", [BRAIN, PHANTOM, PHOTOGRAPH])
@pytest.mark.parametrize(("coils", "noise"), [(1, 0), (2, 0.02), (8, 0.2)])
def test_sound_kspace_has_no_notes(picture, coils, noise):
    assert reconstruct(from_kspace(scanned(picture, coils, noise)), "tv").notes == ()


@pytest.mark.parametrize("count", [9, 24, 36])
def test_radial_spokes_are_refused_as_such(count):
    spokes = fft.fftshift(fft.fft(fft.ifftshift(VIEWS[:count], 1)), 1)
    for saved in (spokes, spokes.T, spokes[:, 24:], np.stack([spokes, 1j * spokes])):
        with pytest.raises(ValueError, match="Radial and spiral scans are not supported"):
            from_kspace(saved)


def test_a_half_echo_has_maps_over_the_whole_body():
    half = scanned(BRAIN, 2, 0.002, 0.5) * (np.arange(58) >= 29)
    measured = from_kspace(half)
    assert measured.sensor.maps.any(axis=0)[BRAIN > 0.3].all()
    assert error(reconstruct(measured).image, BRAIN) < error(baselines.zero_filled(measured), BRAIN)


def test_a_reversed_mask_is_warned_of_and_infinite_pixels_are_gaps():
    holes = np.random.default_rng(0).random(PHOTOGRAPH.shape) < 0.2
    with pytest.warns(UserWarning, match="mask looks reversed"):
        reconstruct(from_pixels(PHOTOGRAPH * ~holes, holes), "tv")
    for mask in (~holes, None):
        measured = from_pixels(np.where(holes, np.inf, PHOTOGRAPH), mask)
        np.testing.assert_array_equal(measured.b, PHOTOGRAPH[~holes])
        assert measured.notes == ()
