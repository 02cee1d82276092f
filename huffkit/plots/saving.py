"""Save a tree in a file: as a picture, or as TikZ or Graphviz for a lecturer's own materials.

The `.tex` and `.dot` files are plain text that is written here, so neither program is needed.
"""

import unicodedata
from pathlib import Path
from typing import Any

import networkx as nx

from huffkit.disk import FilePath, atomic_open, write_bytes
from huffkit.errors import HuffkitError
from huffkit.plots import style
from huffkit.plots.alt_text import alt_text
from huffkit.plots.boxes import LIT_INNER, LOOKS
from huffkit.plots.layout import tidy_layout
from huffkit.plots.sketch import look_of, require_few
from huffkit.plots.trees import draw_tree, tree_to_draw
from huffkit.text import listed
from huffkit.trees import HuffmanTree, HuffmanTreeNode

FORMATS = (".png", ".svg", ".pdf", ".tex", ".dot")

# The accents that LaTeX's default font encoding has, by their combining characters.
TEX_ACCENTS = dict(
    zip("\u0300\u0301\u0302\u0303\u0308\u030a\u030c\u0327", "`'^~\"rvc", strict=True)
)
TEX_SIGNS = {
    "␣": r"\char32{}",  # the typewriter font has a visible space there
    " ": r"\ ",
    "…": "...",
    "'": r"\char13{}",  # the upright one
    "`": r"\char18{}",
    **{"ß": r"\ss{}", "æ": r"\ae{}", "Æ": r"\AE{}", "œ": r"\oe{}", "Œ": r"\OE{}"},
    **{"ø": r"\o{}", "Ø": r"\O{}", "—": r"\textrm{---}", "–": r"\textrm{--}"},
    **{"‘": r"\textrm{`}", "’": r"\textrm{'}", "“": r"\textrm{``}", "”": r"\textrm{''}"},
}
TEX_LETTER, TEX_PADDING, TEX_ROW = 5.25, 12, 44  # points, in a 10-point typewriter font
TEX_LARGEST = 16_000  # points; TeX cannot hold a length much greater

TIKZ_START = r"""%% Needs \usepackage{tikz}. Put it in a document with \input{FILE},
%% or, if it is too wide, with \resizebox{\linewidth}{!}{\input{FILE}}.
\begin{tikzpicture}[x=1pt, y=1pt,
  every node/.style={font=\fontencoding{OT1}\fontfamily{cmtt}\fontsize{10}{11}\selectfont},
  box/.style={draw, align=center, minimum size=16pt, inner sep=2pt, rounded corners=3pt},
  inner/.style={box, rounded corners=7pt},
  leaf/.style={box, draw=leafline, fill=leafline!15},
  faint/.style={box, draw=black!30, fill=black!10},
  lit/.style={draw=litline, very thick},
  bit/.style={fill=white, inner sep=1pt}]
  \definecolor{leafline}{HTML}{%(blue)s}
  \definecolor{litline}{HTML}{%(red)s}"""


def save_tree(tree: HuffmanTree | HuffmanTreeNode, file: FilePath, **options: Any) -> None:
    """Write a tree to a .png, .svg, .pdf, .tex (TikZ) or .dot (Graphviz) file, by its name.

    The options are those of `draw_tree`. Only the three kinds of picture have a title.
    """
    suffix = format_of(file)
    if suffix in (".tex", ".dot"):
        options.pop("title", None)
        graph, _ = tree_to_draw(tree, **options)
        require_few(len(graph))
        write_bytes(file, (tikz(graph) if suffix == ".tex" else dot(graph)).encode("utf-8"))
        return
    figure = style.whole_figure(draw_tree(tree, **options))
    dpi = 150 if max(figure.get_size_inches()) <= 30 else 100
    with atomic_open(file) as opened:
        figure.savefig(opened, format=suffix[1:], dpi=dpi, metadata={"Title": alt_text(figure)})


def format_of(file: FilePath) -> str:
    """The suffix of a file's name, in lower case, which must be one of FORMATS."""
    if (suffix := Path(file).suffix.lower()) not in FORMATS:
        raise HuffkitError(f"cannot draw {file}: its name must end in {listed(FORMATS, 'or')}")
    return suffix


def tikz(graph: nx.DiGraph) -> str:
    """A `tikzpicture` of a tree from `tree_to_draw`. It is ASCII, and needs no TikZ library."""
    lines = {node: [_tex_letters(line) for line in _lines(graph, node)] for node in graph}
    widths = {node: TEX_PADDING + TEX_LETTER * max(map(len, lines[node])) for node in graph}
    places = {n: (x, y * TEX_ROW) for n, (x, y) in tidy_layout(graph, widths, gap=6).items()}
    if any(max(axis) - min(axis) > TEX_LARGEST for axis in zip(*places.values(), strict=True)):
        raise HuffkitError("this tree is too large for TeX; collapse it with max_leaves")
    out = [TIKZ_START % {"blue": style.BLUE[1:], "red": style.RED[1:]}]
    for node, (x, y) in places.items():
        look = look_of(graph, node) + (", lit" if graph.nodes[node].get("lit") else "")
        text = r"\\".join(r"\strut " + "".join(line) for line in lines[node])
        out.append(rf"  \node[{look}] (n{node}) at ({x:.1f}, {y:.0f}) {{{text}}};")
    for parent, child, edge in graph.edges(data=True):
        draw = r"\draw[lit]" if edge.get("lit") else r"\draw"
        out.append(f"  {draw} (n{parent}.south) -- node[bit] {{{edge['label']}}} (n{child}.north);")
    return "\n".join([*out, r"\end{tikzpicture}%", ""])


def _tex_letters(text: str) -> list[str]:
    r"""The TeX for each letter that will be printed. One that pdflatex lacks becomes U+ and hex.

    A sign is written by its number, so that no package can give it another meaning.

    >>> print(*_tex_letters("a%é鯨"))
    a \char37{} \'{e} U \char43{} 9 B E 8
    """
    letters = []
    for char in text:
        parts = unicodedata.normalize("NFD", char)
        base, marks = parts[0], parts[1:]
        if char in TEX_SIGNS:
            letters.append(TEX_SIGNS[char])
        elif char.isascii():
            letters.append(char if char.isalnum() else rf"\char{ord(char)}{{}}")
        elif base.isascii() and marks in TEX_ACCENTS:
            letters.append(rf"\{TEX_ACCENTS[marks]}{{{base}}}")
        else:
            letters += _tex_letters(f"U+{ord(char):04X}")
    return letters


def dot(graph: nx.DiGraph) -> str:
    """A Graphviz `digraph` of a tree from `tree_to_draw`, with each 0 to the left of its 1."""
    out = [
        "digraph tree {",
        "  graph [ordering=out, nodesep=0.2, ranksep=0.25];",
        '  node [shape=box, style="rounded,filled", fontname=Helvetica, width=0.4, height=0.3];',
        f'  edge [arrowhead=none, fontname=Helvetica, fontsize=12, color="{style.GREY}"];',
    ]
    for node in graph:
        is_lit = graph.nodes[node].get("lit", False)
        colours = LIT_INNER if is_lit else LOOKS[look_of(graph, node)]
        label = r"\n".join(map(_dot_text, _lines(graph, node)))
        looks = f'color="{colours.outline}", fillcolor="{colours.tab}"'
        out.append(f'  n{node} [label="{label}", {looks}{", penwidth=3" * is_lit}];')
    for parent, child, edge in graph.edges(data=True):
        looks = f', color="{style.RED}", penwidth=3' if edge.get("lit") else ""
        out.append(f'  n{parent} -> n{child} [label=" {edge["label"]}"{looks}];')
    return "\n".join([*out, "}", ""])


def _dot_text(text: str) -> str:
    r"""Escape a label. Graphviz gives a meaning to `\N` and the like, and to `&amp;`."""
    return text.replace("\\", r"\\").replace('"', r"\"").replace("&", "&amp;")


def _lines(graph: nx.DiGraph, node: str) -> list[str]:
    """The lines of a node's text: its label, and under that a leaf's weight."""
    given = graph.nodes[node]
    return [*given["label"].split("\n"), *filter(None, [given.get("note")])]
