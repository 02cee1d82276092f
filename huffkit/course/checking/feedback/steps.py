"""List what the student's code did on the failing call, line by line.

A check's hint can only say what the code should do. Beside this list, a student can find the first
line that did something else. Each row is a line of code, and what came of it:

    line 3: for weight in weights:  # weight = 2
    line 4: if weight > 2:  # false, with weight = 2
"""

import ast
import inspect
from collections import Counter, deque
from types import FrameType
from typing import Any, NamedTuple

from huffkit.course.checking.feedback.source import UNKNOWN, Source, names_in, source_of, value_at
from huffkit.course.values import clipped, safely_shown

MAX_STEPS = 3000  # the rest of a longer call is not recorded
MAX_ROWS = 28
FEW_ROWS = 6  # a call with no more rows than this only hands its work to a helper
MAX_DEPTH = 4  # of calls inside calls
MAX_PASSES = 6  # a line that runs more often at one depth is listed only this many times
OTHER_CELL = 1000  # a call of a function in another cell counts as this many calls deep

CHANGEABLE = list | set | dict | deque | bytearray

Row = tuple[str, str]  # a line of code, and what came of it
GAP: Row = ("...", "")


class Step(NamedTuple):
    """One row. `turn` is 1 the first time that its line is listed at its depth, then 2, and so on.

    A call of a helper is listed twice: by its own lines, and by one row at its caller's depth.
    That row is shown only if the lines are not, and `stands_for` is their depth.
    """

    depth: int
    turn: int
    row: Row
    stands_for: int = 0


class _OpenCall:
    """A call of one of the student's functions that has not yet returned."""

    def __init__(self, frame: FrameType, caller: "_OpenCall | None") -> None:
        code = frame.f_code
        self.file, self.caller = code.co_filename, caller
        self.depth: int = 0
        if caller:
            self.depth = caller.depth + (1 if caller.file == self.file else OTHER_CELL)
        self.parameters = [n for n in code.co_varnames[: code.co_argcount] if n != "self"]
        arguments = (clipped(safely_shown(frame.f_locals[n]), 40) for n in self.parameters)
        self.text = f"{code.co_name}({', '.join(arguments)})"
        self.statement: ast.stmt | None = None  # the one that is running
        self.loops_entered: set[ast.stmt] = set()
        self.has_raised = False


class StepLog:
    """The steps of one call. A statement is listed once it has run, so that its effect is known."""

    def __init__(self) -> None:
        self.steps: list[Step] = []
        self._calls: dict[FrameType, _OpenCall] = {}
        self._turns: Counter[tuple[object, int]] = Counter()

    def rows(self) -> list[Row]:
        """The rows to show. One row alone would say nothing new."""
        rows = _shortened(self.steps)
        return rows if len(rows) > 1 else []

    def see(self, frame: FrameType, event: str, result: Any) -> None:
        """Take note of one event in a student's frame."""
        code = frame.f_code
        if code.co_name.startswith("<") or code.co_flags & inspect.CO_GENERATOR:
            return
        if len(self.steps) > MAX_STEPS:
            return
        source = source_of(code)
        if frame not in self._calls:
            self._calls[frame] = _OpenCall(frame, next(reversed(self._calls.values()), None))
            if not self._calls[frame].caller:
                self._add_object(frame)
            elif function := source.function_of(code):
                given = _values([ast.Name(name) for name in self._calls[frame].parameters], frame)
                self._add(function, frame, source, f"called with {given}" if given else "called")
        call = self._calls[frame]
        before, now = call.statement, source.statement_at(frame.f_lineno)
        now = now if event == "line" else None
        if before and event == "exception":
            if not (isinstance(before, ast.For) and result[0] is StopIteration):
                self._add(before, frame, source, f"raises {result[0].__name__}")
        elif before and before is not now and not isinstance(before, ast.FunctionDef):
            self._add(before, frame, source, _effect(before, frame, call, now, result))
        if event == "return":
            self._add_summary(self._calls.pop(frame), result)
        call.statement, call.has_raised = now, event == "exception"

    def _add(self, done: ast.stmt, frame: FrameType, source: Source, effect: str) -> None:
        """List a statement with what came of it, if anything did."""
        if getattr(source.parent.get(done), "lineno", 0) == done.lineno or not effect:
            return  # in `if a: b`, on one line, we cannot tell whether `b` ran
        depth = self._calls[frame].depth
        self._turns[done, depth] += 1
        where = f"{frame.f_code.co_name}, line" if depth >= OTHER_CELL else "line"
        line = source.text.split("\n")[done.lineno - 1].strip()
        row = f"{where} {done.lineno}: {clipped(line, 80)}", clipped(effect, 120)
        self.steps.append(Step(depth, self._turns[done, depth], row))

    def _add_object(self, frame: FrameType) -> None:
        """List the numbers that a method's object holds from earlier calls."""
        held = getattr(frame.f_locals.get("self"), "__dict__", {})
        numbers = [
            f"self.{name} = {safely_shown(n)}"
            for name, n in held.items()
            if type(n) in (int, float)
        ]
        if numbers:
            self.steps.append(Step(0, 1, ("before this call", clipped(", ".join(numbers), 120))))

    def _add_summary(self, call: _OpenCall, result: Any) -> None:
        """List a whole call in one row, unless its caller's row shows its result anyway."""
        if not call.caller or call.has_raised or result is None:
            return
        match call.caller.statement:
            case ast.Assign(value=ast.Call(ast.Name(name) | ast.Attribute(_, name))):
                if call.text.startswith(f"{name}("):
                    return
        key = (call.caller.statement, call.text.partition("(")[0]), call.caller.depth
        self._turns[key] += 1
        row = f"    {call.text}", clipped(f"returns {safely_shown(result)}", 120)
        self.steps.append(Step(call.caller.depth, self._turns[key], row, call.depth))


def _effect(
    done: ast.stmt, frame: FrameType, call: _OpenCall, then: ast.stmt | None, result: Any
) -> str:
    """What came of a statement, after which the frame goes on to `then`. It may be ""."""
    entered = any(then is inner for each in getattr(done, "body", ()) for inner in ast.walk(each))
    match done:
        case ast.If(test) | ast.While(test):
            outcome, compared = str(entered).lower(), _values(_operands(test, frame), frame, 50)
            return f"{outcome}, with {compared}" if compared else outcome
        case ast.For(target) if entered:
            call.loops_entered.add(done)
            return _values([target], frame)
        case ast.For():
            return "" if done in call.loops_entered else "no items, so the loop does nothing"
        case ast.Return() if then is None:
            return f"returns {safely_shown(result)}"
        case ast.Assign([ast.Name()], ast.Constant() | ast.List([]) | ast.Dict([])) if isinstance(
            source_of(frame.f_code).parent[done], ast.FunctionDef
        ):
            return ""  # a first value, which the code itself shows
        case ast.Assign(targets):
            return _values(targets, frame)
        case ast.AugAssign(target) | ast.AnnAssign(target):
            return _values([target], frame)
        case ast.Expr(ast.Call(function, arguments)):  # `heap.append(x)`, or `heappush(heap, x)`
            given = [getattr(function, "value", function), *arguments]
            changed = [each for each in given if isinstance(value_at(each, frame), CHANGEABLE)]
            return _values(changed[:1] if changed[:1] == given[:1] else changed, frame)
    return ""


def _operands(node: ast.AST, frame: FrameType) -> list[ast.expr]:
    """The largest parts of a test whose values we can tell, apart from constants."""
    if isinstance(node, ast.expr) and value_at(node, frame) is not UNKNOWN:
        return [node] if names_in(node) else []
    if isinstance(node, ast.GeneratorExp | ast.ListComp | ast.SetComp | ast.DictComp | ast.Lambda):
        return []  # their variables are not those of this frame
    parts = list(ast.iter_child_nodes(node))
    if isinstance(node, ast.Call):  # of `word.startswith(x)`, we show `word` and `x`
        parts[:1] = ast.iter_child_nodes(node.func)
    return [each for part in parts for each in _operands(part, frame)]


def _values(nodes: list[ast.expr], frame: FrameType, longest: int = 400) -> str:
    """The values of these expressions, or of what they assign to, as "a = 1, b = [2]"."""
    found = []
    for node in nodes:
        if isinstance(node, ast.Subscript | ast.Starred) and isinstance(node.ctx, ast.Store):
            node = node.value
        if isinstance(node, ast.Tuple | ast.List):
            found.append(_values(node.elts, frame))
        elif (value := value_at(node, frame)) is not UNKNOWN and not inspect.isroutine(value):
            text = safely_shown(value)
            found.append(f"{ast.unparse(node)} = {text}" if len(text) <= longest else "")
    return ", ".join(dict.fromkeys(filter(None, found)))


def _shortened(steps: list[Step]) -> list[Row]:
    """About MAX_ROWS rows, with "..." for each gap.

    The deepest calls are left out first, and then the later passes of each line. Many faults show
    only on a second pass, so two are always kept.
    """

    def down_to(depth: int) -> list[Step]:
        return [s for s in steps if s.depth <= depth and not 0 < s.stands_for <= depth]

    listed: list[Step] = []
    for depth in sorted({step.depth for step in steps if step.depth % OTHER_CELL <= MAX_DEPTH}):
        is_enough = len(listed) > FEW_ROWS or depth >= OTHER_CELL
        if len(down_to(depth)) > (MAX_ROWS // 2 if depth >= OTHER_CELL else MAX_ROWS) and is_enough:
            break
        listed = down_to(depth)
    kept = [place for place, step in enumerate(listed) if step.turn <= MAX_PASSES]
    for passes in range(MAX_PASSES - 1, 1, -1):
        if len(kept) > MAX_ROWS:
            kept = [place for place in kept if listed[place].turn <= passes]
    if len(kept) > MAX_ROWS:  # the last steps are those nearest to the result or the error
        kept[MAX_ROWS // 2 : -MAX_ROWS // 2] = []
    rows: list[Row] = []
    for place, step in enumerate(listed):
        if place in kept:
            rows.append(step.row)
        elif rows[-1:] != [GAP]:
            rows.append(GAP)
    return rows
