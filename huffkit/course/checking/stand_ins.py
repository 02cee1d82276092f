"""Lend a student right answers to earlier parts, so that one mistake costs marks only once."""

import inspect
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager
from typing import Any

from huffkit.course.checking.assignment import Namespace
from huffkit.course.checking.isolation import replaced
from huffkit.course.checking.student_code import is_students


@contextmanager
def standing_in(stand_ins: Mapping[str, Any], answer: str, namespace: Namespace) -> Iterator[None]:
    """Inside the block, put these in place of the student's functions or methods of the same name.

    A function is replaced both in `namespace` and in the module that defines the answer.
    """
    function = inspect.unwrap(namespace[answer.partition(".")[0]])
    home = function.__globals__ if inspect.isfunction(function) and is_students(function) else {}
    with ExitStack() as stack:
        for target, stand_in in stand_ins.items():
            owner, _, name = target.rpartition(".")
            if not owner:
                stack.enter_context(replaced(namespace, **{name: stand_in}))
                stack.enter_context(replaced(home, **{name: stand_in}))
            elif isinstance(namespace.get(owner), type) and is_students(namespace[owner]):
                stack.enter_context(_with_method(namespace[owner], name, stand_in))
        stack.callback(clear_caches, namespace)
        yield


def clear_caches(namespace: Namespace) -> None:
    """Empty the cache of each of the student's functions that is under `functools.cache`.

    Its entries may have come from an older helper, from a stand-in or from forbidden code.
    """
    for thing in list(namespace.values()):
        if hasattr(type(thing), "cache_clear") and is_students(thing):
            thing.cache_clear()


@contextmanager
def _with_method(owner: type, name: str, method: Any) -> Iterator[None]:
    """Inside the block, give the class this method. Afterwards it has its own again, or none."""
    original = vars(owner).get(name)
    setattr(owner, name, method)
    try:
        yield
    finally:
        delattr(owner, name)
        if original is not None:
            setattr(owner, name, original)
