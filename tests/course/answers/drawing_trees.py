"""Answers to try on the checks. Each takes the place of the master's answer to its part."""

from functools import partial
from itertools import combinations, count, pairwise, permutations, takewhile

import networkx as nx
import numpy as np

from huffkit.plots import tidy_layout, tree_graph
from huffkit.trees import walk


def root_of(graph):
    return next(nx.topological_sort(graph))


def leaves_of(graph):
    return [node for node in graph if not graph[node]]


def walked(root, name=lambda path, node: id(node), symbol=min, bit=str):
    graph, names = nx.DiGraph(), {}
    for path, node in walk(root):
        names[path] = name(path, node)
        graph.add_node(names[path], weight=node.getWeight(), symbol=None)
        if node.isLeaf():
            graph.nodes[names[path]]["symbol"] = symbol(node.getSymbols())
        if path:
            graph.add_edge(names[path[:-1]], names[path], label=bit(path[-1]))
    return graph


def joined_from_subgraphs(node):
    graph, name = nx.DiGraph(), frozenset(node.getSymbols())
    if node.isLeaf():
        graph.add_node(name, symbol=min(name))
    else:
        for bit, child in zip("01", [node.getLeftChild(), node.getRightChild()], strict=True):
            graph.update(joined_from_subgraphs(child))
            graph.add_edge(name, frozenset(child.getSymbols()), label=bit)
    graph.add_node(name, weight=node.getWeight())
    return graph


def by_shortest_paths(graph, root=root_of, lone="0", step=1):
    code = {}
    for leaf in leaves_of(graph):
        edges = pairwise(nx.shortest_path(graph, root(graph), leaf))
        bits = "".join(graph.edges[edge]["label"] for edge in edges)
        code[graph.nodes[leaf]["symbol"]] = bits[::step] or lone
    return code


def by_climbing(graph):
    def path(node):
        return "".join(path(up) + bit for up, _, bit in graph.in_edges(node, data="label"))

    return {symbol: path(node) or "0" for node, symbol in graph.nodes(data="symbol") if symbol}


def by_order_of_children(graph):
    paths = {root_of(graph): ""}
    for node in nx.topological_sort(graph):
        paths |= {child: paths[node] + str(bit) for bit, child in enumerate(graph[node])}
    return {graph.nodes[leaf]["symbol"]: paths[leaf] or "0" for leaf in leaves_of(graph)}


def by_intervals(positions, widths, pairs=lambda boxes: combinations(boxes, 2), slack=0):
    boxes = sorted((y, x - widths[n] / 2, x + widths[n] / 2) for n, (x, y) in positions.items())
    return sum(a[0] == b[0] and a[1] < b[2] and b[1] < a[2] + slack for a, b in pairs(boxes))


def up_to_the_first_gap(positions, widths):
    boxes = sorted((y, x, widths[n]) for n, (x, y) in positions.items())
    return sum(
        len(list(takewhile(lambda b, a=a: a[0] == b[0] and 2 * (b[1] - a[1]) < a[2] + b[2], rest)))
        for a, *rest in (boxes[n:] for n in range(len(boxes)))
    )


def by_matrix(positions, widths):
    x, y = np.array(list(positions.values())).reshape(-1, 2).T
    w = np.array([widths[node] for node in positions])
    return np.triu((y == y[:, None]) & (2 * abs(x - x[:, None]) < w + w[:, None]), 1).sum()


def leaf_columns(graph, widths=None, centre=lambda xs: (xs[0] + xs[-1]) / 2, step=1):
    """Right while all widths are equal. It forgets that a parent has a width too."""
    depths, xs, taken = nx.shortest_path_length(graph, root_of(graph)), {}, 0
    for node in nx.dfs_postorder_nodes(graph, root_of(graph)):
        if graph[node]:
            xs[node] = centre([xs[child] for child in graph[node]])
        else:
            width = widths[node] if widths else step
            xs[node], taken = taken + width / 2, taken + width
    return {node: np.array([xs[node], -depths[node]]) for node in graph}


def by_contours(graph, widths=None, clears=lambda placed: placed):
    widths = widths or dict.fromkeys(graph, 1)

    def below(node):
        placed = []
        for subtree in map(below, graph[node]):
            needs = [
                x1 - x2 + (widths[a] + widths[b]) / 2
                for earlier in clears(placed)
                for a, (x1, y1) in earlier.items()
                for b, (x2, y2) in subtree.items()
                if y1 == y2
            ]
            placed.append({n: (x + max(needs, default=0), y) for n, (x, y) in subtree.items()})
        positions = {n: (x, y - 1) for subtree in placed for n, (x, y) in subtree.items()}
        xs = [positions[child][0] for child in graph[node]] or [0]
        return positions | {node: ((xs[0] + xs[-1]) / 2, 0)}

    return below(root_of(graph))


def by_reach(graph, widths):
    """Two passes and no recursion: how far each subtree reaches, and then where it goes."""
    reach, shift = {}, {}
    for node in nx.dfs_postorder_nodes(graph, root_of(graph)):
        taken, xs = 0, []
        for child in graph[node]:
            xs.append(taken + reach[child][0])
            taken += sum(reach[child])
        middle = (xs[0] + xs[-1]) / 2 if xs else 0
        shift |= {child: x - middle for child, x in zip(graph[node], xs, strict=True)}
        reach[node] = max(middle, widths[node] / 2), max(taken - middle, widths[node] / 2)
    positions = {root_of(graph): [0.1, 0]}
    for parent, child in nx.bfs_edges(graph, root_of(graph)):
        positions[child] = [positions[parent][0] + shift[child], positions[parent][1] - 1]
    return positions


def packed_rows(graph):
    rows = enumerate(nx.bfs_layers(graph, root_of(graph)))
    return {node: (x, -depth) for depth, row in rows for x, node in zip(count(), row)}


def in_name_order(graph):
    ordered = nx.DiGraph(sorted(graph.edges))
    ordered.add_nodes_from(graph)
    return leaf_columns(ordered)


RIGHT = {
    "to_graph": [walked, joined_from_subgraphs],
    "read_code": [by_shortest_paths, by_climbing],
    "count_overlaps": [by_intervals, by_matrix],
    "layout": [leaf_columns, by_contours],
    "boxed_layout": [by_contours, by_reach],
}

WRONG = {
    "to_graph": [
        partial(walked, name=lambda path, node: node.getWeight()),
        partial(walked, name=lambda path, node: node),
        partial(walked, symbol=set),
        partial(walked, bit=int),
        lambda root: walked(root).reverse(),
    ],
    "read_code": [
        by_order_of_children,
        partial(by_shortest_paths, root=lambda graph: next(iter(graph))),
        partial(by_shortest_paths, lone=""),
        partial(by_shortest_paths, step=-1),
    ],
    "count_overlaps": [
        partial(by_intervals, pairs=lambda boxes: permutations(boxes, 2)),
        partial(by_intervals, pairs=pairwise),
        partial(by_intervals, slack=1e-9),
        up_to_the_first_gap,
        lambda places, widths: by_intervals({n: (x, 0) for n, (x, _) in places.items()}, widths),
    ],
    "layout": [
        packed_rows,
        in_name_order,
        partial(leaf_columns, centre=np.mean),
        partial(leaf_columns, step=100),
        partial(leaf_columns, step=1.5),
        partial(by_contours, clears=lambda placed: placed[-1:]),
        lambda graph: {node: (x, -y) for node, (x, y) in leaf_columns(graph).items()},
    ],
    "boxed_layout": [
        leaf_columns,
        lambda graph, widths: leaf_columns(graph),
        lambda graph, widths: by_reach(graph, {node: w + 0.25 for node, w in widths.items()}),
        lambda graph, widths: leaf_columns(graph, step=max(widths.values())),
        partial(by_contours, clears=lambda placed: placed[-1:]),
    ],
}

BORROWED = {
    "to_graph": [tree_graph],
    "layout": [tidy_layout],
    "boxed_layout": [lambda graph, widths: tidy_layout(graph, widths)],
}

HINTED = {
    "layout": [
        (partial(leaf_columns, step=0), "SAME_PLACE"),
        (partial(leaf_columns, centre=lambda xs: (xs[0] + xs[-1]) // 2), "NO_ROUNDING"),
    ]
}
