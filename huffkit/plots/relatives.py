"""The tree of adaptive Huffman coding, as it changes."""

import networkx as nx
from matplotlib.axes import Axes

from huffkit.codes.adaptive import NEW, AdaptiveTree
from huffkit.codes.arguments import checked_whole, require_instance
from huffkit.plots import style
from huffkit.plots.alt_text import attach, structure
from huffkit.plots.graphs import draw_graph, light
from huffkit.plots.lettering import symbol_text, weight_text
from huffkit.plots.sketch import Sketch
from huffkit.plots.stage import Size, stage_for

MAX_FRAMES = 4


def draw_adaptive(
    text: str, ax: Axes | None = None, *, frames: int = 1, title: str | None = None
) -> Axes:
    """Draw the adaptive tree after a text, with the path to its last character in red.

    With `frames` from 2 to 4, the trees after that many last characters stand side by side.

    >>> draw_adaptive("abb").get_title()
    'After abb'
    """
    require_instance(text, str, "a string")
    frames = checked_whole("frames", frames, 1, MAX_FRAMES)
    if frames == 1:
        return draw_graph(_graph(text), ax, title=_caption(text) if title is None else title)
    ax = style.axes_or_new(ax)
    ax.set_axis_off()
    style.describe(ax, "The tree changes with each character" if title is None else title)
    style.whole_figure(ax).draw_without_rendering()  # settle the layout, for insets of one size
    texts = [text[:end] for end in range(len(text) + 1)[-frames:]]
    sketches = [Sketch(_graph(part)) for part in texts]
    largest = Size(max(s.size.width for s in sketches), max(s.size.height for s in sketches))
    for column, (part, sketch) in enumerate(zip(texts, sketches, strict=True)):
        inset = ax.inset_axes((column / len(texts), 0, 0.96 / len(texts), 0.86))
        inset.set_in_layout(False)
        stage = stage_for(largest, inset, _caption(part))  # so all the trees have one scale
        sketch.paint(stage, 0, 0, stage.room)
        attach(inset, structure(sketch.graph))
    return ax


def adaptive_graph(tree: AdaptiveTree) -> nx.DiGraph:
    """An adaptive tree as a graph for `draw_graph`."""
    graph = nx.DiGraph()
    for path, weight in sorted(tree.ranking()):
        graph.add_node(path, label=weight_text(weight))
        if path:
            graph.add_edge(path[:-1], path, label=path[-1])
    code = tree.code()
    for symbol, path in code.items():
        graph.add_node(path, label=symbol_text(symbol), note=graph.nodes[path]["label"])
    graph.add_node(code[NEW], look="faint", note="")
    return graph


def _graph(text: str) -> nx.DiGraph:
    """The tree after a text, with the path to its last character highlighted."""
    graph = adaptive_graph(tree := AdaptiveTree(text))
    if text:
        last = tree.code()[text[-1]]
        light(graph, [path for path in graph if last.startswith(path)])
    return graph


def _caption(text: str) -> str:
    """The default title, which names the last 11 characters."""
    shown = "".join(map(symbol_text, text[-11:]))
    if len(text) > 11:
        shown = "…" + shown
    return f"After {shown}" if text else "At the start"
