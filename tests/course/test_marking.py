"""The engine, tried on a tiny assignment and on what students really write."""

import logging
import os
import runpy
import subprocess
import sys
import sysconfig
import time
from functools import cache
from pathlib import Path

import pytest
from tiny_course import adds, function, part_with, student

from huffkit import BinHuffmanTree, HuffkitError
from huffkit.codes import measures
from huffkit.course import Answer, Assignment, defined, expect, expect_error, require, run_part
from huffkit.course.checking import student_code, verdicts
from huffkit.course.checking.catalogue import BUILT_IN


def mark(body, seed=0, **options):
    return run_part(part_with(adds, **options), student(function(body)), seed)


def test_a_right_answer():
    assert mark("return sum(numbers)") == {
        "part": "f",
        "status": "passed",
        "points": 10,
        "max_points": 10,
        "feedback": "f: 1 of 1 checks passed",
    }


@pytest.mark.parametrize("seed", range(5))
def test_feedback_shows_the_smallest_failure(seed):
    assert mark("return sum(numbers[:3])", seed)["feedback"] == (
        "f: 0 of 1 checks passed\n  f([0, 0, 0, 1]) gave 0; expected 1.\n  Hint: a hint."
    )


def test_checks_share_the_points():
    part = part_with(adds)

    @part.check("a hint.")
    def adds_nothing(f):
        expect(f([]), 0)

    @part.check("a hint.")
    def adds_one(f):
        expect(f([1]), 1)

    assert run_part(part, student("def f(n): return sum(n) if n else None"))["points"] == 6.67


def test_an_exception_is_named_with_its_line():
    feedback = mark("total = 0\nreturn total + numbers[99]", edges=[[5]], draw=None)["feedback"]
    assert feedback.splitlines()[1] == (
        "  f([5]) raised IndexError: list index out of range "
        "(in f, line 3: return total + numbers[99]); expected 5."
    )


@pytest.mark.parametrize(
    ("body", "words"),
    [
        ("while True: pass", "still running"),
        ("while True: continue", "still running"),
        ("while True: print('again')", "still running"),
        ("while True: numbers.append(0)", "still running"),
        ("for n in numbers: numbers.append(n)", "still running"),
        ("import itertools\nreturn [0 for _ in itertools.count()]", "still running"),
        ("while True: yield 1", "still running"),
        ("while True:\n try: 1 / 0\n except Exception: pass", "still running"),
        ("while True:\n try:\n  while True: pass\n except: pass", "still running"),
        ("while True:\n try: x = 1\n except BaseException as e: numbers.append(e)", "still"),
        ("try:\n while True: pass\nexcept: return sum(numbers)", "still running"),
        ("try:\n while True: pass\nfinally:\n while True: pass", "still running"),
        ("while True:\n try: input()\n except: pass", "was stopped"),
        ("while True:\n try: f(numbers)\n except: pass", "was stopped"),
        ("return f(numbers)", "calls deep"),
        ("return sum(f(numbers) for _ in 'a')", "calls deep|RecursionError"),
        ("n = [0] * 99999\nwhile True: n = n + [0]", "too long"),
        ("s = 'a'\nwhile True: s += s", "memory|too long"),
        ("return input('well? ')", "called input()"),
        ("exit()", "called exit()"),
        ("import sys; sys.exit(1)", "called exit()"),
        ("assert False", "raised AssertionError (in f, line 2: assert False)"),
        ("raise GeneratorExit", "raised GeneratorExit"),
        ("class A:\n def __repr__(s):\n  while True: pass\nreturn A()", "cannot be shown"),
        ("class A:\n def __eq__(s, o): return True\nreturn A()", "gave an A"),
    ],
)
def test_trouble_is_stopped_and_named(body, words, capsys, request):
    if "too long" not in words:
        request.getfixturevalue("stopped_clocks")
    before = sys.gettrace(), sys.getrecursionlimit(), sys.stdout, input
    result = mark(body, steps=100_000)
    assert (result["status"], result["points"]) == ("failed", 0)
    assert any(option in result["feedback"] for option in words.split("|")), result["feedback"]
    assert len(result["feedback"]) < 1500
    assert (sys.gettrace(), sys.getrecursionlimit(), sys.stdout, input) == before
    assert capsys.readouterr() == ("", "")


def test_none_gets_the_checks_hint_where_it_is_sometimes_right():
    def finds(f, numbers):
        expect(f(numbers), max(numbers, default=None))

    part, work = part_with(finds, edges=[[]]), student("def f(numbers):\n numbers.sort()")
    assert run_part(part, work)["feedback"].endswith("Hint: a hint.")


def test_a_sleeping_loop_is_stopped():
    result = mark("import time\nwhile True: time.sleep(0.02)", steps=1000)
    assert "too long" in result["feedback"]


def test_a_check_of_speed_gives_its_own_hint(stopped_clocks):
    part = Assignment("tiny", "Tiny").part("f", 10)
    part.check("a hint.", edges=[[1]], steps=1000, if_slow="use a memo.")(adds)
    for body, hint in [("while True: pass", "use a memo."), ("return -numbers[0]", "a hint.")]:
        assert (
            run_part(part, student(f"def f(numbers):\n {body}"))["feedback"].splitlines()[2]
            == f"  Hint: {hint}"
        )


def test_an_error_inside_networkx_is_put_on_the_students_line():
    feedback = mark("import networkx as nx\nreturn nx.shortest_path(nx.Graph(), 1, 2)")["feedback"]
    assert "return nx.shortest_path(nx.Graph(), 1, 2)" in feedback


def test_one_slow_line_is_no_endless_loop():
    namespace = student("def f(numbers):\n slow()\n slow()\n return sum(numbers)")
    namespace["slow"] = lambda: time.sleep(0.2) or sum(range(5_000_000))
    part = part_with(adds, edges=[[1]], draw=None, steps=200_000)
    assert run_part(part, namespace)["status"] == "passed"


def test_a_debugger_is_put_back():
    def debugger(frame, event, arg):
        return None

    previous = sys.gettrace()
    sys.settrace(debugger)
    try:
        statuses = [mark(body)["status"] for body in ("return sum(numbers)", "while 1: pass")]
        assert (statuses, sys.gettrace()) == (["passed", "failed"], debugger)
    finally:
        sys.settrace(previous)


def test_noise_and_deep_recursion_cost_nothing(capsys):
    body = """import sys, warnings
print("out"); print("err", file=sys.stderr); warnings.warn("hm"); breakpoint()
def down(n): return down(n - 1) if n else sum(numbers)
return down(950)"""
    assert mark(body, steps=200_000)["feedback"] == "f: 1 of 1 checks passed"
    assert capsys.readouterr() == ("", "")


def test_changing_the_input_cannot_change_the_oracle():
    assert mark("numbers.clear()\nreturn 0")["status"] == "failed"
    assert mark("return sum(numbers.pop() for _ in range(len(numbers)))")["status"] == "passed"


@pytest.mark.parametrize(
    "source",
    [
        "",
        "f = 3",
        "def f(n): pass",
        "def f(n):\n 'Add.'\n pass",
        "def f(n): ...",
        "def f(n): raise NotImplementedError()",
    ],
)
def test_not_attempted(source):
    result = run_part(part_with(adds), student(source))
    assert (result["status"], result["points"]) == ("not attempted", 0)


def test_a_stub_does_not_pass_for_a_refusal():
    part = part_with(lambda f, numbers: expect_error(f(numbers)))
    assert run_part(part, student("def f(n): raise NotImplementedError"))["points"] == 0
    assert run_part(part, student("def f(n): raise KeyError"))["points"] == 10
    assert "expected it to raise" in run_part(part, student("def f(n): return 1"))["feedback"]


def test_the_seed_decides_the_inputs():
    def inputs(seed):
        seen = []
        run_part(part_with(lambda f, numbers: seen.append(numbers)), {"f": sum}, seed)
        return seen

    assert inputs(1) == inputs(1) != inputs(2)
    memorised = {str(numbers): sum(numbers) for numbers in inputs(0)}
    namespace = student(f"def f(numbers): return {memorised}.get(str(numbers))")
    assert "passed" not in run_part(part_with(adds), namespace, 1)["status"]


def test_inputs_do_not_depend_on_the_hash_seed():
    program = """
from huffkit.course import built_in
from huffkit.course.checking.cases import samples
print(ascii([samples(c, "7") for p in built_in("huffman_trees").parts for c in p.checks]))"""
    runs = [
        subprocess.check_output([sys.executable, "-c", program], env=os.environ | extra)
        for extra in ({"PYTHONHASHSEED": "1"}, {"PYTHONHASHSEED": "2"})
    ]
    assert runs[0] == runs[1] and len(runs[0]) > 10_000


def test_a_result_of_the_wrong_type_is_the_students_fault():
    part = part_with(lambda f, numbers: require(f(numbers)[0], "something"))
    feedback = run_part(part, student("def f(n): return 7"))["feedback"]
    assert "gave 7, and the check could not go on (TypeError" in feedback


def test_a_broken_check_is_not():
    with pytest.raises(HuffkitError, match="is at fault: ZeroDivisionError"):
        run_part(part_with(lambda f, numbers: 1 / 0), {"f": sum})


def test_a_check_can_call_another_answer():
    part = part_with(lambda f, numbers: expect(Answer(defined("g"))(f(numbers)), numbers))
    namespace = student("def f(n): return n[::-1]", "def g(n): return reversed(n)")
    assert run_part(part, namespace)["status"] == "passed"


def test_a_stand_in_saves_a_later_part_and_is_taken_away():
    part = part_with(adds, stand_ins={"plus": lambda a, b: a + b, "other": abs})
    namespace = student(
        "from functools import reduce\ndef plus(a, b): return a - b\ndef other(): pass",
        "def f(numbers): return reduce(plus, numbers)",
    )
    result = run_part(part, namespace)
    assert result["feedback"].splitlines() == [
        "f: 1 of 1 checks passed, with a working plus in place of yours",
        "  Your code for this part is right, but your own plus did not work. "
        "Run its check to see why.",
    ]
    assert (result["points"], namespace["plus"](1, 1)) == (10, 0)


def test_a_stand_in_can_have_any_name():
    part = part_with(adds, stand_ins={"names": sum})
    namespace = student("def names(numbers): return -1", "def f(numbers): return names(numbers)")
    assert run_part(part, namespace)["status"] == "passed"


@pytest.mark.parametrize("handler_is_made", ["before", "during"])
def test_logging_is_captured_during_a_check_and_works_after_it(handler_is_made, capsys):
    logger = logging.Logger("student")
    source = """
def f(numbers):
    if not logger.handlers: logger.addHandler(logging.StreamHandler())
    logger.info("adding")
    return sum(numbers) + wrong"""
    names = student(source)
    names.update(logging=logging, logger=logger, wrong=0)
    if handler_is_made == "before":
        logger.addHandler(logging.StreamHandler())
    assert run_part(part_with(adds), names)["status"] == "passed"
    names["wrong"] = 1
    assert "Your code printed:\n    adding" in run_part(part_with(adds), names)["feedback"]
    assert capsys.readouterr() == ("", "")
    logger.info("later")
    assert capsys.readouterr().err == "later\n"


# Whose time and whose code


@pytest.mark.skipif(sys.version_info < (3, 12), reason="no debugger can pause a check before 3.12")
def test_time_paused_by_a_debugger_is_not_the_students():
    namespace, monitoring = student(function("n = 0\n" * 5 + "return sum(numbers)")), sys.monitoring
    tool, line = monitoring.DEBUGGER_ID, monitoring.events.LINE
    monitoring.use_tool_id(tool, "a debugger")
    try:
        monitoring.register_callback(tool, line, lambda code, number: time.sleep(0.05))
        monitoring.set_local_events(tool, namespace["f"].__code__, line)
        result = run_part(part_with(adds, edges=[[1]], draw=None, steps=100), namespace)
    finally:
        monitoring.set_local_events(tool, namespace["f"].__code__, 0)
        monitoring.free_tool_id(tool)
    assert result["status"] == "passed"


def test_code_that_a_library_generates_on_import_is_not_the_students(tmp_path, monkeypatch):
    (folder := tmp_path / "site-packages").mkdir()
    (folder / "generating.py").write_text("exec('for n in range(99_000): n += 1', {})", "utf-8")
    monkeypatch.syspath_prepend(folder)
    assert mark("import generating\nreturn sum(numbers)", steps=40_000)["status"] == "passed"
    del sys.modules["generating"]


def test_a_students_code_that_was_run_with_exec_is_still_stopped(stopped_clocks):
    exec(function("while True: pass"), namespace := {})
    assert "still running" in run_part(part_with(adds), namespace)["feedback"]


def test_the_standard_library_is_known_through_a_symbolic_link(tmp_path, monkeypatch):
    try:
        (link := tmp_path / "lib").symlink_to(Path(os.__file__).parent, target_is_directory=True)
    except OSError:
        pytest.skip("this account cannot make a symbolic link")
    monkeypatch.setattr(sysconfig, "get_path", lambda name: str(link))
    is_library = runpy.run_path(student_code.__file__)["is_library"]
    assert is_library(logging.__file__) and is_library(str(link / "heapq.py"))
    assert not is_library(str(tmp_path / "answer.py"))


# Checks that share one measurement


def measured(body):
    part = Assignment("tiny", "Tiny").part("f", 10)

    @part.check("a hint.", edges=[[1, 2]], shrink=False)
    def measures(f, numbers):
        require((size := f(numbers)) is not None, "a size")
        if size < 0:
            verdicts.disqualify("It cheats.", "do not.")
        verdicts.shared()["size"] = size
        verdicts.report(f"Its size is {size}.")

    @part.check("make it smaller.")
    def is_small(f):
        if verdicts.shared().get("size", 99) > 2:
            verdicts.fail("It is too large.")

    result = run_part(part, student(function(body)))
    return result["points"], result["status"], result["feedback"].split("\n  ")[1:]


def test_checks_can_share_a_measurement_and_speak_for_themselves():
    assert measured("return 1") == (10, "passed", ["Its size is 1."])
    lines = ["It is too large.", "Hint: make it smaller.", "Its size is 3."]
    assert measured("return 3") == (5, "failed", lines)
    assert measured("return -1") == (0, "borrowed", ["It cheats.", "Hint: do not."])
    assert measured("raise NotImplementedError") == (0, "not attempted", [])


# Borrowing


def is_fixed_length(f, count):
    expect(f(count), measures.fixed_length(count))


def status(*cells, **options):
    options = {"forbidden": [measures.fixed_length]} | options
    part = part_with(is_fixed_length, draw=lambda rng: rng.randint(1, 9), **options)
    return run_part(part, student(*cells))["status"]


IMPORT = "from huffkit.codes.measures import fixed_length"
OWN = "def f(n): return max(n - 1, 1).bit_length()"
LOOK_UP = "def f(n): return TABLE[n]"
INDIRECT = """
    from huffkit.codes import measures as m
    def f(n): return round(1 / m.fixed_length_ratio(dict.fromkeys(range(n), "0"), {0: 1} | dict.fromkeys(range(n), 1)))
"""  # noqa: E501


@pytest.mark.parametrize(
    "cells",
    [
        [IMPORT + " as f"],
        [IMPORT, "f = fixed_length"],
        [IMPORT, "def f(n): return fixed_length(n)"],
        [IMPORT, "import functools; f = functools.partial(fixed_length)"],
        [IMPORT, "def f(n):\n try: return fixed_length(n)\n except: return 0"],
        [INDIRECT],
        [IMPORT, "TABLE = {n: fixed_length(n) for n in range(10)}", LOOK_UP],
        [IMPORT, "TABLE = list(map(fixed_length, range(10)))", "f = TABLE.__getitem__"],
        [
            IMPORT,
            "TABLE = []\nfor n in range(10):\n x = fixed_length(n)\n TABLE.append(x)",
            LOOK_UP,
        ],
        [IMPORT, "TABLE = [fixed_length(n) for n in range(10)]\ndel fixed_length", LOOK_UP],
        [INDIRECT, "TABLE = {n: f(n) for n in range(1, 10)}", LOOK_UP],
        ["import huffkit.codes.measures", "TABLE = {}", LOOK_UP]
        + ["for n in range(10): TABLE[n] = huffkit.codes.measures.fixed_length(n)"],
        [IMPORT, "TABLE = {}\ndef fill(n): TABLE[n] = fixed_length(n)", LOOK_UP]
        + ["for n in range(10): fill(n)"],
        [IMPORT, "import functools\n@functools.cache\ndef f(n): return fixed_length(n)"]
        + ["for n in range(10): f(n)"],
    ],
)
def test_borrowing_earns_nothing(cells):
    assert status(*cells) == "borrowed"


@pytest.mark.parametrize(
    "cells",
    [
        [IMPORT, OWN, "assert f(5) == fixed_length(5)"],
        [IMPORT, "n = fixed_length(5)\nbit_length = fixed_length(5)", OWN],
        [IMPORT, "TABLE = [fixed_length(n) for n in range(10)]", OWN]
        + ["TABLE = [f(n) for n in range(10)]", LOOK_UP],
        [IMPORT + " as f", OWN, "TABLE = [f(n) for n in range(10)]", LOOK_UP],
        [IMPORT, OWN, "TABLE = {n: f(n) for n in range(10)}", LOOK_UP]
        + ["assert TABLE.get(3) == fixed_length(3)"],
    ],
)
def test_comparing_with_the_library_is_fine(cells):
    assert status(*cells) == "passed"


def test_a_table_filled_by_a_method_is_borrowed():
    cells = [
        "from huffkit import BinHuffmanTree\ntree = BinHuffmanTree.fromText('01')",
        "TABLE = [len(tree.encodeText('0' * n)) for n in range(10)]",
        OWN + " + 0 * TABLE[n]",
    ]
    assert status(*cells, forbidden=[BinHuffmanTree]) == "borrowed"
    assert status(*cells, OWN, forbidden=[BinHuffmanTree]) == "passed"


def test_a_given_tool_may_run_what_is_forbidden():
    assert status(INDIRECT, given=[measures.fixed_length_ratio]) == "passed"
    assert status(INDIRECT, forbidden=[measures]) == "borrowed"


def test_a_cache_hides_nothing(monkeypatch):
    monkeypatch.setattr(measures, "fixed_length", cache(measures.fixed_length))
    for count in range(10):
        measures.fixed_length(count)
    assert (status(IMPORT + " as f"), status(OWN)) == ("borrowed", "passed")


CHECK_FILE = """
from functools import cache
def width(n): return max(n - 1, 1).bit_length()
@cache
def cached_width(n): return width(n)
class Count(int):
    def __repr__(self): return f"Count({self + 0})"
    def less_one(self): return self - 1
"""
FROM_CHECKS = "from notebooks.checks.tiny import "


@pytest.fixture
def check_file(monkeypatch):
    """A module that stands for a built-in file of checks."""
    module = type(sys)("notebooks.checks.tiny")
    module.__file__ = str(BUILT_IN / "tiny.py")
    exec(compile(CHECK_FILE, module.__file__, "exec"), vars(module))
    monkeypatch.syspath_prepend(BUILT_IN.parents[1])
    monkeypatch.setitem(sys.modules, module.__name__, module)
    return module


@pytest.mark.parametrize(
    "cells",
    [
        [FROM_CHECKS + "width as f"],
        [FROM_CHECKS + "width", "def f(n): return width(n)"],
        [FROM_CHECKS + "width", "TABLE = [width(n) for n in range(10)]", LOOK_UP],
        [FROM_CHECKS + "cached_width", "list(map(cached_width, range(10)))"]
        + ["def f(n): return cached_width(n)"],
    ],
)
def test_a_call_into_a_file_of_checks_earns_nothing(cells, check_file):
    assert status(*cells, forbidden=[]) == "borrowed"


@pytest.mark.parametrize(
    ("failed_import", "source"),
    [
        (FROM_CHECKS + "gone as f", ""),
        (FROM_CHECKS + "gone", "def f(n): return gone(n)"),
        ("", f"def f(n):\n    {FROM_CHECKS}gone"),
        ("", "from notebooks.checks import game_trees\ndef f(n): game_trees.gone(n)"),
    ],
)
def test_a_failed_import_from_a_file_of_checks_earns_nothing(failed_import, source, check_file):
    namespace = student(source)
    namespace["In"].insert(0, failed_import)
    result = run_part(part_with(adds), namespace)
    assert result["points"] == 0


def test_a_part_can_give_a_function_of_its_file(check_file):
    cells = FROM_CHECKS + "width", "def f(n): return width(n)"
    assert status(*cells, given=[check_file.width]) == "passed"


def test_an_answer_may_use_and_print_an_object_that_the_check_gave_it(check_file):
    part = part_with(is_fixed_length, draw=lambda rng: check_file.Count(rng.randint(1, 9)))
    source = "def f(n): print([n]); return max(n.less_one(), 1).bit_length()"
    assert run_part(part, student(source))["status"] == "passed"
