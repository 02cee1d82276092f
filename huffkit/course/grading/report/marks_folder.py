"""The output folder. Its marks are saved as they come in, so an interrupted run loses little."""

import json
import re
import shutil
from contextlib import suppress
from dataclasses import asdict, replace
from datetime import datetime
from importlib.metadata import version
from itertools import count
from pathlib import Path

from huffkit.course.grading.collect.students import PLAIN, Download, Submission
from huffkit.course.grading.collect.uploads import readable
from huffkit.course.grading.report import pages
from huffkit.course.grading.report.earlier_run import GRADES, RECORD, RESULTS, EarlierRun
from huffkit.course.grading.report.feedback_zip import feedback_zip
from huffkit.course.grading.report.gradebook import Gradebook
from huffkit.course.grading.report.replacing import rows_replaced
from huffkit.course.grading.report.rows import Row
from huffkit.course.grading.report.similarity import Likeness
from huffkit.course.grading.report.spreadsheet import grades_csv, number, students_csv
from huffkit.course.grading.report.upload import FilledSheet, fill_in
from huffkit.course.grading.run.runner import Settings
from huffkit.course.grading.run.scratch import portable_name
from huffkit.disk import rename, write_bytes
from huffkit.errors import HuffkitError

STUDENTS, SUMMARY = "students.csv", "summary.html"
FEEDBACK, FEEDBACK_ZIP = "feedback", "feedback.zip"
OUTPUTS = (GRADES, STUDENTS, SUMMARY, RECORD, RESULTS, FEEDBACK, FEEDBACK_ZIP)
EARLIER = "earlier"


def is_output(path: Path) -> bool:
    """Whether some run of grading wrote this, so that it is no submission."""
    if not (_is_output_name(path.name) or path.name == EARLIER):
        return False
    return (path.parent / RECORD).is_file() and (path.parent / FEEDBACK).is_dir()


def _is_output_name(name: str) -> bool:
    plain = re.sub(r"-new\d*(?=\.)", "", name)
    return plain in OUTPUTS or bool(re.fullmatch(r"upload\.(csv|tsv|txt|xls)", plain, re.I))


class MarksFolder:
    """The results of one run as they come in, on top of the earlier run's if it is an update."""

    def __init__(
        self,
        folder: Path,
        settings: Settings,
        download: Download,
        earlier: EarlierRun | None,
        gradebook: Gradebook | None,
    ) -> None:
        self.folder, self.settings, self.download = folder, settings, download
        self.renamed: dict[str, str] = {}  # what was written in place of each locked file
        self.replaced: list[str] = []  # the earlier rows that have gone
        self.added: list[str] = []  # the new rows that replace none
        self.edits_dropped: list[str] = []  # the replaced rows whose scores were changed by hand
        self.likenesses: list[Likeness] = []
        self.sheet: FilledSheet | None = None
        self.has_feedback_zip = False
        self._gradebook = gradebook
        self._is_update, self._started = earlier is not None, datetime.now().astimezone()
        self._rows = {row.name: row for row in earlier.rows} if earlier else {}
        self._pages = {row.page.casefold() for row in self._rows.values()}
        for row in self._rows.values():
            row.page = row.page or self._new_page(row.name)
        submissions = download.submissions
        replaces = rows_replaced(submissions, self.rows, gradebook)
        self._waiting = {each.name: old for each, old in zip(submissions, replaces, strict=True)}
        given = {each.name_of(file) for each in submissions for file in each.uploads}
        self._never_given = [n for n in earlier.waiting if n not in given] if earlier else []
        self._unused = earlier.unused if earlier else {}
        self._unused |= {readable(str(place)): why for place, why in download.unused.items()}

    @property
    def rows(self) -> list[Row]:
        return sorted(self._rows.values(), key=lambda row: (row.name.casefold(), row.name))

    @property
    def waiting(self) -> list[str]:
        """The submissions that have not been graded yet."""
        return [*self._never_given, *self._waiting]

    def open(self) -> Path | None:
        """Get ready for the first row. If there were results here, say where they are kept."""
        try:
            self.folder.mkdir(parents=True, exist_ok=True)
            earlier = self._set_aside()
            (self.folder / FEEDBACK).mkdir(exist_ok=True)
        except OSError as error:
            raise HuffkitError(f"cannot write in {self.folder}: {error.strerror}") from None
        self._save_summary()
        self._save_marks()
        return earlier

    def _set_aside(self) -> Path | None:
        """Move an earlier run to earlier/N, since the instructor may have edited its marks.

        What an update builds on is copied instead, and so is a file that is locked.
        """
        if not (old := [path for path in self.folder.iterdir() if _is_output_name(path.name)]):
            return None
        shelves = (self.folder / EARLIER / str(number) for number in count(1))
        shelf = next(path for path in shelves if not path.exists())
        shelf.mkdir(parents=True)
        for path in old:
            if not (self._is_update and path.name in (GRADES, RECORD, RESULTS, FEEDBACK)):
                with suppress(PermissionError):
                    rename(path, shelf / path.name)
                    continue
            (shutil.copytree if path.is_dir() else shutil.copy2)(path, shelf / path.name)
        return shelf

    def add(self, submission: Submission, row: Row) -> None:
        """Add a submission's row, in place of any that its student had.

        If the same file earns the same score again, marks that were changed by hand stay so.
        """
        earlier = self._waiting[submission.name]
        # An emailed file says less about its student than the earlier row, unless that row has
        # no place, and so its student was only guessed from a plain name in grades.csv.
        known = next((old for old in earlier if old.place or old.student.layout != PLAIN), None)
        if known and row.student.layout == PLAIN:
            row = replace(row, student=known.student, canvas_file=known.canvas_file)
        for old in (old for old in earlier if self._rows.get(old.name) is old):
            self._remove(old)
            if (old.name, old.grade.score) == (row.name, row.grade.score):
                row = replace(row, score=old.score, points=old.points)
            elif old.is_edited:
                self.edits_dropped.append(f"{old.name} had {number(old.score) or 'no score'}")
        while row.name in self._rows:  # a row that is kept has this name, but is another's
            row.grade.submission = f"{row.student.name}/{row.name}"
        row.page = self._new_page(row.name)
        write_bytes(self.folder / row.page, pages.feedback(self.settings.assignment, row))
        self._rows[row.name] = row
        if not self._waiting.pop(submission.name):
            self.added.append(row.name)
        # A very large class is saved after each hundredth of it, so the work grows linearly.
        if len(self._waiting) % max(1, len(self.download.submissions) // 100) == 0:
            self._save_marks()

    def _remove(self, row: Row) -> None:
        del self._rows[row.name]
        self.replaced.append(row.name)
        self._pages.discard(row.page.casefold())
        with suppress(OSError):
            (self.folder / FEEDBACK / Path(row.page).name).unlink()

    def _new_page(self, name: str) -> str:
        """A path for a feedback page, which differs from the others even if case is ignored."""
        stem = f"{FEEDBACK}/{portable_name(name)}"
        options = (f"{stem}-{n}.html" if n > 1 else f"{stem}.html" for n in count(1))
        page = next(option for option in options if option.casefold() not in self._pages)
        self._pages.add(page.casefold())
        return page

    def finish(self, likenesses: list[Likeness]) -> None:
        """Add the similar answers, and write what goes back to the LMS."""
        self.likenesses = likenesses
        similar = {row.name for each in likenesses for row in each.students}
        for row in self._rows.values():
            row.is_similar = row.name in similar
        if self._gradebook:
            self.sheet = fill_in(self._gradebook, self.rows)
            self._write(self.sheet.file_name, self.sheet.data)
        # The LMS has the feedback of kept rows already, unless nothing else is to be done.
        new = [row for row in self.rows if not row.is_kept] or self.rows
        paths = {row.page: self.folder / row.page for row in new}
        written = {page: path.read_bytes() for page, path in paths.items() if path.is_file()}
        if archive := feedback_zip(new, written):
            self._write(FEEDBACK_ZIP, archive)
            self.has_feedback_zip = True

    def save(self) -> None:
        """Write the marks, the details and the summary. Try any locked file once more."""
        results = {"rows": [asdict(row) for row in self.rows], "unused": self._unused}
        self._write(RESULTS, json.dumps(results).encode())
        stand_ins = {
            name: self.renamed.pop(name)
            for name in (GRADES, STUDENTS, SUMMARY)
            if name in self.renamed
        }
        self._save_marks()
        self._save_summary()
        for name, stand_in in stand_ins.items():
            if self.renamed.get(name) != stand_in:
                with suppress(OSError):
                    (self.folder / stand_in).unlink()

    def path_of(self, name: str) -> Path:
        """Where an output has been written."""
        return self.folder / self.renamed.get(name, name)

    def _save_summary(self) -> None:
        summary = pages.Summary(
            self.settings,
            self.rows,
            self.waiting,
            self._unused,
            self._started,
            self.likenesses,
            self.sheet,
            self.renamed,
        )
        self._write(SUMMARY, summary.page())

    def _save_marks(self) -> None:
        """Write the two sheets, and then run.json, which so never claims more than they hold."""
        settings, rows = self.settings, self.rows
        self._write(GRADES, grades_csv(settings.assignment, rows))
        self._write(STUDENTS, students_csv(rows))
        record = {
            "assignment": settings.assignment.name,
            "seed": settings.seed,
            "limits": asdict(settings.limits),
            "huffkit": version("huffkit"),
            "started": self._started.isoformat(timespec="seconds"),
            "finished": not self.waiting,
            "ungraded": {row.name: row.grade.reason for row in rows if row.score is None},
            "waiting": self.waiting,
            "renamed": self.renamed,
        }
        write_bytes(self.folder / RECORD, json.dumps(record, indent=2).encode() + b"\n")

    def _write(self, name: str, data: bytes) -> None:
        """Write an output. If it is locked, as by Excel on Windows, write NAME-new instead."""
        stem, suffix = Path(name).stem, Path(name).suffix
        options = [name, f"{stem}-new{suffix}", f"{stem}-new2{suffix}"]
        options = options[options.index(self.renamed.get(name, name)) :]
        for option in options:
            try:
                write_bytes(self.folder / option, data)
            except HuffkitError:
                if option == options[-1]:
                    raise
            else:
                if option != name:
                    self.renamed[name] = option
                return
