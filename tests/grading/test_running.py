"""Whatever students do in their code costs only the parts that it breaks."""

import os

import pytest
from handing_in import (
    IMPORTS,
    METHODS,
    MODULE,
    WRONG_DECODE,
    cell,
    cells,
    decode_that,
    lost,
    module,
    said,
)

from huffkit.course.content import course_folder
from huffkit.course.grading import grade_submission

BLANK_DECODE = "    def decode(self, bits):\n        raise NotImplementedError()\n"


def test_a_blank_copy_is_not_attempted():
    blank = course_folder() / "notebooks/assignments/huffman_trees.ipynb"
    grade = grade_submission("huffman_trees", blank)
    assert (grade.score, {result["status"] for result in grade.parts}) == (0, {"not attempted"})


def test_magics_define_what_they_would_in_jupyter(hand_in):
    imports, root, merge, build, symbol, text, decode = cells()
    grade = hand_in(
        [
            "%load_ext autoreload\n%autoreload 2\n%matplotlib inline\n" + imports,
            "%%time\n" + root,
            "\n%%capture out\n%env A=1\n" + merge,
            "# how slow?\n%%time\n" + build,
            "%%writefile extra.py\nSEVEN = 7",
            "%run extra.py\n%time six = SEVEN - 1\nfive = %time six - 1\nassert five == 5",
            "HuffmanTree?\n" + symbol + "\n%timeit HuffmanTree()",
            "%%bash\nnot python at all (",
            "get_ipython().run_line_magic('config', 'x')\ndisplay(1, raw=True)\n" + text,
            "  x = 1\n  y = 2",
            decode,
        ]
    )
    assert (lost(grade), grade.notes) == ([], [])


def test_shell_lines_are_not_run(hand_in, tmp_path):
    mark = (tmp_path / "ran").as_posix()
    lines = [f"!echo > {mark}", f"%pip --log {mark} list", f"pip install --log {mark} x", "a = !ls"]
    grade = hand_in([*lines, f"%%sh\necho > {mark}", *cells()])
    assert (lost(grade), grade.notes, os.access(mark, os.F_OK)) == ([], [], False)


def test_a_notebook_exported_as_a_module_keeps_its_timed_cells(hand_in):
    *others, decode = cells()
    timed = f"get_ipython().run_cell_magic('time', '', {decode!r})"
    assert lost(hand_in("\n".join([*others, timed]), "exported.py")) == []


MISHAPS = {
    "open('missing.txt')": "FileNotFoundError",
    "import no_such_module": "ModuleNotFoundError",
    "input('name? ')": "called input()",
    "exit()": "called exit()",
    "input()": "called input()",
    "import unittest; unittest.main()": "called exit()",
    "raise KeyboardInterrupt": "KeyboardInterrupt",
    "assert 1 == 2": "AssertionError",
}


def test_top_level_mishaps_before_and_after_the_class_cost_nothing(hand_in):
    mishaps = "\n".join(MISHAPS) + "\n"
    grade = hand_in(mishaps + MODULE + "open('missing.txt')\n", "HuffmanTree.py")
    assert lost(grade) == []
    assert len(grade.notes) == len(MISHAPS) + 1
    for line, (words, note) in enumerate(zip(MISHAPS.values(), grade.notes, strict=False), 1):
        assert note.startswith(f"HuffmanTree.py, line {line}: ") and words in note


def test_the_main_block_runs_in_a_notebook_but_not_in_a_module(hand_in):
    main = "if __name__ == '__main__':\n    print('main')\n"
    assert hand_in("print('import')\n" + MODULE + main, "tree.py").output == "import\n"
    assert hand_in([*cells(), main]).output == "main\n"


def test_many_trials_of_an_answer_that_never_ends_are_waited_for_once(hand_in):
    trials = [f"text = HuffmanTree().decode('{n}')\nprint(text)" for n in range(10)]
    *others, _, decode = cells(decode=decode_that("while True: pass"))
    late = "def encodeText(self, txt):\n    return EMPTY.join(map(self.encodeSymbol, txt))"
    patch = "EMPTY = str()\nHuffmanTree.encodeText = encodeText"
    grade = hand_in([*others, decode, *trials, late, patch], seconds=0.05)
    assert (lost(grade), len(grade.notes)) == (["decode"], 1)


def test_each_submission_has_a_folder_of_its_own(hand_in, tmp_path):
    where = f"open({str(tmp_path / 'where')!r}, 'wb').write(os.fsencode(os.getcwd()))"
    hand_in([f"import os\nopen('mine.txt', 'w').close()\n{where}", *cells()])
    assert not os.access((tmp_path / "where").read_bytes(), os.F_OK)
    assert [path.name for path in (tmp_path / "work").iterdir()] == ["work.ipynb"]


def test_a_syntax_error_costs_its_own_part(hand_in):
    broken = METHODS["encodeText"].replace("txt))", "txt)")
    for grade in hand_in(cells(encodeText=broken)), hand_in(module(encodeText=broken), "a.py"):
        assert lost(grade) == ["encodeText"]
        assert "SyntaxError: '(' was never closed" in grade.parts[4]["feedback"]
        assert len(grade.notes) == 1


def test_a_syntax_error_in_a_spare_cell_costs_nothing(hand_in):
    grade = hand_in(["I think that it's right", *cells(), "print 'done'"])
    assert lost(grade) == []
    assert [note.split(":")[0] for note in grade.notes] == ["cell 1, line 1", "cell 9, line 1"]


def test_deleted_imports_are_put_back(hand_in):
    grade = hand_in(cells()[1:])
    assert lost(grade) == []
    assert "HuffmanTreeNode, in_parts" in grade.notes[0]


def test_a_deleted_answer_costs_its_own_part(hand_in):
    assert lost(hand_in(cells()[:2] + cells()[3:])) == ["mergeTwoNodes"]


def test_a_blank_copy_does_not_replace_an_answer(hand_in):
    grade = hand_in([*cells(), cell(BLANK_DECODE)])
    assert lost(grade) == []
    assert "blank copy" in grade.notes[0]
    assert lost(hand_in([MODULE, module(decode=BLANK_DECODE)])) == []


def test_of_two_real_answers_the_later_counts(hand_in):
    assert lost(hand_in([*cells(), cell(WRONG_DECODE)])) == ["decode"]
    assert lost(hand_in([IMPORTS, cell(WRONG_DECODE), *cells()])) == []


def test_cells_may_be_in_any_order(hand_in):
    assert lost(hand_in(cells()[::-1])) == []
    child = "class HuffmanTree(Base):\n" + METHODS["decode"]
    base = module(decode="").replace("class HuffmanTree", "class Base")
    grade = hand_in([child, base])
    assert (lost(grade), grade.notes) == ([], [])


def test_the_notebooks_own_checks_are_not_run(hand_in):
    grade = hand_in([*cells(), "check('huffman_trees')", "import huffkit\nhuffkit.check('x')"])
    assert (lost(grade), grade.notes, grade.output) == ([], [], "")


def test_a_students_own_function_called_check_is_left_alone(hand_in):
    assert hand_in([*cells(), "def check(): print('mine')\ncheck()"]).output == "mine\n"


@pytest.mark.parametrize(
    "code",
    [
        "from huffkit import HuffmanTree",
        "from huffkit import *",
        "import huffkit\nclass HuffmanTree(huffkit.HuffmanTree): pass",
    ],
)
def test_huffkits_own_class_earns_nothing(hand_in, code):
    grade = hand_in(code, "HuffmanTree.py")
    assert (grade.score, {result["status"] for result in grade.parts}) == (0, {"borrowed"})
    assert "library's own" in said(grade)


def test_calling_huffkit_for_one_part_costs_that_part(hand_in):
    call = decode_that("import huffkit; return huffkit.HuffmanTree(self.root).decode(bits)")
    assert lost(hand_in(cells(decode=call))) == ["decode"]


@pytest.mark.parametrize("line", ["from huffkit import HuffmanTree", "from huffkit import *"])
def test_a_later_import_from_huffkit_does_not_replace_an_answer(hand_in, line):
    grade = hand_in([*cells()[:4], line, *cells()[4:], line])
    assert (lost(grade), len(grade.notes)) == ([], 2)
    blank = hand_in([IMPORTS, cell(BLANK_DECODE), line])
    assert {result["status"] for result in blank.parts} == {"borrowed"}


def test_a_forgotten_in_parts_does_not_wipe_out_earlier_methods(hand_in):
    grade = hand_in([source.replace("@in_parts\n", "") for source in cells()])
    assert lost(grade) == []
    assert grade.notes[0] == "cell 3, line 1: run with @in_parts, to keep the earlier methods."
    assert hand_in([MODULE, MODULE]).notes == []


@pytest.mark.parametrize(
    "line",
    [
        "from .HuffmanTreeNode import HuffmanTreeNode",
        "from cs3430.hw5.nodes import HuffmanTreeNode",
        "from . import nodes; HuffmanTreeNode = nodes.HuffmanTreeNode",
    ],
)
def test_imports_through_a_package_find_the_files_beside(hand_in, line):
    files = {"a.py": line + MODULE[MODULE.index("\n") :], "nodes.py": IMPORTS}
    grade = hand_in(files)
    assert (lost(grade), grade.notes) == ([], [])


def test_a_node_class_on_the_students_own_path_comes_before_huffkits(hand_in):
    own = {"lib/HuffmanTreeNode.py": IMPORTS + "print('mine')"}
    grade = hand_in(own | {"a.py": "import sys\nsys.path.append('lib')\n" + MODULE})
    assert (lost(grade), grade.output) == ([], "mine\n")


def test_a_slip_in_python_gets_a_hint_that_names_its_line(hand_in):
    grade = hand_in(MODULE.replace("return text\n", "return text.isdigit + 1\n"), "a.py")
    assert "of `decode`, `text.isdigit`" in said(grade)


def test_await_at_the_top_level_works_as_in_a_kernel(hand_in):
    glue = "import asyncio\nGLUE = await asyncio.sleep(0, '')"
    grade = hand_in([glue, *cells(encodeText=METHODS["encodeText"].replace('""', "GLUE"))])
    assert (lost(grade), grade.notes) == ([], [])


@pytest.mark.parametrize(
    ("code", "words"),
    [
        (
            MODULE.replace(", key=lambda node: node.getWeight()", ""),
            "huffkit's own HuffmanTreeNode",
        ),
        (
            "from rope import end\n"
            + IMPORTS
            + module(decode=decode_that("end()")).partition("\n")[2],
            "rope",
        ),
    ],
    ids=["node", "helper"],
)
def test_lost_points_are_flagged_if_a_module_was_not_handed_in(hand_in, code, words):
    grade = hand_in(code, "a.py")
    assert (grade.score, grade.flags) == (75, ["missing-module"])
    assert words in grade.doubts[0]
    assert hand_in(module(decode=WRONG_DECODE), "a.py").flags == []
