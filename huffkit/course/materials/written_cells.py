"""The three cells of a written part in a master: its question, its model answer and its `check`.

The model answer is a Markdown cell with the solution markers in it. The call of `check` in the next
cell says which part it is for, as it does for an answer in code.
"""

import re
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from huffkit.course.checking.assignment import Assignment
from huffkit.course.checking.written import CHECK_CALL, FIRST, LAST, PLACEHOLDER, cells_in
from huffkit.course.content import WITH_QUESTIONS, course_folder
from huffkit.course.syllabus import syllabus
from huffkit.disk import working_folders
from huffkit.errors import HuffkitError
from huffkit.text import read_text

MODEL = re.compile(rf"^.*BEGIN SOLUTION.*\n((?s:.*?))^.*END SOLUTION.*$|^{PLACEHOLDER}$", re.M)


class Question(NamedTuple):
    """What a marker reads beside the answers to a written part."""

    text: str = ""
    model: str = ""


class Place(NamedTuple):
    """Where a written part is among a notebook's cells, and what they hold."""

    cells: slice  # the last is its `check`
    question: str
    answer: re.Match[str]  # the model answer with its markers, or else the placeholder


def place_of(name: str, sources: list[str]) -> Place | None:
    """Find a written part. Its question is any text around the model answer, or the cell before."""
    for end, source in enumerate(sources[1:], start=2):
        is_check = name in CHECK_CALL.findall(source)
        if is_check and len(answers := [*MODEL.finditer(sources[end - 2])]) == 1:
            around = LAST.sub("", FIRST.sub("", MODEL.sub("", sources[end - 2]))).strip()
            if around or end == 2:
                return Place(slice(end - 2, end), around, answers[0])
            return Place(slice(end - 3, end), sources[end - 3], answers[0])
    return None


def blank_notebook(assignment: Assignment) -> Path:
    """Where huffkit has the students' copy of an assignment, with its questions if any is on."""
    folder = WITH_QUESTIONS if assignment.written_parts else "notebooks/assignments"
    return course_folder() / folder / f"{assignment.name}.ipynb"


def questions_of(assignment: Assignment) -> dict[str, Question]:
    """Each written part's question and model answer. With no master at hand, there is no model."""
    homes = assignment.file.parents[1:3] if assignment.file else []
    folders = filter(None, [syllabus().folder, *homes, *working_folders(), course_folder()])
    paths = [folder / f"notebooks/solutions/{assignment.name}.ipynb" for folder in folders]
    questions = {}
    for path in [*paths, blank_notebook(assignment)] if assignment.written_parts else []:
        with suppress(HuffkitError):
            sources = [cell.text for cell in cells_in(read_text(path), path.name)]
            for part in assignment.written_parts:
                if part.name not in questions and (place := place_of(part.name, sources)):
                    model = (place.answer[1] or "").strip()
                    questions[part.name] = Question(_without_heading(place.question), model)
    return {part.name: questions.get(part.name, Question()) for part in assignment.written_parts}


def _without_heading(question: str) -> str:
    """A heading with points in it only repeats the part's name, and the course may set others."""
    return re.sub(r"\A#.*\([\d.]+ points?\)\n", "", question).strip()
