"""A stretch of the magazine's animation as a looping GIF for a slide, drawn without a browser."""

from collections.abc import Iterator, Sequence
from io import BytesIO

from PIL import Image

from toolswitch_core.errors import ToolswitchError
from toolswitch_core.exhibits.film import film_caption
from toolswitch_core.exhibits.words import times_note
from toolswitch_core.export.animation.painter import Moment, Painter
from toolswitch_core.scenario import Scenario
from toolswitch_core.studies.benchmark import benchmark_of, without_proof
from toolswitch_core.studies.classroom.film import Film, shoot, sole_winner
from toolswitch_core.studies.compare import compare
from toolswitch_core.studies.work import INLINE, Stopped, Work

STEPS, MOST_STEPS = 8, 30
_LEAVE = [Moment(0, 0, 1100), Moment(0.25, 0, 70), Moment(0.6, 0, 70)]
_COME = [Moment(1, 0, 300), Moment(1, 0.4, 70), Moment(1, 0.75, 70)]
_GLANCE, _READ = Moment(1, 1, 1200), Moment(1, 1, 2400)


def magazine_gif(
    scenario: Scenario,
    work: Work = INLINE,
    *,
    policies: Sequence[str] = (),
    replication: int = 0,
    first: int | None = None,
    steps: int = STEPS,
    winner: str | None = None,
) -> bytes:
    """By default the cheapest policy and the benchmark, from the step that the player opens on.

    That policy is starred if Compare calls it the winner. Of given `policies`, `winner` is starred.
    """
    if not 1 <= steps <= MOST_STEPS:
        raise ToolswitchError(f"A GIF cannot have {steps} steps. Give from 1 to {MOST_STEPS}.")
    if first is not None and not 1 <= first <= scenario.job_count:
        raise ToolswitchError(
            f"There is no period {first:,}. Start the GIF from 1 to {scenario.job_count:,}."
        )
    run = scenario.changed(replications=1)
    if not policies:
        comparison = compare(without_proof(scenario), work)
        policies, winner = (comparison.winner, benchmark_of(run)), sole_winner(comparison)
    run = run.changed(policies=tuple(dict.fromkeys(policies)))
    if first is None:
        telling = shoot(run, work, replication=replication).telling_period
        first = max(min(telling, scenario.job_count - steps + 1), 1)
    film = shoot(run, work, replication=replication, period=first, steps=steps)

    frames, durations = zip(*_frames(film, winner, work), strict=True)
    file = BytesIO()
    frames[0].save(file, "GIF", save_all=True, append_images=frames[1:], duration=durations, loop=0)
    return file.getvalue()


def _frames(film: Film, winner: str | None, work: Work) -> Iterator[tuple[Image.Image, int]]:
    # What the cost rests on comes first, where a caption that is too long keeps it.
    basis = times_note(film.scenario).removesuffix(".") or "Cost is twice the slots removed"
    settings = film_caption(film, ["cost"]).replace("–", "-")  # in every font
    painter = Painter(film, f"{basis} · {settings}", winner)
    for index in range(len(film.window)):
        if work.stop():
            raise Stopped
        scenes = [reel.scenes[index] for reel in film.reels]
        if any(scene.removed for scene in scenes):
            moments = [*_LEAVE, *_COME, _READ]
        else:
            moments = [*_COME * any(scene.loaded for scene in scenes), _GLANCE]
        durations = (moment.milliseconds for moment in moments)
        yield from zip(painter.frames(index, moments), durations, strict=True)
        work.progress((index + 1) / len(film.window))
