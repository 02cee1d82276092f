"""The functions in the students' zip, from which an answer could be pasted."""

import ast
from dataclasses import replace
from functools import cache
from pathlib import Path

from huffkit.course.checking.catalogue import BUILT_IN
from huffkit.course.content import CHECKS, PACKAGE, course_folder
from huffkit.course.grading.collect.uploads import on_disk
from huffkit.course.grading.read.excerpts import Excerpt, functions_in
from huffkit.course.grading.read.program import Program, Statement, read_program, statements_of
from huffkit.course.grading.read.source import FENCE
from huffkit.course.materials.course_files import student_notebooks
from huffkit.text import read_text

# The tools for staff ship too, but have nothing to do with any assignment.
STAFF_TOOLS = {
    "cli",
    "bundled",
    "checking",
    "grading",
    "review",
    "release",
    "slides",
    "site",
    "materials",
    "exam",
}


def shipped_functions(assignment: str, own_checks: Path | None) -> list[tuple[str, Excerpt]]:
    """Each function of the library, the checks and the other notebooks, after its file's name."""
    found = [each for each in _course_functions() if not each[0].endswith(f"/{assignment}.ipynb")]
    if own_checks:
        found += [(own_checks.name, each) for each in functions_in(_module(own_checks))]
    return found


@cache
def _course_functions() -> list[tuple[str, Excerpt]]:
    programs = {
        path.relative_to(course_folder()).as_posix(): read_program(on_disk(path, path.name))
        for path in student_notebooks()
    }
    for path in sorted(BUILT_IN.glob("*.py")):
        programs[f"{CHECKS}/{path.name}"] = _module(path)
    for path in sorted(PACKAGE.rglob("*.py")):
        if STAFF_TOOLS.isdisjoint(path.relative_to(PACKAGE).parts):
            programs[path.relative_to(PACKAGE.parent).as_posix()] = _module(path)
    return [(file, each) for file, program in programs.items() for each in functions_in(program)]


def _module(path: Path) -> Program:
    """One of our own modules, which needs no repairs and so can be read faster."""
    code = read_text(path)
    statements = [Statement(node, path.name) for node in ast.parse(code).body]
    return Program(on_disk(path, path.name), False, "", {path.name: code}, {}, statements, [], [])


def handout_functions(blank: Program | None) -> list[Excerpt]:
    """The functions that the blank notebook gives, in its code cells or in its text."""
    if not blank:
        return []
    blocks = [fence[3] for text in blank.prose.values() for fence in FENCE.finditer(text)]
    quoted = [each for block in blocks if "def " in block for each in statements_of(block, "")[0]]
    return functions_in(replace(blank, statements=blank.statements + quoted))
