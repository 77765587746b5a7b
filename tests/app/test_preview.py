"""The preview of a visitor's files, and pointing at their columns and lines."""

import pytest
from streamlit.testing.v1 import AppTest

from sss_app.locations import site_folder

TABLE = "p,**out**,q,<b>r</b>\n.5,3,.2,1\n.1,4,.7,0\n.9,1,.3,2\n.2,2,.6,5\n"


@pytest.fixture
def app():
    return (
        AppTest.from_file(site_folder() / "app.py", default_timeout=120).run().switch_page("pages/your_data.py").run()
    )


def upload(app, box, content):
    assert not app.file_uploader(key=f"upload_{box}").set_value((f"{box}.csv", content.encode(), "")).run().exception


def control(elements, label):
    return next(element for element in elements if element.label == label)


def roles(app):
    assert not app.exception
    return [list(table.value.loc["used as"]) for table in app.dataframe if "used as" in table.value.index]


def test_b_and_the_columns_to_leave_out_are_picked_after_a_refusal(app):
    upload(app, "a", TABLE)
    assert "**b is**" in app.error[0].value
    assert roles(app) == [["?"] * 4]
    control(app.selectbox, "b is").set_value(2).run()
    assert roles(app) == [["A", "b", "A", "A"]]
    control(app.multiselect, "Leave out").set_value([4]).run()
    assert roles(app) == [["A", "b", "A", "left out"]]
    assert "4 × 2" in app.text[0].value
    marked_up = [*app.markdown, *app.caption, *app.error, *app.warning, *app.info, *app.success]
    assert not any("**out**" in element.value or "<b>" in element.value for element in marked_up)

    upload(app, "a", TABLE.replace("<b>r</b>", "y"))
    assert roles(app) == [["A", "A", "A", "b"]]


def test_one_press_gets_past_an_instruments_preamble_and_footer(app):
    upload(app, "a", TABLE)
    upload(app, "b", "Model;Seven\nGain;20\n[Data]\n400;0.3\n400.5;-1.2\n401;0.8\n401.5;2.5\n[End]\n")
    control(app.button, "Read only lines 4-7").click().run()
    assert roles(app) == [["A"] * 4, ["not used", "b"]]
    assert app.text_input(key="b_lines").value == "4-7"


def test_times_and_values_are_sent_to_the_signals_page(app):
    upload(app, "a", "time,y\n0.1,3\n0.2,-4\n0.3,1\n0.4,2\n")
    assert "need a basis" in app.warning[0].value
    assert app.get("page_link")[0].proto.page == "signals"
    assert app.get("page_link")[0].proto.query_string == "signal=own"
