"""Step through adaptive Huffman coding."""

from collections.abc import Iterator
from typing import Any

from huffkit.codes.adaptive import NEW, AdaptiveTree
from huffkit.codes.arguments import require_instance
from huffkit.codes.vocabulary import Bits
from huffkit.plots.graphs import light
from huffkit.plots.relatives import adaptive_graph
from huffkit.plots.widgets.drawings import Tree
from huffkit.plots.widgets.inputs import read_text, require_room
from huffkit.plots.widgets.stepping import Step, StepPanel, listing
from huffkit.text import counted, label


def adaptive_stepper(text: str = "abracadabra") -> StepPanel:
    """The bits sent and each swap of the FGK update, for up to 30 characters of 12 kinds."""
    require_instance(text, str, "a string")
    return StepPanel(_updates, {"Text": text}, "adaptive Huffman coding")


class _WatchedTree(AdaptiveTree):
    """The library's tree, which also notes how it looks just before each swap."""

    def __init__(self) -> None:
        super().__init__()
        self.swaps: list[tuple[str, Tree]] = []

    def drawing(self, lit: list[Bits]) -> Tree:
        graph = adaptive_graph(self)
        light(graph, lit)
        return Tree(graph)

    def _swap(self, one: Any, other: Any) -> None:
        if one is not other:
            first, second = (
                "an internal node" if node.symbol is None else label(node.symbol)
                for node in (one, other)
            )
            paths = [self.ranking()[node.rank][0] for node in (one, other)]
            swap = f"Before it gains 1, {first} swaps with {second}"
            reason = f"the first node of weight {one.weight} in the ranking"
            self.swaps.append((f"{swap}, {reason}.", self.drawing(paths)))
        super()._swap(one, other)


def _updates(text: str) -> Iterator[Step]:
    """For each character: the bits that are sent, each swap, and the tree after the update."""
    require_room(len(set(read_text(text, longest=30))), "different symbols", 12)
    tree, sent = _WatchedTree(), list[tuple[str, Bits]]()

    def step(sentence: str, drawing: Tree) -> Step:
        return Step(sentence, drawing, listing(["symbol", "bits sent"], sent))

    def path_to(symbol: str) -> Tree:
        bits = tree.code()[symbol]
        return tree.drawing([bits[:length] for length in range(len(bits) + 1)])

    yield step("The encoder and the decoder both start with the leaf NEW alone.", tree.drawing([]))
    for char in text:
        name, bits, code = label(char), tree.encode(char), tree.code()
        sent.append((name, bits))
        if char in code:
            yield step(f"{name} is in the tree: send its codeword, {bits}.", path_to(char))
        else:
            escape = f"{code[NEW]} for NEW, and then " if code[NEW] else ""
            spelt = f"{bits[len(code[NEW]) :]}, which is {name} in UTF-8"
            split = f"Then NEW splits, to make a leaf for {name}."
            yield step(f"{name} is new: send {escape}{spelt}. {split}", path_to(NEW))
        tree.swaps.clear()
        tree.update(char)
        yield from (step(*swap) for swap in tree.swaps)
        total = counted(sum(len(bits) for _, bits in sent), "bit")
        gained = f"Each node from {name} to the root has gained 1. We have sent {total} so far."
        yield step(gained, path_to(char))
