"""Make a sheet for each student in a record of marks, and write the sheets and their keys."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from random import Random

from huffkit.course import load_assignment
from huffkit.course.exam import Tree, pages
from huffkit.course.exam.papers import refuse_earlier
from huffkit.course.grading.collect.handout import Handout
from huffkit.course.grading.collect.students import Submission
from huffkit.course.grading.collect.uploads import in_memory
from huffkit.course.grading.pipeline import cores
from huffkit.course.grading.read.answers import AnswerFinder
from huffkit.course.grading.report.exports import gradebook_of
from huffkit.course.grading.report.record import RECORD, open_record
from huffkit.course.grading.report.rows import Row
from huffkit.course.grading.report.upload import name_rows
from huffkit.course.grading.run.runner import Settings, SubmissionRunner
from huffkit.course.grading.run.scratch import DiskFull, new_scratch_folder, unpack
from huffkit.course.interview.questions import Sheet, merits, sheet_for
from huffkit.course.subject.nodes import NODE_NOTATION
from huffkit.course.templating import templates_like
from huffkit.disk import write_folder
from huffkit.errors import HuffkitError

SHEETS, KEYS = "sheets.html", "keys.html"
TEMPLATES = templates_like(pages.TEMPLATES, "interview", "exam", "slides")


@dataclass(frozen=True)
class Interview:
    """A student's sheet, or else the reason why they have none."""

    name: str
    submission: str
    sheet: Sheet | None = None
    reason: str = ""


def write_interviews(
    marks: Path, out: Path, seed: int, on_done: Callable[[int, int], None], checks: str | None
) -> list[Interview]:
    """Write the sheets and the keys of the class in `marks`. Nothing is written to the record.

    `checks` is the file of checks, for an assignment that is not known by its name.
    """
    if not (marks / RECORD).is_file():
        raise HuffkitError(
            f"{marks} has no {RECORD}; give a folder that this release of `huffkit grade` wrote"
        )
    refuse_earlier(out / SHEETS, out / KEYS)
    with open_record(marks / RECORD) as record:
        if record.is_empty or not (rows := record.rows()):
            raise HuffkitError(f"{marks} holds no students")
        run, export = record.run, record.export()
    settings = Settings(load_assignment(checks or run.assignment), run.seed, run.limits)
    if (name := settings.assignment.name) != run.assignment:
        raise HuffkitError(f"{marks} holds marks for {run.assignment}, and not for {name}")
    finder = AnswerFinder(Handout(settings.assignment))
    if export:
        with suppress(HuffkitError):  # the names in the download will do
            name_rows(rows, gradebook_of(export, settings.assignment))

    def interview(row: Row) -> Interview:
        with open_record(marks / RECORD) as record:  # one student's files at a time
            files = record.files(row.attempt)
        found = sheet_of(row, files, finder, settings, f"{run.seed}/{seed}/{row.name}")
        if isinstance(found, str):
            return Interview(row.shown_name, row.name, reason=found)
        return Interview(row.shown_name, row.name, found)

    interviews, pool = [], ThreadPoolExecutor(cores())
    try:
        for each in pool.map(interview, rows):
            interviews.append(each)
            on_done(len(interviews), len(rows))
    finally:
        settings.cancel.set()
        pool.shutdown(cancel_futures=True)
    interviews.sort(key=lambda each: each.name.casefold())
    values = {"interviews": interviews, "assignment": settings.assignment.title, "Tree": Tree}
    values["node_notation"] = NODE_NOTATION
    written = {name: TEMPLATES.get_template(name).render(values) for name in (SHEETS, KEYS)}
    write_folder(out, {name: text.encode("utf-8", "replace") for name, text in written.items()})
    return interviews


def sheet_of(
    row: Row, files: dict[str, bytes], finder: AnswerFinder, settings: Settings, seed: str
) -> Sheet | str:
    """Run a student's graded file as the grader did. Return a sheet, or why there is none."""
    passed = {result["part"] for result in row.grade.parts if result["status"] == "passed"}
    parts = [part for part in settings.assignment.parts if part.name in passed]
    if not parts:
        return f"not graded: {row.grade.reason}" if row.grade.reason else "no part passed"
    if row.grade.file not in files:
        return "their files are not on record; grade their work again with --update"
    uploads = {path: in_memory(path, data) for path, data in files.items()}
    submission = Submission(row.student, [uploads.pop(row.grade.file)], list(uploads.values()))
    assignment = replace(settings.assignment, parts=parts)
    own = replace(settings, assignment=assignment, study=partial(sheet_for, seed=seed))
    studies = {}
    try:
        work = finder.read(submission, row.name)
        for program in work.programs[:1]:
            with new_scratch_folder() as scratch:
                unpack(work.files, Path(scratch, "work"))
                studies = SubmissionRunner(program, Path(scratch), own).run().studies
    except DiskFull:
        raise
    except HuffkitError as error:
        return f"their file could not be run again: {error}"
    if sheets := [each for each in studies.values() if not isinstance(each, str)]:
        return max(Random(seed).sample(sheets, len(sheets)), key=merits)
    return "; ".join(f"{p.name} {studies.get(p.name, 'did not run to its end')}" for p in parts)
