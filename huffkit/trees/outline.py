"""Draw a tree as lines of text."""

from collections.abc import Iterator
from itertools import islice

from huffkit.text import in_order, labels
from huffkit.trees.node import HuffmanTreeNode, walk

MOST_LINES_IN_JUPYTER = 200

# What stands directly before a node, by the last bit of its path.
EDGES = {"0": "├─0─ ", "1": "└─1─ "}
# What each earlier bit adds. Below a left child, a line runs down to its right sibling.
INDENTS = str.maketrans({"0": "│    ", "1": "     "})


def outline(root: HuffmanTreeNode | None) -> Iterator[str]:
    """Yield a line for each node, with its weight in brackets and, for a leaf, its symbol."""
    names = labels(s for _, node in walk(root) if node.isLeaf() for s in node.getSymbols())
    for path, node in walk(root):
        indent = path[:-1].translate(INDENTS) + EDGES.get(path[-1:], "")
        symbols = in_order(node.getSymbols()) if node.isLeaf() else []
        yield indent + " ".join([*(names[s] for s in symbols), f"({node.getWeight()})"])


def short_outline(root: HuffmanTreeNode | None) -> str:
    """Return the outline as one string, cut short if it would flood a notebook."""
    lines = list(islice(outline(root), MOST_LINES_IN_JUPYTER + 1))
    if len(lines) > MOST_LINES_IN_JUPYTER:
        lines[-1] = "... and more: print the tree to see all of it"
    return "\n".join(lines)
