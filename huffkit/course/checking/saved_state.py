"""Save the variables that a student's functions can reach, and put them back after a call.

With this, a check can make sure that one call passes nothing to the next but its result.
A second process would be simpler, but a browser cannot start one.
"""

import builtins
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from copy import copy
from functools import partial
from operator import is_
from types import CellType, FunctionType, MethodType, ModuleType, SimpleNamespace
from typing import Any

from huffkit.course.checking.borrowing.variables import names_used
from huffkit.course.checking.student_code import is_students


class SavedState:
    """A shallow copy of every container that can be reached from some functions.

    It follows the globals that their code names, closures, default arguments, attributes, and the
    student's own classes and objects. It does not look inside the objects of libraries, such as a
    graph.
    """

    def __init__(self, functions: dict[str, Any]) -> None:
        self.reached: dict[int, Any] = {}  # by id
        self._restorers: list[Callable[[], list[str]]] = []
        self._namespaces: set[int] = set()
        self._save_namespace(vars(builtins))
        waiting = list(functions.items())
        while waiting:
            name, thing = waiting.pop()
            if id(thing) not in self.reached and not isinstance(thing, int | float | str | bytes):
                self.reached[id(thing)] = thing
                self._save(name, thing)
                waiting += _neighbours(name, thing)

    def restore(self) -> list[str]:
        """Undo every change since this was made. Return the names of the changed variables."""
        return sorted({name for restore in self._restorers for name in restore()})

    def _save(self, name: str, thing: Any) -> None:
        """Remember how to restore `thing`, which was reached through the variable `name`."""
        if isinstance(thing, ModuleType):
            self._save_namespace(vars(thing))
        elif isinstance(thing, FunctionType) and is_students(thing):
            self._save_namespace(thing.__globals__)
        elif isinstance(thing, dict | list | set | deque | bytearray) or _is_array(thing):
            self._restorers.append(partial(_restore_container, name, thing, copy(thing)))
        elif isinstance(thing, CellType) or _is_students_object(thing):
            self._restorers.append(partial(_restore_attributes, name, thing, _attributes(thing)))
        elif hasattr(type(thing), "cache_clear"):
            self._restorers.append(partial(_clear_cache, name, thing))

    def _save_namespace(self, namespace: dict[str, Any]) -> None:
        if id(namespace) not in self._namespaces:
            self._namespaces.add(id(namespace))
            self._restorers.append(partial(_restore_namespace, namespace, dict(namespace)))


def _neighbours(name: str, thing: Any) -> list[tuple[str, Any]]:
    """Return what `thing` refers to, each with the variable to name if it changes."""
    inside: list[Any] = []
    if isinstance(thing, FunctionType) and is_students(thing):
        names = names_used(thing.__code__)
        found = [(each, thing.__globals__[each]) for each in names & thing.__globals__.keys()]
        modules = [value for _, value in found if isinstance(value, ModuleType)]
        for module in filter(is_students, modules):
            found += [(each, vars(module)[each]) for each in names & vars(module).keys()]
        found += zip(thing.__code__.co_freevars, thing.__closure__ or (), strict=True)
        own = vars(thing), thing.__defaults__, thing.__kwdefaults__
        return found + [(name, each) for each in own]
    if isinstance(thing, dict):
        inside = list(thing.values())
    elif isinstance(thing, list | tuple | deque):
        inside = list(thing)
    elif isinstance(thing, partial):
        inside = [thing.func, thing.args, thing.keywords]
    elif isinstance(thing, MethodType):
        inside = [thing.__func__, thing.__self__]
    elif isinstance(thing, property):
        inside = [thing.fget]
    elif isinstance(thing, staticmethod | classmethod) or hasattr(type(thing), "cache_clear"):
        inside = [getattr(thing, "__wrapped__", None)]
    if isinstance(thing, CellType) or _is_students_object(thing):
        inside += [*_attributes(thing).values(), type(thing), *getattr(thing, "__bases__", ())]
    return [(name, each) for each in inside]


def _is_array(thing: Any) -> bool:
    """Is this a numpy array? We ask by name, so that numpy need not be loaded."""
    return type(thing).__name__ == "ndarray"


def _is_students_object(thing: Any) -> bool:
    """Is this one of the student's classes, an instance of one, or a bare namespace?"""
    kind = thing if isinstance(thing, type) else type(thing)
    return is_students(kind) or isinstance(thing, SimpleNamespace)


def _attributes(thing: Any) -> dict[str, Any]:
    """Return the attributes of a class or an object, or the one value in a closure's cell."""
    found = dict(getattr(thing, "__dict__", {}))
    slots = ["cell_contents"] if isinstance(thing, CellType) else []
    for slot in getattr(type(thing), "__slots__", slots):
        with suppress(AttributeError, ValueError):  # it has no value yet
            found[slot] = getattr(thing, slot)
    return found


def _changed_keys(now: dict[Any, Any], before: dict[Any, Any]) -> list[Any]:
    """Return the keys that were added, removed, or given another object."""
    rebound = [key for key in before if key not in now or now[key] is not before[key]]
    return rebound + [key for key in now if key not in before]


def _restore_namespace(namespace: dict[str, Any], saved: dict[str, Any]) -> list[str]:
    """Restore a module's variables. Modules that it has since imported stay."""
    changed = _changed_keys(namespace, saved)
    changed = [name for name in changed if not isinstance(namespace.get(name), ModuleType)]
    for name in changed:
        if name in saved:
            namespace[name] = saved[name]
        else:
            del namespace[name]
    return changed


def _restore_attributes(name: str, thing: Any, saved: dict[str, Any]) -> list[str]:
    changed = _changed_keys(_attributes(thing), saved)
    for attribute in changed:
        with suppress(AttributeError, TypeError):  # a frozen dataclass refuses
            if attribute in saved:
                setattr(thing, attribute, saved[attribute])
            else:
                delattr(thing, attribute)
    return [name] if changed else []


def _restore_container(name: str, thing: Any, saved: Any) -> list[str]:
    if _is_array(thing):
        if thing.shape != saved.shape or thing.tobytes() == saved.tobytes():
            return []
        thing[...] = saved
        return [name]
    refill: Callable[[Any], None]
    if isinstance(thing, dict):
        is_same, refill = not _changed_keys(thing, saved), thing.update
    elif isinstance(thing, set):
        is_same, refill = thing == saved, thing.update
    else:
        is_same, refill = len(thing) == len(saved) and all(map(is_, thing, saved)), thing.extend
    if is_same:
        return []
    thing.clear()
    refill(saved)
    return [name]


def _clear_cache(name: str, function: Any) -> list[str]:
    """Empty a `functools.cache`, whose contents cannot be copied."""
    was_used = function.cache_info().currsize > 0
    function.cache_clear()
    return [name] if was_used else []
