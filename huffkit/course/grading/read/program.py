"""A file as a list of top-level statements, each of which can fail without the others."""

import __future__

import ast
from collections.abc import Callable, Collection
from dataclasses import dataclass, field
from functools import cached_property
from types import CodeType

from huffkit.course.checking.borrowing.variables import globals_read, nested_code
from huffkit.course.checking.calls import is_blank
from huffkit.course.grading.collect.names import original_name
from huffkit.course.grading.collect.uploads import Upload
from huffkit.course.grading.read import syntax
from huffkit.course.grading.read.repairs.magics import file_run_by, parse_cell
from huffkit.course.grading.read.repairs.syntax_errors import BadSyntax, is_stand_in
from huffkit.course.grading.read.source import caught_warnings, read_source


@dataclass(frozen=True, eq=False)
class Statement:
    """A top-level statement, and the name of its cell (`cell 4`) or module (`hw5.py`)."""

    node: ast.stmt
    cell: str

    @property
    def where(self) -> str:
        return f"{self.cell}, line {self.node.lineno}"

    @cached_property
    def binds(self) -> set[str]:
        """The global names that it defines or imports."""
        return syntax.names_defined(self.node) | syntax.names_imported(self.node)

    @cached_property
    def reads(self) -> set[str]:
        """The global names that it looks up, even inside its functions."""
        return globals_read(self.code)

    @cached_property
    def written(self) -> set[str]:
        """The functions and methods that it defines, but for the blank and the unreadable."""
        functions = syntax.functions_in(self.node)
        codes = {code.co_qualname: code for code in nested_code(self.code)} if functions else {}
        return {
            name
            for name, function in functions.items()
            if name in codes and not (is_blank(codes[name]) or is_stand_in(function))
        }

    @cached_property
    def code(self) -> CodeType:
        """The compiled statement. If it has a top-level `await`, `eval` gives a coroutine.

        Annotations are not evaluated, so a wrong one does no harm.
        """
        module = ast.Module([self.node], [])
        flags = __future__.annotations.compiler_flag | ast.PyCF_ALLOW_TOP_LEVEL_AWAIT
        with caught_warnings():
            return compile(module, f"<{self.cell}>", "exec", flags, dont_inherit=True)


@dataclass(frozen=True)
class Program:
    """The statements of one file, and notes for the student on what was left out or changed."""

    upload: Upload
    is_notebook: bool
    title: str
    cells: dict[str, str]  # the code as it was written, by the name of its cell
    prose: dict[str, str]  # the text cells
    statements: list[Statement]
    notes: list[str]
    doubts: list[tuple[str, str]]  # a flag and a sentence for each guess that a person should see
    not_run: dict[str, str] = field(default_factory=dict)  # where such answers stand
    syntax_errors: list[BadSyntax] = field(default_factory=list)
    included: tuple[Upload, ...] = ()  # the notebooks that it runs with `%run`
    shown: dict[str, float] = field(default_factory=dict)  # as in `Source`

    def names(self, of: Callable[[ast.stmt], set[str]]) -> set[str]:
        """The names that a function from `syntax` finds in any of the statements."""
        return {name for statement in self.statements for name in of(statement.node)}

    @property
    def written(self) -> set[str]:
        """The functions and methods that are defined and are not blank."""
        return {name for statement in self.statements for name in statement.written}

    def leaves_blank(self, names: Collection[str]) -> bool:
        """Whether it could all be read, and gives these global names only blank definitions."""
        setting = (
            each
            for each in self.statements
            if (each.binds | syntax.names_changed(each.node)) & {*names, "*"}
            or file_run_by(each.node)
        )
        all_blank = all(isinstance(e.node, syntax.DEFINITIONS) and not e.written for e in setting)
        return all_blank and not (self.notes or self.not_run)


def read_program(upload: Upload, prefix: str = "") -> Program:
    """Parse a notebook or a module. A syntax error becomes a note, and the rest is kept.

    `prefix` goes before the name of each cell.
    """
    source, file_name = read_source(upload), original_name(upload.path.name)
    cells = {
        f"{prefix}cell {n}" if source.is_notebook else file_name: code
        for n, code in source.cells.items()
    }
    prose = {f"cell {n}": text for n, text in source.prose.items()}
    parsed = [statements_of(code, cell) for cell, code in cells.items()]
    statements = [statement for more, _ in parsed for statement in more]
    errors = [error for _, more in parsed for error in more]
    notes, doubts = [*source.notes, *(error.description for error in errors)], []
    if source.had_conflict:
        doubt = f"{file_name} holds a Git merge conflict. The first side of it was marked."
        doubts.append(("merge-conflict", doubt))
    return Program(
        upload,
        source.is_notebook,
        source.title,
        cells,
        prose,
        statements,
        notes,
        doubts,
        syntax_errors=errors,
        shown=source.shown,
    )


def statements_of(code: str, cell: str) -> tuple[list[Statement], list[BadSyntax]]:
    """A cell's statements, and its syntax errors."""
    with caught_warnings():
        nodes, errors = parse_cell(code, cell)
    return [Statement(node, cell) for node in nodes], errors
