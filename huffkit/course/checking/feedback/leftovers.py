"""Find the global variables and default arguments that hold values from earlier calls."""

import inspect
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from copy import copy
from types import CodeType
from typing import Any

from huffkit.course.checking.assignment import Namespace
from huffkit.course.checking.borrowing.variables import globals_read
from huffkit.course.checking.case_run import AnswerRunner
from huffkit.course.checking.feedback.source import source_of

IS_EMPTY = r" *= *(\[\]|\{\}|\w+\(\)|[\w.]*defaultdict\(\w+\))"


def leftovers_in(runner: AnswerRunner) -> dict[str, Any]:
    """Each list, dict or set that the student's source makes empty, and that now holds items.

    The keys describe them, as in "the global variable `memo`".
    """
    found = {}
    for code, module in list(runner.watcher.student_code.values()):
        kept = [
            (n, module.get(n), f"the global variable `{n}`") for n in sorted(globals_read(code))
        ]
        for name, value in _defaults(code, module).items():
            kept.append((name, value, f"the default value of `{name}` in `{code.co_name}`"))
        for name, value, description in kept:
            has_items = isinstance(value, list | dict | set) and bool(value)
            if has_items and re.search(rf"\b{name}{IS_EMPTY}", source_of(code).text):
                found[description] = value
    return found


@contextmanager
def put_back_afterwards(containers: Iterable[Any]) -> Iterator[None]:
    """After the block, even if it is interrupted, these hold what they held before it."""
    saved = [(container, copy(container)) for container in containers]
    try:
        yield
    finally:
        for container, contents in saved:
            container.clear()
            (container.extend if isinstance(container, list) else container.update)(contents)


def _defaults(code: CodeType, module: Namespace) -> dict[str, Any]:
    """The default arguments of a function or method that the module defines at its top level."""
    first, _, method = code.co_qualname.partition(".")
    function = getattr(module.get(first), method, None) if method else module.get(first)
    if not inspect.isfunction(function):
        return {}
    return {name: each.default for name, each in inspect.signature(function).parameters.items()}
