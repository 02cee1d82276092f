"""An assignment's checks as ordinary pytest tests: one for each part, with its points.

A whole test file, to put beside a student's module:

    from huffkit.course.testing import checks_of

    test_kraft = checks_of("kraft", "kraft.py")
"""

import sys
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import pytest

from huffkit.course import Assignment, Part, Result, load_assignment
from huffkit.course.checking.in_notebook import chosen_seed
from huffkit.course.grading import Grade, grade_submission
from huffkit.disk import FilePath
from huffkit.errors import HuffkitError


def checks_of(assignment: str, path: FilePath, seed: int | None = None) -> Callable[..., None]:
    """A test of a module, notebook, zip or folder, whose `path` starts from the test file's folder.

    It is marked just as `huffkit grade` would mark it. The seed is HUFFKIT_SEED, or else 0.
    """
    here = Path(sys._getframe(1).f_globals.get("__file__", "")).absolute().parent
    found = load_assignment(assignment)

    @cache
    def graded() -> Grade:
        try:
            return grade_submission(found, here / path, chosen_seed(seed))
        except HuffkitError as error:
            return Grade(str(path), found.points, reason=str(error))

    @pytest.mark.parametrize("part", found.parts, ids=part_id)
    def test(part: Part, request: pytest.FixtureRequest) -> None:
        if (grade := graded()).reason:
            pytest.fail(f"Not graded: {grade.reason}", pytrace=False)
        result = grade.parts[found.parts.index(part)]
        settle(request, found, result, grade.notes + grade.doubts)

    return test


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
            points = sum(result["points"] for result in results)
            most = sum(result["max_points"] for result in results)
            terminalreporter.line(f"{assignment}: {points:g} of {most:g} points")
