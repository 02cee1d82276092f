"""The checks of assignment 2, in which the student writes the class HuffmanTree.

The coding parts get trees that the checks build, so they do not depend on the student's way of
building one, nor on any tie rule. Those trees are made of the student's own HuffmanTreeNode if
there is one, because a CS 3430 submission may have added methods to its copy.
"""

import sys
from collections.abc import Iterator
from random import Random
from typing import Any

from huffkit.codes.huffman import merge_order
from huffkit.codes.judge import judge
from huffkit.codes.vocabulary import Bits, Code, Weights
from huffkit.course import (
    Answer,
    Assignment,
    Hint,
    by_hand,
    defined,
    expect,
    picture_tree,
    require,
    require_type,
)
from huffkit.course.draws import (
    code_and_text,
    encoded,
    in_codewords,
    in_merges,
    some_code,
    some_weights,
    untied_weights,
)
from huffkit.course.values import same, shown
from huffkit.trees import BinHuffmanTree, HuffmanTree, HuffmanTreeNode, building, walk
from huffkit.trees.node import branches

assignment = Assignment("huffman_trees")

# Trees for the student's methods to work on


def new_node(symbols: Any, weight: Any) -> Any:
    """A node of the student's own HuffmanTreeNode class if that works, or else of huffkit's."""
    home = sys.modules.get(defined("HuffmanTree").__module__)
    kind = defined("HuffmanTreeNode", getattr(home, "HuffmanTreeNode", None))
    kind = getattr(kind, "HuffmanTreeNode", kind)  # after `import HuffmanTreeNode`, a module
    try:
        return kind(symbols=set(symbols), weight=weight)
    except Exception:  # they have none, or none that works
        return HuffmanTreeNode(symbols, weight)


def parent_of(left: Any, right: Any) -> Any:
    """The library's parent of two nodes, as a node of the student's class."""
    parent = new_node(*contents(building.join(left, right)))
    parent.setLeftChild(left)
    parent.setRightChild(right)
    return parent


def leaves(weights: Weights) -> list[Any]:
    """A leaf for each symbol, in the order of the dict."""
    return [new_node([symbol], weight) for symbol, weight in weights.items()]


def huffman_root(weights: Weights) -> Any:
    """The root of a Huffman tree for these weights."""
    nodes = leaves(weights)
    for left, right in merge_order(weights.values()):
        nodes.append(parent_of(nodes[left], nodes[right]))
    return nodes[-1]


def library_root(weights: Weights) -> Any:
    """The root of huffkit's own tree for these weights, to draw beside the student's."""
    return HuffmanTree.fromFreqMap(weights).getRoot()


def root_of_code(code: Code) -> Any:
    """The tree of a complete code. Siblings weigh about the same, and either may be the heavier."""
    depth, extra = max(map(len, code.values())), {min(code): 2, max(code): 1}
    nodes = {
        bits: new_node([symbol], 10 * 2 ** (depth - len(bits)) + extra.get(symbol, 0))
        for symbol, bits in code.items()
    }
    while "" not in nodes:
        path = max(nodes, key=len)[:-1]
        nodes[path] = parent_of(nodes.pop(path + "0"), nodes.pop(path + "1"))
    return nodes[""]


def is_node(thing: Any) -> bool:
    """Is this a node, of huffkit's class or of the student's?"""
    return hasattr(thing, "getSymbols") and not isinstance(thing, type)


def contents(node: Any) -> tuple[Any, Any]:
    return node.getSymbols(), node.getWeight()


def contents_by_path(root: Any) -> dict[Bits, tuple[Any, Any]]:
    """Each node's symbols and weight, under its path. Equal trees give equal dicts."""
    return {path: contents(node) for path, node in walk(root)}


# What students are given if a course drops a part and has no master. No stand-in stores a root,
# and that of mergeTwoNodes works only inside a check.
IF_DROPPED = {
    "getRoot": """\
@in_parts
class HuffmanTree:
    def __init__(self, root=None):
        self.root = root

    def getRoot(self):
        return self.root""",
    "mergeTwoNodes": """\
import huffkit


@in_parts
class HuffmanTree:
    mergeTwoNodes = staticmethod(huffkit.HuffmanTree.mergeTwoNodes)""",
}


def stored_root(tree: Any) -> Any:
    """The first node among the tree's attributes. It stands in for the student's `getRoot`."""
    return next(filter(is_node, vars(tree).values()), None)


ABC = {"a": "0", "b": "10", "c": "11"}
ABCDE = {"a": "1", "b": "001", "c": "011", "d": "000", "e": "010"}

# getRoot

root_part = assignment.part(
    "getRoot",
    10,
    answer="HuffmanTree.getRoot",
    forbidden=[HuffmanTree.__init__, HuffmanTree.getRoot],
)


@root_part.check(
    "`__init__` stores its argument `root` in an attribute of `self`, and getRoot returns that "
    "same attribute.",
    edges=[{"a": 1, "b": 2}],
    draw=some_weights,
)
def keeps_its_root(HuffmanTree: Answer, weights: Weights) -> None:
    root = huffman_root(weights)
    got = HuffmanTree(root).getRoot()
    require(
        is_node(got) and contents_by_path(got) == contents_by_path(root),
        f"the root it was given, {shown(root)}",
    )


@root_part.check(
    "each tree keeps its own root, in an attribute of `self` and not of the class. If no root is "
    "given, the root is None.",
    edges=[{"a": 1, "b": 2}],
    draw=some_weights,
)
def trees_are_separate(HuffmanTree: Answer, weights: Weights) -> None:
    root = huffman_root(weights)
    full, empty = HuffmanTree(root=root), HuffmanTree()
    require(empty.getRoot() is None, "None, from a tree made by HuffmanTree()")
    got = full.getRoot()
    require(
        is_node(got) and contents_by_path(got) == contents_by_path(root),
        f"{shown(root)}, from the earlier tree",
    )


# mergeTwoNodes

merge_part = assignment.part(
    "mergeTwoNodes",
    15,
    answer="HuffmanTree.mergeTwoNodes",
    forbidden=[HuffmanTree.mergeTwoNodes, building.join],
)


SUBTREES = [({"a": 1}, {"b": 2}), ({"a": 3, "b": 4}, {"c": 1, "d": 2})]


def two_subtrees(rng: Random) -> tuple[Weights, Weights]:
    """The weights of two trees that have no symbol in common."""
    weights = list(some_weights(rng, most=6).items())
    cut = rng.randint(1, len(weights) - 1)
    return dict(weights[:cut]), dict(weights[cut:])


def merged(HuffmanTree: Answer, left: Weights, right: Weights) -> Any:
    """The student's parent of the two trees with these weights."""
    parent = HuffmanTree.mergeTwoNodes(huffman_root(left), huffman_root(right))
    require_type(is_node(parent), "a HuffmanTreeNode")
    picture_tree(parent, right=lambda: building.join(library_root(left), library_root(right)))
    return parent


@merge_part.check(
    "the parent's symbols are one set with the symbols of both nodes. `a | b` is the union of the "
    "sets a and b.",
    edges=SUBTREES,
    draw=two_subtrees,
)
def unites_symbols(HuffmanTree: Answer, left_weights: Weights, right_weights: Weights) -> None:
    parent = merged(HuffmanTree, left_weights, right_weights)
    expect(parent.getSymbols(), {*left_weights, *right_weights}, "its set of symbols", at=[parent])


@merge_part.check(
    "the parent's weight is the sum of the weights of the two nodes.",
    edges=SUBTREES,
    draw=two_subtrees,
)
def adds_weights(HuffmanTree: Answer, left_weights: Weights, right_weights: Weights) -> None:
    parent = merged(HuffmanTree, left_weights, right_weights)
    expect(
        parent.getWeight(),
        sum({**left_weights, **right_weights}.values()),
        "its weight",
        at=[parent],
    )


@merge_part.check(
    "make one node the left child and the other the right child, with setLeftChild and "
    "setRightChild. Do not change either node: `a | b` makes a new set, but `a |= b` and "
    "`a.update(b)` change a.",
    edges=SUBTREES,
    draw=two_subtrees,
)
def keeps_both_children(HuffmanTree: Answer, left_weights: Weights, right_weights: Weights) -> None:
    parent = merged(HuffmanTree, left_weights, right_weights)
    children = list(branches(parent).values())
    wanted = [
        contents_by_path(huffman_root(left_weights)),
        contents_by_path(huffman_root(right_weights)),
    ]
    require(
        all(map(is_node, children))
        and list(map(contents_by_path, children)) in (wanted, wanted[::-1]),
        "its children to be the two nodes, unchanged",
        f"its children are {shown(children)}",
        at=children or [parent],
    )


# fromListOfHuffmanTreeNodes

build_part = assignment.part(
    "fromListOfHuffmanTreeNodes",
    25,
    answer="HuffmanTree.fromListOfHuffmanTreeNodes",
    forbidden=[HuffmanTree.fromListOfHuffmanTreeNodes, building.grow, merge_order],
    stand_ins={
        "HuffmanTree.getRoot": stored_root,
        "HuffmanTree.mergeTwoNodes": staticmethod(parent_of),
    },
)


def built_root(HuffmanTree: Answer, weights: Weights) -> Any:
    """The root of the student's tree for these weights. Fails unless it has the right leaves."""
    tree = HuffmanTree.fromListOfHuffmanTreeNodes(leaves(weights))
    wrap_it = "return a tree, not a node: HuffmanTree(the last node)." if is_node(tree) else ""
    require_type(hasattr(tree, "getRoot"), "a HuffmanTree", hint=wrap_it)
    root = tree.getRoot()
    require(
        is_node(root),
        "a tree with a node as its root",
        f"its root is {shown(root)}",
        hint="give HuffmanTree(...) the last node itself, not a list or a tuple that holds it. "
        "If there is only one leaf, that leaf is the root.",
    )
    picture_tree(root, right=lambda: library_root(weights))
    found = [shown(node) for _, node in walk(root) if node.isLeaf()]
    require(
        sorted(found) == sorted(map(shown, leaves(weights))),
        "each node of the list to be a leaf, exactly once",
        f"its leaves are {', '.join(found)}",
        hint="each merge removes exactly two different nodes from the forest, even if weights are "
        "equal, and adds a parent that has them as its children. Go on until one node is left.",
    )
    return root


def require_optimal(root: Any, weights: Weights) -> None:
    """Fail unless the tree's code has the least possible cost."""
    code = HuffmanTree(root).getCodeTable()
    verdict = judge(code, weights)

    def lines() -> Iterator[str]:
        yield from in_merges(weights.values())
        merges = [sorted(n.getWeight() for n in branches(node).values()) for _, node in walk(root)]
        yield f"your tree merges {shown(sorted(filter(None, merges), key=sum))}"

    by_hand(lines)
    require(verdict, "an optimal code", f"its code is {shown(code)}: {verdict}")


def tied_weights(rng: Random) -> Weights:
    return some_weights(rng, fewest=3, heaviest=3)


def probabilities(rng: Random) -> Weights:
    counts = untied_weights(rng)
    return {symbol: round(count / sum(counts.values()), 4) for symbol, count in counts.items()}


def many_weights(rng: Random) -> Weights:
    return some_weights(rng, fewest=20, most=30, heaviest=19)


@build_part.check(
    Hint(
        "the result is one tree, which has each node of the list as a leaf.",
        method="While there is more than one node, remove the two lightest and add their parent. "
        "Then return HuffmanTree(the last node).",
    ),
    edges=[{"a": 3}, {"a": 1, "b": 2}],
    draw=untied_weights,
    draws=10,
    steps=60_000,  # an endless loop is most often met here, and should be reported at once
)
def makes_one_tree(HuffmanTree: Answer, weights: Weights) -> None:
    for _, node in walk(built_root(HuffmanTree, weights)):
        if children := list(branches(node).values()):
            sound = len(children) == 2 and same(contents(node), contents(parent_of(*children)))
            found = f"in it {shown(node)} has the children {shown(children)}"
            expected = "each parent to have the symbols and the weight of its two children"
            require(sound, expected, found, at=[node], hint="mergeTwoNodes makes such a parent.")


@build_part.check(
    Hint(
        "every merge must take the two lightest nodes that are left. The new parents count too.",
        method="Put each new parent back among the other nodes, and then choose the next two from "
        "all of them.",
    ),
    edges=[{"a": 5, "b": 6, "c": 7, "d": 8}, {"a": 8, "b": 4, "c": 2, "d": 1}],
    draw=untied_weights,
)
def is_optimal(HuffmanTree: Answer, weights: Weights) -> None:
    require_optimal(built_root(HuffmanTree, weights), weights)


@build_part.check(
    "nodes can have equal weights. Any of them may go first, but every merge must still take two "
    "of the lightest nodes that are left.",
    edges=[{"a": 1, "b": 1, "c": 1, "d": 1}, {"a": 2, "b": 1, "c": 1}],
    draw=tied_weights,
)
def handles_ties(HuffmanTree: Answer, weights: Weights) -> None:
    require_optimal(built_root(HuffmanTree, weights), weights)


@build_part.check(
    "these weights are probabilities, so they are less than 1. Compare and add them as they are, "
    "without rounding.",
    edges=[{"a": 0.22, "b": 0.24, "c": 0.26, "d": 0.28}],
    draw=probabilities,
    draws=10,
)
def takes_probabilities(HuffmanTree: Answer, weights: Weights) -> None:
    require_optimal(built_root(HuffmanTree, weights), weights)


@build_part.check(
    "this forest has 20 or more leaves. The method must not depend on how many nodes there are, "
    "or on how heavy they become.",
    edges=[many_weights(Random(0))],
    draw=many_weights,
    draws=3,
    steps=300_000,
)
def takes_many_leaves(HuffmanTree: Answer, weights: Weights) -> None:
    require_optimal(built_root(HuffmanTree, weights), weights)


# encodeSymbol

LIBRARY_ENCODERS = [HuffmanTree.getCodeTable, HuffmanTree.encodeText, BinHuffmanTree]

symbol_part = assignment.part(
    "encodeSymbol",
    15,
    answer="HuffmanTree.encodeSymbol",
    forbidden=[HuffmanTree.encodeSymbol, *LIBRARY_ENCODERS],
    stand_ins={"HuffmanTree.getRoot": stored_root},
)


@symbol_part.check(
    Hint(
        "a codeword is the path from the root down to the symbol's leaf, in that order: '0' for "
        "each step left, and '1' for each step right, whatever the weights are.",
        method="Start at the root. Go to the child whose set holds the symbol, and add its bit to "
        "the end of the codeword. Stop at a leaf.",
    ),
    edges=[ABC, ABCDE],
    draw=some_code,
)
def follows_the_path(HuffmanTree: Answer, code: Code) -> None:
    for symbol, codeword in list(code.items())[:4]:
        expect(HuffmanTree(root_of_code(code)).encodeSymbol(symbol), codeword)


@symbol_part.check(
    "this check calls encodeSymbol many times on one tree. A call must not change the tree or its "
    "root, or keep any bits for the next call.",
    edges=[ABC, ABCDE],
    draw=some_code,
)
def encodes_each_symbol_twice(HuffmanTree: Answer, code: Code) -> None:
    tree = HuffmanTree(root_of_code(code))
    for symbol in [*code, *code]:
        expect(tree.encodeSymbol(symbol), code[symbol])


# encodeText


def codeword_of(tree: Any, s: str) -> Bits:
    """The codeword of `s`. It stands in for the student's `encodeSymbol`."""
    return HuffmanTree(stored_root(tree)).encodeSymbol(s)


text_part = assignment.part(
    "encodeText",
    10,
    answer="HuffmanTree.encodeText",
    forbidden=LIBRARY_ENCODERS,
    stand_ins={"HuffmanTree.getRoot": stored_root, "HuffmanTree.encodeSymbol": codeword_of},
)


@text_part.check(
    "join the codewords of all the characters, in order, into one string with nothing between "
    "them. Spaces and capital letters are symbols too.",
    edges=[(ABC, "abc"), ({" ": "0", "A": "10", "a": "11"}, " Aa ")],
    draw=code_and_text,
)
def joins_codewords(HuffmanTree: Answer, code: Code, text: str) -> None:
    by_hand(lambda: in_codewords(text, code))
    expect(HuffmanTree(root_of_code(code)).encodeText(text), encoded(text, code))


@text_part.check(
    "this check encodes a text, and then the empty text with the same tree. Start each call with "
    "no bits, so that the empty text gives ''.",
    edges=[({" ": "0", "A": "10", "a": "11"}, " Aaa")],
    draw=code_and_text,
)
def encodes_again(HuffmanTree: Answer, code: Code, text: str) -> None:
    tree = HuffmanTree(root_of_code(code))
    expect(tree.encodeText(text), encoded(text, code))
    expect(tree.encodeText(""), "")


# decode


def bits_of(tree: Any, text: str) -> Bits:
    """The bits of the text. It stands in for the student's `encodeText`."""
    return HuffmanTree(stored_root(tree)).encodeText(text)


decode_part = assignment.part(
    "decode",
    25,
    answer="HuffmanTree.decode",
    forbidden=[HuffmanTree.decode, HuffmanTree.decodeSymbols, BinHuffmanTree],
    stand_ins={
        "HuffmanTree.getRoot": stored_root,
        "HuffmanTree.encodeSymbol": codeword_of,
        "HuffmanTree.encodeText": bits_of,
    },
)


@decode_part.check(
    Hint(
        "these bits are one codeword, so they lead from the root to one leaf. '0' is left, and "
        "'1' is right.",
        method="For each bit, first go to a child, and then test for a leaf. At a leaf, output "
        "the one symbol in its set.",
    ),
    edges=[ABC, ABCDE],
    draw=some_code,
    draws=10,
)
def reads_one_codeword(HuffmanTree: Answer, code: Code) -> None:
    for symbol, codeword in code.items():
        expect(HuffmanTree(root_of_code(code)).decode(codeword), symbol)


def code_and_each_symbol_once(rng: Random) -> tuple[Code, str]:
    code = some_code(rng)
    return code, "".join(rng.sample(list(code), len(code)))


@decode_part.check(
    Hint(
        "these bits are several codewords. Each of them starts at the root, and ends at a leaf.",
        method="At each leaf, add its symbol to the end of the text and go back to the root. Use "
        "every bit exactly once.",
    ),
    edges=[(ABC, "abc"), (ABCDE, "edcba")],
    draw=code_and_each_symbol_once,
)
def reads_several(HuffmanTree: Answer, code: Code, text: str) -> None:
    by_hand(lambda: in_codewords(text, code))
    expect(HuffmanTree(root_of_code(code)).decode(encoded(text, code)), text)


@decode_part.check(
    "a symbol can occur more than once, so leave it in its leaf. `next(iter(symbols))` reads it, "
    "but `symbols.pop()` removes it.",
    edges=[(ABC, "aab")],
    draw=code_and_text,
)
def reads_repeats(HuffmanTree: Answer, code: Code, text: str) -> None:
    by_hand(lambda: in_codewords(text, code))
    expect(HuffmanTree(root_of_code(code)).decode(encoded(text, code)), text)


@decode_part.check(
    "this check decodes several messages with one tree, and one of them is empty. Start each call "
    "at the root with no text, and do not change the tree.",
    edges=[ABC],
    draw=some_code,
    draws=10,
)
def decodes_again(HuffmanTree: Answer, code: Code) -> None:
    tree = HuffmanTree(root_of_code(code))
    for text in (min(code), "", max(code)):
        expect(tree.decode(encoded(text, code)), text)


# These are set only if the course says `written = true`. Students can read the rubrics.
assignment.written(
    "why_ties_are_harmless",
    10,
    rubric={
        "Shows two runs of the algorithm that give different lengths": 4,
        "Works out the cost of each": 2,
        "Gives a reason that holds for any weights, and not only for these": 4,
    },
)
assignment.written(
    "why_one_bit_matters",
    10,
    rubric={
        "Gives a text, its bits, the flipped bit and the decoded text, all correct": 4,
        "Names the property of a Huffman tree that matters here": 3,
        "Explains why that property leaves any decoder unable to tell": 3,
    },
)
