"""A fault in a check is never the student's, and a result that it cannot use still is."""

import io
import math
from contextlib import redirect_stdout

import pytest
from tiny_course import part_with, student

from huffkit import HuffkitError
from huffkit.course import Answer, defined, expect, expect_error, require, require_type, run_part

RIGHT = "def f(numbers): return sum(numbers)"


def after_other_verdicts(f, numbers):
    total = f(numbers)
    require_type(isinstance(total, int), "an int")
    require(total == sum(numbers), "the sum")
    expect(f([]), 0)
    expect_error(f(None))
    expect(Answer(defined("f"))(numbers), {}["total"])


def misspelt_after_using_the_result(f, numbers):
    if f(numbers) + 1:
        expect(f(numbers), total)  # noqa: F821


def missing_package(f, numbers):
    int(f(numbers))
    import no_such_package  # noqa: F401


@pytest.mark.parametrize(
    ("holds", "error"),
    [
        (lambda f, numbers: expect(f(numbers), summ(numbers)), "NameError"),  # noqa: F821
        (lambda f, numbers: expect(f(numbers), sum(numbers) / 0), "ZeroDivisionError"),
        (lambda f, numbers: expect(f(numbers), math.sum(numbers)), "AttributeError"),
        (lambda f, numbers: expect(math.sum(numbers), f(numbers)), "AttributeError"),
        (lambda f, numbers: expect(f(numbers), sum(numbers, "")), "TypeError"),
        (lambda f, numbers: expect(f(numbers)), "TypeError"),
        (lambda f, numbers: expect(f(numbers), numbers[99]), "IndexError"),
        (after_other_verdicts, "KeyError"),
        (misspelt_after_using_the_result, "NameError"),
        (missing_package, "ModuleNotFoundError"),
    ],
)
def test_a_fault_after_the_first_call_names_the_check(holds, error):
    with pytest.raises(HuffkitError, match=f"the check {holds.__name__} is at fault: {error}"):
        run_part(part_with(holds), student(RIGHT))


def raises_as_its_verdict(f, numbers):
    if not isinstance(f(numbers), list):
        raise TypeError("it must be a list")


def raises_if_unequal(f, numbers):
    if f(numbers) != sum(numbers):
        raise ValueError("wrong")


def reads_what_is_printed(f, numbers):
    with redirect_stdout(printed := io.StringIO()):
        f(numbers)
    expect(printed.getvalue().split()[0], str(numbers[0]))


def counts_calls(f, numbers):
    seen = []
    f(seen.append)
    expect(seen[0], 1)


def walks_down(f, numbers):
    node = f(numbers)
    while node is not None:
        node = node.left


@pytest.mark.parametrize(
    ("holds", "body"),
    [
        (lambda f, numbers: expect(len(f(numbers)), 1), "return 7"),
        (lambda f, numbers: expect(1 / len(f(numbers)), 1), "return []"),
        (lambda f, numbers: expect(max(f(numbers)), 1), "return []"),
        (lambda f, numbers: expect({1: 2}[f(numbers)], 2), "return 7"),
        (lambda f, numbers: expect([1].index(f(numbers)), 0), "return 7"),
        (lambda f, numbers: expect(str(f(numbers))[50], "0"), "return 7"),
        (lambda f, numbers: f(numbers).total(), "return 7"),
        (lambda f, numbers: f(numbers)(), "return lambda: misspelt"),
        (lambda f, numbers: defined("g").upper(), "return 7"),
        (lambda f, numbers: f.method(numbers), "return 7"),
        (raises_as_its_verdict, "return 7"),
        (raises_if_unequal, "return -1"),
        (reads_what_is_printed, "x = 1"),
        (counts_calls, "return 7"),
        (walks_down, "return 7"),
    ],
)
def test_a_result_that_the_check_cannot_use_is_the_students_fault(holds, body):
    result = run_part(part_with(holds), student(f"def f(numbers): {body}"))
    assert (result["status"], result["points"]) == ("failed", 0)


def test_a_fault_that_only_shrinking_meets_changes_no_mark():
    def holds(f, numbers):
        expect(f(numbers), sum(numbers) + 0 / sum(numbers))

    part = part_with(holds, draw=lambda rng: [rng.randint(0, 10**6)])
    assert run_part(part, student("def f(numbers): return -1"))["status"] == "failed"
