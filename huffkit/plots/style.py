"""The colours and text sizes that all figures share, and how a notebook shows a figure."""

import io
import sys
from html import escape
from typing import Any

import PIL.Image
from matplotlib import rc_context, rcParams
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure, FigureBase

from huffkit.codes.arguments import require_instance
from huffkit.plots.alt_text import alt_text
from huffkit.plots.fonts import fonts_for
from huffkit.plots.lettering import drawable
from huffkit.text import NO_MATHS

# Okabe and Ito's colours, which stay apart under every common colour blindness.
BLUE = "#0072B2"  # the main thing: leaves, Huffman's result, player X
ORANGE = "#E69F00"  # what it is compared with; player O
RED = "#D55E00"  # look here: a lit path, the newest merge, damage
GREEN = "#009E73"  # a limit from theory: the entropy, the optimum
PALE_BLUE = "#D6EAF8"  # the fill of a leaf
PALE_RED = "#FBE3D3"  # the fill of a lit node
GREY = "#767676"  # edges and inner nodes
DARK_GREY = "#6B6B6B"  # quiet text, which has enough contrast on OFF_WHITE too
PALE_GREY = "#DDDDDD"  # set aside: pruned, collapsed
OFF_WHITE = "#F5F5F5"  # behind a frame or a note
INK = "#1A1A1A"

TEXT_SIZE = 14
TITLE_SIZE = 16
TITLE: dict[str, Any] = {"fontsize": TITLE_SIZE, "color": INK, "parse_math": False}

SLIDE_PIXELS = (1440, 720)  # that a saved figure has, if it is no larger than a slide
SCREEN_READER_ONLY = "width:1px;height:1px;overflow:hidden;white-space:nowrap"


class _Figure(Figure):
    """A figure that displays itself when it is the last value of a cell.

    It is made without pyplot, which would otherwise do that for it.
    """

    def _ipython_display_(self) -> None:
        show(self)

    def savefig(self, *arguments: Any, **options: Any) -> None:
        """Save the figure. In SVG its text stays text, which can be searched and edited."""
        with rc_context({"svg.fonttype": "none"}):
            super().savefig(*arguments, **options)


class _Axes(Axes):
    """Axes that show their figure at the end of a cell."""

    def _ipython_display_(self) -> None:
        show(self)


def new_axes(width: float = 9, height: float = 4.5) -> Axes:
    """Axes on a white figure of their own. The default size, in inches, fits a slide."""
    figure = _Figure(figsize=(width, height), layout="constrained", facecolor="white")
    ax = figure.add_subplot(axes_class=_Axes)
    ax.spines[["top", "right"]].set_visible(False)
    ax.tick_params(labelsize=TEXT_SIZE - 1)
    return ax


def fixed_axes(width: float, height: float) -> Axes:
    """Axes with no ticks, at a fixed place under one line of title, for a widget's tree.

    They are much quicker to draw on than `new_axes`, whose layout engine measures every tick.
    """
    figure = _Figure(figsize=(width, height), facecolor="white")
    figure.set_layout_engine("none")
    ax = figure.add_axes((0.005, 0.01, 0.99, 0.99 - 0.42 / height), axes_class=_Axes)
    ax.xaxis.set_visible(False)
    ax.yaxis.set_visible(False)
    return ax


def axes_or_new(ax: Axes | None, width: float = 9, height: float = 4.5) -> Axes:
    """Return `ax`, or new Axes of this size in inches if `ax` is None."""
    require_axes(ax)
    return new_axes(width, height) if ax is None else ax


def require_axes(ax: Axes | None) -> None:
    """Raise an error unless `ax` is Axes or None. A title passed as `ax` is the usual mistake."""
    require_instance(ax, Axes | None, "matplotlib Axes to draw on")


def describe(ax: Axes, title: str, x: str = "", y: str = "") -> Axes:
    """Give a figure a title that states its finding, and name its axes. A `$` stays a `$`."""
    ax.set_title(drawable(title), family=label_fonts(title), **TITLE)
    ax.set_xlabel(drawable(x), family=label_fonts(x), fontsize=TEXT_SIZE, parse_math=False)
    ax.set_ylabel(drawable(y), family=label_fonts(y), fontsize=TEXT_SIZE, parse_math=False)
    return ax


def label_fonts(text: str) -> list[str]:
    """The fonts for a title or a label: matplotlib's own choice, then any that the text needs."""
    return [*rcParams["font.family"], *fonts_for(text)]


def png(picture: Axes | Figure, dpi: int = 100) -> bytes:
    """The whole figure as a PNG file. It is white, so that it reads in a dark theme too."""
    figure, file = whole_figure(picture), io.BytesIO()
    options: dict[str, Any] = {"facecolor": "white", "metadata": {"Software": None}}
    if not (figure.get_layout_engine() or isinstance(figure, _Figure)):
        options["bbox_inches"] = "tight"  # or a long title would be cut off
    figure.savefig(file, format="png", dpi=dpi, **options)
    return file.getvalue()


def pixels(ax: Axes, dpi: int) -> PIL.Image.Image:
    """Render the whole figure, uncropped, for a widget. The figure keeps the new dpi."""
    figure = whole_figure(ax)
    figure.set_dpi(dpi)
    canvas = FigureCanvasAgg(figure)
    canvas.draw()
    return PIL.Image.frombuffer("RGBA", canvas.get_width_height(), canvas.buffer_rgba())


def saved_png(picture: Axes | Figure) -> tuple[bytes, int]:
    """The figure as a notebook stores it: a PNG file, and the width to show it at.

    It is shown at 100 pixels an inch, but holds up to twice as many, so that it stays sharp when
    it fills a slide. With a palette it looks the same and takes a third of the space.
    """
    figure = whole_figure(picture)
    width, height = figure.get_size_inches()
    dpi = int(min(max(min(SLIDE_PIXELS[0] / width, SLIDE_PIXELS[1] / height), 100), 200))
    image = PIL.Image.open(io.BytesIO(png(picture, dpi)))
    has_gradient = any(ax.images for ax in figure.axes)
    return small_png(image, 256 if has_gradient else 128), round(image.width * 100 / dpi)


def small_png(image: PIL.Image.Image, colours: int) -> bytes:
    """An image as a PNG file that is made small by a palette of so many colours."""
    file = io.BytesIO()
    image.convert("RGB").quantize(colours, PIL.Image.Quantize.MAXCOVERAGE).save(file, format="png")
    return file.getvalue()


def show(picture: Axes | Figure, alt: str | None = None) -> None:
    """Put a figure in a notebook, with a description for those who cannot see it.

    By default that is the figure's title and, for a tree, its codewords.
    """
    from IPython.display import HTML, Image, display  # slow to load, and no command needs it

    data, width = saved_png(picture)
    if alt is None:
        alt = alt_text(whole_figure(picture)) or "A figure"
    display(Image(data, width=width, metadata={"alt": alt}))  # IPython 7 has no `alt` parameter
    # JupyterLab and nbconvert drop an image's alt text, so it follows for screen readers alone.
    hidden = f'<div class="{NO_MATHS}" style="{SCREEN_READER_ONLY}">Figure: {escape(alt)}</div>'
    display(HTML(hidden))
    if pyplot := sys.modules.get("matplotlib.pyplot"):  # or it would show its figure again
        pyplot.close(whole_figure(picture))


def whole_figure(picture: Axes | Figure) -> Figure:
    """The figure that holds these Axes, or this figure itself."""
    require_instance(picture, Axes | FigureBase, "matplotlib Axes or a Figure")
    figure = picture.get_figure(root=True)
    assert figure is not None
    return figure
