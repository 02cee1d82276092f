"""Put the statements of another notebook in the place of `%run other.ipynb`.

A kernel runs that notebook's cells as if they stood there, so they get the same repairs.
"""

import posixpath
from dataclasses import replace

from huffkit.course.grading.collect.names import original_name
from huffkit.course.grading.collect.uploads import Upload
from huffkit.course.grading.read.program import Program, read_program
from huffkit.course.grading.read.repairs.magics import file_run_by
from huffkit.errors import HuffkitError


def with_notebooks_included(program: Program, files: list[Upload]) -> Program:
    """The program with each notebook that it runs, directly or not. Each is put in only once."""
    waiting, statements = program.statements[::-1], []
    while waiting:
        statement = waiting.pop()
        file = _notebook_called(file_run_by(statement.node), program.upload, files)
        if file in (program.upload, *program.included):
            continue
        try:
            other = file and read_program(file, f"{original_name(file.path.name)}, ")
        except HuffkitError:  # `%run` stays, and will report that it could not be done
            other = None
        if not other:
            statements.append(statement)
            continue
        waiting += other.statements[::-1]
        program = replace(
            program,
            cells=program.cells | other.cells,
            notes=program.notes + other.notes,
            doubts=program.doubts + other.doubts,
            syntax_errors=program.syntax_errors + other.syntax_errors,
            included=(*program.included, other.upload),
        )
    return replace(program, statements=statements)


def _notebook_called(name: str, main: Upload, files: list[Upload]) -> Upload | None:
    """The notebook at this path from the main file. An LMS may have renamed it, or moved it."""
    if not name.endswith(".ipynb"):
        return None
    path = posixpath.normpath(main.path.parent / name)
    exact = [file for file in files if str(file.path) == path]
    alike = [file for file in files if original_name(file.path.name) == posixpath.basename(name)]
    return exact[-1] if exact else alike[0] if len(alike) == 1 else None
