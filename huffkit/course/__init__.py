"""Assignments, checks and grading. docs/adding-exercises.md shows these names at work."""

from huffkit.course.checking.assignment import Assignment, Hint, Part
from huffkit.course.checking.case_run import Answer
from huffkit.course.checking.catalogue import assignment_names, built_in, load_assignment
from huffkit.course.checking.examples import when_written
from huffkit.course.checking.feedback.paste import failing_input
from huffkit.course.checking.marking import Result, run_part
from huffkit.course.checking.saved_state import SavedState
from huffkit.course.checking.student_code import started_by
from huffkit.course.checking.verdicts import (
    by_hand,
    defined,
    disqualify,
    expect,
    expect_error,
    fail,
    report,
    require,
    require_type,
    shared,
)
from huffkit.course.in_notebook import check, in_parts
from huffkit.course.subject.nodes import tree_from_leaves
from huffkit.course.subject.pictures import (
    picture_game,
    picture_graph,
    picture_layout,
    picture_plan,
    picture_tree,
)

__all__ = [
    "Answer",
    "Assignment",
    "Hint",
    "Part",
    "Result",
    "SavedState",
    "assignment_names",
    "built_in",
    "by_hand",
    "check",
    "defined",
    "disqualify",
    "expect",
    "expect_error",
    "fail",
    "failing_input",
    "in_parts",
    "load_assignment",
    "picture_game",
    "picture_graph",
    "picture_layout",
    "picture_plan",
    "picture_tree",
    "report",
    "require",
    "require_type",
    "run_part",
    "shared",
    "started_by",
    "tree_from_leaves",
    "when_written",
]
