"""Run the programs of one submission, and give it the grade of the best."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from math import inf
from pathlib import Path

from huffkit.course.checking.marking import Result
from huffkit.course.grading.read.answers import Work
from huffkit.course.grading.read.program import Program
from huffkit.course.grading.run import causes
from huffkit.course.grading.run.job import MOST_OUTPUT
from huffkit.course.grading.run.private import path_hider
from huffkit.course.grading.run.runner import Record, Settings, SubmissionRunner, data_folder
from huffkit.course.grading.run.scratch import DiskFull, new_scratch_folder, unpack
from huffkit.errors import HuffkitError

MOST_NOTES = 12
MOST_LISTED = 3


@dataclass
class Grade:
    """The result for a submission. If it could not be graded, it has a `reason` and no `parts`."""

    submission: str
    max_score: float
    parts: list[Result] = field(default_factory=list)
    reason: str = ""
    file: str = ""  # the one that was graded, by its path within the submission
    notes: list[str] = field(default_factory=list)  # on what went wrong outside the checks
    doubts: list[str] = field(default_factory=list)  # what a person should look at
    output: str = ""  # the beginning of what the file printed
    flags: list[str] = field(default_factory=list)  # a word for each kind of doubt
    # The answer to each written part: "" if it is blank, and None if it was not found.
    # These parts count in `max_score`, and not in `score`.
    written: dict[str, str | None] = field(default_factory=dict)
    # For each part that failed a check, the names of those "checks" and of its "hints".
    failures: dict[str, dict[str, list[str]]] = field(default_factory=dict)
    # For each answer, how many statements had been run when it earned its mark.
    marked_after: dict[str, int] = field(default_factory=dict)

    def add_doubt(self, flag: str, sentence: str) -> None:
        """Record something that a person should look at."""
        if sentence not in self.doubts and len(self.doubts) < MOST_NOTES:
            self.doubts.append(sentence)
        if flag not in self.flags:
            self.flags.append(flag)

    @property
    def status(self) -> str:
        """`graded` or `ungraded`."""
        return "ungraded" if self.reason else "graded"

    @property
    def score(self) -> float | None:
        """The total of the parts' points, or None if the submission is ungraded."""
        return None if self.reason else round(sum(part["points"] for part in self.parts), 2)

    @property
    def passes_all(self) -> bool:
        """Whether every part that has checks earned all its points."""
        return self.score == round(sum(part["max_points"] for part in self.parts), 2)


def grade_work(work: Work, settings: Settings) -> Grade:
    """Grade the file that answers the assignment. If several do, the best counts.

    Raises `DiskFull` if the scratch folder did not take the student's files.
    """
    with new_scratch_folder() as scratch:
        grade = _grade_in(Path(scratch), work, settings)
    grade.written = work.written_answers(grade.file)
    checks = [file.parent for file in [settings.assignment.file] if file]
    handed_in = sorted(file.place.parent for file in work.files)[:1]
    return _with_texts(grade, path_hider(scratch, data_folder(), *checks, *handed_in))


def _with_texts(grade: Grade, change: Callable[[str], str]) -> Grade:
    """The grade, with this change made to each text that a student may be shown."""
    return replace(
        grade,
        parts=[Result(**{**part, "feedback": change(part["feedback"])}) for part in grade.parts],
        reason=change(grade.reason),
        notes=list(map(change, grade.notes)),
        doubts=list(map(change, grade.doubts)),
        output=change(grade.output),
    )


def _grade_in(scratch: Path, work: Work, settings: Settings) -> Grade:
    if not work.programs:
        return _ungraded(work, settings, work.problems)
    best = _best_grade(scratch, work, settings)
    if work.problems and best.score == 0:  # the answers may be in the file that could not be read
        return _ungraded(work, settings, work.problems)
    for problem in work.problems:
        best.add_doubt("unreadable-file", f"{problem}.")
    if best.file and len(work.drafts) > 1:
        others = _first_few([path for path in work.drafts if path != best.file])
        best.add_doubt("drafts", f"{best.file} was graded, but there are answers in {others} too.")
    return best


def _ungraded(work: Work, settings: Settings, reasons: list[str]) -> Grade:
    reason = _first_few(reasons, "; ") or f"{work.name} holds no files"
    return Grade(work.name, settings.assignment.points, reason=reason)


def _best_grade(scratch: Path, work: Work, settings: Settings) -> Grade:
    """Run the programs in turn, until one has full marks or none is left.

    Short of full marks, one that could not be graded may be the best, so then there is no score.
    """
    grades = []
    for number, program in enumerate(work.programs):
        try:
            unpack(work.files, (folder := scratch / str(number)) / "work")
            record = SubmissionRunner(program, folder, settings).run()
            grades.append(_grade_from(record, program, work, settings))
        except DiskFull:
            raise
        except HuffkitError as error:
            grades.append(_ungraded(work, settings, [f"{program.upload.path.name}: {error}"]))
        if grades[-1].passes_all:
            return grades[-1]
    return max(grades, key=lambda grade: inf if grade.score is None else grade.score)


def _grade_from(record: Record, program: Program, work: Work, settings: Settings) -> Grade:
    notes = list(dict.fromkeys(record.notes))
    if len(notes) > MOST_NOTES:  # keep the last few, which say if the worker was stopped
        notes[MOST_NOTES - 4 : -3] = [f"({len(notes) - MOST_NOTES + 1} more are not shown.)"]
    output = record.output[:MOST_OUTPUT].decode(errors="replace").replace("\r\n", "\n")
    if len(record.output) > MOST_OUTPUT:
        output += "\n(The rest is not shown.)"
    file, parts = str(program.upload.path), settings.assignment.parts
    grade = Grade(work.name, settings.assignment.points, file=file, notes=notes, output=output)
    grade.parts = [causes.explained(part, program, record) for part in parts]
    grade.failures = {part: names for part, names in record.failures.items() if names.get("checks")}
    grade.marked_after = {part.answer: record.marked_after[part.name] for part in parts}
    for doubt in [*program.doubts, *causes.doubts(parts, program, record)]:
        grade.add_doubt(*doubt)
    errors = [*record.failed.values(), *(each for of in record.raised.values() for each in of)]
    if not grade.passes_all and any(error.is_disk_full for error in errors):
        raise DiskFull(f"{work.name} could not write a file of its own")
    return grade


def _first_few(items: list[str], separator: str = ", ") -> str:
    """The first items joined, and a count of any others."""
    if len(items) > MOST_LISTED:
        items = [*items[:MOST_LISTED], f"and {len(items) - MOST_LISTED} more"]
    return separator.join(items)
