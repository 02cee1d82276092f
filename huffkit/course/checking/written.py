"""Find the answer to a written part in a notebook or a module.

The place for an answer is handed out between two lines that name its part. In a notebook, its cell
and its question's cell have that name in their metadata too, and `check` is called with it. The
answer is all that has the name or lies between two things that have it, so it may be moved, split
or typed again. If it has no sure beginning or end, it is not found, and a person reads the file.
"""

import json
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import groupby
from textwrap import dedent
from typing import Any, NamedTuple

from huffkit.errors import HuffkitError
from huffkit.text import counted

FIRST_LINE, LAST_LINE = "**Your answer to `{}`:**", "*End of your answer to `{}`.*"
PLACEHOLDER = "YOUR ANSWER HERE"  # nbgrader's own
ANSWER_ID, QUESTION_ID = "written-{}", "question-{}"  # the cells' `grade_id`s for nbgrader

# Either line is known without its Markdown, and in a comment.
FIRST = re.compile(r"^[#*_> \t]*Your answer to `?(\w+)`?[*_]*(?::|[ \t]*$)[*_]*", re.M | re.I)
LAST = re.compile(r"[*_]*End of your answer to `?(\w+)`?[.*_]*", re.I)
CHECK_CALL = re.compile(r"""^[\w.]*\bcheck\(\s*["']\w+["'](?:,\s*["'](\w+)["'])?""", re.M)
HANDED_OUT = re.compile(r"cell-\d+|warm-up.*")  # the ids of the cells that students are given


class Cell(NamedTuple):
    """A cell of any type, or else a whole module."""

    text: str
    grade_id: str = ""
    id: str = ""
    is_code: bool = False
    is_whole_file: bool = False
    output: str = ""  # as it was saved, in plain text

    @classmethod
    def from_json(cls, cell: dict[str, Any]) -> "Cell":
        """A cell of a notebook file. Colab moves its id into the metadata."""
        text = "".join(cell.get("source") or cell.get("input") or "")
        text = re.sub(r"\r\n?", "\n", text).encode(errors="replace").decode()
        grade_id = id = output = ""
        with suppress(AttributeError):  # Jupyter opens a notebook whose metadata is malformed
            metadata = cell.get("metadata", {})
            id = str(metadata.get("id") or cell.get("id", ""))
            grade_id = str(metadata.get("nbgrader", {}).get("grade_id", ""))
        with suppress(AttributeError, TypeError):
            for each in cell.get("outputs", []):
                shown = each.get("text") or each.get("data", {}).get("text/plain", "")
                output += "".join(shown) + "\n"
        return cls(text, grade_id, id, cell["cell_type"] == "code", output=output)


def cells_in(text: str, name: str) -> list[Cell]:
    """Read format 3 or 4 as JSON. nbformat refuses some that Jupyter opens, and loads slowly."""
    try:
        notebook = json.loads(text, strict=False)
        sheets = notebook.get("worksheets") or [notebook]
        return [Cell.from_json(cell) for sheet in sheets for cell in sheet["cells"]]
    except json.JSONDecodeError as error:
        raise HuffkitError(
            f"{name} is damaged or cut short: its JSON breaks at line {error.lineno}"
        ) from None
    except (AttributeError, KeyError, TypeError, ValueError, RecursionError):
        raise HuffkitError(f"{name} is JSON, but not a notebook") from None


def state_of(answer: str | None) -> str:
    """What a student is told about a written answer."""
    if answer is None:
        return "your answer was not found, so the marker will be shown your whole file"
    return f"answered, in {counted(len(answer.split()), 'word')}" if answer else "not answered yet"


class _Piece(NamedTuple):
    """A cell, or as much of it as belongs to one answer."""

    text: str  # only what may be a student's answer
    part: str | None  # "" if it belongs to something else, and None if nothing says whose it is
    is_open: bool = False  # it is part of an answer, which may go on in the next piece
    is_ending: bool = False  # it ends an answer, which may have begun in the piece before
    is_check: bool = False


def find_answer(cells: Iterable[Cell], name: str) -> str | None:
    r"""The answer to a written part. It is "" if its place is blank, and None if it is not found.

    >>> find_answer([Cell("# Your answer to why:\n# It is short.\n# End of your answer to why.")],
    ...             "why")
    'It is short.'
    """
    pieces = [piece for cell in cells for piece in _pieces(cell)]
    pieces = [piece for piece in pieces if piece.part is not None or piece.text.strip()]
    if all(piece.is_check for piece in pieces if piece.part == name):
        return None
    runs = [[*run] for _, run in groupby(pieces, lambda piece: piece.part in (name, None))]
    texts = []
    for run in runs:
        if named := [place for place, piece in enumerate(run) if piece.part == name]:
            first, last = named[0], named[-1]
            if (run[first].is_ending and first > 0) or (run[last].is_open and last < len(run) - 1):
                return None
            texts += [_tidied(piece.text) for piece in run[first : last + 1]]
    return "\n\n".join(dict.fromkeys(filter(None, texts)))


def _pieces(cell: Cell) -> Iterator[_Piece]:
    """Cut a cell before each answer's first line, and after each last line."""
    name = cell.grade_id.partition("-")[2]
    own = name if cell.grade_id == ANSWER_ID.format(name) else None
    before, *rest = FIRST.split(cell.text)
    for part, text in [(own, before), *zip(rest[::2], rest[1::2], strict=True)]:
        if last := LAST.search(text):
            yield _Piece(text[: last.start()], last[1], is_ending=not part)
            after = text[last.end() :]
            yield _Piece(after, own) if own else _unnamed(after)
        elif part and not (cell.is_whole_file or CHECK_CALL.search(text)):
            yield _Piece(text, part, is_open=True)
        elif part:  # code follows, and nothing shows where the answer ends
            yield from (_Piece("", part, is_open=True), _Piece(text, None))
        elif cell.grade_id == QUESTION_ID.format(name):
            yield _Piece("", name, is_open=True)
        elif not rest and (cell.grade_id or HANDED_OUT.fullmatch(cell.id)):
            yield _unnamed(text, otherwise="")
        else:
            yield _unnamed(text)


def _unnamed(text: str, otherwise: str | None = None) -> _Piece:
    """A call of `check` belongs to its part, and is no answer."""
    call = CHECK_CALL.search(text)
    return _Piece("", call[1] or "", is_check=True) if call else _Piece(text, otherwise)


def _tidied(text: str) -> str:
    """Text without the placeholder, and without the `#`s if it is all a comment."""
    first, _, rest = text.replace(PLACEHOLDER, "").partition("\n")
    lines = [line.lstrip() for line in rest.split("\n")]
    if lines[-1].startswith("#") and all(line.startswith("#") for line in lines if line):
        first, rest = (re.sub(r"(?m)^[ \t]*# ?", "", each) for each in (first, rest))
    return dedent(f"{first}\n{rest}").rstrip().lstrip("\n")
