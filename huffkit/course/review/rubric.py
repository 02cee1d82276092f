"""The changes that give a student other rubric items, and keep what was typed by hand.

The record replays a student's changes in order, so a typed number hides the items before it, and
an item hides a typed number before it. At the desk an item always moves the mark by its points.
"""

from collections.abc import Iterator

from huffkit.course.grading.report.changes import RUBRIC, Change, points_with
from huffkit.course.grading.report.rows import SCORE, Item, Row, number
from huffkit.course.review.desk import Desk


def typed(row: Row, part: str, points: float | None) -> Change:
    return Change(part, number(points), about=row.version_of(part))


def exactly(row: Row, part: str, items: list[Item]) -> Change:
    """Give a part these items, and forget any points that were typed."""
    ids = " ".join(map(str, sorted(item.id for item in items)))
    return Change(part, ids, kind=RUBRIC, about=row.version_of(part))


def with_items(desk: Desk, row: Row, part: str, items: list[Item]) -> Iterator[Change]:
    """Give a part these items. Points that were typed move by as much as the items' sum does."""
    yield exactly(row, part, items)
    if (points := _points_after(desk, row, part, items)) != _by_rubric(desk, row, part, items):
        yield typed(row, part, points)


def after_editing(desk: Desk, row: Row, part: str) -> Iterator[Change]:
    """Move any typed points and score, once an item of this row has been changed in the record.

    Each change must be recorded before the next is asked for.
    """
    now = desk.record.row(row.key)
    items = now.items.get(part, [])
    if desk.points(now, part) != _points_after(desk, row, part, items):
        yield from with_items(desk, row, part, items)
        now = desk.record.row(row.key)
    if row.so_far is not None and row.grade.parts:
        gain = (desk.points(now, part) or 0) - (desk.points(row, part) or 0)
        if (score := round(row.so_far + gain, 2)) != now.so_far:
            yield Change(SCORE, number(min(score, max(row.so_far, row.grade.max_score))))


def _by_rubric(desk: Desk, row: Row, part: str, items: list[Item]) -> float | None:
    automatic = dict(zip(desk.run.parts, row.automatic, strict=False)).get(part)
    return points_with(items, automatic, desk.run.parts[part])


def _points_after(desk: Desk, row: Row, part: str, items: list[Item]) -> float | None:
    points, old = desk.points(row, part), row.items.get(part, [])
    if points is None or points == _by_rubric(desk, row, part, old):
        return _by_rubric(desk, row, part, items)
    without_old = points - sum(item.points for item in old)
    most = max(points, desk.run.parts[part])  # it may be extra credit
    return round(min(max(without_old + sum(item.points for item in items), 0), most), 2)
