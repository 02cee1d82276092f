"""The site in Chromium, under a sub-path of a plain host, with no other host in reach.

A kernel takes seconds to start, so the tests share one visitor. tools/try_site.py runs every
lecture and master.
"""

import json
import os
import re
from contextlib import chdir, closing

import assemble_pyodide
import pytest
from page_through import find_chromium
from static_host import hosted
from teaching import own_master
from try_site import OFFLINE, ROOT, Visitor, faults

from huffkit.course import built_in
from huffkit.course.grading import grade_submission
from huffkit.course.materials.copies import read_notebook, with_nbgrader_metadata
from huffkit.course.materials.course_files import FIRST_NOTEBOOK, files_in
from huffkit.course.site.build import build_site
from huffkit.disk import write_folder

pytestmark = pytest.mark.slow
MASTER = "notebooks/solutions/huffman_trees.ipynb"
ASSIGNMENT = "notebooks/assignments/huffman_trees.ipynb"
TYPE_IN = """sources => {
    for (const cell of jupyterapp.shell.currentWidget.model.sharedModel.cells) {
        if (cell.id in sources) cell.setSource(sources[cell.id]);
    }
}"""


@pytest.fixture(scope="module")
def pyodide():
    if not assemble_pyodide.is_assembled(folder := assemble_pyodide.cached_folder()):
        give_up = pytest.fail if os.environ.get("CI") == "true" else pytest.skip
        give_up("there is no local Pyodide; tools/assemble_pyodide.py makes one")
    return folder


@pytest.fixture(scope="module")
def course(tmp_path_factory, pyodide):
    """An instructor's folder, with its site in www/cs 1."""
    folder = tmp_path_factory.mktemp("teaching")
    own_master(folder)
    write_folder(folder, files_in(ROOT, MASTER, "notebooks/*.ipynb"))
    with chdir(folder):
        build_site(folder / "www/cs 1", pyodide_from=str(pyodide))
    return folder


@pytest.fixture(scope="module")
def visitor(course, browser):
    offline = browser.browser_type.launch(executable_path=find_chromium(), args=OFFLINE)
    with closing(offline), hosted(course / "www") as host:
        visitor = Visitor(offline, f"{host.url}/cs%201/")
        visitor.start()
        yield visitor
    assert not visitor.refused


def test_the_first_notebook_runs_and_a_widget_takes_clicks(visitor):
    cells = visitor.run_all()
    assert not faults(cells)
    assert any("image/png" in out.get("data", {}) for c in cells for out in c.get("outputs", []))
    assert "CHAPTER 1." in visitor.run("from huffkit.datasets import *; moby_dick(1)[:20]")

    visitor.run("from huffkit.plots.widgets import *; merge_stepper('aabc')", keep=True)
    assert not faults(visitor.cells())
    cell = visitor.page.locator(".jp-Cell.jp-mod-active")
    cell.get_by_role("button", name="Next").click()
    cell.get_by_role("img", name="b (1, highlighted)").wait_for()


HAS_JEDI = "import os, site; 'jedi' in os.listdir(site.getsitepackages()[0])"
COMPLETE = """async code => {
    const {kernel} = jupyterapp.shell.currentWidget.sessionContext.session;
    return (await kernel.requestComplete({code, cursor_pos: code.length})).content.matches;
}"""
RARELY_USED = """
import io, matplotlib.figure, numpy
figure = matplotlib.figure.Figure()
figure.text(0, 0, "a", family="monospace")
figure.savefig(pdf := io.BytesIO(), format="pdf")
b"DejaVuSansMono" in pdf.getvalue(), int(numpy.random.RandomState(0).randint(100))"""


def test_what_the_kernel_starts_without_is_fetched_when_it_is_used(visitor):
    assert visitor.run(HAS_JEDI) == "False"
    assert visitor.page.evaluate(COMPLETE, "def f(word='a'):\n    word.upp") == ["upper"]
    assert visitor.run(HAS_JEDI) == "True"
    assert visitor.run(RARELY_USED) == "(True, 44)"


def test_a_file_that_cannot_be_fetched_is_an_error_and_is_tried_again(visitor, course):
    [file] = course.glob("www/*/app/pyodide/*/files/pygments/lexers/ada.py")
    hidden = file.rename(file.with_suffix(".hidden"))
    assert "Network unreachable" in visitor.run("import pygments.lexers.ada")
    hidden.rename(file)
    assert visitor.run("from pygments.lexers.ada import AdaLexer; AdaLexer.name") == "'Ada'"


def test_practice_in_a_notebook_shares_its_work_with_the_sites_page(visitor):
    visitor.run("from huffkit import practice; practice('packing')", keep=True)
    frame = visitor.page.frame_locator("iframe[title=Practice]")
    frame.get_by_role("textbox", name="Padding").fill("99")
    frame.get_by_role("button", name="Check").click()
    frame.get_by_text("✗ Not right").wait_for()
    assert "Padding" not in json.dumps(visitor.cells())  # the notebook saves none of it
    with visitor.page.context.new_page() as page:
        page.goto(visitor.page.url.partition("app/")[0])
        page.get_by_role("link", name="practise by hand").click()
        page.get_by_role("button", name="Packing bits").click()
        assert page.get_by_role("textbox", name="Padding").input_value() == "99"


@pytest.mark.parametrize("show", ["print(1)", "display(1)", "print('1' * 10**5)"])
def test_endless_output_is_cut_off(visitor, show):
    shown = visitor.run(f"len = None\nfor _ in range(20_000): {show}\ndel len")
    assert shown.startswith("1") and shown.count("rest of its output is hidden") == 1
    assert len(shown) < 201_000 and shown.count("\n") < 2_010
    assert visitor.run("print(2)") == "2\n"


RUNAWAYS = {
    "endless loop": ("while True: pass", "was stopped"),
    "endless chain of objects": ("while True: n = [n]", "was stopped"),
    "endless memory": ("x = []\n    while True: x.append(bytes(10**6) + b'.')", "0 of 3"),
    "all memory at once": ("return len(bytes(1_500_000_000))", "MemoryError"),
    "endless recursion": ("return double(n)", "1,000 calls deep"),
    "endless recursion through C": ("return max(double(n) for _ in 'a')", "RecursionError"),
}


@pytest.mark.parametrize(("body", "outcome"), RUNAWAYS.values(), ids=RUNAWAYS)
def test_a_runaway_answer_is_stopped_and_the_kernel_lives(visitor, body, outcome):
    check = "import huffkit; huffkit.check('doubling', 'double')"
    assert outcome in visitor.run(f"def double(n):\n    {body}\n{check}")
    deep = "def double(n, k=900): return double(n, k - 1) if k else 2 * n"
    assert "3 of 3 checks passed" in visitor.run(f"{deep}\n{check}")
    in_use = visitor.run("huffkit.course.checking.platform_limits.memory_bytes()")
    assert 10**7 < int(in_use) < 3 * 10**8


def test_stop_offers_a_restart_which_ends_a_cell_that_prints_for_ever(visitor):
    page, endless = visitor.page, "while True: print(1)"
    visitor.add_cell(endless)
    page.evaluate("void jupyterapp.commands.execute('notebook:run-cell')")
    page.locator(".jp-Cell.jp-mod-active").get_by_text("choose Kernel > Restart Kernel").wait_for()
    page.get_by_title("Interrupt the kernel").first.click()
    page.get_by_text("A browser cannot stop a cell").wait_for()
    page.locator(".jp-Dialog").get_by_role("button", name="Restart").click()
    visitor.wait_for_kernel(FIRST_NOTEBOOK)
    assert visitor.cells()[-1]["source"] == endless
    assert visitor.run("6 * 7") == "42"


@pytest.fixture(scope="module")
def solved(visitor):
    """The visitor has opened an assignment, and typed in the master's answers."""
    visitor.open(ASSIGNMENT)
    master = with_nbgrader_metadata(read_notebook(ROOT / MASTER), built_in("huffman_trees"))
    visitor.page.evaluate(TYPE_IN, {cell.id: cell.source for cell in master.cells})


@pytest.mark.usefixtures("solved")
def test_a_failing_call_is_listed_line_by_line(visitor):
    slip = "import huffkit\ndef double(n):\n    m = 3 * n\n    return m\n"
    feedback = visitor.run(f"{slip}huffkit.check('doubling', 'double')")
    assert "line 3: m = 3 * n  # m = 3" in feedback and "line 4: return m" in feedback


@pytest.mark.usefixtures("solved")
def test_run_all_reaches_the_total_after_a_syntax_error_in_an_answer(visitor):
    answers = {cell["id"]: "".join(cell["source"]) for cell in visitor.cells()}
    last = [key for key, source in answers.items() if "def decode(" in source][-1]
    visitor.page.evaluate(TYPE_IN, {last: answers[last].replace("def decode(", "def decode((")})
    outputs = json.dumps([cell.get("outputs") for cell in visitor.run_all()])
    visitor.page.evaluate(TYPE_IN, {last: answers[last]})
    assert "SyntaxError" in outputs and "Total: " in outputs


@pytest.mark.usefixtures("solved")
def test_a_master_gets_full_marks_and_a_wrong_answer_gets_feedback(visitor):
    assert not faults(visitor.run_all(), is_master=True)

    # This adds a node to its argument for ever, and each node holds the one before.
    merging = """
def endless(nodes):
    while len(nodes) > 1:
        nodes.append(HuffmanTree.mergeTwoNodes(nodes.pop(), nodes[0]))
    return HuffmanTree(nodes[0])
HuffmanTree.fromListOfHuffmanTreeNodes = staticmethod(endless)
check("huffman_trees", "fromListOfHuffmanTreeNodes")"""
    assert "was stopped" in visitor.run(merging)
    assert "gave 'x'" in visitor.run(
        "HuffmanTree.decode = lambda self, bits: 'x'; check('huffman_trees', 'decode')"
    )


@pytest.mark.usefixtures("solved")
def test_check_warns_when_a_helpers_cell_has_been_deleted(visitor):
    visitor.run("def twice(n): return 2 * n")  # `run` deletes the cell afterwards
    answer = "from huffkit import check\ndef double(n): return twice(n)\n"
    assert "an old version of `twice`" in visitor.run(f"{answer}check('doubling', 'double')")
    total = visitor.run(f"{answer}check('doubling')")
    assert "3 of 3 checks passed" in total and "Warning: the grader gives 0 of" in total


def test_a_read_page_leads_to_the_front_page_and_to_its_notebook(visitor):
    with visitor.page.context.new_page() as page:
        page.goto(f"{visitor.url}read/huffman_trees.html")
        at_the_end = page.get_by_role("navigation", name="End of the page")
        in_app = at_the_end.get_by_role("link", name="Open the notebook").evaluate("a => a.href")
        page.get_by_role("link", name="Front page").first.click()
        on_front_page = page.get_by_role("link", name="Huffman trees", exact=True)
        assert on_front_page.evaluate("link => link.href") == in_app


@pytest.mark.usefixtures("solved")
def test_work_survives_a_new_site_and_is_graded_as_downloaded(visitor, course, pyodide, tmp_path):
    """The new site takes Pyodide from another origin, as the default one does."""
    visitor.page.wait_for_function("!jupyterapp.shell.currentWidget.model.dirty")  # by autosave

    write_folder(course, files_in(ROOT, "notebooks/solutions/dice_game.ipynb"))
    with hosted(pyodide, cross_origin=True) as mirror, chdir(course):
        build_site(course / "www/cs 1", pyodide_from=mirror.url)
        visitor.page.goto(f"{visitor.url}?new")
        visitor.page.get_by_role("link", name="Huffman trees", exact=True).click()
        visitor.wait_for_kernel(ASSIGNMENT)
        assert "dice_game.ipynb" in visitor.run("import os, huffkit.course; os.listdir()")
        assert "/pyodide.asm.wasm" in mirror.sizes and "pytz" not in str(mirror.sizes)
        assert visitor.run("__import__('pytz').utc") == "<UTC>"
        mine = json.dumps({"cells": [{"cell_type": "code", "source": "def double(n): return 2*n"}]})
        visitor.run(f"open('../../mine (1).ipynb', 'w').write({mine!r})")
        progress = visitor.run("from huffkit.course.progress import *; show_progress()")
        assert re.search(r"huffman_trees +100 .* done\ndice_game .* not started", progress)
        assert re.search(r"doubling .* done \(in mine \(1\)\.ipynb\)", progress)

    visitor.page.get_by_role("menuitem", name="File").click()
    with visitor.page.expect_download() as download:
        visitor.page.locator(".lm-Menu").get_by_text("Download", exact=True).click()
    download.value.save_as(work := tmp_path / download.value.suggested_filename)
    assert grade_submission("huffman_trees", work, seed=1).score == 100
