"""Live widgets for the lectures. Call one as the last line of a cell.

Where no kernel runs, as on GitHub, each shows a still picture instead. In a deck it shows its
steps, as frames that advance with the keys.
"""

from huffkit.plots.widgets.adaptive import adaptive_stepper
from huffkit.plots.widgets.builder import tree_builder
from huffkit.plots.widgets.decoding import decode_stepper
from huffkit.plots.widgets.dice import dice_table
from huffkit.plots.widgets.intervals import interval_stepper
from huffkit.plots.widgets.judging import code_stepper, suffix_stepper
from huffkit.plots.widgets.lengths import canonical_stepper, package_stepper
from huffkit.plots.widgets.merging import merge_stepper
from huffkit.plots.widgets.packing import packing_stepper
from huffkit.plots.widgets.phrases import lz77_stepper, lzw_stepper, pair_stepper
from huffkit.plots.widgets.pruning import alpha_beta_stepper
from huffkit.plots.widgets.tictactoe import tictactoe_board

__all__ = [
    "adaptive_stepper",
    "alpha_beta_stepper",
    "canonical_stepper",
    "code_stepper",
    "decode_stepper",
    "dice_table",
    "interval_stepper",
    "lz77_stepper",
    "lzw_stepper",
    "merge_stepper",
    "package_stepper",
    "packing_stepper",
    "pair_stepper",
    "suffix_stepper",
    "tictactoe_board",
    "tree_builder",
]
