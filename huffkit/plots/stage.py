"""Choose a figure's size, and scale a drawing to fit its Axes.

A drawing is measured in points at full size. These are also the Axes' data units, so boxes and
text shrink together, and what does not overlap at one size does not overlap at any.
"""

import math
import textwrap
from typing import Any, NamedTuple, Protocol, TypeAlias

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.patches import PathPatch, Rectangle
from matplotlib.path import Path

from huffkit.errors import HuffkitError
from huffkit.plots import style
from huffkit.plots.lettering import POINTS, ScaledText, drawable, text_width

SLIDE, WIDE_SLIDE = (9, 4.5), (12, 5)  # inches
MIN_ZOOM = {SLIDE: 0.8, WIDE_SLIDE: 0.68}  # below this, the back row cannot read it
MAX_ZOOM = 1.4
LONGEST_POSTER, LARGEST_POSTER = 160, 60 * 60  # inches, and square inches
TITLE_HEIGHT = 34
CORNERS = [np.asarray(Path.arc(angle, angle + 90).vertices) for angle in (0, 90, 180, 270)]

Point: TypeAlias = tuple[float, float]
Head: TypeAlias = tuple[float, str] | None  # the width and the colour of a box's left part


class Size(NamedTuple):
    """A width and a height, in points."""

    width: float
    height: float

    def zoom_in(self, room: "Size") -> float:
        """The largest scale factor at which this size fits inside `room`, up to MAX_ZOOM."""
        return min(room.width / self.width, room.height / self.height, MAX_ZOOM)


class Pen(NamedTuple):
    """How a line looks. Its width is in points at full size."""

    colour: str
    width: float = 1.2
    is_dotted: bool = False


class Surface(Protocol):
    """What a drawing is painted on: a `Stage` for a figure, or SVG for a widget."""

    def write(self, x: float, y: float, text: str, size: float, **looks: Any) -> None:
        """Centre text on a point. The `looks` have matplotlib's names."""

    def box(self, at: Point, size: Size, radius: float, fill: str, pen: Pen, head: Head) -> None:
        """Paint a rounded rectangle with its centre `at` a point."""

    def lines(self, lines: list[list[Point]], pens: list[Pen]) -> None:
        """Paint each line with its pen, under all boxes and text."""


class Stage(NamedTuple):
    """Blank Axes that are ready to be drawn on.

    The top left corner is (0, 0), and the bottom right is (room.width, -room.height). One data unit
    is `zoom` points on paper, so multiply a line's width by `zoom`.
    """

    ax: Axes
    room: Size
    zoom: float

    def add(self, artist: Artist) -> None:
        """Add an artist. It must lie inside the room, because the layout engine ignores it."""
        artist.set_in_layout(False)
        self.ax.add_artist(artist)

    def write(self, x: float, y: float, text: str, size: float, **looks: Any) -> None:
        """Centre text on a point. Single lines share a baseline, whatever their letters."""
        looks = {"color": style.INK, "ha": "center", **looks}
        if "\n" in text:
            self.add(ScaledText(x, y, text, size, va="center", **looks))
        elif text:
            self.add(ScaledText(x, y - 0.34 * size, text, size, va="baseline", **looks))

    def box(self, at: Point, size: Size, radius: float, fill: str, pen: Pen, head: Head) -> None:
        """Paint a rounded rectangle: four quarter circles, joined by four lines."""
        reach = np.array(size) / 2 - radius
        centres = np.array(at) + reach * [(1, 1), (-1, 1), (-1, -1), (1, -1)]
        arcs = [centre + radius * arc for centre, arc in zip(centres, CORNERS, strict=True)]
        curve = [Path.LINETO] + [Path.CURVE4] * (len(arcs[0]) - 1)
        codes = [Path.MOVETO, *(4 * curve)[1:], Path.CLOSEPOLY]
        outline = Path(np.concatenate([*arcs, arcs[0][:1]]), codes)
        whole = PathPatch(outline, fc=fill, ec=pen.colour, lw=pen.width * self.zoom, zorder=2)
        self.add(whole)
        if head:
            corner = at[0] - size.width / 2, at[1] - size.height / 2
            part = Rectangle(corner, head[0], size.height, fc=head[1], lw=0, zorder=2)
            self.add(part)
            part.set_clip_path(whole)

    def lines(self, lines: list[list[Point]], pens: list[Pen]) -> None:
        """Paint each line with its pen, under all boxes and text."""
        if lines:
            colours, widths = [pen.colour for pen in pens], [pen.width * self.zoom for pen in pens]
            dashes = [":" if pen.is_dotted else "-" for pen in pens]
            self.add(LineCollection(lines, colors=colours, lw=widths, ls=dashes, zorder=1))


def stage_for(size: Size, ax: Axes | None, title: str) -> Stage:
    """Set the title and the limits of `ax`, so that a drawing of this size fits.

    If `ax` is None, make a figure whose size suits the drawing.
    """
    style.require_axes(ax)
    title = drawable(title or "")
    ax = style.new_axes(*_figure_size(size, title)) if ax is None else ax
    ax.set_axis_off()
    if title:
        title = _wrap_title(title, _title_width(ax))
        ax.set_title(title, family=style.label_fonts(title), **style.TITLE)
    figure = ax.get_figure(root=True)
    if figure and len(figure.axes) == 1 and (engine := figure.get_layout_engine()):
        engine.execute(figure)  # now the Axes have the size at which they will be drawn
    points = room_on(ax)
    zoom = size.zoom_in(points)
    room = Size(points.width / zoom, points.height / zoom)
    ax.set(xlim=(0, room.width), ylim=(-room.height, 0))
    ax.set_aspect("equal", adjustable="box", anchor="N")
    return Stage(ax, room, zoom)


def room_on(ax: Axes | None) -> Size:
    """The size of these Axes in points, or the room on a wide slide if `ax` is None."""
    if ax is None:
        return _room_in_figure(*WIDE_SLIDE)
    style.require_axes(ax)
    box = ax.get_position(original=True).transformed(ax.figure.transSubfigure)
    return Size(box.width * POINTS / ax.figure.dpi, box.height * POINTS / ax.figure.dpi)


def _room_in_figure(width: float, height: float) -> Size:
    """The points left for a drawing under the title, in a figure of this size in inches."""
    return Size(width * POINTS - 6, height * POINTS - TITLE_HEIGHT)


def _figure_size(size: Size, title: str) -> tuple[float, float]:
    """Choose the width and height, in inches, of a figure for a drawing and its title.

    The figure is no larger than a slide if the drawing is readable at that size. Otherwise it is a
    poster, which the reader scrolls.
    """
    for (most_width, most_height), least_zoom in MIN_ZOOM.items():
        if (zoom := size.zoom_in(_room_in_figure(most_width, most_height))) >= least_zoom:
            width = max(size.width * zoom * 1.6, text_width(title, style.TITLE_SIZE) + 30, 200)
            height = size.height * zoom * 1.3 + TITLE_HEIGHT
            return min(width / POINTS, most_width), min(height / POINTS, most_height)
    width, height = size.width / POINTS, size.height * 1.25 / POINTS
    zoom = min(
        0.85, LONGEST_POSTER / max(width, height), math.sqrt(LARGEST_POSTER / width / height)
    )
    if zoom < 0.4:
        raise HuffkitError("this picture would be too large to read, even as a poster; draw less")
    return max(width * zoom + 0.1, SLIDE[0]), height * zoom + TITLE_HEIGHT / POINTS


def _title_width(ax: Axes) -> float:
    """The points available to a title: the figure's width, or that of one of several Axes."""
    alone = len(ax.figure.axes) == 1
    return ax.figure.bbox.width * POINTS / ax.figure.dpi - 10 if alone else room_on(ax).width


def _wrap_title(title: str, room: float) -> str:
    """Break a title into as few lines as will fit, of about equal length."""
    lines = math.ceil(text_width(title, style.TITLE_SIZE) / room)
    if lines <= 1 or "\n" in title:
        return title
    return textwrap.fill(title, len(title) // lines + 4, max_lines=4, placeholder=" …")
