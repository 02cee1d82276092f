"""The checks of assignment 6: find a code's faults, shorten it, and find an ambiguous message.

The first four parts draw the right result first, and then build an input that has it.
"""

from collections import Counter
from collections.abc import Iterator
from itertools import combinations
from random import Random
from typing import Any

from huffkit.codes.ambiguity import two_readings
from huffkit.codes.judge import judge, judge_for
from huffkit.codes.measures import kraft_sum
from huffkit.codes.prefixes import prefix_clash
from huffkit.codes.vocabulary import Bits, Code, Symbol, Weight, Weights
from huffkit.course import Answer, Assignment, Hint, by_hand, expect, require, require_type
from huffkit.course.draws import (
    in_merges,
    some_bits,
    some_code,
    some_symbols,
    some_weights,
    untied_weights,
    weights_of,
)
from huffkit.course.values import shown
from huffkit.text import counted
from huffkit.trees import HuffmanTree

assignment = Assignment("judging_codes")


def code_of(codewords: str) -> dict[str, Bits]:
    """These space-separated codewords as the code of a, b, c and so on."""
    return dict(zip("abcdefgh", codewords.split(), strict=False))


def any_code(rng: Random) -> Code:
    """Random codewords, which need not be prefix-free or distinct."""
    return {symbol: some_bits(rng, 1, 4) for symbol in some_symbols(rng, 1, 6)}


def with_a_joined_codeword(rng: Random) -> Code:
    """A prefix-free code, usually with one more codeword: a copy of one, or two joined together."""
    code = some_code(rng, 2, 8)
    joined = "".join(rng.choice(list(code.values())) for _ in range(rng.randint(0, 2)))
    return code | {"?": joined} if joined else code


def optimal_code(rng: Random, weights: Weights) -> dict[Symbol, Bits]:
    """An optimal code: Huffman's codewords, shuffled among the symbols of the same length."""
    code = HuffmanTree.fromFreqMap(weights).getCodeTable()
    deck = sorted(rng.sample(list(code.values()), len(code)), key=len)
    dealt = dict(zip(sorted(code, key=lambda symbol: len(code[symbol])), deck, strict=True))
    return {symbol: dealt[symbol] for symbol in rng.sample(list(code), len(code))}


# verdict

verdict = assignment.part("verdict", 15, forbidden=[judge, judge_for, prefix_clash])

# For each right verdict, in the order of the notebook's table, why it is right.
WHY = {
    "symbols": "the two dicts do not have the same keys. Test that first, in both directions.",
    "bits": "the keys are right, but a codeword is empty or holds a character other than '0' and "
    "'1'. Test that for every codeword, before you test for a clash.",
    "clash": "the keys and the bits are right, but one codeword equals another or is a prefix of "
    "it. The first row of the table that applies is the verdict, so the cost does not matter "
    "here.",
    "waste": "this code has the right keys and bits, and no codeword is a prefix of another "
    "symbol's. But cost(code, weights) is greater than optimal_cost(weights).",
    "optimal": "this code has the right keys and bits, no codeword is a prefix of another "
    "symbol's, and cost(code, weights) equals optimal_cost(weights). Many codes have that cost.",
}


# For each fault, why a code does not have it.
WHY_NOT = {
    "symbols": "'symbols' does not apply: the two dicts have the same keys, in whatever order.",
    "bits": "'bits' does not apply: every codeword is one or more of the characters '0' and '1'.",
    "clash": "'clash' does not apply: no codeword equals or starts with the codeword of a "
    "different symbol.",
    "waste": "'waste' does not apply: cost(code, weights) equals optimal_cost(weights).",
}


def expect_verdict(got: Any, wanted: str, note: str = "") -> None:
    """Fail with a hint about the first row of the table on which the two verdicts disagree."""
    rows = list(WHY)
    hint = WHY_NOT[got] if got in rows[: rows.index(wanted)] else WHY[wanted]
    expect(got, wanted, hint=f"{hint} {note}".strip())


def code_with_faults(
    rng: Random, faults: list[str], lightest: int = 1
) -> tuple[Code, Weights, str]:
    """An optimal code with up to two of these faults put into it, its weights, and its verdict.

    The faults go in from the last row of the notebook's table to the first, so the fault that goes
    in last is the verdict.
    """
    weights = {symbol: rng.randint(lightest, 6) for symbol in some_symbols(rng, 2, 6)}
    code, wanted = optimal_code(rng, weights), "optimal"
    chosen = rng.sample(faults, rng.randint(0, 2))
    one, other = rng.sample(list(weights), 2)
    if "waste" in chosen:
        code[one] += "0"
        wanted = "waste" if weights[one] else "optimal"
    if "clash" in chosen:
        start = code[other][: rng.randint(1, len(code[other]))]
        code[one], wanted = rng.choice([start, code[other] + some_bits(rng, 1, 2)]), "clash"
    if "bits" in chosen:
        code[one], wanted = rng.choice(["", code[one] + rng.choice("2 O")]), "bits"
    if "symbols" in chosen:
        old, wanted = code.pop(one), "symbols"
        code |= rng.choice([{}, {"?": old}, {one: old, "?": old + "1"}])
    return code, weights, wanted


@verdict.check(
    WHY["clash"],
    edges=[
        (code_of("0 01 11"), weights_of(2, 1, 1), "clash"),
        (code_of("1 1"), weights_of(1, 1), "clash"),
        (code_of("011 10 0"), weights_of(1, 1, 2), "clash"),
        (code_of("0 10 011"), weights_of(2, 1, 1), "clash"),
        (code_of("00 01 10 11"), weights_of(1, 1, 2, 2), "optimal"),
        (code_of("000 001 01 1"), weights_of(1, 1, 2, 2), "optimal"),
        (code_of("0 10 11"), weights_of(1, 1, 2), "waste"),
    ],
    draw=lambda rng: code_with_faults(rng, ["waste", "clash"]),
)
def tells_clash_from_waste(verdict: Answer, code: Code, weights: Weights, wanted: str) -> None:
    expect_verdict(verdict(code, weights), wanted)


@verdict.check(
    WHY["symbols"],
    edges=[
        (code_of("0 1"), weights_of(1, 1, 1), "symbols"),
        (code_of("0 1 2"), weights_of(1, 1), "symbols"),
        ({"a": "0", "z": "1"}, weights_of(1, 1), "symbols"),
        (code_of("0 02"), weights_of(1, 1), "bits"),
        ({"a": "", "b": "1"}, weights_of(1, 1), "bits"),
        (code_of("01 0"), weights_of(2, 1), "clash"),
        (code_of("0 10 0"), weights_of(1, 1, 1), "clash"),
        (code_of("0 10 11"), weights_of(1, 1, 1), "optimal"),
    ],
    draw=lambda rng: code_with_faults(rng, ["clash", "bits", "symbols"]),
)
def names_the_first_fault(verdict: Answer, code: Code, weights: Weights, wanted: str) -> None:
    expect_verdict(verdict(code, weights), wanted)


ZERO_WEIGHTS = (
    "A symbol of weight 0 needs a codeword, of any length. A single symbol needs one bit."
)


@verdict.check(
    ZERO_WEIGHTS,
    edges=[
        (code_of("1"), weights_of(3), "optimal"),
        (code_of("00"), weights_of(3), "waste"),
        (code_of("0 1111"), weights_of(3, 0), "optimal"),
        (code_of("0"), weights_of(3, 0), "symbols"),
        ({"a": "0", "z": "1"}, weights_of(3, 0), "symbols"),
        (code_of("10 0"), weights_of(1, 1), "waste"),
    ],
    draw=lambda rng: code_with_faults(rng, ["waste", "symbols"], lightest=0),
)
def allows_zero_weights(verdict: Answer, code: Code, weights: Weights, wanted: str) -> None:
    expect_verdict(verdict(code, weights), wanted, ZERO_WEIGHTS)


# tightened


def library_verdict(code: Code, weights: Weights) -> str:
    """The library's verdict, in one word. It stands in for the student's `verdict`."""
    if code.keys() != weights.keys():
        return "symbols"
    if not all(word and set(word) <= {"0", "1"} for word in code.values()):
        return "bits"
    if prefix_clash(code):
        return "clash"
    return "optimal" if judge(code, weights) else "waste"


tightened = assignment.part("tightened", 15, stand_ins={"verdict": library_verdict})


def with_longer_ends(rng: Random) -> tuple[Code, Code]:
    """A complete code with bits added to the ends of its codewords, and the complete code."""
    tight = some_code(rng)
    return {symbol: word + some_bits(rng, 0, 3) for symbol, word in tight.items()}, tight


def with_bits_inserted(rng: Random) -> tuple[Code, Code]:
    """A complete code with bits inserted after some nodes of its tree, and the complete code."""
    tight = some_code(rng, 2, 8)
    nodes = sorted({word[:end] for word in tight.values() for end in range(len(word) + 1)})
    paths: dict[Bits, Bits] = {}  # from each node's old path to its new one; parents come first
    for node in nodes:
        inserted = rng.choice(["", "", "", "0", "1", "01", "11"])
        paths[node] = paths.get(node[:-1], "") + node[-1:] + inserted
    return {symbol: paths[word] for symbol, word in tight.items()}, tight


def expect_tightened(tightened: Answer, code: Code, wanted: Code) -> None:
    def lines() -> Iterator[str]:
        paths = {word[:end] for word in code.values() for end in range(len(word) + 1)}
        for path, children in sorted(Counter(each[:-1] for each in paths if each).items()):
            if children == 2:
                yield f"the node {path!r} has two children, so the bit after it is kept"
            else:
                yield f"the node {path!r} has one child, so the bit after it is dropped"

    by_hand(lines)
    expect(tightened(code), wanted)


@tightened.check(
    Hint(
        "a bit stays only if it leads away from a node with two children, in the tree of the "
        "original code.",
        method="Keep the bit at index i of a codeword only if the node codeword[:i] has two "
        "children: some codeword continues from it with '0', and another with '1'. Test this in "
        "the original code.",
    ),
    edges=[
        (code_of("0 1"), code_of("0 1")),
        (code_of("0 1011"), code_of("0 1")),
        (code_of("01 100 11"), code_of("0 10 11")),
        (code_of("11 00 01"), code_of("1 00 01")),
        (code_of("00 10"), code_of("0 1")),
    ],
    draw=with_longer_ends,
)
def drops_needless_last_bits(tightened: Answer, code: Code, wanted: Code) -> None:
    expect_tightened(tightened, code, wanted)


@tightened.check(
    "a node with only one child can be anywhere on a path: at the root, in the middle, or several "
    "in a row. Test every bit of each codeword, in the original code.",
    edges=[
        (code_of("110 111"), code_of("0 1")),
        (code_of("0 100 101"), code_of("0 10 11")),
        (code_of("0100 0101 1010 1011"), code_of("00 01 10 11")),
    ],
    draw=with_bits_inserted,
)
def drops_needless_bits_anywhere(tightened: Answer, code: Code, wanted: Code) -> None:
    expect_tightened(tightened, code, wanted)


# clashing_symbols

clashing = assignment.part("clashing_symbols", 20, stand_ins={"verdict": library_verdict})


def code_with_clashes(rng: Random, most_added: int) -> tuple[Code, set[Symbol]]:
    """A prefix-free code plus new codewords that begin with old ones, and the symbols of both."""
    code = some_code(rng, 2, 6)
    old, wanted = list(code), set[Symbol]()
    for new in "123456"[: rng.randint(0, most_added)]:
        start = rng.choice(old)
        code[new] = code[start] + some_bits(rng, 0, 2)
        wanted |= {start, new}
    return {symbol: code[symbol] for symbol in rng.sample(list(code), len(code))}, wanted


def large_code(rng: Random) -> tuple[Code, set[Symbol]]:
    """1,500 codewords of 11 bits, with three cut to 8 bits, and the symbols that then clash."""
    numbers = rng.sample(range(2048), 1500)
    code: dict[Symbol, Bits] = {symbol: f"{n:011b}" for symbol, n in enumerate(numbers)}
    wanted: set[Symbol] = set()
    for cut in rng.sample(range(1500), 3):
        code[cut] = code[cut][:8]
        family = {symbol for symbol, n in enumerate(numbers) if n // 8 == numbers[cut] // 8}
        if len(family) > 1:
            wanted |= family
    return code, wanted


@clashing.check(
    "return a set of symbols, not of codewords. If one symbol's codeword starts with another "
    "symbol's, or equals it, both symbols are in the set. A symbol does not clash with itself.",
    edges=[
        ({}, set()),
        (code_of("0"), set()),
        (code_of("0 1"), set()),
        (code_of("01 1 0"), {"a", "c"}),
        (code_of("0 1 1"), {"b", "c"}),
        (code_of("0 11 10"), set()),
    ],
    draw=lambda rng: code_with_clashes(rng, most_added=1),
)
def finds_both_sides(clashing_symbols: Answer, code: Code, wanted: set[Symbol]) -> None:
    expect(clashing_symbols(code), wanted)


@clashing.check(
    "one codeword can be a prefix of several others, or be shared by several symbols. All of them "
    "clash, even those that are not next to it in sorted order.",
    edges=[
        (code_of("0 00 01 1"), {"a", "b", "c"}),
        (code_of("0 00 000 01 10"), {"a", "b", "c", "d"}),
        (code_of("0 0 0 1"), {"a", "b", "c"}),
        (code_of("0 1 0"), {"a", "c"}),
    ],
    draw=lambda rng: code_with_clashes(rng, most_added=5),
)
def looks_past_neighbours(clashing_symbols: Answer, code: Code, wanted: set[Symbol]) -> None:
    expect(clashing_symbols(code), wanted)


@clashing.check(
    "these symbols are numbers, and 0 is one of them. One short codeword can be a prefix of "
    "several long ones, and then all of them clash.",
    edges=[({0: "0", 1: "0", 2: "011", 3: "1"}, {0, 1, 2}), large_code(Random(0))],
    draw=large_code,
    draws=1,
    steps=800_000,  # under the 1,124,250 pairs
    if_slow=Hint(
        "this code has 1,500 symbols, which is too many to try every pair.",
        method="Sort the codewords once, or look up each prefix of each codeword in a dict.",
    ),
)
def does_not_try_all_pairs(clashing_symbols: Answer, code: Code, wanted: set[Symbol]) -> None:
    expect(clashing_symbols(code), wanted)


# could_be_huffman


def same_if_complete(code: Code) -> Code:
    """It stands in for the student's `tightened`, though it may give other codewords.

    It changes a code exactly if `tightened` would, and that is all that part 4 needs to know.
    """
    is_complete = kraft_sum(map(len, code.values())) == 1
    return (
        dict(code)
        if is_complete
        else HuffmanTree.fromFreqMap(dict.fromkeys(code, 1)).getCodeTable()
    )


huffman_part = assignment.part(
    "could_be_huffman", 20, stand_ins={"verdict": library_verdict, "tightened": same_if_complete}
)


def some_run(rng: Random, heaviest: int) -> tuple[Code, Weights, bool]:
    """The code from a run of Huffman's algorithm, its weights, and whether the run was faithful.

    Ties and sides are chosen at random. The run may make a wrong merge, but only where every
    faithful run must join the two lightest trees, because all the others are heavier.
    """
    weights = some_weights(rng, 2, 8, heaviest)
    forest = [(weight, {symbol: ""}) for symbol, weight in weights.items()]
    faithful, wrong_at = True, rng.randint(0, len(forest) + 1)
    while len(forest) > 1:
        forest = sorted(rng.sample(forest, len(forest)), key=lambda tree: tree[0])
        if faithful and 3 <= len(forest) <= wrong_at and forest[1][0] < forest[2][0]:
            forest[1], forest[2], faithful = forest[2], forest[1], False
        (left_weight, left), (right_weight, right) = rng.sample(forest[:2], 2)
        merged = {s: "0" + left[s] for s in left} | {s: "1" + right[s] for s in right}
        forest[:2] = [(left_weight + right_weight, merged)]
    return {symbol: forest[0][1][symbol] for symbol in weights}, weights, faithful


def optimal_without_ties(rng: Random) -> tuple[Code, Weights, bool]:
    """An optimal code, its weights, and whether it is Huffman's.

    With no ties, all runs make the same merges. If two leaves of equal depth but different parents
    trade places, the cost stays the same, but no run gives the code.
    """
    weights = untied_weights(rng, fewest=4)
    code = dict(HuffmanTree.fromFreqMap(weights).getCodeTable())
    cousins = [
        (a, b)
        for a, b in combinations(code, 2)
        if len(code[a]) == len(code[b]) and code[a][:-1] != code[b][:-1]
    ]
    if not cousins or rng.randrange(3) == 0:
        return code, weights, True
    a, b = rng.choice(cousins)
    return code | {a: code[b], b: code[a]}, weights, False


def expect_could_be(could_be_huffman: Answer, code: Code, weights: Weights, wanted: bool) -> None:
    def lines() -> Iterator[str]:
        def weight(path: Bits) -> Weight:
            return sum([weights[symbol] for symbol in code if code[symbol].startswith(path)])

        inner = {word[:end] for word in code.values() for end in range(len(word))}
        for path in sorted(inner, key=lambda path: (weight(path), -len(path))):
            sides = [weight(path + bit) for bit in "01"]
            if all(sides):
                yield f"the code's node {path!r} merges the weights {sorted(sides)}"
            else:
                yield f"the code's node {path!r} has only one child, but every merge has two"
        yield from in_merges(weights.values())

    by_hand(lines)
    expect(could_be_huffman(code, weights), wanted)


@huffman_part.check(
    Hint(
        "every merge of Huffman's algorithm joins two of the lightest trees, and a tie may be "
        "broken in any way. The last merge gives the root, whose path is ''.",
        method="Replay all the merges. Each must join two siblings (paths that differ only in the "
        "last bit) whose weights are the two smallest in the forest, in either order.",
    ),
    edges=[
        (code_of("1 0"), weights_of(1, 2), True),
        (code_of("0 10"), weights_of(1, 2), False),
        (code_of("10 11"), weights_of(1, 2), False),
        (code_of("0 10 11"), weights_of(1, 2, 3), False),
        (code_of("00 01 10 11"), weights_of(1, 1, 3, 3), False),
        (code_of("00 10 01 11"), weights_of(4, 5, 6, 7), False),
        (code_of("10 0 11"), weights_of(1, 2, 1), True),
    ],
    draw=lambda rng: some_run(rng, heaviest=20),
)
def follows_the_merges(
    could_be_huffman: Answer, code: Code, weights: Weights, wanted: bool
) -> None:
    expect_could_be(could_be_huffman, code, weights, wanted)


@huffman_part.check(
    "this code is optimal, but that does not decide the question. At every merge, not only the "
    "first, the two lightest trees must be siblings in the code.",
    edges=[
        (code_of("00 10 01 11"), weights_of(2, 2, 3, 3), False),
        (code_of("11 10 01 00"), weights_of(2, 2, 3, 3), True),
        (code_of("000 001 10 01 11"), weights_of(5, 29, 37, 58, 62), False),
        (code_of("0 100 101 11"), weights_of(9, 1, 2, 4), True),
    ],
    draw=optimal_without_ties,
)
def asks_more_than_least_cost(
    could_be_huffman: Answer, code: Code, weights: Weights, wanted: bool
) -> None:
    expect_could_be(could_be_huffman, code, weights, wanted)


@huffman_part.check(
    Hint(
        "weights can be equal, and a run may break a tie in any way.",
        method="At each merge, accept any two siblings whose weights are the two smallest, and "
        "only those.",
    ),
    edges=[
        (code_of("00 10 01 11"), weights_of(1, 1, 1, 1), True),
        (code_of("000 001 01 1"), weights_of(1, 1, 2, 2), True),
        (code_of("000 001 01 1"), weights_of(1, 1, 1, 1), False),
        (code_of("00 10 01 11"), weights_of(1, 1, 2, 2), False),
        (code_of("0 10 11"), weights_of(2, 1, 1), True),
    ],
    draw=lambda rng: some_run(rng, heaviest=3),
)
def allows_any_tie_rule(
    could_be_huffman: Answer, code: Code, weights: Weights, wanted: bool
) -> None:
    expect_could_be(could_be_huffman, code, weights, wanted)


# ambiguous_message


REPEATS = Hint(
    "the same dangling suffix can come up again and again, and there are too many messages to try "
    "them all.",
    method="Follow dangling suffixes. Keep a set of those that you have seen, and follow each "
    "only once.",
)
SHARED = "two symbols share a codeword here, so that codeword alone has two readings."
SEARCH = Hint(
    "this code has a message with two readings, and such a message may be long.",
    method="Try every dangling suffix with every codeword, both ways: the codeword may be a "
    "prefix of the suffix, or the suffix a prefix of the codeword. Return None only when no "
    "new suffix appears.",
)


def has_a_shared_codeword(code: Code) -> bool:
    return len(set(code.values())) < len(code)


def reading_count(bits: Bits, code: Code) -> int:
    """The number of ways in which the bits can be cut into codewords."""
    ways = [1]
    for end in range(1, len(bits) + 1):
        ways.append(sum(ways[end - len(w)] for w in code.values() if bits.endswith(w, 0, end)))
    return ways[-1]


def expect_message(ambiguous_message: Answer, code: Code) -> None:
    """Fail unless the answer gives bits with two readings, or None where there are none."""
    got, found = ambiguous_message(code), two_readings(code)
    if found is None:
        require(
            got is None,
            "None, because no message has two readings",
            hint="this code is uniquely decodable, so return None. That is possible even for a "
            "code that is not prefix-free. Two readings count only if they end at the same bit.",
        )
        return
    readings = [" ".join(code[symbol] for symbol in each) for each in (found.first, found.second)]
    by_hand(lambda: [f"{found.message} can be read as {readings[0]}, and also as {readings[1]}"])
    expected = f"a string of bits with two readings, such as {shown(found.message)}"
    require(got is not None, expected, hint=SHARED if has_a_shared_codeword(code) else SEARCH)
    require_type(isinstance(got, str), expected)
    require(
        (count := reading_count(got, code)) > 1,
        expected,
        f"that has {counted(count, 'reading')}",
        hint=Hint(
            "return exactly the bits that both readings cover, with none left out and none added.",
            method="When the shorter reading becomes the longer one, the message grows by the new "
            "dangling suffix. Otherwise it stays the same.",
        ),
    )


def suffix_free_code(rng: Random) -> Code:
    """A prefix-free code with each codeword reversed. It is uniquely decodable."""
    return {symbol: word[::-1] for symbol, word in some_code(rng, 3, 7).items()}


def code_with_a_long_ambiguity(rng: Random) -> Code:
    """A complete code plus one codeword of over 100 bits, which every ambiguous message holds."""
    return some_code(rng, 3, 3) | {"?": some_bits(rng, 101, 110)}


def in_clashing_pairs(code: Code) -> set[Symbol]:
    """Try all pairs, which is too slow for part 3. It stands in for `clashing_symbols`."""
    return {a for a in code for b in code if a != b and prefix_clash({a: code[a], b: code[b]})}


ambiguous = assignment.part(
    "ambiguous_message",
    30,
    forbidden=[two_readings],
    stand_ins={"verdict": library_verdict, "clashing_symbols": in_clashing_pairs},
)


@ambiguous.check(
    SEARCH,
    edges=[
        code_of("0"),
        code_of("0 1 01"),
        code_of("0 0"),
        code_of("0 01 011 001"),
        code_of("1 00 01"),
    ],
    draw=with_a_joined_codeword,
    if_slow=REPEATS,
)
def finds_a_short_message(ambiguous_message: Answer, code: Code) -> None:
    expect_message(ambiguous_message, code)


@ambiguous.check(
    SEARCH,
    edges=[
        code_of("0 01 11"),
        code_of("0 01 10"),
        code_of("1 011 01110 1110 10011"),
        code_of("0 0"),
        code_of("00 0"),
        code_of("1 010 0"),
        code_of("0 1 0100"),
    ],
    draw=lambda rng: rng.choice([suffix_free_code, any_code])(rng),
    draws=40,
    if_slow=REPEATS,
)
def follows_every_dangling_suffix(ambiguous_message: Answer, code: Code) -> None:
    expect_message(ambiguous_message, code)


@ambiguous.check(
    SEARCH,
    edges=[
        code_of("0 01 011 111"),
        {"a": "0", "b": "0" * 30},
        code_of("0 10 11 " + "1001" * 25 + "1"),
        code_of("1 00 01 " + "0001101" * 14 + "11010"),
        code_of("1 00 01 " + "0110" * 25 + "01000"),
    ],
    draw=code_with_a_long_ambiguity,
    draws=3,
    steps=1_000_000,
    if_slow=REPEATS,
)
def has_no_length_limit(ambiguous_message: Answer, code: Code) -> None:
    expect_message(ambiguous_message, code)
