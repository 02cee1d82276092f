"""Fill in one column of a gradebook sheet, ready to be imported into its LMS."""

from collections import defaultdict
from dataclasses import dataclass

from huffkit.course.grading.report.gradebook import Gradebook
from huffkit.course.grading.report.matching import match_people
from huffkit.course.grading.report.people import Person
from huffkit.course.grading.report.rows import Row

NO_SUBMISSION = "In the sheet, but matched to no submission (left as they were)"
UNGRADED = "Ungraded (left as they were)"
NO_STUDENT = "Submissions with no student in the sheet (not uploaded)"
REPLACED = "The sheet had another mark, which was replaced"
LEFT = "The sheet has another mark, which was left"


@dataclass(frozen=True)
class FilledSheet:
    """A gradebook with the marks in it, and what a person should know before importing it."""

    gradebook: Gradebook
    data: bytes
    marks: int  # how many were written
    remarks: dict[str, list[str]]  # students, under a heading that says what happened

    @property
    def file_name(self) -> str:
        return f"upload{self.gradebook.path.suffix or '.csv'}"


def fill_in(gradebook: Gradebook, rows: list[Row]) -> FilledSheet:
    """Write each score, scaled to the column's points. Every other cell stays as it is.

    An excused student stays excused. A row that `--update` has kept fills only an empty cell,
    since its mark may have been changed in the LMS.
    """
    marks: dict[Person, float] = {}
    remarks: defaultdict[str, list[str]] = defaultdict(list)
    # Release 1.0 gave a student's receipt or PDF an ungraded row beside the graded one.
    graded = {row.student for row in rows if row.score is not None}
    rows = [row for row in rows if row.score is not None or row.student not in graded]
    matches = match_people([row.student for row in rows], gradebook)
    for row, match in zip(rows, matches, strict=True):
        if match.problem:
            remarks[NO_STUDENT].append(f"{row.name}: {match.problem}")
        for person in match.people:
            cell = gradebook.cell(person)
            for heading in filter(None, (match.guess, cell.remark)):
                remarks[heading].append(str(person))
            if row.score is None:
                remarks[UNGRADED].append(str(person))
            elif not cell.is_closed:
                mark = gradebook.scaled(row.score, row.grade.max_score)
                differs = not cell.is_empty and cell.mark != mark
                if differs and row.is_kept:
                    remarks[LEFT].append(f"{person}: {cell.text}, not {mark:g}")
                    continue
                if differs:
                    remarks[REPLACED].append(f"{person}: {cell.text}, now {mark:g}")
                marks[person] = mark
    matched = {person for match in matches for person in match.people}
    remarks[NO_SUBMISSION] = [str(person) for person in gradebook.people if person not in matched]
    order = (NO_STUDENT, UNGRADED, NO_SUBMISSION, REPLACED, LEFT, *remarks)
    found = {heading: remarks[heading] for heading in order if remarks[heading]}
    return FilledSheet(gradebook, gradebook.filled(marks), len(marks), found)
