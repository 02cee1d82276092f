"""For `--update`, decide which earlier rows each new submission replaces.

To replace the wrong row loses a student, so a submission that could be either of two is refused.
"""

from collections import defaultdict
from typing import NamedTuple

from huffkit.course.grading.collect.students import PLAIN, Student, Submission
from huffkit.course.grading.collect.uploads import readable
from huffkit.course.grading.report.attempts import digest_of_work
from huffkit.course.grading.report.gradebook import Gradebook
from huffkit.course.grading.report.matching import match_each
from huffkit.course.grading.report.people import BY_PART, Match, People, Person, login_key
from huffkit.course.grading.report.rows import Row
from huffkit.errors import HuffkitError


def rows_replaced(
    submissions: list[Submission], rows: list[Row], gradebook: Gradebook | None
) -> list[list[Row]]:
    """For each new submission, the earlier rows that are its own. No row is given to two.

    There may be several, because earlier releases gave some students a row for each file or
    folder. A gradebook links a name to a login or an id, and shows namesakes who have handed in
    nothing yet.
    """
    by_student, by_file = defaultdict[Student, list[Row]](list), defaultdict[str, list[Row]](list)
    for row in rows:
        by_student[row.student].append(row)
        by_file[row.place or row.name].append(row)  # release 1.0 recorded no place
    earlier = _EarlierStudents([*by_student], [each.student for each in submissions], gradebook)
    claims = defaultdict[str, list[_Claim]](list)  # by the row's name
    for number, submission in enumerate(submissions):
        student, files = submission.student, submission.uploads
        own = [row for each in earlier.who_sent(submission) for row in by_student[each]]
        names = [*map(submission.name_of, files)]
        paths = [readable(str(path)) for file in files for path in (file.place, file.handed_in_as)]
        same_file = [row for path in paths + names for row in by_file.get(path, [])]
        same_file = [row for row in same_file if earlier.may_be(row.student, student)]
        same_file = same_file or [row for row in own if row.name in names]  # it has been moved
        if sum(bool(row.place) for row in own) > 1:  # namesakes, whom only their files tell apart
            if not same_file:
                raise _cannot_tell(submission, f"could be {' or '.join(row.name for row in own)}")
            own = []
        for row in {row.name: row for row in own + same_file}.values():
            if earlier.is_nameless(submission) and row.digest not in (
                "",
                digest_of_work(submission),
            ):
                raise _cannot_tell(submission, "has no name, like the work that you matched before")
            claims[row.name].append(_Claim(row.student == student, row in same_file, number, row))
    replaced: list[list[Row]] = [[] for _ in submissions]
    for best, *others in (sorted(each, reverse=True) for each in claims.values()):
        for other in others:
            # A namesake shares only the name, and a partner only the file.
            is_someone_else = other.is_same_student != other.is_same_file
            if not (best.is_same_student and best.is_same_file and is_someone_else):
                raise HuffkitError(
                    f"{submissions[other.number].name} and {submissions[best.number].name} would "
                    f"both replace the row {best.row.name}. If they are one student's, give them "
                    "in two updates, the later work last"
                )
        replaced[best.number].append(best.row)
    return replaced


class _Claim(NamedTuple):
    """Why the submission of this number may replace a row. The greater claim is the better."""

    is_same_student: bool
    is_same_file: bool
    number: int
    row: Row


def _cannot_tell(submission: Submission, doubt: str) -> HuffkitError:
    advice = "Name it after the student's id or login"
    return HuffkitError(f"cannot tell whose {submission.name} is: it {doubt}. {advice}")


class _EarlierStudents:
    """The students who have a row, and what the gradebook says of them and of the new ones."""

    def __init__(self, old: list[Student], new: list[Student], gradebook: Gradebook | None) -> None:
        found = match_each(old + new, gradebook) if gradebook else [Match()] * len(old + new)
        self._old, self._in_sheet = old, dict(zip(old + new, found, strict=True))
        self._matched = gradebook.matches if gradebook else {}
        self._people = People(
            Person(number, each.name, each.layout, each.id, (each.id, each.alias))
            for number, each in enumerate(old)
        )
        self._same = defaultdict[object, list[Student]](list)
        for each in old:
            for key in filter(None, (each, self._in_sheet[each].people)):
                self._same[key].append(each)

    def who_sent(self, submission: Submission) -> list[Student]:
        """The earlier students, usually one or none, who are this submission's student."""
        new = submission.student
        if same_id := self._people.with_id(new.layout, new.id):  # the name may have changed
            same = [self._old[person.row] for person in same_id]
            return [each for each in same if self.may_be(each, new)]
        in_sheet = self._in_sheet[new]
        same = self._same.get(new) or self._same.get(in_sheet.people, [])
        if len(same) == 1:
            return same
        match = self._people.find(new, lambda person: self.may_be(self._old[person.row], new))
        if new.layout == PLAIN and not (match.people or match.is_ambiguous or submission.is_told):
            folder = Student(submission.main_file.place.parent.name)  # of a file given by itself
            match = self._people.find(
                folder, lambda person: self.may_be(self._old[person.row], new)
            )
        if match.is_ambiguous or (in_sheet.is_ambiguous and match.people):
            doubt = match.problem or in_sheet.problem
        elif match.guess == BY_PART or (same and not match.people):
            doubt = f"could be {' or '.join(each.name for each in match.people or same)}"
        else:
            return [self._old[person.row] for person in match.people]
        raise _cannot_tell(submission, doubt)

    def is_nameless(self, submission: Submission) -> bool:
        """Whether only `--match Downloads=ada` says whose it is. That holds for one file alone."""
        new = submission.student
        has_name = new.layout != PLAIN or new.alias or submission.is_told
        return not has_name and login_key(new.name) in self._matched

    def may_be(self, one: Student, other: Student) -> bool:
        """False if the LMS or the gradebook shows that these are two people."""
        people = {self._in_sheet[one].people, self._in_sheet[other].people} - {()}
        ids = {one.id, other.id} - {""} if one.layout == other.layout else set()
        return len(people) < 2 and len(ids) < 2
