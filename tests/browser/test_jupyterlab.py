"""Start the course as a student does, run its first notebook, and work each widget with the mouse.

Set HUFFKIT_SHOTS to a folder to keep a picture of each widget in the light and the dark theme.
"""

import json
import os
import re
import subprocess
import sys
from contextlib import contextmanager, suppress
from pathlib import Path

import nbformat
import psutil
import pytest
from playwright.sync_api import expect
from refresh import METADATA, fold
from small_notebooks import code, prose

from huffkit.codes.measures import fixed_length
from huffkit.plots import widgets

pytestmark = pytest.mark.slow

PATIENCE = 120_000  # milliseconds; other tests share the machine
IMPORTS = "from huffkit.plots.widgets import *"
SETTINGS = {
    "apputils-extension/notification": {"fetchNews": "false", "checkForUpdates": False},
    "apputils-extension/themes": {"adaptive-theme": True},
    "docmanager-extension/plugin": {"autosave": False},  # it would write while a test reads
    "extensionmanager-extension/plugin": {"enabled": False},
    "notebook-extension/tracker": {"windowingMode": "none"},  # so that every cell is in the page
}
HAS_RUN = re.compile(r"\[\d+\]")  # a cell's prompt
PANGRAM = "the quick brown fox jumps over the lazy dog"
MEASURE = """svg => ({
    smallest_label: Math.min(...[...svg.querySelectorAll("text")].map(
        (text) => parseFloat(getComputedStyle(text).fontSize) * text.getScreenCTM().a)),
    width: svg.getBoundingClientRect().width,
    height: svg.getBoundingClientRect().height,
    scrolls: svg.parentNode.scrollWidth > svg.parentNode.clientWidth,
})"""
# What is typed, something in the picture that then shows, and part of the last step's sentence.
OWN_EXAMPLES = [
    ("code_stepper", "x:0 y:01", "01 leads to y", "Not prefix-free: 0 (x) begins 01 (y)"),
    ("packing_stepper", "xyz", "text: x", "3 bytes of UTF-8 became 1"),
    ("suffix_stepper", "0 01 11", "codewords: 0, 01, 11", "so the code is uniquely decodable"),
    ("adaptive_stepper", "xyx", "NEW", "18 bits so far"),
    ("canonical_stepper", "x:1 y:2", "0 leads to x", "Their Kraft sum is 3/4"),
    ("package_stepper", "x:1 y:2 z:4", "x 1, y 2, z 4", "The cost is 10"),
    ("pair_stepper", "xyxyz", "text: x, y", "we stop after 1 merge"),
    ("alpha_beta_stepper", "[[3, 5], [2, 9]]", ": 3, 5", "skipped 1 of 4 leaves"),
    ("lz77_stepper", "xyxyxy", "text: x", "6 characters became 3 tokens"),
    ("lzw_stepper", "xxxxxx", "dictionary: x 0", "6 characters became 3 numbers"),
    ("interval_stepper", "xy", "from 0 to 1", "the codeword is 01:"),
]


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    return tmp_path_factory.mktemp("lab")


@pytest.fixture(scope="module")
def address(home):
    """Where `huffkit lab` says that it is, with its token."""
    for plugin, values in SETTINGS.items():
        path = home / "settings/@jupyterlab" / f"{plugin}.jupyterlab-settings"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(json.dumps(values), encoding="utf-8")
    env = os.environ | {
        "JUPYTERLAB_SETTINGS_DIR": str(home / "settings"),
        "JUPYTER_CONFIG_DIR": str(home / "config"),
        "JUPYTER_RUNTIME_DIR": str(home / "runtime"),
    }
    command = [sys.executable, "-m", "huffkit", "lab", home / "course", "--no-browser", "--port=0"]
    with psutil.Popen(command, env=env, stdout=subprocess.PIPE, encoding="utf-8") as server:
        try:
            yield next(line.strip() for line in server.stdout if line.startswith("http://127."))
        finally:
            for process in [*server.children(recursive=True), server]:
                with suppress(psutil.NoSuchProcess):
                    process.kill()


@contextmanager
def running(browser, address, notebook):
    """A page in which all the cells of a notebook have been run."""
    with browser.new_page(viewport={"width": 1400, "height": 1000}) as page:
        page.set_default_timeout(PATIENCE)
        page.route(lambda url: not url.startswith("http://127.0.0.1:"), lambda route: route.abort())
        page.goto(address.replace("start_here.ipynb", notebook) + "&reset")
        expect(page.locator("#jp-main-statusbar")).to_contain_text("| Idle")
        expect(page.locator("#jupyterlab-splash")).to_have_count(0)
        last_prompt = page.locator(".jp-CodeCell .jp-InputPrompt").last
        choose(page, "Edit", "Clear Outputs of All Cells")
        expect(last_prompt).not_to_have_text(HAS_RUN)
        choose(page, "Run", "Run All Cells")
        expect(last_prompt).to_have_text(HAS_RUN)
        yield page
        expect(page.locator('[data-mime-type="application/vnd.jupyter.stderr"]')).to_have_count(0)


def choose(page, menu, item):
    page.get_by_role("menuitem", name=menu, exact=True).click()
    page.locator(".lm-Menu-itemLabel").get_by_text(item, exact=True).click()


def widget(page, name):
    cell = page.locator(".jp-CodeCell").filter(has_text=re.compile(rf"(?<![a-z_]){name}\("))
    return cell.locator(".jp-OutputArea-output").first


def press(panel, name):
    panel.get_by_role("button", name=name, exact=True).click()


def press_quickly(panel, *names):
    """Click several buttons before the kernel can answer the first."""
    buttons = [panel.get_by_role("button", name=n, exact=True).element_handle() for n in names]
    panel.page.evaluate("buttons => buttons.forEach((button) => button.click())", buttons)


def expect_picture(panel, sentence):
    expect(panel.get_by_text(sentence).first).to_be_visible()
    expect(panel.locator("svg[viewBox]")).to_be_visible()


def photograph(panel, name):
    if not (folder := os.environ.get("HUFFKIT_SHOTS")):
        return
    for theme in ("dark", "light"):
        panel.page.emulate_media(color_scheme=theme)
        is_light = str(theme == "light").lower()
        expect(panel.page.locator("body")).to_have_attribute("data-jp-theme-light", is_light)
        expect(panel.page.locator("#jupyterlab-splash")).to_have_count(0)
        panel.screenshot(path=Path(folder, f"{name}-{theme}.png"))


def test_the_first_notebook(browser, address):
    with running(browser, address, "start_here.ipynb") as page:
        expect(page.locator(".jp-OutputArea-output").last).to_contain_text("Next: read lecture 1")
        page.get_by_role("link", name="huffman_trees").last.click()
        expect(page).to_have_url(re.compile("assignments/huffman_trees.ipynb"))


def test_notes_and_plotting_code_stay_folded_when_a_lecture_is_run(browser, address, home):
    cells = [
        prose("**Speaker notes.** 2 minutes. The answer is seven.", "notes"),
        code("show = print\nshow('a' + ' figure', end='')", tags=["remove-input"]),
        code("print('the idea')"),
    ]
    for cell in cells:
        fold(cell)
    notebook = nbformat.v4.new_notebook(cells=cells, metadata=METADATA)
    nbformat.write(notebook, home / "course/notebooks/folded.ipynb")
    with running(browser, address, "folded.ipynb") as page:
        screen = page.locator(".jp-Notebook")
        for words in ("For the lecturer", "a figure", "print('the idea')"):
            expect(screen).to_contain_text(words, use_inner_text=True)
        for words in ("seven", "end="):
            expect(screen).not_to_contain_text(words, use_inner_text=True)
        screen.locator("summary").click()
        expect(screen).to_contain_text("The answer is seven", use_inner_text=True)


class TestWidgets:
    @pytest.fixture(scope="class")
    @staticmethod
    def page(browser, address, home):
        cells = [code(f"{name}()") for name in widgets.__all__]
        notebook = nbformat.v4.new_notebook(cells=[code(IMPORTS), *cells], metadata=METADATA)
        nbformat.write(notebook, home / "course/notebooks/widgets.ipynb")
        with running(browser, address, "widgets.ipynb") as page:
            yield page

    def test_merge_stepper(self, page):
        panel = widget(page, "merge_stepper")
        for text, complaint in [("", "Type a text"), ("ab" * 5000, "10,000 characters")]:
            panel.get_by_role("textbox").fill(text)
            expect(panel).to_contain_text(complaint)
            expect(panel.get_by_role("img")).to_have_count(0)
        panel.get_by_role("textbox").fill("$<b>$ bb")
        expect(panel).to_contain_text("0 bits so far. A fixed-length code needs 24.")
        press_quickly(panel, "Next", "Back", "Next", "Next", "Next", "Next", "Next", "Back")
        expect_picture(panel, "1 + 2 = 3")
        expect(panel.locator("[aria-current=step]")).to_contain_text("under a new parent")
        expect(panel.get_by_role("cell", name="<", exact=True)).to_be_visible()
        photograph(panel, "merge_stepper")
        expect_picture(panel, "1 + 2 = 3")  # and it stayed there

    def test_play_runs_to_the_end(self, page):
        panel = widget(page, "merge_stepper")
        panel.get_by_role("textbox").fill("ab")
        expect(panel).to_contain_text("A fixed-length code needs 2.")
        panel.get_by_role("button", name="Play").click()
        expect_picture(panel, "One tree is left")
        press(panel, "Back")
        expect_picture(panel, "1 + 1 = 2")

    def test_decode_stepper(self, page):
        panel = widget(page, "decode_stepper")
        for _ in range(11):
            press(panel, "Next")
        expect(panel).to_contain_text("Read: ABRAC")
        expect(panel.locator(".widget-readout")).to_have_text("11")
        panel.get_by_role("button", name="1", exact=True).first.click()
        expect(panel).to_contain_text("back in step after bit")
        expect(panel.locator("mark").first).to_be_visible()
        photograph(panel, "decode_stepper")

    def test_tree_builder(self, page):
        panel = widget(page, "tree_builder")
        press_quickly(panel, "I (5)", "M (1)", "V (1)", "E (1)", "P (2)")
        expect(panel).to_contain_text("with P (2)")
        expect_picture(panel, "You have spent 8 bits")
        photograph(panel, "tree_builder")
        press_quickly(panel, "Undo", "Undo")
        expect(panel).to_contain_text("within reach")

    def test_dice_table(self, page):
        panel = widget(page, "dice_table")
        press_quickly(panel, "Throw", *["Yes", "No"] * 8)  # one of each pair is true
        expect(panel).to_contain_text("after 1 game")
        expect_picture(panel, "The sum is")
        press(panel, "Play 100 games")
        expect_picture(panel, "after 101 games")
        press_quickly(panel, "Throw", "Yes", "No")
        expect(panel).to_contain_text(re.compile("Question [23]:"))
        expect(panel.locator("svg:has(circle)")).to_have_count(3)
        photograph(panel, "dice_table")

    def test_tictactoe_board(self, page):
        panel = widget(page, "tictactoe_board")
        squares = panel.locator(".widget-gridbox button")
        squares.nth(0).click()
        expect(squares.nth(4)).to_have_text("O")
        squares.nth(1).click()
        panel.get_by_role("checkbox").check()
        expect(squares).to_have_text(["X", "X", "O", "-4", "O", "-4", "0", "-4", "-4"])
        photograph(panel, "tictactoe_board")
        squares.nth(3).click()
        expect(panel).to_contain_text("O wins.")
        press(panel, "Undo")
        expect(squares).to_have_text(["X", "X", "O", "-4", "O", "-4", "0", "-4", "-4"])
        panel.get_by_role("checkbox").uncheck()
        expect(squares).to_have_text(["X", "X", "O", "", "O", "", "", "", ""])
        press(panel, "New game")
        expect(squares).to_have_text([""] * 9)

    @pytest.mark.parametrize(("name", "typed", "picture", "last_step"), OWN_EXAMPLES)
    def test_a_stepper_on_the_lecturers_own_example(self, page, name, typed, picture, last_step):
        panel = widget(page, name)
        panel.get_by_role("textbox").first.fill(typed)
        expect(panel.get_by_role("img", name=picture)).to_be_visible()
        press_quickly(panel, *["Next"] * 12)
        expect_picture(panel, last_step)
        photograph(panel, name)

    @pytest.mark.parametrize(
        ("width", "height", "text"), [(1024, 768, "ABRACADABRA"), (1280, 720, PANGRAM)]
    )
    def test_the_tree_has_the_room_on_a_projector(self, page, width, height, text):
        page.set_viewport_size({"width": width, "height": height})
        panel = widget(page, "merge_stepper")
        panel.get_by_role("textbox").fill(text)
        expect_picture(panel, f"needs {fixed_length(len(set(text))) * len(text)}.")
        press_quickly(panel, *["Next"] * 2 * len(set(text)))
        expect_picture(panel, "One tree is left")
        found = panel.get_by_role("img").evaluate(MEASURE)
        assert found["smallest_label"] >= 12
        assert found["width"] >= 300 and found["height"] >= 200 and not found["scrolls"]
        photograph(panel, f"merge_stepper-{width}")

    def test_after_the_kernel_has_gone_each_widget_is_its_still_picture(self, page, home):
        stills = page.get_by_role("img", name="A widget")
        expect(stills).to_have_count(0)
        with page.expect_response(lambda r: r.request.method == "PUT" and "/contents/" in r.url):
            choose(page, "File", "Save Notebook")
        expect(page.locator(".lm-DockPanel-tabBar .jp-mod-dirty")).to_have_count(0)
        saved = (home / "course/notebooks/widgets.ipynb").read_text(encoding="utf-8")
        assert saved.count("widget-view+json") == len(widgets.__all__)
        with page.expect_response(lambda r: r.request.method == "DELETE"):
            choose(page, "Kernel", "Shut Down Kernel")
        expect(page.locator("#jp-main-statusbar")).to_contain_text("No Kernel")
        page.reload()
        errors = page.get_by_text("model not found")
        expect(errors).to_have_count(len(widgets.__all__))
        expect(errors.filter(visible=True)).to_have_count(0)
        expect(stills).to_have_count(len(widgets.__all__))
        assert stills.first.bounding_box()["height"] > 100
        photograph(stills.first, "reopened")
