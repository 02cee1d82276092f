"""The checks of assignment 5, in which the student turns a tree into a graph and lays it out.

Nothing is compared with one right picture. A graph may name its nodes in any way, and a layout
may put them anywhere that keeps the rules.
"""

import math
from collections import defaultdict
from collections.abc import Hashable, Mapping
from itertools import pairwise
from numbers import Real
from random import Random
from string import ascii_lowercase
from typing import Any, TypeAlias

import networkx as nx

from huffkit.codes.vocabulary import Code, Weights
from huffkit.course import (
    Answer,
    Assignment,
    Hint,
    by_hand,
    expect,
    picture_graph,
    picture_layout,
    require,
    require_type,
)
from huffkit.course.draws import some_code, some_weights, weights_of
from huffkit.course.values import shown
from huffkit.plots import tidy_layout, tree_graph
from huffkit.trees import HuffmanTree, walk
from huffkit.trees.node import symbol_of

Children: TypeAlias = Mapping[str, list[str]]  # each parent's children, from left to right
Widths: TypeAlias = Mapping[str, float]
Positions: TypeAlias = Mapping[str, tuple[float, float]]

ROUNDING = 1e-6
FAN = {"a": ["b", "c", "d", "e", "f"]}  # rule 5 leaves this tree the least room for gaps

assignment = Assignment("drawing_trees")


class PrintableGraph(nx.DiGraph):
    """A graph that feedback can show: by its labelled edges, or by each parent's children."""

    def __repr__(self) -> str:
        if labelled := [edge for edge in self.edges(data="label") if edge[2]]:
            return f"a graph with edges {labelled}"
        parents = [node for node in self if self[node]] or list(self)
        return f"nx.DiGraph({ {node: list(self[node]) for node in parents} })"


# to_graph

to_graph = assignment.part("to_graph", 20, forbidden=[tree_graph])
EDGE_LABELS = (
    "add the edge to the left child first, with label='0', and then the edge to the right child, "
    "with label='1'. The labels are strings."
)


def graph_for(to_graph: Answer, weights: Weights) -> nx.DiGraph:
    """The student's graph of the Huffman tree. Fails unless it is a tree of the right size."""
    graph = to_graph(HuffmanTree.fromFreqMap(weights).getRoot())
    require_type(isinstance(graph, nx.DiGraph), "a networkx DiGraph")
    picture_graph(graph)
    size = 2 * len(weights) - 1
    require(
        len(graph) == size,
        f"{size}, one for each node of the tree",
        f"the number of its nodes is {len(graph)}",
        hint="start each call with a new graph, and add every node of the tree once, even a root "
        "with no children. Each node needs a name of its own, such as its path: weights can be "
        "equal. add_edge must use the same names as add_node.",
    )
    require(
        nx.is_arborescence(graph),
        "a tree, with an edge from each parent to each of its children",
        f"its edges are {shown(list(graph.edges))}",
        hint="call graph.add_edge(parent, child) for both children, with the parent first.",
    )
    return graph


def graph_root(graph: nx.DiGraph) -> Hashable:
    """The node that has no parent."""
    return next(node for node, parents in graph.in_degree() if parents == 0)


def node_at(graph: nx.DiGraph, path: str) -> Hashable:
    """The node at this path. Fails unless each node above it has the edges '0' and then '1'."""
    node = graph_root(graph)
    for bit in path:
        labels = [label for _, _, label in graph.out_edges(node, data="label")]
        found = f"the edges from {shown(node)} have the labels {shown(labels)}"
        require(labels == ["0", "1"], "['0', '1']", found, at=[node], hint=EDGE_LABELS)
        node = list(graph[node])[int(bit)]
    return node


UNEVEN = [weights_of(1, 2, 4), weights_of(1, 1, 1, 2)]


def tied_weights(rng: Random) -> Weights:
    return some_weights(rng, heaviest=3)


@to_graph.check(
    "add one node to the graph for each node of the tree, and an edge from each parent to each "
    "child.",
    edges=[{"a": 3}, {"a": 1, "b": 1}, {"a": 1, "b": 1, "c": 1}],
    draw=tied_weights,
)
def has_every_node(to_graph: Answer, weights: Weights) -> None:
    graph_for(to_graph, weights)


@to_graph.check(EDGE_LABELS, edges=UNEVEN, draw=some_weights)
def labels_the_edges(to_graph: Answer, weights: Weights) -> None:
    graph = graph_for(to_graph, weights)
    for path, _ in walk(HuffmanTree.fromFreqMap(weights).getRoot()):
        node_at(graph, path)


@to_graph.check(
    "every node, leaf or not, needs the attribute `weight`, from getWeight(). "
    "In a path, '0' leads to the left child and '1' to the right child.",
    edges=UNEVEN,
    draw=some_weights,
)
def keeps_the_weights(to_graph: Answer, weights: Weights) -> None:
    graph = graph_for(to_graph, weights)
    for path, node in walk(HuffmanTree.fromFreqMap(weights).getRoot()):
        name = node_at(graph, path)
        what = f"the weight at the path {path!r}" if path else "the weight of the root"
        expect(graph.nodes[name].get("weight"), node.getWeight(), what, at=[name])


@to_graph.check(
    "every leaf needs the attribute `symbol`: the one character in its set, not the set itself. "
    "`next(iter(node.getSymbols()))` gives it.",
    edges=UNEVEN,
    draw=some_weights,
)
def names_the_leaves(to_graph: Answer, weights: Weights) -> None:
    graph = graph_for(to_graph, weights)
    for path, node in walk(HuffmanTree.fromFreqMap(weights).getRoot()):
        if node.isLeaf():
            name, what = node_at(graph, path), f"the symbol at the path {path!r}"
            expect(graph.nodes[name].get("symbol"), symbol_of(node), what, at=[name])


# read_code

read_code = assignment.part("read_code", 15)


ABC = {"a": "0", "b": "10", "c": "11"}
ABCDE = {"a": "1", "b": "001", "c": "011", "d": "000", "e": "010"}


FIND_THE_ROOT = (
    "the names of these nodes are in random order, so do not assume which is the root. "
    "It is the node whose in_degree is 0, and edges lead only away from it."
)


def graph_of_code(code: Code, scramble: Random | None = None) -> nx.DiGraph:
    """The code's tree, with numbers for names. Unless it is scrambled, the root is the first."""
    paths = sorted({bits[:length] for bits in code.values() for length in range(len(bits) + 1)})
    if scramble:
        scramble.shuffle(paths)
    number = {path: place for place, path in enumerate(paths)}
    graph = PrintableGraph()
    graph.add_nodes_from(number.values(), weight=1)
    graph.add_edges_from((number[p[:-1]], number[p], {"label": p[-1]}) for p in paths if p)
    nx.set_node_attributes(graph, {number[bits]: s for s, bits in code.items()}, "symbol")
    for node in reversed(list(nx.topological_sort(graph))):
        graph.nodes[node]["weight"] = sum(graph.nodes[c]["weight"] for c in graph[node]) or 1
    return graph


@read_code.check(
    "a codeword is the labels of the edges from the root down to a leaf, joined in that order. "
    "The root is the node with no parent. The key in the dict is the leaf's attribute `symbol`, "
    "not the leaf's name.",
    edges=[ABC, ABCDE],
    draw=some_code,
)
def reads_the_paths(read_code: Answer, code: Code) -> None:
    expect(read_code(graph_of_code(code)), code)


@read_code.check(
    "the nodes and edges of this graph were added in random order. The root is the node with no "
    "parent, and only the label of an edge says which bit it is.",
    edges=[ABC, ABCDE],
    draw=some_code,
    if_raises={nx.NetworkXException: FIND_THE_ROOT},
)
def assumes_no_order(read_code: Answer, code: Code) -> None:
    expect(read_code(graph_of_code(code, Random(str(code)))), code)


@read_code.check(
    "if the graph is a single leaf, its path is empty, but its codeword is '0'.",
    edges=[{"a": "0"}, {"z": "0"}, ABC],
    draw=some_code,
    draws=5,
)
def reads_a_lone_leaf(read_code: Answer, code: Code) -> None:
    paths = code if len(code) > 1 else dict.fromkeys(code, "")
    expect(read_code(graph_of_code(paths)), code)


# count_overlaps

count_overlaps = assignment.part("count_overlaps", 15)


def some_boxes(rng: Random, rows: int = 1, widest: int = 1) -> tuple[Positions, Widths, int]:
    """The positions and widths of 2 to 8 boxes, and the number of pairs that overlap.

    Each box starts at or after the start of the one before it. So it overlaps exactly those
    earlier boxes of its row that have not ended yet.
    """
    names = rng.sample(ascii_lowercase[:8], rng.randint(2, 8))
    positions, widths, overlaps = {}, {}, 0
    start, ends = 0.0, defaultdict[int, list[float]](list)
    for name in names:
        start += rng.randint(0, 3) / 2
        y, widths[name] = -rng.randrange(rows), rng.randint(1, widest)
        overlaps += sum(end > start for end in ends[y])
        ends[y].append(start + widths[name])
        positions[name] = start + widths[name] / 2, y
    return dict(sorted(positions.items())), dict(sorted(widths.items())), overlaps


def boxes(*places: tuple[float, float, float]) -> tuple[Positions, Widths]:
    """The positions and widths of the boxes a, b, c and so on, from an (x, y, width) for each."""
    named = dict(zip(ascii_lowercase, places, strict=False))
    return {n: place[:2] for n, place in named.items()}, {n: place[2] for n, place in named.items()}


def expect_overlaps(answer: Answer, positions: Positions, widths: Widths, wanted: int) -> None:
    by_hand(
        lambda: (
            f"{name!r} reaches from {x - widths[name] / 2:g} to {x + widths[name] / 2:g} at y = {y}"
            for name, (x, y) in positions.items()
        )
    )
    expect(answer(positions, widths), wanted)


@count_overlaps.check(
    "count each pair of different boxes once. These boxes are 1 wide, so two of them overlap if "
    "their centres are less than 1 apart, in either direction. Touching is not overlapping.",
    edges=[
        (*boxes(), 0),
        (*boxes((0, 0, 1), (1, 0, 1)), 0),
        (*boxes((0.5, 0, 1), (2, 0, 1), (0, 0, 1), (0, 0, 1)), 3),
        (*boxes((3, 0, 1), (3.5, 0, 1)), 1),
    ],
    draw=some_boxes,
)
def counts_pairs(count_overlaps: Answer, positions: Positions, widths: Widths, wanted: int) -> None:
    expect_overlaps(count_overlaps, positions, widths, wanted)


@count_overlaps.check(
    "two boxes can overlap only if they have the same y. Count the pairs on every row.",
    edges=[
        (*boxes((0, -1, 1), (0, 0, 1), (0, -1, 1), (0.5, -1, 1), (1.5, -1, 1)), 3),
        (*boxes((3, -1, 1), (3.5, -1, 1)), 1),
    ],
    draw=lambda rng: some_boxes(rng, rows=3),
)
def keeps_rows_apart(
    count_overlaps: Answer, positions: Positions, widths: Widths, wanted: int
) -> None:
    expect_overlaps(count_overlaps, positions, widths, wanted)


@count_overlaps.check(
    "x is the centre of a box, so the box reaches half its width to each side. Use the widths of "
    "both boxes, and test every pair: a wide box can reach past its neighbour.",
    edges=[
        (*boxes((0, 0, 5), (1, 0, 1), (2, 0, 1)), 2),
        (*boxes((0, 0, 1), (2, 0, 1), (3, 0, 8)), 2),
        (*boxes((0, 0, 1), (2, 0, 3), (2, -1, 2)), 0),
        (*boxes((3, 0, 1), (4, 0, 2)), 1),
    ],
    draw=lambda rng: some_boxes(rng, rows=2, widest=5),
)
def uses_both_widths(
    count_overlaps: Answer, positions: Positions, widths: Widths, wanted: int
) -> None:
    expect_overlaps(count_overlaps, positions, widths, wanted)


# The rules of a layout. Any check can fail on an earlier rule, so each rule has its own hint.

ROWS = (
    "a position is (x, y). The root is the node with no parent, and has y = 0. "
    "The y of each child is 1 less than its parent's."
)
SIBLINGS = (
    "children go from left to right in the order of graph.successors. x is the centre of a box, "
    "so the centres of two neighbours must be at least (one width + the other width) / 2 apart."
)
OTHER_NEIGHBOURS = Hint(
    "these two nodes have different parents. They are on the same row, so they must be in "
    "order too, and must not overlap.",
    method="Put each subtree to the right of all the earlier subtrees, on every row. When you "
    "move a node, move everything below it too.",
)
SAME_PLACE = Hint(
    "these two nodes have the same x. Find the value that says where the next node goes. Does "
    "it grow?",
    method="After you place a subtree, the next one must start to the right of it.",
)
CENTRING = Hint(
    "a parent's x is the average of the x of its first child and the x of its last child, not of "
    "all its children.",
    method="Place the children first, and then their parent. If you move a parent, move its "
    "subtree too.",
)
NO_ROUNDING = (
    "a parent's x is the average of the x of its first and last child. Here that is not a whole "
    "number. `/` keeps the fraction, but `//` and `int()` do not."
)
WIDTH = "give each box only the room that it needs, and let boxes touch: add no gaps between them."


# The subtrees of q and p meet below the leaf c, and the names are not in order.
BUSHY = {
    "r": ["q", "c", "p", "a"],
    "q": ["n", "m"],
    "m": ["l", "k", "j"],
    "p": ["b", "d", "e"],
    "b": ["i", "h", "g", "f"],
}


def some_tree(rng: Random, most_children: int = 4, fewest: int = 2, most: int = 14) -> Children:
    """An ordered tree, whose names say nothing of where a node is."""
    unused = list(ascii_lowercase[: rng.randint(fewest, most)])
    children: dict[str, list[str]] = {unused.pop(rng.randrange(len(unused))): []}
    while unused:
        parent = rng.choice([node for node in children if len(children[node]) < most_children])
        children[parent].append(child := unused.pop(rng.randrange(len(unused))))
        children[child] = []
    return {node: below for node, below in children.items() if below}


def large_tree(rng: Random) -> Children:
    return some_tree(rng, most_children=5, fewest=4, most=26)


def graph_of(children: Children) -> nx.DiGraph:
    """The tree as a graph. Its nodes are in alphabetical order, so the root need not be first."""
    graph = PrintableGraph()
    graph.add_nodes_from(sorted(set(children).union(*children.values())))
    graph.add_edges_from((parent, child) for parent in children for child in children[parent])
    return graph


def is_point(point: Any) -> bool:
    pair = hasattr(point, "__len__") and len(point) == 2
    return pair and all(isinstance(value, Real) and math.isfinite(value) for value in point)


def require_rows(graph: nx.DiGraph, positions: Any, widths: Widths) -> list[list[str]]:
    """Fail unless y is minus the depth (rule 1). Return each row's nodes, from left to right."""
    require_type(isinstance(positions, Mapping), "a dict of positions")
    require(
        not positions or graph_root(graph) in positions or not set(positions) < set(graph),
        f"a pair (x, y) for each of {shown(list(graph))}",
        hint=f"the root is {graph_root(graph)!r}, but it has no position. Does your code start "
        "from the node with no parent, whose in_degree is 0? And does it place that node too?",
    )
    require(
        set(positions) == set(graph) and all(map(is_point, positions.values())),
        f"a pair (x, y) for each of {shown(list(graph))}, and nothing else",
        hint="start each call with a new dict, and give every node a pair of numbers. Begin at "
        "the root, which is the node with no parent. It is not always the first node of the graph.",
    )
    picture_layout(graph, positions, widths)
    depths, rows = nx.shortest_path_length(graph, graph_root(graph)), defaultdict(list)
    for node in nx.dfs_preorder_nodes(graph, graph_root(graph)):
        y = -depths[node]
        wanted = f"{node!r} to have y = {y} (rule 1)"
        require(abs(positions[node][1] - y) < ROUNDING, wanted, at=[node], hint=ROWS)
        rows[y].append(node)
    return list(rows.values())


def is_rounded_down(graph: nx.DiGraph, positions: Any, node: str) -> bool:
    """Is this a parent whose x is the middle of its children with the fraction cut off?"""
    xs = [positions[child][0] for child in graph[node]]
    return bool(xs) and positions[node][0] == (xs[0] + xs[-1]) // 2 != (xs[0] + xs[-1]) / 2


def spacing_hint(graph: nx.DiGraph, positions: Any, widths: Widths, a: str, b: str) -> str | Hint:
    """The hint for two neighbours that overlap or are in the wrong order."""
    if any(is_rounded_down(graph, positions, node) for node in (a, b)):
        return NO_ROUNDING
    for node in (b, a):
        for parent in graph.pred[node]:
            xs = [positions[child][0] for child in graph[parent]]
            if not min(xs) - ROUNDING < positions[parent][0] < max(xs) + ROUNDING:
                return (
                    f"{parent!r} is at x = {positions[parent][0]:g}, but its child {node!r} is at "
                    f"x = {positions[node][0]:g}. A parent must be above its children. When you "
                    "move a node, move every node below it by the same distance."
                )
    if positions[a][0] == positions[b][0]:
        return SAME_PLACE
    for node in (a, b):
        if 0 < (below := sum(widths[child] for child in graph[node])) < widths[node]:
            return (
                f"{node!r} is {widths[node]:g} wide, but its children need only {below:g}. "
                "The room that a subtree takes must include the box of its own root: half that "
                "box's width to each side of its x."
            )
    return SIBLINGS if graph.pred[a].keys() == graph.pred[b].keys() else OTHER_NEIGHBOURS


def require_order_and_spacing(graph: nx.DiGraph, positions: Any, widths: Widths) -> None:
    """Fail unless each row is in order (rule 2) with no overlap (rule 3), and rule 1 holds."""
    for row in require_rows(graph, positions, widths):
        for a, b in pairwise(row):
            apart, least = positions[b][0] - positions[a][0], (widths[a] + widths[b]) / 2
            rule = 3 if apart >= 0 else 2
            wanted = f"{b!r} at least {least:g} to the right of {a!r} (rule {rule})"
            if apart <= least - ROUNDING:
                require(False, wanted, at=[a, b], hint=spacing_hint(graph, positions, widths, a, b))


def require_centred_parents(graph: nx.DiGraph, positions: Any, widths: Widths) -> None:
    """Fail unless each parent is centred over its children (rule 4), and rules 1 to 3 hold."""
    require_order_and_spacing(graph, positions, widths)
    for node in graph:
        if xs := [positions[child][0] for child in graph[node]]:
            middle = (xs[0] + xs[-1]) / 2
            wanted = f"{node!r} at x = {middle:g}, midway between its first and last child (rule 4)"
            hint = NO_ROUNDING if is_rounded_down(graph, positions, node) else CENTRING
            require(abs(positions[node][0] - middle) < ROUNDING, wanted, at=[node], hint=hint)


def require_all_rules(graph: nx.DiGraph, positions: Any, widths: Widths) -> None:
    """Fail unless the picture is no wider than all its boxes (rule 5), and rules 1 to 4 hold."""
    require_centred_parents(graph, positions, widths)
    left = min(positions[node][0] - widths[node] / 2 for node in graph)
    right = max(positions[node][0] + widths[node] / 2 for node in graph)
    most = sum(widths.values())
    wanted, found = f"a picture at most {most:g} wide (rule 5)", f"it is {right - left:g} wide"
    require(right - left < most + ROUNDING, wanted, found, hint=WIDTH)


def run_layout(layout: Answer, children: Children) -> tuple[nx.DiGraph, Any, Widths]:
    """The graph, the student's positions for it, and the widths, which are all 1."""
    graph = graph_of(children)
    return graph, layout(graph), dict.fromkeys(graph, 1)


# layout


def overlapping_neighbours(positions: Any, widths: Widths) -> int:
    """It stands in for the student's `count_overlaps`, though it may count too few.

    It is 0 exactly if no boxes overlap, and that is all that a layout needs to know.
    """
    boxes = sorted((y, x, widths[node]) for node, (x, y) in positions.items())
    return sum(a[0] == b[0] and b[1] - a[1] < (a[2] + b[2]) / 2 for a, b in pairwise(boxes))


layout = assignment.part(
    "layout", 25, forbidden=[tidy_layout], stand_ins={"count_overlaps": overlapping_neighbours}
)


@layout.check(
    ROWS,
    edges=[{"a": []}, {"b": ["a"]}, BUSHY],
    draw=some_tree,
)
def puts_depths_on_rows(layout: Answer, children: Children) -> None:
    require_rows(*run_layout(layout, children))


@layout.check(
    SIBLINGS,
    edges=[{"a": ["c", "b"]}, {"a": ["b", "c"], "b": ["d", "e"], "c": ["f", "g"]}, BUSHY],
    draw=some_tree,
)
def keeps_order_and_room(layout: Answer, children: Children) -> None:
    require_order_and_spacing(*run_layout(layout, children))


@layout.check(
    CENTRING,
    edges=[{"a": ["b", "c", "d"], "b": ["e", "f", "g"]}, BUSHY],
    draw=some_tree,
)
def centres_parents(layout: Answer, children: Children) -> None:
    require_centred_parents(*run_layout(layout, children))


@layout.check(
    WIDTH,
    edges=[FAN, {"a": ["b", "c", "d"], "b": ["e", "f", "g"], "d": ["h", "i", "j"]}, BUSHY],
    draw=large_tree,
    draws=15,
)
def keeps_every_rule(layout: Answer, children: Children) -> None:
    require_all_rules(*run_layout(layout, children))


# boxed_layout


def unit_layout(graph: nx.DiGraph) -> Any:
    """The library's layout of boxes that are 1 wide. It stands in for the student's `layout`."""
    return tidy_layout(graph)


boxed_layout = assignment.part(
    "boxed_layout",
    25,
    forbidden=[tidy_layout],
    stand_ins={"count_overlaps": overlapping_neighbours, "layout": unit_layout},
)


WIDE_LEAVES = {node: 1 if node in BUSHY else 2 + ord(node) % 7 for node in graph_of(BUSHY)}
WIDE_PARENTS = {node: 20 if node in "qp" else 1 for node in graph_of(BUSHY)}


def with_widths(rng: Random, children: Children, wide_parents: bool) -> tuple[Children, Widths]:
    nodes = graph_of(children)
    return children, {
        n: rng.randint(1, 9) if wide_parents or n not in children else 1 for n in nodes
    }


def wide_leaves(rng: Random) -> tuple[Children, Widths]:
    return with_widths(rng, some_tree(rng), wide_parents=False)


def wide_nodes(rng: Random) -> tuple[Children, Widths]:
    return with_widths(rng, some_tree(rng), wide_parents=True)


def uneven_large_tree(rng: Random) -> tuple[Children, Widths]:
    children = large_tree(rng)
    return children, {node: rng.choice([0.5, 1, 1.5, 20]) for node in graph_of(children)}


def run_boxed_layout(
    boxed_layout: Answer, children: Children, widths: Widths
) -> tuple[Any, Any, Widths]:
    """The graph, the student's positions for it, and the widths."""
    graph = graph_of(children)
    return graph, boxed_layout(graph, widths), widths


@boxed_layout.check(
    SIBLINGS,
    edges=[
        ({"a": []}, {"a": 3}),
        ({"a": ["b", "c"]}, {"a": 1, "b": 1, "c": 5}),
        (BUSHY, WIDE_LEAVES),
    ],
    draw=wide_leaves,
)
def fits_wide_leaves(boxed_layout: Answer, children: Children, widths: Widths) -> None:
    require_order_and_spacing(*run_boxed_layout(boxed_layout, children, widths))


@boxed_layout.check(
    SIBLINGS,
    edges=[
        ({"a": ["b", "c"], "c": ["d"]}, {"a": 1, "b": 1, "c": 5, "d": 1}),
        (BUSHY, WIDE_LEAVES),
        (BUSHY, WIDE_PARENTS),
    ],
    draw=wide_nodes,
)
def fits_wide_parents(boxed_layout: Answer, children: Children, widths: Widths) -> None:
    require_order_and_spacing(*run_boxed_layout(boxed_layout, children, widths))


@boxed_layout.check(
    CENTRING,
    edges=[(BUSHY, WIDE_LEAVES), (BUSHY, WIDE_PARENTS)],
    draw=wide_nodes,
)
def centres_boxes(boxed_layout: Answer, children: Children, widths: Widths) -> None:
    require_centred_parents(*run_boxed_layout(boxed_layout, children, widths))


@boxed_layout.check(
    WIDTH,
    edges=[
        ({"a": ["b", "c", "d"]}, {"a": 1, "b": 9, "c": 1, "d": 1}),
        (FAN, dict.fromkeys("abcdef", 0.5)),
        (BUSHY, WIDE_LEAVES),
        (BUSHY, WIDE_PARENTS),
    ],
    draw=uneven_large_tree,
    draws=15,
)
def wastes_no_room(boxed_layout: Answer, children: Children, widths: Widths) -> None:
    require_all_rules(*run_boxed_layout(boxed_layout, children, widths))
