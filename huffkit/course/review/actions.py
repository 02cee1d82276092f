"""What each form does to the record. Each is one transaction, and one step that can be undone.

A form carries a stamp of the values that its page showed. If those have changed since, whether in
another tab, in grades.csv or by an update, it is refused, and nothing is overwritten unseen.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from typing import NamedTuple

from huffkit.course.grading.report.changes import COMMENT, NOTE, UNDO, Change, checklist, total
from huffkit.course.grading.report.edits import mark_problem
from huffkit.course.grading.report.record import Step, in_force
from huffkit.course.grading.report.rows import SCORE, WHOLE, Item, Row, number
from huffkit.course.review.desk import Desk, stamp
from huffkit.course.review.rubric import after_editing, exactly, typed, with_items
from huffkit.errors import HuffkitError
from huffkit.text import counted, listed

SOURCE = "the desk"
ONE_STUDENT = "own-"  # begins the subject of each note that is not on similar answers
LONGEST_TEXT = 10_000  # characters, which a spreadsheet's cell can still hold
Form = Mapping[str, str]
Changes = Callable[[Row], Iterable[Change]]


class Done(NamedTuple):
    """What to tell the marker, and the page to show if it is another."""

    message: str
    page: str = ""


def mark_stamp(desk: Desk, rows: list[Row], part: str) -> str:
    def shown(row: Row) -> object:
        if part == SCORE:
            return row.so_far, row.points, row.digest
        return desk.points(row, part), row.items.get(part), row.version_of(part)

    return stamp(*map(shown, rows))


def comment_stamp(rows: list[Row], part: str) -> str:
    return stamp(*((row.comments.get(part), row.version_of(part)) for row in rows))


def note_on(rows: list[Row], subject: str) -> str:
    return rows[0].notes.get(subject, "")


def concerns_key(row: Row) -> str:
    """The subject of a note on a row's concerns. A new concern, or new work, needs a new note."""
    return ONE_STUDENT + stamp(row.concerns, row.digest)


def apart_key(row: Row, part: str) -> str:
    """The subject of the note that leaves a row out of its group for a part."""
    return ONE_STUDENT + stamp(part, row.digest)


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
    _, part = _marked(desk, form)
    if not form["value"].strip():
        return _step(desk, form, part, lambda row: [exactly(row, part, row.items.get(part, []))])
    points = _points(form["value"], 0, desk.run.parts[part])
    return _step(desk, form, part, lambda row: [typed(row, part, points)])


def _set_full_or_none(desk: Desk, form: Form) -> Step:
    """Full points are given by the rubric's items, if those add up to them."""
    _, part = _marked(desk, form)
    points = desk.run.parts[part] if form["value"] == "full" else 0
    if part in desk.questions and (items := checklist(desk.items_of(part), points)):
        return _step(desk, form, part, lambda row: [exactly(row, part, items)])
    return _step(desk, form, part, lambda row: [exactly(row, part, []), typed(row, part, points)])


def _set_score(desk: Desk, form: Form) -> Step:
    """No number means the total of the parts."""
    row, text = desk.row(form["students"]), form["value"].strip()
    _require_seen(form, mark_stamp(desk, [row], SCORE), number(row.so_far))
    if row.unmarked:
        raise HuffkitError(f"mark {listed(row.unmarked)} before you change the score")
    value = number(_points(text, 0, row.grade.max_score) if text else total(row.points))
    what = f"a score of {value}" if value else "no score"
    return _step(desk, form, what, lambda row: [Change(SCORE, value)])


def _switch_item(desk: Desk, form: Form) -> Step:
    """Give everyone a rubric item, or take it away if they all have it."""
    rows, part = _marked(desk, form)
    item = _item(desk, part, form["value"])
    is_on = all(item in row.items.get(part, []) for row in rows)

    def switched(row: Row) -> Iterable[Change]:
        others = [each for each in row.items.get(part, []) if each != item]
        return with_items(desk, row, part, others if is_on else [*others, item])

    return _step(desk, form, f"{'without ' if is_on else ''}“{item.text}”", switched)


def _add_item(desk: Desk, form: Form) -> Step:
    """Add a rubric item, and give it to the students on the page."""
    part = desk.part(form["part"])
    id = desk.record.add_item(part, *_item_in(form, desk.run.parts[part]))
    return _switch_item(desk, {**form, "value": str(id)})._replace(item=id)


def _change_item(desk: Desk, form: Form) -> Step:
    """Change or delete a rubric item, for everyone who has it."""
    old = _item(desk, part := form["part"], form["item"])
    _require_seen(form, stamp(old), f"{old.text} ({number(old.points)})")
    if form["delete"]:
        new, what = None, f"deleting “{old.text}”"
    else:
        text, points = _item_in(form, desk.run.parts[part])
        new, what = old._replace(text=text, points=points), f"{number(points)} for “{text}”"
    desk.record.set_item(old.id, new)
    users = [row for row in desk.rows.values() if old in row.items.get(part, [])]
    changes = _recorded(desk, users, lambda row: after_editing(desk, row, part))
    what += f", used for {counted(len(users), 'student')}"
    if unmarked := sum(part in desk.record.row(row.key).unmarked for row in users):
        what += f", which leaves {unmarked} unmarked"
    return Step(what, changes=changes, item=old.id, item_before=old)


def _set_comment(desk: Desk, form: Form) -> Step:
    (_, part), text = _commented(desk, form), _text(form["value"])
    what = f"{'a' if text else 'no'} comment on {part or 'the whole work'}"
    return _step(desk, form, what, lambda row: [Change(part, text, kind=COMMENT)])


def _switch_comment(desk: Desk, form: Form) -> Step:
    """Add lines to everyone's comment, or take them out if they all have them."""
    rows, part = _commented(desk, form)
    if not (lines := [*filter(None, _text(form["value"]).splitlines())]):
        raise HuffkitError("the comment is empty")
    old = {row.key: row.comments.get(part, "").splitlines() for row in rows}
    is_on = not form["add"] and all({*lines} <= {*each} for each in old.values())

    def switched(row: Row) -> list[Change]:
        kept = [line for line in old[row.key] if not (is_on and line in lines)]
        added = [line for line in lines if line not in old[row.key]]
        return [Change(part, _text("\n".join(kept + added)), kind=COMMENT)]

    return _step(desk, form, f"{'without ' if is_on else ''}“{lines[0]}”", switched)


def _set_note(desk: Desk, form: Form) -> Step:
    subject, text = form["subject"], _text(form["value"])
    old = note_on(_students(desk, form), subject)
    _require_seen(form, stamp(old), old)
    what = f"the note “{text}”" if text else "no note"
    return _step(desk, form, what, lambda row: [Change(subject, text, kind=NOTE)])


def _undo(desk: Desk, form: Form) -> Step:
    """Take the last step out of the history. What has come since from elsewhere still counts."""
    record = desk.record
    if not (last := record.step_to_undo()) or str(last[0]) != form["step"]:
        raise HuffkitError("another tab has made a change since. Read what Undo says now")
    (id, step), later_sources = last, set[str]()
    for key, change in step.changes:
        history = {entry.id: entry for entry in in_force(record.history(key))}
        later_sources |= {entry.source for entry in history.values() if entry.id > change}
        heading = history[change].change.heading
        record.add_change(key, Change(heading, str(change), kind=UNDO), SOURCE)
    if step.item:
        record.set_item(step.item, step.item_before)
    record.set_undone(id)
    if others := listed(sorted(later_sources - {SOURCE})):
        return step._replace(what=f"{step.what}. The later changes by {others} still count")
    return step


def _step(desk: Desk, form: Form, what: str, changes_for: Changes) -> Step:
    """Change each student of a form, and say whose points have gone from what to what."""
    rows, part = _students(desk, form), form["part"]
    changes = _recorded(desk, rows, changes_for)
    if len(rows) > 1:
        whose = f"{len(rows)} students"
    elif form["page"].startswith("/student") or not part:
        whose = rows[0].shown_name
    else:  # names may be hidden
        whose = f"answer {desk.places[part][rows[0].key] + 1}"
    if part:
        after = [desk.record.row(row.key) for row in rows]
        if (old := _points_of(desk, rows, part)) != (new := _points_of(desk, after, part)):
            what = f"{old} → {new}, {what}"
    return Step(f"{whose}, {what}", changes=changes)


def _recorded(desk: Desk, rows: list[Row], changes_for: Changes) -> list[tuple[int, int]]:
    add = desk.record.add_change
    return [(row.key, add(row.key, change, SOURCE)) for row in rows for change in changes_for(row)]


def _points_of(desk: Desk, rows: list[Row], part: str) -> str:
    return listed(dict.fromkeys(number(desk.points(row, part)) or "unmarked" for row in rows), "or")


def _students(desk: Desk, form: Form) -> list[Row]:
    return [desk.row(key) for key in form["students"].split(" ")]


def _marked(desk: Desk, form: Form) -> tuple[list[Row], str]:
    """The rows and the part whose points a form changes."""
    rows, part = _students(desk, form), desk.part(form["part"])
    _require_seen(form, mark_stamp(desk, rows, part), _points_of(desk, rows, part))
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


def _item(desk: Desk, part: str, id: str) -> Item:
    if not (item := next((each for each in desk.items_of(part) if str(each.id) == id), None)):
        raise HuffkitError("that rubric item has been deleted")
    return item


def _item_in(form: Form, most: float) -> tuple[str, float]:
    if not (text := " ".join(_text(form["text"]).split())):
        raise HuffkitError("a rubric item needs some words")
    return text, _points(form["points"], -most, most)


def _points(given: str, least: float, most: float) -> float:
    """A typed number. It may have a sign, and a comma for its point.

    >>> _points("7,5", 0, 10), _points("-.5", -10, 10), _points("+2", -10, 10)
    (7.5, -0.5, 2.0)
    """
    text = given.strip().replace(",", ".").removeprefix("+")
    digits = text.removeprefix("-")
    if not digits or mark_problem(f"0{digits}", most) or float(text) < least:
        limits = f"from {number(least)} to {number(most)}, with at most two decimals"
        raise HuffkitError(f"“{given}” is not a number {limits}")
    return float(text) + 0.0  # never -0


def _text(given: str) -> str:
    if len(given) > LONGEST_TEXT:
        raise HuffkitError(f"the text is over {LONGEST_TEXT:,} characters long")
    return "\n".join(line.rstrip() for line in given.strip().splitlines())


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
