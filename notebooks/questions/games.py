"""Questions on games: plans of questions for the dice game, minimax and alpha-beta."""

from collections import Counter
from fractions import Fraction
from itertools import product
from math import inf
from random import Random

from huffkit.codes.measures import optimal_cost
from huffkit.course.exam import Blank, Part, Question, Tree
from huffkit.games.questions import question
from huffkit.trees import HuffmanTree

from ._shared import (
    IN_WORDS,
    code_tree,
    cost_in_words,
    counts_up_to,
    lengths_of,
    merges_in_words,
    optimal_lengths,
)

LEAF_PATHS = ["".join(path) for path in product("012", "01", "01")]
PATHS = sorted({leaf[:end] for leaf in LEAF_PATHS for end in range(4)})
RULES = "Max moves first, and wants a high score. Min wants a low one. The leaves show scores."
MOVES = ["left", "middle", "right"]


def dice_plan(rng: Random, practice: bool = False) -> Question | None:
    """Two dice of four faces with five sums, and at most three optimal sets of depths.

    For practice, they have five faces.
    """
    faces = 5 if practice else 4
    throws = faces**2
    dice = {name: sorted(rng.choices(range(1, 5), k=faces)) for name in ("First die", "Second die")}
    weights = dict(sorted(Counter(map(sum, product(*dice.values()))).items()))
    if len(weights) != 5:
        return None
    tree = HuffmanTree.fromFreqMap(weights)
    code, root = tree.getCodeTable(), tree.getRoot()
    depths = lengths_of(code)
    others = [other for other in optimal_lengths(weights) if other != depths]
    if root is None or len(others) > 2:
        return None
    expected = Fraction(sum(weights[total] * depths[total] for total in weights), throws)
    parts = [
        Part(
            f"In how many of the {throws} throws does each sum occur?",
            weights,
            ["Add each face of the first die to each face of the second."],
            {"all five counts": 1},
            headings=("Sum", "Throws"),
            lines=4,
            blanks=Blank(),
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
            blanks=Blank(),
            short_task="In the operator's best plan, how many questions does each sum need?",
        ),
        Part(
            "What is the operator's expected profit in one game? Give a fraction.",
            10 - 4 * expected,
            [
                f"{cost_in_words(weights, depths)}, over {throws} throws. "
                f"The profit is 10 − 4×{expected}."
            ],
            {"the expected number of questions": 1, "the profit": 1},
            blanks=Blank("Profit"),
        ),
    ]
    text = (
        "A player pays 10 coins and secretly throws two fair dice, each with the "
        f"{IN_WORDS[faces]} faces below. The operator asks any yes/no questions until the sum is "
        "certain, and pays the player 4 coins for each question."
    )
    return Question("The dice game", text, dice, parts)


def greater_than(rng: Random, practice: bool = False) -> Question | None:
    """Four values with one best first question, for which keeping the order costs something.

    For practice, a count is above 12.
    """
    weights = dict(enumerate(counts_up_to(12, rng, 4, practice), start=1))
    counts = list(weights.values())
    totals = {f"> {cut}?": _ordered_cost(counts, cut) for cut in (1, 2, 3)}
    least, next_least, _ = sorted(totals.values())
    if least in (next_least, optimal_cost(weights)):
        return None
    parts = [
        Part(
            "Only questions such as “> 2?” are allowed. For each first question, find the least "
            "total number of questions in all the games.",
            totals,
            [
                f"“> {cut}?” is asked in all {sum(counts)} games. At best, the lower side then "
                f"needs {_ordered_cost(counts[:cut])} questions, and the higher side "
                f"{_ordered_cost(counts[cut:])}."
                for cut in (1, 2, 3)
            ],
            {"one mark for each total": 3},
            headings=("First question", "Total"),
            lines=9,
            blanks=Blank(),
        ),
        Part(
            "How many questions fewer than the best of those are needed if any yes/no question "
            "is allowed?",
            least - optimal_cost(weights),
            [merges_in_words(weights), f"That is {optimal_cost(weights)}, in place of {least}."],
            {"the Huffman cost": 1, "the difference": 1},
            lines=5,
            blanks=Blank("Questions saved"),
        ),
    ]
    text = (
        "In each game an operator asks questions until a secret value from 1 to 4 is certain. The "
        "table gives the number of games in which each value is the secret."
    )
    return Question("Only “greater than?”", text, {"Games": weights}, parts)


def _ordered_cost(counts: list[int], cut: int = 0) -> int:
    """The least total of "greater than?" questions. With `cut`, the first splits the list there."""
    if not cut:
        return min((_ordered_cost(counts, cut) for cut in range(1, len(counts))), default=0)
    return sum(counts) + _ordered_cost(counts[:cut]) + _ordered_cost(counts[cut:])


def minimax(rng: Random, practice: bool = False) -> Question | None:
    """Twelve different scores. The highest of them is not under the best move.

    For practice, one is above 20.
    """
    scores = dict(zip(LEAF_PATHS, counts_up_to(20, rng, 12, practice), strict=True))
    values = {path: _minimax(scores, path) for path in PATHS}
    if values[max(scores, key=scores.__getitem__)[0]] == values[""]:
        return None
    changed = max(min(scores[path] for path in scores if path[0] == move) for move in "012")
    parts = [
        Part(
            "Find the minimax value after each of the three moves, and that of the root.",
            {move.title(): values[str(n)] for n, move in enumerate(MOVES)} | {"Root": values[""]},
            ["Work from the leaves up.", Tree(_texts(values), False)],
            {"the lower Max nodes": 1, "the Min nodes": 1, "the root": 1},
            blanks=Blank(),
        ),
        Part(
            "The rules change, so that Min makes the last move too. What is the root's value now?",
            changed,
            ["Each move now leads to the least of its four scores. Max takes the greatest."],
            {"the least of each four": 1, "the value": 1},
            blanks=Blank("Value"),
        ),
    ]
    return Question("Minimax", RULES, {"Game tree": _game_tree(scores)}, parts)


def alpha_beta(rng: Random, practice: bool = False) -> Question | None:
    """Twelve different scores, of which four are skipped, with cuts by both α and β.

    For practice, they are above 20.
    """
    possible = range(21, 41) if practice else range(1, 21)
    scores = dict(zip(LEAF_PATHS, rng.sample(possible, 12), strict=True))
    trace = _AlphaBetaTrace(scores)
    value = trace.search("", -inf, inf)
    skipped = [path for path in scores if path not in trace.visited]
    if len(skipped) != 4 or {len(path) for path in trace.cuts} != {1, 2}:
        return None
    values = {path: _minimax(scores, path) for path in PATHS}
    move = next(path for path in "012" if values[path] == value)
    not_visited = [path for path in PATHS if path not in trace.visited]
    parts = [
        Part(
            "Write the minimax value beside every node. What is the root's value, and which of "
            "its three moves is best?",
            {"Value": value, "Move": MOVES[int(move)]},
            ["Dashed nodes are skipped in part (b).", Tree(_texts(values), False, not_visited)],
            {"the values": 1, "the root and the move": 1},
            lines=1,
            blanks={"Value": Blank(), "Move": Blank(choices=MOVES)},
            short_task="What is the root's minimax value, and which of its three moves is best?",
        ),
        Part(
            "Run alpha-beta from left to right, starting with α = −∞ and β = ∞. List the leaves "
            "that it never looks at. Give α and β at each cut.",
            [scores[path] for path in skipped],
            list(trace.cuts.values()),
            {"the four leaves, and no other": 2, "α and β at all the cuts": 2},
            also_accept="At a cut, the value just found may be named in place of the new α or β.",
            lines=6,
            blanks=Blank("Scores of those leaves", any_order=True),
            short_task="Run alpha-beta from left to right. List the leaves that it never looks at.",
        ),
    ]
    return Question("Alpha-beta pruning", RULES, {"Game tree": _game_tree(scores)}, parts)


def _game_tree(scores: dict[str, int]) -> Tree:
    return Tree({path: str(scores.get(path, _player(path))) for path in PATHS}, False)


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
