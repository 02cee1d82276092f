"""The controls and displays that the widgets are made of.

They use only what ipywidgets 7 (which Colab has) shares with ipywidgets 8, and no threads (which
the browser's Python lacks). No button is ever disabled: the kernel could enable it again only
after a delay, and a click during that delay would be lost. See `dim`.
"""

import math
from collections.abc import Callable
from html import escape
from typing import Any

from ipywidgets import HTML, Button, HBox, IntSlider, Play, Text, VBox, Widget, jslink
from matplotlib.axes import Axes

from huffkit.codes.arguments import require_instance
from huffkit.errors import HuffkitError
from huffkit.plots import style
from huffkit.plots.alt_text import alt_text
from huffkit.plots.widgets.drawings import Drawing, Rows
from huffkit.plots.widgets.inputs import read_weights, typed
from huffkit.plots.widgets.panel import Frame, figure_of, in_base64
from huffkit.plots.widgets.panel import Panel as Panel  # released programs import it from here
from huffkit.plots.widgets.svg import Svg

PLAY_INTERVAL = 1200  # milliseconds
SMALLEST_LABEL = 12  # pixels
LARGEST_ZOOM = 1.7  # pixels to a point
NARROWEST_PICTURE = 460  # pixels; with less, the side panel goes under the picture


class Line(HTML):
    """A sentence that can be read from the back of the room, and by a screen reader."""

    def say(self, text: str) -> None:
        """Show plain text."""
        self.mark_up(escape(text))

    def mark_up(self, html: str) -> None:
        """Show HTML. The caller must have escaped any text of the user's."""
        self.value = f'<div role="status" style="line-height:1.6">{html}</div>'


class Picture(HTML):
    """A drawing or a figure that can be replaced without a flicker, and perhaps a side panel."""

    def show(self, ax: Drawing | Axes, side: str = "") -> None:
        """Replace the picture. A drawing shrinks only until a label is 12 px, and then scrolls."""
        if isinstance(ax, Axes):
            source = f"data:image/png;base64,{in_base64(style.png(ax))}"
            self.value = f'<img src="{source}" alt="{escape(alt_text(ax))}" style="max-width:100%">'
            return
        svg, (width, height) = Svg(ax.size), ax.size
        ax.paint(svg, 0, 0, width)
        least = math.ceil(width * SMALLEST_LABEL / svg.smallest_text) + 1
        most = f"min(100%, {60 * width / height:.0f}vh, {LARGEST_ZOOM * width:.0f}px)"
        look = f"display:block;width:max({least}px, {most});height:auto"
        element = svg.element(f'role="img" aria-label="{escape(ax.words)}" style="{look}"')
        share = f"flex:1 1 {max(least, NARROWEST_PICTURE)}px;overflow-x:auto"
        self.value = (  # the class gives tables JupyterLab's look, in either theme
            f'<div style="display:flex;flex-wrap:wrap;gap:12px"><div style="{share}">{element}'
            f'</div><div class="jp-RenderedHTMLCommon">{side}</div></div>'
        )


class Form(VBox):
    """A named box for each input, above a `body`. A bad input hides the body, and gets a message.

    An input need not be a string. It is used as it is for as long as its box is left alone.
    """

    def __init__(self, inputs: dict[str, Any], body: list[Widget]) -> None:
        self.given = list(inputs.values())
        wide = {"description_width": "90px"}
        self.boxes = [
            Text(typed(value), description=name, layout={"width": "min(98%, 640px)"}, style=wide)
            for name, value in inputs.items()
        ]
        self.fault = ""
        self.complaint, self.body = Line(), VBox(body)
        super().__init__([*self.boxes, self.complaint, self.body])

    def on_change(self, use: Callable[..., None]) -> None:
        """Call `use` with the inputs, now and at each change. It refuses by a HuffkitError."""

        def changed(_: object = None) -> None:
            pairs = zip(self.given, self.boxes, strict=True)
            try:
                use(*(given if box.value == typed(given) else box.value for given, box in pairs))
                self.fault = ""
            except HuffkitError as error:
                self.fault = f"{str(error)[0].upper()}{str(error)[1:]}."
            self.complaint.say(self.fault)
            self.body.layout.display = "none" if self.fault else "flex"

        for box in self.boxes:
            box.observe(changed, "value")
        changed()

    def fault_frame(self) -> Frame:
        """What a deck shows for a bad input."""
        return Frame(Rows({"": []}), escape(self.fault))

    def fault_figure(self) -> Axes:
        """The still picture for a bad input."""
        return figure_of(Rows({"": []}), self.fault)


class TextBox(Form):
    """A form for one text. It is here because released programs use it."""

    def __init__(self, text: str, body: list[Widget], longest: int, most_symbols: int) -> None:
        require_instance(text, str, "a string")
        self.longest, self.most_symbols = longest, most_symbols
        super().__init__({"Text": text}, body)

    def on_text(self, use: Callable[[str], None]) -> None:
        """Call `use` with each usable text, beginning with the present one."""

        def use_if_fit(text: str) -> None:
            read_weights(text, self.most_symbols, self.longest)
            use(text)

        self.on_change(use_if_fit)


class Stepper(HBox):
    """Back, Next and Play, beside a slider. `show` is called with the step when that changes."""

    def __init__(self, name: str, show: Callable[[int], None]) -> None:
        self.slider, self.show = IntSlider(description=name), show
        self.back, self.next = button("Back", self._by(-1)), button("Next", self._by(+1))
        self.play = Play(interval=PLAY_INTERVAL, show_repeat=False)  # its timer is the browser's
        self._link = jslink((self.play, "value"), (self.slider, "value"))
        self.slider.observe(self.refresh, "value")
        layout = {"flex_flow": "row wrap", "align_items": "center"}
        super().__init__([self.back, self.next, self.play, self.slider], layout=layout)

    def restart(self, steps: int, at: int = 0) -> None:
        """Stop playing, set the number of the last step, and show the step `at`."""
        self._pause()
        self.slider.unobserve(self.refresh, "value")  # one redraw is enough
        self.slider.max = self.play.max = steps
        self.slider.value = at
        self.slider.observe(self.refresh, "value")
        self.refresh()

    def refresh(self, _: object = None) -> None:
        """Show the step that the slider is at."""
        step = self.slider.value
        dim(self.back, step == 0)
        dim(self.next, step == self.slider.max)
        self.show(step)

    def _by(self, steps: int) -> Callable[[], None]:
        """An action that ends any playing and moves the slider, which stops at either end."""

        def move() -> None:
            self._pause()
            self.slider.value += steps

        return move

    def _pause(self) -> None:
        self.play.set_trait("playing" if self.play.has_trait("playing") else "_playing", False)


def button(text: str, action: Callable[[], None], **layout: str) -> Button:
    """A button that calls `action`."""
    size = {"width": "auto", "height": "36px", "flex": "none"}
    made = Button(description=text, layout=size | layout)
    made.on_click(lambda _: action())
    return made


def dim(made: Button, idle: bool) -> None:
    """Fade a button while it has nothing to do. It still sends clicks, for its action to ignore."""
    set_class(made, "dim", idle)


def tint(made: Button, colour: str | None) -> None:
    """Colour a button so that it reads in a light or a dark theme. `None` is the theme's own."""
    made.style.button_color = colour
    set_class(made, "tinted", colour is not None)


def set_class(widget: Widget, name: str, wanted: bool) -> None:
    """Give a widget one of the STYLESHEET's classes, or take it away."""
    if wanted:
        widget.add_class(name)
    else:
        widget.remove_class(name)


def wrapping_row(*children: Widget) -> HBox:
    """A row that runs on to further lines."""
    return HBox(children, layout={"flex_flow": "row wrap", "align_items": "center"})


def refill(row: HBox, children: list[Widget]) -> None:
    """Replace a row's children, and free the old ones, which would otherwise live for ever."""
    old, row.children = row.children, children
    for child in old:
        for part in (child.layout, child.style, child):
            part.close()
