"""Step through the interval of arithmetic coding."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping
from fractions import Fraction
from typing import NamedTuple

from huffkit.codes.arguments import require_instance
from huffkit.codes.arithmetic import interval, interval_codeword
from huffkit.codes.vocabulary import Weights
from huffkit.errors import HuffkitError
from huffkit.plots import style
from huffkit.plots.lettering import text_width
from huffkit.plots.sketch import EDGE_LABEL
from huffkit.plots.stage import Pen, Size, Surface
from huffkit.plots.widgets.drawings import WIDTH
from huffkit.plots.widgets.inputs import by_label, read_text, read_weights
from huffkit.plots.widgets.stepping import Step, StepPanel
from huffkit.text import counted, label

BARS_SHOWN = 3
BAR, PITCH, MARGIN = 26, 76, 6  # a bar's height, and the distance from one to the next


def interval_stepper(text: str = "bac", weights: str | Weights = "") -> StepPanel:
    """The interval of up to 12 characters. Without `weights`, the text's own counts are used."""
    require_instance(text, str, "a string")
    require_instance(weights, str | Mapping, "a string or a dict of weights")
    panel = StepPanel(_narrowing, {"Text": text, "Weights": weights}, "arithmetic coding")
    panel.form.boxes[1].placeholder = "the text's own, or such as a:5 b:3 c:2"
    return panel


class _Bar(NamedTuple):
    """An interval, with its ends written out, and the character whose slice is kept, if any."""

    low: str
    high: str
    kept: str = ""


def _narrowing(text: str, given: str | Weights) -> Iterator[Step]:
    """A step for each character, and one for the codeword."""
    counts = Counter(sorted(read_text(text, longest=12)))
    weights = by_label(read_weights(given or counts, most=12), counts)
    if missing := [char for char in text if not weights.get(char)]:
        raise HuffkitError(f"the symbol {label(missing[0])} needs a weight above 0")
    exact = {symbol: Fraction(str(weight)) for symbol, weight in weights.items() if weight}
    slices = {symbol: interval([symbol], exact) for symbol in exact}
    bars = [_Bar("0", "1")]
    yield Step("Divide [0, 1) into a slice for each symbol, by its weight.", _Bars(bars, slices))
    for count, char in enumerate(text, start=1):
        low, high = interval(text[:count], exact)
        bars = [*bars[:-1], bars[-1]._replace(kept=char), _Bar(*_decimals(low, high))]
        share = slices[char][1] - slices[char][0]
        kept = f"Keep the slice of {label(char)}, which is {share} of the interval"
        yield Step(f"{kept}: [{bars[-1].low}, {bars[-1].high}).", _Bars(bars, slices))
    bits, width = interval_codeword(low, high), high - low
    information = math.log2(width.denominator) - math.log2(width.numerator)
    sentence = (
        f"Every binary fraction that starts 0.{bits} is in the interval, so the codeword is "
        f"{bits}: {counted(len(bits), 'bit')}, where log₂(1/p) is {information:.2f}."
    )
    yield Step(sentence, _Bars(bars, slices))


def _decimals(low: Fraction, high: Fraction) -> list[str]:
    """The two ends, with enough places to tell them apart. A … marks one that is cut short.

    >>> _decimals(Fraction(1, 3), Fraction(1, 2))
    ['0.3333…', '0.5']
    """
    places = len(str(int(1 / (high - low)))) + 3
    if places > 24:
        raise HuffkitError("the interval gets too narrow to write out; type a shorter text")

    def decimal(end: Fraction) -> str:
        digits, rest = divmod(end * 10**places, 1)
        text = f"{digits // 10**places}.{digits % 10**places:0{places}}"
        return text + "…" if rest else text.rstrip("0").rstrip(".")

    return [decimal(low), decimal(high)]


class _Bars:
    """The latest intervals, each enlarged to the full width, under the slice that it was."""

    def __init__(self, bars: list[_Bar], slices: dict[str, tuple[Fraction, Fraction]]) -> None:
        self.bars, self.slices = bars[-BARS_SHOWN:], slices
        self.size = Size(WIDTH, PITCH * (len(self.bars) - 1) + BAR + 30)
        self.words = "; ".join(
            f"from {low} to {high}" + (f", in which {label(kept)} is kept" if kept else "")
            for low, high, kept in self.bars
        )

    def paint(self, surface: Surface, left: float, top: float, width: float) -> None:
        left, length = left + MARGIN, WIDTH - 2 * MARGIN
        for row, bar in enumerate(self.bars):
            y = top - MARGIN - BAR / 2 - row * PITCH
            for symbol, ends in self.slices.items():
                start, end = (left + length * float(each) for each in ends)
                fill, pen = style.PALE_BLUE, Pen(style.BLUE)
                if symbol == bar.kept:
                    fill, pen = style.PALE_RED, Pen(style.RED, 2)
                    foot, head = y - BAR / 2, y - PITCH + BAR / 2
                    sides = [[(start, foot), (left, head)], [(end, foot), (left + length, head)]]
                    surface.lines(sides, [Pen(style.RED, is_dotted=True)] * 2)
                surface.box(((start + end) / 2, y), Size(end - start, BAR), 0, fill, pen, None)
                if text_width(label(symbol), style.TEXT_SIZE) < end - start:
                    surface.write((start + end) / 2, y, label(symbol), style.TEXT_SIZE)
            for x, side, text in [(left, "left", bar.low), (left + length, "right", bar.high)]:
                surface.write(x, y - BAR / 2 - 11, text, style.TEXT_SIZE, ha=side, **EDGE_LABEL)
