"""Questions for an LMS: Moodle's XML with "cloze" questions, and Canvas's QTI 1.2.

Both mark each blank alone, against a list of texts. So the blanks of a part with several right
answers are joined into one, or else half of one answer and half of another would pass.
"""

import hashlib
import io
import re
import zipfile
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import chain, product
from typing import Any

from markupsafe import Markup

from huffkit.course.exam import Blank, Part, Question, Tree
from huffkit.course.quiz import accepted
from huffkit.course.quiz.page import TEMPLATES

HINTS = {
    "list": "in order, with commas between them",
    "set": "in any order, with commas between them",
    "text": "with no spaces",
}
# An LMS keeps no style sheet of ours.
STYLE = "border-collapse: collapse; margin: 8px 0; text-align: center"
TABLE = f'<table border="1" cellpadding="5" style="{STYLE}">'


@dataclass(frozen=True)
class Box:
    """A blank in an LMS. It is worth one point."""

    label: str
    hint: str
    texts: list[str]  # all that are accepted, with the usual one first
    choices: Sequence[str] = ()
    near: tuple[float, float] | None = None  # a number, and how far from it an answer may be


@dataclass(frozen=True)
class Item:
    """One version of a question, with the parts that an LMS can mark and the boxes of each."""

    question: Question
    parts: list[tuple[Part, list[Box]]]

    @property
    def boxes(self) -> list[Box]:
        return [box for _, boxes in self.parts for box in boxes]


Groups = dict[str, list[Item]]  # the versions of each kind, by its name


def items_of(versions: Sequence[Question]) -> list[Item]:
    """The versions of one kind, all with the same parts. There are none if no part has blanks."""
    items = [Item(question, []) for question in versions]
    for parts in zip(*(question.parts for question in versions), strict=True):
        typed = [part.typed() for part in parts]
        if all(typed) and all(accepted.can_be_listed(b, v[0]) for b, v in chain(*typed)):
            has_ties = any(part.other_answers for part in parts)
            for item, part, blanks in zip(items, parts, typed, strict=True):
                is_joined = has_ties and len(blanks) > 1
                boxes = [_joined(blanks)] if is_joined else [_box(*each) for each in blanks]
                item.parts.append((part, boxes))
    return [item for item in items if item.parts]


def _box(blank: Blank, values: list[Any]) -> Box:
    form = accepted.form_of(blank, values[0])
    hint, near = HINTS.get(form, ""), None
    if form == "number":
        texts = [text for v in values for text in accepted.number_spellings(v, blank.within)]
    else:
        lists = (items for value in values for items in accepted.orders(blank, value))
        texts = [text for items in lists for text in accepted.list_spellings(items)]
    if form == "number" and blank.within:
        hint = "as a decimal"
        near = (float(values[0]), blank.within) if len(values) == 1 else None
    if form == "text" and any(" " in text for text in texts):
        hint = ""
    return Box(blank.label, hint, list(dict.fromkeys(texts)), blank.choices, near)


def _joined(blanks: list[tuple[Blank, list[Any]]]) -> Box:
    """One box that takes the values of all these blanks, from any one of the right answers."""
    answers = zip(*([accepted.orders(b, v) for v in values] for b, values in blanks), strict=True)
    lists = (list(chain(*pieces)) for answer in answers for pieces in product(*answer))
    texts = dict.fromkeys(text for items in lists for text in accepted.list_spellings(items))
    return Box(", ".join(blank.label for blank, _ in blanks), HINTS["list"], list(texts))


def moodle_xml(title: str, groups: Groups) -> bytes:
    """A question bank with a category for each kind."""
    page = TEMPLATES.get_template("moodle.xml")
    return page.render(title=title, groups=groups, **_writers(_cloze)).encode("utf-8")


def _cloze(box: Box, number: int) -> str:
    """A box in Moodle's notation. There, `=` marks a right answer and `*` matches anything."""
    if box.near:
        return f"{{1:NUMERICAL:={box.near[0]:.12f}:{box.near[1] + 1e-9:.12f}}}"
    texts = box.choices or [text.replace("*", r"\*") for text in box.texts]
    answers = (
        "=" * (not box.choices or text in box.texts)
        + re.sub(r"""[{}~#&<>"\\=%]""", lambda sign: f"&#{ord(sign[0])};", text)
        for text in texts
    )
    return f"{{1:{'MULTICHOICE' if box.choices else 'SHORTANSWER'}:{'~'.join(answers)}}}"


def qti_zip(title: str, groups: Groups) -> bytes:
    """A quiz with a group for each kind, from which a student gets one version."""
    # Canvas knows a quiz and its questions by their identifiers, so another quiz needs others.
    questions = [item.question for items in groups.values() for item in items]
    ident = "huffkit" + hashlib.sha256(repr((title, questions)).encode("utf-8")).hexdigest()[:16]
    values = {"title": title, "groups": groups, "ident": ident}
    values |= _writers(_named_blank)
    files = {"imsmanifest.xml": "manifest.xml", f"{ident}/{ident}.xml": "qti.xml"}
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, template in files.items():
            text = TEMPLATES.get_template(template).render(values)
            archive.writestr(zipfile.ZipInfo(name), text, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()


def _named_blank(box: Box, number: int) -> str:
    """A box in Canvas's notation. Typed blanks and menus cannot be in the same question."""
    choices = Markup(" (type one of: {})").format("; ".join(box.choices)) if box.choices else ""
    return f"[blank{number}]{choices}"


def _writers(write_box: Callable[[Box, int], str]) -> dict[str, Any]:
    """The functions that give an item's text and its feedback, as HTML yet to be escaped."""
    macros: Any = TEMPLATES.get_template("item.html").make_module({"rows_of": _rows_of})

    def text(item: Item) -> str:
        boxes = (Markup(write_box(box, n)) for n, box in enumerate(item.boxes, start=1))
        return str(macros.text(item, lambda: next(boxes))).replace("<table>", TABLE)

    def feedback(item: Item) -> str:
        return str(macros.feedback(item)).replace("<table>", TABLE)

    return {"text": text, "feedback": feedback}


def _rows_of(tree: Tree) -> list[list[tuple[str, int, int]]]:
    """A tree as the rows of a table, since Canvas removes SVG. A node spans the leaves below it.

    Each cell is a text, and the numbers of its columns and rows.
    """
    paths = sorted(tree.labels)
    leaves = set(paths) - {path[:-1] for path in paths if path}
    rows: list[list[tuple[str, int, int]]] = [[] for _ in range(max(map(len, paths)) + 1)]
    for path in paths:
        text = tree.labels[path] or "•"
        text = f"({text})" if path in tree.faded else text
        text = f"{path[-1]} → {text}" if path and tree.show_digits else text
        columns = sum(leaf.startswith(path) for leaf in leaves)
        rows[len(path)].append((text, columns, len(rows) - len(path) if path in leaves else 1))
    return rows
