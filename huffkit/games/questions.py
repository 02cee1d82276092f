"""Trees of yes/no questions that find a whole number.

Each internal node asks "is it one of the numbers on my right?", so no is 0, yes is 1, and the
answers that lead to a number are its codeword.
"""

from collections import defaultdict
from collections.abc import Callable
from itertools import accumulate, groupby
from numbers import Integral
from random import Random

from huffkit.codes.arguments import checked_weights, checked_whole, require_instance
from huffkit.codes.measures import optimal_cost
from huffkit.codes.vocabulary import Weight, Weights
from huffkit.errors import HuffkitError
from huffkit.text import listed
from huffkit.trees import HuffmanTree, HuffmanTreeNode, walk
from huffkit.trees.building import join, leaves_of
from huffkit.trees.node import branches

__all__ = [
    "best_cutoff_tree",
    "best_greater_than_tree",
    "binary_search_tree",
    "question",
    "shuffled",
]

MOST_NUMBERS = 1000  # the searches for a best tree take time that grows as the square of this


def question(node: HuffmanTreeNode) -> str:
    """Return the question to ask at an internal node. The answer yes leads to the right child.

    >>> question(binary_search_tree({1: 1, 2: 1, 3: 1, 4: 1}).getRoot())
    'Is it greater than 2?'
    >>> question(HuffmanTree.fromFreqMap({1: 1, 2: 2, 3: 1}).getRoot())
    'Is it 1 or 3?'
    """
    if len(branches(node)) != 2:
        raise HuffkitError(f"there is nothing to ask at {node}: it does not have two children")
    no, yes = (child.getSymbols() for child in branches(node).values())
    if min(yes) > max(no):
        return f"Is it greater than {max(no)}?"
    return f"Is it {in_words(yes)}?"


def in_words(numbers: set[int]) -> str:
    """Write a set of whole numbers as a person would say it.

    >>> in_words({3, 4, 5, 6, 9, 10, 12})
    '3 to 6, 9, 10 or 12'
    """
    words: list[str] = []
    # In a run of consecutive numbers, number minus index stays the same.
    for _, pairs in groupby(enumerate(sorted(numbers)), key=lambda pair: pair[1] - pair[0]):
        run = [str(number) for _, number in pairs]
        words += [f"{run[0]} to {run[-1]}"] if len(run) > 2 else run
    return listed(words, "or")


def binary_search_tree(weights: Weights) -> HuffmanTree:
    """Build the tree of binary search, which halves the remaining numbers and ignores weights."""
    return _greater_than_tree(_leaves_in_order(weights), lambda low, high: (low + high) // 2)


def best_greater_than_tree(weights: Weights) -> HuffmanTree:
    """Build the cheapest tree that asks only "greater than?", by dynamic programming.

    This is an optimal alphabetic tree. A run is a range of consecutive leaves.

    1. A run of one number costs nothing.
    2. A longer run costs its weight, for one question, plus its cheapest split into two runs.
    3. Work from short runs to long. Knuth showed that a run's best split lies between those of
       the two runs that are one number shorter, so only those places need trying.

    >>> best_greater_than_tree({1: 1, 2: 1, 3: 5}).encodeSymbol(3)
    '1'
    """
    leaves = _leaves_in_order(weights)
    before = [0, *accumulate(leaf.getWeight() for leaf in leaves)]
    # costs[low][high] is the least cost of the run leaves[low:high], and splits[low][high] is
    # the index at which its best first question divides it. before[i] is the weight of leaves[:i].
    costs: list[dict[int, Weight]] = [{low + 1: 0} for low in range(len(leaves))]
    splits = [{low + 1: low + 1} for low in range(len(leaves))]
    for size in range(2, len(leaves) + 1):
        for low, high in enumerate(range(size, len(leaves) + 1)):
            first, last = sorted([splits[low][high - 1], min(splits[low + 1][high], high - 1)])
            tries = ((costs[low][at] + costs[at][high], at) for at in range(first, last + 1))
            below, splits[low][high] = min(tries)
            costs[low][high] = before[high] - before[low] + below
    return _greater_than_tree(leaves, lambda low, high: splits[low][high])


def best_cutoff_tree(weights: Weights, cutoff: int) -> HuffmanTree:
    """Build the cheapest tree for an operator who gives up after `cutoff` questions.

    No number then costs more than `cutoff`, however deep it lies. So the operator can abandon any
    set of numbers at that cost each, and they can all share one branch.

    1. Abandon the k lightest numbers, and put one leaf of weight 0 in their place.
    2. Build the Huffman tree of what is left, and attach the k numbers below that leaf.
    3. Try every k, from none to all, and keep the cheapest.

    No tree is cheaper. Suppose that a tree spends all `cutoff` questions on k numbers. Exchanging
    them for the k lightest adds no cost, and Huffman's tree does at least as well on the rest.

    >>> weights = {1: 5, 2: 3, 3: 3, 4: 3}
    >>> best_cutoff_tree(weights, cutoff=2).encodeSymbol(1)
    '1'
    """
    cutoff = checked_whole("the cut-off", cutoff)
    weights = checked_weights(weights)
    leaves = sorted(_leaves_in_order(weights), key=HuffmanTreeNode.getWeight)
    sizes = [leaf.getWeight() for leaf in leaves]

    def cost_of_abandoning(k: int) -> Weight:
        kept = [0, *sizes[k:]] if k else sizes
        return cutoff * sum(sizes[:k]) + optimal_cost(dict(enumerate(kept)))

    k = min(range(len(leaves) + 1), key=cost_of_abandoning)
    if k == 0:
        return HuffmanTree.fromListOfHuffmanTreeNodes(leaves)
    abandoned = HuffmanTree.fromListOfHuffmanTreeNodes(leaves[:k]).getRoot()
    assert abandoned is not None
    abandoned.setWeight(0)
    return _reweighed(HuffmanTree.fromListOfHuffmanTreeNodes([abandoned, *leaves[k:]]), weights)


def shuffled(tree: HuffmanTree, rng: Random) -> HuffmanTree:
    """Return a random tree with other questions and the same cost, with or without a cut-off.

    Cost depends only on how deep each weight lies. So numbers of equal weight may trade places,
    and the nodes of each level may pair up in any way, from the bottom level to the top.
    """
    require_instance(rng, Random, "a random.Random")
    depths: dict[Weight, list[int]] = defaultdict(list)
    for path, node in walk(tree.getRoot()):
        if node.isLeaf():
            depths[node.getWeight()].append(len(path))
    leaves = _leaves_in_order(tree.getFreqMap())
    levels: dict[int, list[HuffmanTreeNode]] = defaultdict(list)
    for leaf in rng.sample(leaves, len(leaves)):
        levels[depths[leaf.getWeight()].pop()].append(leaf)
    for depth in range(max(levels), 0, -1):
        rng.shuffle(nodes := levels[depth])
        for pair in zip(nodes[::2], nodes[1::2], strict=True):
            more, fewer = sorted(pair, key=lambda node: -len(node.getSymbols()))
            levels[depth - 1].append(join(more, fewer))  # the question lists the smaller set
    return HuffmanTree(levels[0][0])


def _leaves_in_order(weights: Weights) -> list[HuffmanTreeNode]:
    """Make a leaf for each number, from lowest to highest. Refuse other kinds of symbol."""
    weights = checked_weights(weights)
    if not 1 <= len(weights) <= MOST_NUMBERS:
        raise HuffkitError(f"there must be 1 to {MOST_NUMBERS:,} numbers, not {len(weights):,}")
    for number in weights:
        if not isinstance(number, Integral):
            raise HuffkitError(f"the questions are about whole numbers, and {number!r} is not one")
    return leaves_of(dict(sorted(weights.items())))


def _greater_than_tree(
    leaves: list[HuffmanTreeNode], split: Callable[[int, int], int]
) -> HuffmanTree:
    """Build the tree in which each run leaves[low:high] is divided at `split(low, high)`.

    It lists the runs from the top down, and then joins them from the bottom up.
    """
    runs = [(0, len(leaves))]
    for low, high in runs:  # the list grows as it is read
        if high - low > 1:
            runs += [(low, split(low, high)), (split(low, high), high)]
    nodes = {(place, place + 1): leaf for place, leaf in enumerate(leaves)}
    for low, high in reversed(runs):
        if high - low > 1:
            nodes[low, high] = join(nodes[low, split(low, high)], nodes[split(low, high), high])
    return HuffmanTree(nodes[runs[0]])


def _reweighed(tree: HuffmanTree, weights: Weights) -> HuffmanTree:
    """Give every node the true weight of the numbers below it."""
    for _, node in walk(tree.getRoot()):
        node.setWeight(sum(weights[number] for number in node.getSymbols()))
    return tree
