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
from itertools import combinations, combinations_with_replacement, permutations, product

import pytest

from huffkit.course.exam.bank import question_bank
from huffkit.course.exam.papers import MOST_VERSIONS
from huffkit.course.exam.versions import practice_versions, versions_of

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
    for size in range(1, 7):
        messages = {bits: readings(bits, code) for bits in map("".join, product("01", repeat=size))}
        ambiguous = [{"Bits": m, "Readings": sorted(r)} for m, r in messages.items() if len(r) > 1]
        if ambiguous:
            assert all(len(each["Readings"]) == 2 for each in ambiguous)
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

    profit = 10 - Fraction(4 * questions(frozenset(counts)), counts.total())
    return [counts], huffman_outcomes(counts), [profit]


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


def kl_divergence(given):
    p, q = given["p"], given["q"]
    assert sum(p.values()) == sum(q.values()) == 1
    forward, backward = (sum(a[s] * math.log2(a[s] / b[s]) for s in a) for a, b in ((p, q), (q, p)))
    return [{s: math.log2(p[s] / q[s]) for s in p}], [{"D(p ‖ q)": forward, "D(q ‖ p)": backward}]


def conditional_entropy(given):
    """By the chain rule, H(Y | X) = H(X, Y) - H(X)."""

    def entropy(chances):
        assert sum(chances) == 1
        return -sum(p * math.log2(p) for p in chances if p)

    contexts = {name[-2]: p for name, p in given.items() if name.startswith("p(X")}
    rows = {x: list(given[f"p(y | X = {x})"].values()) for x in contexts}
    joint = [contexts[x] * p for x in contexts for p in rows[x]]
    return [{x: entropy(rows[x]) for x in rows}], [
        near(entropy(joint) - entropy(contexts.values()))
    ]


def simple_layouts(given):
    """A leaf is at the middle of its codeword's interval, if the whole is from -16 to 16."""
    code = given["Codeword"]
    xs = {s: 32 * (int(word, 2) + 0.5) / 2 ** len(word) - 16 for s, word in code.items()}
    return [xs], [2 * sum(word[0] == "0" for word in code.values()) - 1]


def adaptive_coding(given):
    """Follow the paper's words, on a tree that is a dict of [weight, symbol] by path."""
    tree, sent = {"": [0, "NEW"]}, []
    for letter in bare(given["Text"]):
        leaves = {symbol: path for path, (_, symbol) in tree.items() if symbol}
        path = leaves.get(letter, leaves["NEW"])
        sent.append(len(path) + 8 * (letter not in leaves))
        if letter not in leaves:
            tree |= {path: [0, None], path + "0": [0, "NEW"], path + "1": [0, letter]}
            path += "1"
        while path:
            listed = sorted(sorted(tree, reverse=True), key=len)
            first = next(each for each in listed if tree[each][0] == tree[path][0])
            if first != path[:-1]:
                moves = (path, first), (first, path), ("", "")
                tree = {
                    next(b + each[len(a) :] for a, b in moves if each.startswith(a)): node
                    for each, node in tree.items()
                }
                path = first
            tree[path][0] += 1
            path = path[:-1]
        tree[""][0] += 1
    return [sent], [{symbol: path for path, (_, symbol) in tree.items() if symbol}]


def package_merge(given):
    counts = sorted(given["Count"].values())
    rows, row = {}, counts
    for number in (2, 3, 4):
        packages = [sum(row[n : n + 2]) for n in range(0, len(row) - 1, 2)]
        rows[f"Row {number}"] = row = list(heapq.merge(counts, packages))
    lists = combinations_with_replacement((4, 3, 2, 1), len(counts))
    fitting = [each for each in lists if sum(0.5**length for length in each) <= 1]
    return [rows], [min(sum(map(math.prod, zip(counts, e, strict=True))) for e in fitting)]


def greater_than(given):
    """There are five trees with four leaves in order."""
    a, b, c, d = given["Games"].values()
    totals = {
        "> 1?": a + 3 * c + min(2 * b + 3 * d, 3 * b + 2 * d),
        "> 2?": 2 * (a + b + c + d),
        "> 3?": d + 3 * b + min(2 * a + 3 * c, 3 * a + 2 * c),
    }
    return [totals], [min(totals.values()) - least_bits([a, b, c, d])]


def minimax(given):
    scores = [int(label) for path, label in sorted(given["Game tree"].labels.items()) if path[2:]]
    fours = {"Left": scores[:4], "Middle": scores[4:8], "Right": scores[8:]}
    values = {move: min(max(four[:2]), max(four[2:])) for move, four in fours.items()}
    return [values | {"Root": max(values.values())}], [max(map(min, fours.values()))]


def lzw(given):
    """Decode by encoding every text that could be the one."""

    def encode(text):
        known, numbers = ["A", "B"], []
        while text:
            phrase = max(filter(text.startswith, known), key=len)
            numbers.append(known.index(phrase))
            known.append(text[: len(phrase) + 1])
            text = text[len(phrase) :]
        return numbers

    texts = [""]
    for count in range(1, len(given["Numbers"]) + 1):
        longer = (
            t + "".join(e) for t in texts for n in (1, 2, 3, 4) for e in product("AB", repeat=n)
        )
        texts = [text for text in longer if encode(text) == given["Numbers"][:count]]
    return [encode(bare(given["Text"]))], list(map(quoted, texts))


def assert_solved(kind, question):
    for part, right in zip(question.parts, globals()[kind](question.given), strict=True):
        assert bool(part.blanks) == (right is not IN_WORDS)
        if right is not IN_WORDS:
            key = [part.answer, *part.other_answers]
            assert len(key) == len(right) and all(each in right for each in key), question


@pytest.mark.parametrize("kind", BANK)
@pytest.mark.parametrize("seed", SEEDS)
def test_the_key_gives_every_right_answer_and_no_other(kind, seed):
    versions = versions_of(BANK[kind], seed, MOST_VERSIONS)
    assert len({repr(question.given) for question in versions}) == MOST_VERSIONS
    assert len({repr([part.answer for part in q.parts]) for q in versions}) == MOST_VERSIONS
    for reason, marks in (item for part in versions[0].parts for item in part.scheme.items()):
        assert marks == 1 or "each" not in reason or "one mark for each" in reason
    for question in versions:
        assert_solved(kind, question)


def top_score(given):
    return max(int(label) for label in given["Game tree"].labels.values() if label.isdecimal())


def top_count(given):
    return max(next(iter(given.values())).values())


# What shows that numbers are for practice, where it is not how many there are.
IS_FOR_PRACTICE = {
    "alpha_beta": lambda given: top_score(given) > 20,
    "minimax": lambda given: top_score(given) > 20,
    "arithmetic_coding": lambda given: len(set(given["Probability"].values())) < 3,
    "block_code": lambda given: given["Probability"]["A"].denominator > 15,
    "greater_than": lambda given: top_count(given) > 12,
    "length_limit": lambda given: top_count(given) > 24,
    "package_merge": lambda given: top_count(given) > 40,
    "ternary_code": lambda given: top_count(given) > 20,
    "unique_decoding": lambda given: len(unique_decoding(given)[1][0]["Bits"]) == 5,
}


def shape(given):
    return tuple(len(value) for value in given.values() if not isinstance(value, Fraction))


@pytest.mark.slow
@pytest.mark.parametrize("kind", BANK)
def test_practice_has_right_keys_and_numbers_of_a_sort_that_no_exam_has(kind):
    practice, exam = practice_versions(BANK[kind], 20), versions_of(BANK[kind], 1, 3)
    assert len(practice) == 20
    for question in practice:
        assert_solved(kind, question)
    sort_of = IS_FOR_PRACTICE.get(kind, shape)
    [ours], [theirs] = ({sort_of(q.given) for q in each} for each in (practice, exam))
    assert ours != theirs
