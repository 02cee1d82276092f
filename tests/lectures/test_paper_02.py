from on_paper import question_says, solution_says

from huffkit import HuffmanTree
from huffkit.codes.huffman import huffman_lengths
from huffkit.codes.measures import cost, entropy, expected_length, fixed_length, optimal_cost
from huffkit.trees import merge_steps

WEIGHTS = {"A": 8, "B": 7, "C": 6, "D": 3, "E": 2}
CODE = HuffmanTree.fromFreqMap(WEIGHTS).getCodeTable()


def test_1_a_tree_by_hand():
    question_says("2.1", [f"{symbol} {weight}" for symbol, weight in WEIGHTS.items()])
    merges = ["{} + {} = {}".format(*(n.getWeight() for n in s)) for s in merge_steps(WEIGHTS)]
    codewords = [f"{symbol} {CODE[symbol]}" for symbol in WEIGHTS]
    solution_says("2.1", merges, codewords, f"= {cost(CODE, WEIGHTS)}")


def test_2_redundancy():
    question_says("2.2", [f"{symbol} {weight}" for symbol, weight in WEIGHTS.items()])
    L, H = expected_length(CODE, WEIGHTS), entropy(WEIGHTS)
    fixed = fixed_length(len(WEIGHTS)) * sum(WEIGHTS.values())
    solution_says("2.2", f"{L:.3f}", f"H = {H:.3f}", f"redundancy is {L - H:.3f}")
    solution_says("2.2", f"{fixed} bits in all", f"saves {fixed - cost(CODE, WEIGHTS)} bits")


def test_3_equal_weights_with_different_lengths():
    solution_says("2.3", sorted(huffman_lengths(dict.fromkeys("abc", 1)).values()))


def test_4_sorting_once_is_not_enough():
    weights = dict.fromkeys("abcd", 1)
    root, *leaves = HuffmanTree.freqMapToListOfHuffmanTreeNodes(weights)
    for leaf in leaves:
        root = HuffmanTree.mergeTwoNodes(root, leaf)
    code = HuffmanTree(root).getCodeTable()
    solution_says("2.4", [len(code[symbol]) for symbol in weights], f"costs {cost(code, weights)}")
    solution_says("2.4", list(huffman_lengths(weights).values()), f"costs {optimal_cost(weights)}")
    merged = [step.parent.getWeight() for step in merge_steps(weights)]
    solution_says("2.4", merged[:2], f"The merged weights are {', '.join(map(str, merged))}")


def test_5_the_lightest_tree_of_each_depth():
    """A chain of merges with Fibonacci weights is a Huffman tree, and meets the bound exactly."""
    weights, totals = [1, 1], [1, 2]
    while len(weights) <= 10:
        weights.append(totals[-2])
        totals.append(sum(weights))
        assert optimal_cost(dict(enumerate(weights))) == sum(totals[1:])
    solution_says("2.5", totals, f"at least {totals[10]}")
    deepest = max(depth for depth, total in enumerate(totals) if total <= 100)
    question_says("2.5", "100 symbols", f"more than {deepest} bits")
