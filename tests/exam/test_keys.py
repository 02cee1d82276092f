"""Solve every kind of question from what the paper gives, using none of huffkit's algorithms.

A solver returns, for each part, the list of all right answers. The key must give exactly those.
Set HUFFKIT_EXAM_SEEDS to try more seeds; each gives 20 versions of every kind.
"""

import heapq
import math
import os
from collections import Counter
from fractions import Fraction
from functools import cache
from itertools import combinations, permutations, product

import pytest

from huffkit.course.exam.bank import question_bank
from huffkit.course.exam.papers import MOST_VERSIONS
from huffkit.course.exam.versions import versions_of

BANK = question_bank()
SEEDS = range(int(os.environ.get("HUFFKIT_EXAM_SEEDS", "1")))
IN_WORDS = object()  # a part whose answer is a proof or a reason


def near(number):
    return pytest.approx(number, abs=1e-9)


def bare(text):
    return text.strip("`")


def quoted(symbols):
    return f"`{''.join(symbols)}`"


def prefix_free(words):
    return not any(b.startswith(a) for a, b in permutations(words, 2))


def readings(bits, code):
    if not bits:
        return [""]
    starts = [symbol for symbol in code if bits.startswith(code[symbol])]
    return [s + rest for s in starts for rest in readings(bits[len(code[s]) :], code)]


def bits_with(weights, lengths):
    return sum(weights[symbol] * lengths[symbol] for symbol in weights)


def sizes(code):
    return {symbol: len(word) for symbol, word in code.items()}


def least_bits(counts):
    """The sum of the weights that Huffman's algorithm makes."""
    heap, total = sorted(counts), 0
    while len(heap) > 1:
        merged = heapq.heappop(heap) + heapq.heappop(heap)
        heapq.heappush(heap, merged)
        total += merged
    return total


def huffman_outcomes(weights):
    """The lengths that Huffman's algorithm gives under every way of breaking ties."""
    found = []

    def merge(forest):
        if len(forest) == 1:
            found.extend([] if forest[0][1] in found else [forest[0][1]])
        lightest = sorted(weight for weight, _ in forest)[:2]
        for a, b in combinations(forest, 2):
            if sorted([a[0], b[0]]) == lightest:
                depths = {symbol: depth + 1 for symbol, depth in (a[1] | b[1]).items()}
                merge([tree for tree in forest if tree not in (a, b)] + [(a[0] + b[0], depths)])

    merge([(weight, {symbol: 0}) for symbol, weight in weights.items()])
    return found


def cheapest_lengths(weights, longest, digits):
    """Try every list of lengths that satisfies Kraft's inequality."""
    lists = product(range(1, longest + 1), repeat=len(weights))
    fitting = [
        each for each in lists if sum(digits ** (longest - n) for n in each) <= digits**longest
    ]
    options = [dict(zip(weights, each, strict=True)) for each in fitting]
    least = min(bits_with(weights, option) for option in options)
    return [option for option in options if bits_with(weights, option) == least], least


def entropy_and_redundancy(given):
    assert prefix_free(given["Codeword"].values()) and sum(given["Count"].values()) == 64
    length = bits_with(given["Count"], sizes(given["Codeword"])) / 64
    entropy = 6 - sum(n * math.log2(n) for n in given["Count"].values()) / 64
    return [near(length)], [near(entropy)], [near(length - entropy)]


def first_free_codewords(lengths):
    """Give each length in turn the first string that keeps the code prefix-free, or fail."""
    words = []
    for length in sorted(lengths):
        candidates = map("".join, product("01", repeat=length))
        words.append(next((w for w in candidates if prefix_free([*words, w])), None))
        if words[-1] is None:
            return None
    return words


def kraft_inequality(given):
    [name] = [name for name in given if first_free_codewords(given[name])]
    sums = {name: sum(0.5**length for length in given[name]) for name in given}
    shortest = min(n for n in range(1, 7) if first_free_codewords([*given[name], n]))
    return [sums | {"A code exists for": name}], [first_free_codewords(given[name])], [shortest]


def wrong_code(given):
    p, q = given["p"], given["q"]
    assert sum(p.values()) == sum(q.values()) == 1
    entropy = -sum(p[s] * math.log2(p[s]) for s in p)
    divergence = sum(p[s] * math.log2(p[s] / q[s]) for s in p)
    lengths = {bits_with(p, lengths) for lengths in huffman_outcomes(q)}
    return list(lengths), [{"H": entropy, "D(p ‖ q)": divergence}]


def block_code(given):
    p = given["Probability"]
    blocks = {a + b: p[a] * p[b] for a in p for b in p}
    return [blocks], huffman_outcomes(blocks), [least_bits(blocks.values()) / 2]


def decoding(given):
    assert prefix_free(given["Codeword"].values())
    return IN_WORDS, list(map(quoted, readings(bare(given["Bits"]), given["Codeword"])))


def huffman_tree(given):
    counts = given["Count"].values()
    least, width = least_bits(counts), math.ceil(math.log2(len(counts)))
    return huffman_outcomes(given["Count"]), [least], [width * sum(counts) - least]


def exchange_argument(given):
    weights, lengths, swaps = given["Count"], sizes(given["Codeword"]), []
    assert prefix_free(given["Codeword"].values())
    for x, y in combinations(weights, 2):
        swapped = lengths | {x: lengths[y], y: lengths[x]}
        if (saved := bits_with(weights, lengths) - bits_with(weights, swapped)) > 0:
            swaps.append({"Swap": [x, y], "Bits saved": saved})
    return swaps, IN_WORDS


def layout(given):
    code = given["Codeword"]

    def place(path):
        """Move the two subtrees apart in small steps, until no two nodes are too close."""
        if path in code.values():
            return {path: 0}
        left, right, half = place(path + "0"), place(path + "1"), 0
        rows = [(a, b) for a in left for b in right if len(a) == len(b)]
        while any(right[b] - left[a] + 2 * half < 1 for a, b in rows):
            half += 1 / 64
        return {path: 0} | {a: left[a] - half for a in left} | {b: right[b] + half for b in right}

    xs = place("")
    return [{s: xs[code[s]] for s in code}], [max(xs.values()) - min(xs.values())]


def shannon_fano_code(given):
    weights = given["Count"]

    def outcomes(symbols):
        if len(symbols) == 1:
            return [{symbols[0]: 0}]
        whole = sum(map(weights.get, symbols))
        gaps = [abs(whole - 2 * sum(map(weights.get, symbols[:n]))) for n in range(len(symbols))]
        return [
            {symbol: depth + 1 for symbol, depth in (first | second).items()}
            for n, gap in enumerate(gaps)
            if gap == min(gaps)
            for first, second in product(outcomes(symbols[:n]), outcomes(symbols[n:]))
        ]

    found = outcomes(sorted(weights, key=weights.get, reverse=True))
    costs = {"Shannon-Fano": bits_with(weights, found[0]), "Huffman": least_bits(weights.values())}
    return found, [costs]


def ternary_code(given):
    options, least = cheapest_lengths(given["Count"], longest=3, digits=3)
    full_tree_sizes = range(3, 20, 2)
    dummies = min(n - len(given["Count"]) for n in full_tree_sizes if n >= len(given["Count"]))
    return [dummies], options, [least]


def three_codes(given):
    least, verdicts = least_bits(given["Count"].values()), {}
    for name in ("Code 1", "Code 2", "Code 3"):
        is_least = bits_with(given["Count"], sizes(given[name])) == least
        verdict = "optimal" if is_least else "not optimal"
        verdicts[name] = verdict if prefix_free(given[name].values()) else "not prefix-free"
    return [least], [verdicts]


def unique_decoding(given):
    code = given["Codeword"]
    words, suffixes = set(code.values()), set()
    for _ in range(20):
        for a, b in permutations(words | suffixes, 2):
            if b.startswith(a) and (a in words or b in words):
                suffixes.add(b.removeprefix(a))
    messages = {bits: readings(bits, code) for bits in map("".join, product("01", repeat=6))}
    ambiguous = [{"Bits": m, "Readings": sorted(r)} for m, r in messages.items() if len(r) > 1]
    return [sorted(suffixes)], ambiguous


def packing(given):
    code = given["Codeword"]
    bits = "".join(code[symbol] for symbol in bare(given["Message"]))
    number = sum(int(bit) << place for place, bit in enumerate(bits))
    padded = bits.ljust(16, "0")
    output = next(found for end in range(16, 0, -1) for found in readings(padded[:end], code))
    return [{"Bytes": list(number.to_bytes(2, "little")), "Padding": 16 - len(bits)}], [
        quoted(output)
    ]


def canonical_codewords(given):
    lengths = given["Length"]
    order = sorted(lengths, key=lambda symbol: (lengths[symbol], symbol))
    code = dict(zip(order, first_free_codewords(lengths.values()), strict=True))
    return [code], list(map(quoted, readings(bare(given["Bits"]), code)))


def length_limit(given):
    options, least = cheapest_lengths(given["Count"], longest=3, digits=2)
    return options, [least - least_bits(given["Count"].values())]


def pair_merging(given):
    text = bare(given["Text"])
    counts = {a + b: sum(text.startswith(a + b, n) for n in range(18)) for a in text for b in text}
    merged = ["X".join(text.split(pair)) for pair in counts if counts[pair] == max(counts.values())]
    before, after = (least_bits(Counter(each).values()) for each in (text, merged[0]))
    return list(map(quoted, merged)), [{"Before": before, "After": after}], [after + 6 - before]


def dice_plan(given):
    counts = Counter(a + b for a in given["First die"] for b in given["Second die"])

    @cache
    def questions(sums):
        """Try every question on every set of sums that may remain."""
        splits = [set(yes) for n in range(1, len(sums)) for yes in combinations(sums, n)]
        costs = [questions(frozenset(yes)) + questions(sums - yes) for yes in splits]
        return sum(counts[total] for total in sums) + min(costs) if splits else 0

    return [counts], huffman_outcomes(counts), [10 - Fraction(4 * questions(frozenset(counts)), 16)]


def alpha_beta(given):
    """In a tree of Max, Min and Max, the two kinds of cut can be written out."""
    scores = [int(label) for path, label in sorted(given["Game tree"].labels.items()) if path[2:]]
    values, skipped = [], []
    for a, b, c, d in (scores[start : start + 4] for start in (0, 4, 8)):
        if max(a, b) <= max(values, default=0):
            skipped += [c, d]
        elif c >= max(a, b):
            skipped += [d]
        values.append(min(max(a, b), max(c, d)))
    moves = zip(["left", "middle", "right"], values, strict=True)
    return [{"Value": v, "Move": move} for move, v in moves if v == max(values)], [skipped]


def lz77(given):
    text, position, tokens, overlapping = bare(given["Text"]), 0, [], []
    while position < len(text):
        matches = [
            (len(os.path.commonprefix([text[position - back :], text[position:]])), -back)
            for back in range(1, position + 1)
        ]
        length, minus_distance = max(matches, default=(0, 0))
        tokens.append(f"({-minus_distance}, {length})" if length >= 3 else text[position])
        if length >= 3 and length > -minus_distance:
            overlapping.append(tokens[-1])
        position += length if length >= 3 else 1
    return [tokens], overlapping


def arithmetic_coding(given):
    """Lay all 27 messages end to end, in alphabetical order."""
    p = {symbol: Fraction(str(value)) for symbol, value in given["Probability"].items()}
    intervals, low = {}, 0
    for message in map("".join, product("ABC", repeat=3)):
        intervals[message] = low, low + math.prod(map(p.get, message))
        low = intervals[message][1]
    start, end = intervals[bare(given["Message"])]
    number = Fraction(str(given["Number"]))
    holding = [quoted(message) for message, (a, b) in intervals.items() if a <= number < b]
    return [f"[{float(start):g}, {float(end):g})"], holding


@pytest.mark.parametrize("kind", BANK)
@pytest.mark.parametrize("seed", SEEDS)
def test_the_key_gives_every_right_answer_and_no_other(kind, seed):
    versions = versions_of(BANK[kind], seed, MOST_VERSIONS)
    assert len({repr(question.given) for question in versions}) == MOST_VERSIONS
    assert len({repr([part.answer for part in q.parts]) for q in versions}) == MOST_VERSIONS
    for reason, marks in (item for part in versions[0].parts for item in part.scheme.items()):
        assert marks == 1 or "each" not in reason or "one mark for each" in reason
    for question in versions:
        solved = globals()[kind](question.given)
        for part, right in zip(question.parts, solved, strict=True):
            if right is not IN_WORDS:
                key = [part.answer, *part.other_answers]
                assert len(key) == len(right) and all(each in right for each in key), question
