"""Finders for common slips of Python that raise no exception, or raise one far from their cause.

Each finder looks at one node of a line that is about to run, with the values that its variables
have then, and returns a hint or "". To add one, write it and list it in FINDERS. A finder must be
sure: no hint is better than a wrong one.
"""

import ast
import inspect
import re
from numbers import Real
from types import FrameType, FunctionType, MethodDescriptorType
from typing import Any

from huffkit.course.checking.feedback.source import UNKNOWN, Source, names_in, names_read, value_at

IN_PLACE_METHODS = {
    **dict.fromkeys(
        ["add", "append", "extend", "insert", "remove"], "So do not use or keep its result."
    ),
    "reverse": "`items[::-1]` gives a new list.",
    "sort": "`sorted(...)` gives a new list.",
    "update": "`a | b` gives a new set or dict.",
}
INSTANCE_METHODS = FunctionType | MethodDescriptorType
TYPE_NAMES = {"dict", "float", "int", "list", "set", "str", "tuple"}
COPYING_METHODS = {"join", "ljust", "lower", "replace", "rjust", "strip", "union", "zfill"}


def _compared_pairs(node: ast.Compare, frame: FrameType) -> list[tuple[Any, Any]]:
    """The two values on either side of an `==` or a `!=`, if both are known."""
    if len(node.ops) != 1 or not isinstance(node.ops[0], ast.Eq | ast.NotEq):
        return []
    pair = value_at(node.left, frame), value_at(node.comparators[0], frame)
    return [] if any(value is UNKNOWN for value in pair) else [pair]


def compares_like_with_like(node: ast.Compare, frame: FrameType) -> bool:
    """Are both sides of one type on this pass? Then a mismatch on another pass may be meant."""
    return any(type(left) is type(right) for left, right in _compared_pairs(node, frame))


def digit_compared_with_number(node: ast.AST, frame: FrameType, source: Source) -> str:
    """`bit == 0`, where `bit` is "0" or "1"; or `bit == "0"`, where it is 0 or 1."""
    for pair in _compared_pairs(node, frame) if isinstance(node, ast.Compare) else ():
        if {type(value) for value in pair} == {str, int} and {*map(str, pair)} <= {"0", "1"}:
            return (
                f"{source.quoted(node)} compares a string with a number, and those are never "
                'equal: the character `"0"` is not the number `0`, and `"1"` is not `1`.'
            )
    return ""


def digit_used_as_truth(node: ast.AST, frame: FrameType, source: Source) -> str:
    """`if bit:`, in a loop over a string of bits."""
    if isinstance(node, ast.If | ast.IfExp) and (loop := source.enclosing(node, ast.For)):
        test = node.test.operand if isinstance(node.test, ast.UnaryOp) else node.test
        over_text = type(value_at(loop.iter, frame)) is str
        if over_text and isinstance(test, ast.Name) and names_in(loop.target) == [test.id]:
            return (
                f'`{test.id}` is a character, and every character counts as true, even `"0"`. '
                f'Compare it: `{test.id} == "1"`.'
            )
    return ""


def method_not_called(node: ast.AST, frame: FrameType, source: Source) -> str:
    """`node.isLeaf` without its `()`."""
    parent = source.parent.get(node)
    if not isinstance(node, ast.Attribute) or getattr(parent, "func", None) is node:
        return ""
    owner = value_at(node.value, frame)
    if owner is UNKNOWN or isinstance(owner, type) or inspect.ismodule(owner):
        return ""
    is_method = inspect.isroutine(inspect.getattr_static(owner, node.attr, None))
    kept = ast.keyword | ast.IfExp | ast.Dict | ast.List | ast.Tuple  # to be called later
    is_getter = re.match(r"(get|is)[A-Z]", node.attr) and not isinstance(parent, kept)
    as_value = ast.UnaryOp | ast.BoolOp | ast.BinOp | ast.Compare | ast.Expr
    is_tested = getattr(parent, "test", None) is node
    if is_method and (is_getter or is_tested or isinstance(parent, as_value)):
        return f"{source.quoted(node)} is a method, so it needs `()`. Write `{node.attr}()`."
    return ""


def result_thrown_away(node: ast.AST, frame: FrameType, source: Source) -> str:
    """`sorted(nodes)` or `bits + "0"` as a whole statement."""
    match node:
        case ast.Expr(ast.Compare(_, [ast.Eq()])):
            return f"{source.quoted(node)} only compares. To assign, write one `=`."
        case ast.Expr(ast.Call(ast.Name("sorted" | "reversed")) | ast.BinOp()):
            pass
        case ast.Expr(ast.Call(ast.Attribute(owner, method))) if method in COPYING_METHODS:
            if type(value_at(owner, frame)) not in (str, set):
                return ""
        case _:
            return ""
    return f"{source.quoted(node)} makes a new value and changes nothing. Keep it, as in `x = ...`."


def none_used_as_result(node: ast.AST, frame: FrameType, source: Source) -> str:
    """`nodes = nodes.sort()`, or `[a, b].sort() == lowest`."""
    is_used = (
        ast.Assign | ast.Return | ast.For | ast.Compare | ast.Call | ast.keyword | ast.Subscript
    )
    match node:
        case ast.Call(ast.Attribute(owner, method)) if method in IN_PLACE_METHODS:
            value = value_at(owner, frame)
            if isinstance(source.parent[node], is_used) and (
                value is UNKNOWN or type(value) in (list, set, dict)
            ):
                return (
                    f"`.{method}()` changes {source.quoted(owner)} itself, and gives None. "
                    + IN_PLACE_METHODS[method]
                )
    return ""


def class_not_called(node: ast.AST, frame: FrameType, source: Source) -> str:
    """`graph.add_node(...)`, after `graph = nx.DiGraph`."""
    match node:
        case ast.Call(ast.Attribute(ast.Name(name) as owner, method)) if name in frame.f_locals:
            kind = value_at(owner, frame)
            needs_object = isinstance(inspect.getattr_static(kind, method, None), INSTANCE_METHODS)
            if isinstance(kind, type) and needs_object and name.islower() and name != "cls":
                return (
                    f"`{name}` is the class `{kind.__name__}` itself, and not a new object. "
                    f"Where `{name}` gets its value, put `()` after `{kind.__name__}`."
                )
    return ""


def recursive_result_dropped(node: ast.AST, frame: FrameType, source: Source) -> str:
    """`read(i + 1)` on a line of its own, inside a `read` that can `return i + 17`."""
    match node:
        case ast.Expr(ast.Call(ast.Name(name))) if name == frame.f_code.co_name:
            for other in ast.walk(source.enclosing(node, ast.FunctionDef) or node):
                match other:
                    case ast.Return(ast.BinOp() as value):
                        return (
                            f"`{name}` returns a value, such as {source.quoted(value)}, but this "
                            "call throws it away. A call cannot change its caller's numbers or "
                            "strings, so keep the result with `=`, or return it."
                        )
    return ""


def key_called(node: ast.AST, frame: FrameType, source: Source) -> str:
    """`key=weights.get()`."""
    match node, source.parent.get(node):
        case ast.Call(function, [], []), ast.keyword("key"):
            return f"`key=` needs the function itself: {source.quoted(function)}, without `()`."
    return ""


def missing_f(node: ast.AST, frame: FrameType, source: Source) -> str:
    """`"0{length}b"` without the `f`."""
    match node, source.parent.get(node):
        case ast.Constant(str(text)), ast.Call(ast.Name("format")) | ast.Return():
            if (found := re.search(r"\{(\w+)[:}]", text)) and found[1] in frame.f_locals:
                return (
                    f"{source.quoted(node)} needs an `f` before its first quote. Without it, "
                    f"Python does not put in the value of `{found[1]}`."
                )
    return ""


def loop_runs_once(node: ast.AST, frame: FrameType, source: Source) -> str:
    """A `return` or an `else` that is indented too far, so that the loop never repeats."""
    if not isinstance(node, ast.For | ast.While) or isinstance(node.body[0], ast.Return):
        return ""  # `for symbol in symbols: return symbol` is a way to read a set's one item
    if any(isinstance(each, ast.Continue) for each in ast.walk(node)):
        return ""
    if (last := _way_out(node.body)) and not isinstance(last, ast.Break):
        word = type(last).__name__.lower()
        return (
            f"the loop never repeats, because it always ends on its first item. Should the "
            f"`{word}` on line {last.lineno} come after the loop?"
        )
    return ""


def _way_out(block: list[ast.stmt]) -> ast.stmt | None:
    """The last `return`, `raise` or `break`, if every path through the block ends in one."""
    match block:
        case [*_, ast.If(body=body, orelse=orelse)]:
            return _way_out(body) and _way_out(orelse)
        case [*_, ast.Return() | ast.Raise() | ast.Break() as last]:
            return last
    return None


def caret_for_power(node: ast.AST, frame: FrameType, source: Source) -> str:
    """`2 ^ n`, or `x * 2 ^ n`, which Python reads as `(x * 2) ^ n`."""
    match node:
        case ast.BinOp(base, ast.BitXor()):
            match base:
                case ast.Constant(2 | 256) | ast.BinOp(
                    _, ast.Mult() | ast.Div() | ast.Add() | ast.Sub(), ast.Constant(2 | 256)
                ):
                    quoted = source.quoted(node)
                    return f"{quoted} is not a power: `^` is exclusive or. A power is `**`."
    return ""


def keys_summed(node: ast.AST, frame: FrameType, source: Source) -> str:
    """`sum(weights)`, where `weights` is a dict."""
    match node:
        case ast.Call(ast.Name("sum"), [ast.Name(name) as argument]):
            if isinstance(value_at(argument, frame), dict):
                return f"`sum({name})` adds up the keys. `sum({name}.values())` adds up the values."
    return ""


def sign_after_equals(node: ast.AST, frame: FrameType, source: Source) -> str:
    """`total =+ n`."""
    if isinstance(node, ast.Assign) and (
        match := re.match(r"`[\w.\[\]]+ =([-+]) ", source.quoted(node))
    ):
        return f"`={match[1]}` replaces the old value. To change that value, write `{match[1]}=`."
    return ""


def symbol_compared_with_set(node: ast.AST, frame: FrameType, source: Source) -> str:
    """`symbol == node.getSymbols()`."""
    match node:
        case ast.Compare(left, [ast.Eq() | ast.NotEq()], [right]):
            kinds = {
                set if ast.unparse(side).endswith(".getSymbols()") else type(value_at(side, frame))
                for side in (left, right)
            }
            if kinds == {str, set}:
                return (
                    f"{source.quoted(node)} compares a string with a set, and those are never "
                    "equal. `in` tests whether a set holds something."
                )
    return ""


def condition_always_true(node: ast.AST, frame: FrameType, source: Source) -> str:
    """`c != "0" or c != "1"`, `c == "0" or "1"`, or `path + "0" and path + "1" in nodes`."""
    match node:
        case ast.BoolOp(
            ast.Or(),
            [
                ast.Compare(one, [ast.NotEq()], [ast.Constant(first)]),
                ast.Compare(other, [ast.NotEq()], [ast.Constant(second)]),
            ],
        ) if ast.dump(one) == ast.dump(other) and first != second:
            return (
                f"{source.quoted(node)} is always true, because every value differs from at least "
                "one of the two. Did you mean `and`?"
            )
        case ast.BoolOp(ast.Or(), [ast.Compare(), lone]) | ast.BoolOp(
            ast.And(), [lone, ast.Compare()]
        ):
            match lone:
                case ast.Constant(str(text)) | ast.BinOp(_, ast.Add(), ast.Constant(str(text))):
                    if text:
                        return (
                            f"{source.quoted(lone)} is not compared with anything, so it is always "
                            "true. Write a whole comparison on each side of `and` or `or`."
                        )
    return ""


def setter_assigned(node: ast.AST, frame: FrameType, source: Source) -> str:
    """`parent.setLeftChild = child`."""
    match node:
        case ast.Assign([ast.Attribute(owner, name)]) if re.match(r"set[A-Z]", name):
            if inspect.isroutine(inspect.getattr_static(value_at(owner, frame), name, None)):
                return (
                    f"`=` replaces the method `{name}`, and does not call it. Write `{name}(...)`."
                )
    return ""


def self_left_out(node: ast.AST, frame: FrameType, source: Source) -> str:
    """`low = self.low + 1`, where nothing reads `low` afterwards."""
    match node:
        case ast.Assign([ast.Name(name)], value) if function := source.enclosing(
            node, ast.FunctionDef
        ):
            is_new = not isinstance(value, ast.Attribute)
            stored = value_at(ast.Attribute(ast.Name("self"), name), frame)
            if isinstance(stored, Real) and is_new and name not in names_read(function):
                return (
                    f"`{name}` is a local variable, which is lost when the method ends. To keep "
                    f"the value for the next call, assign to `self.{name}`."
                )
    return ""


def helper_never_called(node: ast.AST, frame: FrameType, source: Source) -> str:
    """An inner function that nothing calls, while a parameter of the outer one goes unused."""
    outer = source.parent.get(node)
    if isinstance(node, ast.FunctionDef) and isinstance(outer, ast.FunctionDef):
        read = names_read(*(each for each in outer.body if each is not node))
        unused = {each.arg for each in outer.args.args} - read - {"self"}
        if node.name not in read and unused:
            return f"`{node.name}` is defined, but `{outer.name}` never calls it, so it never runs."
    return ""


def wrong_conversion(node: ast.AST, frame: FrameType, source: Source) -> str:
    """`int(bits)` with no base, `format(n, "8b")` with no zero, or `return bytes(n)`."""
    match node:
        case ast.Call(ast.Name("int"), [argument], []):
            bits = value_at(argument, frame)
            if type(bits) is str and re.fullmatch("[01]{3,}", bits):
                return f"{source.quoted(node)} reads the bits in base 10. Write `int(..., 2)`."
        case ast.Call(ast.Name("format"), [_, ast.Constant(str(form))]):
            is_mended = isinstance(source.parent.get(node), ast.Attribute)  # as by `.replace`
            if re.fullmatch(r"[1-9]\d*b", form) and not is_mended:
                return f'`"{form}"` fills the width with spaces. `"0{form}"` fills it with zeros.'
        case ast.Return(ast.Call(ast.Name("bytes"), [argument]) as call):
            if type(number := value_at(argument, frame)) is int and number > 1:
                return (
                    f"{source.quoted(call)} makes {number:,} bytes that are all zero. "
                    "`k.to_bytes(n)` writes the number `k` in `n` bytes."
                )
    return ""


def loop_variable_changed(node: ast.AST, frame: FrameType, source: Source) -> str:
    """`i += 2` or `word = word + "0"`, where `for` sets it and no later line reads it."""
    match node:
        case ast.AugAssign(ast.Name(name)):
            pass
        case ast.Assign([ast.Name(name)], value) if name in names_read(value):
            pass
        case _:
            return ""
    loop, function = source.enclosing(node, ast.For), source.enclosing(node, ast.FunctionDef)
    if not loop or not function or source.enclosing(node, ast.While):
        return ""
    uses = [each for each in ast.walk(function) if isinstance(each, ast.Name) and each.id == name]
    if max(each.lineno for each in uses) > (node.end_lineno or 0):
        return ""
    if name in names_in(loop.target) and ast.unparse(loop.iter).startswith("range("):
        if ast.unparse(node) == f"{name} += 1":
            return ""  # the loop does the same, so this line is needless but harmless
        return (
            f"{source.quoted(node)} has no effect, because `for` gives `{name}` its next value "
            "each time. To choose the steps yourself, use a `while` loop."
        )
    first = loop.body[0]  # as in `x, y = positions[node]`
    is_fresh = isinstance(first, ast.Assign) and name not in names_read(first)
    unpacked = getattr(first, "targets", []) if is_fresh else []
    is_plain = type(value_at(ast.Name(name), frame)) in (int, float, str, tuple)
    if is_plain and any(name in names_in(target) for target in [loop.target, *unpacked]):
        return (
            f"{source.quoted(node)} changes only the variable `{name}`, and not the list or dict "
            "that its value came from. Store the new value there."
        )
    return ""


def value_compared_with_type(node: ast.AST, frame: FrameType, source: Source) -> str:
    """`tree == int`, or `type(tree) == "int"`."""
    match node:
        case ast.Compare(left, [ast.Eq() | ast.NotEq() | ast.Is() | ast.IsNot()], [right]):
            kind, value = ast.unparse(right), value_at(left, frame)
            is_of_type = ast.unparse(left).startswith("type(")
            is_value = value is not UNKNOWN and not isinstance(value, type)
            is_type = kind in TYPE_NAMES and value_at(right, frame) is UNKNOWN
            if (is_value and is_type) or (is_of_type and kind[1:-1] in TYPE_NAMES):
                return (
                    f"the two sides of {source.quoted(node)} are never equal. To test a type, "
                    f"write `isinstance(value, {kind.strip(chr(39))})`."
                )
    return ""


def root_moved(node: ast.AST, frame: FrameType, source: Source) -> str:
    """`self.root = self.root.getLeftChild()`, in a method that never puts it back."""
    match node:
        case ast.Assign([ast.Attribute(ast.Name("self")) as target]):
            name, function = ast.unparse(target), source.enclosing(node, ast.FunctionDef)
            values = re.findall(rf"{name} = (.*)", ast.unparse(function or node))
            if all(re.fullmatch(rf"{name}\.get(Left|Right)Child\(\)", each) for each in values):
                return (
                    f"this changes `{name}` itself, so the next call starts at a leaf. Walk "
                    f"down the tree with a local variable: `node = {name}`."
                )
    return ""


def swap_in_two_lines(node: ast.AST, frame: FrameType, source: Source) -> str:
    """`a[i] = a[j]`, and then `a[j] = a[i]`."""
    block = getattr(source.parent.get(node), "body", None)
    if isinstance(node, ast.Assign) and isinstance(block, list) and node in block[:-1]:
        left, right = ast.unparse(node.targets[0]), ast.unparse(node.value)
        if ast.unparse(block[block.index(node) + 1]) == f"{right} = {left}":
            return (
                f"the old value of `{left}` is lost before the next line can use it. To swap two "
                "values, write `a, b = b, a`."
            )
    return ""


def shared_by_all_objects(node: ast.AST, frame: FrameType, source: Source) -> str:
    """`self.table`, where `table = {}` stands in the class and not in `__init__`."""
    match node:
        case ast.Attribute(ast.Name("self") as owner, name) if value_at(node, frame) is UNKNOWN:
            shared = vars(type(value_at(owner, frame))).get(name)
            starts_empty = rf"^ +{name}\b.*= *(\[\]|\{{\}}|(list|set|\w*dict|Counter)\(\w*\))"
            has_items = isinstance(shared, list | dict | set) and bool(shared)
            if has_items and re.search(starts_empty, source.text, re.MULTILINE):
                return (
                    f"`{name}` is made in the class, so all its objects share one. Assign to "
                    f"`self.{name}` in `__init__`, to give each object its own."
                )
    return ""


def strips_too_much(node: ast.AST, frame: FrameType, source: Source) -> str:
    """`word.rstrip(ending)`, where `removesuffix` is meant."""
    match node:
        case ast.Call(
            ast.Attribute(owner, "strip" | "lstrip" | "rstrip" as method), [ast.Name() as end]
        ):
            text, ending = value_at(owner, frame), value_at(end, frame)
            if type(text) is type(ending) is str:
                left = getattr(text, method)(ending)
                if len(left) < len(text) - len(ending):
                    return (
                        f"`{method}` goes on as long as it finds any of the characters of "
                        f"`{end.id}`, so {text!r} becomes {left!r}. Use a slice instead."
                    )
    return ""


def slice_to_minus_zero(node: ast.AST, frame: FrameType, source: Source) -> str:
    """`bits[:-padding]`, where `padding` is 0."""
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
    digit_used_as_truth,
    method_not_called,
    result_thrown_away,
    none_used_as_result,
    class_not_called,
    recursive_result_dropped,
    key_called,
    missing_f,
    loop_runs_once,
    caret_for_power,
    keys_summed,
    sign_after_equals,
    symbol_compared_with_set,
    condition_always_true,
    setter_assigned,
    self_left_out,
    helper_never_called,
    wrong_conversion,
    loop_variable_changed,
    value_compared_with_type,
    root_moved,
    swap_in_two_lines,
    shared_by_all_objects,
    strips_too_much,
    slice_to_minus_zero,
]
