"""Which code a part forbids, and which it gives to the student."""

import inspect
import os
import sys
from collections.abc import Iterable, Iterator
from types import CodeType, ModuleType
from typing import Any

from huffkit.course.checking.assignment import Part
from huffkit.course.checking.catalogue import BUILT_IN
from huffkit.errors import HuffkitError

CHECK_FILES = f"{BUILT_IN}{os.sep}"  # how the name of every built-in file of checks begins


class Rules:
    """A part's `forbidden` and `given` lists, as questions about code objects.

    Huffkit's own files of checks are forbidden in every part, because they may hold answers.
    Code objects are compared by identity, because two that merely read alike are equal.
    """

    def __init__(self, part: Part) -> None:
        forbidden = list(_functions_in(part.forbidden))
        given = _functions_in([*part.given, *filter(code_of, part.stand_ins.values())])
        self._forbidden = {id(code_of(function)) for function in forbidden}
        self._given = {id(code_of(function)) for function in given}
        self.cached_functions = [
            function
            for function in [*forbidden, *_functions_in(_loaded_check_files())]
            if hasattr(function, "cache_info") and self.forbids(code_of(function))
        ]

    def give(self, argument: Any) -> None:
        """Allow a function, or an object's methods, that a built-in check passes to the answer."""
        owner = argument if inspect.isroutine(argument) else type(argument)
        if is_check_file(sys.modules.get(getattr(owner, "__module__", None) or "")):
            self._given |= {id(code_of(function)) for function in _functions_in([owner])}

    def gives(self, code: CodeType) -> bool:
        """May the student call this, whatever it calls in turn? Stand-ins count as given."""
        return id(code) in self._given

    def forbids(self, code: CodeType | None) -> bool:
        """Would this code do the student's work? Printing a check's object does none."""
        if code is None or id(code) in self._given:
            return False
        if code.co_filename.startswith(CHECK_FILES) and "__repr__" not in code.co_qualname:
            return True
        return id(code) in self._forbidden


def is_check_file(module: object) -> bool:
    """Is this the module of a built-in file of checks, by whatever name it was imported?"""
    file = vars(module).get("__file__") if type(module) is ModuleType else None
    return isinstance(file, str) and file.startswith(CHECK_FILES)


def _loaded_check_files() -> list[ModuleType]:
    """The built-in files of checks that have been run. An answer can call no others."""
    return list(filter(is_check_file, list(sys.modules.values())))


def code_of(thing: Any) -> CodeType | None:
    """The code of a function, method or property, under any decorators. Other things have none."""
    code = getattr(inspect.unwrap(_function_of(thing)), "__code__", None)
    return code if isinstance(code, CodeType) else None


def _function_of(member: Any) -> Any:
    """The function inside a method or a property. Anything else comes back as it is."""
    return member.fget if isinstance(member, property) else getattr(member, "__func__", member)


def _functions_in(things: Iterable[Any]) -> Iterator[Any]:
    """The functions among these things, and those that the classes and modules define."""
    for thing in things:
        if isinstance(thing, type | ModuleType):
            yield from _functions_in(_members(thing))
        elif code_of(thing):
            yield _function_of(thing)
        else:
            raise HuffkitError(f"{thing!r} is not a function, class or module written in Python")


def _members(owner: type | ModuleType) -> Iterator[Any]:
    """The functions and classes that a class or module defines, without those that it imports."""
    home = owner.__module__ if isinstance(owner, type) else owner.__name__
    for member in map(_function_of, vars(owner).values()):
        at_home = f"{getattr(member, '__module__', '')}.".startswith(f"{home}.")
        if at_home and (isinstance(member, type) or code_of(member)):
            yield member
