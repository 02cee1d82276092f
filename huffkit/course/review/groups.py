"""Group the students who fail a coded part in the same way, going by what grading recorded."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from huffkit.course import Result
from huffkit.course.grading.report.rows import Row
from huffkit.course.review.desk import stamp


class Way(NamedTuple):
    """All that the members of a group have in common."""

    status: str
    points: float
    checks: tuple[str, ...]  # the names of those that failed
    hints: tuple[str, ...]
    alone: int  # the student's key, if nothing is recorded about their failure


def result_of(row: Row, part: str) -> Result | None:
    return next((result for result in row.grade.parts if result["part"] == part), None)


def groups_of(rows: Iterable[Row], part: str) -> dict[str, tuple[Way, list[Row]]]:
    """The groups by id, the largest first. A mark given by hand moves nobody to another group."""
    groups = defaultdict(list)
    for row in rows:
        if (result := result_of(row, part)) and result["status"] != "passed":
            names, status = row.grade.failures.get(part, {}), result["status"]
            checks, hints = tuple(names.get("checks", ())), tuple(names.get("hints", ()))
            alone = row.key if status == "failed" and not checks else 0
            groups[Way(status, result["points"], checks, hints, alone)].append(row)
    ways = sorted(groups, key=lambda way: (-len(groups[way]), way))
    return {stamp(way): (way, groups[way]) for way in ways}
