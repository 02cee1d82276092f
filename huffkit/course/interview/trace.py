"""Watch one call of a student's function, and list each statement as it begins."""

import ast
from collections.abc import Callable
from contextlib import suppress
from copy import deepcopy
from types import CodeType, FrameType
from typing import Any, NamedTuple

from huffkit.course.checking.calls import Call
from huffkit.course.checking.case_run import AnswerRunner
from huffkit.course.checking.feedback.rerun import WatchedLimit
from huffkit.course.checking.feedback.source import source_of
from huffkit.course.checking.stand_ins import clear_caches
from huffkit.course.interview.notation import Picture, Unsuitable, written
from huffkit.course.subject.nodes import is_node_method

Place = tuple[str, int]  # a file or a cell, and a line in it


class Step(NamedTuple):
    """A statement that is about to run, and the variables that can be asked about just then."""

    place: Place
    variables: dict[str, str]


class Trace:
    """What one run of a call did. It runs on copies, so it can be made again from the same start.

    inputs: the function's parameters as it began, `self` among them, and the trees in those.
    codes: the student's functions that ran, the first one first.
    """

    def __init__(
        self,
        call: Call,
        runner: AnswerRunner,
        most_steps: int,
        can_ask: Callable[[Any], bool] = lambda value: True,
    ) -> None:
        self.steps: list[Step] = []
        self.statements: dict[Place, ast.stmt] = {}
        self.codes: list[CodeType] = []
        self.inputs: dict[str, str] | None = None
        self.pictures: list[Picture] = []
        self._running: dict[FrameType, ast.stmt | None] = {}
        self._can_ask = can_ask
        self._problem: Exception | None = None
        function, args, kwargs = deepcopy((call.function, call.args, call.kwargs))
        clear_caches(runner.namespace)
        limit = WatchedLimit(most_steps, None, [self._see])
        self.result, error = runner.run_under(limit, lambda: function(*args, **kwargs))
        if limit.stopped:
            raise Unsuitable("takes too many steps")
        if error or self._problem or self.inputs is None:
            cause = error or self._problem
            raise cause if isinstance(cause, Unsuitable) else Unsuitable("could not be traced")

    def _see(self, frame: FrameType, event: str, arg: Any) -> None:
        try:
            if event == "line" and not is_node_method(frame):
                self._on_line(frame)
        except Exception as error:  # a trace function must not raise, and no step may be missed
            self._problem = self._problem or error

    def _on_line(self, frame: FrameType) -> None:
        code = frame.f_code
        if code not in self.codes:
            self.codes.append(code)
        if self.inputs is None:
            names = [name for name in frame.f_locals if name not in ("__class__", "cls")]
            self.inputs = {name: written(frame.f_locals[name], self.pictures) for name in names}
        if code.co_name.startswith("<"):  # a lambda or a comprehension is part of its statement
            return
        statement = source_of(code).statement_at(frame.f_lineno)
        if statement and statement is not self._running.get(frame):
            self.statements[place := (code.co_filename, statement.lineno)] = statement
            self.steps.append(Step(place, self._variables(frame)))
        self._running[frame] = statement

    def _variables(self, frame: FrameType) -> dict[str, str]:
        variables = {}
        for name, value in frame.f_locals.items():
            with suppress(Unsuitable):
                if self._can_ask(value) and "<" not in (text := written(value)):
                    variables[name] = text
        return variables
