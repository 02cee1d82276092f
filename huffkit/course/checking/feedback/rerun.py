"""Run a failing case once more, and watch each line of the call that the feedback describes.

All that feedback knows about the inside of a call comes from this one run.
"""

from collections.abc import Callable
from contextlib import suppress
from types import FrameType
from typing import Any

from huffkit.course.checking.calls import Call
from huffkit.course.checking.case_run import CaseRun, Failure
from huffkit.course.checking.feedback.leftovers import leftovers_in, put_back_afterwards
from huffkit.course.checking.feedback.slips import SlipLog
from huffkit.course.checking.feedback.steps import Row, StepLog
from huffkit.course.checking.platform_limits import cpu_seconds, wall_seconds
from huffkit.course.checking.stand_ins import clear_caches
from huffkit.course.checking.step_limit import CallListener, StepLimit

# Feedback counts towards the grader's time limit, and a part that passes that limit earns nothing.
# So all the work here is bounded. A watched line takes about ten times as long as a plain one.
MAX_STEPS = 500_000  # a case that took more is not run again
FEW_STEPS = 5000  # the same, for a check that says that it is slow
ENDLESS_STEPS = 3000  # a call that had to be stopped gets only this many the second time
MAX_EVENTS = 30_000  # the rest of a longer call runs unwatched
WATCHED_DEPTH = 50  # of calls; in a browser, watching near the end of the stack crashes the kernel

Watcher = Callable[[FrameType, str, Any], None]  # takes the arguments of a trace function


class Rerun:
    """What was seen in one more run of a failing case.

    Each call starts with the student's leftovers emptied, as if their cell had just been run.

    steps: the lines of the call. There are none if it did something else this time.
    slips: what else was seen in it.
    leftovers: the variables whose old contents changed the outcome.
    has_passed: whether the case passed this time.
    """

    def __init__(self, failure: Failure) -> None:
        self.steps: list[Row] = []
        self.slips = SlipLog()
        self.leftovers: list[str] = []
        self.has_passed = False
        if failure.call and not failure.sentence and _is_quick(failure):
            self._run(failure, failure.call)

    def _run(self, failure: Failure, call: Call) -> None:
        first, runner = failure.run, failure.run.runner
        number = first.calls.index(call) + 1  # of the call to watch
        kept, steps, slips = leftovers_in(runner), StepLog(), SlipLog()

        def new_limit(allowed: int) -> StepLimit:
            for container in kept.values():
                container.clear()
            if len(second.calls) != number:
                return runner.new_limit(allowed)
            allowed = min(allowed, ENDLESS_STEPS) if failure.endless else allowed
            return WatchedLimit(allowed, runner.watcher, [steps.see, slips.see])

        second = CaseRun(first.check, first.case, runner, new_limit)
        clear_caches(runner.namespace)  # or else a function under `@cache` would run no line
        with put_back_afterwards(kept.values()):
            again = second.run()
            refilled = [name for name, container in kept.items() if container]
        self.has_passed = again is None
        if again and _outcome(again) == _outcome(failure):
            self.steps, self.slips = steps.rows(), slips
        else:  # a table that the answer only reads is not refilled, and is not to blame
            self.leftovers = refilled


def _is_quick(failure: Failure) -> bool:
    """Is the case quick enough? An endless one is, because it is run again with few steps."""
    if not failure.run.check.shrink:
        return not failure.endless and failure.run.steps <= FEW_STEPS
    return failure.endless or failure.run.steps <= MAX_STEPS


def _outcome(failure: Failure) -> tuple[int, str, type]:
    return len(failure.run.calls), failure.result_text, type(failure.run.error)


class WatchedLimit(StepLimit):
    """A step limit that also shows the first MAX_EVENTS in the student's frames to watchers."""

    def __init__(self, steps: int, listener: CallListener | None, watchers: list[Watcher]) -> None:
        super().__init__(steps, listener)
        self.watchers, self.events = watchers, 0

    def on_line(self, frame: FrameType, event: str, arg: Any) -> Any:
        is_watched = self.events < MAX_EVENTS and self.depth <= WATCHED_DEPTH
        if is_watched and not self.stopped and event != "opcode":
            self.events += 1
            cpu_start, wall_start = cpu_seconds(), wall_seconds()
            for see in self.watchers:
                with suppress(Exception):  # an exception here would be raised in the student's code
                    see(frame, event, arg)
            # The time that we spend watching is not the student's, and must not stop the call.
            cpu, wall = self.resources.clocks
            cpu, wall = cpu + cpu_seconds() - cpu_start, wall + wall_seconds() - wall_start
            self.resources.clocks = cpu, wall
        return super().on_line(frame, event, arg)
