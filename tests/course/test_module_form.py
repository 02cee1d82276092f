"""The given BinHuffmanTree of `huffman_trees_module` builds on the student's HuffmanTree."""

import importlib
import pickle
import sys
from pathlib import Path

import pytest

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
        answers = module_form.module([cell.source for cell in notebook.cells], LISTING).decode()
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
