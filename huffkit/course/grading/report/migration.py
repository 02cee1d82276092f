"""Make a record from a marks folder that an earlier release wrote.

The first release wrote run.json, grades.csv and the feedback pages. The second added results.json
and the upload. The automatic points go into the record as grades.csv's first edition, so that
whatever was changed there by hand is then taken like any other edit.
"""

import html
import json
import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from datetime import datetime
from os.path import commonprefix
from pathlib import Path, PurePosixPath
from textwrap import indent
from typing import Any

from huffkit.course.checking.assignment import Assignment
from huffkit.course.checking.marking import Result
from huffkit.course.grading.collect.download import student_of
from huffkit.course.grading.collect.handout import Handout
from huffkit.course.grading.report.exports import gradebook_of, load_export
from huffkit.course.grading.report.marks_folder import FEEDBACK, GRADES, RUN, SUMMARY, UPLOAD
from huffkit.course.grading.report.record import Record, Run
from huffkit.course.grading.report.rows import Row, row_from_json, row_without_work
from huffkit.course.grading.report.spreadsheet import edition_of, read_grades
from huffkit.course.grading.report.upload import fill_in
from huffkit.course.grading.run.grade import Grade
from huffkit.course.grading.run.job import Limits
from huffkit.errors import HuffkitError
from huffkit.text import read_text


def migrate(folder: Path, record: Record, assignment: Assignment) -> None:
    """Fill an empty record. No file is changed."""
    parts = assignment.columns
    with _json_in(folder / RUN) as saved:
        if saved["assignment"] != assignment.name:
            raise HuffkitError(
                f"{folder} holds marks for {saved['assignment']}, not {assignment.name}"
            )
        started, limits = datetime.fromisoformat(saved["started"]), Limits(**saved["limits"])
        run = Run(assignment.name, parts, int(saved["seed"]), limits, started)
        reasons, waiting = dict(saved["ungraded"]), list(saved.get("waiting", []))
        grades = folder / Path(saved.get("renamed", {}).get(GRADES, GRADES)).name
    grades = grades if grades.exists() else folder / GRADES
    listed = {name for name, _ in read_grades(grades, parts).lines}
    pages = (_grade_on_page(path, assignment) for path in sorted(folder.glob(f"{FEEDBACK}/*.html")))
    known = {name: Grade(name, assignment.points, reason=why) for name, why in reasons.items()}
    known |= {grade.submission: grade for grade in pages if grade}
    rows, last_written = [], []
    if (path := folder / "results.json").exists():
        with _json_in(path) as results:
            run = replace(run, unused=dict(results["unused"]))
            for each in results["rows"]:
                rows.append(row_from_json({key: each[key] for key in each.keys() - {"is_kept"}}))
                last_written.append(replace(rows[-1], score=each["score"]))
        if any(len(row.points) != len(parts) for row in rows):
            raise HuffkitError(f"{assignment.name} has other parts than when {folder} was marked")
        # results.json was written last. An update that was killed has added and replaced rows.
        rows = [row for row in rows if row.name in listed or row.name in known]
        known = {name: known[name] for name in known.keys() & listed - {row.name for row in rows}}
    rows += _rows_by_name(known, assignment)

    with record.transaction():
        record.begin_run(run)
        record.set_questions(assignment)
        record.add_waiting(waiting)
        for row in rows:
            record.save_attempt(record.add_student(), row)
        record.add_edition(grades.name, edition_of(record.rows(), parts, []))
        _keep_upload(folder, record, assignment, last_written)


@contextmanager
def _json_in(path: Path) -> Iterator[Any]:
    """A file's data. If the `with` block cannot use it, the file is damaged."""
    text = read_text(path)
    try:
        yield json.loads(text)
    except HuffkitError:
        raise
    except (AttributeError, KeyError, TypeError, ValueError):
        raise HuffkitError(f"{path} is damaged, so {path.parent} cannot be updated") from None


def _rows_by_name(grades: dict[str, Grade], assignment: Assignment) -> Iterator[Row]:
    """A row for each grade. Its student is worked out from the submission's name."""
    handout, parts = Handout(assignment), assignment.columns
    wrapper = commonprefix([PurePosixPath(name).parts[:-2] for name in grades])
    for name, grade in grades.items():
        student = student_of(str(PurePosixPath(name).relative_to(*wrapper or ".")), handout)
        yield replace(row_without_work(student, name, parts), grade=grade)


def _grade_on_page(path: Path, assignment: Assignment) -> Grade | None:
    """The grade that a feedback page shows, if it shows each part."""
    from bs4 import BeautifulSoup

    page = BeautifulSoup(read_text(path), "html.parser")
    for code in page.select(".part code"):
        code.replace_with(f"`{code.text}`")

    def texts(selector: str, within: Any = page) -> list[str]:
        return [each.text for each in within.select(selector)]

    results = []
    for part, section in zip(assignment.parts, page.select("section.part"), strict=False):
        said = f"{part.name}: {''.join(texts('h3 span', section))}"
        for each in section.select("p:not(.by-hand), pre:not(.by-hand)"):
            said += "\n" + (indent(each.text, "    ") if each.name == "pre" else f"  {each.text}")
        try:
            points = float("".join(texts(".spread > span > b", section)))
        except ValueError:
            return None
        status: Any = "not attempted" if "blank" in section["class"] else "failed"
        status = "passed" if points == part.points else status
        results.append(
            Result(
                part=part.name, status=status, points=points, max_points=part.points, feedback=said
            )
        )
    if len(results) != len(assignment.parts):
        return None
    name = "".join(texts("title")).removeprefix(f"{''.join(texts('h1'))}: ")
    notes, doubts, output = texts("li.code"), texts("p.alert"), "".join(texts("main > details pre"))
    return Grade(name, assignment.points, results, notes=notes, doubts=doubts, output=output)


def _keep_upload(folder: Path, record: Record, assignment: Assignment, rows: list[Row]) -> None:
    """Keep the last upload as the last sheet from the LMS, and note the marks that it holds."""
    uploads = [path for path in folder.iterdir() if UPLOAD.fullmatch(path.name)]
    if not uploads:
        return
    export = load_export(max(uploads, key=lambda path: path.stat().st_mtime))
    export = export._replace(saved=min(export.saved, record.run.started))
    # Its column may have been a wrong guess, so it is not made the column of later uploads.
    record.set_export(export)
    with suppress(HuffkitError):
        title = re.search("marks in the column “(.*)”", read_text(folder / SUMMARY))
        options = {"column": html.unescape(title[1]) if title else None}
        gradebook = gradebook_of(export._replace(options=options), assignment)
        record.set_uploaded(assignment.name, fill_in(gradebook, rows).uploaded)
