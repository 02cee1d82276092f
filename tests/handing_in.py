"""What the grading tests hand in: a right answer to huffman_trees, to be spoilt in many ways."""

import csv
import io
import json
import zipfile

from huffkit.course.grading.collect.download import one_submission
from huffkit.course.grading.collect.handout import Handout
from huffkit.course.grading.read.answers import AnswerFinder
from huffkit.course.grading.run.grade import grade_work
from huffkit.course.grading.run.job import Limits
from huffkit.course.grading.run.runner import Settings

IMPORTS = """\
from huffkit import HuffmanTreeNode, check
from huffkit.course import in_parts
"""
METHODS = {
    "getRoot": """\
    def __init__(self, root=None):
        self.root = root

    def getRoot(self):
        return self.root
""",
    "mergeTwoNodes": """\
    @staticmethod
    def mergeTwoNodes(a, b):
        both = HuffmanTreeNode(a.getSymbols() | b.getSymbols(), a.getWeight() + b.getWeight())
        both.setLeftChild(a)
        both.setRightChild(b)
        return both
""",
    "fromListOfHuffmanTreeNodes": """\
    @staticmethod
    def fromListOfHuffmanTreeNodes(nodes):
        if len(nodes) == 1:
            return HuffmanTree(nodes[0])
        a, b, *rest = sorted(nodes, key=lambda node: node.getWeight())
        return HuffmanTree.fromListOfHuffmanTreeNodes([HuffmanTree.mergeTwoNodes(a, b), *rest])
""",
    "encodeSymbol": """\
    def encodeSymbol(self, s):
        if s not in self.root.getSymbols():
            raise KeyError(s)
        if self.root.isLeaf():
            return ""
        if s in self.root.getLeftChild().getSymbols():
            return "0" + HuffmanTree(self.root.getLeftChild()).encodeSymbol(s)
        return "1" + HuffmanTree(self.root.getRightChild()).encodeSymbol(s)
""",
    "encodeText": """\
    def encodeText(self, txt):
        return "".join(map(self.encodeSymbol, txt))
""",
    "decode": """\
    def decode(self, bits):
        text, node = "", self.root
        for bit in bits:
            node = node.getRightChild() if bit == "1" else node.getLeftChild()
            if node.isLeaf():
                text, node = text + min(node.getSymbols()), self.root
        return text
""",
}


def cell(methods):
    return "@in_parts\nclass HuffmanTree:\n" + methods


def cells(**changed):
    """The imports, and then a cell for each part."""
    return [IMPORTS, *map(cell, (METHODS | changed).values())]


def module(**changed):
    """The whole class, in the manner of CS 3430."""
    methods = "\n".join((METHODS | changed).values())
    return "from HuffmanTreeNode import HuffmanTreeNode\n\n\nclass HuffmanTree:\n" + methods


def decode_that(statement):
    """A right `decode`, but for a statement that comes first."""
    return METHODS["decode"].replace("\n", f"\n        {statement}\n", 1)


def notebook(sources):
    code = {"cell_type": "code", "metadata": {}, "outputs": [], "execution_count": None}
    listed = [code | {"source": source.splitlines(keepends=True)} for source in sources]
    whole = {"cells": listed, "metadata": {}, "nbformat": 4, "nbformat_minor": 4}
    return json.dumps(whole, indent=1, ensure_ascii=False)


NOTEBOOK, MODULE = notebook(cells()), module()
WRONG_DECODE = decode_that("return '?'")


def zipped(files):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return file.getvalue()


def lay_out(folder, files):
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
    return folder


def graded_here(assignment, path, seed=0, limits=None):
    """Grade a path in this process, as a browser does. That is much faster than starting one."""
    work = AnswerFinder(Handout(assignment)).read(one_submission(path), path.name)
    return grade_work(work, Settings(assignment, seed, limits or Limits(), in_process=True))


def lost(grade):
    """The parts without full marks."""
    assert grade.status == "graded", grade.reason
    return [result["part"] for result in grade.parts if result["status"] != "passed"]


def said(grade):
    return "\n".join([*grade.notes, *(result["feedback"] for result in grade.parts)])


def rows_in(folder):
    with (folder / "grades.csv").open(encoding="utf-8-sig", newline="") as file:
        return {row["submission"]: row for row in csv.DictReader(file)}
