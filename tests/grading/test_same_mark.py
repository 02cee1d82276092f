"""The mark that a student saw is the mark that they get, or else a person is told."""

import builtins
import errno
import json
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest
from handing_in import (
    IMPORTS,
    METHODS,
    MODULE,
    WRONG_DECODE,
    cell,
    cells,
    decode_that,
    graded_here,
    lay_out,
    lost,
    module,
    notebook,
    said,
)
from tiny_course import part_with

from huffkit.course import Assignment, built_in, expect
from huffkit.course.content import course_folder
from huffkit.course.grading.read import newer_python
from huffkit.course.grading.run import execution
from huffkit.course.grading.run.scratch import DiskFull

CHECK = 'check("huffman_trees")'
GLUED = cells(encodeText=METHODS["encodeText"].replace('"".join(', "glue("))
GLUE = 'def glue(pieces):\n    return "".join(pieces)\n'
NEWER = {
    'f"{"0"}"': 12,
    "f'{\"\\n\".join([])}'": 12,
    "def same[T](x: T): return x": 12,
    "type Pair[T = int] = tuple[T, T]": 13,
    "t'{bits}'": 14,
    "try: pass\n        except KeyError, IndexError: pass": 14,
}
before_3_12 = pytest.mark.skipif(sys.version_info >= (3, 12), reason="this Python accepts the line")


@pytest.mark.parametrize(("line", "minor"), NEWER.items())
def test_syntax_of_a_newer_python_is_flagged_and_is_not_called_wrong(hand_in, line, minor):
    grade = hand_in(cells(decode=decode_that(line)))
    if sys.version_info >= (3, minor):
        assert (grade.score, grade.flags) == (100, [])
    else:
        assert (grade.score, grade.flags) == (75, ["newer-python"])
        assert f"needs Python 3.{minor}" in grade.doubts[0]
        assert f"needs Python 3.{minor}" in grade.parts[-1]["feedback"]
        assert "SyntaxError" not in said(grade) and "Hint" not in said(grade)


@before_3_12
@pytest.mark.parametrize(
    "work",
    [
        ['%time x = 1\nglue = f"{""}".join', *GLUED],
        {"a.ipynb": notebook(["from tools import glue", *GLUED]), "tools.py": GLUE + 'f"{"0"}"'},
        {
            "a.ipynb": notebook(["%run b.ipynb", *GLUED]),
            "b.ipynb": notebook(['glue = f"{""}".join']),
        },
    ],
    ids=["statement", "module", "notebook"],
)
def test_newer_syntax_outside_an_answer(hand_in, work):
    grade = hand_in(work)
    assert (lost(grade), grade.flags) == (["encodeText"], ["newer-python"])
    assert "needs Python 3.12" in grade.parts[4]["feedback"] and "SyntaxError" not in said(grade)


@before_3_12
def test_a_real_error_beside_newer_syntax_is_still_the_students(hand_in):
    broken = METHODS["encodeText"].replace("return", "return = ")
    grade = hand_in(module(encodeText=broken, decode=decode_that('f"{"0"}"')), "a.py")
    assert sorted(grade.flags) == ["newer-python", "syntax-error"]
    assert "SyntaxError" in grade.parts[4]["feedback"]
    assert "needs Python 3.12" in grade.parts[5]["feedback"]


@before_3_12
def test_without_ruff_the_loss_is_still_flagged(hand_in, monkeypatch):
    monkeypatch.setitem(sys.modules, "ruff.__main__", None)
    monkeypatch.setattr(
        newer_python, "_lines_with_errors", newer_python._lines_with_errors.__wrapped__
    )
    assert hand_in(cells(decode=decode_that('f"{"0"}"'))).flags == ["syntax-error"]


@pytest.mark.parametrize(
    "work",
    [
        cells(decode=decode_that("x = = 1")),
        ["SIGNS = ['']\nSIGNS[0] = = 1", *cells(decode=decode_that("if not SIGNS[0]: return ''"))],
        {"a.ipynb": notebook(["from tools import *", *GLUED]), "tools.py": GLUE + "x = = 1"},
    ],
    ids=["answer", "statement", "module"],
)
def test_every_loss_to_a_syntax_error_is_flagged(hand_in, work):
    grade = hand_in(work)
    assert grade.score < 100 and grade.flags == ["syntax-error"]


@pytest.mark.parametrize(
    ("top", "line"),
    [
        ("from itertools import from_a_later_year", "from_a_later_year"),
        ("import math", "math.later"),
    ],
)
def test_a_name_that_this_standard_library_lacks_is_flagged(hand_in, top, line):
    grade = hand_in([top, *cells(decode=decode_that(line))])
    assert (grade.score, grade.flags) == (75, ["newer-python"])


@pytest.mark.parametrize(
    "scratch",
    [
        "min = 3",
        "HuffmanTree = HuffmanTree()",
        "del HuffmanTreeNode",
        "HuffmanTree.decode = None",
        cell(WRONG_DECODE),
        "min = 3\ncheck('huffman_trees', 'getRoot')\ncheck('moby_dick')",
    ],
)
def test_scratch_work_below_the_last_check_costs_nothing(hand_in, scratch):
    grade = hand_in([*cells(), CHECK, scratch])
    assert (grade.score, grade.flags) == (100, [])


@pytest.mark.parametrize(
    "call",
    [
        "import huffkit\nprint(huffkit.check('huffman_trees', seed=3))",
        "for n in range(3): check(part='decode', assignment='huffman_trees', seed=n)",
        "for part in ['decode']: check('huffman_trees', part)",
    ],
)
def test_any_call_of_check_shows_the_student_a_mark(hand_in, call):
    assert hand_in([*cells(), call, "min = 3"]).score == 100


def test_the_last_check_counts_and_not_an_earlier_one(hand_in):
    assert lost(hand_in([*cells(), CHECK, "min = 3", CHECK])) == ["decode"]


def test_an_answer_below_the_last_check_still_counts(hand_in):
    assert hand_in([*cells(decode=WRONG_DECODE), CHECK, cell(METHODS["decode"])]).score == 100


def test_scratch_work_does_not_spoil_the_feedback_on_a_wrong_answer(hand_in):
    work = [*cells(decode=WRONG_DECODE), CHECK]
    endless = ["HuffmanTree = [0 for _ in iter(int, 1)]"] * 8
    for scratch in (["HuffmanTree = 3"], endless):
        assert hand_in([*work, *scratch], seconds=0.02).parts == hand_in(work).parts


def test_a_part_is_marked_once_if_the_notebook_ends_in_its_check(hand_in, monkeypatch):
    marked, mark = [], execution.mark_part
    monkeypatch.setattr(execution, "mark_part", lambda *a: marked.append(a[0].name) or mark(*a))
    hand_in([*cells(decode=WRONG_DECODE), "check('huffman_trees', 'decode')", CHECK])
    assert marked == list(METHODS)


@pytest.mark.parametrize(
    ("line", "files"),
    [
        ("%run ./tools.ipynb", {"tools.ipynb": notebook([GLUE])}),
        ('%run -i "my tools.ipynb"', {"my tools-1.ipynb": notebook(["%%time\n" + GLUE])}),
        (
            "%run lib\\tools.ipynb",
            {
                "lib/tools.ipynb": notebook(["%run more.ipynb", "%run a.ipynb"]),
                "more.ipynb": notebook(["%run lib/tools.ipynb", GLUE]),
            },
        ),
        ("%run tools", {"tools.py": GLUE}),
        ("EMPTY = ''\n%run -i tools.py", {"tools.py": GLUE.replace('""', "EMPTY")}),
    ],
    ids=["notebook", "renamed", "in a circle", "module", "shared variables"],
)
def test_run_works_as_in_a_kernel(hand_in, line, files):
    grade = hand_in({"a.ipynb": notebook([line, *GLUED])} | files)
    assert (grade.score, grade.file, grade.flags, grade.notes) == (100, "a.ipynb", [], [])


def test_answers_may_be_spread_over_notebooks_that_are_run(hand_in):
    first, rest = notebook(cells()[:4]), notebook(["%run a.ipynb", *cells()[4:]])
    grade = hand_in({"a.ipynb": first, "b.ipynb": rest})
    assert (grade.score, grade.file, grade.flags) == (100, "b.ipynb", [])


def test_a_single_file_may_run_its_neighbour_even_after_a_restart(hand_in):
    hand_in(notebook([GLUE]), "tools.ipynb")
    hand_in("EMPTY = ''", "more.py")
    work = [
        "%run tools.ipynb\n%run more",
        "while True: pass",
        *GLUED[:-1],
        cell(decode_that("EMPTY")),
    ]
    assert hand_in(work, seconds=0.02).score == 100


def test_a_notebook_that_is_run_and_not_handed_in_is_flagged(hand_in):
    grade = hand_in(["%run tools.ipynb", *GLUED])
    assert (grade.score, grade.flags) == (90, ["missing-module"])
    assert "tools.ipynb" in grade.doubts[0]


@pytest.mark.parametrize(
    "line", ["import only_at_home, functools", "from functools import only_at_home, reduce"]
)
def test_a_missing_import_does_not_take_its_neighbours_with_it(hand_in, line):
    use = "functools.reduce" if line.startswith("import") else "reduce"
    grade = hand_in(f"{line}\n{module(decode=decode_that(use))}", "a.py")
    assert (grade.score, grade.flags, len(grade.notes)) == (100, [], 1)


def test_a_student_is_not_told_to_import_what_they_did_import(hand_in):
    grade = hand_in(["import only_at_home as np", *cells(decode=decode_that("np.zeros(1)"))])
    assert (grade.score, grade.flags) == (75, ["missing-module"])
    assert "cell 1, line 1 failed" in grade.parts[-1]["feedback"] and "Hint" not in said(grade)


def test_an_answer_that_needs_a_failed_statement_is_flagged(hand_in):
    table = "TABLE = open('only_at_home.txt').read()"
    grade = hand_in([table, *cells(decode=decode_that("TABLE"))])
    assert (grade.score, grade.flags) == (75, ["failed-statement"])
    assert hand_in([table, *cells(decode=decode_that("misspelt"))]).flags == []


def test_an_answer_whose_definition_failed_is_flagged(hand_in):
    grade = hand_in(
        "from only_at_home import fast\n" + MODULE.replace("class", "@fast\nclass"), "a.py"
    )
    assert grade.score == 0 and "missing-module" in grade.flags


def test_the_words_of_an_answer_raise_no_flag(hand_in):
    words = "return \"ImportError: No module named 'rope'\""
    assert hand_in(module(decode=decode_that(words)), "a.py").flags == []


SETTINGS = [
    "sys.setrecursionlimit(2**31 - 1)",
    "sys.setrecursionlimit(len(traceback.extract_stack()) + 12)",
    "with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as gone: os.chdir(gone)",
    "sys.stdout = None",
    "sys.path = []",
]


@pytest.mark.parametrize("setting", SETTINGS)
def test_what_a_notebook_does_to_python_costs_nothing_and_is_undone(hand_in, setting):
    def state():
        names = "path", "argv", "meta_path", "stdout"
        settings = [getattr(sys, name) for name in names], sys.getrecursionlimit(), Path.cwd()
        return repr(settings), dict(vars(builtins)), sys.modules["__main__"], dict(os.environ)

    before = state()
    top = f"import os, sys, tempfile, traceback, tools, HuffmanTreeNode as node\n{setting}"
    files = {"a.ipynb": notebook([top, *cells(decode=WRONG_DECODE)]), "tools.py": ""}
    grade = hand_in(files)
    assert (lost(grade), grade.notes) == (["decode"], [])
    assert state() == before and sys.modules.keys().isdisjoint({"tools", "HuffmanTreeNode"})


@pytest.mark.slow
@pytest.mark.skipif(os.name == "nt", reason="Windows does not delete a working folder")
def test_check_and_progress_work_after_the_working_folder_was_deleted(tmp_path):
    (tmp_path / "assignments").mkdir()
    (tmp_path / "assignments/huffman_trees.ipynb").write_text(notebook(cells()), encoding="utf-8")
    leave = "import os, tempfile\nwith tempfile.TemporaryDirectory() as gone: os.chdir(gone)"
    ask = "from huffkit.course.progress import show_progress\nshow_progress()"
    code = "\n".join([*cells(decode=WRONG_DECODE), leave, CHECK, ask])
    run = subprocess.run(
        [sys.executable, "-Pc", code], cwd=tmp_path, capture_output=True, text=True
    )
    assert "Total: 75 of 100" in run.stdout and "100 of 100  done" in run.stdout, run.stderr


@pytest.mark.slow
def test_a_browser_and_a_desktop_give_the_same_grade(supervised, tmp_path):
    work = [
        "%%writefile tools.py\n" + GLUE,
        "from tools import glue\ninput()\nexit()\ndisplay(1)\nprint('hello')",
        "from HuffmanTreeNode import HuffmanTreeNode",
        "from huffkit.course import when_written\nwith when_written():\n    EMPTY = ''",
        *GLUED[:0:-1],
        cell(decode_that("return EMPTY + 1")),
        CHECK,
        "HuffmanTree = 3",
    ]
    apart = supervised(work)
    here = graded_here(built_in("huffman_trees"), tmp_path / "work/work.ipynb", seed=1)
    for result in [*here.parts, *apart.parts]:
        del result["feedback"]  # its wording may follow the order of a set
    assert here == apart and lost(here) == ["decode"]


@pytest.mark.slow
def test_neither_the_seed_nor_the_markers_paths_reach_the_student(
    supervised, monkeypatch, tmp_path
):
    monkeypatch.setenv("HUFFKIT_SEED", "918273645")
    pry = "import os, sys, huffkit\nprint(os.environ, sys.path, huffkit, __file__, os.getcwd())"
    fail = "open(os.path.abspath('absent'))"
    work = [IMPORTS, pry, "from huffkit import absent", fail, *cells(decode=decode_that(fail))]
    shown = json.dumps(vars(supervised(work, seed=918273645)))
    assert "absent" in shown and "HUFFKIT_DATA" in shown
    for secret in ("918273645", sys.prefix, Path.cwd(), Path(tempfile.gettempdir(), "huffkit-")):
        assert json.dumps(str(secret))[1:-1] not in shown


@pytest.mark.parametrize("name", ["tools.py", "a.ipynb", "job"])
def test_a_full_disk_is_an_error_and_not_a_lower_mark(hand_in, monkeypatch, name):
    def write_bytes(path, data, write=Path.write_bytes):
        if path.name == name and any(part.startswith("huffkit-") for part in path.parts):
            raise OSError(errno.ENOSPC, "No space left on device")
        return write(path, data)

    files = {"a.ipynb": notebook(["from tools import glue", *GLUED]), "tools.py": GLUE}
    monkeypatch.setattr(Path, "write_bytes", write_bytes)
    with pytest.raises(DiskFull, match=r"the disk that holds .* \(No space left on device\)"):
        hand_in(files, supervised=name == "job")


def test_so_is_a_full_disk_that_the_students_own_code_meets(hand_in):
    full = "import errno\nraise OSError(errno.ENOSPC, 'No space left on device')"
    assert hand_in([full, *cells()]).score == 100
    with pytest.raises(DiskFull):
        hand_in([full, *GLUED])


def test_a_check_that_cannot_use_a_result_is_flagged(tmp_path):
    part = part_with(lambda f, numbers: expect(1 / f(numbers), 1))
    lay_out(tmp_path, {"a.py": "def f(numbers): return 0"})
    grade = graded_here(Assignment("tiny", "Tiny", [part]), tmp_path / "a.py")
    assert (grade.score, grade.flags) == (0, ["check-error"])
    assert "ZeroDivisionError" in grade.doubts[0]


@pytest.mark.parametrize(
    "sources",
    [
        cells(decode=decode_that("open('bits.txt')")),
        [
            "READY = []",
            "READY += open('bits.txt')",
            *cells(decode=decode_that("bits *= len(READY)")),
        ],
    ],
    ids=["in the answer", "at the top level"],
)
def test_points_lost_to_a_file_that_was_not_handed_in_are_flagged(hand_in, sources):
    grade = hand_in(sources)
    assert (lost(grade), grade.flags) == (["decode"], ["missing-file"])
    assert "bits.txt" in grade.doubts[0]


def test_a_missing_file_that_cost_nothing_is_not_flagged(hand_in):
    assert hand_in([*cells()[:-1], "open('bits.txt')"]).flags == []


@pytest.mark.slow
def test_points_lost_to_a_limit_that_check_does_not_have_are_flagged(supervised):
    grade = supervised(cells(decode=decode_that("__import__('time').sleep(60)")), seconds=1)
    assert (lost(grade), grade.flags) == (["decode"], ["stopped"])


def with_outputs(sources, *outputs):
    saved = json.loads(notebook(sources))
    saved["cells"][-1]["outputs"] = outputs
    return json.dumps(saved)


def test_a_mark_below_the_one_in_the_saved_output_is_flagged(hand_in, capsys):
    """The cell that defined `glue` was run, and then deleted."""
    exec("\n".join([GLUE, *GLUED, 'check("huffman_trees", "encodeText")']), {"__name__": "hw"})
    printed = {"output_type": "stream", "text": capsys.readouterr().out.splitlines(True)}
    assert hand_in(with_outputs(GLUED, printed)).flags == ["saw-more"]
    assert hand_in(with_outputs([GLUE, *GLUED], printed)).flags == []
    later = {"data": {"text/plain": "encodeText: 0 of 2 checks passed"}}
    assert hand_in(with_outputs(GLUED, printed, later, {"text": 3})).flags == []


def test_the_grader_does_not_build_a_warm_up(tmp_path, monkeypatch):
    built = []
    monkeypatch.setattr("huffkit.course.quiz.page.practice_page", built.append)
    master = course_folder() / "notebooks/solutions/huffman_trees.ipynb"
    assert b"practice(" in master.read_bytes()
    grade = graded_here(built_in("huffman_trees"), Path(shutil.copy(master, tmp_path)))
    assert (grade.score, grade.notes, built) == (100, [], [])
