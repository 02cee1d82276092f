"""What a widget can show: a tree, a box, or rows of those.

A drawing is measured only when it is first shown, so a stepper can make all of its steps at once.
"""

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import Protocol

import networkx as nx

from huffkit.plots import style
from huffkit.plots.alt_text import structure
from huffkit.plots.boxes import Box
from huffkit.plots.forests import forest_graphs
from huffkit.plots.lettering import text_width
from huffkit.plots.sketch import Sketch
from huffkit.plots.stage import Size, Surface
from huffkit.trees import HuffmanTreeNode

WIDTH = 600  # points; at one pixel each, this fits JupyterLab on a screen of 1024 by 768
GAP, ROW_GAP = 4, 12
FOOT_TEXT, FOOT_HEIGHT = 12, 17
MOST_WIDE_LEAVES = 12


class Drawing(Protocol):
    """Something that can be painted, and described to a reader who cannot see it."""

    @property
    def size(self) -> Size:
        """The room that it needs."""

    @property
    def words(self) -> str:
        """Its alt text."""

    def paint(self, surface: Surface, left: float, top: float, width: float) -> None:
        """Paint it in a space of at least its own width, whose top left corner is given."""


class Tree:
    """A graph with the attributes that `draw_graph` takes."""

    def __init__(self, graph: nx.DiGraph) -> None:
        self.graph = graph

    @cached_property
    def _sketch(self) -> Sketch:
        return Sketch(self.graph)

    @property
    def size(self) -> Size:
        """A little more than the least room, so that the edges can be seen."""
        (width, height), bands = self._sketch.size, len(self._sketch.rows) - 1
        return Size(max(width, min(1.2 * width, WIDTH)) if bands else width, height + 7 * bands)

    @property
    def words(self) -> str:
        """Each codeword, or each node's children."""
        return structure(self.graph)

    def paint(self, surface: Surface, left: float, top: float, width: float) -> None:
        """Paint the tree in the middle."""
        self._sketch.paint(surface, left + (width - self.size.width) / 2, top, self.size)


def narrowed(trees: list[nx.DiGraph]) -> list[nx.DiGraph]:
    """If the trees have many leaves, move each note under its label. That halves their width."""
    leaves = [data for tree in trees for data in tree.nodes.values() if data.get("note")]
    for leaf in leaves if len(leaves) > MOST_WIDE_LEAVES else []:
        leaf.update(label=f"{leaf['label']}\n{leaf['note']}", note="")
    return trees


class Cell:
    """A box like a tree's node, perhaps with a `foot` of small text under it."""

    def __init__(
        self, text: str, look: str = "leaf", *, note: str = "", lit: bool = False, foot: str = ""
    ) -> None:
        self.text, self.look, self.note, self.lit, self.foot = text, look, note, lit, foot

    @cached_property
    def _box(self) -> Box:
        return Box(self.text, self.note, self.look, self.lit)

    @cached_property
    def size(self) -> Size:
        """The room for the box and its foot."""
        width = max(self._box.width, text_width(self.foot, FOOT_TEXT))
        return Size(width, self._box.height + (FOOT_HEIGHT if self.foot else 0))

    @property
    def words(self) -> str:
        """Its texts, and whether it is highlighted."""
        return " ".join(filter(None, [self.text, self.note, self.foot, "(highlighted)" * self.lit]))

    def paint(self, surface: Surface, left: float, top: float, width: float) -> None:
        """Paint the box in the middle."""
        middle, height = left + width / 2, self._box.height
        self._box.paint(surface, middle, top - height / 2)
        surface.write(middle, top - height - FOOT_HEIGHT / 2 - 1, self.foot, FOOT_TEXT)


class Rows:
    """Named rows of drawings. A long row runs on to further lines."""

    def __init__(self, rows: Mapping[str, Sequence[Drawing]]) -> None:
        self.rows = rows

    @cached_property
    def _places(self) -> list[tuple[Drawing, float, float]]:
        """Each drawing, with how far its corner is from the left and from the top."""
        names = {name: _Name(name) for name in self.rows}
        indent = GAP + max(name.size.width for name in names.values())
        places: list[tuple[Drawing, float, float]] = []
        bottom: float = GAP - ROW_GAP
        for name, row in self.rows.items():
            x, y = indent, bottom + ROW_GAP
            places.append((names[name], GAP, y))
            bottom = y + names[name].size.height
            for item in row:
                if x > indent and x + item.size.width > WIDTH:
                    x, y = indent, bottom + GAP
                places.append((item, x, y))
                x, bottom = x + item.size.width + GAP, max(bottom, y + item.size.height)
        return places

    @cached_property
    def size(self) -> Size:
        """The room for all the rows."""
        width = max(x + item.size.width for item, x, _ in self._places)
        return Size(width + GAP, max(y + item.size.height for item, _, y in self._places) + GAP)

    @property
    def words(self) -> str:
        """Each row's name, and what is in it."""
        rows = ((name, ", ".join(item.words for item in row)) for name, row in self.rows.items())
        return ". ".join(f"{name}: {items or 'none'}" if name else items for name, items in rows)

    def paint(self, surface: Surface, left: float, top: float, width: float) -> None:
        """Paint from the left, so that a row which grows does not move."""
        for item, x, y in self._places:
            item.paint(surface, left + x, top - y, item.size.width)


class _Name:
    """The words at the start of a row."""

    def __init__(self, words: str) -> None:
        self.words = words
        self.size = Size(text_width(words, style.TEXT_SIZE) + 2 * GAP * bool(words), 22)

    def paint(self, surface: Surface, left: float, top: float, width: float) -> None:
        surface.write(left, top - self.size.height / 2, self.words, style.TEXT_SIZE, ha="left")


class Forest(Rows):
    """Trees side by side, with some of their nodes highlighted."""

    def __init__(self, roots: Iterable[HuffmanTreeNode], lit: Iterable[HuffmanTreeNode]) -> None:
        self.roots, self.lit = list(roots), list(lit)

    @cached_property
    def rows(self) -> Mapping[str, Sequence[Drawing]]:  # type: ignore[override]
        """The one row."""
        return {"": [Tree(graph) for graph in narrowed(forest_graphs(self.roots, self.lit))]}

    @property
    def words(self) -> str:
        """Each tree's codewords."""
        return " ".join(f"Tree {n}: {tree.words}." for n, tree in enumerate(self.rows[""], start=1))
