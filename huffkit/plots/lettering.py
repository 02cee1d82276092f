"""Text in a figure: escape what the font lacks, measure it, and scale it with the drawing."""

import unicodedata
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from functools import cache, lru_cache
from numbers import Integral
from typing import Any

from matplotlib import rcParams
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.font_manager import FontProperties, findfont, fontManager, get_font
from matplotlib.text import Text
from matplotlib.textpath import text_to_path

from huffkit.codes.arguments import require_instance
from huffkit.codes.vocabulary import Symbol, Weight
from huffkit.text import label, labels

FONT = "DejaVu Sans"  # it comes with matplotlib, so a figure is the same on every machine
GENERIC_FAMILIES = {"serif", "sans-serif", "cursive", "fantasy", "monospace"}
LONGEST_SYMBOL = 24
POINTS = 72  # in an inch


def drawable(text: str) -> str:
    r"""The text, with an escape for each character that would be drawn as an empty box.

    A character outside FONT stays if one of the fonts in matplotlib's rcParams has it.

    >>> print(drawable("é 鯨"))
    é \u9be8
    """
    require_instance(text, str, "a string to write on the figure")
    return "".join(c if c == "\n" or _font_with(c) else ascii(c)[1:-1] for c in text)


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
        self._size_in_data = size

    def draw(self, renderer: RendererBase) -> None:
        assert isinstance(self.axes, Axes)
        pixels = self._size_in_data * self.axes.bbox.width / abs(self.axes.viewLim.width)
        if pixels < 8:  # rounding each letter up to whole pixels now adds a lot to its size
            pixels = max(pixels - 0.6, pixels / 2)
        self.set_fontsize(max(pixels * POINTS / self.axes.figure.dpi, 1))
        super().draw(renderer)


def fonts_for(text: str) -> list[str]:
    """FONT, followed by whichever of the user's fonts supply the characters that it lacks."""
    return list(dict.fromkeys([FONT, *filter(None, map(_font_with, text.replace("\n", "")))]))


def _font_with(char: str) -> str | None:
    """The first font that has this character: FONT, or one that is set in matplotlib's rcParams.

    A generic family in `font.family`, such as sans-serif, stands for its own list of fonts.
    """
    if ord(char) in _glyphs(FONT):
        return FONT
    installed = {font.name.lower() for font in fontManager.ttflist}
    settings: dict[Any, Any] = rcParams
    for family in settings["font.family"]:
        for name in settings[f"font.{family}"] if family in GENERIC_FAMILIES else [family]:
            if name.lower() in installed and ord(char) in _glyphs(name):
                return name
    return None


@cache
def _glyphs(family: str) -> set[int]:
    """The code points that a font has. Those of FONT must be in its bold form too."""
    weights = ["normal", "bold"] if family == FONT else ["normal"]
    files = {findfont(FontProperties(family=[family], weight=w)) for w in weights}
    return set.intersection(*(set(get_font(file).get_charmap()) for file in files))
