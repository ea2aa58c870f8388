"""The calls of all files, one after another or merged by time."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace
from itertools import takewhile
from pathlib import PurePath

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from toolswitch_core.readers.arrays import Indices
from toolswitch_core.readers.calls import Calls, Part, concatenated
from toolswitch_core.readers.messages import Notes, check_request_count, some, some_quoted
from toolswitch_core.readers.names import number_key, tidy
from toolswitch_core.readers.options import ReadOptions

_FEWEST_IN_A_COPY = 20


def programs_apart(
    parts: Sequence[Part], resident: Sequence[str], options: ReadOptions, notes: Notes
) -> tuple[list[Part], dict[str, str]]:
    """Names tools after their program if asked to. Also maps each new name to the old one."""
    programs = {part.calls.file: part.calls for part in parts if part.is_program}
    if len(programs) < 2:
        return list(parts), {}
    if not options.separate_tools:
        uses = Counter(tool for calls in programs.values() for tool in calls.tools)
        if any(count > 1 and tool.isdecimal() for tool, count in uses.items()):
            notes.add("The same tool number in two programs was taken as the same tool.")
        return list(parts), {}
    notes.applied("separate_tools")
    shared = set(map(number_key, resident))
    old_names: dict[str, str] = {}
    renamed = []
    for part in parts:
        if part.is_program:
            old = part.calls.tools
            new = [t if number_key(t) in shared else tidy(f"{t} ({part.calls.file})") for t in old]
            old_names.update(zip(new, old, strict=True))
            described = {n: part.descriptions.get(t, "") for n, t in zip(new, old, strict=True)}
            part = replace(part, calls=replace(part.calls, tools=new), descriptions=described)
        renamed.append(part)
    return renamed, old_names


def by_folder(parts: Sequence[Part]) -> list[Part]:
    """One part for each folder, named by as much of its path as tells it from the others."""
    folders = defaultdict(list)
    for part in parts:
        folders[PurePath(part.folder).parts].append(part)
    last_names = Counter(path[-1:] for path in folders)
    common = sum(takewhile(bool, (len(set(level)) == 1 for level in zip(*folders, strict=False))))
    joined_parts = []
    for path, own in folders.items():
        name = "/".join(path[-1:] if last_names[path[-1:]] == 1 else path[common:] or path[-1:])
        calls = replace(concatenated([part.calls for part in own]), file=name or "files")
        joined_parts.append(
            Part(
                calls,
                max(part.repeat for part in own),
                is_program=any(part.is_program for part in own),
                is_machine_log=any(part.is_machine_log for part in own),
                aliases=path[-1:],
                descriptions={t: text for part in own for t, text in part.descriptions.items()},
                files=tuple(part.calls.file for part in own),
            )
        )
    return joined_parts


def repeated(parts: Sequence[Part]) -> list[Part]:
    """Repeat each part as often as its source says."""
    counts = {part.calls.file: len(part.calls.requests) * part.repeat for part in parts}
    largest = max(counts, key=counts.__getitem__)
    total = sum(len(part.calls.requests) * part.repeat for part in parts)
    check_request_count(largest if 2 * counts[largest] > total else some(list(counts)), total)
    return [part if part.repeat == 1 else _repeated(part) for part in parts]


def _repeated(part: Part) -> Part:
    jobs = np.tile(np.arange(part.calls.job_count), part.repeat)
    return replace(part, calls=replace(part.calls, times=None).take_jobs(jobs), repeat=1)


def joined(runs: Sequence[Calls], notes: Notes) -> Calls:
    """Join the files' calls: in time order if every job has a time, else in the order given."""
    if len(runs) == 1:
        return runs[0]
    whole = concatenated(runs)
    times = [run.times for run in runs if run.times is not None]
    if len(times) < len(runs):
        if times:
            notes.add("Not every file has times, so the files were read in the order given.")
        _remark_on_shared_jobs(runs, notes)
        _remark_on_copies(runs, notes)
        return whole
    stamps = np.concatenate(times)
    file_of = np.repeat(np.arange(len(runs)), [len(each) for each in times])
    firsts, lasts = (np.array([each[end] for each in times]) for end in (0, -1))
    # Where one file ends at the very time the next begins, the earlier file goes first.
    order = np.lexsort((firsts[file_of], stamps))
    whole, file_of = replace(whole, times=stamps).take_jobs(order), file_of[order]
    begun = np.searchsorted(np.sort(firsts), stamps[order], "right")
    shared = np.flatnonzero(begun - np.searchsorted(np.sort(lasts), stamps[order]) > 1)
    if not len(shared):
        return whole
    repeats, sure = _repeats(whole.take_jobs(shared), file_of[shared])
    copies, files = shared[repeats & sure], some([runs[f].file for f in np.unique(file_of[shared])])
    if len(copies):
        what = f"{len(copies):,} jobs are" if len(copies) > 1 else "One job is"
        notes.add(f"The files overlap. {what} in both, and counted once.", files)
    if (repeats & ~sure).any():
        remark = "The files share a day, and may overlap. A row that is in both counts twice."
        notes.warn(remark, files)
    kept = np.delete(np.arange(whole.job_count), copies)
    if np.count_nonzero(np.diff(file_of[kept])) >= len(runs):
        notes.add("The files overlap in time and were interleaved.", files)
    return whole.take_jobs(kept)


def _repeats(calls: Calls, file_of: Indices) -> tuple[NDArray[np.bool_], NDArray[np.bool_]]:
    """The jobs whose time, name and tools an earlier file has too, and which are surely copies.

    Two shifts' files may share a bare date and some tools. So such a day's jobs are sure only
    if one file has nothing else that day.
    """
    assert calls.times is not None
    tools = pd.util.hash_array(np.array([number_key(tool) for tool in calls.tools], object))
    jobs = pd.DataFrame(
        {
            "time": calls.times,
            "name": "" if calls.job_names is None else calls.job_names,
            "tools": np.add.reduceat(tools[calls.requests], calls.job_starts[:-1]),
        }
    )
    jobs["occurrence"] = jobs.groupby([*jobs, file_of]).cumcount()
    matched = jobs.duplicated(keep=False).groupby([calls.times, file_of]).transform("all")
    contained = matched.groupby(calls.times).transform("any").to_numpy()
    has_clock = calls.times != calls.times.astype("datetime64[D]")
    return jobs.duplicated().to_numpy(), contained | has_clock


def _remark_on_shared_jobs(runs: Sequence[Calls], notes: Notes) -> None:
    """Warn of files without times that list the same jobs, and so may overlap."""
    seen: dict[str, str] = {}
    for run in runs:
        names = [] if run.job_names is None else run.job_names.tolist()
        if len(names) < 2 or len(set(names)) < len(names):
            continue
        if names[0] in seen:
            shared = some_quoted(name for name in names if name in seen)
            remark = f"The files may overlap. Jobs that are in both count twice: {shared}."
            notes.warn(remark, f"{seen[names[0]]}, {run.file}")
        seen |= dict.fromkeys(names, run.file)


def _remark_on_copies(runs: Sequence[Calls], notes: Notes) -> None:
    """Warn of files with identical requests, such as "log.csv" and "log (1).csv"."""
    firsts: dict[tuple[tuple[str, ...], bytes], str] = {}
    for run in runs:
        first = firsts.setdefault((tuple(run.tools), run.requests.tobytes()), run.file)
        if first != run.file and len(run.requests) >= _FEWEST_IN_A_COPY:
            notes.warn("The files hold the same requests, and both count.", f"{first}, {run.file}")
