"""After a failed check, the student is shown where one small edit would make it pass."""

import re
from contextlib import nullcontext
from itertools import islice

import nbformat
import pytest
from nbclient import NotebookClient
from tiny_course import adds, function, part_with, student

from huffkit.course import built_in, expect, run_part
from huffkit.course.checking import marking
from huffkit.course.checking.feedback.card import SEARCHING
from huffkit.course.checking.feedback.locate import search
from huffkit.course.checking.feedback.locate.trial import LARGEST, compiled, running_as
from huffkit.course.checking.marking import mark_part
from huffkit.course.checking.saved_state import SavedState


@pytest.fixture(autouse=True)
def no_hurry(monkeypatch):
    """A busy machine must not change what is found, and an error in the search must show."""
    monkeypatch.setattr(marking, "suppress", nullcontext)
    monkeypatch.setattr(search, "SECONDS", 600)


def place_in(namespace, part=None):
    locate = mark_part(part or part_with(adds, edges=[[], [3, 4]]), namespace).locate
    return locate and locate()


LOOP = "t = 0\nfor n in numbers:\n"
COUNT = LOOP + "    t += n\n    t *= 2\nreturn t"
ENDS = "a, b = numbers[0], numbers[-1]\n"
PATHS = "p, out = 100, []\nfor n in numbers:\n    out.append(p + n)\nreturn out"
REDUCE = "from functools import reduce\nreturn reduce(plus, numbers, 0)"
BOUND = "if len(numbers) > 2 and numbers[2] > 20:\n    return 1\nreturn 0"
WALK = "t, i = 0, 0\nwhile i < len(numbers):\n    t += numbers[i]\n    i += 1\nreturn t"


@pytest.mark.parametrize(
    ("right", "old", "new", "line", "marked", "words"),
    [
        (COUNT, "    t += n", "    t = 0\n    t += n", 4, "t = 0", "Does it belong here?"),
        ("return len(numbers)", ")", ") - 1", 2, "- 1", "Does `- 1` belong"),
        (COUNT, "t += n", "t = n", 4, "=", "replaces a value"),
        (ENDS + "t = a + 1\nreturn t * (b + 3)", "+", "-", 3, "-", "applies on line 4"),
        (COUNT, "    t *= 2", "t *= 2", 5, "t *= 2", "outside the loop on line 3"),
        (COUNT, "t += n\n    t *= 2", "t *= 2\n    t += n", 4, "t *= 2", "runs before line 5"),
        (ENDS + "return (a + b) / 2", "(a + b)", "a + b", 3, "a + b / 2", "brackets"),
        (
            "return 9 - len(numbers)",
            "9 - len(numbers)",
            "len(numbers) - 9",
            2,
            "len(numbers) - 9",
            "order",
        ),
        ("return [*range(len(numbers) + 1)]", " + 1", "", 2, "len(numbers)", "1 more than"),
        (COUNT, "t += n", "t += t", 4, "t", "Is `t` the variable"),
        ("a = numbers[0]\nreturn a * len(numbers)", "a * ", "", 3, "len(numbers)", "uses `a`"),
        (WALK, "    i += 1\n", "", 3, "while i < len(numbers):", "happen to `i`"),
        (ENDS + "return abs(a - b)", "abs(a - b)", "a - b", 3, "a - b", "the sign"),
        ("t = {}\nreturn t or {}", "t or {}", "[1] or {}", 3, "[1] or {}", "`[1] or` belong"),
        ("b = len(numbers) > 5\nreturn b, not b", "not ", "", 3, "b", "its opposite"),
        (PATHS, "out.append(p + n)", "p += n\n    out.append(p)", 4, "p += n", "next repeat"),
        (
            "return sum(numbers) * 8 // 7",
            "* 8 // 7",
            "// 7 * 8",
            2,
            "sum(numbers) // 7 * 8",
            "rounds",
        ),
        (
            BOUND,
            "len(numbers) > 2 and numbers[2] > 20",
            "numbers[2] > 20 and len(numbers) > 2",
            2,
            "numbers[2] > 20 and len(numbers) > 2",
            "left to right",
        ),
        ("return 'é', sum(numbers)", "sum", "len", 2, "len", "Is `len` the function"),
    ],
)
def test_the_place_of_a_slip_is_found(right, old, new, line, marked, words):
    wanted, source = student(function(right))["f"], function(right.replace(old, new))
    part = part_with(lambda f, numbers: expect(f(numbers), wanted(numbers)), edges=[[3, 4]])
    place = place_in(student(source), part)
    assert (place.line, place.marked) == (str(line), marked) and words in place.question
    assert place.before + place.marked + place.after == source.splitlines()[line - 1].strip()


def test_a_method_is_edited_inside_its_class():
    source = """
    class HuffmanTree:
        def __init__(self, root=None):
            self.__root = root
        def encodeSymbol(self, s):
            node, bits = self.__root, ""
            while not node.isLeaf():
                if s in node.getLeftChild().getSymbols():
                    node, bits = node.getLeftChild(), bits + "0"
                else:
                    node, bits = node.getRightChild(), "1" + bits
            return bits
    """
    place = place_in(student(source), built_in("huffman_trees")["encodeSymbol"])
    assert (place.line, place.marked) == ("11", '"1" + bits')


def test_the_search_uses_the_same_stand_ins_as_the_mark():
    part = part_with(adds, edges=[[]], stand_ins={"plus": lambda a, b: a + b})
    part.check("a hint.", edges=[[0]])(lambda f, numbers: expect(f(numbers), 0))
    body = LOOP + "    t = plus(t, 2 * n)\nreturn t"
    namespace = student("def plus(a, b): return None", function(body))
    assert place_in(namespace, part).marked == "2 * n"
    assert namespace["plus"](1, 2) is None


def test_no_place_is_given_for_an_edit_that_leaves_another_check_failing():
    def names_itself(f, numbers):
        expect(f(numbers)[1], "min")

    part = part_with(lambda f, numbers: expect(f(numbers)[0], min(numbers)))
    part.check("a hint.", edges=[[1, 2]])(names_itself)
    assert place_in(student(function("return max(numbers), 'min'")), part).marked == "max"
    assert place_in(student(function("return max(numbers), None")), part) is None


def test_a_helper_in_another_cell_is_named():
    place = place_in(student("def plus(a, b):\n    return a - b", function(REDUCE)))
    assert (place.line, place.marked) == ("2 of plus", "-")


@pytest.mark.parametrize("header", ["memo = {}\ndef f(numbers):", "def f(numbers, memo={}):"])
def test_wrong_results_that_are_stored_do_not_hide_the_fault(header):
    body = "\n    if str(numbers) not in memo:\n        memo[str(numbers)] = len(numbers)"
    assert place_in(student(header + body + "\n    return memo[str(numbers)]")).marked == "len"


def test_a_helper_under_cache_is_searched_and_its_steps_are_listed():
    cached = "from functools import cache\n@cache\ndef g(t):\n    n = len(t)\n    return n\n"
    marked = mark_part(part_with(adds), student(cached + function("return g(tuple(numbers))")))
    assert marked.locate().marked == "len"
    assert any("n = len(t)" in line for line, _ in marked.feedback.steps)


def test_a_large_number_that_is_only_printed_does_not_stop_the_search():
    assert place_in(student(function("print(f'{10**9}')\nreturn sum(numbers) + 1"))).line == "3"


def test_no_place_is_given_for_an_edit_that_passes_only_some_cases():
    assert place_in(student(function("return 6 + bool(numbers[9:])"))) is None


def test_no_place_is_given_if_the_answer_also_passes_with_no_edit():
    source = "UNLUCKY = iter(range(9))\n"
    namespace = student(
        source, function("x = 1\nreturn sum(numbers) + (next(UNLUCKY, -1) >= 0) * x")
    )
    locate = mark_part(part_with(adds), namespace).locate
    list(namespace["UNLUCKY"])
    assert locate() is None


def test_the_search_leaves_the_students_functions_and_variables_as_they_were(capsys):
    body = "global calls\ncalls += 1\nLOG.append(0)\nprint(calls)\nreturn sum(numbers) + 1"
    namespace = student("calls, LOG = 0, []", function(body))
    locate = mark_part(part_with(adds), namespace).locate
    before, log, code = dict(namespace), list(namespace["LOG"]), namespace["f"].__code__
    assert locate().line == "6"
    assert (namespace, namespace["LOG"], capsys.readouterr().out) == (before, log, "")
    assert namespace["f"].__code__ is code


def test_an_interrupt_gives_the_student_their_function_back():
    namespace = student(function("if not numbers:\n    raise KeyboardInterrupt\nreturn 1"))
    code = namespace["f"].__code__
    with pytest.raises(KeyboardInterrupt):
        place_in(namespace, part_with(adds, edges=[[3, 4]]))
    assert namespace["f"].__code__ is code


@pytest.mark.parametrize(
    ("cell", "line"),
    [
        ("", "open('log', 'a').close()"),
        ("", "import os"),
        ("import networkx\nG = networkx.DiGraph()", "G.add_node(len(G))"),
        ("from os import getcwd", "getcwd()"),
        ("from pathlib import Path\nHERE = Path()", "HERE.exists()"),
        ("import shutil\ndef g(): shutil.which('x')", "g()"),
    ],
)
def test_code_whose_effects_cannot_be_undone_is_never_edited(cell, line, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert place_in(student(cell, function("return sum(numbers) + 1")))
    assert place_in(student(cell, function(f"{line}\nreturn sum(numbers) + 1"))) is None


@pytest.mark.parametrize(
    "expression",
    [
        *("2 ** n", "1 << n", "'0' * n", "n * [0]", "str(n) * n", "(2 ** (n // 4)) ** 9"),
        *("sum(range(n))", "''.zfill(n)", "f'{1:0{n}b}'"),
    ],
)
def test_edited_code_cannot_start_one_huge_operation(expression):
    f = (namespace := student(text := f"def f(n): return {expression}"))["f"]
    small = f(3)
    with running_as(f, compiled(f, text), SavedState(namespace)):
        assert f(3) == small
        with pytest.raises(OverflowError):
            f(LARGEST + 1)


def test_an_endless_iterator_has_an_end_in_edited_code():
    f = student("from itertools import count", text := "def f(): return count(1)")["f"]
    with running_as(f, compiled(f, text), SavedState({"f": f})):
        assert next(islice(f(), LARGEST, None), "the end") == "the end"


def test_the_search_stops_when_its_time_is_up(monkeypatch):
    monkeypatch.setattr(search, "SECONDS", -1)
    assert place_in(student(function("return sum(numbers) + 1"))) is None


def test_there_is_no_search_after_a_hint_that_names_the_fault():
    for body in ["sorted(numbers)\nreturn 0", "return sum(Numbers)"]:
        assert mark_part(part_with(adds), student(function(body))).locate is None


SAVING = "def saving(text, code):\n    return 1 + sum(len(code[c]) for c in text) / (7 * len(text))"
PARAGRAPH = "def my_paragraph(): return 'abcdefghijklmnopqrst' * 10"


def checked(call, capsys):
    student("from huffkit import check", PARAGRAPH, SAVING, call)
    return capsys.readouterr().out


def test_check_shows_the_place_and_not_the_edit(capsys):
    lines = checked("check('prefix_codes', 'saving')", capsys).splitlines()
    assert lines[2].startswith("  Look at line 2. Is `+` the operator that you need?")
    assert lines[3:5] == [SAVING.splitlines()[1], " " * 13 + "^"]


def test_a_total_and_a_grader_do_not_search(capsys, monkeypatch):
    assert "Look at" not in checked("check('prefix_codes')", capsys)
    result = run_part(built_in("prefix_codes")["saving"], student(PARAGRAPH, SAVING))
    assert "Look at" not in result["feedback"]
    monkeypatch.setenv("NBGRADER_EXECUTION", "autograde")
    assert "Look at" not in checked("check('prefix_codes', 'saving')", capsys)


@pytest.mark.slow
def test_a_kernel_shows_one_card_with_the_place_marked():
    cells = [
        "from huffkit import check",
        PARAGRAPH,
        SAVING + "  # <b>",
        "check('prefix_codes', 'saving');",
    ]
    notebook = nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, cells)))
    [card] = NotebookClient(notebook, timeout=120).execute().cells[-1].outputs
    html = card.data["text/html"]
    assert re.search(r"line 2: return 1 <mark[^>]*>\+</mark>.*# &lt;b&gt;", html)
    assert SEARCHING not in html
