"""Mark the answers in tests/course/answers, each in the place of its master's own answer."""

import re
import runpy
from collections.abc import Iterator
from contextlib import redirect_stdout
from functools import cache
from io import StringIO
from pathlib import Path
from typing import Any
from unittest.mock import patch

from huffkit.course import Part, Result, built_in
from huffkit.course.checking.marking import MarkedPart, mark_part
from huffkit.course.materials.copies import read_notebook
from huffkit.course.syllabus import syllabus

ROOT = Path(__file__).resolve().parents[1]
NAMES = sorted(syllabus().assignments)


@cache
def namespace_of(folder: str, name: str) -> dict[str, Any]:
    """The names that a notebook defines, from running all its code but the calls of `check`."""
    namespace: dict[str, Any] = {"__name__": "notebook", "In": []}
    for cell in read_notebook(ROOT / "notebooks" / folder / f"{name}.ipynb").cells:
        if cell.cell_type == "code":
            source = re.sub(r"^check\(.*\)$", "", cell.source, flags=re.MULTILINE)
            namespace["In"].append(source)
            with redirect_stdout(StringIO()):
                exec(compile(source, f"<{cell.id}>", "exec"), namespace)
    return namespace


def known_answers(name: str, kind: str) -> Iterator[tuple[Part, list[Any]]]:
    """Each part of an assignment, with its answers of one kind.

    The kinds are RIGHT, WRONG, BORROWED (the library does the work) and HINTED, whose items are
    pairs of a wrong answer and the name of a hint that it must get.
    """
    answers = runpy.run_path(str(ROOT / "tests/course/answers" / f"{name}.py")).get(kind, {})
    for part in built_in(name).parts:
        yield part, answers.get(part.name, [])


def result_of(name: str, part: Part, answer: Any, seed: int = 0) -> Result:
    """Mark one part of the master, with this answer in the place of its own."""
    return marked_with(name, part, answer, seed).result


def marked_with(name: str, part: Part, answer: Any, seed: int = 0) -> MarkedPart:
    """Like `result_of`, with the feedback still in pieces."""
    namespace = namespace_of("solutions", name)
    owner, _, method = part.answer.partition(".")
    if method:
        with patch.object(namespace[owner], method, answer):
            return mark_part(part, namespace, seed)
    with patch.dict(namespace, {owner: answer}):
        return mark_part(part, namespace, seed)
