"""One student's files: any name, any encoding, zipped or not. What cannot be read has no score."""

import ast
import json
import zipfile

import pytest
from handing_in import (
    METHODS,
    MODULE,
    NOTEBOOK,
    WRONG_DECODE,
    cells,
    lay_out,
    lost,
    module,
    notebook,
    zipped,
)
from hypothesis import given
from hypothesis import strategies as st

from huffkit import HuffkitError
from huffkit.course.grading import grade_submission
from huffkit.course.grading.collect import uploads
from huffkit.course.grading.read.program import read_program
from huffkit.course.grading.read.repairs.syntax_errors import parse_around_errors
from huffkit.course.grading.run.scratch import unpack
from huffkit.course.materials.course_files import student_files

OWN_NODE = """\
# café
import huffkit

print("my node")

class HuffmanTreeNode(huffkit.HuffmanTreeNode):
    pass
"""
BLANK_MODULE = "class HuffmanTree:\n    def decode(self, bits):\n        pass\n"


def code_in(folder, name, data):
    (folder / name).write_bytes(data)
    program = read_program(uploads.on_disk(folder / name, name))
    return [ast.unparse(statement.node) for statement in program.statements]


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
def test_the_way_that_a_file_was_saved_changes_nothing(tmp_path, encoding, ending):
    code = "\n# -*- coding: utf-8 -*-\nx = 'é’'\n"
    for name, text in {"a.py": code, "a.ipynb": notebook([code])}.items():
        data = text.replace("\n", ending).encode(encoding)
        assert code_in(tmp_path, name, data) == ["x = 'é’'"]


def test_a_coding_line_is_honoured(tmp_path):
    assert code_in(tmp_path, "a.py", "# coding: koi8-r\nx = 'кит'".encode("koi8-r")) == [
        "x = 'кит'"
    ]


def test_notebook_format_3(hand_in):
    listed = [{"cell_type": "code", "input": source.splitlines(True)} for source in cells()]
    heading = {"cell_type": "heading", "level": 1, "source": ["Trees"]}
    old = {"nbformat": 3, "metadata": {}, "worksheets": [{"cells": [heading, *listed]}]}
    assert lost(hand_in(json.dumps(old))) == []


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("my trées (final).IPYNB", NOTEBOOK),
        ("notebook.ipynb.txt", NOTEBOOK),
        ("no ending", NOTEBOOK),
        ("really a notebook.py", NOTEBOOK),
        ("really a module.ipynb", MODULE),
        ("random.py", MODULE),
        ("huffkit.py", MODULE),
    ],
    ids=lambda value: value[:20],
)
def test_any_name_will_do(hand_in, name, content):
    assert lost(hand_in(content, name)) == []


@pytest.mark.parametrize(
    ("name", "content", "words"),
    [
        ("a.pdf", b"%PDF-1.7\n\xe2\xe3", "a.pdf is a PDF"),
        ("a.ipynb", b"%PDF-1.7\n\xe2\xe3", "a.ipynb is a PDF"),
        ("a.docx", zipped({"word/document.xml": ""}), "Office document"),
        ("a.rar", b"Rar!\x1a\x07", "RAR archive"),
        ("a.ipynb", "<!DOCTYPE html><html>", "a web page"),
        ("a.py", bytes(range(256)), "not text"),
        ("a.ipynb", "", "is empty"),
        ("a.py", "\n\n", "is empty"),
        ("a.ipynb", notebook([]), "is empty"),
        ("a.ipynb", NOTEBOOK[:900], "damaged or cut short"),
        ("a.ipynb", '{"cells": 3}', "not a notebook"),
        ("a.ipynb", '{"a": ' + "[" * 100_000, "not a notebook"),
        ("a.py", "#" * 1_000_001, "too large"),
        ("a.py", "# coding: hex", "does not define HuffmanTree"),
        ("a.py", "print('hello')", "does not define HuffmanTree"),
        ("a.ipynb", notebook(["from huffkit import *", "check('moby_dick')"]), "is for moby_dick"),
        ("a.zip", "not a zip", "not a zip"),
        ("a.zip", zipped({"a.ipynb": NOTEBOOK})[:300], "not a zip"),
        ("a.zip", zipped({}), "holds no files"),
        ("a.zip", zipped({"report.pdf": "%PDF"}), "report.pdf is a PDF"),
        ("a.zip", zipped({"huffman_trees.ipynb": "{", "tree.py": BLANK_MODULE}), "cut short"),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "bytes",
)
def test_what_cannot_be_read_has_a_reason_and_no_score(hand_in, name, content, words):
    grade = hand_in(content, name)
    assert (grade.status, grade.score, grade.parts) == ("ungraded", None, [])
    assert words in grade.reason


def test_no_other_notebook_of_the_course_passes_for_this_one(hand_in):
    for name, data in student_files().items():
        if name.endswith(".ipynb") and name != "notebooks/assignments/huffman_trees.ipynb":
            assert hand_in(data, "homework.ipynb").status == "ungraded", name


def test_a_missing_path_is_an_error(tmp_path):
    with pytest.raises(HuffkitError, match="no file or folder"):
        grade_submission("huffman_trees", tmp_path / "absent.py")


def test_a_students_own_node_is_used_however_it_was_saved_or_renamed(hand_in):
    files = {"HuffmanTree-1.py": MODULE, "HuffmanTreeNode-1.py": OWN_NODE.encode("utf-16")}
    grade = hand_in(files)
    assert (lost(grade), grade.file, grade.output) == ([], "HuffmanTree-1.py", "my node\n")


def test_a_zip_in_a_zip_with_clutter(hand_in):
    stale = module(decode=WRONG_DECODE)
    inner = {
        "hw\\HuffmanTree.py": MODULE + "print(open('data/a.txt').read())",
        "hw\\data\\a.txt": "found",
        "__MACOSX/hw/._HuffmanTree.py": b"\0\5\26\7",
        "hw/.ipynb_checkpoints/HuffmanTree-checkpoint.py": stale,
    }
    grade = hand_in(zipped({"again.zip": zipped(inner)}), "ada.zip")
    assert (lost(grade), grade.doubts, grade.output) == ([], [], "found\n")
    assert grade.file == "ada.zip/again.zip/hw/HuffmanTree.py"


@pytest.mark.parametrize("place", ["notebooks/assignments/huffman_trees.ipynb", "mine.ipynb"])
def test_a_zip_of_the_whole_course_folder(hand_in, place):
    environment = {f".venv/lib/site-packages/{n}.py": MODULE for n in range(uploads.MOST_FILES + 1)}
    files = student_files() | environment | {"module/HuffmanTree.py": BLANK_MODULE}
    files[place] = notebook(cells(decode=WRONG_DECODE))
    grade = hand_in(zipped({f"course/{name}": data for name, data in files.items()}), "ada.zip")
    assert (lost(grade), grade.file, grade.doubts) == (["decode"], f"ada.zip/course/{place}", [])


def test_a_zipped_clone_is_not_graded_on_its_masters_or_its_library(hand_in):
    ours = [
        "huffkit/__init__.py",
        "huffkit/trees/tree.py",
        "tests/a.py",
        "notebooks/solutions/a.py",
    ]
    files = dict.fromkeys(ours, MODULE) | {"notebooks/a.py": module(decode=WRONG_DECODE)}
    grade = hand_in(zipped({f"huffkit/{name}": code for name, code in files.items()}), "a.zip")
    assert (lost(grade), grade.doubts) == (["decode"], [])


def test_a_damaged_notebook_beside_the_answer_is_mentioned(hand_in):
    grade = hand_in({"final.ipynb": NOTEBOOK[:99], "draft.py": module(decode=WRONG_DECODE)})
    assert grade.score == 75
    assert "final.ipynb is damaged" in grade.doubts[0]


def test_of_several_attempts_the_best_counts_and_it_is_said(hand_in):
    grade = hand_in({"huffman_trees.ipynb": notebook(cells(decode=WRONG_DECODE)), "b.py": MODULE})
    assert (grade.score, grade.file) == (100, "b.py")
    assert "huffman_trees.ipynb too" in grade.doubts[0]


def test_zip_entries_cannot_leave_the_scratch_folder(tmp_path):
    link = zipfile.ZipInfo("link")
    link.external_attr = 0o120777 << 16
    names = ["../a", "../../b", f"{tmp_path}/c", "..\\d", "x/../../e", "C:/f", ".. /g", "link/h"]
    (tmp_path / "a.zip").write_bytes(zipped({link: ".."} | dict.fromkeys(names, "long enough")))
    scratch = tmp_path / "one/two/scratch"
    unpack(
        uploads.in_zip(tmp_path / "a.zip", uploads.on_disk(tmp_path / "a.zip", "a.zip")), scratch
    )
    written = [path for path in tmp_path.rglob("*") if path.is_file() and path.name != "a.zip"]
    assert sorted(path.name for path in written) == [*"abcdefg", "link"]
    assert all(scratch in path.resolve().parents for path in written)


def test_oversized_zips_are_refused(hand_in, monkeypatch):
    monkeypatch.setattr(uploads, "MOST_BYTES", 2 * uploads.MB)
    big = zipped({"a.py": MODULE, "zeros": bytes(3 * uploads.MB)})
    assert "holds 3 MB, and the limit is 2 MB" in hand_in(big, "a.zip").reason
    many = zipped({"a.py": MODULE} | dict.fromkeys(map(str, range(uploads.MOST_FILES)), ""))
    assert "holds 5,001 files" in hand_in(many, "a.zip").reason
    deep = MODULE
    for name in ["a.py", *["a.zip"] * uploads.DEEPEST_ZIP]:
        deep = zipped({name: deep})
    assert "too deep" in hand_in(deep, "a.zip").reason


def test_locked_and_damaged_zips_say_so(hand_in):
    data = bytearray(zipped({"a.py": MODULE}))
    data[60] ^= 0xFF
    assert "cannot be unzipped" in hand_in(bytes(data), "a.zip").reason
    data[data.index(b"PK\1\2") + 8] |= 1
    assert "password" in hand_in(bytes(data), "a.zip").reason


def methods_intact(code):
    """The methods that come through a repair unchanged."""

    def methods(statements):
        nodes = ast.walk(ast.Module(statements, []))
        return {ast.unparse(node): node.name for node in nodes if isinstance(node, ast.FunctionDef)}

    after = methods(parse_around_errors(code, "a.py")[0])
    return {name for text, name in methods(ast.parse(MODULE).body).items() if text in after}


@pytest.mark.parametrize(
    ("right", "wrong", "broken"),
    [
        ("def decode(self, bits):", "def decode(self, bits)", "decode"),
        ("def encodeText(self, txt):", "def encodeText(self, txt:", "encodeText"),
        ("        both.setLeft", "         both.setLeft", "mergeTwoNodes"),
        ("        both.setLeft", "       both.setLeft", "mergeTwoNodes"),
        ("        both.setLeft", "\tboth.setLeft", "mergeTwoNodes"),
        ("        return self.root\n", "", "getRoot"),
        ("        return self.root\n", "    return self.root\n", "getRoot"),
        ("    def encodeText", "   def encodeText", "encodeText"),
        ("    def encodeText", "     def encodeText", "encodeText"),
        ('return "0" +', 'return "0 +', "encodeSymbol"),
        ("raise KeyError(s)", "raise KeyError, s", "encodeSymbol"),
        ("if len(nodes) == 1", "if len(nodes) = 1", "fromListOfHuffmanTreeNodes"),
        ('return "".join', "return “”.join", "encodeText"),
        ("        return both\n", "return both\n", "mergeTwoNodes"),
    ],
)
def test_a_syntax_error_spoils_one_method(right, wrong, broken):
    assert methods_intact(MODULE) - methods_intact(MODULE.replace(right, wrong)) == {broken}


@given(st.integers(0, len(MODULE)), st.integers(0, 9), st.text("([{\"':\\@\n\t x", max_size=3))
def test_repairs_always_end_in_code_that_compiles(place, length, typo):
    statements, errors = parse_around_errors(MODULE[:place] + typo + MODULE[place + length :], "a")
    compile(ast.Module(statements, []), "a", "exec")
    assert "could not be read" not in "".join(error.message for error in errors)


def with_text_cell(sources, text, kind="markdown"):
    whole = json.loads(notebook(sources))
    whole["cells"].append({"cell_type": kind, "metadata": {}, "source": text})
    return json.dumps(whole)


def commented(code):
    return "".join(f"# {line}\n" for line in code.splitlines())


*BUT_DECODE, DECODE = cells()
STALE_CLASS = module(encodeText="    def encodeText(self, txt):\n        return 'stale'\n")


@pytest.mark.parametrize(
    ("kind", "text"),
    [("markdown", DECODE), ("raw", DECODE), ("markdown", f"Mine:\n```python\n{STALE_CLASS}```")],
    ids=["markdown", "raw", "fenced, with an older method"],
)
def test_an_answer_in_a_text_cell_is_marked_and_flagged(hand_in, kind, text):
    grade = hand_in(with_text_cell(BUT_DECODE, text, kind))
    assert (lost(grade), grade.flags) == ([], ["text-cell"])
    assert "decode is in cell 7" in grade.doubts[0]


def test_a_text_cell_does_not_replace_an_answer_in_code(hand_in):
    grade = hand_in(with_text_cell(cells(decode=WRONG_DECODE), DECODE))
    assert (lost(grade), grade.flags) == (["decode"], [])


@pytest.mark.parametrize(
    ("work", "where"),
    [
        ([*BUT_DECODE, commented(DECODE)], "a comment in cell 7"),
        ([*BUT_DECODE, f"'''\n{DECODE}'''"], "a string"),
        ([*BUT_DECODE, f"%%timeit\n{DECODE}"], "under a magic"),
        (with_text_cell(BUT_DECODE, METHODS["decode"]), "cell 7, a text cell"),
    ],
    ids=["comment", "string", "magic", "method without its class"],
)
def test_an_answer_that_cannot_be_run_is_flagged_and_is_not_unattempted(hand_in, work, where):
    grade = hand_in(work)
    assert (grade.score, grade.flags, grade.parts[-1]["status"]) == (75, ["not-run"], "failed")
    assert where in grade.doubts[0] and where in grade.parts[-1]["feedback"]


def test_a_cell_that_colab_commented_out_is_marked(hand_in):
    magic = "# Commented out IPython magic to ensure Python compatibility.\n# %%time\n"
    grade = hand_in("\n".join([*BUT_DECODE, magic + commented(DECODE), "1 / 0"]), "a.py")
    assert (lost(grade), grade.flags) == ([], [])


@pytest.mark.parametrize(
    ("header", "fence", "name"),
    [
        ("---\njupyter:\n  a: 1\n---\n", "```python", "no ending"),
        ("", '```python tags=["x"]', "a.md"),
        ("---\njupytext:\n  a: 1\n---\n", "```{code-cell} ipython3\n:tags: [x]\n", "a.md"),
        ("", "```{python}", "a.Rmd"),
    ],
)
def test_a_notebook_that_jupytext_saved_as_markdown(hand_in, header, fence, name):
    quoted = "<!-- #region -->\n```python\n1 / 0\n```\n<!-- #endregion -->\n"
    text = (
        header
        + "# Trees\n"
        + quoted
        + "".join(f"Next:\n\n{fence}\n{code}```\n" for code in cells())
    )
    grade = hand_in({name: text})
    assert (lost(grade), grade.notes, grade.flags) == ([], [], [])


def test_a_merge_conflict_is_marked_on_its_first_side_and_flagged(hand_in):
    conflict = "<<<<<<< HEAD\n{}=======\n{}>>>>>>> main\n".format
    in_json = NOTEBOOK.replace(
        ' "nbformat": 4,\n', conflict(' "nbformat": 4,\n', ' "nbformat": 3,\n')
    )
    in_module = conflict("# one\n", "") + module(decode=conflict(METHODS["decode"], WRONG_DECODE))
    for grade in hand_in(in_json), hand_in(in_module, "a.py"):
        assert (lost(grade), grade.flags, grade.notes) == ([], ["merge-conflict"], [])


@pytest.mark.parametrize("name", ["work", "work.ipynb"])
def test_a_zip_under_any_name(hand_in, name):
    assert lost(hand_in(zipped({"answers.txt": MODULE, "a.py": "x = 1"}), name)) == []


def test_untouched_stubs_are_not_answers(hand_in):
    stubs = {name: data for name, data in student_files().items() if "assignments" in name}
    mine = "notebooks_assignments_huffman_trees.ipynb"
    [*_, blank] = (json.loads(data) for name, data in stubs.items() if "huffman_trees" in name)
    blank["cells"] += json.loads(NOTEBOOK)["cells"]  # so it has the set-up cell too
    grade = hand_in(stubs | {mine: json.dumps(blank), "HuffmanTree.py": BLANK_MODULE})
    assert (grade.score, grade.file, grade.flags, grade.notes) == (100, mine, [], [])


@pytest.mark.slow
def test_a_submission_is_parsed_once(huffkit_command, tmp_path, monkeypatch):
    parsed, parse = [], ast.parse
    monkeypatch.setattr(
        ast, "parse", lambda code, *a, **k: parsed.append(code) or parse(code, *a, **k)
    )
    lay_out(tmp_path, {"in/ahab/a.py": MODULE, "in/ahab/notes.txt": "", "in/pip.pdf": ""})
    huffkit_command("grade", "huffman_trees", tmp_path / "in", "--out", tmp_path / "out")
    assert parsed.count(MODULE) == 1
