"""Read a fixed question from Markdown. docs/exams.md describes the file.

Only the headings in `FORMS` are allowed, and every task needs its answer. So an answer under a
misspelt heading is refused, and is never printed on a paper.
"""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from huffkit.course.exam.question import MOST_LINES, Markdown, Part, Question
from huffkit.errors import HuffkitError
from huffkit.text import read_text

FORMS = "'# Title', '## Part (2 marks)', '## Part (2 marks, 8 lines)' and '### Answer'"
HEADING = re.compile(
    r" {0,3}#+\s+(?P<words>.*?)[:\s]*"
    r"([(\[](?P<marks>\d+(\.\d+)?) marks?(, *(?P<lines>\d+) lines?)?[)\]])?\s*",
    re.IGNORECASE,
)
LECTURE = re.compile(r"\s*(?:lecture: *(\S+)\s*)?", re.IGNORECASE)
COMMENT = re.compile(r"<!--.*?-->", re.DOTALL)
LINES_PER_MARK = 3  # of room for an answer, unless the heading says


class _Section(NamedTuple):
    """A heading, the number of its line, and the lines below it."""

    heading: re.Match[str]
    line: int
    body: list[str]


def read_question(path: Path) -> tuple[Question, str]:
    """The question in a file, and the lecture that it names, if it does."""
    text = COMMENT.sub(lambda comment: "\n" * comment[0].count("\n"), read_text(path))
    top, sections = _sections(text)
    if not sections or not (lecture := LECTURE.fullmatch("\n".join(top))):
        raise HuffkitError(f"{path} must begin with '# Title', or with 'lecture: N' and then that")
    title, *rest = sections
    has_parts = not title.heading["marks"]
    parts = list(_parts(rest if has_parts else sections, title, path))
    if not parts:
        raise HuffkitError(f"{path} has no marks; its headings can be {FORMS}")
    opening = Markdown("\n".join(title.body), path) if has_parts else ""
    return Question(title.heading["words"], opening, {}, parts), lecture[1] or ""


def _sections(text: str) -> tuple[list[str], list[_Section]]:
    """The lines above the first heading, and the sections. A `#` in fenced code is no heading."""
    top: list[str] = []
    sections: list[_Section] = []
    fence = ""
    for number, line in enumerate(text.split("\n"), start=1):
        if not fence and (heading := HEADING.fullmatch(line)):
            sections.append(_Section(heading, number, []))
            continue
        (sections[-1].body if sections else top).append(line)
        if found := re.match(r" *(`{3,}(?!.*`)|~{3,})", line):
            fence = found[1] if not fence else "" if found[1].startswith(fence) else fence
    return top, sections


def _parts(sections: list[_Section], title: _Section, path: Path) -> Iterator[Part]:
    """The parts that these sections make, which must be a task and its answer in turn."""
    for index, section in enumerate(sections):
        words, where = section.heading["words"].lower(), f"{path}, line {section.line}"
        if index % 2:
            if words != "answer":
                raise HuffkitError(f"{where}: expected '### Answer' as the next heading")
            task = sections[index - 1]
            marks = float(task.heading["marks"])
            lines = int(task.heading["lines"] or min(MOST_LINES, LINES_PER_MARK * marks))
            asked, answer = (Markdown("\n".join(each.body), path) for each in (task, section))
            yield Part(asked, answer, [], {"": marks}, lines=lines)
        elif section is not title and (title.heading["marks"] or not words.startswith("part")):
            raise HuffkitError(f"{where}: the headings can be {FORMS}, with marks in one kind only")
        elif not section.heading["marks"]:
            raise HuffkitError(f"{where}: give the marks, as in '## Part (2 marks)'")
        elif section is sections[-1]:
            raise HuffkitError(f"{where}: this needs an answer, under the heading '### Answer'")
