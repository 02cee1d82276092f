"""For `--update`, decide which earlier rows each new submission replaces.

To replace the wrong row loses a student, so a submission that could be either of two is refused.
"""

from collections import defaultdict

from huffkit.course.grading.collect.students import PLAIN, Student, Submission
from huffkit.course.grading.collect.uploads import readable
from huffkit.course.grading.report.gradebook import Gradebook
from huffkit.course.grading.report.matching import match_each
from huffkit.course.grading.report.people import BY_PART, Match, People, Person
from huffkit.course.grading.report.rows import Row
from huffkit.errors import HuffkitError


def rows_replaced(
    submissions: list[Submission], rows: list[Row], gradebook: Gradebook | None
) -> list[list[Row]]:
    """For each new submission, the earlier rows of its student, and any for the very same files.

    There may be several, because release 1.0 gave some students a row for each file. A gradebook
    links a name to a login or an id, and shows namesakes who have handed in nothing yet.
    """
    by_student, by_file = defaultdict[Student, list[Row]](list), defaultdict[str, list[Row]](list)
    for row in rows:
        by_student[row.student].append(row)
        by_file[row.place or row.name].append(row)  # release 1.0 recorded no place
    earlier = _EarlierStudents([*by_student], [each.student for each in submissions], gradebook)
    replaced = []
    for submission in submissions:
        own = [row for student in earlier.who_sent(submission) for row in by_student[student]]
        for file in submission.uploads:
            for name in readable(str(file.place)), str(file.handed_in_as), submission.name_of(file):
                same_file = by_file.get(name, [])
                own += [row for row in same_file if earlier.may_be(row.student, submission.student)]
        replaced.append(list({row.name: row for row in own}.values()))
    return replaced


class _EarlierStudents:
    """The students who have a row, and what the gradebook says of them and of the new ones."""

    def __init__(self, old: list[Student], new: list[Student], gradebook: Gradebook | None) -> None:
        found = match_each(old + new, gradebook) if gradebook else [Match()] * len(old + new)
        self._old, self._in_sheet = old, dict(zip(old + new, found, strict=True))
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
        raise HuffkitError(
            f"cannot tell whose {submission.name} is: it {doubt}. "
            "Name it after the student's id or login"
        )

    def may_be(self, one: Student, other: Student) -> bool:
        """False if the LMS or the gradebook shows that these are two people."""
        people = {self._in_sheet[one].people, self._in_sheet[other].people} - {()}
        ids = {one.id, other.id} - {""} if one.layout == other.layout else set()
        return len(people) < 2 and len(ids) < 2
