"""Try small edits of the student's answer, until one passes every check or the time is up."""

import inspect
from collections.abc import Iterator
from contextlib import ExitStack
from copy import copy
from dataclasses import replace
from types import FrameType, FunctionType
from typing import Any

from huffkit.course.checking.assignment import Part
from huffkit.course.checking.case_run import AnswerRunner, CaseRun, Failure
from huffkit.course.checking.cases import samples
from huffkit.course.checking.feedback.locate import block_edits, line_edits
from huffkit.course.checking.feedback.locate.function_text import Edit, FunctionText, Kind, Place
from huffkit.course.checking.feedback.locate.trial import can_edit, compiled, running_as
from huffkit.course.checking.feedback.replay import WatchedLimit
from huffkit.course.checking.feedback.source import source_of
from huffkit.course.checking.isolation import Output
from huffkit.course.checking.platform_limits import wall_seconds
from huffkit.course.checking.saved_state import SavedState
from huffkit.course.checking.student_code import student_frames

SECONDS = 6.0
FEWEST_STEPS = 2000  # on the failing case, an edit gets this many more than 3 times the answer's

# The kinds of edit, in the order in which they are tried. Removals come first, because many other
# edits can also stop a needless piece from having any effect.
LIKELY: list[Kind] = [
    block_edits.needless_lines,
    line_edits.needless_pieces,
    line_edits.mixed_up_tokens,
    block_edits.wrong_indents,
    line_edits.missing_brackets,
    line_edits.wrong_order,
    line_edits.wrong_forms,
    block_edits.wrong_places,
    block_edits.kept_too_long,
    line_edits.off_by_one,
    line_edits.wrong_variables,
    line_edits.wrong_variable_twice,
]
# A helper in another cell serves other parts too, whose checks we do not run. It gets few edits.
FOR_HELPERS: list[Kind] = [
    line_edits.mixed_up_tokens,
    line_edits.wrong_forms,
    line_edits.off_by_one,
    line_edits.wrong_variables,
]
# These kinds have more edits, and are more apt to hide a fault than to remove it.
LESS_LIKELY: list[Kind] = [
    line_edits.forgotten_variables,
    block_edits.missing_lines,
    line_edits.missing_terms,
    line_edits.missing_steps,
    line_edits.terms_of_unknown_type,
    line_edits.variables_of_another_type,
]


def locate_fault(part: Part, failure: Failure, seed: str, output: Output) -> Place | None:
    """The place where one small edit makes the answer pass the part, or None if none is found.

    An edit that passes only some more checks is no use: most of those are at the wrong place.
    """
    search = _Search(part, failure, seed, output)
    if not can_edit(search.state):
        return None
    search.watch_failing_case()
    for function, edit in search.edits():
        if wall_seconds() > search.deadline:
            break
        if search.passes(function, edit):
            # An answer that uses chance, or values left by earlier calls, may pass with no edit.
            del search.cases[1:]
            return None if search.passes(function, None) else function.place(edit)
    return None


class _Search:
    """The functions to edit, and the cases that an edit has to pass."""

    def __init__(self, part: Part, failure: Failure, seed: str, output: Output) -> None:
        self.failure, run, self.deadline = failure, failure.run, wall_seconds() + SECONDS
        self.runner = AnswerRunner(part, run.runner.namespace, output)
        called = inspect.unwrap(failure.call.function) if failure.call else None
        called = getattr(called, "__func__", called)  # each case makes its own object
        self.state = SavedState({"answer": run.runner.answer, "called": called})

        ran = [code for code, _ in run.runner.watcher.student_code.values()]
        own_cells = {
            code.co_filename
            for code in ran
            if f"{code.co_qualname}.".startswith(f"{part.answer}.")
            or code is getattr(called, "__code__", None)
        }
        self.functions = [
            FunctionText(function, is_elsewhere=code.co_filename not in own_cells)
            for function in self.state.reached.values()
            if isinstance(function, FunctionType)
            and (code := function.__code__) in ran
            and "<" not in code.co_qualname
            and code.co_qualname not in part.stand_ins
            and source_of(code).function_of(code)
        ]

        # Most edits fail on the first case, and many loop for ever, so that case gets few steps.
        steps = FEWEST_STEPS * 3 if failure.endless else FEWEST_STEPS + 3 * run.steps
        self.cases = [(replace(run.check, steps=min(steps, run.check.steps)), run.case)]
        self.cases += [(check, each.case) for check in part.checks for each in samples(check, seed)]

    def watch_failing_case(self) -> None:
        """Tell each function which of its lines run, and the types of its variables."""

        def see(frame: FrameType, event: str, result: Any) -> None:
            for function in self.functions:
                function.see(frame)

        runner = copy(self.runner)
        vars(runner).update(new_limit=lambda n: WatchedLimit(n, runner, see))
        self.state.restore()  # this empties each `@cache`, which would keep lines from running
        with ExitStack() as stack:
            for each in self.functions:
                stack.enter_context(running_as(each.function, each.function.__code__, self.state))
            CaseRun(*self.cases[0], runner).run()

    def edits(self) -> Iterator[tuple[FunctionText, Edit]]:
        """Each edit, after its function, the likeliest first."""
        own = [function for function in self.functions if not function.is_elsewhere]
        error = None if self.failure.endless else self.failure.run.error
        frames = [entry.tb_frame for entry in student_frames(error)[-1:]] if error else []
        raisers = [function for function in own if any(map(function.holds, frames))]
        rounds: list[tuple[list[Kind], list[FunctionText]]] = [
            ([block_edits.missing_lines] if self.failure.endless else [], own),
            (LIKELY, raisers),
            (LIKELY, own),
            (FOR_HELPERS, [function for function in self.functions if function.is_elsewhere]),
            (LESS_LIKELY, own),
        ]
        tried = set()
        for kinds, functions in rounds:
            for kind, function in ((kind, each) for kind in kinds for each in functions):
                for edit in kind(function):
                    if (key := (function, edit.span, edit.text)) not in tried:
                        tried.add(key)
                        yield function, edit

    def passes(self, function: FunctionText, edit: Edit | None) -> bool:
        """Does the answer pass every case with this edit in it, or with none?"""
        runner, code = self.runner, compiled(function.function, function.edited(edit))
        if code is None:
            return False
        runner.has_looped, runner.watcher.borrowed, runner.shared = False, "", {}
        with running_as(function.function, code, self.state):
            for place, (check, case) in enumerate(self.cases):
                is_late = place > 0 and wall_seconds() > self.deadline + 1
                if is_late or CaseRun(check, case, runner).run() or runner.watcher.borrowed:
                    if place > 1:  # a case that stops one edit is likely to stop the next
                        self.cases.insert(1, self.cases.pop(place))
                    return False
        return True
