"""Find an assignment by name: an instructor's own NAME.py comes before the built-in one."""

import os
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from huffkit.course.checking.assignment import Assignment
from huffkit.course.content import (
    CHECKS,
    IS_RELEASED,
    check_folders,
    checks_by_name,
    checks_in,
    course_folder,
    files_loaded_for,
    load_module,
)
from huffkit.course.course_file import COURSE_FILE, folders_from, require_in
from huffkit.course.syllabus import Syllabus, built_in_syllabus, syllabus
from huffkit.disk import FilePath, read_bytes
from huffkit.errors import HuffkitError

BUILT_IN = (course_folder() / CHECKS).resolve()


def assignment_names() -> list[str]:
    """Every name that `load_assignment` knows."""
    return list(checks_by_name(_folders()))


def load_assignment(name: FilePath) -> Assignment:
    """The assignment of this name or in this `.py` file, with the course's parts and points."""
    return as_set_in(syllabus(), as_written(name))


def as_written(name: FilePath) -> Assignment:
    """The assignment just as its file of checks defines it, whatever course.toml says."""
    if Path(name).suffix == ".py":
        return _from_file(Path(name).resolve())
    return _named(str(name), _folders())


def built_in(name: str) -> Assignment:
    """A copy of one of huffkit's assignments, to which you can add parts and checks."""
    return _named(name, [BUILT_IN])


def as_set_in(course: Syllabus, assignment: Assignment) -> Assignment:
    """The assignment without the parts that this course drops, and with the points that it sets."""
    if not (listing := course.assignments.get(assignment.name)):
        return assignment
    assignment = with_all_written(assignment) if listing.written else assignment
    points = assignment.columns
    try:
        if listing.written and not assignment.written_parts:
            raise HuffkitError(f"{assignment.name} has no written questions to turn on")
        for name in [*listing.drop, *listing.points]:
            require_in(points, name, "part", f" in {assignment.name}")
            if name in listing.drop and name in listing.points:
                raise HuffkitError(f"the part {name} is dropped, so take it out of `points`")
        if all(part.name in listing.drop for part in assignment.parts):
            raise HuffkitError(f"every part of {assignment.name} is dropped")
    except HuffkitError as error:
        raise HuffkitError(f"{Path(course.folder or '', COURSE_FILE)}: {error}") from None
    kept = {name: each for name, each in points.items() if name not in listing.drop}
    return with_points(assignment, kept | dict(listing.points))


def with_points(assignment: Assignment, points: Mapping[str, float]) -> Assignment:
    """The assignment with only the parts that are named, and with these points for them."""
    dropped = [part.answer for part in assignment.parts if part.name not in points]
    # A dropped part's stand-in may be in the notebook, so any other part may call it.
    given = [
        f for part in assignment.parts for name, f in part.stand_ins.items() if name in dropped
    ]
    parts = [
        replace(part, points=points[part.name], given=[*part.given, *given])
        for part in assignment.parts
        if part.name in points
    ]
    written = assignment.written_parts
    kept = [part.out_of(points[part.name]) for part in written if part.name in points]
    off = [*assignment.turned_off, *(part for part in written if part.name not in points)]
    return replace(assignment, parts=parts, written_parts=kept, turned_off=off)


def with_all_written(assignment: Assignment) -> Assignment:
    """The assignment with its written parts turned on."""
    written = [*assignment.turned_off, *assignment.written_parts]
    return replace(assignment, written_parts=written, turned_off=())


def check_files(start: Path) -> dict[str, Path]:
    """The file of checks of each assignment that is known in a folder, by name."""
    return {name: _original_of(path) for name, path in checks_by_name(_folders(start)).items()}


def own_check_files(course: Path) -> dict[str, Path]:
    """The files of checks in a course folder, by name, apart from huffkit's own."""
    files = checks_in(course)
    return {name: path for name, path in files.items() if _original_of(path).parent != BUILT_IN}


def _folders(start: Path | None = None) -> list[Path]:
    """Where to look: in HUFFKIT_EXERCISES, here or above, in a released wheel, and then in ours.

    A student's folder comes after a released wheel, which may be newer than the folder.
    """
    listed = os.environ.get("HUFFKIT_EXERCISES", "").split(os.pathsep)
    chosen = [Path(folder).resolve() for folder in listed if folder]
    for folder in chosen:
        if not folder.is_dir():
            raise HuffkitError(f"HUFFKIT_EXERCISES names {folder}, which is not a folder")
    courses = [*folders_from(start), course_folder()]
    if IS_RELEASED:
        courses.sort(key=lambda folder: any(folder.glob("huffkit*.whl")))
    found = (folder for course in courses for folder in check_folders(course) if folder.is_dir())
    return [*chosen, *(folder for folder in found if not folder.samefile(BUILT_IN)), BUILT_IN]


def _original_of(path: Path) -> Path:
    """huffkit's own file, if this and the helpers that it imports are unchanged copies."""

    def is_unchanged(original: Path) -> bool:
        copy = path.with_name(original.name)
        return not copy.is_file() or read_bytes(copy) == read_bytes(original)

    ours = BUILT_IN / path.name
    if path == ours or not (ours.is_file() and is_unchanged(ours)):
        return path
    return ours if all(map(is_unchanged, files_loaded_for(ours))) else path


def _named(name: str, folders: list[Path]) -> Assignment:
    if name not in (files := checks_by_name(folders)):
        known = ", ".join(files)
        raise HuffkitError(f"there is no assignment called {name!r}; there are {known}")
    return _from_file(_original_of(files[name]))


def _from_file(path: Path) -> Assignment:
    """A copy of the assignment that a file defines. An incomplete one is refused."""
    found = getattr(load_module(path), "assignment", None)
    if not isinstance(found, Assignment) or found.name != path.stem:
        raise HuffkitError(f"{path} must define assignment = Assignment({path.stem!r}, ...)")
    if not found.parts or not all(part.checks for part in found.parts):
        raise HuffkitError(f"{path} must define at least one part, and a check for every part")
    listing = built_in_syllabus().assignments.get(found.name)
    is_ours = path.parent == BUILT_IN  # then its written parts are off until a course wants them
    return replace(
        found,
        written_parts=[] if is_ours else [*found.written_parts],
        turned_off=found.written_parts if is_ours else found.turned_off,
        title=found.title or (listing.title if listing else found.name),
        parts=[replace(part, checks=list(part.checks)) for part in found.parts],
        file=None if is_ours else path,
    )
