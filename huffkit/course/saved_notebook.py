"""The notebook that a student would hand in, and what the grader makes of it.

A kernel's variables are not the file. A cell may have been deleted, edited or run out of order.
So we do not look for such causes: we give the file to the grader, and compare the points.
"""

import os
import sys
import time
from pathlib import Path
from typing import NamedTuple

from huffkit.course.checking import platform_limits
from huffkit.course.checking.assignment import Assignment, Namespace
from huffkit.course.checking.feedback.stale import has_changed_since, told_by_editor
from huffkit.course.checking.marking import Result
from huffkit.course.checking.student_code import is_students
from huffkit.course.checking.written import Cell, cells_in
from huffkit.errors import HuffkitError
from huffkit.text import listed, read_text


class SavedNotebook(NamedTuple):
    """A notebook's file as it was last saved, or on the site as it is on the screen."""

    name: str
    text: str
    cells: list[Cell]
    saved_at: float
    description: str


def this_notebook(namespace: Namespace, otherwise: str | None = None) -> SavedNotebook:
    """The notebook that is running, if the editor has said which it is, or else `otherwise`.

    The site's page sends the cells with each call of `check`. JupyterLab and VS Code give the
    path when the kernel starts, so it is wrong after a renaming.
    """
    if sent := told_by_editor().get("notebook"):
        name, text = sent["name"], sent["text"]
        return SavedNotebook(name, text, cells_in(text, name), time.time(), f"{name}, as it is now")
    told = [namespace.get("__vsc_ipynb_file__"), namespace.get("__session__"), otherwise]
    paths = [Path(each) for each in told if isinstance(each, str) and each.endswith(".ipynb")]
    if not paths:
        raise HuffkitError("this editor does not say where the file is")
    if not (path := next(filter(os.path.isfile, paths), None)):
        raise HuffkitError(f"{paths[0].name} cannot be found, perhaps because it was renamed")
    saved_at, text = path.stat().st_mtime, read_text(path)
    description = f"{path.name}, as it was last saved"
    return SavedNotebook(path.name, text, cells_in(text, path.name), saved_at, description)


class Comparison(NamedTuple):
    """What to tell the student about their file: either a note or a warning."""

    note: str = ""
    warning: str = ""
    is_marked: bool = True


def compare_with_file(
    assignment: Assignment, results: list[Result], namespace: Namespace, seed: int
) -> Comparison:
    """Mark this notebook's file by itself, and say whether it earns what the kernel's code did."""
    try:
        notebook = this_notebook(namespace)
    except HuffkitError as error:
        return _not_marked(f"{error}. To see what it earns, restart the kernel and run all cells.")
    if has_changed_since(notebook.saved_at, notebook.cells):
        return _not_marked(
            f"{notebook.name} does not have your latest changes. Save it, and run this cell again."
        )
    try:
        marked, reason = _marked_alone(notebook, assignment, seed)
    except Exception as error:  # a full disk, say, must not cost the result that is already shown
        return _not_marked(f"{error}.")
    if reason:
        return Comparison(warning=f"the grader cannot mark {notebook.description}: {reason}.")
    points, out_of = sum(r["points"] for r in marked), sum(r["max_points"] for r in marked)
    gives = f"grader gives {round(points, 2):g} of {out_of:g} points to {notebook.description}."
    pairs = zip(results, marked, strict=True)
    if not (lost := [there for here, there in pairs if there["points"] < here["points"]]):
        return Comparison(f"The {gives} Later changes are not counted.")
    names = listed(f"`{result['part']}`" for result in lost)
    first_fault = lost[0]["feedback"].split("\n")[:2][-1].strip()  # its sentence, or its headline
    return Comparison(
        warning=f"the {gives} The total above is for the code that you have run, but the grader "
        "has only this one file. Choose Kernel > Restart Kernel and Run All Cells, correct what "
        f"fails, and save. The file loses points in {names}. The first fault is: {first_fault}"
    )


def _not_marked(why: str) -> Comparison:
    note = "This total is for the code that you have run. The file to hand in was not marked"
    return Comparison(f"{note}: {why}", is_marked=False)


def _marked_alone(
    notebook: SavedNotebook, assignment: Assignment, seed: int
) -> tuple[list[Result], str]:
    """The grader's results, or else its reason for having none. It is slow to import."""
    from huffkit.course.grading.collect.handout import Handout
    from huffkit.course.grading.collect.students import Student, Submission
    from huffkit.course.grading.collect.uploads import in_memory
    from huffkit.course.grading.read.answers import AnswerFinder
    from huffkit.course.grading.run.grade import grade_work
    from huffkit.course.grading.run.job import Limits
    from huffkit.course.grading.run.runner import Settings

    file = in_memory(notebook.name, notebook.text.encode(errors="replace"))
    work = AnswerFinder(Handout(assignment)).read(Submission(Student(""), [file]), notebook.name)
    in_kernel = platform_limits.IN_BROWSER  # then the student's own modules are imported already
    own = [name for name, each in sys.modules.copy().items() if in_kernel and is_students(each)]
    hidden = {name: sys.modules.pop(name) for name in own}
    try:
        grade = grade_work(work, Settings(assignment, seed, Limits(), in_process=in_kernel))
    finally:
        sys.modules.update(hidden)
    return grade.parts, grade.reason
