"""All that is known of one student's submission once it has been graded."""

import hashlib
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, replace
from pathlib import PurePosixPath
from typing import Any, NamedTuple

from huffkit.course.grading.collect.names import canvas_name
from huffkit.course.grading.collect.students import Student, Submission
from huffkit.course.grading.collect.uploads import Upload, readable
from huffkit.course.grading.read.excerpts import Excerpt
from huffkit.course.grading.run.grade import Grade

Remarks = defaultdict[str, list[str]]  # students, under a heading that says what happened to them
SCORE = "score"
WHOLE = ""  # in place of a part's name, for a comment on the whole work


class Item(NamedTuple):
    """One line of a part's rubric."""

    id: int
    part: str
    text: str
    points: float


@dataclass
class Row:
    """One student's line in grades.csv and students.csv."""

    student: Student
    grade: Grade
    # The marks. They are the grade's, unless a person has changed them.
    score: float | None
    points: list[float | None]  # for each part, with the written ones last
    page: str = ""  # the feedback page, by its path in the marks folder
    files_page: str = ""  # the page that shows the student's files, if the record has them
    gradebook_name: str = ""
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
    attempt: int = 0  # the number in the record of the attempt that counts
    digest: str = ""  # of that attempt's files
    written: list[str] = field(default_factory=list)  # the names of the written parts
    unmarked: list[str] = field(default_factory=list)  # those for which the score is waiting
    so_far: float | None = None  # the score without them
    outdated: dict[str, float] = field(default_factory=dict)  # their points for an earlier answer
    items: dict[str, list[Item]] = field(default_factory=dict)  # that apply to each part
    comments: dict[str, str] = field(default_factory=dict)  # by part, or on the WHOLE
    earlier_comments: list[str] = field(default_factory=list)  # those that are on earlier work
    notes: dict[str, str] = field(default_factory=dict)  # the marker's private ones; see `Change`

    def version_of(self, part: str) -> str:
        """A digest of what a mark or a comment is about: a written answer, or else all the work.

        A score is about all the written answers, since it includes their points.
        """
        if part == SCORE:
            return ",".join(map(self.version_of, self.written))
        answer = " ".join((self.grade.written.get(part) or "").split())
        return hashlib.sha256(answer.encode()).hexdigest()[:16] if answer else self.digest[:16]

    @property
    def name(self) -> str:
        """What the `submission` column says."""
        return self.grade.submission

    @property
    def shown_name(self) -> str:
        """The student's name in the gradebook, or else in the download."""
        return self.gradebook_name or self.student.name

    @property
    def status(self) -> str:
        if self.held or self.unmarked:
            return "held" if self.held else "unmarked"
        return "ungraded" if self.score is None else "graded"

    @property
    def automatic(self) -> list[float]:
        """The points that grading gave for each part. An ungraded submission has none."""
        return [result["points"] for result in self.grade.parts]

    @property
    def has_answers(self) -> bool:
        return any(result["status"] != "not attempted" for result in self.grade.parts)

    @property
    def is_edited(self) -> bool:
        """Whether a person has changed what grading gave. To mark a written part is no edit."""
        checked = len(self.points) - len(self.written)
        points = [each for each in self.points[:checked] if each is not None]
        score = self.so_far if self.unmarked else self.score
        if score is not None:
            score = round(score - sum(filter(None, self.points[checked:])), 2)
        return bool(self.held) or (score, points) != (self.grade.score, self.automatic)

    @property
    def has_work_by_hand(self) -> bool:
        """Whether a person has given it any mark or comment."""
        written = self.points[len(self.points) - len(self.written) :]
        return bool(self.is_edited or self.comments or self.items or {*written} - {None})

    @property
    def flags(self) -> list[str]:
        """A word for each thing about this row that a person should know."""
        found = {
            "ungraded": self.status == "ungraded",
            "held": self.held,
            "unmarked": self.unmarked,
            "zero": self.score == 0,
            "borrowed": self._borrowed,
            "similar": self.is_similar,
            "resubmitted": self.attempts > 1,
            "earlier-attempt": self.attempt_used < self.attempts or self.not_counted,
            "edited": self.is_edited,
            "edit-dropped": self.dropped,
            "new-answer": self.outdated,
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
        found += [
            f"{part} needs marking again: you gave {number(points)} to an earlier version."
            for part, points in self.outdated.items()
        ]
        if self.earlier_comments:
            where = ", ".join(part or "the whole work" for part in self.earlier_comments)
            found.append(f"Your comment on {where} is about an earlier version, and says so.")
        if self.not_counted:
            why = "came later and holds no answers that could be marked"
            found.append(f"{self.not_counted} {why}, so the mark stays.")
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
        _padded([result["points"] for result in grade.parts], parts),
        place=readable(str(file.place)),
        canvas_file=canvas_file(submission.student, str(file.handed_in_as)),
        is_late=submission.is_late,
        attempts=submission.attempts,
        attempt_used=submission.attempt_used,
    )


def _padded(automatic: list[float], parts: int) -> list[float | None]:
    return [*automatic, *[None] * (parts - len(automatic))]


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
        "points": _padded(row.automatic, len(row.points)),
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
