"""The cost of an order for tools that differ in size or time, by a greedy plan.

A gap is a tool's wait between two uses. The plan keeps first the gaps that save most for the slots
and places that they take up. On the orders that a search ends with, that is seldom above the
optimum. It reads the whole order, so it is some twenty times slower than `kept_slots`.
"""

from typing import NamedTuple

import numpy as np

from toolswitch_core.compiled import hot_helper, hot_kernel
from toolswitch_core.engine.layouts import Struct, dtype_of
from toolswitch_core.scheduling.problem import Floats, Ints, Problem, Records

GRADES = 10  # of merit, for each factor of e
LENGTH_POWER = 0.8  # under 1, since a long gap also crosses places that have room to spare
NONE = -1


class Gap(Struct):
    tool: int
    start: int
    end: int
    next: int  # of the same grade, or NONE


GapList = Records


class CostTables(NamedTuple):
    """The tools of job j, dummy jobs included, run from `starts[j]` to `starts[j + 1]`.

    Attributes:
        tool_grades: a gap's grade is its tool's plus its length's. The lowest is kept first.
        heads: scratch, like all that follows: for each grade, the first gap in its list.
    """

    tools: Ints
    starts: Ints
    spare: Ints
    sizes: Ints
    costs: Floats
    tool_grades: Ints
    length_grades: Ints
    heads: Ints
    gaps: GapList
    last_use: Ints
    slack: Ints


def new_cost_tables(problem: Problem, final: Ints | None = None) -> CostTables:
    """The dummy jobs need the loaded tools and the `final` ones, which by default are all."""
    rows = (*problem.jobs, problem.loaded, problem.tools if final is None else final)
    sizes, costs = problem.sizes[problem.tools], problem.costs[problem.tools]
    merit = np.log(sizes / np.maximum(costs, 1e-3 * max(1, costs.max())))
    tool_grades = (GRADES * (merit - merit.min())).astype(np.int64)
    length_grades = (GRADES * LENGTH_POWER * np.log(np.arange(len(rows)).clip(1))).astype(np.int64)
    tools = problem.tools.searchsorted(np.concatenate(rows))
    return CostTables(
        tools,
        np.cumsum([0, *map(len, rows)]),
        np.append(problem.room - problem.job_slots, [0, 0]),
        sizes,
        costs,
        tool_grades,
        length_grades,
        np.empty(tool_grades.max() + length_grades.max() + 1, np.int64),
        np.empty(len(tools), dtype_of(Gap)),
        np.empty(len(sizes), np.int64),
        np.empty(len(rows), np.int64),
    )


@hot_kernel
def greedy_cost(tables: CostTables, order: Ints) -> float:
    """The cost of an order that has the dummy jobs at its ends."""
    _list_gaps(tables, order)
    cost = 0.0
    for index in tables.heads:
        while index != NONE:
            gap = tables.gaps[index]
            size, place = tables.sizes[gap.tool], gap.start
            while place < gap.end and tables.slack[place] >= size:
                place += 1
            if place < gap.end:
                cost += tables.costs[gap.tool]
            else:
                for waiting in range(gap.start, gap.end):
                    tables.slack[waiting] -= size
            index = gap.next
    return cost


@hot_helper
def _list_gaps(tables: CostTables, order: Ints) -> None:
    for grade in range(len(tables.heads)):
        tables.heads[grade] = NONE
    for tool in range(len(tables.last_use)):
        tables.last_use[tool] = len(order)
    count = 0
    for place, job in enumerate(order):
        tables.slack[place] = tables.spare[job]
        for tool in tables.tools[tables.starts[job] : tables.starts[job + 1]]:
            start, tables.last_use[tool] = tables.last_use[tool] + 1, place
            if start < place:
                grade = tables.tool_grades[tool] + tables.length_grades[place - start]
                gap = tables.gaps[count]
                gap.tool, gap.start, gap.end, gap.next = tool, start, place, tables.heads[grade]
                tables.heads[grade] = count
                count += 1
