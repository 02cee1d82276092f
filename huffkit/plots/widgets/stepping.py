"""The one stepper. An algorithm is a function that takes the inputs and yields its `Step`s."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from html import escape
from typing import Any, NamedTuple

from ipywidgets import Widget
from matplotlib.axes import Axes

from huffkit.codes.table import Table
from huffkit.plots.widgets import parts
from huffkit.plots.widgets.drawings import Drawing
from huffkit.plots.widgets.panel import MAX_FRAMES, Frame, Panel, figure_of

MOST_TABLE_ROWS = 8


class Step(NamedTuple):
    """What happened, in plain text, and how things stand after it. The `side` panel is HTML."""

    sentence: str
    drawing: Drawing
    side: str = ""


class StepPanel(Panel):
    """A box for each of the `inputs`, the controls, and one step of `algorithm(*inputs)`.

    `about` says what is stepped through. The `extras` go under the controls. With `at_end`, a new
    input shows its last step.
    """

    def __init__(
        self,
        algorithm: Callable[..., Iterable[Step]],
        inputs: dict[str, Any],
        about: str,
        *,
        counter: str = "Step",
        extras: Sequence[Widget] = (),
        at_end: bool = False,
    ) -> None:
        self.steps: list[Step] = []
        self.at_end = at_end
        self.sentence, self.picture = parts.Line(), parts.Picture()
        self.sentence.layout.min_height = "60px"  # two lines, so that the picture stays still
        self.stepper = parts.Stepper(counter, self.show)
        self.form = parts.Form(inputs, [self.stepper, *extras, self.sentence, self.picture])
        self.form.on_change(lambda *values: self.load(algorithm(*values), at_end))
        super().__init__(
            self.form,
            poster=self._still,
            alt=f"A widget that steps through {about}.",
            frames=lambda: [self.form.fault_frame()] if self.form.fault else self.make_frames(),
        )

    def load(self, steps: Iterable[Step], at_end: bool) -> None:
        """Replace the steps, and show the first or the last."""
        self.steps = list(steps)
        last = len(self.steps) - 1
        self.stepper.restart(last, at=last if at_end else 0)

    def show(self, number: int) -> None:
        """Show one step. The picture comes first, so a sentence never describes an old one."""
        sentence, drawing, side = self.steps[number]
        self.picture.show(drawing, side)
        self.sentence.say(sentence)

    def make_frames(self) -> Iterator[Frame]:
        """The steps for a deck. If there are too many, the first ones and the last."""
        *before, last = self.steps
        for step in before[: MAX_FRAMES - 1]:
            yield Frame(step.drawing, escape(step.sentence), step.side)
        skipped = len(self.steps) - MAX_FRAMES
        jump = f"{skipped + 1} steps later: " if skipped > 0 else ""
        yield Frame(last.drawing, jump + escape(last.sentence), last.side)

    def _still(self) -> Axes:
        """The step that stands for the widget where no kernel runs."""
        if self.form.fault:
            return self.form.fault_figure()
        step = self.steps[-1 if self.at_end else 2 * len(self.steps) // 3]
        return figure_of(step.drawing, step.sentence)


def listing(header: list[str], rows: Iterable[Sequence[object]]) -> str:
    """A table for a side panel. A long one becomes a paragraph, so that it still fits a slide."""
    rows = list(rows)
    if len(rows) <= MOST_TABLE_ROWS:
        return Table(header, rows)._repr_html_()

    def entry(row: Sequence[object]) -> str:
        first, *rest = (escape(str(value)) for value in row)
        return f'<span style="white-space:nowrap"><b>{first}</b> {" ".join(rest)}</span>'

    entries = "&ensp; ".join(map(entry, rows))
    return f'<div style="max-width:22em;font-size:.8em">{entry(header)}<br>{entries}</div>'
