"""Show feedback in a notebook as a card of HTML.

The card has no text colour of its own, and its backgrounds are nearly transparent. So it suits a
light or a dark theme in any editor. Styles are inline, because JupyterLab removes style sheets
from a notebook that it does not trust. All text is escaped: it may come from the student.
"""

import re
import sys
from base64 import b64encode
from collections.abc import Iterator
from html import escape
from io import StringIO

from huffkit.course.checking.feedback.explain import Feedback
from huffkit.course.checking.feedback.pictures import Picture
from huffkit.text import NO_MATHS

BLUE, ORANGE, RED = "#0072B2", "#E69F00", "#D55E00"  # as in plots/style.py, which needs matplotlib
GREY_TINT, BLUE_TINT = "rgba(128,128,128,0.13)", "rgba(86,180,233,0.2)"
NOT_IN_CONTENTS = "jp-toc-ignore"  # or JupyterLab would list a heading among the notebook's own

CARD = (
    "max-width:56em;margin:0.3em 0;padding:0.7em 1.1em;border:1px solid rgba(128,128,128,0.4);"
    "border-left:6px solid {tone};border-radius:6px;line-height:1.5;overflow-wrap:anywhere"
)
HEADING = "margin:0;font-size:1em;font-weight:400;line-height:inherit;color:inherit"
ROW = "display:flex;flex-wrap:wrap;align-items:flex-start;margin-top:0.4em"
LABEL = "flex:0 0 7.5em;padding-top:0.25em;font-weight:600;opacity:0.75"
VALUE = "flex:1 1 18em;min-width:0"
MONO = "font-family:var(--jp-code-font-family,monospace);font-size:0.95em;white-space:pre-wrap"
STEP = "padding:0.15em 0.7em;border-bottom:1px solid #8884;overflow-wrap:anywhere"
BOX = "padding:0.35em 0.7em;border-radius:4px"


def is_notebook() -> bool:
    """Is this a Jupyter kernel, whose output is not being captured as text?"""
    ipython = sys.modules.get("IPython")
    has_kernel = ipython is not None and hasattr(ipython.get_ipython(), "kernel")
    return has_kernel and not isinstance(sys.stdout, StringIO)


def show(text: str, html: str = "") -> None:
    """Show the HTML if there is any and this is a notebook. Otherwise print the text."""
    if html and is_notebook():
        from IPython.display import display

        display({"text/html": html, "text/plain": text}, raw=True)
    else:
        encoding = sys.stdout.encoding or "utf-8"  # a terminal may lack some of our symbols
        print(text.encode(encoding, "backslashreplace").decode(encoding))


def failure_card(part: str, points: float, max_points: float, feedback: Feedback) -> str:
    """The card for a part that lost points."""
    header = (
        '<div style="display:flex;flex-wrap:wrap;justify-content:space-between;column-gap:2em">'
        f'<h3 class="{NOT_IN_CONTENTS}" style="{HEADING}">'
        f'<b style="font-size:1.1em">{escape(part)}</b>: {escape(feedback.headline)}</h3>'
        f"<span><b>{points:g}</b> of {max_points:g} points</span></div>"
    )
    rows = (
        f'<div style="{ROW}">'
        f'<h4 class="{NOT_IN_CONTENTS}" style="{HEADING};{LABEL}">{name}</h4>'
        f'<div style="{VALUE}">{value}</div></div>'
        for name, value in _rows(feedback)
    )
    return _card(ORANGE if points else RED, header + "".join(rows))


def warning_card(text: str) -> str:
    """The card for a warning."""
    return _card(ORANGE, f"<b>Warning:</b> {_prose(text)}")


def _steps(rows: list[tuple[str, str]]) -> str:
    """Two columns: each line of code, and what came of it."""
    cells = (
        f'<div style="{STEP}">{escape(line)}</div>'
        f'<div style="{STEP};font-weight:600">{escape(effect)}</div>'
        for line, effect in rows
    )
    return f'<div style="{MONO};display:grid;grid-template-columns:3fr 2fr">{"".join(cells)}</div>'


def _card(tone: str, body: str) -> str:
    return f'<div class="huffkit-card {NO_MATHS}" style="{CARD.format(tone=tone)}">{body}</div>'


def _rows(feedback: Feedback) -> Iterator[tuple[str, str]]:
    """Each row of the card that has something to say, as (its label, its HTML)."""
    if feedback.call:
        yield "Call", _code(feedback.call)
    else:
        yield "Problem", _prose(feedback.sentence)
    if feedback.inputs:
        yield "With", _code(feedback.inputs)
    if feedback.error.startswith("raised "):
        yield "Raised", _code(feedback.error.removeprefix("raised "))
    elif feedback.error:
        yield "Stopped", _code(f"It {feedback.error}.")
    if feedback.result:
        yield "Returned", _code(feedback.result)
    if feedback.found:
        yield "Found", _code(feedback.found)
    if feedback.expected:
        yield "Expected", _code(feedback.expected)
    if feedback.difference:
        yield "Difference", _code(feedback.difference)
    if feedback.frames:
        yield "Where", _code("\n".join(feedback.frames))
    for line in feedback.reports:
        yield "Measured", _prose(line)
    for name, hint in feedback.hints.items():
        html = _prose(_capitalised(hint.text)) + _folded(hint.method)
        if html:
            label = "Hint" if name == next(iter(feedback.hints)) else "Also"
            yield label, f'<div style="{BOX};background:{BLUE_TINT}">{html}</div>'
    if feedback.pictures and (drawing := _drawing(feedback.pictures)):
        yield "Picture", drawing
    if feedback.by_hand:
        yield "By hand", _code("\n".join(feedback.by_hand))
    if feedback.steps:
        advice = "What your code did on this input. Find the first line that surprises you."
        yield "Steps", _steps(feedback.steps) + _small(advice)
    if feedback.printed:
        yield "Printed", _code("\n".join(feedback.printed))
    if feedback.paste.lines:
        advice = (
            "Copy this into a new cell, to try your code with <code>print</code> or a debugger."
        )
        yield "Try it", _code("\n".join(feedback.paste.lines), ";user-select:all") + _small(advice)


def _folded(method: str) -> str:
    """A method behind a click. `details` needs no script, so it works in an untrusted notebook."""
    summary = (
        '<summary style="cursor:pointer;display:list-item;opacity:0.75">Show the method</summary>'
    )
    return method and f"<details>{summary}{_prose(method)}</details>"


def _capitalised(hint: str) -> str:
    """Start the hint with a capital, unless it starts with code, as in "log2(0) is ..."."""
    return re.sub(r"^[a-z]+(?=[ ,:'])", lambda word: word[0].capitalize(), hint)


def _drawing(pictures: list[Picture]) -> str:
    """The pictures side by side, with a line that says what their marks mean."""
    try:
        images = [picture.png for picture in pictures]
    except Exception:  # a malformed result cannot be drawn, and the words are enough
        return ""
    html = '<div style="display:flex;align-items:flex-start;gap:0.5em">'
    for picture, image in zip(pictures, images, strict=True):
        marked = f", with these marked: {', '.join(picture.marked)}" if picture.marked else ""
        alt = f"{picture.title}{marked}. {picture.structure}"
        html += (
            f'<img src="data:image/png;base64,{b64encode(image).decode()}" '
            f'alt="{escape(alt)}" width="{_png_width(image) // 2}" '
            'style="min-width:0;height:auto;border-radius:4px">'
        )
    html += "</div>"
    if any(picture.marked for picture in pictures):
        html += _small(f"A triangle (▲) marks {escape(pictures[0].marks_mean)}.")
    return html


def _png_width(image: bytes) -> int:
    """The width in pixels, which a PNG file holds in its header."""
    return int.from_bytes(image[16:20], "big")


def _code(text: str, style: str = "") -> str:
    style = f"{BOX};{MONO};margin:0;line-height:1.4;word-break:normal;background:{GREY_TINT}{style}"
    return f'<pre style="{style}">{escape(text)}</pre>'


def _prose(text: str) -> str:
    """Escape a sentence, and set what is between backticks as code."""
    pieces = escape(text).split("`")
    code = f'<code style="{MONO};background:{GREY_TINT}">'
    return "".join(f"{code}{piece}</code>" if n % 2 else piece for n, piece in enumerate(pieces))


def _small(html: str) -> str:
    return f'<div style="font-size:0.9em;opacity:0.75;margin-top:0.2em">{html}</div>'
