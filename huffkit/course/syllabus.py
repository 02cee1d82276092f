"""The course in force: its title, lectures and assignments.

notebooks/course.toml lists the built-in course. An instructor's course.toml lies over that, and
says only what differs. A release records the result in the students' folder and wheel.
"""

import json
import re
import tomllib
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field, fields, replace
from datetime import UTC, datetime
from functools import cache
from itertools import islice
from pathlib import Path
from typing import Any

from huffkit.course.content import (
    LECTURES,
    RECORDED_SYLLABUS,
    SYLLABUS,
    checks_in,
    course_folder,
    title_of,
)
from huffkit.course.course_file import find_course_file, folders_from, read_course_file, require_in
from huffkit.disk import read_bytes
from huffkit.errors import HuffkitError
from huffkit.text import read_text


@dataclass(frozen=True)
class Lecture:
    """One entry under `lectures`. notebooks/course.toml explains the fields.

    A lecture keeps its number in every course, because the notebooks' text refers to it.
    """

    name: str
    number: int
    title: str
    minutes: int = 0
    question: str = ""
    teaches: str = ""
    needs: Sequence[str] = ()
    optional: bool = False
    exam: Sequence[str] = ()


@dataclass(frozen=True)
class Listing:
    """One entry under `assignments`. `drop` and `points` change what its file of checks says."""

    name: str
    title: str = ""
    lecture: str = ""
    minutes: int = 0
    module: str = ""
    due: str = ""  # in words, as students read it
    drop: Sequence[str] = ()
    points: Mapping[str, float] = field(default_factory=dict)
    written: bool = False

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
    folder: Path | None = None  # the folder of the instructor's course.toml, if there is one
    released: str = ""  # the time of the release that recorded it, if one did

    def lecture_for(self, assignment: str) -> Lecture | None:
        """The lecture that an assignment follows, if the course has both."""
        listing = self.assignments.get(assignment)
        return self.lectures.get(listing.lecture) if listing else None

    def place_of(self, assignment: str) -> tuple[int, str]:
        """A sort key: the listed assignments in their order, and then any others by name."""
        return [*self.assignments, assignment].index(assignment), assignment

    def file(self, path: str) -> Path:
        """A file of the course, by its path in a course folder: the instructor's, or else ours."""
        is_own = self.folder and (self.folder / path).exists()
        return (self.folder if self.folder and is_own else course_folder()) / path

    def recorded(self) -> bytes:
        """The file from which `syllabus` reads this course wherever its release is used."""
        record = replace(self, folder=None, released=datetime.now(UTC).isoformat())
        return json.dumps(asdict(record), indent=1).encode("ascii")


def syllabus(start: Path | None = None) -> Syllabus:
    """The course in force in a folder, by default the working folder.

    That is the one in the nearest course.toml at or above it, or else the latest that a release
    recorded, there or in this wheel, or else the built-in one.
    """
    if path := find_course_file(start):
        try:
            return laid_over(read_course_file(path), path.parent)
        except HuffkitError as error:
            raise HuffkitError(f"{path}: {error}") from None
    records = (folder / RECORDED_SYLLABUS for folder in folders_from(start))
    paths = [course_folder() / RECORDED_SYLLABUS, *islice(filter(Path.is_file, records), 1)]
    released = [_from_record(path) for path in paths if path.is_file()]
    return max(released, key=lambda course: course.released, default=built_in_syllabus())


def _from_record(path: Path) -> Syllabus:
    """Read what `recorded` wrote. Fields that another version of huffkit had are passed over."""

    def made(kind: Any, entry: dict[str, Any]) -> Any:
        return kind(**{each.name: entry[each.name] for each in fields(kind) if each.name in entry})

    try:
        table = json.loads(read_text(path))
        for key, kind in ("lectures", Lecture), ("assignments", Listing):
            table[key] = {name: made(kind, entry) for name, entry in table[key].items()}
        return made(Syllabus, table)
    except (ValueError, KeyError, TypeError, AttributeError):
        raise HuffkitError(f"{path} is damaged; take it from the course's zip again") from None


@cache
def built_in_syllabus() -> Syllabus:
    """The course as huffkit ships it."""
    table = tomllib.loads(read_text(course_folder() / SYLLABUS))
    numbered = enumerate(table.pop("lectures").items(), start=1)
    lectures = {name: Lecture(name, number, **entry) for number, (name, entry) in numbered}
    assignments = {name: Listing(name, **entry) for name, entry in table.pop("assignments").items()}
    return Syllabus(lectures=lectures, assignments=assignments, **table)


def laid_over(table: dict[str, Any], folder: Path) -> Syllabus:
    """The built-in course, as an instructor's table and files change it."""
    ours = built_in_syllabus()
    own_files = {path.stem: path for path in sorted(folder.glob(f"{LECTURES}/[!.]*.ipynb"))}
    known = [*dict.fromkeys([*ours.lectures, *own_files])]
    names = table.get("lectures", known)
    lectures: dict[str, Lecture] = {}
    for name in names:
        require_in(known, name, "lecture")
        others = [*lectures.values(), *(ours.lectures[n] for n in names if n in ours.lectures)]
        lecture = ours.lectures.get(name) or Lecture(name, _number_for(name, others), name)
        title = title_of(read_bytes(own_files[name]), name) if name in own_files else ""
        lectures[name] = replace(lecture, title=title or lecture.title)

    listings = {name: Listing(name) for name in checks_in(folder)} | ours.assignments
    usual = [a.name for name in lectures for a in listings.values() if a.lecture == name]
    usual += [name for name in listings if name not in ours.assignments]
    assignments = {}
    for name, entry in (table.get("assignments") or {name: {} for name in usual}).items():
        require_in(listings, name, "assignment")
        if "lecture" in entry:
            require_in(known, entry["lecture"], "lecture")
        assignments[name] = replace(listings[name], **entry)
    title = table.get("title", ours.title)
    return replace(ours, title=title, lectures=lectures, assignments=assignments, folder=folder)


def _number_for(name: str, others: list[Lecture]) -> int:
    """The number with which an own lecture's name begins, if that is free, or else a new one."""
    taken = {0, *(lecture.number for lecture in others)}
    number = int(digits[0]) if (digits := re.match(r"[0-9]+", name)) else 0
    return max(taken) + 1 if number in taken else number
