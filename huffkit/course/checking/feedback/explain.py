"""Gather what is known about a failure into a `Feedback`, and write that as plain text."""

import ast
import inspect
import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from textwrap import wrap
from typing import Any

from huffkit.course.checking.assignment import DEFAULT_STEPS, Case, Hint
from huffkit.course.checking.calls import Call
from huffkit.course.checking.case_run import NO_VALUE, Failure
from huffkit.course.checking.feedback import tracebacks
from huffkit.course.checking.feedback.hints import hints_for
from huffkit.course.checking.feedback.paste import Paste, calls_to_repeat, paste_for
from huffkit.course.checking.feedback.pictures import Picture
from huffkit.course.checking.feedback.rerun import Rerun
from huffkit.course.checking.feedback.steps import Row
from huffkit.course.values import clipped, difference, first_difference, shown

FIRST_LINES, LAST_LINES = 10, 5  # of a long printed output


@dataclass
class Feedback:
    """All that is said about one part. A piece that does not apply is empty.

    `sentence` says in one line what the pieces from `call` to `difference` say separately.
    """

    headline: str
    sentence: str = ""
    hints: dict[str, Hint] = field(default_factory=dict)  # by name; see `hints`
    by_hand: list[str] = field(default_factory=list)
    reports: list[str] = field(default_factory=list)  # see `verdicts.report`
    call: str = ""
    inputs: str = ""  # the inputs that the call does not show, such as a tree's code
    result: str = ""
    error: str = ""  # what the call did instead of returning
    found: str = ""
    expected: str = ""
    difference: str = ""
    frames: list[str] = field(default_factory=list)
    steps: list[Row] = field(default_factory=list)
    printed: list[str] = field(default_factory=list)
    paste: Paste = field(default_factory=Paste)
    pictures: list[Picture] = field(default_factory=list)

    @property
    def methods(self) -> list[str]:
        """The pieces of the hints that give away how to solve the part."""
        return [hint.method for hint in self.hints.values() if hint.method]

    def text(self) -> str:
        """The feedback as plain text. Its lines are indented by 2, and a section's body by 4.

        Text has nothing to click, so a method comes last, under a heading that warns of it.
        """
        hints = [f"Hint: {hint.text}" for hint in self.hints.values() if hint.text]
        lines = list(filter(None, [self.headline, self.sentence, *hints, *self.reports]))
        # The sentence may show the whole call already. And the text may be read on a grader's
        # page, where no input has been kept.
        has_paste = self.paste.lines != [self.call] and not self.paste.kept
        sections = {
            "Where it happened:": self.frames,
            "This input, by hand:": self.by_hand,
            "What your code did:": [
                f"{line}  # {effect}" if effect else line for line, effect in self.steps
            ],
            "Your code printed:": self.printed,
            "To try it yourself, run:": self.paste.lines if has_paste else [],
            "If you are stuck (this gives away the method):": wrap(" ".join(self.methods), 90),
        }
        for title, body in sections.items():
            if body:
                lines += [title, *(f"  {line}" for line in body)]
        return "\n  ".join(lines)


def explain(headline: str, failure: Failure) -> Feedback:
    """The feedback for a failed case. This runs the case again, to watch it."""
    feedback = Feedback(headline, f"It did not pass the check {failure.run.check.name}.")
    with suppress(Exception):  # an odd result or source may cost some feedback, but never the mark
        _describe(feedback, failure)
        rerun = Rerun(failure)
        feedback.hints, feedback.steps = hints_for(failure, rerun), rerun.steps
        if (lines := failure.run.by_hand) and not failure.wanted_error:
            feedback.by_hand = _first_and_last_lines("\n".join(lines()))
    return feedback


def _describe(feedback: Feedback, failure: Failure) -> None:
    """Fill in what was tried, what came of it, and what was expected."""
    call = failure.call
    if call:
        printed = "".join(each.printed for each in calls_to_repeat(failure, call))
        feedback.printed = _first_and_last_lines(printed)
    if failure.sentence:
        feedback.sentence = failure.sentence
    elif call:
        _describe_call(feedback, failure, call)
    else:
        feedback.sentence = _sentence(
            f"{failure.run.runner.name} is defined", failure.found, failure.expected
        )


def _describe_call(feedback: Feedback, failure: Failure, call: Call) -> None:
    """Fill in all that the feedback says about the call, apart from the hint."""
    run = failure.run

    def safely(action: Callable[[], Any]) -> Any:
        """The action's result, or None if it fails. It may run methods that the student wrote."""
        return run.runner.result_or_none(action, DEFAULT_STEPS)

    feedback.call, feedback.expected = str(call), failure.expected
    if not (failure.exact and _is_literal(call)):
        feedback.inputs = _other_inputs(call, run.case, failure.expected)
    if error := call.error:
        feedback.error = outcome = tracebacks.what_happened(error)
        if place := tracebacks.place(error):
            outcome += f" ({place})"
        feedback.frames = tracebacks.frame_lines(error)
        if variables := safely(lambda: tracebacks.variable_lines(error)):
            feedback.frames += ["with these values:", *(f"    {line}" for line in variables)]
    else:
        feedback.found = failure.found
        if call.refusal:
            feedback.error = outcome = "raised an exception"
        else:
            feedback.result, outcome = failure.result_text, f"gave {failure.result_text}"
        feedback.difference = safely(lambda: _where_they_differ(failure)) or ""
        if picture := run.picture:
            feedback.pictures = safely(lambda: picture(failure.at)) or []
    start = f"With {feedback.inputs}, " if feedback.inputs else ""
    note = f" ({feedback.difference})" if feedback.difference else ""
    feedback.sentence = _sentence(
        f"{start}{call} {outcome}", feedback.found, failure.expected + note
    )
    feedback.paste = safely(lambda: paste_for(failure, call)) or Paste()


def _sentence(start: str, found: str, expected: str) -> str:
    """Join the pieces into "`start`, and `found`; expected `expected`."."""
    if found:
        start += f", and {found}"
    if expected:
        start += f"; expected {expected}"
    return start.removesuffix(".") + "."


def _where_they_differ(failure: Failure) -> str:
    """Say where two values first differ, if they are too long to compare by eye."""
    if failure.wanted is NO_VALUE:
        return ""
    where, got, wanted = difference(failure.got, failure.wanted)
    if not where:
        if isinstance(wanted, list | tuple) and type(got) is type(wanted) and len(wanted) > 8:
            return f"its length is {len(got):,}, and should be {len(wanted):,}"
        return first_difference(got, wanted).strip(" ()")
    if len(failure.expected) > 50:
        return f"item {where} is {shown(got)}, and should be {shown(wanted)}"
    return ""


def _first_and_last_lines(text: str) -> list[str]:
    """Printed text as a few printable lines."""
    lines = text.splitlines()
    if len(lines) > FIRST_LINES + LAST_LINES + 1:
        lines[FIRST_LINES:-LAST_LINES] = ["... (more lines are left out) ..."]
    return [clipped(line, 200) for line in lines]


def _is_literal(call: Call) -> bool:
    """Is this a plain function on plain data, so that the call as shown says everything?"""
    try:
        ast.literal_eval(shown([*call.args, *call.kwargs.values()]))
    except (ValueError, SyntaxError):
        return False
    return not inspect.ismethod(call.function) and "..." not in str(call)


def _other_inputs(call: Call, case: Case, expected: str) -> str:
    """The case's inputs that neither the call nor the expected value shows.

    An input called `wanted` is the answer, which the check drew first, and is never shown here.
    """
    seen = {expected, *map(shown, call.args), *map(shown, call.kwargs.values())}
    return " and ".join(
        f"{name.replace('_', ' ')} {shown(value)}"
        for name, value in case.items()
        if name != "wanted" and shown(value) not in seen and not _shows_items_of(call, value)
    )


def _shows_items_of(call: Call, value: Any) -> bool:
    """Is this a dict whose keys and values all appear in the call, as in a list of leaves?"""

    def literals_in(text: str) -> set[str]:
        return set(re.findall(r"'[^']*'|[\d.]+", text))

    is_dict = isinstance(value, Mapping) and bool(value)
    return is_dict and literals_in(shown(value)) <= literals_in(str(call))
