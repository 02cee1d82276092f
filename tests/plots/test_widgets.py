"""The widgets, worked from Python. tests/browser/test_jupyterlab.py works them with a mouse."""

import base64
import json
import re
from html import unescape
from itertools import pairwise
from pathlib import Path

import ipywidgets
import pytest
from bs4 import BeautifulSoup
from nbformat.v4 import new_code_cell, new_output

from huffkit import HuffmanTree
from huffkit.course.slides.cells import FRAMES, cell_html
from huffkit.games.dice import DiceGame
from huffkit.plots import draw_tree, widgets
from huffkit.plots.widgets import parts

TEXT_WIDGETS = [widgets.merge_stepper, widgets.decode_stepper, widgets.tree_builder]


def visible(widget):
    if widget.layout.display != "none":
        yield widget
        for child in getattr(widget, "children", []):
            yield from visible(child)


def control(panel, description):
    return next(w for w in visible(panel) if getattr(w, "description", None) == description)


def click(panel, *descriptions):
    for description in descriptions:
        assert not control(panel, description).disabled
        control(panel, description).click()


def is_dim(panel, description):
    return "dim" in control(panel, description)._dom_classes


def html(panel):
    return " ".join(w.value for w in visible(panel) if isinstance(w, ipywidgets.HTML))


def words(panel):
    """What a screen reader would say."""
    with_alts = re.sub(r'<svg xmlns[^>]*aria-label="([^"]*)".*?</svg>', r"\1", html(panel))
    return unescape(re.sub(r"<[^>]*>", "", with_alts))


def texts_in(drawing):
    picture = parts.Picture()
    picture.show(drawing)
    return BeautifulSoup(picture.value, "html.parser")("text")


def bit_buttons(panel):
    return [w for w in visible(panel) if getattr(w, "description", None) in ("0", "1")]


@pytest.mark.slow
@pytest.mark.parametrize("name", widgets.__all__)
def test_each_saves_a_still_picture_and_its_frames_beside_the_live_view(name):
    data, metadata = getattr(widgets, name)()._repr_mimebundle_()
    assert base64.b64decode(data["image/png"]).startswith(b"\x89PNG")
    assert "application/vnd.jupyter.widget-view+json" in data
    assert metadata["image/png"]["alt"].startswith("A widget")
    frames = metadata[FRAMES]
    assert len({str(frame) for frame in frames}) == len(frames) >= 4
    assert all(frame["alt"] for frame in frames)
    assert len(json.dumps([data, metadata])) < 250_000


@pytest.mark.parametrize("make", TEXT_WIDGETS)
def test_a_text_that_will_not_do_gets_a_message_and_the_next_one_works(make):
    panel = make("")
    assert words(panel).strip() == "Type a text with at least two different symbols."
    control(panel, "Text").value = "ab" * 50_000
    assert words(panel).startswith("That is 100,000 characters, and there is room for")
    control(panel, "Text").value = "".join(map(chr, range(200, 250)))
    assert words(panel).startswith("That is 50 ")
    control(panel, "Text").value = "<i>$🐋$</i>"
    assert "<svg" in html(panel)
    assert "<i>" not in html(panel)


@pytest.mark.slow
@pytest.mark.parametrize("name", [name for name in widgets.__all__ if name.endswith("_stepper")])
def test_whatever_is_typed_gives_steps_or_a_message_and_stays_text(name):
    panel = getattr(widgets, name)()
    typed = [
        "",
        " ",
        "a",
        "0",
        "[1]",
        "<i>:1 鯨:10",
        "<i>$🐋$</i>",
        "a:1e99 b:1e-99",
        "x" * 200_000,
    ]
    for box in panel.form.boxes:
        first, steps = box.value, [step.sentence for step in panel.steps]
        for text in typed:
            box.value = text
            for step in (1, len(panel.steps)):
                panel.stepper.slider.value = step
                assert words(panel).strip() and "<i>" not in html(panel)
            assert not any("<i>" in frame.caption + frame.side for frame in panel.frames())
        box.value = first
        assert [step.sentence for step in panel.steps] == steps and not panel.form.fault


@pytest.mark.parametrize("make", [widgets.merge_stepper, widgets.tree_builder])
def test_a_bad_argument_is_saved_as_its_message_and_not_as_another_example(make):
    _, metadata = make({"a": 1})._repr_mimebundle_()
    [frame] = metadata[FRAMES]
    assert "at least two" in frame["caption"] and "at least two" in metadata["image/png"]["alt"]


def test_a_deck_leaves_out_the_picture_that_stands_in_for_a_dead_widget(monkeypatch):
    outputs = []

    def display(data, metadata, raw):
        outputs.append(new_output("display_data", data, metadata=metadata))

    monkeypatch.setattr("IPython.display.display", display)
    widgets.merge_stepper("ab")._ipython_display_()
    slide = cell_html(new_code_cell("widget", outputs=outputs), Path("talk.ipynb"), in_deck=True)
    assert len(outputs) == 2 and slide.count("<img") == 4 and "<style" not in slide


def test_a_deck_says_where_it_leaves_steps_out():
    *_, last = frames = list(widgets.merge_stepper("abcdefghijklmnop").frames())
    assert len(frames) == 24 and last.caption.startswith("9 steps later: One tree is left")


def test_a_widget_made_of_the_released_parts():
    seen, picture = [], parts.Picture()
    box = parts.TextBox("ab", [picture], longest=5, most_symbols=3)
    box.on_text(seen.append)
    control(box, "Text").value = "abcd"
    control(box, "Text").value = "abc"
    picture.show(draw_tree(HuffmanTree.fromText("ab")))
    assert seen == ["ab", "abc"] and "0 leads to a" in picture.value


def test_building_from_weights_that_have_rounding_errors():
    panel = widgets.tree_builder({"sun": 0.1, "rain": 0.2, "fog": 0.3, 7: 0.3})
    click(panel, "sun (0.1)", "rain (0.2)", "rain, sun (0.3)", "fog (0.3)")
    click(panel, "7 (0.3)", "fog, rain, sun (0.6)")
    assert "Your tree is optimal" in words(panel)
    control(panel, "Text").value = "a:45 b:13"
    assert control(panel, "a (45)")


def test_decoding_with_a_tree_that_is_not_huffmans():
    a, b, c = HuffmanTree.freqMapToListOfHuffmanTreeNodes({"a": 9, "b": 1, "c": 1})
    root = HuffmanTree.mergeTwoNodes(HuffmanTree.mergeTwoNodes(a, b), c)

    def bits(panel):
        return "".join(button.description for button in bit_buttons(panel))

    assert bits(widgets.decode_stepper(root)) == "00011"
    panel = widgets.decode_stepper("ca", HuffmanTree(root))
    assert bits(panel) == "100"
    control(panel, "Text").value = "cz"
    assert words(panel).strip() == "The symbol z is not in the tree."
    control(panel, "Weights").value = "c:1 z:2"
    assert bits(panel) == "01"


def test_decoding_symbols_that_are_not_characters():
    panel = widgets.decode_stepper("10 7 7", {7: 2, 10: 1, "a b": 1})
    control(panel, "Bits read").value = 4
    assert "Read: 10 7 7 " in words(panel)


def test_merges_forward_and_back():
    panel = widgets.merge_stepper("AAAABBBCD")
    assert is_dim(panel, "Back")
    control(panel, "Step").value = 6
    click(panel, "Next", "Next")  # the second has nowhere to go
    assert "16 bits in all. A fixed-length code needs 18." in words(panel)
    assert is_dim(panel, "Next")
    click(panel, "Back", "Back", "Back")
    assert "7 bits so far" in words(panel)
    assert "2 + 3 = 5" in words(panel)
    assert ">…01<" in html(panel)
    control(panel, "Text").value = "xy"
    assert "0 bits so far" in words(panel)


def test_the_merge_stepper_follows_the_algorithm_and_nothing_changes_places():
    panel = widgets.merge_stepper("AAAABBBCD")
    lines, roots = [], []
    for frame in panel.frames():
        side = BeautifulSoup(frame.side, "html.parser")
        lines.append(side.select_one("[aria-current]").text.split()[0])
        texts = sorted((float(t["x"]), float(t["y"]), t.text) for t in texts_in(frame.picture))
        top = min(y for _, y, _ in texts)
        roots.append("".join(text for _, y, text in texts if y == top))
        assert [row.td.text for row in side.tbody] == list("ACDB")
    assert lines == ["Make", "Take", "Put", "Take", "Put", "Take", "Put", "Return"]
    assert roots[::2] == ["A4C1D1B3", "A42B3", "A45", "9"]


def test_a_decode_bit_by_bit():
    panel = widgets.decode_stepper("ABAC")  # 0 10 0 11
    click(panel, "Next", "Next")
    assert "Read: A " in words(panel)
    assert "After 1, not yet at a leaf" in words(panel)
    click(panel, "Next")
    assert "Read: AB " in words(panel)
    assert "The codeword for B is 10" in words(panel)


@pytest.mark.parametrize(
    ("place", "read", "damage"),
    [
        (0, "CAAC", "lost: 2 of 4. The decoder is back in step after bit 3."),
        (5, "ABAB", "lost: 1 of 4. The damage runs to the end, and the decoder cannot tell."),
        (4, "ABAA", "lost: 1 of 4. The bits end inside a codeword"),
    ],
)
def test_a_flipped_bit(place, read, damage):
    panel = widgets.decode_stepper("ABAC")
    bit_buttons(panel)[place].click()
    assert f"Read: {read} Symbols {damage}" in words(panel)
    bit_buttons(panel)[place].click()
    assert "Read: ABAC Click a bit" in words(panel)


@pytest.mark.slow
def test_building_badly_and_then_well():
    panel = widgets.tree_builder("AAAABBBCD")
    click(panel, "A (4)", "A (4)", "A (4)", "B (3)")
    assert "out of reach: the best that you can do is 18" in words(panel)
    click(panel, "C (1)", "D (1)", "AB (7)", "CD (2)")
    assert "costs 2 more than the best" in words(panel)
    click(panel, "Undo")
    assert "spent 9 bits; the optimum is 16" in words(panel)
    click(panel, "Start again", "D (1)", "C (1)", "B (3)", "CD (2)", "A (4)", "BCD (5)")
    assert "Your tree is optimal" in words(panel)


def test_the_operator_finds_the_sum_and_is_not_fooled():
    panel = widgets.dice_table(seed=1)
    click(panel, "Throw")
    total = re.search(r"= (\d+)", words(panel))[1]
    asked = 0
    while is_dim(panel, "Throw"):
        asked += 1
        click(panel, "Yes")
        if "Look at your dice again" in words(panel):
            click(panel, "No")
    assert f"It is {total}. That took {asked} questions" in words(panel)
    assert f"balance is {5 * asked - 19:+} after 1 game" in words(panel)
    click(panel, "Play 100 games")
    assert "after 101 games" in words(panel)
    control(panel, "Operator").value = "binary"
    click(panel, "Play 100 games")
    assert "balance is +100 after 100 games" in words(panel)


def test_the_dice_show_their_pips_and_the_tree_narrows_to_the_sum():
    frames = list(widgets.dice_table(seed=1).frames())
    hand = BeautifulSoup(frames[0].side, "html.parser")
    faces = [int(die["aria-label"]) for die in hand("svg")]
    assert [len(die("circle")) for die in hand("svg")] == faces and len(faces) == 3
    blue = [{t.text for t in texts_in(f.picture) if t["fill"] == "white"} for f in frames]
    assert blue[0] == set(map(str, range(3, 19))) and blue[-1] == {str(sum(faces))}
    assert all(later < earlier for earlier, later in pairwise(blue))


@pytest.mark.parametrize("game", [DiceGame(2, 20), DiceGame(100, 6)], ids=repr)
def test_other_dice(game):
    panel = widgets.dice_table(game, seed=1)
    click(panel, "Throw")
    assert "Question 1:" in words(panel) and f"{len(game.weights)} sums" in words(panel)


def test_a_click_made_before_the_last_merge_was_drawn_counts():
    panel = widgets.tree_builder("AAAABBBCD")
    for button in [control(panel, name) for name in ("C (1)", "D (1)", "D (1)", "B (3)")]:
        button.click()
    assert control(panel, "BCD (5)") and "spent 7 bits" in words(panel)


def test_a_game_that_needs_no_question():
    panel = widgets.dice_table(DiceGame(dice=1, sides=1))
    click(panel, "Throw")
    assert "balance is -19" in words(panel)


def test_tic_tac_toe():
    panel = widgets.tictactoe_board()
    squares = panel.children[1].children

    def marks():
        return [square.description for square in squares]

    for square in (0, 4, 1):  # the second is taken by then
        squares[square].click()
    control(panel, "Show each move's value").value = True
    assert marks() == ["X", "X", "O", "-4", "O", "-4", "0", "-4", "-4"]
    squares[3].click()
    assert "O wins." in words(panel)
    click(panel, "Undo", "Undo")
    assert marks() == ["X", *"000O0000"]
    click(panel, "Undo", "Undo")  # the second has nothing to take back
    assert marks() == list("000000000") and is_dim(panel, "Undo")
    control(panel, "You play").value = "O"
    click(panel, "Undo")
    assert marks().count("X") == 1
    assert "Your move, O." in words(panel)


def test_a_step_by_hand_ends_the_playing():
    panel = widgets.merge_stepper("abc")
    panel.stepper.play.playing = True
    click(panel, "Next")
    assert (panel.stepper.play.playing, panel.stepper.slider.value) == (False, 1)
