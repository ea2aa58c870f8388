"""A new T stretches a phase table, and never empties a phase."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from toolswitch_core.errors import SettingError
from toolswitch_core.scenario import Phase, Scenario
from toolswitch_core.scenario.flat import build, flatten, updated


def with_phases(*lengths):
    table = tuple(Phase(length, (1.0, 2.0)) for length in lengths)
    return Scenario(tools=2, periods=sum(lengths), phase_table=table)


@given(st.lists(st.integers(1, 500), min_size=1, max_size=8), st.integers(0, 300))
def test_every_phase_keeps_a_period_and_about_its_share(lengths, spare):
    periods = len(lengths) + spare
    new = with_phases(*lengths).changed(periods=periods).phase_lengths
    assert min(new) >= 1
    assert sum(new) == periods
    for before, after in zip(lengths, new, strict=True):
        assert abs(after - before * periods / sum(lengths)) < len(lengths)


def test_too_few_periods_are_refused_and_the_phases_survive_it():
    scenario = with_phases(50, 150)
    short = updated(flatten(scenario), {"periods": 1})
    with pytest.raises(SettingError, match="2 phases need at least 2 periods"):
        build(short)
    assert build(updated(short, {"periods": 200})) == scenario
