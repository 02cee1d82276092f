"""Read a sheet however an LMS or a spreadsheet saved it, and write it back in the same way."""

import codecs
import csv
import io
import re
import unicodedata
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from huffkit.disk import read_bytes
from huffkit.errors import HuffkitError

LARGEST_SHEET = 50_000_000  # bytes
csv.field_size_limit(LARGEST_SHEET)  # Moodle's worksheet holds what students typed, of any length
SEPARATORS = ",;\t|"
MOST_ABOVE_HEADER = 10  # rows, such as a title or Excel's `sep=;`
# UTF-32 comes first because its little-endian mark begins with UTF-16's.
UNICODE = ["utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be", "utf-8"]
NUMBER = re.compile(r"-?\d+([.,]\d{3})*([.,]\d+)?")
NO_ROW = re.compile(r"|(`{3,}|~{3,}) ?\w*")  # a blank line, or the fence of a block of Markdown
AMBIGUOUS = re.compile(r"-?[1-9]\d{0,2}[.,]\d{3}")  # 1,000 may be one or a thousand


@dataclass(frozen=True)
class Table:
    """A header and the rows below it, all of one length, and how their file was written."""

    header: list[str]
    rows: list[list[str]]
    encoding: str
    byte_order_mark: str
    separator: str
    line_ending: str
    quotes_all: bool

    def column(self, *names: str) -> int | None:
        """The index of the first column with one of these headings, in any case."""
        wanted = {name.casefold() for name in names}
        found = (n for n, cell in enumerate(self.header) if cell.strip().casefold() in wanted)
        return next(found, None)

    @cached_property
    def decimal_mark(self) -> str:
        """The mark that most of the sheet's fractions have. Semicolons go with a comma."""
        cells = [cell.strip() for row in self.rows for cell in row]
        cells += [found for cell in self.header for found in re.findall(r": ?([\d.,]+)", cell)]
        clear = (cell for cell in cells if NUMBER.fullmatch(cell) and not AMBIGUOUS.fullmatch(cell))
        marks = Counter(mark for cell in clear for mark in re.findall("[.,]", cell)[-1:])
        return marks.most_common(1)[0][0] if marks else "," if self.separator == ";" else "."

    def number(self, cell: str) -> float | None:
        """The number in a cell, or None if it holds anything else."""
        cell = unicodedata.normalize("NFKC", cell).strip()
        cell = re.sub(r"(?<=\d) (?=\d{3})", "", cell)  # as in 1 000
        if re.fullmatch(r"-?\d([.,]\d+)?[eE][-+]?\d\d?", cell):
            return float(cell.replace(",", "."))
        if not NUMBER.fullmatch(cell):
            return None
        whole, mark, fraction = re.fullmatch(r"(.*?)(?:([.,])(\d+))?", cell).groups("")  # type: ignore[union-attr]
        if AMBIGUOUS.fullmatch(cell) and mark != self.decimal_mark:
            return float(whole + fraction)
        return float(f"{re.sub('[.,]', '', whole)}.{fraction}0")

    def with_rows(self, rows: list[list[str]]) -> bytes:
        """The file's contents, with these rows below the header."""
        text = io.StringIO()
        quoting = csv.QUOTE_ALL if self.quotes_all else csv.QUOTE_MINIMAL
        style = {"delimiter": self.separator, "lineterminator": self.line_ending}
        csv.writer(text, quoting=quoting, **style).writerows([self.header, *rows])  # type: ignore[arg-type]
        return (self.byte_order_mark + text.getvalue()).encode(self.encoding, "surrogateescape")


def read_sheet(path: Path) -> bytes:
    if path.is_file() and path.stat().st_size > LARGEST_SHEET:
        raise HuffkitError(f"{path} is too large for a sheet of marks")
    return read_bytes(path)


def readings(path: Path, data: bytes | None = None) -> Iterator[Table]:
    """Each way to read a file as a table: by each separator, with each early row as the header.

    The caller takes the first whose header it knows. Blank rows are left out. If `data` is
    given, it stands for the file's contents.
    """
    text, encoding = _decoded(read_sheet(path) if data is None else data, path)
    mark, text = ("\ufeff" if text.startswith("\ufeff") else ""), text.lstrip("\ufeff")
    ending = re.search(r"\r\n|\n|\r|$", text)[0] or "\r\n"  # type: ignore[index]
    first_line = text.lstrip().partition(ending)[0]
    for separator in SEPARATORS:
        try:
            lines = csv.reader(io.StringIO(text, newline=""), delimiter=separator)
            rows = [row for row in lines if not NO_ROW.fullmatch("".join(row).strip())]
        except csv.Error:
            continue
        cell = r'"([^"]|"")*"'
        quotes_all = bool(re.fullmatch(rf"{cell}({re.escape(separator)}{cell})+", first_line))
        for start, header in enumerate(rows[: MOST_ABOVE_HEADER + 1]):
            while not header[-1].strip():
                header = header[:-1]
            if (width := len(header)) > 1:
                below = [_as_wide_as(row, width) for row in rows[start + 1 :]]
                yield Table(header, below, encoding, mark, separator, ending, quotes_all)


def _as_wide_as(row: list[str], width: int) -> list[str]:
    """A row padded to the header's width. Cells beyond that are kept only if they hold text."""
    return row if "".join(row[width:]).strip() else (row + [""] * width)[:width]


def _decoded(data: bytes, path: Path) -> tuple[str, str]:
    """A file's text and its encoding. Encoding that text again gives the very same bytes.

    `huffkit.text.decode_text` does not serve, as it changes line endings and names no encoding.
    """
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise HuffkitError(f"{path} is a workbook: open it and save it as CSV")
    marked = (name for name in UNICODE if data.startswith(codecs.encode("\ufeff", name)))
    unmarked = "utf-16-be" if data[:1] == b"\0" else "utf-16-le" if data[1:2] == b"\0" else "utf-8"
    encoding = next(marked, unmarked)
    try:
        return data.decode(encoding), encoding
    except UnicodeDecodeError:
        if encoding != "utf-8":
            raise HuffkitError(f"{path} is damaged: it is not valid {encoding}") from None
        return data.decode("cp1252", "surrogateescape"), "cp1252"
