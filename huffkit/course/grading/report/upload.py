"""Fill in one column of a gradebook sheet, ready to be imported into its LMS.

A cell is filled if it is empty or holds a mark that huffkit wrote. Any other mark was given in the
LMS, as a late penalty is, and stays.
"""

import json
from collections.abc import Mapping
from dataclasses import dataclass

from huffkit.course.grading.report.gradebook import Gradebook
from huffkit.course.grading.report.matching import match_each, match_people
from huffkit.course.grading.report.people import Match, Person
from huffkit.course.grading.report.rows import Remarks, Row, number

EVER = "ever "  # before a cell's key, for the marks that the LMS is known to hold no longer
NO_SUBMISSION = "In the sheet, but matched to no submission (left as they were)"
UNGRADED = "Ungraded (left as they were)"
NO_STUDENT = "Submissions with no student in the sheet (not uploaded)"
UNMARKED = "Waiting for a written part to be marked (left as they were)"
HELD = "Held back (left as they were)"
REPLACED = "The sheet had another mark, which was replaced"
WITHDRAWN = "The sheet still has a mark that huffkit wrote and no longer gives (mend it in the LMS)"
LEFT = (
    "The sheet has a mark that huffkit did not write, which was left (to replace it, empty its "
    "cell in the sheet, or give --overwrite for all)"
)


@dataclass(frozen=True)
class FilledSheet:
    """A gradebook with the marks in it, and what a person should know before importing it."""

    gradebook: Gradebook
    data: bytes
    marks: int  # how many were written
    remarks: dict[str, list[str]]  # students, under a heading that says what happened
    uploaded: dict[str, list[str]]  # what `fill_in` needs to be told the next time
    in_lms: dict[int, float]  # by `Row.key`, the mark that the LMS will hold after the import

    @property
    def file_name(self) -> str:
        return f"upload{self.gradebook.path.suffix or '.csv'}"


def fill_in(
    gradebook: Gradebook,
    rows: list[Row],
    uploaded: Mapping[str, list[str]] | None = None,
    overwrite: bool = False,
) -> FilledSheet:
    """Write each score, scaled to the column's points. Every other cell stays as it is.

    `uploaded` has the marks that huffkit has written in each cell, the latest last. An upload may
    never be imported, so a mark is forgotten only when a sheet shows a later one.
    """
    marks: dict[Person, float] = {}
    remarks, uploaded, in_lms = Remarks(list), dict(uploaded or {}), {}
    rows, matches = _matched(rows, gradebook)
    for row, match in zip(rows, matches, strict=True):
        if match.problem:
            remarks[NO_STUDENT].append(f"{row.name}: {match.problem}")
        for person in match.people:
            cell = gradebook.cell(person)
            for heading in filter(None, (match.guess, cell.remark)):
                remarks[heading].append(str(person))
            if row.score is None:
                remarks[HELD if row.held else UNMARKED if row.unmarked else UNGRADED].append(
                    str(person)
                )
            elif not cell.is_closed:
                mark = gradebook.scaled(row.score, row.grade.max_score)
                key = _key(gradebook, person)
                ours, old, new = uploaded.get(key, []), number(cell.mark) or cell.text, number(mark)
                if not cell.is_empty:
                    if not (old in (*ours, new) or overwrite):
                        # If only the LMS's mark has changed, nobody need be told. But one that
                        # huffkit once wrote shows an old export, which would undo the newer mark.
                        if ours != [new] or old in uploaded.get(EVER + key, []):
                            remarks[LEFT].append(f"{person}: {cell.text}, not {new}")
                        continue
                    if old != new:
                        remarks[REPLACED].append(f"{person}: {cell.text}, now {new}")
                    if ours[:1] not in ([], [old]):
                        uploaded[EVER + key] = sorted({*uploaded.get(EVER + key, []), *ours})
                    ours = ours[ours.index(old) :] if old in ours else [old]
                marks[person], uploaded[key] = mark, ours if ours[-1:] == [new] else [*ours, new]
        held = {marks.get(person, gradebook.cell(person).mark) for person in match.people}
        if row.score is not None and len(held) == 1 and (only := held.pop()) is not None:
            in_lms[row.key] = only  # the members of a group share a page, and may differ
    scores = {p: row.score for row, each in zip(rows, matches, strict=True) for p in each.people}
    remarks[NO_SUBMISSION] = [str(person) for person in gradebook.people if person not in scores]
    for person in gradebook.people:
        cell, ours = gradebook.cell(person), uploaded.get(_key(gradebook, person), [])
        if scores.get(person) is None and number(cell.mark) in ours:
            remarks[WITHDRAWN].append(f"{person}: {cell.text}")
    order = (NO_STUDENT, HELD, UNGRADED, UNMARKED, NO_SUBMISSION, REPLACED, LEFT, *remarks)
    found = {heading: remarks[heading] for heading in order if remarks[heading]}
    return FilledSheet(gradebook, gradebook.filled(marks), len(marks), found, uploaded, in_lms)


def _key(gradebook: Gradebook, person: Person) -> str:
    """What stands for a cell from one export to the next."""
    return json.dumps([gradebook.column.title, person.id or person.login])


def name_rows(rows: list[Row], gradebook: Gradebook) -> None:
    """Give each row its name in the gradebook. A group's is that of all its members."""
    for row, match in zip(*_matched(rows, gradebook), strict=True):
        row.gradebook_name = " & ".join(filter(None, (person.name for person in match.people)))


def _matched(rows: list[Row], gradebook: Gradebook) -> tuple[list[Row], list[Match]]:
    """The rows and their matches, but for an ungraded row of someone who surely has another.

    So the marker can choose between two rows of one student, by emptying a score.
    """
    matches = zip(rows, match_each([row.student for row in rows], gradebook), strict=True)
    owners = [(row, (not match.guess and match.people) or row.student) for row, match in matches]
    graded = {owner for row, owner in owners if row.status != "ungraded"}
    rows = [row for row, owner in owners if row.status != "ungraded" or owner not in graded]
    return rows, match_people([row.student for row in rows], gradebook)
