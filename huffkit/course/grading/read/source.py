"""Read a notebook or a module as cells of code, going by what it holds and not by its name."""

import io
import re
import threading
import tokenize
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field, replace

from huffkit.course.checking.written import Cell, cells_in
from huffkit.course.grading.collect.uploads import Upload, refuse_excess
from huffkit.course.grading.read.repairs.text import resolve_conflicts, uncomment_colab_cells
from huffkit.errors import HuffkitError
from huffkit.text import decode_text

MOST_CODE = 1_000_000  # characters in one file's cells
FENCE = re.compile(r"^(`{3,})(.*)\n((?s:.*?))^\1[ \t]*$", re.MULTILINE)  # ticks, language, code
MARKDOWN_NAME = re.compile(r"\.(r?md|qmd|myst|markdown)$", re.IGNORECASE)
MARKDOWN_SIGN = re.compile(r"\A\s*---\n|^`{3,}\{code-cell\}", re.MULTILINE)
FRONT_MATTER = re.compile(r"\A\s*---\n(?s:.*?)^---\n|\A(:[\w-]+:.*\n)+", re.MULTILINE)
VERDICT = re.compile(r"^(.{1,80}): (\d{1,4}) of ([1-9]\d{0,3}) checks passed", re.MULTILINE)
_WARNINGS_LOCK = threading.RLock()


@dataclass(frozen=True)
class Source:
    """A file's cells, each under its number among all the cells. A module is one cell of code."""

    cells: dict[int, str]
    is_notebook: bool
    prose: dict[int, str] = field(default_factory=dict)  # the Markdown and raw cells
    notes: tuple[str, ...] = ()
    had_conflict: bool = False
    in_order: list[Cell] = field(default_factory=list)  # the cells of every type

    @property
    def title(self) -> str:
        return next(iter(self.prose.values()), "").strip().partition("\n")[0].strip("# ")

    @property
    def shown(self) -> dict[str, float]:
        """For each part, the share of its checks that passed in the last `check` that was saved."""
        verdicts = (found for cell in self.in_order for found in VERDICT.findall(cell.output))
        return {part: int(passed) / int(checks) for part, passed, checks in verdicts}


@contextmanager
def caught_warnings() -> Iterator[list[warnings.WarningMessage]]:
    """Collect warnings instead of printing them. `catch_warnings` is not thread-safe: lock it."""
    with _WARNINGS_LOCK, warnings.catch_warnings(record=True, action="always") as caught:
        yield caught


def read_source(upload: Upload) -> Source:
    """The code in a file, or a `HuffkitError` that says what the file is instead."""
    name = upload.path.name
    refuse_excess(name, upload.size)
    written, notes = text_of(upload)
    text = resolve_conflicts(written)
    if re.match(r'\s*\{\s*("|\}?\s*$)', text):
        source = _of_cells(cells_in(text, name))
    elif FENCE.search(text) and (MARKDOWN_NAME.search(name) or MARKDOWN_SIGN.search(text)):
        source = _markdown(text)
    else:
        source = Source({1: uncomment_colab_cells(text)}, is_notebook=False)
        source.in_order.append(Cell(text, is_whole_file=True))
    if sum(map(len, source.cells.values())) > MOST_CODE:
        raise HuffkitError(f"{name} is too large: it holds over {MOST_CODE:,} characters of code")
    return replace(source, notes=notes, had_conflict=text != written)


def text_of(upload: Upload) -> tuple[str, tuple[str, ...]]:
    """The text of a file that should hold code, and any guess that reading it took."""
    name = upload.path.name
    if upload.other_kind:
        raise HuffkitError(f"{name} is {upload.other_kind}, not a notebook or a Python file")
    data = upload.read()
    with caught_warnings() as guesses:
        text = decode_text(data, name, _declared_encoding(data))
    if "\0" in text:
        raise HuffkitError(f"{name} is not text, so it is not a notebook or a Python file")
    return text, tuple(str(guess.message).partition("; pass")[0] + "." for guess in guesses)


def _declared_encoding(data: bytes) -> str | None:
    """The encoding that a `# coding:` line names, unless it is UTF-8, which is often untrue."""
    with suppress(SyntaxError, UnicodeError, LookupError):
        encoding, _ = tokenize.detect_encoding(io.BytesIO(data).readline)
        data.decode(encoding)
        return None if encoding.startswith("utf-8") else encoding
    return None


def _markdown(text: str) -> Source:
    """Read a notebook that jupytext has saved as Markdown, MyST, R Markdown or Quarto."""
    text = FRONT_MATTER.sub("", text)
    language = r"\{code-cell\}" if "```{code-cell}" in text else r"\{?(i?python|py)3?\b"
    cells: list[tuple[bool, str]] = []
    end = 0
    for fence in FENCE.finditer(text):
        before = text[end : fence.start()]
        is_quoted = before.rfind("<!-- #region") > before.rfind("<!-- #endregion")
        if re.match(language, fence[2].strip(), re.IGNORECASE) and not is_quoted:
            cells += [(False, before), (True, FRONT_MATTER.sub("", fence[3]))]
            end = fence.end()
    cells.append((False, text[end:]))
    return _of_cells([Cell(text, is_code=is_code) for is_code, text in cells if text.strip()])


def _of_cells(cells: list[Cell]) -> Source:
    code = {n: cell.text for n, cell in enumerate(cells, 1) if cell.is_code}
    prose = {n: cell.text for n, cell in enumerate(cells, 1) if not cell.is_code}
    return Source(code, is_notebook=True, prose=prose, in_order=cells)
