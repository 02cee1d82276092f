"""See that a call can be followed by hand, from its code and its inputs alone.

A trace shows the variables, but not the values inside a line. So the functions are compiled again
with `see(...)` round every expression, and each value must be one that a sheet explains: plain
data, a node, the student's own code, or a well-known part of Python. Nothing may go through a set,
or through a heap, because Python does not say in what order their items come.
"""

import __future__

import ast
import gc
import inspect
import sys
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from fractions import Fraction
from functools import cache
from types import CodeType, FrameType, FunctionType, ModuleType
from typing import Any

from huffkit.course.checking.borrowing.variables import nested_code
from huffkit.course.checking.feedback.source import source_of
from huffkit.course.checking.student_code import is_students
from huffkit.course.interview.notation import DEEPEST, Picture, Unsuitable, require_easy, written
from huffkit.course.subject.nodes import is_node, is_node_class

KNOWN_MODULES = {"builtins", "bisect", "collections", "copy", "fractions", "functools", "heapq"}
KNOWN_MODULES |= {"itertools", "math", "operator", "string"}
UNKNOWABLE = (id, hash, input, open, eval, exec, globals, locals, vars, dir, super, __import__)
# These never go through a set in order. The next do, but its order cannot change their result.
IGNORING_ORDER = {
    "bool",
    "dict.get",
    "frozenset",
    "isinstance",
    "len",
    "list.append",
    "print",
    "set",
}
COMPARING = {"all", "any", "heapify", "heappop", "heappush", "max", "min", "sorted"}
SEE = "_huffkit_see"


class Audit:
    """Looks at each value of a call. `problem` says what makes the call unsuitable, if anything.

    given: the global values that the code reads, which the sheet has to show.
    """

    def __init__(self) -> None:
        self.problem = ""
        self.given: dict[str, str] = {}
        self.pictures: list[Picture] = []
        self._heaps: list[Any] = []

    @contextmanager
    def watching(self, codes: list[CodeType]) -> Iterator[None]:
        """Inside the block, the functions with this code show each of their values to `see`."""
        outermost = [code for code in codes if "<" not in code.co_qualname]  # they make the others
        originals = {each: code for code in outermost for each in _functions_of(code, id(code))}
        try:
            for function, code in originals.items():
                defaults = [
                    *(function.__defaults__ or ()),
                    *(function.__kwdefaults__ or {}).values(),
                ]
                if any(isinstance(each, list | dict | set) and each for each in defaults):
                    raise Unsuitable("keeps values from earlier calls")
                function.__code__, function.__globals__[SEE] = _with_see(code), self.see
            yield
        finally:
            for function, code in originals.items():
                function.__code__ = code
                function.__globals__.pop(SEE, None)

    def see(self, value: Any, use: str, name: str) -> Any:
        """Look at a value, and hand it on. It is to be "called", "iterated" or neither."""
        try:
            if not _is_explained(value):
                what = name or getattr(value, "__name__", type(value).__name__)
                raise Unsuitable(f"uses {what}, which is not on the sheet")
            if type(value) in (int, float, Fraction):
                require_easy(value)
            if name and name not in self.given:
                self._note_global(name, value, sys._getframe(1))
        except Unsuitable as why:
            self.problem = self.problem or str(why)
        if use == "iterated":
            self._require_order(value)
        return self._watched(value) if use == "called" else value

    def is_in_order(self, value: Any) -> bool:
        """Whether a value is anything but a heap, whose list a person cannot be asked to write."""
        return not any(value is heap and len(heap) > 2 for heap in self._heaps)

    def _note_global(self, name: str, value: Any, frame: FrameType) -> None:
        code = frame.f_code
        is_local = name in code.co_varnames + code.co_cellvars + code.co_freevars
        if is_local or name not in frame.f_globals:
            return
        if not (callable(value) or isinstance(value, ModuleType)):
            self.given[name] = written(value, self.pictures)
        elif (own_name := getattr(value, "__name__", "")) != name:  # as after `import ... as`
            if not own_name.isidentifier():
                raise Unsuitable(f"uses {name}, which is not on the sheet")
            self.given[name] = own_name

    def _watched(self, function: Any) -> Callable[..., Any]:
        def call(*args: Any, **kwargs: Any) -> Any:
            if not _is_audited_or_node(function):
                self._see_library_call(function, args, kwargs)
            return function(*args, **kwargs)

        return call

    def _see_library_call(self, function: Any, args: Any, kwargs: dict[str, Any]) -> None:
        owner, name = getattr(function, "__self__", None), getattr(function, "__qualname__", "")
        if name.startswith("heap") and args:
            self._heaps.append(args[0])
        if isinstance(owner, set | frozenset):
            self._require_order(owner if name == "set.pop" else None)
        elif name in COMPARING and not kwargs:  # the items themselves must not be sets
            self._require_order(
                [[*a] if isinstance(a, set | frozenset | list) else a for a in args]
            )
        elif name not in IGNORING_ORDER:
            is_at_stake = name == "list.sort" or not self.is_in_order(owner)
            self._require_order([*args, *kwargs.values(), owner if is_at_stake else None])

    def _require_order(self, value: Any, depth: int = 0) -> None:
        """Refuse a value that is, or holds, a set or a heap of several items."""
        if (isinstance(value, set | frozenset) and len(value) > 1) or not self.is_in_order(value):
            self.problem = self.problem or "depends on the order of a set or a heap"
        elif isinstance(value, list | tuple | deque | dict) and depth < DEEPEST:
            for item in value.items() if isinstance(value, dict) else value:
                self._require_order(item, depth + 1)


def _is_audited_or_node(function: Any) -> bool:
    """Whether this is the student's own function or class, or a node's class or method."""
    if isinstance(function, type):
        return is_node_class(function) or is_students(function)
    inner = inspect.unwrap(getattr(function, "__func__", function))
    is_own = isinstance(inner, FunctionType) and is_students(inner)
    return is_own or is_node(getattr(function, "__self__", None))


def _is_explained(value: Any) -> bool:
    """Whether a student can know what this value is or does, from Python and from the sheet."""
    if any(value is each for each in UNKNOWABLE):
        return False
    if isinstance(value, ModuleType):
        return value.__name__.lstrip("_") in KNOWN_MODULES or is_students(value)
    if inspect.isroutine(value) and (owner := getattr(value, "__self__", None)) is not None:
        return _is_explained(owner)
    if isinstance(function := getattr(value, "__wrapped__", value), FunctionType):
        return is_students(function) or function.__module__ in KNOWN_MODULES
    kind = value if isinstance(value, type) else type(value)
    if is_node_class(kind) or kind.__module__.lstrip("_") in KNOWN_MODULES:
        return True
    if issubclass(kind, tuple):  # a named tuple shows its fields
        return hasattr(kind, "_fields")
    # A class of the student's must hold only methods, since a sheet shows nothing else of it.
    members = [pair for each in kind.__mro__[:-1] for pair in vars(each).items()]
    has_only_methods = all(n.startswith("__") or hasattr(each, "__get__") for n, each in members)
    return is_students(kind) and has_only_methods and not hasattr(kind, "__dataclass_fields__")


@cache
def _functions_of(code: CodeType, identity: int) -> list[FunctionType]:
    """The functions that have this code. The search is slow, and equal code may not be the same."""
    return [each for each in gc.get_referrers(code) if isinstance(each, FunctionType)]


def _with_see(code: CodeType) -> CodeType:
    """The same function's code, with a call of `see` round each expression."""
    wanted = code.co_qualname, code.co_firstlineno, code.co_freevars
    for each in nested_code(_compiled_with_see(source_of(code).text, code.co_filename)):
        if (each.co_qualname, each.co_firstlineno, each.co_freevars) == wanted:
            return each
    raise Unsuitable("could not be traced")


@cache
def _compiled_with_see(text: str, filename: str) -> CodeType:
    tree = ast.fix_missing_locations(_AddSee().visit(ast.parse(text)))
    flags = __future__.annotations.compiler_flag | ast.PyCF_ALLOW_TOP_LEVEL_AWAIT
    return compile(tree, filename, "exec", flags, dont_inherit=True)


class _AddSee(ast.NodeTransformer):
    """Turns each expression `e` into `see(e, use, name)`."""

    NOT_VALUES = (ast.Constant, ast.Starred, ast.Slice, ast.FormattedValue, ast.JoinedStr)

    def __init__(self) -> None:
        self._uses: dict[ast.AST, str] = {}

    def visit(self, node: ast.AST) -> Any:
        if isinstance(node, ast.pattern):
            return node
        match node:
            case ast.Call(func=function):
                self._uses[function] = "called"
            case ast.Subscript(slice=ast.Constant(0)) | ast.Assign(value=ast.Tuple()):
                pass  # a heap's first item is its least, and `a, b = x, y` goes through neither
            case (
                ast.For(iter=items)
                | ast.comprehension(iter=items)
                | ast.GeneratorExp(elt=items)
                | ast.Starred(value=items)
                | ast.YieldFrom(value=items)
                | ast.FormattedValue(value=items)
                | ast.Subscript(value=items)
                | ast.Assign([*_, ast.Tuple() | ast.List()], items)
                | ast.AugAssign(op=ast.Add(), value=items)
                | ast.BinOp(op=ast.Mod(), right=items)
            ):
                self._uses[items] = "iterated"
        self.generic_visit(node)
        is_read = isinstance(getattr(node, "ctx", ast.Load()), ast.Load)
        if not (isinstance(node, ast.expr) and is_read) or isinstance(node, self.NOT_VALUES):
            return node
        labels = ast.Constant(self._uses.get(node, "")), ast.Constant(getattr(node, "id", ""))
        return ast.copy_location(ast.Call(ast.Name(SEE, ast.Load()), [node, *labels], []), node)
