"""One call of a student's code, and its outcome."""

import dis
import traceback
from dataclasses import dataclass, field
from types import CodeType
from typing import Any

from huffkit.course.checking.student_code import student_frames
from huffkit.course.values import clipped, shown

# Names of Python's instructions
PADDING = ("RESUME", "NOP")
RETURN_NONE = ("LOAD_CONST", "RETURN_VALUE", "RETURN_CONST")
WAYS_OUT = ("RETURN_VALUE", "RETURN_CONST", "YIELD_VALUE")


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
        """Did the call go no further than a function that is still blank?"""
        if isinstance(self.error, NotImplementedError):
            frames = student_frames(self.error)
            return len(frames) == 1 and is_blank(frames[0].tb_frame.f_code)
        code = getattr(self.function, "__code__", None)
        return self.error is None and code is not None and is_blank(code)


def is_figure(argument: Any) -> bool:
    """Is this something to draw on? We ask by name, so that matplotlib need not be loaded."""
    return type(argument).__module__.startswith("matplotlib")


def error_text(error: BaseException) -> str:
    """An exception's type and message, on one line."""
    message = str(traceback.TracebackException.from_exception(error, limit=0))
    name = type(error).__name__
    return f"{name}: {clipped(message, 200)}" if message else name


def is_blank(code: CodeType) -> bool:
    """Is a function still to be written? `check`, the grader and `progress` all ask here.

    It is if it cannot get past nbgrader's `raise NotImplementedError()`, or if it does nothing, as
    with the `pass` in CS 3430's handout. Python compiles no code that cannot be reached.
    """
    instructions = (each for each in dis.get_instructions(code) if each.opname not in PADDING)
    if "NotImplementedError" in code.co_names:
        return not any(each.opname in WAYS_OUT for each in instructions)
    return all(each.opname in RETURN_NONE and each.argval is None for each in instructions)
