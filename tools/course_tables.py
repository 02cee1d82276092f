"""Write the course's tables from notebooks/course.toml.

They are in the README, the syllabus and the students' map. Each is found by its headings.
"""

from pathlib import Path

from huffkit.course.materials.copies import notebook_bytes, read_notebook
from huffkit.course.materials.course_files import FIRST_NOTEBOOK
from huffkit.course.release.tailor_reading import MAP, course_map
from huffkit.course.syllabus import Lecture, Listing, syllabus
from huffkit.disk import write_together
from huffkit.text import read_text

ROOT = Path(__file__).resolve().parents[1]
HEADINGS = {
    "README.md": "| | Lecture | Teaches | Assignment |\n|--:|---|---|---|",
    "docs/instructors.md": "| | Lecture | Time | Teaches | Needs | Assignment | Time |\n"
    "|--:|---|--:|---|---|---|--:|",
}
PAGES = [*HEADINGS, FIRST_NOTEBOOK]


def cells(page: str, lecture: Lecture, listings: list[Listing]) -> list[object]:
    """One lecture's row in the table of this page."""
    home = {"README.md": "notebooks/", "docs/instructors.md": "../notebooks/"}[page]
    title = f"[{lecture.title}]({home}lectures/{lecture.name}.ipynb)"
    title += " (optional)" if lecture.optional else ""
    links = ", ".join(f"[{each.name}]({home}assignments/{each.name}.ipynb)" for each in listings)
    if page == "docs/instructors.md":
        needs = ", ".join(str(syllabus().lectures[name].number) for name in lecture.needs)
        minutes = ", ".join(str(each.minutes) for each in listings)
        return [lecture.number, title, lecture.minutes, lecture.teaches, needs, links, minutes]
    return [lecture.number, title, lecture.teaches, links]


def table(page: str) -> str:
    """The table for this page, in Markdown."""
    if page == FIRST_NOTEBOOK:
        return course_map(syllabus())
    rows = [HEADINGS[page]]
    for lecture in syllabus().lectures.values():
        listings = [a for a in syllabus().assignments.values() if a.lecture == lecture.name]
        rows.append(f"| {' | '.join(map(str, cells(page, lecture, listings)))} |")
    return "\n".join(rows)


def updated(page: str) -> bytes:
    """The page's file, with its table as it should be."""
    if page.endswith(".md"):
        return MAP.sub(lambda _: table(page), read_text(ROOT / page)).encode("utf-8")
    notebook = read_notebook(ROOT / page)
    for cell in notebook.cells:
        cell.source = MAP.sub(lambda _: table(page), cell.source)
    return notebook_bytes(notebook)


if __name__ == "__main__":
    write_together({ROOT / page: updated(page) for page in PAGES})
