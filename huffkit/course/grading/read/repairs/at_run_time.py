"""Repairs that the worker process makes, because only running the code shows that they are due."""

import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from importlib.abc import Loader
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

import huffkit
from huffkit.course.syllabus import built_in_syllabus


def later_definition(error: BaseException, later: Iterable[set[str]]) -> int | None:
    """If `error` is a missing name, the index of the first later statement that binds it.

    `later` has the names that each statement binds. The worker runs that one, and tries again.
    """
    missing = error.name if isinstance(error, NameError) else None
    return next((index for index, names in enumerate(later) if missing in names), None)


def import_without_package(source: str, namespace: dict[str, Any]) -> bool:
    """Retry an import without its package prefix, and say whether that worked.

    `from .nodes import x` and `from hw5.nodes import x` both become `from nodes import x`, since
    students hand in the files of a package but not its folder.
    """
    plain = re.sub(r"^from [\w.]*\.(?=\w+ import)", "from ", source).replace("from . ", "", 1)
    if source.startswith("from ") and plain != source:
        with suppress(Exception):
            exec(plain, namespace)
            return True
    return False


class GivenModules(Loader):
    """An import hook that gives huffkit's class for a module that the course hands out.

    It goes last in `sys.meta_path`, so a student's own copy of the module comes first.
    """

    def __init__(self, on_use: Callable[[str], None]) -> None:
        self._on_use = on_use

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        return ModuleSpec(name, self) if name in built_in_syllabus().given_modules else None

    def exec_module(self, module: ModuleType) -> None:
        self._on_use(module.__name__)
        setattr(module, module.__name__, getattr(huffkit, module.__name__))
