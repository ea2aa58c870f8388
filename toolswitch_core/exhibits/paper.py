"""The paper's claims, figures and tables beside ours."""

import math
from collections.abc import Sequence

import pandas as pd

from toolswitch_core.charts.paper import paper_chart
from toolswitch_core.exhibits.parts import Chart, Exhibit, Table
from toolswitch_core.exhibits.tradeoffs import axis_title
from toolswitch_core.exhibits.words import COST_UNIT, caption, listed
from toolswitch_core.scenario import Scenario
from toolswitch_core.studies.paper import Claim, Result, Verdict
from toolswitch_core.studies.paper.claims import HOLDS, UNTESTABLE, UNTESTED
from toolswitch_core.studies.paper.verdicts import WITH

OUTSIDE = "✱"
WHY_TWO_READINGS = (
    "The paper's text starts with an empty magazine, but its tables look like a full one. "
    "The full start is our inference, so we judge every claim under both."
)


def claims_exhibit(results: list[Result], claims: Sequence[Claim | Verdict], seed: int) -> Exhibit:
    cells = pd.concat([result.cells() for result in results]).dropna(subset="paper")
    reading = WITH[results[0].start]
    rows = [
        {"Claim": each.claim, "Verdict": each.verdict, "Evidence": each.evidence} for each in claims
    ]
    note = (
        "wbd is Recency, wp Frequency and exp Smoothed frequency. "
        "The paper's instances are lost, so agreement can only be statistical; "
        "its values share instances, so they tend to miss together."
    )
    source = f"Matzliach and Tzur (1998) · {_replications(results[0]):,} replications · seed {seed}"
    detail = (
        f"{WHY_TWO_READINGS} {reading.capitalize()}, {(~cells['outside']).sum()} of its "
        f"{len(cells)} published values lie in the range we would expect."
    )
    table = Table("Claims", rows, pd.DataFrame(rows), note)
    return Exhibit("Paper", _headline(claims, reading), source, tables=(table,), detail=detail)


def _headline(claims: Sequence[Claim | Verdict], reading: str) -> str:
    tested = [each for each in claims if not each.verdict.startswith((UNTESTABLE, UNTESTED))]
    held = [each.verdict for each in tested if each.verdict.startswith(HOLDS)]
    share = (
        f"All {len(tested)}" if len(held) == len(tested) else f"{len(held)} of the {len(tested)}"
    )
    headline = f"{share} claims that we can test hold up"
    provisos = [
        f"{count} only {words}"
        for words in (*WITH.values(), "in part")
        if (count := sum(words in verdict.partition(";")[0] for verdict in held))
    ]
    if not isinstance(claims[0], Verdict):
        headline += f" {reading}"
    return f"{headline}, {listed(provisos)}." if provisos else f"{headline}."


def experiment_exhibit(result: Result, seed: int) -> Exhibit:
    experiment, cells = result.experiment, result.cells()
    parameter, style = experiment.parameter, ".1f" if experiment.per_period else ",.0f"
    rows: dict[float | None, dict[str, str]] = {}
    for cell in cells.itertuples():
        row = rows.setdefault(
            cell.x, {Scenario.title(parameter): f"{cell.x:g}"} if parameter else {}
        )
        ours = f"{cell.mean:{style}}\n({cell.low:{style}}–{cell.high:{style}})"
        mark = f" {OUTSIDE}" * cell.outside
        row[cell.label] = (
            ours if math.isnan(cell.paper) else f"paper {cell.paper:{style}}{mark}\nours {ours}"
        )
    what = (
        f"a mean of {experiment.instances} instances"
        if experiment.instances > 1
        else "one instance"
    )
    note = (
        f"Brackets and bands give the range in which {what} would fall 95% of the time; "
        f"{OUTSIDE} marks a published value outside it."
    )
    published = cells["paper"].notna().sum()
    finding = (
        f"{WITH[result.start].capitalize()}, {published - cells['outside'].sum()} of {published} "
        "published values lie in our range."
    )
    if not published:
        finding = "The paper gives no numbers for this set, only a figure."
    charts: tuple[Chart, ...] = ()
    if parameter:
        y_title = f"{'Cost per period' if experiment.per_period else 'Total cost'} ({COST_UNIT})"
        charts = (
            Chart(
                f"Figure {experiment.figure}: {experiment.title}",
                paper_chart(cells, axis_title(parameter), y_title),
                cells,
                finding,
            ),
        )
    scenario = experiment.scenario.changed(
        replications=_replications(result), seed=seed, start=result.start
    )
    return Exhibit(
        title=f"Set {experiment.problem_set}: {experiment.name}",
        finding=finding,
        caption=caption(scenario, [parameter or ""]),
        charts=charts,
        tables=(
            Table(
                f"Table {experiment.table}: {experiment.title}"
                if experiment.table
                else experiment.title,
                list(rows.values()),
                cells,
                note,
            ),
        ),
    )


def _replications(result: Result) -> int:
    return next(iter(result.costs.values())).shape[1]
