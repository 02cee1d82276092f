"""All that is known of one student's submission once it has been graded."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, replace
from pathlib import PurePosixPath
from typing import Any

from huffkit.course.grading.collect.names import canvas_name
from huffkit.course.grading.collect.students import Student, Submission
from huffkit.course.grading.collect.uploads import Upload, readable
from huffkit.course.grading.read.excerpts import Excerpt
from huffkit.course.grading.run.grade import Grade

Remarks = defaultdict[str, list[str]]  # students, under a heading that says what happened to them


@dataclass
class Row:
    """One student's line in grades.csv and students.csv."""

    student: Student
    grade: Grade
    # The marks. They are the grade's, unless a person has changed them.
    score: float | None
    points: list[float | None]  # for each part
    page: str = ""  # the feedback page, by its path in the marks folder
    place: str = ""  # the whole path of the file that was graded; a group's rows share it
    canvas_file: str = ""  # the name under which Canvas takes feedback back
    is_late: bool = False
    attempts: int = 1  # in the download
    attempt_used: int = 1
    excerpts: list[Excerpt] = field(default_factory=list)
    is_similar: bool = False
    key: int = 0  # the student's number in the record
    not_counted: str = ""  # a later submission that holds no answers
    # What was typed for a mark and cannot be one, and why. Such a row has no score.
    held: dict[str, tuple[str, str]] = field(default_factory=dict)
    dropped: str = ""  # a mark that had been given by hand, until grading gave other points
    own: dict[str, str] = field(default_factory=dict)  # the marker's own columns

    @property
    def name(self) -> str:
        """What the `submission` column says."""
        return self.grade.submission

    @property
    def status(self) -> str:
        return "held" if self.held else "ungraded" if self.score is None else "graded"

    @property
    def automatic(self) -> list[float]:
        """The points that grading gave for each part. An ungraded submission has none."""
        return [result["points"] for result in self.grade.parts]

    @property
    def has_answers(self) -> bool:
        return any(result["status"] != "not attempted" for result in self.grade.parts)

    @property
    def is_edited(self) -> bool:
        """Whether a person has changed the marks."""
        points = [each for each in self.points if each is not None]
        return bool(self.held) or (self.score, points) != (self.grade.score, self.automatic)

    @property
    def flags(self) -> list[str]:
        """A word for each thing about this row that a person should know."""
        found = {
            "ungraded": self.status == "ungraded",
            "held": self.held,
            "zero": self.score == 0,
            "borrowed": self._borrowed,
            "similar": self.is_similar,
            "resubmitted": self.attempts > 1,
            "earlier-attempt": self.attempt_used < self.attempts or self.not_counted,
            "edited": self.is_edited,
            "edit-dropped": self.dropped,
        }
        return [flag for flag, is_so in found.items() if is_so] + self.grade.flags

    @property
    def concerns(self) -> list[str]:
        """Why a person should look at this submission, if they should."""
        found = [
            f'Held back: the {heading} "{value}" {problem}.'
            for heading, (value, problem) in self.held.items()
        ]
        if self.status == "ungraded":
            found.append(f"Ungraded: {self.grade.reason or 'its score was removed by hand'}.")
        if self.dropped:
            found.append(f"New points have replaced the marks that you gave: {self.dropped}.")
        if self.not_counted:
            found.append(f"{self.not_counted} came later and holds no answers, so the mark stays.")
        found += self.grade.doubts
        if self.attempt_used < self.attempts:
            which = f"Attempt {self.attempt_used} of {self.attempts}"
            found.append(f"{which} was graded, because no later one holds answers.")
        if self._borrowed:
            parts = ", ".join(self._borrowed)
            found.append(f"Hands in huffkit's own code, or breaks the part's rules, in {parts}.")
        elif self.score == self.grade.score == 0:
            found.append(self._why_zero())
        return found

    @property
    def _borrowed(self) -> list[str]:
        return [result["part"] for result in self.grade.parts if result["status"] == "borrowed"]

    def _why_zero(self) -> str:
        tried = [result for result in self.grade.parts if result["status"] != "not attempted"]
        first = tried[0]["feedback"].splitlines()[1:2] if tried else ["No part was attempted."]
        return " ".join(["No points.", *map(str.strip, first), *self.grade.notes[:1]])


def new_row(submission: Submission, file: Upload, grade: Grade, parts: int) -> Row:
    """The row for a grade that `file` has just earned."""
    return Row(
        submission.student,
        replace(grade, submission=submission.name_of(file)),
        grade.score,
        [result["points"] for result in grade.parts] or [None] * parts,
        place=readable(str(file.place)),
        canvas_file=canvas_file(submission.student, str(file.handed_in_as)),
        is_late=submission.is_late,
        attempts=submission.attempts,
        attempt_used=submission.attempt_used,
    )


def row_without_work(student: Student, name: str, parts: Mapping[str, float]) -> Row:
    """An ungraded row for a submission that is known only by its name in grades.csv."""
    grade = Grade(name, round(sum(parts.values()), 2), reason="no work is on record")
    canvas, file = canvas_name(PurePosixPath(name).name), canvas_file(student, name)
    is_late = bool(canvas and canvas.late)
    return Row(student, grade, None, [None] * len(parts), canvas_file=file, is_late=is_late)


def row_to_json(row: Row) -> dict[str, Any]:
    """What describes an attempt, as the record stores it. The other fields are worked out."""
    plain = ("place", "canvas_file", "is_late", "attempts", "attempt_used")
    return {name: getattr(row, name) for name in plain} | {
        "student": asdict(row.student),
        "grade": asdict(row.grade),
        "points": [*row.automatic] if row.automatic else [None for _ in row.points],
        "excerpts": [*map(asdict, row.excerpts)],
    }


def row_from_json(saved: dict[str, Any]) -> Row:
    student, grade = Student(**saved["student"]), Grade(**saved["grade"])
    excerpts = [Excerpt(**each) for each in saved["excerpts"]]
    made = {"student": student, "grade": grade, "score": grade.score, "excerpts": excerpts}
    fields: dict[str, Any] = saved | made
    return Row(**fields)


def number(points: float | None) -> str:
    """Points without needless zeros. No score is no number.

    >>> number(25.0), number(18.75), number(None)
    ('25', '18.75', '')
    """
    return "" if points is None else f"{points:.2f}".rstrip("0").removesuffix(".")


def canvas_file(student: Student, submission: str) -> str:
    """The name that Canvas gave an uploaded file. A typed answer or a link has none."""
    names = submission.split("/") if student.layout == "Canvas" else []
    return next((name for name in names if (parts := canvas_name(name)) and parts.file != name), "")
