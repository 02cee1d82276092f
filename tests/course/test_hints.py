"""A hint follows from what happened."""

import re
import sys
import time
from types import SimpleNamespace

import pytest
from tiny_course import adds, function, part_with, student

from huffkit.course import Assignment, built_in, by_hand, expect, expect_error, run_part
from huffkit.course.checking.feedback import replay, stale


def hint_in(result):
    lines = [line for line in result["feedback"].splitlines() if line.startswith("  Hint: ")]
    return lines[0].removeprefix("  Hint: ") if lines else ""


def hint(body, *cells):
    part = part_with(adds, edges=[[3, 4]], draw=None)
    return hint_in(run_part(part, student(*cells, function(body))))


@pytest.mark.parametrize(
    ("body", "words"),
    [
        ("return numbers[len(numbers)]", "positions 0 to n - 1"),
        ("return [].pop()", "too few items put in, or too many taken out"),
        ("from huffkit import HuffmanTreeNode as N\nN({1}.update({2}), 1)", "`.update()`"),
        ("def g(n):\n raise ValueError\ng(0)", "then `f` gave it a wrong value"),
        ("return b'ab'[2]", "positions 0 to n - 1"),
        ("return {}['k']", "looks up `'k'`"),
        ("return set().pop()", "removes the item"),
        ("return numbers[len(numbers) / 2]", "`/` always gives a float"),
        ("return numbers['0']", "this one is a str"),
        ("return len + 1", "Is a `()` missing"),
        ("return 1 < len", "Is a `()` missing"),
        ("return len[numbers]", "Is a `()` missing"),
        ("return len.bit_length()", "Is a `()` missing"),
        ("return numbers(0)", "Did you mean `[ ]`"),
        ("return {}.get(1)[0]", "is None"),
        ("return '1' < 2", "a string with a number"),
        ("return min([(1, {}), (1, {2: 3})])", "put a unique number second"),
        ("return {numbers: 1}", "a list cannot be a key"),
        ("return {1}[0]", "a set has no order"),
        ("return {1} + {2}", "`a | b`"),
        ("return {}.keys()[0]", "`list(...)`"),
        ("return numbers[0][0]", "type int, which has no items"),
        ("return [n for n in 5]", "got a single int"),
        ("a, b = 5", "got a single int"),
        ("a, b, c = numbers", "more or fewer items"),
        ("s = 'ab'\ns[0] = 'c'", "a str cannot be changed"),
        ("return ''.join(numbers)", "one of the items is of type int"),
        ("return '' + 1", "type str with one of type int"),
        ("return 1 + ''", "type int with one of type str"),
        ("def g(a, b): pass\nreturn g(1)", "`def` line of `g`"),
        ("return numbers.items()", "of type list, which has no `items`"),
        ("return numbers.apend(1)", "but there is `append`"),
        ("total += 1", "`total` is used before it has a value"),
        ("return sum(Numbers)", "but there is `numbers`"),
        ("return Counter(numbers)", "`from collections import Counter`"),
        ("return math.fsum(numbers)", "`import math`"),
        ("return 1 / 0", "divides by zero"),
        ("import math\nreturn math.log2(0)", "above 0"),
        ("return max([])", "`max` was given nothing"),
        ("return int('', 2)", "`int` was given `''`"),
        ("return bytes([256])", "0 to 255"),
        ("d = {1: 1}\nfor k in d: d[k + 1] = 1", "both are one collection"),
        ("return [0] * 2 + numbers[0]", "`*` is done before `+`"),
        ("return (256).to_bytes(1)", "from 0 to 256**n - 1"),
        ("sum = 0\nreturn sum(numbers)", "hides the function `sum`"),
        ("for n in numbers:\n m = n\nelse:\n raise ValueError", "ended without a `break`"),
        ("raise RecursionError", "its own `raise`"),
        ("if len(numbers) > 1:\n raise ValueError", "`len(numbers) > 1` on line 2 was true"),
        ("return f(numbers)", "base case"),
        ("numbers.append(1, 2)", "`append((a, b))`"),
        ("t = 0\ndef g():\n t += 1\ng()", "start the function with `nonlocal t`"),
        ("d = {}\nd[numbers[0]] += 1", "`d.get(key, 0)`"),
        ("import colections", "spelling of this import"),
    ],
)
def test_an_exception_gets_a_hint_about_that_exception(body, words):
    assert words in hint(body)


def test_a_builtin_that_another_cell_hides_needs_a_restart():
    assert "Restart Kernel" in hint("return sum(numbers)", "sum = 0")


def test_a_function_that_a_later_cell_replaces_is_named():
    assert "`plus` hides the function" in hint("return plus(1)", "def plus(n): pass", "plus = 3")


def test_a_global_counter_gets_the_hint_about_global():
    assert "`global t`" in hint("t += 1", "t = 0")


def test_an_own_raise_shows_the_values_of_its_test():
    source = function("most = 0\nif len(numbers) > most:\n raise ValueError")
    assert "        most = 0" in run_part(part_with(adds), student(source))["feedback"].splitlines()


def test_an_unknown_exception_gets_no_hint():
    assert hint("return open('')") == ""


@pytest.mark.parametrize(
    ("body", "words"),
    [
        ("return sum(1 for bit in '01' if bit == 0)", '`"0"` is not the number `0`'),
        ("bits, i = '01', 0\nwhile i < 2:\n if bits[i] == 0: i += 1", "`bits[i] == 0` compares"),
        ("for bit in '01':\n n = 1 if bit else 0\nreturn n", 'Compare it: `bit == "1"`'),
        ("if numbers.pop: return 0", "Write `pop()`"),
        ("sorted(numbers)\nreturn 0", "changes nothing"),
        ("numbers = numbers.sort()\nreturn numbers[0]", "`.sort()` changes `numbers` itself"),
        ("t = 0\nfor n in numbers:\n t += n\n return t", "never repeats"),
        ("return 2 ^ numbers[0]", "A power is `**`"),
        ("return 5 * 2 ^ numbers[0]", "A power is `**`"),
        ("for n in numbers:\n t =+ n\nreturn t", "write `+=`"),
        ("s, held = 'a', {'a'}\nreturn int(s == held)", "compares a string with a set"),
        ("c = '0'\nreturn int(c != '0' or c != '1')", "Did you mean `and`?"),
        ("c = '2'\nif c == '0' or '1':\n return 0", "`'1'` is not compared"),
        ("c = '2'\nreturn int(c + '0' and c + '1' in ['21'])", "`c + '0'` is not compared"),
        ("def g():\n return sum(numbers)\nreturn 0", "`f` never calls it"),
        ("bits, i = '0111', 1\nreturn int(bits[i : i + 3])", "in base 10"),
        ("return len(format(numbers[0], '8b'))", '`"08b"` fills it with zeros'),
        ("return bytes(numbers[0])", "3 bytes that are all zero"),
        ("i = 0\nwhile i < len(numbers):\n n = numbers[i]", "`i = 0` and `numbers = [3, 4]`"),
        ("if numbers[0] >= 3:\n return None", "because `numbers[0] >= 3` on line 2 was true"),
        (
            "if not numbers:\n return 0",
            "without `return`, because `not numbers` on line 2 was false",
        ),
        ("def g(): sum(numbers)\nreturn g()", "`g` ends without `return`"),
        ("if not numbers:\n return 0\nf(numbers[1:])", "recursive call with no `return` before"),
        ("while len(numbers) > 1:\n numbers.append(0)", "`numbers` gets longer each time"),
        ("d = dict(enumerate(numbers))\nreturn sum(d)", "`sum(d.values())`"),
        ("print(sum(numbers))", "only what it returns"),
        ("print('here')\nsum(numbers)", "ends without `return`"),
        ("return str(sum(numbers))", "of type str, but it should be of type int"),
        ("t = 0\nfor i in range(2):\n t += numbers[0]\n i += 2\nreturn t", "use a `while` loop"),
        ("n = 0\nreturn sum(numbers[:-n])", "End the slice at `len(numbers) - n`"),
        ("return int([2, 1].sort() == numbers)", "`sorted(...)` gives a new list"),
        ("kept = list\nkept.append(1)", "put `()` after `list`"),
        ("n = 3\nreturn format(1, '0{n}b')", "needs an `f`"),
        ("if not numbers:\n return 1 + 1\nf([])\nreturn 0", "this call throws it away"),
        ("for n in numbers:\n if n > 3:\n  break\n else:\n  raise ValueError", "`raise` on line 6"),
        ("t = 0\nfor n in numbers:\n t += n\nreturn n", "never uses the value of `t`"),
        ("go = True\nwhile go:\n t = sum(numbers)", "`go = True` and `numbers = [3, 4]`"),
        ("for n in numbers:\n n = n * 2\nreturn 0", "changes only the variable `n`"),
        ("a, b = numbers\na = b\nb = a\nreturn a + b", "`a, b = b, a`"),
        ("word, end = 'abb', 'b'\nreturn len(word.rstrip(end))", "'abb' becomes 'a'"),
        ("def g(n):\n sorted(n)\ng(numbers)\nreturn 0", "on line 3 of `g`,"),
        ("kept = numbers.sort()\nn = 1\nreturn kept[n]", "on line 2, `.sort()` changes"),
        ("n = numbers[0]\nif n == int:\n return 7\nreturn n", "`isinstance(value, int)`"),
        ("t = numbers[0]\nt == sum(numbers)\nreturn t", "write one `=`"),
        ("return max(numbers, key=numbers.index())", "without `()`"),
        ("return 1", "a hint. Note that your function never uses the value of `numbers`"),
    ],
)
def test_a_slip_of_python_is_pointed_out(body, words):
    assert words in hint(body)


@pytest.mark.parametrize(
    "body",
    [
        "return numbers[0]",
        "import random\nreturn random.random() * numbers[0]",
        "for n in set(numbers): return n",
        "t = -numbers[0]\nreturn t",
        "t = 0\nfor i in range(2):\n i += 2\n t += i\nreturn t + len(numbers) * 2",
        "t = 0\nfor i in range(2):\n t += numbers[0]\n i += 1\nreturn t",
        "n = 0\nreturn len(numbers[:-n] if n else numbers)",
        "n = 1\nreturn sum(numbers[:-n])",
        "return int('101'[0]) + int('101', 2) + numbers[0] * 0",
        "def spare():\n return 0\nreturn numbers[0]",
        "a, b = numbers\nreturn int(a != 0 or b != 1)",
        "return len(format(numbers[0], '8b').replace(' ', '0'))",
        "for n in numbers:\n if n < 4: continue\n return n",
        "return len('{n}'.format(n=numbers))",
        "kind = dict\nreturn len(kind.fromkeys(numbers))",
        "for n in numbers:\n n = n * 2\nreturn n",
        "word, end = 'ab', 'b'\nreturn len(word.rstrip(end)) + numbers[0]",
        "t = 0\nfor n in numbers:\n t = t * 2\n if t: return t\n t += n",
        "add = numbers.append\nadd(1)\nreturn sum(numbers)",
        "return sum(1 for x in [0, '0', *numbers] if x == 0)",
        "print(numbers)\nreturn max(numbers, key=numbers.index)",
    ],
)
def test_a_wrong_value_from_sound_python_gets_the_checks_hint(body):
    assert hint(body) == "a hint."


@pytest.mark.parametrize(
    ("source", "words"),
    [
        ("def f(new, seen=[]):\n seen += new\n return sum(seen)", "default value of `seen`"),
        ("seen = []\ndef f(new):\n seen.extend(new)\n return sum(seen)", "global variable `seen`"),
        ("t = 0\ndef f(new):\n global t\n t += sum(new) + 1\n return t", "gave another result"),
        ("import functools\n@functools.cache\ndef f(new): return 0", "`@cache` needs arguments"),
        (
            "class Sum:\n seen = []\n def of(self, new):\n  self.seen.extend([*new, 1])\n"
            "  return sum(self.seen)\ndef f(new): return Sum().of(new)",
            "all its objects share one",
        ),
        ("def f(a, b): return 0", "keep the `def` line"),
    ],
)
def test_a_fault_outside_the_body_is_pointed_out(source, words):
    assert words in hint_in(run_part(part_with(adds), student(source)))


def test_time_spent_looking_for_slips_does_not_cut_the_search_short(monkeypatch):
    delays = [0.003] * 100

    def slow_finder(node, frame, source):
        end = time.thread_time() + (delays.pop() if delays else 0)
        while time.thread_time() < end:
            pass

    monkeypatch.setattr(replay, "FINDERS", [slow_finder])
    assert "no progress with `numbers" in hint("while numbers:\n n = 1")


def test_the_0b_of_bin_is_pointed_out():
    part = part_with(lambda f, numbers: expect(f(numbers), "11"), edges=[[3]], draw=None)
    assert "'0b' in front" in hint_in(run_part(part, student(function("return bin(numbers[0])"))))


def test_lines_by_hand_are_made_only_for_a_failure():
    made = []

    def holds(f, numbers):
        by_hand(lambda: made.append(numbers) or [f"there are {len(numbers)}"])
        adds(f, numbers)

    part = part_with(holds, edges=[[3, 4]], draw=None)
    assert run_part(part, student(function("return sum(numbers)")))["points"] and not made
    feedback = run_part(part, student(function("return numbers[9]")))["feedback"]
    assert "This input, by hand:\n    there are 2" in feedback


BLANK = "def entropy(weights):\n    raise NotImplementedError()"


@pytest.mark.parametrize(
    ("later_cell", "words"),
    [
        ("", "run its cell (Shift + Enter)"),
        ("def entropy(weights):\n    if weights\n", "syntax error at line 2: expected ':'"),
        ("def entropy(w):\n    if w: pass\n    else if w: pass", "`elif`"),
    ],
)
def test_a_blank_answer_is_told_why_the_kernel_may_lack_the_real_one(later_cell, words, capsys):
    namespace = student("from huffkit import check", BLANK)
    namespace["In"].append(later_cell)  # it stopped with an error
    exec("check('prefix_codes', 'entropy')", namespace)
    assert words in capsys.readouterr().out


def test_a_method_outside_its_class_is_named(monkeypatch):
    namespace = student(
        "class ArithmeticDecoder:\n def __init__(self, b): pass\ndef decode(self): 1"
    )
    monkeypatch.setitem(sys.modules, "notebook", SimpleNamespace(**namespace))
    result = run_part(built_in("beyond_huffman")["arithmetic_decode"], namespace)
    assert "`def decode` is outside the class" in hint_in(result)


def test_a_stand_in_for_a_name_that_was_reused_says_so():
    part = part_with(adds, stand_ins={"total": sum})
    namespace = student(
        "def total(n): return sum(n)", function("return total(numbers)"), "total = 7"
    )
    assert "but total is now 7, and not a function" in run_part(part, namespace)["feedback"]


def test_a_given_function_that_a_later_cell_replaces_is_named(capsys, monkeypatch):
    cells = ["def log(p, base): return 0", "def entropy(weights): return log(weights, 2)"]
    call = "from huffkit import check; check('prefix_codes', 'entropy')"
    student(*cells, "def log(p, b): return 1 / 0", call)
    assert "`log` is defined in two cells" in capsys.readouterr().out
    student(*cells, "def log(p, base): return 1 / 0", call)
    assert "two cells" not in capsys.readouterr().out
    monkeypatch.setattr(stale, "_texts_run", {cells[0]})  # the first was edited into the second
    student(*cells, "def log(p, b): return 1 / 0", call)
    assert "two cells" not in capsys.readouterr().out


def test_a_misspelt_init_is_named():
    source = "class HuffmanTree:\n def _init_(self, root): pass\n def getRoot(self): return 1"
    part = built_in("huffman_trees")["getRoot"]
    blank = (
        "class HuffmanTree(HuffmanTree):\n def __init__(self, root=None): raise NotImplementedError"
    )
    for cells in ([source], [source, blank + "\n def _init_(self): pass"]):
        assert re.search("_init_.*two underscores", run_part(part, student(*cells))["feedback"])


def test_a_constant_table_is_not_blamed():
    source = "EXTRA = [1]\ndef f(numbers): return sum(numbers + EXTRA)"
    assert hint_in(run_part(part_with(adds), namespace := student(source))) == "a hint."
    assert namespace["EXTRA"] == [1]


def test_an_interrupt_leaves_a_global_table_as_it_was():
    body = "if not EXTRA: raise KeyboardInterrupt\nreturn -1"
    namespace = student("EXTRA = [1]", function(body))
    with pytest.raises(KeyboardInterrupt):
        run_part(part_with(adds), namespace)
    assert namespace["EXTRA"] == [1]


def test_a_case_of_many_steps_is_not_run_again(monkeypatch):
    """Or else feedback could use up the grader's time, and the part would lose all its points."""
    monkeypatch.setattr(replay, "MAX_STEPS", 100)
    namespace = student("CALLS = []", function("CALLS.append(1)\nfor n in range(200):\n n += 1"))
    run_part(part_with(adds, edges=[[3, 4]], draw=None), namespace)
    assert namespace["CALLS"] == [1]


def test_only_the_start_of_a_long_call_is_watched(monkeypatch):
    events = []
    monkeypatch.setattr(replay, "MAX_EVENTS", 100)
    monkeypatch.setattr(replay.Replay, "see", lambda *event: events.append(event))
    assert hint("for n in range(200):\n total = n\nreturn total + len(numbers)") == "a hint."
    assert len(events) == 100


def test_a_check_can_give_a_hint_for_one_value_or_one_exception():
    part = Assignment("tiny", "Tiny").part("f", 10)

    @part.check("a hint.", edges=[[1]], if_raises={LookupError: "mind the end."})
    def adds(f, numbers):
        expect(got := f(numbers), 1, hint="" if got == 3 else "not two.")

    bodies = ["return numbers[0] + 1", "return numbers[0] + 2", "return numbers[1]"]
    hints = [hint_in(run_part(part, student(function(body)))) for body in bodies]
    assert hints == ["not two.", "a hint.", "mind the end."]
    for body, words in [("numbers.sort()", "without `return`"), ("return numbers", "of type list")]:
        assert words in hint_in(run_part(part, student(function(body))))


@pytest.mark.parametrize(
    ("body", "words"),
    [("return numbers[99]", "raised IndexError instead"), ("return ValueError()", "Write `raise`")],
)
def test_a_bad_input_must_be_refused_in_the_right_way(body, words):
    part = part_with(lambda f, numbers: expect_error(f(numbers), ValueError))
    assert words in hint_in(run_part(part, student(function(body))))


INIT = """
    def __init__(self, root=None): self.root = root
    def getRoot(self): return self.root
"""
MERGE = "\n    @staticmethod\n    def mergeTwoNodes(a, b):\n        "
BUILD = "\n    @staticmethod\n    def fromListOfHuffmanTreeNodes(nodes):\n        "
ENCODE = "\n    def encodeSymbol(self, s):\n        "


@pytest.mark.parametrize(
    ("part", "members", "words"),
    [
        ("mergeTwoNodes", MERGE + "a.setleftChild(b)", "Did you mean: 'setLeftChild'?"),
        ("mergeTwoNodes", MERGE + "return a.getWeight + b.getWeight", "Write `getWeight()`"),
        ("mergeTwoNodes", MERGE + "a.setLeftChild = b", "Write `setLeftChild(...)`"),
        ("encodeSymbol", INIT + ENCODE + "self.n = 0\n        n = self.n + 1", "to `self.n`"),
        ("encodeSymbol", INIT + ENCODE + "return self.root[0]", "self.root = HTN("),
        (
            "encodeSymbol",
            INIT + "    def g(self):\n        def h(self): pass" + ENCODE + "return self.h()",
            "`h` is inside `g`",
        ),
        (
            "encodeSymbol",
            INIT + ENCODE + "self.root = self.root.getLeftChild()",
            "`node = self.root`",
        ),
        ("mergeTwoNodes", MERGE + "return a.weight", "Call `.getWeight()`"),
        ("mergeTwoNodes", "\n    def mergeTwoNodes(self, a, b): return a", "and no `self`"),
        (
            "fromListOfHuffmanTreeNodes",
            INIT + BUILD + "self.merge()",
            "static method has no `self`",
        ),
        ("encodeSymbol", ENCODE + "return ''", "has no `__init__` yet. Write it first"),
        ("getRoot", INIT.replace("__init__", "_init_"), "You have `_init_`"),
        ("getRoot", INIT.replace("self.root = root", "root = root"), "stored nothing on `self`"),
        ("encodeSymbol", INIT + ENCODE + "return root", "write `self.root`"),
        ("encodeSymbol", INIT + ENCODE + "return getRoot()", "write `self.getRoot`"),
        ("encodeSymbol", INIT + "def encodeSymbol(self, s): pass", "outside the class"),
        ("encodeSymbol", INIT + "    def encodesymbol(self, s): pass", "is encodesymbol a missp"),
        ("encodeSymbol", INIT + ENCODE + "s += ''\n        raise NotImplementedError()", "line 8"),
    ],
)
def test_a_slip_in_a_class_is_pointed_out(part, members, words):
    namespace = student("from huffkit import HuffmanTreeNode\nclass HuffmanTree:" + members)
    assert words in run_part(built_in("huffman_trees")[part], namespace)["feedback"]
