"""Plot the length of each symbol's codeword against the symbol's frequency."""

import math
from collections import defaultdict

from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.text import Annotation
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullLocator
from matplotlib.transforms import Bbox

from huffkit.codes.huffman import huffman_lengths
from huffkit.codes.measures import chances, entropy
from huffkit.codes.vocabulary import Lengths, Weights
from huffkit.plots import style
from huffkit.plots.fonts import fonts_for
from huffkit.plots.lettering import drawable, symbol_texts
from huffkit.trees import HuffmanTree

MAX_LABELS = 120
MIN_PROBABILITY = 1e-100  # a log scale has to stop somewhere


def draw_lengths(
    weights: Weights | HuffmanTree, ax: Axes | None = None, *, title: str | None = None
) -> Axes:
    """A dot for each symbol, beside the ideal length log2(1/p) and its average, the entropy.

    Given weights, the lengths are Huffman's; given a tree, they are that tree's. Dots are named
    where there is room, commonest first. A symbol of weight zero has no place on the scale.

    >>> draw_lengths({"A": 4, "B": 3, "C": 1, "D": 1}).get_title()
    'Expected length 1.778 bits, against an entropy of 1.753'
    """
    weights, lengths = _weights_and_lengths(weights)
    bound, shares = entropy(weights), chances(weights)
    average = math.fsum(share * lengths[symbol] for symbol, share in shares.items())
    dots = defaultdict(list)
    for symbol in sorted(shares, key=lambda symbol: -shares[symbol]):
        if shares[symbol] >= MIN_PROBABILITY:
            dots[shares[symbol], lengths[symbol]].append(symbol)

    ax = style.axes_or_new(ax)
    xs, ys = zip(*dots, strict=True)
    ends = [min(xs) / 1.5, min(max(xs) * 1.5, 1)]
    ax.plot(xs, ys, "o", color=style.BLUE, mew=0, ms=8, alpha=0.85, zorder=3, label="a symbol")
    ax.plot(ends, [-math.log2(x) for x in ends], color=style.GREEN, label="ideal length, log₂(1/p)")
    ax.axhline(bound, color=style.GREEN, ls="--", label="entropy, the ideal's average")
    _format_axes(ax)
    texts = symbol_texts(shares)
    for place, symbols in list(dots.items())[:MAX_LABELS]:
        _label_dot(ax, place, [texts[symbol] for symbol in symbols])
    if title is None:
        title = f"Expected length {average:.3f} bits, against an entropy of {bound:.3f}"
    return style.describe(ax, title, "frequency, p (log scale)", "codeword length (bits)")


def _weights_and_lengths(source: Weights | HuffmanTree) -> tuple[Weights, Lengths]:
    """A tree's own weights and codeword lengths, or the weights with Huffman's lengths."""
    if not hasattr(source, "getRoot"):
        return source, huffman_lengths(source)
    tree = HuffmanTree(source.getRoot())
    return tree.getFreqMap(), {symbol: len(bits) for symbol, bits in tree.getCodeTable().items()}


def _format_axes(ax: Axes) -> None:
    """Set the logarithmic x axis, the ticks, the grid and the legend."""
    ax.set_xscale("log", base=2)
    ax.xaxis.set_major_locator(LogLocator(base=2, numticks=7))
    ax.xaxis.set_major_formatter(FuncFormatter(lambda share, _: _as_fraction(share)))
    ax.xaxis.set_minor_locator(NullLocator())
    ax.yaxis.set_major_locator(MaxNLocator(integer=True, steps=[1, 2, 5, 10], min_n_ticks=1))
    ax.margins(x=0.03, y=0.13)
    ax.grid(axis="y", color=style.PALE_GREY, lw=0.6)
    ax.legend(loc="upper right", fontsize=style.TEXT_SIZE - 1, edgecolor="white")


def _as_fraction(share: float) -> str:
    """Write a power of two as a tick label, such as 1/64."""
    halvings = round(-math.log2(share))
    if not 0 <= halvings <= 20:
        return f"{share:.0e}"
    return f"1/{2**halvings:,}" if halvings else "1"


def _label_dot(ax: Axes, place: tuple[float, int], symbols: list[str]) -> None:
    """Write the symbols that share a dot above it, or their number if there are many."""
    names = " ".join(symbols) if len(symbols) <= 6 else f"{len(symbols)} symbols"
    side = "center" if len(names) < 3 else "left"  # the line runs up to the left
    name = _DotLabel(drawable(names), place, (0, 10), textcoords="offset points", ha=side)
    name.set(family=fonts_for(names), size=style.TEXT_SIZE - 1, color=style.INK)
    name.set(parse_math=False, in_layout=False, clip_on=False, usetex=False)
    name.set(bbox={"fc": "white", "lw": 0, "pad": 0}, zorder=2.5)  # over lines, under dots
    ax.add_artist(name)


class _DotLabel(Annotation):
    """A label that hides itself if it would overlap a dot, the legend or an earlier label."""

    box: Bbox

    def draw(self, renderer: RendererBase) -> None:
        assert isinstance(self.axes, Axes)
        self.set_visible(True)
        self.box = box = self.get_window_extent(renderer).padded(2)
        earlier = self.axes.texts[: self.axes.texts.index(self)]
        taken = [name.box for name in earlier if isinstance(name, _DotLabel) and name.get_visible()]
        if legend := self.axes.get_legend():
            taken.append(legend.get_window_extent(renderer))
        places = [name.xy for name in self.axes.texts if isinstance(name, _DotLabel)]
        dots = self.axes.transData.transform(places)
        inside = self.axes.bbox.x0 <= box.x0 and box.x1 <= self.axes.bbox.x1
        self.set_visible(inside and not box.count_overlaps(taken) and not box.count_contains(dots))
        super().draw(renderer)
