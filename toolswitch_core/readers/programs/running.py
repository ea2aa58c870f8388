"""All the program files of one reading, run together: they call each other and share a machine."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from toolswitch_core.readers.calls import Calls, Part
from toolswitch_core.readers.messages import Notes, some
from toolswitch_core.readers.options import ALL_PROGRAMS, ReadOptions
from toolswitch_core.readers.programs import comments, spindle
from toolswitch_core.readers.programs import machine as machines
from toolswitch_core.readers.programs.interpreter import Interpreter
from toolswitch_core.readers.programs.library import Library, Program, ProgramFile
from toolswitch_core.readers.programs.steps import TOOL_CALLS, Caveat, Caveats, Do, Step

_UNCALLED = (
    "A subprogram that no program calls is no job of its own. If it is a main program that "
    "loops, end it with M30."
)


@dataclass(frozen=True)
class _Run:
    name: str
    program: Program
    trace: list[Step]


def run_programs(
    files: Sequence[ProgramFile], options: ReadOptions, notes: Notes
) -> dict[ProgramFile, list[Part]]:
    """Run the main programs, and return a part for each, listed under its file."""
    library, caveats = Library(files), Caveats()
    interpreter = Interpreter(library, caveats)
    runs = [
        _Run(_name(program, several=len(mains) > 1), program, interpreter.run(program))
        for mains in _main_programs(library, options, notes)
        for program in mains
    ]
    texts, traces = [file.text for file in files], [run.trace for run in runs]
    machine = machines.decide(texts, traces, options.offset_digits, notes)
    parts: dict[ProgramFile, list[Part]] = {file: [] for file in files}
    by_name = {text.name: text for text in texts}
    for run in runs:
        tools = spindle.tools_used(run.trace, machine, caveats)
        if spindle.changes_by_t(run.trace, machine) and any(s.do is Do.SELECT for s in run.trace):
            notes.add("No M6 follows a T word, so each changes the tool, as on a lathe.", run.name)
        described = comments.describe_tools(run.trace, by_name, machine)
        parts[run.program.file].append(replace(_part(run, tools, notes), descriptions=described))
    for step in (step for file in files for step in file.steps):
        if step.do in TOOL_CALLS and step not in interpreter.reached:
            caveats.add(Caveat.UNREACHED, step)
    caveats.tell(notes)
    return parts


def _main_programs(library: Library, options: ReadOptions, notes: Notes) -> list[list[Program]]:
    """For each file, the programs to run."""
    called = library.subprograms()
    uncalled = [[p for p in each if p not in called] for each in library.programs.values()]
    mains = [[program for program in each if not program.looks_like_sub] for each in uncalled]
    if not any(mains):
        mains = uncalled if any(uncalled) else [next(iter(library.programs.values()))]
        remark = "This is written as a subprogram. No main program was given, so it was run once."
        for programs in filter(None, mains):
            notes.warn(remark, programs[0].file.source.name)
        return [programs[:1] for programs in mains]
    for file, programs, own in zip(library.programs, uncalled, mains, strict=True):
        if len(own) > 1:
            notes.applied("programs_in_file")
        if not own and programs == library.programs[file]:
            notes.warn(_UNCALLED, file.source.name)
        elif len(own) > 1 and options.programs_in_file != ALL_PROGRAMS:
            others = some([program.name or "one without a name" for program in own[1:]])
            notes.warn(
                f"Only the file's first program was run, not {others}. To run them all, set "
                'the programs in a file to "all" (--programs-in-file all).',
                file.source.name,
            )
            del own[1:]
    return mains


def _name(program: Program, several: bool) -> str:
    file = program.file.source.name
    return f"{file} [{program.name}]" if several and program.name else file


def _part(run: _Run, tools: list[str], notes: Notes) -> Part:
    text, own = run.program.file.text, run.program.name
    calls = Calls.of_jobs(run.name, [[tool] for tool in tools])
    if text.guessed_encoding and not all(tool.isascii() for tool in calls.tools):
        remark = f"Read as {text.guessed_encoding}. If names look wrong, choose the encoding."
        notes.warn(remark, text.name)
    aliases = [own]
    if number := re.fullmatch(r"O0*([0-9]+)", own):
        title = re.search(rf"(?im)^ *[O:] ?0*{number[1]} *\(([^()\n]+)\)", text.head)
        aliases += [f"O{number[1]}", number[1], title[1].strip() if title else ""]
    names = tuple(dict.fromkeys(filter(None, aliases)))
    return Part(calls, run.program.file.source.repeat, is_program=True, aliases=names)
