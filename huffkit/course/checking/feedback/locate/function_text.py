"""A student's function as text, an edit of that text, and the place that the student is shown."""

import ast
import tokenize
from collections import defaultdict
from collections.abc import Iterator
from io import StringIO
from itertools import accumulate
from types import FunctionType
from typing import Any, NamedTuple

from huffkit.course.checking.feedback.source import source_of

Span = tuple[int, int]  # where some text starts and ends in its cell


class Edit(NamedTuple):
    """Put `text` in place of `span`. If that helps, ask the question about `marked`."""

    span: Span
    text: str
    question: str
    marked: Span | None = None  # by default, `span`


class Place(NamedTuple):
    """A line of the student's, in three pieces, and a question about the middle one."""

    line: int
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

    def __init__(self, function: FunctionType) -> None:
        source, code = source_of(function.__code__), function.__code__
        self.function, self.cell, self.parent = function, source.text, source.parent
        self.lines = [f"{line}\n" for line in self.cell.split("\n")]
        self._line_starts = [0, *accumulate(map(len, self.lines))]
        if (node := source.function_of(code)) is None:
            raise LookupError(f"the text of {code.co_name} is not known")
        self.node = node
        self.nodes = list(self._walk(self.node))
        self.statements = [node for node in self.nodes if isinstance(node, ast.stmt)]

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
            if first <= start < last:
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
        question = edit.question.replace("{}", f"`{marked}`")
        return Place(line, before, marked, self.text((end, line_end)).rstrip(), question)
