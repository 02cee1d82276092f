"""A failure lists what the student's code did, line by line."""

from itertools import takewhile

from tiny_course import adds, function, part_with, student

from huffkit.course import expect, run_part
from huffkit.course.checking.feedback.steps import MAX_ROWS


def steps(source, numbers=(3, 4), holds=adds):
    part = part_with(holds, edges=[list(numbers)], draw=None)
    after = run_part(part, student(source))["feedback"].partition("What your code did:\n")[2]
    return [row.strip() for row in takewhile(lambda row: row[:4].isspace(), after.splitlines())]


def effects(*args, **kwargs):
    return [row.rpartition("  # ")[2] for row in steps(*args, **kwargs)]


def test_each_line_is_listed_with_what_came_of_it():
    body = "kept = []\nfor n in numbers:\n    if n > 3:\n        kept.append(n)\nreturn sum(kept)"
    assert steps(function(body)) == [
        "line 3: for n in numbers:  # n = 3",
        "line 4: if n > 3:  # false, with n = 3",
        "line 3: for n in numbers:  # n = 4",
        "line 4: if n > 3:  # true, with n = 4",
        "line 5: kept.append(n)  # kept = [4]",
        "line 6: return sum(kept)  # returns 4",
    ]


def test_a_call_of_a_helper_is_listed_once_with_its_arguments():
    body = "from functools import cache\n@cache\ndef g(n):\n    return n\nreturn g(numbers[0])"
    assert effects(function(body)) == ["called with n = 3", "returns 3", "returns 3"]


def test_a_loop_that_makes_no_pass_says_so():
    body = "for n in numbers[2:]:\n    return n\nreturn 0"
    assert effects(function(body)) == ["no items, so the loop does nothing", "returns 0"]


def test_a_line_that_raises_is_listed_and_one_that_did_not_run_is_not():
    body = "a = numbers[0]\nif a > 5: a = len(numbers)\nb = a + 1\nreturn numbers[b]"
    assert effects(function(body)) == ["a = 3", "b = 4", "raises IndexError"]


def test_a_long_run_keeps_its_first_passes_and_its_end():
    body = "t = 1\nfor n in numbers:\n    t += n\nreturn t"
    rows = effects(function(body), range(100))
    assert rows[:2] == ["n = 0", "t = 1"]
    assert rows[-2:] == ["...", "returns 4951"]
    assert len(rows) <= MAX_ROWS


def test_a_long_recursion_keeps_every_pass_of_the_outer_call():
    body = (
        "t = len(numbers)\nfor i in range(len(numbers)):\n    rest = numbers[:i]\n"
        "    inner = f(rest)\n    t += inner\nreturn t"
    )
    rows = effects(function(body), range(4))
    assert [row for row in rows if row.startswith("i = ")] == ["i = 0", "i = 1", "i = 2", "i = 3"]
    assert rows[-1] == "returns 15"


def test_an_endless_loop_shows_its_first_passes():
    body = "i = 0\nwhile i < len(numbers):\n    i -= 1"
    assert effects(function(body))[1:4:2] == ["i = -1", "i = -2"]


def test_a_test_shows_the_items_that_it_compares():
    body = "i = 1\nif numbers[i] < numbers[0]:\n    return 1\nreturn 0"
    assert effects(function(body))[0] == "false, with numbers[i] = 4, numbers[0] = 3"


def test_the_calls_of_a_long_recursion_take_one_row_each():
    body = "if len(numbers) < 2:\n    return 1\nt = 1 + f(numbers[1:]) + f(numbers[2:])\nreturn t"
    source = function("for n in range(3):\n    m = n\n" + body)
    rows = steps(source, range(6))
    assert rows[-4:-2] == ["f([1, 2, 3, 4, 5])  # returns 15", "f([2, 3, 4, 5])  # returns 9"]


def test_the_variable_of_a_comprehension_is_not_taken_for_a_global_one():
    body = "if any(w > 3 for w in numbers):\n    return 1"
    assert effects("w = 'hello'\n" + function(body)) == ["true", "returns 1"]


def test_a_line_of_another_cell_names_its_function():
    part = part_with(adds, edges=[[3, 4]], draw=None)
    namespace = student("def g(n):\n    return n", function("return g(numbers[0])"))
    assert "    g, line 2: return n  # returns 3\n" in run_part(part, namespace)["feedback"]


def test_the_steps_are_those_of_the_call_that_failed():
    def twice(f, numbers):
        expect(f([0]), 0)
        expect(f(numbers), 7)

    assert effects(function("n = numbers[0]\nreturn n"), holds=twice) == ["n = 3", "returns 3"]


def test_a_cached_answer_is_run_afresh():
    source = "import functools\n@functools.cache\n" + function("n = numbers[0]\nreturn n")
    rows = effects(source, holds=lambda f, numbers: expect(f(tuple(numbers)), 7))
    assert rows == ["n = 3", "returns 3"]


def test_a_call_that_does_something_else_when_repeated_has_no_steps():
    assert steps("t = 0\n" + function("global t\nt += 100\nreturn t")) == []


def test_a_students_repr_is_never_run():
    source = "class Box:\n    def __repr__(self):\n        while True: pass\n"
    assert effects(source + function("boxes = [Box()]\nreturn 0")) == [
        "boxes = <list>",
        "returns 0",
    ]
