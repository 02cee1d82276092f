"""Change an assignment's notebook to agree with course.toml: its parts, points and date.

A part is the cells from a heading such as `## Part 2: ... (15 points)` to its `check`. Every part
keeps its number, because the text of the others refers to it.
"""

import re
import warnings
from copy import deepcopy
from dataclasses import dataclass

from nbformat import NotebookNode
from nbformat.v4 import new_markdown_cell

from huffkit.course.checking.assignment import Assignment, Part
from huffkit.course.release.given_parts import has_answer, written_out
from huffkit.course.syllabus import Listing
from huffkit.errors import HuffkitError, HuffkitWarning

HEADING = re.compile(r"^(?P<title>#+ .*)\((?P<points>\d+(\.\d+)?) points?\)", re.MULTILINE)
TOTAL = re.compile(
    r"(?P<label>\bPoints:\** )(?P<points>\d+(\.\d+)?)"
    r"(?P<parts>, in \w+ parts?( and \w+ written questions?)?)?"
)
CHECK = re.compile(r"""^check\(["'].+["'], *["'](?P<part>.+)["']\)\s*\Z""", re.MULTILINE)
NOT_RUN = re.compile(r'"""(?s:.*?)"""|#.*')
NUMBERS = ["one", "two", "three", "four", "five", "six", "seven", "eight", "nine"]


@dataclass
class Section:
    """Cells that belong together: those of one part, or those from a part's end or a heading on."""

    cells: list[NotebookNode]
    part: str = ""

    @property
    def heading(self) -> re.Match[str] | None:
        """The heading that states the section's points."""
        first = self.cells[0]
        return HEADING.search(first.source) if first.cell_type == "markdown" else None

    def retitle(self, label: str, remark: str = "", keep_text: bool = True) -> None:
        """Put a label in place of the heading's points, and perhaps a remark below it."""
        if heading := self.heading:
            above, below = heading.string[: heading.end("title")], heading.string[heading.end() :]
            remark = remark and f"\n\n**{remark}**"
            self.cells[0].source = f"{above}({label}){remark}{below if keep_text else ''}"

    def runs(self, name: str) -> bool:
        """Tell whether the section's code has this name in it, outside comments and docstrings."""
        code = "\n".join(cell.source for cell in self.cells if cell.cell_type == "code")
        return bool(re.search(rf"\b{name}\b", NOT_RUN.sub("", code)))

    def mentions(self, name: str) -> bool:
        return any(re.search(rf"[`.]{name}[`(]", cell.source) for cell in self.cells)


def sections_of(notebook: NotebookNode) -> list[Section]:
    """All the cells, in sections. A part's own smaller headings do not divide it."""
    sections: list[Section] = []
    for cell in notebook.cells:
        text = cell.source if cell.cell_type == "markdown" else ""
        last = sections[-1] if sections else None
        is_new_topic = re.search(r"(?m)^##? ", text) and not (last and last.heading)
        if not last or last.part or HEADING.search(text) or is_new_topic:
            sections.append(Section([]))
        sections[-1].cells.append(cell)
        if cell.cell_type == "code" and (call := CHECK.search(cell.source)):
            sections[-1].part = call["part"]
    return sections


def tailored(
    notebook: NotebookNode, whole: Assignment, assignment: Assignment, listing: Listing
) -> tuple[NotebookNode, list[str]]:
    """A copy of the notebook of the `whole` assignment, for the `assignment` that a course sets.

    With it comes a phrase for each dropped part, which tells the instructor what became of it.
    """
    notebook, outcomes = deepcopy(notebook), list[str]()
    sections = sections_of(notebook)
    for section in sections:
        if points := listing.points.get(section.part):
            section.retitle(f"{points:g} point{'' if points == 1 else 's'}")
    for part in reversed(whole.parts):  # a part that is given may need an earlier one in turn
        if part.name in listing.drop:
            sections, outcome = _without(part, sections, whole, assignment)
            outcomes.insert(0, f"{part.name} is {outcome}")
    notebook.cells = [cell for section in sections for cell in section.cells]
    if listing.drop or listing.points or listing.written:
        _set_total(notebook, assignment)
    if listing.due:
        if not notebook.cells or notebook.cells[0].cell_type != "markdown":
            notebook.cells.insert(0, new_markdown_cell())
        title, _, rest = notebook.cells[0].source.partition("\n\n")
        notebook.cells[0].source = f"{title}\n\n**Due:** {listing.due}.\n\n{rest}".strip()
    return notebook, outcomes


def _without(
    part: Part, sections: list[Section], whole: Assignment, assignment: Assignment
) -> tuple[list[Section], str]:
    """The sections once a part is dropped, and what became of it.

    If a later part needs it, it is given. Otherwise its answer goes, with the examples that run it.
    """
    name = part.answer.rpartition(".")[2]
    if (place := next((n for n, s in enumerate(sections) if s.part == part.name), None)) is None:
        return sections, "not in the notebook"
    before, section, after = sections[:place], sections[place], sections[place + 1 :]
    others = "|".join(each.answer.rpartition(".")[2] for each in whole.parts if each is not part)
    answers = [cell.source for cell in section.cells if has_answer(cell)]
    if not answers or any(re.search(rf"\b(def|class) ({others})[(:]", each) for each in answers):
        raise HuffkitError(
            f"to drop {part.name} from {whole.name}, its answer must have a cell of its own, "
            "between the check of the part before and its own check"
        )
    section.cells[-1].source = CHECK.sub("", section.cells[-1].source).rstrip()
    section.cells = [cell for cell in section.cells if cell.source] or [new_markdown_cell()]
    absent = ["", *(question.name for question in assignment.turned_off)]
    later = [each for each in after if each.part not in absent]
    is_lent = any(part.answer in kept.stand_ins for kept in assignment.parts)
    if is_lent or any(each.runs(name) for each in later):
        return sections, _give(part, section, whole)
    rest = [each for each in after if each.runs("check") or not each.runs(name)]
    section = _left_out(name, section, any(each.mentions(name) for each in later))
    examples = f", with {_counted(len(after) - len(rest), 'example')}" if rest != after else ""
    return [*before, section, *rest], f"left out{examples}"


def _give(part: Part, section: Section, whole: Assignment) -> str:
    """Write the part's answer in, or else leave its blanks and warn. Return its heading's label."""
    answers = [cell for cell in section.cells if has_answer(cell)]
    sources = [written_out(cell.source, part, whole) for cell in answers]
    if None in sources:
        warnings.warn(
            f"later parts of {whole.name} use {part.name}, and only its master has the answer. It "
            "stays for students to write, for no points. A release from a checkout would give it",
            HuffkitWarning,
            stacklevel=1,
        )
        note, text = "not marked", "This part earns no points, but later parts use it."
    else:
        note, text = (
            "given",
            "This task is done for you. Run its cell, and use it in later parts.",
        )
        for cell, source in zip(answers, sources, strict=True):
            cell.source = source
    section.retitle(note, text)
    return note


def _left_out(name: str, section: Section, keep_text: bool) -> Section:
    """The part's heading, and any code in it that later parts may rely on."""
    if keep_text:
        section.retitle(
            "left out", "This course leaves this part out, but later parts refer to it."
        )
    else:
        section.retitle("left out", "This course leaves this part out.", keep_text=False)

    def stays(cell: NotebookNode) -> bool:
        if cell.cell_type == "code":
            return not (has_answer(cell) or Section([cell]).runs(name))
        return keep_text or cell is section.cells[0]

    return Section(list(filter(stays, section.cells)))


def _set_total(notebook: NotebookNode, assignment: Assignment) -> None:
    parts = f", in {_counted(len(assignment.parts), 'part')}"
    if assignment.written_parts:
        parts += f" and {_counted(len(assignment.written_parts), 'written question')}"
    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            cell.source = TOTAL.sub(
                lambda old: f"{old['label']}{assignment.points:g}{parts if old['parts'] else ''}",
                cell.source,
            )


def _counted(number: int, noun: str) -> str:
    word = NUMBERS[number - 1] if number <= len(NUMBERS) else number
    return f"{word} {noun}{'' if number == 1 else 's'}"
