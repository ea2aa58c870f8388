"""What the blocks of any dialect come down to: the few steps that decide which tools are used."""

from dataclasses import dataclass
from enum import Enum, auto

from toolswitch_core.errors import ToolswitchError
from toolswitch_core.readers.messages import Notes, problem
from toolswitch_core.readers.names import machine_name

NO_TOOL = "0"
MAX_STEPS = 1_000_000  # of all programs together


class Do(Enum):
    SELECT = auto()  # make tool `name` ready
    QUEUE = auto()  # make it ready after that one: the T2 of "T1 T2 M6"
    CHANGE = auto()  # put the ready tool in the spindle
    LOAD = auto()  # select and change at once
    CUT = auto()  # a feed, a feed move or a spindle start
    FEED_MOVE = auto()  # a file's first, which surely needs a tool
    HAND_CHANGE = auto()  # a stop whose comment asks for another tool
    OFFSET = auto()  # apply the length offset with the number `name`

    PROGRAM = auto()  # program `name` starts here
    SUBPROGRAM = auto()  # likewise, and it says that it is no main program
    DEFINE = auto()  # subprogram `name` stands here, up to END_DEFINE, inside another program
    END_DEFINE = auto()
    LABEL = auto()
    CALL = auto()  # run program `name` ("" for this one), from `label` if given
    REPEAT = auto()  # run from label `name` to `label`, or to here
    LOOP = auto()  # run what follows, up to END_LOOP, `times` times
    END_LOOP = auto()
    JUMP = auto()  # to label `name`
    IF = auto()  # what follows, up to END_IF, depends on a run-time value
    END_IF = auto()
    RETURN = auto()
    END_LABEL = auto()  # return if a label was called, else carry on
    END = auto()  # of the whole run
    END_PROGRAM = auto()  # a called program returns here, and a main one ends
    TAPE_MARK = auto()  # the % before a program, or after it
    WARN = auto()


TOOL_CALLS = (Do.SELECT, Do.QUEUE, Do.LOAD)
TOOL_STEPS = (*TOOL_CALLS, Do.CHANGE)
SIGNS_OF_USE = (Do.CUT, Do.OFFSET, Do.FEED_MOVE, Do.HAND_CHANGE)


class Caveat(Enum):
    """The reasons why the tool calls that were read may differ from those that the machine runs."""

    MISSING = (
        "A subprogram or macro is called that is not among the files, so its tool calls are "
        "missed. Add it if it changes tools."
    )
    AMBIGUOUS = "Several files hold the subprogram that is called. The first was taken."
    COMPUTED_CALL = "A variable chooses the subprogram, so its tool calls are missed."
    LOOP = (
        "A loop, jump or condition depends on the run: each tool call that it can reach counts "
        "once, as written."
    )
    ENDLESS = "The program starts again without end. It was run once."
    VARIABLE = "A variable chooses the tool, so this tool call is left out."
    OWN_CODE = "The machine's own code chooses the tool, so this tool call is left out."
    OPTIONAL = "A tool call that block delete can skip was counted."
    UNSELECTED = "A tool change has no tool selected before it, and is left out."
    UNNUMBERED = (
        "A tool cuts that has no number, or the number 0, so it is left out. Give it a T word."
    )
    BY_HAND = (
        "A stop or another length offset suggests a tool that is changed by hand. It has no T "
        "word, and is left out."
    )
    UNCHANGED = "A tool is selected and then cuts with no tool change between. It was counted."
    PRESELECTED = "A tool is only preselected and never changed in, so it is no request."
    DECLARED = "M61 names the tool that is already in the spindle. It was counted."
    INDEXED = "A tool number with an index, such as 4.1, was taken as another edge of tool 4."
    OFFSET_ONLY = "A T word names an offset but no tool, so it is no request."
    SPINDLES = "Tools are called for several spindles. All were taken to share one magazine."
    UNREACHED = (
        "A tool call is never reached, and is left out. It lies after the program's end, is "
        "jumped over, or is in a subprogram that is not run."
    )


# These leave no doubt about which tools a program needs.
_REMARKS = (Caveat.ENDLESS, Caveat.PRESELECTED, Caveat.DECLARED, Caveat.INDEXED, Caveat.OFFSET_ONLY)


@dataclass(eq=False, slots=True)
class Step:
    """One action of a program. A `name` or `times` of None is known only at run time.

    Attributes:
        caveat: told if the step is run.
        built_in: a call that the control itself answers, unless a file of that name is given.
        may_hold_offset: the name is a T word, whose last digits are an offset on some machines.
    """

    do: Do
    name: str | None = ""
    label: str = ""
    times: int | None = 1
    spindle: str = "1"
    caveat: Caveat | None = None
    conditional: bool = False
    block_delete: bool = False
    built_in: bool = False
    may_hold_offset: bool = False
    file: str = ""
    line: int = 0

    @property
    def optional(self) -> bool:
        return self.conditional or self.block_delete


class Caveats:
    """The lines at which each caveat arose, however often they were run."""

    def __init__(self) -> None:
        self._lines: dict[tuple[Caveat, str], set[int]] = {}

    def add(self, caveat: Caveat, step: Step) -> None:
        self._lines.setdefault((caveat, step.file), set()).add(step.line)

    def tell(self, notes: Notes) -> None:
        for (caveat, file), lines in self._lines.items():
            tell = notes.add if caveat in _REMARKS else notes.warn
            tell(caveat.value, file, sorted(lines))


def too_long(step: Step) -> ToolswitchError:
    return problem(
        step.file,
        f"with their calls and repeats, the programs run more than the limit of {MAX_STEPS:,} "
        "tool words, changes and calls. Lower the repeat counts, or give fewer programs.",
        step.line,
    )


def warning(caveat: Caveat) -> Step:
    return Step(Do.WARN, caveat=caveat)


def tool_name(written: str | None) -> str | None:
    return None if written is None else machine_name(written) or NO_TOOL


def label_name(written: str) -> str:
    """Equal for N0100, n100 and 100."""
    name = written.strip(' "').upper()
    number = name.removeprefix("N").strip()
    return number.lstrip("0") or "0" if number.isdecimal() else name


def count(written: str) -> int | None:
    """Read a literal repeat count, or return None. Digits past the 18th are cut off."""
    whole, _, fraction = written.strip(" +").partition(".")
    if not (whole.isascii() and whole.isdecimal()) or fraction.strip("0"):
        return None
    return int(whole.lstrip("0")[:18] or "0")
