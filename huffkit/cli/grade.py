"""`huffkit grade`: mark a class."""

from __future__ import annotations

import secrets
import signal
import sys
from contextlib import closing
from pathlib import Path
from typing import TYPE_CHECKING

import click

from huffkit.text import counted, printable

if TYPE_CHECKING:
    from huffkit.course.grading.pipeline import Grader
    from huffkit.course.grading.report.earlier_run import EarlierRun
    from huffkit.course.grading.report.marks_folder import MarksFolder

MOST_LISTED = 10  # in the terminal, under one heading; the summary lists all
PATH = click.Path(path_type=Path)


@click.command()
@click.argument("assignment")
@click.argument("paths", nargs=-1, metavar="PATH...", type=PATH)
@click.option("--out", required=True, metavar="DIR", type=PATH, help="Where to write.")
@click.option(
    "--student",
    "students",
    multiple=True,
    type=PATH,
    help="Say that this folder or zip is one student's. May be repeated.",
)
@click.option(
    "--class",
    "classes",
    multiple=True,
    type=PATH,
    help="Say that each thing in this folder or zip is a student's. May be repeated.",
)
@click.option(
    "--gradebook",
    metavar="SHEET",
    type=PATH,
    help="Fill in this sheet from Canvas, Moodle, Blackboard or Brightspace, for upload.",
)
@click.option("--column", metavar="NAME", help="The sheet's column. By default, the assignment's.")
@click.option(
    "--out-of",
    type=click.FloatRange(min=0, min_open=True),
    metavar="N",
    help="Say that the column holds numbers from 0 to N, if the sheet does not show that.",
)
@click.option(
    "--match",
    "matches",
    multiple=True,
    metavar="NAME=LOGIN",
    help="Say who in the sheet a student of the download is. May be repeated.",
)
@click.option(
    "--update",
    is_flag=True,
    help="Keep the rows in --out, and add or replace these with its seed and limits.",
)
@click.option("--seed", type=int, metavar="N", help="Draws the inputs. By default, a new one.")
@click.option(
    "--jobs",
    type=click.IntRange(min=1),
    metavar="N",
    help="Submissions at a time. By default, one for each core.",
)
@click.option(
    "--time-limit",
    type=click.FloatRange(min=0, min_open=True),
    metavar="SECONDS",
    help="For each top-level statement, and for each part's checks. By default, 10.",
)
@click.option(
    "--memory-limit",
    type=click.IntRange(min=100),
    metavar="MB",
    help="For each submission. By default, 1000.",
)
def command(
    assignment: str,
    paths: tuple[Path, ...],
    out: Path,
    students: tuple[Path, ...],
    classes: tuple[Path, ...],
    gradebook: Path | None,
    column: str | None,
    out_of: float | None,
    matches: tuple[str, ...],
    update: bool,
    seed: int | None,
    jobs: int | None,
    time_limit: float | None,
    memory_limit: int | None,
) -> None:
    """Mark a class: an LMS's download, or notebooks, modules, zips and folders.

    It writes grades.csv, students.csv, summary.html and a feedback page for each student. Their
    code runs with your permissions: this is not a security sandbox.
    """
    from huffkit.course import load_assignment
    from huffkit.course.grading.collect.download import collect
    from huffkit.course.grading.collect.students import Download, describe_layouts
    from huffkit.course.grading.pipeline import Grader, cores
    from huffkit.course.grading.report.earlier_run import read_earlier_run
    from huffkit.course.grading.report.gradebook import read_gradebook
    from huffkit.course.grading.report.marks_folder import MarksFolder, is_output
    from huffkit.course.grading.run.runner import Settings
    from huffkit.course.grading.run.supervisor import Limits

    if not (paths or update):
        raise click.UsageError("Missing argument 'PATH...'.")
    if (column or out_of or matches) and not gradebook:
        raise click.UsageError("Each of --out-of, --match and --column needs --gradebook.")
    # Everything that can be refused is read before anything is graded or written.
    found = load_assignment(assignment)
    sheet = read_gradebook(gradebook, found, column, out_of, matches) if gradebook else None
    if earlier := read_earlier_run(out, found) if update else None:
        _refuse_other_settings(earlier, seed, time_limit, memory_limit)
        settings = Settings(found, earlier.seed, earlier.limits)
    else:
        limits = Limits(time_limit or Limits.seconds, memory_limit or Limits.megabytes)
        settings = Settings(found, 1 + secrets.randbelow(10**9) if seed is None else seed, limits)
    grader, known = Grader(settings), {row.student.name for row in earlier.rows} if earlier else ()
    download = (
        collect(paths, grader.handout, is_output, known, students, classes)
        if paths
        else Download([], {})
    )
    marks = MarksFolder(out, settings, download, earlier, sheet)

    if shelf := marks.open():
        _say(f"{'Copied' if update else 'Moved'} the earlier results to {shelf}.")
    if paths:
        _say(f"Found {describe_layouts([each.student for each in download.submissions])}.")
        for doubt in download.doubts:
            _say(doubt)
        _say(f"Grading {len(download.submissions)} for {found.name}, with --seed {settings.seed}.")
    on_terminate = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        _grade_all(grader, marks, jobs or cores())
        marks.finish(grader.compare(marks.rows))
    except KeyboardInterrupt:
        done = f"{sum(not row.is_kept for row in marks.rows)} of {len(download.submissions)}"
        raise click.ClickException(f"interrupted; {out} holds the {done} that were done") from None
    finally:
        signal.signal(signal.SIGTERM, on_terminate)
        marks.save()
        for name, stand_in in marks.renamed.items():
            _say(f"{out / name} is open in another program, and is out of date. Use {stand_in}.")
    _conclude(marks, update)


def _refuse_other_settings(earlier: EarlierRun, *given: float | None) -> None:
    """An update must treat its students as the others were treated."""
    recorded = earlier.seed, earlier.limits.seconds, earlier.limits.megabytes
    options = "--seed", "--time-limit", "--memory-limit"
    for option, new, old in zip(options, given, recorded, strict=True):
        if new not in (None, old):
            raise click.ClickException(f"--update keeps the earlier run's {option} {old}")


def _grade_all(grader: Grader, marks: MarksFolder, jobs: int) -> None:
    """Grade the download. A terminal gets a progress bar, and a log a line for each submission."""
    from tqdm import tqdm

    submissions = marks.download.submissions
    rows, total = grader.grade_all(submissions, jobs), len(submissions)
    with closing(rows), tqdm(total=total, unit=" students", disable=None if total else True) as bar:
        for done, (submission, row) in enumerate(rows, 1):
            marks.add(submission, row)
            bar.update()
            if not sys.stderr.isatty():
                verdict = (
                    "ungraded" if row.score is None else f"{row.score:g}/{row.grade.max_score:g}"
                )
                click.echo(f"[{done}/{total}] {printable(row.name)}: {verdict}", err=True)


def _conclude(marks: MarksFolder, is_update: bool) -> None:
    """Say what needs a person, and where everything is."""
    from huffkit.course.grading.report.marks_folder import FEEDBACK_ZIP, GRADES, SUMMARY

    new = [row for row in marks.rows if not row.is_kept]
    for row in new:
        for concern in row.concerns:
            _say(f"{row.name}: {concern}")
    _list(
        "Several attempts, of which the latest counts",
        [row.student.name for row in new if row.attempts > 1],
    )
    _list(
        "Similar answers, side by side in the summary",
        [row.student.name for row in marks.rows if row.is_similar],
    )
    if unused := marks.download.unused:
        _say(f"{counted(len(unused), 'file')} not used; the summary lists them.")
    if is_update:
        _list("Rows replaced", marks.replaced)
        _list("Scores that you had changed, replaced with their rows", marks.edits_dropped)
        _list("Rows added", marks.added)
        _list("Not yet graded, from an interrupted run", marks.waiting)
    if sheet := marks.sheet:
        for heading, students in sheet.remarks.items():
            _list(heading, students)
        book, path = sheet.gradebook, marks.path_of(sheet.file_name)
        column = f'"{book.column.title}", out of {book.column.points:g}'
        _say(f"Import {path} into {book.lms}: {counted(sheet.marks, 'mark')} in {column}.")
    if marks.has_feedback_zip:
        _say(f"Upload {marks.path_of(FEEDBACK_ZIP)} to return the feedback.")
    ungraded = sum(row.score is None for row in marks.rows)
    _say(
        f"{len(marks.rows) - ungraded} graded, {ungraded} ungraded. "
        f"See {marks.path_of(GRADES)} and {marks.path_of(SUMMARY)}."
    )


def _list(heading: str, items: list[str]) -> None:
    if len(items) > MOST_LISTED:
        items = [*items[:MOST_LISTED], f"and {len(items) - MOST_LISTED} more"]
    if items:
        _say(f"{heading}: {'; '.join(items)}.")


def _say(line: str) -> None:
    click.echo(printable(line))
