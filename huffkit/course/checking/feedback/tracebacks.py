"""Describe an exception: its message with "Did you mean", and the student's own frames."""

import ast
import builtins
import inspect
import re
from difflib import get_close_matches
from types import TracebackType

from huffkit.course.checking.calls import error_text
from huffkit.course.checking.feedback.source import SIZED, source_of
from huffkit.course.checking.step_limit import AnswerStopped
from huffkit.course.checking.student_code import innermost_frame, student_frames
from huffkit.course.values import clipped, shown

MAX_FRAMES = 6
MAX_VARIABLES = 6


def what_happened(error: BaseException) -> str:
    """What a call did instead of returning, such as "raised KeyError: 'a'"."""
    if isinstance(error, AnswerStopped):
        return error.why
    if isinstance(error, SystemExit):
        return "called exit()"
    if isinstance(error, NotImplementedError) and (frames := student_frames(error)):
        return f"needs {frames[-1].tb_frame.f_code.co_name}, which is not written yet"
    message = without_suggestion(error)
    if near := near_name(error):
        return f"raised {message}. Did you mean: {near!r}?"
    return f"raised {message}"


def without_suggestion(error: BaseException) -> str:
    """The exception's type and message, without the "Did you mean" that Python 3.12 adds."""
    return re.sub(r"\. Did you (mean|forget).*", "", error_text(error))


def near_name(error: BaseException) -> str:
    """The existing name that is closest to the one that was not found, or "" if none is close.

    Python works this out only when it prints a traceback, and before 3.12 gives no way to ask.
    """
    frame = innermost_frame(error)
    if isinstance(error, AttributeError) and error.name:
        return closest(error.name, dir(error.obj))
    if type(error) is NameError and error.name and frame:
        names = [*frame.f_code.co_varnames, *frame.f_locals, *frame.f_globals, *dir(builtins)]
        return closest(error.name, names)
    return ""


def closest(wanted: str, names: list[str]) -> str:
    """The name that `wanted` is most likely a misspelling of, or "" if none is close."""
    visible = (name for name in names if wanted.startswith("_") or not name.startswith("_"))
    by_lower_case = {name.lower(): name for name in visible if name != wanted}
    matches = get_close_matches(wanted.lower(), by_lower_case, n=1, cutoff=0.75)
    return by_lower_case[matches[0]] if matches else ""


def place(error: BaseException) -> str:
    """The student's innermost line, as "in f, line 3: return x". It is "" if there is none."""
    frames = student_frames(error)
    if not frames:
        return ""
    named = [entry for entry in frames if not entry.tb_frame.f_code.co_name.startswith("<")]
    entry = (named or frames)[-1]
    text = " ".join(map(str.strip, source_of(entry.tb_frame.f_code).whole_line(entry.tb_lineno)))
    return f"{_heading(entry)}: {text}" if text else _heading(entry)


def frame_lines(error: BaseException) -> list[str]:
    """The student's frames, outermost first, each with its whole line of code.

    A line that repeats, as in a recursion or a comprehension, is shown once.
    """
    frames = student_frames(error)
    by_line = {(each.tb_frame.f_code.co_filename, each.tb_lineno): each for each in frames[::-1]}
    shown_frames = list(by_line.values())[:MAX_FRAMES][::-1]
    lines = []
    for entry in shown_frames:
        code = source_of(entry.tb_frame.f_code).whole_line(entry.tb_lineno)
        lines += [f"{_heading(entry)}:", *(f"    {line}" for line in code)]
    if len(frames) > len(shown_frames) + 1:
        lines.append(f"({len(frames):,} calls had started and not yet returned)")
    return lines


def variable_lines(error: BaseException) -> list[str]:
    """The values that the variables on the student's innermost line had: ["i = 3", ...].

    For a `raise`, they are those of the test that led to it.
    This may run the student's `__repr__`, so call it under a step limit.
    """
    frames = student_frames(error)
    if not frames:
        return []
    source = source_of(frames[-1].tb_frame.f_code)
    text = " ".join(source.whole_line(frames[-1].tb_lineno))
    statement = source.statement_at(frames[-1].tb_lineno)
    if isinstance(statement, ast.Raise) and isinstance(branch := source.parent[statement], ast.If):
        text = ast.unparse(branch.test)
    on_this_line = [each for each in frames[-2:] if each.tb_lineno == frames[-1].tb_lineno]
    values = {
        name: each for entry in on_this_line for name, each in entry.tb_frame.f_locals.items()
    }
    values |= {
        f"self.{name}": each for name, each in getattr(values.get("self"), "__dict__", {}).items()
    }
    names = dict.fromkeys(re.findall(r"(?<![\w.'\"])(?:self\.)?[^\W\d]\w*", text))
    known = [name for name in names if name in values and name != "self"]
    plain = [name for name in known if inspect.ismethod(values[name]) or not callable(values[name])]
    lines = [f"{name} = {clipped(shown(values[name]), 120)}" for name in plain[:MAX_VARIABLES]]
    sized = [name for name in plain if f"len({name})" in text and type(values[name]) in SIZED]
    return lines + [f"len({name}) = {len(values[name])}" for name in sized]


def _heading(entry: TracebackType) -> str:
    """Name a frame's function and line. A comprehension or lambda counts as its function."""
    names = [name for name in entry.tb_frame.f_code.co_qualname.split(".") if "<" not in name]
    return f"in {names[-1] if names else 'the cell'}, line {entry.tb_lineno}"
