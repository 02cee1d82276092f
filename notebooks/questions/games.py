"""Questions on games: a plan of questions for the dice game, and alpha-beta pruning."""

from collections import Counter
from fractions import Fraction
from itertools import product
from math import inf
from random import Random

from huffkit.course.exam import Part, Question, Tree
from huffkit.games.questions import question
from huffkit.trees import HuffmanTree

from ._shared import code_tree, cost_in_words, lengths_of, merges_in_words, optimal_lengths

LEAF_PATHS = ["".join(path) for path in product("012", "01", "01")]


def dice_plan(rng: Random) -> Question | None:
    """Two dice of four faces with five sums, and at most three optimal sets of depths."""
    dice = {name: sorted(rng.choices(range(1, 5), k=4)) for name in ("First die", "Second die")}
    weights = dict(sorted(Counter(map(sum, product(*dice.values()))).items()))
    if len(weights) != 5:
        return None
    tree = HuffmanTree.fromFreqMap(weights)
    code, root = tree.getCodeTable(), tree.getRoot()
    depths = lengths_of(code)
    others = [other for other in optimal_lengths(weights) if other != depths]
    if root is None or len(others) > 2:
        return None
    expected = Fraction(sum(weights[total] * depths[total] for total in weights), 16)
    parts = [
        Part(
            "In how many of the 16 throws does each sum occur?",
            weights,
            ["Add each face of the first die to each face of the second."],
            {"all five counts": 1},
            headings=("Sum", "Throws"),
            lines=4,
        ),
        Part(
            "Draw a tree of questions that is best for the operator. How many questions does each "
            "sum need? Write out the first question.",
            depths,
            [
                f"It is a Huffman tree. {merges_in_words(weights)}",
                code_tree(code, weights),
                f"A leaf is sum:count, and 1 means yes. The first question: {question(root)}",
            ],
            {"uses Huffman's algorithm": 1, "the depths": 1, "a question that fits the tree": 1},
            other_answers=others,
            headings=("Sum", "Questions"),
            also_accept="Any first question that separates the two subtrees of the student's root.",
            lines=14,
        ),
        Part(
            "What is the operator's expected profit in one game? Give a fraction.",
            10 - 4 * expected,
            [f"{cost_in_words(weights, depths)}, over 16 throws. The profit is 10 − 4×{expected}."],
            {"the expected number of questions": 1, "the profit": 1},
        ),
    ]
    text = (
        "A player pays 10 coins and secretly throws two fair dice, each with the four faces below. "
        "The operator asks any yes/no questions until the sum is certain, and pays the player "
        "4 coins for each question."
    )
    return Question("The dice game", text, dice, parts)


def alpha_beta(rng: Random) -> Question | None:
    """Twelve different scores, of which four are skipped, with cuts by both α and β."""
    scores = dict(zip(LEAF_PATHS, rng.sample(range(1, 21), 12), strict=True))
    trace = _AlphaBetaTrace(scores)
    value = trace.search("", -inf, inf)
    skipped = [path for path in scores if path not in trace.visited]
    if len(skipped) != 4 or {len(path) for path in trace.cuts} != {1, 2}:
        return None
    paths = sorted({leaf[:end] for leaf in scores for end in range(4)})
    blank = {path: str(scores.get(path, _player(path))) for path in paths}
    values = {path: _minimax(scores, path) for path in paths}
    move = next(path for path in "012" if values[path] == value)
    not_visited = [path for path in paths if path not in trace.visited]
    parts = [
        Part(
            "Write the minimax value beside every node. What is the root's value, and which of "
            "its three moves is best?",
            {"Value": value, "Move": ["left", "middle", "right"][int(move)]},
            ["Dashed nodes are skipped in part (b).", Tree(_texts(values), False, not_visited)],
            {"the values": 1, "the root and the move": 1},
            lines=1,
        ),
        Part(
            "Run alpha-beta from left to right, starting with α = −∞ and β = ∞. List the leaves "
            "that it never looks at. Give α and β at each cut.",
            [scores[path] for path in skipped],
            list(trace.cuts.values()),
            {"the four leaves, and no other": 2, "α and β at all the cuts": 2},
            also_accept="At a cut, the value just found may be named in place of the new α or β.",
            lines=6,
        ),
    ]
    text = "Max moves first, and wants a high score. Min wants a low one. The leaves show scores."
    return Question("Alpha-beta pruning", text, {"Game tree": Tree(blank, False)}, parts)


def _player(path: str) -> str:
    return "Min" if len(path) % 2 else "Max"


def _children(path: str) -> list[str]:
    return [path + digit for digit in ("01" if path else "012")]


def _texts(values: dict[str, int]) -> dict[str, str]:
    return {path: str(value) for path, value in values.items()}


def _minimax(scores: dict[str, int], path: str) -> int:
    if path in scores:
        return scores[path]
    choose = max if _player(path) == "Max" else min
    return choose(_minimax(scores, child) for child in _children(path))


class _AlphaBetaTrace:
    """An alpha-beta search that records the nodes that it visits, and describes each cut."""

    def __init__(self, scores: dict[str, int]) -> None:
        self.scores = scores
        self.visited: list[str] = []
        self.cuts: dict[str, str] = {}  # by the path of the node whose last child is skipped

    def search(self, path: str, alpha: float, beta: float) -> float:
        self.visited.append(path)
        if path in self.scores:
            return self.scores[path]
        values = []
        for child in _children(path):
            if alpha >= beta:
                below = [
                    str(score) for leaf, score in self.scores.items() if leaf.startswith(child)
                ]
                self.cuts[path] = (
                    f"A {_player(path)} node has α = {alpha} and β = {beta} after its first child. "
                    f"Since α ≥ β, it skips {' and '.join(below)}."
                )
                break
            values.append(self.search(child, alpha, beta))
            if _player(path) == "Max":
                alpha = max(alpha, values[-1])
            else:
                beta = min(beta, values[-1])
        return max(values) if _player(path) == "Max" else min(values)
