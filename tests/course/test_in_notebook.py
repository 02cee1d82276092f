"""`check` and its companions, in a real kernel where it matters, and an instructor's own files."""

import re
import shutil
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient
from nbgrader.nbgraderformat import MetadataValidator
from nbgrader.preprocessors import ClearSolutions
from nbgrader.utils import determine_grade, is_grade

from huffkit import HuffkitError, HuffmanTree
from huffkit.course import Assignment, assignment_names, built_in, load_assignment, run_part
from huffkit.course.materials.copies import (
    read_notebook,
    student_copy,
    with_nbgrader_metadata,
    without_solutions,
)
from huffkit.course.release.masters import Master

ROOT = Path(__file__).parents[2]
MASTERS = sorted(ROOT.glob("notebooks/solutions/*.ipynb"))
GUIDE = (ROOT / "docs" / "adding-exercises.md").read_text(encoding="utf-8")
NEW_CHECKS, NEW_ANSWER, MORE_CHECKS = re.findall(r"```python\n(.*?)```", GUIDE, re.DOTALL)


def master():
    notebook = read_notebook(ROOT / "notebooks" / "solutions" / "huffman_trees.ipynb")
    return with_nbgrader_metadata(notebook, built_in("huffman_trees"))


def class_cells():
    return [cell.source for cell in master().cells if cell.source.startswith("@in_parts")]


def run(*cells):
    namespace = {"__name__": "notebook"}
    imports = "from huffkit import HuffmanTreeNode, check; from huffkit.course import in_parts"
    for cell in (imports, *cells):
        exec(cell, namespace)
    return namespace


def scores(*cells):
    namespace = run(*cells)
    return {p.name: run_part(p, namespace)["points"] for p in built_in("huffman_trees").parts}


FULL = {part.name: part.points for part in built_in("huffman_trees").parts}


def test_cells_of_a_class_run_in_any_order_and_again():
    assert scores(*reversed(class_cells()), class_cells()[0]) == FULL


def test_a_class_in_one_cell_scores_the_same():
    bodies = [cell.split("\n", 2)[2] for cell in class_cells()]
    assert scores("class HuffmanTree:\n" + "\n".join(bodies)) == FULL


@pytest.mark.parametrize("lost", [1, 2, 3, 4, 5])
def test_a_lost_method_costs_only_its_own_part(lost):
    cells = class_cells()
    del cells[lost]
    assert scores(*cells) == FULL | {list(FULL)[lost]: 0}


def test_a_wrong_get_root_costs_only_its_own_part():
    assert scores(*class_cells(), "HuffmanTree.getRoot = lambda self: self") == FULL | {
        "getRoot": 0
    }


def test_super_works_in_any_cell():
    cells = class_cells()
    cells[0] = cells[0].replace("self.__root = root", "super().__init__(); self.__root = root")
    assert scores(*reversed(cells)) == FULL


def test_a_class_in_parts_can_hold_an_array():
    cell = "import numpy\n@in_parts\nclass Table:\n    rows = numpy.arange({})"
    assert len(run(cell.format(2), cell.format(3))["Table"].rows) == 3


def test_built_in_lists_only_what_it_can_give(tmp_path, monkeypatch):
    (tmp_path / "own_work.py").touch()
    monkeypatch.setenv("HUFFKIT_EXERCISES", str(tmp_path))
    with pytest.raises(HuffkitError, match=r"called 'own_work'; there are (?!.*own_work)"):
        built_in("own_work")


def test_in_parts_never_changes_the_librarys_class():
    before = dict(vars(HuffmanTree))
    assert scores("from huffkit import HuffmanTree", *class_cells()) == FULL
    assert vars(HuffmanTree) == before


@pytest.mark.parametrize(
    "source",
    [
        "from huffkit import HuffmanTree",
        "from huffkit import BinHuffmanTree as HuffmanTree",
        "import huffkit\nclass HuffmanTree(huffkit.HuffmanTree): pass",
    ],
)
def test_the_librarys_class_earns_nothing(source):
    namespace = run(source)
    for part in built_in("huffman_trees").parts:
        result = run_part(part, namespace)
        assert (result["status"], result["points"]) == ("borrowed", 0)
        assert "the library's own" in result["feedback"]


def test_one_borrowed_method_costs_only_its_own_part():
    borrow = "import huffkit; HuffmanTree.mergeTwoNodes = huffkit.HuffmanTree.mergeTwoNodes"
    assert scores(*class_cells(), borrow) == FULL | {"mergeTwoNodes": 0}


def test_a_students_own_node_class_is_used():
    own = """
import heapq, huffkit
class HuffmanTreeNode(huffkit.HuffmanTreeNode):
    def __lt__(self, other): return self.getWeight() < other.getWeight()
def build(nodes):
    heapq.heapify(nodes)
    while len(nodes) > 1:
        heapq.heappush(nodes, HuffmanTree.mergeTwoNodes(heapq.heappop(nodes), heapq.heappop(nodes)))
    return HuffmanTree(nodes.pop())
HuffmanTree.fromListOfHuffmanTreeNodes = staticmethod(build)"""
    assert scores(*class_cells(), own) == FULL


def test_the_whole_assignment_has_a_total(capsys):
    points = run(*class_cells()[:2], "points = check('huffman_trees')")["points"]
    printed = capsys.readouterr().out
    assert points == 25 and printed.endswith("Total: 25 of 100 points\n")
    assert printed.count("not attempted") == 4


@pytest.mark.parametrize(
    ("call", "words"),
    [
        ("check('huffman')", "no assignment called 'huffman'; there are .*huffman_trees"),
        ("check('huffman_trees', 'encode')", "no part called 'encode'; its parts are getRoot"),
        ("check(len)", "names, in quotes"),
    ],
)
def test_a_wrong_name_is_told_the_right_ones(call, words):
    with pytest.raises(HuffkitError, match=words):
        run(call)


def test_the_seed_can_come_from_the_environment(monkeypatch):
    monkeypatch.setenv("HUFFKIT_SEED", "soon")
    with pytest.raises(HuffkitError, match="HUFFKIT_SEED must be a whole number"):
        run("check('huffman_trees')")


@pytest.mark.slow
def test_a_kernel_survives_and_nbgrader_reads_the_same_points(tmp_path):
    notebook = master()
    faults = {
        "import Counter": "import Counter\nimport logging\nlogging.basicConfig(level='INFO')",
        "return self.__root": "logging.info('a right answer may log'); return self.__root",
        "return parent": "display(parent); exit()",
        "while len(forest) > 1:": "while print(forest) is None:\n            pass\n        else:",
        'return "".join(self.enc': 'input(); return "".join(self.enc',
        "next(iter(node.getSymbols()))": "node.getSymbols().pop()",
    }
    for cell in notebook.cells:
        for right, wrong in faults.items():
            cell.source = cell.source.replace(right, wrong)
    stop_clocks = "import huffkit.course.checking.step_limit as s; s.wall_seconds = lambda: 0.0"
    notebook.cells.insert(0, nbformat.v4.new_code_cell(stop_clocks))
    NotebookClient(notebook, timeout=120, resources={"metadata": {"path": tmp_path}}).execute()
    tests = list(filter(is_grade, notebook.cells))
    assert [determine_grade(cell)[0] for cell in tests] == [10, 0, 0, 15, 0, 18.75]
    assert all(len(cell.outputs) == 2 for cell in tests)  # the feedback and the points
    printed = "".join(o.get("text") or o.data["text/plain"] for o in notebook.cells[-1].outputs)
    for words in ("called exit()", "still running", "called input()", "Total: 43.75 of 100"):
        assert words in printed
    assert "(in decode, line 10: symbols.append(node.getSymbols().pop()))" in printed


@pytest.mark.parametrize("path", MASTERS, ids=lambda path: path.stem)
def test_nbgrader_derives_the_same_copy(path):
    notebook = read_notebook(path)
    MetadataValidator().validate_nb(notebook)
    ours = student_copy(notebook)
    assert ClearSolutions().preprocess(notebook, {})[0].cells == ours.cells


def test_every_assignment_says_in_the_same_words_how_to_hand_in():
    [words] = {read_notebook(path).cells[-2].source for path in MASTERS}
    template = ROOT / "huffkit/course/release/templates/exercise.ipynb.jinja"
    assert all(line in template.read_text(encoding="utf-8") for line in words.splitlines())
    assert "File > Download" in words


@pytest.mark.parametrize(
    "source", ["### BEGIN SOLUTION\nx = 1", "x = 1\n### END SOLUTION", "### BEGIN HIDDEN TESTS"]
)
def test_a_stray_marker_is_refused(source):
    with pytest.raises(HuffkitError, match="must pair each"):
        without_solutions(source)


def test_a_master_needs_a_check_for_each_part():
    with pytest.raises(HuffkitError, match='ends in check."huffman_trees", "getRoot"'):
        with_nbgrader_metadata(nbformat.v4.new_notebook(), built_in("huffman_trees"))


# An instructor's own files: the examples of the guide


@pytest.fixture
def own_folder(tmp_path, monkeypatch):
    (tmp_path / "notebooks").mkdir()
    (tmp_path / "huffkit_exercises").mkdir()
    monkeypatch.chdir(tmp_path / "notebooks")
    return tmp_path / "huffkit_exercises"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_new_assignment(own_folder, encoding):
    (own_folder / "kraft.py").write_text(NEW_CHECKS, encoding=encoding, newline="\r\n")
    assert "kraft" in assignment_names()
    assert load_assignment("kraft").file == own_folder / "kraft.py"
    assert run(NEW_ANSWER, "points = check('kraft')")["points"] == 10
    assert run(without_solutions(NEW_ANSWER), "points = check('kraft')")["points"] == 0


@pytest.mark.parametrize("folder", ["huffkit_exercises", "notebooks/checks"])
def test_an_edit_to_a_file_of_checks_or_to_its_helper_counts_at_once(own_folder, folder):
    (folder := own_folder.parent / folder).mkdir(exist_ok=True)
    source = NEW_CHECKS.replace('"spare", 10', '"spare", POINTS')
    for extra, points in (0, 1), (0, 2), (5, 2):
        (folder / "_points.py").write_text(f"POINTS = {points}", encoding="utf-16")
        first_lines = f"from ._points import POINTS\nPOINTS += {extra}\n"
        (folder / "kraft.py").write_text(first_lines + source, encoding="utf-8")
        assert load_assignment("kraft").points == points + extra
    (folder / "_answers.py").write_text("secret = 1", encoding="utf-8")
    shipped = Master(load_assignment("kraft"), None).own_checks()
    assert sorted(shipped) == ["huffkit_exercises/_points.py", "huffkit_exercises/kraft.py"]
    assert len(list(folder.iterdir())) == 3


def test_a_copy_of_the_built_in_checks_is_an_instructors_own_only_once_it_is_changed(own_folder):
    copy = shutil.copytree(ROOT / "notebooks/checks", own_folder.parent / "notebooks/checks")
    assert load_assignment("relatives").file is None
    with (copy / "relatives.py").open("a", encoding="utf-8") as file:
        file.write("assignment.parts.pop()\n")
    assert load_assignment("relatives").file == copy / "relatives.py"
    assert (load_assignment("relatives").points, built_in("relatives").points) == (70, 100)
    with (copy / "_project.py").open("a", encoding="utf-8") as file:
        file.write("# changed\n")
    assert load_assignment("beyond_huffman").file == copy / "beyond_huffman.py"
    assert load_assignment("dice_game").file is None


def test_a_fault_in_a_check_is_given_with_its_file_and_line(own_folder):
    source = NEW_CHECKS.replace("1 - kraft_sum(lengths)", "1 - kraft(lengths)")
    (own_folder / "kraft.py").write_text(source, encoding="utf-8")
    line = source.partition("1 - kraft(")[0].count("\n") + 1
    with pytest.raises(
        HuffkitError, match=f"subtracts_from_one is at fault.*kraft.py, line {line}"
    ):
        run(NEW_ANSWER, "check('kraft')")


def test_a_new_check_leaves_the_built_in_assignment_alone(own_folder, monkeypatch):
    (own_folder / "huffman_trees.py").write_text(MORE_CHECKS, encoding="utf-8")
    monkeypatch.chdir(ROOT)
    monkeypatch.setenv("HUFFKIT_EXERCISES", str(own_folder))
    result = run_part(load_assignment("huffman_trees")["decode"], run(*class_cells()))
    assert result["feedback"] == "decode: 5 of 5 checks passed"
    assert len(built_in("huffman_trees")["decode"].checks) == 4


@pytest.mark.parametrize(
    ("source", "words"),
    [
        ("\n1 / 0", "line 2: ZeroDivisionError"),
        ("def", "SyntaxError"),
        ("", "must define assignment"),
        (NEW_CHECKS, r"must define assignment = Assignment\('own'"),
        ("from huffkit.course import *\nassignment = Assignment('own', '')", "at least one part"),
    ],
)
def test_a_faulty_file_is_named(own_folder, source, words):
    (own_folder / "own.py").write_text(source, encoding="utf-8")
    with pytest.raises(HuffkitError, match=f"own.py.*{words}"):
        load_assignment("own")


def test_parts_and_checks_that_cannot_work_are_refused():
    assignment = Assignment("own", "")
    part = assignment.part("f", 1)
    for name, points in (("f", 1), ("score", 1), ("g", 0)):
        with pytest.raises(HuffkitError, match=name):
            assignment.part(name, points)
    with pytest.raises(HuffkitError, match="time_factor"):
        assignment.part("g", 1, time_factor=0)
    with pytest.raises(HuffkitError, match="needs edges= or draw="):
        part.check("a hint.")(lambda f, x: None)


def test_checking_loads_no_matplotlib():
    program = "import sys, huffkit; huffkit.check('huffman_trees'); print(*sys.modules)"
    assert b"matplotlib" not in subprocess.check_output([sys.executable, "-c", program])
