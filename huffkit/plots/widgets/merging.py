"""Step through Huffman's algorithm."""

from collections.abc import Iterator, Mapping

from huffkit.codes.arguments import require_instance
from huffkit.codes.measures import cost, fixed_length
from huffkit.codes.vocabulary import Weights
from huffkit.plots import style
from huffkit.plots.lettering import symbol_texts, weight_text
from huffkit.plots.widgets.drawings import Forest
from huffkit.plots.widgets.inputs import read_weights
from huffkit.plots.widgets.stepping import Step, StepPanel, listing
from huffkit.trees import HuffmanTree, HuffmanTreeNode, merge_steps, walk
from huffkit.trees.node import symbol_of

ALGORITHM = [
    "Make a leaf for each symbol.",
    "While there are two or more trees:",
    "&emsp;Take the two lightest trees.",
    "&emsp;Put them under a new parent.",
    "Return the tree that is left.",
]
START, TAKE, MERGE, RETURN = 0, 2, 3, 4  # the lines at which the stepper stops


def merge_stepper(text: str | Weights = "ABRACADABRA") -> StepPanel:
    """The algorithm's line, the forest and the codewords, for a text or up to 40 weights."""
    require_instance(text, str | Mapping, "a string or a dict of weights")
    return StepPanel(_merges, {"Text": text}, "Huffman's algorithm")


def _merges(given: str | Weights) -> Iterator[Step]:
    """The start, two steps for each merge, and the end.

    Trees are drawn, and symbols listed, in the order that they have in the finished tree. So the
    two trees of a merge are always neighbours, and nothing changes places between steps.
    """
    weights = read_weights(given, most=40)
    merges, names = merge_steps(weights), symbol_texts(weights)
    code = HuffmanTree(merges[-1].parent).getCodeTable()
    fixed = weight_text(fixed_length(len(weights)) * sum(weights.values()))
    forest = [node for merge in merges for node in merge[:2] if node.isLeaf()]

    def step(line: int, lit: list[HuffmanTreeNode], action: str) -> Step:
        roots = sorted(forest, key=lambda root: min(code[s] for s in root.getSymbols()))
        nodes = (entry for root in roots for entry in walk(root))
        endings = {symbol_of(node): path for path, node in nodes if node.isLeaf()}
        # A codeword grows from its end, so until the tree is whole it begins with an ellipsis.
        start, when = ("", "in all") if len(roots) == 1 else ("…", "so far")
        rows = [[names[s], weight_text(weights[s]), start + bits] for s, bits in endings.items()]
        spent = f"{weight_text(cost(endings, weights))} bits {when}"
        side = _algorithm_html(line) + listing(["symbol", "weight", "codeword"], rows)
        sentence = f"{action}. The cost is {spent}. A fixed-length code needs {fixed}."
        return Step(sentence, Forest(roots, lit), side)

    yield step(START, [], "Each symbol begins as a tree of its own")
    for merge in merges:
        left, right, parent = (weight_text(node.getWeight()) for node in merge)
        yield step(TAKE, [merge.left, merge.right], f"The two lightest weigh {left} and {right}")
        forest = merge.applied_to(forest)
        yield step(MERGE, list(merge), f"They merge: {left} + {right} = {parent}")
    yield step(RETURN, [], "One tree is left: the Huffman tree")


def _algorithm_html(current: int) -> str:
    """ALGORITHM as a numbered list, with one line highlighted."""
    mark = f' aria-current="step" style="background:{style.PALE_RED};color:{style.INK}"'
    items = (
        f"<li><div{mark if number == current else ''}>{line}</div></li>"
        for number, line in enumerate(ALGORITHM)
    )
    return f'<ol style="margin:0 0 .6em;white-space:nowrap">{"".join(items)}</ol>'
