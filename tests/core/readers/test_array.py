import io
from dataclasses import replace

import numpy as np
import pytest
from scipy import sparse
from scipy.io import savemat

from sss_core.limits import APP_LIMITS
from sss_core.readers import ReadError, Source, read_array

CUBE = np.random.default_rng(0).standard_normal((3, 60, 10)).view(complex)
CUBE[:, ::3] = CUBE[:, 1, :2] = complex(np.nan, np.nan)


def saved(save, *arguments, name="scan", **options):
    save(stream := io.BytesIO(), *arguments, **options)
    return Source(name, stream.getvalue())


@pytest.mark.parametrize(
    "source",
    [
        saved(np.save, CUBE[None]),
        saved(np.savez_compressed, kspace=CUBE, angles=np.arange(4), note="text"),
        saved(savemat, {"kspace": CUBE, "rate": 3}, name="scan.mat"),
        saved(savemat, {"scan": {"kspace": CUBE}}, name="scan.mat"),
    ],
)
def test_three_dimensions_complex_and_with_gaps(source):
    np.testing.assert_array_equal(read_array(source, APP_LIMITS), CUBE)


@pytest.mark.parametrize("delimiter", [" ", ","])
@pytest.mark.parametrize("values", [CUBE[0], CUBE[0].real, np.arange(12.0), np.arange(12.0)[None]])
def test_text_keeps_every_row_and_column(values, delimiter):
    read = read_array(saved(np.savetxt, values, delimiter=delimiter), APP_LIMITS)
    np.testing.assert_allclose(read, values.squeeze())


def test_infinity_is_kept():
    assert np.isposinf(read_array(saved(np.save, np.full((2, 2, 2), np.inf)))).all()
    assert read_array(Source("scan.csv", b"1,2\n3,-Inf\n")).tolist() == [[1, 2], [3, -np.inf]]


def test_a_name_picks_one_of_several():
    source = saved(np.savez, views=np.eye(3), dark=np.ones((2, 3)), angles=[0, 60, 120])
    assert read_array(source, name="angles").tolist() == [0, 60, 120]
    with pytest.raises(ReadError, match=r"several arrays: views \(3 × 3\), dark"):
        read_array(source)
    with pytest.raises(ReadError, match='no array named "theta"'):
        read_array(source, name="theta")


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (saved(np.save, np.ones((2, 2, 2, 2))), "4 dimensions.*one slice"),
        (saved(np.save, np.array([{}])), "pickled"),
        (saved(np.savez_compressed, np.zeros((8, 20, 20))), "too large"),
        (saved(sparse.save_npz, sparse.eye_array(50).tocsr()), "too large"),
        (Source("scan.csv", b""), "is empty"),
    ],
)
def test_what_is_refused(source, message):
    with pytest.raises(ReadError, match=message):
        read_array(source, replace(APP_LIMITS, matrix_entries=1000))
