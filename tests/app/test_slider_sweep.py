from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sss_app.playground import commands
from sss_app.playground.player_data import identity
from sss_app.playground.runs import compute_run
from sss_app.playground.scoreboard import scores
from sss_app.playground.settings import Settings
from sss_app.playground.slider_sweep import TITLES, SliderSweep, coarse_to_fine
from sss_app.server.progress import Progress

SMALL = Settings(n=80, k=4, m=40, epsilon=0.2)


@pytest.mark.slow
@pytest.mark.parametrize("name", TITLES)
def test_a_step_is_the_run_that_opening_it_gives_and_the_scan_stays(name):
    # The adaptive solver takes long on hopeless problems, and the sweeps of K and σ have many of those.
    chosen = replace(SMALL, scan=name, adaptive=name not in ("k", "sigma"))
    scan = SliderSweep(chosen)
    list(scan.fill(Progress()))
    opened = commands.apply(chosen, f"open {scan.values[5]}")
    step = scan.payload()["steps"][5]
    assert step["id"] == identity(opened)
    assert {m: a["error"] for m, a in step["answers"].items()} == {
        m: s.error for m, s in scores(compute_run(opened)).items()
    }
    assert SliderSweep(opened).payload()["steps"] == scan.payload()["steps"]


@given(st.sampled_from(list(TITLES)), st.integers(50, 4000), st.integers(1, 4000), st.integers(1, 4000))
def test_any_settings_give_rising_values_that_a_link_can_hold(name, n, k, m):
    chosen = Settings(n=n, k=k, m=m, scan=name)
    values = SliderSweep(chosen).values
    assert values == sorted(set(values))
    assert 2 <= len(values) <= 26
    assert [getattr(commands.apply(chosen, f"open {value}"), name) for value in values] == values


def test_the_default_scans_have_about_25_steps_and_fill_coarse_to_fine():
    assert all(24 <= len(SliderSweep(Settings(scan=name)).values) <= 26 for name in TITLES)
    assert coarse_to_fine(25)[:5] == [0, 24, 12, 6, 18]
    assert sorted(coarse_to_fine(25)) == list(range(25))


def test_the_limit_of_l1_is_donoho_and_tanners():
    assert round(SliderSweep(Settings(m=500, scan="k")).payload()["limit"]["value"]) == 193
    assert SliderSweep(Settings(k=193, scan="m")).payload()["limit"]["value"] == pytest.approx(500, abs=1)


@pytest.mark.parametrize("command", ["", "preset 0", "preset 99", "preset x", "scan y", "open 5", "open nan"])
def test_a_command_that_means_nothing_changes_nothing(command):
    assert commands.apply(SMALL, command) == SMALL
