"""The site's front page: a link to run, read or download each notebook, and how to keep work."""

import json
import re
from dataclasses import dataclass
from pathlib import PurePosixPath

from jinja2 import Environment, PackageLoader, StrictUndefined

from huffkit.course.materials.course_files import FIRST_NOTEBOOK
from huffkit.course.release.packing import Files
from huffkit.course.syllabus import syllabus

MARK = '<meta name="generator" content="huffkit site">'  # shows that a folder is an earlier site

TEMPLATES = Environment(
    loader=PackageLoader("huffkit.course.site"), autoescape=True, undefined=StrictUndefined
)


@dataclass(frozen=True)
class Entry:
    """A notebook in the front page's lists."""

    path: PurePosixPath
    title: str


def front_page(course: Files, wheel: str, students_zip: str, has_url: bool) -> bytes:
    """The page for these course files. With `has_url`, a notebook can download the wheel itself."""
    entries = [
        Entry(PurePosixPath(name), _title(data) or PurePosixPath(name).stem)
        for name, data in course.items()
        if name.startswith("notebooks/") and name != FIRST_NOTEBOOK
    ]
    assignments = [entry for entry in entries if entry.path.parent.name == "assignments"]
    assignments.sort(key=lambda entry: syllabus().place_of(entry.path.stem))
    page = TEMPLATES.get_template("index.html").render(
        mark=MARK,
        course=syllabus().title,
        first=FIRST_NOTEBOOK,
        lectures=[entry for entry in entries if entry.path.parent.name == "lectures"],
        assignments=assignments,
        others=[entry for entry in entries if entry.path.parent.name == "notebooks"],
        wheel=wheel,
        students_zip=students_zip,
        has_url=has_url,
    )
    return page.encode("utf-8")


def _title(notebook: bytes) -> str | None:
    """The notebook's first top-level heading."""
    for cell in json.loads(notebook)["cells"]:
        heading = re.search(r"^# +(.+)", "".join(cell["source"]), re.MULTILINE)
        if heading and cell["cell_type"] == "markdown":
            return re.sub(r"[*`]|^Assignment: ", "", heading[1]).strip()
    return None
