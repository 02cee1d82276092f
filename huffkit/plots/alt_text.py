"""Put a figure into words, for a reader who cannot see it."""

import re
import unicodedata
from collections.abc import Hashable
from weakref import WeakKeyDictionary

import networkx as nx
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from huffkit.text import counted

MOST_ITEMS = 40  # that are read out for one figure
SPOKEN = {"␣": "space", r"\n": "newline", r"\t": "tab"}

_attached: WeakKeyDictionary[Axes, str] = WeakKeyDictionary()


def alt_text(picture: Axes | Figure) -> str:
    """A figure's titles, and the structure of each tree in it.

    >>> from huffkit import HuffmanTree
    >>> from huffkit.plots import draw_tree
    >>> alt_text(draw_tree(HuffmanTree.fromText("aa,b"), title="A tree"))
    'A tree. 0 leads to a (2); 10 leads to comma (1); 11 leads to b (1).'
    """
    if isinstance(picture, Axes):
        parts = [_title(picture), _attached.get(picture, "")]
        parts += [alt_text(inset) for inset in picture.child_axes if isinstance(inset, Axes)]
    else:
        parts = [picture.get_suptitle(), *map(alt_text, picture.axes)]
    return " ".join(part if part[-1] in ".?!" else f"{part}." for part in parts if part)


def _title(ax: Axes) -> str:
    """The title on one line, without the escapes that depend on which fonts are installed."""

    def restored(escape: re.Match[str]) -> str:
        char = chr(int(escape[0][2:], 16))
        return char if char.isprintable() else escape[0]

    return re.sub(r"\\u[0-9a-f]{4}|\\U000[0-9a-f]{5}", restored, ax.get_title().replace("\n", " "))


def attach(ax: Axes, words: str) -> Axes:
    """Record what `alt_text` says after the title of these Axes, and return them."""
    _attached[ax] = words
    return ax


def structure(graph: nx.DiGraph) -> str:
    """Describe a tree or a forest that has the attributes which `draw_graph` takes.

    If its edges are digits, give each codeword, shortest first. Otherwise give each node's
    children.

    >>> structure(nx.DiGraph([("rain?", "bus", {"label": "yes"}), ("rain?", "walk")]))
    'Under rain?: bus by yes, walk'
    """
    roots = [node for node, parents in graph.in_degree() if not parents]
    edges = [str(text) for *_, text in graph.edges(data="label", default="")]
    is_code = all(len(text) == 1 and text.isdigit() for text in edges)
    items = []
    for root in roots:
        below = _codewords(graph, root) if is_code else _families(graph, root)
        if not graph[root]:
            below = [_name(graph, root)]
        elif is_code and len(roots) > 1:
            below[0] = f"a tree with the root {_name(graph, root)}, in which {below[0]}"
        items += below
    if len(items) > MOST_ITEMS:
        items[MOST_ITEMS:] = [f"and {len(items) - MOST_ITEMS:,} more"]
    return (f"{counted(len(roots), 'tree')}: " if len(roots) > 1 else "") + "; ".join(items)


def _codewords(graph: nx.DiGraph, root: Hashable) -> list[str]:
    """Say where each path from the root ends, and which symbols it passes."""
    paths, items = {root: ""}, []
    for parent, node in nx.bfs_edges(graph, root):
        paths[node] = paths[parent] + str(graph.edges[parent, node]["label"])
        if not graph[node] or graph.nodes[node].get("look") == "leaf":
            items.append(f"{paths[node]} leads to {_name(graph, node)}")
    return items


def _families(graph: nx.DiGraph, root: Hashable) -> list[str]:
    """List the children of each node, from the top down."""

    def child(parent: Hashable, node: Hashable) -> str:
        edge = graph.edges[parent, node].get("label", "")
        return _name(graph, node) + (f" by {edge}" if edge != "" else "")

    return [
        f"Under {_name(graph, parent)}: {', '.join(child(parent, node) for node in children)}"
        for parent, children in nx.bfs_successors(graph, root)
    ]


def _name(graph: nx.DiGraph, node: Hashable) -> str:
    """A node's label, then its note and whether it is lit. A screen reader skips punctuation."""
    given = graph.nodes[node]
    name = str(given.get("label", node)).replace("\n", ", ") or "a node"
    if name in SPOKEN:
        name = SPOKEN[name]
    elif len(name) == 1 and name.isascii() and not name.isalnum():
        name = unicodedata.name(name, name).lower()
    remarks = [
        str(given.get("spoken_note", given.get("note", ""))),
        "highlighted" if given.get("lit") else "",
    ]
    said = ", ".join(filter(None, remarks))
    return f"{name} ({said})" if said else name
