"""The module form of an assignment: one class in a .py file, to fill in instead of the notebook.

notebooks/modules/NAME/ holds the template of that file, and the files that are given beside it.
"""

import re

from huffkit.course.content import MODULES, course_folder
from huffkit.course.materials.copies import student_copy
from huffkit.course.materials.course_files import files_in
from huffkit.course.release.masters import Master
from huffkit.course.release.packing import TEMPLATES, Files, render_template
from huffkit.course.syllabus import Listing
from huffkit.errors import HuffkitError
from huffkit.text import read_text

PART_HEADING = re.compile(r"^## Part .*", re.MULTILINE | re.DOTALL)


def files(master: Master, listing: Listing) -> Files:
    """The files of the folder, by name: the module to fill in, the given files, and its test."""
    cells = [cell.source for cell in student_copy(master.notebook).cells]
    return files_in(course_folder() / MODULES / listing.name, "*.py") | {
        listing.module: module(cells, listing),
        f"test_{listing.module}": render_template("module_test.py", listing=listing),
    }


def module(cells: list[str], listing: Listing) -> bytes:
    """The methods of all the class's cells in one class, each under the text of its part."""
    name = listing.module.removesuffix(".py")
    class_line = re.compile(rf"^class {name}\b.*:\n", re.MULTILINE)
    if not any(map(class_line.search, cells)):
        raise HuffkitError(f"the master of {listing.name} needs a cell with class {name}")
    pieces = []
    for source in cells:
        if start := class_line.search(source):
            pieces.append(source[start.end() :].strip("\n"))
        elif text := PART_HEADING.search(source):
            pieces.append(_as_comment(text[0].removeprefix("## ")))
    template = read_text(course_folder() / MODULES / listing.name / f"{listing.module}.jinja")
    return TEMPLATES.from_string(template).render(body="\n\n".join(pieces)).encode("utf-8")


def _as_comment(markdown: str) -> str:
    """A part's text as a Python comment inside the class."""
    lines = markdown.replace("**", "").strip().splitlines()
    return "\n".join(f"    # {line}".rstrip() for line in lines)
