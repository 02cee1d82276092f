"""A person's changes, and the marks that follow from them.

Changes are only ever added to the record. A student's marks are the automatic points, with all of
that student's changes applied in order.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

from huffkit.course.grading.report.rows import SCORE, Item, Row, number

DROPPED = ""  # the heading of the change that ends all earlier changes to what grading gave
CELL, COMMENT, RUBRIC, NOTE, UNDO = "cell", "comment", "rubric", "note", "undo"


@dataclass(frozen=True)
class Change:
    """One thing in a student's row that was given a new value.

    CELL: the score, a part's points, or a column of the marker's own.
    COMMENT: the comment on a part, or on the WHOLE.
    RUBRIC: the ids of all the items that apply to a part, with spaces between them.
    NOTE: the marker's private note. Its heading is its subject, such as a `Likeness.key`.
    UNDO: the id of an earlier change, which no longer counts.
    """

    heading: str
    value: str  # as it was typed; a mark without a problem is a number, or is empty
    problem: str = ""  # why it cannot be a mark. The row is held back until that is put right
    kind: str = CELL
    about: str | None = None  # the `Row.version_of` that the person saw; by default, the latest


def with_changes(
    row: Row, changes: Iterable[Change], parts: Mapping[str, float], rubric: Mapping[int, Item]
) -> Row:
    """A row of automatic points after the changes. `parts` has each part's maximum."""
    marks, own, comments = _Marks(row, parts, rubric), {}, {}
    for change in changes:
        if change.kind == COMMENT:
            comments[change.heading] = change
        elif change.kind == NOTE:
            row.notes[change.heading] = change.value
        elif change.heading in (DROPPED, SCORE, *parts):
            marks.apply(change)
        else:
            own[change.heading] = change.value
    said = {part: change for part, change in comments.items() if change.value}
    earlier = [part for part in said if said[part].about not in ("", row.version_of(part))]
    texts = {part: change.value for part, change in said.items()}
    return replace(marks.as_row(), own=own, comments=texts, earlier_comments=earlier)


class _Marks:
    """A row's marks, as one change after another is made to them."""

    def __init__(self, row: Row, parts: Mapping[str, float], rubric: Mapping[int, Item]) -> None:
        self.row, self.parts, self.rubric = row, parts, rubric
        self.automatic = dict(zip(parts, row.points, strict=True))
        # A written part's points and items, for each version of its answer. The latest is last.
        self.given: dict[str, dict[str | None, tuple[float | None, list[Item]]]] = {
            part: {} for part in row.written
        }
        self._start_again(dropped="")

    def _start_again(self, dropped: str) -> None:
        self.score, self.points, self.dropped = self.row.score, dict(self.automatic), dropped
        self.highest = self.row.grade.max_score  # or more, if extra credit was accepted
        self.held: dict[str, tuple[str, str]] = {}
        self.items: dict[str, list[Item]] = {}

    def apply(self, change: Change) -> None:
        heading, value = change.heading, change.value
        if heading == DROPPED:
            self._start_again(dropped=value)
            return
        if change.problem:
            self.held[heading] = value, change.problem
            return
        self.held.pop(heading, None)
        given = self.given.get(heading, {})
        items = given.pop(change.about, (None, []))[1] if given else self.items.get(heading, [])
        if change.kind == RUBRIC:
            items = [self.rubric[id] for id in map(int, value.split()) if id in self.rubric]
            points = points_with(items, self.automatic[heading], self.parts[heading])
        else:
            points = float(value) if value else None
        if heading not in self.given:
            self.dropped = ""
        if heading == SCORE:
            self._choose_versions(change.about or "")
            self.score, self.highest = points, max(self.row.grade.max_score, points or 0)
        else:
            given[change.about] = points, items
            self._set(heading, points, items)

    def _set(self, part: str, points: float | None, items: list[Item]) -> None:
        before = self._total()
        self.points[part], self.items[part] = points, items
        self.score = _following(self.score, before, self._total())

    def _choose_versions(self, versions: str) -> None:
        """Give each written part the mark of one version of its answer."""
        for (part, given), version in zip(self.given.items(), versions.split(","), strict=False):
            self._set(part, *given.get(version, (None, [])))

    def _unmarked(self) -> list[str]:
        """Work that could not be graded waits for no part, since it may just be given a score."""
        return [part for part in self.given if self.points[part] is None and self.row.grade.parts]

    def _total(self) -> float | None:
        unmarked = self._unmarked()
        return total(points for part, points in self.points.items() if part not in unmarked)

    def as_row(self) -> Row:
        """The row as it stands. A written part has only the mark that its present answer got."""
        self._choose_versions(self.row.version_of(SCORE))
        outdated = {}
        for part, given in self.given.items():
            earlier = [points for points, _ in given.values() if points is not None]
            if earlier and self.row.version_of(part) not in given:
                outdated[part] = earlier[-1]
        score, held, unmarked = self.score, self.held, self._unmarked()
        if unmarked:  # no score can be typed now, so one that is held back cannot be put right yet
            held.pop(SCORE, None)
        highest = max(self.highest, self._total() or 0)
        if score is not None and not (unmarked or 0 <= score <= highest):
            held.setdefault(SCORE, (number(score), "is out of range since a part was changed"))
        if score is None and self._total() is None and set(self.points.values()) != {None}:
            held.setdefault(SCORE, ("", "is needed, unless every part has points"))
        return replace(
            self.row,
            score=None if held or unmarked else score,
            so_far=score,
            points=[*self.points.values()],
            items={part: items for part, items in self.items.items() if items},
            held=held,
            dropped=self.dropped,
            unmarked=unmarked,
            outdated=outdated,
        )


def points_with(items: list[Item], automatic: float | None, most: float) -> float | None:
    """A part's points by its rubric. A written part has no automatic points."""
    if not items:
        return automatic
    return round(min(max((automatic or 0) + sum(item.points for item in items), 0), most), 2)


def checklist(items: Iterable[Item], most: float) -> list[Item]:
    """The items that a full answer has: all that give points, if those add up to the maximum.

    Otherwise there are none, since the items may be alternatives, such as "Good" and "Fair".
    """
    giving = [item for item in items if item.points > 0]
    return giving if round(sum(item.points for item in giving), 2) == round(most, 2) else []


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
