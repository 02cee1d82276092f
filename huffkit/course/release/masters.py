"""Find the course that is to be released, and pair each of its masters with its checks."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from nbformat import NotebookNode

from huffkit.course.checking.assignment import Assignment
from huffkit.course.checking.catalogue import as_set_in, as_written, own_check_files
from huffkit.course.content import (
    IS_CHECKOUT,
    IS_RELEASED,
    LECTURES,
    OWN_FOLDER,
    checks_in,
    course_folder,
    files_loaded_for,
)
from huffkit.course.course_file import COURSE_FILE, require_in
from huffkit.course.materials.copies import SOLUTION, read_notebook, with_nbgrader_metadata
from huffkit.course.materials.course_files import ASSIGNMENTS, FIRST_NOTEBOOK, MASTERS
from huffkit.course.materials.written_cells import blank_notebook
from huffkit.course.release.given_parts import has_answer
from huffkit.course.release.tailor_assignment import sections_of, tailored
from huffkit.course.syllabus import Listing, Syllabus, built_in_syllabus, laid_over, syllabus
from huffkit.disk import working_folders
from huffkit.errors import HuffkitError
from huffkit.text import read_text

IMPORTS_CHECK = re.compile(
    r"from huffkit(\.course)? import (\*|(\([^)]*|.*)\bcheck\b)|import huffkit"
)


@dataclass(frozen=True)
class Master:
    """An assignment's checks, and its notebook as the course sets it, made from the file `path`.

    The notebook has the answers in it, unless huffkit is installed and so has only a blank copy.
    """

    assignment: Assignment
    notebook: NotebookNode
    path: Path = Path()
    dropped: Sequence[str] = ()  # what became of each part that the course drops

    @property
    def name(self) -> str:
        return self.assignment.name

    @property
    def has_answers(self) -> bool:
        return self.path.match(MASTERS)

    def summary(self, listing: Listing) -> str:
        """One line with what an instructor must know to set the assignment up in an LMS."""
        due = f", due {listing.due}" if listing.due else ""
        return "; ".join([f"{self.name}: {self.assignment.points:g} points{due}", *self.dropped])

    def own_checks(self) -> dict[str, bytes]:
        """An instructor's own checks and their helper files, by path. Ours are in the wheel."""
        files = files_loaded_for(self.assignment.file) if self.assignment.file else []
        return {f"{OWN_FOLDER}/{each.name}": read_text(each).encode() for each in files}


def find_course() -> Syllabus:
    """The course of the nearest course.toml, or else of the nearest folder with masters."""
    if (course := syllabus()).folder:
        if IS_RELEASED:
            raise HuffkitError(
                "this huffkit came from a release, and holds only what its students get. "
                "Install huffkit itself to work on a course"
            )
        return course
    for folder in (*working_folders(), course_folder()):
        if any(folder.glob(MASTERS)):
            return _as_it_stands(folder)
    raise HuffkitError(
        f"a release is made from the masters, {MASTERS}, or from a {COURSE_FILE}, and there is "
        "neither here or above. Make a course folder with `huffkit new DIR`, and run this there"
    )


def _as_it_stands(folder: Path) -> Syllabus:
    """The course of a folder with no course.toml: its masters, and its lectures or else ours."""
    reading = folder if (folder / FIRST_NOTEBOOK).exists() else course_folder()
    lectures = [path.stem for path in sorted(reading.glob(f"{LECTURES}/[!.]*.ipynb"))]
    checks = checks_in(folder) if folder == course_folder() else own_check_files(folder)
    masters = [path.stem for path in folder.glob(MASTERS) if path.name[0] != "."]
    ours = built_in_syllabus()
    names = sorted({*masters, *checks}, key=ours.place_of)
    listings = {name: ours.assignments.get(name, Listing(name)) for name in names}
    return replace(laid_over({"lectures": lectures}, folder), assignments=listings)


def read_masters(course: Syllabus, names: Sequence[str] = ()) -> list[Master]:
    """Read the course's named assignments, or all of them if `names` is empty."""
    for name in names:
        try:
            require_in(course.assignments, name, "assignment", " in this course")
        except HuffkitError as error:
            raise HuffkitError(f"{name!r} has no master: {error}") from None
    return [_read_master(course, name) for name in dict.fromkeys(names or course.assignments)]


def own_notebook(course: Syllabus, name: str) -> Path | None:
    """The master in the course's folder, or else a blank copy that lies over ours."""
    folder = course.folder or course_folder()
    patterns = [MASTERS, ASSIGNMENTS] if _lies_over_ours(folder) else [MASTERS]
    return next(filter(Path.is_file, (folder / each.replace("*", name) for each in patterns)), None)


def our_notebook(assignment: Assignment) -> Path:
    """The master of a built-in assignment, or its blank copy where huffkit is installed."""
    master = course_folder() / MASTERS.replace("*", assignment.name)
    return master if IS_CHECKOUT else blank_notebook(assignment)


def _lies_over_ours(folder: Path) -> bool:
    return (folder / COURSE_FILE).is_file() and folder != course_folder()


def _read_master(course: Syllabus, name: str) -> Master:
    """Read one master and load its checks. Refuse one that is not fit to give to students."""
    folder, own = course.folder or course_folder(), own_notebook(course, name)
    if not own and not (_lies_over_ours(folder) and name in built_in_syllabus().assignments):
        wanted = folder / MASTERS.replace("*", name)
        raise HuffkitError(f"{name!r} has no master: there is no {wanted}")
    try:
        whole = as_written(own_check_files(folder).get(name, name))
    except HuffkitError as error:
        raise HuffkitError(f"cannot release {own or name}: {error}") from None
    assignment = as_set_in(course, whole)
    saved = read_notebook(path := own or our_notebook(assignment))
    if not any(IMPORTS_CHECK.search(c.source) for c in saved.cells if c.cell_type == "code"):
        raise HuffkitError(f"{path} never imports check: add `from huffkit import check`")
    _refuse_open_answers(saved, path, assignment)
    notebook, dropped = tailored(saved, whole, assignment, course.assignments[name])
    try:
        return Master(assignment, with_nbgrader_metadata(notebook, assignment), path, dropped)
    except HuffkitError as error:
        raise HuffkitError(f"cannot release {path}: {error}") from None


def _refuse_open_answers(notebook: NotebookNode, path: Path, assignment: Assignment) -> None:
    """A master must mark its answers, and a blank copy must still have a blank in each part."""
    if path.match(MASTERS):
        if not any(SOLUTION.search(cell.source) for cell in notebook.cells):
            raise HuffkitError(
                f"{path} has no BEGIN SOLUTION marker, so students would get its answers"
            )
        return
    if path.stem not in built_in_syllabus().assignments:
        raise HuffkitError(f"{path.stem!r} has no master: move {path} to {Path(MASTERS).parent}")
    for section in sections_of(notebook):
        is_checked = any(part.name == section.part for part in assignment.parts)
        if is_checked and not any(map(has_answer, section.cells)):
            raise HuffkitError(
                f"{path} has an answer to {section.part}, which students would get. Put back "
                "`# YOUR CODE HERE` and `raise NotImplementedError()`"
            )
