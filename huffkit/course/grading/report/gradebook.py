"""The column of an LMS's sheet that takes the marks: which it is, and what its cells hold.

A column is filled only if both it and its unit are certain. Otherwise the error names the option
that settles the doubt.
"""

import math
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from huffkit.course.checking.assignment import Assignment
from huffkit.course.grading.report.people import People, Person, login_key, words
from huffkit.course.grading.report.sheets import READERS, Column, Sheet
from huffkit.course.grading.report.table import Table, readings
from huffkit.errors import HuffkitError

# What an LMS puts in a cell that has no mark. Blackboard may add an earlier attempt's in brackets.
NO_MARK = re.compile(r"|-|n/a|(needs grading|needs marking|in progress) ?(\(.*\))?", re.IGNORECASE)
EXCUSED = "Excused (left as they were)"
LOCKED = "Locked in Moodle, which will not change their marks (left as they were)"
DRAFT = "Drafts, which were uploaded to Moodle and never submitted"
NOT_ASSIGNED = "N/A in Canvas, which takes no mark for a student who was not set the assignment"
# Words that only number an assignment, as in "HW 2: Stacks". A quiz is another thing.
NUMBERING = (
    r"(?:(?:a|assignment|coursework|cw|ex|exercise|homework|hw|lab|p|pa|problem set|project|ps"
    r"|pset|programming assignment|task|unit|week) ?\d+(?: \d+)*)"
)


class Cell(NamedTuple):
    """What the sheet has for one person in the column."""

    text: str
    mark: float | None  # the number in it, if it is one
    is_empty: bool  # it holds no mark; a letter is a mark, and "Needs Grading" is not
    is_closed: bool  # it must stay as it is
    remark: str  # a heading under which to list the person, or nothing


@dataclass(frozen=True)
class Gradebook:
    """An exported sheet, and the column of it that is to be filled in."""

    path: Path
    table: Table
    lms: str
    people: list[Person]
    column: Column
    anonymous_name: str
    matches: dict[str, tuple[Person, ...]]  # from --match, by a student's name or id

    def scaled(self, score: float, max_score: float) -> float:
        """A score as the number that goes in the column."""
        return round(score * (self.column.points or 0) / max_score, 2)

    def cell(self, person: Person) -> Cell:
        text = self.table.rows[person.row][self.column.position].strip()
        is_excused = text.casefold() in ("ex", "excused", "exempt")
        remarks = {
            EXCUSED: is_excused,
            LOCKED: person.is_locked,
            DRAFT: person.is_draft,
            NOT_ASSIGNED: self.lms == "Canvas" and text == "N/A",
        }
        remark = next((heading for heading, is_so in remarks.items() if is_so), "")
        is_empty, is_closed = bool(NO_MARK.fullmatch(text)), is_excused or person.is_locked
        return Cell(text, self.table.number(text), is_empty, is_closed, remark)

    def filled(self, marks: Mapping[Person, float]) -> bytes:
        """The sheet's contents, with these marks in the column.

        Moodle reads a decimal point in every language, but in English it stores 6,5 as 6. So its
        marks get a point, and so do those that a spreadsheet has saved with a comma.
        """
        rows, position = [list(row) for row in self.table.rows], self.column.position
        decimal_mark = "." if self.lms == "Moodle" else self.table.decimal_mark
        for person in self.people:
            cell = self.cell(person)
            mark = marks.get(
                person, cell.mark if self.lms == "Moodle" and "," in cell.text else None
            )
            if mark is not None:
                rows[person.row][position] = f"{mark:.10g}".replace(".", decimal_mark)
        return self.table.with_rows(rows)


def read_gradebook(
    path: Path,
    assignment: Assignment,
    column: str | None,
    out_of: float | None = None,
    matches: Iterable[str] = (),
    data: bytes | None = None,
) -> Gradebook:
    """Read an exported sheet, from `data` if that is given. The other arguments are options."""
    tables = readings(path, data)
    found = ((table, sheet) for table in tables for read in READERS if (sheet := read(table)))
    table, sheet = next(found, (None, None))
    if not (table and sheet):
        raise HuffkitError(
            f"{path} is not a gradebook as Canvas, Blackboard or Brightspace exports it, or a "
            "Moodle assignment's grading worksheet"
        )
    people = [person for person in sheet.people if person.login]  # and so not a row of totals
    if not people:
        raise HuffkitError(f"{path} lists no students")
    if wide := next((row for row in table.rows if len(row) > len(table.header)), None):
        raise HuffkitError(
            f"in {path}, the row that begins {wide[0]!r} has more cells than the header"
        )
    chosen = _in_points(_choose(sheet, table, assignment, column, path), sheet.lms, out_of, path)
    told = _read_matches(matches, people, path)
    return Gradebook(path, table, sheet.lms, people, chosen, sheet.anonymous_name, told)


def _choose(
    sheet: Sheet, table: Table, assignment: Assignment, asked: str | None, path: Path
) -> Column:
    """The one column that was asked for, or else the one with the assignment's title."""
    if sheet.lms == "Moodle":
        return sheet.columns[0]
    if not sheet.columns:
        raise HuffkitError(f"{path} has no column that takes points")
    headings = {each: table.header[each.position].strip() for each in sheet.columns}
    if asked:
        key = _spaced(asked)
        found = (
            [each for each in headings if asked in (each.title, headings[each])]
            or [each for each in headings if key in (_spaced(each.title), _spaced(headings[each]))]
            or [each for each in headings if f" {key} " in f" {_spaced(headings[each])} "]
        )
    else:
        title = f"{_spaced(assignment.name)}|{_spaced(assignment.title)}"
        pattern = rf"({NUMBERING} |\d+ )*({title})( {NUMBERING})?"
        found = [each for each in headings if re.fullmatch(pattern, _spaced(each.title))]
    if len(found) == 1:
        return found[0]
    listed = found or sheet.columns
    are_distinct = len({each.title for each in listed}) == len(listed)
    names = ", ".join(f'"{each.title if are_distinct else headings[each]}"' for each in listed)
    problem = "several columns" if found else "no column"
    raise HuffkitError(
        f'{path} has {problem} for "{asked or assignment.title}"; give --column with one of {names}'
    )


def _spaced(text: str) -> str:
    return " ".join(words(text))


def _in_points(column: Column, lms: str, out_of: float | None, path: Path) -> Column:
    """The column, once it is known to hold numbers from 0 to its points."""
    where = f'in {path}, the column "{column.title}"'
    if column.scale and lms == "Moodle":
        raise HuffkitError(
            f"{where} takes only {column.scale}. Set the assignment's type of grade to Point in "
            "Moodle, and download the worksheet again"
        )
    is_known = not column.scale and (column.points or 0) > 0
    if out_of is None and not is_known:
        problem = f"has {column.scale}, so it may not hold" if column.scale else "is not given any"
        raise HuffkitError(
            f"{where} {problem} points. Make it a column of points in {lms}, and export it again. "
            "Or, if it takes numbers from 0 to N, give --out-of N (100 for percentages)"
        )
    if out_of is not None and not math.isfinite(out_of):
        raise HuffkitError(f"--out-of needs a number, and not {out_of}")
    if is_known and out_of not in (None, column.points):
        raise HuffkitError(f"{where} is out of {column.points:g}, and --out-of says {out_of:g}")
    return column._replace(points=out_of or column.points)


def _read_matches(
    matches: Iterable[str], people: list[Person], path: Path
) -> dict[str, tuple[Person, ...]]:
    """The people for each `NAME=LOGIN`. A name that is given several logins is a group's."""
    index, found = People(people), dict[str, tuple[Person, ...]]()
    for match in matches:
        name, _, login = match.rpartition("=")
        if not (key := login_key(name)):
            raise HuffkitError(f'--match needs NAME=LOGIN, and not "{match}"')
        fits = index.with_login(login) or index.with_id(people[0].system, login)
        if len(fits) != 1:
            raise HuffkitError(f'--match "{match}": {path} has {len(fits)} rows for "{login}"')
        found[key] = tuple(dict.fromkeys([*found.get(key, ()), *fits]))
    return found
