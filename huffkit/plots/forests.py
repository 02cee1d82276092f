"""Draw the forest of Huffman's algorithm, at one moment or after every merge."""

from collections.abc import Iterable, Sequence
from typing import TypeVar

import networkx as nx
from matplotlib.axes import Axes
from matplotlib.patches import FancyBboxPatch

from huffkit.codes.arguments import checked_list
from huffkit.codes.vocabulary import Weights
from huffkit.errors import HuffkitError
from huffkit.plots import style
from huffkit.plots.alt_text import attach, structure
from huffkit.plots.graphs import draw_graph, light
from huffkit.plots.lettering import text_width, weight_text
from huffkit.plots.sketch import Sketch, require_few
from huffkit.plots.stage import Size, Stage, room_on, stage_for
from huffkit.plots.trees import label_leaves, tree_graph
from huffkit.trees import HuffmanTreeNode, merge_steps, walk
from huffkit.trees.building import leaves_of

MAX_SYMBOLS_IN_A_STRIP = 20
CAPTION_HEIGHT = 22
GUTTER = 7


def draw_forest(
    nodes: Iterable[HuffmanTreeNode],
    ax: Axes | None = None,
    *,
    highlight: HuffmanTreeNode | Iterable[HuffmanTreeNode] | None = None,
    title: str = "",
) -> Axes:
    """Draw trees side by side, in the order given. A long forest runs on to further rows.

    `highlight` is a node to light, or several: a `MergeStep` lights the whole merge.
    """
    lit = [highlight] if isinstance(highlight, HuffmanTreeNode) else highlight or []
    lit = checked_list(lit, "a node or nodes to highlight")
    trees = forest_graphs(checked_list(nodes, "a list of nodes"), lit)
    require_few(sum(map(len, trees)))
    if not trees:
        return draw_graph(nx.DiGraph(), ax, title=title)
    whole = _side_by_side(trees)
    rows = [[whole]]
    if whole.size.zoom_in(room_on(ax)) < 0.85:
        broken = _best_rows([Sketch(tree) for tree in trees], room_on(ax))
        rows = [[_side_by_side([tree.graph for tree in row])] for row in broken]
    return attach(_paint_rows(rows, ax, title), structure(whole.graph))


def draw_merges(
    weights: Weights,
    ax: Axes | None = None,
    *,
    title: str = "Merge the two lightest trees until one is left",
) -> Axes:
    """Draw the forest at the start and after each merge, for up to 20 symbols.

    >>> ax = draw_merges({"A": 4, "B": 3, "C": 1, "D": 1})
    >>> [text.get_text() for text in ax.texts if "Merge" in text.get_text()]
    ['Merge 1: 1 + 1 = 2', 'Merge 2: 2 + 3 = 5', 'Merge 3: 4 + 5 = 9']
    """
    forest = leaves_of(weights)
    if len(forest) > MAX_SYMBOLS_IN_A_STRIP:
        raise HuffkitError(
            f"a strip of merges holds at most {MAX_SYMBOLS_IN_A_STRIP} symbols, not "
            f"{len(forest):,}; draw one frame with draw_forest, or the result with draw_tree"
        )
    if not forest:
        return draw_graph(nx.DiGraph(), ax, title=title)
    frames = [_Frame("Start", forest, [])]
    for number, step in enumerate(merge_steps(weights), start=1):
        forest = step.applied_to(forest)
        left, right, parent = (weight_text(node.getWeight()) for node in step)
        frames.append(_Frame(f"Merge {number}: {left} + {right} = {parent}", forest, list(step)))
    words = [*(frame.caption for frame in frames[1:]), structure(tree_graph(forest[0]))]
    return attach(_paint_rows(_best_rows(frames, room_on(ax)), ax, title), ". ".join(words))


class _Frame:
    """One step of `draw_merges`: a forest on a grey card, under a caption.

    Its edges have no labels, because the codewords are not known until the last merge.
    """

    def __init__(self, caption: str, forest: list[HuffmanTreeNode], lit: list[HuffmanTreeNode]):
        trees = forest_graphs(forest, lit)
        for tree in trees:
            nx.set_edge_attributes(tree, "", "label")
        self.caption, self.sketch = caption, _side_by_side(trees)
        width = max(self.sketch.size.width, text_width(caption, style.TEXT_SIZE) + GUTTER)
        self.size = Size(width, self.sketch.size.height + CAPTION_HEIGHT + 2)

    def paint(self, stage: Stage, left: float, top: float, room: Size) -> None:
        """Paint the card in a rectangle of size `room`, with its top left at (left, top)."""
        card = FancyBboxPatch((left, top - room.height), *room, "round,pad=0,rounding_size=8")
        card.set(facecolor=style.OFF_WHITE, linewidth=0, zorder=0)
        stage.add(card)
        stage.write(left + room.width / 2, top - 12, self.caption, style.TEXT_SIZE)
        inset = min(GUTTER, (room.width - self.sketch.size.width) / 2)
        inside = Size(room.width - 2 * inset, room.height - CAPTION_HEIGHT - 2)
        self.sketch.paint(stage, left + inset, top - CAPTION_HEIGHT, inside)


Piece = TypeVar("Piece", Sketch, _Frame)


def forest_graphs(forest: list[HuffmanTreeNode], lit: list[HuffmanTreeNode]) -> list[nx.DiGraph]:
    """The graph of each tree, with the nodes in `lit` highlighted."""
    graphs = []
    for root in forest:
        if not hasattr(root, "isLeaf"):
            raise HuffkitError(f"a forest is a list of HuffmanTreeNodes, and {root!r} is not one")
        graphs.append(tree_graph(root))
        light(graphs[-1], [path for path, node in walk(root) if node in lit])
    label_leaves(graphs)
    return graphs


def _side_by_side(trees: list[nx.DiGraph]) -> Sketch:
    """Lay out several trees in one row."""
    return Sketch(nx.disjoint_union_all(trees))


def _best_rows(pieces: list[Piece], room: Size) -> list[list[Piece]]:
    """Break the pieces into rows. Try many row widths, and keep the one that scales largest."""
    total = _total_size([pieces]).width
    choices = (_fill_rows(pieces, total * 0.96**step) for step in range(80))
    return max(choices, key=lambda rows: _total_size(rows).zoom_in(room))


def _fill_rows(pieces: list[Piece], width: float) -> list[list[Piece]]:
    """Fill rows of at most this width from the left, as words fill lines."""
    rows: list[list[Piece]] = []
    spare = 0.0
    for piece in pieces:
        if piece.size.width > spare:
            rows.append([])
            spare = width + 1
        rows[-1].append(piece)
        spare -= piece.size.width + GUTTER
    return rows


def _total_size(rows: Sequence[Sequence[Piece]]) -> Size:
    """The size of the rows when they are stacked, with their gutters."""
    width = max(sum(piece.size.width + GUTTER for piece in row) for row in rows)
    height = sum(max(piece.size.height for piece in row) + GUTTER for row in rows)
    return Size(width, height)


def _paint_rows(rows: list[list[Piece]], ax: Axes | None, title: str) -> Axes:
    """Paint the rows. Spare width is shared equally, and spare height in proportion."""
    stage = stage_for(_total_size(rows), ax, title)
    top, taller = 0.0, min(stage.room.height / _total_size(rows).height, 1.4)
    for row in rows:
        left, (width, height) = GUTTER / 2, _total_size([row])
        for piece in row:
            share = piece.size.width + (stage.room.width - width) / len(row)
            piece.paint(stage, left, top, Size(share, height * taller - GUTTER))
            left += share + GUTTER
        top -= height * taller
    return stage.ax
