"""Assignments, checks and grading. docs/adding-exercises.md shows these names at work."""

from huffkit.course.checking.assignment import Assignment, Part
from huffkit.course.checking.case_run import Answer
from huffkit.course.checking.catalogue import assignment_names, built_in, load_assignment
from huffkit.course.checking.examples import when_written
from huffkit.course.checking.feedback.paste import failing_input, tree_from_leaves
from huffkit.course.checking.feedback.pictures import (
    picture_game,
    picture_graph,
    picture_layout,
    picture_plan,
    picture_tree,
)
from huffkit.course.checking.in_notebook import check, in_parts
from huffkit.course.checking.marking import Result, run_part
from huffkit.course.checking.verdicts import (
    by_hand,
    defined,
    expect,
    expect_error,
    require,
    require_type,
)

__all__ = [
    "Answer",
    "Assignment",
    "Part",
    "Result",
    "assignment_names",
    "built_in",
    "by_hand",
    "check",
    "defined",
    "expect",
    "expect_error",
    "failing_input",
    "in_parts",
    "load_assignment",
    "picture_game",
    "picture_graph",
    "picture_layout",
    "picture_plan",
    "picture_tree",
    "require",
    "require_type",
    "run_part",
    "tree_from_leaves",
    "when_written",
]
