"""Make the students' files. No function here is given the seed, and every solution is removed."""

import tempfile
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from huffkit import datasets
from huffkit.course.content import (
    LECTURES,
    OWN_FOLDER,
    RECORDED_SYLLABUS,
    course_folder,
)
from huffkit.course.materials.copies import notebook_bytes, read_notebook, student_copy
from huffkit.course.materials.course_files import (
    ASSIGNMENTS,
    DATA,
    FIRST_NOTEBOOK,
    GLOSSARY,
    PICTURES,
    as_handouts,
    files_in,
    is_notebook,
)
from huffkit.course.quiz.page import practice_file
from huffkit.course.release import module_form
from huffkit.course.release.masters import Master, find_course, read_masters
from huffkit.course.release.packing import (
    Files,
    in_folder,
    render_template,
    run_py,
    zip_bytes,
)
from huffkit.course.release.tailor_reading import tailor
from huffkit.course.syllabus import Syllabus, built_in_syllabus, syllabus
from huffkit.disk import write_folder
from huffkit.errors import HuffkitWarning

STUDENTS_ZIP = "huffkit-for-students.zip"
USUAL_FOLDER = "huffkit-course"
OF_A_RELEASE = (RECORDED_SYLLABUS, f"{OWN_FOLDER}/*.py")  # what only a released wheel has


def course_files(course: Syllabus, masters: Sequence[Master], wheel_url: str | None) -> Files:
    """All that a student's course folder holds of the course, by path."""
    files = as_handouts(notebooks_and_data(course, masters), wheel_url)
    for master in masters:
        files |= master.own_checks()
    return files | {RECORDED_SYLLABUS: course.recorded()}


def notebooks_and_data(course: Syllabus, masters: Sequence[Master]) -> Files:
    """The course's notebooks, still with their speaker notes, and its pictures and data.

    Blank copies are made afresh from masters, because someone may have typed into those on disk.
    """
    reading = [FIRST_NOTEBOOK, GLOSSARY, *(f"{LECTURES}/{name}.ipynb" for name in course.lectures)]
    notebooks = {path: read_notebook(course.file(path)) for path in reading}
    notebooks |= {ASSIGNMENTS.replace("*", m.name): student_copy(m.notebook) for m in masters}
    ours, theirs = built_in_syllabus(), course.folder or course_folder()
    lectures = [*ours.lectures, *(path.stem for path in theirs.glob(f"{LECTURES}/*.ipynb"))]
    known = {f"{LECTURES}/{name}.ipynb" for name in lectures}
    known |= {ASSIGNMENTS.replace("*", name) for name in [*ours.assignments, *course.assignments]}
    listings = {master.name: course.assignments[master.name] for master in masters}
    tailor(notebooks, replace(course, assignments=listings), left_out=known - notebooks.keys())
    files = {path: notebook_bytes(notebook) for path, notebook in notebooks.items()}
    return files | files_in(course_folder(), DATA) | files_in(theirs, DATA, *PICTURES)


@contextmanager
def own_notebooks() -> Iterator[list[Path]]:
    """The notebooks of an instructor's course, as temporary files. With no course.toml, none."""
    course = syllabus()
    files = notebooks_and_data(find_course(), read_masters(course)) if course.folder else {}
    with tempfile.TemporaryDirectory() as scratch:
        write_folder(Path(scratch), files)
        yield [Path(scratch, name) for name in files if is_notebook(name)]


def novel_file(course: Files) -> Files:
    """The novel, under the first of its two names that no file of the course has taken."""
    usual, other = f"data/{datasets.FILE_NAME}", f"data/{datasets.NAME_AS_DOWNLOADED}"
    free = [name for name in (usual, other) if name not in course]
    if usual not in free:
        where = f"goes out as {other}" if free else "students will have to fetch"
        warnings.warn(
            f"your {usual} goes out as it is. The lectures and checks still read the edition that "
            f"they were written for, which {where}",
            HuffkitWarning,
            stacklevel=1,
        )
    return {name: datasets.moby_dick().encode("utf-8") for name in free[:1]}


def students_zip(course: Syllabus, files: Files, masters: Sequence[Master]) -> bytes:
    """A zip of one folder, in which `python run.py` installs the wheel and opens JupyterLab."""
    files, forms = files | {"run.py": run_py()} | practice_file(), []
    for master in masters:
        if (listing := course.assignments[master.name]).module:
            files |= in_folder(listing.module_folder, module_form.files(master, listing))
            forms.append(listing)
    files["README.md"] = render_template(
        "students.md", course=course.title, module_forms=forms, files=files
    )
    return zip_bytes(in_folder(USUAL_FOLDER, files))
