"""General claims of lectures 6 to 10: a search for a counterexample, or the one that was found."""

import bz2
from collections import Counter
from itertools import combinations, combinations_with_replacement, pairwise, product
from math import inf
from random import Random

import pytest
from on_paper import from_lecture

from huffkit import compress
from huffkit.codes.adaptive import AdaptiveTree
from huffkit.codes.ambiguity import two_readings
from huffkit.codes.blocks import bits_per_symbol
from huffkit.codes.comparison import compare_relatives
from huffkit.codes.judge import judge
from huffkit.codes.measures import entropy, kraft_sum, optimal_cost
from huffkit.codes.ngrams import parse
from huffkit.codes.prefixes import prefix_clash
from huffkit.datasets import moby_dick
from huffkit.games import tictactoe

WORDS = ["".join(word) for n in (1, 2, 3) for word in product("01", repeat=n)]


def test_the_two_tests_of_lecture_6_agree_with_the_library():
    lecture = from_lecture(6, pairwise=pairwise)
    for words in combinations(WORDS, 4):
        code = dict(enumerate(words))
        assert bool(lecture["clash_by_sorting"](words)) == bool(prefix_clash(code))
        assert ("" in lecture["dangling_suffixes"](words)) == bool(two_readings(code))


def test_the_bars_in_mcmillans_proof_add_up_to_a_power_of_the_kraft_sum():
    count = from_lecture(6, Counter=Counter, product=product)["messages_by_length"]
    for words in combinations(WORDS[:8], 3):
        messages = count(words, 4)
        assert kraft_sum(messages.elements()) == kraft_sum(map(len, words)) ** 4
        if two_readings(dict(enumerate(words))) is None:
            assert all(number <= 2**bits for bits, number in messages.items())


def test_only_the_sibling_of_new_weighs_as_much_as_its_parent():
    for text in map("".join, product("abcd", repeat=5)):
        tree = AdaptiveTree(text)
        weights, new = dict(tree.ranking()), tree.code()["NEW"]
        equal = [path for path in weights if path and weights[path] == weights[path[:-1]]]
        assert equal == [new[:-1] + "1"]
        assert list(weights)[-3:] == [new[:-1], *equal, new]  # so no node is between the two


def test_the_lectures_fgk_update_gives_the_librarys_weights():
    class Node:
        def __init__(self, name, weight, parent):
            self.name, self.weight, self.parent = name, weight, parent

    lecture = from_lecture(7, AdaptiveTree=AdaptiveTree, Node=Node)
    for text in map("".join, product("abc", repeat=5)):
        for char in set(text):
            ranked = lecture["ranked_nodes"](text)
            lecture["count_one_more"](next(n for n in ranked if n.name == char), ranked)
            wanted = lecture["ranked_nodes"](text + char)
            assert [(n.name, n.weight) for n in ranked] == [(n.name, n.weight) for n in wanted]


def test_the_bound_for_blocks_holds_and_needs_its_condition():
    for weights in combinations_with_replacement([1, 2, 7, 1000], 3):
        source = dict(enumerate(weights))
        for size in (1, 2, 3):
            assert -1e-12 <= bits_per_symbol(source, size) - entropy(source) < 1 / size
    assert bits_per_symbol({"a": 1}, 2) == entropy({"a": 1}) + 1 / 2  # not less than


def test_what_the_speakers_notes_of_lecture_7_promise():
    assert bits_per_symbol({".": 9, "!": 1}, 7) > bits_per_symbol({".": 9, "!": 1}, 6)
    rows = compare_relatives(moby_dick(1)[:300]).rows
    assert min(rows, key=lambda row: row[3])[0] == "adaptive Huffman"


@pytest.mark.parametrize("limit", [3, 4])
def test_the_lectures_package_merge_is_optimal_even_with_ties_and_zeros(limit):
    package_merge = from_lecture(8, Counter=Counter)["package_merge"]
    allowed = combinations_with_replacement(range(limit, 0, -1), 6)
    allowed = [lengths for lengths in allowed if kraft_sum(lengths) <= 1]
    for weights in combinations_with_replacement([0, 1, 2, 5, 13], 6):
        found = package_merge(dict(enumerate(weights)), limit)
        assert kraft_sum(found.values()) <= 1
        assert max(found.values()) <= limit
        least = min(sum(map(int.__mul__, weights, lengths)) for lengths in allowed)
        assert sum(weight * found[i] for i, weight in enumerate(weights)) == least


def test_an_optimal_code_may_have_a_kraft_sum_below_1():
    assert judge({"a": "0"}, {"a": 1})
    assert judge({"a": "0", "b": "100"}, {"a": 1, "b": 0})


def test_a_pair_that_is_rarer_than_chance_can_save_bits():
    text = "aaaaaaaaab" * 1000
    assert Counter(pairwise(text))["a", "a"] == 8000 < text.count("a") ** 2 / len(text)
    assert optimal_cost(Counter(text)) == 10_000
    assert optimal_cost(Counter(parse(text, ["aa"]))) == 8000


def test_conditional_entropy_is_at_most_the_entropy_and_obeys_the_chain_rule():
    conditional_entropy = from_lecture(9, entropy=entropy)["conditional_entropy"]
    draw = Random(9)
    for _ in range(200):
        following = {x: Counter(draw.choices("abc", k=draw.randint(1, 9))) for x in "abc"}
        h = conditional_entropy(following)
        assert h <= entropy(sum(following.values(), Counter())) + 1e-12
        pairs = {(x, y): n for x, counts in following.items() for y, n in counts.items()}
        contexts = {x: counts.total() for x, counts in following.items()}
        assert entropy(pairs) == pytest.approx(entropy(contexts) + h)


def test_bzip2_beats_tokens_on_one_chapter():
    chapter = moby_dick(1).encode()
    assert len(bz2.compress(chapter)) < len(compress(chapter, symbols="tokens"))


def test_what_alpha_beta_returns_bounds_the_value():
    rules = {name: getattr(tictactoe, name) for name in ("children", "score", "to_move")}
    alpha_beta = from_lecture(10, inf=inf, **rules)["alpha_beta"]
    boards = [board for board in sorted(tictactoe.positions()) if board.count("a") <= 5]
    for board in Random(10).sample(boards, 60):
        value = tictactoe.value(board)
        for alpha, beta in combinations([-inf, -2, 0, 1, 3, inf], 2):
            result = alpha_beta(board, alpha, beta)
            assert value >= result or result <= alpha
            assert value <= result or result >= beta
