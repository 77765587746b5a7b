"""The real head and the CT page: what they claim, and what they do with a visitor's arrays."""

import io
import json
import re

import numpy as np
import pytest
from PIL import Image
from scipy import fft, ndimage

from sss_app.pictures import captions, coil_scan, ct, ct_scan, own_scans
from sss_app.pictures.reconstructor import SAMPLE_RESULTS
from sss_app.views import computing
from sss_core.imaging import baselines, from_kspace, held_back_error, reconstruct
from sss_core.readers import Source
from sss_core.signals import samples
from tests.app.visiting import opened, words_of_view

SMALL = samples.phantom(32).values
ANGLES = np.linspace(0, 180, 40, endpoint=False)
VIEWS = baselines.project(SMALL, ANGLES)
KSPACE = fft.fftshift(fft.fft2(fft.ifftshift(SMALL)))
USUAL, CRACK, HALF, _ = (preset.values for preset in ct.PRESETS)


def text_of(app):
    sent = (json.loads(each.proto.json) for each in app.get("bidi_component") if each.proto.json)
    credits = [each["scene"]["credit"] for each in sent if "scene" in each]
    return " ".join([words_of_view(app), *credits, *(element.value for element in app.text)])


def shared_keys():
    return {*SAMPLE_RESULTS._values, *computing._COMPLETE._values}


def endings(app):
    return [button.label[-4:-1] for button in app.download_button if "rebuilt picture" in button.label]


def npz(**arrays):
    file = io.BytesIO()
    np.savez_compressed(file, **arrays)
    return file.getvalue()


def upload(app, content, name="mine.npz"):
    assert not app.file_uploader[0].set_value((name, content, "")).run().exception


def tooth_from(settings):
    scan = ct_scan.built_in("tooth")
    return reconstruct(scan.measured(scan.chosen(settings["views"], settings["span"])), "tv").image


@pytest.mark.slow
def test_the_crack_goes_missing_from_a_plausible_tooth_and_more_views_bring_it_back():
    few, whole = tooth_from(CRACK), ct_scan.built_in("tooth").from_all
    assert np.corrcoef(few.ravel(), whole.ravel())[0, 1] > 0.97
    assert ct_scan.crack_share(few) < 0.35
    assert ct_scan.crack_share(tooth_from(CRACK | {"views": 45})) > 0.6
    assert abs(ct_scan.crack_share(ndimage.median_filter(whole, 9))) < 0.1


@pytest.mark.slow
def test_half_the_angles_smear_the_edges_that_no_ray_runs_along():
    def errors_of_edges(settings):
        """Rays from 0° to 90° run along the edges whose two slopes differ in sign."""
        whole = ct_scan.built_in("tooth").from_all
        true, found = (np.array(np.gradient(ndimage.gaussian_filter(p, 1))) for p in (whole, tooth_from(settings)))
        sizes, errors = np.linalg.norm(true, axis=0), np.linalg.norm(found - true, axis=0)
        slant = 2 * true[0] * true[1] / np.maximum(sizes, 1e-12) ** 2
        return [errors[(sizes > sizes.max() / 2) & side].mean() for side in (slant < -0.5, slant > 0.5)]

    (seen, unseen), (_, control) = errors_of_edges(HALF), errors_of_edges(USUAL)
    assert unseen > 2 * max(seen, control)


def test_views_are_spread_over_the_range_and_no_more_are_taken_than_it_holds():
    scan = ct_scan.built_in("tooth")
    np.testing.assert_allclose(scan.angles[scan.chosen(4, 120)], [0, 30, 60, 90], atol=1)
    assert (scan.chosen(181, 30).sum(), scan.chosen(181, 180).sum()) == (31, 181)


def test_the_head_is_at_12_per_cent_and_thinning_spares_its_centre():
    head = coil_scan.head()
    half, tenth = head.thinned(50, 0), head.thinned(10, 0)
    assert (len(head.kspace), round(100 * head.taken.mean())) == (8, 12)
    np.testing.assert_array_equal(head.thinned(100, 0), head.taken)
    assert (tenth <= half).all()
    assert (half <= head.taken).all()
    np.testing.assert_array_equal(head.measured(half).b, from_kspace(head.kspace * half).b)
    assert tenth[105:125, 80:100].all()
    assert half.sum() == pytest.approx(head.taken.sum() / 2, rel=0.12)


@pytest.mark.slow
def test_the_heads_scores_are_those_of_the_scan_shown():
    app = opened("mri", picture="head", keep="40", seed="3")
    mask = coil_scan.head().thinned(40, 3)
    measured = from_kspace(samples.head_kspace().kspace * mask)
    assert f"{mask.sum():,} samples in each of 8 coils" in text_of(app)
    assert f"{held_back_error(measured, 'sense'):.0%} for SENSE" in text_of(app)
    assert f"{held_back_error(measured, 'patches'):.0%} for the patch prior" in text_of(app)
    assert "thinned afterwards" in text_of(app)


@pytest.mark.slow
def test_a_ct_preset_is_kept_in_the_link():
    app = opened("ct", views="4", span="30")
    next(button for button in app.button if "crack" in button.label).click().run()
    assert (app.query_params["views"], app.query_params["zoom"], "span" in app.query_params) == ("12", "2", False)
    assert re.search(r"not always a true one.*From 12 views.*keeps \d+% of.*On held-back views", text_of(app), re.S)


@pytest.mark.parametrize(
    ("ours", "simple", "words"),
    [(0.2, 0.3, "prior."), (0.3, 0.3, "does as well."), (0.3, 0.2, "wins here.**"), (1, 1.2, "scores 100%.")],
)
def test_the_held_back_sentence_says_who_wins(ours, simple, words):
    assert captions.ranking({"zero_filled": 2, "sense": simple, "patches": ours}, "samples").endswith(words)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("page", "picture", "arrays"),
    [("ct", "own", {"views": VIEWS, "angles": ANGLES}), ("mri", "kspace", {"k": KSPACE})],
)
def test_an_upload_stays_in_its_session_and_a_refusal_stands_alone(page, picture, arrays):
    app = opened(page, picture=picture, views="12")
    shared = shared_keys()
    assert shared  # the stand-in's panels are shared
    upload(app, npz(**arrays))
    assert re.search(r"On held-back.*mine.npz was read as", text_of(app), re.S)
    assert "thinned afterwards" not in text_of(app)
    assert endings(app) == ["png", "npy"]
    assert shared_keys() == shared
    upload(app, b"**not** an array", "**bad**.npy")
    assert "**bad**" in app.text[0].value
    assert "bad" not in app.error[0].value
    assert "held-back" not in text_of(app)


def test_a_picture_can_be_downloaded_and_a_refused_one_leaves_no_caption():
    app, file = opened("images", picture="own", share="90"), io.BytesIO()
    Image.fromarray((255 * SMALL).astype(np.uint8)).save(file, "png")
    upload(app, file.getvalue(), "mine.png")
    assert endings(app) == ["png"]
    upload(app, b"no picture", "bad.png")
    assert (len(app.error), words_of_view(app)) == (1, "")


@pytest.mark.parametrize(
    ("read", "arrays", "words"),
    [
        (own_scans.read_kspace, {"k": np.zeros((9, 500, 500), "i1")}, "too large"),
        (own_scans.read_kspace, {"k": np.ones((16, 600))}, "sides of up to 512"),
        (own_scans.read_kspace, {"k": np.ones((40, 48, 48))}, "up to 32 coils"),
        (own_scans.read_kspace, {"k": np.roll(KSPACE, 9, 0)}, "off-centre"),
        (own_scans.read_kspace, {"k": ANGLES}, "shape"),
        (own_scans.read_sinogram, {"v": np.ones((2001, 16))}, "up to 2,000 views"),
        (own_scans.read_sinogram, {"v": np.ones((2, 3, 16, 16))}, "one slice"),
    ],
)
def test_a_bad_scan_is_refused_with_its_reason(read, arrays, words):
    with pytest.raises(ValueError, match=words):
        read(own_scans.ScanFiles("mine", Source("mine.npz", npz(**arrays))))


def test_a_wide_sinogram_is_binned_and_says_so():
    scan = own_scans.read_sinogram(own_scans.ScanFiles("mine", Source("a.npz", npz(v=VIEWS.repeat(10, axis=1)))))
    assert scan.from_all.shape == (160, 160)
    assert re.search("no angles.*averaged 2 at a time", scan.credit)


@pytest.mark.slow
def test_a_misread_scan_has_a_warning_above_its_picture_even_from_few_views():
    app = opened("ct", picture="own", views="4")

    def scene():
        sent = (json.loads(each.proto.json) for each in app.get("bidi_component") if each.proto.json)
        return next(each["scene"] for each in sent if "scene" in each)

    upload(app, npz(views=VIEWS, angles=np.random.default_rng(0).permutation(ANGLES)))
    assert "does not explain the scan" in scene()["warning"]
    upload(app, npz(views=np.where(np.arange(32) == 9, np.nan, VIEWS).T, angles=np.radians(ANGLES)))
    assert scene()["warning"] == ""
    assert re.search("turned.*radians.*40 were left out", scene()["credit"])


def test_a_half_detectors_views_are_chosen_from_the_whole_turn():
    views = baselines.project(SMALL, 2 * ANGLES)[:, 11:]
    scan = own_scans.read_sinogram(own_scans.ScanFiles("mine", Source("a.npz", npz(v=views, angles=2 * ANGLES))))
    assert scan.from_all.shape == (32, 32)
    np.testing.assert_allclose(scan.angles[scan.chosen(20, 180)], np.arange(0, 360, 18))
