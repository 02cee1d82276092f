"""Drawings of a result, with the fault marked.

A check calls one of the `picture_` functions to say what the latest result is. That costs nothing:
the picture is worked out only if the case fails, and matplotlib is loaded only if a notebook shows
it. The `at=` of the `expect` or `require` that fails lists the nodes to mark.
"""

import math
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from numbers import Integral
from typing import Any, NamedTuple

from huffkit.course.checking.case_run import current_run
from huffkit.course.checking.feedback.pictures import Picture
from huffkit.course.values import clipped, shown
from huffkit.text import label
from huffkit.trees.node import HuffmanTreeNode, branches, symbol_of

MAX_NODES = 64  # a larger picture would not help; this also ends the walk round a cycle


def picture_tree(root: Any, right: Callable[[], Any] | None = None) -> None:
    """The result is the root of a tree. `right()` gives the root of a right one."""
    current_run.get().picture = partial(_with_right_one, "tree", _node_parts, root, right)


def picture_plan(plan: Any, right: Callable[[], Any] | None = None) -> None:
    """The result is a sum or (yes_sums, if_no, if_yes). `right()` gives a right plan or tree."""
    current_run.get().picture = partial(_with_right_one, "plan", _plan_parts, plan, right)


def picture_game(tree: Any) -> None:
    """The result is, or is about, a game tree: a score, or a list of game trees."""
    current_run.get().picture = lambda at: [_walked("The game tree", _game_parts, tree, at)]


def picture_graph(graph: Any) -> None:
    """The result is a networkx graph of a tree. `at` lists names of nodes."""
    current_run.get().picture = lambda at: [_of_graph("Your graph", graph, at)]


def picture_layout(graph: Any, positions: Any, widths: Mapping[Any, float] | None = None) -> None:
    """The result is {node: (x, y)} for this graph. `at` lists names of nodes."""

    def pictures(at: Sequence[Any]) -> list[Picture]:
        picture = _of_graph("Your layout", graph, at)
        picture.boxes = {}
        for node in graph:
            x, y = map(float, positions[node])
            if not math.isfinite(x + y):
                return []
            picture.boxes[node] = x, y, float(widths[node]) if widths else 1.0
        return [picture]

    current_run.get().picture = pictures


class _Parts(NamedTuple):
    """One node of any kind of tree: its text, and its children under their edges' labels."""

    label: str
    note: str
    children: list[tuple[str, Any]]


def _node_parts(node: Any, depth: int) -> _Parts:
    children, symbols, weight = branches(node), node.getSymbols(), node.getWeight()
    weight = f"{weight:.4g}" if isinstance(weight, float) else shown(weight)
    if children:
        return _Parts(weight, "", list(children.items()))
    return _Parts(" ".join(sorted(map(label, symbols))), weight, [])


def _plan_parts(plan: Any, depth: int) -> _Parts:
    if isinstance(plan, HuffmanTreeNode):  # right is yes, and a leaf holds one sum
        sides = list(branches(plan).values())
        plan = (sides[1].getSymbols(), *sides) if sides else symbol_of(plan)
    if isinstance(plan, tuple | list) and len(plan) == 3:
        return _Parts(f"in {shown(plan[0])}?", "", [("no", plan[1]), ("yes", plan[2])])
    return _Parts(shown(plan), "", [])


def _game_parts(tree: Any, depth: int) -> _Parts:
    if isinstance(tree, list | tuple):
        moves = [(str(move), child) for move, child in enumerate(tree)]
        return _Parts("Min" if depth % 2 else "Max", "", moves)
    return _Parts(shown(tree), "", [])


def _walked(
    title: str, parts_of: Callable[[Any, int], _Parts], root: Any, at: Sequence[Any]
) -> Picture:
    """The picture of a tree, found breadth first. Each node's name is its place in that order."""
    picture, found = Picture(title), [(root, 0)]
    for name, (node, depth) in enumerate(found):  # the list grows as we go
        text, note, children = parts_of(node, depth)
        is_marked = any(
            node is each or (isinstance(node, Integral) and node == each) for each in at
        )
        picture.nodes[name] = {"label": clipped(text, 30), "note": note, "lit": is_marked}
        if not children:
            picture.nodes[name]["depth"] = depth
        for edge_label, child in children:
            picture.edges.append((name, len(found), edge_label))
            found.append((child, depth + 1))
        if len(found) > MAX_NODES:
            raise ValueError("this is too large to draw")
    return picture


def _with_right_one(
    noun: str,
    parts_of: Callable[[Any, int], _Parts],
    root: Any,
    right: Callable[[], Any] | None,
    at: Sequence[Any],
) -> list[Picture]:
    """The student's tree, and a right one if there is one.

    If the check marks nothing, we mark the leaves whose depths differ between the two.
    """
    pictures = [_walked(f"Your {noun}", parts_of, root, at)]
    if right:
        pictures.append(_walked(f"A right {noun}", parts_of, right(), ()))
    if right and not at:
        leaves = [[node for node in each.nodes.values() if "depth" in node] for each in pictures]
        for picture, own, others in zip(pictures, leaves, reversed(leaves), strict=True):
            picture.marks_mean = f"the leaves that are not at the same depth in both {noun}s"
            places = {(leaf["label"], leaf["depth"]) for leaf in others}
            for leaf in own:
                leaf["lit"] = (leaf["label"], leaf["depth"]) not in places
    return pictures


def _of_graph(title: str, graph: Any, at: Sequence[Any]) -> Picture:
    """The picture of a networkx graph. A node shows its name, and its symbol and weight if any."""
    if len(graph) > MAX_NODES:
        raise ValueError("this is too large to draw")
    picture = Picture(title)
    for name, data in graph.nodes(data=True):
        note = ", ".join(f"{key} {shown(data[key])}" for key in ("symbol", "weight") if key in data)
        text = name if isinstance(name, str) and name.strip() else shown(name)
        picture.nodes[name] = {"label": clipped(text, 30), "note": note, "lit": name in at}
    picture.edges = [(a, b, str(text)) for a, b, text in graph.edges(data="label", default="")]
    return picture
