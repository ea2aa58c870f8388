"""What is known about a packing's optimum so far."""

from toolswitch_core.offline.packing import Flags, Packing


class Bracket:
    """The best schedule found, which drops `upper`, and a bound: none drops less than `lower`."""

    def __init__(self, packing: Packing, keep: Flags, lower: int = 0) -> None:
        self.packing = packing
        self.keep = keep
        self.lower = lower
        self.upper = packing.dropped(keep)
        self._grain = packing.grain or 1

    @property
    def closed(self) -> bool:
        return self.lower == self.upper

    @property
    def cutoff(self) -> int:
        """A bound of this or more rules out a better schedule."""
        return self.upper - self._grain + 1

    def offer_schedule(self, keep: Flags) -> None:
        dropped = self.packing.dropped(keep)
        if dropped < self.upper:
            self.keep, self.upper = keep, dropped

    def offer_bound(self, lower: int) -> None:
        self.lower = max(self.lower, -(-lower // self._grain) * self._grain)
