"""Slips of Python that raise no exception, or raise one far from their cause.

A slip is a fact about a line that ran, so it is true whatever else is wrong. Each of the FINDERS
looks at one node of a line that is about to run, with the values that its variables have then, and
returns a hint or "". Add one only if it improves a card of benchmarks/feedback.py.
"""

import ast
import inspect
from collections import defaultdict
from string import digits
from types import FrameType
from typing import Any

from huffkit.course.checking.feedback.source import (
    UNKNOWN,
    Source,
    names_in,
    names_read,
    source_of,
    value_at,
)
from huffkit.course.values import clipped, safely_shown

MAX_LINES = 3000  # the finders look at only this many
IN_PLACE_METHODS = {"add", "append", "extend", "insert", "remove", "reverse", "sort", "update"}

# A loop has stalled if no variable changes in a few passes, or none of its test's does in many.
FEW_PASSES, MANY_PASSES = 3, 30


def digit_compared_with_number(node: ast.AST, frame: FrameType, source: Source) -> str:
    """`c == 0` or `c is 0`, where `c` is a digit of a string."""
    match node:
        case ast.Compare(left, [ast.Eq() | ast.NotEq() | ast.Is() | ast.IsNot()], [right]):
            by_type = {type(v): v for v in (value_at(left, frame), value_at(right, frame))}
            if by_type.keys() == {str, int} and (digit := by_type[str]) in set(digits):
                return (
                    f"{source.quoted(node)} compares a string with a number, and those are never "
                    f'equal: `"{digit}"` is not `{digit}`. Compare two strings, using `==`.'
                )
    return ""


def method_not_called(node: ast.AST, frame: FrameType, source: Source) -> str:
    """`if text.isdigit:`, where a method is tested, compared or used in arithmetic."""
    parent = source.parent.get(node)
    as_value = ast.UnaryOp | ast.BoolOp | ast.BinOp | ast.Compare | ast.Expr
    is_value = isinstance(parent, as_value) or getattr(parent, "test", None) is node
    if isinstance(node, ast.Attribute) and is_value:
        owner = value_at(node.value, frame)
        if owner is not UNKNOWN and inspect.isroutine(getattr(type(owner), node.attr, None)):
            return f"{source.quoted(node)} is a method, so it needs `()`. Write `{node.attr}()`."
    return ""


def none_used_as_result(node: ast.AST, frame: FrameType, source: Source) -> str:
    """`items = items.sort()`, or `return a.update(b)`."""
    match node:
        case ast.Call(ast.Attribute(owner, method)) if method in IN_PLACE_METHODS:
            only_runs = ast.Expr | ast.BoolOp | ast.IfExp | ast.Lambda | ast.ListComp
            is_used = not isinstance(source.parent[node], only_runs)
            if is_used and type(value_at(owner, frame)) in (list, set, dict):
                return (
                    f"`.{method}()` changes {source.quoted(owner)} itself, and gives None. Call it "
                    f"on a line of its own, and then use {source.quoted(owner)}."
                )
    return ""


def constant_as_condition(node: ast.AST, frame: FrameType, source: Source) -> str:
    """`if n == 17 or 18:`."""
    match node:
        case ast.BoolOp(ast.Or(), [ast.Compare(), ast.Constant(value) as lone, *_]) if value:
            return (
                f"{source.quoted(lone)} is not compared with anything, so {source.quoted(node)} is "
                "always true. Write a whole comparison on each side of `or`."
            )
    return ""


def loop_variable_changed(node: ast.AST, frame: FrameType, source: Source) -> str:
    """`i += 2` or `item = f(item)`, where `for` sets that variable and no later line reads it."""
    match node:
        case ast.AugAssign(ast.Name(name) as target) if type(value_at(target, frame)) in (int, str):
            pass
        case ast.Assign([ast.Name(name)], value) if name in names_read(value):
            pass
        case _:
            return ""
    loop, function = source.enclosing(node, ast.For), source.enclosing(node, ast.FunctionDef)
    if not loop or not function or name not in names_in(loop.target):
        return ""
    uses = [each for each in ast.walk(function) if isinstance(each, ast.Name) and each.id == name]
    is_read_later = max(each.lineno for each in uses) > (node.end_lineno or 0)
    if is_read_later or source.enclosing(node, ast.While) in set(ast.walk(loop)):
        return ""
    advice = "It does not change the list or dict that the value came from: store the new value."
    if ast.unparse(loop.iter).startswith("range("):
        advice = "If you want to choose the steps yourself, use a `while` loop."
    return f"the new value of `{name}` is lost, because `for` gives `{name}` the next one. {advice}"


def slice_to_minus_zero(node: ast.AST, frame: FrameType, source: Source) -> str:
    """`items[:-n]`, where `n` is 0."""
    match node:
        case ast.Subscript(items, ast.Slice(None, ast.UnaryOp(ast.USub(), ast.Name(name) as n))):
            is_guarded = source.enclosing(node, ast.IfExp) or source.enclosing(node, ast.BoolOp)
            count, whole = value_at(n, frame), value_at(items, frame)
            has_items = type(whole) in (str, bytes, list) and len(whole) > 0
            if type(count) is int and count == 0 and has_items and not is_guarded:
                return (
                    f"{source.quoted(node)} is empty, because `{name}` is 0, and `-0` is `0`. "
                    f"End the slice at `len({ast.unparse(items)}) - {name}`."
                )
    return ""


FINDERS = [
    digit_compared_with_number,
    method_not_called,
    none_used_as_result,
    constant_as_condition,
    loop_variable_changed,
    slice_to_minus_zero,
]


class SlipLog:
    """Watches one call.

    found: the first hint of each kind, by name.
    missing_return: the hint for the latest function that gave None to a line that uses its result.
    """

    def __init__(self) -> None:
        self.found: dict[str, str] = {}
        self.missing_return = ""
        self._lines = 0
        self._latest: dict[FrameType, tuple[str, int]] = {}  # each open call's event and line
        self._passes: defaultdict[tuple[FrameType, ast.While], list[dict[str, str]]]
        self._passes = defaultdict(list)  # the values at each test of each loop

    def see(self, frame: FrameType, event: str, result: Any) -> None:
        """Take note of one event in a student's frame."""
        last_event, last_line = self._latest.pop(frame, ("call", 0))
        if event != "return":
            self._latest[frame] = event, frame.f_lineno
        elif last_event != "exception":  # or else the call is ending because it raised
            self._see_return(frame, result)
        if event == "line" and self._lines < MAX_LINES:
            self._lines += 1
            source = source_of(frame.f_code)
            for node in source.on_line[frame.f_lineno]:
                if isinstance(node, ast.While):
                    self._see_loop(node, frame, last_line)
                for find in FINDERS:
                    self._add(find.__name__, frame, find(node, frame, source))

    def stalled_loop(self) -> str:
        """The hint for a `while` loop that was repeating with the same values, or ""."""
        for (frame, loop), passes in self._passes.items():
            same = _unchanged(passes, FEW_PASSES)
            if same != passes[-1]:
                same = _unchanged(passes, MANY_PASSES)
                tested = [name for name in names_in(loop.test) if name in passes[-1]]
                if not tested or not same.keys() >= set(tested):
                    continue
            if same and frame in self._latest:
                shortest = sorted(same, key=lambda name: len(same[name]))[:6]
                values = ", ".join(f"`{n} = {clipped(same[n], 40)}`" for n in same if n in shortest)
                return (
                    f"the `while` loop on line {loop.lineno} repeats with the same values: "
                    f"{values}. If one of them is wrong, find the line that made it. If all are "
                    "right, what should the loop do with these values?"
                )
        return ""

    def _add(self, name: str, frame: FrameType, hint: str) -> None:
        if hint:
            function = source_of(frame.f_code).function_of(frame.f_code)
            where = f" of `{function.name}`" if function else ""
            self.found.setdefault(name, f"on line {frame.f_lineno}{where}, {hint}")

    def _see_loop(self, loop: ast.While, frame: FrameType, last_line: int) -> None:
        passes = self._passes[frame, loop]
        if not loop.lineno <= last_line <= (loop.end_lineno or 0):
            passes.clear()  # the loop is starting again
        values = {n: frame.f_locals[n] for n in names_in(loop) if n in frame.f_locals}
        passes.append(
            {n: safely_shown(value) for n, value in values.items() if not callable(value)}
        )

    def _see_return(self, frame: FrameType, result: Any) -> None:
        code, caller = frame.f_code, frame.f_back
        if not caller or code.co_name.startswith("<") or code.co_flags & inspect.CO_GENERATOR:
            return
        name, is_dropped = code.co_name, False
        match source_of(caller.f_code).statement_at(caller.f_lineno):
            case ast.Expr(ast.Call(ast.Name(called) | ast.Attribute(_, called))):
                is_dropped = called == name
        last = source_of(code).statement_at(frame.f_lineno)
        gives_nothing = last and not (isinstance(last, ast.Return) and last.value)
        if result is None and gives_nothing and not is_dropped and name != "__init__":
            self.missing_return = (
                f"`{name}` ended without returning a value, so it gave None. The last line that it "
                f"ran was line {frame.f_lineno}. If it should give a value, every path through it "
                "needs a `return` with that value."
            )
        elif result is not None and is_dropped and caller.f_code is code:
            is_shared = any(result is value for value in caller.f_locals.values())
            if type(result) in (bool, int, str) or not is_shared:
                hint = (
                    "the function calls itself, but does not keep the result of that call. If you "
                    "need that result, store it with `=`, or `return` it."
                )
                self._add("recursive_result_dropped", caller, hint)


def _unchanged(passes: list[dict[str, str]], count: int) -> dict[str, str]:
    """The variables that are shown in full, and had one value on the last `count` passes."""
    return {
        name: text
        for name, text in passes[-1].items()
        if "..." not in text and "<" not in text
        if [values.get(name) for values in passes[-count:]] == [text] * count
    }
