"""Who won, and whether beyond noise: the one verdict that every page, film and slide asks."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from numpy.typing import NDArray

from toolswitch_core.studies import statistics


@dataclass(frozen=True)
class Verdict:
    """How some policies did on the same requests.

    Attributes:
        ranking: the policies, cheapest first.
        close: those that the cheapest does not beat. With one run, any lead beats a policy;
            with more, the lead must exceed its paired 95% interval.
        tied: those of `close` that cost the same as the cheapest in every sample.
        repeated: whether there is more than one sample, so that noise can be told.
    """

    ranking: tuple[str, ...]
    close: tuple[str, ...]
    tied: tuple[str, ...]
    repeated: bool

    @property
    def cheapest(self) -> str:
        """The policy with the lowest mean cost, which need not be a winner."""
        return self.ranking[0]

    @property
    def winner(self) -> str | None:
        """The policy that beats every other, or None if it has no rival or a close one."""
        return self.cheapest if len(self.ranking) > 1 and not self.close else None

    @property
    def beyond_noise(self) -> bool:
        """Whether there is a winner, and of more than a single run."""
        return self.repeated and self.winner is not None


def judge(costs: Mapping[str, NDArray[Any]]) -> Verdict:
    """Rank policies by their costs, given for each as paired samples."""
    best, *others = sorted(costs, key=lambda name: costs[name].mean())
    close = tuple(name for name in others if not statistics.dearer(costs[name], costs[best]))
    tied = tuple(name for name in close if (costs[name] == costs[best]).all())
    return Verdict((best, *others), close, tied, repeated=len(costs[best]) > 1)
