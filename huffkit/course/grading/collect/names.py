"""What Canvas, browsers and Jupyter add to the name of a file, and how to take it off."""

import re
from typing import NamedTuple

# The student's name, LATE, the student's id, the file's id, and the file's own name. Anonymous
# marking puts a code in place of the name and id. A typed answer or a link has no file's id.
CANVAS = re.compile(
    r"(?:(?P<name>(?:(?! - ).)+?)_)??(?P<late>LATE_)?(?P<id>anon_[^_]+|(?<=_)[1-9]\d*)_"
    r"(?:[1-9]\d*_(?P<file>.+)|(?:text|link)\.html)",
    re.IGNORECASE | re.DOTALL,
)
COPY_MARKS = re.compile(r"(?:-\d+| ?\(\d+\)|-Copy\d+| - Copy| copy(?: \d+)?)+(?=\.\w+$)")
# Colab's mark of a copy, and the folders that JupyterLab in a browser puts in a download's name.
ADDED_IN_FRONT = re.compile(r"^(?:Copy[ _]of[ _])*(?:notebooks_(?:assignments_|lectures_)?)?")


class CanvasName(NamedTuple):
    student: str
    id: str
    late: bool
    file: str


def canvas_name(name: str, student: str = "") -> CanvasName | None:
    """The parts of a name from a Canvas bulk download, if it is one and begins with `student`.

    >>> canvas_name("lovelaceada_LATE_12345_67890_my_2_trees-1.ipynb")
    CanvasName(student='lovelaceada', id='12345', late=True, file='my_2_trees-1.ipynb')
    >>> canvas_name("team_2_12345_67890_a.py", student="team_2").id
    '12345'
    """
    stand_in = f"x{name.removeprefix(student)}" if student else name
    match = CANVAS.fullmatch(stand_in)
    if not match or (student and match["name"] != "x"):
        return None
    student = student or match["name"] or ""
    return CanvasName(student, match["id"], bool(match["late"]), match["file"] or name)


def original_name(name: str) -> str:
    """The name that a file had before it was uploaded or copied, by which others import it.

    >>> original_name("lovelaceada_12345_67891_Node (2)-1.py")
    'Node.py'
    >>> original_name("notebooks_assignments_stacks.ipynb")
    'stacks.ipynb'
    """
    canvas = canvas_name(name)
    return ADDED_IN_FRONT.sub("", COPY_MARKS.sub("", canvas.file if canvas else name))
