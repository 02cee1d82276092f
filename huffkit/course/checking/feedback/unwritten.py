"""Say why a part counts as not attempted: its answer is missing, or is still blank."""

import ast
import re
import warnings
from inspect import getmembers_static

from huffkit.course.checking.assignment import Namespace
from huffkit.course.checking.borrowing.rules import code_of
from huffkit.course.checking.case_run import Failure
from huffkit.course.checking.feedback.source import source_of
from huffkit.course.checking.feedback.tracebacks import closest
from huffkit.course.checking.student_code import cells_run, student_frames
from huffkit.course.values import shown

RUN_THE_CELL = (
    "If you have typed an answer, run its cell (Shift + Enter), and then this check again."
)


def why_missing(answer: str, namespace: Namespace) -> str:
    """Say why there is no answer to call. It is "" if there is one."""
    name, _, method = answer.partition(".")
    if name not in namespace:
        return f"nothing is called {name}: {_what_to_do(name, namespace)}"
    if not callable(namespace[name]):
        return (
            f"{name} is now {shown(namespace[name])}, and not a function. Has a later line "
            f"`{name} = ...` reused the name? Rename that variable, and run the cells again"
        )
    if not method or callable(getattr(namespace[name], method, None)):
        return ""
    if outside := code_of(namespace.get(method)):
        if re.search(rf"^class {name}\b", source_of(outside).text, re.MULTILINE):
            return f"{method} is outside the class {name}: indent it, and run its cell again"
        return (
            f"{method} is in a cell with no line 'class {name}:', so it is outside the class: move "
            "it into the cell that has that line, and run that cell again"
        )
    members = dict(getmembers_static(namespace[name]))
    return f"{name} has no method {method}: {_what_to_do(method, members)}"


def misspelt_init(kind: type) -> str:
    """Say that the class has a method whose name is nearly `__init__`. It is "" if it has none."""
    near = closest("__init__", [name for name, each in vars(kind).items() if callable(each)])
    return near and f"you wrote {near}, but __init__ has two underscores on each side"


def _what_to_do(wanted: str, names: Namespace) -> str:
    """Ask whether the cell has run, and point out a function with nearly the right name."""
    functions = [name for name, value in names.items() if callable(value)]
    if near := closest(wanted, functions):
        return f"has its cell been run without an error, or is {near} a misspelling of it?"
    return "has its cell been run without an error?"


def why_blank(failure: Failure) -> str:
    """Say what is still to be written. It is "" if that is simply this part's own answer."""
    call, runner = failure.call, failure.run.runner
    if call is None:
        return ""
    if call.error and (line := _leftover_raise(call.error)):
        return f"line {line} still says raise NotImplementedError(): remove it if you have finished"
    if call.name == runner.name and isinstance(runner.answer, type):
        return misspelt_init(runner.answer) or "__init__ is not written yet"
    return "" if call.name in (runner.name, runner.method) else f"{call.name} is not written yet"


def syntax_error_in(answer: str, namespace: Namespace) -> str:
    """Describe the syntax error in the latest cell that defines the answer, if it has one."""
    name = answer.rpartition(".")[2]
    cells = cells_run(namespace)
    latest = next((c for c in reversed(cells) if re.search(rf"\b(def|class) {name}\b", c)), "")
    try:
        with warnings.catch_warnings(action="ignore"):
            compile(latest, "cell", "exec", flags=ast.PyCF_ALLOW_TOP_LEVEL_AWAIT)
    except SyntaxError as error:
        return (
            f"Its cell did not run, because of a syntax error on line {error.lineno}: "
            f"{error.msg}\n  Correct that, and run the cell again."
        )
    return ""


def _leftover_raise(error: BaseException) -> int | None:
    """The line of a `raise NotImplementedError()`, if its function has other code as well."""
    for entry in student_frames(error)[-1:]:
        source = source_of(entry.tb_frame.f_code)
        function = source.enclosing(source.statement_at(entry.tb_lineno), ast.FunctionDef)
        if function and len(function.body) > (2 if ast.get_docstring(function) else 1):
            return entry.tb_lineno
    return None
