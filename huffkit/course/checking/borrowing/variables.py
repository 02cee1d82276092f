"""Notice an answer that reads a variable which forbidden code filled when the notebook was run.

This is a small *taint analysis*. We read the student's statements in the order in which they ran.
A variable is tainted when its value comes from forbidden code or from another tainted variable,
and is clean again when it is given any other value.
"""

import ast
import dis
import inspect
import linecache
import sys
from collections.abc import Collection, Iterator
from contextlib import suppress
from functools import lru_cache
from types import CodeType, ModuleType
from typing import Any

from huffkit.course.checking.assignment import Namespace
from huffkit.course.checking.borrowing.rules import Rules, code_of, is_check_file
from huffkit.course.checking.student_code import cells_run

ADDING_METHODS = {"add", "append", "extend", "insert", "setdefault", "update"}


def borrowed_variable(
    rules: Rules, answer: str, namespace: Namespace, ran: Collection[tuple[CodeType, Namespace]]
) -> str:
    """Name the forbidden function behind a variable that the answer read. It is "" if none is.

    `ran` holds each of the student's functions that ran during the checks, with its globals.
    """
    modules = {id(module): module for module in [namespace, *(module for _, module in ran)]}
    for module in modules.values():
        if tainted := _TaintAnalysis(module, rules).tainted:
            read = {answer}.union(*(globals_read(code) for code, home in ran if home is module))
            for name in sorted(read & tainted.keys()):
                # An alias of a Python function holds no result, and its calls have been watched.
                if not inspect.isroutine(module.get(name)) or inspect.isbuiltin(module[name]):
                    return f"{tainted[name]} (by way of {name})"
    return ""


def globals_read(code: CodeType) -> set[str]:
    """The global names that this code reads, in its comprehensions and inner functions too."""
    instructions = (one for each in nested_code(code) for one in dis.get_instructions(each))
    return {one.argval for one in instructions if one.opname in ("LOAD_GLOBAL", "LOAD_NAME")}


def names_used(code: CodeType) -> set[str]:
    """The globals and attributes that this code names, in its inner functions too."""
    return {name for each in nested_code(code) for name in each.co_names}


def nested_code(code: CodeType) -> Iterator[CodeType]:
    """This code object, and those of all the functions and comprehensions inside it."""
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from nested_code(constant)


class _TaintAnalysis:
    """Reads a module, or the cells that a notebook has run.

    `tainted` maps each tainted variable to the forbidden function that its value came from.
    """

    def __init__(self, namespace: Namespace, rules: Rules) -> None:
        self.rules = rules
        self.imported: Namespace = {}  # the names that stand for parts of huffkit
        self.tainted: dict[str, str] = {}
        self.helpers: dict[str, str] = {}  # the student's functions that would borrow if called
        for source in _sources(namespace):
            for statement in _parsed(source):
                self._visit(statement)

    def _visit(self, node: ast.AST) -> None:
        """Update what is known about the variables, as running this statement would."""
        match node:
            case ast.Import() | ast.ImportFrom():
                for name, thing in _huffkit_imports(node):
                    self._forget(name)
                    self.imported[name] = thing
            case ast.FunctionDef(name=name) | ast.ClassDef(name=name):
                self._forget(name)
                self._define(node)
            case ast.Assign(targets=targets, value=value):
                self._assign(targets, value)
            case ast.AnnAssign(target=target, value=ast.expr() as value):
                self._assign([target], value)
            case ast.AugAssign(target=target, value=value):
                self._taint(target, self._origin(value))
            case ast.Call(func=ast.Attribute(value=target, attr=method)) if (
                method in ADDING_METHODS
            ):
                self._taint(target, self._origin(node))
            case _:
                if isinstance(node, ast.For):
                    self._assign([node.target], node.iter)
                for child in ast.iter_child_nodes(node):
                    self._visit(child)

    def _define(self, node: ast.FunctionDef | ast.ClassDef) -> None:
        """Record a function of the student's that would borrow if it were called."""
        if isinstance(node, ast.FunctionDef) and (origin := self._origin(node)):
            self.helpers[node.name] = origin
            self._taint_global_tables(node)

    def _taint_global_tables(self, function: ast.FunctionDef) -> None:
        """Taint each global table in which this function stores a borrowed value."""
        shared = globals_read(_compiled(function))
        for node in ast.walk(function):
            match node:
                case ast.Assign(targets=[ast.Subscript(value=ast.Name(id=name) as table)]):
                    self._taint(table, self._origin(node.value) if name in shared else "")

    def _assign(self, targets: list[ast.expr], value: ast.expr) -> None:
        """Give the targets the taint of this value, in place of any that they had."""
        origin = self._origin(value)
        named = _named_in(_compiled(value), self.imported) if isinstance(value, ast.Call) else ()
        kind = next((thing for thing in named if isinstance(thing, type)), None)
        for target in targets:
            if isinstance(target, ast.Tuple | ast.List):
                self._assign(target.elts, value)
                continue
            if isinstance(target, ast.Name):
                self._forget(target.id)
                self.imported[target.id] = kind  # an instance has the methods of its class
            self._taint(target, origin)

    def _taint(self, target: ast.expr, origin: str) -> None:
        """Taint the variable in `x` or `x[i]`, if there is an origin."""
        while isinstance(target, ast.Subscript | ast.Starred):
            target = target.value
        if origin and isinstance(target, ast.Name):
            self.tainted[target.id] = origin

    def _forget(self, name: str) -> None:
        """Drop all that is known about a name, because it is being given a new value."""
        for names in (self.imported, self.tainted, self.helpers):
            names.pop(name, None)

    def _origin(self, node: ast.expr | ast.stmt) -> str:
        """The forbidden function that this node's value would come from, or ""."""
        code, known = _compiled(node), self.helpers | self.tainted
        earlier = (known[name] for name in sorted(globals_read(code)) if name in known)
        return next(earlier, "") or self._forbidden_call(code, self.imported, set())

    def _forbidden_call(self, code: CodeType, scope: Namespace, seen: set[int]) -> str:
        """A huffkit function that the code names, and that is or calls forbidden code; or ""."""
        for thing in _named_in(code, scope):
            body = None if isinstance(thing, property) else code_of(thing)
            if body is None or self.rules.gives(body) or id(body) in seen:
                continue
            seen.add(id(body))
            function = inspect.unwrap(getattr(thing, "__func__", thing))
            if self.rules.forbids(body) or self._forbidden_call(body, function.__globals__, seen):
                return function.__qualname__
        return ""


def _named_in(code: CodeType, scope: Namespace) -> Iterator[Any]:
    """The parts of huffkit that the code names, directly or through a module or a class."""
    attributes = sorted(names_used(code))
    things = [scope[name] for name in sorted(globals_read(code)) if name in scope]
    for thing in things:  # grows as we go
        home = thing.__name__ if isinstance(thing, ModuleType) else getattr(thing, "__module__", "")
        if _huffkit_module(str(home)):
            yield thing
            if isinstance(thing, type | ModuleType):
                members = (getattr(thing, name, None) for name in attributes)
                things += [member for member in members if all(member is not t for t in things)]


def _huffkit_imports(node: ast.Import | ast.ImportFrom) -> Iterator[tuple[str, Any]]:
    """The names that an import binds. What does not come from huffkit is None."""
    for alias in node.names:
        if isinstance(node, ast.Import):
            path = alias.name if alias.asname else alias.name.partition(".")[0]
            yield alias.asname or path, _huffkit_module(path)
        elif alias.name == "*":
            yield from getattr(_huffkit_module(node.module), "__dict__", {}).items()
        else:
            yield (
                alias.asname or alias.name,
                getattr(_huffkit_module(node.module), alias.name, None),
            )


def _huffkit_module(name: str | None) -> ModuleType | None:
    """The module of this name, if it has been imported, and is huffkit or one of its checks."""
    module = sys.modules.get(name or "")
    return module if str(name).partition(".")[0] == "huffkit" or is_check_file(module) else None


def _sources(namespace: Namespace) -> list[str]:
    """The cells that a notebook has run, in order, or else the one text of a module."""
    return cells_run(namespace) or ["".join(linecache.getlines(str(namespace.get("__file__"))))]


@lru_cache(maxsize=1000)
def _parsed(source: str) -> list[ast.stmt]:
    """The statements of a cell. One that does not parse never ran, so it has none."""
    with suppress(SyntaxError, ValueError, RecursionError):
        return ast.parse(source).body
    return []


@lru_cache(maxsize=10_000)
def _compiled(node: ast.expr | ast.stmt) -> CodeType:
    """One node as code, from which its global names can be read. It is never run."""
    statement = ast.copy_location(ast.Expr(node), node) if isinstance(node, ast.expr) else node
    with suppress(SyntaxError, RecursionError):  # only IPython allows a top-level `await`
        return compile(ast.Module([statement], []), "", "exec")
    return compile("", "", "exec")
