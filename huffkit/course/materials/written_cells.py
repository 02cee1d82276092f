"""The cells of a written part in a master: its question, its model answer, and its `check`.

They follow one another. The model answer is a Markdown cell with the solution markers in it, and
the call of `check` after it says whose it is.
"""

from typing import NamedTuple

from huffkit.course.checking.assignment import Assignment


class Question(NamedTuple):
    """What a marker reads beside the answers to a written part."""

    text: str = ""
    model: str = ""


def questions_of(assignment: Assignment) -> dict[str, Question]:
    """The question and the model answer of each written part, as far as they are at hand."""
    return {part.name: Question() for part in assignment.written_parts}
