"""Questions that measure a code: entropy, Kraft's inequality, KL divergence, blocks, contexts."""

from fractions import Fraction
from itertools import count
from random import Random

from huffkit.codes.blocks import block_weights
from huffkit.codes.canonical import canonical_code
from huffkit.codes.measures import cost, entropy, kraft_sum, optimal_cost
from huffkit.course.exam import Blank, Part, Question

from ._shared import (
    IN_WORDS,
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
SIXTEENTHS = [(16, 0, 0, 0), (8, 8, 0, 0), (8, 4, 4, 0), (8, 4, 2, 2), (4, 4, 4, 4)]


def entropy_and_redundancy(rng: Random, practice: bool = False) -> Question | None:
    """Five probabilities in 64ths. Two need log2(3), and the rest are powers of two.

    For practice, there are six.
    """
    size = 6 if practice else 5
    counts = [*rng.choices(POWERS_OF_TWO, k=size - 2), *rng.choices([3, 6, 12, 24], k=2)]
    if sum(counts) != 64:
        return None
    weights = by_letter(shuffled(rng, counts))
    code = random_code(rng, by_letter(rng.choice(complete_lengths(size))))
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
            blanks=Blank("L", within=0.01),
        ),
        Part(
            "Find the entropy H of the source.",
            bound,
            ["For each symbol, −log₂ p = 6 − log₂(count):", bits, f"H = ({terms}) / 64."],
            {"the formula for H": 1, "the five logarithms": 1, "the value": 1},
            also_accept=within,
            lines=5,
            blanks=Blank("H", within=0.01),
        ),
        Part(
            "Find the redundancy of the code.",
            length - bound,
            [f"L − H = {length:.3f} − {bound:.3f}."],
            {"L − H": 1},
            also_accept=within,
            lines=1,
            blanks=Blank("Redundancy", within=0.01),
        ),
    ]
    text = (
        f"A memoryless source has {IN_WORDS[size]} symbols. Each probability is the count below, "
        f"divided by 64. Give decimals to two places, and use log₂ 3 = {LOG2_OF_3}."
    )
    return Question("Entropy and redundancy", text, {"Count": weights, "Codeword": code}, parts)


def _surprise_in_64ths(weight: int) -> float:
    """Return -log2(weight / 64), where the weight is a power of two or three times one."""
    if weight % 3:
        return 7.0 - weight.bit_length()
    return _surprise_in_64ths(weight // 3) - LOG2_OF_3


def kraft_inequality(rng: Random, practice: bool = False) -> Question | None:
    """Two lists of six lengths up to 5: one a little over the bound, and one a little under.

    For practice, they have five.
    """
    size, newest = (5, "sixth") if practice else (6, "seventh")
    lists = {name: sorted(rng.choices(range(1, 6), k=size)) for name in ("List 1", "List 2")}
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
            blanks=dict.fromkeys(lists, Blank()) | {"A code exists for": Blank(choices=[*lists])},
        ),
        Part(
            "Give a prefix-free code with the lengths in that list.",
            list(canonical_code(by_letter(lists[possible])).values()),
            ["Take the lengths from the shortest, and give each the first codeword still free."],
            {"the right lengths": 1, "no codeword is a prefix of another": 1},
            also_accept="Any prefix-free code with these lengths.",
            blanks=Blank("Codewords", any_code=True),
        ),
        Part(
            f"A {newest} symbol is added to that list. The other {IN_WORDS[size]} keep their "
            "lengths, but their codewords may change. What is the least length that the new "
            "codeword can have?",
            shortest,
            [f"The sum has room for {room}. The largest term that fits is 1/{2**shortest}."],
            {"the length, with a reason": 1},
            lines=2,
            blanks=Blank("Length"),
        ),
    ]
    return Question("Kraft's inequality", "Here are two lists of codeword lengths.", lists, parts)


def wrong_code(rng: Random, practice: bool = False) -> Question | None:
    """Two distributions on five symbols, in powers of two, that differ in four places.

    For practice, they are on four, and differ in three.
    """
    size = 4 if practice else 5
    true, assumed = (by_letter(rng.choice(complete_lengths(size))) for _ in range(2))
    if sum(true[symbol] != assumed[symbol] for symbol in true) != size - 1:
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
            blanks=Blank("L"),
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
            blanks=Blank(),
        ),
    ]
    text = (
        "A Huffman code is built for the probabilities q. It is then used on a memoryless source "
        "whose true probabilities are p. Give fractions."
    )
    return Question("Using the wrong code", text, {"q": q, "p": p}, parts)


def kl_divergence(rng: Random, practice: bool = False) -> Question | None:
    """Two distributions on six symbols, in powers of two, whose two divergences differ.

    For practice, they are on five.
    """
    size = 5 if practice else 6
    first, second = (by_letter(rng.choice(complete_lengths(size))) for _ in range(2))
    p, q = ({s: Fraction(1, 2 ** lengths[s]) for s in lengths} for lengths in (first, second))
    logs = {symbol: second[symbol] - first[symbol] for symbol in p}
    forward, backward = sum(p[s] * logs[s] for s in p), sum(q[s] * -logs[s] for s in p)
    # With four differences in five, this would be a pair of `wrong_code`.
    if forward == backward or sum(map(bool, logs.values())) != size - 2:
        return None
    parts = [
        Part(
            "Find log₂(p/q) for each symbol.",
            logs,
            ["Each ratio p/q is a power of 2:", {symbol: p[symbol] / q[symbol] for symbol in p}],
            {"the ratios": 1, "the logarithms, with their signs": 1},
            blanks=Blank(),
        ),
        Part(
            "Find the KL divergence in both directions.",
            {"D(p ‖ q)": forward, "D(q ‖ p)": backward},
            [
                "D(p ‖ q) is the sum of p log₂(p/q). Its terms are:",
                {symbol: p[symbol] * logs[symbol] for symbol in p},
                "D(q ‖ p) is the sum of q log₂(q/p). Its terms are:",
                {symbol: q[symbol] * -logs[symbol] for symbol in p},
            ],
            {"the formula": 1, "one mark for each value": 2},
            lines=6,
            blanks=Blank(),
        ),
    ]
    text = "Here are two distributions on the same symbols. Give fractions."
    return Question("KL divergence", text, {"p": p, "q": q}, parts)


def conditional_entropy(rng: Random, practice: bool = False) -> Question | None:
    """Four contexts with three different entropies. Within each, probabilities are powers of two.

    For practice, there are three contexts.
    """
    shares = [rng.choice(SIXTEENTHS) for _ in range(3 if practice else 4)]
    rows = by_letter(by_letter(shuffled(rng, each)) for each in shares)
    sizes = by_letter(rng.choices(range(1, 9), k=len(rows)))
    if sum(sizes.values()) != 16 or len(set(shares)) != 3:
        return None
    entropies = {x: Fraction(entropy(row)).limit_denominator(16) for x, row in rows.items()}
    terms = " + ".join(f"{sizes[x]}/16 × {entropies[x]}" for x in rows)
    parts = [
        Part(
            "Find the entropy H(Y | X = x) in each context x.",
            entropies,
            ["Take a row as a source, and add up −p log₂ p. A probability of 0 adds nothing."],
            {"uses one row at a time": 1, "the values": 2},
            headings=("Context", "Entropy"),
            lines=5,
            blanks=Blank(),
        ),
        Part(
            "Find the conditional entropy H(Y | X).",
            sum(sizes[x] * entropies[x] for x in rows) / 16,
            [f"Weight each entropy by the probability of its context: {terms}."],
            {"weights by the contexts": 1, "the value": 1},
            blanks=Blank("H(Y | X)"),
        ),
    ]
    given: dict[str, object] = {
        f"p(y | X = {x})": {y: Fraction(n, 16) for y, n in row.items()} for x, row in rows.items()
    }
    given |= {f"p(X = {x})": Fraction(sizes[x], 16) for x in rows}
    text = (
        "Y is a symbol, and X is its context. Each row gives the probabilities of Y in one "
        "context. Give fractions."
    )
    return Question("Conditional entropy", text, given, parts)


def block_code(rng: Random, practice: bool = False) -> Question | None:
    """Two symbols, so unequal that the four pairs get the lengths 1, 2, 3 and 3.

    For practice, the denominator is above 15.
    """
    common = rng.randint(11, 20) if practice else rng.randint(3, 13)
    rare = rng.randint(1, 5)
    total = common + rare
    if (
        not 2 * rare <= common
        or (total > 15) != practice
        or Fraction(rare, total).denominator != total
    ):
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
            blanks=Blank(),
        ),
        Part(
            "Build a Huffman code for the blocks, and give its codeword lengths.",
            lengths,
            [f"Use the numerators as weights. {merges_in_words(pairs)}"],
            {"the merges": 1, "the lengths": 1},
            other_answers=others,
            lines=9,
            blanks=Blank(),
        ),
        Part(
            "How many bits does this code use per source symbol, on average? Give a fraction.",
            Fraction(int(optimal_cost(pairs)), 2 * total**2),
            [f"{cost_in_words(pairs, lengths)}. Divide by {total**2}, and then by 2."],
            {"the expected length of a block": 1, "divided by 2": 1},
            blanks=Blank("Bits per symbol"),
        ),
    ]
    given = {"Probability": {symbol: Fraction(weights[symbol], total) for symbol in weights}}
    return Question("Coding in blocks", "A memoryless source has two symbols.", given, parts)
