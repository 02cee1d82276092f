"""Feedback in JupyterLab: the card in both themes, "Run All Cells", and stale code.

Set HUFFKIT_SHOTS to a folder to keep a picture of each card in the light and the dark theme.
"""

import runpy
from pathlib import Path

import nbformat
import pytest
from playwright.sync_api import expect

pytestmark = pytest.mark.slow

lab = runpy.run_path(str(Path(__file__).with_name("test_jupyterlab.py")))
home, address = lab["home"], lab["address"]  # the fixtures that start JupyterLab

HOSTILE = "<img src=x onerror=alert(1)> $x^2$ <b>bold</b>"
CELLS = {
    "imports": """
from huffkit import HuffmanTreeNode, check
from huffkit.course import when_written""",
    "crash": f"""
def is_prefix_code(codewords):
    print({HOSTILE!r}, codewords)
    words = sorted(codewords)
    for i in range(len(words)):
        if words[i + 1].startswith(words[i]):
            return False
    return True

with when_written():
    is_prefix_code(["0"])
check("prefix_codes", "is_prefix_code")""",
    "tree": """
class HuffmanTree:
    def __init__(self, root=None):
        self.root = root

    def getRoot(self):
        return self.root

    @staticmethod
    def fromListOfHuffmanTreeNodes(nodes):
        root, *others = sorted(nodes, key=HuffmanTreeNode.getWeight)
        for node in others:
            symbols = root.getSymbols() | node.getSymbols()
            parent = HuffmanTreeNode(symbols, root.getWeight() + node.getWeight())
            parent.setLeftChild(root)
            parent.setRightChild(node)
            root = parent
        return HuffmanTree(root)

check("huffman_trees", "fromListOfHuffmanTreeNodes")""",
    "layout": """
def layout(graph):
    def place(node, x, y):
        children = list(graph[node])
        positions[node] = x, y
        for i, child in enumerate(children):
            place(child, x + i - (len(children) - 1) / 2, y - 1)

    positions = {}
    place(next(node for node in graph if not graph.in_degree(node)), 0, 0)
    return positions

check("drawing_trees", "layout")""",
    "plan": """
def best_plan(weights):
    first, *rest = sorted(weights, key=weights.get, reverse=True)
    return ({first}, best_plan({s: weights[s] for s in rest}), first) if rest else first

check("dice_game", "best_plan")""",
    "method": """
def decode(bits, code):
    symbols, text, word = {code[s]: s for s in code}, "", ""
    for bit in bits:
        word += "1" if bit == 1 else "0"
        if word in symbols:
            text, word = text + symbols[word], ""
    return text

check("prefix_codes", "decode")""",
    "answer": """
from math import log2

def entropy(weights):
    total = sum(weights.values())
    return -sum(w / total * log2(w / total) for w in weights.values() if w)""",
    "check": 'check("prefix_codes", "entropy")',
}


@pytest.fixture(scope="module")
def page(browser, address, home):
    cells = [nbformat.v4.new_code_cell(source.strip()) for source in CELLS.values()]
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
    notebook = nbformat.v4.new_notebook(cells=cells, metadata=kernel)
    nbformat.write(notebook, home / "course" / "notebooks" / "c.ipynb")
    with lab["running"](browser, address, "c.ipynb") as page:
        page.set_viewport_size({"width": 1400, "height": 1500})
        yield page


def cell(page, name):
    return page.locator(".jp-CodeCell").nth(list(CELLS).index(name))


def run_again(page, name, source):
    """Run a cell to its end. JupyterLab never tells a kernel of a cell deleted before that."""
    prompt = cell(page, name).locator(".jp-InputPrompt")
    before = prompt.inner_text()
    cell(page, name).locator(".cm-content").fill(source.strip())
    page.keyboard.press("Control+Enter")
    expect(prompt).not_to_have_text(before)
    expect(prompt).to_have_text(lab["HAS_RUN"])


def test_a_crash_is_shown_as_text_and_does_not_stop_the_run(page):
    card = cell(page, "crash").locator(".huffkit-card")
    expect(cell(page, "crash")).to_contain_text("This example did not finish")
    for words in ("IndexError", HOSTILE):
        expect(card).to_contain_text(words)
    expect(card.locator("img, mjx-container")).to_have_count(0)
    expect(cell(page, "check")).to_contain_text("15 of 15 points")
    lab["photograph"](card, "card-crash")


@pytest.mark.parametrize("name", ["tree", "layout", "plan"])
def test_the_fault_is_drawn(page, name):
    card = cell(page, name).locator(".huffkit-card")
    picture = card.get_by_alt_text(f"Your {name}, with these marked")
    expect(picture).to_be_visible()
    expect(picture).not_to_have_js_property("naturalWidth", 0)
    expect(card).to_contain_text("A triangle (▲) marks")
    expect(card.get_by_role("heading", name="Picture", level=4)).to_be_visible()
    lab["photograph"](card, f"card-{name}")


def test_the_method_is_shown_only_after_a_click(page):
    card = cell(page, "method").locator(".huffkit-card")
    expect(card).to_contain_text("By hand")
    method = card.locator("details")
    assert "Collect bits" not in card.inner_text()
    lab["photograph"](card, "card-folded")
    method.locator("summary").click()
    assert "Collect bits" in card.inner_text()
    lab["photograph"](card, "card-method")


def test_code_that_has_left_its_cell_is_noticed(page):
    warning = cell(page, "check").locator(".huffkit-card")
    run_again(page, "answer", "def something_else(): pass")
    run_again(page, "check", CELLS["check"])
    expect(warning).to_contain_text("an old version of entropy")
    lab["photograph"](warning, "card-stale")
    run_again(page, "answer", CELLS["answer"] + "\n# mended")
    run_again(page, "check", CELLS["check"] + "  # again")
    expect(cell(page, "check")).to_contain_text("15 of 15 points")
    expect(warning).to_have_count(0)
    cell(page, "answer").locator(".jp-InputPrompt").click()
    lab["choose"](page, "Edit", "Delete Cell")
    expect(page.locator(".jp-CodeCell")).to_have_count(len(CELLS) - 1)
    last = page.locator(".jp-CodeCell").last
    last.locator(".cm-content").click()
    page.keyboard.press("Control+Enter")
    expect(last).to_contain_text("an old version of entropy")
