"""A node as feedback prints it, and a tree as Python that builds it again."""

from collections.abc import Callable, Mapping
from types import FrameType
from typing import Any

from huffkit.codes.vocabulary import Bits, Symbol, Weight
from huffkit.errors import HuffkitError
from huffkit.trees.node import HuffmanTreeNode, set_text, walk

# How `node_text` begins, and what a reader who has only paper needs to be told about it.
NODE_NOTATION = "HTN(", "HTN(symbols, weight) is a node. In a tree, 0 leads to the left child."


def is_node(value: Any) -> bool:
    """Is this a HuffmanTreeNode, whether huffkit's or the student's own?"""
    return is_node_class(type(value))


def is_node_class(kind: type) -> bool:
    return hasattr(kind, "getSymbols")


def is_node_method(frame: FrameType) -> bool:
    """Is this a student's own version of one of the methods that every node has?"""
    name = frame.f_code.co_name
    is_usual = name == "__init__" or (name in vars(HuffmanTreeNode) and name[0] != "_")
    return is_usual and is_node(frame.f_locals.get("self"))


def node_labels(root: Any) -> dict[Bits, str]:
    """The symbols and the weight of each node of a tree, by its path."""
    return {path: f"{set_text(node.getSymbols())} {node.getWeight()}" for path, node in walk(root)}


def node_text(node: Any, show: Callable[[Any], str]) -> str:
    """A node as huffkit's own would print. `show` puts any other value into words."""
    symbols = node.getSymbols()
    held = set_text(symbols) if isinstance(symbols, set) else show(symbols)
    return f"HTN({held}, {node.getWeight()})"


def tree_from_leaves(
    leaves: Mapping[Bits, tuple[Symbol, Weight]], node_class: type = HuffmanTreeNode
) -> Any:
    """Build a tree from {path to a leaf: (its symbol, its weight)}, and return the root.

    >>> root = tree_from_leaves({"0": ("a", 2), "10": ("b", 1), "11": ("c", 1)})
    >>> root, root.getRightChild()
    (HTN({'a', 'b', 'c'}, 4), HTN({'b', 'c'}, 2))
    """
    if "" in leaves:
        symbol, weight = leaves[""]
        return node_class(symbols={symbol}, weight=weight)
    sides = [{path[1:]: leaves[path] for path in leaves if path[0] == bit} for bit in "01"]
    if not all(sides):
        raise HuffkitError("these paths do not give every internal node two children")
    left, right = (tree_from_leaves(side, node_class) for side in sides)
    symbols, weight = left.getSymbols() | right.getSymbols(), left.getWeight() + right.getWeight()
    root = node_class(symbols=symbols, weight=weight)
    root.setLeftChild(left)
    root.setRightChild(right)
    return root


def tree_source(
    root: Any, class_name: str, write: Callable[[Any], str], need: Callable[[str, str], None]
) -> str:
    """An expression for a node and all that is below it, or "" if none gives just this tree.

    `class_name` is the name of the node's class in the notebook, if it has one there. `write`
    gives the expression for any other value, and `need(module, name)` asks for an import.
    """
    try:
        nodes = {path: (node.getSymbols(), node.getWeight()) for path, node in walk(root)}
        ends = [path for path in nodes if path + "0" not in nodes]
        leaves = {path: (next(iter(nodes[path][0])), nodes[path][1]) for path in ends}
        rebuilt = walk(tree_from_leaves(leaves))
        if nodes != {path: (node.getSymbols(), node.getWeight()) for path, node in rebuilt}:
            return ""
    except Exception:  # it may be of the student's own class
        return ""
    if class_name and len(nodes) == 1:
        return f"{class_name}(symbols={write(nodes[''][0])}, weight={nodes[''][1]!r})"
    need("huffkit.course", "tree_from_leaves")
    own_class = f", {class_name}" if class_name and type(root) is not HuffmanTreeNode else ""
    return f"tree_from_leaves({write(leaves)}{own_class})"
