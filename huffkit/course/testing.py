"""An assignment's checks as tests for pytest and unittest: one for each part, with its points.

A whole test file, to put beside a student's module:

    from huffkit.course.testing import checks_of

    test_kraft = checks_of("kraft", "kraft.py")
"""

import ast
import atexit
import sys
import unittest
from collections.abc import Callable, Iterable
from functools import cache
from pathlib import Path
from types import FrameType
from typing import Any

import pytest

from huffkit.course import Assignment, Part, Result, load_assignment
from huffkit.course.grading import Grade, grade_submission
from huffkit.course.in_notebook import chosen_seed
from huffkit.disk import FilePath
from huffkit.errors import HuffkitError
from huffkit.text import read_text

__unittest = True  # unittest then leaves the lines of this file out of a failure's traceback


def checks_of(assignment: str, path: FilePath, seed: int | None = None) -> Callable[..., None]:
    """A test of a module, notebook, zip or folder, whose `path` starts from the test file's folder.

    It is marked just as `huffkit grade` would mark it. The seed is HUFFKIT_SEED, or else 0.
    The result is the test for pytest. The same tests are added to the file for unittest, and a
    script that ends with this call runs them.
    """
    caller = sys._getframe(1)
    here = Path(caller.f_globals.get("__file__", "")).absolute().parent
    found = load_assignment(assignment)

    @cache
    def graded() -> Grade:
        try:
            return grade_submission(found, here / path, chosen_seed(seed))
        except HuffkitError as error:
            return Grade(str(path), found.points, reason=str(error))

    def result_of(part: Part, fail: Callable[[str], object]) -> tuple[Result, list[str]]:
        if (grade := graded()).reason:
            fail(f"Not graded: {grade.reason}")
        return grade.parts[found.parts.index(part)], grade.notes + grade.doubts

    @pytest.mark.parametrize("part", found.parts, ids=part_id)
    def test(part: Part, request: pytest.FixtureRequest) -> None:
        settle(request, found, *result_of(part, lambda why: pytest.fail(why, pytrace=False)))

    _add_test_case(caller.f_globals, found, result_of)
    if _ends_a_script(caller):
        unittest.main()
    return test


def _add_test_case(
    module: dict[str, Any], assignment: Assignment, result_of: Callable[..., Any]
) -> None:
    """Put a `TestCase` with a test for each part among a module's variables."""
    results: list[Result] = []

    def test_of(part: Part) -> Callable[[unittest.TestCase], None]:
        def test(self: unittest.TestCase) -> None:
            result, notes = result_of(part, self.fail)
            results.append(result)
            if result["status"] != "passed":
                self.fail("\n".join([result["feedback"], *notes]))

        return test

    @atexit.register  # unittest has no other way to print below the failures
    def print_points() -> None:
        if results:
            by_part = [_total(result["part"], [result]) for result in results]
            print("", *by_part, "", _total(assignment.name, results), sep="\n")

    name = f"checks_of_{assignment.name}"
    while name in module:  # the file tests several submissions
        name += "_"
    numbered = enumerate(assignment.parts, start=1)  # unittest runs its tests in order of name
    tests = {f"test_{number:02}_{part.name}": test_of(part) for number, part in numbered}
    not_for_pytest = {"__test__": False, "__module__": module.get("__name__")}
    module[name] = type(name, (unittest.TestCase,), tests | not_for_pytest)


def _ends_a_script(frame: FrameType) -> bool:
    """Whether this is the last statement of a file that was run as `python FILE`."""
    file = frame.f_globals.get("__file__")
    if frame.f_globals.get("__name__") != "__main__" or frame.f_code.co_filename != file:
        return False
    last = ast.parse(read_text(file)).body[-1]
    return isinstance(last, ast.Assign) and frame.f_lineno >= last.lineno


def _total(name: str, results: Iterable[Result]) -> str:
    points, most = map(sum, zip(*((r["points"], r["max_points"]) for r in results), strict=True))
    return f"{name}: {points:g} of {most:g} points"


def part_id(part: Part) -> str:
    return f"{part.name}-{part.points:g}-points"


def settle(
    request: pytest.FixtureRequest, assignment: Assignment, result: Result, notes: list[str]
) -> None:
    """Record a part's points, for the summary and for --junitxml. Fail unless it has them all."""
    request.node.user_properties += [(name, result[name]) for name in ("points", "max_points")]
    plugins = request.config.pluginmanager
    if not plugins.has_plugin(PointsSummary.NAME):
        plugins.register(PointsSummary(), PointsSummary.NAME)
    summary: Any = plugins.get_plugin(PointsSummary.NAME)
    summary.results.setdefault((assignment.name, request.node.originalname), []).append(result)
    if result["status"] != "passed":
        pytest.fail("\n".join([result["feedback"], *notes]), pytrace=False)


class PointsSummary:
    """A pytest plugin that prints the points of the parts that were run."""

    NAME = "huffkit-points"

    def __init__(self) -> None:
        self.results: dict[tuple[str, str], list[Result]] = {}

    def pytest_terminal_summary(self, terminalreporter: Any) -> None:
        terminalreporter.section("points")
        for (assignment, _), results in self.results.items():
            terminalreporter.line(_total(assignment, results))
