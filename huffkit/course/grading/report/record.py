"""The record of marks: one SQLite file, from which every sheet and page is written.

schema.sql describes its tables. Every change is made in a transaction, and none of those lasts
while students' code runs, so another program may use the record during a run.
"""

import hashlib
import json
import sqlite3
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from dataclasses import asdict, dataclass, field
from datetime import datetime
from pathlib import Path
from typing import Any, NamedTuple

from huffkit.course.checking.assignment import Assignment
from huffkit.course.grading.collect.uploads import readable
from huffkit.course.grading.report.changes import UNDO, Change, with_changes
from huffkit.course.grading.report.rows import Item, Row, row_from_json, row_to_json
from huffkit.course.grading.report.spreadsheet import Edition, Line
from huffkit.course.grading.run.job import Limits
from huffkit.course.materials.written_cells import Question, questions_of
from huffkit.errors import HuffkitError

RECORD = "marks.sqlite"
SCHEMA = ["schema.sql"]  # the script at index N takes a record from version N to version N + 1
SECONDS_TO_WAIT = 30  # for another program's transaction


@dataclass(frozen=True)
class Run:
    """What is the same for all the students that were marked together."""

    assignment: str
    parts: dict[str, float]  # each part's points
    seed: int
    limits: Limits
    started: datetime
    unused: dict[str, str] = field(default_factory=dict)  # why each file was not used
    own_columns: list[str] = field(default_factory=list)  # that the marker added to grades.csv


class Attempt(NamedTuple):
    """One version of a student's work, with its automatic points."""

    id: int
    digest: str
    row: Row


class Entry(NamedTuple):
    """A change, as a line of a student's history."""

    id: int
    change: Change
    source: str
    made: datetime


class Step(NamedTuple):
    """One thing that was done at the desk, with what is needed to undo it."""

    what: str
    page: str = ""  # the address at which it was done
    changes: Sequence[tuple[int, int]] = ()  # each student, and the id of their change
    item: int = 0  # the id of a rubric item that it added, changed or deleted
    item_before: Item | None = None


class Export(NamedTuple):
    """A sheet from the LMS, as it was given."""

    name: str
    data: bytes
    saved: datetime
    options: dict[str, Any]  # for `read_gradebook`


def now() -> datetime:
    return datetime.now().astimezone().replace(microsecond=0)


def digest_of(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def counted_attempt(attempts: list[Attempt]) -> Attempt:
    """The latest attempt that holds answers, or else that has a score, or else the latest."""
    return max(
        attempts, key=lambda each: (each.row.has_answers, each.row.score is not None, each.id)
    )


def in_force(history: list[Entry]) -> list[Entry]:
    """The changes that have not been undone."""
    undone = {int(each.change.value) for each in history if each.change.kind == UNDO}
    return [each for each in history if each.change.kind != UNDO and each.id not in undone]


@contextmanager
def open_record(path: Path) -> Iterator["Record"]:
    """Open a record, or make one. Whatever goes wrong in SQLite becomes a `HuffkitError`."""
    with (
        _in_plain_words(path),
        closing(sqlite3.connect(path, SECONDS_TO_WAIT, isolation_level=None)) as connection,
    ):
        yield Record(path, connection)


@contextmanager
def _in_plain_words(path: Path) -> Iterator[None]:
    try:
        yield
    except sqlite3.DatabaseError as error:
        if isinstance(error, sqlite3.OperationalError):  # such as "database or disk is full"
            cause = "; the disk may be full" if "I/O" in str(error) else ""
            raise HuffkitError(f"cannot write {path}: {error}{cause}") from None
        if type(error) is not sqlite3.DatabaseError:  # its other subclasses mean a bug of ours
            raise
        raise HuffkitError(
            f"{path} is damaged ({error}). Put back a copy of it, or move it away, and then "
            "--update makes a new one from grades.csv and the feedback pages"
        ) from None


class Record:
    """Reads and changes the last run of a record."""

    def __init__(self, path: Path, connection: sqlite3.Connection) -> None:
        self.path, self._connection = path, connection
        self._sql("PRAGMA foreign_keys = ON")
        [[version]] = self._sql("PRAGMA user_version")
        if version > len(SCHEMA):
            raise HuffkitError(f"{path} was written by a later release: upgrade huffkit")
        for reached, name in enumerate(SCHEMA[version:], version + 1):
            script = Path(__file__).with_name(name).read_text(encoding="utf-8")
            connection.executescript(f"BEGIN; {script} PRAGMA user_version = {reached}; COMMIT")

    def _sql(self, statement: str, *values: Any) -> sqlite3.Cursor:
        values = tuple(readable(each) if isinstance(each, str) else each for each in values)
        return self._connection.execute(statement, values)

    def _insert(self, table: str, *values: Any, verb: str = "INSERT") -> int:
        marks = ", ".join("?" * len(values))
        return self._sql(f"{verb} INTO {table} VALUES ({marks})", *values).lastrowid or 0

    @contextmanager
    def transaction(self) -> Iterator[None]:
        """Make all the changes in a `with` block, or none. Inside another, it is part of that."""
        if self._connection.in_transaction:
            yield
            return
        with _in_plain_words(self.path):
            try:
                self._sql("BEGIN IMMEDIATE")
                yield
                self.commit()
            finally:
                self._connection.rollback()

    def commit(self) -> None:
        """End the transaction now, before its `with` block does."""
        if self._connection.in_transaction:
            self._sql("COMMIT")

    def copy_to(self, path: Path) -> None:
        """Write a copy of the record, without the changes of a transaction that is still open."""
        with closing(sqlite3.connect(self.path)) as source, closing(sqlite3.connect(path)) as copy:
            source.backup(copy)

    @property
    def outside_version(self) -> int:
        """A number that changes whenever another program has changed the record."""
        return self._sql("PRAGMA data_version").fetchone()[0]

    # The run

    @property
    def _run_id(self) -> int | None:
        return self._sql("SELECT max(id) FROM runs").fetchone()[0]

    @property
    def is_empty(self) -> bool:
        return self._run_id is None

    @property
    def run(self) -> Run:
        found = self._sql("SELECT * FROM runs WHERE id = ?", self._run_id).fetchone()
        _, name, parts, seed, limits, started, unused, own = found
        parts, limits, unused, own = map(json.loads, (parts, limits, unused, own))
        started = datetime.fromisoformat(started)
        return Run(name, parts, int(seed), Limits(**limits), started, unused, own)

    @property
    def parts(self) -> dict[str, float]:
        return json.loads(
            *self._sql("SELECT parts FROM runs WHERE id = ?", self._run_id).fetchone()
        )

    def begin_run(self, run: Run) -> None:
        parts, limits = json.dumps(run.parts), json.dumps(asdict(run.limits))
        started, lists = run.started.isoformat(), map(json.dumps, (run.unused, run.own_columns))
        self._insert("runs", None, run.assignment, parts, str(run.seed), limits, started, *lists)
        self._sql("DELETE FROM waiting")

    def questions(self) -> dict[str, Question]:
        """The written parts, in order."""
        query = "SELECT part, text, model FROM questions WHERE run = ? ORDER BY rowid"
        return {part: Question(*rest) for part, *rest in self._sql(query, self._run_id)}

    def set_questions(self, assignment: Assignment) -> None:
        """Add the written parts and their rubrics, or else bring their questions up to date."""
        before, found = self.questions(), questions_of(assignment)
        for part in assignment.written_parts:
            text, model = found[part.name]
            if old := before.get(part.name):  # the master may not be at hand this time
                query = "UPDATE questions SET text = ?, model = ? WHERE run = ? AND part = ?"
                self._sql(query, text or old.text, model or old.model, self._run_id, part.name)
            else:
                self._insert("questions", self._run_id, part.name, text, model)
                for item in part.rubric.items():
                    self.add_item(part.name, *item)

    def rubric(self) -> dict[int, Item]:
        """The rubric items of every part, by id."""
        query = "SELECT id, part, text, points FROM rubric_items WHERE run = ? ORDER BY id"
        return {each[0]: Item(*each) for each in self._sql(query, self._run_id)}

    def add_item(self, part: str, text: str, points: float) -> int:
        return self._insert("rubric_items", None, self._run_id, part, text, points)

    def set_item(self, id: int, item: Item | None) -> None:
        """Change a rubric item for everyone who has it, or with None delete it."""
        self._sql("DELETE FROM rubric_items WHERE id = ?", id)
        if item:
            self._insert("rubric_items", id, self._run_id, item.part, item.text, item.points)

    def set_unused(self, unused: Mapping[str, str]) -> None:
        self._sql("UPDATE runs SET unused = ? WHERE id = ?", json.dumps(unused), self._run_id)

    def set_own_columns(self, own: list[str]) -> None:
        self._sql("UPDATE runs SET own_columns = ? WHERE id = ?", json.dumps(own), self._run_id)

    def waiting(self) -> list[str]:
        """The submissions that were given, and have not been graded yet."""
        return [name for (name,) in self._sql("SELECT name FROM waiting ORDER BY rowid")]

    def add_waiting(self, names: Iterable[str]) -> None:
        for name in names:
            self._insert("waiting", name, verb="INSERT OR IGNORE")

    def remove_waiting(self, names: Iterable[str]) -> None:
        for name in names:
            self._sql("DELETE FROM waiting WHERE name = ?", name)

    # Students, their attempts, and the changes to their marks

    def rows(self) -> list[Row]:
        """Every student's row as it stands, in order of name."""
        with self.transaction():
            query = "SELECT id FROM students WHERE run = ? AND merged_into IS NULL"
            rows = [self.row(key) for (key,) in self._sql(query, self._run_id).fetchall()]
        return sorted(rows, key=lambda row: (row.name.casefold(), row.name))

    def row(self, student: int) -> Row:
        """One student's row: the attempt that counts, with the changes made by hand."""
        attempts = self.attempts(student)
        counted, latest = counted_attempt(attempts), attempts[-1].row
        row = counted.row
        row.key, row.not_counted = student, "" if latest is row else latest.name
        row.attempt, row.digest, row.written = counted.id, counted.digest, [*self.questions()]
        changes = [entry.change for entry in in_force(self.history(student))]
        return with_changes(row, changes, self.parts, self.rubric())

    def add_student(self) -> int:
        return self._insert("students", None, self._run_id, None)

    def merge(self, student: int, into: int) -> None:
        self._sql("UPDATE students SET merged_into = ? WHERE id = ?", into, student)

    def is_name_taken(self, name: str, student: int) -> bool:
        """Whether this is, or has been, the name of another student's row."""
        query = """SELECT 1 FROM attempts JOIN students ON students.id = student
                   WHERE name = ? AND student != ? AND +run = ? AND merged_into IS NULL"""
        return bool(self._sql(query, name, student, self._run_id).fetchall())

    def attempts(self, student: int) -> list[Attempt]:
        """A student's attempts, in the order in which they were first graded."""
        query = "SELECT id, digest, result FROM attempts WHERE student = ? ORDER BY id"
        found = self._sql(query, student)
        return [Attempt(id, digest, row_from_json(json.loads(text))) for id, digest, text in found]

    def save_attempt(self, student: int, row: Row, digest: str = "", id: int | None = None) -> int:
        """Add an attempt, or with `id` give an attempt the result of grading it again."""
        self._sql("DELETE FROM files WHERE attempt = ?", id)
        values = id, student, row.name, digest, now().isoformat(), json.dumps(row_to_json(row))
        return self._insert("attempts", *values, verb="REPLACE")

    def save_files(self, attempt: int, files: Mapping[str, bytes]) -> None:
        for path, data in files.items():
            self._insert("contents", digest := digest_of(data), data, verb="INSERT OR IGNORE")
            self._insert("files", attempt, path, digest)

    def files(self, attempt: int) -> dict[str, bytes]:
        """The files of an attempt as they were marked, by the student's own names for them."""
        query = "SELECT path, data FROM files JOIN contents USING (digest) WHERE attempt = ?"
        return dict(self._sql(query, attempt))

    def add_change(self, student: int, change: Change, source: str) -> int:
        """Add to a student's history, and return the id. `source` says where it was made."""
        values = change.heading, change.value, change.problem, source, now().isoformat()
        about = change.about
        if about is None:
            about = self.row(student).version_of(change.heading)
        return self._insert("changes", None, student, *values, change.kind, about)

    def history(self, student: int) -> list[Entry]:
        query = """SELECT id, source, made, heading, value, problem, kind, about FROM changes
                   WHERE student = ? ORDER BY id"""
        return [
            Entry(id, Change(*change), source, datetime.fromisoformat(made))
            for id, source, made, *change in self._sql(query, student)
        ]

    # What has been done at the desk

    def add_step(self, step: Step, can_undo: bool = True) -> None:
        self._insert("steps", None, self._run_id, json.dumps(step), can_undo, False)

    def step_to_undo(self) -> tuple[int, Step] | None:
        """The last step that can be undone, after its id."""
        query = "SELECT id, step FROM steps WHERE run = ? AND can_undo = 1 ORDER BY id DESC LIMIT 1"
        if not (found := self._sql(query, self._run_id).fetchone()):
            return None
        what, page, changes, item, before = json.loads(found[1])
        return found[0], Step(what, page, changes, item, before and Item(*before))

    def set_undone(self, step: int) -> None:
        self._sql("UPDATE steps SET can_undo = 0 WHERE id = ?", step)

    def unwritten_step(self) -> int:
        """The id of the last step if the sheets and pages do not show it yet, and otherwise 0."""
        query = "SELECT id, is_written FROM steps ORDER BY id DESC LIMIT 1"
        id, is_written = self._sql(query).fetchone() or (0, True)
        return 0 if is_written else id

    def set_written(self, step: int) -> None:
        self._sql("UPDATE steps SET is_written = 1 WHERE id = ?", step)

    # What has been written from the record

    def editions(self) -> Iterator[Edition]:
        """What grades.csv has held in any run, the latest first."""
        found = self._sql("SELECT edition FROM editions ORDER BY id DESC").fetchall()
        return (_edition(text) for (text,) in found)

    def last_edition(self, file: str) -> Edition | None:
        """What a file held when it was last written or read, if that was in this run."""
        query = "SELECT edition FROM editions WHERE run = ? AND file = ? ORDER BY id DESC LIMIT 1"
        found = self._sql(query, self._run_id, file).fetchone()
        return _edition(*found) if found else None

    def add_edition(self, file: str, edition: Edition) -> None:
        if edition != self.last_edition(file):
            self._insert("editions", None, self._run_id, file, json.dumps(edition))

    def outputs(self) -> dict[str, str]:
        """The digest of each file that huffkit has written, by its path in the folder."""
        return dict(self._sql("SELECT name, digest FROM outputs"))

    def set_outputs(self, digests: Mapping[str, str]) -> None:
        self._sql("DELETE FROM outputs")
        for name, digest in digests.items():
            self._insert("outputs", name, digest)

    def export(self) -> Export | None:
        """The sheet from the LMS that was last given in this run."""
        found = self._sql("SELECT * FROM exports WHERE run = ?", self._run_id).fetchone()
        if not found:
            return None
        _, name, data, saved, options = found
        return Export(name, data, datetime.fromisoformat(saved), json.loads(options))

    def set_export(self, export: Export) -> None:
        values = export.name, export.data, export.saved.isoformat(), json.dumps(export.options)
        self._insert("exports", self._run_id, *values, verb="REPLACE")

    def uploaded(self, assignment: str) -> dict[str, list[str]]:
        """The marks that huffkit has put in each cell of an upload, in any run."""
        found = self._sql("SELECT cell, marks FROM uploads WHERE assignment = ?", assignment)
        return {cell: json.loads(marks) for cell, marks in found}

    def set_uploaded(self, assignment: str, cells: Mapping[str, list[str]]) -> None:
        before, time = self.uploaded(assignment), now().isoformat()
        for cell, marks in cells.items():
            if marks != before.get(cell):
                self._insert("uploads", assignment, cell, json.dumps(marks), time, verb="REPLACE")


def _edition(text: str) -> Edition:
    own_columns, lines = json.loads(text)
    return Edition(own_columns, {name: Line(*line) for name, line in lines.items()})
