"""Any code as a tree, with its clashes and its unused branches."""

import networkx as nx
from matplotlib.axes import Axes

from huffkit.codes.arguments import require_code
from huffkit.codes.vocabulary import Bits, Code, Symbol
from huffkit.errors import HuffkitError
from huffkit.plots.graphs import draw_graph, light
from huffkit.plots.lettering import symbol_texts
from huffkit.plots.sketch import require_few
from huffkit.plots.trees import NO_SYMBOL, way_to
from huffkit.text import in_order


def draw_code(
    code: Code, ax: Axes | None = None, *, highlight: Symbol = NO_SYMBOL, title: str | None = None
) -> Axes:
    """Draw any code as a tree, with each symbol at the end of its codeword's path.

    A branch that no codeword takes is dotted. A codeword that begins another, or that two symbols
    share, is red: a prefix-free code has none.

    >>> draw_code({"a": "0", "x": "01", "u": "11"}).get_title()
    'Not prefix-free: 0 begins another codeword'
    """
    graph = code_graph(code)
    light(graph, way_to(graph, code, highlight, None))
    return draw_graph(graph, ax, title=_code_title(graph) if title is None else title)


def code_graph(code: Code) -> nx.DiGraph:
    """Build the code's trie: a node for each prefix of a codeword, and for each unused branch."""
    symbols_of = _symbols_by_codeword(code)
    used = {bits[:length] for bits in symbols_of for length in range(len(bits) + 1)}
    internal = {bits[:-1] for bits in used if bits}
    graph = nx.DiGraph()
    for bits in sorted(used | {node + bit for node in internal for bit in "01"}):
        look = "leaf" if bits in symbols_of else "inner" if bits in used else "faint"
        graph.add_node(bits, label="" if bits in used else "unused", look=look)
        if bits:
            graph.add_edge(bits[:-1], bits, label=bits[-1], look=look)
    texts = symbol_texts(code)
    for bits, symbols in symbols_of.items():
        names = ", ".join(texts[symbol] for symbol in in_order(symbols))
        clash = len(symbols) > 1 or bits in internal
        graph.add_node(bits, label=names, note=bits, clash=clash, lit=clash)
        graph.add_node(bits, spoken_note="a clash" if clash else "")
    return graph


def _symbols_by_codeword(code: Code) -> dict[Bits, list[Symbol]]:
    """Invert a binary code. In a faulty code, several symbols can share a codeword."""
    require_code(code)
    symbols_of: dict[Bits, list[Symbol]] = {}
    for symbol, bits in code.items():
        if bits.strip("01"):
            raise HuffkitError(f"the codeword of {symbol!r} is {bits!r}, not a string of 0 and 1")
        require_few(max(len(bits) + 1, len(symbols_of)))
        symbols_of.setdefault(bits, []).append(symbol)
    return symbols_of


def _code_title(graph: nx.DiGraph) -> str:
    """The default title: the first clash of codewords, or else the number of unused branches."""
    for bits, clash in graph.nodes(data="clash"):
        if clash:
            fault = "begins another codeword" if graph[bits] else "has more than one symbol"
            return f"Not prefix-free: {bits or 'the empty codeword'} {fault}"
    if unused := sum(look == "faint" for _, look in graph.nodes(data="look")):
        branches = "branches" if unused > 1 else "branch"
        return f"A prefix-free code, with {unused} unused {branches}"
    return "A prefix-free code that uses every branch" if graph else "An empty code"
