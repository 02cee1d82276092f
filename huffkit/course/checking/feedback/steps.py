"""List what the student's code did on the failing call, line by line.

A check's hint can only say what the code should do. Beside this list, a student can find the first
line that did something else. Each row is a line of code, and what came of it:

    line 3: for weight in weights:  # weight = 2
    line 4: if weight > 2:  # false
"""

import ast
import inspect
from collections import Counter
from types import FrameType
from typing import Any, NamedTuple

from huffkit.course.checking.case_run import Failure
from huffkit.course.checking.feedback.replay import (
    WATCHED_EVENTS,
    WatchedLimit,
    can_run_again,
    run_again,
)
from huffkit.course.checking.feedback.slips import UNKNOWN, value_at
from huffkit.course.checking.feedback.source import Source, source_of
from huffkit.course.values import COLLECTIONS, clipped, safely_shown

MAX_ROWS = 20
MAX_PASSES = 6  # a line that runs more often is listed only this many times


Row = tuple[str, str]  # a line of code, and what came of it
GAP: Row = ("...", "")


class Step(NamedTuple):
    """One row. `turn` is 1 the first time that its line is listed, then 2, and so on."""

    in_helper: bool  # it is in a further call, of a helper or of the same function
    turn: int
    row: Row


def step_rows(failure: Failure) -> list[Row]:
    """Run the failing case again, and list the steps of the call that the feedback describes.

    The list is empty if it would say nothing new, or if the call did something else this time.
    """
    run, logs = failure.run, []
    if not can_run_again(failure):
        return []

    def new_limit(steps: int) -> WatchedLimit:
        logs.append(StepLog())
        allowed = min(steps, WATCHED_EVENTS) if failure.endless else steps
        return WatchedLimit(allowed, run.runner, logs[-1].see)

    if cache_clear := getattr(failure.call and failure.call.function, "cache_clear", None):
        cache_clear()  # or else a function under `@cache` would run none of its lines
    again = run_again(failure, new_limit)
    if again is None or again.call is None or _outcome(again) != _outcome(failure):
        return []
    rows = _shortened(logs[again.run.calls.index(again.call)].steps)
    return rows if len(rows) > 1 else []


def _outcome(failure: Failure) -> tuple[int, str, type]:
    return len(failure.run.calls), failure.result_text, type(failure.run.error)


class StepLog:
    """The steps of one call. A statement is listed once it has run, so that its effect is known."""

    def __init__(self) -> None:
        self.steps: list[Step] = []
        self._running: dict[FrameType, ast.stmt | None] = {}  # the statement that each frame is in
        self._turns: Counter[tuple[ast.AST, bool]] = Counter()
        self._open_loops: set[tuple[FrameType, ast.For]] = set()  # those that have made a pass

    def see(self, frame: FrameType, event: str, result: Any) -> None:
        """Take note of one event in a student's frame."""
        code = frame.f_code
        if code.co_name.startswith("<") or code.co_flags & inspect.CO_GENERATOR:
            return
        if len(self.steps) > WATCHED_EVENTS or event == "opcode":
            return
        source, before = source_of(code), self._running.get(frame)
        now = source.statement_at(frame.f_lineno) if event == "line" else None
        if now and self._running and frame not in self._running:  # a call of another function
            function = source.enclosing(source.parent[now], ast.FunctionDef)
            if function and function.name == code.co_name:
                self._add(function, frame, source, None, None)
        if (
            before
            and before is not now
            and event != "exception"
            and not isinstance(before, ast.FunctionDef)
        ):
            self._add(before, frame, source, now, result)
        self._running[frame] = now
        if event == "return":
            del self._running[frame]

    def _add(
        self, done: ast.stmt, frame: FrameType, source: Source, then: ast.stmt | None, result: Any
    ) -> None:
        """List the statement `done`, after which the frame goes on to `then`."""
        if getattr(source.parent.get(done), "lineno", 0) == done.lineno:
            return  # in `if a: b`, on one line, we cannot tell whether `b` ran
        outermost = next(iter(self._running))
        in_helper = frame is not outermost
        row, turn = GAP, self._turns[done, in_helper] + 1
        if turn <= MAX_PASSES:
            if not (effect := self._effect(done, frame, then, result)):
                return
            line = source.text.split("\n")[done.lineno - 1].strip()
            is_elsewhere = frame.f_code.co_filename != outermost.f_code.co_filename
            where = f"{frame.f_code.co_name}, line" if is_elsewhere else "line"
            row = f"{where} {done.lineno}: {clipped(line, 80)}", clipped(effect, 120)
        self._turns[done, in_helper] = turn
        self.steps.append(Step(in_helper, turn, row))

    def _effect(self, done: ast.stmt, frame: FrameType, then: ast.stmt | None, result: Any) -> str:
        """What came of a statement. It is "" if there is nothing to say."""
        entered = any(then is inner for inner in _body_nodes(done))
        match done:
            case ast.FunctionDef(_, arguments):
                names = [ast.Name(each.arg) for each in arguments.args if each.arg != "self"]
                return f"called with {_values(names, frame)}" if names else "called"
            case ast.If() | ast.While():
                compared = _values(_operands(done.test), frame)
                outcome = "true" if entered else "false"
                return f"{outcome}, with {compared}" if 0 < len(compared) <= 70 else outcome
            case ast.For(target) if entered:
                self._open_loops.add((frame, done))
                return _values([target], frame)
            case ast.For():
                return (
                    ""
                    if (frame, done) in self._open_loops
                    else "no items, so the loop does nothing"
                )
            case ast.Return() if then is None:
                return f"returns {safely_shown(result)}"
            case ast.Assign([ast.Name()], ast.Constant()):
                return ""
            case ast.Assign(targets):
                return _values(targets, frame)
            case ast.AugAssign(target) | ast.AnnAssign(target):
                return _values([target], frame)
            case ast.Expr(ast.Call(ast.Attribute(owner))):
                if isinstance(value_at(owner, frame), (*COLLECTIONS, dict, bytearray)):
                    return _values([owner], frame)
        return ""


def _operands(test: ast.expr) -> list[ast.expr]:
    """The variables that a test reads, once each. `a[i]` and `self.a` count as variables."""
    found: dict[str, ast.expr] = {}
    waiting: list[ast.AST] = [test]
    while waiting:
        node = waiting.pop()
        if isinstance(node, ast.Name | ast.Attribute) or (
            isinstance(node, ast.Subscript) and not isinstance(node.slice, ast.Slice)
        ):
            found.setdefault(ast.unparse(node), node)
        elif isinstance(node, ast.Call):
            waiting += [*node.args[::-1], *filter(None, [getattr(node.func, "value", None)])]
        else:
            waiting += reversed(list(ast.iter_child_nodes(node)))
    return list(found.values())


def _body_nodes(statement: ast.stmt) -> list[ast.AST]:
    """Everything in the body of an `if` or a loop, without its `else`."""
    return [inner for each in getattr(statement, "body", ()) for inner in ast.walk(each)]


def _values(targets: list[Any], frame: FrameType) -> str:
    """The variables that these targets assign to or change, as "a = 1, b = [2]"."""
    found = []
    for target in targets:
        if isinstance(getattr(target, "ctx", 0), ast.Store) and isinstance(
            target, ast.Subscript | ast.Starred
        ):
            target = target.value
        if isinstance(target, ast.Tuple | ast.List):
            found.append(_values(target.elts, frame))
        elif (value := value_at(target, frame)) is not UNKNOWN and not inspect.isroutine(value):
            found.append(f"{ast.unparse(target)} = {safely_shown(value)}")
    return ", ".join(filter(None, found))


def _shortened(steps: list[Step]) -> list[Row]:
    """About MAX_ROWS rows, with "..." for each gap. Later passes of a line are left out first.

    Many faults show only on a second pass. If two passes of every line do not fit, and the outer
    call has enough steps of its own, the steps inside further calls are left out instead.
    """
    kept = [step for step in steps if step.turn <= MAX_PASSES]
    outermost = [step for step in kept if not step.in_helper]
    is_outermost_only = sum(step.turn <= 2 for step in kept) > MAX_ROWS < 2 * len(outermost)
    if is_outermost_only:
        kept = outermost
    for passes in range(MAX_PASSES - 1, 0, -1):
        if len(kept) > MAX_ROWS:
            kept = [step for step in kept if step.turn <= passes]
    rows: list[Row] = []
    if len(kept) > MAX_ROWS:  # the last steps are those nearest to the result or the error
        kept[MAX_ROWS // 2 : -MAX_ROWS // 2] = []
    for step in steps:
        if step in kept:
            rows.append(step.row)
        elif rows[-1:] != [GAP] and not (step.in_helper and is_outermost_only):
            rows.append(GAP)
    return rows
