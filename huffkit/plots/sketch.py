"""A labelled tree that has been measured and laid out, ready to paint at any size."""

from collections.abc import Hashable
from itertools import accumulate

import networkx as nx

from huffkit.errors import HuffkitError
from huffkit.plots import style
from huffkit.plots.boxes import Box
from huffkit.plots.layout import Positions, require_digraph, tidy_layout
from huffkit.plots.lettering import text_height, text_width
from huffkit.plots.stage import Pen, Size, Surface

MAX_NODES = 600  # enough for a tree of all 256 bytes
EDGE_TEXT = 12
GAP = 6  # between boxes
MARGIN = 4
LABEL_BACKGROUND = {"boxstyle": "round,pad=0.06,rounding_size=0.4", "fc": "white", "lw": 0}
# A label is painted over its edge but under the boxes, so its background cannot cut into one.
EDGE_LABEL = {"bbox": LABEL_BACKGROUND, "zorder": 1.5}


class Sketch:
    """The boxes of a tree or a forest, their places, and the `size` that they need.

    Each depth has a row of boxes. Edges slope only in the band between two rows, so no edge can run
    through a box.
    """

    def __init__(self, graph: nx.DiGraph) -> None:
        require_digraph(graph)
        require_few(len(graph))
        self.graph = graph
        self.boxes = {node: _box(graph, node) for node in graph}
        self.labels = {child: str(text) for _, child, text in graph.edges(data="label", default="")}
        self.widths = {node: self._width(node) for node in graph}
        self.places = tidy_layout(graph, self.widths, GAP)
        self.depths = {node: round(-y) for node, (_, y) in self.places.items()}
        self.rows = [0.0] * (max(self.depths.values(), default=0) + 1)  # the height of each
        for node, depth in self.depths.items():
            self.rows[depth] = max(self.rows[depth], self.boxes[node].height)
        heights = [text_height(text, EDGE_TEXT) + 1 for text in self.labels.values() if text]
        self.band = max(heights, default=11)
        left, right = self._left_and_right(1)
        height = sum(self.rows) + self.band * (len(self.rows) - 1)
        self.size = Size(right - left + 2 * MARGIN, height + 2 * MARGIN)

    def paint(self, stage: Surface, left: float, top: float, room: Size) -> None:
        """Paint the tree in a rectangle of size `room`, whose top left corner is (left, top).

        Spare room makes the edges longer. The boxes keep their size.
        """
        bands = len(self.rows) - 1
        stretch = min(room.width / self.size.width, 2 if bands else 1.2)
        band = self.band + min((room.height - self.size.height) / max(bands, 1), 16)
        tops = list(accumulate((-row - band for row in self.rows), initial=top - MARGIN))
        middle = left + room.width / 2 - sum(self._left_and_right(stretch)) / 2
        heads: Positions = {
            node: (middle + x * stretch, tops[self.depths[node]])
            for node, (x, _) in self.places.items()
        }
        self._paint_edges(stage, heads, band)
        for node, box in self.boxes.items():
            x, y = heads[node]
            box.paint(stage, x, y - box.height / 2)

    def _width(self, node: Hashable) -> float:
        """The width to reserve for a node: enough for its box and for its edge's label.

        Labels are halfway along their edges, where siblings are only half as far apart. So a label
        counts double.
        """
        label_width = text_width(self.labels.get(node, ""), EDGE_TEXT, bold=True) + 4
        return max(self.boxes[node].width, 2 * label_width - GAP)

    def _left_and_right(self, stretch: float) -> tuple[float, float]:
        """The least and the greatest x of the drawing, when it is spread by `stretch`."""
        spans = [(x * stretch, self.widths[node] / 2) for node, (x, _) in self.places.items()]
        left = min((x - half for x, half in spans), default=0)
        return left, max((x + half for x, half in spans), default=0)

    def _paint_edges(self, stage: Surface, heads: Positions, band: float) -> None:
        """Paint each edge and its label. `heads` gives the middle of the top of each box."""
        lines, pens = [], []
        for parent, child, edge in self.graph.edges(data=True):
            (x1, y1), (x2, y2), lit = heads[parent], heads[child], edge.get("lit")
            lines.append([(x1, y1 - self.boxes[parent].height / 2), (x1, y2 + band), (x2, y2)])
            is_faint = edge.get("look") == "faint"
            pens.append(Pen(style.RED, 3) if lit else Pen(style.GREY, is_dotted=is_faint))
            looks = {"color": style.RED, "weight": "bold"} if lit else {}
            x, y = (x1 + x2) / 2, y2 + band / 2
            stage.write(x, y, self.labels[child], EDGE_TEXT, **EDGE_LABEL, **looks)
        stage.lines(lines, pens)


def require_few(nodes: int) -> None:
    """Raise an error if a picture would have more than MAX_NODES nodes."""
    if nodes > MAX_NODES:
        raise HuffkitError(
            f"a picture holds at most {MAX_NODES} nodes, and this one needs {nodes:,} or more; "
            "draw part of the tree, or collapse it with draw_tree's max_leaves= or max_depth="
        )


def look_of(graph: nx.DiGraph, node: Hashable) -> str:
    """A node's `look`. By default it is a leaf if it has no children."""
    return graph.nodes[node].get("look", "inner" if graph[node] else "leaf")


def _box(graph: nx.DiGraph, node: Hashable) -> Box:
    """Make a node's box from the attributes that `draw_graph` describes."""
    given = graph.nodes[node]
    label, note = str(given.get("label", node)), str(given.get("note", ""))
    return Box(label, note, look_of(graph, node), given.get("lit", False))
