"""Tell the student's code from library code: that of Python, huffkit, checks and packages.

Only the student's lines count towards the step limit, and only they are shown in feedback.
"""

import os
import sys
import sysconfig
import traceback
from functools import cache
from pathlib import Path
from types import FrameType, FunctionType, ModuleType, TracebackType
from typing import Any, Literal

import huffkit
from huffkit.course.checking.assignment import Namespace
from huffkit.course.checking.catalogue import BUILT_IN
from huffkit.course.content import loaded_files

# Resolved, because one folder can have two names. With Homebrew's Python, `sysconfig` gives a
# symbolic link to the folder from which the standard library is really imported.
LIBRARY_FOLDERS = (
    Path(huffkit.__file__).parent.resolve(),
    BUILT_IN,
    Path(sysconfig.get_path("stdlib")).resolve(),
    Path(traceback.__file__).parent.resolve(),  # in a browser, this is a zip file
)


def is_library(filename: str) -> bool:
    """Is this file not the student's? Every other test of whose code is whose rests on this one."""
    return filename in loaded_files or _is_installed(filename)


@cache
def _is_installed(filename: str) -> bool:
    """Is this file part of Python, of huffkit or of an installed package?"""
    if filename.startswith("<"):  # not a real file; networkx names its wrappers "<class ...>"
        return filename.startswith(("<frozen", "<class "))
    path = Path(filename)
    if not {"site-packages", "dist-packages"}.isdisjoint(path.parts):
        return True
    real = Path(os.path.realpath(path.parent)) if path.is_absolute() else path
    return any(real.is_relative_to(folder) for folder in LIBRARY_FOLDERS)


def is_students(thing: Any) -> bool:
    """Did the student define this function, class or module?"""
    if isinstance(thing, FunctionType):
        return not is_library(thing.__code__.co_filename)
    if isinstance(thing, ModuleType):
        file = vars(thing).get("__file__")
        return thing.__name__ == "__main__" or (isinstance(file, str) and not is_library(file))
    module = sys.modules.get(getattr(thing, "__module__", None) or "builtins")
    if module is None or is_students(module):
        return True
    # A student's module may have the name of a library's, so we see if that library has the name.
    name = getattr(thing, "__qualname__", "").partition(".")[0]
    if "__file__" in vars(module):
        return not hasattr(module, name)
    return module.__name__.partition(".")[0] not in sys.stdlib_module_names


def started_by(frame: FrameType | None) -> Literal["student", "import", "check"]:
    """Say on whose behalf a frame runs: the student's code, an `import`, or the check itself.

    We go out through the library's frames, to the first that is one of those three.
    """
    while frame and not is_checker(frame):
        if not is_library(frame.f_code.co_filename):
            return "student"
        if frame.f_code.co_filename.startswith("<frozen importlib"):
            return "import"
        frame = frame.f_back
    return "check"


def is_generated(frame: FrameType) -> bool:
    """Is this code that a library made with `exec`, as `dataclass` and `namedtuple` do?

    Its file is called "<string>", but so is that of a student's code which was run with `exec`.
    So we ask whose global variables it has, and whether a library's import is running it.
    """
    if not frame.f_code.co_filename.startswith("<"):
        return False
    names = frame.f_globals
    if str(names.get("__name__")).startswith("namedtuple_"):
        return True
    if isinstance(file := names.get("__file__"), str) and is_library(file):
        return True
    caller = frame.f_back
    while caller and not is_checker(caller):
        if caller.f_code.co_filename.startswith("<frozen importlib"):
            return True
        caller = caller.f_back
    return False


def is_checker(frame: FrameType) -> bool:
    """Is this a frame of the code that calls the student's answer?"""
    return frame.f_globals.get("__package__") == __package__


def student_frames(error: BaseException) -> list[TracebackType]:
    """The entries of the error's traceback that are in the student's code, outermost first."""
    entries, entry = [], error.__traceback__
    while entry:
        frame = entry.tb_frame
        if not is_library(frame.f_code.co_filename):
            line = entry.tb_lineno or frame.f_code.co_firstlineno  # some jumps have no line
            entries.append(TracebackType(None, frame, entry.tb_lasti, line))
        entry = entry.tb_next
    return entries


def innermost_frame(error: BaseException) -> FrameType | None:
    """The frame in which the error was raised, whether it is the student's or a library's."""
    frames = [frame for frame, _ in traceback.walk_tb(error.__traceback__)]
    return frames[-1] if frames else None


def cells_run(namespace: Namespace) -> list[str]:
    """The text of each cell that a notebook has run, in order. A module has none."""
    history = namespace.get("In")
    return [str(cell) for cell in history] if isinstance(history, list) else []
