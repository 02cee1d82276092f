"""Run a failing case again, to learn why it fails.

`Replay` watches every line of that run. `leftover_hint` tries the case with one thing changed.
"""

import ast
import dis
import inspect
import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import suppress
from copy import copy
from types import CodeType, FrameType
from typing import Any

from huffkit.course.checking.assignment import Namespace
from huffkit.course.checking.borrowing.variables import globals_read
from huffkit.course.checking.case_run import AnswerRunner, CaseRun, Failure
from huffkit.course.checking.feedback.slips import FINDERS, compares_like_with_like
from huffkit.course.checking.feedback.source import Source, names_in, reason_for, source_of
from huffkit.course.checking.platform_limits import cpu_seconds, wall_seconds
from huffkit.course.checking.stand_ins import clear_caches
from huffkit.course.checking.step_limit import StepLimit
from huffkit.course.checking.student_code import is_library
from huffkit.course.values import clipped, safely_shown

# Feedback counts towards the grader's time limit, and a part that passes that limit earns nothing.
# So all the work here is bounded. A watched line takes about ten times as long as a plain one.
MAX_STEPS = 500_000  # a case that took more is not run again
FEW_STEPS = 5000  # the same, for a check that says that it is slow
MAX_EVENTS = 30_000  # in one call; the rest of it runs unwatched
SECONDS_FOR_LEFTOVERS = 1  # of CPU time, after which no further container is tried
WATCHED_EVENTS = 3000  # slips are looked for in these, and an endless loop is stopped soon after
WATCHED_DEPTH = 50  # of calls; in a browser, watching near the end of the stack crashes the kernel
STUCK_PASSES = 50  # a loop is stuck if its test has the same values on this many passes
GROWING_PASSES = 20


def can_run_again(failure: Failure) -> bool:
    """Is the case quick enough? An endless one is, because it is run again with few steps."""
    if not failure.run.check.shrink:
        return not failure.endless and failure.run.steps <= FEW_STEPS
    return failure.endless or failure.run.steps <= MAX_STEPS


def run_again(failure: Failure, new_limit: Callable[[int], StepLimit]) -> Failure | None:
    """Run the failure's case again. `new_limit` is called just before each call of the answer."""
    runner = copy(failure.run.runner)
    clear_caches(runner.namespace)  # or else a function under `@cache` would run none of its lines
    vars(runner).update(new_limit=new_limit, accepted_types=set())
    return CaseRun(failure.run.check, failure.run.case, runner).run()


class Replay:
    """One more run of a failing case, and what was seen in it.

    failure: the failure of this run, or None if it passed.
    slip: the hint for the first slip that was found, or "".
    stuck_loop: the hint for a `while` loop whose test stopped changing, or "".
    growing_loop: the hint for a `while` loop whose list only grows, or "".
    none_reason: why the latest function that gave None did so, or "" if that is not known.
    none_test: the test that led to that, or "".
    fell_off_the_end, ends_with_print: that function reached no `return`; its last line printed.
    """

    def __init__(self, failure: Failure) -> None:
        self.none_reason = self.none_test = ""
        self.fell_off_the_end = self.ends_with_print = False
        self._hints: dict[ast.AST, str] = {}
        self._cleared: set[ast.AST] = set()  # nodes that were right on at least one pass
        self._loop_states: defaultdict[ast.While, list[dict[str, object]]] = defaultdict(list)
        self._all_values: defaultdict[ast.While, list[dict[str, str]]] = defaultdict(list)
        self._events, self._called = 0, failure.call and failure.call.name
        run = failure.run
        steps = min(run.check.steps, 5 * WATCHED_EVENTS) if failure.endless else run.check.steps
        self.failure: Failure | None = failure
        if can_run_again(failure):
            self.failure = run_again(failure, lambda _: WatchedLimit(steps, run.runner, self.see))
        self.slip = next((h for node, h in self._hints.items() if node not in self._cleared), "")
        self.stuck_loop = next(self._stuck_loops(), "")
        self.growing_loop = next(self._growing_loops(), "")

    def see(self, frame: FrameType, event: str, result: Any) -> None:
        """Take note of one event in a student's frame."""
        self._events += 1
        if event == "line" and self._events < WATCHED_EVENTS:
            source = source_of(frame.f_code)
            for node in source.on_line[frame.f_lineno]:
                self._examine(node, frame, source)
        elif event == "return" and result is None and self._events < MAX_EVENTS:
            self._explain_none(frame)

    def _examine(self, node: ast.AST, frame: FrameType, source: Source) -> None:
        """Show one node of the line that is about to run to every finder."""
        if isinstance(node, ast.While):
            names = [name for name in names_in(node.test) if name in frame.f_locals]
            self._loop_states[node].append({n: _fingerprint(frame.f_locals[n]) for n in names})
            names = [name for name in names_in(node) if name in frame.f_locals]
            self._all_values[node].append({n: safely_shown(frame.f_locals[n]) for n in names})
        name = frame.f_code.co_name
        where = "" if name == self._called or name.startswith("<") else f" of `{name}`"
        for find in FINDERS:
            if hint := find(node, frame, source):
                self._hints.setdefault(node, f"on line {frame.f_lineno}{where}, {hint}")
        if isinstance(node, ast.Compare) and compares_like_with_like(node, frame):
            self._cleared.add(node)

    def _explain_none(self, frame: FrameType) -> None:
        """Record why this function is returning None."""
        source, name = source_of(frame.f_code), frame.f_code.co_name
        statement = source.statement_at(frame.f_lineno)
        if statement is None or name.startswith("<"):
            return
        line, test = f"line {statement.lineno} of `{name}`", ""
        match statement:
            case ast.Return(value=None | ast.Constant(value=None)):
                reason, test = f"{line} returns None", reason_for(source, statement)
            case ast.Return(value=ast.Call()) if self.none_reason:
                return  # it passes on the None of a function that it called
            case ast.Return(value=ast.expr() as value):
                reason = f"{line} returns {source.quoted(value)}, which is None"
            case ast.Expr(ast.Call(ast.Name(called) | ast.Attribute(_, called))) if called == name:
                reason = f"{line} makes a recursive call with no `return` before it"
            case _:
                reason = f"`{name}` ends without `return`"
                if isinstance(statement, ast.If):
                    test = f"{source.quoted(statement.test)} on line {statement.lineno} was false"
        self.none_reason, self.none_test = reason, test
        self.fell_off_the_end = not isinstance(statement, ast.Return)
        self.ends_with_print = ast.unparse(statement).startswith("print(")

    def _stuck_loops(self) -> Iterator[str]:
        """A hint for each `while` loop whose test had the same values on its last passes."""
        for loop, states in self._loop_states.items():
            values = self._all_values[loop]
            if _stay_the_same(values, 4) and not re.search(r"<\w+>|\.\.\.", str(values[-1])):
                same = [f"`{name} = {clipped(values[-1][name], 40)}`" for name in values[0]]
            elif _stay_the_same(states, STUCK_PASSES):
                same = [f"`{name}`" for name in states[-1]]
            else:
                continue
            yield (
                f"the `while` loop on line {loop.lineno} never ends, because it makes no progress "
                f"with {' and '.join(same)}. What should the loop change?"
            )

    def _growing_loops(self) -> Iterator[str]:
        """A hint for each `while` loop that tests a collection which grew on its last passes."""
        for loop, states in self._loop_states.items():
            last = states[-GROWING_PASSES:]
            for name in last[0] if len(last) == GROWING_PASSES else ():
                sizes = [size for state in last if isinstance(size := state.get(name), int)]
                if len(sizes) == len(last) and sizes == sorted(set(sizes)):
                    yield (
                        f"the `while` loop on line {loop.lineno} does not end, and `{name}` gets "
                        "longer each time. Should the body of the loop remove something from it?"
                    )


class WatchedLimit(StepLimit):
    """A step limit that also shows the first MAX_EVENTS in the student's frames to `see`."""

    def __init__(
        self, steps: int, runner: AnswerRunner, see: Callable[[FrameType, str, Any], None]
    ) -> None:
        super().__init__(steps, runner.watcher)
        self.see, self.events = see, 0

    def on_line(self, frame: FrameType, event: str, arg: Any) -> Any:
        if not self.stopped and self.events < MAX_EVENTS and self.depth <= WATCHED_DEPTH:
            self.events += 1
            cpu_start, wall_start = cpu_seconds(), wall_seconds()
            with suppress(Exception):  # an exception here would be raised in the student's code
                self.see(frame, event, arg)
            # The time that we spend watching is not the student's, and must not stop the call.
            cpu, wall = self.resources.clocks
            cpu, wall = cpu + cpu_seconds() - cpu_start, wall + wall_seconds() - wall_start
            self.resources.clocks = cpu, wall
        return super().on_line(frame, event, arg)


def _stay_the_same(states: list[dict[str, Any]], count: int) -> bool:
    """Are the last `count` states equal, and not empty?"""
    return len(states) >= count and bool(states[0]) and states[-count:] == states[-1:] * count


def _fingerprint(value: Any) -> int | str:
    """What a loop's test usually sees: a collection's length, a plain value, or an identity."""
    if type(value) in (list, dict, set, tuple):
        return len(value)
    return repr(value) if type(value) in (int, float, str, bool) else str(id(value))


def leftover_hint(failure: Failure) -> str:
    """The hint for a default argument or a global variable that keeps values between calls.

    We empty each such list, dict or set before every call. If the case then passes, that was it.
    """
    run, deadline = failure.run, cpu_seconds() + SECONDS_FOR_LEFTOVERS
    for description, container in _kept_containers(run.runner) if can_run_again(failure) else ():
        if cpu_seconds() > deadline:
            break
        contents = copy(container)

        def new_limit(steps: int, container: Any = container) -> StepLimit:
            container.clear()
            return run.runner.new_limit(min(steps, MAX_STEPS))

        try:
            passes, was_filled = run_again(failure, new_limit) is None, bool(container)
        finally:  # the container is the student's, so refill it even if the kernel is interrupted
            container.clear()
            (container.extend if isinstance(container, list) else container.update)(contents)
        if passes and was_filled:  # a constant table is never filled, and passes only by luck
            return (
                f"{description} is made only once, so it still holds values from earlier calls. "
                f"Make a new one inside `{run.calls[-1].name}`, so that each call has its own."
            )
    return ""


def may_keep_values(runner: AnswerRunner) -> bool:
    """Does the student's code assign to a global variable, or use a container that outlives it?"""
    codes = [code for code, _ in runner.watcher.student_code.values()]
    operations = {each.opname for code in codes for each in dis.get_instructions(code)}
    return "STORE_GLOBAL" in operations or any(_kept_containers(runner))


def _kept_containers(runner: AnswerRunner) -> Iterator[tuple[str, Any]]:
    """Each list, dict or set that is not empty, and outlives a call of the student's functions."""
    found: dict[int, tuple[str, Any]] = {}
    for code, module in list(runner.watcher.student_code.values()):
        kept = {f"the global variable `{name}`": module.get(name) for name in globals_read(code)}
        for name, value in _defaults(code, module).items():
            kept[f"the default value of `{name}` in `{code.co_name}`"] = value
        found |= {id(value): (text, value) for text, value in sorted(kept.items())}
    for text, value in found.values():
        if isinstance(value, list | dict | set) and value:
            yield text, value


def _defaults(code: CodeType, module: Namespace) -> dict[str, Any]:
    """The default arguments of a function or method that the module defines at its top level."""
    first, _, method = code.co_qualname.partition(".")
    function = getattr(module.get(first), method, None) if method else module.get(first)
    if not inspect.isfunction(function) or is_library(function.__code__.co_filename):
        return {}
    return {name: each.default for name, each in inspect.signature(function).parameters.items()}
