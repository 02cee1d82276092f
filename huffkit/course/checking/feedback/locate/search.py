"""Try small edits of the student's answer, until one passes every check or the time is up."""

import inspect
from collections.abc import Iterator
from dataclasses import replace
from types import FunctionType

from huffkit.course.checking.assignment import Part
from huffkit.course.checking.case_run import AnswerRunner, CaseRun, Failure
from huffkit.course.checking.cases import samples
from huffkit.course.checking.feedback.locate import block_edits, line_edits
from huffkit.course.checking.feedback.locate.function_text import Edit, FunctionText, Place
from huffkit.course.checking.feedback.locate.trial import compiled, reaches_outside, running_as
from huffkit.course.checking.isolation import Output
from huffkit.course.checking.platform_limits import wall_seconds
from huffkit.course.checking.saved_state import SavedState

SECONDS = 6.0
FEWEST_STEPS = 2000  # on the failing case, an edit gets this many more than 3 times the answer's

# The kinds of edit, in the order in which they are tried. Removals come first, because many other
# edits can also stop a needless piece from having any effect. The last kinds have the most edits.
KINDS = [
    block_edits.needless_lines,
    line_edits.needless_pieces,
    line_edits.mixed_up_tokens,
    block_edits.wrong_indents,
    line_edits.missing_brackets,
    line_edits.wrong_order,
    line_edits.wrong_forms,
    block_edits.wrong_places,
    line_edits.off_by_one,
    line_edits.wrong_variables,
    line_edits.forgotten_variables,
    block_edits.missing_lines,
    line_edits.missing_steps,
    line_edits.missing_terms,
]


def locate_fault(part: Part, failure: Failure, seed: str, output: Output) -> Place | None:
    """The place where one small edit makes the answer pass the part, or None if none is found."""
    search = _Search(part, failure, seed, output)
    if reaches_outside(search.state):
        return None
    deadline = wall_seconds() + SECONDS
    for function, edit in search.edits():
        if wall_seconds() > deadline:
            break
        if search.passes(function, edit):
            # An answer that uses chance, or values left by earlier calls, may pass with no edit.
            return None if search.passes(function, None) else function.place(edit)
    return None


class _Search:
    """The functions to edit, and the cases that an edit has to pass."""

    def __init__(self, part: Part, failure: Failure, seed: str, output: Output) -> None:
        run, self.is_endless = failure.run, failure.endless
        self.runner = AnswerRunner(part, run.runner.namespace, output)
        called = inspect.unwrap(failure.call.function) if failure.call else None
        self.state = SavedState({"answer": run.runner.answer, "called": called})

        # We edit the functions that ran, if they share a cell with the answer or the failing call.
        ran = [code for code, _ in run.runner.watcher.student_code.values()]
        cells = {
            code.co_filename
            for code in ran
            if f"{code.co_qualname}.".startswith(f"{part.answer}.")
            or code is getattr(called, "__code__", None)
        }
        self.functions = [
            FunctionText(function)
            for function in self.state.reached.values()
            if isinstance(function, FunctionType)
            and (code := function.__code__) in ran
            and code.co_filename in cells
            and "<" not in code.co_qualname
            and code.co_qualname not in part.stand_ins
        ]

        # Most edits fail on the first case, and many loop for ever, so that case gets few steps.
        steps = FEWEST_STEPS * 3 if failure.endless else FEWEST_STEPS + 3 * run.steps
        self.cases = [(replace(run.check, steps=min(steps, run.check.steps)), run.case)]
        self.cases += [(check, each.case) for check in part.checks for each in samples(check, seed)]

    def edits(self) -> Iterator[tuple[FunctionText, Edit]]:
        """Every edit of every function, the likeliest first."""
        kinds = KINDS.copy()
        if self.is_endless:  # most edits of an endless loop are slow to try
            kinds.insert(
                kinds.index(line_edits.missing_brackets),
                kinds.pop(kinds.index(block_edits.missing_lines)),
            )
        for kind in kinds:
            for function in self.functions:
                yield from ((function, edit) for edit in kind(function))

    def passes(self, function: FunctionText, edit: Edit | None) -> bool:
        """Does the answer pass every case with this edit in it, or with none?"""
        runner, code = self.runner, compiled(function.function, function.edited(edit))
        if code is None:
            return False
        runner.has_looped, runner.watcher.borrowed, runner.shared = False, "", {}
        with running_as(function.function, code, self.state):
            for place, (check, case) in enumerate(self.cases):
                if CaseRun(check, case, runner).run() or runner.watcher.borrowed:
                    if place > 1:  # a case that stops one edit is likely to stop the next
                        self.cases.insert(1, self.cases.pop(place))
                    return False
        return True
