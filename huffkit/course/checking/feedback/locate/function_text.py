"""A student's function as text, an edit of that text, and the place that the student is shown."""

import ast
import tokenize
from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import cached_property
from io import StringIO
from itertools import accumulate
from numbers import Real
from types import FrameType, FunctionType
from typing import Any, NamedTuple

from huffkit.course.checking.feedback.source import names_read, source_of

Span = tuple[int, int]  # where some text starts and ends in its cell
MARKED = "<it>"  # in a question, this stands for the text that is marked
LITERALS: dict[type, type] = {
    **dict.fromkeys([ast.List, ast.ListComp, ast.GeneratorExp], list),
    **dict.fromkeys([ast.Dict, ast.DictComp], dict),
    **dict.fromkeys([ast.Set, ast.SetComp], set),
    ast.Tuple: tuple,
    ast.JoinedStr: str,
}


class Edit(NamedTuple):
    """Put `text` in place of `span`. If that helps, ask the question about `marked`."""

    span: Span
    text: str
    question: str
    marked: Span | None = None  # by default, `span`


class Place(NamedTuple):
    """A line of the student's, in three pieces, and a question about the middle one."""

    line: str  # its number, and its function if that is in another cell
    before: str
    marked: str
    after: str
    question: str

    @property
    def sentence(self) -> str:
        """The question, and what is known about this place."""
        return f"{self.question} One small change here would make every check pass."

    def lines(self) -> list[str]:
        """The place as plain text, with `^` under the marked piece."""
        return [
            f"Look at line {self.line}. {self.sentence}",
            f"  {self.before}{self.marked}{self.after}",
            f"  {' ' * len(self.before)}{'^' * len(self.marked)}",
        ]


class FunctionText:
    """A function or method that is defined at the top level of its cell."""

    def __init__(self, function: FunctionType, is_elsewhere: bool = False) -> None:
        source, code = source_of(function.__code__), function.__code__
        self.function, self.cell, self.parent = function, source.text, source.parent
        self.lines = [f"{line}\n" for line in self.cell.split("\n")]
        self._line_starts = [0, *accumulate(map(len, self.lines))]
        if (node := source.function_of(code)) is None:
            raise LookupError(f"the text of {code.co_name} is not known")
        self.node, self.is_elsewhere = node, is_elsewhere
        self._statement_at, self._ran = source.statement_at, set[ast.stmt | None]()
        self._types: defaultdict[str, set[type]] = defaultdict(set)
        self.nodes = list(self._walk(self.node))
        self.names_read = names_read(self.node)
        self.statements = [node for node in self.nodes if isinstance(node, ast.stmt)]

    def holds(self, frame: FrameType) -> bool:
        """Is this frame running a line of the function, or of a function inside it?"""
        line, file = frame.f_lineno or 0, self.function.__code__.co_filename
        is_inside = self.node.lineno <= line <= (self.node.end_lineno or 0)
        return is_inside and frame.f_code.co_filename == file

    def see(self, frame: FrameType) -> None:
        """Take note of the line that a frame is running, and of the types of its variables."""
        if self.holds(frame):
            self._ran.add(self._statement_at(frame.f_lineno))
            for name, value in frame.f_locals.items():
                self._types[name].add(type(value))

    @cached_property
    def nodes_run(self) -> list[Any]:
        """The nodes of the statements that ran. An edit of any other would change nothing."""
        lines = {node: getattr(node, "lineno", 0) for node in self.nodes}
        return [n for n in self.nodes if not lines[n] or self._statement_at(lines[n]) in self._ran]

    @cached_property
    def variables(self) -> list[str]:
        """The parameters, local variables and attributes of `self`."""
        found = [each.arg for each in ast.walk(self.node) if isinstance(each, ast.arg)]
        for node in self.nodes:
            match node:
                case ast.Name(name, ast.Store()):
                    found.append(name)
                case ast.Attribute(ast.Name("self")):
                    if getattr(self.parent[node], "func", None) is not node:
                        found.append(self.text(node))
        return [name for name in dict.fromkeys(found) if name not in ("self", "cls", "_")]

    def types(self, value: ast.expr | str) -> set[type]:
        """The types that a variable or an expression had. It is empty if they are not known."""
        match value:
            case str(name) | ast.Name(name):
                return self._types[name] - {type(None)}
            case ast.Constant(constant):
                return {type(constant)}
            case ast.Call(ast.Name("len")):
                return {int}
            case ast.Compare() | ast.BoolOp() | ast.UnaryOp(ast.Not()):
                return {bool}
            case ast.BinOp(left, ast.Add() | ast.Sub(), right):
                return self.types(left) | self.types(right)
        return {LITERALS[type(value)]} if type(value) in LITERALS else set()

    def may_be(self, value: ast.expr | str, kind: Any) -> bool:
        """Might this variable or expression be of this type? Here a bool is not a number."""
        types = self.types(value)
        return not types or any(
            issubclass(t, kind) and (t is bool) == (kind is bool) for t in types
        )

    def alike(self, a: ast.expr | str, b: ast.expr | str) -> bool:
        """Might these two be of one type?"""
        kinds = self.types(a) - {bool}
        if any(issubclass(each, Real) for each in kinds):
            return self.may_be(b, Real)
        return not self.types(a) or not self.types(b) or bool(self.types(a) & self.types(b))

    def _walk(self, node: ast.AST) -> Iterator[ast.AST]:
        """All that is inside the node, in the order of the text, but for messages to people."""
        for child in ast.iter_child_nodes(node):
            match child:
                case ast.Expr(ast.Constant() | ast.Call(ast.Name("print"))) | ast.arguments():
                    continue
            if child not in getattr(node, "decorator_list", ()):
                yield child
                if not isinstance(child, ast.Raise | ast.JoinedStr | ast.Import | ast.ImportFrom):
                    yield from self._walk(child)

    def span(self, node: Any) -> Span:
        """Where the node is in the cell."""

        def offset(line: int, utf8_column: int) -> int:
            column = len(self.lines[line - 1].encode()[:utf8_column].decode())
            return self._line_starts[line - 1] + column

        end = offset(node.end_lineno, node.end_col_offset)
        return offset(node.lineno, node.col_offset), end

    def lines_span(self, first: ast.stmt, last: ast.stmt | None = None) -> Span:
        """Where the whole lines from one statement to another are in the cell."""
        end = (last or first).end_lineno or 0
        return self._line_starts[first.lineno - 1], self._line_starts[end]

    def text(self, where: ast.expr | Span) -> str:
        """The text of a span or of an expression."""
        start, end = self.span(where) if isinstance(where, ast.expr) else where
        return f"{self.cell}\n"[start:end]

    def line_at(self, offset: int) -> int:
        """The number of the line that holds this offset."""
        return self.cell.count("\n", 0, offset) + 1

    def tokens(self) -> dict[str, list[Span]]:
        """Each word, number, string and operator of the function's body, with its places."""
        found, (first, last) = defaultdict(list), self.lines_span(self.node.body[0], self.node)
        for token in tokenize.generate_tokens(StringIO(self.cell).readline):
            start = self._line_starts[token.start[0] - 1] + token.start[1]
            if first <= start < last and self._statement_at(token.start[0]) in self._ran:
                found[token.string].append((start, start + len(token.string)))
        return found

    def edited(self, edit: Edit | None) -> str:
        """The function's text with this edit made. A method stays in a class of the same name."""
        start, end = self.lines_span(self.node)
        edit = edit or Edit((end, end), "", "")
        owner = self.parent[self.node]
        header = f"class {owner.name}:\n" if isinstance(owner, ast.ClassDef) else ""
        before, after = self.text((start, edit.span[0])), self.text((edit.span[1], end))
        return header + before + edit.text + after

    def place(self, edit: Edit) -> Place:
        """What to show for this edit. Of a span of several lines, that is the first."""
        start, end = edit.marked or edit.span
        line = self.line_at(start)
        line_start, line_end = self._line_starts[line - 1], self._line_starts[line] - 1
        end = min(end, line_end)
        before, marked = self.text((line_start, start)).lstrip(), self.text((start, end))
        question = edit.question.replace(MARKED, f"`{marked}`")
        where = f"{line} of {self.node.name}" if self.is_elsewhere else str(line)
        after = self.text((end, line_end)).rstrip()
        return Place(where, before, marked, after, question)


Kind = Callable[[FunctionText], Iterator[Edit]]  # gives all the edits of one kind
