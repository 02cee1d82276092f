"""Call a student's code, and stop it if it would never end.

Python calls a *trace function* before every line that it runs. Ours counts the student's lines, so
the verdict is the same on a slow machine as on a fast one, and needs no signal, thread or second
process. Limits on time and memory are only a backup, for loops in which every line is slow.
"""

import dis
import sys
from functools import lru_cache
from math import inf
from types import CodeType, FrameType
from typing import Any, Protocol

from huffkit.course.checking.platform_limits import (
    MAX_DEPTH,
    clean_up_after,
    cpu_seconds,
    memory_bytes,
    wall_seconds,
)
from huffkit.course.checking.student_code import is_generated, is_library

LOOP_HINT = "does each repeat of your loop bring it closer to its end? What would end it?"
RECURSION_HINT = (
    "does every recursive call get a smaller problem, and is there a base case? If there is one, "
    "why was its test never true?"
)

MAX_EXTRA_MEMORY = 400_000_000  # bytes
READING_INTERVAL = 0.005  # seconds between two readings of the clocks and the memory
MIN_SECONDS = 0.1  # no call is too slow before this

# The seconds that a call may take, for each step that it is allowed. A right answer uses a small
# share of its steps, and far less time than this.
EXCESS_CPU_PER_STEP = 1.5e-6  # stops a loop that copies an ever longer list
CPU_PER_STEP = 25e-6  # stops a loop round something heavy in a library, such as drawing
WALL_PER_STEP = 150e-6  # stops a loop that sleeps

# The CPU seconds that a slow machine ordinarily takes. Only time beyond these is excess.
USUAL_STEP, USUAL_LIBRARY_CALL = 4e-6, 10e-6


class AnswerStopped(BaseException):
    """Raised inside the student's code to end it. `why` completes the sentence "f(...) ...".

    It is not an `Exception`, so a student's `except Exception` does not catch it.
    """

    def __init__(self, why: str, hint: str) -> None:
        self.why, self.hint = why, hint


class CallListener(Protocol):
    """Is told of the first call of each of the student's functions, and of every library call."""

    def on_student_call(self, frame: FrameType) -> None: ...

    def on_library_call(self, frame: FrameType) -> None: ...


class StepLimit:
    """Inside a `with` block, stops the student's code if it takes too many steps or goes too deep.

    A step is a line of the student's, or a call of a library function made from such a line. Once
    `stopped` is set it stays set, and every further line of the student's raises it again.
    The limits on time follow from `steps`, and `seconds` can set a lower one on CPU time.
    """

    def __init__(
        self, steps: int, listener: CallListener | None = None, seconds: float = inf
    ) -> None:
        self.allowed, self.listener = steps, listener
        self.steps = self.depth = 0
        self.stopped: AnswerStopped | None = None
        self.has_empty_loop: dict[int, bool] = {}  # by the id of each code object met so far
        self.resources = _ResourceLimit(steps, seconds)
        self.next_reading = wall_seconds() + READING_INTERVAL

    def __enter__(self) -> None:
        self._debugger, self._recursion_limit = sys.gettrace(), sys.getrecursionlimit()
        # Raise Python's limit so that ours comes first, unless it is as high as a C int goes.
        sys.setrecursionlimit(min(self._recursion_limit + MAX_DEPTH, 2**31 - 1))
        sys.settrace(self.on_call)

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> None:
        sys.settrace(self._debugger)
        sys.setrecursionlimit(self._recursion_limit)
        clean_up_after(self.stopped or error)

    def on_call(self, frame: FrameType, event: str, arg: Any) -> Any:
        """The trace function for a new frame. It asks for line events in the student's frames."""
        code = frame.f_code
        if is_library(code.co_filename):
            if (caller := frame.f_back) and caller.f_trace:  # only a student's frame has f_trace
                self.steps += 1
            else:
                self.resources.library_calls += 1
            return self.listener.on_library_call(frame) if self.listener else None
        if id(code) not in self.has_empty_loop:
            if is_generated(frame):
                self.resources.library_calls += 1
                return None
            self.has_empty_loop[id(code)] = _has_empty_loop(code)
            if self.listener:
                self.listener.on_student_call(frame)
        if self.has_empty_loop[id(code)]:
            frame.f_trace_opcodes = True
        self.depth += 1
        if self.depth > MAX_DEPTH:
            why = f"went {MAX_DEPTH:,} calls deep and was stopped"
            self.stopped = AnswerStopped(why, RECURSION_HINT)
        return self.on_line

    def on_line(self, frame: FrameType, event: str, arg: Any) -> Any:
        """The trace function inside a student's frame. It runs for every line, so it is short."""
        if event == "line" or event == "opcode":
            self.steps += 1
            if self.stopped or self.steps > self.allowed or wall_seconds() > self.next_reading:
                self._enforce_limits(frame)
        elif event == "return":
            self.depth -= 1
        return self.on_line

    def _enforce_limits(self, frame: FrameType) -> None:
        """Raise `AnswerStopped` in this frame if any limit has been passed."""
        if self.steps > self.allowed:
            why = f"was still running after {self.allowed:,} steps and was stopped"
            self.stopped = self.stopped or AnswerStopped(why, LOOP_HINT)
        elif not self.stopped and (why := self.resources.exceeded(self.steps)):
            self.stopped, self.steps = AnswerStopped(why, LOOP_HINT), self.allowed
        if self.stopped:
            frame.f_trace = _TraceRestorer(self, frame)
            raise self.stopped
        self.next_reading = wall_seconds() + READING_INTERVAL


@lru_cache(maxsize=1000)
def _has_empty_loop(code: CodeType) -> bool:
    """Does the code hold a jump to itself, as `while True: pass` does?

    Python 3.11 reports no line for such a jump, so in this code we count instructions instead.
    """
    instructions = dis.get_instructions(code)
    return any("JUMP" in each.opname and each.argval == each.offset for each in instructions)


def _has_debugger() -> bool:
    """Can a debugger pause the student's code during a check?

    Before Python 3.12 none can, because our trace function takes the place of the debugger's.
    Since then debuggers use `sys.monitoring`, which works beside a trace function.
    """
    monitoring = getattr(sys, "monitoring", None)
    return monitoring is not None and monitoring.get_tool(monitoring.DEBUGGER_ID) is not None


class _TraceRestorer:
    """Turns tracing back on, so that even a bare `except:` is stopped again at its first line.

    When a trace function raises, Python turns tracing off and then deletes the frame's `f_trace`.
    We store this object there, so its `__del__` runs at just that moment.
    """

    def __init__(self, limit: StepLimit, frame: FrameType) -> None:
        self.limit, self.frame = limit, frame

    def __call__(self, frame: FrameType, event: str, arg: Any) -> None:
        """Do nothing. A frame's `f_trace` has to be callable."""

    def __del__(self) -> None:
        self.frame.f_trace = self.limit.on_line
        sys.settrace(self.limit.on_call)


class _ResourceLimit:
    """Adds up the time and the memory that one call has used.

    The time between two readings is capped, so one slow line, such as a first `import`, counts as
    a short one.
    """

    def __init__(self, steps: int, seconds: float) -> None:
        self.allowed_steps, self.allowed_cpu, self.library_calls = steps, seconds, 0
        self.cpu = self.wall = 0.0
        self.clocks = cpu_seconds(), wall_seconds()
        self.first_memory = 0

    def exceeded(self, steps_taken: int) -> str:
        """Take a reading, and say which limit has been passed. It is "" if none has."""
        (cpu, wall), self.clocks = self.clocks, (cpu_seconds(), wall_seconds())
        if not _has_debugger():  # or else the time may have been spent paused at a breakpoint
            self.cpu += min(self.clocks[0] - cpu, 0.05)
            self.wall += min(self.clocks[1] - wall, 1)
        memory = memory_bytes()
        self.first_memory = self.first_memory or memory
        if memory - self.first_memory > MAX_EXTRA_MEMORY:
            return "kept taking more memory and was stopped"
        excess = self.cpu - steps_taken * USUAL_STEP - self.library_calls * USUAL_LIBRARY_CALL
        time_in_steps = max(
            excess / EXCESS_CPU_PER_STEP, self.cpu / CPU_PER_STEP, self.wall / WALL_PER_STEP
        )
        too_slow = time_in_steps > self.allowed_steps or self.cpu > self.allowed_cpu
        if too_slow and self.wall > MIN_SECONDS:
            return "was taking far too long and was stopped"
        return ""
