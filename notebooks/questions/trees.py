"""Questions that build, read or draw a code's tree."""

from itertools import combinations
from random import Random

import networkx as nx

from huffkit.codes.huffman import huffman_lengths
from huffkit.codes.measures import cost, optimal_cost
from huffkit.codes.nary import nary_huffman
from huffkit.codes.shannon_fano import shannon_fano
from huffkit.course.draws import encoded
from huffkit.course.exam import Part, Question, Tree
from huffkit.plots import tidy_layout
from huffkit.trees import HuffmanTree

from ._shared import (
    by_letter,
    code_tree,
    complete_lengths,
    cost_in_words,
    lengths_of,
    merges_in_words,
    optimal_lengths,
    random_code,
    shuffled,
)

ANY_ORDER = "Any order of the children at any node. That changes codewords, but no length."


def decoding(rng: Random) -> Question | None:
    """Six codewords of at most 4 bits, and a message of eight symbols that takes 23 bits."""
    code = random_code(rng, by_letter(shuffled(rng, [1, 3, 3, 3, 4, 4])))
    message = "".join(shuffled(rng, [*code, *rng.choices(list(code), k=2)]))
    if len(bits := encoded(message, code)) != 23:
        return None
    parts = [
        Part(
            "Draw the code's tree, with 0 to the left. How does it show that the code is "
            "prefix-free?",
            "Every symbol is at a leaf, so no codeword continues another.",
            [code_tree(code)],
            {"the tree": 1, "the reason": 1},
            lines=11,
        ),
        Part(
            "Decode the bits.",
            f"`{message}`",
            [f"The codewords are `{' '.join(code[symbol] for symbol in message)}`."],
            {"the first four symbols": 1, "the rest": 1},
            lines=2,
        ),
    ]
    text = "A message was encoded with this code."
    return Question("Decoding", text, {"Codeword": code, "Bits": f"`{bits}`"}, parts)


def huffman_tree(rng: Random) -> Question | None:
    """Six different counts, a tree of depth 4, and one tie that changes the lengths."""
    weights = by_letter(rng.sample(range(1, 21), 6))
    code = HuffmanTree.fromFreqMap(weights).getCodeTable()
    lengths = lengths_of(code)
    others = [other for other in optimal_lengths(weights) if other != lengths]
    if max(lengths.values()) != 4 or len(others) != 1:
        return None
    total, least = sum(weights.values()), optimal_cost(weights)
    parts = [
        Part(
            "Run Huffman's algorithm. Draw the tree with the weight of every node, and give the "
            "length of each codeword. You may break a tie in any way.",
            lengths,
            [merges_in_words(weights), code_tree(code, weights)],
            {"always merges the two lightest": 2, "the weights": 1, "the lengths": 1},
            other_answers=others,
            also_accept=ANY_ORDER,
            lines=15,
        ),
        Part(
            "How many bits does the text take with your code?",
            least,
            [f"{cost_in_words(weights, lengths)}. Every way of breaking the tie gives this."],
            {"adds up count times length": 1, "the value": 1},
            lines=2,
        ),
        Part(
            "How many bits does that save, compared with the shortest fixed-length code?",
            3 * total - least,
            [f"Six symbols need 3 bits each: {total}×3 − {least}."],
            {"3 bits for each symbol": 1, "the value": 1},
            lines=2,
        ),
    ]
    text = "The symbols of a text occur with these counts."
    return Question("Building a Huffman tree", text, {"Count": weights}, parts)


def exchange_argument(rng: Random) -> Question | None:
    """A code on six symbols that exactly two different swaps would improve."""
    weights = by_letter(sorted(rng.sample(range(1, 21), 6)))
    lengths = by_letter(rng.choice(complete_lengths(6)))
    savings = {
        (x, y): (weights[x] - weights[y]) * (lengths[x] - lengths[y])
        for x, y in combinations(weights, 2)
    }
    swaps = [{"Swap": list(pair), "Bits saved": n} for pair, n in savings.items() if n > 0]
    if len(swaps) != 2:
        return None
    light, heavy = next(pair for pair in savings if savings[pair] > 0)
    parts = [
        Part(
            "Name two symbols such that swapping their codewords makes the text shorter. "
            "How many bits does that save?",
            swaps[0],
            [
                f"{heavy} is more frequent than {light}, but has the longer codeword. The saving "
                f"is ({weights[heavy]} − {weights[light]}) × ({lengths[heavy]} − {lengths[light]})."
            ],
            {"the pair": 1, "the saving": 1},
            other_answers=swaps[1:],
        ),
        Part(
            "Prove that in an optimal prefix-free code, a more frequent symbol never has a longer "
            "codeword than a less frequent one.",
            "A proof by contradiction, as in the working.",
            [
                "Suppose that x and y have the counts a > b and the lengths m > n. Swap their "
                "codewords. The set of codewords is the same, so the code is still prefix-free. "
                "The cost falls by (am + bn) − (an + bm) = (a − b)(m − n), which is above 0. "
                "So the code was not optimal."
            ],
            {"swaps the two": 1, "still prefix-free": 1, "shows that the cost falls": 2},
            lines=7,
        ),
    ]
    given = {"Count": weights, "Codeword": random_code(rng, lengths)}
    text = "A text with these counts is encoded with this prefix-free code."
    return Question("The exchange argument", text, given, parts)


def layout(rng: Random) -> Question | None:
    """A tree of six leaves and depth 4, whose leaves are named from left to right."""
    lengths = rng.choice(complete_lengths(6))
    if max(lengths) != 4:
        return None
    code = by_letter(sorted(random_code(rng, by_letter(lengths)).values()))
    paths = code_tree(code).labels
    positions = tidy_layout(nx.DiGraph([(path[:-1], path) for path in paths if path]))
    xs = {path: positions[path][0] for path in paths}
    parts = [
        Part(
            "Draw the tree, with 0 to the left. Then give the x of each leaf.",
            {symbol: xs[path] for symbol, path in code.items()},
            [
                "Work from the leaves up. Slide two subtrees together until, on some row, they "
                "are 1 apart. Then add up the shifts from the root down. Each node shows its x.",
                Tree({path: f"{x:g}".replace("-", "−") for path, x in xs.items()}),
            ],
            {"the tree": 1, "slides subtrees by their contours": 2, "the six values": 2},
            lines=15,
        ),
        Part(
            "How wide is the drawing, from its leftmost node to its rightmost?",
            max(xs.values()) - min(xs.values()),
            ["Subtract the least x from the greatest."],
            {"the width": 1},
            lines=1,
        ),
    ]
    text = (
        "The tree of this code is laid out by Reingold and Tilford's method. Nodes of one depth "
        "share a row. The two subtrees of a node are as close as they can be, with nodes on a row "
        "at least 1 apart. A parent is midway between its children, and the root has x = 0."
    )
    return Question("Laying out a tree", text, {"Codeword": code}, parts)


def shannon_fano_code(rng: Random) -> Question | None:
    """Six counts for which no split is a tie, and Shannon-Fano is worse than Huffman."""
    weights = by_letter(sorted(rng.sample(range(2, 25), 6), reverse=True))
    code = shannon_fano(weights)
    costs = {"Shannon-Fano": cost(code, weights), "Huffman": optimal_cost(weights)}
    if len(set(costs.values())) == 1 or _has_a_tied_split(list(weights.values())):
        return None
    parts = [
        Part(
            "Build the Shannon-Fano code, and give the length of each codeword.",
            lengths_of(code),
            [code_tree(code, weights)],
            {"the first split": 1, "the other splits": 1, "the lengths": 1},
            also_accept=ANY_ORDER,
            lines=13,
        ),
        Part(
            "How many bits does the text take with this code, and how many with a Huffman code?",
            costs,
            [
                f"Shannon-Fano: {cost_in_words(weights, lengths_of(code))}.",
                merges_in_words(weights),
                f"Huffman: {cost_in_words(weights, huffman_lengths(weights))}.",
            ],
            {"the Shannon-Fano cost": 1, "the Huffman merges": 1, "the Huffman cost": 1},
            lines=11,
        ),
    ]
    text = (
        "Shannon-Fano coding splits the sorted list of symbols into two parts whose total counts "
        "are as nearly equal as possible, and then splits each part in the same way."
    )
    return Question("Shannon-Fano against Huffman", text, {"Count": weights}, parts)


def _has_a_tied_split(counts: list[int]) -> bool:
    """Tell whether Shannon-Fano ever has two equally good places to split."""
    if len(counts) < 3:
        return False
    gaps = [abs(sum(counts[:place]) - sum(counts[place:])) for place in range(1, len(counts))]
    best = gaps.index(min(gaps)) + 1
    parts = counts[:best], counts[best:]
    return gaps.count(min(gaps)) > 1 or any(map(_has_a_tied_split, parts))


def ternary_code(rng: Random) -> Question | None:
    """Six counts, so that one dummy is needed, and no two nodes of equal weight."""
    weights = by_letter(rng.sample(range(1, 21), 6))
    code = nary_huffman(weights, 3)
    tree = code_tree(code, weights)
    if len({label.rpartition(":")[2] for label in tree.labels.values()}) < len(tree.labels):
        return None
    parts = [
        Part(
            "How many dummy symbols of weight 0 must be added, and why?",
            1,
            ["Each merge of three removes two nodes, so the number of leaves must be odd."],
            {"the number": 1, "the reason": 1},
            lines=2,
        ),
        Part(
            "Draw the tree, and give the length of each codeword.",
            lengths_of(code),
            ["The first merge takes the dummy, which is not drawn.", tree],
            {"the first merge": 1, "the other merges": 1, "the lengths": 1},
            also_accept=ANY_ORDER,
            lines=12,
        ),
        Part(
            "How many digits does the text take?",
            cost(code, weights),
            [f"{cost_in_words(weights, lengths_of(code))}."],
            {"the value": 1},
            lines=1,
        ),
    ]
    text = "A text with these counts is to get a Huffman code with the three digits 0, 1 and 2."
    return Question("A ternary code", text, {"Count": weights}, parts)
