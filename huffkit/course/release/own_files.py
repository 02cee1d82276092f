"""Start an instructor's own files: a course folder, an exercise, or a copy of our notebook."""

import json
import keyword
import re
from collections.abc import Iterator
from pathlib import Path

from huffkit.course.checking.catalogue import built_in
from huffkit.course.content import (
    CHECKS,
    IS_CHECKOUT,
    LECTURES,
    WITH_QUESTIONS,
    checks_in,
    course_folder,
)
from huffkit.course.course_file import COURSE_FILE, find_course_file, require_in
from huffkit.course.materials.course_files import ASSIGNMENTS, FIRST_NOTEBOOK, GLOSSARY, MASTERS
from huffkit.course.materials.handouts import fingerprint
from huffkit.course.release.packing import Files, render_template
from huffkit.course.syllabus import built_in_syllabus
from huffkit.disk import read_bytes, write_folder
from huffkit.errors import HuffkitError
from huffkit.text import read_text

COPIES = ".huffkit-copies.json"  # the fingerprint of each of our notebooks when it was copied


def new_course(folder: Path) -> Path:
    """Write a course.toml that lists the whole built-in course, and return its path."""
    ours = built_in_syllabus()
    assignments = [built_in(name) for name in ours.assignments]
    text = render_template(COURSE_FILE, course=ours, assignments=assignments)
    return _write_new(folder, {COURSE_FILE: text})[0]


def new_exercise(name: str) -> list[Path]:
    """Write the checks and the master of a small exercise that passes, and return their paths."""
    folder = _own_folder()
    if not re.fullmatch(r"[a-z][a-z0-9_]*", name) or keyword.iskeyword(name):
        raise HuffkitError(f"an exercise needs a name like week_2 or run_lengths, not {name!r}")
    if name in (*built_in_syllabus().assignments, *checks_in(folder)):
        raise HuffkitError(f"there is an assignment called {name} already")
    paths = {f"{CHECKS}/{name}.py": "exercise.py", MASTERS.replace("*", name): "exercise.ipynb"}
    return _write_new(folder, {p: render_template(each, name=name) for p, each in paths.items()})


def copy_notebook(name: str) -> tuple[Path, bool]:
    """Copy one of our notebooks into the course folder. Return the copy, and whether it is new.

    A copy that is there already is kept, and from then on counts as up to date.
    """
    folder, ours, name = _own_folder(), built_in_syllabus(), Path(name).stem
    paths = {Path(path).stem: path for path in (FIRST_NOTEBOOK, GLOSSARY)}
    paths |= {lecture: f"{LECTURES}/{lecture}.ipynb" for lecture in ours.lectures}
    require_in([*paths, *ours.assignments], name, "notebook")
    if name in ours.assignments:
        master, blank = (pattern.replace("*", name) for pattern in (MASTERS, ASSIGNMENTS))
        paths[name] = master if IS_CHECKOUT and not (folder / blank).exists() else blank
    path, is_new = paths[name], not (folder / paths[name]).exists()
    record = json.dumps(_copies(folder) | {path: _fingerprint(path)}, indent=1).encode("ascii")
    write_folder(folder, {COPIES: record} | ({path: read_bytes(_original(path))} if is_new else {}))
    return folder / path, is_new


def outdated_copies(folder: Path) -> Iterator[tuple[str, Path]]:
    """Each copy in a course folder whose original has changed since, with that original."""
    for path, as_copied in _copies(folder).items():
        are_both_there = (folder / path).is_file() and _original(path).is_file()
        if are_both_there and _fingerprint(path) != as_copied:
            yield path, _original(path)


def _original(path: str) -> Path:
    """Our notebook for this path. A blank copy is taken with its written questions."""
    with_questions = course_folder() / WITH_QUESTIONS / Path(path).name
    is_blank = Path(path).match(ASSIGNMENTS) and with_questions.is_file()
    return with_questions if is_blank else course_folder() / path


def _fingerprint(path: str) -> str:
    return fingerprint(json.loads(read_text(_original(path)))["cells"])


def _copies(folder: Path) -> dict[str, str]:
    try:
        return dict(json.loads(read_text(folder / COPIES))) if (folder / COPIES).exists() else {}
    except (ValueError, TypeError):
        raise HuffkitError(f"{folder / COPIES} is damaged; delete it") from None


def _own_folder() -> Path:
    if not (path := find_course_file()):
        raise HuffkitError(
            f"there is no {COURSE_FILE} here or above. Make a course folder with "
            "`huffkit new DIR`, and run this there"
        )
    return path.parent


def _write_new(folder: Path, files: Files) -> list[Path]:
    paths = [folder / name for name in files]
    if there := [path for path in paths if path.exists()]:
        raise HuffkitError(f"{there[0]} is there already")
    write_folder(folder, files)
    return paths
