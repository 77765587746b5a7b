"""A new method's options are validated even when, as in this file, annotations are stored as strings."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Annotated

import pytest

from sss_core.solvers.options import Count, MethodOptions, NonNegative, OptionsWithK, Positive, Switch


@dataclass(frozen=True)
class Options(OptionsWithK):
    rounds: Count = 10
    step: Positive | None = None
    sigma: Annotated[NonNegative, "a note, which is not a check"] = 0.0
    greedy: Switch = False


@pytest.mark.parametrize("name", ["k", "rounds", "step", "sigma", "greedy"])
def test_a_bad_value_is_refused_by_name(name):
    with pytest.raises(ValueError, match=f"^{name} must be .*, not -5"):
        Options(**{name: -5})


def test_good_values_are_converted():
    options = Options(rounds=3.0, sigma=1, greedy=1)
    assert [type(value) for value in (options.rounds, options.sigma, options.greedy)] == [int, float, bool]
    assert options.step is None


def test_a_type_that_cannot_be_looked_up_is_reported_rather_than_left_unchecked():
    Rounds = Count

    @dataclass(frozen=True)
    class Local(MethodOptions):
        rounds: Rounds = 10

    with pytest.raises(TypeError, match="'Rounds' is not defined"):
        Local(rounds=-5)
