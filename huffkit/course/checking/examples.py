"""Keep a blank or wrong answer from stopping "Run All Cells", in its own cell or an example."""

import os
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext, suppress
from contextvars import ContextVar
from importlib import import_module
from typing import Any

from huffkit.course.checking.feedback import tracebacks
from huffkit.course.checking.isolation import diverted, without_input_or_exit
from huffkit.course.checking.platform_limits import IN_BROWSER
from huffkit.course.checking.step_limit import LOOP_HINT, AnswerStopped, StepLimit
from huffkit.course.checking.student_code import innermost_frame

MAX_STEPS = 10_000_000
MAX_SECONDS = 15  # of CPU time, for a loop whose steps are slow
MAX_CHARACTERS = 20_000  # of printed output; an endless loop could print enough to hang a browser

# True while the grader runs a student's file. It has limits of its own, and nobody reads the cells'
# output, so an example just runs, and `check` and `show_progress` do nothing.
being_graded = ContextVar("being_graded", default=False)


def is_being_marked() -> bool:
    """Whether a grader is running the notebook: ours, or nbgrader, which needs `check` to work."""
    return being_graded.get() or bool(os.environ.get("NBGRADER_EXECUTION"))


@contextmanager
def when_written() -> Iterator[None]:
    """Run an example that uses the student's answers. If it cannot finish, say why and go on.

    The example is not marked. It may need an answer that is still blank, that raises an exception
    or that never ends.
    """
    if being_graded.get():
        with suppress(NotImplementedError):
            yield
        return
    namespace = sys._getframe(2).f_globals  # frame 1 is contextlib's
    # A trace function that is already there may be a debugger's, which we must not replace.
    limit = nullcontext() if sys.gettrace() else StepLimit(MAX_STEPS, seconds=MAX_SECONDS)
    try:
        with without_input_or_exit(namespace), _limited_output(), limit:
            yield
    except KeyboardInterrupt:
        raise
    except NotImplementedError as error:
        frame = innermost_frame(error)
        name = frame.f_code.co_name if frame else "an answer"
        print(f"This example needs {name}, which is not written yet.")
    except BaseException as error:
        print(f"This example did not finish: it {tracebacks.what_happened(error)}")
        print(*(f"  {line}" for line in tracebacks.frame_lines(error)), sep="\n")
        print("The example is not marked. Run it again when the checks pass.")


def let_run_all_pass_answers() -> None:
    """In a browser, show an error in a cell that defines something, but do not stop at it.

    Elsewhere the tag `raises-exception` on an answer's cell does this. JupyterLite ignores the tag,
    and stops if its kernel's `_last_traceback` is set.
    """

    def after_cell(result: Any) -> None:
        error = getattr(shell, "_last_traceback", None)
        if error and re.search(r"^(def|class) ", result.info.raw_cell, re.MULTILINE):
            print(*error["traceback"], sep="\n", file=sys.stderr)
            shell._last_traceback = None

    if IN_BROWSER and (shell := import_module("IPython").get_ipython()):
        shell.events.register("post_run_cell", after_cell)


@contextmanager
def _limited_output() -> Iterator[None]:
    """Inside the block, show only the first MAX_CHARACTERS, and stop code that prints far more."""
    real_write, written = sys.stdout.write, 0

    def write(text: str) -> int:
        nonlocal written
        if written < MAX_CHARACTERS:
            real_write(text)
        written += len(text)
        if written > 50 * MAX_CHARACTERS:
            raise AnswerStopped("kept printing and was stopped", LOOP_HINT)
        return len(text)

    try:
        with diverted("stdout", write):
            yield
    finally:
        if written > MAX_CHARACTERS:
            print("\n... (the rest of the output is left out)")
