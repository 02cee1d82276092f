"""A widget that steps through a decode, and flips bits to show the damage and the recovery."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from copy import copy
from functools import cache, partial
from html import escape
from typing import Any, NamedTuple

from huffkit.codes.arguments import require_instance
from huffkit.codes.vocabulary import Bits, Symbol, Weights
from huffkit.errors import HuffkitError
from huffkit.plots import style
from huffkit.plots.graphs import light
from huffkit.plots.trees import tree_graph
from huffkit.plots.widgets import parts
from huffkit.plots.widgets.drawings import Tree, narrowed
from huffkit.plots.widgets.inputs import read_weights, require_room
from huffkit.plots.widgets.panel import Frame
from huffkit.plots.widgets.stepping import Step, StepPanel
from huffkit.text import in_order, label, labels
from huffkit.trees import HuffmanTree, HuffmanTreeNode
from huffkit.trees.node import root_of

WRONG = f"background:{style.ORANGE};color:{style.INK};text-decoration:underline"
BITS_IN_A_DECK = 8  # are shown one at a time; then the deck jumps to the end
MOST_SYMBOLS, MOST_BITS = 30, 240

AnyTree = HuffmanTree | HuffmanTreeNode


class Reading(NamedTuple):
    """A decoded symbol, which was read from bits[start:end]."""

    symbol: Symbol
    start: int
    end: int


def decode_stepper(
    text: str | AnyTree | Weights | None = None, tree: AnyTree | Weights | None = None
) -> StepPanel:
    """The path down a tree, bit by bit, for up to 30 symbols. Click a bit to flip it.

    The tree is the text's own unless one is given, or its weights. With only a tree, the text is
    its symbols. Symbols that are not single characters are written with spaces between them.
    """
    if tree is None and (isinstance(text, Mapping) or _is_tree(text)):
        text, tree = None, text
    require_instance(text, str | None, "a string")
    given = tree if tree is None or isinstance(tree, Mapping) else _TreeWeights(tree)
    if text is None:
        symbols = in_order(given or "")
        text = _between(symbols).join(_spellings(symbols)) or "ABRACADABRA"
    return _Decoder({"Text": text, "Weights": given or ""})


def _is_tree(value: object) -> bool:
    """A student's own classes count too."""
    return hasattr(value, "getRoot") or hasattr(value, "isLeaf")


def _between(symbols: Iterable[Symbol]) -> str:
    """What separates these symbols in a text."""
    return "" if all(isinstance(s, str) and len(s) == 1 for s in symbols) else " "


def _spellings(symbols: list[Symbol]) -> dict[str, Symbol]:
    """The symbol that each character or word of a text stands for."""
    names = labels(symbols).values() if _between(symbols) else symbols
    return dict(zip(names, symbols, strict=True))


class _TreeWeights(dict[Symbol, Any]):
    """A tree's weights, for its box. The tree is kept, since it need not be Huffman's for them."""

    def __init__(self, tree: Any) -> None:
        self.tree = HuffmanTree(root_of(tree))
        super().__init__(self.tree.getFreqMap())


class _Decoder(StepPanel):
    """The stepper, with a button for each bit and a line of the symbols read."""

    def __init__(self, inputs: dict[str, Any]) -> None:
        self.row, self.read, self.damage = parts.wrapping_row(), parts.Line(), parts.Line()
        extras = [self.row, self.read, self.damage]
        super().__init__(self._start, inputs, "a decode", counter="Bits read", extras=extras)
        self.form.boxes[1].placeholder = "the text's own, or such as A:4 B:3"

    def _start(self, text: str, weights: str | Weights) -> Iterator[Step]:
        self.message = _Message(text, weights)
        size = {"width": "28px", "padding": "0", "margin": "1px"}
        bits = enumerate(self.message.bits)
        parts.refill(self.row, [parts.button(b, partial(self._flip, n), **size) for n, b in bits])
        return self.message.steps()

    def _flip(self, place: int) -> None:
        self.message.flip(place)
        self.load(self.message.steps(), at_end=True)

    def show(self, number: int) -> None:
        for place, button in enumerate(self.row.children):
            button.description = self.message.bits[place]
            parts.tint(button, self.message.colour(place, number))
            colour = style.RED if place == number - 1 else "transparent"
            button.layout.border = f"2px solid {colour}"
        self.read.mark_up(self.message.read_html(number))
        self.damage.say(self.message.damage() or "Click a bit to flip it.")
        super().show(number)

    def make_frames(self) -> Iterator[Frame]:
        """The first bits one by one, the whole message, and then the same with a bit flipped."""
        message = copy(self.message)
        message.bits, end = message.sent, len(message.sent)

        def frame(done: int, remark: str = "") -> Frame:
            step = list(message.steps())[done]
            bits = f"{message.bits_html(done)}&emsp;{message.read_html(done)}"
            return Frame(step.drawing, f"{bits}<br>{escape(remark or step.sentence)}")

        yield from map(frame, range(min(BITS_IN_A_DECK + 1, end)))
        yield frame(end, "All the bits have been read.")
        message.flip(place := min(1, end - 1))
        yield frame(end, f"Now flip bit {place + 1}. {message.damage()}")


class _Message:
    """A tree, the bits that were `sent`, and the `bits` that arrived, perhaps flipped."""

    def __init__(self, text: str, given: str | Weights) -> None:
        require_room(len(text), "characters", MOST_BITS)
        weights = read_weights(given or Counter(text), MOST_SYMBOLS)
        tree = given.tree if isinstance(given, _TreeWeights) else HuffmanTree.fromFreqMap(weights)
        self.between, self.names = _between(weights), labels(weights)
        words = text.split() if self.between else list(text)
        require_room(len(words), "symbols", MOST_SYMBOLS)
        if not words:
            raise HuffkitError("type a text")
        symbol_for = _spellings(list(weights))
        if missing := [word for word in words if word not in symbol_for]:
            raise HuffkitError(f"the symbol {label(missing[0])} is not in the tree")
        self.sent = self.bits = tree.encodeText([symbol_for[word] for word in words])
        require_room(len(self.sent), "bits", MOST_BITS)
        [self.graph] = narrowed([tree_graph(tree)])
        self.symbol_for = {bits: symbol for symbol, bits in tree.getCodeTable().items()}
        self.truth = self._decode(self.sent)
        self._drawing = cache(self._draw)

    def steps(self) -> Iterator[Step]:
        """The start, and a step for each bit. A leaf stays highlighted until the next bit."""
        yield Step("Start at the root.", self._drawing(""))
        path = ""
        for bit in self.bits:
            path = bit if path in self.symbol_for else path + bit
            move = f"Read {bit}, and go {'left' if bit == '0' else 'right'}."
            if path in self.symbol_for:
                result = f"The codeword for {self.names[self.symbol_for[path]]} is {path}."
            elif path in self.graph:
                result = f"After {path}, not yet at a leaf."
            else:  # a tree that was made by hand may have unused branches
                result = f"No codeword begins with {path}."
            yield Step(f"{move} {result}", self._drawing(path))

    def _draw(self, path: Bits) -> Tree:
        graph = self.graph.copy()
        light(graph, [path[:length] for length in range(len(path) + 1)])
        return Tree(graph)

    def flip(self, place: int) -> None:
        flipped = "1" if self.bits[place] == "0" else "0"
        self.bits = self.bits[:place] + flipped + self.bits[place + 1 :]

    def colour(self, place: int, done: int) -> str | None:
        """The background of a bit: orange if it was flipped, and blue once it has been read."""
        if self.bits[place] != self.sent[place]:
            return style.ORANGE
        return style.PALE_BLUE if place < done else None

    def bits_html(self, done: int) -> str:
        """All the bits, each on its colour."""
        spans = (
            f'<span style="background:{self.colour(place, done) or "none"}">{bit}</span>'
            for place, bit in enumerate(self.bits)
        )
        return f'<code style="overflow-wrap:anywhere">{"".join(spans)}</code>'

    def read_html(self, done: int) -> str:
        """The symbols in the first `done` bits. Those that were not sent are marked."""

        def symbol_html(reading: Reading) -> str:
            text = escape(self.names[reading.symbol])
            return text if reading in self.truth else f'<mark style="{WRONG}">{text}</mark>'

        symbols = map(symbol_html, self._decode(self.bits[:done]))
        return f"Read: <b>{self.between.join(symbols)}</b>"

    def damage(self) -> str:
        """Say how many symbols the flipped bits destroy, and whether the decoder recovers."""
        readings = self._decode(self.bits)
        lost = [reading for reading in self.truth if reading not in readings]
        if not lost:
            return ""
        harm = f"Symbols lost: {len(lost)} of {len(self.truth)}."
        if lost[-1] != self.truth[-1]:
            return f"{harm} The decoder is back in step after bit {lost[-1].end}."
        if readings and readings[-1].end == self.truth[-1].end:
            return f"{harm} The damage runs to the end, and the decoder cannot tell."
        return f"{harm} The bits end inside a codeword, so the decoder can tell."

    def _decode(self, bits: Bits) -> list[Reading]:
        """The symbols that the bits spell. An unfinished codeword at the end is ignored."""
        readings, start = [], 0
        for end in range(1, len(bits) + 1):
            if bits[start:end] in self.symbol_for:
                readings.append(Reading(self.symbol_for[bits[start:end]], start, end))
                start = end
        return readings
