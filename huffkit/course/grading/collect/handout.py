"""What the students were given, and a quick look at whether a file holds their answers to it."""

import re
from contextlib import suppress
from pathlib import PurePath

from huffkit.course.checking.assignment import Assignment
from huffkit.course.grading.collect.names import original_name
from huffkit.course.grading.collect.uploads import MOST_BYTES, Upload
from huffkit.course.materials.course_files import student_notebooks
from huffkit.errors import HuffkitError


class Handout:
    """The names by which work for one assignment is recognised."""

    def __init__(self, assignment: Assignment) -> None:
        self.name = assignment.name
        self.answers = [part.answer for part in assignment.parts]  # such as `Stack.push`
        self.written = [part.name for part in assignment.written_parts]
        self.globals = list(dict.fromkeys(answer.partition(".")[0] for answer in self.answers))
        self.other_notebooks = {path.name: path for path in student_notebooks()}
        self.blank_notebook = self.other_notebooks.pop(f"{self.name}.ipynb", None)
        self._definition = re.compile(rf"(def|class)\s+({'|'.join(self.globals)})\b")
        self._defines: dict[PurePath, bool] = {}

    def has_usual_name(self, upload: Upload) -> bool:
        """Whether a file is named as it was handed out: for the assignment, or for an answer."""
        return original_name(upload.path.name).partition(".")[0] in (self.name, *self.globals)

    def is_other_assignment(self, upload: Upload) -> bool:
        """Whether a file has the name of a lecture or of some other assignment."""
        return original_name(upload.path.name) in self.other_notebooks

    def is_defined_in(self, upload: Upload) -> bool:
        """Whether a file's text has a `def` or `class` line for a name that is asked for."""
        if upload.place not in self._defines:
            self._defines[upload.place] = bool(self._definition.search(rough_text(upload)))
        return self._defines[upload.place]

    def is_work(self, upload: Upload) -> bool:
        """Whether a file could be a student's whole work: answers, a zip or a damaged notebook."""
        if self.is_other_assignment(upload):
            return False
        if upload.is_zip or self.is_defined_in(upload):
            return True
        return upload.path.suffix == ".ipynb" and '"nbformat"' not in rough_text(upload)


def rough_text(upload: Upload) -> str:
    """A file's text, good for finding ASCII words in any encoding. Empty if it cannot be code."""
    with suppress(HuffkitError):
        if upload.size <= MOST_BYTES and not upload.other_kind:
            return upload.read().replace(b"\0", b"").decode("latin-1")
    return ""
