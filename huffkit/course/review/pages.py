"""What each address of the desk shows. A view gathers the values for the template of its name."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping
from functools import cache
from itertools import chain
from pathlib import Path
from typing import Any
from urllib.parse import urlencode

from markupsafe import Markup
from mistune import create_markdown

from huffkit.course.checking.written import cells_in
from huffkit.course.grading.report import pages
from huffkit.course.grading.report.attempts import GRADING
from huffkit.course.grading.report.changes import COMMENT, DROPPED, NOTE, RUBRIC, UNDO, Change
from huffkit.course.grading.report.people import words
from huffkit.course.grading.report.record import in_force
from huffkit.course.grading.report.rows import Row
from huffkit.course.materials.written_cells import blank_notebook
from huffkit.course.review.actions import (
    ONE_STUDENT,
    apart_key,
    comment_stamp,
    concerns_key,
    mark_stamp,
    note_on,
)
from huffkit.course.review.desk import Desk, stamp
from huffkit.course.review.files import Block, files_of, highlighted
from huffkit.course.review.groups import groups_of, result_of
from huffkit.course.templating import templates_like
from huffkit.errors import HuffkitError
from huffkit.text import counted, listed, read_text

STROKES = str.maketrans("łøđħı", "lodhi")  # letters that Unicode does not take apart
_MARKDOWN = create_markdown(escape=True, plugins=["table", "math"])
Query = Mapping[str, str]
Values = dict[str, Any]


def page(desk: Desk, view: str, query: Query) -> bytes:
    """A page as it stands now. If its address no longer fits the class, it says so."""
    desk.catch_up()
    desk.take_sheet()
    try:
        values = VIEWS[view](desk, defaultdict(str, query))
        if values.get("find") and len(values["rows"]) == 1:
            return page(desk, "student", {"key": str(values["rows"][0].key)})
    except HuffkitError as error:
        view, values = "missing", {"problem": str(error)}
    html = _TEMPLATES.get_template(f"{view}.html").render(desk=desk, view=view, **values)
    return html.encode("utf-8", "backslashreplace")


def address(view: str, **query: object) -> str:
    return f"/{view}?{urlencode({name: v for name, v in query.items() if v})}".removesuffix("?")


def _filters(desk: Desk) -> dict[str, list[Row]]:
    """The students who pass each filter. What needs a person does so until it has a note."""
    rows, similar, unread = [*desk.rows.values()], set(), set()
    for key, likeness in desk.likenesses().items():
        members = desk.members(likeness)
        similar |= {row.key for row in members}
        unread |= {row.key for row in members if not note_on(members, key)}
    unread |= {row.key for row in rows if row.concerns and not note_on([row], concerns_key(row))}
    return {
        "everyone": rows,
        "needs a person": [row for row in rows if row.key in unread],
        "unmarked": [row for row in rows if row.unmarked],
        "similar": [row for row in rows if row.key in similar],
        "changed": [row for row in rows if row.is_edited or row.dropped or row.outdated],
    }


def _class(desk: Desk, query: Query) -> Values:
    filters, find = _filters(desk), query["find"].strip()
    show = query["show"] if query["show"] in filters else "everyone"
    rows = [row for row in filters[show] if _is_found(row, find)]
    similar = {row.key for row in filters["similar"]}
    results = (result for row in desk.rows.values() for result in row.grade.parts)
    failing = Counter(result["part"] for result in results if result["status"] != "passed")
    values = {"filters": filters, "show": show, "find": find, "rows": rows}
    return values | {"similar": similar, "failing": failing}


def _is_found(row: Row, find: str) -> bool:
    """Whether each word is in a student's name, id or file's name. Accents do not count."""
    known = " ".join(words(f"{row.shown_name} {row.student.id} {row.name}")).translate(STROKES)
    return all(word.translate(STROKES) in known for word in words(find))


def _student(desk: Desk, query: Query) -> Values:
    row, record = desk.row(query["key"]), desk.record
    shown = {each.key for each in _filters(desk).get(query["show"], desk.rows.values())}
    keys = [key for key in desk.rows if key in shown or key == row.key]
    attempts, history = record.attempts(row.key), record.history(row.key)
    attempt = next((each.id for each in attempts if str(each.id) == query["attempt"]), row.attempt)
    counts = {entry.id for entry in in_force(history)}
    return {
        "row": row,
        "show": query["show"],
        "attempts": attempts,
        "attempt": attempt,
        "here": address("student", key=row.key, show=query["show"], attempt=query["attempt"]),
        "files": files_of(record.files(attempt), row.grade.file),
        "history": [
            (entry, _in_words(desk, entry.change), entry.id in counts)
            for entry in history
            if entry.change.kind != UNDO and (entry.change.value or entry.source != GRADING)
        ],
        "likenesses": {
            key: likeness
            for key, likeness in desk.likenesses().items()
            if row.key in (each.key for each in likeness.students)
        },
    } | _neighbours(keys, keys.index(row.key))


def _in_words(desk: Desk, change: Change) -> str:
    heading, value = change.heading, change.value
    if change.kind == RUBRIC:
        rubric = desk.record.rubric()
        items = [rubric[id].text if id in rubric else "deleted" for id in map(int, value.split())]
        return f"Rubric of {heading}: {'; '.join(items) or 'no items'}"
    if change.kind == COMMENT:
        return f"Comment on {heading or 'the whole work'}: {value or 'removed'}"
    if change.kind == NOTE:
        return f"Note: {value or 'removed'}"
    if heading == DROPPED:
        return f"New points replaced the marks given by hand: {value}"
    return f"{heading}: {value or 'empty'} {change.problem}".strip()


def _neighbours(keys: list[Any], place: int) -> Values:
    """What a page needs in order to step through a list."""
    previous = keys[place - 1] if place else None
    following = keys[place + 1] if place + 1 < len(keys) else None
    return {"place": place + 1, "count": len(keys), "previous": previous, "next": following}


def _answer(desk: Desk, query: Query) -> Values:
    """One answer. `after` asks for the next that is unmarked, and no key for the first such."""
    part = desk.part(query["part"])
    order, places = desk.order[part], desk.places[part]
    if not order:
        raise HuffkitError("nobody has been graded yet")
    if query["key"]:
        row = desk.row(query["key"])
    else:
        start = places[desk.row(query["after"]).key] + 1 if query["after"] else 0
        rows = (desk.rows[order[place]] for place in chain(range(start, len(order)), range(start)))
        row = next((row for row in rows if part in row.unmarked), desk.rows[order[0]])
    answer = row.grade.written.get(part)
    needs_files = part in desk.questions and (not answer or "![" in answer)  # that is a picture
    files = files_of(desk.record.files(row.attempt), row.grade.file) if needs_files else None
    values = {"part": part, "row": row, "files": files, "own_text": [*_own_text(desk, files or {})]}
    return values | _neighbours(order, places[row.key])


def _own_text(desk: Desk, files: dict[str, list[Block]]) -> Iterator[Block]:
    """The lines of the text cells that were not handed out. A lost answer is likely to be there."""
    for block in chain(*files.values()):
        if block.cell and block.kind == "prose":
            given = _lines_of(blank_notebook(desk.assignment))
            if lines := [line for line in block.text.splitlines() if line.strip() not in given]:
                yield block._replace(text="\n".join(lines))


@cache
def _lines_of(notebook: Path) -> set[str]:
    cells = cells_in(read_text(notebook), notebook.name) if notebook.is_file() else []
    return {"", *(line.strip() for cell in cells for line in cell.text.splitlines())}


def _groups(desk: Desk, query: Query) -> Values:
    """The groups for one part, with one of them open."""
    part = desk.part(query["part"])
    groups = groups_of((desk.rows[key] for key in desk.order[part]), part)
    if not groups:
        return {"part": part, "groups": groups}
    id = query["group"] or next(iter(groups))
    if id not in groups:
        raise HuffkitError("nobody fails in this way any more")
    members = groups[id][1]
    rows = [row for row in members if not note_on([row], apart_key(row, part))]
    values = {"part": part, "groups": groups, "id": id, "members": members, "rows": rows}
    return values | _neighbours([*groups], [*groups].index(id))


def _similar(desk: Desk, query: Query) -> Values:
    if not (likenesses := desk.likenesses()):
        return {"likenesses": likenesses}
    key = query["key"] or next(iter(likenesses))
    if key not in likenesses:
        raise HuffkitError("new work has changed this group of similar answers")
    rows = desk.members(likenesses[key])
    notes = (each for row in rows for each in row.notes.items())
    others = {
        note for subject, note in notes if note and not subject.startswith((key, ONE_STUDENT))
    }
    values = {"likenesses": likenesses, "key": key, "rows": rows, "other_notes": sorted(others)}
    return values | _neighbours([*likenesses], [*likenesses].index(key))


def _earlier_answer(desk: Desk, row: Row, part: str) -> str:
    """The last version of a written answer that is not the present one."""
    answers = [attempt.row.grade.written.get(part) for attempt in desk.record.attempts(row.key)]
    present = row.grade.written.get(part)
    return next((old for old in reversed(answers) if old and old != present), "")


def _code_of(desk: Desk, row: Row, part: str) -> str:
    """The function that answers a coded part, with its helpers."""
    answer = desk.assignment[part].answer
    return next((excerpt.text for excerpt in row.excerpts if excerpt.name == answer), "")


def _markdown(text: str) -> Markup:
    """An instructor's text. Even so, any HTML in it is escaped."""
    return Markup(_MARKDOWN(text))


VIEWS: dict[str, Callable[[Desk, Query], Values]] = {
    "class": _class,
    "student": _student,
    "answer": _answer,
    "groups": _groups,
    "similar": _similar,
    "written": lambda desk, query: {"outcome": desk.outcome, "filters": _filters(desk)},
}

_FOR_FORMS = stamp, mark_stamp, comment_stamp, note_on, concerns_key, apart_key
_FOR_WORDS = address, counted, listed
_FOR_WORK = highlighted, result_of, _code_of, _earlier_answer, _markdown
_TEMPLATES = templates_like(pages.TEMPLATES, "review")
_TEMPLATES.globals = _TEMPLATES.globals | {
    function.__name__.lstrip("_"): function for function in _FOR_FORMS + _FOR_WORDS + _FOR_WORK
}
