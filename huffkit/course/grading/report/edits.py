"""Take what a person has changed in grades.csv into the record.

An edit is a cell that differs from the edition that the person opened. Usually that is the last
one. But an older copy may be saved over the file, and its old marks must not undo newer ones. So
the file is compared with every edition, and if it fits an older one as well, the marker is asked.
"""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from textwrap import shorten

from huffkit.course.grading.collect.students import Student
from huffkit.course.grading.report.changes import COMMENT, Change
from huffkit.course.grading.report.record import Record
from huffkit.course.grading.report.rows import SCORE, Remarks, Row, number, row_without_work
from huffkit.course.grading.report.spreadsheet import (
    STATUSES,
    Cells,
    Edition,
    Line,
    TypedSheet,
    comment_columns,
    edition_of,
    read_grades,
)
from huffkit.errors import HuffkitError

TAKEN, NOT_TAKEN = "Your changes", "Not taken from your sheet"
PUT_BACK = "Missing from your sheet, and put back (to give no mark, empty the score)"
COMMENTS = "Comments, which the students will read"
PRIVATE = 'Not shown to students, who read only "comment" and "comment on PART"'
MOST_NAMED = 3


@dataclass
class _Comparison:
    """How a sheet differs from one edition."""

    edition: Edition
    found: dict[str, Cells] = field(default_factory=dict)  # by the edition's name for each row
    unknown: list[tuple[str, Cells]] = field(default_factory=list)  # rows that it does not have
    others: list[str] = field(default_factory=list)  # rows that are no student's, such as a total
    edits: dict[str, Cells] = field(default_factory=dict)

    @property
    def missing(self) -> list[str]:
        return [name for name in self.edition.lines if name not in self.found]

    @property
    def distance(self) -> tuple[int, int]:
        """How many rows differ, and how many cells of the other rows."""
        return len(self.unknown) + len(self.missing), sum(map(len, self.edits.values()))


def take_edits(
    record: Record,
    path: Path,
    student_of: Callable[[str], Student],
    is_older_copy: bool | None = None,
) -> Remarks:
    """Record the edits in a sheet, or none if it is refused. Say what was done with each."""
    remarks = Remarks(list)
    if not (path.is_file() and (last := record.last_edition(path.name))):
        return remarks
    sheet = read_grades(path, record.parts)
    names = Counter(name for name, _ in sheet.lines if name in last.lines)
    if twice := next((name for name in names if names[name] > 1), None):
        raise HuffkitError(f"{path} has several rows for {twice}. Delete all but one")
    current = _compare(sheet, last)
    if (current.distance, current.others, sheet.own_columns) == ((0, 0), [], last.own_columns):
        return remarks
    with record.transaction():
        run, rows = record.run, {row.key: row for row in record.rows()}
        # A run that was killed may have written the record's marks without noting their edition.
        present = edition_of(rows.values(), run.parts, run.own_columns)
        current = min(current, _compare(sheet, present), key=lambda each: each.distance)
        base = _opened_edition(sheet, current, record.editions(), rows, is_older_copy)
        if base.unknown and (current.missing or base is not current):
            raise HuffkitError(_unknown_rows(path, current))
        if base is not current:
            remarks[NOT_TAKEN].append(f"the old marks in {path.name}, which was an older copy")
        remarks[PUT_BACK] = base.missing
        remarks[NOT_TAKEN] += [
            f'the row "{name}", since a new student needs a name and the status "graded"'
            for name in base.others
        ]

        lines = {name: base.edition.lines[name]._replace(cells=c) for name, c in base.found.items()}
        for name, cells in base.unknown:
            row = row_without_work(student_of(name), name, run.parts)
            row.key = record.add_student()
            record.save_attempt(row.key, row)
            rows[row.key], lines[name] = row, Line(row.key, row.automatic, cells)
            base.edits[name] = cells
        for name, edits in base.edits.items():
            _take_row(
                record, path, name, lines[name], edits, rows.get(lines[name].student), remarks
            )
        added = {*sheet.own_columns} - {*base.edition.own_columns, *comment_columns(run.parts)}
        remarks[PRIVATE] = [f'your column "{h}"' for h in sorted(added) if "comment" in h.lower()]
        removed = set(base.edition.own_columns) - set(sheet.own_columns)
        own = dict.fromkeys([*sheet.own_columns, *run.own_columns])
        record.set_own_columns([heading for heading in own if heading not in removed])
        record.add_edition(path.name, Edition(sheet.own_columns, lines))
    return remarks


def _compare(sheet: TypedSheet, edition: Edition) -> _Comparison:
    comparison = _Comparison(edition)
    strays, missing = defaultdict(list), defaultdict(list)
    for name, cells in sheet.lines:
        if name in edition.lines and name not in comparison.found:
            comparison.found[name] = cells
        elif not name.strip() or cells.get("status") not in STATUSES:
            comparison.others.append(name)
        else:
            strays[_in_ascii(name)].append((name, cells))
    for name in comparison.missing:
        missing[_in_ascii(name)].append(name)
    for key, lines in strays.items():
        # If several names were spoilt in the same way, only an unchanged row is known.
        names = missing[key]
        for stray, cells in lines:
            unchanged = (name for name in names if edition.lines[name].cells == cells)
            if own := names[0] if len(names) == len(lines) == 1 else next(unchanged, None):
                names.remove(own)
                comparison.found[own] = cells
            else:
                comparison.unknown.append((stray, cells))
    for name, new in comparison.found.items():
        old = edition.lines[name].cells
        # A comment outlasts the loss of its column, and any text that of letters in an encoding.
        kept = [h for h in sheet.comments if h not in sheet.own_columns]
        kept += [h for h in sheet.own_columns if _is_spoilt(h, old, new)]
        new = new | {heading: old[heading] for heading in kept if heading in old}
        if edits := {h: new.get(h, "") for h in old | new if old.get(h) != new.get(h)}:
            comparison.edits[name] = edits
    return comparison


def _is_spoilt(heading: str, old: Cells, new: Cells) -> bool:
    before, after = old.get(heading, ""), new.get(heading, "")
    return after.count("?") > before.count("?") and _in_ascii(after) == _in_ascii(before)


def _in_ascii(name: str) -> str:
    """What is left of a name in any encoding, since a letter that one lacks is saved as `?`.

    >>> _in_ascii("王伟_7.py"), _in_ascii("??_7.py")
    ('?_7.py', '?_7.py')
    """
    return re.sub(r"([^\x00-\x7f]|\?)+", "?", unicodedata.normalize("NFC", name.strip()))


def _opened_edition(
    sheet: TypedSheet,
    current: _Comparison,
    editions: Iterator[Edition],
    rows: dict[int, Row],
    is_older_copy: bool | None,
) -> _Comparison:
    """The comparison with the edition from which the sheet was made."""
    older = [each for e in editions if (each := _compare(sheet, e)).distance <= current.distance]
    older.sort(key=lambda each: each.distance)
    if older and older[0].distance[0] < current.distance[0]:  # its rows show that it is older
        return older[0]
    # To mend a mark that is held back, or to write in the status, is no sign of age.
    held = {(row.name, heading) for row in rows.values() for heading in row.held}
    for each in older:
        gone_back = [
            f"{name} has {heading} {value or 'empty'} again"
            for name, edits in current.edits.items()
            for heading, value in edits.items()
            if name in each.found and heading not in each.edits.get(name, {})
            if heading != "status" and (name, heading) not in held
        ]
        if gone_back and is_older_copy is None:
            raise HuffkitError(
                f"{sheet.path} may be an older copy: {'; '.join(gone_back[:MOST_NAMED])}. If it "
                "is, add --older-copy, and only its new changes are taken. If you have typed "
                "those values again yourself, add --current-copy"
            )
        if gone_back:
            return each if is_older_copy else current
    return current


def _unknown_rows(path: Path, current: _Comparison) -> str:
    if not current.unknown:
        names = ", ".join(current.missing[:MOST_NAMED])
        return f"{path} lacks most of its rows, such as {names}. Put them back, below the headings"
    names = ", ".join(name for name, _ in current.unknown[:MOST_NAMED])
    lacks = f", and no row for {', '.join(current.missing[:MOST_NAMED])}" if current.missing else ""
    return (
        f"cannot tell whose row is {names} in {path}{lacks}. Put the names back as they were. If "
        'letters were lost when the sheet was saved, save it as "CSV UTF-8"'
    )


def _take_row(
    record: Record,
    path: Path,
    name: str,
    line: Line,
    edits: Cells,
    row: Row | None,
    remarks: Remarks,
) -> None:
    """Record one row's edits. The score comes last, so that it stands as it was typed."""
    parts = record.parts
    maxima = parts | {SCORE: round(sum(parts.values()), 2)}
    if edits.get("max_score", "") not in ("", number(maxima[SCORE])):
        raise HuffkitError(
            f"{path} gives {name} the max_score {edits['max_score']}, which must stay "
            f"{number(maxima[SCORE])}. Have the cells of that row moved?"
        )
    if row is None:
        remarks[NOT_TAKEN].append(f"the changes for {name}, whose row is no longer there")
        return
    now = edition_of([row], parts, list(row.own)).lines[row.name].cells
    marks = {heading: edits[heading] for heading in maxima if heading in edits}
    if "status" in edits and not marks and edits["status"] != now["status"]:
        remarks[NOT_TAKEN].append(f"the status of {name}, which follows from the score")
    if all(now.get(heading, "") == value for heading, value in marks.items()):
        marks = {}
    elif line.automatic != row.automatic and marks.keys() - row.written:
        remarks[NOT_TAKEN].append(f"the marks for {name}, who has been graded again since")
        marks = {heading: marks[heading] for heading in row.written if heading in marks}
    for heading, value in [*marks.items()]:
        if heading == SCORE and row.written and (waiting := record.row(row.key).unmarked):
            # Nothing would say whether the points that are still to come are in it already.
            if marks.pop(SCORE):
                remarks[NOT_TAKEN].append(f"the score of {name}, until {waiting[0]} has points")
            continue
        may_be_empty = heading in (SCORE, *row.written) or row.grade.score is None
        problem = mark_problem(value, maxima[heading]) if value or not may_be_empty else ""
        change = Change(heading, value, problem, about=line.version_of(heading))
        record.add_change(row.key, change, path.name)
    comments = comment_columns(parts)
    for heading in sorted(edits.keys() - {"status", "max_score", *maxima}):
        change = Change(heading, edits[heading])
        if (part := comments.get(heading)) is not None:
            change = Change(part, change.value, kind=COMMENT, about=line.version_of(part))
            said_now = f'"{shorten(change.value, 60)}"' if change.value else "removed"
            remarks[COMMENTS].append(f"{row.name}: {said_now}")
        record.add_change(row.key, change, path.name)
    if marks:
        said = [f"{h} {now.get(h, 'empty')} to {value or 'empty'}" for h, value in marks.items()]
        if SCORE not in marks and (score := record.row(row.key).score) is not None:
            said.append(f"so the score is {number(score)}")
        remarks[TAKEN].append(f"{row.name}: {', '.join(said)}")


def mark_problem(value: str, maximum: float) -> str:
    """Why a cell cannot be a mark, if it cannot."""
    if not re.fullmatch(r"-?\d+(\.\d\d?)?", value):
        return "is not a number that can be read in only one way, such as 7.5"
    if float(value) > round(maximum, 2):
        return f"is above the maximum of {number(maximum)}, which needs --extra-credit"
    return "is below 0" if float(value) < 0 else ""


def allow_extra_credit(record: Record) -> None:
    """Accept the marks that are held back for being above their maximum."""
    with record.transaction():
        for row in record.rows():
            for heading, (value, _) in sorted(row.held.items(), key=lambda each: each[0] == SCORE):
                if not mark_problem(value, maximum=float("inf")):
                    record.add_change(row.key, Change(heading, value), "--extra-credit")
