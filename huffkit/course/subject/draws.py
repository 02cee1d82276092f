"""Random inputs that many checks share.

Each function takes the `rng` that a check's `draw` is given, and uses no other source of
randomness. So a seed always gives the same inputs, and a failing input can be shrunk.
"""

from collections.abc import Iterable, Iterator
from random import Random
from string import ascii_lowercase
from typing import Any

from huffkit.codes.huffman import merge_order
from huffkit.codes.vocabulary import Bits, Code, Symbol

SYMBOLS = ascii_lowercase + " ABC.,\né"


def some_symbols(rng: Random, fewest: int = 2, most: int = 10) -> list[str]:
    """A list of distinct characters. When it is shrunk, they tend towards a, b, c."""
    left = list(SYMBOLS)
    return [left.pop(rng.randrange(len(left))) for _ in range(rng.randint(fewest, most))]


def some_weights(
    rng: Random, fewest: int = 2, most: int = 10, heaviest: int = 20
) -> dict[str, int]:
    """A dict from symbols to counts of at least 1. A small `heaviest` gives many ties."""
    return {symbol: rng.randint(1, heaviest) for symbol in some_symbols(rng, fewest, most)}


def untied_weights(rng: Random, fewest: int = 3, most: int = 8) -> dict[str, int]:
    """Counts for which no two nodes of the Huffman tree have the same weight."""
    while True:
        weights = rng.sample(range(1, 100), rng.randint(fewest, most))
        nodes = weights.copy()
        for left, right in merge_order(weights):
            nodes.append(nodes[left] + nodes[right])
        if len(set(nodes)) == len(nodes):
            return dict(zip(SYMBOLS, weights, strict=False))


def some_text(rng: Random, alphabet: str = SYMBOLS, shortest: int = 1, longest: int = 20) -> str:
    """A string of characters from the alphabet, which may repeat."""
    return "".join(rng.choice(alphabet) for _ in range(rng.randint(shortest, longest)))


def some_bits(rng: Random, shortest: int = 1, longest: int = 20) -> Bits:
    """A string of 0 and 1."""
    return some_text(rng, "01", shortest, longest)


def some_code(rng: Random, fewest: int = 2, most: int = 10) -> dict[str, Bits]:
    """A complete prefix-free code (its Kraft sum is 1), with its symbols in random order.

    It starts from the root alone, and splits a random leaf in two until there are enough leaves.
    """
    symbols, codewords = some_symbols(rng, max(fewest, 2), most), [""]
    while len(codewords) < len(symbols):
        parent = codewords.pop(rng.randrange(len(codewords)))
        codewords += [parent + "0", parent + "1"]
    return {symbol: codewords.pop(rng.randrange(len(codewords))) for symbol in symbols}


def code_and_text(rng: Random) -> tuple[Code, str]:
    """A code from `some_code`, and a text of its symbols."""
    code = some_code(rng)
    return code, some_text(rng, "".join(code))


def weights_of(*counts: int) -> dict[str, int]:
    """These counts as the weights of a, b, c and so on, up to h."""
    return dict(zip("abcdefgh", counts, strict=False))


def in_codewords(text: str, code: Code) -> list[str]:
    """For `by_hand`: a text above its codewords."""
    widths = [max(len(repr(symbol)), len(code[symbol])) for symbol in text]
    rows = {"codewords": [code[symbol] for symbol in text], "symbols": list(map(repr, text))}
    return [f"{name:10}" + " ".join(map(str.ljust, row, widths)) for name, row in rows.items()]


def in_merges(weights: Iterable[Any], arity: int = 2) -> Iterator[str]:
    """For `by_hand`: the weights in each merge of Huffman's algorithm."""
    nodes = list(weights)
    for children in merge_order(nodes.copy(), arity):
        nodes.append(sum(merged := [nodes[child] for child in children]))
        yield f"Huffman's algorithm merges the weights {merged} into {nodes[-1]:g}"


def encoded(text: str | list[Symbol], code: Code) -> Bits:
    """The codewords of a text, one after another."""
    return "".join(code[symbol] for symbol in text)
