"""The sidebar's controls for a scan's slice, its axes and BART's second file."""

import numpy as np
import pytest

from tests.app.test_real_scans import ANGLES, KSPACE, VIEWS, text_of, upload
from tests.app.visiting import opened
from tests.core.readers.test_scan import bart, hdf5

pytestmark = pytest.mark.slow


def set_number(app, label, value):
    assert not next(box for box in app.number_input if box.label == label).set_value(value).run().exception


def test_the_slice_is_chosen_in_the_sidebar_and_forgotten_with_its_file():
    app = opened("ct", picture="own", views="12")
    counts = 1000 * np.exp(-VIEWS[:, None] / [[10], [20], [30]])
    arrays = {"data": counts, "data_white": np.full((2, *counts.shape[1:]), 1000), "theta": ANGLES}
    content = hdf5({f"exchange/{name}": values for name, values in arrays.items()}).data
    upload(app, content, "first.h5")
    assert "the middle one, slice 1, was read" in text_of(app)
    set_number(app, "Slice", 2)
    assert "slice 2 was read" in text_of(app)
    set_number(app, "Slice", 3)
    assert "from 0 to 2, not 3. (Use “Slice” in the sidebar.)" in text_of(app)
    upload(app, content, "second.h5")
    assert "the middle one, slice 1, was read" in text_of(app)


def test_a_bart_file_asks_for_its_header():
    app = opened("mri", picture="kspace")
    values, header = bart((KSPACE[..., None, None] * [0.6, 0.8j]).astype("c8"))
    upload(app, values.data, values.name)
    assert ".hdr file too" in app.info[0].value
    assert not app.file_uploader[1].set_value((header.name, header.data, "")).run().exception
    assert "2 coils of 32 × 32" in text_of(app)
