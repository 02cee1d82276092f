"""A paper, or its key, as one HTML file that prints well and needs no network."""

from collections.abc import Mapping, Sequence
from itertools import groupby
from typing import Any

import networkx as nx
from jinja2 import Environment, PackageLoader, StrictUndefined

from huffkit.course.exam.question import Question, Tree
from huffkit.course.syllabus import syllabus
from huffkit.plots import tidy_layout

MINUTES_PER_MARK = 1.5
ROW_HEIGHT, BOX_HEIGHT, LETTER_WIDTH = 40, 20, 8  # in pixels


def paper_page(questions: Sequence[Question], version: int) -> bytes:
    """Return the page that a student gets. It shows no answer, and not the seed."""
    return _page("paper.html", questions, version=version)


def key_page(questions: Sequence[Question], version: int, options: str) -> bytes:
    """Return the page that the marker gets. `options` are those that write this exam again."""
    return _page("key.html", questions, version=version, options=options)


def minutes_for(marks: int) -> int:
    """Estimate the time that a paper needs, to the nearest five minutes."""
    return 5 * round(marks * MINUTES_PER_MARK / 5)


def _page(template: str, questions: Sequence[Question], **values: Any) -> bytes:
    marks = sum(question.marks for question in questions)
    values |= {"questions": questions, "marks": marks, "minutes": minutes_for(marks)}
    values["course"] = syllabus().title
    return _TEMPLATES.get_template(template).render(values).encode("utf-8")


def _plain(value: Any) -> str:
    """Write a number, a text or a list of them. A decimal gets at most four places."""
    if isinstance(value, list):
        return ", ".join(map(_plain, value))
    if isinstance(value, str):
        return value
    return (f"{round(value, 4):g}" if isinstance(value, float) else str(value)).replace("-", "−")


def _tables(given: Mapping[str, Any]) -> list[tuple[list[Any], dict[str, Any]]]:
    """Group the given values that are dicts with the same keys, so that they share one table."""
    runs = groupby(given, lambda name: list(given[name]) if isinstance(given[name], dict) else [])
    return [(columns, {name: given[name] for name in names}) for columns, names in runs]


def _drawing(tree: Tree) -> dict[str, Any]:
    """Return the size of a tree's picture, and the centre and width of each node, in pixels."""
    widths = {path: 12 + LETTER_WIDTH * len(label) for path, label in tree.labels.items()}
    graph = nx.DiGraph([(path[:-1], path) for path in tree.labels if path])
    places = tidy_layout(graph, max(36, *widths.values()), gap=10)
    left = min(x for x, _ in places.values()) - 40
    centres = {
        path: (round(x - left), round(BOX_HEIGHT / 2 + 2 - y * ROW_HEIGHT))
        for path, (x, y) in places.items()
    }
    width, height = (max(axis) for axis in zip(*centres.values(), strict=True))
    return {"centres": centres, "widths": widths, "size": (width + 40, height + BOX_HEIGHT)}


_TEMPLATES = Environment(
    loader=PackageLoader(__package__),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
_TEMPLATES.filters.update(plain=_plain, tables=_tables, drawing=_drawing)
_TEMPLATES.tests["tree"] = lambda value: isinstance(value, Tree)
