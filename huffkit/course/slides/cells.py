"""Convert one notebook cell, with its saved outputs, to HTML that holds its own pictures."""

import struct
from base64 import b64decode, b64encode
from html import escape
from pathlib import Path
from typing import Any

from nbconvert.filters import strip_ansi
from nbformat import NotebookNode
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer

from huffkit.course.slides.markdown import markdown_html

# An output may be saved in several forms. The first of them in this list is the one shown.
FORMS = ["image/png", "image/svg+xml", "image/jpeg", "text/html", "text/markdown", "text/latex"]
WIDGET = "application/vnd.jupyter.widget-view+json"
FRAMES = "huffkit/frames"  # the key under which a widget saves its steps, in the output's metadata
STAND_IN = "huffkit/stand-in"  # marks the copy of its picture that only JupyterLab needs
ALT_TEXT_COPY = 'white-space:nowrap">Figure: '  # `show` repeats an alt text that Jupyter drops
# Around a speaker's note, these fold it in Jupyter. A deck and a page have their own places for it.
NOTES_START, NOTES_END = "<details><summary>For the lecturer</summary>\n\n", "\n\n</details>"


def cell_html(cell: NotebookNode, notebook: Path, *, in_deck: bool) -> str:
    """A cell of prose, or a cell of code followed by its outputs.

    The code of a cell tagged `remove-input` is left out of a deck, and folded away in a page.
    The outputs of a cell tagged `remove-output` are left out of a deck.
    """
    if cell.cell_type == "raw" or not cell.source.strip():
        return ""
    if cell.cell_type == "markdown":
        return markdown_html(unfolded(cell.source), notebook, cell.get("attachments"))
    tags = cell.metadata.get("tags", [])
    code = highlight(cell.source, PythonLexer(), HtmlFormatter())
    if "remove-input" in tags:
        code = "" if in_deck else _folded("Code", code)
    outputs = [] if in_deck and "remove-output" in tags else cell.outputs
    return code + "".join(_output(output, notebook, in_deck) for output in outputs)


def unfolded(source: str) -> str:
    """A Markdown cell's text, without the fold around it if it is a speaker's note."""
    if source.startswith(NOTES_START) and source.rstrip().endswith(NOTES_END):
        return source.rstrip()[len(NOTES_START) : -len(NOTES_END)]
    return source


def _output(output: NotebookNode, notebook: Path, in_deck: bool) -> str:
    if output.output_type == "stream":
        return _printed(output.text)
    if output.output_type == "error":
        return _printed(f"{output.ename}: {output.evalue}")
    if STAND_IN in output.metadata:
        return ""
    if FRAMES not in output.metadata:
        return _rich_output(output, notebook)
    frames = _frames(output.metadata[FRAMES])
    return frames if in_deck else _rich_output(output, notebook) + _folded("Step by step", frames)


def _rich_output(output: NotebookNode, notebook: Path) -> str:
    """An output in the best of its saved forms. So a widget shows its still picture."""
    form = next((form for form in FORMS if form in output.data), None)
    if form is None and WIDGET in output.data:
        return "<p><em>This widget works in the notebook.</em></p>"
    if form is None:
        return _printed(output.data.get("text/plain", ""))
    data = output.data[form]
    if form.startswith("image/"):
        return _picture(form, data, {**output.metadata, **output.metadata.get(form, {})})
    if ALT_TEXT_COPY in data:
        return ""
    html = data if form == "text/html" else markdown_html(data, notebook)
    return f'<div class="output">{html}</div>'


def _printed(text: str) -> str:
    return f'<div class="output"><pre>{escape(strip_ansi(text).rstrip())}</pre></div>'


def _folded(summary: str, html: str) -> str:
    return f'<details class="aside"><summary>{summary}</summary>{html}</details>'


def _frames(frames: list[dict[str, str]]) -> str:
    steps = (_frame(frame, f"step {n} of {len(frames)}") for n, frame in enumerate(frames, start=1))
    return f'<div class="frames">{"".join(steps)}</div>'


def _frame(frame: dict[str, str], step: str) -> str:
    """One step of a widget. Its `caption` and its `side` panel are HTML already."""
    form, key = ("image/svg+xml", "svg") if "svg" in frame else ("image/png", "png")
    picture = _picture(form, frame[key], {"alt": frame["alt"]})
    side = f'<div class="side">{frame["side"]}</div>' if frame["side"] else ""
    caption = f"<figcaption>{frame['caption']}</figcaption>"
    return f'<figure class="frame" data-step="{step}">{side}{picture}{caption}</figure>'


def _picture(form: str, data: str, metadata: dict[str, Any]) -> str:
    """An embedded picture. The styles read its size in Jupyter from --width and --height."""
    encoded = b64encode(data.encode()).decode() if form == "image/svg+xml" else data.strip()
    attributes = {"src": f"data:{form};base64,{encoded}", "alt": metadata.get("alt", "A figure")}
    if encoded.startswith("iVBORw0KGgo"):  # a PNG, whose bytes 16 to 23 give its size in pixels
        columns, rows = struct.unpack(">II", b64decode(encoded[:32])[16:])
        width = metadata["width"] if isinstance(metadata.get("width"), int | float) else columns
        size = f"--width:{width};--height:{width * rows / columns:.0f}"
        attributes |= {"class": "figure", "style": size}
    elif "width" in metadata:
        attributes["width"] = metadata["width"]
    return "<img " + " ".join(f'{k}="{escape(str(v))}"' for k, v in attributes.items()) + ">"
