"""Draw any ordered tree that networkx can hold."""

from collections.abc import Iterable
from typing import Any

import networkx as nx
from matplotlib.axes import Axes

from huffkit.plots import style
from huffkit.plots.alt_text import attach, structure
from huffkit.plots.sketch import Sketch
from huffkit.plots.stage import Size, stage_for


def draw_graph(graph: nx.DiGraph, ax: Axes | None = None, *, title: str = "") -> Axes:
    """Draw a tree or a forest of up to 600 nodes, with children in the order they were added.

    These attributes, all optional, say how:

    | of      | attribute | is                                                              |
    |---------|-----------|-----------------------------------------------------------------|
    | a node  | `label`   | its text, of one line or more; the node's own name by default   |
    | a node  | `note`    | text on a paler tab beside the label, such as a leaf's weight   |
    | a node  | `look`    | "leaf" (blue), "inner" (white) or "faint" (grey)                |
    | an edge | `label`   | the text halfway along it                                       |
    | an edge | `look`    | "faint" for a dotted line                                       |
    | either  | `lit`     | true to pick it out in red                                      |

    >>> ax = draw_graph(nx.DiGraph([("rain?", "bus", {"label": "yes"}), ("rain?", "walk")]))
    >>> [text.get_text() for text in ax.texts]
    ['yes', 'rain?', 'bus', 'walk']
    """
    sketch = Sketch(graph)
    stage = stage_for(sketch.size if graph else Size(140, 30), ax, title)
    sketch.paint(stage, 0, 0, stage.room)
    if not graph:
        x, y = stage.room.width / 2, -stage.room.height / 2
        stage.write(x, y, "(nothing to draw)", style.TEXT_SIZE, color=style.GREY)
    return attach(stage.ax, structure(graph))


def light(graph: nx.DiGraph, nodes: Iterable[Any]) -> None:
    """Highlight these nodes, and the edges between them, by setting their `lit` attribute."""
    way = graph.subgraph(nodes)
    nx.set_node_attributes(way, True, "lit")
    nx.set_edge_attributes(way, True, "lit")
