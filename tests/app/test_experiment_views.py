"""The experiments' views, on the stored results and on a visitor's unfinished run."""

import pytest

from sss_app.experiments.paper_views import VIEWS
from sss_app.experiments.results import Results, stored
from sss_app.playground.landmarks import teeth_window
from sss_app.ui.scene_numbers import numbers_csv
from sss_app.views import Request, registry
from sss_core.experiments.store import stored_table
from tests.app.visiting import opened

SWEEPS = {
    "paper-grid": "grid",
    "paper-noiseless": "noiseless",
    "paper-noisy": "noisy",
    "unknown_k": "unknown_k",
    "phase": "phase_gaussian",
}


def scene_of(name, upload=None, **query):
    view = registry.all_views()[name]
    return view.compute(Request(view.parse(query), upload=upload))


def scenes_at_both_ends(name, upload=None):
    slider = registry.all_views()[name].controls[0]
    return [scene_of(name, upload, **{slider.name: str(end)}) for end in (slider.least, slider.most)]


@pytest.mark.parametrize("name", ["paper-reconstruction", "paper-sawtooth", *SWEEPS])
def test_the_slider_changes_the_sentence_and_the_figure(name):
    low, high = scenes_at_both_ends(name)
    assert low.finding != high.finding and "nan" not in low.finding + high.finding
    assert any(str(one.figure) != str(other.figure) for one, other in zip(low.panels, high.panels, strict=True))
    assert low.credit.startswith("Stored result") and low.downloads
    assert len(numbers_csv(low).splitlines()) > 20


@pytest.mark.parametrize(("name", "sweep"), SWEEPS.items())
def test_a_run_with_one_trial_done_is_shown(name, sweep):
    table = stored(sweep).table
    own = Results(table[table.seed == table.seed.iloc[0]], "Your run", sweep)
    for scene in scenes_at_both_ends(name, own):
        assert scene.credit.startswith("Your run") and "nan" not in scene.finding
        assert len(scene.downloads[0].make().splitlines()) == len(own.table) + 1


def test_the_sentence_reads_off_the_table():
    table = stored_table("noisy")
    median = table[(table.m == 300) & (table.method == "sss")].s_ratio.median()
    assert f"{median:.2f} for SSS as published" in scene_of("paper-noisy", m_noisy="300").finding


def test_the_saw_tooth_opens_where_its_teeth_are_clearest():
    assert VIEWS[1].parse({})["first"] == teeth_window(stored_table("sawtooth_trace").cost.to_numpy())[0]


def test_a_link_to_a_cell_offers_that_cell():
    query = opened("phase", m="40", k="14").get("page_link")[0].proto.query_string
    assert {"k=14", "m=40"} <= set(query.split("&"))
