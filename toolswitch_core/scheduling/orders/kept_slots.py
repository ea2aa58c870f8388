"""How many slots an order keeps filled between uses, worked out on bit masks.

Each slot of a tool is a bit, as if it could be kept by itself. For tools that are alike the count
is exact, and for others it is a guide.

Whether a tool stayed is decided when it is next needed: it did if every job since has a slot to
spare, and granting the shortest waits first is optimal (Cherniavskii and Goldengorin). The state
after a job is then a short list of rules, each of the form "the magazine can hold any of these
tools, and at most so many others". From it, the next job finds

    kept = the least, over the rules, of (its tools among the rule's) + (the others allowed).

The same holds with time reversed. So what crosses from one stretch of jobs to another follows from
the states on the two sides, and a new order can be judged at its seams alone, which are the places
where a move has cut and joined it.
"""

from typing import NamedTuple

import numpy as np

from toolswitch_core.compiled import hot_helper, hot_kernel
from toolswitch_core.scheduling.problem import Ints, Problem, Words

MEAN_BITS = 4  # wider tools are measured in coarser slots
MAX_RULES = 48
MAX_STATE_WORDS = 10_000_000
PLENTY, UNKNOWN = 2**40, -1


class Tour(NamedTuple):
    """An order between two dummy jobs (the tools loaded now, and all tools), then its mirror image.

    Each place owns two states, 2 x place and the next, so that a new one can be compared with the
    old. Two more at the end are scratch.

    Attributes:
        needs: for each job its bits, in at least two words.
        spare: and the slots that it leaves.
        jobs: for each place, its job.
        state: its present state.
        seams: the slots kept across the seam after it, or UNKNOWN.
        kept: for each state, the slots that its job found filled.
        rules: how many rules it has.
        tools: for each state and rule.
        others: likewise; they fall from rule to rule, down to 0.
        work: one counter, of the rules looked at.
    """

    needs: Words
    spare: Ints
    jobs: Ints
    state: Ints
    seams: Ints
    kept: Ints
    rules: Ints
    tools: Words
    others: Ints
    work: Ints


def bits_of(problem: Problem) -> tuple[Ints, float]:
    """How many bits each of the problem's tools has, and the slots that a bit stands for."""
    sizes = problem.sizes[problem.tools]
    slots = max(float(np.gcd.reduce(sizes)), sizes.mean() / MEAN_BITS)
    return np.maximum(1, np.rint(sizes / slots)).astype(np.int64), slots


def new_tour(problem: Problem, job_count: int) -> Tour:
    """Allocate a tour for this many of the problem's jobs; `rewrite` fills it."""
    bits, slots = bits_of(problem)
    rows = [
        problem.tools.searchsorted(job) for job in (*problem.jobs, problem.loaded, problem.tools)
    ]
    tools = np.concatenate(rows)
    row = np.repeat(np.repeat(np.arange(len(rows)), list(map(len, rows))), bits[tools])
    bit = np.arange(len(row)) + np.repeat(bits.cumsum()[tools] - bits[tools].cumsum(), bits[tools])
    words = 2 if bits.sum() <= 128 else 4 * -(-bits.sum() // 256)  # whole vectors are quicker
    needs = np.zeros((len(rows), words), np.uint64)
    np.bitwise_or.at(needs, (row, bit // 64), np.uint64(1) << (bit % 64).astype(np.uint64))
    spare = np.append((problem.room - problem.job_slots) // slots, [0, 0]).astype(np.int64)
    places = 2 * (job_count + 2)
    states = 2 * places + 2
    rules = max(2, min(MAX_RULES, int(spare.max()) + 1, MAX_STATE_WORDS // (states * words)))
    return Tour(
        needs,
        spare,
        np.zeros(places, np.int64),
        2 * np.arange(places),
        np.full(places, UNKNOWN),
        np.zeros(states, np.int64),
        np.ones(states, np.int64),
        np.zeros((states, rules, words), np.uint64),
        np.zeros((states, rules + 1), np.int64),
        np.zeros(1, np.int64),
    )


@hot_helper
def mirror(tour: Tour, place: int) -> int:
    return len(tour.jobs) - 1 - place


@hot_kernel
def rewrite(tour: Tour, order: Ints, first: int, last: int) -> int:
    """Copy these places from `order`, which has the dummy jobs. Return the gain in slots kept."""
    for place in range(first, last + 1):
        tour.jobs[place] = tour.jobs[mirror(tour, place)] = order[place]
    gain = 0
    for half in range(2):
        start, end = (mirror(tour, last), mirror(tour, first)) if half else (first, last)
        for place in range(start, (half + 1) * len(order)):
            old = tour.state[place]
            new = tour.state[place] = old ^ 1
            serve(tour, tour.jobs[place], tour.state[place - 1], new)
            gain += (tour.kept[new] - tour.kept[old]) * (1 - half)
            tour.seams[mirror(tour, place + 1) if half else place] = UNKNOWN
            if place > end and _same_state(tour, old, new):
                break
    return gain


@hot_helper
def serve(tour: Tour, job: int, before: int, after: int) -> int:
    """Work out the state after a job, and return the slots that it finds filled."""
    kept, count = PLENTY, tour.rules[before]
    needs, others = tour.needs[job], tour.others[after]
    for rule in range(count):
        others[rule + 1] = common(needs, tour.tools[before, rule]) + tour.others[before, rule]
        kept = min(kept, others[rule + 1])
    _unite(tour.tools[after, 0], needs, needs)
    others[0] = fewest = tour.spare[job]
    rules = 1
    for rule in range(min(count, len(others) - 2)):
        if fewest == 0:
            break
        allowed = others[rule + 1] - kept
        _unite(tour.tools[after, rules], needs, tour.tools[before, rule])
        others[rules] = allowed
        rules += allowed < fewest  # or else an earlier rule is stricter
        fewest = min(fewest, allowed)
    others[rules - 1] = 0  # where there is no room for more rules, older tools count as gone
    tour.rules[after], tour.kept[after] = rules, kept
    tour.work[0] += 2 * count
    return kept


@hot_helper
def crossing(tour: Tour, state: int, place: int) -> int:
    """The slots kept from a state into the stretch that starts at `place`: a minimum cut."""
    kept, ahead = PLENTY, tour.state[mirror(tour, place)]
    for rule in range(tour.rules[state]):
        tools, others = tour.tools[state, rule], tour.others[state, rule]
        for other in range(tour.rules[ahead]):
            allowed = others + tour.others[ahead, other]
            kept = min(kept, allowed + common(tools, tour.tools[ahead, other]))
    tour.work[0] += tour.rules[state] * tour.rules[ahead]
    return kept


@hot_helper
def seam_before(tour: Tour, place: int) -> int:
    if tour.seams[place - 1] == UNKNOWN:
        tour.seams[place - 1] = crossing(tour, tour.state[place - 1], place)
    return tour.seams[place - 1]


@hot_helper
def common(one: Words, other: Words) -> int:
    """Count the bits that both have. Most lists fit two words, and so skip the loop."""
    if len(one) == 2:
        return _bit_count(one[0] & other[0]) + _bit_count(one[1] & other[1])
    count = 0
    for word in range(len(one)):
        count += _bit_count(one[word] & other[word])
    return count


@hot_helper
def _unite(union: Words, one: Words, other: Words) -> None:
    if len(union) == 2:
        union[0], union[1] = one[0] | other[0], one[1] | other[1]
        return
    for word in range(len(union)):
        union[word] = one[word] | other[word]


@hot_helper
def _same_state(tour: Tour, one: int, other: int) -> bool:
    if tour.rules[one] != tour.rules[other]:
        return False
    differences = np.uint64(0)
    for rule in range(tour.rules[one]):
        differences |= np.uint64(tour.others[one, rule] ^ tour.others[other, rule])
        for word in range(tour.needs.shape[1]):
            differences |= tour.tools[one, rule, word] ^ tour.tools[other, rule, word]
    return bool(differences == 0)


_PAIRS, _FOURS, _BYTES, _ONES = (np.uint64((2**64 - 1) // part) for part in (3, 5, 17, 255))


@hot_helper
def _bit_count(bits: np.uint64) -> int:
    """Count the set bits. The compiler turns this idiom into one instruction."""
    bits -= (bits >> 1) & _PAIRS
    bits = (bits & _FOURS) + ((bits >> 2) & _FOURS)
    return int(np.int64((((bits + (bits >> 4)) & _BYTES) * _ONES) >> 56))
