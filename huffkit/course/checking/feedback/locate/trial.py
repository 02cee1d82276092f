"""Run a student's function with an edit in it, and leave nothing behind.

An edited function is code that nobody has read, and it runs in the student's own kernel. So we
never edit code that can reach files or other programs, and we put every variable back afterwards.
"""

import ast
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import count, cycle, islice, repeat
from types import CodeType, FunctionType, ModuleType
from typing import Any

from huffkit.course.checking.borrowing.variables import names_used
from huffkit.course.checking.saved_state import SavedState

OUTSIDE = {
    *("open", "exec", "eval", "write_text", "write_bytes", "unlink", "save", "savefig", "to_csv"),
    *("os", "posix", "nt", "io", "_io", "pathlib", "shutil", "tempfile", "sqlite3"),
    *("subprocess", "multiprocessing", "threading", "concurrent", "socket", "urllib", "requests"),
}

# The step limit cannot stop Python in the middle of one operation, such as `2 ** n` for a huge n.
# So in edited code, the numbers that decide how long an operation takes are checked first.
LARGEST = 100_000
TAKE_A_SIZE = {"range", "bytes", "bytearray", "to_bytes", "zfill", "ljust", "rjust", "pow"}
ENDLESS = {"count", "cycle", "repeat"}
GUARD = "__huffkit_bounded__"


def reaches_outside(state: SavedState) -> bool:
    """Might any of the saved functions use a file, the network or another program?"""
    names: set[str] = set()
    for thing in state.reached.values():
        if isinstance(thing, FunctionType):
            names |= names_used(thing.__code__)
        home = thing.__name__ if isinstance(thing, ModuleType) else getattr(thing, "__module__", "")
        names.add(str(home))
    return any(name.partition(".")[0] in OUTSIDE for name in names)


def compiled(function: FunctionType, text: str) -> CodeType | None:
    """The code of another text of this function, or None if it cannot take the function's place."""
    old = function.__code__
    try:
        code = compile(_guarded(ast.parse(text)), old.co_filename, "exec", dont_inherit=True)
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
        function.__code__, function.__globals__[GUARD] = code, _bounded
        yield
    finally:
        function.__code__ = original
        state.restore()


def _bounded(value: Any) -> Any:
    """The value, unless it is a huge number. An endless iterator is given an end."""
    if isinstance(value, int) and abs(value) > LARGEST:
        raise OverflowError
    return islice(value, LARGEST) if isinstance(value, count | cycle | repeat) else value


def _guarded(tree: ast.Module) -> ast.Module:
    """Pass every exponent, size and endless iterator in the tree through `_bounded`."""

    def guard(node: ast.expr) -> ast.expr:
        name = ast.copy_location(ast.Name(GUARD, ast.Load()), node)
        return ast.copy_location(ast.Call(name, [node], []), node)

    for node in list(ast.walk(tree)):
        match node:
            case ast.BinOp(_, ast.Pow() | ast.LShift()):
                node.right = guard(node.right)
            case ast.AugAssign(_, ast.Pow() | ast.LShift()) | ast.FormattedValue():
                node.value = guard(node.value)
            case ast.BinOp(ast.List() | ast.Constant(str() | bytes()), ast.Mult()):
                node.right = guard(node.right)
            case ast.BinOp(_, ast.Mult(), ast.List() | ast.Constant(str() | bytes())):
                node.left = guard(node.left)
            case ast.Call(ast.Name(name) | ast.Attribute(_, name)) if name in TAKE_A_SIZE:
                node.args = [a if isinstance(a, ast.Starred) else guard(a) for a in node.args]
            case ast.Call(ast.Name(name) | ast.Attribute(_, name)) if name in ENDLESS:
                call = ast.copy_location(ast.Call(node.func, node.args, node.keywords), node)
                vars(node).update(vars(guard(call)))
    return tree
