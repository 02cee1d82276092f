"""Find the course that is to be released, and pair each of its masters with its checks."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from nbformat import NotebookNode

from huffkit.course.checking.assignment import Assignment
from huffkit.course.checking.catalogue import load_assignment, own_check_files
from huffkit.course.content import OWN_FOLDER, course_folder, files_loaded_for
from huffkit.course.materials.copies import SOLUTION, read_notebook, with_nbgrader_metadata
from huffkit.course.materials.course_files import MASTERS
from huffkit.disk import read_bytes
from huffkit.errors import HuffkitError

IMPORTS_CHECK = re.compile(
    r"from huffkit(\.course)? import (\*|(\([^)]*|.*)\bcheck\b)|import huffkit"
)


@dataclass(frozen=True)
class Master:
    """An assignment's checks, and its notebook with the answers in."""

    assignment: Assignment
    notebook: NotebookNode

    @property
    def name(self) -> str:
        return self.assignment.name

    def own_checks(self) -> dict[str, bytes]:
        """An instructor's own checks and their helper files, by path. Ours are in the wheel."""
        files = files_loaded_for(self.assignment.file) if self.assignment.file else []
        return {f"{OWN_FOLDER}/{each.name}": read_bytes(each) for each in files}


def find_course() -> Path:
    """The nearest folder with masters, at or above the working directory, or else the checkout."""
    for folder in (Path.cwd(), *Path.cwd().parents, course_folder()):
        if any(folder.glob(MASTERS)):
            return folder
    raise HuffkitError(
        f"a release is made from the masters, {MASTERS}, and there are none here or above. "
        "An installed huffkit has none: run this in a checkout, or in your own course folder"
    )


def read_masters(course: Path, names: Sequence[str]) -> list[Master]:
    """Read the named masters, or all of them if `names` is empty.

    When none is named, a file of own checks with no master is an error, since it would
    otherwise be left out without a word.
    """
    paths = {path.stem: path for path in sorted(course.glob(MASTERS)) if path.name[0] != "."}
    own = own_check_files(course)
    if unknown := [name for name in names or sorted(own) if name not in paths]:
        raise HuffkitError(f"{unknown[0]!r} has no master; there are masters of {', '.join(paths)}")
    return [_read_master(paths[name], own.get(name, name)) for name in names or paths]


def _read_master(path: Path, checks: Path | str) -> Master:
    """Read one master and load its checks. Refuse one that is not fit to give to students."""
    try:
        assignment = load_assignment(checks)
    except HuffkitError as error:
        raise HuffkitError(f"cannot release {path}: {error}") from None
    notebook = with_nbgrader_metadata(read_notebook(path), assignment)
    if not any(SOLUTION.search(cell.source) for cell in notebook.cells):
        raise HuffkitError(
            f"{path} has no BEGIN SOLUTION marker, so students would get its answers"
        )
    if not any(IMPORTS_CHECK.search(c.source) for c in notebook.cells if c.cell_type == "code"):
        raise HuffkitError(f"{path} never imports check: add `from huffkit import check`")
    return Master(assignment, notebook)
