"""A whole widget, and what a notebook saves of it: a still picture, and frames for a deck."""

from base64 import b64encode
from collections.abc import Callable, Iterable
from html import escape
from typing import Any, NamedTuple

from ipywidgets import HTML, VBox, Widget
from matplotlib.axes import Axes

from huffkit.plots import style
from huffkit.plots.alt_text import alt_text, attach
from huffkit.plots.stage import Size, stage_for
from huffkit.plots.widgets.drawings import Drawing
from huffkit.plots.widgets.svg import Svg
from huffkit.text import NO_MATHS

MAX_FRAMES = 24  # that a notebook saves for one widget
FRAME_DPI, FRAME_COLOURS = 120, 48
SMALLEST_FRAME = Size(400, 220)  # points; so a slide does not enlarge a small drawing too much

# Fonts are set here because the styles of ipywidgets 7 have no font size. Play keeps one button.
STYLESHEET = f"""<style>
.huffkit :is(button.jupyter-button, input[type=text], .widget-html-content) {{ font-size: 18px; }}
.huffkit .jp-RenderedHTMLCommon {{ font-size: 16px; line-height: 1.4; padding: 0; }}
.huffkit .jp-RenderedHTMLCommon table {{ font-size: 16px; margin: 8px 0; }}
.huffkit .jp-RenderedHTMLCommon :is(tr, th, td) {{ padding-block: 2px; }}
.huffkit .widget-html-content {{ min-width: 0; }}
.huffkit .dim {{ opacity: .5; }}
.huffkit button.tinted {{ color: {style.INK}; }}
.huffkit button.large {{ font-size: 44px; }}
.huffkit .widget-play {{ width: auto; height: 36px; }}
.huffkit .widget-play button {{ width: 104px; height: 36px; }}
.huffkit .widget-play button + button {{ display: none; }}
.huffkit .widget-play button::after {{ content: " Play"; }}
.huffkit .widget-play button:has(.fa-pause)::after {{ content: " Pause"; }}
</style>"""

# JupyterLab prefers a widget to the picture that is saved with it, even when the kernel has gone
# and all it can show is an error. So a second output holds the picture again. It is empty unless
# the output before it shows neither the widget nor a picture, and then it takes that one's place.
DEAD = ".jp-OutputArea-child:not(:has(.huffkit, img))"
STAND_IN = """<style>
{dead}:has(+ * .still-{id}) {{ display: none; }}
{dead} + * .still-{id} {{
  display: block !important; width: {width}px; max-width: 100%; aspect-ratio: {shape};
  background: url(data:image/png;base64,{png}) 0 0 / contain no-repeat; }}
</style><div class="still-{id}" role="img" aria-label="{alt}" style="display:none"></div>"""


class Frame(NamedTuple):
    """One step of a widget: a picture, a caption in HTML, and perhaps a side panel in HTML."""

    picture: Drawing | Axes
    caption: str
    side: str = ""


class Panel(VBox):
    """A whole widget, and what is shown in its place where no kernel runs.

    `poster` draws the still picture that a saved notebook shows, and `alt` introduces it. `frames`
    gives the steps that a deck shows one at a time. They are saved in the output's metadata.
    """

    def __init__(
        self,
        *rows: Widget,
        poster: Callable[[], Axes],
        alt: str,
        frames: Callable[[], Iterable[Frame]] = list,
    ) -> None:
        super().__init__([*rows, HTML(STYLESHEET, layout={"display": "none"})])
        for name in ("huffkit", *NO_MATHS.split()):
            self.add_class(name)
        self.poster, self.alt, self.frames = poster, alt, frames

    def _ipython_display_(self, **options: Any) -> None:
        from IPython.display import display

        forms, metadata = self._repr_mimebundle_()
        display(forms, metadata=metadata, raw=True)
        still = metadata["image/png"]
        stand_in = STAND_IN.format(
            dead=DEAD,
            id=self.model_id,
            png=forms["image/png"],
            alt=escape(still["alt"]),
            width=still["width"],
            shape=metadata["huffkit/shape"],
        )
        display({"text/html": stand_in}, metadata={"huffkit/stand-in": True}, raw=True)

    def _repr_mimebundle_(self, **options: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        poster = self.poster()
        png, width = style.saved_png(poster)
        view = {"version_major": 2, "version_minor": 0, "model_id": self.model_id}
        forms = {
            "application/vnd.jupyter.widget-view+json": view,
            "image/png": in_base64(png),
            "text/plain": self.alt,
        }
        metadata: dict[str, Any] = {
            "image/png": {"alt": f"{self.alt} {alt_text(poster)}", "width": width},
            "huffkit/shape": round(poster.figure.bbox.width / poster.figure.bbox.height, 3),
        }
        if frames := list(self.frames()):
            metadata["huffkit/frames"] = _saved(frames)
        return forms, metadata


def figure_of(drawing: Drawing, title: str) -> Axes:
    """A drawing as a matplotlib figure, for a still picture."""
    height = min(drawing.size.height / 55 + 1, 4.6)
    stage = stage_for(drawing.size, style.new_axes(9, height), title)
    drawing.paint(stage, (stage.room.width - drawing.size.width) / 2, 0, drawing.size.width)
    return attach(stage.ax, drawing.words)


def in_base64(data: bytes) -> str:
    """Bytes as a notebook or a data address holds them."""
    return b64encode(data).decode("ascii")


def _saved(frames: list[Frame]) -> list[dict[str, str]]:
    """The frames in the form that course/slides/cells.py reads. Drawings share one scale."""
    sizes = [frame.picture.size for frame in frames if not isinstance(frame.picture, Axes)]
    widest = max((size.width for size in sizes), default=0)
    whole = Size(*map(max, zip(SMALLEST_FRAME, *sizes, strict=True)))

    def saved(picture: Drawing | Axes) -> dict[str, str]:
        if isinstance(picture, Axes):
            png = style.small_png(style.pixels(picture, FRAME_DPI), FRAME_COLOURS)
            return {"png": in_base64(png), "alt": alt_text(picture)}
        svg = Svg(whole)
        picture.paint(svg, (whole.width - widest) / 2, 0, widest)
        return {"svg": svg.element(), "alt": picture.words}

    return [
        saved(picture) | {"caption": caption, "side": side} for picture, caption, side in frames
    ]
