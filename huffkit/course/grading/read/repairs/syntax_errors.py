"""Parse code in spite of syntax errors, so that each costs only the function that holds it."""

import ast
import re
from dataclasses import dataclass

from huffkit.course.grading.read.newer_python import THIS_PYTHON, python_needed

MOST_REPAIRS = 30
STAND_IN = "  # in place of a syntax error"
DEF = re.compile(r"\s*def\s+\w+")
METHOD = re.compile(r"\s*(@|def\b)")
OPENS_BLOCK = re.compile(r"\s*(def|class|if|for|while|with|try)\b")
CONTINUATION = re.compile(r"\s*($|#|[)\]}]|(else|elif|except|finally)\b)")


@dataclass(frozen=True)
class BadSyntax:
    """A syntax error, and the code of the cell or module that holds it."""

    where: str  # such as `cell 4, line 2`
    kind: str
    message: str
    code: str
    line: int

    @classmethod
    def of(cls, error: SyntaxError, cell: str, code: str) -> "BadSyntax":
        line = error.lineno or 1
        return cls(f"{cell}, line {line}", type(error).__name__, error.msg, code, line)

    @property
    def needs(self) -> str:
        """The oldest Python that accepts the line, such as "3.12". It is "" if none does."""
        return python_needed(self.code, self.line)

    @property
    def summary(self) -> str:
        """The message that is raised by the stand-in for a function with this error."""
        return f"{self.message} ({self.where})"

    @property
    def description(self) -> str:
        """The place and the error, for a note to the student."""
        if self.needs:
            return f"{self.where} needs Python {self.needs}, and the grader has {THIS_PYTHON}"
        return f"{self.where}: {self.kind}: {self.message}"


def parse_around_errors(code: str, where: str) -> tuple[list[ast.stmt], list[BadSyntax]]:
    r"""The statements that can be read, and the errors. Lines keep their numbers.

    A broken function becomes one that raises its syntax error, and anything else is left out.

    >>> statements, errors = parse_around_errors("x = = 1\ny = 2", "cell 4")
    >>> ast.unparse(statements), errors[0].description
    ('y = 2', 'cell 4, line 1: SyntaxError: invalid syntax')
    """
    lines, errors = code.split("\n"), list[BadSyntax]()
    for _ in range(MOST_REPAIRS):
        try:
            module = ast.parse("\n".join(lines), where)
            # Compiling finds what parsing does not, such as a `return` outside a function.
            compile(module, where, "exec", ast.PyCF_ALLOW_TOP_LEVEL_AWAIT, dont_inherit=True)
            return module.body, errors
        except SyntaxError as error:
            found, faulty = BadSyntax.of(error, where, code), _faulty_line(error, lines)
            if not lines[faulty].endswith(STAND_IN):
                errors.append(found)
            is_misindented_def = "unindent" in error.msg and DEF.match(lines[faulty])
            start = faulty if is_misindented_def else _start_of_damage(lines, faulty)
            _cut_out(lines, start, found.summary)
        except (RecursionError, MemoryError, ValueError):
            break
    return [], [*errors[:1], BadSyntax(where, "SyntaxError", "could not be read as Python", "", 1)]


def is_stand_in(function: ast.FunctionDef | ast.AsyncFunctionDef) -> bool:
    """Whether a function has been put in the place of one with a syntax error."""
    match function.body:
        case [ast.Raise(ast.Call(ast.Name("SyntaxError")))]:
            return True
    return False


def _faulty_line(error: SyntaxError, lines: list[str]) -> int:
    """The index of the line at fault. Python reports a missing body on the line after it."""
    header = re.search(r"indented block .* on line (\d+)", error.msg)
    index = min(int(header[1]) if header else error.lineno or 1, len(lines)) - 1
    while index > 0 and CONTINUATION.match(lines[index]) and not _indent(lines[index]):
        index -= 1
    return index


def _cut_out(lines: list[str], start: int, message: str) -> None:
    """Replace the block that begins at `start` with its stand-in, and pad it with blank lines."""
    end, stand_in = _end_of_block(lines, start), _stand_in(lines[start], message)
    while not DEF.match(stand_in) and start and lines[start - 1].lstrip().startswith("@"):
        start -= 1
    lines[start:end] = [stand_in] + [""] * (end - start - 1)


def _start_of_damage(lines: list[str], faulty: int) -> int:
    """The first line of the function that holds a line, or else of the statement that does."""
    headers = _enclosing(lines, faulty)
    if lines[headers[0]].startswith("class ") and len(headers) > 1:
        del headers[0]
    return next((index for index in headers if DEF.match(lines[index])), headers[0])


def _stand_in(header: str, message: str) -> str:
    """The line to put in place of a broken block: a function that raises, `pass`, or nothing."""
    if header.endswith(STAND_IN):  # it failed too, so the indentation is what is wrong
        return ""
    if match := DEF.match(header):
        return f"{match[0]}(*args, **kwargs): raise SyntaxError({message!r}){STAND_IN}"
    margin = header[: len(header) - len(header.lstrip())]
    return margin and margin + "pass" + STAND_IN


def _enclosing(lines: list[str], faulty: int) -> list[int]:
    """The lines that open each block around a line, from the outermost to the line itself."""
    chain = [faulty]
    for index in reversed(range(faulty)):
        if not CONTINUATION.match(lines[index]) and _indent(lines[index]) < _indent(
            lines[chain[0]]
        ):
            chain.insert(0, index)
    return chain


def _end_of_block(lines: list[str], start: int) -> int:
    """The line after a block: the first that is indented no further, or begins the next method."""
    header, body = lines[start], 0
    if OPENS_BLOCK.match(header) and not header.endswith(STAND_IN):
        body = next(
            (_indent(line) for line in lines[start + 1 :] if not CONTINUATION.match(line)), 0
        )
    for index, line in enumerate(lines[start + 1 :], start + 1):
        is_next_method = METHOD.match(line) and (not body or _indent(line) < body)
        if is_next_method or (not CONTINUATION.match(line) and _indent(line) <= _indent(header)):
            return index
    return len(lines)


def _indent(line: str) -> int:
    line = line.expandtabs(4)
    return len(line) - len(line.lstrip())
