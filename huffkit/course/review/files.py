"""A student's file as it was handed in, cut into blocks that are safe to show.

Markdown and outputs stay text. Of the other kinds of output only PNG and JPEG pictures are shown,
since those can hold no script.
"""

import json
import re
from collections.abc import Iterator
from functools import lru_cache
from pathlib import PurePosixPath
from typing import Any, NamedTuple

from markupsafe import Markup, escape
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer

from huffkit.course.checking.written import Cell
from huffkit.course.grading.collect.uploads import Upload
from huffkit.course.grading.read.source import MOST_CODE, text_of
from huffkit.errors import HuffkitError

MOST_HIGHLIGHTED, MOST_OUTPUT = 100_000, 5_000  # characters
PICTURES = ("image/png", "image/jpeg")
COLOUR_CODE = re.compile(r"\x1b\[[\d;]*m")


class Block(NamedTuple):
    """A cell, one of its outputs, or a whole file that is no notebook."""

    kind: str  # "code", "prose", "output", "picture" or "problem"
    text: str  # for a picture, its address
    cell: int = 0  # the number of the cell that it begins


@lru_cache(maxsize=1000)
def highlighted(code: str) -> Markup:
    if len(code) > MOST_HIGHLIGHTED:
        return escape(code)
    return Markup(highlight(code, PythonLexer(), HtmlFormatter(nowrap=True)))


def blocks_of(name: str, data: bytes) -> list[Block]:
    """A notebook's cells and outputs. Any other text, or a damaged notebook, is one block."""
    path = PurePosixPath(name)
    upload = Upload(path, path, path, len(data), lambda size=None: data[:size])
    try:
        text, _ = text_of(upload)
    except HuffkitError as error:
        return [Block("problem", f"{error}.")]
    try:
        cells = json.loads(text, strict=False)["cells"]
        return [block for place, cell in enumerate(cells, 1) for block in _of_cell(cell, place)]
    except (AttributeError, KeyError, TypeError, ValueError, RecursionError):
        if upload.is_code:
            return [Block("code", _clipped(text, MOST_CODE))]
        return [Block("prose", _clipped(text, MOST_HIGHLIGHTED))]


def _of_cell(cell: dict[str, Any], number: int) -> Iterator[Block]:
    kind = "code" if cell["cell_type"] == "code" else "prose"
    yield Block(kind, _clipped(Cell.from_json(cell).text, MOST_CODE), number)
    for forms in (cell.get("attachments") or {}).values():
        yield _one_of(forms)
    for output in cell.get("outputs") or []:
        text = "".join(output.get("text", "")) or "\n".join(output.get("traceback", []))
        yield _one_of(output.get("data") or {"text/plain": text})


def _one_of(forms: dict[str, Any]) -> Block:
    """An output as a picture, or else as plain text, or else as the source of its first form."""
    kind = next(each for each in (*PICTURES, "text/plain", *forms) if each in forms)
    text = "".join(forms[kind])
    if kind in PICTURES:
        return Block("picture", f"data:{kind};base64,{text}")
    return Block("output", _clipped(COLOUR_CODE.sub("", text), MOST_OUTPUT))


def _clipped(text: str, most: int) -> str:
    return text if len(text) <= most else f"{text[:most]}\n(The rest is not shown.)"
