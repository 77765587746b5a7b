"""Why our adaptation of SSS loses on the CT page's first scan. Each control changes one thing."""

from functools import partial

from benchmarks.scale_prior import ROWS, ct_psnr, score_of


def test_it_loses_through_its_wavelets_and_not_through_scale():
    score = partial(ct_psnr, "tooth")
    tv, adapted, with_threshold, on_one_grid = (score_of(row, score) for row in ROWS if row != "Patch prior")
    assert max(adapted, with_threshold) < tv - 0.5
    assert 0 < abs(with_threshold - adapted) < 0.2
    assert on_one_grid < adapted - 2
