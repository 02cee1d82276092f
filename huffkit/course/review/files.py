"""A student's file as it was handed in, cut into blocks that are safe to show.

Markdown and outputs stay text. Of the other kinds of output only PNG and JPEG pictures are shown,
since those can hold no script.
"""

import json
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import lru_cache
from typing import Any, NamedTuple

from markupsafe import Markup, escape
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer

from huffkit.course.grading.report.work import ShownFile, shown_files

MOST_HIGHLIGHTED, MOST_OUTPUT = 100_000, 5_000  # characters
PICTURES = ("image/png", "image/jpeg")
CUT = "The rest is not shown."
DAMAGE = (AttributeError, KeyError, TypeError, ValueError, RecursionError, StopIteration)
COLOUR_CODE = re.compile(r"\x1b\[[\d;]*m")


class Block(NamedTuple):
    """A cell, one of its outputs, or a whole file that is no notebook."""

    kind: str  # "code", "prose", "output", "picture" or "quiet" for a remark
    text: str  # for a picture, its address
    cell: int = 0  # the number of the cell that it begins


@lru_cache(maxsize=1000)
def highlighted(code: str) -> Markup:
    if len(code) > MOST_HIGHLIGHTED:
        return escape(code)
    return Markup(highlight(code, PythonLexer(), HtmlFormatter(nowrap=True)))


def files_of(files: Mapping[str, bytes], graded: str) -> dict[str, list[Block]]:
    """The blocks of each file of an attempt, beginning with the one that was graded."""
    shown = {file.path: [*_blocks(file, files[file.path])] for file in shown_files(files, graded)}
    return shown | {path: [] for path in sorted(files) if path not in shown}  # these can be saved


def _blocks(file: ShownFile, data: bytes) -> Iterator[Block]:
    if not file.cells:
        yield Block("quiet", "This file is not text. Save a copy to read it.")
    outputs = _outputs(data) if file.cells and not file.cells[0].is_whole_file else {}
    for number, cell in enumerate(file.cells, 1):
        yield Block(
            "code" if cell.is_code else "prose", cell.text, 0 if cell.is_whole_file else number
        )
        yield from outputs.get(number, [])
    if file.is_cut:
        yield Block("quiet", CUT)


def _outputs(notebook: bytes) -> dict[int, list[Block]]:
    """The outputs and pasted pictures of each cell, by its number. Damaged ones are left out."""
    found = defaultdict[int, list[Block]](list)
    with suppress(*DAMAGE):
        for number, cell in enumerate(json.loads(notebook, strict=False)["cells"], 1):
            with suppress(*DAMAGE):
                found[number] += map(_one_of, cell.get("attachments", {}).values())
                for output in cell.get("outputs", []):
                    text = output.get("text") or "\n".join(output.get("traceback", []))
                    found[number].append(_one_of(output.get("data") or {"text/plain": text}))
    return found


def _one_of(forms: dict[str, Any]) -> Block:
    """An output as a picture, or else as plain text, or else as the source of its first form."""
    kind = next(each for each in (*PICTURES, "text/plain", *forms) if each in forms)
    text = "".join(forms[kind])
    if kind in PICTURES:
        return Block("picture", f"data:{kind};base64,{text}")
    text = COLOUR_CODE.sub("", text)
    return Block("output", text if len(text) <= MOST_OUTPUT else f"{text[:MOST_OUTPUT]}\n{CUT}")
