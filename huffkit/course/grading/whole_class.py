"""Mark a class into a folder, or bring that folder up to date. This is `huffkit grade`."""

from collections.abc import Callable, Sequence
from contextlib import closing, nullcontext, suppress
from dataclasses import dataclass, field
from pathlib import Path

from huffkit.course.checking.assignment import Assignment
from huffkit.course.checking.cases import new_seed
from huffkit.course.grading.collect.download import collect
from huffkit.course.grading.collect.handout import Handout
from huffkit.course.grading.collect.other_points import doubts_about_points
from huffkit.course.grading.collect.students import Download
from huffkit.course.grading.collect.uploads import readable
from huffkit.course.grading.pipeline import Grader, cores
from huffkit.course.grading.report.attempts import add_attempt
from huffkit.course.grading.report.edits import allow_extra_credit
from huffkit.course.grading.report.exports import (
    gradebook_of,
    load_export,
    note_of_age,
    with_options,
)
from huffkit.course.grading.report.marks_folder import RUN, is_output, open_marks, saved_elsewhere
from huffkit.course.grading.report.migration import migrate
from huffkit.course.grading.report.outputs import OutputWriter, Written
from huffkit.course.grading.report.record import RECORD, Export, Record, Run, now
from huffkit.course.grading.report.replacing import rows_replaced
from huffkit.course.grading.report.rows import Remarks, Row
from huffkit.course.grading.run.job import Limits
from huffkit.course.grading.run.runner import Settings
from huffkit.errors import HuffkitError

MIGRATED = "From now on only grades.csv is read for your changes, and the marks are kept in"
ELSEWHERE = "Not read (if you changed marks there, save that as CSV over grades.csv, and update)"
LEFT_BEHIND = "Without --update, your marks and comments stay with the earlier results"
HOW_TO_GO_ON = "No mark is lost. Once that is put right, give the command again with --update"
GROWTH = 4  # during a run, the files are written each time that the class is this many times larger


@dataclass(frozen=True)
class Request:
    """What the marker asks for. Each field is an option of the command."""

    paths: Sequence[Path]
    out: Path
    update: bool = False
    students: Sequence[Path] = ()
    classes: Sequence[Path] = ()
    gradebook: Path | None = None
    column: str | None = None
    out_of: float | None = None
    matches: Sequence[str] = ()
    overwrite: bool = False
    extra_credit: bool = False
    is_older_copy: bool | None = None
    seed: int | None = None
    jobs: int | None = None
    time_limit: float | None = None
    memory_limit: int | None = None


@dataclass
class Outcome:
    """What a run has done."""

    download: Download
    remarks: Remarks
    written: Written = field(init=False)
    graded: list[int] = field(default_factory=list)  # the `key` of each row that it graded
    was_interrupted: bool = False


def grade_class(
    assignment: Assignment,
    request: Request,
    on_start: Callable[[Download, Settings], None] = lambda download, settings: None,
    on_row: Callable[[Row], None] = lambda row: None,
) -> Outcome:
    """Grade the submissions into the folder's record, and write the other files from that.

    Whatever can be refused is read before anything is graded. Ctrl-C ends the run in good order.
    """
    out = request.out
    if request.update and not ((out / RECORD).is_file() or (out / RUN).is_file()):
        raise HuffkitError(f"there is nothing to update: {out} has no {RECORD}")
    given = load_export(request.gradebook) if request.gradebook else None
    if not request.update:  # a refusal must leave no new folder
        export, download = _export(assignment, request, given), _download(assignment, request, [])
    with open_marks(out) as record:
        if request.update:
            grader, writer, download, earlier = _resume(assignment, request, record, given)
        else:
            grader, writer = _begin(assignment, request, record, export, download)
            earlier = [[] for _ in download.submissions]
        outcome = Outcome(download, writer.remarks)
        try:
            on_start(download, grader.settings)
            _grade(grader, writer, earlier, request, outcome, on_row)
            outcome.written = writer.write(grader.compare)
        except KeyboardInterrupt:
            outcome.was_interrupted, outcome.written = True, writer.write(grader.compare)
        except HuffkitError as error:
            raise HuffkitError(f"{error}. {HOW_TO_GO_ON}") from None
    return outcome


def _download(assignment: Assignment, request: Request, rows: list[Row]) -> Download:
    if not request.paths:
        return Download([], {})
    known = {row.student.name for row in rows}
    download = collect(
        request.paths, Handout(assignment), is_output, known, request.students, request.classes
    )
    download.doubts.extend(doubts_about_points(download.submissions, assignment))
    return download


def _export(
    assignment: Assignment, request: Request, given: Export | None, last: Export | None = None
) -> Export | None:
    """The sheet to fill in, if there is one. A sheet or an option that is given must be usable."""
    options = request.column, request.out_of, request.matches
    if not (given or any(options)):
        return last
    if not (export := given or last):
        raise HuffkitError("each of --out-of, --match and --column needs --gradebook")
    export = with_options(export, assignment, last, *options)
    gradebook_of(export, assignment)
    return export


def _begin(
    assignment: Assignment,
    request: Request,
    record: Record,
    export: Export | None,
    download: Download,
) -> tuple[Grader, OutputWriter]:
    """Begin a new run. The earlier results go to earlier/N, and what they uploaded stays known."""
    seed = new_seed() if request.seed is None else request.seed
    limits = Limits(request.time_limit or Limits.seconds, request.memory_limit or Limits.megabytes)
    grader = Grader(Settings(assignment, seed, limits))
    writer = OutputWriter(request.out, record, assignment)
    had_record = not record.is_empty
    with record.transaction():
        with suppress(HuffkitError):  # earlier results that cannot be read are moved all the same
            if not had_record and (request.out / RUN).is_file():
                migrate(request.out, record, assignment)
            OutputWriter(request.out, record, assignment, is_older_copy=True).take_edits()
        if not record.is_empty:
            writer.remarks[LEFT_BEHIND] = [
                row.name for row in record.rows() if row.has_work_by_hand
            ]
        record.begin_run(Run(assignment.name, assignment.columns, seed, limits, now()))
        _enter(writer, request, export, download)
        writer.disown_files()
        writer.write(keeps_record=had_record)
    return grader, writer


def _resume(
    assignment: Assignment, request: Request, record: Record, given: Export | None
) -> tuple[Grader, OutputWriter, Download, list[list[Row]]]:
    """Go on with the last run. Also return the earlier rows of each submission's student."""
    is_migrated = record.is_empty
    with record.transaction() if is_migrated else nullcontext():  # a refusal undoes the migration
        if is_migrated:
            migrate(request.out, record, assignment)
        run = record.run
        _refuse_other_settings(assignment, request, run)
        grader = Grader(Settings(assignment, run.seed, run.limits))
        writer = OutputWriter(request.out, record, assignment, request.is_older_copy)
        writer.remarks[ELSEWHERE] = saved_elsewhere(request.out)
        export = _export(assignment, request, given, record.export())
        download = _download(assignment, request, record.rows())
        with record.transaction():
            writer.take_edits()
            if request.extra_credit:
                allow_extra_credit(record)
            _enter(writer, request, export, download)
            if is_migrated:
                writer.disown_files()
                writer.remarks[MIGRATED].append(RECORD)
            earlier = rows_replaced(download.submissions, record.rows(), writer.gradebook)
    return grader, writer, download, earlier


def _refuse_other_settings(assignment: Assignment, request: Request, run: Run) -> None:
    """An update must treat its students as the others were treated."""
    if run.assignment != assignment.name:
        raise HuffkitError(f"{request.out} holds marks for {run.assignment}, not {assignment.name}")
    if [*run.parts.items()] != [*assignment.columns.items()]:
        raise HuffkitError(
            f"the parts or points of {assignment.name} have changed since {request.out} was "
            "marked. Change them back, or grade the whole class again without --update. Marks "
            "that you gave by hand are then kept in earlier/, and are not carried over"
        )
    for option, new, old in (
        ("--seed", request.seed, run.seed),
        ("--time-limit", request.time_limit, run.limits.seconds),
        ("--memory-limit", request.memory_limit, run.limits.megabytes),
    ):
        if new not in (None, old):
            raise HuffkitError(f"--update keeps the earlier run's {option} {old}")


def _enter(
    writer: OutputWriter, request: Request, export: Export | None, download: Download
) -> None:
    """Put what was given into the record, before any of it is graded."""
    record, submissions = writer.record, download.submissions
    record.set_questions(writer.assignment)
    record.remove_waiting(each.name_of(file) for each in submissions for file in each.uploads)
    record.add_waiting(each.name for each in submissions)
    unused = {readable(str(place)): why for place, why in download.unused.items()}
    record.set_unused(record.run.unused | unused)
    if export:
        record.set_export(export)
        try:
            writer.gradebook = gradebook_of(export, writer.assignment)
        except HuffkitError as error:  # the sheet is an earlier release's
            writer.notes.append(f"There is no upload, because {error}.")
        else:
            writer.overwrite = request.overwrite
            writer.notes += [] if request.gradebook else [note_of_age(export)]


def _grade(
    grader: Grader,
    writer: OutputWriter,
    earlier: list[list[Row]],
    request: Request,
    outcome: Outcome,
    on_row: Callable[[Row], None],
) -> None:
    """Grade the download. Each student's mark is in the record as soon as it is known."""
    submissions, size = outcome.download.submissions, len(writer.record.rows())
    rows_of = {each.name: rows for each, rows in zip(submissions, earlier, strict=True)}
    next_size = max(1, GROWTH * size)
    with closing(grader.grade_all(submissions, request.jobs or cores())) as graded:
        for submission, row in graded:
            old, is_alone = rows_of[submission.name], len(submissions) == 1
            key, remarks = add_attempt(writer.record, submission, row, old, is_alone)
            outcome.graded.append(key)
            if request.update:
                writer.note(remarks)
            on_row(row)
            size += not old
            if size >= next_size and len(outcome.graded) < len(submissions):
                next_size *= GROWTH
                with suppress(HuffkitError):  # if its cause lasts, the last write reports it
                    writer.write()
