"""The files a user has dropped, how to read them, and the outcome of the last attempt."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Any

from pages.parts.controls import session_settings
from pages.parts.session import record
from toolswitch_core.demand.coming_jobs import one_job_an_order
from toolswitch_core.demand.files import own_data, with_tool_edits
from toolswitch_core.errors import NeedsChoice, ToolswitchError
from toolswitch_core.readers import Reading, ReadOptions, Source, is_program, read
from toolswitch_core.readers.files.sources import check_total_bytes, unpacked
from toolswitch_core.scenario import OwnData

MAIN = "inbox"
AUTOMATIC = "recognise"
TOOL_LIST, JOB_TOOLS = ROLES = ("tool list", "job types' tools")


@dataclass(frozen=True)
class Entry:
    source: Source
    is_program: bool
    order: float
    used: bool = True
    role: str = AUTOMATIC


@dataclass
class Inbox:
    """The files that one user has dropped, with their answers and the last outcome.

    A failed reading sets `problem`, and leaves `reading` and `data` as they were.

    Attributes:
        name: tells its widgets from another inbox's. The main one's data is used by every page.
        together: the answer to "must a file's tools be loaded together?", once there is one.
        coming_jobs: whether the files are read as work to be scheduled.
        read_anew: whether Schedule has replaced a reading that the other pages were using.
        joined: a saved scenario's orders as Schedule takes them, and their parts as saved.
        drops: counts the uploads, to give the widgets fresh keys.
    """

    name: str = MAIN
    entries: dict[str, Entry] = field(default_factory=dict)
    options: ReadOptions = field(default_factory=ReadOptions)
    together: bool | None = None
    coming_jobs: bool = False
    read_anew: bool = False
    joined: tuple[OwnData, OwnData] | None = None
    accepted: set[str] = field(default_factory=set)
    reading: Reading | None = None
    data: OwnData | None = None
    problem: ToolswitchError | None = None
    tool_edits: dict[str, tuple[int, bool]] = field(default_factory=dict)
    drops: int = 0

    @property
    def used(self) -> list[Entry]:
        entries = (entry for entry in self.entries.values() if entry.used)
        return sorted(entries, key=lambda entry: entry.order)

    def add(self, sources: Iterable[Source]) -> None:
        """A file replaces the one of the same name from the same folder."""
        self.drops += 1
        last = max((entry.order for entry in self.entries.values()), default=0)
        try:
            fresh = {
                source.name: Entry(source, is_program(source), last + place)
                for place, source in enumerate(map(self._named_apart, unpacked(list(sources))), 1)
            }
            check_total_bytes(sum(len(e.source.data) for e in (self.entries | fresh).values()))
        except ToolswitchError as error:
            self.problem = error
            return
        refused = {entry.source.name for entry in self.used} - self.accepted - fresh.keys()
        self.entries |= fresh
        self.read()
        if self.problem and not isinstance(self.problem, NeedsChoice):
            self._try_without(refused)

    def _named_apart(self, source: Source) -> Source:
        """Put the folder in the name if a file from another folder has that name already."""
        other = self.entries.get(source.name)
        if other and source.folder and other.source.folder not in ("", source.folder):
            return replace(source, name=f"{source.folder}/{source.name}")
        return source

    def _try_without(self, names: set[str]) -> None:
        """Untick files that were refused earlier, if that lets the new files be read."""
        if not names:
            return
        entries, problem = self.entries, self.problem
        self.entries = entries | {name: replace(entries[name], used=False) for name in names}
        self.read()
        if self.problem and not isinstance(self.problem, NeedsChoice):
            self.entries, self.problem = entries, problem  # they may be needed after all

    def clear(self) -> None:
        record(Inboxes).by_name[self.name] = Inbox(self.name, drops=self.drops + 1)

    def format_of(self, name: str) -> str:
        """What a file was read as. A workbook has one format for each sheet."""
        formats = self.reading.formats if self.reading else ()
        return ", ".join(
            kind for part, kind in formats if part == name or part.startswith(f"{name} [")
        )

    def answer(self, **options: Any) -> None:
        try:
            self.options = replace(self.options, **options)
        except ToolswitchError as error:
            self.problem = error
        else:
            self.read()

    def answer_together(self, together: bool, by_folder: bool = False) -> None:
        self.together = together
        self.coming_jobs &= together
        self.answer(job_per_file=together and not by_folder, job_per_folder=by_folder)

    def expect_coming_jobs(self) -> None:
        """From now on a program or a board is one job, unless the user has said otherwise."""
        if not self.coming_jobs and self.together is not False:
            self.coming_jobs = True
            if self.reading and self.reading.files_look_like_jobs and self._is_in_use():
                self.read_anew = True
                self.read()
        if (data := session_settings.data()) and (orders := one_job_an_order(data)) is not data:
            self.joined = orders, data
            session_settings.use_data(orders)
        session_settings.after_schedule(lambda: inbox(self.name).leave_schedule())

    def leave_schedule(self) -> None:
        """Go back to the reading from before Schedule, so that a visit there changes no answer."""
        if self.joined and self.joined[0] is session_settings.data():
            session_settings.use_data(self.joined[1])
        self.joined = None
        if self.read_anew and self._is_in_use():
            self.coming_jobs = self.read_anew = False
            self.read()

    def _is_in_use(self) -> bool:
        return self.name != MAIN or self.data == session_settings.data()

    def read(self) -> None:
        self.problem = None
        if not (used := self.used):
            return
        helpers = {entry.role: entry.source for entry in used if entry.role in ROLES}
        try:
            self.reading = read(
                [entry.source for entry in used if entry.source not in helpers.values()],
                tool_list=helpers.get(TOOL_LIST),
                job_tools=helpers.get(JOB_TOOLS),
                options=self.options,
                coming_jobs=self.coming_jobs,
            )
        except ToolswitchError as error:
            self.problem = error
            return
        self.accepted = {entry.source.name for entry in used}
        self.publish(own_data(self.reading), self.reading.capacity)

    def publish(self, data: OwnData, capacity: int | None = None) -> None:
        """Put the data to use, with the sizes and resident ticks that the user has edited."""
        self.data = with_tool_edits(data, self.tool_edits)
        if self.name == MAIN:
            session_settings.use_data(self.data, capacity)


@dataclass
class Inboxes:
    by_name: dict[str, Inbox] = field(default_factory=dict)


def inbox(name: str = MAIN) -> Inbox:
    """This user's inbox. Another name gives a second one, which leaves the data in use alone."""
    return record(Inboxes).by_name.setdefault(name, Inbox(name))
