"""Tables that display as text in a terminal and as HTML in Jupyter."""

from collections.abc import Iterable, Sequence
from html import escape
from numbers import Integral, Real
from typing import Any

from huffkit.codes.vocabulary import Bits, Code, Symbol, Weights
from huffkit.errors import HuffkitError
from huffkit.text import NO_MATHS, labels


class Table:
    """Rows under a header. Columns of numbers are aligned right, and the rest left.

    >>> Table(["text", "bits"], [["chapter 1", 54437], ["a letter", 4.4573]])
    text         bits
    chapter 1  54,437
    a letter    4.457
    """

    def __init__(self, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
        self.header = list(header)
        self.rows = [list(row) for row in rows]
        for row in self.rows:
            if len(row) != len(self.header):
                raise HuffkitError(f"the row {row} does not fit the header {self.header}")

    def __repr__(self) -> str:
        lines = self._cells()
        widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
        arrows = {"left": "<", "right": ">"}
        formats = [f"{arrows[s]}{w}" for s, w in zip(self._alignments(), widths, strict=True)]
        return "\n".join("  ".join(map(format, line, formats)).rstrip() for line in lines)

    def _repr_html_(self) -> str:
        sides = self._alignments()

        def row(tag: str, cells: list[str]) -> str:
            pairs = zip(sides, map(escape, cells), strict=True)
            inner = "".join(f'<{tag} style="text-align:{s}">{c}</{tag}>' for s, c in pairs)
            return f"<tr>{inner}</tr>"

        header, *body = self._cells()
        return (
            f'<table class="{NO_MATHS}"><thead>{row("th", header)}</thead>'
            f"<tbody>{''.join(row('td', cells) for cells in body)}</tbody></table>"
        )

    def _cells(self) -> list[list[str]]:
        """Return the header and the rows, with every value formatted as text."""
        return [
            list(map(_format_cell, self.header)),
            *(list(map(_format_cell, row)) for row in self.rows),
        ]

    def _alignments(self) -> list[str]:
        """Return "right" for each column that holds a number, and "left" for the others."""
        columns = zip(self.header, *self.rows, strict=True)
        return ["right" if any(isinstance(v, Real) for v in c) else "left" for c in columns]


def _format_cell(value: object) -> str:
    """Format a value: thousands separators in numbers, and three decimals in floats."""
    if isinstance(value, float):
        return f"{value:,.3f}" if value == 0 or abs(value) >= 0.001 else f"{value:.1e}"
    return f"{value:,}" if isinstance(value, Integral) and type(value) is not bool else str(value)


class CodeTable(dict[Symbol, Bits]):
    """A dict of codewords that displays as a table, shortest codeword first.

    >>> print(CodeTable({" ": "10", "e": "0"}, weights={" ": 1, "e": 3}))
    symbol  weight  codeword  length
    e            3  0              1
    ␣            1  10             2
    """

    def __init__(self, code: Code, weights: Weights | None = None) -> None:
        super().__init__(code)
        self.weights = weights

    def table(self, limit: int | None = None) -> Table:
        """Return the first `limit` rows, or all of them, as a Table."""
        entries = sorted(self.items(), key=lambda entry: (len(entry[1]), entry[1]))[:limit]
        names = labels(self)
        if self.weights is None:
            rows = [[names[symbol], bits, len(bits)] for symbol, bits in entries]
            return Table(["symbol", "codeword", "length"], rows)
        rows = [[names[s], self.weights.get(s, 0), bits, len(bits)] for s, bits in entries]
        return Table(["symbol", "weight", "codeword", "length"], rows)

    def __str__(self) -> str:
        return str(self.table())

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(str(self))

    def _repr_html_(self) -> str:
        return self.table()._repr_html_()
