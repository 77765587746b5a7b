"""What the browser is sent describes the sensor's own measurements. tests/web checks the drawing."""

import base64

import numpy as np
import pytest
from scipy import fft

from sss_app.pictures.panels import recorded_panel
from sss_core.imaging import measure_image


def bits(text, shape):
    return np.unpackbits(np.frombuffer(base64.b64decode(text), np.uint8))[: np.prod(shape)].reshape(shape)


@pytest.mark.parametrize("shape", [(5, 7), (5, 7, 3)])
def test_a_reading_is_the_picture_times_its_mask_summed(shape):
    picture = np.random.default_rng(0).random(shape)
    measured = measure_image(picture, "mixed", 0.4)
    probe = recorded_panel(measured).for_viewer["probe"]
    term = np.zeros(shape)
    term.flat[np.flatnonzero(bits(probe["taken"], shape))[9]] = 1
    mask = (2.0 * bits(probe["signs"], shape) - 1) * fft.idctn(term, norm="ortho")
    assert (picture * mask).sum() == pytest.approx(measured.b[9])
