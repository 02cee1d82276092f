"""Text in a figure: escape what the font lacks, measure it, and scale it with the drawing."""

import unicodedata
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from numbers import Integral
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.font_manager import FontProperties
from matplotlib.image import BboxImage
from matplotlib.text import Text
from matplotlib.textpath import text_to_path
from matplotlib.transforms import Bbox, TransformedBbox
from PIL.Image import Image

from huffkit.codes.arguments import require_instance
from huffkit.codes.vocabulary import Symbol, Weight
from huffkit.plots.fonts import FONT, colour_emoji, font_with, fonts_for
from huffkit.text import label, labels

EMOJI_SIZE = 1.15  # as a multiple of the size of the text
LONGEST_SYMBOL = 24
POINTS = 72  # in an inch


def drawable(text: str) -> str:
    r"""The text, with an escape for each character that no installed font has.

    >>> print(drawable("é \uffff"))
    é \uffff
    """
    require_instance(text, str, "a string to write on the figure")
    return "".join(c if c == "\n" or font_with(c) else ascii(c)[1:-1] for c in text)


def symbol_text(symbol: Symbol) -> str:
    """A symbol's label, cut short in the middle if it is very long."""
    return _shortened(label(symbol))


def symbol_texts(symbols: Iterable[Symbol]) -> dict[Symbol, str]:
    """The labels of the symbols in one figure, in which 1 and "1" differ."""
    return {symbol: _shortened(text) for symbol, text in labels(symbols).items()}


def _shortened(text: str) -> str:
    if unicodedata.combining(text[0]):  # a combining accent needs a base character
        text = "◌" + text
    half = LONGEST_SYMBOL // 2
    return text if len(text) <= LONGEST_SYMBOL else f"{text[:half]}…{text[1 - half :]}"


def weight_text(weight: Weight) -> str:
    """A weight in a few characters.

    >>> [weight_text(w) for w in (12345, 0.1 + 0.2, 1234.56, Fraction(1, 3), 2**100)]
    ['12,345', '0.3', '1,235', '1/3', '1.27e+30']
    """
    if weight >= 10**10 and isinstance(weight, Integral | Fraction):  # maybe too big for a float
        return f"{Decimal(int(weight)):.3g}"
    if isinstance(weight, Integral) or 1000 <= weight < 10**10:
        return f"{round(weight):,}"
    if isinstance(weight, Fraction) and weight.denominator < 10_000:
        return str(weight)
    return f"{float(weight):.3g}" if weight < 1 else f"{float(weight):.4g}"


def text_width(text: str, size: float, bold: bool = False) -> float:
    """The width of the longest line, in points, with a little over for rounding to pixels."""
    if _as_emoji(text):
        return EMOJI_SIZE * size
    families = fonts_for(text)
    return _measure(drawable(text), size, bold and families == [FONT], tuple(families))


@lru_cache(maxsize=4096)
def _measure(text: str, size: float, bold: bool, families: tuple[str, ...]) -> float:
    font = FontProperties(family=list(families), size=size, weight="bold" if bold else "normal")
    lines = filter(None, text.split("\n"))
    widths = (text_to_path.get_text_width_height_descent(line, font, False)[0] for line in lines)
    return 1.04 * max(widths, default=0)


def text_height(text: str, size: float) -> float:
    """The height of all the lines, in points."""
    return (text.count("\n") + 1) * size * 1.25


class ScaledText(Text):
    """Text whose size is in data units, so that it grows and shrinks with the drawing.

    Ordinary text keeps its size in points, and so labels collide when their Axes are small.
    """

    def __init__(self, x: float, y: float, text: str, size: float, **looks: Any) -> None:
        plain: dict[str, Any] = {"family": fonts_for(text), "parse_math": False, "usetex": False}
        if plain["family"] != [FONT]:  # another font may have no bold, and matplotlib would warn
            looks["weight"] = "normal"
        super().__init__(x, y, drawable(text), size=size, in_layout=False, **plain, **looks)
        self._size_in_data, self._emoji = size, _as_emoji(text)

    def draw(self, renderer: RendererBase) -> None:
        assert isinstance(self.axes, Axes)
        if self._emoji:
            return self._draw_emoji(self._emoji, renderer)
        pixels = self._size_in_data * self.axes.bbox.width / abs(self.axes.viewLim.width)
        if pixels < 8:  # rounding each letter up to whole pixels now adds a lot to its size
            pixels = max(pixels - 0.6, pixels / 2)
        self.set_fontsize(max(pixels * POINTS / self.axes.figure.dpi, 1))
        families = self.get_fontfamily()
        if self.figure.canvas.get_default_filetype() == "svg":  # its reader may lack our fonts
            self.set_fontfamily([*families, "sans-serif"])
        super().draw(renderer)
        self.set_fontfamily(families)

    def _draw_emoji(self, emoji: Image, renderer: RendererBase) -> None:
        """Draw a picture in place of the text, centred on its place and across its baseline."""
        x, y = self.get_position()
        width, height = np.array(emoji.size) * EMOJI_SIZE * self._size_in_data / max(emoji.size)
        middle = y + 0.34 * self._size_in_data
        box = Bbox.from_bounds(x - width / 2, middle - height / 2, width, height)
        image = BboxImage(TransformedBbox(box, self.get_transform()), data=np.asarray(emoji))
        image.set_figure(self.figure)
        image.draw(renderer)


def _as_emoji(text: str) -> Image | None:
    """The picture for a text that is one emoji, if only a font of bitmaps has it."""
    char = text.removesuffix("\ufe0f")  # which asks for the coloured form
    return colour_emoji(char) if len(char) == 1 and not font_with(char) else None
