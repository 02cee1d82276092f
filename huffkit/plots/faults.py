"""Pictures for the feedback on an assignment: a student's tree or layout, with its fault marked."""

from typing import Any

import networkx as nx
from matplotlib.axes import Axes
from matplotlib.patches import Rectangle

from huffkit.plots import style
from huffkit.plots.alt_text import structure
from huffkit.plots.fonts import fonts_for
from huffkit.plots.graphs import draw_graph
from huffkit.plots.lettering import drawable

DPI = 120  # the card shows a picture at half its size, so that it is sharp on any screen
MARK = "▲"  # before the label of a faulty node, so that colour is not its only sign
BOX_HEIGHT = 0.45  # where rows are 1 apart


def picture_png(
    title: str,
    nodes: dict[Any, dict[str, Any]],
    edges: list[tuple[Any, Any, str]],
    boxes: dict[Any, tuple[float, float, float]] | None = None,
) -> bytes:
    """Draw a tree as a PNG file. `nodes` holds the attributes that `draw_graph` describes.

    `boxes` gives each node's x, y and width. Without it, the tree is laid out tidily.
    """
    graph = _graph(nodes, edges)
    for node in graph.nodes.values():
        if node.get("lit"):
            node["label"] = f"{MARK} {node['label']}"
    ax = _draw_layout(graph, boxes, title) if boxes else draw_graph(graph, title=title)
    return style.png(ax, DPI)


def picture_words(nodes: dict[Any, dict[str, Any]], edges: list[tuple[Any, Any, str]]) -> str:
    """Describe the tree that `picture_png` draws."""
    return structure(_graph(nodes, edges))


def _graph(nodes: dict[Any, dict[str, Any]], edges: list[tuple[Any, Any, str]]) -> nx.DiGraph:
    graph = nx.DiGraph()
    graph.add_nodes_from(nodes.items())
    graph.add_edges_from((parent, child, {"label": text}) for parent, child, text in edges)
    return graph


def _draw_layout(
    graph: nx.DiGraph, boxes: dict[Any, tuple[float, float, float]], title: str
) -> Axes:
    """Draw each box where the student put it, on axes with a scale. Overlaps show through."""
    left = min(x - width / 2 for x, _, width in boxes.values())
    right = max(x + width / 2 for x, _, width in boxes.values())
    rows = sorted({y for _, y, _ in boxes.values()})
    ax = style.new_axes(min(max(0.8 * (right - left) + 1.5, 4.5), 9), min(0.7 * len(rows) + 1.4, 7))
    for parent, child in graph.edges:
        (x1, y1, _), (x2, y2, _) = boxes[parent], boxes[child]
        ax.plot([x1, x2], [y1 - BOX_HEIGHT / 2, y2 + BOX_HEIGHT / 2], color=style.GREY, lw=1)
    labels: dict[tuple[float, float], list[str]] = {}  # boxes in one place share one text
    for node, (x, y, width) in boxes.items():
        is_marked = graph.nodes[node].get("lit")
        colour = style.RED if is_marked else style.BLUE
        box = Rectangle((x - width / 2, y - BOX_HEIGHT / 2), width, BOX_HEIGHT, ec=colour)
        box.set(facecolor=(colour, 0.2), linewidth=2.5 if is_marked else 1, zorder=2)
        ax.add_patch(box)
        labels.setdefault((x, y), []).append(drawable(graph.nodes[node]["label"]))
    for (x, y), names in labels.items():
        text = ax.text(x, y, ",".join(names), ha="center", va="center", parse_math=False)
        text.set(size=style.TEXT_SIZE, family=fonts_for(text.get_text()))
    ax.set(xlim=(left - 0.25, right + 0.25), ylim=(rows[0] - 0.5, rows[-1] + 0.5), yticks=rows)
    return style.describe(ax, title, "x", "y")
