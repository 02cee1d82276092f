"""A Huffman tree as a graph and as a picture."""

from collections.abc import Iterable
from heapq import heappop, heappush
from typing import Any, Literal

import networkx as nx
from matplotlib.axes import Axes

from huffkit.codes.arguments import checked_symbols, checked_whole
from huffkit.codes.vocabulary import Bits, Code, Symbol
from huffkit.errors import HuffkitError
from huffkit.plots.graphs import draw_graph, light
from huffkit.plots.lettering import symbol_texts, weight_text
from huffkit.text import counted
from huffkit.trees import HuffmanTree, HuffmanTreeNode, walk
from huffkit.trees.node import root_of, symbol_of

NO_SYMBOL: Any = ...  # None will not do, because None can be a symbol
MAX_LEAVES_IN_FULL, ENDS_OF_A_LARGE_TREE = 128, 20


def tree_graph(tree: HuffmanTree | HuffmanTreeNode) -> nx.DiGraph:
    """A tree as a networkx graph, in which a node's name is its path from the root.

    Nodes have a `weight` and leaves a `symbol`. The `label`s and `note`s are for `draw_graph`.

    >>> graph = tree_graph(HuffmanTree.fromText("aabc"))
    >>> list(graph.edges(data="label"))
    [('', '0', '0'), ('', '1', '1'), ('1', '10', '0'), ('1', '11', '1')]
    >>> graph.nodes["10"]["symbol"], graph.nodes["1"]["weight"]
    ('b', 2)
    """
    graph = nx.DiGraph()
    for path, node in walk(root_of(tree)):
        weight = node.getWeight()
        graph.add_node(path, weight=weight, label=weight_text(weight))
        if node.isLeaf():
            graph.add_node(path, symbol=symbol_of(node), note=weight_text(weight))
        if path:
            graph.add_edge(path[:-1], path, label=path[-1])
    label_leaves([graph])
    return graph


def label_leaves(trees: list[nx.DiGraph]) -> None:
    """Label the leaves of trees that are drawn together, so that no two look alike."""
    leaves = [data for tree in trees for data in tree.nodes.values() if "symbol" in data]
    texts = symbol_texts(leaf["symbol"] for leaf in leaves)
    for leaf in leaves:
        leaf["label"] = texts[leaf["symbol"]]


def draw_tree(
    tree: HuffmanTree | HuffmanTreeNode,
    ax: Axes | None = None,
    *,
    highlight: Symbol = NO_SYMBOL,
    path: Bits | None = None,
    max_depth: int | None = None,
    max_leaves: int | Literal["auto"] | None = "auto",
    title: str | None = None,
) -> Axes:
    """Draw a Huffman tree, with each leaf's symbol and weight, and 0 and 1 on the edges.

    `highlight` marks the path to a symbol in red, and `path` the path of some bits, which may stop
    short of a leaf. Subtrees below `max_depth` collapse into grey boxes, and so do the lightest
    ones until only `max_leaves` ends are left. A red path is never hidden. By default a tree
    of over 128 leaves collapses to 20 ends; `max_leaves=None` draws all, up to 300.

    >>> draw_tree(HuffmanTree.fromText("abracadabra"), highlight="b").get_title()
    'The codeword for b is 110'
    """
    graph, default_title = tree_to_draw(tree, highlight, path, max_depth, max_leaves)
    return draw_graph(graph, ax, title=default_title if title is None else title)


def tree_to_draw(
    tree: HuffmanTree | HuffmanTreeNode,
    highlight: Symbol = NO_SYMBOL,
    path: Bits | None = None,
    max_depth: int | None = None,
    max_leaves: int | Literal["auto"] | None = "auto",
) -> tuple[nx.DiGraph, str]:
    """The graph that `draw_tree` draws, lit and collapsed, and its default title."""
    graph = tree_graph(tree)
    if len(graph) == 1:  # a lone symbol hangs under a 0, as it does when decoding
        graph = nx.relabel_nodes(graph, {"": "0"})
        graph.add_node("", weight=graph.nodes["0"]["weight"], label=graph.nodes["0"]["note"])
        graph.add_edge("", "0", label="0")
    code = {data["symbol"]: bits for bits, data in graph.nodes(data=True) if "symbol" in data}
    lit = way_to(graph, code, highlight, path)
    if max_leaves == "auto":
        max_leaves = ENDS_OF_A_LARGE_TREE if len(code) > MAX_LEAVES_IN_FULL else None
    shown = collapse(graph, max_depth, max_leaves, keep=lit)
    light(shown, lit)
    return shown, _tree_title(graph, code, lit)


def collapse(
    graph: nx.DiGraph, max_depth: int | None, max_leaves: int | None, keep: Iterable[Bits]
) -> nx.DiGraph:
    """Return the top part of a tree's graph, within the limits on depth and leaves.

    Starting at the root, expand the heaviest subtree for as long as the limits allow. The nodes in
    `keep` are always shown.
    """
    for name, limit, least in [("max_depth", max_depth, 0), ("max_leaves", max_leaves, 1)]:
        if limit is not None:
            checked_whole(name, limit, least)
    must_open = {bits[:-1] for bits in keep if bits}
    shown, ends = set(), 1
    waiting = [(False, 0, 0, "")] if graph else []
    while waiting:
        *_, node = heappop(waiting)
        shown.add(node)
        more = max(len(graph[node]) - 1, 0)
        too_deep = max_depth is not None and len(node) >= max_depth
        too_many = max_leaves is not None and ends + more > max_leaves
        if node in must_open or not (too_deep or too_many):
            ends += more
            for child in graph[node]:
                weight = graph.nodes[child]["weight"]
                heappush(waiting, (child not in must_open, -weight, len(child), child))
    return _subgraph(graph, shown)


def _subgraph(graph: nx.DiGraph, shown: set[Bits]) -> nx.DiGraph:
    """Copy the nodes in `shown`, in order. Label each cut subtree with its number of symbols."""
    part = graph.copy()
    part.remove_nodes_from(graph.nodes - shown)
    for node, data in part.nodes(data=True):
        if graph[node] and not part[node]:
            hidden = sum(not graph[below] for below in nx.descendants(graph, node))
            data.update(label=f"{data['label']}\n{counted(hidden, 'symbol')}", look="faint")
    return part


def way_to(graph: nx.DiGraph, code: Code, highlight: Symbol, path: Bits | None) -> list[Bits]:
    """The nodes from the root to the symbol `highlight`, or along the bits of `path`.

    The list is empty if neither is given.
    """
    checked_symbols([highlight])
    if highlight is not NO_SYMBOL and (highlight is not None or None in code):
        if path is not None:
            raise HuffkitError("give a symbol to highlight or a path, but not both")
        if highlight not in code:
            raise HuffkitError(f"the symbol {highlight!r} is not in the tree")
        path = code[highlight]
    if path is None or (path == "" and not graph):
        return []
    if not isinstance(path, str):
        raise HuffkitError(f"a path is a string of 0 and 1, not {path!r}")
    if path not in graph:
        raise HuffkitError(f"no codeword begins with {path!r}")
    return [path[:length] for length in range(len(path) + 1)]


def _tree_title(graph: nx.DiGraph, code: Code, lit: list[Bits]) -> str:
    """The default title: where the highlighted path ends, or else the range of lengths."""
    if not code:
        return "An empty tree"
    if lit and "symbol" in graph.nodes[lit[-1]]:
        return f"The codeword for {graph.nodes[lit[-1]]['label']} is {lit[-1]}"
    if lit:
        return f"After {lit[-1]}, not yet at a leaf" if lit[-1] else "Start at the root"
    shortest, longest = min(map(len, code.values())), max(map(len, code.values()))
    lengths = counted(longest, "bit")
    if shortest < longest:
        lengths = f"{shortest} to {lengths}"
    if len(code) == 1:
        return f"One symbol, with a codeword of {lengths}"
    return f"{len(code):,} symbols, with codewords of {lengths}"
