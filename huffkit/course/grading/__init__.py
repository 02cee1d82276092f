"""Grading: from what students hand in to their marks. docs/grading.md is the manual.

There are four stages. Each hands plain data to the next, and imports only from earlier ones.

    collect/    a download          -> a `Submission` for each student
    read/       a `Submission`      -> `Work`: the programs to mark, parsed and repaired
    run/        `Work`              -> a `Grade`, from a supervised process
    report/     the class's grades  -> the record of marks, and from it the sheets and pages

pipeline.py joins the middle two for one submission, and whole_class.py all four for a class.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from huffkit.course.grading.pipeline import Grade, Limits, grade_submission

__all__ = ["Grade", "Limits", "grade_submission"]


def __getattr__(name: str) -> Any:
    """Import the public names on first use, so that a worker process starts without them."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.pipeline"), name)
