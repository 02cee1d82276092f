"""Write lines of Python that rebuild a failing input and make the call again.

A student pastes them into a cell, and can then use `print` or a debugger. The variables are called
`test_...`, so that they do not replace the notebook's own.
"""

import inspect
import math
from collections import Counter
from collections.abc import Container
from copy import deepcopy
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from huffkit.course.checking.calls import Call
from huffkit.course.checking.case_run import Failure
from huffkit.course.checking.platform_limits import IN_BROWSER
from huffkit.course.subject.nodes import is_node, tree_source
from huffkit.errors import HuffkitError
from huffkit.text import in_order

MAX_INLINE = 80  # arguments that are longer than this together get a variable each
MAX_WRITTEN = 1000  # a longer argument is not written out, but kept for `failing_input`

_kept_inputs: dict[str, Any] = {}


def failing_input(name: str) -> Any:
    """A copy of an input that a failed `check` kept, because it was too long to write out."""
    if name not in _kept_inputs:
        raise HuffkitError(f"no input called {name!r} is kept: run the check again first")
    return deepcopy(_kept_inputs[name])


@dataclass
class Paste:
    """The lines to paste. `kept` holds the inputs that they fetch with `failing_input`."""

    lines: list[str] = field(default_factory=list)
    kept: dict[str, Any] = field(default_factory=dict)

    def keep_inputs(self) -> None:
        """Make the kept inputs available to `failing_input`."""
        _kept_inputs.update(self.kept)


def calls_to_repeat(failure: Failure, call: Call) -> list[Call]:
    """The call, after those that it depends on: for a method, all since its object was made."""
    calls = failure.run.calls[: failure.run.calls.index(call) + 1]
    objects = [call.owner, *call.args]
    for start, earlier in enumerate(calls):
        is_instance = type(earlier.result) is failure.run.runner.answer
        if is_instance and any(earlier.result is thing for thing in objects):
            return calls[start:]
    return [call]


def paste_for(failure: Failure, call: Call) -> Paste:
    """The lines that repeat this call. There are none if it has no name in the notebook."""
    writer = _Writer(failure.run.runner.namespace, call.name)
    try:
        for each in calls_to_repeat(failure, call):
            writer.add_call(each, is_last=each is call)
    except _CannotWrite:
        return Paste()
    lines = [*sorted(writer.imports), *writer.lines]
    if failure.endless:
        how = "Restart" if IN_BROWSER else "Interrupt"
        lines.insert(-1, f"# This may never end. To stop it, choose Kernel > {how} Kernel.")
    return Paste(lines, writer.kept)


class _CannotWrite(Exception):
    """This value or function cannot be written as Python source."""


class _Writer:
    """Collects the imports and the statements for a series of calls."""

    def __init__(self, namespace: dict[str, Any], label: str) -> None:
        self.namespace, self.label = namespace, label
        self.imports: set[str] = set()
        self.lines: list[str] = []
        self.kept: dict[str, Any] = {}
        self.variables: dict[int, str] = {}  # by the id of each value that has one

    def add_call(self, call: Call, is_last: bool) -> None:
        """Add a line for this call, after any lines that its arguments need."""
        named = [*zip(_parameter_names(call), call.args, strict=False), *call.kwargs.items()]
        inline = sum(len(self._text_or_blank(value)) for _, value in named) <= MAX_INLINE
        texts = [self._argument(name, value, inline) for name, value in named]
        for place, name in enumerate(call.kwargs, start=len(call.args)):
            texts[place] = f"{name}={texts[place]}"
        line = f"{self._function(call)}({', '.join(texts)})"
        if is_last:
            self.lines.append(line)
        elif call.refusal:
            self.lines += ["try:", f"    {line}", "except Exception:", "    pass"]
        elif self._global_name(type(call.result)):
            self._assign("object", call.result, line)
        else:
            self.lines.append(line)

    def _function(self, call: Call) -> str:
        """The function as the notebook would name it: `f`, `Class.f` or `test_object.f`."""
        if call.owner is None:
            name = self._global_name(call.function, call.name)
        else:
            owner = self.variables.get(id(call.owner)) or self._global_name(call.owner)
            name = f"{owner}.{call.name}" if owner else ""
        if not name:
            raise _CannotWrite
        return name

    def _global_name(self, thing: Any, likeliest: str = "") -> str:
        """A name that this function or class has in the notebook, or ""."""
        names = [likeliest, getattr(thing, "__name__", ""), *self.namespace]
        is_ours = not (isinstance(thing, type) and thing.__module__ == "builtins")
        return next((name for name in names if is_ours and self.namespace.get(name) is thing), "")

    def _argument(self, name: str, value: Any, inline: bool) -> str:
        """The text of one argument: the value itself, or a variable that holds it."""
        if id(value) in self.variables:
            return self.variables[id(value)]
        if _is_graph(value):
            return self._graph(name, value)
        if text := self._text_or_blank(value):
            return text if inline or len(text) < 20 else self._assign(name, value, text)
        key = _unused(f"{self.label}: {name}", self.kept)
        self.kept[key] = value
        self._import("huffkit.course", "failing_input")
        return self._assign(name, value, f"failing_input({key!r})")

    def _assign(self, name: str, value: Any, text: str) -> str:
        """Add a line that gives the value a new variable, and return the variable."""
        self.variables[id(value)] = variable = _unused(f"test_{name}", self.variables.values())
        self.lines.append(f"{variable} = {text}")
        return variable

    def _graph(self, name: str, graph: Any) -> str:
        """Add the lines that rebuild a networkx graph, with its nodes and edges in their order."""
        self.imports.add("import networkx as nx")
        nodes, edges = list(graph.nodes(data=True)), list(graph.edges(data=True))
        if not any(item[-1] for item in nodes + edges):
            children = {node: list(graph[node]) for node in graph}
            return self._assign(name, graph, f"nx.DiGraph({self._text(children)})")
        variable = self._assign(name, graph, "nx.DiGraph()")
        self.lines.append(f"{variable}.add_nodes_from({self._text(nodes)})")
        self.lines.append(f"{variable}.add_edges_from({self._text(edges)})")
        return variable

    def _text_or_blank(self, value: Any) -> str:
        """An expression for the value, or "" if there is none of a readable length."""
        try:
            text = self._text(value)
        except (_CannotWrite, RecursionError):
            return ""
        return text if len(text) <= MAX_WRITTEN else ""

    def _text(self, value: Any) -> str:
        """An expression whose value is equal to this one, and of the same type."""
        kind = type(value)
        if kind is float and not math.isfinite(value):
            return f"float('{value}')"
        if value is None or kind in (bool, int, float, str, bytes, bytearray, range):
            return repr(value)
        if kind is Fraction:
            self._import("fractions", "Fraction")
            return repr(value)
        if kind is list:
            return f"[{', '.join(map(self._text, value))}]"
        if kind is tuple:
            return f"({', '.join(map(self._text, value))}{',' if len(value) == 1 else ''})"
        if kind is set:
            return "{" + ", ".join(map(self._text, in_order(value))) + "}" if value else "set()"
        if kind is frozenset:
            return f"frozenset({self._text(set(value))})"
        if kind is dict:
            return "{" + ", ".join(f"{self._text(k)}: {self._text(value[k])}" for k in value) + "}"
        if kind is Counter:
            self._import("collections", "Counter")
            return f"Counter({self._text(dict(value))})"
        if is_node(value):
            return self._tree(value)
        raise _CannotWrite

    def _tree(self, root: Any) -> str:
        """An expression for a node and all that is below it."""
        if not (text := tree_source(root, self._global_name(type(root)), self._text, self._import)):
            raise _CannotWrite
        return text

    def _import(self, module: str, name: str) -> None:
        self.imports.add(f"from {module} import {name}")


def _unused(name: str, taken: Container[str]) -> str:
    """This name, or a longer one if it is taken."""
    return _unused(f"{name}2", taken) if name in taken else name


def _is_graph(value: Any) -> bool:
    """Is this a small networkx DiGraph? We ask by name, so that networkx need not be loaded."""
    return any(kind.__name__ == "DiGraph" for kind in type(value).__mro__) and len(value) <= 60


def _parameter_names(call: Call) -> list[str]:
    """The student's own name for each positional argument, or "input" where there is none."""
    try:
        names = list(inspect.signature(call.function).parameters)
    except (TypeError, ValueError):
        names = []
    return names + ["input"] * len(call.args)
