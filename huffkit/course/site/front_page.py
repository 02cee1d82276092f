"""The site's front page: a link to run, read or download each notebook, and how to keep work."""

from dataclasses import dataclass
from pathlib import PurePosixPath

from huffkit.course.content import LECTURES, title_of
from huffkit.course.materials.course_files import ASSIGNMENTS, FIRST_NOTEBOOK, GLOSSARY
from huffkit.course.quiz.page import kinds_on
from huffkit.course.release.packing import Files, wheel_name
from huffkit.course.syllabus import Syllabus
from huffkit.course.templating import templates_of
from huffkit.version import __version__

MARK = '<meta name="generator" content="huffkit site">'  # shows that a folder is an earlier site

TEMPLATES = templates_of("site")


@dataclass(frozen=True)
class Entry:
    """A notebook in the front page's lists."""

    path: PurePosixPath
    title: str
    due: str


def front_page(course: Syllabus, files: Files, students_zip: str, has_url: bool) -> bytes:
    """The page for these course files. With `has_url`, a notebook can download the wheel itself."""

    def entry(path: str, label: str = "", due: str = "") -> Entry:
        title = title_of(files[path], path) or PurePosixPath(path).stem
        return Entry(PurePosixPath(path), label + title, due)

    lectures = {f"{LECTURES}/{name}.ipynb": each for name, each in course.lectures.items()}
    listings = {ASSIGNMENTS.replace("*", name): each for name, each in course.assignments.items()}
    page = TEMPLATES.get_template("index.html").render(
        mark=MARK,
        course=course.title,
        first=FIRST_NOTEBOOK,
        lectures=[entry(path, f"Lecture {each.number}: ") for path, each in lectures.items()],
        assignments=[entry(path, due=each.due) for path, each in listings.items() if path in files],
        others=[entry(GLOSSARY)],
        wheel=wheel_name(),
        version=__version__,
        students_zip=students_zip,
        has_url=has_url,
        has_practice=bool(kinds_on()),
    )
    return page.encode("utf-8")
