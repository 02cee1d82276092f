"""What `release` and `site` refuse before they write anything, and what they warn of."""

import hashlib
import json
import tempfile
import warnings
from collections.abc import Iterator, Sequence
from math import isclose
from pathlib import Path

from bs4 import BeautifulSoup
from nbconvert.filters import markdown2html_mistune

from huffkit.course.checking.catalogue import BUILT_IN
from huffkit.course.content import LECTURES, checks_in, course_folder, files_loaded_for
from huffkit.course.course_file import COURSE_FILE
from huffkit.course.grading import grade_submission
from huffkit.course.materials.copies import notebook_bytes
from huffkit.course.materials.course_files import FIRST_NOTEBOOK, GLOSSARY, files_in, is_notebook
from huffkit.course.release.masters import Master, own_notebook
from huffkit.course.release.own_files import outdated_copies
from huffkit.course.release.packing import Files
from huffkit.course.release.tailor_assignment import HEADING, TOTAL, sections_of
from huffkit.course.release.tailor_reading import target_of
from huffkit.course.syllabus import Syllabus
from huffkit.disk import write_bytes
from huffkit.errors import HuffkitError, HuffkitWarning
from huffkit.text import read_text

# The `mark_line` of each of our masters, as tools/student_copies.py last saw it earn full marks.
FULL_MARKS = course_folder() / "notebooks/solutions/full_marks.txt"


def check_release(course: Syllabus, masters: Sequence[Master], files: Files, seed: int = 0) -> None:
    """Refuse a course that has faults, and name them all. `files` are what students would get."""
    for warning in doubts(course):
        warnings.warn(warning, HuffkitWarning, stacklevel=1)
    faults = [*dead_links(files)]
    for master in masters:
        faults += [f"{master.path}: {fault}" for fault in wrong_points(master)]
        faults += [f"{master.path}: {fault}" for fault in lost_marks(master, seed)]
    if faults:
        raise HuffkitError("\n- ".join(["nothing was written, because of this:", *faults]))


def wrong_points(master: Master) -> Iterator[str]:
    """Each place where the notebook promises other points than the checks give."""
    points, total = master.assignment.columns, master.assignment.points
    for section in sections_of(master.notebook):
        stated = section.heading
        if stated and not isclose(float(stated["points"]), worth := points.get(section.part, 0)):
            reason = f"its checks are worth {worth:g}" if section.part else "it has no check"
            yield f'the heading "{stated[0]}" is wrong: {reason}'
    for cell in (cell for cell in master.notebook.cells if cell.cell_type == "markdown"):
        for extra in list(HEADING.finditer(cell.source))[1:]:
            yield f'the heading "{extra[0]}" needs a cell of its own'
        if (stated := TOTAL.search(cell.source)) and not isclose(float(stated["points"]), total):
            yield f"it promises {stated['points']} points in all, and its parts have {total:g}"


def lost_marks(master: Master, seed: int = 0) -> Iterator[str]:
    """Each part in which the master falls short. One of ours that is unchanged is not run."""
    known = read_text(FULL_MARKS).splitlines() if FULL_MARKS.is_file() else []
    if not master.has_answers or mark_line(master) in known:
        return
    with tempfile.TemporaryDirectory() as scratch:
        write_bytes(path := Path(scratch, master.path.name), notebook_bytes(master.notebook))
        grade = grade_submission(master.assignment, path, seed)
    if grade.reason:
        yield f"it cannot be marked: {grade.reason}"
    for part in grade.parts:
        if part["status"] != "passed":
            feedback = " ".join(line.strip() for line in part["feedback"].splitlines()[:3])
            yield f"the part {part['part']} does not earn full marks with seed {seed}: {feedback}"


def mark_line(master: Master) -> str:
    """The master's name, and a hash of its code as it was saved and of its checks."""
    cells = json.loads(read_text(master.path))["cells"]
    texts = ["".join(cell["source"]) for cell in cells if cell["cell_type"] == "code"]
    checks = files_loaded_for(master.assignment.file or BUILT_IN / f"{master.name}.py")
    texts += sorted(map(read_text, checks))
    return f"{master.name} {hashlib.sha256(ascii(texts).encode()).hexdigest()[:16]}"


def dead_links(files: Files) -> Iterator[str]:
    """Each link or picture in a notebook that leads to no file among those that go out."""
    for page in filter(is_notebook, files):
        for cell in json.loads(files[page])["cells"]:
            text = "".join(cell["source"]).strip() if cell["cell_type"] == "markdown" else ""
            for address in _addresses(text):
                target = target_of(address, page)
                if target and not any(f"{name}/".startswith(f"{target}/") for name in files):
                    where = f'{page}, in the cell that begins "{text.splitlines()[0][:40]}"'
                    yield f"{where}: the link to {address} is dead, as students get no {target}"


def _addresses(markdown: str) -> list[str]:
    """The addresses of the links and pictures in a text, as Jupyter reads it."""
    if not any(sign in markdown for sign in ("](", "]:", "href", "src")):
        return []
    page = BeautifulSoup(markdown2html_mistune(markdown), "html.parser")
    tags = page.select("a[href], img[src]")
    return [str(tag.get("href", tag.get("src"))) for tag in tags]


def doubts(course: Syllabus) -> Iterator[str]:
    """What an instructor may not have meant, though the course can go out with it."""
    for lecture in course.lectures.values():
        earlier = list(course.lectures)[: list(course.lectures).index(lecture.name)]
        for needed in [name for name in lecture.needs if name not in earlier]:
            where = "comes after it" if needed in course.lectures else "is left out"
            yield f"the lecture {lecture.name} builds on {needed}, which {where}"
    for listing in course.assignments.values():
        if listing.lecture and listing.lecture not in course.lectures:
            yield f"the assignment {listing.name} builds on {listing.lecture}, which is left out"
    if course.folder and (course.folder / COURSE_FILE).is_file():
        yield from _doubts_about_files(course, course.folder)


def _doubts_about_files(course: Syllabus, folder: Path) -> Iterator[str]:
    """Each file of the instructor's that is not used, or whose original has changed."""
    if folder != course_folder():
        used = {folder / path for path in (FIRST_NOTEBOOK, GLOSSARY)}
        used |= {folder / LECTURES / f"{name}.ipynb" for name in course.lectures}
        used |= {path for name in course.assignments if (path := own_notebook(course, name))}
        own = {folder / path for path in files_in(folder, "notebooks/**/*.ipynb")}
        own |= {path for name, path in checks_in(folder).items() if name not in course.assignments}
        for path in sorted(own - used):
            is_listed = path.stem in (*course.lectures, *course.assignments)
            why = (
                "another file of its name does" if is_listed else f"{COURSE_FILE} does not list it"
            )
            yield f"your {path.relative_to(folder).as_posix()} does not go out, because {why}"
    for copy, original in outdated_copies(folder):
        yield (
            f"huffkit's own {original.stem} has changed since you copied it. Your {copy} goes out. "
            f"Compare it with {original}, and then run `huffkit copy {original.stem}`"
        )
