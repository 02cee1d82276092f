"""Parse a cell that may use IPython's syntax: magics, shell lines and `?`."""

import ast
import re

from huffkit.course.grading.read.repairs.syntax_errors import BadSyntax, parse_around_errors

WRAPPING_MAGICS = {"time", "capture", "prun"}  # these run the code below them, and keep its names
SHELL_LINE = re.compile(r"^(?=(pip3?|conda|mamba) install\b)", re.MULTILINE)


def parse_cell(code: str, where: str) -> tuple[list[ast.stmt], list[BadSyntax]]:
    r"""A cell's statements, and its syntax errors. A magic becomes a call on `get_ipython()`.

    >>> print(ast.unparse(parse_cell("%%time\nx = 1\n!ls", "cell 1")[0]))
    x = 1
    get_ipython().system('ls')
    """
    statements, errors = parse_around_errors(code, where)
    if errors:
        statements, errors = parse_around_errors(_without_magics(code), where)
    unwrapped = []
    for statement in statements:
        body = _wrapped_code(statement)
        inner, more = ([statement], []) if body is None else parse_cell(body, where)
        unwrapped += inner
        errors += more
    return unwrapped, errors


def _without_magics(code: str) -> str:
    """The cell as IPython would turn it into Python. Lines keep their numbers."""
    from IPython.core.inputtransformer2 import TransformerManager  # slow, and seldom needed

    code = re.sub(r"\A(?:[ \t]*(?:#.*)?\n)+(?=%%)", lambda top: "\n" * top[0].count("\n"), code)
    blank_lines = code[: len(code) - len(code.lstrip())].count("\n")
    try:
        return "\n" * blank_lines + TransformerManager().transform_cell(SHELL_LINE.sub("!", code))
    except Exception:  # IPython gives up on some syntax errors, which we can still mend
        return code


def _wrapped_code(statement: ast.stmt) -> str | None:
    """The code under a magic such as `%%time`, if the statement is the call that runs it."""
    match statement:
        case ast.Expr(
            ast.Call(
                ast.Attribute(attr="run_cell_magic"),
                [ast.Constant(magic), _, ast.Constant(str(body))],
            )
        ) if magic in WRAPPING_MAGICS:
            return "\n" * statement.lineno + body
    return None


def file_run_by(statement: ast.stmt) -> str:
    """The file that a statement runs with `%run`, or ""."""
    match statement:
        case ast.Expr(
            ast.Call(
                ast.Attribute(attr="run_line_magic"), [ast.Constant("run"), ast.Constant(str(line))]
            )
        ):
            return file_in(line)
    return ""


def file_in(line: str) -> str:
    r"""The file that a magic's line names, after any options.

    >>> file_in('-i "my tools.py" 3'), file_in(r".\lib\tools.ipynb"), file_in(r"my\ tools")
    ('my tools.py', './lib/tools.ipynb', 'my tools')
    """
    words = re.findall(r"""'[^']*'|"[^"]*"|(?:\\ |\S)+""", line)
    name = next((word.strip("'\"") for word in words if not word.startswith("-")), "")
    return name.replace("\\ ", " ").replace("\\", "/")
