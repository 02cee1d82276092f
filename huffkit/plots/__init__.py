"""Figures and widgets. This is the only package that knows matplotlib.

Each `draw_` function paints on the Axes that it is given, or on a new figure of a fitting size,
and returns the Axes.
"""

from huffkit.plots.codes import draw_code
from huffkit.plots.forests import draw_forest, draw_merges
from huffkit.plots.graphs import draw_graph
from huffkit.plots.layout import tidy_layout
from huffkit.plots.lengths import draw_lengths
from huffkit.plots.saving import save_tree
from huffkit.plots.style import describe, new_axes, show
from huffkit.plots.trees import draw_tree, tree_graph

__all__ = [
    "describe",
    "draw_code",
    "draw_forest",
    "draw_graph",
    "draw_lengths",
    "draw_merges",
    "draw_tree",
    "new_axes",
    "save_tree",
    "show",
    "tidy_layout",
    "tree_graph",
]
