"""What it is worth to choose the order of known jobs."""

from itertools import pairwise

from toolswitch_core.demand import one_instance
from toolswitch_core.model import Instance
from toolswitch_core.scenario import OwnData, Scenario
from toolswitch_core.scenario.scheduling import Scheduling
from toolswitch_core.studies.classroom.lessons.lesson import Answer, Knob, Lesson
from toolswitch_core.studies.classroom.orders import Reordering, reorder
from toolswitch_core.studies.classroom.plan import PlanFilm

# Two families of parts, which share no tool, listed alternately.
_JOBS = [[0, 1, 2], [4, 5, 6], [1, 2, 3], [5, 6, 7], [0, 1, 3], [4, 6, 7]]
_NAMES = tuple(f"Job {letter}" for letter in "ABCDEF")


def _scenario(delay: float) -> Scenario:
    data = OwnData(Instance([1] * 8, _JOBS), "Lesson: job order", job_names=_NAMES)
    return Scenario(data=data, capacity=4, scheduling=Scheduling(max_delay=int(delay)))


def _answer(scenario: Scenario) -> Answer:
    instance, delay = one_instance(scenario), scenario.scheduling.max_delay
    names = scenario.data.job_names if scenario.data else ()
    study = reorder(
        instance, scenario.capacity, instance.periods if delay == "any" else delay, names
    )
    listed, best = (
        sum(len(step.removed) for step in plan.steps) for plan in (study.listed, study.best)
    )
    evidence = f"As listed, the jobs need {listed} removals. " + (
        f"The best of the {study.tried} orders allowed needs {best}."
        if study.tried > 1
        else "No job may wait, so no other order is allowed."
    )
    return Answer((best < listed) + (2 * best <= listed), evidence, study)


def _fresh_starts(plan: PlanFilm) -> int:
    """How many jobs share no tool with the job before."""
    jobs = (set(plan.instance.job(step.job)) for step in plan.steps)
    return sum(before.isdisjoint(after) for before, after in pairwise(jobs))


def _explain(study: Reordering) -> str:
    listed, best = _fresh_starts(study.listed), _fresh_starts(study.best)
    text = f"In the list, {listed} jobs share no tool with the job before them"
    if best == listed:
        return f"{text}."
    return f"{text}; in the best order, that is true of {best}."


LESSON = Lesson(
    title="The order of the jobs",
    setting=(
        "Finally, suppose that we know every job and plan each removal perfectly. One freedom is "
        "left: their order. Six jobs are waiting. Each needs three tools at once, and the magazine "
        "holds four. The slider sets how far a job may be put off."
    ),
    formula="",
    question="How many of the removals does the best order that is allowed save?",
    choices=("None", "Some, but under half", "Half or more"),
    knob=Knob("Places that a job may run later than listed", (0, 1, 2, 3, 5), 2),
    scenario=_scenario,
    answer=_answer,
    explain=_explain,
    moral=(
        "Where the order is free, jobs that share tools belong side by side. No rule for removing "
        "tools can make up for a bad order."
    ),
    link="job-order",
    picture=("jobs",),
)
