import pytest

from toolswitch_core.errors import SettingError
from toolswitch_core.scenario import PRESETS, Scenario
from toolswitch_core.scenario.flat import GROUPS, OWNERS, from_text


@pytest.mark.parametrize(
    ("settings", "at", "remedy"),
    [
        ({"capacity": 14}, "capacity", "Raise the capacity to at least 15"),
        ({"capacity": "many"}, "capacity", "Give a whole number"),
        ({"size_min": 16}, "size_max", "Raise it to 16"),
        ({"variance": 0.04}, "variance", "Lower it to 0.0384"),
        ({"alpha": float("nan")}, "alpha", "from 0 to 1"),
        ({"phases": 9, "periods": 8}, "phases", "fewer phases"),
        (
            {"tools": 2, "phase_table": [(200, (1, 1)), (0, (1, 1))]},
            "phase_table",
            "Phase 2 is empty",
        ),
        ({"tools": 2, "phase_table": [(200, (0, 0))]}, "phase_table", "all zero"),
        ({"tools": 2, "phase_table": [(200, (1, -1))]}, "phase_table", "negative"),
        ({"tools": 3, "phase_table": [(200, (1, 1))]}, "phase_table", "Give it 3"),
        ({"periods": 1_000_000}, "replications", "at most 3"),
        ({"policies": []}, "policies", "at least one"),
        ({"policies": ["best"]}, "policies", "Choose from"),
        ({"planner": {"offers": [(8, 1), (8, 2)]}}, "offers", "same capacity"),
        ({"sweep": {"first": 5, "last": 4}}, "last", "End it at 5"),
    ],
)
def test_a_bad_setting_is_named_with_its_remedy(settings, at, remedy):
    with pytest.raises(SettingError) as caught:
        Scenario(**settings)
    assert list(caught.value.problems) == [at]
    assert remedy in caught.value.problems[at]


def test_a_new_length_stretches_a_phase_table():
    assert PRESETS["set4"].scenario.changed(periods=102).phase_lengths == [25, 26, 25, 26]


def test_every_setting_has_a_name_of_its_own_and_a_line_of_help():
    names = [name for model in (Scenario, *GROUPS.values()) for name in model.model_fields]
    assert len(names) == len(set(names))
    assert all(model.model_fields[name].description for name, model in OWNERS.items())


def test_cost_may_be_asked_for_in_the_pages_word():
    assert from_text("cost", "minutes") == "seconds"
