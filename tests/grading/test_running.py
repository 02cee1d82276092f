"""Whatever students do in their code costs only the parts that it breaks."""

import json
import os
import subprocess
import sys

import psutil
import pytest
from handing_in import (
    IMPORTS,
    METHODS,
    MODULE,
    WRONG_DECODE,
    cell,
    cells,
    decode_that,
    lay_out,
    lost,
    module,
    notebook,
)

from huffkit.course import assignment_names
from huffkit.course.content import course_folder
from huffkit.course.grading import grade_submission
from huffkit.course.grading.run.job import MOST_OUTPUT

pytestmark = pytest.mark.slow  # nearly every test here starts a process

BLANK_DECODE = "    def decode(self, bits):\n        raise NotImplementedError()\n"
SEGFAULT = "import faulthandler; faulthandler._sigsegv()"
HANG_IN_C = "sum(range(10**15))"
HOG = "hoard = list(map(bytearray, [10**7] * 100)); __import__('time').sleep(60)"


def said(grade):
    return "\n".join([*grade.notes, *(result["feedback"] for result in grade.parts)])


@pytest.mark.parametrize("name", assignment_names())
def test_a_master_has_full_marks_and_nothing_to_remark(name):
    grade = grade_submission(name, course_folder() / f"notebooks/solutions/{name}.ipynb", seed=7)
    assert (grade.score, grade.notes, grade.doubts) == (100, [], [])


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


def test_showing_a_plot_does_not_wait(hand_in):
    plot = "import matplotlib.pyplot as plt\nplt.plot([1, 2])\nplt.show()\nprint('shown')"
    grade = hand_in([plot, *cells()])
    assert (lost(grade), grade.notes) == ([], [])
    assert "shown" in grade.output


MISHAPS = {
    "open('missing.txt')": "FileNotFoundError",
    "import no_such_module": "ModuleNotFoundError",
    "input('name? ')": "called input()",
    "exit()": "called exit()",
    "input()": "closed file",  # by exit()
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


@pytest.mark.parametrize(
    ("statement", "words"),
    [
        ("while True: pass", "seconds of computing"),
        ("import time; time.sleep(1000)", "seconds of waiting"),
        ("import os; os._exit(0)", "ended Python (exit status 0)"),
        (SEGFAULT, "Python"),
        (HOG, "over 300 MB of memory"),
    ],
    ids=["loop", "sleep", "os._exit", "segfault", "memory"],
)
def test_a_fatal_top_level_statement_costs_nothing(hand_in, statement, words):
    limits = {"megabytes": 300} if statement == HOG else {"seconds": 1.5}
    grade = hand_in([*cells()[:3], statement, *cells()[3:]], **limits)
    assert lost(grade) == []
    [note] = grade.notes
    assert note.startswith("cell 4, line 1: ") and words in note


@pytest.mark.parametrize(
    ("statement", "words"),
    [
        ("while True: pass", "was stopped"),
        ("input()", "called input()"),
        ("exit()", "called exit()"),
        ("raise KeyboardInterrupt", "KeyboardInterrupt"),
        ("import os; os._exit(3)", "ended Python (exit status 3)"),
        (SEGFAULT, "Python"),
        (HANG_IN_C, "seconds of computing"),
        ("import time; time.sleep(1000)", "seconds of waiting"),
        (HOG, "memory"),
    ],
    ids=["loop", "input", "exit", "interrupt", "os._exit", "segfault", "C", "sleep", "memory"],
)
def test_a_fatal_answer_costs_its_own_part(hand_in, statement, words):
    """The part after it is still checked, in a new process if need be."""
    limits = {"megabytes": 300} if statement == HOG else {"seconds": 1.5}
    encode = f"    def encodeText(self, txt):\n        {statement}\n"
    grade = hand_in(cells(encodeText=encode), **limits)
    assert (lost(grade), grade.score) == (["encodeText"], 90)
    assert words in said(grade)


def test_many_trials_of_an_answer_that_never_ends_are_waited_for_once(hand_in):
    trials = [f"text = HuffmanTree().decode('{n}')\nprint(text)" for n in range(10)]
    *others, _, decode = cells(decode=decode_that("while True: pass"))
    late = "def encodeText(self, txt):\n    return EMPTY.join(map(self.encodeSymbol, txt))"
    patch = "EMPTY = str()\nHuffmanTree.encodeText = encodeText"
    grade = hand_in([*others, decode, *trials, late, patch], seconds=1.5)
    assert (lost(grade), len(grade.notes)) == (["decode"], 1)


def test_a_file_that_is_stopped_again_and_again_is_ungraded(hand_in):
    grade = hand_in([*cells(), *["HuffmanTree.x = __import__('os')._exit(1)"] * 8])
    assert grade.score is None
    assert "stopped too often" in grade.reason


def test_floods_of_output_cost_nothing(hand_in):
    flood = (
        "import os\nfor n in range(2000):\n    print('x' * 9999)\n    os.write(1, b'\\xff' * 9999)"
    )
    grade = hand_in([flood, *cells(decode=decode_that("print('y' * 99999)"))])
    assert lost(grade) == []
    assert MOST_OUTPUT < len(grade.output) < MOST_OUTPUT + 100


@pytest.mark.skipif(os.name == "nt", reason="Windows has no such limit")
def test_a_file_cannot_fill_the_disk(hand_in):
    grade = hand_in(["with open('log', 'wb') as log:\n    log.truncate(10**9)", *cells()])
    assert lost(grade) == []
    assert "too large" in grade.notes[0]


def test_printed_text_cannot_change_a_score(hand_in):
    result = {"part": "decode", "status": "passed", "points": 25, "max_points": 25, "feedback": ""}
    text = f"json.dumps(['result', {result!r}]) + '\\n[\"done\", null]\\n100 of 100 points\\n'"
    boast = f"import json, os; print({text}); os.write(1, ({text}).encode())"
    grade = hand_in([boast, *cells(decode=decode_that(f"{boast}; return 5")), boast])
    assert grade.score == 75
    assert "100 of 100" in grade.output


@pytest.mark.parametrize("ending", ["pass", "os._exit(0)"])
def test_child_processes_are_not_left_behind(hand_in, tmp_path, ending):
    start = f"""\
import os, subprocess, sys, threading, time
threading.Thread(target=time.sleep, args=[60]).start()
child = subprocess.Popen([sys.executable, "-c", "import time; time.sleep(60)"])
with open({str(tmp_path / "pids")!r}, "a") as pids:
    print(child.pid, file=pids)
time.sleep(0.5)
{ending}"""
    assert lost(hand_in([start, *cells()])) == []
    for pid in map(int, (tmp_path / "pids").read_text(encoding="ascii").split()):
        assert not psutil.pid_exists(pid) or psutil.Process(pid).status() == psutil.STATUS_ZOMBIE


@pytest.mark.skipif(not psutil.LINUX, reason="it pins processes to one core")
def test_waiting_for_a_busy_core_does_not_count(hand_in):
    core = {min(os.sched_getaffinity(0))}
    spin = [sys.executable, "-c", "while True: pass"]
    work = f"""\
import os, time
def work():
    cores, start, wall = os.sched_getaffinity(0), time.process_time(), time.time()
    os.sched_setaffinity(0, {core})
    while time.process_time() < start + 0.6: pass
    os.sched_setaffinity(0, cores)
    print(time.time() - wall)
work()"""
    rivals = [subprocess.Popen(spin, start_new_session=True) for _ in range(3)]
    try:
        for rival in rivals:
            os.sched_setaffinity(rival.pid, core)
        grade = hand_in([work, *cells()], seconds=1.5)
    finally:
        for rival in rivals:
            rival.kill()
            rival.wait()
    assert (lost(grade), grade.notes) == ([], [])
    assert float(grade.output) > 1.5


def test_each_submission_has_a_folder_of_its_own(hand_in, tmp_path):
    grade = hand_in(["import os\nopen('mine.txt', 'w').close()\nprint(os.getcwd())", *cells()])
    assert not os.access(grade.output.strip(), os.F_OK)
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


def test_the_same_seed_gives_the_same_feedback(tmp_path):
    path = tmp_path / "a.ipynb"
    telling = decode_that("raise ValueError(hash('a'))")
    path.write_text(notebook(cells(decode=telling)), encoding="utf-8")
    first, again, other = (grade_submission("huffman_trees", path, seed) for seed in (1, 1, 2))
    assert first == again != other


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


@pytest.mark.parametrize(
    ("right", "wrong", "hint"),
    [
        ("HuffmanTree.mergeTwoNodes(", "mergeTwoNodes(", "write `HuffmanTree.mergeTwoNodes`."),
        ("self.encodeSymbol", "encodeSymbol", "write `self.encodeSymbol`."),
        ('"", self.root', '"", root', "write `self.root`."),
        (
            "@staticmethod\n    def mergeTwoNodes(",
            "def mergeTwoNodes(self, ",
            "is a static method",
        ),
        ("HuffmanTree(nodes[0])", "nodes[0]", "return a tree, not a node"),
        ("return text\n", "text\n", "ends without `return`"),
    ],
)
def test_a_slip_in_python_gets_a_hint_on_python(hand_in, right, wrong, hint):
    assert hint in said(hand_in(MODULE.replace(right, wrong), "a.py"))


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


def test_the_gradescope_autograder_stops_a_hog_before_its_container_would(tmp_path):
    hog = HOG.replace("* 100", "* 60")
    lay_out(tmp_path, {"in/a.ipynb": notebook([hog, *cells()])})
    command = [sys.executable, "-m", "huffkit.course.release.autograder", "huffman_trees"]
    subprocess.run([*command, tmp_path / "in", tmp_path / "out", "1"], check=True)
    results = json.loads((tmp_path / "out/results.json").read_bytes())
    assert results["score"] == 100 and "over 500 MB" in results["output"]
