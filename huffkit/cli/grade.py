"""`huffkit grade`: mark a class."""

from __future__ import annotations

import signal
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from huffkit.text import counted, printable

if TYPE_CHECKING:
    from huffkit.course.grading.collect.students import Download
    from huffkit.course.grading.report.rows import Row
    from huffkit.course.grading.run.runner import Settings
    from huffkit.course.grading.whole_class import Outcome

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
@click.option("--overwrite", is_flag=True, help="Also replace marks that were given in the LMS.")
@click.option(
    "--update",
    is_flag=True,
    help="Take your changes to grades.csv, and add any submissions to the marks in --out.",
)
@click.option("--extra-credit", is_flag=True, help="Accept marks that you set above the maximum.")
@click.option(
    "--older-copy/--current-copy",
    "is_older_copy",
    default=None,
    help="Say which grades.csv is, if --update cannot tell.",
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
def command(assignment: str, **options: Any) -> None:
    """Mark a class: an LMS's download, or notebooks, modules, zips and folders.

    It writes grades.csv, students.csv, summary.html and a feedback page for each student. Their
    code runs with your permissions: this is not a security sandbox.
    """
    from huffkit.course import load_assignment
    from huffkit.course.grading.whole_class import Request, grade_class

    request = Request(**options)
    if not (request.paths or request.update):
        raise click.UsageError("Missing argument 'PATH...'.")
    if request.overwrite and not request.gradebook:
        raise click.UsageError("--overwrite needs --gradebook.")
    with _ended_as_by_ctrl_c(), _Progress() as progress:
        outcome = grade_class(load_assignment(assignment), request, progress.start, progress.add)
    _conclude(outcome, request.out)


@contextmanager
def _ended_as_by_ctrl_c() -> Iterator[None]:
    """Take `kill`, or the closing of the terminal, for Ctrl-C. Under `nohup` the run goes on."""
    known = (getattr(signal, name, None) for name in ("SIGTERM", "SIGHUP", "SIGBREAK"))
    numbers = [each for each in known if each and signal.getsignal(each) != signal.SIG_IGN]

    def interrupt(*details: Any) -> None:
        for number in numbers:  # a terminal that closes may send a second, while we clean up
            signal.signal(number, signal.SIG_IGN)
        raise KeyboardInterrupt

    with ExitStack() as restore:
        for number in numbers:
            restore.callback(signal.signal, number, signal.signal(number, interrupt))
        yield


class _Progress(ExitStack):
    """A terminal gets a progress bar, and a log a line for each submission."""

    def start(self, download: Download, settings: Settings) -> None:
        from tqdm import tqdm

        from huffkit.course.grading.collect.students import describe_layouts

        self._done, self._total = 0, (total := len(download.submissions))
        if total:
            _say(f"Found {describe_layouts([each.student for each in download.submissions])}.")
            _say(_course_followed(settings.assignment.points))
            for doubt in download.doubts:
                _say(doubt)
            _say(f"Grading {total} for {settings.assignment.name}, with --seed {settings.seed}.")
        bar = tqdm(total=total, unit=" students", disable=None if total else True)
        self._bar = self.enter_context(bar)

    def add(self, row: Row) -> None:
        self._done += 1
        verdict = "ungraded" if row.score is None else f"{row.score:g}/{row.grade.max_score:g}"
        verdict += " so far" if row.score is not None and row.grade.written else ""
        with suppress(OSError):  # the terminal has been closed
            self._bar.update()
            if not sys.stderr.isatty():
                line = f"[{self._done}/{self._total}] {printable(row.name)}: {verdict}"
                click.echo(line, err=True)


def _conclude(outcome: Outcome, folder: Path) -> None:
    """Say what needs a person, and where everything is."""
    from huffkit.course.grading.report.marks_folder import (
        CHANGED_ZIP,
        FEEDBACK_ZIP,
        GRADES,
        SUMMARY,
        WRITTEN,
    )

    written, graded = outcome.written, set(outcome.graded)
    path = {name: folder / written.renamed.get(name, name) for name in written.files}
    for heading, items in outcome.remarks.items():
        _list(heading, items)
    for name, stand_in in written.renamed.items():
        _say(f"{folder / name} is open in another program, and is out of date. Use {stand_in}.")
    if outcome.was_interrupted:
        done = f"{len(graded)} of {len(outcome.download.submissions)}"
        raise click.ClickException(f"interrupted; {folder} holds the {done} that were done")

    for row in written.rows:
        for concern in row.concerns if row.key in graded or row.held or row.outdated else []:
            _say(f"{row.name}: {concern}")
    _list(
        "Several attempts, of which the latest counts",
        [row.student.name for row in written.rows if row.key in graded and row.attempts > 1],
    )
    _list(
        "Similar answers, side by side in the summary",
        [row.student.name for row in written.rows if row.is_similar],
    )
    if unused := outcome.download.unused:
        _say(f"{counted(len(unused), 'file')} not used; the summary lists them.")
    _list("Not yet graded, from an interrupted run", written.waiting)
    if sheet := written.sheet:
        for heading, students in sheet.remarks.items():
            _list(heading, students)
        book, marks = sheet.gradebook, counted(sheet.marks, "mark")
        column = f'"{book.column.title}", out of {book.column.points:g}'
        _say(f"Import {path[sheet.file_name]} into {book.lms}: {marks} in {column}.")
    if FEEDBACK_ZIP in path:
        rest = f", or {path[CHANGED_ZIP]} for only what changed last" if CHANGED_ZIP in path else ""
        _say(f"Upload {path[FEEDBACK_ZIP]} to return the feedback{rest}.")
    for note in written.notes:
        _say(note)
    statuses = [row.status for row in written.rows]
    if unmarked := statuses.count("unmarked"):
        _say(
            f"Not uploaded until a person marks the written parts: {counted(unmarked, 'student')}. "
            f"Mark them with `huffkit review {folder}`. Or read {path[WRITTEN]}, type the points "
            f"in {path[GRADES]}, and give --update."
        )
    held = f", {statuses.count('held')} held back" if "held" in statuses else ""
    held += f", {unmarked} unmarked" if unmarked else ""
    _say(
        f"{statuses.count('graded')} graded, {statuses.count('ungraded')} ungraded{held}. "
        f"See {path[GRADES]} and {path[SUMMARY]}."
    )


def _list(heading: str, items: list[str]) -> None:
    if len(items) > MOST_LISTED:
        items = [*items[:MOST_LISTED], f"and {len(items) - MOST_LISTED} more"]
    if items:
        _say(f"{heading}: {'; '.join(items)}.")


def _say(line: str) -> None:
    click.echo(printable(line))


def _course_followed(points: float) -> str:
    from huffkit.course.course_file import find_course_file

    if path := find_course_file():
        return f"Marks are out of {points:g}, following {path}."
    return f"Marks are out of {points:g}. There is no course.toml here or above."
