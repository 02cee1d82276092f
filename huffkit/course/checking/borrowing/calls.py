"""Notice forbidden code that runs while a check calls the answer."""

from collections.abc import Iterator
from contextlib import contextmanager
from types import CodeType, FrameType
from typing import Any

from huffkit.course.checking.assignment import Namespace
from huffkit.course.checking.borrowing.rules import Rules, code_of
from huffkit.course.checking.student_code import is_checker, is_library


class CallWatcher:
    """Is told by `StepLimit` of each function that starts.

    `borrowed` names the first forbidden function that the answer used, or is "". `student_code`
    holds each of the student's functions that ran, with its global variables.
    """

    def __init__(self, rules: Rules) -> None:
        self.rules = rules
        self.borrowed = ""
        self.student_code: dict[int, tuple[CodeType, Namespace]] = {}
        self._used_given_tool = False

    @property
    def code_run(self) -> list[CodeType]:
        """The code of each of the student's functions that ran."""
        return [code for code, _ in self.student_code.values()]

    @contextmanager
    def watching(self, function: Any, arguments: list[Any]) -> Iterator[None]:
        """Wrap one call of `function`, to catch two kinds of borrowing in which no code starts.

        The answer may itself be the library's function, and refuse the check's arguments. And a
        function under `functools.cache` may answer from its cache.
        """
        for argument in arguments:
            self.rules.give(argument)
        if self.rules.forbids(code_of(function)):
            self.borrowed = self.borrowed or function.__qualname__
        hits = {cached: cached.cache_info().hits for cached in self.rules.cached_functions}
        self._used_given_tool = False
        yield
        for cached, before in hits.items():
            if cached.cache_info().hits > before and not self._used_given_tool:
                self.borrowed = self.borrowed or cached.__qualname__

    def on_student_call(self, frame: FrameType) -> None:
        """Record that one of the student's functions ran."""
        self.student_code[id(frame.f_code)] = frame.f_code, frame.f_globals

    def on_library_call(self, frame: FrameType) -> None:
        """Record forbidden code as borrowed, unless a given tool called it."""
        if self.rules.gives(frame.f_code):
            self._used_given_tool = True
        elif self.rules.forbids(frame.f_code) and not self.borrowed:
            callers = list(_library_callers(frame))
            if not any(map(self.rules.gives, callers)):
                self.borrowed = callers[-1].co_qualname


def _library_callers(frame: FrameType | None) -> Iterator[CodeType]:
    """The code of this frame and of its callers, out to the one that the answer called."""
    while frame and is_library(frame.f_code.co_filename):
        if is_checker(frame):
            return  # this frame is the check's own, so the answer itself is library code
        yield frame.f_code
        frame = frame.f_back
