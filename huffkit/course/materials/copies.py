"""Make a student's copy of an assignment from its master, by nbgrader's conventions.

A master is the notebook with the answers in it. Each answer lies between `### BEGIN SOLUTION` and
`### END SOLUTION`, and each part has one cell that ends in `check("ASSIGNMENT", "PART")`.
nbgrader's metadata is derived from these two things, so nobody has to edit it.
"""

import re
from copy import deepcopy
from typing import Any

import nbformat
from nbformat import NotebookNode

from huffkit.course.checking.assignment import Assignment, WrittenPart
from huffkit.course.checking.written import (
    ANSWER_ID,
    FIRST_LINE,
    LAST_LINE,
    PLACEHOLDER,
    QUESTION_ID,
)
from huffkit.course.materials.written_cells import place_of
from huffkit.disk import FilePath
from huffkit.errors import HuffkitError
from huffkit.text import read_text

SOLUTION = re.compile(r"^([ \t]*).*BEGIN SOLUTION(?s:.*?)END SOLUTION.*$", re.MULTILINE)
STUB = r"\1# YOUR CODE HERE\n\1raise NotImplementedError()"
MARKER = re.compile(r"(BEGIN|END) (SOLUTION|HIDDEN TESTS)")
KERNEL = {"display_name": "Python 3", "language": "python", "name": "python3"}
NBGRADER = {"schema_version": 3, "grade": False, "locked": False, "solution": False, "task": False}
LOCKED = {"editable": False, "deletable": False}


def read_notebook(path: FilePath) -> NotebookNode:
    """Read a notebook file of any version, and return it in version 4 of the format."""
    text = read_text(path)
    try:
        return nbformat.reads(text, as_version=4)
    except Exception:  # nbformat has no single exception for a malformed file
        raise HuffkitError(f"{path} is not a Jupyter notebook") from None


def notebook_bytes(notebook: NotebookNode) -> bytes:
    """The bytes of the file that Jupyter would save for this notebook."""
    return (nbformat.writes(notebook) + "\n").encode("utf-8")


def with_nbgrader_metadata(master: NotebookNode, assignment: Assignment) -> NotebookNode:
    """A copy of the master with no outputs, and nbgrader's metadata on its answer and test cells.

    The cells of a written part that is turned off are left out.
    Raises HuffkitError unless every part of the assignment has exactly one test cell.
    """
    notebook = _without_outputs(master)
    notebook.metadata = nbformat.from_dict({"kernelspec": KERNEL})
    notebook.nbformat_minor = max(notebook.nbformat_minor, 5)  # cell ids came with format 4.5
    for off in assignment.turned_off:
        if place := place_of(off.name, [cell.source for cell in notebook.cells]):
            del notebook.cells[place.cells]
    written = [cell for each in assignment.written_parts for cell in _set_written(notebook, each)]
    # An answer's id for nbgrader has its number. A warm-up has none, and so moves no answer's.
    numbered = [cell for cell in notebook.cells if not cell.get("id", "").startswith("warm-up")]
    for number, cell in enumerate(numbered):
        cell.id = f"cell-{number}"
        if not any(cell is each for each in written):
            cell.metadata = nbformat.from_dict(_cell_metadata(cell, assignment))
    tested = [cell.metadata.get("nbgrader", {}).get("grade_id") for cell in notebook.cells]
    for part in assignment.parts:
        if tested.count(f"check-{part.name}") != 1:
            call = f'check("{assignment.name}", "{part.name}")'
            raise HuffkitError(
                f"the master of {assignment.name} needs one cell that ends in {call}"
            )
    return notebook


def _set_written(notebook: NotebookNode, part: WrittenPart) -> list[NotebookNode]:
    """Give a written part's cells the name by which its answer is found, and return them."""
    name, place = part.name, place_of(part.name, [cell.source for cell in notebook.cells])
    if not place or any(cell.cell_type != "markdown" for cell in notebook.cells[place.cells][:-1]):
        raise HuffkitError(
            f"the written part {name} needs its question in Markdown, then one model answer in "
            "Markdown between BEGIN SOLUTION and END SOLUTION, and then a cell that calls its check"
        )
    first, *_, check = notebook.cells[place.cells]
    question = nbformat.v4.new_markdown_cell(
        re.sub(r"\A(#.*\()[\d.]+(?= points\))", rf"\g<1>{part.points:g}", place.question),
        metadata={"nbgrader": NBGRADER | {"locked": True, "grade_id": QUESTION_ID.format(name)}}
        | LOCKED,
    )
    if "attachments" in first:  # the question's pictures
        question.attachments = first.attachments
    answer = nbformat.v4.new_markdown_cell(
        "\n\n".join([FIRST_LINE.format(name), place.answer[0], LAST_LINE.format(name)]),
        metadata=_marked_by_hand(ANSWER_ID.format(name), part.points) | {"deletable": False},
    )
    check.metadata = nbformat.from_dict(LOCKED)
    notebook.cells[place.cells] = cells = [question, answer, check]
    return cells


def _marked_by_hand(grade_id: str, points: float) -> dict[str, Any]:
    """The metadata of what nbgrader calls a manually graded answer."""
    manual = {"grade": True, "solution": True, "grade_id": grade_id, "points": points}
    return {"nbgrader": NBGRADER | manual}


def student_copy(master: NotebookNode) -> NotebookNode:
    """The master with no outputs, and with nbgrader's stub in place of each solution."""
    notebook = _without_outputs(master)
    for number, cell in enumerate(notebook.cells, start=1):
        stub = STUB if cell.cell_type == "code" else rf"\1{PLACEHOLDER}"
        cell.source = without_solutions(cell.source, f"cell {number} of the master", stub)
    return notebook


def without_solutions(source: str, where: str = "the source", stub: str = STUB) -> str:
    """Replace each solution in the source with a stub.

    An unpaired marker is an error, because the answer beside it would reach the students.
    """
    markers = [match.group() for match in MARKER.finditer(source)]
    if markers != ["BEGIN SOLUTION", "END SOLUTION"] * (len(markers) // 2):
        raise HuffkitError(f"{where} must pair each BEGIN SOLUTION with an END SOLUTION")
    return SOLUTION.sub(stub, source)


def _without_outputs(master: NotebookNode) -> NotebookNode:
    """A copy of the notebook with no outputs, execution counts or saved widgets."""
    notebook = deepcopy(master)
    notebook.metadata.pop("widgets", None)
    for cell in notebook.cells:
        if cell.cell_type == "code":
            cell.outputs, cell.execution_count = [], None
    return notebook


def _cell_metadata(cell: NotebookNode, assignment: Assignment) -> dict[str, Any]:
    """nbgrader's metadata for an answer cell or a test cell. Other cells get none."""
    if cell.cell_type != "code":  # an answer here is of no part, so only nbgrader can mark it
        points = cell.metadata.get("nbgrader", {}).get("points", 0)
        return _marked_by_hand(f"answer-{cell.id}", points) if SOLUTION.search(cell.source) else {}
    if SOLUTION.search(cell.source):
        return {"nbgrader": NBGRADER | {"solution": True, "grade_id": f"answer-{cell.id}"}}
    call = rf"""^check\(["']{re.escape(assignment.name)}["'], *["'](.+)["']\)\s*\Z"""
    if match := re.search(call, cell.source, re.MULTILINE):
        part = assignment[match[1]]
        graded = {"grade": True, "grade_id": f"check-{part.name}", "points": part.points}
        return {"nbgrader": NBGRADER | graded | {"locked": True}} | LOCKED
    return {}
