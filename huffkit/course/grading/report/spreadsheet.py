"""grades.csv and students.csv, in a form that both programs and spreadsheets read rightly."""

import csv
import io
from collections import Counter
from collections.abc import Collection, Iterable
from itertools import zip_longest
from pathlib import Path
from typing import NamedTuple

from huffkit.course.checking.assignment import COMMENT_COLUMN, GRADEBOOK_COLUMNS
from huffkit.course.grading.collect.uploads import readable
from huffkit.course.grading.report.rows import SCORE, WHOLE, Row, number
from huffkit.course.grading.report.table import Table, readings
from huffkit.errors import HuffkitError

Cells = dict[str, str]  # by heading, without the name and without the empty cells
STATUSES = ("graded", "ungraded", "unmarked", "held")


class Line(NamedTuple):
    """A row of grades.csv, and what it was written from."""

    student: int
    automatic: list[float]
    cells: Cells
    versions: dict[str, str] = {}  # the `Row.version_of` its score, written parts and WHOLE

    def version_of(self, part: str) -> str | None:
        return self.versions.get(part, self.versions.get(WHOLE))


class Edition(NamedTuple):
    """What grades.csv held at one time."""

    own_columns: list[str]  # those after the parts: the marker's own, and the comments
    lines: dict[str, Line]  # by name


class TypedSheet(NamedTuple):
    """grades.csv as a person has saved it. A mark that is surely a number is in `number`'s form."""

    path: Path
    own_columns: list[str]
    lines: list[tuple[str, Cells]]
    comments: Collection[str]  # the headings that comments may have


def comment_columns(parts: Collection[str]) -> dict[str, str]:
    """What the comments under each heading are on: a part, or the WHOLE."""
    columns = {COMMENT_COLUMN: WHOLE} | {f"{COMMENT_COLUMN} on {part}": part for part in parts}
    return {heading: part for heading, part in columns.items() if heading not in parts}


def edition_of(rows: Collection[Row], parts: Collection[str], own_columns: list[str]) -> Edition:
    """The cells for these rows. A mark that is held back stays as it was typed.

    Columns of comments come last, and only where a person marks: other programs read this file.
    """
    lines, comments = {}, comment_columns(parts)
    used = {part for row in rows for part in [*row.comments, *([WHOLE] if row.written else [])]}
    own_columns = [*dict.fromkeys([*own_columns, *(h for h in comments if comments[h] in used)])]
    for row in rows:
        cells = {"status": row.status, "score": number(row.score)}
        cells["max_score"] = number(row.grade.max_score)
        cells |= zip(parts, map(number, row.points), strict=True)
        cells |= {heading: value for heading, (value, _) in row.held.items()}
        cells |= {heading: row.own.get(heading, "") for heading in own_columns}
        cells |= {h: _tidied(row.comments.get(part, "")) for h, part in comments.items()}
        versions = {part: row.version_of(part) for part in (WHOLE, SCORE, *row.written)}
        filled = {heading: cell for heading, cell in cells.items() if cell}
        lines[row.name] = Line(row.key, row.automatic, filled, versions)
    return Edition(own_columns, lines)


def grades_csv(edition: Edition, parts: Collection[str]) -> bytes:
    """A line for each submission, with a column for each part and then the marker's own."""
    headings, comments = [*GRADEBOOK_COLUMNS, *parts], comment_columns(parts)
    lines = [[*map(_as_text, headings), *edition.own_columns]]
    for name, line in edition.lines.items():
        ours = [name, *(line.cells.get(heading, "") for heading in headings[1:])]
        own = {heading: line.cells.get(heading, "") for heading in edition.own_columns}
        own |= {heading: _as_text(own[heading]) for heading in own.keys() & comments}
        lines.append([*map(_as_text, ours), *own.values()])
    return _encoded(lines)


def students_csv(rows: Iterable[Row]) -> bytes:
    """A line for each student, with who they are and their flags."""
    lines = [["student", "id", "submission", "late", "score", "flags"]]
    for row in rows:
        student, late, flags = row.student, "yes" if row.is_late else "", " ".join(row.flags)
        cells = [student.name, student.id, row.name, late, number(row.score), flags]
        lines.append([*map(_as_text, cells)])
    return _encoded(lines)


def _encoded(lines: list[list[str]]) -> bytes:
    """Excel needs a byte-order mark to see UTF-8. It trips other readers, so ASCII has none."""
    text = "".join(map(_line, lines))
    return text.encode("ascii" if text.isascii() else "utf-8-sig", "replace")


def _line(cells: list[str]) -> str:
    """In some countries a spreadsheet splits lines at semicolons, unless they are in quotes."""
    splits = any(mark in cell for cell in cells for mark in ";\t")
    line = io.StringIO()
    csv.writer(line, quoting=csv.QUOTE_ALL if splits else csv.QUOTE_MINIMAL).writerow(cells)
    return line.getvalue()


def _as_text(cell: str) -> str:
    """An apostrophe tells a spreadsheet that what follows is not a formula."""
    is_formula = cell.startswith(("\t", "\r")) or cell.lstrip().startswith(("=", "+", "-", "@"))
    return "'" + cell if is_formula else cell


def _tidied(comment: str) -> str:
    """A comment without what a spreadsheet may change when it saves."""
    return "\n".join(comment.strip().splitlines())


def from_text(cell: str) -> str:
    """A cell without the apostrophe that `_as_text` may have put in front."""
    return cell[1:] if _as_text(cell[1:]) == cell and cell else cell


def read_grades(path: Path, parts: Collection[str]) -> TypedSheet:
    """Read grades.csv, with its rows and columns in any order."""
    table = next((each for each in readings(path) if each.column("submission") is not None), None)
    ours, comments = [*GRADEBOOK_COLUMNS, *parts], comment_columns(parts)
    headings = _headings(table, [*ours, *comments]) if table else []
    for heading in [*ours, *(comments.keys() & headings)]:
        if (times := headings.count(heading)) != 1:
            raise HuffkitError(
                f"{path} has {'several columns' if times else 'no column'} called {heading}. "
                "Put that right, or move the file away, and --update writes it again"
            )
    assert table
    own_columns = [each for each in headings if each and each not in ours]
    sheet = TypedSheet(path, own_columns, [], comments)
    for row in table.rows:
        cells = dict(zip(headings, map(readable, row), strict=False))
        name, cells["status"] = from_text(cells.pop("submission")), cells["status"].strip().lower()
        cells |= {heading: _mark(cells[heading], table) for heading in ours[2:]}
        cells |= {h: _tidied(from_text(cells[h])) for h in cells.keys() & comments}
        sheet.lines.append((name, {h: cell for h, cell in cells.items() if cell.strip()}))
    return sheet


def _headings(table: Table, ours: list[str]) -> list[str]:
    """The heading of each column. One of the marker's own is made unique, unless it is unused."""
    headings, seen = [], Counter[str]()
    in_any_case = {heading.casefold(): heading for heading in ours}
    for place, (top, *below) in enumerate(zip_longest(table.header, *table.rows, fillvalue=""), 1):
        heading = readable(top).strip() or (f"column {place}" if "".join(below).strip() else "")
        if from_text(heading) in ours:
            heading = from_text(heading)
        elif (usual := in_any_case.get(heading.casefold())) and usual not in table.header:
            heading = usual
        elif heading:
            seen[heading] += 1
            heading += f" {seen[heading]}" if seen[heading] > 1 else ""
        headings.append(heading)
    return headings


def _mark(cell: str, table: Table) -> str:
    """A cell as a plain number, unless it is none, or its `,` or `.` may separate thousands."""
    cell = from_text(cell).strip()
    try:
        value = float(cell.replace(",", "."))
    except ValueError:
        return cell
    return number(value + 0.0) if table.number(cell) == value else cell
