"""Mill, lathe or mill-turn, and so what a T word means. Decided once for all the files."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain, dropwhile

from toolswitch_core.errors import NeedsChoice
from toolswitch_core.readers.files.text import Text
from toolswitch_core.readers.messages import Notes
from toolswitch_core.readers.names import machine_name
from toolswitch_core.readers.options import OFFSET_DIGITS
from toolswitch_core.readers.programs.scanning import IN_CODE
from toolswitch_core.readers.programs.steps import NO_TOOL, Do, Step

# Constant surface speed, a speed limit, a return by U, a turning cycle, diameter programming.
_TURNING = r"G *96([^0-9]|$)|G *(50|92) *S|G *28 *U|G *7[0-2] *P *[0-9]+ *Q|\bLIMS *=|\bDIAMON\b"
_LENGTH_OFFSET = r"G *43([^0-9]|$)"
_MOVE = r"{} *[-+.0-9#\[=]"
_MOST_WORDS_A_SEARCH = 50
_WORD = re.compile(r"([0-9]+)(.*)")


@dataclass(frozen=True)
class Machine:
    """The kind of machine, which decides what a T word means.

    With `has_changer`, T only selects a tool and M6 changes it. With `okuma`, a six-digit T word is
    nose radius, tool and offset.
    """

    has_changer: bool
    turns: bool
    offset_digits: int = 0
    okuma: bool = False

    def tool(self, step: Step) -> str | None:
        if not (step.may_hold_offset and step.name and (word := _WORD.match(step.name))):
            return step.name
        digits, suffix = word[1], re.sub(r"^\.(0*$|(?=[A-Z]))", "", word[2])
        if self.offset_digits and len(digits) > self.offset_digits:
            digits = digits[: -self.offset_digits]
            digits = digits[-2:] if self.okuma else digits
        number = machine_name(digits)
        return number if number == NO_TOOL else number + suffix


def turns(text: Text) -> bool:
    return _shows([text], _TURNING)


def decide(
    texts: Sequence[Text], traces: Sequence[Sequence[Step]], answer: str | None, notes: Notes
) -> Machine:
    """Work out the kind of machine from all the programs.

    `traces` hold each run's steps, and `answer` is the user's number of offset digits.
    """
    has_changer = any(map(_changes_a_selected_tool, traces))
    turning = _shows(texts, _TURNING) or (not has_changer and _moves_like_a_lathe(texts))
    words: dict[str, Step] = {}
    for step in dict.fromkeys(chain.from_iterable(traces)):
        if step.may_hold_offset and (word := _WORD.match(step.name or "")) and word[1].strip("0"):
            words.setdefault(word[1], step)
    if not words:
        return Machine(has_changer, turning)
    notes.applied("offset_digits")
    digits = int(answer) if answer else _offset_digits(texts, list(words), has_changer, turning)
    longest = max(words, key=lambda word: len(word.lstrip("0")))
    if digits is None:
        raise _question(longest, words[longest])
    machine = Machine(has_changer, turning, digits, digits == 2 and _are_three_pairs(list(words)))
    if digits or (len(longest.lstrip("0")) > 2 and not has_changer):
        kind = "mill-turn" if has_changer else "lathe"
        taken = "" if answer else f"The machine was taken for a {kind if digits else 'mill'}. "
        split = f"the last {digits} digits of a T word are" if digits else "no digit of a T word is"
        tell = notes.add if answer else notes.warn
        tell(
            f"{taken}T{longest} is tool {machine.tool(words[longest])}: {split} an offset. "
            "If that is wrong, give the offset digits (--offset-digits)."
        )
    return machine


def _changes_a_selected_tool(trace: Sequence[Step]) -> bool:
    """Whether an M6 follows a T word. On a Swiss lathe, an earlier M6 closes the chuck."""
    selected = dropwhile(lambda step: step.do is not Do.SELECT, trace)
    return any(step.do is Do.CHANGE for step in selected)


def _shows(texts: Sequence[Text], sign: str) -> bool:
    return any(len(text.lines_matching(f"{IN_CODE}(?:{sign})")[0]) for text in texts)


def _moves_like_a_lathe(texts: Sequence[Text]) -> bool:
    return not _mills(texts) and all(_shows(texts, _MOVE.format(axis)) for axis in "XZ")


def _mills(texts: Sequence[Text]) -> bool:
    return _shows(texts, f"{_LENGTH_OFFSET}|{_MOVE.format('Y')}")


def _offset_digits(
    texts: Sequence[Text], words: list[str], has_changer: bool, turning: bool
) -> int | None:
    """How many digits of a T word are its offset, or None if the programs do not show it."""
    long = [word for word in words if len(word.lstrip("0")) > 2]
    if not long:  # but old lathes write T11, T22, T33 for three tools
        doubled = [word for word in words if len(word) == 2 and word[0] == word[1]]
        return None if turning and len(doubled) == len(words) > 1 else 0
    if (has_changer or not turning) and _has_length_offset(texts, long):
        return 0
    if not turning:
        return _digits_on_a_mill(texts, long, has_changer)
    if has_changer:  # a magazine may well hold a tool 101
        return _evident_split(long) if _are_padded(long) else None
    usual = all(len(word) <= 4 and not _is_paired(word, 3) for word in long)
    return _evident_split(long) or (2 if usual else None)


def _digits_on_a_mill(texts: Sequence[Text], words: list[str], has_changer: bool) -> int | None:
    """The offset digits where no code shows turning. Words such as T0101 may still be a lathe's."""
    split = _evident_split(words)
    paired = split and all(_is_paired(word, split) or word.endswith("00") for word in words)
    if split and _are_padded(words):
        mills = _mills(texts) if has_changer else _shows(texts, _LENGTH_OFFSET)  # lathes have Y too
        agrees = not mills or _has_length_offset(texts, [w[-split:] for w in words])
        return split if paired and agrees else None
    if has_changer or _shows(texts, _LENGTH_OFFSET):
        return 0
    return 0 if _mills(texts) and not (paired and len(words) > 1) else None


def _has_length_offset(texts: Sequence[Text], numbers: list[str]) -> bool:
    any_of = "|".join(number.lstrip("0")[:9] or "0" for number in numbers[:_MOST_WORDS_A_SEARCH])
    return _shows(texts, rf"H *0*({any_of})([^0-9]|$)")


def _are_padded(words: list[str]) -> bool:
    return any(word.startswith("0") for word in words) and all(len(w) % 2 == 0 for w in words)


def _evident_split(words: list[str]) -> int | None:
    """The offset digits, where words such as T0303 or T012012 repeat the tool's number."""
    by_two = any(_is_paired(word, 2) for word in words if len(word) <= 4)
    by_three = any(_is_paired(word, 3) for word in words if len(word) == 6)
    if any(len(word) > 4 for word in words):
        by_two = _are_three_pairs(words)
    return None if by_two == by_three else 2 if by_two else 3


def _is_paired(word: str, digits: int) -> bool:
    return word[:-digits].lstrip("0") == word[-digits:].lstrip("0")


def _are_three_pairs(words: list[str]) -> bool:
    """Okuma's T010203 is nose radius 1, tool 2 and offset 3, and usually all three agree."""
    return any(len(word) in (5, 6) and word.zfill(6) == word[-2:] * 3 for word in words)


def _question(word: str, step: Step) -> NeedsChoice:
    choices = [digits for digits in OFFSET_DIGITS if int(digits) < len(word.lstrip("0"))]
    meanings = ", ".join(
        f"{digits} if it is tool {Machine(False, False, int(digits)).tool(step)}"
        for digits in choices
    )
    return NeedsChoice(
        f"{step.file}, line {step.line}: the programs do not show whether T{word} ends with an "
        f"offset, as on a lathe. How many of its last digits are the offset? Answer {meanings}.",
        "offset_digits",
        choices,
    )
