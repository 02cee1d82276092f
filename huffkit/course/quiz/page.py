"""The practice page: one HTML file with every version of its questions, drawn beforehand.

It is made from our own questions only, so an instructor's never reach the students through it.
"""

import hashlib
import json
from collections.abc import Sequence
from functools import cache
from typing import Any

from markupsafe import Markup

from huffkit.course.exam import Blank, Question, pages
from huffkit.course.exam.bank import Entry, built_in_bank, on_lectures
from huffkit.course.exam.versions import practice_versions
from huffkit.course.quiz.accepted import form_of, written
from huffkit.course.syllabus import built_in_syllabus, syllabus
from huffkit.course.templating import templates_like

PRACTICE_PAGE = "practice.html"
VERSIONS = 15  # of each kind

TEMPLATES = templates_like(pages.TEMPLATES, "quiz", "exam", "slides")


def kinds_on(lectures: Sequence[int] = ()) -> list[Entry]:
    """Our kinds on these lectures, or on all those of the course, in the course's order."""
    taught = [lecture.number for lecture in syllabus().lectures.values()]
    asked = [number for number in taught if number in lectures or not lectures]
    return on_lectures(asked, built_in_bank().values())


def practice_file(lectures: Sequence[int] = ()) -> dict[str, bytes]:
    """The page under its name, or nothing if none of our questions is on these lectures."""
    entries = kinds_on(lectures)
    return {PRACTICE_PAGE: practice_page(entries).encode("utf-8")} if entries else {}


def practice_page(entries: Sequence[Entry]) -> str:
    """The page with these kinds of question."""
    course = syllabus()
    lectures = (built_in_syllabus().lectures | course.lectures).values()
    titles: dict[int | None, str] = {each.number: each.title for each in lectures if each.exam}
    kinds = [(e.name, f"Lecture {e.lecture}: {titles[e.lecture]}", _versions(e)) for e in entries]
    return TEMPLATES.get_template("practice.html").render(course=course.title, kinds=kinds)


@cache
def _versions(entry: Entry) -> list[dict[str, Any]]:
    return [_version(question) for question in practice_versions(entry, VERSIONS)]


def _version(question: Question) -> dict[str, Any]:
    """A question as practice.js reads it. What a student types is stored under its `id`."""
    show: Any = TEMPLATES.get_template("values.html").module
    parts = [
        {
            "task": show.inline(part.task),
            "key": show.solution(part),
            "blanks": [_blank(blank, values) for blank, values in part.typed()],
        }
        for part in question.parts
    ]
    name = hashlib.sha256(repr(question.given).encode("utf-8")).hexdigest()[:8]
    return {"id": name, "title": question.title, "given": show.givens(question), "parts": parts}


def _blank(blank: Blank, values: list[Any]) -> dict[str, Any]:
    form = form_of(blank, values[0])
    if form == "number":
        right: list[Any] = list(map(float, values))
    else:
        right = [list(map(written, v)) if isinstance(v, list) else written(v) for v in values]
    extras = {name: value for name in ("within", "choices") if (value := getattr(blank, name))}
    return {"label": blank.label, "form": form, "right": right} | extras


def _as_json(value: Any) -> Markup:
    """JSON for a script element. Jinja's own filter escapes so much that the page is far larger."""
    text = json.dumps(value, ensure_ascii=False, separators=(",", ":"))
    return Markup(text.replace("</", r"<\/").replace("<!", r"\u003c!"))


TEMPLATES.filters["as_json"] = _as_json
