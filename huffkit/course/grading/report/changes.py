"""A person's changes, and the marks that follow from them.

Changes are only ever added to the record. A student's marks are the automatic points, with all of
that student's changes applied in order.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

from huffkit.course.grading.report.rows import Row, number

SCORE = "score"
DROPPED = ""  # the heading of the change that ends all earlier changes to a student's marks


@dataclass(frozen=True)
class Change:
    """One cell of a student's row that was given a new value."""

    heading: str  # the score, a part, or a column of the marker's own
    value: str  # as it was typed; a mark without a problem is a number, or is empty
    problem: str = ""  # why it cannot be a mark. The row is held back until that is put right


def with_changes(row: Row, changes: Iterable[Change], parts: Mapping[str, float]) -> Row:
    """A row of automatic points after the changes. `parts` has each part's maximum."""
    score, points = row.score, dict(zip(parts, row.points, strict=True))
    highest = row.grade.max_score  # or more, if a score with extra credit was accepted
    held: dict[str, tuple[str, str]] = {}
    own, dropped = {}, ""
    for change in changes:
        if change.heading == DROPPED:
            score, points = row.score, dict(zip(parts, row.points, strict=True))
            highest, held, dropped = row.grade.max_score, {}, change.value
        elif change.heading not in (SCORE, *parts):
            own[change.heading] = change.value
        elif change.problem:
            held[change.heading] = change.value, change.problem
        else:
            held.pop(change.heading, None)
            value, dropped = float(change.value) if change.value else None, ""
            if change.heading == SCORE:
                score, highest = value, max(row.grade.max_score, value or 0)
            else:
                before = total(points.values())
                points[change.heading] = value
                score = _following(score, before, total(points.values()))
    if score is not None and not 0 <= score <= max(highest, total(points.values()) or 0):
        held.setdefault(SCORE, (number(score), "is out of range since a part was changed"))
    if score is None and total(points.values()) is None and set(points.values()) != {None}:
        held.setdefault(SCORE, ("", "is needed, unless every part has points"))
    marks = [*points.values()]
    return replace(
        row, score=None if held else score, points=marks, held=held, own=own, dropped=dropped
    )


def total(points: Iterable[float | None]) -> float | None:
    """The sum of the parts' points, or None if a part has none."""
    points = list(points)
    return None if None in points else round(sum(filter(None, points)), 2)


def _following(score: float | None, before: float | None, after: float | None) -> float | None:
    """The score once the parts' total has changed. A penalty or a bonus in it stays.

    >>> _following(75, 75, 85), _following(65, 75, 85), _following(None, None, 85)
    (85, 75, 85)
    """
    if before is None:
        return after if score is None else score
    if after is None:
        return None if score == before else score
    return None if score is None else round(score + after - before, 2)
