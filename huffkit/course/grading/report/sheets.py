"""One reader for each LMS's gradebook sheet: who is on each row, and which columns take marks.

docs/lms.md says where each format was taken from. To add one, put its reader in `READERS`.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from huffkit.course.grading.report.people import Person, words
from huffkit.course.grading.report.table import Table


class Column(NamedTuple):
    """A column that takes marks."""

    position: int
    title: str
    points: float | None
    scale: str = ""  # what it holds, unless that is known to be points


class Sheet(NamedTuple):
    """What a reader finds in a table."""

    lms: str
    people: list[Person]
    columns: list[Column]
    anonymous_name: str = ""  # what a download calls every student if marking is anonymous


def _cells(table: Table, row: list[str], *headings: str) -> tuple[str, ...]:
    """A row's cells under those of the headings that the table has."""
    return tuple(row[index].strip() for index in map(table.column, headings) if index is not None)


def _titled(table: Table, pattern: str) -> Iterator[tuple[int, re.Match[str]]]:
    matches = (re.fullmatch(pattern, heading.strip(), re.I) for heading in table.header)
    return ((index, match) for index, match in enumerate(matches) if match)


def canvas(table: Table) -> Sheet | None:
    """`Student, ID, ..., Title (123)`, with each column's points in a row of their own."""
    name, id = table.column("Student", "LastName"), table.column("ID")
    if name is None or id is None:
        return None
    points = next((row for row in table.rows if words(row[name]) == ["points", "possible"]), None)
    columns = [
        Column(index, match[1], table.number(points[index]) if points else None)
        for index, match in _titled(table, r"(.*) \(\d+\)")
    ]
    people = [
        Person(
            number,
            " ".join(_cells(table, row, "Student", "FirstName", "LastName")),
            "Canvas",
            row[id].strip(),
            _cells(table, row, "SIS Login ID", "SIS User ID", "Integration ID", "ID"),
        )
        for number, row in enumerate(table.rows)
        if row is not points
    ]
    return Sheet("Canvas", people, columns)


BLACKBOARD_POINTS = ("score", "puntuación")  # any other display may be a scale of its own


def blackboard(table: Table) -> Sheet | None:
    """`Last Name, First Name, Username, Student ID, ..., Title [Total Pts: 100 Score] |123`."""
    graded = list(_titled(table, r"(.*) \[[^\[\]:]+: ?([^\[\]]*)\] ?(?:\| ?\d+)?"))
    if not graded:
        return None
    columns = []
    for index, match in graded:
        points, _, display = match[2].partition(" ")
        if points[:1].isdigit():  # a total, which is "up to 100", cannot be uploaded
            scale = f'the display "{display}"' if display else "no stated unit"
            scale = "" if display.casefold() in BLACKBOARD_POINTS else scale
            columns.append(Column(index, match[1], table.number(points), scale))
    is_english = table.column("Username") is not None
    people = []
    for number, row in enumerate(table.rows):
        names = _cells(table, row, "First Name", "Last Name") if is_english else row[1::-1]
        logins = _cells(table, row, "Username", "Student ID") if is_english else row[2:4]
        people.append(
            Person(number, " ".join(names), "Blackboard", "".join(logins[:1]), (*logins,))
        )
    return Sheet("Blackboard", people, columns)


def brightspace(table: Table) -> Sheet | None:
    """`OrgDefinedId, Username, ..., Title Points Grade <Numeric MaxPoints:100>, End-of-Line...`."""
    if table.column("End-of-Line Indicator") is None:
        return None
    graded = _titled(table, r"(.*) Points Grade(?: <Numeric MaxPoints: ?([\d.,]+).*>)?")
    columns = [Column(index, match[1], table.number(match[2] or "")) for index, match in graded]
    people = [
        Person(
            number,
            " ".join(_cells(table, row, "First Name", "Last Name")),
            "Brightspace",
            "",  # a download has Brightspace's inner number for a student, and the sheet does not
            _cells(table, row, "Username", "OrgDefinedId", "Org Defined ID", "Email"),
        )
        for number, row in enumerate(table.rows)
    ]
    return Sheet("Brightspace", people, columns)


# Moodle writes a worksheet in the teacher's language. These are English, German, French, Spanish
# or Portuguese, Italian and Dutch.
GROUP = ("Group", "Gruppe", "Groupe", "Grupo", "Gruppo", "Groep")
DRAFT = ("Draft", "Entwurf", "Brouillon", "Borrador", "Rascunho", "Bozza", "Concept")
NO = {"No", "Nein", "Non", "Não", "Nee"}


def moodle(table: Table) -> Sheet | None:
    """One assignment's grading worksheet: `Identifier, Full name, ..., Grade, Maximum grade, ...`.

    Each identifier is a word and a number, as in `Participant 12`.
    """
    id = table.column("Identifier") or 0
    found = (re.fullmatch(r"([^\W\d_]\D+?) ?(\d+)", row[id].strip()) for row in table.rows)
    identifiers = {number: match for number, match in enumerate(found) if match}
    rows = [table.rows[number] for number in identifiers]
    if len(rows) <= len(table.rows) / 2 or not (columns := _moodle_columns(table, rows)):
        return None
    name, grade, maximum = columns
    people = []
    for (number, match), row in zip(identifiers.items(), rows, strict=True):
        emails = [cell.strip() for cell in row if re.fullmatch(r"\s*\S+@\S+\s*", cell)]
        logins = (*emails[:1], *_cells(table, row, "Username", "ID number"))
        called = match[0] if name is None else row[name]
        group = "".join(_cells(table, row, *GROUP)[:1])
        is_draft = any(
            cell.strip().partition(" (")[0] in DRAFT for cell in row[2:grade] if "(" in cell
        )
        # Whether the grade can be changed comes next, or else after the state of the workflow.
        is_locked = any(cell.strip() in NO for cell in row[maximum + 1 : maximum + 3])
        people.append(
            Person(number, called, "Moodle", match[2], logins, group, is_draft, is_locked)
        )
    limit = rows[0][maximum].strip()
    scale = f"the scale {', '.join(limit.splitlines())}" if _is_scale(limit) else ""
    column = Column(grade, table.header[grade].strip(), table.number(limit), scale)
    return Sheet("Moodle", people, [column], next(iter(identifiers.values()))[1].replace("/", ""))


def _moodle_columns(table: Table, rows: list[list[str]]) -> tuple[int | None, int, int] | None:
    """The columns of the name, the grade, and the maximum grade or the scale in its place.

    The headings are in the teacher's language. If that is not English, go by the order: the
    maximum is the last column with one number or scale all the way down, and the grade is just
    before it. At least two more follow: whether the grade can be changed, and when it last was.
    """
    grade, maximum = table.column("Grade"), table.column("Maximum grade", "Scale")
    if grade is not None and maximum is not None:
        return table.column("Full name"), grade, maximum
    if (
        table.column("Identifier", "Username", "Login") is not None
        or table.header[0][-1:].isdigit()
    ):
        return None
    for index in reversed(range(3, len(table.header) - 2)):
        limits = {_is_scale(row[index]) or table.number(row[index]) for row in rows}
        if (
            len(limits) == 1
            and all(limits)
            and not any(re.search(r"\d", row[index + 1]) for row in rows)
        ):
            return 1, index - 1, index
    return None


def _is_scale(cell: str) -> bool:
    """Moodle lists the grades of a scale in one cell, each on a line."""
    return len(cell.strip().splitlines()) > 1


READERS = [brightspace, blackboard, canvas, moodle]
