"""One call of a student's code, and its outcome."""

import traceback
from dataclasses import dataclass, field
from typing import Any

from huffkit.course.checking.student_code import student_frames
from huffkit.course.values import clipped, shown


@dataclass(eq=False)
class Call:
    """A call and its outcome. The student's code got copies, so `args` are as they were."""

    function: Any
    name: str
    args: tuple[Any, ...]
    kwargs: dict[str, Any] = field(default_factory=dict)
    owner: Any = None  # the class or instance, if the function is a method
    result: Any = None
    error: BaseException | None = None
    refusal: BaseException | None = None  # what it raised, if the check wanted that
    printed: str = ""

    def __str__(self) -> str:
        named = [f"{name}={shown(value)}" for name, value in self.kwargs.items()]
        return f"{self.name}({', '.join([*map(shown, self.args), *named])})"

    @property
    def unwritten(self) -> bool:
        """Is the function still nbgrader's stub, or a mere `pass` as in CS 3430's handout?"""
        if isinstance(self.error, NotImplementedError):
            return len(student_frames(self.error)) == 1
        return self.error is None and _does_nothing(self.function)


def is_figure(argument: Any) -> bool:
    """Is this something to draw on? We ask by name, so that matplotlib need not be loaded."""
    return type(argument).__module__.startswith("matplotlib")


def error_text(error: BaseException) -> str:
    """An exception's type and message, on one line."""
    message = str(traceback.TracebackException.from_exception(error, limit=0))
    name = type(error).__name__
    return f"{name}: {clipped(message, 200)}" if message else name


def _does_nothing(function: Any) -> bool:
    """Is the function's body only `pass` or `...`, with or without a docstring?"""

    def plain() -> None:
        pass

    def documented() -> None:
        """A docstring changes the bytecode."""

    code = getattr(function, "__code__", None)
    bodies = (plain.__code__.co_code, documented.__code__.co_code)
    return code is not None and code.co_code in bodies and code.co_consts[-1] is None
