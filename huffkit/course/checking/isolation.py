"""Capture what a student's code prints, and keep it from waiting for input or ending the kernel."""

import builtins
import io
import sys
import warnings
from collections.abc import Iterator, MutableMapping
from contextlib import ExitStack, contextmanager
from typing import Any, NoReturn, TextIO

from huffkit.course.checking.assignment import Namespace
from huffkit.course.checking.step_limit import AnswerStopped

KEPT_CHARACTERS = 2000  # at each end of a long output


class Output:
    """What has been printed since the last `take`. Only the two ends of a long text are kept."""

    def __init__(self) -> None:
        self._start = self._end = ""
        self._length = 0

    def write(self, text: str) -> int:
        """Add some text."""
        if self._length < KEPT_CHARACTERS:
            self._start += text[:KEPT_CHARACTERS]
        self._end = (self._end + text)[-KEPT_CHARACTERS:]
        self._length += len(text)
        return len(text)

    def take(self) -> str:
        """Return the text, with a line "..." for any middle that was dropped, and start again."""
        missing = self._length - len(self._start)
        if missing > len(self._end):
            text = f"{self._start}\n...\n{self._end}"
        else:
            text = self._start + self._end[len(self._end) - missing :]
        self._start, self._end, self._length = "", "", 0
        return text


@contextmanager
def isolated_io(namespace: Namespace) -> Iterator[Output]:
    """Inside the block, capture all output, ignore warnings, and disable input() and exit()."""
    output = Output()
    with ExitStack() as stack:
        if "IPython" in sys.modules:  # or else nothing can call display()
            from IPython.utils.capture import capture_output

            stack.enter_context(capture_output(stdout=False, stderr=False))
        for name in ("stdout", "stderr"):
            stack.enter_context(diverted(name, output.write))
        stack.enter_context(without_input_or_exit(namespace))
        stack.enter_context(warnings.catch_warnings(action="ignore"))
        yield output


@contextmanager
def diverted(name: str, write: Any) -> Iterator[None]:
    """Inside the block, send all that is written to `sys.stdout` or `sys.stderr` to `write`.

    Replacing the stream is not enough, because a `logging` handler keeps the stream that it was
    made with. So the real stream is diverted too, for handlers made before the block. And the
    replacement writes to the real stream afterwards, for handlers made inside it.
    """
    real = getattr(sys, name)
    replacement = _Stream(write, real)
    attributes = getattr(real, "__dict__", {})
    own_write = attributes.get("write")
    attributes["write"] = write
    setattr(sys, name, replacement)
    try:
        yield
    finally:
        setattr(sys, name, real)
        replacement.divert = None
        del attributes["write"]
        if own_write:
            attributes["write"] = own_write


class _Stream(io.TextIOBase):
    """A stream that passes its text to `divert`, or to the real stream once that is None."""

    def __init__(self, divert: Any, real: TextIO) -> None:
        self.divert, self.real = divert, real

    def write(self, text: str) -> int:
        return (self.divert or self.real.write)(text)


@contextmanager
def without_input_or_exit(namespace: Namespace) -> Iterator[None]:
    """Inside the block, input() and exit() end only the student's code, and breakpoint() is off.

    IPython keeps its own `exit` in `namespace`. That one would shut the kernel down.
    """
    exits = {name: sys.exit for name in ("exit", "quit") if callable(namespace.get(name))}
    with (
        replaced(vars(sys), stdin=io.StringIO(), breakpointhook=lambda: None),
        replaced(vars(builtins), input=_refuse_input, exit=sys.exit, quit=sys.exit),
        replaced(namespace, **exits),
    ):
        yield


@contextmanager
def replaced(names: MutableMapping[str, Any], /, **values: Any) -> Iterator[None]:
    """Inside the block, give these names other values. A name that does not exist is left out."""
    originals = {name: names[name] for name in values if name in names}
    names.update({name: values[name] for name in originals})
    try:
        yield
    finally:
        names.update(originals)


def _refuse_input(prompt: object = "") -> NoReturn:
    """Takes the place of `input`, and stops the answer."""
    hint = "nobody types while the checks run: use the arguments."
    raise AnswerStopped("called input()", hint)
