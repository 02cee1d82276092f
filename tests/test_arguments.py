"""The library takes NumPy's numbers for what they are worth, and names any other slip."""

import io
import math
from fractions import Fraction

import numpy as np
import pytest

from huffkit import BinHuffmanTree, CharFreqMap, HuffkitError, HuffmanTree, HuffmanTreeNode, plots
from huffkit.codes import adaptive, blocks, canonical, measures, nary, ngrams
from huffkit.codes.contest import judge_contest
from huffkit.codes.huffman import huffman_lengths, merge_order
from huffkit.codes.limited import limited_lengths
from huffkit.codes.pairs import learn_tokens
from huffkit.codes.shannon_fano import shannon_fano
from huffkit.codes.table import Table
from huffkit.games.dice import DiceGame, Operator
from huffkit.games.questions import best_cutoff_tree, best_greater_than_tree
from huffkit.plots import dice, heat_map, relatives, widgets
from huffkit.text import decode_text
from huffkit.trees import walk

WEIGHTS = {1: 100, 2: 100, 3: 100, 4: 100, 5: 120}
TREE = HuffmanTree.fromText("aabc")
PACKER = BinHuffmanTree(TREE.getRoot())


def tree_by_hand(weights):
    nodes = [HuffmanTreeNode({symbol}, weight) for symbol, weight in weights.items()]
    return HuffmanTree.fromListOfHuffmanTreeNodes(nodes)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("kind", [np.int8, np.uint8, np.int64])
@pytest.mark.parametrize(
    "function",
    [
        HuffmanTree.fromFreqMap,
        tree_by_hand,
        huffman_lengths,
        shannon_fano,
        best_greater_than_tree,
        measures.entropy,
        measures.optimal_cost,
        lambda weights: measures.average_length(dict.fromkeys(weights, "000"), weights),
        lambda weights: list(merge_order(weights.values())),
        lambda weights: limited_lengths(weights, 3),
        lambda weights: nary.nary_huffman(weights, 3),
        lambda weights: blocks.block_weights(weights, 2),
        lambda weights: best_cutoff_tree(weights, 2),
        lambda weights: plots.draw_lengths(weights).get_title(),
    ],
)
def test_numpy_counts_give_what_ints_give(function, kind):
    counts = {symbol: kind(weight) for symbol, weight in WEIGHTS.items()}
    assert str(function(counts)) == str(function(WEIGHTS))


def test_sums_outgrow_the_type_of_the_counts():
    weights = dict(enumerate(np.full(5, 2 * 10**9, np.int32)))
    assert measures.optimal_cost(weights) == 24 * 10**9
    assert measures.entropy(weights) == pytest.approx(math.log2(5))
    assert HuffmanTree.fromFreqMap(weights).getRoot().getWeight() == 10**10


def test_numpy_numbers_do_as_settings():
    assert measures.fixed_length(np.int64(5)) == 3
    assert measures.kraft_sum(np.ceil(-np.log2([0.5, 0.3, 0.2]))) == Fraction(7, 8)
    assert nary.dummy_count(np.uint8(6), np.uint8(3)) == 1
    assert ngrams.search("abcabc", np.int64(3), np.int64(70)) == ngrams.search("abcabc", 3, 70)
    operator = DiceGame().operator()
    assert operator.simulate(np.int64(9), np.int64(1)) == operator.simulate(9, 1)


def test_tuples_of_numpy_numbers_are_saved_as_symbols(tmp_path):
    HuffmanTree.fromText(map(tuple, np.array([[1, 2], [3, 4], [3, 4]]))).persist(tmp_path / "t")
    assert HuffmanTree.load(tmp_path / "t").getFreqMap() == {(1, 2): 1, (3, 4): 2}


def test_tokens_are_learnt_from_the_bytes_of_an_array():
    data = np.arange(3000) % 3
    assert b"".join(learn_tokens(data).tokens()) == data.tobytes()


def test_bits_may_come_one_by_one():
    assert TREE.decode(list("01011")) == TREE.decode(iter("01011")) == "abc"


def test_a_contest_may_still_have_its_byte_order_mark():
    assert list(map(bool, judge_contest("\ufeff2 a 1 b 1 1 a 0 b 1"))) == [True]


def test_a_name_that_ends_in_a_slash_makes_no_file(tmp_path):
    with pytest.raises(HuffkitError, match="name of a folder"):
        TREE.persist(f"{tmp_path}/trees/")
    assert not list(tmp_path.iterdir())


SLIPS = [
    (lambda: HuffmanTreeNode(5, 1), "collection of symbols, not int"),
    (lambda: HuffmanTree(TREE), r"not a HuffmanTreeNode; a tree's getRoot\(\)"),
    (lambda: list(walk(TREE)), "the root is .* not a HuffmanTreeNode"),
    (lambda: HuffmanTree.fromText(WEIGHTS), "use fromFreqMap"),
    (lambda: HuffmanTree.fromText([[1], [2]]), "hashable.*list"),
    (lambda: HuffmanTree.fromListOfHuffmanTreeNodes(None), "list of nodes, not NoneType"),
    (lambda: HuffmanTree.mergeTwoNodes(HuffmanTreeNode(), None), "htn2 is None"),
    (lambda: HuffmanTree.mergeTwoNodes(*[HuffmanTreeNode("a", "1")] * 2), "weight of .* is '1'"),
    (lambda: HuffmanTree.displayHuffmanTree("abc"), "expected a HuffmanTree"),
    (lambda: TREE.encodeSymbol({"a"}), "hashable.*set"),
    (lambda: TREE.encodeText(None), "not NoneType"),
    (lambda: PACKER.encodeText([["a"]]), "hashable.*list"),
    (lambda: TREE.decode(101), "string of 0 and 1, not int"),
    (lambda: PACKER.decode(b"\0", 9), "1 byte cannot end in 9"),
    (lambda: PACKER.encodeTextToFile("a", None), "path of a file, not NoneType"),
    (lambda: PACKER.persist(io.BytesIO()), "path of a file, not BytesIO"),
    (lambda: PACKER.persist(""), "'' cannot be the name of a file"),
    (lambda: CharFreqMap.computeCharFreqMap("a\0b"), "cannot be the name of a file"),
    (lambda: decode_text(b"a", encoding=8), "no text encoding called 8"),
    (lambda: measures.cost(TREE, WEIGHTS), "codewords, not HuffmanTree"),
    (lambda: measures.cost(huffman_lengths(WEIGHTS), WEIGHTS), "of type int"),
    (lambda: measures.entropy({1: 1e308, 2: 1e308}), "more than a float can hold"),
    (lambda: measures.kraft_sum({1: 2, 2: 2, 3: 1}), "not a dict"),
    (lambda: measures.kraft_sum(["0", "10", "11"]), "a length must be .* not '0'"),
    (lambda: measures.kraft_sum([1.5]), "not 1.5"),
    (lambda: measures.fixed_length(-3), "0 or more, not -3"),
    (lambda: canonical.canonical_code({"a": 10**9}), "from 1 to 10,000"),
    (lambda: canonical.canonical_decode(None, {"a": 1}), "string of 0 and 1"),
    (lambda: adaptive.adaptive_encode(None), "not NoneType"),
    (lambda: adaptive.adaptive_decode(b"0"), "at index 0, not 48"),
    (lambda: adaptive.AdaptiveTree("ab").decode("0x", 1), "at index 1, not 'x'"),
    (lambda: adaptive.AdaptiveTree().decode("0110x001"), "at index 4, not 'x'"),
    (lambda: judge_contest(b"1 a 1 0"), "not bytes"),
    (lambda: ngrams.search("abc", max_k="3"), "max_k must be a whole number"),
    (lambda: ngrams.parse(None, ["ab"]), "not NoneType"),
    (lambda: learn_tokens([1, 2]), "expected bytes, not list"),
    (lambda: Table(["a"], [[1, 2]]), "does not fit the header"),
    (lambda: Operator(DiceGame(), WEIGHTS), "a HuffmanTree, not dict"),
    (lambda: DiceGame().operator().new_round(3), "random.Random, not int"),
    (lambda: plots.draw_tree(TREE, "A title"), "Axes to draw on, not str"),
    (lambda: plots.draw_merges(WEIGHTS, "A title"), "Axes to draw on, not str"),
    (lambda: plots.draw_lengths(WEIGHTS, "A title"), "Axes to draw on, not str"),
    (lambda: plots.draw_tree(TREE, title=5), "a string .* not int"),
    (lambda: plots.draw_tree(TREE, highlight=["a"]), "hashable"),
    (lambda: plots.draw_tree(TREE, max_leaves="all"), "max_leaves must be a whole number"),
    (lambda: plots.draw_forest(TREE), "list of nodes, not HuffmanTree"),
    (lambda: plots.show(TREE, "A tree"), "Axes or a Figure, not HuffmanTree"),
    (lambda: dice.draw_profits(DiceGame()), r"game.operator\(\) gives, not DiceGame"),
    (lambda: dice.draw_sums(WEIGHTS), "a DiceGame, not dict"),
    (lambda: heat_map.draw_heat_map("abc"), "ngrams.search returns, not str"),
    (lambda: relatives.draw_adaptive(None), "a string, not NoneType"),
    (lambda: widgets.decode_stepper(5), "a string, not int"),
    (lambda: widgets.merge_stepper([4, 3]), "a dict of weights, not list"),
]


@pytest.mark.parametrize(("slip", "message"), SLIPS, ids=[message for _, message in SLIPS])
def test_a_slip_is_named(slip, message):
    with pytest.raises(HuffkitError, match=message):
        slip()
