"""Step through alpha-beta pruning. The search is the library's own, and this only reports it."""

import json
import math
from collections.abc import Iterator
from typing import Any

import networkx as nx

from huffkit.codes.arguments import require_instance
from huffkit.errors import HuffkitError
from huffkit.games.minimax import Moves, Rules, Search
from huffkit.plots.graphs import light
from huffkit.plots.widgets.drawings import Tree
from huffkit.plots.widgets.inputs import read_text, require_room
from huffkit.plots.widgets.stepping import Step, StepPanel
from huffkit.text import counted

EXAMPLE = "[[[5, 2], [8, 1]], [[4, 3], [9, 6]]]"
LETTERS = "ABCDEFGHIJKLMNOPQRSTUVWXYZ"
HOW_TO_TYPE = "type a tree as lists of numbers, such as [[3, 5], [2, 9]], with no list empty"


def alpha_beta_stepper(tree: str | list[Any] = EXAMPLE) -> StepPanel:
    """Alpha-beta on nested lists of up to 27 scores. Max moves at the root."""
    require_instance(tree, str | list, "a tree of nested lists")
    return StepPanel(_trace, {"Tree": tree}, "alpha-beta pruning")


def _trace(given: str | list[Any]) -> Iterator[Step]:
    search = _Narrator(_read_tree(str(given)))
    value = search.visit((), (), -math.inf, math.inf)  # type: ignore[arg-type]
    yield from search.steps
    leaves = [data for data in search.graph.nodes.values() if "score" in data]
    skipped = sum(leaf.get("look") == "faint" for leaf in leaves)
    result = (
        f"The value is {_written(value)}. The search skipped {skipped} of {len(leaves)} leaves."
    )
    yield Step(result, Tree(search.graph))


def _read_tree(text: str) -> nx.DiGraph:
    """The tree as a graph, whose nodes are the moves from the root. Internal nodes get letters."""
    try:
        root = json.loads(read_text(text, longest=300).replace("−", "-"))
    except ValueError:
        raise HuffkitError(HOW_TO_TYPE) from None
    graph, letters = nx.DiGraph(), iter(LETTERS)
    nodes: list[tuple[Moves, Any]] = [((), root)]
    for moves, node in nodes:  # the list grows as it is read, a row at a time
        if isinstance(node, list) and node:
            name = f"{next(letters, '')} {'min' if len(moves) % 2 else 'max'}\n "  # room for α, β
            graph.add_node(moves, label=name, look="inner")
            nodes += [((*moves, move), child) for move, child in enumerate(node)]
        elif moves and type(node) in (int, float) and abs(node) < 10**6:
            graph.add_node(moves, label=_written(node), score=node)
        else:
            raise HuffkitError(HOW_TO_TYPE)
        if moves:
            graph.add_edge(moves[:-1], moves)
    leaves = sum(not graph[node] for node in graph)
    require_room(leaves, "leaves", 27)
    require_room(len(graph) - leaves, "lists", len(LETTERS))
    return graph


class _Narrator(Search):
    """A search that makes a step when it enters a node, and when a node returns its result."""

    def __init__(self, graph: nx.DiGraph) -> None:
        rules = Rules(
            children=lambda node: {child[-1]: child for child in graph[node]},
            score=lambda node: graph.nodes[node]["score"],
            to_move=lambda node: "XO"[len(node) % 2],
        )
        super().__init__(alpha_beta=True, memo=False, symmetry=False, on_visit=None, rules=rules)
        self.graph, self.steps, self.entered = graph, list[Step](), set[Moves]()

    def visit(self, board: Any, moves: Moves, alpha: int, beta: int) -> int:
        self.entered.add(moves)
        node, is_leaf = self.graph.nodes[moves], not self.graph[moves]
        name = node["label"][0]
        if not is_leaf:
            self._say(f"{name} starts with {self._show_bounds(moves, alpha, beta)}.", moves)
        result = super().visit(board, moves, alpha, beta)
        sentence = f"The leaf is {_written(result)}."
        if not is_leaf:
            node["label"] = f"{node['label'].splitlines()[0]}\n→ {_written(result)}"
            sentence = f"{name} returns {_written(result)}."
            if skipped := [child for child in self.graph[moves] if child not in self.entered]:
                self._fade(skipped)
                cut = f"A cutoff: α ≥ β, so {name} skips {counted(len(skipped), 'move')}."
                sentence = f"{cut} {sentence}"
        if moves:
            bounds = (max(alpha, result), beta) if len(moves) % 2 else (alpha, min(beta, result))
            parent = self.graph.nodes[moves[:-1]]["label"][0]
            verb = "keeps" if bounds == (alpha, beta) else "now has"
            sentence += f" {parent} {verb} {self._show_bounds(moves[:-1], *bounds)}."
        self._say(sentence, moves)
        return result

    def _show_bounds(self, moves: Moves, alpha: float, beta: float) -> str:
        """Write the bounds under a node's name, and return them in words."""
        node, low, high = self.graph.nodes[moves], _written(alpha), _written(beta)
        node["label"] = f"{node['label'].splitlines()[0]}\n{low}, {high}"
        return f"α = {low} and β = {high}"

    def _fade(self, roots: list[Moves]) -> None:
        for root in roots:
            for node in (root, *nx.descendants(self.graph, root)):
                self.graph.nodes[node]["look"] = self.graph.edges[node[:-1], node]["look"] = "faint"

    def _say(self, sentence: str, moves: Moves) -> None:
        graph = self.graph.copy()
        light(graph, [moves[:length] for length in range(len(moves) + 1)])
        self.steps.append(Step(sentence, Tree(graph)))


def _written(value: float) -> str:
    return f"{value:g}".replace("-", "−").replace("inf", "∞")
