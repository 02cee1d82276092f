"""The module form of an assignment: one .py file, to fill in instead of the notebook.

The file has the class after which it is named, in one piece. Beside that it has every cell that
defines a function or class or asks for an answer, and the imports and values that those use.
notebooks/modules/NAME/ holds the template of the file, and the files that are given with it.
"""

import ast
import re
from collections.abc import Iterator
from dataclasses import dataclass
from symtable import SymbolTable, symtable

from nbformat import NotebookNode

from huffkit.course.checking.written import FIRST, FIRST_LINE, LAST_LINE, PLACEHOLDER
from huffkit.course.content import MODULES, course_folder
from huffkit.course.grading.read import syntax
from huffkit.course.materials.copies import student_copy
from huffkit.course.materials.course_files import files_in
from huffkit.course.release.masters import Master
from huffkit.course.release.packing import TEMPLATES, Files, render_template
from huffkit.course.syllabus import Listing, syllabus
from huffkit.errors import HuffkitError
from huffkit.text import read_text

PART_HEADING = re.compile(r"^## Part .*", re.MULTILINE | re.DOTALL)
MAGIC = re.compile(r"^[%!].*", re.MULTILINE)


@dataclass(eq=False)
class _Piece:
    """Code of the notebook that goes into the module whole, or not at all."""

    code: str
    kind: str  # "methods" of the class, an "import", "wanted" in any case, or a "value"
    text: str = ""  # of the part that it answers

    @property
    def defines(self) -> set[str]:
        statements = [] if self.kind == "methods" else ast.parse(self.code).body
        return {n for s in statements for n in syntax.names_defined(s) | syntax.names_imported(s)}

    def uses(self, at_once: bool = False) -> set[str]:
        """The global names that it reads. `at_once` leaves out those inside its functions."""
        code = f"class _:\n{self.code}" if self.kind == "methods" else self.code
        return _globals_read(symtable(code, "<master>", "exec"), at_once)

    def __str__(self) -> str:
        indent, lines = "    " * (self.kind == "methods"), self.text.splitlines()
        comment = "\n".join(f"{indent}# {line}".rstrip() for line in lines)
        return "\n\n".join(filter(None, [comment, self.code]))


def files(master: Master, listing: Listing) -> Files:
    """The files of the folder, by name: the module to fill in, the given files, and its test."""
    return files_in(course_folder() / MODULES / listing.name, "*.py") | {
        listing.module: module(student_copy(master.notebook), listing, master.notebook),
        f"test_{listing.module}": render_template("module_test.py", listing=listing),
    }


def module(notebook: NotebookNode, listing: Listing, solved: NotebookNode | None = None) -> bytes:
    """The notebook's code as a module, with each answer under the text of its part.

    What the answers in `solved` use is kept too, but no code is taken from there.
    """
    name = listing.module.removesuffix(".py")
    pieces = list(_pieces(notebook, name))
    if not (methods := [piece for piece in pieces if piece.kind == "methods"]):
        raise HuffkitError(f"the master of {listing.name} needs a cell with class {name}")
    answers = [p for p in _pieces(solved or notebook, name) if p.kind in ("methods", "wanted")]
    used = {each for piece in answers for each in piece.uses()} - {*syllabus().given_modules}
    needed = _needed_for(used, pieces)
    kept = [piece for piece in pieces if piece.kind == "wanted" or piece in needed]
    # Code that comes after the first methods may use the class, and so goes below it if it can.
    above = pieces[: pieces.index(methods[0])]
    above += _needed_for({each for piece in methods for each in piece.uses(at_once=True)}, kept)
    others = [piece for piece in kept if piece.kind != "import"]
    template = read_text(course_folder() / MODULES / listing.name / f"{listing.module}.jinja")
    text = TEMPLATES.from_string(template).render(
        imports="".join(dict.fromkeys(f"{piece}\n" for piece in kept if piece.kind == "import")),
        above="".join(f"{piece}\n\n\n" for piece in others if piece in above),
        body="\n\n".join(map(str, methods)),
        below="".join(f"\n\n\n{piece}" for piece in others if piece not in above),
    )
    due = f"# Due: {' '.join(listing.due.split())}\n" if listing.due else ""
    return (due + text).encode("utf-8")


def _needed_for(names: set[str], pieces: list[_Piece]) -> list[_Piece]:
    """The pieces that define these names, and the pieces that those need in turn."""
    if not (found := [piece for piece in pieces if piece.defines & names]):
        return []
    used = {name for piece in found for name in piece.uses()} - {*syllabus().given_modules}
    return found + _needed_for(used, [piece for piece in pieces if piece not in found])


def _pieces(notebook: NotebookNode, class_name: str) -> Iterator[_Piece]:
    """The pieces of all the cells. A part's text goes with the first answer that follows it."""
    text = ""
    for number, cell in enumerate(notebook.cells, start=1):
        if cell.cell_type == "markdown" and (heading := PART_HEADING.search(cell.source)):
            text = _without_bold(heading[0].removeprefix("## ")).strip()
        elif cell.cell_type == "markdown" and (line := FIRST.match(cell.source)):
            yield _place_to_write(line[1], notebook.cells[number - 2].source)
        elif cell.cell_type == "code":
            try:
                found = _split(MAGIC.sub("", cell.source), class_name)
            except SyntaxError as error:
                raise HuffkitError(
                    f"cell {number} of the master cannot go into {class_name}.py: {error.msg}"
                ) from None
            if first := next((p for p in found if p.kind in ("methods", "wanted")), None):
                first.text, text = text, ""
            yield from found


def _place_to_write(name: str, question: str) -> _Piece:
    """A written part, as comments. No apostrophe or backslash in a comment can break the code."""
    lines = FIRST_LINE.format(name), PLACEHOLDER, LAST_LINE.format(name)
    place = "\n".join(f"# {line.replace('*', '')}" for line in lines)
    text = _without_bold(question.lstrip("# "))
    return _Piece(place, "wanted", f"{text}\n\nBegin each line of your answer with #.")


def _without_bold(markdown: str) -> str:
    """Markdown without its `**`, except in code, where that is a power.

    >>> _without_bold("a **list** of `2**n` items")
    'a list of `2**n` items'
    """
    return re.sub(r"(`[^`]*`)|\*\*", r"\1", markdown)


def _split(cell: str, class_name: str) -> list[_Piece]:
    """A cell's methods, each name that it imports, and the rest of it apart from its examples."""
    lines, statements = cell.split("\n"), ast.parse(cell).body
    assigned = {n for s in statements if isinstance(s, ast.Assign) for n in syntax.names_defined(s)}
    pieces: list[_Piece] = []
    rest: list[str] = []
    start = 0
    for statement in statements:
        own, start = lines[start : statement.end_lineno], statement.end_lineno or 0
        match statement:
            case ast.ClassDef(name) if name == class_name:
                methods = _Piece("\n".join(lines[statement.lineno : start]), "methods")
                pieces, rest = [*pieces, *_other_code(rest, class_name), methods], []
            case ast.Import() | ast.ImportFrom():
                for alias in list(statement.names):
                    statement.names = [alias]
                    pieces.append(_Piece(ast.unparse(statement), "import"))
            case ast.Expr() if not syntax.names_changed(statement) & assigned:
                pass  # an example or a `check`, which would run whenever the module is imported
            case ast.With() if "when_written" in syntax.names_read(statement):
                pass
            case _:
                rest += own
    return pieces + _other_code(rest, class_name)


def _other_code(lines: list[str], class_name: str) -> list[_Piece]:
    """The piece that these lines make, if they are not empty."""
    code = "\n".join(lines).strip("\n")
    is_wanted = re.search("YOUR CODE HERE|BEGIN SOLUTION", code) or any(
        isinstance(each, syntax.DEFINITIONS) or class_name in syntax.names_changed(each)
        for each in ast.parse(code).body
    )
    return [_Piece(code, "wanted" if is_wanted else "value")] if code else []


def _globals_read(scope: SymbolTable, at_once: bool) -> set[str]:
    inner = [each for each in scope.get_children() if not at_once or each.get_type() == "class"]
    names = {s.get_name() for s in scope.get_symbols() if s.is_global() and s.is_referenced()}
    return names.union(*(_globals_read(each, at_once) for each in inner))
