"""The class as it stands, kept in step with the record and with grades.csv.

The rows are held in memory, with the counts that a page shows, so that the time for one answer
does not grow with the class. They are all read again when another program changes the record.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager, suppress
from functools import partial
from heapq import nlargest
from pathlib import Path

from huffkit.course import Assignment, load_assignment
from huffkit.course.grading.pipeline import Grader
from huffkit.course.grading.report.exports import gradebook_of
from huffkit.course.grading.report.marks_folder import GRADES, RUN, locked, names_for
from huffkit.course.grading.report.outputs import OutputWriter
from huffkit.course.grading.report.people import words
from huffkit.course.grading.report.record import RECORD, Record, Step, digest_of, open_record
from huffkit.course.grading.report.rows import Item, Remarks, Row
from huffkit.course.grading.report.similarity import Likeness
from huffkit.course.grading.report.upload import name_rows
from huffkit.course.grading.run.runner import Settings
from huffkit.course.grading.whole_class import Outcome, Request, grade_class
from huffkit.errors import HuffkitError

COMMENT_KEYS = "asdfghjkl"


@contextmanager
def open_desk(folder: Path, checks: str | None = None) -> Iterator["Desk"]:
    """The desk for a marks folder. `checks` is its assignment's file, if the name is not enough."""
    if not (folder / RECORD).is_file():
        if (folder / RUN).is_file():
            command = f"huffkit grade ASSIGNMENT --update --out {folder}"
            raise HuffkitError(f"{folder} was marked by an earlier release. First run: {command}")
        raise HuffkitError(f"{folder} has no {RECORD}: give the folder that huffkit grade wrote")
    with open_record(folder / RECORD) as record:
        if record.is_empty:
            raise HuffkitError(f"{folder} holds no marks yet")
        yield Desk(folder, record, checks)


def stamp(*values: object) -> str:
    """A short digest of what a page showed. A form is refused if that has changed since."""
    return digest_of(ascii(values).encode())[:16]


class Desk:
    """Holds no lock between requests, so `huffkit grade` can use the folder while it is open."""

    def __init__(self, folder: Path, record: Record, checks: str | None) -> None:
        self.folder, self.record, self._checks = folder, record, checks
        self.run_stamp = self.sheet_problem = ""
        self.rows: dict[int, Row] = {}  # by key, in order of name
        self.unmarked = Counter[str]()  # how many wait for each written part
        self.item_uses = Counter[int]()
        self._comment_uses = defaultdict[str, Counter[str]](Counter)  # each line, for each part
        self._comment_keys = defaultdict[str, dict[str, str]](dict)
        self.sheet_remarks = Remarks(list)  # on the edits taken from grades.csv since `write`
        self.outcome: Outcome | None = None  # of the last `write`
        self._version: int | None = None
        self._sheets: object = None
        self._compared: tuple[object, list[Likeness]] = None, []
        self.catch_up()

    def catch_up(self) -> None:
        """Read the record again, if another program has changed it."""
        if self.record.outside_version == self._version:
            return
        with self.record.transaction():
            run = self.record.run
            if (run_stamp := stamp(run.assignment, run.seed, run.started)) != self.run_stamp:
                self.assignment = self._load_assignment()
                self.run, self.run_stamp, self.outcome = run, run_stamp, None
            self.questions = self.record.questions()
            self._read_rows()
            self._version = self.record.outside_version

    def _load_assignment(self) -> Assignment:
        run = self.record.run
        advice = "Start the desk in the folder where you ran huffkit grade, or give --assignment"
        try:
            assignment = load_assignment(self._checks or run.assignment)
        except HuffkitError as error:
            raise HuffkitError(f"{error}. {advice}") from None
        if (assignment.name, assignment.columns) != (run.assignment, run.parts):
            raise HuffkitError(
                f"{self.folder} was marked with other parts or points than {assignment.name} has "
                f"here. {advice}"
            )
        return assignment

    def _read_rows(self) -> None:
        rows = self.record.rows()
        if export := self.record.export():
            with suppress(HuffkitError):  # writing says why the sheet cannot be used
                name_rows(rows, gradebook_of(export, self.assignment))
        rows.sort(key=lambda row: (words(row.shown_name), row.shown_name))
        for row in self.rows.values():
            self._count(row, -1)
        self.rows = {row.key: row for row in rows}
        for row in rows:
            self._count(row, 1)
        # Each part's answers come in an order of their own, which does not give away their names.
        self.order = {
            part: sorted(self.rows, key=partial(stamp, self.run.seed, part))
            for part in self.run.parts
        }
        self.places = {
            part: {key: place for place, key in enumerate(keys)}
            for part, keys in self.order.items()
        }

    def read_again(self, keys: Iterable[int]) -> None:
        """Bring these rows up to date, after a change that the desk has made."""
        with self.record.transaction():
            for row in [self.record.row(key) for key in keys if key in self.rows]:
                self._count(self.rows[row.key], -1)
                row.gradebook_name = self.rows[row.key].gradebook_name
                self.rows[row.key] = row
                self._count(row, 1)

    def _count(self, row: Row, sign: int) -> None:
        self.unmarked.update(dict.fromkeys(row.unmarked, sign))
        self.item_uses.update({item.id: sign for items in row.items.values() for item in items})
        for part, comment in row.comments.items():
            lines = filter(None, comment.splitlines())
            self._comment_uses[part].update(dict.fromkeys(lines, sign))

    def earlier_comments(self, part: str) -> list[tuple[str, str]]:
        """The most used lines of the comments on a part, and then the newest, each after its key.

        A line keeps its key for as long as it is listed.
        """
        uses, old = self._comment_uses[part], self._comment_keys[part]
        most_used = nlargest(len(COMMENT_KEYS), reversed(uses), key=uses.__getitem__)
        lines = [line for line in reversed(most_used) if uses[line]]
        kept = {key: line for key, line in old.items() if line in lines}
        free = (key for key in COMMENT_KEYS if key not in kept)
        keys = kept | {next(free): line for line in lines if line not in kept.values()}
        self._comment_keys[part] = keys
        return [(key, keys[key]) for key in COMMENT_KEYS if key in keys]

    def take_sheet(self) -> None:
        """Take the edits in grades.csv if it has been saved, so that they come before later ones.

        While `huffkit grade` has the folder, that does it.
        """
        sheets = []
        for name in names_for(GRADES):
            with suppress(OSError):
                status = (self.folder / name).stat()
                sheets.append((name, status.st_mtime_ns, status.st_size))
        if (sheets, self._version) == self._sheets:
            return
        try:
            lock = locked(self.folder)
        except HuffkitError:
            return
        writer, self.sheet_problem = OutputWriter(self.folder, self.record, self.assignment), ""
        try:
            with closing(lock), self.record.transaction():
                before = [*map(self.record.last_edition, names_for(GRADES))]
                writer.take_edits()
                if is_edited := before != [*map(self.record.last_edition, names_for(GRADES))]:
                    self.record.add_step(Step(f"edits in {GRADES}"), can_undo=False)
        except HuffkitError as error:
            self.sheet_problem = str(error)
        else:
            for heading, remarks in writer.remarks.items():
                self.sheet_remarks[heading] = [
                    *dict.fromkeys(self.sheet_remarks[heading] + remarks)
                ]
            if is_edited:
                self._read_rows()
        self._sheets = sheets, self._version

    def write(self) -> None:
        """Write every sheet and page, just as `huffkit grade --update` does."""
        self.outcome = grade_class(self.assignment, Request([], self.folder, update=True))
        self.sheet_remarks.clear()

    def likenesses(self) -> dict[str, Likeness]:
        """The similar answers by key. The search is slow, so only new work repeats it."""
        work = (
            self.run_stamp,
            {(row.attempt, row.digest, row.shown_name) for row in self.rows.values()},
        )
        if work != self._compared[0]:
            grader = Grader(Settings(self.assignment, self.run.seed, self.run.limits))
            self._compared = work, grader.compare([*self.rows.values()])
        return {likeness.key: likeness for likeness in self._compared[1]}

    def members(self, likeness: Likeness) -> list[Row]:
        """Its students as they stand now."""
        return [self.rows[row.key] for row in likeness.students]

    def row(self, key: str) -> Row:
        if not (key.isdecimal() and int(key) in self.rows):
            raise HuffkitError("this student is not in the class, which may have been graded again")
        return self.rows[int(key)]

    def points(self, row: Row, part: str) -> float | None:
        return row.points[[*self.run.parts].index(part)]

    def items_of(self, part: str) -> list[Item]:
        return [item for item in self.record.rubric().values() if item.part == part]

    def part(self, name: str) -> str:
        if name not in self.run.parts:
            raise HuffkitError(f"{self.run.assignment} has no part called {name!r}")
        return name
