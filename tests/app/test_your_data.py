"""The page for a visitor's own files, without a browser."""

import io

import numpy as np
import pytest

from sss_core import make_problem
from tests.app.visiting import opened

PROBLEM = make_problem(60, 3, 40)


def upload(app, box, name, array):
    file = io.BytesIO()
    np.save(file, array)
    assert not app.file_uploader(key=f"upload_{box}").set_value((name, file.getvalue(), "")).run().exception


def test_an_upload_is_seen_by_nobody_else():
    owner = opened("your_data")
    upload(owner, "a", "mine.npy", np.column_stack([PROBLEM.A, PROBLEM.b]))
    other = opened("your_data")
    assert "example.csv" in other.text[0].value
    assert not any("mine" in str(getattr(element, "proto", "")) for element in other.main)
    assert "mine.npy" in owner.run().text[0].value
    assert "3 of 60 entries fit" in owner.success[0].value


def test_b_alone_asks_for_a_and_shows_no_answer():
    app = opened("your_data")
    upload(app, "b", "b.npy", PROBLEM.b)
    assert [info.value for info in app.info] == ["Now add the file with A."]
    assert not app.success


@pytest.mark.slow
def test_the_page_names_a_switch_that_cures_and_takes_weights():
    app = opened("your_data")
    upload(app, "a", "mine.npy", np.column_stack([PROBLEM.A, PROBLEM.b + 7]))
    assert "the **offset** switch" in (app.error or app.warning)[0].value
    next(switch for switch in app.toggle if switch.label == "Offset").set_value(True).run()
    assert app.table[-1].value.loc["Offset"].item() == "7"
    upload(app, "weights", "w.npy", np.arange(40) > 4)
    assert "fit all 34 independent measurements" in app.success[0].value
