"""The examples that the lectures work by hand, and the general claims that go with them."""

from collections import Counter, deque
from fractions import Fraction
from heapq import heapify, heappop, heappush
from itertools import combinations, combinations_with_replacement, count, pairwise, product
from math import log2, prod

import pytest
from on_paper import from_lecture, lecture_says

from huffkit.codes.ambiguity import two_readings
from huffkit.codes.huffman import huffman_lengths
from huffkit.codes.limited import limited_lengths
from huffkit.codes.lz77 import lz77_expand, lz77_parse
from huffkit.codes.lzw import lzw_encode, lzw_steps
from huffkit.codes.measures import cost, entropy, expected_length, optimal_cost
from huffkit.codes.nary import dummy_count, nary_huffman
from huffkit.codes.prefixes import prefix_clash
from huffkit.trees import merge_steps


def small_sources(most, weights=(1, 2, 3, 5)):
    """Every sorted list of 2 to `most` of these weights."""
    return [ws for n in range(2, most + 1) for ws in combinations_with_replacement(weights, n)]


def test_two_queues_build_the_tree_that_the_heap_builds():
    heap = {"heapify": heapify, "heappop": heappop, "heappush": heappush}
    lecture = from_lecture(2, deque=deque, count=count, **heap)
    for weights in small_sources(6, (0, 1, 2, 3, 5)):
        pairs = [(weight, symbol) for symbol, weight in enumerate(weights)]
        assert lecture["huffman_from_sorted"](pairs) == lecture["huffman"](dict(enumerate(weights)))
    merged = [step.parent.getWeight() for step in merge_steps(dict(enumerate([1, 1, 3, 4])))]
    lecture_says(2, ("1, 1, 3, 4", "none", f"1 + 1 = {merged[0]}"))
    lecture_says(2, ("3, 4", merged[0], f"2 + 3 = {merged[1]}"), (4, 5, f"4 + 5 = {merged[2]}"))


def variance(weights, lengths):
    p = [Fraction(weight, sum(weights)) for weight in weights]
    mean = sum(map(prod, zip(p, lengths, strict=True)))
    return sum(p_i * (length - mean) ** 2 for p_i, length in zip(p, lengths, strict=True))


def every_huffman_code(forest):
    """Yield the leaves for every way to break the ties. A tree is a list of (weight, depth)."""
    if len(forest) == 1:
        yield forest[0]
    totals = [sum(weight for weight, _ in tree) for tree in forest]
    for i, j in combinations(range(len(forest)), 2):
        if totals[i] + totals[j] == sum(sorted(totals)[:2]):
            parent = [(weight, depth + 1) for weight, depth in forest[i] + forest[j]]
            rest = [tree for k, tree in enumerate(forest) if k not in (i, j)]
            yield from every_huffman_code([*rest, parent])


def test_huffkits_rule_for_ties_gives_the_least_variance():
    for weights in small_sources(5):
        ours = huffman_lengths(dict(enumerate(weights)))
        codes = every_huffman_code([[(weight, 0)] for weight in weights])
        least = min(variance(*zip(*leaves, strict=True)) for leaves in codes)
        assert variance(weights, [ours[i] for i in range(len(weights))]) == least
    for lengths in ([2, 2, 2, 2], [1, 2, 3, 3]):
        lecture_says(2, (str(lengths)[1:-1], variance([2, 2, 1, 1], lengths)))


def test_the_table_of_ranges_for_three_sums():
    weights, fewest = {3: 1, 4: 3, 5: 6}, Counter()
    for low, high in [(3, 4), (4, 5), (3, 5)]:
        first = sum(weights[s] for s in range(low, high + 1))
        cuts = {s: (first, fewest[low, s], fewest[s + 1, high]) for s in range(low, high)}
        lecture_says(3, *((f"{low} to {high}", f"> {s}?", *c, sum(c)) for s, c in cuts.items()))
        fewest[low, high] = min(map(sum, cuts.values()))


def preorder(tree):
    return "•" + "".join(map(preorder, tree)) if isinstance(tree, tuple) else tree


def test_trees_and_arithmetic_in_preorder():
    cd = ("C", "D")
    for tree in (cd, (cd, "B"), ("A", (cd, "B"))):
        lecture_says(4, (str(tree).replace("'", ""), "•", *map(preorder, tree), preorder(tree)))
    lecture_says(4, f"which tree is {preorder((('A', 'B'), cd))}", "It is ((A, B), (C, D))")
    evaluate = from_lecture(4)["evaluate"]
    assert evaluate("*+123", 0) == ((1 + 2) * 3, 5)
    lecture_says(4, f"the call at index 1 returns {evaluate('*+123', 1)}")


def test_a_trees_divergence_is_at_most_its_longest_codeword():
    lengths = huffman_lengths(dict(enumerate([1, 1, 2, 4])))
    divergences = [
        sum(w / sum(ws) * log2(w / sum(ws) * 2 ** lengths[i]) for i, w in enumerate(ws) if w)
        for ws in product([0, 1, 9], repeat=4)
    ]
    assert max(divergences) == max(lengths.values())


@pytest.mark.parametrize("words", ["0 0 10 11", "0 01 011 001", "0 01 011 111", "0 10 110 111"])
def test_the_three_conditions_on_a_code(words):
    code = dict(zip("axuz", words.split(), strict=True))
    holds = [len(set(code.values())) == 4, two_readings(code) is None, prefix_clash(code) is None]
    name = {"001": " (third answer)", "111": " (fifth answer)"}.get(code["z"], "")
    name = " (first answer)" if all(holds) else name
    lecture_says(6, (", ".join(code.values()) + name, *("yes" if h else "no" for h in holds)))


def kraft_sum(lengths, arity):
    return sum(Fraction(1, arity**length) for length in lengths)


@pytest.mark.parametrize("arity", [3, 4])
def test_dummies_give_an_optimal_code_within_the_bounds_for_its_arity(arity):
    for n in range(2, 8):
        lists = combinations_with_replacement(range(4, 0, -1), n)
        allowed = [lengths for lengths in lists if kraft_sum(lengths, arity) <= 1]
        assert [u for u in range(arity - 1) if (n + u - 1) % (arity - 1) == 0] == [
            dummy_count(n, arity)
        ]
        for ws in combinations_with_replacement([1, 2, 9], n):
            weights = dict(enumerate(ws))
            code = nary_huffman(weights, arity)
            least = min(sum(map(prod, zip(ws, ls, strict=True))) for ls in allowed)
            assert cost(code, weights) == least
            assert kraft_sum(map(len, code.values()), arity) <= 1
            bound = entropy(weights) / log2(arity)
            assert bound - 1e-9 <= expected_length(code, weights) < bound + 1


def test_the_kraft_sum_of_the_code_with_four_digits():
    lengths = sorted(map(len, nary_huffman(Counter("abracadabra"), 4).values()))
    lecture_says(7, lengths, f"3/4 + 2/4^2 = {kraft_sum(lengths, 4)}")
    assert kraft_sum([*lengths, 2, 2], 4) == 1


def test_package_merge_on_three_symbols():
    weights = {"a": 1, "b": 2, "c": 4}
    lengths = limited_lengths(weights, 2)
    assert lengths == huffman_lengths(weights)
    lecture_says(8, "The weights are a 1, b 2 and c 4", [lengths[symbol] for symbol in weights])
    lecture_says(8, f"1 + 2 + 3 + 4 = {optimal_cost(weights)}")


def test_the_two_by_two_table():
    pairs = Counter(pairwise("aaaba"))
    for x in "ab":
        row = [Fraction(pairs[x, y], 4) for y in "ab"]
        lecture_says(9, (f"X = {x}", *row, sum(row)))
        lecture_says(9, "gives {} and {}".format(*(p / sum(row) for p in row)))
    lecture_says(9, rf"(3/4) \times {entropy({'a': 2, 'b': 1}):.3f}")


def test_the_entropy_of_blocks_grows_by_the_entropy_rate():
    def block_entropy(k):
        blocks = product("ab", repeat=k)
        return entropy({b: prod(9 if x == y else 1 for x, y in pairwise(b)) for b in blocks})

    for k in range(1, 8):
        lecture_says(9, f"entropy rate is only {block_entropy(k + 1) - block_entropy(k):.3f}")


def test_the_two_forms_of_lz77():
    triples = [(0, 0, "a"), (0, 0, "b"), (0, 0, "c"), (0, 0, "d"), (4, 3, "e")]
    tokens = [t for d, n, char in triples for t in ([(d, n)] if n else []) + [ord(char)]]
    text = lz77_expand(tokens)
    assert lz77_parse(text) == tokens
    lecture_says(11, f"tokens of {text.decode()}", [f"({d}, {n}, {c})" for d, n, c in triples])
    lecture_says(11, [chr(token) if isinstance(token, int) else token for token in tokens])


def test_the_lectures_lzw_is_the_librarys():
    lecture = from_lecture(11)
    for text in ("".join(letters) for n in range(9) for letters in product("ab", repeat=n)):
        numbers = lecture["lzw_numbers"](text, "ab")
        assert numbers == lzw_encode(text.encode(), b"ab")
        assert lecture["lzw_text"](numbers, "ab") == text
        assert all(number <= 1 + step for step, number in enumerate(numbers))
    steps = list(lzw_steps(b"abababa", b"ab"))
    for new, (before, step) in enumerate(pairwise(steps[:3]), start=2):
        lecture_says(11, (step.number, step.phrase.decode(), f"{before.added.decode()} is {new}"))
    lecture_says(11, f"next number is {steps[3].number}", f"phrase is {steps[3].phrase.decode()}")


def test_the_transform_with_a_row_number():
    rows = sorted(from_lecture(11)["rotations"]("banana"))
    lecture_says(11, f"{''.join(row[-1] for row in rows)} and row {rows.index('banana')}")
