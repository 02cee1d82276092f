"""What each form does to the record. Each is one transaction, and one step that can be undone.

A form carries a stamp of the values that its page showed. If those have changed since, whether in
another tab, in grades.csv or by an update, it is refused, and nothing is overwritten unseen.
"""

from collections import defaultdict
from collections.abc import Callable, Mapping
from itertools import cycle
from typing import NamedTuple

from huffkit.course.grading.report.changes import (
    COMMENT,
    NOTE,
    RUBRIC,
    UNDO,
    Change,
    points_with,
    total,
)
from huffkit.course.grading.report.edits import mark_problem
from huffkit.course.grading.report.record import Step, in_force
from huffkit.course.grading.report.rows import SCORE, WHOLE, Row, number
from huffkit.course.review.desk import Desk, stamp
from huffkit.errors import HuffkitError
from huffkit.text import counted

SOURCE, CONCERNS = "the desk", "concerns-"
LONGEST_TEXT = 10_000  # characters, which a spreadsheet's cell can still hold
Form = Mapping[str, str]


class Done(NamedTuple):
    """What to tell the marker, and the page to show if it is another."""

    message: str
    page: str = ""


def mark_stamp(desk: Desk, rows: list[Row], part: str) -> str:
    def shown(row: Row) -> object:
        if part == SCORE:
            return row.so_far, row.points, row.digest
        return desk.points(row, part), _item_ids(row, part), row.version_of(part)

    return stamp(*map(shown, rows))


def comment_stamp(rows: list[Row], part: str) -> str:
    return stamp(*((row.comments.get(part), row.version_of(part)) for row in rows))


def is_typed(desk: Desk, row: Row, part: str) -> bool:
    """Whether a part has other points than its checks and its rubric items give."""
    automatic = dict(zip(desk.run.parts, row.automatic, strict=False)).get(part)
    by_rubric = points_with(row.items.get(part, []), automatic, desk.run.parts[part])
    return desk.points(row, part) != by_rubric


def note_on(rows: list[Row], subject: str) -> str:
    return rows[0].notes.get(subject, "")


def concerns_key(row: Row) -> str:
    """The subject of a note on a row's concerns. A new concern, or new work, needs a new note."""
    return CONCERNS + stamp(row.concerns, row.digest)


def act(desk: Desk, fields: Form) -> Done:
    """Do what a form asks, or raise a `HuffkitError` and do none of it."""
    form = defaultdict(str, fields)
    desk.catch_up()
    desk.take_sheet()
    if form["action"] == "write":
        desk.write()
        return Done("The sheets and pages are written.", "/written")
    if form["action"] not in ACTIONS:
        raise HuffkitError(f"the desk has no action called {form['action']!r}")
    with desk.record.transaction():
        desk.catch_up()
        if form["run"] != desk.run_stamp:
            raise HuffkitError("this page is from another run of grading. Go back to the class")
        step = ACTIONS[form["action"]](desk, form)
        is_undo = form["action"] == "undo"
        desk.record.add_step(step._replace(page=form["page"]), can_undo=not is_undo)
    desk.read_again([*desk.rows] if step.item_before else {key for key, _ in step.changes})
    return Done(f"{'Undone' if is_undo else 'Saved'}: {step.what}.", step.page)


def _set_points(desk: Desk, form: Form) -> Step:
    """No number means the points that the checks and the rubric give."""
    rows, part = _marked(desk, form)
    if not form["value"].strip():
        changes = [_with_items(row, part, _item_ids(row, part)) for row in rows]
        return _step(desk, f"no typed points for {part}", rows, changes)
    value = number(_points(form["value"], 0, desk.run.parts[part]))
    changes = [Change(part, value, about=row.version_of(part)) for row in rows]
    return _step(desk, f"{value} for {part}", rows, changes)


def _set_full_or_none(desk: Desk, form: Form) -> Step:
    """Full points come from the rubric if they can, so that an item can then be taken off."""
    rows, part = _marked(desk, form)
    most, is_full = desk.run.parts[part], form["value"] == "full"
    items = [item for item in desk.items_of(part) if is_full and item.points > 0]
    is_by_rubric = part in desk.questions and points_with(items, None, most) == most
    ids = [item.id for item in items if is_by_rubric]
    changes, value = [_with_items(row, part, ids) for row in rows], number(most * is_full)
    if not is_by_rubric:
        changes += [Change(part, value, about=row.version_of(part)) for row in rows]
    return _step(desk, f"{value} for {part}", rows, changes)


def _set_score(desk: Desk, form: Form) -> Step:
    """No number means the total of the parts."""
    row, typed = desk.row(form["students"]), form["value"].strip()
    _require_seen(form, mark_stamp(desk, [row], SCORE), number(row.so_far))
    if row.unmarked:
        raise HuffkitError(f"mark {' and '.join(row.unmarked)} before you change the score")
    value = number(_points(typed, 0, row.grade.max_score) if typed else total(row.points))
    return _step(
        desk, f"a score of {value}" if value else "no score", [row], [Change(SCORE, value)]
    )


def _switch_item(desk: Desk, form: Form) -> Step:
    """Give everyone a rubric item, or take it away if they all have it."""
    rows, part = _marked(desk, form)
    items = {str(item.id): item for item in desk.items_of(part)}
    if not (item := items.get(form["value"])):
        raise HuffkitError("that rubric item has been deleted")
    is_on = all(item.id in _item_ids(row, part) for row in rows)
    switch = set.difference if is_on else set.union
    changes = [_with_items(row, part, switch({*_item_ids(row, part)}, {item.id})) for row in rows]
    return _step(desk, f"{'without ' if is_on else ''}“{item.text}”", rows, changes)


def _add_item(desk: Desk, form: Form) -> Step:
    """Add a rubric item, and give it to the students on the page."""
    rows, part = _marked(desk, form)
    text, points = _item_in(form, desk.run.parts[part])
    id = desk.record.add_item(part, text, points)
    changes = [_with_items(row, part, {*_item_ids(row, part), id}) for row in rows]
    return _step(desk, f"the new item “{text}”", rows, changes)._replace(item=id)


def _change_item(desk: Desk, form: Form) -> Step:
    """Change or delete a rubric item, for everyone who has it."""
    items = {str(id): item for id, item in desk.record.rubric().items()}
    if not (old := items.get(form["item"])):
        raise HuffkitError("that rubric item has been deleted")
    _require_seen(form, stamp(old), f"{old.text} ({number(old.points)})")
    if form["delete"]:
        new, what = None, f"deleting “{old.text}”"
    else:
        text, points = _item_in(form, desk.run.parts[old.part])
        new, what = old._replace(text=text, points=points), f"{number(points)} for “{text}”"
    desk.record.set_item(old.id, new)
    users = [row for row in desk.rows.values() if old.id in _item_ids(row, old.part)]
    changes = [each for row in users if (each := _keep_penalty(desk, row))]
    return Step(f"{what}, used for {counted(len(users), 'student')}", "", changes, old.id, old)


def _keep_penalty(desk: Desk, before: Row) -> tuple[int, int] | None:
    """Move a score that was typed by as much as a changed item has moved its part."""
    after = desk.record.row(before.key)
    if before.so_far is None or not before.grade.parts:
        return None
    gain = sum(filter(None, after.points)) - sum(filter(None, before.points))
    score = round(before.so_far + gain, 2)
    if score == after.so_far:
        return None
    change = Change(SCORE, number(min(score, max(before.so_far, before.grade.max_score))))
    return before.key, desk.record.add_change(before.key, change, SOURCE)


def _set_comment(desk: Desk, form: Form) -> Step:
    rows, part = _commented(desk, form)
    text = _text(form["value"])
    what = f"{'a' if text else 'no'} comment on {part or 'the whole work'}"
    return _step(desk, what, rows, [Change(part, text, kind=COMMENT) for _ in rows])


def _switch_comment(desk: Desk, form: Form) -> Step:
    """Add lines to everyone's comment, or take them out if they all have them."""
    rows, part = _commented(desk, form)
    if not (lines := [*filter(None, _text(form["value"]).splitlines())]):
        raise HuffkitError("the comment is empty")
    comments = [row.comments.get(part, "").splitlines() for row in rows]
    if is_on := not form["add"] and all({*lines} <= {*old} for old in comments):
        comments = [[line for line in old if line not in lines] for old in comments]
    else:
        comments = [old + [line for line in lines if line not in old] for old in comments]
    changes = [Change(part, _text("\n".join(new)), kind=COMMENT) for new in comments]
    return _step(desk, f"{'without ' if is_on else ''}“{lines[0]}”", rows, changes)


def _set_note(desk: Desk, form: Form) -> Step:
    rows, key, text = _students(desk, form), form["subject"], _text(form["value"])
    _require_seen(form, stamp(note_on(rows, key)), note_on(rows, key))
    changes = [Change(key, text, kind=NOTE) for _ in rows]
    return _step(desk, f"the note “{text}”" if text else "no note", rows, changes)


def _undo(desk: Desk, form: Form) -> Step:
    """Take the last step out of the history. What has come since from elsewhere still counts."""
    record = desk.record
    if not (last := record.step_to_undo()) or str(last[0]) != form["step"]:
        raise HuffkitError("another tab has made a change since. Read what Undo says now")
    (id, step), later_sources = last, set[str]()
    for key, change in step.changes:
        history = {entry.id: entry for entry in in_force(record.history(key))}
        later_sources |= {entry.source for entry in history.values() if entry.id > change}
        record.add_change(
            key, Change(history[change].change.heading, str(change), kind=UNDO), SOURCE
        )
    if step.item:
        record.set_item(step.item, step.item_before)
    record.set_undone(id)
    if others := " and ".join(sorted(later_sources - {SOURCE})):
        return step._replace(what=f"{step.what}. The later changes by {others} still count")
    return step


def _step(desk: Desk, what: str, rows: list[Row], changes: list[Change]) -> Step:
    """Record the changes, for each row in turn. The step names nobody, as names may be hidden."""
    ids = [
        (row.key, desk.record.add_change(row.key, change, SOURCE))
        for row, change in zip(cycle(rows), changes)
    ]
    return Step(f"{what}, for {len(rows)} students" if len(rows) > 1 else what, changes=ids)


def _students(desk: Desk, form: Form) -> list[Row]:
    return [desk.row(key) for key in form["students"].split(" ")]


def _marked(desk: Desk, form: Form) -> tuple[list[Row], str]:
    """The rows and the part whose points a form changes."""
    rows, part = _students(desk, form), desk.part(form["part"])
    now = dict.fromkeys(number(desk.points(row, part)) for row in rows)
    _require_seen(form, mark_stamp(desk, rows, part), ", ".join(now))
    return rows, part


def _commented(desk: Desk, form: Form) -> tuple[list[Row], str]:
    rows, part = _students(desk, form), desk.part(form["part"]) if form["part"] else WHOLE
    _require_seen(form, comment_stamp(rows, part), rows[0].comments.get(part, ""))
    return rows, part


def _require_seen(form: Form, current: str, value: str) -> None:
    if form["seen"] != current:
        raise HuffkitError(
            f"another tab, grades.csv or new work has changed this, and it is now "
            f"{f'“{value}”' if value else 'empty'}. To go ahead, do it again"
        )


def _item_ids(row: Row, part: str) -> list[int]:
    return [item.id for item in row.items.get(part, [])]


def _with_items(row: Row, part: str, ids: list[int] | set[int]) -> Change:
    return Change(part, " ".join(map(str, sorted(ids))), kind=RUBRIC, about=row.version_of(part))


def _item_in(form: Form, most: float) -> tuple[str, float]:
    if not (text := " ".join(_text(form["text"]).split())):
        raise HuffkitError("a rubric item needs some words")
    return text, _points(form["points"], -most, most)


def _points(typed: str, least: float, most: float) -> float:
    """A typed number. It may have a sign, and a comma for its point.

    >>> _points("7,5", 0, 10), _points("-.5", -10, 10), _points("+2", -10, 10)
    (7.5, -0.5, 2.0)
    """
    text = typed.strip().replace(",", ".").removeprefix("+")
    digits = text.removeprefix("-")
    if not digits or mark_problem(f"0{digits}", most) or float(text) < least:
        limits = f"from {number(least)} to {number(most)}, with at most two decimals"
        raise HuffkitError(f"“{typed}” is not a number {limits}")
    return float(text) + 0.0  # never -0


def _text(typed: str) -> str:
    if len(typed) > LONGEST_TEXT:
        raise HuffkitError(f"the text is over {LONGEST_TEXT:,} characters long")
    return "\n".join(line.rstrip() for line in typed.strip().splitlines())


ACTIONS: dict[str, Callable[[Desk, Form], Step]] = {
    "points": _set_points,
    "full-or-none": _set_full_or_none,
    "score": _set_score,
    "item": _switch_item,
    "add-item": _add_item,
    "change-item": _change_item,
    "comment": _set_comment,
    "comment-line": _switch_comment,
    "note": _set_note,
    "undo": _undo,
}
