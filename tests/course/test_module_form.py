"""`huffman_trees_module`: what it takes from the master, and the given BinHuffmanTree."""

import importlib
import pickle
import sys
from dataclasses import replace
from pathlib import Path

import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell

import huffkit
from huffkit.course import built_in
from huffkit.course.materials.copies import read_notebook
from huffkit.course.release import module_form
from huffkit.course.release.masters import Master
from huffkit.course.syllabus import syllabus

MASTER = Path(__file__).parents[2] / "notebooks/solutions/huffman_trees.ipynb"
LISTING = syllabus().assignments["huffman_trees"]
TEXT = "she sells sea shells"
LIBRARY = huffkit.BinHuffmanTree.fromText(TEXT)


@pytest.fixture
def given_class(tmp_path, monkeypatch):
    """Import BinHuffmanTree beside the master's answers, with these changes made to them."""
    notebook = read_notebook(MASTER)
    files = module_form.files(Master(built_in("huffman_trees"), notebook), LISTING)

    def load(old="", new=""):
        answers = module_form.module(notebook, LISTING).decode()
        assert old in answers
        for name, data in (files | {"HuffmanTree.py": answers.replace(old, new).encode()}).items():
            (tmp_path / name).write_bytes(data)
        monkeypatch.syspath_prepend(tmp_path)
        return importlib.import_module("BinHuffmanTree").BinHuffmanTree

    yield load
    for name in files:
        sys.modules.pop(Path(name).stem, None)


@pytest.mark.parametrize("text", [TEXT, "aaa", ""])
def test_right_answers_give_the_files_of_the_library(given_class, tmp_path, text):
    tree = given_class("self.__root", "self.top").fromText(text)
    assert isinstance(tree, sys.modules["HuffmanTree"].HuffmanTree)
    assert tree.encodeText(text) == huffkit.BinHuffmanTree(tree.getRoot()).encodeText(text)
    tree.encodeTextToFile(text, tmp_path / "text")
    tree.persist(tmp_path / "tree")
    for copy in (type(tree).load(tmp_path / "tree"), pickle.loads(pickle.dumps(tree))):
        assert type(copy) is type(tree)
        assert copy.decodeTextFromFile(tmp_path / "text") == text


def test_a_wrong_encoder_gives_wrong_bytes(given_class):
    tree = given_class('codeword + "0"', 'codeword + "1"')(LIBRARY.getRoot())
    assert tree.encodeText(TEXT) != LIBRARY.encodeText(TEXT)


def test_a_wrong_decoder_gives_a_wrong_text(given_class, tmp_path):
    tree = given_class('"".join(symbols)', '"".join(symbols[:3])')(LIBRARY.getRoot())
    LIBRARY.encodeTextToFile(TEXT, tmp_path / "text")
    assert tree.decodeTextFromFile(tmp_path / "text") == "she"


def test_a_cs_3430_pickle_loads_whatever_the_root_is_called(given_class, course_files):
    given_class("self.__root", "self.top")
    tree = pickle.loads((course_files / "moby_dick_ch01_bht.bin").read_bytes())
    chapter = (course_files / "moby_dick_ch01.txt").read_text(encoding="utf-8")
    assert tree.decodeTextFromFile(course_files / "moby_dick_ch01") == chapter


def solution(*lines, indent="    "):
    return "".join(
        f"{indent}{line}\n" for line in ["### BEGIN SOLUTION", *lines, "### END SOLUTION"]
    )


ADDED = [
    "import heapq, json\nfrom math import log2 as lg\n%matplotlib inline",
    "WIDTHS = {}\nWIDTHS.update(byte=8)\nprint('an example')",
    "## Part 7: `bits` (5 points)\n\nCount the **bits**.",
    "def bits(n):\n" + solution("a = lg(n)", "return a * WIDTHS['byte']") + "\nbits(4)",
    'check("huffman_trees", "bits")',
    "def twice(f):\n    return lambda *a: 2 * f(*a)\n\n\n@in_parts\nclass HuffmanTree:\n"
    "    @twice\n    def least(self):\n"
    + solution("return heapq.nsmallest(1, [5, 3])", indent=" " * 8)
    + "\n\nclass Fancy(HuffmanTree):\n    pass\n",
    "HuffmanTree.given = staticmethod(lambda: WIDTHS)",
    "def secret():\n" + solution("import zlib", "return 4242"),
]


@pytest.fixture
def longer_master(monkeypatch):
    monkeypatch.syspath_prepend(MASTER.parents[1] / "modules/huffman_trees")
    notebook = read_notebook(MASTER)
    notebook.cells[8:8] = [
        (new_markdown_cell if text.startswith("##") else new_code_cell)(text) for text in ADDED
    ]
    yield notebook
    sys.modules.pop("HuffmanTreeNode", None)


def test_what_is_added_to_the_master_works_in_the_module(longer_master, capsys):
    exec(module_form.module(longer_master, LISTING), names := {})
    assert names["bits"](4) == 16 and names["HuffmanTree"].given() == {"byte": 8}
    assert names["Fancy"]().least() == [3, 3]
    assert names["Fancy"](LIBRARY.getRoot()).decode("") == ""
    assert not {"json", "a", "message", "check", "Counter"} & set(names)
    assert capsys.readouterr().out == ""


def test_the_blank_module_has_what_the_answers_need_and_no_answer(longer_master):
    master = Master(built_in("huffman_trees"), longer_master)
    text = module_form.files(master, replace(LISTING, due="1 May"))["HuffmanTree.py"].decode()
    assert text.startswith("# Due: 1 May\n")
    assert "# Part 7: `bits` (5 points)\n#\n# Count the bits.\n\ndef bits(n):" in text
    assert not any(word in text for word in ("SOLUTION", "4242", "zlib", "lg(n)", "nsmallest"))
    exec(text, names := {})
    assert names["WIDTHS"] == {"byte": 8} and {"lg", "heapq", "twice"} <= set(names)
    with pytest.raises(NotImplementedError):
        names["bits"](4)


def test_a_cell_that_is_not_python_is_named(longer_master):
    longer_master.cells[8].source = "def f(:"
    with pytest.raises(huffkit.HuffkitError, match="cell 9 of the master cannot go into Huff"):
        module_form.module(longer_master, LISTING)
