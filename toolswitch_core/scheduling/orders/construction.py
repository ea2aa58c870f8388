"""A first order: always run the job that finds the largest share of its tools loaded."""

from toolswitch_core.compiled import hot_helper, hot_kernel
from toolswitch_core.scheduling.budget import SLICE_SECONDS, Budget
from toolswitch_core.scheduling.orders.annealing import Annealer
from toolswitch_core.scheduling.orders.kept_slots import Tour, common, serve
from toolswitch_core.scheduling.position_windows import Windows
from toolswitch_core.scheduling.problem import Ints

USUAL_LOOKS = 20  # for one job


def greedy_order(annealer: Annealer, windows: Windows, budget: Budget) -> Ints:
    """Build the order. In a very long list, look only as far ahead as the budget allows."""
    tour, count = annealer.tour, len(windows.order)
    order = windows.order.copy()
    job_seconds = USUAL_LOOKS * annealer.look_seconds
    ahead = min(count, 2 + int(budget.left / count / job_seconds))
    stride = 1 + int(SLICE_SECONDS / ahead / job_seconds)
    for first in range(0, count, stride):
        tour.work[0] = 0
        budget.run(_choose, tour, order, windows.earliest, windows.latest, ahead, first, stride)
        budget.spend(annealer.look_seconds * tour.work[0])
        if budget.interrupted():
            break
    return order


@hot_kernel
def _choose(
    tour: Tour, order: Ints, earliest: Ints, latest: Ints, ahead: int, first: int, count: int
) -> None:
    """Settle `count` more places. The order is an allowed one throughout."""
    scratch = len(tour.kept) - 2
    for place in range(first, min(first + count, len(order))):
        state, before = scratch + place % 2, scratch + 1 - place % 2
        serve(tour, order[place - 1] if place else len(tour.needs) - 2, before, state)
        if earliest[order[place]] == latest[order[place]]:
            continue
        chosen = _most_loaded(tour, order, earliest, latest, ahead, place)
        for later in range(place + 1, chosen + 1):
            if earliest[order[later]] < latest[order[later]]:
                order[place], order[later] = order[later], order[place]


@hot_helper
def _most_loaded(
    tour: Tour, order: Ints, earliest: Ints, latest: Ints, ahead: int, place: int
) -> int:
    """Find the best job that can be brought forward without making another too late."""
    state = len(tour.kept) - 2 + place % 2
    chosen, highest, deadline = place, -1.0, place
    for later in range(place, min(place + ahead, len(order))):
        job = order[later]
        if earliest[job] == latest[job]:
            continue
        if later > deadline:
            break
        size = common(tour.needs[job], tour.needs[job])
        share = (serve(tour, job, state, state ^ 1) + 0.5) / (size + 0.5)
        if share > highest:
            chosen, highest = later, share
        deadline = latest[job]
    return chosen
