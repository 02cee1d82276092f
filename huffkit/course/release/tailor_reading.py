"""Make the notebooks' text agree with the course: its map, glossary, "Next" lines and links."""

import posixpath
import re
from collections.abc import Collection, Iterator, Mapping
from urllib.parse import quote, unquote, urlsplit

from nbformat import NotebookNode
from nbformat.v4 import new_markdown_cell

from huffkit.course.content import LECTURES
from huffkit.course.materials.course_files import FIRST_NOTEBOOK, GLOSSARY
from huffkit.course.syllabus import Lecture, Syllabus, built_in_syllabus

LINK = re.compile(r"(?<!!)\[(?P<text>(?:[^\[\]]|\[[^\[\]]*\])*)\]\((?P<address>[^()\s]+)\)")
MAP = re.compile(r"^\| \| Lecture \|.*(\n\|.*)+", re.MULTILINE)
ABOUT_OUR_MAP = re.compile(r"(?<=Do its assignment afterwards\.).+")
GAPS = (
    " The lectures come from a longer course, and keep their numbers from it. Take them in the "
    "order below; no file is missing."
)
# Each of these runs to the end of its paragraph, or to the other.
NEXT_LINE = re.compile(r"^(Next,|\*\*Next:\*\*) .*(\n(?!\*\*Assignment:).+)*", re.MULTILINE)
ASSIGNMENT_LINE = re.compile(r"^\*\*Assignment:\*\* .*(\n(?!Next,|\*\*Next:).+)*\n?", re.MULTILINE)
GLOSSARY_ENTRY = re.compile(r"^\*\*(?P<term>.+?)\*\*: .*\n*", re.MULTILINE)


def tailor(
    notebooks: Mapping[str, NotebookNode], course: Syllabus, left_out: Collection[str]
) -> None:
    """Change the notebooks that go out. They, and those `left_out`, are named by their paths."""
    taught = "\n".join(
        cell.source
        for path in notebooks.keys() - {GLOSSARY, FIRST_NOTEBOOK}
        for cell in notebooks[path].cells
    )
    for path, notebook in notebooks.items():
        for cell in [cell for cell in notebook.cells if cell.cell_type == "markdown"]:
            text = cell.source
            if path == FIRST_NOTEBOOK:
                text = _with_map(text, course)
            elif path == GLOSSARY:
                text = _without_unused_terms(text, left_out, taught)
            elif path.startswith(LECTURES):
                text = _with_ending(text, path, course, left_out)
            if cell.source and not text.strip():
                notebook.cells.remove(cell)
            cell.source = _unlinked(text, path, left_out)
    for listing in course.assignments.values():
        if lecture := notebooks.get(f"{LECTURES}/{listing.lecture}.ipynb"):
            _name_assignment(lecture, listing.name)


def _name_assignment(lecture: NotebookNode, name: str) -> None:
    """Make a lecture link to its assignment: before its "Next" line, or else at its end."""
    address = f"../assignments/{quote(name)}.ipynb"
    texts = [cell for cell in lecture.cells if cell.cell_type == "markdown"]
    if any(address in cell.source for cell in texts):
        return
    line = f"**Assignment:** [{name}]({address})."
    for cell in texts:
        if ending := NEXT_LINE.search(cell.source) or ASSIGNMENT_LINE.search(cell.source):
            cell.source = (
                f"{cell.source[: ending.start()]}{line}\n\n{cell.source[ending.start() :]}"
            )
            return
    lecture.cells.append(new_markdown_cell(line))
    if lecture.nbformat_minor < 5:  # cell ids came with format 4.5
        del lecture.cells[-1]["id"]


def target_of(address: str, page: str) -> str | None:
    """The path in the course folder to which a link on this page leads. A web address has none."""
    if re.match(r"[a-zA-Z][a-zA-Z+.-]+:|//|#|$", address):
        return None
    path = unquote(urlsplit(address).path)
    return posixpath.normpath(posixpath.join(posixpath.dirname(page), path))


def course_map(course: Syllabus) -> str:
    """The students' table of lectures and assignments, in Markdown."""
    has_dates = any(listing.due for listing in course.assignments.values())
    rows = [
        f"| | Lecture | The question | Assignment |{' Due |' * has_dates}",
        f"|--:|:--|:--|:--|{':--|' * has_dates}",
    ]
    for lecture in [*course.lectures.values(), None]:
        listings = [a for a in course.assignments.values() if course.lecture_for(a.name) == lecture]
        links = ", ".join(f"[{a.name}](assignments/{quote(a.name)}.ipynb)" for a in listings)
        cells = ["", "", "", links, *["; ".join(a.due for a in listings if a.due)] * has_dates]
        if lecture:
            title = f"[{_as_text(lecture.title)}](lectures/{quote(lecture.name)}.ipynb)"
            cells[:3] = (
                str(lecture.number),
                title + " (optional)" * lecture.optional,
                lecture.question,
            )
        if lecture or listings:
            rows.append(f"| {' | '.join(cells)} |")
    return "\n".join(rows)


def _with_map(text: str, course: Syllabus) -> str:
    ours = built_in_syllabus()
    if text.startswith(f"# {ours.title}:"):
        text = f"# {_as_text(course.title)}{text.removeprefix(f'# {ours.title}')}"
    if list(course.lectures) != list(ours.lectures):
        numbers = [lecture.number for lecture in course.lectures.values()]
        text = ABOUT_OUR_MAP.sub("" if numbers == [*range(1, len(numbers) + 1)] else GAPS, text)
    return MAP.sub(lambda _: course_map(course), text)


def _without_unused_terms(text: str, left_out: Collection[str], taught: str) -> str:
    """Remove the terms of lectures that are left out, unless another notebook uses them."""

    def if_wanted(entry: re.Match[str]) -> str:
        is_used = re.search(rf"\b{re.escape(entry['term'])}", taught, re.IGNORECASE)
        return "" if _leads_only_to(left_out, entry[0], GLOSSARY) and not is_used else entry[0]

    kept = GLOSSARY_ENTRY.sub(if_wanted, text)
    return text if kept == text else kept.rstrip() if GLOSSARY_ENTRY.search(kept) else ""


def _with_ending(text: str, path: str, course: Syllabus, left_out: Collection[str]) -> str:
    """Make a lecture's last lines name its assignment only if that is set, and what comes next."""
    order = {f"{LECTURES}/{name}.ipynb": lecture for name, lecture in course.lectures.items()}
    later = list(order)[list(order).index(path) + 1 :]

    def next_line(line: re.Match[str]) -> str:
        named = list(_targets(line[0], path))
        if not named or (later and later[0] in named and set(named) <= set(later)):
            return line[0]
        return _next_line(order[later[0]]) if later else ""

    text = NEXT_LINE.sub(next_line, text)
    return ASSIGNMENT_LINE.sub(lambda m: "" if _leads_only_to(left_out, m[0], path) else m[0], text)


def _next_line(lecture: Lecture) -> str:
    title = f"Lecture {lecture.number}: {_as_text(lecture.title)}"
    return f"**Next:** [{title}]({quote(lecture.name)}.ipynb)."


def _unlinked(text: str, page: str, left_out: Collection[str]) -> str:
    return LINK.sub(lambda m: m["text"] if _leads_only_to(left_out, m[0], page) else m[0], text)


def _leads_only_to(paths: Collection[str], text: str, page: str) -> bool:
    targets = list(_targets(text, page))
    return bool(targets) and all(target in paths for target in targets)


def _targets(text: str, page: str) -> Iterator[str]:
    return filter(None, (target_of(link["address"], page) for link in LINK.finditer(text)))


def _as_text(title: str) -> str:
    """A title that Markdown will show just as it is."""
    return re.sub(r"[\\`*_\[\]<>|$&]", lambda mark: f"&#{ord(mark[0])};", title)
