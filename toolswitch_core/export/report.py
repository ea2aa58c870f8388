"""One HTML file that opens offline: findings, charts, tables and assumptions."""

import json
from collections.abc import Sequence

from plotly.offline import get_plotlyjs

from toolswitch_core.charts.theme import to_json
from toolswitch_core.exhibits.assumptions import model_of, settings_table
from toolswitch_core.exhibits.parts import Exhibit
from toolswitch_core.exhibits.talk.basis import APPENDIX_NOTE
from toolswitch_core.exhibits.words import caption
from toolswitch_core.export.markup import render
from toolswitch_core.policies import get_policy
from toolswitch_core.scenario import Scenario

DEFAULT_TITLE = "Tool magazine report"


def report_html(scenario: Scenario, exhibits: Sequence[Exhibit], title: str = DEFAULT_TITLE) -> str:
    exhibits = sorted(exhibits, key=lambda each: each.part == "appendix")
    main = [each for each in exhibits if each.part != "appendix"]
    return render(
        "report.html",
        title=title,
        exhibits=exhibits,
        conclusions=[line for each in main for line in each.conclusions],
        source=caption(scenario),
        appendix_starts=len(main) or None,
        appendix_note=APPENDIX_NOTE,
        figures=[json.loads(to_json(chart.figure)) for each in exhibits for chart in each.charts],
        model=model_of(scenario, exhibits),
        policies=[get_policy(name) for name in scenario.policies],
        settings=settings_table(scenario, exhibits),
        plotly=get_plotlyjs(),
    )
