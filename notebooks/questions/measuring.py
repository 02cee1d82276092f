"""Questions that measure a code: entropy, Kraft's inequality, KL divergence and blocks."""

from fractions import Fraction
from itertools import count
from random import Random

from huffkit.codes.blocks import block_weights
from huffkit.codes.canonical import canonical_code
from huffkit.codes.measures import cost, entropy, kraft_sum, optimal_cost
from huffkit.course.exam import Part, Question

from ._shared import (
    by_letter,
    complete_lengths,
    cost_in_words,
    lengths_of,
    merges_in_words,
    optimal_lengths,
    random_code,
    shuffled,
)

POWERS_OF_TWO = [1, 2, 4, 8, 16, 32]
LOG2_OF_3 = 1.585


def entropy_and_redundancy(rng: Random) -> Question | None:
    """Five probabilities in 64ths. Two need log2(3), and the rest are powers of two."""
    counts = [*rng.choices(POWERS_OF_TWO, k=3), *rng.choices([3, 6, 12, 24], k=2)]
    if sum(counts) != 64:
        return None
    weights = by_letter(shuffled(rng, counts))
    code = random_code(rng, by_letter(rng.choice(complete_lengths(5))))
    length, bound = cost(code, weights) / 64, entropy(weights)
    if length > 3:
        return None
    bits = {symbol: _surprise_in_64ths(weight) for symbol, weight in weights.items()}
    terms = " + ".join(f"{weights[symbol]}×{bits[symbol]:g}" for symbol in weights)
    within = "Any value within 0.01."
    parts = [
        Part(
            "Find the expected length L of the code, in bits per symbol.",
            length,
            [f"{cost_in_words(weights, lengths_of(code))}, and divide by 64."],
            {"weights each length by its probability": 1, "the value": 1},
            also_accept=f"The fraction {cost(code, weights)}/64, or any value within 0.01.",
        ),
        Part(
            "Find the entropy H of the source.",
            bound,
            ["For each symbol, −log₂ p = 6 − log₂(count):", bits, f"H = ({terms}) / 64."],
            {"the formula for H": 1, "the five logarithms": 1, "the value": 1},
            also_accept=within,
            lines=5,
        ),
        Part(
            "Find the redundancy of the code.",
            length - bound,
            [f"L − H = {length:.3f} − {bound:.3f}."],
            {"L − H": 1},
            also_accept=within,
            lines=1,
        ),
    ]
    text = (
        "A memoryless source has five symbols. Each probability is the count below, divided by 64. "
        f"Give decimals to two places, and use log₂ 3 = {LOG2_OF_3}."
    )
    return Question("Entropy and redundancy", text, {"Count": weights, "Codeword": code}, parts)


def _surprise_in_64ths(weight: int) -> float:
    """Return -log2(weight / 64), where the weight is a power of two or three times one."""
    if weight % 3:
        return 7.0 - weight.bit_length()
    return _surprise_in_64ths(weight // 3) - LOG2_OF_3


def kraft_inequality(rng: Random) -> Question | None:
    """Two lists of six lengths up to 5: one a little over the bound, and one a little under."""
    lists = {name: sorted(rng.choices(range(1, 6), k=6)) for name in ("List 1", "List 2")}
    sums = {name: kraft_sum(lengths) for name, lengths in lists.items()}
    possible, impossible = sorted(sums, key=sums.__getitem__)
    if not 0.7 < sums[possible] < 1 < sums[impossible] < 1.3:
        return None
    if any(lengths[-1] != 5 for lengths in lists.values()):
        return None
    room = 1 - sums[possible]
    shortest = next(length for length in count(1) if Fraction(1, 2**length) <= room)
    parts = [
        Part(
            "Find the Kraft sum of each list. For which list does a prefix-free code exist?",
            {**sums, "A code exists for": possible},
            [
                f"{name}: ({' + '.join(str(32 >> length) for length in lengths)}) / 32."
                for name, lengths in lists.items()
            ],
            {"the two sums": 2, "a code exists exactly when the sum is at most 1": 1},
        ),
        Part(
            "Give a prefix-free code with the lengths in that list.",
            list(canonical_code(by_letter(lists[possible])).values()),
            ["Take the lengths from the shortest, and give each the first codeword still free."],
            {"the right lengths": 1, "no codeword is a prefix of another": 1},
            also_accept="Any prefix-free code with these lengths.",
        ),
        Part(
            "A seventh symbol is added to that list. The other six keep their lengths, but their "
            "codewords may change. What is the least length that the new codeword can have?",
            shortest,
            [f"The sum has room for {room}. The largest term that fits is 1/{2**shortest}."],
            {"the length, with a reason": 1},
            lines=2,
        ),
    ]
    return Question("Kraft's inequality", "Here are two lists of codeword lengths.", lists, parts)


def wrong_code(rng: Random) -> Question | None:
    """Two distributions on five symbols, in powers of two, that differ in four places."""
    true, assumed = (by_letter(rng.choice(complete_lengths(5))) for _ in range(2))
    if sum(true[symbol] != assumed[symbol] for symbol in true) != 4:
        return None
    p, q = ({s: Fraction(1, 2 ** lengths[s]) for s in lengths} for lengths in (true, assumed))
    counts = {symbol: int(16 * p[symbol]) for symbol in p}
    length, bound = (sum(p[s] * lengths[s] for s in p) for lengths in (assumed, true))
    parts = [
        Part(
            "Find the expected length L of this code on the source.",
            length,
            [
                "Each q is a power of 2, so a codeword's length is −log₂ q:",
                assumed,
                f"With p in sixteenths, {cost_in_words(counts, assumed)}, and divide by 16.",
            ],
            {"the lengths come from q": 1, "the weights come from p": 1, "the value": 1},
            lines=4,
        ),
        Part(
            "Find the entropy H of the source, and the KL divergence D(p ‖ q).",
            {"H": bound, "D(p ‖ q)": length - bound},
            [
                f"With the lengths −log₂ p, {cost_in_words(counts, true)}, and divide by 16.",
                "D(p ‖ q) is the sum of p log₂(p/q), which here is L − H.",
            ],
            {"H": 1, "a right formula for D": 1, "its value": 1},
            lines=4,
        ),
    ]
    text = (
        "A Huffman code is built for the probabilities q. It is then used on a memoryless source "
        "whose true probabilities are p. Give fractions."
    )
    return Question("Using the wrong code", text, {"q": q, "p": p}, parts)


def block_code(rng: Random) -> Question | None:
    """Two symbols, so unequal that the four pairs get the lengths 1, 2, 3 and 3."""
    common, rare = rng.randint(3, 13), rng.randint(1, 5)
    total = common + rare
    if not 2 * rare <= common or total > 15 or Fraction(rare, total).denominator != total:
        return None
    weights = {"A": common, "B": rare}
    pairs = {"".join(b): round(p * total**2) for b, p in block_weights(weights, 2).items()}
    lengths, *others = optimal_lengths(pairs)
    parts = [
        Part(
            "Find the probability of each block of two symbols.",
            {pair: Fraction(weight, total**2) for pair, weight in pairs.items()},
            ["The source is memoryless, so multiply the two probabilities."],
            {"all four": 1},
            lines=2,
        ),
        Part(
            "Build a Huffman code for the blocks, and give its codeword lengths.",
            lengths,
            [f"Use the numerators as weights. {merges_in_words(pairs)}"],
            {"the merges": 1, "the lengths": 1},
            other_answers=others,
            lines=9,
        ),
        Part(
            "How many bits does this code use per source symbol, on average? Give a fraction.",
            Fraction(int(optimal_cost(pairs)), 2 * total**2),
            [f"{cost_in_words(pairs, lengths)}. Divide by {total**2}, and then by 2."],
            {"the expected length of a block": 1, "divided by 2": 1},
        ),
    ]
    given = {"Probability": {symbol: Fraction(weights[symbol], total) for symbol in weights}}
    return Question("Coding in blocks", "A memoryless source has two symbols.", given, parts)
