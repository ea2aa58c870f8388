"""Exercises to print: one on the game's requests with its key, or homework for a whole class."""

from toolswitch_core.exhibits.homework import exercise_of, exercises, set_code, summary
from toolswitch_core.exhibits.words import caption
from toolswitch_core.export.markup import render
from toolswitch_core.scenario import Scenario
from toolswitch_core.studies.caches import remembering
from toolswitch_core.studies.classroom.game import opening_jobs
from toolswitch_core.studies.homework.variants import Homework, whole_replay


def exercise_html(scenario: Scenario, name: str) -> str:
    """The game's requests, with the worked answer key on a page of its own."""
    replay = whole_replay(scenario, remembering(name), opening_jobs(scenario))
    return render(
        "exercise.html",
        title="Exercise: run the magazine",
        exercise=exercise_of(replay),
        caption=caption(scenario),
    )


def sheets_html(homework: Homework) -> str:
    """A page for each student. It holds neither an answer nor the seed."""
    return render(
        "homework_sheets.html",
        title="Homework: run the magazine",
        exercises=exercises(homework),
        code=set_code(homework),
    )


def key_html(homework: Homework) -> str:
    """All the totals on the first page, then each variant worked through."""
    code = set_code(homework)
    return render(
        "homework_key.html",
        title=f"Answer key to homework set {code}",
        exercises=exercises(homework),
        code=code,
        summary=summary(homework),
        caption=caption(homework.scenario),
    )
