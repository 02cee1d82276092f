"""A student's files, for a person to read. They are only ever shown as text."""

from collections.abc import Mapping
from contextlib import suppress
from posixpath import dirname
from typing import NamedTuple

from huffkit.course.checking.written import Cell, cells_in
from huffkit.course.grading.read.source import MOST_CODE, caught_warnings
from huffkit.errors import HuffkitError
from huffkit.text import decode_text

CODE_FILES = (".ipynb", ".py", ".md")
MOST_SHOWN = 20  # files; some students hand in the whole course folder
MOST_OF_OTHERS = 5000  # bytes of any other file, such as the data beside a notebook


class ShownFile(NamedTuple):
    """A file as cells of text. One that is not text has none."""

    path: str
    cells: list[Cell]
    is_cut: bool = False
    has_pictures: bool = False  # or anything else that only the file itself can show


def shown_files(files: Mapping[str, bytes], graded: str) -> list[ShownFile]:
    """The files of an attempt, beginning with the one that was graded and those beside it."""

    def order(path: str) -> tuple[bool, bool, bool, str]:
        is_elsewhere = dirname(path) != dirname(graded)
        return path != graded, is_elsewhere, not path.endswith(CODE_FILES), path

    paths = sorted(files, key=order)[:MOST_SHOWN]
    return [_shown(path, files[path], path == graded) for path in paths]


def _shown(path: str, data: bytes, is_graded: bool) -> ShownFile:
    is_code = is_graded or path.lower().endswith(CODE_FILES)
    if not is_code and len(data) > MOST_OF_OTHERS:
        start = data[:MOST_OF_OTHERS].decode(errors="replace")
        return _as_text(path, start, is_cut=True)
    try:
        with caught_warnings():
            text = decode_text(data)
    except HuffkitError:
        return ShownFile(path, [], has_pictures=True)
    with suppress(HuffkitError):
        cells = cells_in(text, path)
        return ShownFile(path, cells, has_pictures=any("![" in cell.text for cell in cells))
    return _as_text(path, text[:MOST_CODE], is_cut=len(text) > MOST_CODE)


def _as_text(path: str, text: str, is_cut: bool) -> ShownFile:
    if "\0" in text or text.startswith("%PDF"):
        return ShownFile(path, [], has_pictures=True)
    return ShownFile(path, [Cell(text, is_code=True, is_whole_file=True)], is_cut)
