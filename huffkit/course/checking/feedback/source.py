"""Find the student's statements by file and line, and the values of their simple expressions.

IPython and the grader both keep each cell's text in `linecache`. Code whose text is not there has
no statements, and its feedback says less.
"""

import ast
import linecache
import operator
import warnings
from collections import defaultdict
from collections.abc import Callable
from contextlib import suppress
from functools import lru_cache
from textwrap import dedent
from types import CodeType, FrameType
from typing import Any, TypeVar

from huffkit.course.values import clipped

Node = TypeVar("Node", bound=ast.AST)
UNKNOWN: Any = object()
SIZED = (str, bytes, list, tuple, dict, set)
ARITHMETIC: dict[type, Callable[[Any, Any], Any]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.FloorDiv: operator.floordiv,
    ast.Mod: operator.mod,
}


class Source:
    """The syntax tree of one cell or file, with each node's parent and the nodes on each line."""

    def __init__(self, text: str) -> None:
        self.text = text
        tree = ast.Module([], [])
        with suppress(SyntaxError, ValueError), warnings.catch_warnings(action="ignore"):
            tree = ast.parse(text)
        self.parent: dict[ast.AST, ast.AST] = {}
        self.on_line: defaultdict[int, list[ast.AST]] = defaultdict(list)
        self._statements: dict[int, ast.stmt] = {}
        for node in ast.walk(tree):  # parents come first, so the innermost statement wins
            self.parent.update(dict.fromkeys(ast.iter_child_nodes(node), node))
            if isinstance(node, ast.stmt | ast.expr):
                self.on_line[node.lineno].append(node)
            if isinstance(node, ast.stmt):
                self._statements.update(dict.fromkeys(_lines_of(node), node))

    def statement_at(self, line: int) -> ast.stmt | None:
        """The innermost statement that covers this line."""
        return self._statements.get(line)

    def function_of(self, code: CodeType) -> ast.FunctionDef | None:
        """The `def` that made this code."""
        for node in self.on_line[code.co_firstlineno]:  # the line of `def`, or of a decorator
            if (
                function := self.enclosing(node, ast.FunctionDef)
            ) and function.name == code.co_name:
                return function
        return None

    def enclosing(self, node: ast.AST | None, kind: type[Node]) -> Node | None:
        """The node itself or the nearest one round it that is of this kind, in its function."""
        while node is not None and not isinstance(node, kind):
            node = None if isinstance(node, ast.FunctionDef) else self.parent.get(node)
        return node

    def whole_line(self, line: int) -> list[str]:
        """The text of this line, or of its whole statement if that runs over a few lines."""
        statement, span = self.statement_at(line), range(line, line + 1)
        if statement and not hasattr(statement, "body") and len(_lines_of(statement)) <= 8:
            span = _lines_of(statement)
        lines = self.text.split("\n")[span.start - 1 : span.stop - 1]
        return [clipped(each, 300) for each in dedent("\n".join(lines)).split("\n") if each]

    def quoted(self, node: ast.AST) -> str:
        """A node's text as the student wrote it, on one line and in backticks."""
        text = ast.get_source_segment(self.text, node) or ast.unparse(node)
        return f"`{clipped(' '.join(map(str.strip, text.splitlines())), 80)}`"


def source_of(code: CodeType) -> Source:
    """The cell or file that holds this code."""
    return _parsed("".join(linecache.getlines(code.co_filename)))


@lru_cache(maxsize=100)
def _parsed(text: str) -> Source:
    return Source(text)


def value_at(node: ast.expr, frame: FrameType) -> Any:
    """The value of a simple expression in this frame, or UNKNOWN. It runs no student's code."""
    with suppress(LookupError, TypeError, ValueError, ArithmeticError):
        match node:
            case ast.Constant(value):
                return value
            case ast.Name(name):
                is_local = name in frame.f_code.co_varnames or name in frame.f_locals
                return frame.f_locals[name] if is_local else frame.f_globals[name]
            case ast.Attribute(owner, name):
                return getattr(value_at(owner, frame), "__dict__", {})[name]
            case ast.Subscript(owner, index):
                items, key = value_at(owner, frame), value_at(index, frame)
                if type(items) in SIZED and type(key) in (int, str, slice):
                    return items[key]
            case ast.Call(ast.Name("len"), [argument]):
                if type(items := value_at(argument, frame)) in SIZED:
                    return len(items)
            case ast.UnaryOp(ast.USub(), ast.Constant(int(number))):
                return -number
            case ast.BinOp(left, sign, right):
                first, second = value_at(left, frame), value_at(right, frame)
                kinds = {type(first), type(second)}
                if kinds <= {int, float} or (kinds == {str} and isinstance(sign, ast.Add)):
                    return ARITHMETIC[type(sign)](first, second)
            case ast.Slice(lower, upper, step):
                ends = [each and value_at(each, frame) for each in (lower, upper, step)]
                if all(end is None or type(end) is int for end in ends):
                    return slice(*ends)
    return UNKNOWN


def _lines_of(statement: ast.stmt) -> range:
    return range(statement.lineno, (statement.end_lineno or statement.lineno) + 1)


def names_in(node: ast.AST) -> list[str]:
    """The variables that this node names, once each, in the order in which they are written."""
    names = [each for each in ast.walk(node) if isinstance(each, ast.Name)]
    names.sort(key=lambda name: (name.lineno, name.col_offset))
    return list(dict.fromkeys(name.id for name in names))


def names_read(*nodes: ast.AST) -> set[str]:
    """The variables whose values these nodes use. `n += 1` does not count as a use of `n`."""
    names = (each for node in nodes for each in ast.walk(node) if isinstance(each, ast.Name))
    return {name.id for name in names if isinstance(name.ctx, ast.Load)}
