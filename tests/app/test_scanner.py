"""Each MRI preset shows its lesson, and the sentences follow the pictures."""

import zlib

import numpy as np
import pytest

from sss_app.learn.exercises import EXERCISES
from sss_app.pictures import captions
from sss_app.pictures.mri import PRESETS
from sss_app.pictures.painting import checked_strokes, painted
from sss_app.pictures.panels import picture_panel, scored
from sss_app.pictures.scanner import PATTERNS, MriSettings
from sss_core.imaging import measure_image, psnr, reconstruct
from sss_core.imaging.masks import mirrored, spokes
from sss_core.signals import samples

BRAIN = samples.brain().values
REGULAR, CHANCE, RANDOM, CENTRE, RADIAL = (MriSettings(**preset.values) for preset in PRESETS[:5])


def scanned(scan):
    measured = measure_image(BRAIN, "fourier", mask=scan.mask(BRAIN.shape))
    return measured, reconstruct(measured, scan.method).image


def test_regular_lines_fold_the_brain_and_it_is_the_centre_not_chance_that_helps():
    (regular, folded), (random, clear) = scanned(REGULAR), scanned(RANDOM)
    copies = sum(np.roll(BRAIN, 40 * i, axis=0) for i in range(4)) / 4
    np.testing.assert_allclose(regular.zero_filled(), copies, atol=1e-9)
    assert len(regular.b) == len(random.b)
    assert psnr(folded, BRAIN) < psnr(clear, BRAIN) - 15
    for seed in range(2):
        by_chance = psnr(scanned(RANDOM._replace(pattern="chance_lines", seed=seed))[1], BRAIN)
        assert by_chance < min(psnr(folded, BRAIN) + 5, psnr(clear, BRAIN) - 10)
    assert EXERCISES["mri"].settings == REGULAR
    assert EXERCISES["mri"].options[EXERCISES["mri"].right] == PATTERNS[RANDOM.pattern]
    assert psnr(clear, BRAIN) > psnr(random.zero_filled(), BRAIN) + 4 > 29


def test_chance_alone_rebuilds_the_phantom():
    phantom, quality = samples.phantom().values, {}
    for scan in (CHANCE, CHANCE._replace(pattern="regular_lines")):
        measured = measure_image(phantom, "fourier", mask=scan.mask(phantom.shape))
        assert measured.share == 0.25
        quality[scan.pattern] = psnr(reconstruct(measured, "tv", max_iterations=600).image, phantom)
    assert quality["regular_lines"] < 20 < 35 < quality["chance_lines"]


@pytest.mark.parametrize("side", [15, 16])
def test_lines_by_chance_differ_from_regular_ones_in_their_places_alone(side):
    regular, shuffled = (CHANCE._replace(pattern=name).mask((side, 9)) for name in ("regular_lines", "chance_lines"))
    assert (shuffled.sum(), shuffled[side // 2].all()) == (regular.sum(), True)
    np.testing.assert_array_equal(shuffled, mirrored(shuffled))


def test_the_centre_alone_leaves_most_of_the_detail_lost():
    measured, rebuilt = scanned(CENTRE)
    assert np.linalg.norm(rebuilt - BRAIN) > 0.7 * np.linalg.norm(measured.zero_filled() - BRAIN)


def test_the_phantoms_preset_has_22_lines():
    np.testing.assert_array_equal(RADIAL.mask((256, 256)), spokes((256, 256), 22))


def test_a_saved_link_paints_the_mask_that_it_did_when_released():
    mask = RANDOM._replace(faster=6, seed=3, paint=checked_strokes("a0a2040e0c0.e0680208060")).mask((160, 160))
    assert (mask.sum(), zlib.crc32(np.packbits(mask))) == (5696, 2709693366)


def test_strokes_add_and_erase_on_both_sides_of_k_space():
    added = painted(np.zeros((64, 64), dtype=bool), "a0440404080")
    assert added[16:32, 16].all()
    assert added[33:48, 48].all()
    assert added.mean() < 0.05
    assert not painted(added, "e10c0c0c080").any()


@pytest.mark.parametrize("text", ["x044040", "a04", "a0440404", "a044040.", "a04" + "4040" * 2000, "<b>"])
def test_other_text_is_no_stroke(text):
    with pytest.raises(ValueError, match="strokes"):
        checked_strokes(text)


@pytest.mark.parametrize(
    ("error", "words"), [(0.1, "dB above the simple way"), (0.02, "does as well"), (0.01, "wins here")]
)
def test_the_sentence_says_when_the_baseline_wins(error, words):
    grey = np.full((8, 8), 0.5)
    ours, simple = (
        picture_panel(name, grey.shape, numbers=scored(grey, grey + e).numbers)
        for name, e in (("patches", 0.02), ("lowest_dct", error))
    )
    assert words in captions.outcome(measure_image(grey), [ours], simple)


def test_a_score_gives_the_error_in_per_cent_and_then_in_decibels():
    grey = np.full((8, 8), 0.5)
    assert [scored(grey, grey + e).frame.score for e in (0.02, 0)] == ["error 4%, 34.0 dB", "exact"]
