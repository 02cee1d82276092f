"""These tests measure what matplotlib rendered, in pixels, and trust none of huffkit's sizes."""

from collections import Counter
from fractions import Fraction
from itertools import compress, product

import networkx as nx
import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.colors import same_color
from matplotlib.figure import Figure
from matplotlib.patches import PathPatch

from huffkit import HuffkitError, HuffmanTree, HuffmanTreeNode
from huffkit.plots import (
    draw_code,
    draw_forest,
    draw_graph,
    draw_lengths,
    draw_merges,
    draw_tree,
    lettering,
    new_axes,
    sketch,
    style,
    tree_graph,
)
from huffkit.plots.faults import picture_png
from huffkit.trees import merge_steps
from huffkit.trees.building import leaves_of

pytestmark = pytest.mark.filterwarnings("error")

EIGHT = {"A": 8, "B": 3, **dict.fromkeys("CDEFGH", 1)}
DICE = Counter(map(sum, product(range(1, 7), repeat=3)))
tree_of = HuffmanTree.fromFreqMap


@pytest.fixture(scope="module")
def trees(novel):
    return {"dice": tree_of(DICE), "novel": HuffmanTree.fromText(novel)}


@pytest.fixture(scope="module")
def deep_tree():
    return tree_of({level: 2**level for level in range(2001)})


def nodes(ax):
    return [patch for patch in ax.patches if isinstance(patch, PathPatch)]


def texts(ax):
    return [text.get_text() for text in ax.texts if text.get_visible()]


def render(ax):
    FigureCanvasAgg(ax.get_figure(root=True)).draw()
    return ax


def within(inner, outer):
    return outer.padded(0.5).count_contains(inner.corners()) == 4


def touching(these, those):
    """A matrix that says which of these boxes overlap which of those."""
    a, b = (np.array([box.extents for box in boxes]) for boxes in (these, those))
    return ((a[:, None, :2] < b[:, 2:]) & (b[:, :2] < a[:, None, 2:])).all(axis=2)


def crossings(boxes):
    return np.triu(touching(boxes, boxes), 1).sum()


def faults(ax):
    """Whatever overlaps, or pokes out of its box, or out of the Axes."""
    render(ax)
    boxes = [node.get_window_extent() for node in nodes(ax)]
    labels = [text.get_window_extent() for text in ax.texts]
    found = ["two nodes"] * crossings(boxes) + ["two labels"] * crossings(labels)
    for text, extent, row in zip(ax.texts, labels, touching(labels, boxes), strict=True):
        touched = list(compress(boxes, row))
        if text.get_bbox_patch() and touched:
            found.append("an edge label and a node")
        elif touched and not within(extent, touched[0]):
            found.append("a label and the side of a node")
    return found + ["outside" for box in boxes if not within(box, ax.bbox)]


def lit_edges(ax):
    """The labels of the red edges, from the top down."""
    red = [t for t in ax.texts if t.get_bbox_patch() and same_color(t.get_color(), style.RED)]
    return "".join(text.get_text() for text in sorted(red, key=lambda t: -t.get_position()[1]))


def lit_nodes(ax):
    return sum(same_color(node.get_edgecolor(), style.RED) for node in nodes(ax))


AXES = {
    "its own": lambda: None,
    "a slide": new_axes,
    "plain": lambda: Figure().add_subplot(),
    "a panel": lambda: Figure((12, 7), layout="constrained").subplots(1, 2)[1],
    "tall and sharp": lambda: Figure((5, 9), dpi=200, layout="tight").add_subplot(),
    "a subfigure": lambda: Figure((14, 6)).subfigures(1, 2)[1].add_subplot(),
}


@pytest.mark.slow
@pytest.mark.parametrize("axes", AXES)
@pytest.mark.parametrize(("name", "leaves", "symbol"), [("dice", 16, 18), ("novel", 83, "$")])
def test_nothing_overlaps(trees, name, leaves, symbol, axes):
    given = AXES[axes]()
    ax = draw_tree(trees[name], given, highlight=symbol)
    assert given in (None, ax)
    assert len(nodes(ax)) == 2 * leaves - 1
    assert len(ax.texts) == (3 * leaves - 1) + (2 * leaves - 2)
    assert faults(ax) == []


def test_nothing_overlaps_after_the_figure_shrinks(trees):
    ax = draw_tree(trees["dice"])
    ax.figure.set_size_inches(4, 3)
    assert faults(ax) == []


def test_the_measure_sees_a_cramped_layout(trees, monkeypatch):
    monkeypatch.setattr(sketch, "GAP", -30)
    monkeypatch.setattr(sketch.Sketch, "_width", lambda self, node: self.boxes[node].width + 1)
    assert {"two nodes", "two labels"} <= set(faults(draw_tree(trees["novel"])))


def test_the_measure_sees_text_that_does_not_shrink(trees, monkeypatch):
    monkeypatch.delattr(lettering.ScaledText, "draw")
    found = set(faults(draw_tree(trees["dice"], new_axes(4, 3))))
    assert {"an edge label and a node", "a label and the side of a node"} <= found


def test_no_edge_runs_through_a_node(trees):
    ax = render(draw_tree(trees["novel"], max_leaves=30))
    boxes = [node.get_window_extent().padded(-1) for node in nodes(ax)]
    for edge in ax.collections[0].get_paths():
        path = edge.transformed(ax.transData)
        assert sum(path.intersects_bbox(box, filled=False) for box in boxes) == 1  # its parent


@pytest.mark.parametrize(("weights", "least_points"), [(EIGHT, 18), (DICE, 12)])
def test_small_trees_fit_a_slide(weights, least_points):
    ax = render(draw_tree(tree_of(weights)))
    assert all(ax.figure.get_size_inches() <= (9, 4.5))
    assert min(text.get_size() for text in ax.texts if not text.get_bbox_patch()) >= least_points


def test_the_novel_is_readable_as_a_poster(trees):
    assert min(text.get_size() for text in render(draw_tree(trees["novel"])).texts) >= 10


def test_the_graph_holds_the_code():
    tree = tree_of(EIGHT)
    graph = tree_graph(tree)
    assert nx.is_arborescence(graph)
    assert {s: path for path, s in graph.nodes(data="symbol") if s} == tree.getCodeTable()
    assert [graph.nodes[child]["weight"] for child in graph[""]] == [8, 9]
    assert nx.utils.graphs_equal(graph, tree_graph(tree.getRoot()))


def test_zero_is_on_the_left():
    ax = draw_tree(tree_of({"heavy": 3, "light": 2}))
    x = {text.get_text(): text.get_position()[0] for text in ax.texts}
    assert x["light"] < x["0"] < x["5"] < x["1"] < x["heavy"]


@pytest.mark.parametrize(
    ("options", "bits", "count"),
    [
        ({}, "", 0),
        ({"highlight": None}, "", 0),
        ({"highlight": "D"}, "1001", 5),
        ({"highlight": "D", "max_depth": 1, "max_leaves": 1}, "1001", 5),
        ({"path": "10"}, "10", 3),
        ({"path": ""}, "", 1),
    ],
)
def test_the_lit_way(options, bits, count):
    ax = draw_tree(tree_of(EIGHT), **options)
    assert (lit_edges(ax), lit_nodes(ax)) == (bits, count)


def test_none_is_a_symbol_like_any_other():
    tree = tree_of({None: 1, 1: 2, "a": 4})
    assert lit_nodes(draw_tree(tree)) == 0
    assert draw_tree(tree, highlight=None).get_title() == "The codeword for None is 00"


def test_collapsing_by_depth():
    shown = texts(draw_tree(tree_of(EIGHT), max_depth=2))
    assert shown[4:] == ["17", "A", "8", "9", "4\n4 symbols", "5\n3 symbols"]


def test_collapsing_keeps_the_commonest_symbols_and_counts_the_rest(trees):
    ax = draw_tree(trees["novel"], max_leaves=12)
    hidden = [int(text.split()[1]) for text in texts(ax) if text.endswith("symbols")]
    assert len(nodes(ax)) == 23
    assert sum(hidden) + 12 - len(hidden) == 83
    assert {"␣", "e", "t"} <= set(texts(ax))
    assert faults(ax) == []


def test_a_deep_tree_collapses_or_is_refused(deep_tree):
    assert texts(draw_tree(deep_tree)).count("4.38e+596\n1,982 symbols") == 1
    with pytest.raises(HuffkitError, match="at most 600 nodes.*4,001"):
        draw_tree(deep_tree, max_leaves=None)
    assert "Expected length 2.000" in render(draw_lengths(deep_tree)).get_title()


@pytest.mark.parametrize(
    ("symbol", "shown"),
    [
        (" ", "␣"),
        ("\n", r"\n"),
        ("\0", r"\x00"),
        ("$", "$"),
        (r"$\oops{$", r"$\oops{$"),
        ("\u0301", "◌\u0301"),
        ("", "''"),
        ("W" * 500, "W" * 12 + "…" + "W" * 11),
        ((1, 2), "(1,␣2)"),
    ],
    ids=lambda value: ascii(value)[:12],
)
def test_awkward_symbols(symbol, shown):
    weights = {symbol: 5, "a": 1, "b": 2}
    ax = draw_tree(tree_of(weights), highlight=symbol)
    assert shown in texts(ax)
    assert shown in ax.get_title()
    assert faults(ax) == []
    render(draw_lengths(weights))  # a missing glyph would warn


def test_weights_of_every_kind():
    shown = texts(draw_tree(tree_of({"a": Fraction(1, 3), "b": Fraction(2, 3), "c": 0})))
    assert {"1/3", "2/3"} <= set(shown)
    assert "0.3" in texts(draw_tree(tree_of({"a": 0.1, "b": 0.2})))


def test_one_symbol_hangs_under_a_zero():
    assert lit_edges(draw_tree(tree_of({"a": 3}), highlight="a")) == "0"
    assert "1.000 bits, against an entropy of 0.000" in render(draw_lengths({"a": 3})).get_title()


@pytest.mark.parametrize(
    ("draw", "nothing"),
    [(draw_tree, HuffmanTree()), (draw_code, {}), (draw_forest, []), (draw_merges, {})],
)
def test_nothing_to_draw(draw, nothing):
    assert texts(render(draw(nothing))) == ["(nothing to draw)"]


def test_a_long_title_stays_in_the_figure():
    ax = render(draw_tree(tree_of(EIGHT), new_axes(4, 4), title="Words that go on and on " * 3))
    assert within(ax.title.get_window_extent(), ax.figure.bbox)


def test_any_graph_with_long_labels_of_many_lines():
    graph = nx.balanced_tree(3, 2, nx.DiGraph)
    nx.set_edge_attributes(graph, "most certainly", "label")
    graph.add_node(1, label="is it\n3, 4 or 5?", look="faint")
    graph.add_edge(2, 7, label="two\nlines", lit=True)
    ax = draw_graph(graph)
    assert len(nodes(ax)) == 13
    assert faults(ax) == []


@pytest.mark.parametrize(
    ("codewords", "title", "unused", "red"),
    [
        ("0 10 11", "A prefix-free code that uses every branch", 0, 0),
        ("00 11", "A prefix-free code, with 2 unused branches", 2, 0),
        ("0 01 011 001", "Not prefix-free: 0 begins another codeword", 3, 2),
        ("0 1 1", "Not prefix-free: 1 has more than one symbol", 0, 1),
    ],
)
def test_the_tree_of_a_code(codewords, title, unused, red):
    ax = draw_code(dict(enumerate(codewords.split())))
    assert (ax.get_title(), texts(ax).count("unused"), lit_nodes(ax)) == (title, unused, red)
    assert faults(ax) == []


def test_a_forest_lights_the_merge():
    step = merge_steps(EIGHT)[0]
    forest = step.applied_to(leaves_of(EIGHT))
    assert lit_nodes(draw_forest(forest, highlight=step)) == 3
    assert lit_nodes(draw_forest(forest, highlight=step.parent)) == 1


def test_a_long_forest_runs_on_to_stay_readable(trees):
    ax = draw_forest(leaves_of(trees["novel"].getFreqMap()), new_axes())
    assert faults(ax) == []
    assert len(nodes(ax)) == 83
    assert min(text.get_size() for text in ax.texts) >= 12


def test_the_strip_of_merges():
    ax = draw_merges(EIGHT)
    assert faults(ax) == []
    assert len(nodes(ax)) == sum(range(8, 16))
    assert lit_nodes(ax) == 3 * 7
    assert "Merge 7: 8 + 9 = 17" in texts(ax)
    assert all(ax.figure.get_size_inches() <= (12, 5))


def test_lengths_against_frequencies():
    ax = draw_lengths({"a": 2, "b": 1, "c": 1, "never": 0})
    dots, _, floor = ax.lines
    assert dots.get_xydata().tolist() == [[0.5, 1], [0.25, 3], [0.25, 2]]
    assert floor.get_ydata()[0] == 1.5


def test_names_and_ticks_of_the_lengths_do_not_overlap(trees):
    ax = render(draw_lengths(trees["novel"]))
    low, high = ax.get_xlim()
    ticks = [tick for tick in ax.get_xticklabels() if low <= tick.get_position()[0] <= high]
    shown = [text.get_window_extent() for text in [*ax.texts, *ticks] if text.get_visible()]
    assert {"␣", "e"} <= set(texts(ax))
    assert crossings(shown) == 0


@pytest.mark.parametrize(
    ("draw", "message"),
    [
        (lambda: draw_tree(EIGHT), "not dict"),
        (lambda: draw_tree(tree_of(EIGHT), highlight="Z"), "'Z' is not in the tree"),
        (lambda: draw_tree(tree_of(EIGHT), path="01"), "no codeword begins with '01'"),
        (lambda: draw_tree(tree_of(EIGHT), path=10), "a path is a string"),
        (lambda: draw_tree(tree_of(EIGHT), highlight="A", path="0"), "not both"),
        (lambda: draw_tree(tree_of(EIGHT), max_leaves=0), "max_leaves must be .* 1 or more"),
        (lambda: draw_tree(HuffmanTreeNode("ab", 1)), "exactly one symbol"),
        (lambda: draw_code({"a": ".-"}), "codeword of 'a' is '.-'"),
        (lambda: draw_code({"a": "0" * 10**6}), "at most 600 nodes"),
        (lambda: draw_forest("ab"), "'a' is not one"),
        (lambda: draw_merges(dict.fromkeys(range(21), 1)), "at most 20 symbols"),
        (lambda: draw_lengths({}), "add up to zero"),
        (lambda: draw_graph(nx.DiGraph([("x" * 5000, "y")])), "too large to read"),
    ],
)
def test_what_is_refused(draw, message):
    with pytest.raises(HuffkitError, match=message):
        draw()


@pytest.mark.parametrize("boxes", [None, {0: (0, 0, 1), 1: (0, -1, 1)}], ids=["tree", "layout"])
def test_a_fault_is_marked_by_a_shape(boxes, monkeypatch):
    monkeypatch.setattr("huffkit.plots.style.png", lambda ax, dpi: texts(ax))
    nodes = {0: {"label": "a"}, 1: {"label": "b", "lit": True}}
    assert set(picture_png("Yours", nodes, [(0, 1, "")], boxes)) == {"a", "▲ b"}
    assert nodes[1]["label"] == "b"
