"""A course of short lessons, one to a file. Each answer is computed from a live scenario."""

from dataclasses import replace
from functools import lru_cache

from toolswitch_core.scenario import Scenario
from toolswitch_core.studies.benchmark import benchmark_of, lineup
from toolswitch_core.studies.classroom.film import Film, shoot
from toolswitch_core.studies.classroom.lessons import (
    adversary,
    anomaly,
    floor,
    forecast,
    frequency,
    job_order,
    memory,
    problem,
    programs,
    size,
)
from toolswitch_core.studies.classroom.lessons.lesson import Answer as Answer
from toolswitch_core.studies.classroom.lessons.lesson import Knob as Knob
from toolswitch_core.studies.classroom.lessons.lesson import Lesson as Lesson
from toolswitch_core.studies.classroom.lessons.lesson import Subject as Subject
from toolswitch_core.studies.work import INLINE, Work

_TAUGHT = problem, size, frequency, memory, programs, anomaly, adversary, floor, forecast, job_order
_RELEASED = size, frequency, memory, anomaly, adversary, forecast, job_order

# By link, in the order in which they are taught.
COURSE: dict[str, Lesson] = {each.LESSON.link: each.LESSON for each in _TAUGHT}
# Programs may pick a lesson by its index, so those of earlier releases keep their places.
LESSONS: tuple[Lesson, ...] = tuple(each.LESSON for each in dict.fromkeys(_RELEASED + _TAUGHT))


@lru_cache(maxsize=sum(len(lesson.knob.values) for lesson in LESSONS))
def worked_answer(link: str, value: float) -> tuple[Answer, str]:
    """A lesson's answer at one position of its slider, and the reason. A whole class shares it."""
    lesson = COURSE[link]
    answer = lesson.answer(lesson.scenario(value))
    return answer, lesson.explain(answer.study)


def lesson_film(link: str, scenario: Scenario, period: int, work: Work = INLINE) -> Film:
    """One run of a lesson's scenario: its policies and benchmark, or its first in each magazine."""
    lesson = COURSE[link]
    names = scenario.policies[:1] if lesson.capacities else lineup(scenario, benchmark_of(scenario))
    run = scenario.changed(policies=tuple(names), replications=1)
    film = shoot(run, work, period=period, capacities=lesson.capacities)
    return replace(film, opens_after=lesson.opens_after or film.opens_after)
