"""Python's side of a magazine: it owns the arrays, and calls the kernels on them."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial

import numpy as np
from numpy.typing import NDArray

from toolswitch_core.engine.batch import Batch
from toolswitch_core.engine.entries import address_of, entry_point
from toolswitch_core.engine.hooks import addresses_of
from toolswitch_core.engine.jobs import serve_jobs
from toolswitch_core.engine.layouts import PYTHON_FUNCTION, PythonFunction
from toolswitch_core.engine.magazine import MOVE
from toolswitch_core.engine.protocol import Options, Plan, Policy, Removal
from toolswitch_core.engine.runs import TALLY, play
from toolswitch_core.engine.serving import Abandoned
from toolswitch_core.engine.shelves import NODE
from toolswitch_core.engine.state import NO_TOOL, STATE, TOOL
from toolswitch_core.model import Ints
from toolswitch_core.stopping import check_in, in_helper_thread

Records = NDArray[np.void]
Callback = Callable[[], int | None]
QUICK_STEPS = 500_000_000  # a call that cannot take more is over within a second
_NO_FUNCTION = PYTHON_FUNCTION(int)
_NOTHING = np.empty(0, np.int32)


class Driver:
    """One policy on a batch's tools. The kernels take plain tuples in their records' order."""

    def __init__(
        self, batch: Batch, policy: Policy, options: Options, plan: Plan, moves_kept: int = 1
    ) -> None:
        self._batch, self._plan, self._removal = batch, plan, policy.removal
        self._shelved = policy.chooses_sets or policy.removal is Removal.HIGHEST_KEY
        self._start = batch.by_size if policy.chooses_sets else batch.unsorted
        self._seconds = options.switch_times.per_tool(batch.sizes).ravel()
        tool_count, window = batch.sizes.shape[1], policy.window(options)

        self._states = np.zeros(2, STATE)  # each run starts by copying the blank one
        blank, self.state = self._states
        blank["window"], blank["alpha"], blank["scale"] = window, options.alpha, 1
        blank["length"], blank["hand"] = options.length or 2 * tool_count, NO_TOOL
        tools = np.empty(tool_count + 1, TOOL)
        self.tools = tools[1:]  # NO_TOOL's record lies before the first
        self._loaded, chosen = np.zeros((2, tool_count + 1), np.int32)
        self.moves = np.empty(1 << (moves_kept - 1).bit_length(), MOVE)
        shelves = np.empty_like(self._start.shelves[0])
        nodes = np.empty(self._start.node_count, NODE)
        self.magazine = (
            self.state,
            self.tools,
            self._loaded,
            chosen,
            self._shelved,
            shelves,
            nodes,
            self.moves,
        )
        self._changing = self._states, tools, self._loaded, shelves, nodes

        next_uses = np.empty(batch.requests.shape[1] if window else 0, np.int32)
        one_tool_each = batch.instances[0].one_tool_each
        self.jobs = batch.requests.ravel(), batch.job_starts, next_uses, one_tool_each

        self._addresses, self._memory = addresses_of(policy), np.empty_like(plan.memory)
        self._failures: list[BaseException] = []
        self.observe(None)

    @property
    def loaded(self) -> Ints:
        return self._loaded[: self.state["held"]]

    def observe(self, observer: Callback | None) -> None:
        """From now on call this at each decision, once the distances are known."""
        addresses = self._addresses.copy()
        if observer is None and not self._shelved:
            addresses["rank"] = 0  # its keys decide nothing
        watchers: list[Callback] = [observer] if observer else []
        pickers: list[Callback] = []
        if decide := self._plan.decide:
            # Not through `self`: a cycle would keep the arrays until the next collection.
            state, tools, loaded = self.state, self.tools, self._loaded
            askers = pickers if self._removal is Removal.PICKED else watchers
            askers.insert(0, lambda: decide(state, tools, loaded[: state["held"]]))
        self._policy = (
            int(self._removal),
            addresses,
            self._memory,
            bool(watchers),
            _for_kernel(watchers, self.state, self._failures),
            _for_kernel(pickers, self.state, self._failures),
        )

    def play(
        self,
        runs: Records,
        offers: Sequence[Ints],
        checkpoints: NDArray[np.int64],
        last_requests: Ints = _NOTHING,
    ) -> Records:
        """The tallies by run and checkpoint. With no checkpoints, it only starts the run."""
        runs = runs.copy()
        runs["shelf_count"] = self._start.shelf_counts[runs["replication"]]
        runs["last_offer"] = np.cumsum(list(map(len, offers)))
        runs["first_offer"][1:] = runs["last_offer"][:-1]
        start, tallies = self._start, np.zeros((len(runs), len(checkpoints)), TALLY)
        offered = np.concatenate(offers, dtype=np.int32)
        tools, shelves = start.tools.ravel(), start.shelves.ravel()
        fresh = self._states, tools, shelves, self._seconds, self._plan.memory, offered
        results = checkpoints, tallies.ravel(), last_requests.ravel()
        serving = address_of(serve_jobs)
        requests = len(runs) * self._batch.requests.shape[1]
        self._call(play, self.jobs, runs, fresh, results, serving, requests=requests)
        return tallies

    def serve(self, last: int) -> None:
        """Go on to the end of period `last`."""
        first, starts = int(self.state["period"]) - 1, self._batch.job_starts
        if first < last:
            self._call(
                serve_jobs, self.jobs, first, last, requests=int(starts[last] - starts[first])
            )

    def serve_another(self, job: Sequence[int]) -> list[tuple[int, int, bool]]:
        """Serve a job from outside the batch; list its moves. A plugin's error undoes them."""
        self.state["loads"] = self.state["removals"] = 0  # so the moves start at the ring's front
        jobs = np.array(job, np.int32), np.array((0, len(job)), np.int32), _NOTHING, False
        if self._plan.announce:
            self._plan.announce(int(self.state["period"]), job)
        before = [array.copy() for array in self._changing] if self._plan.decide else []
        try:
            self._call(serve_jobs, jobs, 0, 1)
        except BaseException:
            for array, copy in zip(self._changing, before, strict=False):
                array[...] = copy
            raise
        return self.moves[: self.state["loads"] + self.state["removals"]].tolist()

    def _call(self, kernel: Callable[..., None], *arguments: object, requests: int = 0) -> None:
        """If so many requests could take long, this thread stays free to be interrupted."""
        call = partial(entry_point(kernel), self.magazine, self._policy)
        try:
            if requests * self._batch.most_steps_a_request > QUICK_STEPS:
                in_helper_thread(partial(call, *arguments), self._stop)
            else:
                call(*arguments)
        except Abandoned:
            raise self._failures.pop() from None

    def _stop(self) -> None:
        self._states["stopped"] = True


def _for_kernel(
    functions: Sequence[Callback], state: np.void, failures: list[BaseException]
) -> PythonFunction:
    """Wrap Python for compiled code, through which an exception cannot pass.

    A generator waits inside its `try`, so even a Ctrl-C that came between two calls is caught.
    """
    if not functions:
        return _NO_FUNCTION

    def calls() -> Iterator[int]:
        answer = 0
        while True:
            try:
                while True:
                    yield answer
                    check_in()
                    answer = [function() for function in functions][-1] or 0
            except GeneratorExit:
                return
            except BaseException as error:
                failures.append(error)
                state["stopped"] = True

    generator = calls()
    next(generator)
    return PYTHON_FUNCTION(generator.__next__)
