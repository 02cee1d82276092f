"""Write a release: the students' zip, and one folder that holds the answers and the seed."""

import warnings
from collections.abc import Sequence
from pathlib import Path

from huffkit.course.checking.cases import new_seed
from huffkit.course.content import RECORDED_SYLLABUS
from huffkit.course.release.addresses import PUBLISHED_WHEEL, wheel_url
from huffkit.course.release.for_gradescope import autograder_zip
from huffkit.course.release.for_nbgrader import nbgrader_folder
from huffkit.course.release.for_students import STUDENTS_ZIP, course_files, novel_file, students_zip
from huffkit.course.release.masters import find_course, read_masters
from huffkit.course.release.packing import build_wheel, in_folder, render_template, wheel_name
from huffkit.course.release.self_check import check_release
from huffkit.disk import write_folder
from huffkit.errors import HuffkitError, HuffkitWarning

INSTRUCTORS_FOLDER = "instructors-only"


def release(
    out: Path, names: Sequence[str] = (), seed: int | None = None, url: str | None = None
) -> list[str]:
    """Release the named assignments, or all the course's, into `out`. Returns their names."""
    return list(write_release(out, names, seed, url))


def write_release(
    out: Path, names: Sequence[str], seed: int | None, url: str | None
) -> dict[str, str]:
    """Write a release, and return a summary of each assignment, by name.

    Every file is made in memory first, so a release is written whole or not at all. `url` is where
    the instructor will publish the wheel, which is then written beside the students' zip.
    """
    for earlier in (out / STUDENTS_ZIP, out / INSTRUCTORS_FOLDER):
        if earlier.exists():  # it holds the seed of marks already given, and perhaps a gradebook
            raise HuffkitError(f"{earlier} is there already; move it, or choose another --out")
    seed = new_seed() if seed is None else seed
    address = None if url is None else wheel_url(url)
    course = find_course()
    masters = read_masters(course, names)
    files = course_files(course, masters, address)
    novel = novel_file(files)
    check_release(course, masters, files | novel, seed)
    wheel = build_wheel(files)
    record = {RECORDED_SYLLABUS: files[RECORDED_SYLLABUS]}
    data = {name: content for name, content in files.items() if name.startswith("data/")} | novel
    bare_wheel = build_wheel(record)  # a grader needs the checks, but not the notebooks

    summaries = {each.name: each.summary(course.assignments[each.name]) for each in masters}
    solved = [master for master in masters if master.has_answers]
    secret = {
        "README.md": render_template(
            "instructors.md", seed=seed, summaries=summaries, solved=solved
        )
    }
    if solved:
        nbgrader = nbgrader_folder(solved, data, seed, address) | record | bare_wheel
        secret |= in_folder("nbgrader", nbgrader)
    for master in masters:
        autograder = autograder_zip(master, data | record | bare_wheel, seed)
        secret[f"gradescope/{master.name}-autograder.zip"] = autograder
    public = {STUDENTS_ZIP: students_zip(course, files | novel | wheel, masters)}
    if address:
        public[PUBLISHED_WHEEL] = wheel[wheel_name()]
    write_folder(out, public | in_folder(INSTRUCTORS_FOLDER, secret))
    if blank := [master.name for master in masters if not master.has_answers]:
        warnings.warn(
            f"there is no nbgrader folder for {', '.join(blank)}. It needs the masters, which only "
            "a checkout of huffkit has. `huffkit grade` and Gradescope work without them",
            HuffkitWarning,
            stacklevel=2,
        )
    return summaries
