"""Fill the folder that `huffkit lab` opens: a student's own, or an instructor's preview of it."""

import warnings
from pathlib import Path

from huffkit.course.content import IS_RELEASED, RECORDED_SYLLABUS, course_folder
from huffkit.course.course_file import COURSE_FILE, find_course_file
from huffkit.course.lab import Copied, copy_course, remove_all_but
from huffkit.course.materials.course_files import (
    FIRST_NOTEBOOK,
    as_handouts,
    files_in,
    student_files,
)
from huffkit.course.release.for_students import (
    OF_A_RELEASE,
    USUAL_FOLDER,
    course_files,
    notebooks_and_data,
)
from huffkit.course.release.masters import read_masters
from huffkit.course.release.packing import Files, build_wheel
from huffkit.course.syllabus import syllabus
from huffkit.disk import write_folder
from huffkit.errors import HuffkitError, HuffkitWarning


def prepare(folder: Path | None) -> tuple[Path, str, Copied]:
    """Copy the course out. Return the folder to open, the file to show first, and what was done."""
    own = None if IS_RELEASED else find_course_file(folder) or find_course_file()
    if own and (folder is None or folder.resolve() in (own.parent, own.parent / USUAL_FOLDER)):
        return own.parent, *_preview(own.parent)
    folder = folder or Path("." if Path(FIRST_NOTEBOOK).exists() else USUAL_FOLDER)
    is_some_release = (folder / RECORDED_SYLLABUS).exists() and not (IS_RELEASED or own)
    if is_some_release or (folder / "huffkit/__init__.py").exists():
        return folder, FIRST_NOTEBOOK, Copied()  # neither that nor a checkout is ours to add to
    if own:
        files = course_files(course := syllabus(own.parent), read_masters(course), None)
    else:
        files = student_files() | files_in(course_folder(), *OF_A_RELEASE)
    copied = copy_course(folder, files)
    copied.added += add_wheel(folder, files)
    return folder, FIRST_NOTEBOOK, copied


def _preview(own: Path) -> tuple[str, Copied]:
    """Renew the students' copy inside an instructor's folder. A fault must not lock them out."""
    try:
        course = syllabus(own)
        files = as_handouts(notebooks_and_data(course, read_masters(course)))
    except HuffkitError as error:
        warnings.warn(f"there is no new preview: {error}", HuffkitWarning, stacklevel=1)
        return COURSE_FILE, Copied()
    copied = copy_course(own / USUAL_FOLDER, files, renew_data=True)
    remove_all_but(own / USUAL_FOLDER, files)
    return f"{USUAL_FOLDER}/{FIRST_NOTEBOOK}", copied


def add_wheel(folder: Path, course: Files) -> list[str]:
    """Put a wheel with these files in a course folder that has none, for its set-up cells.

    Returns the names of the files added.
    """
    if any(folder.glob("huffkit*.whl")):
        return []
    wheel = build_wheel(course)
    write_folder(folder, wheel)
    return list(wheel)
