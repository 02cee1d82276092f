"""What a screen reader is told about a tree, and labels that tell every symbol apart."""

import networkx as nx
import pytest

from huffkit import HuffmanTree
from huffkit.plots import draw_code, draw_forest, draw_graph, draw_lengths, draw_merges, draw_tree
from huffkit.plots.alt_text import alt_text
from huffkit.plots.relatives import draw_adaptive
from huffkit.plots.style import fixed_axes
from huffkit.trees import merge_steps
from huffkit.trees.building import leaves_of


def said(draw, *arguments, **options):
    return alt_text(draw(*arguments, fixed_axes(9, 4), **options).figure)


def test_a_tree_gives_its_title_and_every_codeword():
    tree = HuffmanTree.fromText("aaaa  \n你")
    assert said(draw_tree, tree, highlight="a") == (
        "The codeword for a is 0. 0 leads to a (4, highlighted); 10 leads to space (2); "
        "110 leads to newline (1); 111 leads to 你 (1)."
    )


def test_a_large_tree_gives_its_shortest_codewords_and_counts_the_rest():
    tree = HuffmanTree.fromFreqMap({f"s{n}": n for n in range(1, 51)})
    words = said(draw_tree, tree)
    assert f"{tree.getCodeTable()['s50']} leads to s50 (50)" in words
    assert words.count("leads to") == 40 and words.endswith("; and 10 more.")
    assert "symbols; 1 leads to" in said(draw_tree, tree, max_depth=1)


def test_a_code_gives_its_clashes_and_unused_branches():
    assert said(draw_code, {"a": "0", "b": "01"}, title="") == (
        "0 leads to a (a clash, highlighted); 1 leads to unused; 00 leads to unused; 01 leads to b."
    )


def test_a_forest_and_a_strip_of_merges():
    weights = {"A": 4, "B": 2, "C": 1}
    forest = next(iter(merge_steps(weights))).parent, *leaves_of({"A": 4})
    assert said(draw_forest, forest) == (
        "2 trees: a tree with the root 3, in which 0 leads to C (1); 1 leads to B (2); A (4)."
    )
    assert "Merge 2: 3 + 4 = 7. 1 leads to A (4); 00 leads to C" in said(draw_merges, weights)


def test_each_frame_of_an_adaptive_tree_is_described():
    assert said(draw_adaptive, "ab", frames=2).count("leads to a (") == 2


def test_any_other_tree_gives_each_node_s_children():
    graph = nx.DiGraph([("r", "x"), ("r", "y"), ("y", "z")])
    assert said(draw_graph, graph) == "Under r: x, y; Under y: z."


@pytest.mark.parametrize("alike", [(1, "1"), (None, "None"), (" ", "␣"), ("\n", r"\n")])
def test_symbols_that_look_alike_are_told_apart_everywhere(alike):
    weights = dict(zip(alike, (20, 70), strict=True))
    tree, wanted = HuffmanTree.fromFreqMap(weights), set(map(repr, alike))
    assert {row[0] for row in tree.getCodeTable().table().rows} == wanted
    assert all(f"─ {name} (" in str(tree) for name in wanted)
    for draw, what in [
        (draw_tree, tree),
        (draw_code, tree.getCodeTable()),
        (draw_forest, leaves_of(weights)),
        (draw_lengths, weights),
    ]:
        assert wanted <= {text.get_text() for text in draw(what, fixed_axes(9, 4)).texts}
