"""Questions that build, read or draw a code's tree."""

from itertools import combinations
from random import Random

import networkx as nx

from huffkit.codes.adaptive import AdaptiveTree
from huffkit.codes.huffman import huffman_lengths
from huffkit.codes.measures import cost, optimal_cost
from huffkit.codes.nary import nary_huffman
from huffkit.codes.shannon_fano import shannon_fano
from huffkit.course.draws import encoded
from huffkit.course.exam import Blank, Part, Question, Tree
from huffkit.plots import tidy_layout
from huffkit.trees import HuffmanTree

from ._shared import (
    IN_WORDS,
    by_letter,
    code_tree,
    complete_lengths,
    cost_in_words,
    counts_up_to,
    lengths_of,
    merges_in_words,
    optimal_lengths,
    random_code,
    shuffled,
)

ANY_ORDER = "Any order of the children at any node. That changes codewords, but no length."


def decoding(rng: Random, practice: bool = False) -> Question | None:
    """Six codewords of at most 4 bits, and a message of eight symbols that takes 23 bits.

    For practice, it takes 25.
    """
    code = random_code(rng, by_letter(shuffled(rng, [1, 3, 3, 3, 4, 4])))
    message = "".join(shuffled(rng, [*code, *rng.choices(list(code), k=2)]))
    if len(bits := encoded(message, code)) != (25 if practice else 23):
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
            blanks=Blank("Message"),
        ),
    ]
    text = "A message was encoded with this code."
    return Question("Decoding", text, {"Codeword": code, "Bits": f"`{bits}`"}, parts)


def huffman_tree(rng: Random, practice: bool = False) -> Question | None:
    """Six different counts, a tree of depth 4, and one tie that changes the lengths.

    For practice, there are five, and the depth is 3.
    """
    size = 5 if practice else 6
    weights = by_letter(rng.sample(range(1, 21), size))
    code = HuffmanTree.fromFreqMap(weights).getCodeTable()
    lengths = lengths_of(code)
    if max(lengths.values()) != size - 2:
        return None
    others = [other for other in optimal_lengths(weights) if other != lengths]
    if len(others) != 1:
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
            blanks=Blank(),
            short_task="Give the length of each codeword in a Huffman code. Any one will do.",
        ),
        Part(
            "How many bits does the text take with your code?",
            least,
            [f"{cost_in_words(weights, lengths)}. Every way of breaking the tie gives this."],
            {"adds up count times length": 1, "the value": 1},
            lines=2,
            blanks=Blank("Bits"),
        ),
        Part(
            "How many bits does that save, compared with the shortest fixed-length code?",
            3 * total - least,
            [f"{IN_WORDS[size].title()} symbols need 3 bits each: {total}×3 − {least}."],
            {"3 bits for each symbol": 1, "the value": 1},
            lines=2,
            blanks=Blank("Bits saved"),
        ),
    ]
    text = "The symbols of a text occur with these counts."
    return Question("Building a Huffman tree", text, {"Count": weights}, parts)


def exchange_argument(rng: Random, practice: bool = False) -> Question | None:
    """A code on six symbols that exactly two different swaps would improve.

    For practice, it is on five.
    """
    size = 5 if practice else 6
    weights = by_letter(sorted(rng.sample(range(1, 21), size)))
    lengths = by_letter(rng.choice(complete_lengths(size)))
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
            blanks={"Swap": Blank("The two symbols", any_order=True), "Bits saved": Blank()},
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


def layout(rng: Random, practice: bool = False) -> Question | None:
    """A tree of six leaves and depth 4, whose leaves are named from left to right.

    For practice, it has seven.
    """
    lengths = rng.choice(complete_lengths(7 if practice else 6))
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
            blanks=Blank(),
            short_task="With 0 to the left, give the x of each leaf.",
        ),
        Part(
            "How wide is the drawing, from its leftmost node to its rightmost?",
            max(xs.values()) - min(xs.values()),
            ["Subtract the least x from the greatest."],
            {"the width": 1},
            lines=1,
            blanks=Blank("Width"),
        ),
    ]
    text = (
        "The tree of this code is laid out by Reingold and Tilford's method. Nodes of one depth "
        "share a row. The two subtrees of a node are as close as they can be, with nodes on a row "
        "at least 1 apart. A parent is midway between its children, and the root has x = 0."
    )
    return Question("Laying out a tree", text, {"Codeword": code}, parts)


def simple_layouts(rng: Random, practice: bool = False) -> Question | None:
    """A tree of six leaves and depth 4, in the halving layout and in the column layout.

    For practice, it has seven.
    """
    lengths = rng.choice(complete_lengths(7 if practice else 6))
    if max(lengths) != 4:
        return None
    code = by_letter(sorted(random_code(rng, by_letter(lengths)).values()))
    paths = code_tree(code).labels
    xs = {p: sum((8 if bit == "1" else -8) >> n for n, bit in enumerate(p)) for p in paths}
    columns = {path: column for column, path in enumerate(sorted(paths, key=xs.__getitem__))}
    parts = [
        Part(
            "In the halving layout the root has x = 0, and its children have x = −8 and x = 8. "
            "Each further step is half as long. Give the x of each leaf.",
            {symbol: xs[path] for symbol, path in code.items()},
            ["The steps are 8, 4, 2 and 1.", Tree({p: str(xs[p]).replace("-", "−") for p in xs})],
            {"the steps": 1, "the values": 2},
            lines=9,
            blanks=Blank(),
        ),
        Part(
            "The column layout gives every node its own column, by an in-order traversal. The "
            "first column is 0. Which column has the root?",
            columns[""],
            ["Count the nodes in its left subtree.", Tree({p: str(columns[p]) for p in paths})],
            {"counts internal nodes too": 1, "the column": 1},
            blanks=Blank("Column"),
        ),
    ]
    text = "The tree of this code is drawn with 0 to the left."
    return Question("Two simple layouts", text, {"Codeword": code}, parts)


def adaptive_coding(rng: Random, practice: bool = False) -> Question | None:
    """Seven letters of three kinds. The last changes the code, though it has occurred before.

    For practice, there are five letters, and all three kinds are among the first four.
    """
    message = "".join(rng.choices("ABC", k=5 if practice else 7))
    if len(set(message)) != 3 or (len(set(message[:4])) == 3) != practice:
        return None
    trees = [AdaptiveTree(message[:end]) for end in range(len(message) + 1)]
    before, after = (dict(sorted(tree.code().items())) for tree in trees[-2:])
    if before == after or message[-1] not in before:
        return None
    sent = [len(tree.encode(letter)) for tree, letter in zip(trees, message, strict=False)]
    codes = (sorted(tree.code().items()) for tree in trees[1:])
    parts = [
        Part(
            "How many bits are sent for each letter, in turn?",
            sent,
            [
                f"After `{message[:end]}`: {', '.join(f'{s} `{word}`' for s, word in code)}."
                for end, code in enumerate(codes, start=1)
            ],
            {"new letters cost NEW and 8 bits": 1, "the swaps": 2, "the numbers": 1},
            lines=14,
            blanks=Blank("Bits for each letter"),
        ),
        Part(
            "Give the code after the last update.",
            after,
            [code_tree(after, trees[-1].code().weights)],
            {"the last update": 1, "the codewords": 1},
            blanks=Blank(),
        ),
    ]
    text = (
        "This text is sent by adaptive Huffman coding. The tree starts as the leaf NEW. A new "
        "letter is sent as the codeword of NEW and 8 more bits, and that leaf gets the children "
        "NEW (0) and the letter (1). Nodes are listed from the root down, and on each row from the "
        "1 side to the 0 side. An update goes from the letter's leaf to the root: swap the node "
        "with the first of equal weight in the list, unless that is its parent, and then add 1."
    )
    return Question("Adaptive Huffman coding", text, {"Text": f"`{message}`"}, parts)


def shannon_fano_code(rng: Random, practice: bool = False) -> Question | None:
    """Six counts for which no split is a tie, and Shannon-Fano is worse than Huffman.

    For practice, there are five.
    """
    weights = by_letter(sorted(rng.sample(range(2, 25), 5 if practice else 6), reverse=True))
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
            blanks=Blank(),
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
            blanks=Blank(),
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


def ternary_code(rng: Random, practice: bool = False) -> Question | None:
    """Six counts, so that one dummy is needed, and no two nodes of equal weight.

    For practice, a count is above 20.
    """
    weights = by_letter(counts_up_to(20, rng, 6, practice))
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
            blanks=Blank("Dummies"),
            short_task="How many dummy symbols of weight 0 must be added?",
        ),
        Part(
            "Draw the tree, and give the length of each codeword.",
            lengths_of(code),
            ["The first merge takes the dummy, which is not drawn.", tree],
            {"the first merge": 1, "the other merges": 1, "the lengths": 1},
            also_accept=ANY_ORDER,
            lines=12,
            blanks=Blank(),
            short_task="Give the length of each codeword.",
        ),
        Part(
            "How many digits does the text take?",
            cost(code, weights),
            [f"{cost_in_words(weights, lengths_of(code))}."],
            {"the value": 1},
            lines=1,
            blanks=Blank("Digits"),
        ),
    ]
    text = "A text with these counts is to get a Huffman code with the three digits 0, 1 and 2."
    return Question("A ternary code", text, {"Count": weights}, parts)
