"""Shorten the start of the browser's Python, most of which goes on compiling what it imports.

loader.js puts this file where Python runs it first of all, and later calls its functions.
"""

import sys
import zipimport
from collections.abc import Callable, Container
from functools import lru_cache
from importlib import import_module, invalidate_caches
from importlib.machinery import ModuleSpec, PathFinder
from types import SimpleNamespace
from typing import Any


def install_on_import(modules: Container[str], install: Callable[[str], bool]) -> None:
    """Have `import` call `install` for any of these modules that it does not find."""

    def find_spec(name: str, *_: object) -> ModuleSpec | None:
        if name not in modules:
            return None
        if not install(name):
            raise ImportError(f"{name} could not be downloaded; check the network and try again")
        invalidate_caches()
        return PathFinder.find_spec(name)

    sys.meta_path.append(SimpleNamespace(find_spec=find_spec))
    # Each look into the student's folder is a message to the page and back, so look there last.
    sys.path.sort(key=lambda folder: folder == "")


def import_ipython() -> None:
    """Import IPython without its terminal, and without jedi until the first press of Tab."""

    def embed(**options: Any) -> None:
        import_module("IPython.terminal.embed").embed(**options)

    def interpreter(*args: Any) -> Any:
        jedi: Any = import_module("jedi")
        jedi.settings.case_insensitive_completion = False  # as IPython would have set it
        return jedi.Interpreter(*args)

    stand_ins: dict[str, Any] = {
        "IPython.terminal.embed": SimpleNamespace(embed=embed),
        "jedi": None,  # which makes its import fail
    }
    sys.modules.update(stand_ins)
    completer: Any = import_module("IPython.core.completer")
    completer.jedi = SimpleNamespace(Interpreter=interpreter)
    for name in stand_ins:
        del sys.modules[name]


if __name__ == "sitecustomize":
    # The standard library is in a zip. zipimport compiles each module twice, the first time only
    # to learn the name of its file.
    vars(zipimport)["_compile_source"] = lru_cache(maxsize=1)(vars(zipimport)["_compile_source"])
