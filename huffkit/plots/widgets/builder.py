"""A widget in which the user builds a tree by choosing which pairs to merge."""

import math
from collections.abc import Iterable, Iterator, Mapping
from functools import partial
from itertools import islice

from matplotlib.axes import Axes

from huffkit.codes.arguments import require_instance
from huffkit.codes.measures import optimal_cost
from huffkit.codes.vocabulary import Symbol, Weight, Weights
from huffkit.plots import style
from huffkit.plots.lettering import weight_text
from huffkit.plots.widgets import drawings, parts
from huffkit.plots.widgets.inputs import read_weights
from huffkit.plots.widgets.panel import Frame, Panel, figure_of
from huffkit.text import in_order, labels
from huffkit.trees import HuffmanTreeNode, MergeStep, walk
from huffkit.trees.building import join, leaves_of
from huffkit.trees.node import symbol_of

Forest = list[HuffmanTreeNode]


def tree_builder(text: str | Weights = "MISSISSIPPI RIVER") -> Panel:
    """Merge any two trees, and see the cost against the optimum, for a text or up to 16 weights.

    Each symbol has one button for as long as the text stays, and it stands for the tree that now
    holds the symbol. So a click counts even if it was made before the last merge was drawn.
    """
    require_instance(text, str | Mapping, "a string or a dict of weights")
    history: list[Forest] = []  # the leaves, and then the forest after each merge
    chosen: HuffmanTreeNode | None = None
    choices, picture = parts.wrapping_row(), parts.Picture()
    status, spent = parts.Line(), parts.Line()

    def show() -> None:
        leaves, forest = history[0], history[-1]
        names = labels(map(symbol_of, leaves))
        roots: Forest = []
        for leaf, button in zip(leaves, choices.children, strict=True):
            root = tree_with(symbol_of(leaf))
            button.layout.display = "none" if root in roots else None  # one button for each tree
            button.description = _button_text(root, names)
            parts.tint(button, style.PALE_RED if root is chosen else None)
            parts.dim(button, len(forest) == 1)
            if root not in roots:
                roots.append(root)
        parts.dim(undo, len(history) == 1)
        prompt = chosen and f"Choose a tree to merge with {_button_text(chosen, names)}."
        status.say(prompt or _status(forest, leaves))
        spent.say(_spent(forest, leaves))
        picture.show(drawings.Forest(roots, [chosen] if chosen else []))

    def tree_with(symbol: Symbol) -> HuffmanTreeNode:
        return next(root for root in history[-1] if symbol in root.getSymbols())

    def choose(symbol: Symbol) -> None:
        """Select a tree, unselect it, or merge it with the one that is already selected."""
        nonlocal chosen
        root = tree_with(symbol)
        if chosen is not None and chosen is not root:
            history.append(MergeStep(chosen, root, join(chosen, root)).applied_to(history[-1]))
        chosen = root if chosen is None and len(history[-1]) > 1 else None
        show()

    def go_back(forests: int) -> None:
        """Keep only the first so many forests of the history, and at least one."""
        nonlocal chosen
        chosen = None
        del history[max(forests, 1) :]
        show()

    def start(given: str | Weights) -> None:
        weights = read_weights(given, most=16)
        history[:] = [leaves_of(weights)]
        parts.refill(choices, [parts.button("", partial(choose, symbol)) for symbol in weights])
        go_back(1)

    def poster() -> Axes:
        if form.fault:
            return form.fault_figure()
        *_, (forest, lit) = islice(_attempt(history[0]), 3)
        return figure_of(drawings.Forest(forest, lit), _spent(forest, history[0]))

    def frames() -> Iterable[Frame]:
        return [form.fault_frame()] if form.fault else _frames(history[0])

    undo = parts.button("Undo", lambda: go_back(len(history) - 1))
    controls = parts.wrapping_row(undo, parts.button("Start again", lambda: go_back(1)), status)
    form = parts.Form({"Text": text}, [choices, controls, spent, picture])
    form.on_change(start)
    alt = "A widget for building a tree by hand, here after the first merges."
    return Panel(form, poster=poster, alt=alt, frames=frames)


def _button_text(root: HuffmanTreeNode, names: dict[Symbol, str]) -> str:
    """A tree's symbols and its weight, such as `AB (7)`."""
    between = "" if all(len(name) == 1 for name in names.values()) else ", "
    symbols = between.join(names[symbol] for symbol in in_order(root.getSymbols()))
    return f"{symbols} ({weight_text(root.getWeight())})"


def _cost_so_far(forest: Forest) -> Weight:
    """The bits that the merges so far cost: the sum of the weights of the internal nodes."""
    return sum(node.getWeight() for root in forest for _, node in walk(root) if not node.isLeaf())


def _best_final_cost(forest: Forest) -> Weight:
    """The cost of the tree if Huffman's algorithm takes over from here."""
    rest = {number: root.getWeight() for number, root in enumerate(forest)}
    return _cost_so_far(forest) + (optimal_cost(rest) if len(forest) > 1 else 0)


def _status(forest: Forest, leaves: Forest) -> str:
    """Say whether an optimal tree can still be reached from this forest."""
    best, optimum = _best_final_cost(forest), _best_final_cost(leaves)
    is_rounding = isinstance(best, float) and math.isclose(best, optimum)
    excess = 0 if is_rounding else best - optimum
    if len(forest) == 1 and excess:
        return f"Your tree costs {weight_text(excess)} more than the best."
    if len(forest) == 1:
        return "Your tree is optimal."
    if excess:
        return f"The optimum is out of reach: the best that you can do is {weight_text(best)}."
    return "Choose two trees to merge. The optimum is within reach."


def _spent(forest: Forest, leaves: Forest) -> str:
    spent, optimum = weight_text(_cost_so_far(forest)), weight_text(_best_final_cost(leaves))
    return f"You have spent {spent} bits; the optimum is {optimum}."


def _attempt(forest: Forest) -> Iterator[tuple[Forest, Forest]]:
    """Merge neighbours, and yield each forest with its newest merge.

    This ignores the weights, so it does not give the rule away.
    """
    yield forest, []
    place = 0
    while len(forest) > 1:
        pair = forest[place : place + 2]
        forest = [*forest[:place], join(*pair), *forest[place + 2 :]]
        yield forest, [*pair, forest[place]]
        place = place + 1 if place + 2 < len(forest) else 0


def _frames(leaves: Forest) -> Iterator[Frame]:
    for forest, lit in _attempt(leaves):
        status = _status(forest, leaves).removeprefix("Choose two trees to merge. ")
        caption = status if lit else "One attempt: merge neighbours, left to right."
        yield Frame(drawings.Forest(forest, lit), f"{_spent(forest, leaves)}<br>{caption}")
