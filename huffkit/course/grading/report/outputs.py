"""Write every sheet and page of a marks folder from its record."""

import json
from collections.abc import Callable, Collection
from dataclasses import asdict, dataclass, field
from functools import partial
from itertools import count
from pathlib import Path

from huffkit.course.checking.assignment import Assignment
from huffkit.course.grading.collect.download import student_of
from huffkit.course.grading.collect.handout import Handout
from huffkit.course.grading.report import pages
from huffkit.course.grading.report.all_or_none import Content, FileInUse, files_replaced
from huffkit.course.grading.report.edits import take_edits
from huffkit.course.grading.report.feedback_zip import feedback_zip, without_feedback
from huffkit.course.grading.report.gradebook import Gradebook
from huffkit.course.grading.report.marks_folder import (
    CHANGED_ZIP,
    EARLIER,
    FEEDBACK,
    FEEDBACK_ZIP,
    FILES,
    GRADES,
    RUN,
    STUDENTS,
    SUMMARY,
    WRITTEN,
    names_for,
    outputs_in,
)
from huffkit.course.grading.report.record import RECORD, Record, digest_of
from huffkit.course.grading.report.rows import Remarks, Row
from huffkit.course.grading.report.similarity import Likeness
from huffkit.course.grading.report.spreadsheet import edition_of, grades_csv, students_csv
from huffkit.course.grading.report.upload import FilledSheet, fill_in, name_rows
from huffkit.course.grading.run.scratch import portable_name
from huffkit.disk import read_bytes
from huffkit.version import __version__

Compare = Callable[[list[Row]], list[Likeness]]
NOT_READ = "Change marks in grades.csv. These had been changed, but are only ever written"
NOT_OURS = ""  # in place of the digest of a file that an earlier run or release wrote


@dataclass
class Written:
    """The files of a marks folder, and what they show."""

    rows: list[Row]
    waiting: list[str]
    sheet: FilledSheet | None
    notes: list[str]  # for the marker, on what goes back to the LMS
    renamed: dict[str, str] = field(default_factory=dict)  # the stand-in for each file in use
    files: dict[str, bytes] = field(default_factory=dict)  # by their usual names


@dataclass
class OutputWriter:
    """Keeps a folder's files in step with its record. The folder must be locked."""

    folder: Path
    record: Record
    assignment: Assignment
    is_older_copy: bool | None = None
    gradebook: Gradebook | None = None
    overwrite: bool = False
    notes: list[str] = field(default_factory=list)
    remarks: Remarks = field(default_factory=lambda: Remarks(list))  # on all that it has done

    def __post_init__(self) -> None:
        self._digests_at_start = self.record.outputs()
        self._student_of = partial(student_of, handout=Handout(self.assignment))

    def disown_files(self) -> None:
        """Have the next `write` move the files that are here now to earlier/N."""
        self._digests_at_start = {}
        self.record.set_outputs(dict.fromkeys(outputs_in(self.folder), NOT_OURS))

    def take_edits(self) -> None:
        for name in names_for(GRADES):
            self.note(
                take_edits(self.record, self.folder / name, self._student_of, self.is_older_copy)
            )

    def note(self, remarks: Remarks) -> None:
        for heading, items in remarks.items():
            self.remarks[heading] += [each for each in items if each not in self.remarks[heading]]

    def write(self, compare: Compare = lambda rows: [], keeps_record: bool = False) -> Written:
        """Take any edits, and then replace every file, or none. Any open transaction is ended.

        `compare` finds the similar answers. With `keeps_record`, a copy of the record as it was
        goes to earlier/N with the old files.
        """
        in_use: set[str] = set()
        while True:
            before = outputs_in(self.folder)
            self.take_edits()
            step = self.record.unwritten_step()
            written = self._contents(before, in_use, compare)
            sheets = (name for name in names_for(GRADES) if name in before)
            if any(read_bytes(self.folder / name) != before[name] for name in sheets):
                continue  # a person has saved it meanwhile
            try:
                self._replace(before, written, in_use, keeps_record, step)
            except FileInUse as error:
                if "/" in error.name or error.name == RUN or "-new2." in error.name:
                    raise
                in_use.add(error.name)
            else:
                return written

    def _contents(
        self, before: dict[str, bytes], in_use: Collection[str], compare: Compare
    ) -> Written:
        with self.record.transaction():
            run, rows, waiting = self.record.run, self.record.rows(), self.record.waiting()
            uploaded = self.record.uploaded(run.assignment)
            questions, rubric = self.record.questions(), [*self.record.rubric().values()]
        _name_pages(rows)
        if self.gradebook:
            name_rows(rows, self.gradebook)
        likenesses = compare(rows)
        for row in (row for each in likenesses for row in each.students):
            row.is_similar = True
        sheet = fill_in(self.gradebook, rows, uploaded, self.overwrite) if self.gradebook else None
        written = Written(rows, waiting, sheet, [*self.notes])
        if names := ", ".join(row.shown_name for row in without_feedback(rows)):
            written.notes.append(
                f"The LMS cannot return feedback to {names}. Send their pages yourself."
            )

        files = written.files
        files[GRADES] = grades_csv(edition_of(rows, run.parts, run.own_columns), run.parts)
        files[STUDENTS] = students_csv(rows)
        files |= {sheet.file_name: sheet.data} if sheet else {}
        files |= {row.page: pages.feedback(self.assignment, row, sheet, rubric) for row in rows}
        files |= self._feedback_zips(rows, files, before)
        for row in rows:
            if handed_in := self.record.files(row.attempt):
                row.files_page = FILES + row.page.removeprefix(FEEDBACK)
                files |= pages.files(row, handed_in)
        if questions:
            files[WRITTEN] = pages.written(self.assignment, rows, questions, rubric)
        for name in (name for name in (*files, SUMMARY) if name in in_use):
            written.renamed[name] = next(each for each in names_for(name) if each not in in_use)
        files[SUMMARY] = pages.Summary(
            self.assignment, run, rows, waiting, likenesses, sheet, written.notes, written.renamed
        ).page()
        about = {
            "assignment": run.assignment,
            "seed": run.seed,
            "limits": asdict(run.limits),
            "huffkit": __version__,
            "started": run.started.isoformat(),
            "finished": not waiting,
            "ungraded": {row.name: row.grade.reason for row in rows if row.status == "ungraded"},
            "waiting": waiting,
            "renamed": written.renamed,
        }
        files[RUN] = json.dumps(about, indent=2).encode() + b"\n"
        return written

    def _feedback_zips(
        self, rows: list[Row], files: dict[str, bytes], before: dict[str, bytes]
    ) -> dict[str, bytes]:
        """A zip of all the feedback pages, and a zip of those that this update has changed."""
        ready, old = [row for row in rows if not (row.held or row.unmarked)], self._digests_at_start
        changed = [row for row in ready if old.get(row.page) != digest_of(files[row.page])]
        zips = {FEEDBACK_ZIP: feedback_zip(ready, files)}
        if old.get(FEEDBACK_ZIP):
            zips[CHANGED_ZIP] = feedback_zip(changed, files) if changed else None
            if not changed and len(ready) == len(rows):  # the last one may not have been sent yet
                zips[CHANGED_ZIP] = before.get(CHANGED_ZIP)
        return {name: data for name, data in zips.items() if data}

    def _replace(
        self,
        before: dict[str, bytes],
        written: Written,
        in_use: set[str],
        keeps_record: bool,
        step: int,
    ) -> None:
        """Put the files in place, and note them in the record. They show the desk's `step`."""
        record, known = self.record, self.record.outputs()
        files = {written.renamed.get(name, name): data for name, data in written.files.items()}
        # Whatever huffkit did not write is kept, if it is about to be replaced or deleted.
        foreign = [
            name
            for name, data in before.items()
            if (digest_of(data) != known[name] if name in known else data != files.get(name, data))
        ]
        shelves = (f"{EARLIER}/{number}" for number in count(1))
        shelf = next(name for name in shelves if not (self.folder / name).exists())
        steps: dict[str, Content] = {f"{shelf}/{name}": before[name] for name in foreign}
        steps |= {f"{shelf}/{RECORD}": record.copy_to} if keeps_record else {}
        # Deleting comes before writing, since a.html and A.html may be one file.
        steps |= dict.fromkeys(sorted((known.keys() & before.keys()) - files.keys() - in_use))
        steps |= {name: data for name, data in files.items() if before.get(name) != data}
        with files_replaced(self.folder, steps), record.transaction():
            run, left = record.run, {name: before[name] for name in in_use if name in before}
            edition = edition_of(written.rows, run.parts, run.own_columns)
            record.add_edition(written.renamed.get(GRADES, GRADES), edition)
            record.set_outputs({name: digest_of(data) for name, data in (files | left).items()})
            if written.sheet:
                record.set_uploaded(run.assignment, written.sheet.uploaded)
            record.set_written(step)
            record.commit()  # inside the block, so that a failure puts the old files back

        if any(known.get(name) == NOT_OURS for name in foreign):
            self.remarks["Moved the earlier results to"].append(str(self.folder / shelf))
        self.remarks[NOT_READ] += [
            f"{name}, of which your copy is in {self.folder / shelf}"
            for name in foreign
            if known.get(name) and name not in names_for(GRADES)
        ]


def _name_pages(rows: list[Row]) -> None:
    """Give each row the path of its feedback page. No two differ only in capitals."""
    taken: set[str] = set()
    for row in sorted(rows, key=lambda row: row.key):
        stem = f"{FEEDBACK}/{portable_name(row.name)}"
        options = (f"{stem}-{n}.html" if n > 1 else f"{stem}.html" for n in count(1))
        row.page = next(option for option in options if option.casefold() not in taken)
        taken.add(row.page.casefold())
