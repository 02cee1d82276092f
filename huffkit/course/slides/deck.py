"""Group a notebook's cells into slides, by the slide types that Jupyter gives them."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from bs4 import BeautifulSoup

ROOM = 656  # the height of a slide's content in pixels; this and the others follow deck.css
LEAST_HEIGHTS = {"tr": 39, "p, li:not(:has(p)), h1, h2, h3, h4": 32, "img.figure": 120}
LINE_OF_CODE, WIDGET, ROW_IN_A_WIDGET = 26, 380, 30


class Cell(NamedTuple):
    """A notebook cell that has been converted to HTML."""

    slide_type: str
    html: str


@dataclass
class Slide:
    """The first part shows at once, and each later part at a key press."""

    parts: list[str] = field(default_factory=lambda: [""])
    notes: list[str] = field(default_factory=list)

    def is_too_full(self) -> bool:
        """Is it certain not to fit? Only a browser knows how lines wrap, so we count each once."""
        soup, height = BeautifulSoup("".join(self.parts), "html.parser"), 0
        for widget in soup.select(".frames"):
            rows = max((len(side.select("tr")) for side in widget.select(".side")), default=0)
            height += max(WIDGET, rows * ROW_IN_A_WIDGET)
            widget.decompose()
        height += sum(least * len(soup.select(kind)) for kind, least in LEAST_HEIGHTS.items())
        height += sum(LINE_OF_CODE * len(pre.text.splitlines()) for pre in soup.select("pre"))
        return height > ROOM


def split_into_slides(cells: Iterable[Cell]) -> list[Slide]:
    """The slides of a deck. A subslide shares the speaker notes of its slide.

    >>> cells = [Cell("slide", "a"), Cell("fragment", "b"), Cell("-", "c"), Cell("subslide", "d")]
    >>> split_into_slides([*cells, Cell("skip", "e"), Cell("notes", "f")])
    [Slide(parts=['a', 'bc'], notes=['f']), Slide(parts=['d'], notes=['f'])]
    """
    slides = [Slide()]
    for slide_type, html in cells:
        if slide_type == "slide":
            slides.append(Slide([html]))
        elif slide_type == "subslide":
            slides.append(Slide([html], slides[-1].notes))
        elif slide_type == "fragment":
            slides[-1].parts.append(html)
        elif slide_type == "notes":
            slides[-1].notes.append(html)
        elif slide_type != "skip":
            slides[-1].parts[-1] += html
    for slide in slides:  # a hidden cell with no output must not cost a key press
        slide.parts = [part for part in slide.parts if part]
    return [slide for slide in slides if slide.parts]
