"""Convert Jupyter's Markdown to HTML, with formulae as MathML so that no MathJax is needed."""

import re
import warnings
from html import escape, unescape
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import Element, tostring

from latex2mathml.converter import convert_to_element
from nbconvert.filters.markdown_mistune import InvalidNotebook, IPythonRenderer, MarkdownWithMath

from huffkit.errors import HuffkitError, HuffkitWarning

# What MathJax knows and latex2mathml does not, each with its nearest equivalent.
LATEX_SYNONYMS = {
    r"\{(aligned|align)\}": "{align*}",
    r"\\begin\{(gathered|gather\*?)\}": r"\\begin{array}{c}",
    r"\\end\{(gathered|gather\*?)\}": r"\\end{array}",
    r"\\(begin|end)\{equation\*?\}": "",
    r"\\tag\{([^{}]*)\}": r"\\qquad\\text{(\1)}",
    r"\\operatorname\*": r"\\operatorname",
    r"\\textsf\b": r"\\text",
    r"\\\\\[[\d.]+(pt|ex|em|mm)\]": r"\\\\",
}
NO_SPACE = {"lspace": "0", "rspace": "0"}
LIMITS_GO_UNDER = {"∑", "∏", "lim", "max", "min"}
CLOSING_BRACKETS = set(")]}|‖⌉⌋!")


def markdown_html(
    source: str, notebook: Path, attachments: Any = None, *, html_as_text: bool = False
) -> str:
    """The HTML of some Markdown. Attachments and local pictures are embedded in it."""
    renderer = _Renderer(
        escape=html_as_text, embed_images=True, path=str(notebook.parent), attachments=attachments
    )
    try:
        return MarkdownWithMath(renderer).render(source)
    except InvalidNotebook as error:
        raise HuffkitError(f"cannot export {notebook}: {error}") from None


class _Renderer(IPythonRenderer):
    """nbconvert's renderer, except that each kind of formula becomes MathML."""

    def block_html(self, html: str) -> str:
        if self._escape:
            return f"<p>{escape(html)}</p>"
        # To embed pictures nbconvert parses each piece alone, which would close an open <details>.
        return super().block_html(html) if "<img" in html else html

    def inline_html(self, html: str) -> str:
        if self._escape:
            return escape(html)
        return super().inline_html(html) if "<img" in html else html

    def inline_math(self, body: str) -> str:
        return _mathml(body, "inline")

    def block_math(self, body: str) -> str:
        return _mathml(body, "block")

    def latex_environment(self, name: str, body: str) -> str:
        return _mathml(rf"\begin{{{name}}}{body}\end{{{name}}}", "block")


def _mathml(latex: str, display: str) -> str:
    """A formula as MathML. If it cannot be converted, warn and show its LaTeX."""
    try:
        return tostring(_convert(latex, display), encoding="unicode")
    except Exception:  # the converter's errors have no common base
        warnings.warn(f"this formula is shown as LaTeX: {latex}", HuffkitWarning, stacklevel=1)
        return f"<code>{escape(latex)}</code>"


def _convert(latex: str, display: str) -> Element:
    for pattern, synonym in LATEX_SYNONYMS.items():
        latex = re.sub(pattern, synonym, latex)
    formula = convert_to_element(latex, display=display)
    del formula.attrib["xmlns"]  # with it, nbconvert spoils a formula in a heading
    for token in formula.iter():
        token.text = re.sub(r"\\([_%#&$])", r"\1", unescape(token.text or ""))
        if re.match(r"\\[a-zA-Z]", token.text) or (token.tag, token.text) == ("mi", "&"):
            raise ValueError(f"unknown command {token.text}")
    for row in formula.iter():
        _space_as_tex_does(row)
        _place_scripts_as_tex_does(row, display)
    return formula


def _space_as_tex_does(row: Element) -> None:
    """Correct the tokens of one row that a browser would space differently from TeX."""
    after_operand = False
    for token in row:
        text = token.text or ""
        if text == "∞":
            token.tag = "mi"
        elif token.tag in ("mi", "mo") and re.fullmatch("[A-Za-z]{2,}", text):  # log, max, len
            token.set("class", "function")
            token.attrib |= NO_SPACE
        elif token.tag == "mo" and (text in ("|", "‖", "/", ".") or (text, len(row)) == (",", 1)):
            token.attrib |= NO_SPACE  # a lone comma is that of 1{,}000
        elif token.tag == "mo" and text in ("−", "+") and not after_operand:
            token.set("form", "prefix")  # a sign, as in H = -x
        if text in CLOSING_BRACKETS:
            token.set("class", "closing")
        after_operand = token.tag != "mo" or text in CLOSING_BRACKETS


def _place_scripts_as_tex_does(element: Element, display: str) -> None:
    """Set scripts tightly, put the limits of a displayed sum under it, and lower a prime."""
    if element.tag in ("msub", "msup", "msubsup", "munder", "munderover"):
        for operator in (mo for script in element[1:] for mo in script.iter("mo")):
            operator.attrib |= NO_SPACE
    under = {"msub": "munder", "msubsup": "munderover"}
    if element.tag == "msup" and element[1].text in ("′", "″"):
        element.tag = "mrow"
    elif element.tag in under and display == "block" and element[0].text in LIMITS_GO_UNDER:
        element.tag = under[element.tag]
        element[0].set("movablelimits", "true")  # but they stay beside it in a fraction
