"""Times that are not what they seem: a mistyped year, and a shift that keeps its date."""

import numpy as np
from numpy.typing import NDArray

from toolswitch_core.readers.arrays import Times, changes, last_known, run_starts

HOUR, DAY = np.timedelta64(3_600_000, "ms"), np.timedelta64(86_400_000, "ms")
Spans = NDArray[np.timedelta64]

_SOON, _MOST_OF_A_YEAR, _YEAR, _LONGEST_PAUSE = 31, 300, 365, 5 * 365  # days
_FEW = 0.05


def stray_years(times: Times) -> NDArray[np.bool_]:
    """Mark the few times that are about a year or more from their neighbours, or from the rest."""
    days = times.astype("datetime64[D]").astype(np.int64)
    starts = run_starts(days)
    runs = days[starts[:-1]]
    far, spikes = (np.repeat(test(runs), np.diff(starts)) for test in (_far_off, _spikes))
    rest = times[~far]
    if len(rest) <= 2 * far.sum() or rest.min() == rest.max():  # too little to judge by
        far[:] = False
    return far | (spikes & (2 * spikes.sum() < len(times)))


def _far_off(days: NDArray[np.int64]) -> NDArray[np.bool_]:
    known = np.unique(days)
    groups = np.split(known, np.flatnonzero(np.diff(known) > _MOST_OF_A_YEAR) + 1)
    middle = np.sort(days)[len(days) // 2]
    main = max(groups, key=lambda group: (len(group), middle in group))
    reach = max(_MOST_OF_A_YEAR, main[-1] - main[0])
    gap = np.maximum(main[0] - days, days - main[-1])
    # A machine may stand still for a year or two, but seldom starts again in the same season.
    season = (days - main[0] + _SOON) % _YEAR <= main[-1] - main[0] + 2 * _SOON
    far = (gap > reach) & (season | (gap > _LONGEST_PAUSE))
    return far & (len(np.unique(days[far])) <= max(2, _FEW * len(known)))


def _spikes(days: NDArray[np.int64]) -> NDArray[np.bool_]:
    """Mark the days that jump a year away and back, in a file that is otherwise in order."""
    spikes = np.zeros(len(days), bool)
    jumps = np.abs(np.diff(days)) > _MOST_OF_A_YEAR
    spikes[1:-1] = jumps[:-1] & jumps[1:] & (np.abs(days[2:] - days[:-2]) < _SOON)
    steps = np.diff(days[~spikes])
    return spikes & (min((steps > 0).sum(), (steps < 0).sum()) <= _FEW * len(steps))


def past_midnight(days: Times, clocks: Spans, longest_pause: np.timedelta64) -> NDArray[np.bool_]:
    """Mark the rows of a night shift that are past midnight but still bear the evening's date."""
    new_day = changes(days)
    wraps = ~new_day & np.append(False, np.diff(clocks) + DAY <= longest_pause)
    count = wraps.cumsum()
    opening = last_known(new_day)
    starts = run_starts(days)
    closing = np.repeat(starts[1:] - 1, np.diff(starts))
    # A day's shifts end about where they began. A late entry among true dates does not.
    return (count > count[opening]) & (clocks[closing] <= clocks[opening] + HOUR)


def disorder(times: Times) -> float:
    """The share of steps that go back in time."""
    steps = np.diff(times).astype(np.int64)
    return float((steps < 0).sum() / max(1, np.count_nonzero(steps)))
