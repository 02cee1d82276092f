"""Decide whether an exception in a check is the check's own fault.

`len(f(x))` raises if the student's `f` returns None, and that is the student's fault. A misspelt
name or a division by zero beside the call is not. To tell them apart, we run the check once more,
and give it a placeholder for everything of the student's. If it raises the same exception without
having looked at a placeholder, then no answer could have passed.
"""

from collections.abc import Callable, Sequence
from typing import Any

from huffkit.course.checking.assignment import Check
from huffkit.course.checking.calls import Call, error_text, is_figure
from huffkit.course.checking.student_code import innermost_frame, is_library

MOST_USES = 10_000  # of placeholders; a loop that walks down a tree would otherwise never end


def is_fault_of(
    check: Check, error: BaseException, calls: Sequence[Call], rerun: Callable[[Any, Any], None]
) -> bool:
    """Is it certain that no answer is to blame for the exception which the check raised?

    `calls` are those of the answer so far, and `rerun(run, answer)` runs the check again.
    """
    if not (calls or isinstance(error, AttributeError)):  # the student's class may lack a method
        return True
    if type(error) is NameError or isinstance(error, ImportError):
        frame = innermost_frame(error)
        file = frame.f_code.co_filename if frame else ""
        return is_library(file) or file == check.holds.__code__.co_filename
    if isinstance(error, OSError) or any(map(_may_work_by_side_effect, calls)):
        return False
    run = _RunWithoutAnswer()
    try:
        rerun(run, run.runner)
    except Exception as again:
        return not run.has_looked and error_text(again) == error_text(error)
    return False


def _may_work_by_side_effect(call: Call) -> bool:
    """Could the check be reading what the call printed, drew or passed to a function?"""
    arguments = [*call.args, *call.kwargs.values()]
    if any(callable(each) or is_figure(each) for each in arguments):
        return True
    return call.result is None and not (call.error or call.refusal)


class _RunWithoutAnswer:
    """Takes the place of a `CaseRun`. It runs none of the student's code, and fails no verdict."""

    error = None

    def __init__(self) -> None:
        self.runner = _Placeholder(self)
        self.calls = [Call(None, "", ())]
        self.has_looked, self.uses = False, 0

    def make_call(self, call: Call) -> Any:
        return self.runner

    def fail(self, failure: object) -> None:
        """A look that ends in a verdict, as in `require(got == 3, ...)`, decides nothing else."""
        self.has_looked = False


class _Placeholder:
    """Its attributes and results are itself. Most other uses of it raise a TypeError."""

    def __init__(self, run: _RunWithoutAnswer) -> None:
        self._run = run

    def __getattr__(self, name: str) -> Any:
        self._run.uses += 1
        if self._run.uses > MOST_USES:
            raise TypeError("the placeholder is used up")
        return self

    def __call__(self, *args: Any, **kwargs: Any) -> Any:
        return self.result

    def _look(self, result: Any) -> Any:
        self._run.has_looked = True
        return result

    @property  # type: ignore[misc]
    def __class__(self) -> Any:  # `isinstance` reads this
        return self._look(_Placeholder)

    def __eq__(self, other: object) -> Any:
        return self._look(False)

    def __repr__(self) -> Any:
        return self._look("a placeholder")

    def __bool__(self) -> bool:
        raise TypeError("a placeholder is neither true nor false")
