"""As much of Jupyter as a notebook needs in order to define its answers."""

import builtins
import linecache
import os
import runpy
import sys
from collections.abc import Iterator, MutableMapping
from contextlib import ExitStack, contextmanager, suppress
from importlib import invalidate_caches
from importlib.util import find_spec
from pathlib import Path
from types import ModuleType
from typing import Any, NoReturn

from huffkit.course.checking.assignment import Namespace
from huffkit.course.checking.examples import being_graded
from huffkit.course.checking.student_code import is_library
from huffkit.course.grading.collect.names import original_name
from huffkit.course.grading.read.repairs.magics import file_in
from huffkit.course.grading.run.job import Job


class NobodyTypes(EOFError):
    """What `input()` raises."""


@contextmanager
def as_in_jupyter(job: Job, import_hook: Any) -> Iterator[Namespace]:
    """Give an empty module, set up as Jupyter or `import` would, in the folder of the job's file.

    Afterwards Python is as it was, since in a browser it is also the student's own kernel.
    """
    folder = job.path.parent
    module = ModuleType("__main__" if job.is_notebook else _module_name(job.path))
    vars(module).update(In=[], __file__=str(job.path))
    shell = Shell(vars(module))
    system = {
        "argv": [job.path.name],
        "path": [str(folder), *sys.path],
        "meta_path": [*sys.meta_path, import_hook],
        "breakpointhook": _do_nothing,
    }
    built_in = {"display": _do_nothing, "get_ipython": lambda: shell, "input": _refuse_input}
    texts = {
        f"<{cell}>": (len(code), None, code.splitlines(True), f"<{cell}>")
        for cell, code in job.cells.items()
    }
    with ExitStack() as stack:
        stack.callback(_forget_modules, set(sys.modules), import_hook)
        stack.callback(_close_figures, _open_figures())
        stack.callback(sys.setrecursionlimit, sys.getrecursionlimit())
        stack.callback(being_graded.reset, being_graded.set(True))
        stack.enter_context(holding(sys.modules, {module.__name__: module}))
        stack.enter_context(holding(vars(sys), system))
        stack.enter_context(
            holding(vars(builtins), built_in | {"exit": sys.exit, "quit": sys.exit})
        )
        stack.enter_context(holding(linecache.cache, texts))
        with suppress(FileNotFoundError):  # the working folder may have been deleted
            stack.callback(os.chdir, Path.cwd())
        os.chdir(folder)
        yield vars(module)


@contextmanager
def holding(table: MutableMapping[str, Any], entries: dict[str, Any]) -> Iterator[None]:
    """Inside the block, the table has these entries. Afterwards it has its own again, or none."""
    before = {key: table[key] for key in entries if key in table}
    table.update(entries)
    try:
        yield
    finally:
        for key in entries.keys() - before.keys():
            table.pop(key, None)
        table.update(before)


def _forget_modules(earlier: set[str], import_hook: Any) -> None:
    """Forget the modules that the student's code imported, but for those of libraries."""
    for name in sys.modules.keys() - earlier:
        spec = getattr(sys.modules[name], "__spec__", None)
        places = [spec.origin] if spec and spec.has_location else []
        places += getattr(spec, "submodule_search_locations", None) or []
        if (spec and spec.loader is import_hook) or not all(map(is_library, places)):
            del sys.modules[name]
    invalidate_caches()


def _open_figures() -> set[int]:
    pyplot = sys.modules.get("matplotlib.pyplot")
    return set(pyplot.get_fignums() if pyplot else ())


def _close_figures(earlier: set[int]) -> None:
    """Close the figures that the student's code left open, which a kernel would show."""
    for number in _open_figures() - earlier:
        sys.modules["matplotlib.pyplot"].close(number)


def _module_name(path: Path) -> str:
    """The name of the student's module, unless it would hide another, as `random` would."""
    name = original_name(path.name).partition(".")[0]
    is_free = name.isidentifier() and name not in sys.modules and not find_spec(name)
    return name if is_free else "submission"


def _do_nothing(*args: Any, **kwargs: Any) -> None:
    """Stands in for `display`, and for whatever else only shows something."""


def _refuse_input(prompt: object = "") -> NoReturn:
    raise NobodyTypes("called input(), but nobody types during grading")


class Shell:
    """What `get_ipython()` gives. Magics that define things work; `!pip` and the rest do not."""

    def __init__(self, namespace: Namespace) -> None:
        self.user_ns = namespace

    def run_line_magic(self, magic: str, line: str) -> Any:
        if magic == "run":
            self._run_module(line)
        elif magic == "time":
            try:
                code = compile(line, "<%time>", "eval")
            except SyntaxError:
                code = compile(line, "<%time>", "exec")
            return eval(code, self.user_ns)
        return None

    def _run_module(self, line: str) -> None:
        """Do `%run`. A notebook that was handed in has been put in its place already."""
        name = file_in(line)
        file = next((file for file in (name, f"{name}.py") if Path(file).is_file()), None)
        if file is None or file.endswith(".ipynb"):
            raise ModuleNotFoundError(f"%run did not find {name}", name=name)
        if "-i" in line.split():  # the file shares the notebook's variables
            exec(compile(Path(file).read_bytes(), file, "exec"), self.user_ns)
        else:
            names = runpy.run_path(file, run_name="__main__")
            self.user_ns.update({name: names[name] for name in names if name[:2] != "__"})

    def run_cell_magic(self, magic: str, line: str, body: str) -> None:
        if magic in ("writefile", "file"):
            path = Path(Path(file_in(line)).name)  # so that it stays in the scratch folder
            with path.open("ab" if "-a" in line.split() else "wb") as file:
                file.write(body.encode())

    def __getattr__(self, name: str) -> Any:
        return _do_nothing
