"""A paper, or its key, as one HTML file that prints well and needs no network."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from importlib import metadata
from itertools import groupby
from pathlib import Path
from string import ascii_lowercase as LETTERS
from typing import Any

import networkx as nx
from markupsafe import Markup

from huffkit.course.exam.question import Markdown, Question, Tree
from huffkit.course.syllabus import syllabus
from huffkit.course.templating import TRIMMED, templates_of
from huffkit.errors import HuffkitError
from huffkit.plots import tidy_layout

MINUTES_PER_MARK = 1.5
ROW_HEIGHT, BOX_HEIGHT, LETTER_WIDTH = 40, 20, 8  # in pixels


@dataclass(frozen=True)
class Cover:
    """What the top of a paper says. Each field is an option of the command, and may be empty."""

    title: str = ""
    date: str = ""
    duration: int | None = None  # in minutes


def paper_page(questions: Sequence[Question], version: int, cover: Cover, is_ours: bool) -> bytes:
    """Return the page that a student gets. It shows no answer, and not the seed.

    Only if every question `is_ours` can it promise that no calculator is needed.
    """
    return _page("paper.html", questions, cover, version=version, is_ours=is_ours)


def key_page(questions: Sequence[Question], version: int, cover: Cover, options: str) -> bytes:
    """Return the page that the marker gets. `options` are those that write this exam again."""
    release = metadata.version("huffkit")
    return _page("key.html", questions, cover, version=version, options=options, release=release)


def minutes_for(marks: float) -> int:
    """Estimate the time that a paper needs, to the nearest five minutes."""
    return 5 * max(1, round(marks * MINUTES_PER_MARK / 5))


def _page(template: str, questions: Sequence[Question], cover: Cover, **values: Any) -> bytes:
    marks = sum(question.marks for question in questions)
    values |= {"questions": questions, "marks": marks, "minutes": minutes_for(marks)}
    values |= {"cover": cover, "exam": cover.title or f"{syllabus().title}: exam"}
    return TEMPLATES.get_template(template).render(values).encode("utf-8")


def _markdown(value: Markdown) -> Markup:
    """The HTML of some Markdown, with its pictures inside it. `<` and `>` stay as they are."""
    from huffkit.course.slides.markdown import markdown_html  # a browser has no nbconvert

    html = markdown_html(value.text, Path(value.file), html_as_text=True)
    if missing := re.search(r'<img src="(?!data:)(.*?)"', html):
        raise HuffkitError(f"{value.file}: there is no picture {missing[1]} beside this file")
    return Markup(html)


def _css_string(text: str) -> Markup:
    """A text as a string in a style sheet, where HTML's escapes mean nothing."""
    return Markup('"' + re.sub(r"[^\w ]", lambda sign: f"\\{ord(sign[0]):06x} ", text) + '"')


def _plain(value: Any) -> str:
    """Write a number, a text or a list of them. A decimal gets four places, or four digits."""
    if isinstance(value, list):
        return ", ".join(map(_plain, value))
    if isinstance(value, str):
        return value
    if isinstance(value, float):
        value = f"{value:.4g}" if abs(value) < 0.01 else f"{round(value, 4):.15g}"
    return str(value).replace("-", "−")


def _tables(given: Mapping[str, Any]) -> list[tuple[list[Any], dict[str, Any]]]:
    """Group the given values that are dicts with the same keys, so that they share one table."""
    runs = groupby(given, lambda name: list(given[name]) if isinstance(given[name], dict) else [])
    return [(columns, {name: given[name] for name in names}) for columns, names in runs]


def _drawing(tree: Tree) -> dict[str, Any]:
    """Return the size of a tree's picture, and the centre and width of each node, in pixels."""
    widths = {path: 12 + LETTER_WIDTH * len(label) for path, label in tree.labels.items()}
    graph = nx.DiGraph([(path[:-1], path) for path in tree.labels if path])
    places = tidy_layout(graph, max(36, *widths.values()), gap=10)
    margin = max(40, max(widths.values()) // 2 + 2)
    left = min(x for x, _ in places.values()) - margin
    centres = {
        path: (round(x - left), round(BOX_HEIGHT / 2 + 2 - y * ROW_HEIGHT))
        for path, (x, y) in places.items()
    }
    width, height = (max(axis) for axis in zip(*centres.values(), strict=True))
    return {"centres": centres, "widths": widths, "size": (width + margin, height + BOX_HEIGHT)}


TEMPLATES = templates_of("exam", "slides", **TRIMMED)
TEMPLATES.filters.update(plain=_plain, tables=_tables, drawing=_drawing)
TEMPLATES.filters.update(markdown=_markdown, css_string=_css_string)
TEMPLATES.globals["letters"] = LETTERS
TEMPLATES.tests["markdown"] = lambda value: isinstance(value, Markdown)
TEMPLATES.tests["tree"] = lambda value: isinstance(value, Tree)
