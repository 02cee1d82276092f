"""Make the students' zip. No function here is given the seed, and every solution is removed."""

from collections.abc import Sequence
from pathlib import Path

from huffkit.course.content import course_folder
from huffkit.course.materials.copies import notebook_bytes, student_copy
from huffkit.course.materials.course_files import (
    DATA,
    FIRST_NOTEBOOK,
    READING,
    as_handouts,
    files_in,
    student_files,
)
from huffkit.course.release import module_form
from huffkit.course.release.masters import Master
from huffkit.course.release.packing import (
    Files,
    build_wheel,
    in_folder,
    render_template,
    run_py,
    zip_bytes,
)
from huffkit.course.syllabus import syllabus
from huffkit.datasets import FILE_NAME as NOVEL
from huffkit.datasets import moby_dick
from huffkit.disk import write_folder

STUDENTS_ZIP = "huffkit-for-students.zip"


def course_files(course: Path, masters: Sequence[Master], wheel_url: str | None) -> Files:
    """The lectures, the data, and a blank copy of each master, by path in the course folder.

    The blank copies are made afresh, because someone may have typed answers into those on disk.
    """
    # A folder with only an instructor's own assignments gets huffkit's lectures.
    has_reading = (course / FIRST_NOTEBOOK).exists()
    files = files_in(course if has_reading else course_folder(), *READING, DATA)
    files |= files_in(course, DATA)
    for master in masters:
        blank = notebook_bytes(student_copy(master.notebook))
        files |= {f"notebooks/assignments/{master.name}.ipynb": blank} | master.own_checks()
    return as_handouts(files, wheel_url)


def novel_file() -> Files:
    """The novel, by its path in the course folder. It is fetched if need be."""
    return {f"data/{NOVEL}": moby_dick().encode("utf-8")}


def add_wheel(folder: Path) -> list[str]:
    """Put the wheel in a course folder that has none, for the set-up cells of its notebooks.

    Returns the names of the files added. A checkout gets none: its notebooks have no such cell.
    """
    if any(folder.glob("huffkit*.whl")) or (folder / "huffkit/__init__.py").exists():
        return []
    wheel = build_wheel(student_files())
    write_folder(folder, wheel)
    return list(wheel)


def students_zip(course: Files, masters: Sequence[Master]) -> bytes:
    """A zip of one folder, in which `python run.py` installs the wheel and opens JupyterLab."""
    files, forms = course | {"run.py": run_py()}, []
    for master in masters:
        if (listing := syllabus().assignments.get(master.name)) and listing.module:
            files |= in_folder(listing.module_folder, module_form.files(master, listing))
            forms.append(listing)
    files["README.md"] = render_template("students.md", course=syllabus().title, module_forms=forms)
    return zip_bytes(in_folder("huffkit-course", files))
