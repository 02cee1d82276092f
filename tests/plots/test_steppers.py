"""Each stepper shows what the library's own algorithm, or the lecture's code, finds."""

import re
from collections import Counter
from fractions import Fraction
from itertools import pairwise, permutations
from random import Random

import pytest
from bs4 import BeautifulSoup
from on_paper import from_lecture

from huffkit import BinHuffmanTree, HuffkitError, HuffmanTree
from huffkit.codes.adaptive import AdaptiveTree, adaptive_encode
from huffkit.codes.ambiguity import two_readings
from huffkit.codes.arithmetic import interval, interval_codeword
from huffkit.codes.canonical import canonical_code
from huffkit.codes.huffman import huffman_lengths
from huffkit.codes.limited import limited_lengths
from huffkit.codes.lz77 import lz77_parse
from huffkit.codes.lzw import lzw_encode
from huffkit.codes.measures import expected_length, kraft_sum
from huffkit.games import minimax, tictactoe
from huffkit.plots.widgets import (
    adaptive,
    inputs,
    intervals,
    judging,
    lengths,
    merging,
    packing,
    phrases,
    pruning,
)


def texts(longest):
    rng = Random(1)
    drawn = ("".join(rng.choices("abcde", [9, 5, 3, 2, 1], k=longest)) for _ in range(8))
    return ["ab", "aaaaaaab", *drawn]


def codes():
    rng = Random(2)
    for _ in range(60):
        words = ("".join(rng.choices("01", k=rng.randint(1, 4))) for _ in range(4))
        yield dict(zip("abcd", words, strict=True))


def row(step, name):
    return [cell.text for cell in step.drawing.rows[name]]


def table(step):
    body = BeautifulSoup(step.side, "html.parser").tbody
    return [[cell.text for cell in line] for line in body]


def leaves(step):
    nodes = step.drawing.graph.nodes
    return {nodes[path]["label"]: path for path in nodes if "note" in nodes[path]}


@pytest.mark.parametrize(
    ("typed", "weights"),
    [
        ("a:45 b:13", {"a": 45, "b": 13}),
        (" a: 45,b: .5; the:1/3 ", {"a": 45, "b": 0.5, "the": Fraction(1, 3)}),
        ("␣:2 ::1 ,:3", {" ": 2, ":": 1, ",": 3}),
        ("at 1:1", Counter("at 1:1")),
    ],
)
def test_typed_weights(typed, weights):
    assert inputs.read_weights(typed, most=9) == weights
    assert inputs.read_weights(inputs.typed(weights), most=9) == weights


@pytest.mark.parametrize(
    ("steps", "complaint"),
    [
        (merging._merges("a:4 b:3 c:x"), "“c:x” is not a symbol and a number"),
        (merging._merges("a:4 a:3"), "a is there twice"),
        (merging._merges("a:4 b:-3"), "zero or more"),
        (merging._merges("a:4 b:1/0"), "divides by zero"),
        (merging._merges("a:0 b:0"), "more than 0"),
        (judging._codewords("a:0 b:12", ""), "“b:12” is not a symbol and its codeword"),
        (judging._codewords("a:0 b:1", "abc"), "c has a weight, but no codeword"),
        (judging._suffixes({"a": "", "b": "1"}), "not a string of 0 and 1"),
        (lengths._counting("a:1 b:1 c:1"), "Kraft sum is 3/2"),
        (lengths._counting("a:1 b:1.5"), "a length must be a whole number"),
        (lengths._packages("abcde", "2"), "limit for 5 symbols must be a whole number from 3"),
        (phrases._matches("abc", "²", 3), "the window must be a whole number"),
        (intervals._narrowing("abc", "a:1 b:1"), "c needs a weight above 0"),
        (intervals._narrowing("b" * 12, "a:9999 b:1"), "too narrow"),
        (pruning._trace("[[1], []]"), "no list empty"),
        (pruning._trace("[1, true]"), "lists of numbers"),
        (pruning._trace("[" * 100 + "1" + "]" * 100), "100 lists"),
    ],
)
def test_a_bad_input_is_named(steps, complaint):
    with pytest.raises(HuffkitError, match=complaint):
        list(steps)


def test_merges_of_a_textbooks_weights():
    *_, last = merging._merges("a:45 b:13 c:12 d:16 e:9 f:5")
    code = HuffmanTree.fromFreqMap(
        {"a": 45, "b": 13, "c": 12, "d": 16, "e": 9, "f": 5}
    ).getCodeTable()
    assert {symbol: bits for symbol, _, bits in table(last)} == code
    assert "224 bits in all" in last.sentence


def test_symbols_that_look_alike_are_told_apart():
    first = next(merging._merges({1: 0.1, "1": 0.2}))
    assert table(first) == [["1", "0.1", "…"], ["'1'", "0.2", "…"]]


def test_a_code_and_its_measures():
    weights = {"a": 5, "b": 2, "c": 1, "d": 1}
    for code in codes():
        *steps, last = judging._codewords(inputs.typed(code), weights)
        has_clash = any(b.startswith(a) for a, b in permutations(code.values(), 2))
        assert last.sentence.startswith("Not prefix-free" if has_clash else "Prefix-free")
        assert any("It clashes" in step.sentence for step in steps) == has_clash
        assert f"Kraft sum is {kraft_sum(map(len, code.values()))}" in last.sentence
        assert f"length is {expected_length(code, weights):.3f}" in last.sentence


def test_dangling_suffixes():
    by_the_lecture, verdicts = from_lecture(6)["dangling_suffixes"], set()
    for code in codes():
        *_, last = judging._suffixes(code)
        found = {s for name in list(last.drawing.rows)[1:] for s in row(last, name)}
        verdicts.add(is_unique := two_readings(code) is None)
        assert ("not uniquely" not in last.sentence) == ("empty" not in found) == is_unique
        if is_unique:
            assert sorted(found) == by_the_lecture(code.values())
    assert verdicts == {True, False}


def test_bytes_and_padding():
    for text in ["a", "ab" * 4, *texts(20)]:
        *_, last = packing._packing(text, "")
        data, _, padding = BinHuffmanTree.fromText(text).encodeText(text)
        assert row(last, "bytes") == list(map(str, data))
        assert "".join(row(last, "bits")) == HuffmanTree.fromText(text).encodeText(text) + (
            "0" * padding
        )


@pytest.mark.parametrize(
    ("other", "said"),
    [
        ("abbcccc", "needs 11 bits, and the text's own 8."),
        ("bbbc", "needs 11 bits, and the text's own 8. It lacks a, so 1 was added to every count."),
    ],
)
def test_the_cost_under_another_tree(other, said):
    *_, last = packing._packing("aaaabc", other)
    assert last.sentence.endswith(said)


def test_adaptive_coding():
    for text in texts(8):
        *_, last = adaptive._updates(text)
        assert "".join(bits for _, bits in table(last)) == adaptive_encode(text)
        assert leaves(last) == AdaptiveTree(text).code()
    *_, swap, _ = adaptive._updates("abracadab")
    lit = {node["label"] for node in swap.drawing.graph.nodes.values() if node.get("lit")}
    assert "b swaps with r" in swap.sentence and lit == {"b", "r"}


def test_canonical_codewords():
    for text in texts(20):
        *_, last = lengths._counting(text)
        assert leaves(last) == canonical_code(huffman_lengths(Counter(text)))
    _, second, _ = lengths._counting({"x": 1, "y": 3})
    assert second.sentence == "Add 1 to 0 to get 1, and append 2 zeros: y gets 100."


def test_package_merge():
    rng = Random(3)
    for _ in range(25):
        weights = {s: rng.randint(0, 4) ** 3 + 1 for s in "abcdefgh"[: rng.randint(2, 8)]}
        *_, last = lengths._packages(weights, limit := rng.randint(3, 5))
        assert {s: int(length) for s, length in table(last)} == limited_lengths(weights, limit)


def test_pair_merging():
    merge_commonest = from_lecture(9, Counter=Counter, pairwise=pairwise)["merge_commonest"]
    for text in ["a", *texts(30)]:
        *parses, _ = (row(step, "text") for step in phrases._pair_merges(text))
        assert all(merge_commonest(a) == b for a, b in pairwise(parses[::2]))
        assert max(Counter(pairwise(parses[-1])).values(), default=0) < 2


@pytest.mark.parametrize(("window", "least"), [(4, 1), (16, 3)])
def test_lz77(window, least):
    for text in texts(30):
        *steps, last = phrases._matches(text, window, least)
        tokens = lz77_parse(text.encode(), window, least)
        assert row(last, "sent") == [chr(t) if type(t) is int else str(tuple(t)) for t in tokens]
        assert all(sum(c.look == "leaf" for c in s.drawing.rows["text"]) <= window for s in steps)


def test_lzw():
    for text in texts(30):
        *_, last = phrases._phrases(text)
        sent = list(map(int, row(last, "sent")))
        assert sent == lzw_encode(text.encode(), bytes(sorted(set(text.encode()))))
        assert "".join(row(last, "dictionary")[number] for number in sent) == text


def test_the_interval():
    *_, narrowest, last = intervals._narrowing("bac", "a:0.5 b:0.3 c:0.2")
    assert narrowest.sentence.endswith("1/5 of the interval: [0.62, 0.65).")
    assert "the codeword is 101000:" in last.sentence
    for text in texts(10):
        *_, last = intervals._narrowing(text, "")
        assert f"is {interval_codeword(*interval(text, Counter(sorted(text))))}:" in last.sentence


def test_alpha_beta_visits_what_the_search_of_tic_tac_toe_visits():
    def as_lists(board):
        return list(map(as_lists, tictactoe.children(board).values())) or tictactoe.score(board)

    for board in ("XO..O.OXX", "XOOO.X..X", "XOXO.X.O.", "XX.OO.XO."):
        *_, last = pruning._trace(as_lists(board))
        found = minimax.search(board, alpha_beta=True)
        looks = [look for _, look in last.drawing.graph.nodes(data="look")]
        assert len(looks) - looks.count("faint") == found.visited
        assert f"The value is {found.value}." in last.sentence


def test_alpha_beta_gives_the_lectures_trace():
    said = " ".join(step.sentence for step in pruning._trace(pruning.EXAMPLE))
    assert re.findall(r"(\w) returns (\d)", said) == list(zip("DEBFCA", "585445", strict=True))
    assert "E now has α = 8 and β = 5. A cutoff: α ≥ β, so E skips 1 move." in said
    assert said.endswith("The search skipped 3 of 8 leaves.")
