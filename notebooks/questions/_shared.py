"""Helpers that several kinds of question share."""

from collections.abc import Iterable, Mapping
from functools import cache
from itertools import combinations_with_replacement, permutations
from operator import mul
from random import Random
from typing import Any

from huffkit.codes.measures import kraft_sum
from huffkit.codes.vocabulary import Code, Lengths, Weights
from huffkit.course.exam import Tree
from huffkit.trees import merge_steps

LETTERS = "ABCDEFG"
IN_WORDS = {4: "four", 5: "five", 6: "six"}


def by_letter(values: Iterable[Any]) -> dict[str, Any]:
    """Give the values to the symbols A, B, C and so on."""
    return dict(zip(LETTERS, values, strict=False))


def shuffled(rng: Random, items: Iterable[Any]) -> list[Any]:
    """Return the items in a random order."""
    pool = list(items)
    return rng.sample(pool, len(pool))


def counts_up_to(most: int, rng: Random, size: int, practice: bool) -> list[int]:
    """Draw different counts from 1 to `most`. For practice, just one of them is above that."""
    if not practice:
        return rng.sample(range(1, most + 1), size)
    return shuffled(rng, [*rng.sample(range(1, most + 1), size - 1), most + rng.randint(1, 9)])


def random_code(rng: Random, lengths: Lengths) -> Code:
    """Draw a prefix-free code with these lengths. They must satisfy Kraft's inequality."""
    code, free = {}, [""]
    for symbol in sorted(lengths, key=lengths.__getitem__):
        while len(free[0]) < lengths[symbol]:
            free = [path + bit for path in free for bit in "01"]
        code[symbol] = free.pop(rng.randrange(len(free)))
    return {symbol: code[symbol] for symbol in lengths}


def lengths_of(code: Code) -> dict[Any, int]:
    """Return the length of each codeword, in the order of the symbols."""
    return {symbol: len(code[symbol]) for symbol in sorted(code)}


@cache
def complete_lengths(count: int) -> list[tuple[int, ...]]:
    """Return every way to give `count` symbols codeword lengths whose Kraft sum is exactly 1."""
    ascending = combinations_with_replacement(range(1, count), count)
    complete = (lengths for lengths in ascending if kraft_sum(lengths) == 1)
    return sorted({order for lengths in complete for order in permutations(lengths)})


def optimal_lengths(weights: Weights, limit: int = 99) -> list[dict[Any, int]]:
    """Return the lengths of every optimal prefix-free code with no codeword over `limit` bits."""
    allowed = (lengths for lengths in complete_lengths(len(weights)) if max(lengths) <= limit)
    costs = {lengths: sum(map(mul, weights.values(), lengths)) for lengths in allowed}
    least = min(costs.values())
    return [dict(zip(weights, each, strict=True)) for each in costs if costs[each] == least]


def code_tree(code: Code, weights: Weights | None = None) -> Tree:
    """Return the tree of a prefix-free code. With weights, every node shows its weight."""
    labels = {}
    for path in {word[:end] for word in code.values() for end in range(len(word) + 1)}:
        below = [symbol for symbol in code if code[symbol].startswith(path)]
        weight = str(sum(weights[symbol] for symbol in below)) if weights else ""
        is_leaf = path == code[below[0]]
        labels[path] = f"{below[0]}:{weight}".removesuffix(":") if is_leaf else weight
    return Tree(dict(sorted(labels.items())))


def merges_in_words(weights: Weights) -> str:
    """Write the merges of Huffman's algorithm as sums.

    >>> merges_in_words({"A": 4, "B": 2, "C": 1})
    'Merges: 1 + 2 = 3; 3 + 4 = 7.'
    """
    sums = (
        f"{step.left.getWeight()} + {step.right.getWeight()} = {step.parent.getWeight()}"
        for step in merge_steps(weights)
    )
    return f"Merges: {'; '.join(sums)}."


def cost_in_words(weights: Weights, lengths: Mapping[Any, Any]) -> str:
    """Write the sum of weight times length.

    >>> cost_in_words({"A": 4, "B": 2}, {"A": 1, "B": 3})
    '4×1 + 2×3 = 10'
    """
    terms = " + ".join(f"{weights[symbol]}×{lengths[symbol]}" for symbol in weights)
    return f"{terms} = {sum(weights[symbol] * lengths[symbol] for symbol in weights)}"
