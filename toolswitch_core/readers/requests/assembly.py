"""The calls of all files and the tool list, joined into one `Instance`."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from toolswitch_core import limits
from toolswitch_core.model import Instance
from toolswitch_core.readers.calls import Calls, JobFacts, Part, StatedSize
from toolswitch_core.readers.messages import (
    Notes,
    problem,
    quoted,
    some,
    some_quoted,
    too_many_tools,
)
from toolswitch_core.readers.names import best_spelling, look_alikes, name_key, number_key, tidy
from toolswitch_core.readers.requests import joining
from toolswitch_core.readers.tables.tool_list import ToolList

Key = Callable[[str], str]


@dataclass(frozen=True)
class Assembly:
    """The instance, with what the files say of its jobs and tools. See `Reading`."""

    instance: Instance
    unsized: tuple[str, ...]
    job_names: tuple[str, ...]
    tool_seconds: tuple[float | None, ...]
    facts: JobFacts | None

    def of_each_job(self, fact: str, unknown: object = None) -> tuple[Any, ...]:
        """One of the `JobFacts` as Python values, or nothing if no job has it."""
        if self.facts is None:
            return ()
        value_of, values = pd.factorize(self.facts[fact], use_na_sentinel=False)
        known = [value or unknown for value in values.tolist()]
        return tuple(np.array(known, object)[value_of]) if any(known) else ()

    @property
    def job_orders(self) -> tuple[int, ...]:
        if self.facts is None or not self.facts["opens_order"].any():
            return ()
        opens = self.facts["opens_order"].copy()
        opens[0] = True
        return tuple(np.arange(opens.sum()).astype(object)[opens.cumsum() - 1])


def assemble(
    parts: Sequence[Part], listed: ToolList, shared_names: dict[str, str], notes: Notes
) -> Assembly:
    """Build the instance from all parts and the tool list.

    `shared_names` maps each tool that was renamed after its program to its original name.
    """
    key = _key(parts)
    joined = joining.joined([part.calls for part in parts], notes)
    names, requests = _one_name_a_tool(joined, key, notes)
    if any(part.is_board for part in parts):
        _remark_on_prefixes(joined.tools, notes)

    resident = _mark_resident(names, listed.resident)
    if len(names) > limits.MAX_TOOLS:
        raise too_many_tools(_with_most_tools(parts))
    sizes = _sizes(names, shared_names, joined.sizes, listed, key, notes)
    unsized = tuple(name for name, size in zip(names, sizes, strict=True) if size is None)
    if len(unsized) == len(names):
        notes.add("No sizes were given, so every tool counts as 1 slot.")
    elif unsized:
        notes.warn(f"A tool without a size counts as 1 slot: {some_quoted(unsized)}.")
    instance = Instance(
        [size or 1 for size in sizes],
        requests,
        names=names,
        resident=resident,
        times=joined.times,
        job_starts=joined.job_starts,
    )
    job_names = () if joined.job_names is None else tuple(joined.job_names)
    seconds = [listed.seconds_of(shared_names.get(name, name)) for name in names]
    timed = any(each is not None for each in seconds)
    return Assembly(instance, unsized, job_names, tuple(seconds) if timed else (), joined.facts)


def _key(parts: Sequence[Part]) -> Key:
    """Choose how names are compared. T1 and 1 are one tool, unless one table holds both."""
    if any(part.is_program or part.is_machine_log for part in parts):
        return number_key
    if len(parts) == 1:
        return name_key
    spellings = [set(map(name_key, part.calls.tools)) for part in parts]
    distinct = any(len(set(map(number_key, names))) < len(names) for names in spellings)
    return name_key if distinct else number_key


def _with_most_tools(parts: Sequence[Part]) -> str:
    """The file that is past the limit by itself, or else all of them."""
    alone = [part.calls.file for part in parts if len(part.calls.tools) > limits.MAX_TOOLS]
    return some(alone or [part.calls.file for part in parts])


def _one_name_a_tool(calls: Calls, key: Key, notes: Notes) -> tuple[list[str], np.ndarray]:
    """Tools numbered by first request, each under its most frequent spelling."""
    uses = np.bincount(calls.requests, minlength=len(calls.tools))
    numbers: dict[str, int] = {}
    spellings: defaultdict[int, Counter[str]] = defaultdict(Counter)
    renumbered = np.zeros(len(calls.tools), np.int32)
    for index in pd.unique(calls.requests):
        name = calls.tools[index]
        renumbered[index] = number = numbers.setdefault(key(name), len(numbers))
        spellings[number][tidy(name)] += uses[index]
    if merged := [" = ".join(map(quoted, each)) for each in spellings.values() if len(each) > 1]:
        notes.add(f"Different spellings were taken as one tool: {some(merged, '; ')}.")
    names = [best_spelling(each) for each in spellings.values()]
    bare = set(filter(str.isdecimal, names))
    numbered = [[n, n[1:].lstrip("0")] for n in names if n[0] in "Tt" and n[1:].lstrip("0") in bare]
    if alike := [" and ".join(map(quoted, group[:3])) for group in look_alikes(names) + numbered]:
        notes.warn(f"Similar names were kept as different tools: {some(alike, '; ')}.")
    return names, renumbered[calls.requests]


def _remark_on_prefixes(spellings: Sequence[str], notes: Notes) -> None:
    """Warn where case, which names otherwise ignore, may tell a megohm from a milliohm."""
    milli = {name_key(name) for name in spellings if re.match(r"[0-9.,]+ ?m(?![Hm])", name)}
    if both := [s for s in spellings if re.match("[0-9.,]+ ?M", s) and name_key(s) in milli]:
        notes.warn(
            f"M (mega) and m (milli) were taken as one feeder in {some_quoted(both)}. If they are "
            "two, write one of them another way, such as 0R001."
        )


def _mark_resident(names: list[str], resident: Sequence[str]) -> list[int]:
    """Return the resident tools' numbers, adding to `names` any that is never requested."""
    if not resident:
        return []
    exact = {name_key(name): number for number, name in enumerate(names)}
    loose = {number_key(name): number for number, name in enumerate(names)}
    numbers = []
    for name in resident:
        if number_key(name) not in loose:
            loose[number_key(name)] = len(names)
            names.append(tidy(name))
        numbers.append(exact.get(name_key(name), loose[number_key(name)]))
    return numbers


def _sizes(
    names: Sequence[str],
    shared_names: dict[str, str],
    logged: Sequence[StatedSize],
    listed: ToolList,
    key: Key,
    notes: Notes,
) -> list[int | None]:
    counted = {number_key(size.tool) for size in logged if not size.by_rule}
    # A count of slots says more than a size that a rule derived from a length.
    in_list = _agreed(
        (size for size in listed.sizes if not (size.by_rule and number_key(size.tool) in counted)),
        key,
    )
    by_number = {number_key(name): slots for name, slots in in_list.items()}
    in_logs = _agreed(logged, key)
    sizes, overruled = [], []
    for name in names:
        from_log, from_list = in_logs.get(key(name)), None
        if in_list:
            from_list = in_list.get(key(name)) or by_number.get(
                number_key(shared_names.get(name, name))
            )
        if from_list and from_log and from_list != from_log:
            overruled.append(name)
        sizes.append(from_list or from_log)
    if overruled:
        notes.add(f"The tool list's size overrules the log's for {some_quoted(overruled)}.")
    return sizes


def _agreed(sizes: Iterable[StatedSize], key: Key) -> dict[str, int]:
    firsts: dict[str, StatedSize] = {}
    for size in sizes:
        first = firsts.setdefault(key(size.tool), size)
        if first.slots != size.slots:
            raise problem(
                size.file,
                f"{quoted(size.tool)} has size {size.slots}, but {first.slots} in {first.file}, "
                f"line {first.line}. Give each tool one size, or the two tools different names.",
                size.line,
            )
    return {name: size.slots for name, size in firsts.items()}
