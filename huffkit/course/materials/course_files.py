"""The course's own files: where they are, and which of them a student may have."""

from pathlib import Path

from huffkit.course.content import (
    CHECKS,
    MODULES,
    QUESTIONS,
    SYLLABUS,
    course_folder,
)
from huffkit.course.materials.handouts import handout
from huffkit.datasets import is_the_novel
from huffkit.disk import read_bytes

# Patterns of paths, relative to a course folder.
FIRST_NOTEBOOK = "notebooks/start_here.ipynb"
GLOSSARY = "notebooks/glossary.ipynb"
READING = (FIRST_NOTEBOOK, GLOSSARY, "notebooks/lectures/*.ipynb")
ASSIGNMENTS = "notebooks/assignments/*.ipynb"
MASTERS = "notebooks/solutions/*.ipynb"
DATA = "data/**/*"
PICTURES = [f"notebooks/lectures/**/*.{kind}" for kind in ("png", "jpg", "jpeg", "gif", "svg")]
# Every wheel carries these, and no student's course folder needs them.
FOR_THE_TOOLS = (
    SYLLABUS,
    f"{CHECKS}/*.py",
    f"{QUESTIONS}/*.py",
    f"{MODULES}/*/*",
)


def student_notebooks() -> list[Path]:
    """The first notebook, the glossary, the lectures and the blank assignments. Never a master."""
    return _matching(course_folder(), *READING, ASSIGNMENTS)


def student_files() -> dict[str, bytes]:
    """The contents of every file that a student's new course folder holds, by relative path."""
    return as_handouts(files_in(course_folder(), *READING, ASSIGNMENTS, DATA, *PICTURES))


def as_handouts(files: dict[str, bytes], wheel_url: str | None = None) -> dict[str, bytes]:
    """The same files, with each notebook as students get it: see `handout`."""
    return {
        name: handout(data, name, wheel_url) if is_notebook(name) else data
        for name, data in files.items()
    }


def is_notebook(name: str) -> bool:
    """Tell whether a path in a course folder is a notebook's. All that is in data/ is data."""
    return name.endswith(".ipynb") and not name.startswith("data/")


def files_in(course: Path, *patterns: str) -> dict[str, bytes]:
    """The contents of the files that match, by their paths below the course folder."""
    found = _matching(course, *patterns)
    return {path.relative_to(course).as_posix(): read_bytes(path) for path in found}


def _matching(course: Path, *patterns: str) -> list[Path]:
    """The files that match each pattern in turn, sorted by name within a pattern."""
    matches = (path for pattern in patterns for path in sorted(course.glob(pattern)))
    return [path for path in matches if path.is_file() and _is_wanted(path, course)]


def _is_wanted(path: Path, course: Path) -> bool:
    """False for hidden files, bytecode and the novel, which a release adds separately."""
    is_clutter = any(
        part.startswith((".", "__pycache__")) for part in path.relative_to(course).parts
    )
    return not is_clutter and not is_the_novel(path)
