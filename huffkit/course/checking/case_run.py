"""Run one check on one case, and record every call that it makes of the student's code."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from contextvars import ContextVar
from copy import deepcopy
from dataclasses import dataclass, field
from itertools import islice
from typing import Any, NoReturn

from huffkit.course.checking.assignment import AnyHint, Case, Check, Namespace, Part
from huffkit.course.checking.blame import is_fault_of
from huffkit.course.checking.borrowing.calls import CallWatcher
from huffkit.course.checking.borrowing.rules import Rules
from huffkit.course.checking.calls import Call, error_text, is_figure
from huffkit.course.checking.isolation import Output
from huffkit.course.checking.step_limit import AnswerStopped, StepLimit
from huffkit.course.content import place_in_content
from huffkit.course.values import shown
from huffkit.errors import HuffkitError

current_run: ContextVar[CaseRun] = ContextVar("case_run")
NO_VALUE: Any = object()  # what a call that raised gives the check; its next `expect` fails


class Answer:
    """A student's function, class or instance. Use it as you would use the thing itself.

    Every call gets copies of its arguments, is watched, and is remembered for the feedback.
    """

    def __init__(self, thing: Any, name: str = "") -> None:
        self._thing, self._name = thing, name or getattr(thing, "__name__", "it")
        self._owner = None

    def __call__(self, *args: Any, **kwargs: Any) -> Any:
        call = Call(self._thing, self._name, tuple(map(unwrapped, args)), kwargs, self._owner)
        return current_run.get().make_call(call)

    def __getattr__(self, name: str) -> Any:
        value = getattr(self._thing, name)
        if not callable(value):
            return value
        method = Answer(value, name)
        method._owner = self._thing
        return method


def unwrapped(value: Any) -> Any:
    """The student's own object, if this is an `Answer` round one."""
    return value._thing if isinstance(value, Answer) else value


@dataclass(eq=False)
class Failure(BaseException):
    """The facts of a failed case. It is not an `Exception`, so no check catches it by mistake.

    The check gives the first group of fields, and `CaseRun.fail` fills in the second.
    """

    expected: str = ""
    found: str = ""  # what is wrong with the result, if it takes more than the result to show it
    hint: AnyHint = ""  # a hint for this one failure, in place of the check's
    at: Sequence[Any] = ()  # the nodes to mark in the picture
    got: Any = NO_VALUE  # with `wanted`, the two values that `expect` compared
    wanted: Any = NO_VALUE
    wanted_error: type[Exception] | None = None
    exact: bool = False  # `expected` is the whole result, and not some property of it
    wrong_type: bool = False  # the result's type alone may be what is wrong
    check_error: BaseException | None = None  # what the check itself raised on using the result
    sentence: str = ""  # the check's own account, in place of a description of the call

    run: CaseRun = field(init=False)
    call: Call | None = field(init=False, default=None)  # the call that feedback describes
    result_text: str = field(init=False, default="")  # made at once, as the result may change

    @property
    def endless(self) -> bool:
        """Did we have to stop the call?"""
        return isinstance(self.run.error, AnswerStopped)


class AnswerRunner:
    """Runs the student's answer to one part, and keeps what all the part's cases share."""

    def __init__(
        self, part: Part, namespace: Namespace, output: Output, has_looped: bool = False
    ) -> None:
        self.namespace, self.output = namespace, output
        self.watcher = CallWatcher(Rules(part))
        self.name, _, self.method = part.answer.partition(".")
        self.answer = namespace[self.name]
        self.steps, self.has_looped = 0, has_looped  # both are over all the calls so far
        self.accepted_types: set[type] = set()  # the types of the results in cases that passed
        self.shared: dict[str, Any] = {}  # see `verdicts.shared`
        self.reports: list[str] = []  # see `verdicts.report`
        self.disqualified: Failure | None = None  # see `verdicts.disqualify`

    def new_limit(self, steps: int) -> StepLimit:
        """The limit for one call. It is a fifth after an endless loop, so feedback comes soon."""
        return StepLimit(steps // 5 if self.has_looped else steps, self.watcher)

    def result_or_none(self, action: Callable[[], Any], steps: int) -> Any:
        """The result of `action`, or None if it raises an exception or takes more steps."""
        return self.run_under(self.new_limit(steps), action)[0]

    def run_under(self, limit: StepLimit, action: Callable[[], Any]) -> tuple[Any, Any]:
        """Run `action` under this limit, and return (result, None) or (None, error)."""
        try:
            with limit:
                return action(), limit.stopped
        except KeyboardInterrupt:
            raise
        except BaseException as error:
            return None, limit.stopped or error
        finally:
            self.steps += limit.steps
            self.has_looped |= limit.stopped is not None


class CaseRun:
    """One check running on one case. `calls` lists the calls of the answer so far.

    Only the last call can have an error, because the case fails before another is made.
    `new_limit` makes the step limit of each call, in place of the runner's.
    """

    def __init__(
        self,
        check: Check,
        case: Case,
        runner: AnswerRunner,
        new_limit: Callable[[int], StepLimit] | None = None,
    ) -> None:
        self.check, self.case, self.runner = check, case, runner
        self._new_limit = new_limit or runner.new_limit
        self.calls: list[Call] = []
        self.steps = 0  # of all those calls
        self.by_hand: Callable[[], Iterable[str]] | None = None  # see `verdicts.by_hand`
        self.picture: Callable[[Sequence[Any]], list[Any]] | None = None  # of the latest result

    @property
    def error(self) -> BaseException | None:
        """What the latest call raised, if anything."""
        return self.calls[-1].error if self.calls else None

    def run(self) -> Failure | None:
        """Run the check, and return its failure, or None if it passes."""
        try:
            self._run_check()
        except Failure as failure:
            return failure
        self.runner.accepted_types |= {type(call.result) for call in self.calls if not call.refusal}
        return None

    def _run_check(self) -> None:
        """Call the check, and turn what it raises into a `Failure`, or blame the check."""
        try:
            self._call_check(self, Answer(self.runner.answer, self.runner.name))
        except AssertionError as error:
            self.fail(Failure(str(error) or f"it to pass the check {self.check.name}"))
        except (Exception, SystemExit, AnswerStopped) as error:
            if is_fault_of(self.check, error, self.calls, self._call_check):
                where = f" ({place})" if (place := place_in_content(error)) else ""
                fault = f"the check {self.check.name} is at fault: {error_text(error)}{where}"
                raise HuffkitError(fault) from error
            # Most likely the result has the wrong form, and the check tried to use it.
            found = f"the check could not go on ({error_text(error)})"
            self.fail(Failure(found=found, check_error=error))
        if self.error:
            self.fail(Failure())

    def _call_check(self, run: CaseRun, answer: Answer) -> None:
        """Call the check's function on this case. Its calls and verdicts go to `run`."""
        token = current_run.set(run)
        try:
            self.check.holds(answer, **deepcopy(self.case))
        finally:
            current_run.reset(token)

    def make_call(self, call: Call) -> Any:
        """Call the student's code on copies of the arguments, and record the outcome."""
        if self.error:
            self.fail(Failure())
        self.calls.append(call)
        self.picture = None
        args, kwargs = copied(call.args, call.kwargs)
        self.runner.output.take()  # drop what the check itself has printed
        steps_before = self.runner.steps
        with self.runner.watcher.watching(call.function, [*args, *kwargs.values()]):
            call.result, call.error = self.runner.run_under(
                self._new_limit(self.check.steps),
                lambda: _exhausted(call.function(*args, **kwargs)),
            )
        self.steps += self.runner.steps - steps_before
        call.printed = self.runner.output.take()
        if call.error:
            return NO_VALUE
        is_instance = self.runner.answer in type(call.result).__mro__
        return Answer(call.result) if is_instance else call.result

    def fail(self, failure: Failure) -> NoReturn:
        """Complete the failure, and raise it."""
        failure.run = self
        if self.calls:
            failure.call = call = self._call_to_report()
            # Showing the result may run the student's `__repr__`, so it is limited too.
            text = self.runner.result_or_none(lambda: shown(call.result), self.check.steps)
            failure.result_text = text or "a result that cannot be shown"
        raise failure

    def _call_to_report(self) -> Call:
        """The call that went wrong, or else the latest of the method that this part is about."""
        own = [call for call in self.calls if call.name == self.runner.method]
        return own[-1] if own and not self.error else self.calls[-1]


def copied(args: tuple[Any, ...], kwargs: dict[str, Any]) -> tuple[list[Any], dict[str, Any]]:
    """Deep copies of the arguments, except figures to draw on and what cannot be copied."""
    memo: dict[int, Any] = {}

    def copy(value: Any) -> Any:
        if not is_figure(value):
            with suppress(Exception):
                return deepcopy(value, memo)
        return value

    return [copy(arg) for arg in args], {name: copy(arg) for name, arg in kwargs.items()}


def _exhausted(result: Any) -> Any:
    """Turn a generator into a list, so that its code runs now, under the step limit."""
    lazy = isinstance(result, Iterator) and type(result).__module__ in ("builtins", "itertools")
    return list(islice(result, 1_000_000)) if lazy else result
