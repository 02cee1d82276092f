"""Paint a drawing as SVG. That is many times as quick as matplotlib, and sharp at any size."""

import math
from html import escape
from typing import Any

from huffkit.plots import style
from huffkit.plots.lettering import FONT, text_height
from huffkit.plots.stage import Head, Pen, Point, Size

ANCHORS = {"left": ' text-anchor="start"', "center": "", "right": ' text-anchor="end"'}
HALO = ' stroke="white" stroke-width="5" stroke-linejoin="round" paint-order="stroke"'


class Svg:
    """A `Surface` that collects SVG elements. As on a `Stage`, y is 0 at the top and then falls."""

    def __init__(self, size: Size) -> None:
        self.size = size
        self.smallest_text = math.inf
        self._under: list[str] = []
        self._over: list[str] = []

    def write(self, x: float, y: float, text: str, size: float, **looks: Any) -> None:
        """Centre text on a point. A `bbox` becomes a white edge around the letters."""
        if not text:
            return
        self.smallest_text = min(self.smallest_text, size)
        look = f'font-size="{size}" fill="{looks.get("color", style.INK)}"'
        look += ANCHORS[looks.get("ha", "center")] + (HALO if "bbox" in looks else "")
        look += ' font-weight="bold"' if looks.get("weight") == "bold" else ""
        lines = text.split("\n")
        for number, line in enumerate(lines):
            baseline = 0.34 * size - y + (number - (len(lines) - 1) / 2) * text_height("", size)
            self._over.append(f'<text x="{x:.1f}" y="{baseline:.1f}" {look}>{escape(line)}</text>')

    def box(self, at: Point, size: Size, radius: float, fill: str, pen: Pen, head: Head) -> None:
        """Paint a rounded rectangle with its centre `at` a point."""
        left, top = at[0] - size.width / 2, -at[1] - size.height / 2

        def rectangle(left: float, width: float, radius: float, look: str) -> None:
            place = f'x="{left:.1f}" y="{top:.1f}" width="{width:.1f}" height="{size.height:g}"'
            self._over.append(f'<rect {place} rx="{radius:g}" {look}/>')

        rectangle(left, size.width, radius, f'fill="{fill}" {_stroke(pen)}')
        if head:  # the second rectangle squares its right corners
            rectangle(left, head[0], radius, f'fill="{head[1]}"')
            rectangle(left + radius, head[0] - radius, 0, f'fill="{head[1]}"')

    def lines(self, lines: list[list[Point]], pens: list[Pen]) -> None:
        """Paint each line with its pen, under all boxes and text."""
        for line, pen in zip(lines, pens, strict=True):
            points = " ".join(f"{x:.1f},{-y:.1f}" for x, y in line)
            self._under.append(f'<polyline points="{points}" {_stroke(pen)}/>')

    def element(self, attributes: str = "") -> str:
        """All that was painted, on white so that it reads in a dark theme too."""
        width, height = self.size
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width:.1f} {height:.1f}" '
            f'font-family="{FONT}, Verdana, sans-serif" text-anchor="middle" fill="none" '
            f'{attributes}><rect width="100%" height="100%" fill="white"/>'
            f"{''.join(self._under + self._over)}</svg>"
        )


def _stroke(pen: Pen) -> str:
    dots = ' stroke-dasharray="2 3"' if pen.is_dotted else ""
    return f'stroke="{pen.colour}" stroke-width="{pen.width:g}"{dots}'
