"""One node of a drawn tree: a rounded box with a label and, on a paler tab, perhaps a note."""

from typing import NamedTuple

from huffkit.errors import HuffkitError
from huffkit.plots import style
from huffkit.plots.lettering import text_height, text_width
from huffkit.plots.stage import Pen, Size, Surface

TEXT = style.TEXT_SIZE
PADDING = 4
DIAMETER = text_height("", TEXT) + PADDING  # of the circle around a short label


class Colours(NamedTuple):
    """The colours of a box. `tab` is the background of its note."""

    outline: str
    fill: str
    text: str
    tab: str


LOOKS = {
    "leaf": Colours(style.BLUE, style.BLUE, "white", style.PALE_BLUE),
    "inner": Colours(style.GREY, "white", style.INK, "white"),
    "faint": Colours(style.PALE_GREY, style.PALE_GREY, style.INK, style.OFF_WHITE),
}
LIT_LEAF = Colours(style.RED, style.RED, "white", style.PALE_RED)
LIT_INNER = Colours(style.RED, style.PALE_RED, style.INK, style.PALE_RED)


class Box:
    """A node's box. Its `width` and `height`, in points, follow from its text.

    `look` is a key of LOOKS. A `lit` box is highlighted in red.
    """

    def __init__(self, label: str, note: str, look: str, lit: bool) -> None:
        if look not in LOOKS:
            raise HuffkitError(f"a node's look is one of {', '.join(LOOKS)}, not {look!r}")
        self.label, self.note, self.lit, self.bold = label, note, lit, look == "leaf"
        self.colours = (LIT_LEAF if self.bold else LIT_INNER) if lit else LOOKS[look]
        self.radius = DIAMETER / 2 if look == "inner" and not note else 5
        self.label_width = max(text_width(label, TEXT, self.bold) + 2 * PADDING, DIAMETER)
        self.width = self.label_width + (text_width(note, TEXT) + 2 * PADDING if note else 0)
        self.height = max(text_height(label, TEXT), text_height(note, TEXT)) + PADDING

    def paint(self, stage: Surface, x: float, y: float) -> None:
        """Paint the box with its centre at (x, y)."""
        outline, fill, text, tab = self.colours
        left, size = x - self.width / 2, Size(self.width, self.height)
        head = (self.label_width, fill) if self.note else None
        border = Pen(outline, 2 if self.lit else 1.2)
        stage.box((x, y), size, self.radius, tab if self.note else fill, border, head)
        weight = "bold" if self.bold else "normal"
        stage.write(left + self.label_width / 2, y, self.label, TEXT, color=text, weight=weight)
        stage.write(x + self.label_width / 2, y, self.note, TEXT)
