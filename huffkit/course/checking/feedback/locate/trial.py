"""Run a student's function with an edit in it, and leave nothing behind.

An edited function is code that nobody has read, and it runs in the student's own kernel. So we edit
only code whose every effect we can undo, and we put every variable back afterwards.
"""

import ast
import inspect
import operator
import re
from collections.abc import Iterator
from contextlib import contextmanager
from copy import copy
from itertools import count, cycle, islice, repeat
from numbers import Rational
from types import CodeType, FunctionType, ModuleType
from typing import Any

from huffkit.course.checking.borrowing.variables import names_used
from huffkit.course.checking.feedback.source import source_of
from huffkit.course.checking.saved_state import SavedState

OUTSIDE = {
    *("open", "exec", "eval", "write_text", "write_bytes", "unlink", "save", "savefig", "to_csv"),
    *("os", "posix", "nt", "io", "_io", "pathlib", "shutil", "tempfile", "sqlite3"),
    *("subprocess", "multiprocessing", "threading", "concurrent", "socket", "urllib", "requests"),
}

# The step limit cannot stop Python in the middle of one operation, such as `2 ** n` for a huge n.
# So in edited code, whatever decides how long an operation takes is checked first.
LARGEST = 200_000  # items or bits
TAKE_A_SIZE = {"range", "bytes", "bytearray", "to_bytes", "zfill", "ljust", "rjust", "pow"}
ENDLESS = {"count", "cycle", "repeat"}
GROWING = {ast.Mult: "mul", ast.Pow: "pow", ast.LShift: "lshift"}
BOUNDED, CALCULATED = "__huffkit_bounded__", "__huffkit_calculated__"


def can_edit(state: SavedState) -> bool:
    """Can `state` undo all that its functions might do? It cannot if they use a file, say."""
    names: set[str] = set()
    for thing in state.reached.values():
        if isinstance(thing, FunctionType):
            names |= names_used(thing.__code__)
        home = thing.__name__ if isinstance(thing, ModuleType) else getattr(thing, "__module__", "")
        names.add(str(home))
    return state.is_complete and not any(name.partition(".")[0] in OUTSIDE for name in names)


def compiled(function: FunctionType, text: str) -> CodeType | None:
    """The code of another text of this function, or None if it cannot take the function's place."""
    old = function.__code__
    try:
        code = compile(_Guards().visit(ast.parse(text)), old.co_filename, "exec", dont_inherit=True)
    except SyntaxError:
        return None
    for name in old.co_qualname.split("."):
        code = next(each for each in code.co_consts if getattr(each, "co_name", "") == name)
    return code if code.co_freevars == old.co_freevars else None


@contextmanager
def running_as(function: FunctionType, code: CodeType, state: SavedState) -> Iterator[None]:
    """Inside the block, the function has this code. Afterwards all is as it was in `state`."""
    original = function.__code__
    try:
        for table in _stored_results(function):
            table.clear()
        function.__globals__.update({BOUNDED: _bounded, CALCULATED: _calculated})
        function.__code__ = code
        yield
    finally:
        function.__code__ = original
        state.restore()


def _stored_results(function: FunctionType) -> list[dict[Any, Any]]:
    """The dicts that the function's cell fills, and that outlive a call. They hold its mistakes."""
    defaults = {}
    if function.__defaults__:
        defaults = {n: each.default for n, each in inspect.signature(function).parameters.items()}
    filled = re.findall(r"^\s+(\w+)\[.*\] *=[^=]", source_of(function.__code__).text, re.MULTILINE)
    values = (defaults.get(name, function.__globals__.get(name)) for name in set(filled))
    return [value for value in values if isinstance(value, dict)]


def _bounded(value: Any) -> Any:
    """The value, unless it is a huge number. An endless iterator is given an end."""
    if isinstance(value, int) and abs(value) > LARGEST:
        raise OverflowError
    return islice(value, LARGEST) if isinstance(value, count | cycle | repeat) else value


def _calculated(operation: str, a: Any, b: Any) -> Any:
    """The result of `*`, `**` or `<<`, unless it would be huge."""
    size = 0
    if isinstance(a, Rational) and isinstance(b, Rational):
        a_bits, b_bits = (
            max(abs(int(n.numerator)), int(n.denominator)).bit_length() for n in (a, b)
        )
        times = abs(int(b.numerator))
        size = {"mul": a_bits + b_bits, "pow": a_bits * times, "lshift": a_bits + times}[operation]
    elif operation == "mul":
        for items, times in ((a, b), (b, a)):
            if isinstance(times, int) and hasattr(items, "__len__"):
                size = len(items) * times
    _bounded(max(size, 0))
    return getattr(operator, operation)(a, b)


class _Guards(ast.NodeTransformer):
    """Sends every size, endless iterator and growing operation through its guard."""

    def visit_BinOp(self, node: ast.BinOp) -> ast.AST:
        self.generic_visit(node)
        if type(node.op) not in GROWING:
            return node
        operation = ast.copy_location(ast.Constant(GROWING[type(node.op)]), node)
        return _call(CALCULATED, operation, node.left, node.right)

    def visit_AugAssign(self, node: ast.AugAssign) -> ast.AST:
        if type(node.op) not in GROWING:
            return self.generic_visit(node)
        old = copy(node.target)
        old.ctx = ast.Load()
        value = self.visit(ast.copy_location(ast.BinOp(old, node.op, node.value), node))
        return ast.copy_location(ast.Assign([node.target], value), node)

    def visit_FormattedValue(self, node: ast.FormattedValue) -> ast.AST:
        for width in getattr(node.format_spec, "values", ()):
            if isinstance(width, ast.FormattedValue):
                width.value = _call(BOUNDED, width.value)
        return self.generic_visit(node)

    def visit_Call(self, node: ast.Call) -> ast.AST:
        self.generic_visit(node)
        name = getattr(node.func, "id", None) or getattr(node.func, "attr", None)
        if name in TAKE_A_SIZE:
            node.args = [a if isinstance(a, ast.Starred) else _call(BOUNDED, a) for a in node.args]
        return _call(BOUNDED, node) if name in ENDLESS else node


def _call(guard: str, *arguments: ast.expr) -> ast.Call:
    name = ast.copy_location(ast.Name(guard, ast.Load()), arguments[-1])
    return ast.copy_location(ast.Call(name, list(arguments), []), name)
