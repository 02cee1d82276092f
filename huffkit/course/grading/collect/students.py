"""The data that the `collect` stage hands on."""

from collections import Counter
from dataclasses import dataclass, field
from pathlib import PurePath

from huffkit.course.grading.collect.uploads import Upload
from huffkit.text import counted, listed

PLAIN = "plain files and folders"  # the layout of whatever no LMS has named


@dataclass(frozen=True)
class Student:
    """A student, as far as the download says who they are."""

    name: str
    id: str = ""  # the LMS's number or login for them
    layout: str = PLAIN
    alias: str = ""  # an email address, another id, or the part of a name that may be a login


@dataclass(frozen=True)
class Submission:
    """One student's work. The answers are among `uploads`, and may import `helpers`."""

    student: Student
    uploads: list[Upload]  # under the names that the student gave them
    helpers: list[Upload] = field(default_factory=list)
    prefix: str = ""  # goes before the names of files that do not say whose they are
    is_late: bool = False
    attempts: int = 1
    attempt_used: int = 1  # counted from 1, the earliest
    is_told: bool = False  # by --student or --class, which overrules what an earlier run took

    def name_of(self, upload: Upload) -> str:
        """What the `submission` column says if this is the file that is graded."""
        return f"{self.prefix}{upload.handed_in_as}"

    @property
    def main_file(self) -> Upload:
        """The file that names the submission as long as none has been graded."""
        return max(self.uploads, key=lambda file: (file.is_named_as_code, file.is_zip))

    @property
    def name(self) -> str:
        return self.name_of(self.main_file)


@dataclass(frozen=True)
class Download:
    """Everything that the instructor gave. Each file is in a submission, or else in `unused`."""

    submissions: list[Submission]
    unused: dict[PurePath, str]  # the reason, by the file's place
    doubts: list[str] = field(default_factory=list)  # about folders; to be told before grading


def describe_layouts(students: list[Student]) -> str:
    """Which layouts were recognised, and how many students each has.

    >>> describe_layouts([Student("Ada", "1", "Moodle"), Student("Alan", "2", "Moodle")])
    '2 students from Moodle'
    """
    layouts = Counter(student.layout for student in students).most_common()
    return listed(f"{counted(number, 'student')} from {name}" for name, number in layouts)
