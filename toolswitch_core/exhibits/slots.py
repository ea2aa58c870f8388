"""A manager's question: how many slots does each policy need to reach a cost?"""

from collections.abc import Collection

import pandas as pd

from toolswitch_core.charts.lines import highlighted
from toolswitch_core.charts.slots import slots_chart
from toolswitch_core.exhibits.floor import MEANING, too_few_replications
from toolswitch_core.exhibits.parts import Chart, Exhibit, Table
from toolswitch_core.exhibits.words import (
    caption,
    count,
    listed,
    policy_name,
    sentences,
    times_note,
    told_apart,
)
from toolswitch_core.studies.floor import FLOOR, FLOOR_TITLE, bound_by_floor
from toolswitch_core.studies.grid import sample_basis
from toolswitch_core.studies.slots_needed import SlotsNeeded
from toolswitch_core.studies.units import cost_unit


def slots_exhibit(needed: SlotsNeeded, highlight: Collection[str] = ()) -> Exhibit:
    scenario = needed.scenario
    cost = f"{needed.cost:,.10g} {cost_unit(scenario).name}"
    title = f"Slots needed for a cost of at most {cost}"
    where = caption(scenario, ["capacity"])
    if not needed.slots:
        return Exhibit("Slots needed", f"No magazine brings the cost down to {cost}.", where)
    bars = [(name, policy_name(name), slots) for name, slots in needed.slots.items()]
    if needed.floor is not None:
        bars.insert(0, (FLOOR, FLOOR_TITLE, needed.floor))
    data = pd.DataFrame(sorted(bars, key=lambda bar: bar[2]), columns=["policy", "label", "slots"])
    rows = [{"Policy": row.label, "Slots": f"{row.slots:,}"} for row in data.itertuples()]
    finding = f"To keep the cost within {cost}, {_contrast(needed, highlight)}."
    note = "One slot fewer costs more."
    if scenario.min_capacity in needed.slots.values():
        note = "One slot fewer costs more, or cannot hold every job."
    return Exhibit(
        title="Slots needed",
        finding=finding,
        caption=where,
        charts=(Chart(title, slots_chart(highlighted(data, highlight)), data, finding),),
        tables=(Table(title, rows, data, sentences(note, MEANING * (needed.floor is not None))),),
        detail=sentences(
            _detail(needed), _floor(needed), told_apart(needed.slots), times_note(scenario)
        ),
    )


def _contrast(needed: SlotsNeeded, highlight: Collection[str]) -> str:
    """The two highlighted policies; or the best and the one highlighted; or best and worst."""
    slots, ranked = needed.slots, list(needed.slots)
    chosen = [name for name in ranked if name in highlight]
    first = chosen[0] if len(chosen) > 1 else ranked[0]
    other = next((name for name in reversed(chosen) if name != first), ranked[-1])
    needs = count(slots[first], "slot")
    if first == other:
        return f"{policy_name(first)} needs {needs}"
    if slots[first] == slots[other]:
        return f"{policy_name(first)} and {policy_name(other)} both need {needs}"
    return f"{policy_name(first)} needs {needs} and {policy_name(other)} needs {slots[other]:,}"


def _floor(needed: SlotsNeeded) -> str:
    """Say how many slots a better rule might save over the best that cannot see ahead."""
    scenario = needed.scenario
    if needed.floor is None or needed.floor == scenario.min_capacity:
        return ""
    if caution := too_few_replications(scenario):
        return caution
    best = bound_by_floor(scenario, list(needed.slots))[0]
    spare = needed.slots[best] - needed.floor
    saving = f"about {count(spare, 'slot')} at most" if spare else "next to nothing"
    return (
        f"The online floor needs {count(needed.floor, 'slot')}, so without seeing ahead a better "
        f"rule than {policy_name(best)} could save {saving}."
    )


def _detail(needed: SlotsNeeded) -> str:
    best, basis = policy_name(next(iter(needed.slots))), sample_basis(needed.scenario)
    parts = [f"Judged over {basis}." if basis else "One run, so small differences may be noise."]
    if needed.close:
        parts.append(f"Too close to {best} to call: {listed(map(policy_name, needed.close))}.")
    elif basis and len(needed.slots) > 1:
        parts.append(f"The lead of {best} is more than noise.")
    if needed.never:
        parts.append(f"No magazine is enough for {listed(map(policy_name, needed.never))}.")
    return " ".join(parts)
