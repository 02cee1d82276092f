"""What a failure shows: printed output, frames, lines to paste, pictures and the card."""

import ast
import json
import re
from dataclasses import replace
from html.parser import HTMLParser
from types import SimpleNamespace

import pytest
from known_answers import NAMES, ROOT, known_answers, namespace_of
from tiny_course import adds, function, part_with, student

from huffkit import HuffkitError, HuffmanTree
from huffkit.course import (
    expect,
    failing_input,
    picture_layout,
    picture_plan,
    picture_tree,
    require,
    tree_from_leaves,
)
from huffkit.course.checking.feedback import stale
from huffkit.course.checking.feedback.card import failure_card
from huffkit.course.checking.feedback.tracebacks import what_happened
from huffkit.course.checking.marking import mark_part
from huffkit.course.values import shown


def feedback_on(body, holds=adds, edges=([3, 4],)):
    return mark_part(part_with(holds, edges=edges, draw=None), student(function(body))).feedback


def test_only_what_was_printed_on_the_failing_input_is_shown():
    body = "print('got', numbers)\nreturn numbers[0]"
    assert feedback_on(body, edges=[[1], [3, 4], [5, 6, 7]]).printed == ["got [3, 4]"]


@pytest.mark.parametrize("count", [40, 3000])
def test_a_long_output_keeps_its_two_ends(count):
    printed = feedback_on(f"for n in range({count}): print(n)").printed
    assert printed[:10] == list("0123456789") and "left out" in printed[10]
    assert printed[11:] == [str(n) for n in range(count - 5, count)]


def test_printed_text_cannot_control_a_terminal():
    [line] = feedback_on("print('\\x1b[2J' + 'x' * 999)").printed
    assert line.startswith("\\x1b[2J") and len(line) < 250


def test_an_exception_shows_the_students_frames_with_whole_lines_and_values():
    padding = " + 0" * 30
    body = f"def item(i):\n    return (1{padding} +\n        numbers[i])\nreturn item(2)"
    assert feedback_on(body).frames == [
        "in f, line 5:",
        "    return item(2)",
        "in item, line 4:",
        f"    return (1{padding} +",
        "        numbers[i])",
        "with these values:",
        "    numbers = [3, 4]",
        "    i = 2",
    ]


def test_a_recursion_is_shown_once():
    frames = feedback_on("return f(numbers)").frames
    assert frames[:2] == ["in f, line 2:", "    return f(numbers)"] and len(frames) <= 5


def test_a_misspelt_name_gets_one_suggestion():
    error = feedback_on("return sum(nubmers)").error
    assert error == "raised NameError: name 'nubmers' is not defined. Did you mean: 'numbers'?"


def test_a_list_that_holds_itself_many_times_is_shown_only_in_part():
    seen = []

    class Item:
        def __repr__(self):
            seen.append(self)
            return "item"

    items = [Item()]
    items += [items] * 9
    assert shown(items).startswith("[item, [item, ") and len(seen) < 2000


def test_long_values_are_told_apart():
    feedback = feedback_on("return [*range(29), 0]", lambda f, n: expect(f(n), list(range(30))))
    assert feedback.difference == "item [29] is 0, and should be 29"


# Lines to paste


def run_lines(lines, namespace):
    """The value of the last line, as a notebook would show it."""
    *statements, last = ast.parse("\n".join(lines)).body
    exec(compile(ast.Module(statements, []), "<paste>", "exec"), names := dict(namespace))
    assert all(names[name] is value for name, value in namespace.items())
    return eval(compile(ast.Expression(last.value), "<paste>", "eval"), names)


@pytest.mark.slow
@pytest.mark.parametrize("name", NAMES)
def test_the_lines_to_paste_repeat_the_failure_in_every_part(name, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    namespace = namespace_of("solutions", name)
    for part, wrong_answers in known_answers(name, "WRONG"):
        owner, _, method = part.answer.partition(".")
        repeated = 0
        for answer in wrong_answers:
            with monkeypatch.context() as patch:
                if method:
                    patch.setattr(namespace[owner], method, answer)
                else:
                    patch.setitem(namespace, owner, answer)
                repeated += repeats_its_failure(part, namespace)
            if repeated == 2:
                break
        assert repeated, part.name


def repeats_its_failure(part, namespace):
    """Assert that the lines repeat the part's failure. False if it has none that can be run."""
    for one_check in part.checks:
        result, feedback, *_ = mark_part(replace(part, checks=[one_check], stand_ins={}), namespace)
        if result["status"] == "failed":
            break
    if not feedback.call or "stopped" in feedback.error or "leftovers" in feedback.hints:
        return False
    feedback.paste.keep_inputs()
    try:
        outcome = shown(run_lines(feedback.paste.lines, namespace))
    except Exception as error:
        outcome = what_happened(error)
    assert outcome == (feedback.error or feedback.result), result["feedback"]
    assert len(feedback.paste.lines) <= 12, result["feedback"]
    return True


def test_a_method_is_called_after_the_calls_that_led_up_to_it():
    source = """
    class HuffmanTree:
        def __init__(self, root): self.root, self.bits = root, ""
        def encodeSymbol(self, s):
            self.bits += "0" if s in self.root.getLeftChild().getSymbols() else "1"
            return self.bits
    """

    def twice(HuffmanTree):
        tree = HuffmanTree(tree_from_leaves({"0": ("a", 2), "1": ("b", 1)}))
        expect(tree.encodeSymbol("a"), "0")
        expect(tree.encodeSymbol("b"), "1")

    part = part_with(twice, draw=None, answer="HuffmanTree.encodeSymbol")
    lines = mark_part(part, namespace := student(source)).feedback.paste.lines
    assert lines == [
        "from huffkit.course import tree_from_leaves",
        "test_object = HuffmanTree(tree_from_leaves({'0': ('a', 2), '1': ('b', 1)}))",
        "test_object.encodeSymbol('a')",
        "test_object.encodeSymbol('b')",
    ]
    assert run_lines(lines, namespace) == "01"


def test_a_long_input_is_kept_and_not_written_out():
    feedback = feedback_on("return numbers.pop()", edges=[list(range(999))])
    assert "failing_input" in feedback.paste.lines[1] and "failing_input" not in feedback.text()
    feedback.paste.keep_inputs()
    namespace = student(function("return numbers.pop()"))
    assert [run_lines(feedback.paste.lines, namespace) for _ in range(2)] == [998, 998]
    with pytest.raises(HuffkitError, match="run the check again"):
        failing_input("another")


def test_two_long_inputs_with_one_name_are_both_kept():
    def extends(f, numbers):
        total = f()
        total.add(numbers)
        expect(total.add([0] * 999), None)

    namespace = student(
        "class f:\n    n = 0\n"
        "    def add(self, numbers):\n        self.n += sum(numbers)\n        return self.n"
    )
    part = part_with(extends, edges=[[1] * 999], draw=None)
    paste = mark_part(part, namespace).feedback.paste
    paste.keep_inputs()
    assert run_lines(paste.lines, namespace) == 999


# Pictures


def pictures_of(draw, at=()):
    def fails(f, numbers):
        f(numbers)
        draw()
        require(False, "another", at=at)

    return feedback_on("return 0", fails).pictures


def test_leaves_at_another_depth_are_marked_in_both_trees():
    own = tree_from_leaves({"00": ("a", 9), "01": ("b", 1), "1": ("c", 1)})
    right = HuffmanTree.fromFreqMap({"a": 9, "b": 1, "c": 1}).getRoot()
    pictures = pictures_of(lambda: picture_tree(own, lambda: right))
    assert [(each.title, sorted(each.marked)) for each in pictures] == [
        ("Your tree", ["a", "c"]),
        ("A right tree", ["a", "c"]),
    ]


def test_a_check_can_mark_a_question_of_a_plan():
    plan = ({3}, question := ({2}, 1, 2), 3)
    right = HuffmanTree.fromFreqMap({1: 1, 2: 1}).getRoot()
    own, other = pictures_of(lambda: picture_plan(plan, lambda: right), at=[question, 3])
    assert (own.marked, other.marked, len(other.nodes)) == (["in {2}?", "3"], [], 3)


def test_a_layout_is_drawn_where_the_student_put_it():
    import networkx as nx

    graph, positions = nx.DiGraph({"a": "bc"}), {"a": (0, 0), "b": (0, -1), "c": (0.5, -1)}
    [picture] = pictures_of(lambda: picture_layout(graph, positions), at=["b", "c"])
    assert (picture.marked, picture.boxes["c"]) == (["b", "c"], (0.5, -1, 1))
    assert picture.png.startswith(b"\x89PNG")


def test_a_tree_with_a_cycle_is_not_drawn():
    root = tree_from_leaves({"0": ("a", 1), "1": ("b", 1)})
    root.setLeftChild(root)
    assert pictures_of(lambda: picture_tree(root)) == []


# The card


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.texts = set(), []
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)

    def handle_data(self, text):
        self.texts.append(text)


def test_the_card_gives_each_piece_its_own_place():
    page = Page(failure_card("f", 0, 10, feedback_on("print('hi')\nreturn numbers[0]")))
    rows = [
        "Call",
        "f([3, 4])",
        "Returned",
        "3",
        "Expected",
        "7",
        "Hint",
        "A hint.",
        "Printed",
        "hi",
    ]
    start = page.texts.index("Call")
    assert page.texts[start : start + len(rows)] == rows


@pytest.mark.parametrize("ending", ["return TEXT", "return {}[TEXT]", "raise ValueError(TEXT)"])
def test_a_students_text_stays_text(ending):
    text = "<img src=x><script>$x$</script>"
    page = Page(
        failure_card(
            "f", 0, 10, feedback_on(f"print({text!r})\n{ending.replace('TEXT', repr(text))}")
        )
    )
    assert page.tags <= {"div", "h3", "h4", "span", "b", "pre", "code"} and text in page.texts


# Stale code


def test_a_function_is_stale_only_when_the_editor_says_that_its_cell_has_changed(monkeypatch):
    for record in ("_latest_text", "_texts_run", "_run_at", "_deleted_at"):
        monkeypatch.setattr(stale, record, type(getattr(stale, record))())
    shell, source = SimpleNamespace(transform_cell=str), function("return 0")
    code_run = [student(source)["f"].__code__]

    def warns_after(cell_id, text, *deleted):
        told = {"cellId": cell_id, "deletedCells": deleted}
        monkeypatch.setattr(stale, "told_by_editor", lambda: told)
        stale._record(shell, text)
        return "`f`" in stale.stale_warning(code_run)

    renamed = source.replace("def f", "def g")
    cells = [(None, renamed), ("a", source), ("b", renamed), ("a", renamed), ("a", source)]
    assert [warns_after(*cell) for cell in cells] == [False, False, False, True, False]
    assert warns_after("b", renamed, "a") and not warns_after("a", source, "a")


# Examples


@pytest.mark.parametrize(
    ("body", "words"),
    [
        ("raise NotImplementedError", "This example needs f, which is not written yet."),
        ("return numbers[9]", "raised IndexError: list index out of range\n  in the cell, line 3"),
        ("while True: pass", "was still running"),
        ("while True: print('x' * 999)", "kept printing"),
        ("return f(numbers)", "calls deep"),
        ("exit()", "called exit()"),
        ("input()", "called input()"),
    ],
)
def test_an_example_never_stops_the_notebook(body, words, capsys, monkeypatch, stopped_clocks):
    monkeypatch.setattr("huffkit.course.checking.examples.MAX_STEPS", 100_000)
    example = "from huffkit.course import when_written\nwith when_written():\n    f([1])\nend = 1"
    assert student(function(body), example)["end"] == 1
    out, err = capsys.readouterr()
    assert words in out and len(out) < 25_000 and not err


@pytest.mark.slow
@pytest.mark.parametrize("name", NAMES)
def test_a_masters_examples_all_finish(name, capsys, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    cells = json.loads((ROOT / "notebooks" / "solutions" / f"{name}.ipynb").read_bytes())["cells"]
    sources = ["".join(cell["source"]) for cell in cells if cell["cell_type"] == "code"]
    student(*(re.sub(r"^check\(.*", "", source, flags=re.MULTILINE) for source in sources))
    assert "This example" not in capsys.readouterr().out
