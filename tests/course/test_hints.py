"""A hint follows from what happened. Tests know a hint by its name, and not by its wording."""

import time
from contextlib import nullcontext

import pytest
from tiny_course import adds, function, part_with, student

from huffkit.course import Assignment, Hint, built_in, by_hand, expect, expect_error, run_part
from huffkit.course.checking.feedback import explain, rerun, slips
from huffkit.course.checking.feedback.card import failure_card
from huffkit.course.checking.feedback.error_hints import BY_MESSAGE
from huffkit.course.checking.marking import mark_part


@pytest.fixture(autouse=True)
def feedback_may_not_fail(monkeypatch):
    monkeypatch.setattr(explain, "suppress", nullcontext)
    monkeypatch.setattr(rerun, "suppress", nullcontext)


def hints_in(*cells, part=None):
    part = part or part_with(adds, edges=[[3, 4]], draw=None)
    hints = mark_part(part, student(*cells)).feedback.hints
    return {name: hint.text for name, hint in hints.items()}


def hints(body, *cells):
    return hints_in(*cells, function(body))


EXCEPTIONS = [
    ("return {}.get(1)[0]", "none_used"),
    ("return min([(1, {}), (1, {2: 3})])", "no_order"),
    ("return {numbers: 1}", "unhashable"),
    ("return {}.keys()[0]", "not_a_list"),
    ("return set(numbers)[0]", "not_a_list"),
    ("s = 'ab'\ns[0] = 'c'", "immutable"),
    ("return numbers[len(numbers) / 2]", "not_whole"),
    ("return format(4 / 2, 'b')", "not_whole"),
    ("return {1} + {2}", "sets_added"),
    ("return set().pop()", "set_emptied"),
    ("return numbers[len(numbers)]", "not_there"),
    ("return {}['k']", "not_there"),
    ("import math\nreturn math.log2(0)", "logarithm"),
    ("d = {1: 1}\nfor k in d: d[k + 1] = 1", "changed_in_loop"),
    ("return 1 / 0", "any_error"),
    ("return sum(Numbers)", "unknown_name"),
    ("total += 1", "no_value_yet"),
    ("if len(numbers) > 1:\n raise ValueError", "own_raise"),
    ("raise SyntaxError('as the grader writes a function that it cannot read')", "syntax"),
    ("i = 0\nwhile i < len(numbers):\n i -= 1", "endless_loop"),
]


@pytest.mark.parametrize(("body", "name"), EXCEPTIONS)
def test_an_exception_gets_a_hint_about_that_exception(body, name):
    assert list(hints(body)) == [name]


SLIPS = [
    ("return sum(1 for bit in '01' if bit == 0)", "digit_compared_with_number"),
    ("bit = '0'\nreturn int(bit is 0)", "digit_compared_with_number"),
    ("return int('1' != numbers[0])", "digit_compared_with_number"),
    ("if numbers.pop: return 0", "method_not_called"),
    ("return numbers.pop + 1", "method_not_called"),
    ("numbers = numbers.sort()\nreturn numbers[0]", "none_used_as_result"),
    ("return numbers.append(1), 2", "none_used_as_result"),
    ("if numbers[0] == 1 or 2:\n return 0", "constant_as_condition"),
    ("t = 0\nfor i in range(2):\n t += numbers[0]\n i += 2\nreturn t", "loop_variable_changed"),
    ("for n in numbers:\n n = n * 2\nreturn 0", "loop_variable_changed"),
    ("n = 0\nreturn sum(numbers[:-n])", "slice_to_minus_zero"),
    ("if not numbers:\n return 1\nf([])\nreturn 0", "recursive_result_dropped"),
    ("sum(numbers)", "missing_return"),
    ("if not numbers:\n return 0", "missing_return"),
    ("if numbers:\n return", "missing_return"),
    ("def g():\n sum(numbers)\nreturn g() + 1", "missing_return"),
    ("i = 0\nwhile i < len(numbers):\n n = numbers[i]", "stalled_loop"),
    ("seen = []\nwhile numbers:\n seen.append(1)", "stalled_loop"),
    ("return str(sum(numbers))", "wrong_type"),
]


@pytest.mark.filterwarnings("ignore::SyntaxWarning")
@pytest.mark.parametrize(("body", "name"), SLIPS)
def test_a_slip_of_python_is_pointed_out_first(body, name):
    assert next(iter(hints(body))) == name


@pytest.mark.parametrize(("count", "name"), [(2, "stopped"), (2000, "long_recursion")])
def test_a_recursion_that_goes_too_deep_is_told_whether_the_input_is_long(count, name):
    part = part_with(adds, edges=[[1] * count], draw=None, steps=1_000_000)
    assert list(hints_in(function("return f(numbers)"), part=part)) == [name]


def test_every_finder_and_pattern_is_tried_above():
    names = {*BY_MESSAGE, *(finder.__name__ for finder in slips.FINDERS)}
    assert names <= {name for _, name in EXCEPTIONS + SLIPS}


@pytest.mark.parametrize(
    "body",
    [
        "return numbers[0]",
        "import random\nreturn random.random() * numbers[0]",
        "t = 0\nfor i in range(2):\n i += 2\n t += i\nreturn t + len(numbers) * 2",
        "rows = [numbers]\nfor row in rows:\n row += [1]\nreturn len(rows)",
        "for n in numbers:\n n = n * 2\nreturn n",
        "for n in numbers:\n while n > 1:\n  n -= 1\nreturn 0",
        "n = 0\nreturn len(numbers[:-n] if n else numbers)",
        "n = 1\nreturn sum(numbers[:-n])",
        "a, b = numbers\nreturn int(a != 0 or b != 1)",
        "add = numbers.append\nadd(1)\nreturn sum(numbers)",
        "[numbers.append(n) for n in (1, 2)]\nreturn sum(numbers)",
        "return sum(1 for x in ['a', *numbers] if x == 0)",
        "print(numbers)\nreturn max(numbers, key=numbers.index)",
        "def g(n):\n if n: return n\nreturn g(0) or numbers[0]",
        "def g(n, seen):\n if n:\n  g(n - 1, seen)\n return seen\nreturn len(g(2, numbers))",
    ],
)
def test_a_wrong_value_from_sound_python_gets_only_the_checks_hint(body):
    assert hints(body) == {"check": "a hint."}


def test_a_slip_does_not_hide_the_checks_hint():
    body = "n = 0\nif n == 1 or 2:\n return sum(numbers[:-n])"
    assert list(hints(body)) == ["constant_as_condition", "slice_to_minus_zero", "check"]


def test_a_slip_names_its_line_and_function():
    found = hints("def g(n):\n return n.sort()\ng(numbers)\nreturn 0")["none_used_as_result"]
    assert "line 3 of `g`" in found


def test_a_parameter_that_is_never_read_is_named():
    assert "`numbers`" in hints("return 1")["unused_parameter"]
    assert list(hints_in("def f(numbers, dbg=False): return numbers[0]")) == ["check"]


def test_a_function_that_raises_is_not_said_to_lack_a_return():
    assert list(hints("def g():\n None + 1\nreturn g()")) == ["none_used"]


@pytest.mark.parametrize(
    ("body", "cell", "words"),
    [
        ("t = 0\ndef g():\n t += 1\ng()", "", "`nonlocal t`"),
        ("t += 1", "t = 0", "`global t`"),
        ("n = sum(numbers)\nsum = 0", "", "the function `sum`"),
    ],
)
def test_a_local_variable_that_hides_another_is_told_which(body, cell, words):
    assert words in hints(body, cell)["no_value_yet"]


# Loops that stall

AFTER_AN_EARLIER_LOOP = """word, bits, text = 'ab', '0101', ''
while word:
    word = word[1:]
while bits:
    text += 'a'
    bits = bits[len(word):]"""


def test_a_right_loop_that_stalls_shows_the_value_that_stalls_it():
    found = hints(AFTER_AN_EARLIER_LOOP)["stalled_loop"]
    assert "line 5" in found and "`word = ''`" in found and "`text" not in found


def test_an_inner_loop_that_ends_each_time_is_not_blamed():
    body = "n = 0\nfor _ in iter(int, 1):\n while n > 0:\n  n -= 1"
    assert list(hints(body)) == ["endless_loop"]


def test_a_queue_whose_items_change_has_not_stalled():
    assert list(hints("while numbers:\n numbers.append(numbers.pop(0) + 1)")) == ["endless_loop"]


def test_time_spent_looking_for_slips_does_not_stop_the_call(monkeypatch):
    delays = [0.003] * 60

    def slow_finder(node, frame, source):
        end = time.thread_time() + (delays.pop() if delays else 0)
        while time.thread_time() < end:
            pass

    monkeypatch.setattr(slips, "FINDERS", [slow_finder])
    assert "stalled_loop" in hints("seen = []\nwhile numbers:\n seen.append(1)")


# Values that are kept between calls


@pytest.mark.parametrize(
    ("source", "variable"),
    [
        ("def f(new, seen=[]):\n seen += new\n return sum(seen)", "`seen` in `f`"),
        ("seen = []\ndef f(new):\n seen.extend(new)\n return sum(seen)", "variable `seen`"),
        ("memo = dict()\ndef f(new):\n return memo.setdefault(len(new), sum(new))", "`memo`"),
    ],
)
def test_a_variable_that_keeps_old_values_is_named(source, variable):
    found = hints_in(source, part=part_with(adds))
    assert list(found) == ["leftovers"] and variable in found["leftovers"]


def test_a_right_memo_is_not_blamed_and_does_not_hide_the_steps():
    body = "if len(numbers) not in memo:\n memo[len(numbers)] = numbers[0]\nreturn memo[2]"
    namespace = student("memo = {}\n" + function(body))
    feedback = mark_part(part_with(adds, edges=[[3, 4]], draw=None), namespace).feedback
    assert list(feedback.hints) == ["check"] and namespace["memo"] == {2: 3}
    assert any("memo[len(numbers)] =" in line for line, _ in feedback.steps)


@pytest.mark.parametrize("table", ["EXTRA = [1]", "EXTRA = []\nEXTRA.append(1)"])
def test_a_constant_table_is_not_blamed(table):
    namespace = student(f"{table}\ndef f(numbers): return sum(numbers + EXTRA)")
    assert list(mark_part(part_with(adds), namespace).feedback.hints) == ["check"]
    assert namespace["EXTRA"] == [1]


def test_an_interrupt_leaves_a_global_table_as_it_was():
    body = "if not EXTRA: raise KeyboardInterrupt\nreturn -1"
    namespace = student("EXTRA = []\nEXTRA.append(1)\n" + function(body))
    with pytest.raises(KeyboardInterrupt):
        run_part(part_with(adds), namespace)
    assert namespace["EXTRA"] == [1]


# The one run that is watched


def calls_made(body):
    calls = []
    namespace = student(function(f"note()\n{body}"))
    namespace["note"] = lambda: calls.append(1)
    run_part(part_with(adds, edges=[[3, 4]], draw=None), namespace)
    return len(calls)


@pytest.mark.parametrize("body", ["return 0", "return 1 / 0", "while True: pass"])
def test_a_failing_case_is_run_only_once_more(body):
    assert calls_made(body) == 2


def test_a_case_of_many_steps_is_not_run_again(monkeypatch):
    """Or else feedback could use up the grader's time, and the part would lose all its points."""
    monkeypatch.setattr(rerun, "MAX_STEPS", 100)
    assert calls_made("for n in range(200):\n total = n") == 1


def test_only_the_start_of_a_long_call_is_watched(monkeypatch):
    events = []
    monkeypatch.setattr(rerun, "MAX_EVENTS", 100)
    monkeypatch.setattr(slips.SlipLog, "see", lambda *event: events.append(event))
    assert list(hints("for n in range(200):\n total = n\nreturn total + len(numbers)")) == ["check"]
    assert len(events) == 100


# What a check says


def test_a_check_can_give_a_hint_for_one_value_or_one_exception():
    part = Assignment("tiny", "Tiny").part("f", 10)

    @part.check("a hint.", edges=[[1]], if_raises={LookupError: "mind the end."})
    def adds(f, numbers):
        expect(got := f(numbers), 1, hint="" if got == 3 else "not two.")

    def found(body):
        return hints_in(function(body), part=part)

    assert found("return numbers[0] + 1") == {"check": "not two."}
    assert found("return numbers[0] + 2") == {"check": "a hint."}
    assert found("return numbers[1]") == {"if_raises": "mind the end."}
    assert list(found("numbers.sort()")) == ["missing_return"]
    assert list(found("return numbers")) == ["wrong_type"]


def test_a_method_is_behind_a_click_on_a_card_and_last_in_text():
    part = Assignment("tiny", "Tiny").part("f", 10)
    part.check(Hint("every number counts.", method="Use `sum` <so>."), edges=[[3, 4]])(adds)
    feedback = mark_part(part, student(function("n = numbers[0]\nreturn n"))).feedback
    shown, _, rest = failure_card("f", 0, 10, feedback).partition("<details>")
    folded, _, after = rest.partition("</details>")
    assert "number counts" in shown and "&lt;so&gt;" in folded
    assert "so&gt;" not in shown + after
    lines = feedback.text().splitlines()
    assert (lines[2], lines[-1]) == ("  Hint: every number counts.", "    Use `sum` <so>.")


@pytest.mark.parametrize(
    ("body", "name"),
    [
        ("return numbers[99]", "wrong_exception"),
        ("return ValueError(numbers)", "exception_returned"),
    ],
)
def test_a_bad_input_must_be_refused_in_the_right_way(body, name):
    part = part_with(lambda f, numbers: expect_error(f(numbers), ValueError))
    assert list(hints_in(function(body), part=part)) == [name]


def test_lines_by_hand_are_made_only_for_a_failure_on_their_own_input():
    made = []

    def holds(f, numbers):
        by_hand(lambda: made.append(numbers) or [f"there are {len(numbers)}"])
        adds(f, numbers)
        expect_error(f([]), ValueError)

    def lines(body):
        part = part_with(holds, edges=[[3, 4]], draw=None)
        return mark_part(part, student(function(body))).feedback.by_hand

    assert lines("return sum(numbers) + 0 * max(numbers)") == lines("return sum(numbers)") == made
    assert lines("return numbers[9]") == ["there are 2"] and len(made) == 1


# Answers that the kernel does not have

BLANK = "def entropy(weights):\n    raise NotImplementedError()"
UNREADABLE = "def entropy(weights):\n    if weights\n"


@pytest.mark.parametrize(
    ("cell", "later_cell", "words"),
    [
        (BLANK, "", "Shift + Enter"),
        (BLANK, UNREADABLE, "line 2: expected ':'"),
        ("", UNREADABLE, "line 2: expected ':'"),
    ],
)
def test_a_student_is_told_why_the_kernel_may_lack_an_answer(cell, later_cell, words, capsys):
    namespace = student("from huffkit import check", cell)
    namespace["In"].append(later_cell)  # it stopped with an error
    exec("check('prefix_codes', 'entropy')", namespace)
    assert words in capsys.readouterr().out


def test_a_stand_in_for_a_name_that_was_reused_says_so():
    part = part_with(adds, stand_ins={"total": sum})
    namespace = student(
        "def total(n): return sum(n)", function("return total(numbers)"), "total = 7"
    )
    assert "total is now 7" in run_part(part, namespace)["feedback"]


# Classes

INIT = """class HuffmanTree:
    def __init__(self, root=None): self.root = root
    def getRoot(self): return self.root
"""
MERGE = "    @staticmethod\n    def mergeTwoNodes(a, b):\n        "
ENCODE = "    def encodeSymbol(self, s):\n        "


@pytest.mark.parametrize(
    ("part", "source", "name", "words"),
    [
        ("mergeTwoNodes", INIT + MERGE + "return a.getWeight + 1", "method_not_called", "()`"),
        (
            "mergeTwoNodes",
            INIT + MERGE + "return getRoot(a)",
            "unknown_name",
            "HuffmanTree.getRoot",
        ),
        ("mergeTwoNodes", INIT + MERGE + "return self.f()", "unknown_name", "`HuffmanTree."),
        ("mergeTwoNodes", INIT + "    def mergeTwoNodes(self, a, b): 1 / 0", "signature", "`def`"),
        ("getRoot", INIT.replace("__init__", "_init_"), "signature", "wrote _init_"),
        ("encodeSymbol", INIT + ENCODE + "return root", "unknown_name", "`self.root`"),
        ("encodeSymbol", INIT + ENCODE + "return getRoot()", "unknown_name", "`self.getRoot`"),
    ],
)
def test_a_slip_in_a_class_is_pointed_out(part, source, name, words):
    assert words in hints_in(source, part=built_in("huffman_trees")[part])[name]


@pytest.mark.parametrize(
    ("cells", "words"),
    [
        ([INIT + "def encodeSymbol(self, s): return s"], "indent it"),
        ([INIT, ENCODE + "return s"], "move it into the cell"),
        ([INIT + "    def encodesymbol(self, s): return s"], "encodesymbol"),
        ([INIT + ENCODE + "s += ''\n        raise NotImplementedError()"], "line 6"),
    ],
)
def test_a_method_that_is_not_in_its_place_is_found(cells, words):
    result = run_part(built_in("huffman_trees")["encodeSymbol"], student(*cells))
    assert result["status"] == "not attempted" and words in result["feedback"]


def test_a_method_that_the_check_needs_is_found_outside_its_class():
    cells = "class ArithmeticDecoder:\n def __init__(self, b): self.b = b", "def decode(self): 1"
    found = hints_in(*cells, part=built_in("beyond_huffman")["arithmetic_decode"])
    assert "move it into the cell" in found["missing_method"]


def test_a_misspelt_init_beside_the_blank_one_is_named():
    source = INIT.replace("self.root = root", "raise NotImplementedError\n    def _init_(self): 1")
    assert "_init_," in run_part(built_in("huffman_trees")["getRoot"], student(source))["feedback"]
