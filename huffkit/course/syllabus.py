"""Read notebooks/course.toml, the one list of the course's lectures and assignments."""

import tomllib
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

from huffkit.course.content import SYLLABUS, course_folder
from huffkit.text import read_text


@dataclass(frozen=True)
class Lecture:
    """One entry under `lectures`. course.toml explains the fields."""

    name: str
    number: int
    title: str
    minutes: int
    question: str
    teaches: str
    needs: Sequence[str] = ()
    optional: bool = False
    exam: Sequence[str] = ()


@dataclass(frozen=True)
class Listing:
    """One entry under `assignments`. Its parts and points are in its file of checks."""

    name: str
    title: str
    lecture: str
    minutes: int
    module: str = ""

    @property
    def module_folder(self) -> str:
        """The folder, in a student's course folder, that holds the assignment's module form."""
        return f"{self.name}_module"


@dataclass(frozen=True)
class Syllabus:
    """The lectures and the assignments by name, in the order in which they are taught."""

    title: str
    lectures: dict[str, Lecture]
    assignments: dict[str, Listing]
    given_modules: Sequence[str] = ()

    def lecture_for(self, assignment: str) -> Lecture | None:
        """The lecture that an assignment follows. An assignment that is not listed has none."""
        listing = self.assignments.get(assignment)
        return self.lectures[listing.lecture] if listing else None

    def place_of(self, assignment: str) -> tuple[int, str]:
        """A sort key: the listed assignments in their order, and then any others by name."""
        return [*self.assignments, assignment].index(assignment), assignment


@cache
def syllabus() -> Syllabus:
    """The built-in course's syllabus."""
    table = tomllib.loads(read_text(course_folder() / SYLLABUS))
    numbered = enumerate(table.pop("lectures").items(), start=1)
    lectures = {name: Lecture(name, number, **entry) for number, (name, entry) in numbered}
    assignments = {name: Listing(name, **entry) for name, entry in table.pop("assignments").items()}
    return Syllabus(lectures=lectures, assignments=assignments, **table)
